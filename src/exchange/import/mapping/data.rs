//! The parts of a mapping. Their names are those of its file.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::role::Role;
use super::row_kind::RowKind;
use crate::exchange::import::cells::{DateOrder, DecimalMark, is_same_header, sheet_label};
use crate::exchange::import::column_ref::{ColumnRef, TableId};
use crate::exchange::import::units::{Basis, Period, Rate, Span};
use crate::model::WhenFull;

pub(super) const VERSION: u32 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Mapping {
    pub version: u32,
    /// Where the window last read the tables, and looks for them first.
    #[serde(skip_serializing_if = "is_default")]
    pub folder: Option<String>,
    /// Of text files that state none.
    #[serde(skip_serializing_if = "is_default")]
    pub encoding: Option<String>,
    /// The shop's working week, such as "Mon-Fri 06:00-22:00".
    #[serde(skip_serializing_if = "is_default")]
    pub calendar: Option<String>,
    /// Working hours.
    #[serde(skip_serializing_if = "is_default")]
    pub hours_per: BTreeMap<Period, f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub days_per_week: Option<f64>,
    /// Of each product that has none.
    #[serde(skip_serializing_if = "is_default")]
    pub demand: Option<Rate>,
    /// Of each product that has none.
    #[serde(skip_serializing_if = "is_default")]
    pub lot_size: Option<f64>,
    /// In place of a lot size: a lot is what is needed in this time.
    #[serde(skip_serializing_if = "is_default")]
    pub lots_every: Option<Span>,
    /// By work centre, whatever the tables say. "*" stands for all that are not named.
    #[serde(skip_serializing_if = "is_default")]
    pub machines: BTreeMap<String, u32>,
    /// Names that are read as others, in every table.
    #[serde(skip_serializing_if = "is_default")]
    pub rename: BTreeMap<String, String>,
    /// Of new products and sources whose rows do not say. Without it, orders queue.
    #[serde(skip_serializing_if = "is_default")]
    pub when_full: Option<WhenFull>,
    #[serde(skip_serializing_if = "is_default")]
    pub components: Components,
    #[serde(skip_serializing_if = "is_default")]
    pub merge: Merge,
    /// Cells that are read by the label on their left, such as "Hours per week".
    #[serde(skip_serializing_if = "is_default")]
    pub labels: Vec<ColumnMapping>,
    pub tables: IndexVec<TableId, TableMapping>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Components {
    /// Each order places its own orders for them.
    #[default]
    ToOrder,
    /// They are made in lots of their own, and no order waits for them.
    ToStock,
    /// Those that have orders of their own get no more from the bills. The others are made to order.
    AsOrdered,
}

/// What the tables replace in a shop that is there already.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Merge {
    /// All its products: those that the tables no longer order go.
    #[default]
    Products,
    /// The routings of the products that they name.
    Routings,
    /// The steps that they name, where they give a product fewer than it has.
    Steps,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TableMapping {
    pub file: String,
    #[serde(skip_serializing_if = "is_default")]
    pub sheet: Option<String>,
    /// What joins call it. Without one they call it by its sheet, else by its file.
    #[serde(skip_serializing_if = "is_default")]
    pub name: Option<String>,
    pub row: RowKind,
    /// Where to look for the headers first. With 0 there are none, and columns are "Column A" and so on.
    pub header_row: u32,
    /// Whether units stand in a row under the headers.
    #[serde(skip_serializing_if = "is_default")]
    pub units_row: bool,
    /// The first and the last column's letters, where tables stand side by side.
    #[serde(skip_serializing_if = "is_default")]
    pub within: Option<(String, String)>,
    /// The table ends before the first row that starts with this text.
    #[serde(skip_serializing_if = "is_default")]
    pub until: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub decimal: Option<DecimalMark>,
    #[serde(skip_serializing_if = "is_default")]
    pub dates: Option<DateOrder>,
    /// Where they are not such as "start" and "complete".
    #[serde(skip_serializing_if = "is_default")]
    pub events: Option<EventCodes>,
    #[serde(skip_serializing_if = "is_default")]
    pub skip_rows: Vec<u32>,
    /// A row that matches one of these is skipped.
    #[serde(skip_serializing_if = "is_default")]
    pub skip: Vec<Filter>,
    /// A row is skipped unless it matches all of these.
    #[serde(skip_serializing_if = "is_default")]
    pub only: Vec<Filter>,
    #[serde(skip_serializing_if = "is_default")]
    pub shared_steps: SharedSteps,
    #[serde(skip_serializing_if = "is_default")]
    pub covers: Covered,
    /// Whether to skip the few orders that lie far in time from all the others.
    #[serde(skip_serializing_if = "is_default")]
    pub skip_far_orders: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub columns: Vec<ColumnMapping>,
    #[serde(skip_serializing_if = "is_default")]
    pub across: Option<Across>,
    #[serde(skip_serializing_if = "is_default")]
    pub constants: Vec<Constant>,
    #[serde(skip_serializing_if = "is_default")]
    pub joins: Vec<Join>,
}

/// What the event column of a log says in the rows that start a booking, and in those that end one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EventCodes {
    pub start: Vec<String>,
    pub end: Vec<String>,
}

