//! The largest shop that Shopflow takes.

use std::ops::RangeInclusive;

use crate::support::disk::MEGABYTE;

pub const FILE_BYTES: u64 = 32 * MEGABYTE;
pub const STATIONS: usize = 20_000;
/// Routes, and separately operations, sources and products.
pub const ROUTES: usize = 200_000;
pub const MACHINES: u32 = 1_000;
pub const CAPACITY: u32 = 100_000;
pub const TOTAL_CAPACITY: u64 = 10_000_000;
pub const SCV: f64 = 1_000.0;
/// Rates and times. The range keeps their products and squares clear of overflow.
pub const MAGNITUDE: RangeInclusive<f64> = 1e-15..=1e15;
/// Routes that add up to within this of 1 count as 1.
pub const SHARE_SLACK: f64 = 1e-9;
