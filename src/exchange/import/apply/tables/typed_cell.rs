//! Reads a cell as a name, a count, a time, a rate or a date.

use std::cell::Cell;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use super::table::{ColumnOrigin, TidyTable};
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::cells::number::{self, Misread};
use crate::exchange::import::cells::{
    CellValue, DAY, DateOrder, DecimalMark, Misdated, Moment, Place, Row, says_unlimited,
    time_of_day, written_seconds,
};
use crate::exchange::import::column_ref::ColumnRef;
use crate::exchange::import::error::{FaultyCell, ImportError, ImportFault, Read};
use crate::exchange::import::mapping::{ColumnMapping, Role, RowKind};
use crate::exchange::import::units::{Basis, Period, Span};
use crate::exchange::import::wording::Wording;
use crate::model::LengthUnit;
use crate::model::{TimeUnit, WhenFull};

const A_TIME: &str = "a time, such as 4.5, 4.5 min or 0:04:30";
const NOT_NEGATIVE: &str = "a number of 0 or more";

/// How the cells of one table are written.
pub struct Dialect<'a> {
    pub table: &'a TidyTable<'a>,
    pub settings: &'a Settings,
    /// That of the network.
    pub unit: TimeUnit,
    pub mark: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    /// Whether a day had to be taken as 24 hours.
    pub took_whole_day: Cell<bool>,
}

#[derive(Clone, Copy)]
pub struct TypedCell<'a, 'r> {
    pub(super) dialect: &'r Dialect<'a>,
    pub(super) row: &'a Row,
    pub(super) column: usize,
}

/// Working time written as 40, 7:30, 2 x 8 or 37,5 h.
pub fn working_hours(value: &CellValue, mark: Option<DecimalMark>) -> Option<f64> {
    let plain = |text: &str| match text
        .trim()
        .split(':')
        .map(|part| part.parse::<u32>().ok())
        .collect::<Vec<_>>()[..]
    {
        [Some(hours), Some(minutes @ 0..60)] | [Some(hours), Some(minutes @ 0..60), Some(0)] => {
            Some(f64::from(hours) + f64::from(minutes) / 60.0)
        }
        _ => {
            let (number, rest) = number::read(text.trim(), mark).ok()?;
            let wording = Wording::of_unit(rest);
            (wording.is_bare() && matches!(wording.unit, None | Some(Period::Hour)))
                .then_some(number)
        }
    };
    let hours = match value {
        CellValue::Number(hours) => Some(*hours),
        CellValue::Seconds(seconds) | CellValue::ShortClock(seconds) => Some(seconds / 3600.0),
        value => value
            .text()
            .split(['x', 'X', '×', '*'])
            .map(plain)
            .product(),
    };
    hours.filter(|&hours| hours > 0.0)
}

