//! The best answer in about a second. Budgets count work, not time, so the choice depends on the network alone.

use std::sync::Arc;

use super::{Method, NoAnswer, Options, Solution, Warning, decomposition, exact, simulation};
use crate::model::Shop;
use crate::support::control::Control;

pub fn solve(
    shop: &Arc<Shop>,
    options: &Options,
    control: &Control,
    interim: &mut dyn FnMut(Solution),
) -> Result<Solution, NoAnswer> {
    let estimate = || decomposition::solve(shop, &Options { method: Method::Refined, ..options.clone() }, control);
    if options.trace {
        return estimate();
    }
    if let answer @ (Ok(_) | Err(NoAnswer::Stopped)) = exact::solve(shop, exact::Budget::QUICK, &control.part()) {
        return answer;
    }
    let simulated = simulation::solve(shop, simulation::Plan::quick(shop, options), control, interim)?;
    if options.events.is_some() || control.is_stopped() || !simulated.warnings.contains(&Warning::StillWarmingUp) {
        return Ok(simulated);
    }
    // A shop that is still filling up is further from the truth than any estimate but that of a shop in gridlock.
    let mut estimated = estimate()?;
    if estimated.warnings.iter().any(|warning| matches!(warning, Warning::Gridlock(_) | Warning::NotSettled { .. })) {
        return Ok(simulated);
    }
    estimated.warnings.push(Warning::TooSlowToSimulate);
    Ok(estimated)
}
