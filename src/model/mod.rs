//! The network as users write it, its fields, its validation, its file, and the indexed form that solvers take.
//!
//! A [`Network`] comes from a file, an import or the [`Builder`]. Its items refer to each other by name, and anything in
//! it may be missing or wrong, so that half-drawn work can be saved. [`Shop::new`] either lists all its [`Problems`], or
//! compiles it: names become ids, defaults are filled in, and routes and products alike become [`Step`]s.
//!
//! A [`Shop`] is valid and within the [`limits`], so no solver checks it again. A network that is saved opens as the
//! same network, and is written in the lowest version of the format that holds it.

mod batch;
mod builder;
mod changeover;
mod clashes;
mod crew_loads;
mod demand;
mod differences;
mod distances;
pub mod examples;
pub mod field;
mod field_text;
pub mod file;
mod floor;
pub mod history;
mod idle;
mod length_unit;
pub mod limits;
mod loads;
mod moves;
mod name;
mod network;
mod operation;
mod owner;
pub mod paths;
mod placement;
mod places;
mod problem;
#[cfg(any(test, feature = "internals"))]
pub mod random;
mod route;
mod routing;
mod rule;
mod scenarios;
mod setups;
mod shop;
mod shown_units;
mod staffing;
mod station;
mod steps;
mod time_unit;
mod topology;
mod traffic;
mod transport;
mod units;
mod validate;
pub mod week;
mod weekly_demand;
mod whole;

#[cfg(test)]
mod tests;

pub use batch::{Batch, LoadSize};
pub use builder::{BuildError, Builder};
pub use changeover::Changeover;
pub use clashes::Clash;
pub use demand::{Component, Product, Source, WhenFull};
pub use differences::{InputChange, differences};
pub use distances::{Distances, Flow};
pub use field_text::flag;
pub use floor::{Floor, Footprint, Obstacle, Picture, Point, ROUNDING, Size, manhattan, point_on};
pub use idle::{IdleInput, idle_inputs};
pub use length_unit::LengthUnit;
pub use loads::Loads;
pub use moves::empty_runs;
pub use name::Name;
pub use network::{
    CalendarId, CrewId, Item, Network, ProductId, RouteId, Scenario, SourceId, StationId,
};
pub use operation::{Operation, Rework};
pub use owner::Owner;
pub use problem::{Fault, Problem, Problems};
pub use route::Route;
pub use routing::Routing;
pub use rule::Rule;
pub use shop::Shop;
pub use shown_units::{RateUnits, ShownUnit};
pub use staffing::{Calendar, Crew};
pub use station::{Breakdowns, Position, Station};
pub use steps::{
    CompiledCrew, CompiledStation, FamilyId, FeedId, Hop, LinkId, Step, StepId, Transit, WeekId,
};
pub use time_unit::TimeUnit;
pub use topology::Origin;
pub use traffic::Traffic;
pub use transport::{Transport, VEHICLES};
pub use units::Units;
pub use week::Week;
