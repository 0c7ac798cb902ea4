//! One run from an empty shop, with all that happens in it written down.

use index_vec::IndexVec;

use super::compiled::CompiledModel;
use super::engine::Engine;
use super::event_queue::MachineId;
use super::observer::{Carriage, Observation, Observer, PartId};
use super::timetable::Timetable;
use crate::model::{FeedId, Shop, StationId, StepId, WeekId};
use crate::support::control::Control;

/// Events between looks at the stop flag and the bounds on memory.
const BURST: u64 = 4_096;
/// A run ends early with this many orders under way.
const MOST_ORDERS: usize = 2_000_000;

/// One part at one station. A time that had not come when the run ended is infinite.
#[derive(Clone, Debug)]
pub struct Visit {
    /// Counts from 1.
    pub order: u64,
    pub feed: FeedId,
    pub ordered: f64,
    /// The part's visits count from 1.
    pub number: u32,
    pub step: StepId,
    pub station: StationId,
    /// Counts from 0 at each station.
    pub machine: Option<u32>,
    pub pieces: u32,
    /// It takes its place.
    pub arrived: f64,
    /// Its move here, once that has begun.
    pub carriage: Option<Carriage>,
    /// Its delay begins, if it has one.
    pub delayed: f64,
    /// Its travel and its delay are over.
    pub queued: f64,
    /// A machine takes it.
    pub started: f64,
    pub finished: f64,
    pub left: f64,
    /// Whether it left by a swap.
    pub is_swapped: bool,
    /// Whether it left the shop from here.
    pub is_last: bool,
    /// What the machine did from each of these times on, while the station was open, until it finished.
    pub spells: Vec<(f64, Activity)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    AwaitingOperator,
    SettingUp,
    Working,
    Down,
}

/// A machine's job, as far as it has come.
#[derive(Default)]
struct Job {
    number: u32,
    station: StationId,
    setup: f64,
    /// Each with when it begins in the job's running time.
    repairs: Vec<(f64, f64)>,
    /// When it ran and when it stood, by turns.
    changes: Vec<(f64, bool)>,
}

pub(super) struct Recorder<'a, F> {
    shop: &'a Shop,
    timetables: &'a IndexVec<WeekId, Timetable>,
    orders: u64,
    parts: IndexVec<PartId, (Visit, Option<MachineId>)>,
    jobs: IndexVec<MachineId, Job>,
    installed: IndexVec<StationId, u32>,
    ended: u64,
    each: F,
}

/// How a recorded run ended.
pub struct Ending {
    /// Less than the length asked for, if the run was stopped or reached a bound.
    pub time: f64,
    pub under_way: Vec<Visit>,
}

/// Hands `each` every visit as it ends, for `length` or about `most_visits`, whichever is less.
pub fn record(
    shop: &Shop,
    seed: u64,
    length: f64,
    most_visits: u64,
    control: &Control,
    each: impl FnMut(Visit),
) -> Ending {
    let compiled = CompiledModel::new(shop);
    let mut engine = Engine::new(&compiled, seed, 0, Recorder::new(&compiled, each));
    while !engine.run(length, engine.events() + BURST)
        && !control.is_stopped()
        && engine.observer.ended < most_visits
        && engine.events() / 100 < most_visits
        && engine.orders() < MOST_ORDERS
    {
        control.report(engine.now() / length);
    }
    let time = engine.now();
    let recorder = &engine.observer;
    let under_way = recorder
        .parts
        .iter()
        .filter(|(visit, _)| visit.number > 0 && visit.left.is_infinite());
    let with_spells = |(visit, machine): &(Visit, Option<MachineId>)| match machine {
        Some(machine) if visit.finished.is_infinite() => Visit {
            spells: recorder.spells(*machine, time),
            ..visit.clone()
        },
        _ => visit.clone(),
    };
    Ending {
        time,
        under_way: under_way.map(with_spells).collect(),
    }
}

impl Visit {
    fn of_order(order: u64, feed: FeedId, now: f64) -> Self {
        Self {
            order,
            feed,
            ordered: now,
            number: 0,
            step: StepId::new(0),
            station: StationId::new(0),
            machine: None,
            pieces: 0,
            arrived: f64::INFINITY,
            carriage: None,
            delayed: f64::INFINITY,
            queued: f64::INFINITY,
            started: f64::INFINITY,
            finished: f64::INFINITY,
            left: f64::INFINITY,
            is_swapped: false,
            is_last: false,
            spells: Vec::new(),
        }
    }
}

impl<'a, F: FnMut(Visit)> Recorder<'a, F> {
    pub fn new(compiled: &'a CompiledModel<'_>, each: F) -> Self {
        Self {
            shop: compiled.shop,
            timetables: &compiled.timetables,
            orders: 0,
            parts: IndexVec::new(),
            jobs: IndexVec::new(),
            installed: index_vec::index_vec![0; compiled.shop.stations.len()],
            ended: 0,
            each,
        }
    }

