//! What one row of a table can be, and the columns that each kind reads.

use serde::{Deserialize, Serialize};

use super::role::Role;

/// In the order in which they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum RowKind {
    WorkCentre,
    /// One of a work centre's machines.
    Machine,
    /// A time in which a work centre is open.
    Opening,
    Crew,
    /// A step of a product's routing.
    Step,
    /// A step of one order, with that order's quantity.
    OrderStep,
    Booking,
    BillLine,
    Product,
    OrderLine,
    Source,
    /// A row of a from-to chart.
    Origin,
    /// A row of a from-to list.
    Route,
    /// The set-up between two families or products.
    Changeover,
    /// The set-ups after one family or product, with the next across the top.
    ChangeoverChart,
    /// Nothing, though other tables may take columns from it.
    Unused,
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
    Role::MachineHours,
    Role::Days,
    Role::Calendar,
    Role::Crew,
    Role::Operators,
    Role::MachineCost,
    Role::RunningCost,
    Role::BackupCrew,
    Role::Rule,
];
const OF_WORK: &[Role] = &[
    Role::Time,
    Role::Rate,
    Role::Setup,
    Role::FixedTime,
    Role::Unit,
    Role::Scv,
    Role::Cv,
    Role::Scrap,
    Role::Yield,
];
const OF_STATION_LIST: &[Role] = &[
    Role::WorkCentre,
    Role::Site,
    Role::BaseQuantity,
    Role::Period,
    Role::ShiftName,
    Role::StatedLoad,
    Role::Demand,
    Role::WhenFull,
    Role::X,
    Role::Y,
    Role::FloorX,
    Role::FloorY,
    Role::Width,
    Role::Depth,
    Role::Fixed,
];
const OF_PRODUCT: &[Role] = &[
    Role::Product,
    Role::LotSize,
    Role::Due,
    Role::Priority,
    Role::Margin,
    Role::Price,
    Role::UnitCost,
    Role::WhenFull,
    Role::Family,
];
const OF_STEP: &[Role] = &[
    Role::Step,
    Role::StepName,
    Role::WorkCentre,
    Role::Site,
    Role::Alternative,
    Role::FixedMark,
    Role::StepEfficiency,
    Role::BaseQuantity,
    Role::Basis,
    Role::Format,
    Role::MoveTime,
    Role::Delay,
    Role::DelayAfter,
    Role::DelayScv,
    Role::StepShare,
    Role::OneIn,
    Role::Rework,
    Role::ReworkTo,
    Role::Recipe,
    Role::StepLoadSize,
    Role::StepLeastLoad,
];
const OF_BILL: &[Role] = &[Role::Parent, Role::Component, Role::Usage];
const OF_ORDER: &[Role] = &[
    Role::Order,
    Role::Quantity,
    Role::Period,
    Role::Date,
    Role::Release,
];
const OF_BOOKING: &[Role] = &[
    Role::Order,
    Role::WorkCentre,
    Role::Product,
    Role::Step,
    Role::MachineName,
    Role::Event,
    Role::Left,
    Role::Release,
    Role::Due,
    Role::Quantity,
    Role::LotSize,
    Role::Time,
    Role::Unit,
];
const DATES: &[Role] = &[Role::Start, Role::End, Role::Date];

impl RowKind {
    pub const ALL: [Self; 16] = [
        Self::Step,
        Self::OrderStep,
        Self::OrderLine,
        Self::Product,
        Self::WorkCentre,
        Self::Machine,
        Self::BillLine,
        Self::Booking,
        Self::Opening,
        Self::Crew,
        Self::Source,
        Self::Origin,
        Self::Route,
        Self::Changeover,
        Self::ChangeoverChart,
        Self::Unused,
    ];

