//! One replication: the shop, event by event.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use index_vec::{IndexVec, index_vec};
use rand::{Rng, SeedableRng};

use super::agenda::Agenda;
use super::sampler::{ProcessTime, Stream, exponential, repair_time};
use super::tally::{StationTally, Tally};
use crate::model::{Breakdowns, FeedId, Origin, Shop, StationId, StepId, WhenFull, limits};
use crate::solve::ring::RingFinder;
use crate::support::control::Control;

/// Events between looks at the stop flag and the bound on memory.
const BURST: u64 = 8192;
/// More parts than this in unlimited queues is an overload.
const MOST_QUEUED: usize = 5 * limits::CAPACITY as usize;

/// What all replications share.
pub struct Blueprint<'a> {
    shop: &'a Shop,
    steps: IndexVec<StepId, StepPlan>,
}

struct StepPlan {
    station: StationId,
    time: ProcessTime,
    /// A random word picks the first outcome whose limit it does not reach; the last has none.
    limits: Vec<u64>,
    /// `None` leaves the shop.
    outcomes: Vec<Option<StepId>>,
    product: Option<FeedId>,
}

impl<'a> Blueprint<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let steps = shop.steps.iter().map(|step| {
            let hops = step.next.iter().map(|hop| Some(hop.step));
            let outcomes: Vec<_> = hops.chain((step.exit > 0.0).then_some(None)).collect();
            let limits = step.next.iter().take(outcomes.len() - 1).scan(0.0, |sum, hop| {
                *sum += hop.probability;
                Some((*sum * u64::MAX as f64) as u64)
            });
            let time = ProcessTime::new(step.time, step.scv);
            StepPlan { station: step.station, time, limits: limits.collect(), outcomes, product: step.product }
        });
        Self { shop, steps: steps.collect() }
    }
}

/// A finished part that waits for room, and the step that it will do there.
#[derive(Clone, Copy)]
struct Held {
    by: Origin,
    step: StepId,
}

struct Floor {
    capacity: u32,
    breakdowns: Option<Breakdowns>,
    parts: u32,
    idle_machines: u32,
    blocked_machines: u32,
    /// When `parts` last changed.
    since: f64,
    queue: VecDeque<StepId>,
    /// The bits of each running job's end time, and its step.
    jobs: BinaryHeap<Reverse<(u64, StepId)>>,
    line: VecDeque<Held>,
    /// Each station draws from streams of its own, so that two variants of a shop meet the same luck.
    times: Stream,
    choices: Stream,
    tally: StationTally,
}

pub struct Replication<'a> {
    blueprint: &'a Blueprint<'a>,
    /// The clock restarts with each call of `run`, which keeps its precision.
    now: f64,
    /// A clock for each station, then one for each feed.
    agenda: Agenda,
    floors: IndexVec<StationId, Floor>,
    arrivals: IndexVec<FeedId, (Stream, f64)>,
    in_shop: IndexVec<FeedId, u32>,
    rings: RingFinder,
    swapping: Vec<(StationId, StepId)>,
    /// A stretch of time is tallied by subtracting its start and adding its end.
    tally: Tally,
}

impl<'a> Replication<'a> {
    pub fn new(blueprint: &'a Blueprint<'a>, seed: u64, number: u64) -> Self {
        let shop = blueprint.shop;
        let mut seeds = Stream::seed_from_u64(Stream::seed_from_u64(seed).next_u64() ^ number);
        let mut stream = || Stream::seed_from_u64(seeds.next_u64());
        let floors = shop.stations.iter().map(|centre| Floor {
            capacity: centre.capacity.unwrap_or(u32::MAX),
            breakdowns: centre.breakdowns,
            parts: 0,
            idle_machines: centre.machines,
            blocked_machines: 0,
            since: 0.0,
            queue: VecDeque::new(),
            jobs: BinaryHeap::new(),
            line: VecDeque::new(),
            times: stream(),
            choices: stream(),
            tally: StationTally { time_with: vec![0.0], ..StationTally::default() },
        });
        let mut replication = Self {
            blueprint,
            now: 0.0,
            agenda: Agenda::new(shop.stations.len() + shop.feeds.len()),
            floors: floors.collect(),
            arrivals: shop.feeds.iter().map(|_| (stream(), 0.0)).collect(),
            in_shop: index_vec![0; shop.feeds.len()],
            rings: RingFinder::new(shop.stations.len()),
            swapping: Vec::new(),
            tally: Tally::empty(shop),
        };
        shop.feeds.indices().for_each(|feed| replication.schedule_arrival(feed));
        replication
    }

