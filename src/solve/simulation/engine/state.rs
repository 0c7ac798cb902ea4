//! All that one run knows. The other files of this folder each add the rules of one concern.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use crate::model::{CrewId, FamilyId, FeedId, Rule, Shop, StationId, StepId, WeekId};
use crate::solve::ring::RingFinder;
use crate::solve::simulation::compiled::{CompiledModel, CompiledStep, LoadFamilyId, TransitId};
use crate::solve::simulation::controls::{PerWatched, StateLevels};
use crate::solve::simulation::event_queue::{EventQueue, MachineId};
use crate::solve::simulation::observer::PartId;
use crate::solve::simulation::sampler::{FailureProcess, RandomStream};
use crate::solve::simulation::tally::{
    Distributions, FeedTally, StationCount, StationTally, TransportTally,
};

define_index_type! { pub struct VehicleId = u32; }

pub struct Engine<'a, O = ()> {
    pub(super) compiled: &'a CompiledModel<'a>,
    pub(super) now: f64,
    pub(super) events: u64,
    pub(super) event_queue: EventQueue,
    pub(super) stations: IndexVec<StationId, StationState>,
    pub(super) machines: IndexVec<MachineId, Machine>,
    pub(super) parts: IndexVec<PartId, Part>,
    pub(super) spare_parts: Vec<PartId>,
    pub(super) feeds: IndexVec<FeedId, FeedState>,
    pub(super) crews: IndexVec<CrewId, CrewState>,
    pub(super) calendars: IndexVec<WeekId, CalendarState>,
    pub(super) steps: IndexVec<StepId, StepState>,
    /// The parts in the queue, where loads are by family.
    pub(super) family_queues: IndexVec<LoadFamilyId, u32>,
    pub(super) travellers: BinaryHeap<Reverse<Traveller>>,
    pub(super) fleet: Fleet,
    pub(super) trips: u32,
    pub(super) turns: u64,
    pub(super) last_release: f64,
    /// The parts in the stations, and the most that may be.
    pub(super) wip: u32,
    pub(super) wip_limit: u32,
    /// The feeds with orders that wait outside, and those that are stopped.
    pub(super) waiting: Vec<FeedId>,
    pub(super) stopped: Vec<FeedId>,
    pub(super) pending: Pending,
    pub(super) rings: RingFinder,
    pub(super) swapping: Vec<(StationId, BlockedPart)>,
    pub(super) accumulators: Accumulators,
    pub observer: O,
}

/// What must be seen to before the instant ends.
#[derive(Default)]
pub(super) struct Pending {
    pub is_any: bool,
    pub admission: bool,
    pub stations: Vec<StationId>,
    pub crews: Vec<CrewId>,
}

/// What is counted for the shop as a whole.
pub(super) struct Accumulators {
    pub opened: f64,
    pub levels: StateLevels,
    pub weighted_arrivals: PerWatched,
    pub stays: f64,
    pub distributions: Distributions,
}

/// A step with the stream of its process times, side by side in memory because each job needs both.
pub(super) struct StepState {
    pub compiled: CompiledStep,
    pub times: RandomStream,
}

/// A part on its way. One number sorts faster than three: its time of arrival, its trip, which settles ties, and its id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Traveller(u128);

/// A part in a queue, with its first rank.
#[derive(Clone, Copy)]
pub(super) struct Queued {
    pub rank: f64,
    pub part: PartId,
}

/// An order, from when it is placed.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub step: StepId,
    pub pieces: u32,
    pub feed: FeedId,
    pub priority: i32,
    pub ordered: f64,
    pub entered: f64,
    /// Infinite without a due date.
    pub due: f64,
    /// The order that this one is a component of, and how many go into each of its pieces.
    pub parent: Option<(PartId, u32)>,
    /// Its own components that are not done yet.
    pub missing: u32,
}

pub(super) struct StationState {
    pub parts: u32,
    pub capacity: u32,
    /// When `parts` last changed.
    pub since: f64,
    pub starts_at_once: bool,
    pub is_entrance: bool,
    pub is_pending: bool,
    pub week: WeekId,
    /// The first of its rules that gives a rank, and whether others do too.
    pub rule: Rule,
    pub has_more_ranks: bool,
    pub prefers_family: bool,
    pub crew: Option<CrewId>,
    pub attended: f64,
    /// The parts that a machine needs to start, and the most that it takes. Loads by family have their own.
    pub least_load: u32,
    pub most_load: u32,
    pub is_batch: bool,
    pub loads_by_family: bool,
    pub blocked_parts: u32,
    /// Machines that have never been needed take no memory.
    pub uninstalled: u32,
    /// The next to be taken first.
    pub queue: VecDeque<Queued>,
    /// The one free longest first.
    pub idle: VecDeque<MachineId>,
    /// Who waits for a place here, longest first.
    pub blocked_queue: VecDeque<BlockedPart>,
    pub tally: StationTally,
    pub occupancy: Vec<f64>,
    /// For routes and scrap.
    pub choices: RandomStream,
    pub delays: RandomStream,
    pub failures: Option<FailureProcess>,
}

