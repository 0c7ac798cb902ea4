//! What to change: bottlenecks, sweeps, buffer allocation, plans, layouts and comparison.
//!
//! Each tool makes variants of the user's network, which it never changes, and has them solved as [`evaluation`] says:
//! exactly where that is quick, else by an estimate or on common random numbers. What a search advises is confirmed
//! exactly or on a fresh seed. Budgets count work and never the clock, so the same question gets the same advice.

pub mod allocation;
pub mod bottlenecks;
pub mod compare;
mod error;
mod evaluation;
pub mod history;
pub mod layout;
pub mod parameter;
pub mod plan;
pub mod scenarios;
pub mod solved;
pub mod sweep;

#[cfg(test)]
mod tests;

pub use error::DesignError;
