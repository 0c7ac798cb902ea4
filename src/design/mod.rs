//! What to change: bottlenecks, sweeps, buffer allocation, plans and comparison.

pub mod allocation;
pub mod bottlenecks;
pub mod compare;
mod error;
mod judge;
pub mod parameter;
pub mod plan;
pub mod sweep;

#[cfg(test)]
mod tests;

pub use error::DesignError;