    /// Completes "Each row is …".
    pub fn noun(self) -> &'static str {
        match self {
            Self::WorkCentre => "a work centre",
            Self::Machine => "a machine",
            Self::Opening => "an open time",
            Self::Crew => "a crew",
            Self::Step => "a step",
            Self::OrderStep => "an order's step",
            Self::Booking => "a booking",
            Self::BillLine => "a line of a bill",
            Self::Product => "a product",
            Self::OrderLine => "an order line",
            Self::Source => "a source",
            Self::Origin => "a from-to chart's row",
            Self::Route => "a route",
            Self::Changeover => "a changeover",
            Self::ChangeoverChart => "a changeover chart's row",
            Self::Unused => "not read",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::WorkCentre => "work-centre table",
            Self::Machine => "machine list",
            Self::Opening => "list of open hours",
            Self::Crew => "crew table",
            Self::Step => "routing sheet",
            Self::OrderStep => "list of order operations",
            Self::Booking => "log of bookings",
            Self::BillLine => "bill of materials",
            Self::Product => "product table",
            Self::OrderLine => "list of orders",
            Self::Source => "list of sources",
            Self::Origin => "from-to chart",
            Self::Route => "from-to list",
            Self::Changeover => "list of changeovers",
            Self::ChangeoverChart => "chart of changeovers",
            Self::Unused => "side table",
        }
    }

    pub fn is_routing(self) -> bool {
        matches!(self, Self::Step | Self::OrderStep)
    }

    pub fn lists_stations(self) -> bool {
        matches!(self, Self::WorkCentre | Self::Machine)
    }

    /// Whether its quantities are demand.
    pub fn counts_orders(self) -> bool {
        matches!(self, Self::OrderStep | Self::OrderLine | Self::Product)
    }

    pub fn describes_station(role: Role) -> bool {
        OF_STATION.contains(&role)
    }

    /// Whether a table of this kind reads a column of that role.
    pub fn uses(self, role: Role) -> bool {
        let groups: &[&[Role]] = match self {
            Self::WorkCentre => &[OF_STATION, OF_WORK, OF_STATION_LIST],
            Self::Machine => &[OF_STATION, OF_WORK, OF_STATION_LIST, &[Role::MachineName]],
            Self::Opening => &[DATES, &[Role::WorkCentre]],
            Self::Crew => &[&[
                Role::Crew,
                Role::Operators,
                Role::Calendar,
                Role::MachineCost,
            ]],
            Self::Step => &[
                OF_STATION,
                OF_WORK,
                OF_PRODUCT,
                OF_STEP,
                OF_BILL,
                &[Role::Demand, Role::Takt],
            ],
            Self::OrderStep => &[
                OF_STATION,
                OF_WORK,
                OF_PRODUCT,
                OF_STEP,
                OF_ORDER,
                &[Role::StatedWork],
            ],
            Self::Booking => &[OF_BOOKING, DATES],
            Self::BillLine => &[&[Role::Parent, Role::Component, Role::Quantity, Role::Scrap]],
            Self::Product | Self::OrderLine => &[OF_PRODUCT, OF_ORDER, &[Role::Demand, Role::Takt]],
            Self::Source => &[
                &[
                    Role::Source,
                    Role::To,
                    Role::WorkCentre,
                    Role::Rate,
                    Role::Demand,
                ],
                &[Role::WhenFull, Role::X, Role::Y],
            ],
            Self::Origin => &[&[Role::From, Role::Share, Role::Flow]],
            Self::Route => &[&[
                Role::From,
                Role::To,
                Role::Share,
                Role::Flow,
                Role::MoveTime,
                Role::Delay,
                Role::DelayScv,
            ]],
            Self::Changeover => &[&[
                Role::WorkCentre,
                Role::From,
                Role::To,
                Role::Setup,
                Role::Unit,
            ]],
            Self::ChangeoverChart => &[&[Role::WorkCentre, Role::From, Role::Setup]],
            Self::Unused => &[],
        };
        groups.iter().any(|group| group.contains(&role))
    }
}
