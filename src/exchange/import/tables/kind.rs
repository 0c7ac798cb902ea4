//! The kinds of table, and the columns that each reads.

use crate::exchange::import::columns::{Column, Role};

/// In the order in which they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    WorkCentres,
    /// When each work centre is open, date by date.
    Openings,
    Crews,
    Routing,
    Log,
    Bill,
    Demand,
    Sources,
    /// A from-to chart. Its first column with a role holds the names of the rows.
    Chart,
    /// A from-to list.
    Routes,
    /// Its keys have been joined into another table.
    Link,
    /// Nothing that makes a network.
    Notes,
}

const OF_STATION: &[Role] = &[
    Role::Machines,
    Role::Capacity,
    Role::WaitingPlaces,
    Role::LoadSize,
    Role::LeastLoad,
    Role::Mtbf,
    Role::Mttr,
    Role::Efficiency,
    Role::Availability,
    Role::Shifts,
    Role::Hours,
    Role::Days,
    Role::Calendar,
    Role::Crew,
    Role::Operators,
    Role::MachineCost,
];
const OF_WORK: &[Role] =
    &[Role::Time, Role::Rate, Role::Setup, Role::FixedTime, Role::Scv, Role::Cv, Role::Scrap, Role::Yield];
const OF_PRODUCT: &[Role] = &[
    Role::Demand,
    Role::LotSize,
    Role::Due,
    Role::Priority,
    Role::Margin,
    Role::Price,
    Role::UnitCost,
    Role::WhenFull,
    Role::Family,
];
const OF_OPERATION: &[Role] =
    &[Role::Step, Role::Alternative, Role::BaseQuantity, Role::Basis, Role::Format, Role::Travel];
const OF_BOOKING: &[Role] =
    &[Role::Order, Role::Machine, Role::Event, Role::Release, Role::Due, Role::Quantity, Role::LotSize];
const DATES: &[Role] = &[Role::Start, Role::End, Role::Date];

impl Kind {
    pub fn title(self) -> &'static str {
        match self {
            Self::WorkCentres => "work-centre table",
            Self::Openings => "list of open hours",
            Self::Crews => "crew table",
            Self::Routing => "routing sheet",
            Self::Log => "log of bookings",
            Self::Bill => "bill of materials",
            Self::Demand => "demand table",
            Self::Sources => "list of sources",
            Self::Chart => "from-to chart",
            Self::Routes => "from-to list",
            Self::Link => "table of keys",
            Self::Notes => "no known table",
        }
    }

    /// Whether a table of this kind reads a column of that role.
    pub fn uses(self, role: Role) -> bool {
        use Role::{
            Component, Date, Demand, From, Order, Parent, Product, Quantity, Station, Time, To, Unit, WhenFull, X, Y,
        };
        let groups: &[&[Role]] = match self {
            Self::WorkCentres => &[OF_STATION, OF_WORK, &[Station, Unit, Demand, WhenFull, X, Y]],
            Self::Openings => &[DATES, &[Station]],
            Self::Crews => &[&[Role::Crew, Role::Operators, Role::Calendar, Role::MachineCost]],
            Self::Routing => &[OF_STATION, OF_WORK, OF_PRODUCT, OF_OPERATION, &[Station, Unit, Product]],
            Self::Log => &[OF_BOOKING, DATES, &[Station, Product, Role::Step, Time, Unit]],
            Self::Bill => &[&[Parent, Component, Quantity]],
            Self::Demand => &[OF_PRODUCT, &[Product, Quantity, Order, Date, Role::Release]],
            Self::Sources => &[&[Role::Source, To, Station, Role::Rate, Demand, WhenFull, X, Y]],
            Self::Routes => &[&[From, To, Role::Share, Role::Flow, Demand, Quantity, Role::Travel]],
            Self::Chart | Self::Link => return true,
            Self::Notes => &[],
        };
        groups.iter().any(|group| group.contains(&role))
    }

    pub(super) fn of(columns: &[Column]) -> Self {
        let has = |roles: &[Role]| columns.iter().any(|column| column.role.is_some_and(|role| roles.contains(&role)));
        let (has_station, has_product) = (has(&[Role::Station]), has(&[Role::Product]));
        let has_span = has(&[Role::Start]) && has(&[Role::End]);
        if has(&[Role::From]) && has(&[Role::To]) {
            Self::Routes
        } else if has_station && has(&[Role::Order]) && (has_span || has(DATES) && has(&[Role::Time, Role::Event])) {
            Self::Log
        } else if has(&[Role::Source])
            && has(&[Role::To, Role::Station])
            && has(&[Role::Rate, Role::Demand])
            && !has_product
        {
            Self::Sources
        } else if has(&[Role::Parent]) && has(&[Role::Component]) {
            Self::Bill
        } else if has_station && has_product {
            Self::Routing
        } else if has_product && (has(OF_PRODUCT) || has(&[Role::Quantity])) && !has(&[Role::Time])
            || has_product && has(&[Role::Demand])
        {
            Self::Demand
        } else if has_station && has_span {
            Self::Openings
        } else if has_station && (has(OF_STATION) || has(OF_WORK)) {
            Self::WorkCentres
        } else if has(&[Role::Crew]) && has(&[Role::Operators]) {
            Self::Crews
        } else {
            Self::Notes
        }
    }
}
