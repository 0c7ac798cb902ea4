//! From an engineer's tables to a network, in stages.
//!
//! Files become [`cells`]. Headers say what [`columns`] mean, and so divide the cells into [`tables`]. Their rows
//! become [`facts`], by way of [`log`] for bookings, and the facts a [`network`].

mod build;
mod cells;
mod columns;
mod error;
mod facts;
mod files;
mod log;
mod network;
mod settings;
mod tables;

#[cfg(test)]
mod tests;

pub use self::build::{Imported, build};
pub use self::cells::{DateOrder, DecimalMark, column_letters};
pub use self::columns::{Period, Role};
pub use self::error::{ImportError, Remedy};
pub use self::files::{EXTENSIONS, Tables};
pub use self::settings::Settings;
pub use self::tables::{Block, Kind};