/// A part that waits for a place. Its step is already the one that it will do there.
#[derive(Clone, Copy)]
pub(super) struct BlockedPart {
    pub part: PartId,
    /// `None` for a feeder.
    pub on: Option<(StationId, MachineId)>,
    pub transit: Option<TransitId>,
}

pub(super) struct Machine {
    pub station: StationId,
    pub phase: Phase,
    pub part: PartId,
    /// The parts that have not left it yet.
    pub holding: u32,
    /// On the station's open clock: when the work under way ends, or when the wait under way began.
    pub phase_time: f64,
    pub family: Option<FamilyId>,
    /// When its job first asked for an operator, counted in requests.
    pub turn: u64,
    /// Whose operator it has, while it is attended.
    pub crew: CrewId,
    /// What is left of its job with an operator, and then without.
    pub attended: f64,
    pub unattended: f64,
    /// The rest of a batch.
    pub load: Vec<PartId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Idle,
    AwaitingOperator,
    Attended,
    Running,
    Blocked,
}

/// Where a feed's orders arrive.
pub(super) struct FeedState {
    pub gaps: RandomStream,
    /// The orders that wait to be let in, each with when it became ready.
    pub ready: VecDeque<(f64, PartId)>,
    /// When a saturated feed was stopped, on the feed's open clock.
    pub stopped_at: f64,
    pub tally: FeedTally,
}

pub(super) struct CrewState {
    pub free: u32,
    /// The crew that keeps the requests for all that help each other.
    pub pool: CrewId,
    /// The first to ask comes first.
    pub requests: VecDeque<MachineId>,
    pub week: WeekId,
    pub busy: f64,
}

pub(super) struct Fleet {
    /// Whether moves have lengths.
    pub is_on_floor: bool,
    /// The vehicles that stand, each with where.
    pub free: BTreeSet<(StationId, VehicleId)>,
    /// The first to take its place comes first.
    pub requests: VecDeque<Move>,
    pub under_way: FxHashMap<PartId, (Move, Option<VehicleId>)>,
    pub tally: TransportTally,
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub part: PartId,
    pub from: StationId,
    pub to: StationId,
    /// When the part took its place.
    pub since: f64,
    /// What follows the move.
    pub transit: Option<TransitId>,
}

impl Fleet {
    pub fn of(shop: &Shop) -> Self {
        let vehicles = shop.transport.iter().flat_map(|transport| {
            (0..transport.vehicles.unwrap_or(0))
                .map(|number| (transport.depot, VehicleId::from_raw(number)))
        });
        Self {
            is_on_floor: shop.distances.is_some(),
            free: vehicles.collect(),
            requests: VecDeque::new(),
            under_way: FxHashMap::default(),
            tally: TransportTally::default(),
        }
    }

    /// The first free vehicle of each station that has any.
    pub fn first_free(&self) -> impl Iterator<Item = (StationId, VehicleId)> {
        let next = |&(station, _): &(StationId, VehicleId)| {
            self.free
                .range((station + 1, VehicleId::new(0))..)
                .next()
                .copied()
        };
        std::iter::successors(self.free.first().copied(), next)
    }
}

/// Where a working week stands.
#[derive(Clone, Copy, Default)]
pub(super) struct CalendarState {
    /// The openings and closings so far.
    pub changes: u64,
    pub is_open: bool,
    pub changed_at: f64,
    pub open_before: f64,
    /// The open clock at the next change.
    pub open_until: f64,
}

impl Traveller {
    pub fn new(arrival: f64, trip: u32, part: PartId) -> Self {
        Self(u128::from(arrival.to_bits()) << 64 | u128::from(trip) << 32 | u128::from(part.raw()))
    }

    pub fn arrival(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }

    pub fn part(self) -> PartId {
        PartId::from_raw(self.0 as u32)
    }
}

impl StationState {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.parts < self.capacity
    }

    #[inline(always)]
    pub fn has_free_machine(&self) -> bool {
        !self.idle.is_empty() || self.uninstalled > 0
    }

    #[inline(always)]
    pub fn can_start(&self) -> bool {
        self.queue.len() >= self.least_load as usize && self.has_free_machine()
    }

    #[inline(always)]
    pub fn set_parts(&mut self, parts: u32, now: f64) {
        let spell = now - self.since;
        self.occupancy[self.parts as usize] += spell;
        self.tally[StationCount::PartTime] += spell * f64::from(self.parts);
        if parts as usize == self.occupancy.len() {
            self.occupancy.push(0.0);
        }
        self.parts = parts;
        self.since = now;
    }
}
