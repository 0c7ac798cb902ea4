//! From counts to a [`Solution`].

use super::epoch::{Epoch, interval};
use super::tally::{StationTally, Tally};
use crate::model::{FeedId, Shop, StationId};
use crate::solve::{FeedResult, Method, Solution, StationResult};

pub fn summarise(shop: &Shop, epochs: &[Epoch], events: u64) -> Solution {
    let mut tally = Tally::empty(shop);
    epochs.iter().for_each(|epoch| tally.absorb(&epoch.pooled));
    let time = tally.time.max(f64::MIN_POSITIVE);

    let station = |(id, counts): (StationId, &StationTally)| {
        let centre = &shop.stations[id];
        let occupancy = counts.time_with.iter().map(|spent| spent / time).collect();
        let blocked = counts.blocked / time / f64::from(centre.machines);
        let result = StationResult::new(centre, counts.completions as f64 / time, occupancy, blocked, 0.0);
        let down =
            if counts.repairs > 0.0 { result.working * counts.repairs / (counts.repairs + counts.work) } else { 0.0 };
        StationResult {
            working: result.working - down,
            down,
            throughput_ci95: Some(interval(epochs, |epoch| epoch.stations[id].departures)),
            wip_ci95: Some(interval(epochs, |epoch| epoch.stations[id].part_time)),
            ..result
        }
    };
    let feed = |id: FeedId| {
        let counts = tally.feeds[id];
        FeedResult {
            throughput_ci95: Some(interval(epochs, |epoch| epoch.feeds[id])),
            name: shop.feeds[id].name.clone(),
            throughput: tally.passed(shop, id) / time,
            lost: counts.lost as f64 / time,
            // Little's law, which spares every part a time stamp.
            lead_time: shop.is_product(id).then(|| counts.part_time / counts.departures.max(1) as f64),
        }
    };
    let stations = tally.stations.iter_enumerated().map(station).collect();
    Solution {
        swap_rate: Some(tally.swaps.total / time),
        rings: tally.swaps.most_frequent(shop, time),
        events: Some(events),
        throughput_ci95: Some(interval(epochs, |epoch| epoch.shop.departures)),
        wip_ci95: Some(interval(epochs, |epoch| epoch.shop.part_time)),
        ..Solution::new(shop, Method::Simulation, tally.departures as f64 / time, stations, feed)
    }
}
