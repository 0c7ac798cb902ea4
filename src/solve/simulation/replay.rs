//! A recorded run that can be looked at: any moment of it, and where its orders' time went.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::load_estimate::LoadEstimate;
use super::recording::{Activity, Visit, record};
use super::timetable::Timetable;
use crate::model::{FeedId, Shop, StationId, WeekId};
use crate::support::control::Control;

/// Bounds its memory, at about 10 MB.
const MOST_VISITS: u64 = 50_000;
/// The orders of this first share of the run meet an empty shop, and say little about the usual one.
const WARM_UP: f64 = 0.1;

pub struct Replay {
    pub shop: Arc<Shop>,
    pub length: f64,
    /// The mean time on a machine, which sets the pace at which the run is worth watching.
    pub mean_job: f64,
    /// Those of one order together, in their order.
    pub visits: Vec<Visit>,
    timetables: IndexVec<WeekId, Timetable>,
}

/// What a machine that holds a part is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineState {
    Job(Activity),
    Blocked,
}

/// What an order can spend its time on. Waits for an operator and for repairs count as queue and as work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeUse {
    Work,
    SetUp,
    Queue,
    Blocking,
    Travel,
    Delay,
    Closed,
}

/// By [`TimeUse`].
pub type TimesSpent = [f64; TimeUse::ALL.len()];

/// The mean time of one step of a product.
pub struct StepTimes {
    /// `None` for the wait outside.
    pub station: Option<StationId>,
    pub times: TimesSpent,
}

impl StepTimes {
    fn at(station: Option<StationId>) -> Self {
        Self {
            station,
            times: TimesSpent::default(),
        }
    }
}

impl TimeUse {
    pub const ALL: [Self; 7] = [
        Self::Work,
        Self::SetUp,
        Self::Queue,
        Self::Blocking,
        Self::Travel,
        Self::Delay,
        Self::Closed,
    ];

    pub fn title(self) -> &'static str {
        [
            "Work",
            "Set-up",
            "Queue",
            "Blocking",
            "Travel",
            "Delay",
            "Closed hours",
        ][self as usize]
    }
}

impl Visit {
    pub fn is_there(&self, time: f64) -> bool {
        self.arrived <= time && time < self.left
    }

    /// When its travel is over.
    pub fn travelled(&self) -> f64 {
        self.delayed.min(self.queued)
    }

    /// `None` before a machine has taken it.
    pub fn doing(&self, time: f64) -> Option<MachineState> {
        if time >= self.finished {
            return Some(MachineState::Blocked);
        }
        self.spells
            .iter()
            .rfind(|(start, _)| *start <= time)
            .map(|(_, activity)| MachineState::Job(*activity))
    }

    /// Each stretch of its time on the machine.
    pub fn stretches(&self) -> impl Iterator<Item = (f64, f64, MachineState)> {
        let ends = self
            .spells
            .iter()
            .skip(1)
            .map(|spell| spell.0)
            .chain([self.finished]);
        let job = self
            .spells
            .iter()
            .zip(ends)
            .map(|(&(start, activity), end)| (start, end, MachineState::Job(activity)));
        job.chain((self.left > self.finished).then_some((
            self.finished,
            self.left,
            MachineState::Blocked,
        )))
    }
}

impl Replay {
    pub fn new(shop: &Arc<Shop>, control: &Control) -> Self {
        let mut visits = Vec::new();
        let length = 2.0 * MOST_VISITS as f64 / LoadEstimate::new(shop).event_rate;
        let ending = record(shop, 1, length, MOST_VISITS, control, |visit| {
            visits.push(visit)
        });
        visits.extend(ending.under_way.into_iter().take(MOST_VISITS as usize));
        visits.sort_unstable_by_key(|visit| (visit.order, visit.number));
        let timetables = shop
            .weeks
            .iter()
            .map(|week| Timetable::new(week, shop.units.time))
            .collect();
        let replay = Self {
            shop: Arc::clone(shop),
            length: ending.time,
            mean_job: ending.time.max(1e-9),
            visits,
            timetables,
        };
        let jobs = || {
            replay
                .visits
                .iter()
                .filter(|visit| visit.finished.is_finite())
        };
        let time: f64 = jobs()
            .map(|visit| replay.open_between(visit.station, visit.started, visit.finished))
            .sum();
        let mean_job = Some(time / jobs().count() as f64)
            .filter(|mean| *mean > 0.0)
            .unwrap_or(replay.mean_job);
        Self { mean_job, ..replay }
    }

