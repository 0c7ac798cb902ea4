//! A network as tables, made from its fields: one to read, and one that imports again to the same network.

use super::floor_sheet;
use crate::model::field::{Fields, Kind, Spec, Value};
use crate::model::{
    Changeover, Component, Crew, Network, Operation, Owner, Product, Route, Source, Station,
    TimeUnit, Transport, Units,
};
use crate::support::table::{Cell, Table};

/// The sheet with the shop's own settings. Its first row marks a workbook as ours.
pub const SHOP: &str = "Shop";
pub const MARK: &str = "Shopflow inputs";
pub const NAME: &str = "Name";
pub const TIME_UNIT: &str = "Time unit";
pub const CALENDARS: &str = "Calendars";
pub const NOTES: &str = "Notes";
pub const POSITION: [&str; 2] = ["Position x", "Position y"];

/// The tables that have a row for each record of one kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    Crews,
    Stations,
    Changeovers,
    Sources,
    Routes,
    Products,
    Components,
    /// A row that repeats its product's step is an alternative.
    Operations,
    Transport,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TablePurpose {
    /// Values with units that suit them, and only the columns that say something.
    Reading,
    /// Numbers in full, and every column.
    Importing,
}

impl List {
    pub const ALL: [Self; 9] = [
        Self::Crews,
        Self::Stations,
        Self::Changeovers,
        Self::Sources,
        Self::Routes,
        Self::Products,
        Self::Components,
        Self::Operations,
        Self::Transport,
    ];

    pub fn title(self) -> &'static str {
        [
            "Crews",
            "Work centres",
            "Changeovers",
            "Arrivals",
            "Routes",
            "Demand",
            "Components",
            "Routing",
            "Transport",
        ][self as usize]
    }

    /// The columns that say which record a row is.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Crews => &["Crew"],
            Self::Stations | Self::Changeovers => &["Work centre"],
            Self::Sources => &["Source"],
            Self::Routes | Self::Transport => &[],
            Self::Products | Self::Components => &["Product"],
            Self::Operations => &["Product", "Step"],
        }
    }

    fn of(owner: Owner) -> Option<Self> {
        Some(match owner {
            Owner::Shop => return None,
            Owner::Transport => Self::Transport,
            Owner::Crew(_) => Self::Crews,
            Owner::Station(_) => Self::Stations,
            Owner::Changeover { .. } => Self::Changeovers,
            Owner::Source(_) => Self::Sources,
            Owner::Route(_) => Self::Routes,
            Owner::Product(_) => Self::Products,
            Owner::Component { .. } => Self::Components,
            Owner::Operation { .. } => Self::Operations,
        })
    }

    pub fn owners(self, network: &Network) -> Vec<Owner> {
        network
            .owners()
            .into_iter()
            .filter(|&owner| Self::of(owner) == Some(self))
            .collect()
    }

    pub fn specs(self) -> Vec<&'static Spec> {
        let entries = match self {
            Self::Crews => Crew::default().entries(),
            Self::Stations => Station::default().entries(),
            Self::Changeovers => Changeover::default().entries(),
            Self::Sources => Source::default().entries(),
            Self::Routes => Route::default().entries(),
            Self::Products => Product::default().entries(),
            Self::Components => Component::default().entries(),
            Self::Operations => Operation::default().entries(),
            Self::Transport => Transport::default().entries(),
        };
        entries.into_iter().map(|(spec, _)| spec).collect()
    }
}

/// A field's label with its unit.
pub fn heading(spec: &Spec, unit: TimeUnit) -> String {
    match spec.kind {
        Kind::Time => unit.heading(spec.label),
        Kind::Rate | Kind::Cost => format!("{} (per {})", spec.label, unit.word()),
        Kind::Speed => format!("{} (metres per {})", spec.label, unit.word()),
        _ => spec.label.into(),
    }
}

pub fn all(network: &Network, purpose: TablePurpose) -> Vec<Table> {
    let writer = Writer {
        network,
        units: Units::of(network),
        purpose,
    };
    let calendars = network.calendars.iter().flat_map(|calendar| {
        calendar
            .hours
            .iter()
            .map(|span| vec![Cell::text(&calendar.name), Cell::text(span)])
    });
    let mut tables = vec![
        writer.settings(),
        Table::new(CALENDARS, &["Calendar", "Hours"], calendars),
    ];
    let lists = List::ALL
        .into_iter()
        .filter(|&list| list != List::Transport || network.transport.is_some());
    tables.extend(lists.map(|list| writer.list(list)));
    tables.extend(
        network
            .has_floor_plan()
            .then(|| floor_sheet::table(network)),
    );
    match purpose {
        TablePurpose::Importing => tables.push(Table::of_column(
            NOTES,
            "Note",
            network.notes.iter().map(Cell::text),
        )),
        TablePurpose::Reading => tables.retain(|table| !table.rows.is_empty()),
    }
    tables
}

