//! Bookings become a shop. The 2nd of March 2026 is a Monday.

mod delays;
mod history;
mod hours;
mod machines;
mod routings;
mod rows;
mod written;
