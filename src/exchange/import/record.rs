//! Reads the cells of a row as names, counts, times and rates.

use unicode_normalization::UnicodeNormalization;

use super::header::{Basis, Wording};
use super::number::{self, Misread};
use super::sheet::{Place, Row, Value};
use super::{Block, DecimalMark, Fault, ImportError, Period, Role, Settings};
use crate::model::{TimeUnit, WhenFull};

pub type Read<T> = Result<T, ImportError>;

const BLANKS: [&str; 7] = ["", "-", "--", "–", "—", "n/a", "null"];
const TOTALS: [&str; 9] = ["total", "totals", "sum", "subtotal", "sub-total", "summe", "gesamt", "ergebnis", "σ"];

/// How the cells of one block are read.
pub struct Reader<'a> {
    pub block: &'a Block,
    pub settings: &'a Settings,
    /// That of the network.
    unit: TimeUnit,
    mark: Option<DecimalMark>,
    /// Each role that the block has, with its column.
    roles: Vec<(Role, usize)>,
}

#[derive(Clone, Copy)]
pub struct Record<'a, 'r> {
    reader: &'r Reader<'a>,
    pub row: &'a Row,
}

#[derive(Clone, Copy)]
pub struct Field<'a, 'r> {
    record: Record<'a, 'r>,
    column: usize,
}

impl<'a> Reader<'a> {
    pub fn new(block: &'a Block, settings: &'a Settings, unit: TimeUnit) -> Self {
        let used = |(index, role): (usize, Option<Role>)| Some((role.filter(|&role| block.kind.uses(role))?, index));
        let roles = block.columns.iter().map(|column| column.role).enumerate().filter_map(used).collect();
        Self { block, settings, unit, mark: settings.decimal.or_else(|| decimal_mark(block)), roles }
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|(other, _)| *other == role).map(|&(_, column)| column)
    }

    pub fn header(&self) -> Record<'a, '_> {
        Record { reader: self, row: self.block.header_row() }
    }

    /// The rows, without rules and repeats of the header.
    pub fn records(&self) -> impl Iterator<Item = Record<'a, '_>> {
        let is_rule =
            |row: &Row| row.filled().all(|(_, value)| value.text().chars().all(|letter| "-=_+ ".contains(letter)));
        let rows =
            self.block.rows().iter().filter(move |row| row.cells != self.block.header_row().cells && !is_rule(row));
        rows.map(|row| Record { reader: self, row })
    }

    /// The same without totals and lone remarks.
    pub fn entries(&self) -> impl Iterator<Item = Record<'a, '_>> {
        self.records().filter(|record| !record.is_total(false) && !record.is_remark())
    }

    pub fn is_total(&self, text: &str) -> bool {
        let text = text.trim_end_matches(':').to_lowercase();
        !self.settings.exact_names && TOTALS.contains(&text.trim_start_matches("grand "))
    }
}

