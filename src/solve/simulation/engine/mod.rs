//! One replication: the shop, event by event.
//!
//! # The life of a part
//!
//! An order arrives ([`orders`]). It waits for its components and for a place, or is lost. Once admitted it is a part,
//! which holds a place at one station until it leaves the shop. It is carried there ([`transport`]), travels, lies for its delay and
//! queues ([`moves`]). A free machine
//! takes it by the station's rules ([`queues`], [`dispatching`], [`batches`]), and may wait for an operator ([`crews`]). The job's whole length,
//! repairs included, is drawn when the machine takes the part, and it pauses while the station is closed
//! ([`calendars`]). A finished part moves on if its next station has a place, and else blocks its machine.
//!
//! # Guarantees
//!
//! - Within one instant parts move and orders enter, then free machines take parts, then operators are assigned, then
//!   vehicles are sent. What is still tied goes in file order.
//! - A free place goes to the part blocked longest, and only then to an order outside.
//! - A part that would close a ring of blocked parts moves them all at once, so no shop deadlocks.
//! - The same shop, seed and number give the same run, whoever observes it.

mod accumulators;
mod batches;
mod calendars;
mod crews;
mod dispatching;
mod moves;
mod orders;
mod queues;
mod state;
mod transport;

use std::collections::{BinaryHeap, VecDeque};

use index_vec::{IndexVec, index_vec};
use rand::{Rng, SeedableRng};

pub use self::state::Engine;
use self::state::{
    Accumulators, CalendarState, CrewState, FeedState, Fleet, Pending, StationState, StepState,
};
use super::compiled::CompiledModel;
use super::controls::{PerWatched, StateLevels};
use super::event_queue::{Event, EventQueue};
use super::observer::Observer;
use super::sampler::{FailureProcess, RandomStream, stream};
use super::tally::{Distributions, FeedTally, StationTally};
use super::timetable::slack;
use crate::model::{CompiledCrew, CrewId, FeedId, StationId, StepId};
use crate::solve::ring::RingFinder;

/// So many machines of each station are there from the start, which settles their ties in file order.
const FIRST_MACHINES: u32 = 16;

impl<'a, O: Observer> Engine<'a, O> {
    /// An empty shop at Monday 00:00. Each `number` has its own random numbers.
    pub fn new(compiled: &'a CompiledModel<'a>, seed: u64, number: u64, observer: O) -> Self {
        let shop = compiled.shop;
        let run =
            RandomStream::seed_from_u64(RandomStream::seed_from_u64(seed).next_u64() ^ number)
                .next_u64();
        let feed_state = |feed: FeedId| FeedState {
            gaps: stream(
                run,
                ("arrivals", &shop.feeds[feed].name, shop.is_product(feed)),
            ),
            ready: VecDeque::new(),
            stopped_at: 0.0,
            tally: FeedTally::default(),
        };
        let crew_state = |(crew, &pool): (&CompiledCrew, &CrewId)| CrewState {
            free: crew.size,
            pool,
            requests: VecDeque::new(),
            week: crew.week,
            busy: 0.0,
        };
        let machines = shop
            .stations
            .iter()
            .map(|compiled_station| compiled_station.machines as usize)
            .sum();
        let mut engine = Self {
            compiled,
            now: 0.0,
            events: 0,
            event_queue: EventQueue::new(shop.feeds.len(), shop.weeks.len(), machines),
            stations: shop
                .stations
                .indices()
                .map(|station| station_state(compiled, station, run))
                .collect(),
            machines: IndexVec::new(),
            parts: IndexVec::new(),
            spare_parts: Vec::new(),
            feeds: shop.feeds.indices().map(feed_state).collect(),
            crews: shop
                .crews
                .iter()
                .zip(&compiled.crew_pools)
                .map(crew_state)
                .collect(),
            calendars: index_vec![CalendarState::default(); shop.weeks.len()],
            steps: shop
                .steps
                .indices()
                .map(|step| step_state(compiled, step, run))
                .collect(),
            family_queues: index_vec![0; shop.steps.len()],
            travellers: BinaryHeap::new(),
            fleet: Fleet::of(shop),
            trips: 0,
            turns: 0,
            last_release: 0.0,
            wip: 0,
            wip_limit: shop.wip_limit.unwrap_or(u32::MAX),
            waiting: Vec::new(),
            stopped: Vec::new(),
            pending: Pending::default(),
            rings: RingFinder::new(shop.stations.len()),
            swapping: Vec::new(),
            accumulators: Accumulators {
                opened: 0.0,
                levels: StateLevels::default(),
                weighted_arrivals: PerWatched::default(),
                stays: 0.0,
                distributions: Distributions::empty(shop),
            },
            observer,
        };
        for &station in &shop.topology.live {
            for _ in 0..shop.stations[station].machines.min(FIRST_MACHINES) {
                let machine = engine.install(station);
                engine.stations[station].idle.push_back(machine);
            }
        }
        engine.start_calendars();
        for feed in shop
            .feeds
            .indices()
            .filter(|&feed| shop.feeds[feed].rate > 0.0)
        {
            engine.schedule_arrival(feed);
        }
        engine
    }

