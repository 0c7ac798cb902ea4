//! The rows of each kind of table become facts about stations and products.
//!
//! A fault in a row is kept with its station or product, and stops the import only if the shop needs that.

pub mod bills;
pub mod calendars;
mod changeovers;
pub mod demand;
mod discrepancy;
pub mod flows;
mod open_time;
mod order_book;
pub mod order_steps;
mod register;
pub mod routing;
pub mod stations;
mod store;
mod work;

pub use self::changeovers::ChangeoverFacts;
pub use self::discrepancy::{Discrepancy, Topic};
pub use self::open_time::OpenTime;
pub use self::register::{Entry, Register, contradiction};
pub use self::store::{Facts, OperationFacts, ProductFacts, RouteFacts, SourceFacts, StationFacts};
pub use self::work::Work;
