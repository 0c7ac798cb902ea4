//! The waiting that no queue explains.
//!
//! An order in a queue never sees a free machine. One that lies elsewhere sees it as often as anyone does, so the time
//! for which it saw one, over the share of the time in which there was one, is how long it lay there.

use std::ops::Range;

use index_vec::IndexVec;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, Gamma};

use super::orders::{OrderTrace, Visit, all_visits};
use super::period::{Period, WEEK, closed_around};
use super::stations::{LoggedStation, LoggedStations};
use super::sums::Sums;
use crate::model::{StationId, Transit, Week};

/// A smaller delay is the slack of the bookings: of a station's waiting, and of its work.
const LEAST_SHARE_OF_WAIT: f64 = 0.1;
const LEAST_SHARE_OF_WORK: f64 = 0.02;
/// The moments and the draws on which a delay is laid over a calendar.
const SAMPLES: usize = 128;
const BISECTIONS: usize = 18;

#[derive(Default)]
struct Waiting {
    work: Sums,
    open: f64,
    idle: f64,
    /// The moments at which orders were free to come.
    ready: Vec<f64>,
}

/// What turns the delays of a step's visits into one for the model.
pub struct Delays(IndexVec<StationId, Option<(Week, Vec<f64>)>>);

/// Gives each visit its delay.
pub fn find(traces: &mut [OrderTrace], stations: &LoggedStations, period: &Period) -> Delays {
    let mut waiting: IndexVec<StationId, Waiting> =
        stations.iter().map(|_| Waiting::default()).collect();
    for visit in all_visits(traces) {
        let own = &mut waiting[visit.station];
        own.work.add(visit.work);
        own.open += visit.open_wait;
        own.idle += visit.idle_wait;
        own.ready.push(visit.ready);
    }
    let both = || waiting.iter().zip(stations);
    let factors: IndexVec<StationId, f64> = both()
        .map(|(waiting, station)| {
            station
                .as_ref()
                .map_or(0.0, |station| waiting.factor(station, period))
        })
        .collect();
    for visit in traces.iter_mut().flat_map(|trace| &mut trace.visits) {
        visit.delay = factors[visit.station] * visit.idle_wait;
    }
    let calendar = |(waiting, station): (&Waiting, &Option<LoggedStation>)| {
        let week = &station.as_ref()?.clock.week;
        let sample = (0..SAMPLES)
            .map(|place| waiting.ready[place * waiting.ready.len() / SAMPLES].rem_euclid(WEEK));
        (*week != Week::always()).then(|| (week.clone(), sample.collect()))
    };
    Delays(both().map(calendar).collect())
}

impl Waiting {
    /// The delay for each second in which a waiting order saw a free machine.
    fn factor(&self, station: &LoggedStation, period: &Period) -> f64 {
        // A machine that waits for a full load stands idle too.
        if self.idle <= 0.0 || station.machines.batch.is_some_and(|batch| batch.min > 1) {
            return 0.0;
        }
        let idle_share = station.idle_between(period.first, period.last) / station.open;
        let beyond_the_queue = self.open - self.work.count * self.queue_time(station);
        let delay = (self.idle / idle_share)
            .min(beyond_the_queue)
            .max(self.idle);
        let is_slack =
            delay < LEAST_SHARE_OF_WAIT * self.open || delay < LEAST_SHARE_OF_WORK * self.work.sum;
        if is_slack { 0.0 } else { delay / self.idle }
    }

    /// The mean wait that the station's load and variability explain, by Sakasegawa's formula.
    fn queue_time(&self, station: &LoggedStation) -> f64 {
        let load = station.load().min(1.0);
        let machines = f64::from(station.machines.count);
        let arrivals = Sums::of_gaps(
            self.ready
                .iter()
                .map(|&moment| station.clock.at(moment))
                .collect(),
        );
        // Delays spread bursts out.
        let variability = arrivals.scv(1.0).min(1.0).midpoint(self.work.scv(1.0));
        let crowding = load.powf((2.0 * (machines + 1.0)).sqrt() - 1.0) / (machines * (1.0 - load));
        variability * crowding * self.work.mean()
    }
}

/// The visits of one step, as far as their waiting goes.
#[derive(Clone, Copy, Default)]
pub struct StepWaits {
    wait: Sums,
    open_wait: Sums,
    delay: f64,
}

impl StepWaits {
    pub fn add(&mut self, visit: &Visit) {
        self.wait.add(visit.wait);
        self.open_wait.add(visit.open_wait);
        self.delay += visit.delay;
    }
}

impl Delays {
    /// In seconds by the clock.
    pub fn before(&self, station: StationId, waits: StepWaits) -> Transit {
        if waits.delay <= 0.0 || waits.delay < LEAST_SHARE_OF_WAIT * waits.open_wait.sum {
            return Transit::default();
        }
        // Nights make a short wait look erratic by the clock, and a long one in open time.
        let scv = waits.wait.scv(1.0).min(waits.open_wait.scv(1.0));
        let open = waits.delay / waits.wait.count;
        let elapsed = waits.wait.mean() * (waits.delay / waits.open_wait.sum).min(1.0);
        let calendar = self.0[station].as_ref();
        Transit {
            delay: calendar.map_or(open, |(week, ready)| {
                by_the_clock(open..elapsed.max(open), scv, week, ready)
            }),
            delay_scv: scv,
            ..Transit::default()
        }
    }
}

/// The mean delay, between a wait's open time and its time by the clock, after which orders from these moments find the
/// station open as late as the logged ones did. A logged wait has the closed hours at its end in it, which the model
/// adds by itself.
fn by_the_clock(mut bounds: Range<f64>, scv: f64, week: &Week, ready: &[f64]) -> f64 {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    let draws: Vec<f64> = match Gamma::new(scv.recip(), scv) {
        Ok(gamma) => gamma
            .sample_iter(&mut generator)
            .take(ready.len())
            .collect(),
        Err(_) => vec![1.0; ready.len()],
    };
    let drawn = Sums::of(draws.iter().copied()).mean();
    let until_open = |mean: f64| {
        let waits = ready.iter().zip(&draws).map(|(moment, draw)| {
            let end = moment + mean * draw / drawn;
            closed_around(week, end).map_or(end, |closed| closed.end) - moment
        });
        Sums::of(waits).mean()
    };
    let logged = bounds.end;
    for _ in 0..BISECTIONS {
        let middle = (bounds.start * bounds.end).sqrt();
        if until_open(middle) < logged {
            bounds.start = middle;
        } else {
            bounds.end = middle;
        }
    }
    bounds.start
}
