//! Goes through the rows of a table, and accounts for every row and column.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::account;
use super::table::{ColumnOrigin, TidyTable};
use super::typed_cell::{Dialect, TypedCell};
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::cells::{
    CellValue, DAY, DateOrder, DecimalMark, Moment, Row, says_total,
};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::{Role, RowKind};
use crate::model::TimeUnit;
use crate::support::words::{counted, grouped, listed, quoted_list};

/// The decimal mark and the order of dates are sought in this many rows.
const SAMPLE_ROWS: usize = 50_000;
/// What a row is about.
const NAMES: [Role; 7] = [
    Role::Product,
    Role::WorkCentre,
    Role::From,
    Role::Source,
    Role::Parent,
    Role::Step,
    Role::Order,
];

pub struct Reader<'a> {
    pub table: &'a TidyTable<'a>,
    pub settings: &'a Settings,
    dialect: Dialect<'a>,
    /// Each role that is read, with its column.
    roles: Vec<(Role, usize)>,
    skipped: RefCell<BTreeMap<u32, Skip>>,
}

#[derive(Clone, Copy)]
pub struct TidyRow<'a, 'r> {
    reader: &'r Reader<'a>,
    pub raw: &'a Row,
}

/// Why a row was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Skip {
    #[error("a rule or the header again")]
    Layout,
    #[error("the mapping says")]
    Filtered,
    #[error("a total")]
    Total,
    #[error("a remark")]
    Remark,
    #[error("a step with no time")]
    NoTime,
    #[error("a step with no work centre")]
    NoStation,
    #[error("it belongs to no product")]
    NoProduct,
    #[error("it names nothing")]
    Unnamed,
    #[error("no order or no station")]
    Nameless,
    #[error("no start or no end")]
    Unfinished,
    #[error("neither a start nor an end")]
    OtherEvent,
    #[error("an end before its start")]
    Backwards,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a TidyTable<'a>, settings: &'a Settings, unit: TimeUnit) -> Self {
        let role_of = |column: usize| Some((table.columns[column].meaning.as_ref()?.role, column));
        let roles = (0..table.columns.len()).filter_map(role_of);
        let roles: Vec<_> = roles
            .filter(|&(role, _)| table.mapping.row.uses(role))
            .collect();
        let is_number = |role: Role| !role.is_label() && !role.is_moment();
        let mark = table
            .mapping
            .decimal
            .or_else(|| agreed(table, &roles, is_number, DecimalMark::shown_by));
        let date_order = table
            .mapping
            .dates
            .or_else(|| agreed(table, &roles, Role::is_moment, DateOrder::shown_by));
        let dialect = Dialect {
            table,
            settings,
            unit,
            mark,
            date_order,
            took_whole_day: Cell::new(false),
        };
        Self {
            table,
            settings,
            dialect,
            roles,
            skipped: RefCell::default(),
        }
    }

    pub fn columns(&self, role: Role) -> impl Iterator<Item = usize> {
        self.roles
            .iter()
            .filter(move |(other, _)| *other == role)
            .map(|&(_, column)| column)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns(role).next()
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// Whether the role's cells stand in the file itself, where an empty one repeats the one above.
    pub fn fills_down(&self, role: Role) -> bool {
        self.columns(role)
            .all(|column| self.table.columns[column].origin == ColumnOrigin::Own)
    }

    pub fn header(&self) -> TidyRow<'a, '_> {
        static NO_ROW: Row = Row {
            number: 1,
            cells: Vec::new(),
        };
        self.tidy_row(self.table.region.header_row().unwrap_or(&NO_ROW))
    }

    pub fn tidy_row(&self, row: &'a Row) -> TidyRow<'a, '_> {
        TidyRow {
            reader: self,
            raw: row,
        }
    }

    /// The rows, without rules, repeats of the header, totals and what the mapping skips.
    pub fn rows(&self) -> impl Iterator<Item = TidyRow<'a, '_>> {
        self.table
            .rows()
            .iter()
            .map(|row| self.tidy_row(row))
            .filter(|row| match row.reason_to_skip() {
                Some(reason) => {
                    row.skip(reason);
                    false
                }
                None => true,
            })
    }

    /// The same without lone remarks.
    pub fn entries(&self) -> impl Iterator<Item = TidyRow<'a, '_>> {
        self.rows().filter(|row| !row.skips_as_remark())
    }

    /// The entries of each name in a column, in the order met.
    pub fn grouped_by(&self, role: Role) -> Read<Vec<(TypedCell<'a, '_>, Vec<TidyRow<'a, '_>>)>> {
        let mut groups: Vec<(TypedCell<'a, '_>, Vec<TidyRow<'a, '_>>)> = Vec::new();
        let mut places = FxHashMap::default();
        for row in self.entries() {
            if self.has(role) && row.get(role).is_none() {
                row.skip(Skip::Unnamed);
                continue;
            }
            let named = row.need(role)?;
            let place = *places.entry(named.name()).or_insert(groups.len());
            if place == groups.len() {
                groups.push((named, Vec::new()));
            }
            groups[place].1.push(row);
        }
        Ok(groups)
    }

    pub fn totals(&self) -> impl Iterator<Item = TidyRow<'a, '_>> {
        self.table
            .rows()
            .iter()
            .map(|row| self.tidy_row(row))
            .filter(|row| row.is_total())
    }

    /// Refuses what no reading could be sure of.
    pub fn check(&self) -> Read<()> {
        let is_plain = |&column: &usize| {
            let column = &self.table.columns[column];
            column.origin == ColumnOrigin::Own
                && column
                    .meaning
                    .as_ref()
                    .is_some_and(|meaning| meaning.of.is_none())
        };
        for role in Role::all()
            .filter(|role| !role.may_repeat() && self.table.mapping.row != RowKind::Origin)
        {
            if let [first, second, ..] = self.columns(role).filter(is_plain).collect::<Vec<_>>()[..]
            {
                let second = self.header().at(second);
                let fault = ImportFault::TwoColumns(
                    self.header().at(first).header(),
                    second.header(),
                    role.name(),
                );
                return Err(fault.at(second.place()));
            }
        }
        self.rows().try_for_each(|row| self.check_row(row))
    }

    fn check_row(&self, row: TidyRow<'a, '_>) -> Read<()> {
        // An unquoted decimal comma pushes every later cell into the wrong column.
        let cells = &row.raw.cells;
        let sheet = &self.table.region.sheet;
        let width = self
            .table
            .region
            .header_row()
            .map_or(usize::MAX, |header| header.cells.len());
        let is_as_saved = sheet.delimiter == Some(b',') && sheet.first_added.is_none();
        if is_as_saved && cells.len() > width && cells.iter().any(CellValue::looks_numeric) {
            let last = row.at(cells.len() - 1);
            return Err(last.fail(ImportFault::BeyondHeader(last.name())));
        }
        for &(role, column) in self.roles.iter().filter(|(role, _)| role.is_label()) {
            let cell = row.at(column);
            match cell.value() {
                CellValue::Formula => return Err(cell.fail(ImportFault::Formula)),
                CellValue::Date(_) if role != Role::ShiftName => {
                    return Err(cell.unfit("a name, not a date"));
                }
                value if value.is_error() => return Err(cell.unfit("a name, not an error value")),
                _ => {}
            }
        }
        Ok(())
    }

    /// The rows that were skipped for what they lack.
    pub fn unusable(&self) -> Vec<(u32, Skip)> {
        let skipped = self.skipped.borrow();
        let rows = skipped.iter().map(|(&row, &reason)| (row, reason));
        rows.filter(|(_, reason)| {
            !matches!(reason, Skip::Layout | Skip::Filtered | Skip::OtherEvent)
        })
        .collect()
    }

    /// What became of the rows and columns.
    pub fn account(&self) -> Vec<String> {
        let table = self.table;
        let rows = counted(table.rows_in_file, "row");
        let mut told = format!(
            "{}: a {} of {rows}{}",
            table.label(),
            table.mapping.row.title(),
            self.skips()
        );
        if !self.settings.exact_names {
            told += &account::of_columns(table);
        }
        let unused = self.unused_headers();
        if !unused.is_empty() {
            told += &format!(
                " Not used: {}.",
                listed(unused.iter().map(|header| format!("\"{header}\"")), 40)
            );
        }
        let mut notes = vec![told];
        for join in &table.mapping.joins {
            let taken = quoted_list(
                &join
                    .take
                    .iter()
                    .map(|column| &column.header)
                    .collect::<Vec<_>>(),
            );
            let keys: Vec<&String> = join.on.iter().map(|(here, _)| here).collect();
            notes.push(if keys.is_empty() {
                format!(
                    "{}: every row holds for each {taken} of {}.",
                    table.label(),
                    join.table
                )
            } else {
                format!(
                    "{}: {taken} came from {}, by {}.",
                    table.label(),
                    join.table,
                    quoted_list(&keys)
                )
            });
        }
        if self.dialect.took_whole_day.get() {
            notes.push(format!(
                "In {} a day was taken as 24 h. If it is a working day, give its hours.",
                table.label()
            ));
        }
        notes
    }

    fn skips(&self) -> String {
        let skipped = self.skipped.borrow();
        if skipped.is_empty() {
            return ", all read.".into();
        }
        let mut reasons: BTreeMap<Skip, Vec<u32>> = BTreeMap::new();
        for (&row, &reason) in skipped.iter() {
            reasons.entry(reason).or_default().push(row);
        }
        let mut told = format!(
            ", {} read.",
            grouped(self.table.rows_in_file.saturating_sub(skipped.len()) as u64)
        );
        for (reason, rows) in reasons {
            told += &format!(" Skipped, as {reason}: {}.", account::row_list(&rows));
        }
        told
    }

    fn unused_headers(&self) -> Vec<&String> {
        let mapping = self.table.mapping;
        let is_used = |column: usize, header: &String| {
            self.roles.iter().any(|&(_, read)| read == column)
                || mapping
                    .joins
                    .iter()
                    .flat_map(|join| &join.on)
                    .any(|(here, _)| here == header)
                || mapping
                    .skip
                    .iter()
                    .chain(&mapping.only)
                    .any(|filter| filter.column == *header)
        };
        let own = self
            .table
            .columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.origin == ColumnOrigin::Own);
        let unused = own.filter(|(index, column)| {
            !column.header.is_empty() && !is_used(*index, &column.header)
        });
        unused.map(|(_, column)| &column.header).collect()
    }
}

