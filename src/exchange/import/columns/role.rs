//! What a column can mean.

macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Role {
            $($(#[$doc])* $role,)*
        }

        const ROLES: &[(Role, &str)] = &[$((Role::$role, $name),)*];
    };
}

roles! {
    Product "product",
    Step "step",
    Station "work centre",
    /// Other work centres that can do the step.
    Alternative "alternative",
    Time "time",
    Rate "rate",
    Setup "set-up",
    /// Once for each lot, or a mark that the row's time is.
    FixedTime "fixed time",
    LotSize "lot size",
    /// The number of pieces that the time is given for.
    BaseQuantity "base quantity",
    /// The unit of the time next to it, row by row.
    Unit "unit",
    /// What the time is for, row by row: a piece, a hundred, a lot.
    Basis "basis",
    /// A code that makes the number a time or a rate, row by row.
    Format "format",
    Scv "scv",
    Cv "cv",
    Scrap "scrap",
    Yield "yield",
    Travel "move time",
    Family "family",
    Demand "demand",
    Quantity "quantity",
    WhenFull "when full",
    Due "due",
    Release "release",
    Priority "priority",
    Margin "margin",
    Price "price",
    UnitCost "unit cost",
    Machines "machines",
    Capacity "capacity",
    WaitingPlaces "waiting places",
    LoadSize "load size",
    LeastLoad "least load",
    Mtbf "MTBF",
    Mttr "MTTR",
    Efficiency "efficiency",
    Availability "availability",
    Shifts "shifts",
    Hours "hours",
    Days "days",
    Calendar "calendar",
    Crew "crew",
    Operators "operators",
    MachineCost "machine cost",
    Source "source",
    From "from",
    To "to",
    Share "share",
    Flow "flow",
    Parent "parent",
    Component "component",
    /// A key that links operations to their product.
    Routing "routing",
    Order "order",
    Activity "activity",
    Machine "machine name",
    Worker "worker",
    Start "start",
    End "end",
    Date "date",
    /// Whether the row is a start or a completion.
    Event "event",
    X "x",
    Y "y",
}

impl Role {
    pub fn all() -> impl Iterator<Item = Self> {
        ROLES.iter().map(|&(role, _)| role)
    }

    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    /// Whether its cells name something.
    pub fn is_label(self) -> bool {
        use Role::{
            Activity, Alternative, Component, Crew, Family, From, Machine, Order, Parent, Product, Routing, Source,
            Station, Step, To, Worker,
        };
        matches!(self, Product | Step | Station | Alternative | Source | From | To | Parent | Component | Routing)
            || matches!(self, Order | Activity | Machine | Worker | Crew | Family)
    }

    pub fn is_duration(self) -> bool {
        matches!(self, Self::Time | Self::Setup | Self::FixedTime | Self::Travel | Self::Mtbf | Self::Mttr)
    }

    pub fn is_per_period(self) -> bool {
        matches!(self, Self::Rate | Self::Demand | Self::Flow | Self::Hours | Self::MachineCost)
    }

    /// Whether a wrong choice between two columns would change what the shop can make.
    pub fn is_essential(self) -> bool {
        !matches!(self, Self::Priority | Self::Margin | Self::Price | Self::UnitCost | Self::MachineCost | Self::Hours)
    }

    /// Whether its cells may be dates.
    pub fn is_moment(self) -> bool {
        matches!(self, Self::Start | Self::End | Self::Date | Self::Release | Self::Due)
    }

    /// Whether a table may have several: a unit for each time, a date beside a time of day, times that add up.
    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Unit | Self::Alternative | Self::FixedTime) || self.is_moment()
    }
}