impl<'a> TypedCell<'a, '_> {
    pub fn value(self) -> &'a CellValue {
        match self
            .dialect
            .table
            .columns
            .get(self.column)
            .map(|column| &column.origin)
        {
            Some(ColumnOrigin::Constant(value)) => value,
            _ => self.row.cell(self.column),
        }
    }

    pub fn place(self) -> Place<'a> {
        self.dialect.table.place(self.row, self.column)
    }

    pub fn is_blank(self, is_label: bool) -> bool {
        if is_label {
            self.value().text().is_empty()
        } else {
            self.value().is_blank()
        }
    }

    pub fn name(self) -> String {
        match self.value() {
            CellValue::Text(text) if self.dialect.settings.exact_names => text.to_string(),
            value => value
                .text()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
        }
    }

    pub fn header(self) -> String {
        self.dialect
            .table
            .columns
            .get(self.column)
            .map(|column| column.header.clone())
            .unwrap_or_default()
    }

    pub fn meaning(self) -> &'a ColumnMapping {
        static NONE: LazyLock<ColumnMapping> = LazyLock::new(|| ColumnMapping::new("", Role::Key));
        self.dialect
            .table
            .columns
            .get(self.column)
            .and_then(|column| column.meaning.as_ref())
            .unwrap_or(&NONE)
    }

    /// An error that lies in this cell.
    pub fn fail(self, fault: ImportFault) -> ImportError {
        let role = self.meaning().role;
        let is_needed =
            role.is_label() || role.is_rate() || matches!(role, Role::Time | Role::Quantity);
        let cell = FaultyCell {
            column: ColumnRef {
                table: self.dialect.table.id,
                header: self.header(),
            },
            row: self.row.number,
            text: self.value().text().into(),
            is_optional: !is_needed || role == Role::Step,
        };
        let mut error = fault.at(self.place());
        error.cell = Some(Box::new(cell));
        error
    }

    pub fn unfit(self, wanted: &'static str) -> ImportError {
        self.fail(ImportFault::Unfit {
            header: self.header(),
            text: self.value().text().chars().take(80).collect(),
            wanted,
        })
    }

    /// The number, and the words after it.
    fn quantity(self, wanted: &'static str) -> Read<(f64, String)> {
        let (number, rest) = match self.value() {
            CellValue::Number(number) => (*number, String::new()),
            CellValue::Formula => return Err(self.fail(ImportFault::Formula)),
            CellValue::Date(_) => return Err(self.unfit(wanted)),
            // East Asian keyboards type wide digits.
            value
                if value
                    .text()
                    .contains(|letter| ('０'..='９').contains(&letter)) =>
            {
                self.spelt(&value.text().nfkc().collect::<String>(), wanted)?
            }
            value => self.spelt(&value.text(), wanted)?,
        };
        let factor = if rest.is_empty() {
            self.meaning().factor.unwrap_or(1.0)
        } else {
            1.0
        };
        // Dividing keeps 8 × 0.01 the same number as 0.08.
        Ok((
            if factor.abs() < 1.0 {
                number / factor.recip()
            } else {
                number * factor
            },
            rest,
        ))
    }

    fn spelt(self, text: &str, wanted: &'static str) -> Read<(f64, String)> {
        let is_between_commas =
            self.dialect.table.region.sheet.delimiter == Some(b',') && !text.contains(',');
        match number::read(
            text,
            self.dialect
                .mark
                .or(is_between_commas.then_some(DecimalMark::Point)),
        ) {
            Ok((number, rest)) => Ok((number, rest.into())),
            Err(Misread::Ambiguous) => Err(self.fail(ImportFault::AmbiguousNumber(text.into()))),
            Err(Misread::NotANumber) => Err(self.unfit(wanted)),
        }
    }

    /// A number that `fits`, with no unit but pieces.
    pub fn number(self, wanted: &'static str, fits: impl Fn(f64) -> bool) -> Read<f64> {
        let (number, rest) = self.quantity(wanted)?;
        let wording = Wording::of(&rest);
        if fits(number) && wording.is_bare() && wording.unit.or(wording.per).is_none() {
            Ok(number)
        } else {
            Err(self.unfit(wanted))
        }
    }

    /// In metres.
    pub fn metres(self) -> Read<f64> {
        const WANTED: &str = "a length, such as 4.5 m";
        let (number, unit) = self.quantity(WANTED)?;
        let metres = if unit.is_empty() {
            Some(1.0)
        } else {
            LengthUnit::metres_in(&unit.to_lowercase())
        };
        metres
            .map(|metres| number * metres)
            .ok_or_else(|| self.unfit(WANTED))
    }

    pub fn positive(self) -> Read<f64> {
        self.number("a number above 0", |number| number > 0.0)
    }

    pub fn not_negative(self) -> Read<f64> {
        self.number(NOT_NEGATIVE, |number| number >= 0.0)
    }

    pub fn whole(self) -> Read<f64> {
        self.number("a whole number above 0", |count| {
            count >= 1.0 && count.fract() == 0.0
        })
    }

    /// A number of places; infinite for "unlimited".
    pub fn places(self) -> Read<f64> {
        if says_unlimited(&self.value().text()) {
            return Ok(f64::INFINITY);
        }
        self.number("a whole number, or \"unlimited\"", |number| {
            number >= 0.0 && number.fract() == 0.0
        })
    }

    /// A share of 1, and whether the cell shows a percent sign.
    fn signed_share(self) -> Read<(f64, bool)> {
        const WANTED: &str = "a share, such as 0.2 or 20%";
        if let CellValue::Percent(share @ 0.0..) = *self.value() {
            return Ok((share, true));
        }
        let (number, rest) = self.quantity(WANTED)?;
        match rest.as_str() {
            "" if number >= 0.0 => Ok((number, false)),
            "%" if number >= 0.0 => Ok((number / 100.0, true)),
            _ => Err(self.unfit(WANTED)),
        }
    }

    pub fn share(self) -> Read<f64> {
        Ok(self.signed_share()?.0)
    }

    /// A factor near 1, so that 85, 85% and 0.85 are the same.
    pub fn factor(self) -> Read<f64> {
        const GREATEST: f64 = 3.0;
        match self.signed_share()? {
            (0.0, _) => Err(self.unfit("above 0")),
            (percent, false) if percent > GREATEST => Ok(percent / 100.0),
            (factor, _) => Ok(factor),
        }
    }

    /// An amount, with or without a currency beside it.
    pub fn money(self) -> Read<f64> {
        const WANTED: &str = "an amount of money";
        let CellValue::Text(text) = self.value() else {
            return self.number(WANTED, f64::is_finite);
        };
        let digits = text.trim_matches(|letter: char| !letter.is_ascii_digit() && letter != '-');
        Ok(self.spelt(digits, WANTED)?.0)
    }

    /// Open time, in hours.
    pub fn hours(self) -> Read<f64> {
        match self.meaning().unit.and_then(Period::fixed) {
            Some(unit) if unit != TimeUnit::Hour => {
                Ok(self.positive()? * unit.length_in(TimeUnit::Hour))
            }
            _ => working_hours(self.value(), self.dialect.mark)
                .map(|hours| hours * self.meaning().factor.unwrap_or(1.0))
                .ok_or_else(|| self.unfit("hours, such as 8, 7:30 or 2 x 8")),
        }
    }

    /// Seconds: of a date with or without its time, or of a time of day alone. `None` if it is neither.
    pub fn moment(self) -> Read<Option<Moment>> {
        let text = match *self.value() {
            CellValue::Date(moment) => return Ok(Some(moment)),
            CellValue::Seconds(seconds) | CellValue::ShortClock(seconds) => {
                return Ok(Some(Moment(seconds)));
            }
            ref value => value.text(),
        };
        let number = || self.number("", f64::is_finite).ok();
        let moment = match self.clock_unit().and_then(|unit| Some(unit * number()?)) {
            Some(seconds) => Some(Moment(seconds)),
            None => match Moment::read(&text, self.dialect.date_order) {
                Ok(moment) => Some(moment),
                Err(Misdated::Ambiguous) => {
                    return Err(self.fail(ImportFault::AmbiguousDate(text.into())));
                }
                Err(Misdated::NotADate) => number()
                    .and_then(Moment::of_number)
                    .or_else(|| time_of_day(&text).map(Moment)),
            },
        };
        Ok(moment.filter(|moment| moment.0.abs() < Moment::LATEST))
    }

    /// In seconds, for a clock that is a plain number.
    fn clock_unit(self) -> Option<f64> {
        match self.meaning().unit? {
            Period::CalendarDay => Some(DAY),
            unit => Some(unit.fixed()?.seconds()),
        }
    }

    pub fn when_full(self) -> Read<WhenFull> {
        match &*self.value().text().to_lowercase() {
            "lose" | "lost" => Ok(WhenFull::Lose),
            "wait" | "waits" => Ok(WhenFull::Wait),
            "queue" | "queues" => Ok(WhenFull::Queue),
            _ => Err(self.unfit("Lose, Wait or Queue")),
        }
    }

    /// The row's cell with this column's unit.
    pub fn unit_cell(self) -> Option<Self> {
        let column = self
            .dialect
            .table
            .region
            .find(self.meaning().unit_in.as_ref()?)?;
        Some(Self { column, ..self }).filter(|cell| !cell.is_blank(false))
    }

    /// The unit of a time: that of the row, else the column's.
    fn time_unit(self) -> Read<Option<Period>> {
        let Some(cell) = self.unit_cell() else {
            return Ok(self.meaning().unit);
        };
        let unit = Wording::of_unit(&cell.name()).unit;
        unit.map(Some)
            .ok_or_else(|| cell.unfit("a unit such as s, min or h"))
    }

    /// A working time of 0 or more, in the network's unit.
    pub fn time(self) -> Read<f64> {
        let seconds_in_unit = self.dialect.unit.seconds();
        let text = self.value().text();
        if let CellValue::ShortClock(seconds) = *self.value() {
            if matches!(self.time_unit()?, Some(Period::Minute | Period::Second)) && seconds > 0.0 {
                return Err(self.fail(ImportFault::AmbiguousClock(text.into())));
            }
            return Ok(seconds / seconds_in_unit);
        }
        if let Some(seconds) = written_seconds(&text) {
            return Ok(seconds / seconds_in_unit);
        }
        if text.contains(':') {
            return Ok(self.clock_seconds(&text)? / seconds_in_unit);
        }
        let mut time = 0.0;
        let (mut number, mut rest) = self.quantity(A_TIME)?;
        // In "1 h 30 min" each number has its own unit.
        loop {
            let (words, more) = rest.split_at(
                rest.find(|letter: char| letter.is_ascii_digit())
                    .unwrap_or(rest.len()),
            );
            let wording = Wording::of_unit(if words.trim() == "m" { "min" } else { words });
            let is_only_a_unit =
                wording.is_bare() && wording.per.is_none() && wording.basis == Basis::Piece;
            let lacks_its_unit = wording.unit.is_none() && (time > 0.0 || !rest.is_empty());
            if number < 0.0 || !is_only_a_unit || lacks_its_unit {
                return Err(self.unfit(A_TIME));
            }
            if number > 0.0 {
                let period = wording.unit.or(self.time_unit()?);
                time += number
                    * self.length_of_time(
                        period.ok_or_else(|| self.fail(ImportFault::NoUnit(self.header())))?,
                    )?;
            }
            if more.is_empty() {
                return Ok(time);
            }
            (number, rest) = self.spelt(more, A_TIME)?;
        }
    }

    fn length_of_time(self, period: Period) -> Read<f64> {
        let whole_day = TimeUnit::Day.length_in(self.dialect.unit);
        // A delay runs through nights and weekends, if the shop has them.
        if matches!(self.meaning().role, Role::Delay | Role::DelayAfter)
            && self.dialect.settings.week.is_some()
        {
            match period {
                Period::Day | Period::CalendarDay => return Ok(whole_day),
                Period::Week => return Ok(7.0 * whole_day),
                _ => {}
            }
        }
        match self
            .dialect
            .settings
            .length(period.into(), self.dialect.unit)
        {
            Some(length) => Ok(length),
            None if period == Period::CalendarDay => Ok(whole_day),
            None if period == Period::Day => {
                self.dialect.took_whole_day.set(true);
                Ok(whole_day)
            }
            None => Err(self.no_hours(period)),
        }
    }

    fn clock_seconds(self, text: &str) -> Read<f64> {
        let part = |part: &str| {
            part.trim()
                .replace(',', ".")
                .parse::<f64>()
                .ok()
                .filter(|part| part.is_finite() && part.is_sign_positive())
        };
        let parts: Option<Vec<f64>> = text.split(':').map(part).collect();
        match (parts.as_deref(), self.time_unit()?) {
            (Some(&[hours, minutes, seconds]), _) if minutes.max(seconds) < 60.0 => {
                Ok(3600.0 * hours + 60.0 * minutes + seconds)
            }
            (Some(&[hours, minutes]), Some(Period::Hour)) if minutes < 60.0 => {
                Ok(3600.0 * hours + 60.0 * minutes)
            }
            (Some(&[minutes, seconds]), Some(Period::Minute)) if seconds < 60.0 => {
                Ok(60.0 * minutes + seconds)
            }
            (Some(&[_, last]), _) if last < 60.0 => {
                Err(self.fail(ImportFault::AmbiguousClock(text.into())))
            }
            _ => Err(self.unfit(A_TIME)),
        }
    }

    /// A count of 0 or more, and the span that the cell or its column counts it over.
    pub fn amount(self) -> Read<(f64, Option<Span>)> {
        let (number, rest) = self.quantity(NOT_NEGATIVE)?;
        let wording = Wording::of(&rest);
        if number < 0.0
            || !wording.is_bare()
            || wording.unit.is_some()
            || wording.basis != Basis::Piece
        {
            return Err(self.unfit(NOT_NEGATIVE));
        }
        Ok((number, wording.per.map(Span::from).or(self.meaning().per)))
    }

    /// A rate of 0 or more, per time unit of the network.
    pub fn rate(self) -> Read<f64> {
        let (number, span) = self.amount()?;
        Ok(number / self.length(span.ok_or_else(|| self.no_period())?)?)
    }

    /// The working time in a span, in the network's unit.
    pub fn length(self, span: Span) -> Read<f64> {
        self.dialect
            .settings
            .length(span, self.dialect.unit)
            .ok_or_else(|| self.no_hours(span.period))
    }

    /// What a question about its period calls the column. A chart's unit belongs in its corner.
    fn subject(self) -> String {
        if self.dialect.table.mapping.row == RowKind::Origin {
            "From / To".into()
        } else {
            self.header()
        }
    }

    pub fn no_period(self) -> ImportError {
        self.fail(ImportFault::NoPeriod(self.subject()))
    }

    pub fn no_hours(self, period: Period) -> ImportError {
        self.fail(ImportFault::NoHours {
            header: self.subject(),
            period,
        })
    }
}
