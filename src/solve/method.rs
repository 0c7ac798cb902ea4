use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::noise::CommonRandomNumbers;

/// A way to evaluate a network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The best answer to be had in about a second.
    #[default]
    Auto,
    /// Shopflow's own decomposition: instant, for shops without crews, batches or assembly.
    Refined,
    /// The full Markov chain, for small exponential networks with finite capacities.
    Exact,
    /// Discrete-event simulation, for every network.
    Simulation,
    /// Whichever of the next three suits the network.
    Paper,
    /// Algorithm 1 of Lee, Bouhchouch, Dallery and Frein (1998).
    Algorithm1,
    /// Their Algorithm 2.
    Algorithm2,
    /// Their Algorithm 2(M), for a merge.
    Merge,
    /// The best answer to be had in about a tenth of a second.
    Quick,
    /// A closed form, for the shops that have one: a lone station, or a Jackson or Kelly network.
    Formula,
}

impl Method {
    pub(crate) const ALL: [Self; 10] = [
        Self::Auto,
        Self::Quick,
        Self::Refined,
        Self::Exact,
        Self::Formula,
        Self::Simulation,
        Self::Paper,
        Self::Algorithm1,
        Self::Algorithm2,
        Self::Merge,
    ];

    /// The name on the command line and in JSON.
    pub(crate) fn key(self) -> &'static str {
        self.names().0
    }

    /// The name in the window and in reports.
    pub(crate) fn title(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Auto => ("auto", "Best available"),
            Self::Quick => ("quick", "Quick"),
            Self::Formula => ("formula", "Closed form"),
            Self::Refined => ("refined", "Refined"),
            Self::Exact => ("exact", "Exact"),
            Self::Simulation => ("simulation", "Simulation"),
            Self::Paper => ("paper", "Paper"),
            Self::Algorithm1 => ("algorithm1", "Algorithm 1"),
            Self::Algorithm2 => ("algorithm2", "Algorithm 2"),
            Self::Merge => ("merge", "Algorithm 2(M)"),
        }
    }

    pub(crate) fn is_decomposition(self) -> bool {
        matches!(
            self,
            Self::Refined | Self::Paper | Self::Algorithm1 | Self::Algorithm2 | Self::Merge
        )
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.key())
    }
}

/// How to solve. Start from a [`Method`] with [`Options::new`], or from the default.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The method to use.
    pub method: Method,
    /// Decompositions: the relative tolerance, held between 1e-13 and 0.1.
    pub tolerance: f64,
    /// Simulation: the same seed gives the same figures.
    pub seed: u64,
    /// Simulation: the relative half-width of the 95% intervals at which to stop. `None` is the method's default.
    pub precision: Option<f64>,
    /// Simulation: run for this many arrivals and completions instead.
    pub events: Option<u64>,
    /// Decompositions: keep every iteration's values.
    pub(crate) trace: bool,
    /// Refined: give the figures as they stand after this many.
    pub(crate) most_iterations: Option<u64>,
    /// Simulation: use the random numbers that another did.
    pub(crate) random_numbers: Option<CommonRandomNumbers>,
    /// Whether to leave the capacity out, as a search does for each of its many variants.
    pub(crate) is_trial: bool,
}

impl Options {
    pub(crate) const TOLERANCES: RangeInclusive<f64> = 1e-13..=0.1;

    /// The given method with its default settings.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            tolerance: 1e-6,
            seed: 1,
            precision: None,
            events: None,
            trace: false,
            most_iterations: None,
            random_numbers: None,
            is_trial: false,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Method::Auto)
    }
}
