//! A table whose rows say when work started and ended is a log, and some words mean other things in one.

mod clock;
mod events;
mod stamps;
mod subjects;
mod table;

pub use self::table::log_of_bookings;
