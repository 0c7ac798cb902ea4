use std::fmt;

use serde::Serialize;

use crate::model::Name;
use crate::support::words::{percent, quoted_list};

/// Why an answer may be off.
#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    FrequentSwaps(Vec<Name>),
    Gridlock(Vec<Name>),
    TightAndUneven(Vec<Name>),
    CrossingRoutings(Vec<Name>),
    NotSettled { change: f64 },
    IgnoresSwaps(Vec<Name>),
    BudgetSpent { precision: f64 },
    StillWarmingUp,
    StoppedEarly,
    TooSlowToSimulate,
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CONFIRM: &str = "Confirm it with the exact method or simulation.";
        let sentence = match self {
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
            Self::TightAndUneven(names) => format!(
                "Heavy blocking with little room, or with times far from exponential, at {} makes this estimate \
                 rough. {CONFIRM}",
                quoted_list(names)
            ),
            Self::CrossingRoutings(names) => format!(
                "Routings cross among {}, and can jam each other more than this estimate shows. {CONFIRM}",
                quoted_list(names)
            ),
            Self::NotSettled { change } => {
                format!("The iteration did not settle: its figures still changed by {change:.1e} a step. {CONFIRM}")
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
                "The simulation was stopped early. Its intervals show how sure the figures are.".into()
            }
            Self::TooSlowToSimulate => {
                "This is an estimate: the shop takes too long to fill up for a quick simulation. \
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