/// What the texts in some columns show, if they all show the same.
fn agreed<T: PartialEq>(
    table: &TidyTable<'_>,
    roles: &[(Role, usize)],
    is_wanted: impl Fn(Role) -> bool,
    shown_by: fn(&str) -> Option<T>,
) -> Option<T> {
    let columns: Vec<usize> = roles
        .iter()
        .filter(|(role, _)| is_wanted(*role))
        .map(|&(_, column)| column)
        .collect();
    let rows = table
        .rows()
        .iter()
        .step_by(table.rows().len() / SAMPLE_ROWS + 1);
    let cells = rows.flat_map(|row| columns.iter().map(|&column| row.cell(column)));
    let mut shown = cells
        .filter(|value| matches!(value, CellValue::Text(_)))
        .filter_map(|value| shown_by(&value.text()));
    let first = shown.next()?;
    shown.all(|other| other == first).then_some(first)
}

impl<'a, 'r> TidyRow<'a, 'r> {
    pub fn at(self, column: usize) -> TypedCell<'a, 'r> {
        TypedCell {
            dialect: &self.reader.dialect,
            row: self.raw,
            column,
        }
    }

    /// The cells of this role that are not blank.
    pub fn all(self, role: Role) -> impl Iterator<Item = TypedCell<'a, 'r>> {
        let cells = self.reader.columns(role).map(move |column| self.at(column));
        cells.filter(move |cell| !cell.is_blank(role.is_label()))
    }