    pub fn parts_at(&self, station: StationId) -> u32 {
        self.floors[station].parts
    }

    pub fn has_overflowed(&self) -> bool {
        self.floors.iter().filter(|floor| floor.capacity == u32::MAX).map(|floor| floor.queue.len()).sum::<usize>()
            > MOST_QUEUED
    }

    /// Goes on for `events` arrivals and completions, and returns what happened in them.
    pub fn run(&mut self, mut events: u64, control: &Control) -> Tally {
        while events > 0 && !control.is_stopped() && !self.has_overflowed() {
            let burst = events.min(BURST);
            events -= burst;
            for _ in 0..burst {
                let (clock, time) = self.agenda.next();
                self.now = time;
                match clock.checked_sub(self.floors.len()) {
                    None => self.complete(StationId::new(clock)),
                    Some(feed) => self.arrive(FeedId::new(feed)),
                }
            }
        }
        self.close_books()
    }

    fn arrive(&mut self, id: FeedId) {
        let feed = &self.blueprint.shop.feeds[id];
        let floor = &mut self.floors[feed.station];
        if floor.parts < floor.capacity {
            floor.set_parts(floor.parts + 1, self.now);
            self.enter(feed.station, feed.first);
            self.admit(id);
        } else if feed.when_full == WhenFull::Wait {
            floor.line.push_back(Held { by: Origin::Feeder(id), step: feed.first });
            self.set_arrival(id, f64::INFINITY);
        } else {
            self.tally.feeds[id].lost += 1;
            self.schedule_arrival(id);
        }
    }

    fn admit(&mut self, feed: FeedId) {
        self.tally.feeds[feed].admitted += 1;
        self.tally.feeds[feed].part_time -= self.now;
        self.in_shop[feed] = self.in_shop[feed].wrapping_add(1);
        self.schedule_arrival(feed);
    }

    fn schedule_arrival(&mut self, feed: FeedId) {
        let gap = exponential(&mut self.arrivals[feed].0) / self.blueprint.shop.feeds[feed].rate;
        self.set_arrival(feed, self.now + gap);
    }

    fn set_arrival(&mut self, feed: FeedId, time: f64) {
        self.arrivals[feed].1 = time;
        self.agenda.set(self.floors.len() + feed.index(), time);
    }

    fn complete(&mut self, station: StationId) {
        let floor = &mut self.floors[station];
        let Some(Reverse((_, step))) = floor.jobs.pop() else { return };
        floor.tally.completions += 1;
        let plan = &self.blueprint.steps[step];
        let outcome = if plan.limits.is_empty() {
            0
        } else {
            let word = floor.choices.next_u64();
            plan.limits.iter().filter(|&&limit| limit <= word).count()
        };
        match plan.outcomes[outcome] {
            Some(next) => self.send(station, next),
            None => {
                self.depart(plan.product);
                self.release(station);
            }
        }
    }

    fn depart(&mut self, product: Option<FeedId>) {
        self.tally.departures += 1;
        if let Some(product) = product {
            self.tally.feeds[product].departures += 1;
            self.tally.feeds[product].part_time += self.now;
            self.in_shop[product] -= 1;
        }
    }

    fn send(&mut self, from: StationId, step: StepId) {
        let to = self.blueprint.steps[step].station;
        let floor = &mut self.floors[to];
        if to == from {
            self.exchange(from, step);
        } else if floor.parts < floor.capacity {
            floor.set_parts(floor.parts + 1, self.now);
            self.enter(to, step);
            self.release(from);
        } else if !self.swap(from, to, step) {
            self.floors[to].line.push_back(Held { by: Origin::Station(from), step });
            self.floors[from].blocked_machines += 1;
            self.floors[from].tally.blocked -= self.now;
            self.set_clock(from);
        }
    }

