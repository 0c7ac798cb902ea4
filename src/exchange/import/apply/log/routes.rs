//! Orders that fit no routing become plain parts, with the shares, times and delays that they had.

use std::collections::BTreeMap;

use super::delays::StepWaits;
use super::orders::{OrderTrace, Visit};
use super::reading::Reading;
use super::sums::Sums;
use crate::exchange::import::apply::facts::{Facts, RouteFacts, SourceFacts};
use crate::exchange::import::mapping::Role;
use crate::model::{StationId, Transit};
use crate::support::words::counted;

pub fn add_routes<'a>(reading: &Reading<'a, '_>, orders: &[&OrderTrace], facts: &mut Facts<'a>) {
    let mut entries: BTreeMap<StationId, Vec<&OrderTrace>> = BTreeMap::new();
    let mut moves: BTreeMap<(StationId, StationId), (f64, StepWaits)> = BTreeMap::new();
    let mut work: BTreeMap<StationId, Sums> = BTreeMap::new();
    for &order in orders {
        entries
            .entry(order.visits[0].station)
            .or_default()
            .push(order);
        // A source has no delay, so its orders have theirs on their first move.
        let mut at_the_door = order.visits[0].delay;
        for [from, to] in order.visits.array_windows() {
            let (count, waits) = moves.entry((from.station, to.station)).or_default();
            *count += 1.0;
            waits.add(&Visit {
                delay: to.delay + std::mem::take(&mut at_the_door),
                ..*to
            });
        }
        for visit in &order.visits {
            work.entry(visit.station).or_default().add(visit.work);
        }
    }
    let unit = facts.unit.seconds();
    let place = reading.log.place;
    for (&station, sums) in &work {
        let figures = &mut facts.stations.entries[reading.ids[station]].facts.figures;
        figures.suggest(Role::Rate, unit / sums.mean(), place);
        figures.suggest(Role::Scv, sums.scv(reading.work[station].scv(1.0)), place);
    }
    for (to, orders) in entries {
        let arrivals = reading.arrivals(to, orders.into_iter());
        let name = format!("Orders to {}", reading.log.stations[to]);
        facts.sources.push(SourceFacts {
            arrival_scv: Some(arrivals.scv),
            week: arrivals.week,
            when_full: arrivals.when_full,
            ..SourceFacts::new(name, reading.ids[to], arrivals.rate * unit)
        });
    }
    for ((from, to), (count, waits)) in moves {
        let transit = reading.delays.before(to, waits);
        facts.routes.push(RouteFacts {
            from: reading.ids[from],
            to: reading.ids[to],
            share: count / work[&from].count,
            transit: Transit {
                delay: transit.delay / unit,
                ..transit
            },
        });
    }
    if !orders.is_empty() {
        facts.notes.push(format!(
            "Routes with the shares of the log stand for {} that took no common way.",
            counted(orders.len(), "order")
        ));
    }
}
