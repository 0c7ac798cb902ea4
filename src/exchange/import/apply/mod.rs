//! Applies a mapping, and guesses nothing.
//!
//! The mapping finds its [`tables`] in the sheets and makes them tidy. Their rows become [`facts`], by way of [`log`]
//! for bookings, and the facts a [`network`]. Whatever the mapping leaves open is an error that names the cell.

mod facts;
mod labels;
mod log;
mod network;
mod run;
mod settings;
mod tables;

#[cfg(test)]
mod tests;

pub use self::labels::labelled_cells;
pub use self::network::StationLoad;
pub use self::run::{Applied, apply};
pub use self::tables::locate;
