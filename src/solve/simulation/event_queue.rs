//! The future events, in a tournament tree, which takes no unpredictable branches.
//!
//! Each machine, each feed and each calendar has one next event, and travel has one for all. To schedule an event is to
//! move it; one that is not to happen has an infinite time.

use index_vec::define_index_type;

use crate::model::{FeedId, WeekId};

define_index_type! { pub struct MachineId = u32; DISABLE_MAX_INDEX_CHECK = true; }

/// Events at one time happen in this order, and within a kind by their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The attended or the unattended part of a job ends.
    PhaseEnd(MachineId),
    Arrival(FeedId),
    /// The first of the travelling parts reaches its queue.
    TravelEnd,
    /// A calendar opens or closes. [`WeekId::ALWAYS`] never does.
    ShiftChange(WeekId),
}

/// Machines' events and travel are scheduled far more often than the rest, so they are kept apart from it.
pub struct EventQueue {
    machines: Tree,
    /// The feeds, then the weeks.
    others: Tree,
    feeds: usize,
    travel_end: f64,
}

struct Tree {
    /// Node 1 is the root, and node n has the children 2n and 2n + 1. Each is the key of an event.
    nodes: Vec<u64>,
    /// In full.
    times: Vec<f64>,
    mask: u64,
}

/// The bits of a time, with the last few replaced by a number. Times are never negative, so keys sort as they do.
#[inline(always)]
fn key(time: f64, number: usize, mask: u64) -> u64 {
    time.to_bits() & !mask | number as u64
}

#[inline(always)]
fn earlier(one: u64, other: u64) -> u64 {
    std::hint::select_unpredictable(one < other, one, other)
}

impl EventQueue {
    /// It can make room for up to `most_machines`.
    pub fn new(feeds: usize, weeks: usize, most_machines: usize) -> Self {
        let others = feeds + weeks;
        let mask = others.max(most_machines).next_power_of_two() as u64 - 1;
        Self {
            machines: Tree::new(1, mask),
            others: Tree::new(others, mask),
            feeds,
            travel_end: f64::INFINITY,
        }
    }

    pub fn make_room(&mut self, machines: usize) {
        self.machines.make_room(machines);
    }

    #[inline(always)]
    pub fn schedule(&mut self, event: Event, time: f64) {
        match event {
            Event::PhaseEnd(machine) => self.machines.set(machine.index(), time),
            Event::Arrival(feed) => self.others.set(feed.index(), time),
            Event::TravelEnd => self.travel_end = time,
            Event::ShiftChange(week) => self.others.set(self.feeds + week.index(), time),
        }
    }

    #[inline(always)]
    pub fn cancel(&mut self, event: Event) {
        self.schedule(event, f64::INFINITY);
    }

    /// The first event and its time. It stays in the queue until it is scheduled again or cancelled.
    #[inline(always)]
    pub fn next(&self) -> (Event, f64) {
        let mask = self.machines.mask;
        let machine = self.machines.nodes[1];
        // Travel has the number of the week that never closes.
        let other = earlier(self.others.nodes[1], key(self.travel_end, self.feeds, mask));
        if machine <= other | mask {
            let leaf = (machine & mask) as usize;
            return (
                Event::PhaseEnd(MachineId::new(leaf)),
                self.machines.times[leaf],
            );
        }
        let leaf = (other & mask) as usize;
        match leaf.checked_sub(self.feeds) {
            None => (Event::Arrival(FeedId::new(leaf)), self.others.times[leaf]),
            Some(0) => (Event::TravelEnd, self.travel_end),
            Some(week) => (
                Event::ShiftChange(WeekId::new(week)),
                self.others.times[leaf],
            ),
        }
    }
}

impl Tree {
    fn new(events: usize, mask: u64) -> Self {
        let mut tree = Self {
            nodes: Vec::new(),
            times: Vec::new(),
            mask,
        };
        tree.make_room(events);
        tree
    }

    fn make_room(&mut self, events: usize) {
        let leaves = events.next_power_of_two();
        if leaves > self.times.len() {
            self.times.resize(leaves, f64::INFINITY);
            self.nodes = vec![u64::MAX; 2 * leaves];
            for leaf in 0..leaves {
                self.set(leaf, self.times[leaf]);
            }
        }
    }

    #[inline(always)]
    fn set(&mut self, leaf: usize, time: f64) {
        self.times[leaf] = time;
        let mut winner = key(time, leaf, self.mask);
        let mut node = self.times.len() + leaf;
        // The length is a power of two, so this mask changes no index. It spares the loop its bounds checks.
        let nodes = &mut self.nodes[..];
        let Some(last) = nodes.len().checked_sub(1) else {
            return;
        };
        nodes[node & last] = winner;
        while node > 1 {
            winner = earlier(nodes[(node ^ 1) & last], winner);
            node /= 2;
            nodes[node & last] = winner;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn events_come_by_time_then_by_kind_then_by_id() {
        let machine = |number: usize| Event::PhaseEnd(MachineId::new(number));
        let in_order = [
            (Event::ShiftChange(WeekId::new(2)), 0.3),
            (machine(4), 0.7),
            (machine(0), 1.1),
            (machine(8), 1.1),
            (Event::Arrival(FeedId::new(0)), 1.1),
            (Event::Arrival(FeedId::new(2)), 1.1),
            (Event::TravelEnd, 1.1),
            (Event::ShiftChange(WeekId::new(1)), 1.1),
            (machine(3), 1.1 + 1e-12),
        ];
        let mut queue = EventQueue::new(3, 3, 9);
        queue.schedule(machine(0), 1.1);
        queue.make_room(9);
        for &(event, time) in in_order
            .iter()
            .rev()
            .filter(|(event, _)| *event != machine(0))
        {
            queue.schedule(event, time);
        }
        for (event, time) in in_order {
            assert_eq!(queue.next(), (event, time));
            queue.cancel(event);
        }
        assert_eq!(queue.next().1, f64::INFINITY);
    }
}