/// What it means that several rows of a product have one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum SharedSteps {
    #[default]
    Alternatives,
    AllNeeded,
}

/// The dates that give the period which dated orders cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Covered {
    /// Or the due dates, where there are no others.
    #[default]
    OrderDates,
    DueDates,
    FirstOrderToLastDue,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ColumnMapping {
    pub header: String,
    pub role: Role,
    /// What a time counts in, unless its cell says.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: Option<Period>,
    /// The column that gives the unit row by row.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit_in: Option<String>,
    /// What a rate, a demand, a cost or open hours are counted over.
    #[serde(default, skip_serializing_if = "is_default")]
    pub per: Option<Span>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub basis: Basis,
    /// Multiplies every number that has no unit or percent sign of its own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub factor: Option<f64>,
    /// Whether commas, slashes and plus signs part names too, as `|` and `;` always do.
    #[serde(default, skip_serializing_if = "is_default")]
    pub list: bool,
    /// What parts the steps, where one cell holds a whole routing or all its times.
    #[serde(default, skip_serializing_if = "is_default")]
    pub split: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub of: Option<Of>,
}

/// What a column is about, in a table with work centres, products or steps across the top.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Of {
    WorkCentre(String),
    Product(String),
    Step(u32),
    /// In a bill.
    Parent(String),
    Component(String),
}

/// The meaning of every column that is not listed: a period's demand, or a chart's destination.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Across {
    pub role: Role,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: Option<Period>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub per: Option<Span>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub factor: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub except: Vec<String>,
}

/// A cell that every row has, such as "Frame", "30 min" or "500 per week".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Constant {
    pub role: Role,
    pub value: String,
    /// What it is counted over, if it is an amount and does not say so itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub per: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Filter {
    pub column: String,
    pub values: Vec<String>,
}

/// Takes columns from the rows of another table whose keys match. Several matches make several rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Join {
    pub table: String,
    /// Pairs of headers: here, and there. Without any, every row matches.
    pub on: Vec<(String, String)>,
    pub take: Vec<ColumnMapping>,
}

impl Default for Mapping {
    fn default() -> Self {
        Self {
            version: VERSION,
            folder: None,
            encoding: None,
            calendar: None,
            hours_per: BTreeMap::new(),
            days_per_week: None,
            demand: None,
            lot_size: None,
            lots_every: None,
            machines: BTreeMap::new(),
            rename: BTreeMap::new(),
            when_full: None,
            components: Components::default(),
            merge: Merge::default(),
            labels: Vec::new(),
            tables: IndexVec::new(),
        }
    }
}

impl Default for TableMapping {
    fn default() -> Self {
        Self {
            file: String::new(),
            sheet: None,
            name: None,
            row: RowKind::Unused,
            header_row: 1,
            units_row: false,
            within: None,
            until: None,
            decimal: None,
            dates: None,
            events: None,
            skip_rows: Vec::new(),
            skip: Vec::new(),
            only: Vec::new(),
            shared_steps: SharedSteps::default(),
            covers: Covered::default(),
            skip_far_orders: false,
            columns: Vec::new(),
            across: None,
            constants: Vec::new(),
            joins: Vec::new(),
        }
    }
}

impl Mapping {
    /// A table's own column, or one that it takes from another.
    pub fn column_mut(&mut self, column: &ColumnRef) -> Option<&mut ColumnMapping> {
        self.tables
            .get_mut(column.table)?
            .all_columns_mut()
            .find(|own| is_same_header(&own.header, &column.header))
    }

