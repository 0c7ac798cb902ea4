//! Why there is no plan.

use super::evaluator::{Evaluator, Trial};
use super::targets::{self, TargetKind};
use crate::design::error::DesignError;
use crate::model::{Name, Shop};
use crate::solve::NoAnswer;
use crate::support::words::quoted_list;

/// Says what stands in the way.
pub fn out_of_reach(
    evaluator: &Evaluator<'_>,
    shop: &Shop,
    locked: &[Name],
    nearest: &Trial,
) -> DesignError {
    let (Ok(solution), Some(target)) = (&nearest.outcome, targets::worst(&nearest.violations))
    else {
        let cause = nearest
            .outcome
            .as_ref()
            .err()
            .map_or("Its queues keep growing.".into(), NoAnswer::cause);
        return DesignError::NoPlan(format!(
            "No plan carries this demand. {cause} Unlock that, or give it a price."
        ));
    };
    let units = &shop.units;
    let targets = evaluator.constraints.targets;
    let times = shop.visit_times(&shop.traffic(|feed| shop.order_rate(feed)));
    let work = shop.to_go(|step| {
        times[step].0 * f64::from(shop.steps[step].load.max)
            + shop.steps[step].transit.open_time(1.0)
    });
    let too_short = shop
        .feeds
        .iter()
        .find(|feed| feed.rate > 0.0 && feed.due.is_some_and(|due| due < work[feed.first]));
    let mean_work = shop
        .feeds
        .iter_enumerated()
        .map(|(id, feed)| shop.order_rate(id) * work[feed.first])
        .sum::<f64>()
        / shop.offered();
    let obstacle = match (target, too_short) {
        (TargetKind::Throughput, _) if solution.lost_share() < 0.005 => {
            "That is all the demand there is. Raise it, or lower the target.".into()
        }
        (TargetKind::LeadTime, _) if targets.lead_time < Some(mean_work) => {
            format!("The work itself takes {}. Shorten it, or allow more time.", units.time.time_text(mean_work))
        }
        (TargetKind::OnTime, Some(feed)) => format!(
            "\"{}\" is due after {}, but its work alone takes {}. Allow more time, or shorten the work.",
            feed.name,
            units.time.time_text(feed.due.unwrap_or_default()),
            units.time.time_text(work[feed.first])
        ),
        _ if !locked.is_empty() => format!("Unlock {}, or ease the target.", quoted_list(locked)),
        _ if shop.weeks.len() > 1 => {
            "What is left is work, its spread and closed hours. Open longer, or ease the target.".into()
        }
        _ => "What is left is the work and its spread, or waits at what has no price. Price that, or ease the target."
            .into(),
    };
    let figure = target.figure();
    let reached = figure
        .measure
        .text(figure.value(solution).unwrap_or_default(), units);
    // Rounded, a narrow miss would read as a hit.
    let is_narrow = reached == targets.value_text(target, units);
    let nearest = if is_narrow {
        "falls just short".into()
    } else {
        format!("has {reached}")
    };
    DesignError::NoPlan(format!(
        "No plan gives {}: the nearest {nearest}. {obstacle}",
        targets.text(target, units)
    ))
}
