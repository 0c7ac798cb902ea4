//! The order of a queue: a station's rule and its tie-breaks.

use std::cmp::Ordering;

use super::state::{Engine, Queued};
use crate::model::{Rule, StationId};
use crate::solve::simulation::observer::{Observer, PartId};

/// In a queue up to this long, a part finds its place sooner by stepping forward than by halving.
const SHORT_QUEUE: usize = 16;

impl<O: Observer> Engine<'_, O> {
    /// The queue is kept in the order of the ranks: the lowest first, and in a tie the part that came first.
    #[inline(always)]
    pub(super) fn enqueue_by_rule(&mut self, station: StationId, part: PartId) {
        let rank = self.rank(station, self.stations[station].rule, part);
        let queued = Queued { rank, part };
        if self.stations[station].has_more_ranks {
            return self.enqueue_by_all_ranks(station, queued);
        }
        let queue = &mut self.stations[station].queue;
        let mut place = queue.len();
        if place > SHORT_QUEUE && queue[place - 1].rank > rank {
            queue.insert(queue.partition_point(|other| other.rank <= rank), queued);
        } else {
            queue.push_back(queued);
            while place > 0 && queue[place - 1].rank > rank {
                queue.swap(place - 1, place);
                place -= 1;
            }
        }
    }

    #[inline(never)]
    fn enqueue_by_all_ranks(&mut self, station: StationId, queued: Queued) {
        let rules = &self.compiled.queue_orders[station].ranks;
        let goes_before = |other: &Queued| {
            self.compare(station, rules, other.part, queued.part)
                .is_le()
        };
        let place = self.stations[station].queue.partition_point(goes_before);
        self.stations[station].queue.insert(place, queued);
    }

    #[inline(always)]
    fn rank(&self, station: StationId, rule: Rule, part: PartId) -> f64 {
        match rule {
            Rule::Fifo | Rule::SameFamily => 0.0,
            Rule::Priority => -f64::from(self.parts[part].priority),
            Rule::Shortest => {
                self.steps[self.parts[part].step].compiled.setup + self.run_time(station, part)
            }
            Rule::DueDate => self.parts[part].due,
        }
    }

    fn compare(&self, station: StationId, rules: &[Rule], one: PartId, other: PartId) -> Ordering {
        let ranks = |part: PartId| {
            rules
                .iter()
                .map(move |&rule| self.rank(station, rule, part))
        };
        ranks(one)
            .partial_cmp(ranks(other))
            .unwrap_or(Ordering::Equal)
    }

    #[inline(always)]
    pub(super) fn take_by_rule(&mut self, station: StationId) -> Option<PartId> {
        let taken = if self.stations[station].prefers_family {
            let place = self.first_by_rule(station, |_| true)?;
            self.stations[station].queue.remove(place)
        } else {
            self.stations[station].queue.pop_front()
        };
        Some(taken?.part)
    }

    /// The place in the queue of the part that the rules choose among the candidates.
    #[inline(always)]
    pub(super) fn first_by_rule(
        &self,
        station: StationId,
        is_candidate: impl Fn(PartId) -> bool,
    ) -> Option<usize> {
        let order = &self.compiled.queue_orders[station];
        let queue = &self.stations[station].queue;
        let first = queue.iter().position(|queued| is_candidate(queued.part))?;
        let Some(before_family) = order.before_family else {
            return Some(first);
        };
        let rules = &order.ranks[..before_family];
        for (place, &Queued { part, .. }) in (first..).zip(queue.range(first..)) {
            if !rules.is_empty()
                && self
                    .compare(station, rules, queue[first].part, part)
                    .is_ne()
            {
                break;
            }
            if self.set_up_for(station, part).is_some() && is_candidate(part) {
                return Some(place);
            }
        }
        Some(first)
    }

    /// The place among the idle machines of the first that is set up for the part's family.
    #[inline(always)]
    pub(super) fn set_up_for(&self, station: StationId, part: PartId) -> Option<usize> {
        let family = self.steps[self.parts[part].step].compiled.family?;
        self.stations[station]
            .idle
            .iter()
            .position(|&machine| self.machines[machine].family == Some(family))
    }

    /// The mean time of the part's run, without its set-up.
    #[inline(always)]
    pub(super) fn run_time(&self, station: StationId, part: PartId) -> f64 {
        let part = &self.parts[part];
        let pieces = if self.stations[station].is_batch {
            1
        } else {
            part.pieces
        };
        self.steps[part.step].compiled.time * f64::from(pieces)
    }
}
