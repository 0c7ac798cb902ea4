//! All that one run knows. The other files of this folder each add the rules of one concern.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use index_vec::IndexVec;

use crate::model::{CrewId, FamilyId, FeedId, StationId, StepId, WeekId};
use crate::solve::ring::RingFinder;
use crate::solve::simulation::agenda::{Agenda, Clock, MachineId};
use crate::solve::simulation::blueprint::{Blueprint, StepPlan};
use crate::solve::simulation::controls::{Levels, PerWatched};
use crate::solve::simulation::sampler::{Stream, Wear};
use crate::solve::simulation::tally::{AtStation, FeedTally, Shapes, StationTally};
use crate::solve::simulation::witness::PartId;

pub struct Engine<'a, W = ()> {
    pub(super) blueprint: &'a Blueprint<'a>,
    pub(super) now: f64,
    pub(super) events: u64,
    pub(super) agenda: Agenda,
    pub(super) floors: IndexVec<StationId, Floor>,
    pub(super) machines: IndexVec<MachineId, Machine>,
    pub(super) parts: IndexVec<PartId, Part>,
    pub(super) spare_parts: Vec<PartId>,
    pub(super) doors: IndexVec<FeedId, Door>,
    pub(super) rosters: IndexVec<CrewId, Roster>,
    pub(super) shifts: IndexVec<WeekId, Shift>,
    pub(super) stages: IndexVec<StepId, Stage>,
    /// The bits of each travelling part's time of arrival, and a number that keeps ties in order.
    pub(super) travellers: BinaryHeap<Reverse<(u64, u64, PartId)>>,
    pub(super) journeys: u64,
    /// The parts in the stations, and the most that may be.
    pub(super) wip: u32,
    pub(super) wip_limit: u32,
    /// The feeds with orders that wait outside, and those that are stopped.
    pub(super) waiting: Vec<FeedId>,
    pub(super) stopped: Vec<FeedId>,
    pub(super) pending: Pending,
    pub(super) rings: RingFinder,
    pub(super) swapping: Vec<(StationId, Held)>,
    pub(super) books: Books,
    pub witness: W,
}

/// What must be seen to before the instant ends.
#[derive(Default)]
pub(super) struct Pending {
    pub is_any: bool,
    pub doors: bool,
    pub stations: Vec<StationId>,
    pub crews: Vec<CrewId>,
}

/// What is counted for the shop as a whole.
pub(super) struct Books {
    pub opened: f64,
    pub levels: Levels,
    pub felt_arrivals: PerWatched,
    pub stays: f64,
    pub shapes: Shapes,
}

/// A step with the stream of its process times, side by side in memory because each job needs both.
pub(super) struct Stage {
    pub plan: StepPlan,
    pub times: Stream,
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

pub(super) struct Floor {
    pub parts: u32,
    pub capacity: u32,
    /// When `parts` last changed.
    pub since: f64,
    pub is_prompt: bool,
    pub is_entrance: bool,
    pub is_pending: bool,
    pub week: WeekId,
    pub blocked_parts: u32,
    /// Machines that have never been needed take no memory.
    pub uninstalled: u32,
    /// The next to be taken first.
    pub queue: VecDeque<PartId>,
    /// The one free longest first.
    pub idle: VecDeque<MachineId>,
    /// Who waits for a place here, longest first.
    pub line: VecDeque<Held>,
    pub tally: StationTally,
    pub occupancy: Vec<f64>,
    /// For routes and scrap.
    pub choices: Stream,
    pub wear: Option<Wear>,
}

/// A part that waits for a place. Its step is already the one that it will do there.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub part: PartId,
    /// `None` for a feeder.
    pub on: Option<(StationId, MachineId)>,
    pub travel: f64,
}

pub(super) struct Machine {
    pub station: StationId,
    pub phase: Phase,
    pub part: PartId,
    /// The parts that have not left it yet.
    pub holding: u32,
    /// On the station's open clock: when the work under way ends, or when the wait under way began.
    pub mark: f64,
    pub family: Option<FamilyId>,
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
pub(super) struct Door {
    pub gaps: Stream,
    /// The orders that wait to be let in, each with when it became ready.
    pub ready: VecDeque<(f64, PartId)>,
    /// When a flood of orders was stopped, on the feed's open clock.
    pub stopped_at: f64,
    pub tally: FeedTally,
}

pub(super) struct Roster {
    pub free: u32,
    /// The first to ask comes first.
    pub requests: VecDeque<MachineId>,
    pub attending: Vec<MachineId>,
    pub busy: f64,
}

/// Where a working week stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Shift {
    /// The openings and closings so far.
    pub changes: u64,
    pub is_open: bool,
    pub changed_at: f64,
    pub open_before: f64,
}

impl<W> Engine<'_, W> {
    pub(super) fn arrival_clock(feed: FeedId) -> Clock {
        Clock::Other(feed.index())
    }

    pub(super) fn travel_clock(&self) -> Clock {
        Clock::Other(self.doors.len())
    }

    /// The week that never closes needs none.
    pub(super) fn week_clock(&self, week: WeekId) -> Clock {
        Clock::Other(self.doors.len() + week.index())
    }
}

impl Floor {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.parts < self.capacity
    }

    #[inline(always)]
    pub fn set_parts(&mut self, parts: u32, now: f64) {
        let spell = now - self.since;
        self.occupancy[self.parts as usize] += spell;
        self.tally[AtStation::PartTime] += spell * f64::from(self.parts);
        if parts as usize == self.occupancy.len() {
            self.occupancy.push(0.0);
        }
        self.parts = parts;
        self.since = now;
    }
}