/// The mark that the block's numbers show, if they agree. Between commas, a lone point is a decimal one.
fn decimal_mark(block: &Block) -> Option<DecimalMark> {
    let is_number = |column: usize| {
        block.columns.get(column).and_then(|it| it.role).is_some_and(|role| role == Role::To || !role.is_label())
    };
    let cells = block
        .rows()
        .iter()
        .flat_map(Row::filled)
        .filter(|&(column, value)| is_number(column) && matches!(value, Value::Text(_)));
    let mut marks = cells.filter_map(|(_, value)| DecimalMark::shown_by(&value.text()));
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

impl<'a, 'r> Record<'a, 'r> {
    pub fn at(self, column: usize) -> Field<'a, 'r> {
        Field { record: self, column }
    }

    /// The cell of this role, unless it is blank.
    pub fn get(self, role: Role) -> Option<Field<'a, 'r>> {
        Some(self.at(self.reader.column(role)?)).filter(|field| !field.is_blank(role.is_label()))
    }

    pub fn need(self, role: Role) -> Read<Field<'a, 'r>> {
        let block = self.reader.block;
        self.get(role).ok_or_else(|| match self.reader.column(role) {
            Some(column) => Fault::Empty(block.columns[column].header.clone()).at(self.at(column).place()),
            None => Fault::MissingColumn(role.name()).at(&block.sheet.label),
        })
    }

    /// Whether the row sums others up: a cell says "Total", or, where `loosely`, has that word in it.
    pub fn is_total(self, loosely: bool) -> bool {
        self.row.filled().take(3).any(|(_, value)| {
            let text = value.text();
            self.reader.is_total(&text) || (loosely && text.split_whitespace().any(|word| self.reader.is_total(word)))
        })
    }

    /// A lone remark, such as a section's title or a page's footer.
    pub fn is_remark(self) -> bool {
        !self.reader.settings.exact_names && self.row.filled().count() == 1
    }
}

impl<'a> Field<'a, '_> {
    fn value(self) -> &'a Value {
        self.record.row.cell(self.column)
    }

    pub fn place(self) -> Place<'a> {
        self.record.reader.block.place(self.record.row, self.column)
    }

    pub fn is_blank(self, is_label: bool) -> bool {
        let text = self.value().text();
        if is_label { text.is_empty() } else { BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(&text)) }
    }

    pub fn name(self) -> String {
        match self.value() {
            Value::Text(text) if self.record.reader.settings.exact_names => text.to_string(),
            value => value.text().split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    fn header(self) -> String {
        let columns = &self.record.reader.block.columns;
        // A chart's unit belongs in its corner.
        let corner = self.record.reader.column(Role::From).filter(|_| columns[self.column].role == Some(Role::To));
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
        let reader = self.record.reader;
        let text = match self.value() {
            Value::Number(number) => return Ok((*number, String::new())),
            value => value.text(),
        };
        // East Asian keyboards type wide digits.
        let text = if text.contains(|letter| ('０'..='９').contains(&letter)) { text.nfkc().collect() } else { text };
        let between_commas = reader.block.sheet.delimiter == Some(b',') && !text.contains(',');
        match number::read(&text, reader.mark.or(between_commas.then_some(DecimalMark::Point))) {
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
        match self.quantity(WANTED)? {
            (number, rest) if number >= 0.0 && ["", "%"].contains(&&*rest) => Ok((number, rest == "%")),
            _ => Err(self.unfit(WANTED)),
        }
    }

    pub fn when_full(self) -> Read<WhenFull> {
        match &*self.value().text().to_lowercase() {
            "lose" | "lost" => Ok(WhenFull::Lose),
            "wait" | "waits" => Ok(WhenFull::Wait),
            _ => Err(self.unfit("Lose or Wait")),
        }
    }

    pub(super) fn basis(self) -> Basis {
        self.record.reader.block.columns[self.column].basis
    }

    /// The unit of a time: that of the row's unit column next to it or for all, else the header's, else the user's.
    fn time_unit(self) -> Read<Option<Period>> {
        let Reader { block, settings, .. } = self.record.reader;
        let units: Vec<usize> = block.with_role(Role::Unit).collect();
        let own = block.columns[self.column].period;
        let for_all = if let ([only], None) = (&units[..], own) { Some(*only) } else { None };
        let cell = units.into_iter().find(|&unit| unit == self.column + 1).or(for_all).map(|unit| self.record.at(unit));
        match cell.filter(|cell| !cell.is_blank(false)) {
            Some(cell) => Wording::of(&format!("({})", cell.name()))
                .unit
                .map(Some)
                .ok_or_else(|| cell.unfit("a unit such as s, min or h")),
            None => Ok(own.or(settings.time_unit)),
        }
    }

    /// A time of 0 or more, in the network's unit.
    pub fn time(self) -> Read<f64> {
        const WANTED: &str = "a time, such as 4.5, 4.5 min or 0:04:30";
        let Reader { settings, unit, .. } = self.record.reader;
        let text = self.value().text();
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
            let calendar_day = (period == Period::Day).then(|| TimeUnit::Day.length_in(*unit));
            time += number * settings.length(period, *unit).or(calendar_day).ok_or_else(|| self.no_hours(period))?;
            if more.is_empty() {
                return Ok(time);
            }
            let (next, after) = number::read(more, self.record.reader.mark).map_err(|_| self.unfit(WANTED))?;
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
        let Reader { block, settings, unit, .. } = self.record.reader;
        let (number, rest) = self.quantity(WANTED)?;
        let wording = Wording::of(&rest);
        if number < 0.0 || !wording.is_bare() || wording.unit.is_some() || wording.basis != Basis::Piece {
            return Err(self.unfit(WANTED));
        }
        let period = wording.per.or(of_row).or(block.columns[self.column].period).or(settings.per);
        let period = period.ok_or_else(|| Fault::NoPeriod(self.header()).at(self.place()))?;
        Ok(number / settings.length(period, *unit).ok_or_else(|| self.no_hours(period))?)
    }

    fn no_hours(self, period: Period) -> ImportError {
        Fault::NoHours { header: self.header(), period }.at(self.place())
    }
}