struct Writer<'a> {
    network: &'a Network,
    units: Units,
    purpose: TablePurpose,
}

impl Writer<'_> {
    fn heading(&self, spec: &Spec) -> String {
        if self.purpose == TablePurpose::Reading {
            spec.label.into()
        } else {
            heading(spec, self.network.time_unit)
        }
    }

    /// The cells of an owner's fields, each with whether it is at its default.
    fn cells(&self, owner: Owner) -> Vec<(&'static Spec, Cell, bool)> {
        let Some(record) = self.network.record(owner) else {
            return Vec::new();
        };
        let cell = |((spec, value), default): ((&'static Spec, Value), Value)| {
            let cell = match (&value, self.purpose, spec.kind) {
                (Value::Absent, ..) => Cell::Empty,
                (Value::Words(words), ..) if words.is_empty() && spec.absent.is_none() => {
                    Cell::Empty
                }
                (&Value::Number(share), _, Kind::Share) => Cell::Percent(share),
                (
                    Value::Number(_),
                    TablePurpose::Reading,
                    Kind::Time | Kind::Rate | Kind::Speed | Kind::Cost,
                )
                | (Value::Word(_) | Value::Words(_) | Value::Flag(_), ..) => {
                    Cell::Text(self.units.value_text(self.network, owner, spec, &value))
                }
                (&Value::Number(number), ..) => Cell::Given(number),
            };
            (spec, cell, value == default && !spec.is_always_written)
        };
        record
            .entries()
            .into_iter()
            .zip(record.defaults())
            .map(cell)
            .collect()
    }

    fn settings(&self) -> Table {
        let mut rows = Vec::new();
        if self.purpose == TablePurpose::Importing {
            let named = [
                (NAME, &*self.network.name),
                (TIME_UNIT, self.network.time_unit.word()),
            ];
            rows.extend(named.map(|(label, value)| vec![Cell::text(label), Cell::text(value)]));
        }
        let told = self
            .cells(Owner::Shop)
            .into_iter()
            .filter(|(.., is_default)| self.purpose == TablePurpose::Importing || !is_default);
        rows.extend(told.map(|(spec, cell, _)| vec![Cell::Text(self.heading(spec)), cell]));
        Table::new(
            SHOP,
            &[
                if self.purpose == TablePurpose::Importing {
                    MARK
                } else {
                    "Setting"
                },
                "Value",
            ],
            rows,
        )
    }

    fn list(&self, list: List) -> Table {
        let network = self.network;
        let owners = list.owners(network);
        let keys = |&owner: &Owner| {
            let name = owner
                .item()
                .and_then(|item| network.name_of(item))
                .map(Cell::text);
            let step = if let Owner::Operation { step, .. } = owner {
                Some(Cell::Given((step + 1) as f64))
            } else {
                None
            };
            name.into_iter().chain(step).collect()
        };
        let mut table = Table::new(list.title(), list.keys(), owners.iter().map(keys));
        let rows: Vec<_> = owners.iter().map(|&owner| self.cells(owner)).collect();
        for (column, spec) in list.specs().into_iter().enumerate() {
            if self.purpose == TablePurpose::Importing || rows.iter().any(|row| !row[column].2) {
                table.push_column((
                    self.heading(spec),
                    rows.iter().map(|row| row[column].1.clone()).collect(),
                ));
            }
        }
        if self.purpose == TablePurpose::Importing && matches!(list, List::Stations | List::Sources)
        {
            let positions = || {
                owners
                    .iter()
                    .map(|owner| owner.item().and_then(|item| network.position(item)))
            };
            table.push_column((
                POSITION[0].into(),
                positions()
                    .map(|it| it.map_or(Cell::Empty, |it| Cell::given(it.0)))
                    .collect(),
            ));
            table.push_column((
                POSITION[1].into(),
                positions()
                    .map(|it| it.map_or(Cell::Empty, |it| Cell::given(it.1)))
                    .collect(),
            ));
        }
        table
    }
}
