//! What to buy: the cheapest shop that meets its targets, or with none the most profitable.
//!
//! A [`PlanRequest`] gives the targets and the decision [`variables`] of a [`space`]. A configuration has a value for each, and the
//! [`evaluator`] solves it once at each fidelity. The [`search`] starts from the arithmetic of loads, buys until the
//! targets are met, sells what is spare, and tries trades. The best is confirmed on a fresh seed, and becomes a [`Plan`].
//!
//! A plan meets its targets in that confirmation, and has capacity to spare, unless the search was stopped. It need not be the cheapest there is.

mod effects;
mod evaluator;
mod headroom;
mod outcome;
mod priorities;
mod refusal;
mod request;
mod safeguards;
mod search;
mod shifts;
mod space;
mod starts;
mod targets;
mod variables;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::evaluator::{Evaluator, Fidelity, Trial};
pub use self::outcome::{Plan, PlanOption};
use self::refusal::out_of_reach;
pub use self::request::PlanRequest;
use self::safeguards::constraints;
use self::search::Search;
use self::space::{Configuration, DecisionSpace};
use self::starts::starts;
pub use self::targets::Targets;
pub use self::variables::{Change, OptionalVariable};
use super::error::DesignError;
use super::evaluation::{MOST_LOAD, SimulationBudget};
use crate::model::{Network, Shop};
use crate::solve::NoAnswer;
use crate::support::control::Control;

/// The search's work for each variable, in the seconds of [`SimulationBudget`].
const BUDGET_A_VARIABLE: f64 = 0.22;
/// Loads at which the search starts: the most allowed where a trial is cheap or time is no aim, else with some room.
const TIGHT: f64 = MOST_LOAD;
const EASY: f64 = 0.85;
const MOST_CONFIRMATIONS: usize = 8;
const MOST_RESALES: usize = 2;

/// `interim` gets the best so far. A search that is stopped ends with that, if it meets the targets.
pub fn plan(
    network: &Network,
    brief: &PlanRequest,
    control: &Control,
    interim: &dyn Fn(Plan),
) -> Result<Plan, DesignError> {
    let shop = Arc::new(Shop::new(network)?);
    if brief.targets.on_time.is_some() && shop.feeds.iter().all(|feed| feed.due.is_none()) {
        return Err(DesignError::NoDueDates);
    }
    let space = DecisionSpace::new(network, &shop, &brief.locked, &brief.optional)?;
    let has_margins = shop.feeds.iter().any(|feed| feed.margin != 0.0);
    if brief.targets.is_empty() && space.counts_machines {
        return Err(DesignError::NoAim);
    }
    let today = SimulationBudget::CONFIRMATION
        .evaluate_in_full(&shop, control)
        .ok()
        .map(|(solution, _)| Arc::new(solution));
    let counts_margin = brief.targets.is_empty() && has_margins;
    let evaluator = Evaluator::new(
        &space,
        constraints(
            &shop,
            &space,
            brief.targets,
            today.as_deref(),
            counts_margin,
            control,
        ),
        counts_margin,
        control,
    );
    let outcome = |best: &Trial| Plan::new(&evaluator, brief, today.clone(), best);
    let on_better = |best: &Trial| {
        if best.meets_targets()
            && let Some(plan) = outcome(best)
        {
            interim(plan);
        }
    };
    let budget = BUDGET_A_VARIABLE * space.variables.len().max(5) as f64;
    let search = Search::new(&evaluator, Fidelity::Measure, budget, &on_better);

    let best = find(&search, &shop);
    let mut plan = match outcome(&best) {
        Some(plan) if best.meets_targets() => plan,
        _ if control.is_stopped() => return Err(NoAnswer::Stopped.into()),
        _ => return Err(out_of_reach(&evaluator, &shop, &brief.locked, &best)),
    };
    interim(plan.clone());
    plan.headroom = headroom::headroom(
        &space.network_at(&best.configuration),
        brief.targets,
        plan.chosen.solution.throughput,
        control,
    );
    Ok(plan)
}

/// The searches from these starts share the budget.
fn best_from(search: &Search<'_>, starts: &[Configuration]) -> Trial {
    let evaluator = search.evaluator;
    let from = |search: &Search<'_>, start: &Configuration| {
        if evaluator.counts_time() && evaluator.can_estimate(start) {
            let guide = Search::new(evaluator, Fidelity::Estimate, 0.3 * search.budget, &|_| {});
            return search.from(&guide.from(start).configuration);
        }
        search.from(start)
    };
    if let [only] = starts {
        return from(search, only);
    }
    let mut best = evaluator.trial(&starts[0], Fidelity::Measure);
    for (done, start) in (1..).zip(starts) {
        let budget = search.budget * f64::from(done) / starts.len() as f64;
        let found = from(
            &Search::new(evaluator, Fidelity::Measure, budget, &|_| {})
                .giving_up(best.meets_targets()),
            start,
        );
        if found.beats(&best) {
            best = found;
        }
        (search.on_better)(&best);
    }
    best
}

fn find(search: &Search<'_>, shop: &Shop) -> Trial {
    let evaluator = search.evaluator;
    let present = search.evaluator.space.present();
    let mut generous = evaluator.trial(&evaluator.space.generous(), Fidelity::Measure);
    if !generous.meets_targets() {
        generous = search.tune(generous);
    }
    let today = evaluator.trial(&present, Fidelity::Measure);
    if !generous.meets_targets() && !today.meets_targets() {
        return if today.beats(&generous) {
            today
        } else {
            generous
        };
    }

    let share = evaluator
        .constraints
        .targets
        .throughput
        .map_or(1.0, |target| (target / shop.offered()).min(1.0));
    let is_exact = generous
        .outcome
        .as_ref()
        .is_ok_and(|solution| solution.events.is_none());
    let load = if is_exact || !evaluator.counts_time() {
        TIGHT
    } else {
        EASY
    };
    let mut best = best_from(
        search,
        &starts(evaluator.space, load, share, evaluator.counts_time()),
    );
    for fallback in [today, generous] {
        if fallback.meets_targets() && fallback.beats(&best) {
            best = search.sell(fallback, None);
        }
    }
    // A shop that passed by chance fails on the fresh seed, and the search goes on from there.
    for attempt in 1..=MOST_CONFIRMATIONS {
        let confirmed = evaluator.trial(&best.configuration, Fidelity::Confirm);
        if evaluator.control.is_stopped() || confirmed.meets_targets() {
            return if evaluator.control.is_stopped() {
                best
            } else {
                confirmed
            };
        }
        best = search.buy(confirmed, None);
        // Selling again and again would find the next shop that passes by chance.
        if attempt <= MOST_RESALES {
            best = search.sell(best, None);
        }
    }
    evaluator.trial(&best.configuration, Fidelity::Confirm)
}
