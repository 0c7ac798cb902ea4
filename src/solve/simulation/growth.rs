//! Finds a queue or a backlog that grows all through every run, where the shop's capacity gave no verdict: orders that
//! can be held back may still flood an unlimited station further on.

use super::load_estimate::LoadEstimate;
use super::replication::Replication;
use super::tally::{StationCount, Tally};
use crate::model::{CrewId, Shop, StationId, WhenFull};
use crate::solve::capacity::Stability;
use crate::solve::overload::{Overload, Resource};

/// Fewer events than this in a run show nothing.
const LEAST_EVENTS: u64 = 4_000;
/// Operators or vehicles that are this busy have no time left.
const SPENT: f64 = 0.95;

pub fn overload(
    shop: &Shop,
    load_estimate: &LoadEstimate,
    runs: &[Replication<'_>],
    stability: Stability,
) -> Option<Overload> {
    let all_grow = || {
        stability == Stability::Unknown && runs.iter().all(|run| grows(shop, load_estimate, run))
    };
    let run = runs
        .iter()
        .find(|run| run.has_overflowed())
        .or_else(|| all_grow().then(|| &runs[0]))?;
    let mut late = Tally::empty(shop);
    for slice in &run.slices[run.slices.len() / 2..] {
        late.absorb(slice, 1.0);
    }
    if late.vehicles_busy(shop).is_some_and(|busy| busy > SPENT) {
        return Some(Overload::found(Resource::vehicles()));
    }
    let queues = run.engine.queues();
    let backlog = run.engine.backlogs().iter().sum::<usize>();
    let unlimited = shop
        .topology
        .live
        .iter()
        .copied()
        .filter(|&station| shop.stations[station].capacity.is_none());
    let longest = unlimited
        .max_by_key(|&station| queues[station])
        .filter(|&station| queues[station] > backlog);

    // What holds the rest up is at work itself, and not merely blocked.
    let held = |station: StationId| {
        let sums = &late.stations[station];
        (sums[StationCount::Busy] + sums[StationCount::AwaitingOperator])
            / shop.machine_time(station)
    };
    let busiest = shop
        .topology
        .live
        .iter()
        .copied()
        .max_by(|&left, &right| held(left).total_cmp(&held(right)))?;
    let station = longest
        .filter(|&station| held(station) > 0.9 * held(busiest))
        .unwrap_or(busiest);
    let is_crew_spent =
        |&crew: &CrewId| late.crews[crew] / shop.operator_time(crew) > SPENT * late.time;
    Some(Overload::found(
        match shop.stations[station].crew.filter(is_crew_spent) {
            Some(crew) => Resource::Crew(shop.crews[crew].name.clone()),
            None => Resource::Station(shop.stations[station].name.clone()),
        },
    ))
}

/// Whether one pile has grown steadily to several times what chance alone would heap up.
fn grows(shop: &Shop, load_estimate: &LoadEstimate, run: &Replication<'_>) -> bool {
    let orders = &run.orders;
    let count = run.orders.len();
    if count < 8 || run.engine.events() < LEAST_EVENTS {
        return false;
    }
    let is_rising = (2..=4).all(|quarter| {
        10 * orders[quarter * count / 4 - 1] > 11 * orders[(quarter - 1) * count / 4 - 1]
    });
    if !is_rising {
        return false;
    }
    let scv = |&station: &StationId| {
        let [parts, work, squares] = load_estimate.moments(shop, station);
        parts * squares / (work * work).max(1e-300)
    };
    let arrivals = shop.feeds.iter().map(|feed| feed.arrival_scv);
    let variability = shop
        .topology
        .live
        .iter()
        .map(scv)
        .chain(arrivals)
        .fold(1.0, f64::max);
    let by_chance = |passed: f64| 3.0 * (variability * passed).sqrt();
    let queues = run.engine.queues();
    let has_grown = |&station: &StationId| {
        let compiled_station = &shop.stations[station];
        let passed = run
            .slices
            .iter()
            .map(|it| it.stations[station][StationCount::Completions]);
        let queued = queues[station] as f64;
        compiled_station.capacity.is_none() && queued > by_chance(passed.sum::<f64>().max(1_000.0))
    };
    let backlog = run.engine.backlogs().iter().sum::<usize>() as f64;
    let queued_orders = shop
        .feeds
        .indices()
        .filter(|&feed| shop.feeds[feed].when_full == WhenFull::Queue);
    let placed = run.horizon() * queued_orders.map(|feed| shop.order_rate(feed)).sum::<f64>();
    let stranded = run.engine.awaiting_vehicles() as f64;
    stranded > by_chance(run.engine.events() as f64)
        || backlog > by_chance(placed.max(1_000.0))
        || shop.topology.live.iter().any(has_grown)
}
