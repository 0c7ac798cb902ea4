//! The rules that keep a search from meeting its targets by a trick.

use std::sync::Arc;

use super::space::DecisionSpace;
use super::targets::{Constraints, Targets};
use super::variables::DecisionVariable;
use crate::design::evaluation::{MOST_LOAD, SimulationBudget};
use crate::model::Shop;
use crate::solve::Solution;
use crate::support::control::Control;

/// A plan for an overloaded shop may lose this share of what the most generous one makes.
const MORE_LOST: f64 = 0.01;

/// `today` is `None` for an overloaded shop. With `counts_margin`, lost orders have their price and need no rule.
pub fn constraints(
    shop: &Shop,
    space: &DecisionSpace<'_>,
    mut targets: Targets,
    today: Option<&Solution>,
    counts_margin: bool,
    control: &Control,
) -> Constraints {
    let generous = Shop::new(&space.network_at(&space.generous())).map(Arc::new);
    let generous = generous.ok().and_then(|shop| {
        SimulationBudget::SCREENING
            .evaluate_in_full(&shop, control)
            .ok()
    });
    // No target is met by turning orders away.
    if targets.throughput.is_none() && !counts_margin {
        let at_best = generous
            .as_ref()
            .map(|(solution, _)| (1.0 - MORE_LOST) * solution.throughput);
        targets.throughput = today
            .map(|today| today.throughput)
            .or(at_best)
            .filter(|made| made.is_normal());
    }
    // A margin that nothing can buy is not asked for.
    let least_load = generous
        .and_then(|(_, assessment)| assessment.for_queued)
        .map_or(0.0, |it| it.loads()[1]);
    let has = |is_it: fn(&DecisionVariable) -> bool| space.variables.iter().any(is_it);
    let changes_lots = has(|variable| matches!(variable, DecisionVariable::LotSize(_)));
    let keeps_orders_out = has(|variable| {
        matches!(
            variable,
            DecisionVariable::Places(_) | DecisionVariable::WipLimit
        )
    });
    let outside = today.and_then(|today| Some(today.delivery_time? - today.lead_time));
    Constraints {
        targets,
        most_load: MOST_LOAD.max(least_load + 1e-9),
        pieces_a_part: changes_lots.then(|| pieces_a_part(shop, today)),
        free_wait: keeps_orders_out.then(|| outside.unwrap_or(0.0)),
    }
}

fn pieces_a_part(shop: &Shop, today: Option<&Solution>) -> f64 {
    let pieces = shop
        .feeds
        .iter_enumerated()
        .map(|(id, feed)| shop.order_rate(id) * f64::from(feed.lot_size));
    today.map_or(pieces.sum::<f64>() / shop.offered(), |today| {
        today.pieces / today.throughput
    })
}
