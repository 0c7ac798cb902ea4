//! The empirical constants, fitted together to simulated shops. `docs/refined.md` says where each one enters.
//!
//! None of them acts on a lone exponential station, which stays exact.

// Step 1, the variability of the holding time.
/// The weight of the variance of blocking where there are no waiting places, and its growth with them.
pub const BLOCKING: f64 = 0.77;
pub const BLOCKING_RUNS: f64 = 0.96;
/// Runs of blocking vary more at a station that is often starved.
pub const BLOCKING_IDLE: f64 = 1.7;
/// Machines are blocked together, so their number raises the variance by this power.
pub const BLOCKING_TOGETHER: f64 = 1.34;
/// A repair that outlasts the buffer does less harm than its variance says.
pub const LONG_REPAIRS: f64 = 0.37;

// Step 2, the variability of the supply.
/// The power of the utilisation by which departures follow the holding time, and its fall with room downstream.
pub const BUSY: f64 = 3.73;
pub const BUSY_WITH_ROOM: f64 = -2.06;
/// The power of the number of machines by which their departures blend towards Poisson.
pub const BLEND: f64 = 0.34;
/// A lightly loaded station that is blocked sends its parts in bursts.
pub const BURSTS: f64 = 0.52;
/// So does one that is stopped by its other routes.
pub const INTERRUPTED: f64 = 0.21;
/// One that is often full has had its bursts cut off.
pub const CLIPPED: f64 = -0.33;

// Step 3, the variability that a subsystem feels.
/// The weight of the holding time beside that of the arrivals.
pub const HOLDING_WEIGHT: f64 = 0.77;
/// A short queue feels little of a very high one.
pub const DAMPING: f64 = 1.48;
/// Swaps spread the number of parts, and a time that is mostly blocking narrows it.
pub const RING_SPREAD: f64 = 1.95;
pub const BLOCKED_SPREAD: f64 = -0.43;

// Step 4, rings.
/// The chances that a chain of waits gets through a station, per machine and as a power of the machines.
pub const CHAIN: f64 = 1.66;
pub const CHAIN_MACHINES: f64 = 0.53;

// Step 5, the chain's ratios: powers of the variability, and exponents of shares.
pub const ENTRY: f64 = 1.27;
pub const ENTRY_RING: f64 = 2.96;
pub const ENTRY_TIED: f64 = 0.34;
pub const ENTRY_BLOCKED: f64 = -1.23;
pub const EDGE: f64 = 0.18;
pub const EDGE_LOSS: f64 = 0.86;
pub const EDGE_BLOCKED: f64 = -0.53;
pub const EDGE_MACHINES: f64 = 0.77;
pub const TAIL: f64 = 0.8;
pub const TAIL_MACHINES: f64 = -0.59;
pub const TAIL_BLOCKED: f64 = 0.34;
pub const TAIL_RING: f64 = 2.23;
pub const TAIL_BACKLOG: f64 = 0.93;
pub const BACKLOG_MACHINES: f64 = 0.45;
