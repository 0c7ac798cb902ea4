//! What a column can mean.

use serde::{Deserialize, Serialize};

macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Role {
            $($(#[$doc])* $role,)*
        }

        const ROLES: &[(Role, &str)] = &[$((Role::$role, $name),)*];
    };
}

roles! {
    Product "product",
    Step "step",
    /// Tells the steps of a product apart where no number does.
    StepName "step name",
    WorkCentre "work centre",
    /// The plant, where several have work centres of one name.
    Site "site",
    /// Other work centres that can do the step.
    Alternative "alternative",
    Time "time",
    Rate "rate",
    Setup "set-up",
    /// Once for each lot.
    FixedTime "fixed time",
    /// Says, with a 1, that the row's time is for the whole lot.
    FixedMark "fixed mark",
    LotSize "lot size",
    /// The number of pieces that the time is given for.
    BaseQuantity "base quantity",
    /// The unit of a time, row by row.
    Unit "unit",
    /// What the time is for, row by row: a piece, a hundred, a lot.
    Basis "basis",
    /// A code that makes the number a time or a rate, row by row.
    Format "format",
    /// Divides the row's times, where steps at one work centre differ in it.
    StepEfficiency "step efficiency",
    Scv "scv",
    Cv "cv",
    Scrap "scrap",
    Yield "yield",
    MoveTime "move time",
    /// The part lies this long before the step, by the clock.
    Delay "delay",
    /// The same after the step, as for drying.
    DelayAfter "delay after",
    DelayScv "delay scv",
    /// The share of the parts that do the step.
    StepShare "step share",
    /// The step is done for one part in so many.
    OneIn "one in",
    /// The share of the parts that go back after the step.
    Rework "rework",
    /// The step to which they go, by its number, its name or its work centre.
    ReworkTo "rework to",
    Family "family",
    /// A family that shares a load with no other.
    Recipe "recipe",
    /// Where steps at one work centre differ in it.
    StepLoadSize "step load size",
    StepLeastLoad "step least load",
    Demand "demand",
    Quantity "quantity",
    /// The time between two pieces that the customer asks for.
    Takt "takt",
    /// The week or month that a row is about.
    Period "period",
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
    /// The shift that a row is about.
    ShiftName "shift name",
    /// The open time of one machine.
    Hours "hours",
    /// The open time of all of a work centre's machines together.
    MachineHours "machine hours",
    Days "days",
    Calendar "calendar",
    Crew "crew",
    BackupCrew "backup crew",
    /// A dispatching rule. Further ones break its ties.
    Rule "rule",
    Operators "operators",
    MachineCost "machine cost",
    RunningCost "running cost",
    /// The table's own figure, to check ours against.
    StatedLoad "stated load",
    /// The same for the work of an order's step.
    StatedWork "stated work",
    Source "source",
    From "from",
    To "to",
    Share "share",
    Flow "flow",
    Parent "parent",
    Component "component",
    /// In a routing, the pieces of the component that one parent takes.
    Usage "usage",
    /// A key that links operations to their product.
    Routing "routing",
    /// Any other key that a join needs.
    Key "key",
    Order "order",
    Activity "activity",
    MachineName "machine name",
    Worker "worker",
    Start "start",
    End "end",
    /// When the order made way for the next, which is after the end if it was blocked.
    Left "left",
    Date "date",
    /// Whether the row is a start or a completion.
    Event "event",
    X "x",
    Y "y",
    /// Of the centre on the floor, in metres.
    FloorX "floor x",
    FloorY "floor y",
    /// Along the floor's x, and along its y.
    Width "width",
    Depth "depth",
    /// Whether a layout leaves the work centre where it is.
    Fixed "fixed",
}

impl Role {
    pub fn all() -> impl Iterator<Item = Self> {
        ROLES.iter().map(|&(role, _)| role)
    }

    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    /// Its name on the command line.
    pub fn key(self) -> String {
        self.name().to_lowercase().replace(' ', "-")
    }

    /// Whether its cells name something.
    pub fn is_label(self) -> bool {
        matches!(
            self,
            Self::Product
                | Self::Step
                | Self::StepName
                | Self::WorkCentre
                | Self::Site
                | Self::Alternative
                | Self::Family
                | Self::Recipe
                | Self::ReworkTo
                | Self::BackupCrew
                | Self::Rule
                | Self::ShiftName
                | Self::Crew
                | Self::Source
                | Self::From
                | Self::To
                | Self::Parent
                | Self::Component
                | Self::Routing
                | Self::Key
                | Self::Order
                | Self::Activity
                | Self::MachineName
                | Self::Worker
        )
    }

    /// Whether its numbers need a unit.
    pub fn is_duration(self) -> bool {
        matches!(
            self,
            Self::Time
                | Self::Setup
                | Self::FixedTime
                | Self::MoveTime
                | Self::Delay
                | Self::DelayAfter
                | Self::Takt
                | Self::Mtbf
                | Self::Mttr
                | Self::StatedWork
        )
    }

    /// Whether its numbers are money over a period.
    pub fn is_cost(self) -> bool {
        matches!(self, Self::MachineCost | Self::RunningCost)
    }

    pub fn is_open_time(self) -> bool {
        matches!(self, Self::Hours | Self::MachineHours)
    }

    /// Whether its numbers count pieces over a period.
    pub fn is_rate(self) -> bool {
        matches!(self, Self::Rate | Self::Demand | Self::Flow)
    }

    /// Whether its cells may be dates.
    pub fn is_moment(self) -> bool {
        matches!(
            self,
            Self::Start | Self::End | Self::Left | Self::Date | Self::Release | Self::Due
        )
    }

    /// Whether a table may have several: times that add up, periods side by side, a date beside a time of day.
    pub fn may_repeat(self) -> bool {
        self.is_moment()
            || matches!(
                self,
                Self::Time
                    | Self::Setup
                    | Self::FixedTime
                    | Self::Demand
                    | Self::Unit
                    | Self::Alternative
                    | Self::BackupCrew
                    | Self::Rule
                    | Self::DelayAfter
                    | Self::Period
                    | Self::Key
            )
    }
}
