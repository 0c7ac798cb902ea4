//! The network as users write it, its fields, its validation, its file, and the indexed form that solvers take.

mod builder;
mod demand;
mod differences;
pub mod examples;
pub mod field;
pub mod file;
pub mod limits;
mod loads;
mod name;
mod network;
mod owner;
mod problem;
#[cfg(any(test, feature = "internals"))]
pub mod random;
mod shop;
mod staffing;
mod station;
mod steps;
mod time_unit;
mod topology;
mod traffic;
mod units;
mod validate;
pub mod week;
mod whole;

#[cfg(test)]
mod tests;

pub use builder::{BuildError, Builder};
pub use demand::{Component, Operation, Product, Source, WhenFull};
pub use differences::{InputChange, differences};
pub use loads::Loads;
pub use name::Name;
pub use network::{CalendarId, CrewId, Item, Network, ProductId, RouteId, SourceId, StationId};
pub use owner::Owner;
pub use problem::{Fault, Problem, Problems};
pub use shop::Shop;
pub use staffing::{Calendar, Crew};
pub use station::{Batch, Breakdowns, Position, Route, Rule, Station};
pub use steps::{Centre, FamilyId, FeedId, LinkId, Step, StepId, WeekId};
pub use time_unit::TimeUnit;
pub use topology::Origin;
pub use traffic::Traffic;
pub use units::Units;
pub use week::Week;