    /// What a table's column is read as: by the table itself, or by a join.
    pub fn use_of(&self, id: TableId, header: &str) -> Option<ColumnMapping> {
        let table = self.tables.get(id)?;
        let is_it = |other: &String| is_same_header(other, header);
        let joins = || {
            self.tables
                .iter()
                .filter(|other| other.row != RowKind::Unused)
                .flat_map(|other| &other.joins)
        };
        let into_it = || joins().filter(|join| self.table_named(&join.table) == Some(id));
        let own = table
            .meaning_of(header)
            .filter(|column| table.row.uses(column.role));
        let taken = || {
            into_it()
                .flat_map(|join| &join.take)
                .find(|column| is_it(&column.header))
                .cloned()
        };
        let is_key = table
            .joins
            .iter()
            .flat_map(|join| &join.on)
            .any(|(here, _)| is_it(here))
            || into_it()
                .flat_map(|join| &join.on)
                .any(|(_, there)| is_it(there));
        own.or_else(taken)
            .or(is_key.then(|| ColumnMapping::new(header, Role::Key)))
    }

    /// The files that it reads, or takes columns from.
    pub fn files(&self) -> BTreeSet<&str> {
        let read = self
            .tables
            .iter()
            .filter(|table| table.row != RowKind::Unused);
        let joined = read
            .clone()
            .flat_map(|table| &table.joins)
            .filter_map(|join| self.table_named(&join.table));
        read.chain(joined.map(|id| &self.tables[id]))
            .map(|table| table.file.as_str())
            .collect()
    }

    pub fn table_named(&self, name: &str) -> Option<TableId> {
        self.tables.position(|table| table.title() == name)
    }
}

impl TableMapping {
    pub fn title(&self) -> &str {
        self.name
            .as_deref()
            .or(self.sheet.as_deref())
            .unwrap_or(&self.file)
    }

    /// As messages call it.
    pub fn label(&self) -> String {
        sheet_label(&self.file, self.sheet.as_deref())
    }

    /// Its own columns, then those that it takes from others.
    pub fn all_columns(&self) -> impl Iterator<Item = &ColumnMapping> {
        self.columns
            .iter()
            .chain(self.joins.iter().flat_map(|join| &join.take))
    }

    pub fn all_columns_mut(&mut self) -> impl Iterator<Item = &mut ColumnMapping> {
        self.columns
            .iter_mut()
            .chain(self.joins.iter_mut().flat_map(|join| &mut join.take))
    }

    pub fn has(&self, role: Role) -> bool {
        self.all_columns().any(|column| column.role == role)
    }

    /// How the column with this header is read, if it is.
    pub fn meaning_of(&self, header: &str) -> Option<ColumnMapping> {
        if let Some(listed) = self
            .columns
            .iter()
            .find(|column| is_same_header(&column.header, header))
        {
            return Some(listed.clone());
        }
        let across = self.across.as_ref()?;
        let is_left_out = header.is_empty()
            || across
                .except
                .iter()
                .any(|other| is_same_header(other, header));
        let column = ColumnMapping {
            unit: across.unit,
            per: across.per,
            factor: across.factor,
            ..ColumnMapping::new(header, across.role)
        };
        (!is_left_out).then_some(column)
    }
}

impl ColumnMapping {
    pub fn new(header: &str, role: Role) -> Self {
        Self {
            header: header.into(),
            role,
            unit: None,
            unit_in: None,
            per: None,
            basis: Basis::Piece,
            factor: None,
            list: false,
            split: None,
            of: None,
        }
    }
}

impl Constant {
    pub fn new(role: Role, value: &str) -> Self {
        Self {
            role,
            value: value.into(),
            per: None,
        }
    }
}

impl Of {
    /// The column that it stands for, and that column's cell.
    pub fn cell(&self) -> (Role, String) {
        match self {
            Self::WorkCentre(name) => (Role::WorkCentre, name.clone()),
            Self::Product(name) => (Role::Product, name.clone()),
            Self::Parent(name) => (Role::Parent, name.clone()),
            Self::Component(name) => (Role::Component, name.clone()),
            Self::Step(number) => (Role::Step, number.to_string()),
        }
    }
}
