//! Goes through the rows of a table, and accounts for every row and column.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::block::Block;
use super::field::{Dialect, Field};
use super::kind::Kind;
use crate::exchange::import::cells::{DAY, DateOrder, DecimalMark, Moment, Row, Value};
use crate::exchange::import::columns::Role;
use crate::exchange::import::error::{Fault, Read};
use crate::exchange::import::settings::Settings;
use crate::model::TimeUnit;
use crate::support::words::{counted, grouped, listed};

const TOTALS: [&str; 9] = ["total", "totals", "sum", "subtotal", "sub-total", "summe", "gesamt", "ergebnis", "σ"];
/// The decimal mark and the order of dates are sought in this many rows.
const SAMPLE_ROWS: usize = 50_000;

pub struct Reader<'a> {
    pub block: &'a Block,
    pub settings: &'a Settings,
    dialect: Dialect<'a>,
    /// Each role that is read, with its column.
    roles: Vec<(Role, usize)>,
    skipped: RefCell<BTreeMap<u32, Skip>>,
}

#[derive(Clone, Copy)]
pub struct Record<'a, 'r> {
    reader: &'r Reader<'a>,
    pub row: &'a Row,
}

/// Why a row was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Skip {
    #[error("a rule or the header again")]
    Layout,
    #[error("a total")]
    Total,
    #[error("a remark")]
    Remark,
    #[error("a step with no time")]
    NoTime,
    #[error("no order or no station")]
    Nameless,
    #[error("no start or no end")]
    Unfinished,
    #[error("an end before its start")]
    Backwards,
}

