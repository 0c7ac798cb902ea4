//! What the log says that the shop did, and the last third of it, which a model is tried on.

use index_vec::{IndexVec, index_vec};

use super::bookings::{Log, last_end};
use super::orders::{OrderTrace, Visit, all_visits};
use super::period::Period;
use super::stations::LoggedStations;
use super::sums::Sums;
use crate::exchange::import::cells::Moment;
use crate::model::history::{CountedFrom, History, OrderTime, StationHistory, percentiles};
use crate::model::{StationId, Week};

const HOUR: f64 = 3600.0;
/// Fewer orders on either side make no trial.
const LEAST_ORDERS: usize = 10;

/// The orders that began in the last third of a log.
#[derive(Clone, Debug)]
pub struct LastThird {
    pub orders: u32,
    /// Their mean hours, and the hours of that third.
    pub logged: f64,
    pub length: f64,
    /// Their rate over that of the orders before.
    pub demand: f64,
    /// The hours from the beginning of each to the end of the log.
    pub horizons: Vec<f64>,
}

pub fn history(
    log: &Log<'_>,
    period: &Period,
    stations: &LoggedStations,
    traces: &[OrderTrace],
) -> History {
    let wall = period.clock(&Week::always());
    let mut hours: Vec<f64> = traces
        .iter()
        .map(|trace| wall.between(trace.released, trace.finished) / HOUR)
        .collect();
    let per_order = |seconds: f64| seconds / HOUR / traces.len() as f64;
    let total = |of: fn(&Visit) -> f64| per_order(all_visits(traces).map(of).sum());
    let mean = hours.iter().sum::<f64>() / hours.len() as f64;
    let work = per_order(traces.iter().map(|trace| trace.in_work).sum()).min(mean);
    let open_wait = total(|visit| visit.open_wait);
    let unexplained = total(|visit| visit.delay);

    let mut waits: IndexVec<StationId, (Sums, f64)> =
        index_vec![Default::default(); stations.len()];
    // Without a release, the first wait is not known.
    let first_known = usize::from(!log.has_releases());
    for trace in traces {
        for visit in &trace.visits[first_known..] {
            waits[visit.station].0.add(visit.wait);
        }
        for visit in &trace.visits {
            waits[visit.station].1 += visit.delay;
        }
    }
    let station = |id: StationId| {
        let (wait, delay) = waits[id];
        Some(StationHistory {
            name: log.stations[id].as_str().into(),
            load: stations[id].as_ref()?.load(),
            wait: (wait.count > 0.0).then(|| wait.sum / wait.count / HOUR),
            unexplained: per_order(delay),
        })
    };
    History {
        source: log.source.clone(),
        from: Moment(period.first).told(),
        to: Moment(period.last).told(),
        orders: traces.len() as u32,
        counted_from: if log.has_releases() {
            CountedFrom::Release
        } else {
            CountedFrom::FirstStart
        },
        time: OrderTime {
            work,
            queue: (open_wait - unexplained).max(0.0),
            closed: (mean - work - open_wait).max(0.0),
            unexplained,
        },
        percentiles: percentiles(&mut hours),
        stations: stations.indices().filter_map(station).collect(),
        holdout: None,
    }
}

/// The log as it stood after two thirds of its period, and what came then.
pub fn hold_out<'a>(log: &Log<'a>) -> Option<(Log<'a>, LastThird)> {
    let period = Period::of(&log.bookings);
    let wall = period.clock(&Week::always());
    let cut = period.moment_at(2.0 / 3.0);
    let later = || log.by_order().filter(|bookings| bookings[0].start >= cut);
    let horizon = |bookings| wall.between(log.beginning(bookings), period.last) / HOUR;
    let horizons = later().map(horizon).collect();
    let later =
        Sums::of(later().map(|bookings| wall.between(log.beginning(bookings), last_end(bookings))));
    let earlier = Log {
        bookings: log
            .bookings
            .iter()
            .filter(|booking| booking.end <= cut)
            .copied()
            .collect(),
        orders: log.orders.clone(),
        stations: log.stations.clone(),
        products: log.products.clone(),
        source: String::new(),
        notes: Vec::new(),
        ..*log
    };
    let earlier_orders = earlier.by_order().count();
    let last_third = LastThird {
        orders: later.count as u32,
        logged: later.mean() / HOUR,
        length: wall.between(cut, period.last) / HOUR,
        demand: 2.0 * later.count / earlier_orders as f64,
        horizons,
    };
    (earlier_orders.min(later.count as usize) >= LEAST_ORDERS).then_some((earlier, last_third))
}