    pub fn get(self, role: Role) -> Option<TypedCell<'a, 'r>> {
        self.all(role).next()
    }

    /// Whether its table has a column for the role, filled or not.
    pub fn has_column(self, role: Role) -> bool {
        self.reader.has(role)
    }

    /// The cell of this role as `read` takes it, unless it is blank.
    pub fn read<T>(
        self,
        role: Role,
        read: impl FnOnce(TypedCell<'a, 'r>) -> Read<T>,
    ) -> Read<Option<T>> {
        self.get(role).map(read).transpose()
    }

    pub fn need(self, role: Role) -> Read<TypedCell<'a, 'r>> {
        self.get(role).ok_or_else(
            || match self.reader.column(role).map(|column| self.at(column)) {
                Some(cell) => cell.fail(ImportFault::Empty(cell.header())),
                None => ImportFault::MissingColumn(role.name()).at(self.reader.table.label()),
            },
        )
    }

    /// A time of day is added to the date in another column of the role, or in the row's date column.
    pub fn moment(self, role: Role) -> Read<Option<Moment>> {
        let mut day = None;
        let mut time = None;
        for cell in self.all(role) {
            match cell.moment()? {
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
        self.reader
            .skipped
            .borrow_mut()
            .insert(self.raw.number, reason);
    }

    fn reason_to_skip(self) -> Option<Skip> {
        let is_rule =
            |value: &CellValue| value.text().chars().all(|letter| "-=_+ ".contains(letter));
        if self.raw.cells == self.reader.header().raw.cells || self.raw.cells.iter().all(is_rule) {
            Some(Skip::Layout)
        } else if !self.reader.table.admits(self.raw) {
            Some(Skip::Filtered)
        } else if self.is_total() {
            Some(Skip::Total)
        } else {
            None
        }
    }

    /// Whether the row sums others up. Where a row names all that it should, a customer may well be called Total.
    fn is_total(self) -> bool {
        if self.reader.settings.exact_names {
            return false;
        }
        let is_own_name = |(role, column): &&(Role, usize)| {
            NAMES.contains(role) && self.reader.table.columns[*column].origin == ColumnOrigin::Own
        };
        let names = || {
            self.reader
                .roles
                .iter()
                .filter(is_own_name)
                .map(|&(_, column)| self.raw.cell(column))
        };
        let station = self
            .reader
            .column(Role::WorkCentre)
            .map_or(&CellValue::Empty, |column| self.raw.cell(column));
        let is_complete = names().all(|name| *name != CellValue::Empty);
        let totals = names().filter(|name| name.says_total()).count();
        if is_complete {
            totals > 1 || totals == 1 && (names().count() < 3 || station.says_total())
        } else if *station != CellValue::Empty {
            totals > 0
        } else {
            self.raw
                .filled()
                .take(3)
                .any(|(_, value)| value.text().split_whitespace().any(says_total))
        }
    }

    /// Skips a lone remark, such as a section's title or a page's footer. Returns whether this is one.
    pub fn skips_as_remark(self) -> bool {
        let is_remark = !self.reader.settings.exact_names
            && self.raw.filled().count() == 1
            && self.reader.header().raw.filled().count() != 1;
        if is_remark {
            self.skip(Skip::Remark);
        }
        is_remark
    }
}