impl<'a> Reader<'a> {
    pub fn new(block: &'a Block, settings: &'a Settings, unit: TimeUnit) -> Self {
        let used = |(index, role): (usize, Option<Role>)| Some((role.filter(|&role| block.kind.uses(role))?, index));
        let roles: Vec<_> = block.columns.iter().map(|column| column.role).enumerate().filter_map(used).collect();
        let is_number = |role: Role| role == Role::To || !role.is_label() && !role.is_moment();
        let mark = settings.decimal.or_else(|| agreed(block, &roles, is_number, DecimalMark::shown_by));
        let date_order = settings.date_order.or_else(|| agreed(block, &roles, Role::is_moment, DateOrder::shown_by));
        let dialect = Dialect { block, settings, unit, mark, date_order, took_whole_day: Cell::new(false) };
        Self { block, settings, dialect, roles, skipped: RefCell::default() }
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|(other, _)| *other == role).map(|&(_, column)| column)
    }

    pub fn header(&self) -> Record<'a, '_> {
        self.record(self.block.header_row())
    }

    pub fn record(&self, row: &'a Row) -> Record<'a, '_> {
        Record { reader: self, row }
    }

    /// The rows, without rules and repeats of the header.
    pub fn records(&self) -> impl Iterator<Item = Record<'a, '_>> {
        let is_rule =
            |row: &Row| row.filled().all(|(_, value)| value.text().chars().all(|letter| "-=_+ ".contains(letter)));
        let records = self.block.rows().iter().map(|row| Record { reader: self, row });
        records.filter(move |record| {
            record.is_kept(record.row.cells == self.block.header_row().cells || is_rule(record.row), Skip::Layout)
        })
    }

    /// The same without totals and lone remarks.
    pub fn entries(&self) -> impl Iterator<Item = Record<'a, '_>> {
        self.records().filter(|record| {
            record.is_kept(record.is_total(), Skip::Total) && record.is_kept(record.is_remark(), Skip::Remark)
        })
    }

    pub fn is_total(&self, text: &str) -> bool {
        let text = text.trim_end_matches(':').to_lowercase();
        !self.settings.exact_names && TOTALS.contains(&text.trim_start_matches("grand "))
    }

    /// Refuses what no reading could be sure of.
    pub fn check(&self) -> Read<()> {
        let (block, header) = (self.block, self.header());
        for &(role, second) in self.roles.iter().filter(|(role, _)| block.kind != Kind::Chart && !role.may_repeat()) {
            if let Some(first) = self.column(role).filter(|&first| first != second) {
                let (first, second) = (header.at(first), header.at(second));
                return Err(Fault::TwoColumns(first.header(), second.header(), role.name()).at(second.place()));
            }
        }
        for (column, role) in self.doubtful().filter_map(|(column, role)| Some((column, role?))) {
            if block.kind == Kind::Routing && !block.has(role) {
                return Err(Fault::Unclear(header.at(column).header(), role.name()).at(header.at(column).place()));
            }
        }
        self.block.rows().iter().try_for_each(|row| self.check_row(Record { reader: self, row }))
    }

    fn check_row(&self, record: Record<'a, '_>) -> Read<()> {
        // An unquoted decimal comma pushes every later cell into the wrong column.
        let cells = &record.row.cells;
        if self.block.sheet.delimiter == Some(b',')
            && cells.len() > self.block.columns.len()
            && cells.iter().any(Value::looks_numeric)
        {
            let last = record.at(cells.len() - 1);
            return Err(Fault::BeyondHeader(last.name()).at(last.place()));
        }
        for &(role, column) in &self.roles {
            let field = record.at(column);
            match field.value() {
                Value::Formula if !record.is_total() => return Err(Fault::Formula.at(field.place())),
                Value::Date(_) if role.is_label() => return Err(field.unfit("a name, not a date")),
                value if value.is_error() && role.is_label() => return Err(field.unfit("a name, not an error value")),
                _ => {}
            }
        }
        Ok(())
    }

    fn unread(&self) -> impl Iterator<Item = usize> {
        let is_unread = |&column: &usize| self.roles.iter().all(|&(_, read)| read != column);
        (0..self.block.columns.len()).filter(|&column| !self.block.columns[column].header.is_empty()).filter(is_unread)
    }

    /// The unread columns whose header and numbers suggest that they matter, with the role that they hint at.
    fn doubtful(&self) -> impl Iterator<Item = (usize, Option<Role>)> {
        let has_numbers = |column: usize| {
            let mut texts = self.block.rows().iter().take(SAMPLE_ROWS).map(|row| row.cell(column).text());
            texts.any(|text| text.replace(',', ".").parse::<f64>().is_ok_and(|number| number != 0.0 && number != 1.0))
        };
        let about = |column: usize| &self.block.columns[column];
        let is_name = move |column: usize| about(column).claim.is_some_and(Role::is_label);
        let is_money = move |column: usize| {
            ["cost", "rate", "kosten", "group", "code"].iter().any(|word| about(column).phrase.contains(word))
        };
        let open =
            self.unread().filter(move |&column| !about(column).is_assigned && !is_name(column) && has_numbers(column));
        open.filter_map(move |column| Some((column, about(column).hint()?.filter(|_| !is_money(column)))))
    }

    /// The number of rows that were skipped, and the first of them.
    pub fn skipped(&self) -> (usize, Option<u32>) {
        let skipped = self.skipped.borrow();
        (skipped.len(), skipped.keys().next().copied())
    }

    /// What became of the rows and columns.
    pub fn account(&self) -> Vec<String> {
        let (block, skipped) = (self.block, self.skipped.borrow());
        let quoted = |column: usize| format!("\"{}\"", block.columns[column].header);
        let mut told =
            format!("{}: a {} of {}", block.sheet.label, block.kind.title(), counted(block.rows().len(), "row"));
        let mut reasons: BTreeMap<Skip, Vec<u32>> = BTreeMap::new();
        for (&row, &reason) in skipped.iter() {
            reasons.entry(reason).or_default().push(row);
        }
        told += &if reasons.is_empty() {
            ", all read.".into()
        } else {
            format!(", {} read.", grouped((block.rows().len() - skipped.len()) as u64))
        };
        for (reason, rows) in reasons {
            let noun = if rows.len() == 1 { "row" } else { "rows" };
            told += &format!(" Skipped, as {reason}: {noun} {}.", listed(rows.iter().map(u32::to_string), 8));
        }
        let doubtful: Vec<usize> =
            self.doubtful().map(|(column, _)| column).filter(|_| block.kind != Kind::Log).collect();
        let unused: Vec<String> = self.unread().filter(|column| !doubtful.contains(column)).map(quoted).collect();
        if !unused.is_empty() {
            told += &format!(" Not used: {}.", unused.join(", "));
        }
        let mut notes = vec![told];
        if !doubtful.is_empty() {
            let headers = listed(doubtful.into_iter().map(quoted), 12);
            notes.push(format!(
                "Does {headers} change a time, a quantity or a capacity? It was not used. If it does, say what it is."
            ));
        }
        if self.dialect.took_whole_day.get() {
            notes.push(format!(
                "In {} a day was taken as 24 h. If it is a working day, give its hours.",
                block.sheet.label
            ));
        }
        notes
    }
}

