//! A log of bookings becomes facts, and a history to hold the model against.
//!
//! Its [`rows`] become [`bookings`]. They show the [`period`] that was recorded, the [`shifts`], the [`machines`] and the
//! [`room`] of the [`stations`]. Joined into the visits of [`orders`], they show the [`delays`] and the [`routings`], which
//! are entered as [`products`] or [`routes`].

mod bookings;
mod delays;
mod derive;
mod history;
mod machines;
mod orders;
mod period;
mod products;
mod reading;
mod room;
mod routes;
mod routings;
mod rows;
mod shifts;
mod stations;
mod stretches;
mod sums;

pub use self::bookings::Log;
pub use self::derive::derive;
pub use self::history::{LastThird, hold_out};
pub use self::rows::read;