    /// The open time of a station between two moments.
    pub fn open_between(&self, station: StationId, from: f64, to: f64) -> f64 {
        let timetable = &self.timetables[self.shop.stations[station].week];
        timetable.open_time(to) - timetable.open_time(from)
    }

    /// How much of the transport's open time between two moments has passed at `time`.
    pub fn carried_share(&self, from: f64, to: f64, time: f64) -> f64 {
        let open = |moment: f64| self.timetables[self.shop.transport_week()].open_time(moment);
        ((open(time) - open(from)) / (open(to) - open(from)).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }

    /// The stretches between two moments in which a station is closed.
    pub fn closed_between(&self, station: StationId, from: f64, to: f64) -> Vec<(f64, f64)> {
        let week = self.shop.stations[station].week;
        let length = self.shop.units.week_length();
        let changes = 2 * self.shop.weeks[week].spans().len() as u64;
        let timetable = &self.timetables[week];
        let closed = |opening: u64| {
            (
                opening
                    .checked_sub(1)
                    .map_or(0.0, |last| timetable.change(last)),
                timetable.change(opening),
            )
        };
        let openings = ((from / length) as u64 * changes..)
            .step_by(2)
            .take_while(|_| week != WeekId::ALWAYS);
        openings
            .map(closed)
            .take_while(|span| span.0 < to)
            .filter(|span| span.1 > from.max(span.0))
            .collect()
    }

    /// Where the time of a feed's orders went, from order to finish, with the number of orders that show it.
    pub fn time_spent(&self, feed: FeedId) -> (Vec<StepTimes>, usize) {
        let is_whole = |order: &&[Visit]| {
            let first = &order[0];
            let last = &order[order.len() - 1];
            first.feed == feed
                && first.ordered >= WARM_UP * self.length
                && last.is_last
                && last.left.is_finite()
        };
        let orders: Vec<&[Visit]> = self
            .visits
            .chunk_by(|left, right| left.order == right.order)
            .filter(is_whole)
            .collect();
        let shop = &self.shop;
        // A product's time goes by its operations, whichever alternative did them, and a source's by station.
        let mut places = FxHashMap::default();
        let mut steps = vec![StepTimes::at(None)];
        for operation in shop.routing(feed) {
            places.extend(shop.ways(operation).map(|way| (way, steps.len())));
            steps.push(StepTimes::at(Some(shop.steps[operation].station)));
        }
        for order in &orders {
            let outside = self.open_between(order[0].station, order[0].ordered, order[0].arrived);
            steps[0].times[TimeUse::Queue as usize] += outside;
            steps[0].times[TimeUse::Closed as usize] +=
                order[0].arrived - order[0].ordered - outside;
            for visit in *order {
                let place = *places.entry(visit.step).or_insert_with(|| {
                    steps.push(StepTimes::at(Some(visit.station)));
                    steps.len() - 1
                });
                self.add_visit(visit, &mut steps[place].times);
            }
        }
        for step in &mut steps {
            step.times = step.times.map(|time| time / orders.len().max(1) as f64);
        }
        steps.retain(|step| step.times.iter().sum::<f64>() > 0.0);
        (steps, orders.len())
    }

    fn add_visit(&self, visit: &Visit, times: &mut TimesSpent) {
        times[TimeUse::Delay as usize] += visit.queued - visit.travelled();
        let waits = [
            (visit.arrived, visit.travelled(), TimeUse::Travel),
            (visit.queued, visit.started, TimeUse::Queue),
        ];
        let on_machine = visit.stretches().map(|(from, to, doing)| {
            let spent = match doing {
                MachineState::Blocked => TimeUse::Blocking,
                MachineState::Job(Activity::AwaitingOperator) => TimeUse::Queue,
                MachineState::Job(Activity::SettingUp) => TimeUse::SetUp,
                MachineState::Job(Activity::Working | Activity::Down) => TimeUse::Work,
            };
            (from, to, spent)
        });
        for (from, to, spent) in waits.into_iter().chain(on_machine) {
            let open = self.open_between(visit.station, from, to).min(to - from);
            times[spent as usize] += open;
            times[TimeUse::Closed as usize] += to - from - open;
        }
    }
}