    pub fn now(&self) -> f64 {
        self.now
    }

    /// Arrivals, completions and changes of shift so far.
    pub fn events(&self) -> u64 {
        self.events
    }

    /// Goes on until the time `until`, or until there have been `most_events` in all. Returns whether it got there.
    pub fn run(&mut self, until: f64, most_events: u64) -> bool {
        loop {
            let (event, time) = self.event_queue.next();
            if self.pending.is_any && time > self.now + slack(self.now) {
                self.end_instant();
                continue;
            }
            if time >= until {
                self.now = self.now.max(until);
                return true;
            }
            if self.events >= most_events {
                return false;
            }
            if time > self.now {
                self.now = time;
            }
            match event {
                Event::PhaseEnd(machine) => self.end_phase(machine),
                Event::Arrival(feed) => self.arrive(feed),
                Event::TravelEnd => self.end_travel(),
                Event::ShiftChange(week) => self.change_shift(week),
            }
        }
    }

    #[inline(never)]
    fn end_instant(&mut self) {
        if std::mem::take(&mut self.pending.admission) {
            self.let_orders_in();
        }
        // Machines that asked earlier get their operators before those that start now.
        self.assign_pending();
        self.dispatch_pending();
        if !self.fleet.requests.is_empty() {
            self.send_vehicles();
        }
        self.pending.is_any = false;
    }
}

fn station_state(compiled: &CompiledModel<'_>, station: StationId, run: u64) -> StationState {
    let compiled_station = &compiled.shop.stations[station];
    let order = &compiled.queue_orders[station];
    StationState {
        parts: 0,
        capacity: compiled_station.capacity.unwrap_or(u32::MAX),
        since: 0.0,
        starts_at_once: compiled.starts_at_once[station],
        is_entrance: compiled.is_entrance[station],
        is_pending: false,
        week: compiled_station.week,
        rule: order.ranks.first().copied().unwrap_or_default(),
        has_more_ranks: order.ranks.len() > 1,
        prefers_family: order.before_family.is_some(),
        crew: compiled_station.crew,
        attended: compiled_station.attended,
        least_load: compiled_station
            .batch
            .filter(|batch| !batch.by_family)
            .map_or(1, |batch| batch.min),
        most_load: compiled_station.load_size(),
        is_batch: compiled_station.batch.is_some(),
        loads_by_family: compiled_station.loads_by_family(),
        blocked_parts: 0,
        uninstalled: compiled_station.machines,
        queue: VecDeque::new(),
        idle: VecDeque::new(),
        blocked_queue: VecDeque::new(),
        tally: StationTally::default(),
        occupancy: vec![0.0],
        choices: stream(run, ("choices", &compiled_station.name)),
        delays: stream(run, ("delays", &compiled_station.name)),
        failures: compiled_station.breakdowns.map(|breakdowns| {
            FailureProcess::new(
                breakdowns,
                stream(run, ("failures", &compiled_station.name)),
            )
        }),
    }
}

fn step_state(compiled: &CompiledModel<'_>, id: StepId, run: u64) -> StepState {
    let shop = compiled.shop;
    let step = &compiled.shop.steps[id];
    let operation = step
        .product
        .map(|product| (&shop.feeds[product].name, id - shop.feeds[product].first));
    StepState {
        compiled: compiled.steps[id],
        times: stream(run, ("times", &shop.stations[step.station].name, operation)),
    }
}
