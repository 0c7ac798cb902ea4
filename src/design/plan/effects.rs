//! What each step did to the targets when it was last simulated.
//!
//! Steps at different stations nearly add up, so a step that was far too harmful in one shop is so in its neighbours,
//! and needs no second simulation.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::evaluator::Trial;
use super::targets::Violation;

/// A step is ruled out only if this share of its last effect would already miss a target.
const TRUSTED_SHARE: f64 = 0.6;

/// A target with this much to spare counts half as much as one that is just met.
const HALF_WEIGHT_SLACK: f64 = 0.05;

#[derive(Default)]
pub struct StepEffects {
    /// By the variable and its value after a step down: the rise in each target's violation.
    rises: Mutex<FxHashMap<(usize, u32), Vec<f64>>>,
}

impl StepEffects {
    /// `after` is `before` with a step down at the variable in this place.
    pub fn record(&self, place: usize, before: &Trial, after: &Trial) {
        if !before.is_simulated() || !after.is_simulated() {
            return;
        }
        if let Ok(mut known) = self.rises.lock() {
            known.insert(
                (place, after.configuration[place]),
                rises(before, after).collect(),
            );
        }
    }

    /// The harm that lowering the variable to `value` would do to this shop, if it has been tried.
    pub fn harm(&self, place: usize, value: u32, now: &Trial) -> Option<f64> {
        let known = self.rises.lock().ok()?;
        Some(weighed(known.get(&(place, value))?.iter().copied(), now))
    }

    /// Whether lowering the variable to `value` would clearly take this shop past a target.
    pub fn rules_out(&self, place: usize, value: u32, now: &Trial) -> bool {
        let misses = |(violation, rise): (&Violation, &f64)| {
            violation.amount + TRUSTED_SHARE * rise > violation.noise
        };
        let known = self.rises.lock().ok();
        let rises = known.as_ref().and_then(|known| known.get(&(place, value)));
        rises.is_some_and(|rises| now.violations.iter().zip(rises).any(misses))
    }
}

/// By how much each target's violation rises from one shop to the other.
pub fn rises(before: &Trial, after: &Trial) -> impl Iterator<Item = f64> {
    let pairs = before.violations.iter().zip(&after.violations);
    pairs.map(|(before, after)| after.amount - before.amount)
}

/// Rises as one number, in which a target counts the less the more room this shop has on it.
pub fn weighed(rises: impl Iterator<Item = f64>, now: &Trial) -> f64 {
    let weight =
        |violation: &Violation| HALF_WEIGHT_SLACK / (HALF_WEIGHT_SLACK - violation.amount.min(0.0));
    rises
        .zip(&now.violations)
        .map(|(rise, violation)| rise * weight(violation))
        .sum()
}
