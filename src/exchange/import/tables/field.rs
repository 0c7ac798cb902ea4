//! Reads a cell as a name, a count, a time, a rate or a date.

use std::cell::Cell;

use unicode_normalization::UnicodeNormalization;

use super::block::Block;
use crate::exchange::import::cells::number::{self, Misread};
use crate::exchange::import::cells::{DateOrder, DecimalMark, Misdated, Moment, Place, Row, Value, time_of_day};
use crate::exchange::import::columns::{Basis, Column, Period, Role, Wording};
use crate::exchange::import::error::{Fault, ImportError, Read};
use crate::exchange::import::settings::Settings;
use crate::model::{TimeUnit, WhenFull};

const BLANKS: [&str; 7] = ["", "-", "--", "–", "—", "n/a", "null"];

/// How the cells of one block are written.
pub struct Dialect<'a> {
    pub block: &'a Block,
    pub settings: &'a Settings,
    /// That of the network.
    pub unit: TimeUnit,
    pub mark: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    /// Whether a day had to be taken as 24 hours.
    pub took_whole_day: Cell<bool>,
}

#[derive(Clone, Copy)]
pub struct Field<'a, 'r> {
    pub(super) dialect: &'r Dialect<'a>,
    pub(super) row: &'a Row,
    pub(super) column: usize,
}

/// Working hours written as 40, 7:30, 2 x 8 or 37,5 h.
pub fn working_hours(value: &Value, mark: Option<DecimalMark>) -> Option<f64> {
    let plain = |text: &str| match text.trim().split(':').map(|part| part.parse::<u32>().ok()).collect::<Vec<_>>()[..] {
        [Some(hours), Some(minutes @ 0..60)] | [Some(hours), Some(minutes @ 0..60), Some(0)] => {
            Some(f64::from(hours) + f64::from(minutes) / 60.0)
        }
        _ => {
            let (number, rest) = number::read(text.trim(), mark).ok()?;
            let wording = Wording::of(&format!("({rest})"));
            (wording.is_bare() && matches!(wording.unit, None | Some(Period::Hour))).then_some(number)
        }
    };
    let hours = match value {
        Value::Seconds(seconds) | Value::ShortClock(seconds) => Some(seconds / 3600.0),
        value => value.text().split(['x', 'X', '×', '*']).map(plain).product(),
    };
    hours.filter(|&hours| hours > 0.0 && hours <= 8_784.0)
}