    fn end_visit(&mut self, part: PartId, now: f64) {
        let visit = &mut self.parts[part].0;
        visit.left = now;
        if visit.number > 0 {
            self.ended += 1;
            (self.each)(visit.clone());
        }
    }

    /// Lays the job's set-up, work and repairs over the times in which it ran.
    fn spells(&self, machine: MachineId, until: f64) -> Vec<(f64, Activity)> {
        let job = &self.jobs[machine];
        let timetable = &self.timetables[self.shop.stations[job.station].week];
        let repaired_before = |work: f64| {
            job.repairs.iter().fold(
                work,
                |end, &(start, repair)| if start < end { end + repair } else { end },
            )
        };
        let setup_end = repaired_before(job.setup);
        let activity = |run: f64| match job
            .repairs
            .iter()
            .any(|&(start, repair)| (start..start + repair).contains(&run))
        {
            true => Activity::Down,
            false if run < setup_end => Activity::SettingUp,
            false => Activity::Working,
        };
        let mut turns: Vec<f64> = job
            .repairs
            .iter()
            .flat_map(|&(start, repair)| [start, start + repair])
            .collect();
        turns.push(setup_end);
        turns.sort_by(f64::total_cmp);

        let mut spells = Vec::new();
        let mut run = 0.0;
        let ends = job
            .changes
            .iter()
            .skip(1)
            .map(|change| change.0)
            .chain([until]);
        for (&(start, is_running), end) in job
            .changes
            .iter()
            .zip(ends)
            .filter(|((start, _), end)| end > start)
        {
            if !is_running {
                spells.push((start, Activity::AwaitingOperator));
                continue;
            }
            let open = timetable.open_time(start);
            let length = timetable.open_time(end) - open;
            spells.push((start, activity(run)));
            for &turn in turns
                .iter()
                .filter(|&&turn| run < turn && turn < run + length)
            {
                spells.push((timetable.clock_time(open + turn - run), activity(turn)));
            }
            run += length;
        }
        spells.dedup_by_key(|spell| spell.1);
        spells
    }
}

impl<F: FnMut(Visit)> Observer for Recorder<'_, F> {
    fn observe(&mut self, now: f64, observation: Observation) {
        match observation {
            Observation::Installed { station } => {
                self.jobs.push(Job {
                    number: self.installed[station],
                    station,
                    ..Job::default()
                });
                self.installed[station] += 1;
            }
            Observation::Ordered { part, feed } => {
                self.orders += 1;
                let entry = (Visit::of_order(self.orders, feed, now), None);
                match self.parts.get_mut(part) {
                    Some(old) => *old = entry,
                    None => _ = self.parts.push(entry),
                }
            }
            Observation::Placed { part, step, pieces } => {
                self.end_visit(part, now);
                let old = &self.parts[part].0;
                let station = self.shop.steps[step].station;
                let fresh = Visit::of_order(old.order, old.feed, old.ordered);
                let visit = Visit {
                    number: old.number + 1,
                    step,
                    station,
                    pieces,
                    arrived: now,
                    ..fresh
                };
                self.parts[part] = (visit, None);
            }
            Observation::Carried { part, carriage } => self.parts[part].0.carriage = Some(carriage),
            Observation::Delayed { part, from } => self.parts[part].0.delayed = from,
            Observation::Queued { part } => self.parts[part].0.queued = now,
            Observation::Taken { part, machine } => {
                let (visit, on) = &mut self.parts[part];
                visit.started = now;
                visit.machine = Some(self.jobs[machine].number);
                *on = Some(machine);
            }
            Observation::SetUp { machine, time } => {
                let job = &mut self.jobs[machine];
                job.setup = time;
                job.repairs.clear();
                job.changes.clear();
            }
            Observation::Failure {
                machine,
                after,
                repair,
            } => self.jobs[machine].repairs.push((after, repair)),
            Observation::Running { machine } => self.jobs[machine].changes.push((now, true)),
            Observation::AwaitingOperator { machine } => {
                self.jobs[machine].changes.push((now, false))
            }
            Observation::Finished { part } => {
                let spells = self.parts[part]
                    .1
                    .map(|machine| self.spells(machine, now))
                    .unwrap_or_default();
                let visit = &mut self.parts[part].0;
                visit.finished = now;
                visit.spells = spells;
            }
            Observation::Swapped { part } => self.parts[part].0.is_swapped = true,
            Observation::Gone { part } => {
                self.parts[part].0.is_last = true;
                self.end_visit(part, now);
            }
        }
    }
}
