//! The network as users write it, its validation, its file, and the indexed form that solvers take.

pub mod examples;
pub mod file;
pub mod limits;
mod name;
mod network;
mod problem;
#[cfg(any(test, feature = "internals"))]
pub mod random;
mod shop;
mod time_unit;
mod topology;
mod validate;

#[cfg(test)]
mod tests;

pub use name::Name;
pub use network::{
    Breakdowns, Item, Network, Operation, Position, Product, ProductId, Route, RouteId, Source, SourceId, Station,
    StationId, WhenFull,
};
pub use problem::{Fault, Problem, Problems};
pub use shop::{Centre, Feed, FeedId, Shop, Step, StepId};
pub use time_unit::TimeUnit;
pub use topology::{LinkId, Origin, Topology};