impl<'a> Field<'a, '_> {
    pub fn value(self) -> &'a Value {
        self.row.cell(self.column)
    }

    pub fn place(self) -> Place<'a> {
        self.dialect.block.place(self.row, self.column)
    }

    pub fn is_blank(self, is_label: bool) -> bool {
        let text = self.value().text();
        if is_label { text.is_empty() } else { BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(&text)) }
    }

    pub fn name(self) -> String {
        match self.value() {
            Value::Text(text) if self.dialect.settings.exact_names => text.to_string(),
            value => value.text().split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    pub fn header(self) -> String {
        let columns = &self.dialect.block.columns;
        // A chart's unit belongs in its corner.
        let corner =
            self.dialect.block.with_role(Role::From).next().filter(|_| columns[self.column].role == Some(Role::To));
        Some(columns[corner.unwrap_or(self.column)].header.clone())
            .filter(|header| !header.is_empty())
            .unwrap_or("From / To".into())
    }

    pub fn unfit(self, wanted: &'static str) -> ImportError {
        Fault::Unfit { header: self.header(), text: self.value().text().chars().take(80).collect(), wanted }
            .at(self.place())
    }

    /// The number, and the words after it.
    fn quantity(self, wanted: &'static str) -> Read<(f64, String)> {
        let text = match self.value() {
            Value::Number(number) => return Ok((*number, String::new())),
            Value::Date(_) => return Err(self.unfit(wanted)),
            value => value.text(),
        };
        // East Asian keyboards type wide digits.
        let text = if text.contains(|letter| ('０'..='９').contains(&letter)) { text.nfkc().collect() } else { text };
        self.spelt(&text, wanted)
    }

    fn spelt(self, text: &str, wanted: &'static str) -> Read<(f64, String)> {
        let dialect = self.dialect;
        let between_commas = dialect.block.sheet.delimiter == Some(b',') && !text.contains(',');
        match number::read(text, dialect.mark.or(between_commas.then_some(DecimalMark::Point))) {
            Ok((number, rest)) => Ok((number, rest.into())),
            Err(Misread::Ambiguous) => Err(Fault::AmbiguousNumber(text.into()).at(self.place())),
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

    pub fn positive(self) -> Read<f64> {
        self.number("a number above 0", |number| number > 0.0)
    }

    /// A number of places; infinite for "unlimited".
    pub fn places(self) -> Read<f64> {
        if ["unlimited", "infinite", "inf", "∞", "no limit", "unbegrenzt"]
            .contains(&&*self.value().text().to_lowercase())
        {
            return Ok(f64::INFINITY);
        }
        self.number("a whole number, or \"unlimited\"", |number| number >= 0.0 && number.fract() == 0.0)
    }

    /// The number, and whether it has a percent sign.
    pub fn share(self) -> Read<(f64, bool)> {
        const WANTED: &str = "a share, such as 0.2 or 20%";
        if let Value::Percent(share @ 0.0..) = *self.value() {
            return Ok((100.0 * share, true));
        }
        match self.quantity(WANTED)? {
            (number, rest) if number >= 0.0 && ["", "%"].contains(&&*rest) => Ok((number, rest == "%")),
            _ => Err(self.unfit(WANTED)),
        }
    }

    /// A share of 1 that is usually small. Under "(%)", 0.5 is half a percent.
    pub fn small_share(self) -> Read<f64> {
        let (number, has_sign) = self.share()?;
        let share = if has_sign || self.about().is_in_percent() || number >= 1.0 { number / 100.0 } else { number };
        if share < 1.0 { Ok(share) } else { Err(self.unfit("less than 100%")) }
    }

    /// A factor near 1, so that 85, 85% and 0.85 are the same.
    pub fn factor(self) -> Read<f64> {
        let (number, has_sign) = self.share()?;
        let factor = if has_sign || number > 3.0 { number / 100.0 } else { number };
        if factor > 0.0 { Ok(factor) } else { Err(self.unfit("above 0")) }
    }

    /// An amount, with or without a currency beside it.
    pub fn money(self) -> Read<f64> {
        let Value::Text(text) = self.value() else { return self.number("an amount of money", |_| true) };
        let digits = text.trim_matches(|letter: char| !letter.is_ascii_digit() && letter != '-');
        self.spelt(digits, "an amount of money").map(|(amount, _)| amount)
    }

    pub fn hours(self) -> Read<f64> {
        working_hours(self.value(), self.dialect.mark).ok_or_else(|| self.unfit("hours, such as 8, 7:30 or 2 x 8"))
    }

    /// Seconds: of a date with or without its time, or of a time of day alone. `None` if it is neither.
    pub fn moment(self) -> Read<Option<Moment>> {
        let text = match *self.value() {
            Value::Date(moment) => return Ok(Some(moment)),
            Value::Seconds(seconds) | Value::ShortClock(seconds) => return Ok(Some(Moment(seconds))),
            ref value => value.text(),
        };
        match Moment::read(&text, self.dialect.date_order) {
            Ok(moment) => Ok(Some(moment)),
            Err(Misdated::Ambiguous) => Err(Fault::AmbiguousDate(text.into()).at(self.place())),
            Err(Misdated::NotADate) => {
                let (number, unit) =
                    (self.number("", f64::is_finite).ok(), self.about().period.and_then(Period::fixed));
                let counted = number.and_then(|number| {
                    unit.map_or(Moment::of_number(number), |unit| Some(Moment(number * unit.seconds())))
                });
                Ok(counted.or_else(|| time_of_day(&text).map(Moment)).filter(|moment| moment.0.abs() < 1e10))
            }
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

    pub fn about(self) -> &'a Column {
        &self.dialect.block.columns[self.column]
    }

    /// The row's cell with this column's unit: the one that is named after it, next to it, or for all.
    pub fn unit_cell(self) -> Option<Self> {
        let (block, own) = (self.dialect.block, self.about());
        let units = || block.with_role(Role::Unit);
        let named = units().find(|&unit| !own.phrase.is_empty() && block.columns[unit].phrase.starts_with(&own.phrase));
        let for_all = units().next().filter(|_| units().count() == 1 && own.period.is_none());
        let column = named.or_else(|| units().find(|&unit| unit == self.column + 1)).or(for_all)?;
        Some(Self { column, ..self }).filter(|cell| !cell.is_blank(false))
    }

    /// The unit of a time: that of the row, else the header's, else the user's.
    fn time_unit(self) -> Read<Option<Period>> {
        let Some(cell) = self.unit_cell() else { return Ok(self.about().period.or(self.dialect.settings.time_unit)) };
        Wording::of(&format!("({})", cell.name()))
            .unit
            .map(Some)
            .ok_or_else(|| cell.unfit("a unit such as s, min or h"))
    }

    /// A time of 0 or more, in the network's unit.
    pub fn time(self) -> Read<f64> {
        const WANTED: &str = "a time, such as 4.5, 4.5 min or 0:04:30";
        let Dialect { settings, unit, .. } = self.dialect;
        let text = self.value().text();
        if let Value::ShortClock(seconds) = *self.value() {
            let is_doubtful = matches!(self.time_unit()?, Some(Period::Minute | Period::Second)) && seconds > 0.0;
            return if is_doubtful {
                Err(Fault::AmbiguousClock(text.into()).at(self.place()))
            } else {
                Ok(seconds / unit.seconds())
            };
        }
        if text.contains(':') {
            return Ok(self.clock_seconds(&text, WANTED)? / unit.seconds());
        }
        let (mut time, (mut number, mut rest)) = (0.0, self.quantity(WANTED)?);
        loop {
            // In "1 h 30 min" each number has its own unit.
            let (words, more) = rest.split_at(rest.find(|letter: char| letter.is_ascii_digit()).unwrap_or(rest.len()));
            let wording = Wording::of(&format!("({})", if words.trim() == "m" { "min" } else { words }));
            if number < 0.0
                || !wording.is_bare()
                || wording.per.is_some()
                || wording.basis != Basis::Piece
                || (wording.unit.is_none() && (time > 0.0 || !rest.is_empty()))
            {
                return Err(self.unfit(WANTED));
            }
            let Some(period) = wording.unit.or(self.time_unit()?).or((number == 0.0).then_some(Period::Hour)) else {
                return Err(Fault::NoUnit(self.header()).at(self.place()));
            };
            let whole_day = || {
                self.dialect.took_whole_day.set(true);
                (period == Period::Day).then(|| TimeUnit::Day.length_in(*unit))
            };
            time += number * settings.length(period, *unit).or_else(whole_day).ok_or_else(|| self.no_hours(period))?;
            if more.is_empty() {
                return Ok(time);
            }
            let (next, after) = number::read(more, self.dialect.mark).map_err(|_| self.unfit(WANTED))?;
            (number, rest) = (next, after.into());
        }
    }

    fn clock_seconds(self, text: &str, wanted: &'static str) -> Read<f64> {
        let part = |part: &str| {
            part.trim().replace(',', ".").parse::<f64>().ok().filter(|part| part.is_finite() && part.is_sign_positive())
        };
        let parts: Option<Vec<f64>> = text.split(':').map(part).collect();
        match (parts.as_deref(), self.time_unit()?) {
            (Some(&[hours, minutes, seconds]), _) if minutes.max(seconds) < 60.0 => {
                Ok(3600.0 * hours + 60.0 * minutes + seconds)
            }
            (Some(&[hours, minutes]), Some(Period::Hour)) if minutes < 60.0 => Ok(3600.0 * hours + 60.0 * minutes),
            (Some(&[minutes, seconds]), Some(Period::Minute)) if seconds < 60.0 => Ok(60.0 * minutes + seconds),
            (Some(&[_, last]), _) if last < 60.0 => Err(Fault::AmbiguousClock(text.into()).at(self.place())),
            _ => Err(self.unfit(wanted)),
        }
    }

    /// A rate of 0 or more, per time unit of the network.
    pub fn rate(self) -> Read<f64> {
        self.rate_per(None)
    }

    /// The same, where the row may have a period of its own.
    pub fn rate_per(self, of_row: Option<Period>) -> Read<f64> {
        const WANTED: &str = "a number of 0 or more";
        let Dialect { block, settings, unit, .. } = self.dialect;
        let (number, rest) = self.quantity(WANTED)?;
        let wording = Wording::of(&rest);
        if number < 0.0 || !wording.is_bare() || wording.unit.is_some() || wording.basis != Basis::Piece {
            return Err(self.unfit(WANTED));
        }
        let period = wording.per.or(of_row).or(block.columns[self.column].period).or(settings.per);
        let period = period.ok_or_else(|| Fault::NoPeriod(self.header()).at(self.place()))?;
        Ok(number / settings.length(period, *unit).ok_or_else(|| self.no_hours(period))?)
    }

    pub fn no_hours(self, period: Period) -> ImportError {
        Fault::NoHours { header: self.header(), period }.at(self.place())
    }
}
