//! How the variants of a shop are solved, so that their differences mean something.

use std::sync::Arc;

use rayon::prelude::*;

use crate::model::Shop;
use crate::solve::simulation::events_in;
use crate::solve::verdict::{self, Assessment, VerdictBudget};
use crate::solve::{Method, NoAnswer, Options, Solution, exact, solve_shop};
use crate::support::control::Control;

/// Advice keeps the orders that a shop cannot turn away within this share of its capacity.
pub const MOST_LOAD: f64 = 0.98;

/// A simulation's seed, and its work in about the seconds that two cores take. Variants with one seed have common random
/// numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SimulationBudget {
    pub seed: u64,
    pub seconds: f64,
}

impl SimulationBudget {
    /// Tells what is far apart.
    pub const SCREENING: Self = Self {
        seed: 1,
        seconds: 0.03,
    };
    pub const TRIAL: Self = Self {
        seed: 1,
        seconds: 0.06,
    };
    /// For close contenders.
    pub const CLOSE: Self = Self {
        seed: 1,
        seconds: 0.2,
    };
    /// It has a seed of its own, or the trial with the most favourable error would pass it.
    pub const CONFIRMATION: Self = Self {
        seed: 2,
        seconds: 0.4,
    };

    pub fn options(self, shop: &Shop) -> Options {
        // A large shop needs more events before it has even filled up.
        let events = events_in(shop, self.seconds).max(3_000 * shop.topology.live.len() as u64);
        Options {
            seed: self.seed,
            events: Some(events),
            is_trial: true,
            ..Options::new(Method::Simulation)
        }
    }

    pub fn simulate(self, shop: &Arc<Shop>, control: &Control) -> Result<Solution, NoAnswer> {
        solve_shop(shop, &self.options(shop), &control.part())
    }

    /// The shop's capacity, made sure of until it is clear whether the load is within [`MOST_LOAD`].
    pub fn assess(self, shop: &Shop, control: &Control) -> Result<Assessment, NoAnswer> {
        let budget = VerdictBudget {
            seed: self.seed,
            figure: 0.05 * self.seconds,
            verdict: 2.0 * self.seconds,
            threshold: MOST_LOAD,
        };
        verdict::assess(shop, budget, control)
    }

    /// As [`Self::evaluate`], with the shop's capacity and the verdict on it.
    pub fn evaluate_in_full(
        self,
        shop: &Arc<Shop>,
        control: &Control,
    ) -> Result<(Solution, Assessment), NoAnswer> {
        let assessment = self.assess(shop, control)?;
        Ok((
            assessment.attach_to(self.evaluate(shop, control)?),
            assessment,
        ))
    }

    /// By a closed form or the exact chain where that is as quick.
    pub fn evaluate(self, shop: &Arc<Shop>, control: &Control) -> Result<Solution, NoAnswer> {
        crate::solve::exactly(shop, SMALL_CHAIN, control)
            .unwrap_or_else(|| self.simulate(shop, control))
    }
}

const SMALL_CHAIN: exact::Budget = exact::Budget {
    states: 20_000,
    work: 2e9,
};

pub fn has_small_chain(shop: &Arc<Shop>) -> bool {
    exact::estimate_states(shop).is_ok_and(|states| states <= SMALL_CHAIN.states as f64)
}

/// `refined`, settled far enough for small differences to show.
pub fn estimate(shop: &Arc<Shop>, control: &Control) -> Result<Solution, NoAnswer> {
    solve_shop(
        shop,
        &Options {
            tolerance: 1e-7,
            is_trial: true,
            ..Options::new(Method::Refined)
        },
        &control.part(),
    )
}

/// The estimate, if nothing speaks against it.
pub fn sound_estimate(shop: &Arc<Shop>, control: &Control) -> Option<Solution> {
    let has_due_dates = shop.feeds.iter().any(|feed| feed.due.is_some());
    estimate(shop, control)
        .ok()
        .filter(|solution| solution.warnings.is_empty() && !has_due_dates)
}

/// Goes to the best of `neighbours` for as long as that raises `worth`, at most `rounds` times.
pub fn climb<T: Send + Sync>(
    mut best: T,
    rounds: usize,
    neighbours: impl Fn(&T) -> Vec<T>,
    worth: impl Fn(&T) -> f64 + Sync,
) -> T {
    let mut best_worth = worth(&best);
    for _ in 0..rounds {
        let trials: Vec<_> = neighbours(&best)
            .into_par_iter()
            .map(|trial| (worth(&trial), trial))
            .collect();
        match trials
            .into_iter()
            .max_by(|left, right| left.0.total_cmp(&right.0))
        {
            Some((worth, trial)) if worth > best_worth + 1e-7 * best_worth.abs() => {
                best_worth = worth;
                best = trial;
            }
            _ => break,
        }
    }
    best
}
