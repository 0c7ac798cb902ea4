//! The rows of each kind of table become facts about stations and products.

pub mod demand;
pub mod flows;
pub mod labels;
mod register;
pub mod routing;
pub mod shifts;
pub mod stations;
mod store;

pub use self::register::{Entry, contradiction};
pub use self::store::{Facts, OperationFacts, ProductFacts, RouteFacts, SourceFacts, StationFacts, Work};
