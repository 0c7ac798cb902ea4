//! The best answer in about a second, or in a tenth. Budgets count work, so the choice depends on the network alone.

use std::sync::Arc;

use super::capacity::Stability;
use super::error::NoAnswer;
use super::method::{Method, Options};
use super::simulation::{self, Experiment, Interim};
use super::solution::Solution;
use super::warning::Warning;
use super::{decomposition, exact, formula};
use crate::model::Shop;
use crate::support::control::Control;

/// The multiplications that an estimate may take for each event of the simulation's budget.
const ESTIMATE_WORK: f64 = 60.0;
/// A simulation with wider intervals than this is no better than an estimate.
const USELESS: f64 = 0.15;

pub fn solve(
    shop: &Arc<Shop>,
    options: &Options,
    stability: Stability,
    control: &Control,
    interim: Interim<'_>,
) -> Result<Solution, NoAnswer> {
    let (plan, budget) = match options.method {
        Method::Quick => (Experiment::quick(shop, options), exact::Budget::QUICK),
        _ => (Experiment::auto(shop, options), exact::Budget::AUTO),
    };
    let refined = Options {
        method: Method::Refined,
        ..options.clone()
    };
    if options.trace {
        return decomposition::solve(shop, &refined, control);
    }
    if let Some(answer) = exactly(shop, budget, control) {
        return answer;
    }
    let iterations =
        (ESTIMATE_WORK * plan.events as f64 / decomposition::iteration_cost(shop)) as u64;
    let estimate = || {
        decomposition::solve(
            shop,
            &Options {
                most_iterations: Some(iterations.max(3)),
                ..refined
            },
            control,
        )
    };
    let simulated = simulation::solve(shop, plan.knowing(shop, stability), control, interim)?;
    let is_filling = simulated.warnings.contains(&Warning::StillWarmingUp);
    let is_useful = simulated.is_settled()
        && simulated
            .relative_interval()
            .is_some_and(|interval| interval < USELESS);
    if is_useful || options.events.is_some() || control.is_stopped() {
        return Ok(simulated);
    }
    // A shop that is still filling up is further from the truth than any estimate but that of a shop in gridlock.
    let is_better = |estimated: &Solution| match is_filling {
        true => !estimated
            .warnings
            .iter()
            .any(|warning| matches!(warning, Warning::Gridlock(_) | Warning::TwoStates { .. })),
        false => estimated.warnings.is_empty(),
    };
    Ok(estimate()
        .ok()
        .filter(is_better)
        .map_or(simulated, |mut estimated| {
            estimated.warnings.push(Warning::TooSlowToSimulate);
            estimated
        }))
}

/// The exact answer, if there is one within the budget that leaves nothing out.
pub fn exactly(
    shop: &Arc<Shop>,
    budget: exact::Budget,
    control: &Control,
) -> Option<Result<Solution, NoAnswer>> {
    // Only a simulation says how many orders are on time.
    if shop.feeds.iter().any(|feed| feed.due.is_some()) {
        return None;
    }
    match formula::solve(shop).or_else(|_| exact::solve(shop, budget, &control.part())) {
        Ok(solution) if solution.warnings.is_empty() => Some(Ok(solution)),
        Err(NoAnswer::Stopped) => Some(Err(NoAnswer::Stopped)),
        _ => None,
    }
}
