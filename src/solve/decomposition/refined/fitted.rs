//! The empirical constants, fitted together to simulated shops. `docs/refined.md` says where each one enters.
//!
//! None of them acts on a lone exponential station, which stays exact.

// Step 1, the variability of the holding time.
/// The weight of the variance of blocking where there are no waiting places, and its growth with them.
pub const BLOCKING: f64 = 0.83;
pub const BLOCKING_RUNS: f64 = 1.42;
/// Machines are blocked together, so their number raises the variance by this power.
pub const BLOCKING_TOGETHER: f64 = 1.45;
/// A repair that outlasts the buffer does less harm than its variance says.
pub const LONG_REPAIRS: f64 = 0.34;

// Step 2, the variability of the supply.
/// The power of the utilisation by which departures follow the holding time, and its fall with room downstream.
pub const BUSY: f64 = 2.18;
pub const BUSY_WITH_ROOM: f64 = -0.91;
/// The power of the number of machines by which their departures blend towards Poisson.
pub const BLEND: f64 = 0.46;
/// A lightly loaded station that is blocked sends its parts in bursts.
pub const BURSTS: f64 = 0.66;
/// One that is often full has had its bursts cut off.
pub const CLIPPED: f64 = -0.64;

// Step 3, the variability that a subsystem feels.
pub const ARRIVAL_WEIGHT: f64 = 1.38;
pub const HOLDING_WEIGHT: f64 = 1.18;
/// Several machines with little room hardly feel their variability.
pub const POOLING: f64 = 0.29;
/// Nor does a short queue feel much of a very high or a very low one.
pub const HIGH_DAMPING: f64 = 0.75;
pub const LOW_DAMPING: f64 = 0.5;
pub const RING_SPREAD: f64 = 0.74;
pub const BLOCKED_SPREAD: f64 = -0.27;

// Step 4, rings.
/// The chances that a chain of waits gets through a station, per machine and as a power of the machines.
pub const CHAIN: f64 = 1.85;
pub const CHAIN_MACHINES: f64 = 0.41;

// Step 5, the chain's ratios: powers of the variability, and exponents of shares.
pub const ENTRY: f64 = 0.76;
pub const ENTRY_RING: f64 = 0.24;
pub const ENTRY_TIED: f64 = 0.28;
pub const EDGE: f64 = 0.29;
pub const EDGE_LOSS: f64 = 0.48;
pub const EDGE_BLOCKED: f64 = -0.61;
pub const EDGE_RING: f64 = -0.28;
pub const TAIL: f64 = 0.64;
pub const TAIL_MACHINES: f64 = -0.34;
pub const TAIL_RING: f64 = 2.4;
pub const TAIL_BURSTS: f64 = 0.5;
