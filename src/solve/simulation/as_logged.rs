//! A simulated run, measured as a log of its bookings would measure it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::load_estimate::LoadEstimate;
use super::recording::{Visit, record};
use super::timetable::Timetable;
use crate::model::history::CountedFrom;
use crate::model::{Shop, StationId, WeekId};
use crate::support::control::Control;

/// The run's events, and the most that a long time in the shop may ask for.
const EVENTS: f64 = 1e6;
const MOST_EVENTS: f64 = 6e6;
/// This first share of the run meets an empty shop.
const WARM_UP: f64 = 0.2;
/// The run is this many times as long as an order stays, if it may be.
const STAYS: f64 = 30.0;

/// Times are in the shop's unit, by the clock.
#[derive(Clone, Debug)]
pub struct LoggedRun {
    /// Of the orders, as they finished.
    pub times: Vec<f64>,
    pub stations: IndexVec<StationId, LoggedVisits>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct LoggedVisits {
    /// The share of its machines' open time from a start to an end.
    pub load: f64,
    waited: f64,
    waits: f64,
}

impl LoggedVisits {
    /// From the end of the step before to the start of this one.
    pub fn wait(&self) -> Option<f64> {
        (self.waits > 0.0).then(|| self.waited / self.waits)
    }
}

/// An order under way.
#[derive(Clone, Copy)]
struct Order {
    began: f64,
    /// The end of its last step, and of the last that the log would have seen.
    free: f64,
    seen: f64,
}

/// `stay` is about how long an order takes. With `horizons`, each order in turn is seen for only so long after it began.
pub fn as_logged(
    shop: &Shop,
    counted_from: CountedFrom,
    stay: f64,
    horizons: &[f64],
    control: &Control,
) -> LoggedRun {
    let event_rate = LoadEstimate::new(shop).event_rate;
    let length = (STAYS * stay)
        .max(EVENTS / event_rate)
        .min(MOST_EVENTS / event_rate);
    let warm = WARM_UP * length;
    let timetables: IndexVec<WeekId, Timetable> = shop
        .weeks
        .iter()
        .map(|week| Timetable::new(week, shop.units.time))
        .collect();
    let open_between = |station: StationId, from: f64, to: f64| {
        let timetable = &timetables[shop.stations[station].week];
        timetable.open_time(to) - timetable.open_time(from)
    };
    let mut run = LoggedRun {
        times: Vec::new(),
        stations: index_vec![LoggedVisits::default(); shop.stations.len()],
    };
    let mut orders: FxHashMap<u64, Order> = FxHashMap::default();
    let mut last_starts: FxHashMap<(StationId, Option<u32>), f64> = FxHashMap::default();
    let measure = |visit: Visit| {
        let beginning_at = |began: f64| Order {
            began,
            free: began,
            seen: began,
        };
        let released = (counted_from == CountedFrom::Release).then(|| beginning_at(visit.arrived));
        let before = orders.remove(&visit.order).or(released);
        let mut order = before.unwrap_or_else(|| beginning_at(visit.started));
        order.free = visit.finished;
        let horizon = horizons.get(visit.order as usize % horizons.len().max(1));
        if horizon.is_none_or(|horizon| visit.finished <= order.began + horizon) {
            order.seen = visit.finished;
        }
        if !visit.is_last {
            orders.insert(visit.order, order);
        }
        if visit.finished < warm {
            return;
        }
        let station = &mut run.stations[visit.station];
        if let Some(before) = before {
            station.waited += visit.started - before.free;
            station.waits += 1.0;
        }
        // The parts of one load share its time.
        if last_starts.insert((visit.station, visit.machine), visit.started) != Some(visit.started)
        {
            station.load += open_between(visit.station, visit.started, visit.finished);
        }
        if visit.is_last && shop.feeds[visit.feed].rate > 0.0 && order.seen > order.began {
            run.times.push(order.seen - order.began);
        }
    };
    let ending = record(shop, 1, length, 2 * MOST_EVENTS as u64, control, measure);
    for (id, station) in run.stations.iter_mut_enumerated() {
        let open = open_between(id, warm, ending.time) * f64::from(shop.stations[id].machines);
        station.load /= open.max(f64::MIN_POSITIVE);
    }
    run
}
