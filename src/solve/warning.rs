use std::fmt;

use serde::Serialize;

use super::capacity::ShopCapacity;
use crate::model::{Clash, Name};
use crate::support::words::{counted, percent, quoted_list, trimmed};

/// Why an answer may be off.
#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    NearCapacity(ShopCapacity),
    FrequentSwaps(Vec<Name>),
    Gridlock(Vec<Name>),
    /// `loss` is the share of its throughput that the shop loses in gridlock.
    TwoStates {
        stations: Vec<Name>,
        loss: f64,
    },
    TightAndUneven(Vec<Name>),
    CrossingRoutings(Vec<Name>),
    NotSettled {
        change: f64,
    },
    IgnoresSwaps(Vec<Name>),
    BudgetSpent {
        precision: f64,
    },
    StillWarmingUp,
    StoppedEarly,
    TooSlowToSimulate,
    /// The estimate has not been shown to be right on shops like this.
    Untried {
        stations: Vec<Name>,
        cause: Trait,
    },
    LeavesOut {
        name: Name,
        what: &'static str,
    },
    Unseen {
        station: Name,
        rarity: Rarity,
        seen: f64,
    },
    /// The first, and how many more there are.
    Clashes(Clash, usize),
}

/// What makes a decomposition rough.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Trait {
    #[error("Repairs that outlast many parts")]
    LongRepairs,
    #[error("In so long a line, the stops")]
    LongLine,
    #[error("Very uneven times")]
    Erratic,
    #[error("Products that come back to the same station")]
    Reentrant,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Rarity {
    #[error("failures")]
    Failures,
    #[error("jobs, of which a rare few are very long,")]
    LongJobs,
    #[error("parts of \"{0}\"")]
    Product(Name),
    #[error("parts")]
    Visits,
}

impl Warning {
    /// The station, source or product that it is about most.
    pub fn subject(&self) -> Option<&Name> {
        match self {
            Self::FrequentSwaps(names)
            | Self::Gridlock(names)
            | Self::TightAndUneven(names)
            | Self::CrossingRoutings(names)
            | Self::IgnoresSwaps(names)
            | Self::TwoStates {
                stations: names, ..
            }
            | Self::Untried {
                stations: names, ..
            } => names.first(),
            Self::LeavesOut { name, .. } | Self::Unseen { station: name, .. } => Some(name),
            Self::Clashes(clash, _) => Some(&clash.name),
            Self::NearCapacity(capacity) => Some(capacity.bottleneck.resource.name()),
            _ => None,
        }
    }

    /// Whether more simulation mends it. The others call for another method.
    pub fn wants_longer_run(&self) -> bool {
        use Warning::{
            BudgetSpent, NearCapacity, StillWarmingUp, StoppedEarly, TooSlowToSimulate, Unseen,
        };
        matches!(
            self,
            BudgetSpent { .. }
                | StillWarmingUp
                | StoppedEarly
                | TooSlowToSimulate
                | Unseen { .. }
                | NearCapacity(_)
        )
    }

    /// Whether it says more than the intervals do.
    pub fn is_alarm(&self) -> bool {
        !matches!(self, Self::BudgetSpent { .. } | Self::StoppedEarly)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CONFIRM: &str = "Confirm it with the exact method or simulation.";
        let sentence = match self {
            Self::NearCapacity(capacity) => {
                let share = match capacity.relative_interval() {
                    Some(doubt) => format!("{} (± {})", percent(capacity.load), percent(doubt)),
                    None => format!("at least {}", percent(capacity.load)),
                };
                format!(
                    "The shop may be overloaded: its demand is {share} of what it can carry, limited by {}. This run \
                     cannot tell whether orders pile up for ever, so the times may be far too short. Run a longer \
                     simulation, or add capacity.",
                    capacity.bottleneck
                )
            }
            Self::FrequentSwaps(names) => {
                format!(
                    "Frequent swaps: {} often deadlock, which this estimate follows only roughly. {CONFIRM}",
                    quoted_list(names)
                )
            }
            Self::Gridlock(names) => format!(
                "Risk of gridlock: blocking feeds on itself among {}, so the shop may make far less than this \
                 estimate. {CONFIRM}",
                quoted_list(names)
            ),
            Self::TwoStates { stations, loss } => format!(
                "Risk of gridlock: the shop can flow, or stay jammed among {} and make {} less. This estimate lies \
                 halfway between the two. {CONFIRM}",
                quoted_list(stations),
                percent(*loss)
            ),
            Self::TightAndUneven(names) => format!(
                "Heavy blocking with little room, or with times far from exponential, at {} makes this estimate \
                 rough. {CONFIRM}",
                quoted_list(names)
            ),
            Self::CrossingRoutings(names) => format!(
                "Routings cross among {}, and can jam each other more than this estimate shows. {CONFIRM}",
                quoted_list(names)
            ),
            Self::Untried { stations, cause } => {
                format!(
                    "{cause} at {} can put this estimate far off. {CONFIRM}",
                    quoted_list(stations)
                )
            }
            Self::Clashes(clash, 0) => clash.to_string(),
            Self::Clashes(clash, more) => {
                format!("{clash} Also check {}.", counted(*more, "more station"))
            }
            Self::LeavesOut { name, what } => {
                format!("This method leaves out {what} at \"{name}\". Use simulation.")
            }
            Self::Unseen {
                station,
                rarity,
                seen,
            } => format!(
                "The run had time for only about {} {rarity} at \"{station}\": too few to show their effect, so the \
                 figures may be further off than their intervals say. Run a longer simulation.",
                trimmed(*seen, 2)
            ),
            Self::NotSettled { change } => {
                format!(
                    "The iteration did not settle: its figures still changed by {change:.1e} a step. {CONFIRM}"
                )
            }
            Self::IgnoresSwaps(names) => format!(
                "{} often block each other. The paper's method ignores swaps, so it overstates the congestion. \
                 {CONFIRM}",
                quoted_list(names)
            ),
            Self::BudgetSpent { precision } => format!(
                "The simulation's budget ran out before its intervals were within {}. A longer simulation narrows \
                 them.",
                percent(*precision)
            ),
            Self::StillWarmingUp => {
                "The simulated shop was still filling up when the run ended, so the figures may be \
                further off than their intervals say. Run a longer simulation."
                    .into()
            }
            Self::StoppedEarly => {
                "The simulation was stopped early. Its intervals show how sure the figures are."
                    .into()
            }
            Self::TooSlowToSimulate => {
                "This is an estimate: the shop takes too long to settle for a quick simulation. \
                Choose the simulation method to confirm it."
                    .into()
            }
        };
        out.write_str(&sentence)
    }
}

impl Serialize for Warning {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}
