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
/// The least efficiency, and the least availability.
pub const LEAST_PACE: f64 = 0.001;
pub const EFFICIENCY: f64 = 10.0;
/// Rates and times. The range keeps their products and squares clear of overflow.
pub const MAGNITUDE: RangeInclusive<f64> = 1e-15..=1e15;
/// Routes that add up to within this of 1 count as 1.
pub const SHARE_SLACK: f64 = 1e-9;
/// Pieces in a lot.
pub const LOT: u32 = 1_000_000;
/// Pieces in the order for a component, whose quantities multiply on the way down.
pub const COMPONENT_PIECES: u32 = u32::MAX;
pub const CALENDARS: usize = 1_000;
/// In one calendar.
pub const SPANS: usize = 100;
pub const CREWS: usize = 1_000;
/// Operators in one crew.
pub const CREW: u32 = 1_000;
/// Of one operation.
pub const ALTERNATIVES: usize = 20;
pub const COMPONENT_DEPTH: u64 = 20;
/// For one end order.
pub const COMPONENT_ORDERS: u64 = 10_000;
/// The chance of rework after one operation.
pub const REWORK: f64 = 0.999_999;
/// The mean number of operations that rework can make of one order.
pub const VISITS: f64 = 1e9;
/// The ways from one operation to another that is not the next, past those with a share.
pub const SKIPS: u64 = 2_000_000;
/// Of all stations together.
pub const CHANGEOVERS: usize = 1_000_000;
/// Of one station.
pub const BACKUP_CREWS: usize = 20;
/// The longest side of a floor, in metres.
pub const FLOOR: f64 = 10_000.0;
pub const OBSTACLES: usize = 1_000;
pub const VEHICLES: u32 = 1_000;
/// The stations that a layout takes.
pub const LAID_OUT: usize = 500;