/// What the texts in some columns show, if they all show the same.
fn agreed<T: PartialEq>(
    block: &Block,
    roles: &[(Role, usize)],
    is_wanted: impl Fn(Role) -> bool,
    shown_by: fn(&str) -> Option<T>,
) -> Option<T> {
    let rows = block.rows().iter().step_by(block.rows().len() / SAMPLE_ROWS + 1);
    let cells =
        rows.flat_map(|row| roles.iter().filter(|(role, _)| is_wanted(*role)).map(|&(_, column)| row.cell(column)));
    let mut shown = cells.filter(|value| matches!(value, Value::Text(_))).filter_map(|value| shown_by(&value.text()));
    let first = shown.next()?;
    shown.all(|other| other == first).then_some(first)
}

impl<'a, 'r> Record<'a, 'r> {
    pub fn at(self, column: usize) -> Field<'a, 'r> {
        Field { dialect: &self.reader.dialect, row: self.row, column }
    }

    /// The cells of this role that are not blank.
    pub fn all(self, role: Role) -> impl Iterator<Item = Field<'a, 'r>> {
        let columns = self.reader.roles.iter().filter(move |(other, _)| *other == role);
        columns.map(move |&(_, column)| self.at(column)).filter(move |field| !field.is_blank(role.is_label()))
    }

    pub fn get(self, role: Role) -> Option<Field<'a, 'r>> {
        self.all(role).next()
    }

    /// The cell of this role as `read` takes it, unless it is blank.
    pub fn read<T>(self, role: Role, read: impl FnOnce(Field<'a, 'r>) -> Read<T>) -> Read<Option<T>> {
        self.get(role).map(read).transpose()
    }

    pub fn need(self, role: Role) -> Read<Field<'a, 'r>> {
        let block = self.reader.block;
        self.get(role).ok_or_else(|| match self.reader.column(role) {
            Some(column) => Fault::Empty(block.columns[column].header.clone()).at(self.at(column).place()),
            None => Fault::MissingColumn(role.name()).at(&block.sheet.label),
        })
    }

    /// A time of day is added to the date in another column of the role, or in the row's date column.
    pub fn moment(self, role: Role) -> Read<Option<Moment>> {
        let (mut day, mut time) = (None, None);
        for field in self.all(role) {
            match field.moment()? {
                Some(Moment(seconds)) if seconds <= DAY => time = time.or(Some(seconds)),
                Some(moment) => day = day.or(Some(moment.0)),
                None => {}
            }
        }
        if day.is_none() && time.is_some() && role != Role::Date {
            day = self.moment(Role::Date)?.map(|date| date.0);
        }
        Ok(match (day, time) {
            (Some(day), Some(time)) if day % DAY == 0.0 => Some(Moment(day + time)),
            (day, time) => day.or(time).map(Moment),
        })
    }

    pub fn skip(self, reason: Skip) {
        self.reader.skipped.borrow_mut().insert(self.row.number, reason);
    }

    /// Skips it if `is_skipped`.
    pub fn is_kept(self, is_skipped: bool, reason: Skip) -> bool {
        if is_skipped {
            self.skip(reason);
        }
        !is_skipped
    }

    /// Whether the row sums others up. Where a row names all that it should, a customer may well be called Total.
    pub fn is_total(self) -> bool {
        const NAMES: [Role; 7] =
            [Role::Product, Role::Station, Role::From, Role::Source, Role::Parent, Role::Step, Role::Order];
        let says_so = |value: &Value| self.reader.is_total(&value.text());
        let names = || {
            self.reader.roles.iter().filter(|(role, _)| NAMES.contains(role)).map(|&(_, column)| self.row.cell(column))
        };
        let is_complete = names().all(|name| *name != Value::Empty);
        if is_complete {
            return names().any(says_so)
                && (names().count() < 3
                    || names().filter(|name| says_so(name)).count() > 1
                    || self.get(Role::Station).is_some_and(|station| says_so(station.value())));
        }
        let is_operation = self.get(Role::Station).is_some();
        let has_word = |value: &Value| value.text().split_whitespace().any(|word| self.reader.is_total(word));
        if is_operation { names().any(says_so) } else { self.row.filled().take(3).any(|(_, value)| has_word(value)) }
    }

    /// A lone remark, such as a section's title or a page's footer.
    pub fn is_remark(self) -> bool {
        !self.reader.settings.exact_names && self.row.filled().count() == 1
    }
}