    /// Moves every part on a ring at once, if the part that finished at `from` closes one.
    fn swap(&mut self, from: StationId, to: StationId, step: StepId) -> bool {
        if self.floors[to].blocked_machines == 0 || self.floors[from].line.is_empty() {
            return false;
        }
        let line = |station: StationId| self.floors[station].line.iter().map(|held| held.by.station());
        let Some(ring) = self.rings.find(from, to, line) else { return false };
        self.tally.swaps.record(ring, 1.0);
        self.swapping.push((to, step));
        for moving in ring {
            self.floors[moving.from].unblock(self.now);
            self.swapping.extend(self.floors[moving.to].line.remove(moving.place).map(|held| (moving.to, held.step)));
        }
        while let Some((station, step)) = self.swapping.pop() {
            self.exchange(station, step);
        }
        true
    }

    /// A part leaves `station`. The first in its line takes the place, which frees a place upstream in turn.
    #[inline]
    fn release(&mut self, mut station: StationId) {
        while let Some(held) = self.floors[station].line.pop_front() {
            self.exchange(station, held.step);
            match held.by {
                Origin::Feeder(feed) => return self.admit(feed),
                Origin::Station(upstream) => station = upstream,
            }
            self.floors[station].unblock(self.now);
        }
        let floor = &mut self.floors[station];
        floor.set_parts(floor.parts - 1, self.now);
        match floor.queue.pop_front() {
            Some(next) => floor.start(next, self.now, self.blueprint),
            None => floor.idle_machines += 1,
        }
        self.set_clock(station);
    }

    /// One part leaves a machine of `station` as another joins the back of its queue.
    fn exchange(&mut self, station: StationId, step: StepId) {
        let floor = &mut self.floors[station];
        let next = floor.queue.pop_front().inspect(|_| floor.queue.push_back(step)).unwrap_or(step);
        floor.start(next, self.now, self.blueprint);
        self.set_clock(station);
    }

    #[inline]
    fn enter(&mut self, station: StationId, step: StepId) {
        let floor = &mut self.floors[station];
        if floor.idle_machines == 0 {
            return floor.queue.push_back(step);
        }
        floor.idle_machines -= 1;
        floor.start(step, self.now, self.blueprint);
        self.set_clock(station);
    }

    #[inline]
    fn set_clock(&mut self, station: StationId) {
        let next = self.floors[station].jobs.peek().map_or(f64::INFINITY, |Reverse((end, _))| f64::from_bits(*end));
        self.agenda.set(station.index(), next);
    }

    /// Ends every open stretch of time, hands over the tally, and restarts the clock at zero.
    fn close_books(&mut self) -> Tally {
        let shop = self.blueprint.shop;
        let end = std::mem::take(&mut self.now);
        let mut tally = Tally { time: end, ..std::mem::replace(&mut self.tally, Tally::empty(shop)) };
        for station in shop.stations.indices() {
            tally.stations[station] = self.floors[station].close_books(end);
            self.set_clock(station);
        }
        for feed in shop.feeds.indices() {
            tally.feeds[feed].part_time += f64::from(self.in_shop[feed]) * end;
            self.set_arrival(feed, self.arrivals[feed].1 - end);
        }
        tally
    }
}

impl Floor {
    #[inline]
    fn set_parts(&mut self, parts: u32, now: f64) {
        self.tally.time_with[self.parts as usize] += now - self.since;
        if parts as usize == self.tally.time_with.len() {
            self.tally.time_with.push(0.0);
        }
        (self.parts, self.since) = (parts, now);
    }

    #[inline]
    fn start(&mut self, step: StepId, now: f64, blueprint: &Blueprint<'_>) {
        let mut time = blueprint.steps[step].time.draw(&mut self.times);
        if let Some(breakdowns) = self.breakdowns {
            let repairs = repair_time(breakdowns, time, &mut self.times);
            self.tally.work += time;
            self.tally.repairs += repairs;
            time += repairs;
        }
        self.jobs.push(Reverse(((now + time).to_bits(), step)));
    }

    fn unblock(&mut self, now: f64) {
        self.blocked_machines -= 1;
        self.tally.blocked += now;
    }

    fn close_books(&mut self, end: f64) -> StationTally {
        self.set_parts(self.parts, end);
        self.since = 0.0;
        self.tally.blocked += f64::from(self.blocked_machines) * end;
        let earlier = |Reverse((time, step))| Reverse(((f64::from_bits(time) - end).to_bits(), step));
        self.jobs = self.jobs.drain().map(earlier).collect();
        let fresh = StationTally { time_with: vec![0.0; self.parts as usize + 1], ..StationTally::default() };
        std::mem::replace(&mut self.tally, fresh)
    }
}
