//! Orders: their arrival, their components, their wait outside, and their end.

use super::state::{BlockedPart, Engine, Part};
use crate::model::{FeedId, StepId, WeekId, WhenFull};
use crate::solve::simulation::event_queue::Event;
use crate::solve::simulation::observer::{Observation, Observer, PartId};
use crate::solve::simulation::tally::FeedCount;
use crate::solve::simulation::timetable::slack;

/// Shorter delivery times, in the shop's unit, are counted as this. It bounds the range of a histogram.
const LEAST_COUNTED: f64 = 1e-18;

impl<O: Observer> Engine<'_, O> {
    pub(super) fn schedule_arrival(&mut self, id: FeedId) {
        let feed = &self.compiled.shop.feeds[id];
        let gap = self.compiled.gaps[id].draw(&mut self.feeds[id].gaps);
        if !self.compiled.controls.is_counted[id] {
            self.count_excess_arrivals(id, 1.0 - gap);
        }
        let time = self.clock_time(feed.week, self.open_time(feed.week) + gap / feed.rate);
        self.event_queue.schedule(Event::Arrival(id), time);
    }

    /// Sets the feed's next arrival, whatever was drawn.
    #[cfg(test)]
    pub fn schedule_order(&mut self, feed: FeedId, time: f64) {
        self.event_queue.schedule(Event::Arrival(feed), time);
    }

    /// So many more orders have come than were to be expected.
    #[inline(always)]
    fn count_excess_arrivals(&mut self, feed: FeedId, orders: f64) {
        let controls = &self.compiled.controls;
        self.feeds[feed].tally[FeedCount::ExcessArrivals] += orders;
        for ((weighted, work), station) in self
            .accumulators
            .weighted_arrivals
            .iter_mut()
            .zip(controls.work[feed])
            .zip(controls.watched)
        {
            *weighted += orders * work * f64::from(self.stations[station].parts);
        }
    }

    #[inline(never)]
    pub(super) fn arrive(&mut self, id: FeedId) {
        self.events += 1;
        let feed = &self.compiled.shop.feeds[id];
        if self.compiled.controls.is_counted[id] {
            self.count_excess_arrivals(id, 1.0);
        }
        let entry_step = self.entry_step(id);
        if entry_step.is_none() && feed.when_full == WhenFull::Lose {
            return self.lose_order(id);
        }
        let part = self.new_order(id, self.now);
        match (feed.when_full, entry_step) {
            (WhenFull::Queue, _) => self.place_order(part),
            (_, Some(step)) => self.enter(part, step),
            (_, None) => self.hold_in_feeder(part),
        }
        if feed.when_full != WhenFull::Wait {
            self.schedule_arrival(id);
        }
    }

    /// From now on the feed's orders come only by [`Self::release`].
    pub fn stop_arrivals(&mut self, feed: FeedId) {
        self.event_queue.cancel(Event::Arrival(feed));
    }

    /// Places an order that waits for its turn.
    pub fn release(&mut self, feed: FeedId) {
        // Orders of one instant would enter in file order, which sorts them by family.
        self.last_release = self.now.max(self.last_release.next_up());
        let part = self.new_order(feed, self.last_release);
        self.place_order(part);
    }

    /// Has the run begin with a part at this step, if there is room. It came `age` ago, and has `travel` to go.
    pub fn start_with(&mut self, feed: FeedId, step: StepId, age: f64, travel: f64) {
        let station = self.compiled.steps[step].station;
        if !self.stations[station].has_room() || self.wip >= self.wip_limit {
            return;
        }
        let part = self.new_order(feed, self.now - age);
        self.parts[part].step = step;
        self.wip += 1;
        let station_state = &mut self.stations[station];
        station_state.set_parts(station_state.parts + 1, self.now);
        if travel > 0.0 {
            self.travel_until(part, self.now + travel);
        } else {
            self.enqueue(station, part);
        }
    }

    #[inline(always)]
    fn new_order(&mut self, id: FeedId, time: f64) -> PartId {
        let feed = &self.compiled.shop.feeds[id];
        self.new_part(Part {
            step: feed.first,
            pieces: feed.lot_size,
            feed: id,
            priority: feed.priority,
            ordered: time,
            entered: time,
            due: feed.due.map_or(f64::INFINITY, |due| time + due),
            parent: None,
            missing: 0,
        })
    }

    #[inline(always)]
    fn new_part(&mut self, order: Part) -> PartId {
        let part = match self.spare_parts.pop() {
            Some(spare) => {
                self.parts[spare] = order;
                spare
            }
            None => self.parts.push(order),
        };
        self.observer.observe(
            self.now,
            Observation::Ordered {
                part,
                feed: order.feed,
            },
        );
        part
    }

    /// A saturated feed is not drawn order by order. It stops until there is room, and its losses are counted then.
    fn lose_order(&mut self, feed: FeedId) {
        self.feeds[feed].tally[FeedCount::Lost] += 1.0;
        if !self.compiled.load_estimate.is_saturated[feed] {
            return self.schedule_arrival(feed);
        }
        self.feeds[feed].stopped_at = self.open_time(self.compiled.shop.feeds[feed].week);
        self.stopped.push(feed);
        self.event_queue.cancel(Event::Arrival(feed));
    }

    pub(super) fn count_lost_while_stopped(&mut self, id: FeedId) {
        let feed = &self.compiled.shop.feeds[id];
        let now = self.open_time(feed.week);
        let feed_state = &mut self.feeds[id];
        feed_state.tally[FeedCount::Lost] +=
            feed.rate * (now - std::mem::replace(&mut feed_state.stopped_at, now));
    }

    fn hold_in_feeder(&mut self, part: PartId) {
        let shop = self.compiled.shop;
        let id = self.parts[part].feed;
        self.event_queue.cancel(Event::Arrival(id));
        if self.wip < self.wip_limit {
            self.stations[shop.feeds[id].station]
                .blocked_queue
                .push_back(BlockedPart {
                    part,
                    on: None,
                    transit: None,
                });
        } else {
            self.wait_outside(part);
        }
    }

    /// Orders the part's components, or has it wait for a place if it has none.
    fn place_order(&mut self, part: PartId) {
        let shop = self.compiled.shop;
        let order = self.parts[part];
        let components = &shop.feeds[order.feed].components;
        if components.is_empty() {
            return self.wait_outside(part);
        }
        self.parts[part].missing = components.len() as u32;
        for &(feed, quantity) in components {
            let step = shop.feeds[feed].first;
            let pieces = order.pieces * quantity;
            let component = self.new_part(Part {
                step,
                pieces,
                feed,
                parent: Some((part, quantity)),
                ..order
            });
            self.place_order(component);
        }
    }

    pub(super) fn wait_outside(&mut self, part: PartId) {
        let feed = self.parts[part].feed;
        if self.feeds[feed].ready.is_empty() {
            self.waiting.push(feed);
        }
        let ready = self.now.max(self.parts[part].ordered);
        self.feeds[feed].ready.push_back((ready, part));
        self.request_admission();
    }

    #[inline(always)]
    pub fn is_anyone_outside(&self) -> bool {
        !self.waiting.is_empty() || !self.stopped.is_empty()
    }

    /// Has those outside look for a place when the instant ends.
    pub(super) fn request_admission(&mut self) {
        self.pending.admission = true;
        self.pending.is_any = true;
    }

    /// The step at which an order of this feed could enter now.
    #[inline(always)]
    fn entry_step(&self, feed: FeedId) -> Option<StepId> {
        let feed = &self.compiled.shop.feeds[feed];
        if self.wip >= self.wip_limit {
            None
        } else if self.compiled.shop.steps[feed.first].alternatives.is_empty() {
            self.stations[feed.station].has_room().then_some(feed.first)
        } else {
            self.emptiest_way(feed.first, None)
        }
    }

    /// The orders that have been ready longest go first, among those that can.
    pub(super) fn let_orders_in(&mut self) {
        loop {
            let entering = self
                .waiting
                .iter()
                .enumerate()
                .filter_map(|(place, &feed)| {
                    let &(ready, part) = self.feeds[feed].ready.front()?;
                    Some(((ready.to_bits(), feed), place, part, self.entry_step(feed)?))
                });
            let Some(((_, feed), place, part, step)) = entering.min_by_key(|&(rank, ..)| rank)
            else {
                break;
            };
            self.feeds[feed].ready.pop_front();
            if self.feeds[feed].ready.is_empty() {
                self.waiting.swap_remove(place);
            }
            self.enter(part, step);
        }
        while let Some(place) = self
            .stopped
            .iter()
            .position(|&feed| self.entry_step(feed).is_some())
        {
            let feed = self.stopped.swap_remove(place);
            self.count_lost_while_stopped(feed);
            self.schedule_arrival(feed);
        }
    }

    #[inline(always)]
    fn enter(&mut self, part: PartId, step: StepId) {
        self.parts[part].step = step;
        let station_state = &mut self.stations[self.compiled.steps[step].station];
        station_state.set_parts(station_state.parts + 1, self.now);
        self.admit(part);
    }

    /// The order has its place at its first station.
    pub(super) fn admit(&mut self, id: PartId) {
        let shop = self.compiled.shop;
        let part = &mut self.parts[id];
        let feed = part.feed;
        let step = &self.compiled.steps[part.step];
        let is_from_feeder = shop.feeds[feed].when_full == WhenFull::Wait && part.parent.is_none();
        if is_from_feeder {
            // A part in its feeder is not ordered yet.
            part.due += self.now - part.ordered;
            part.ordered = self.now;
        }
        part.entered = self.now;
        let tally = &mut self.feeds[feed].tally;
        tally[FeedCount::Backlog] += self.now - part.ordered;
        tally[FeedCount::Admitted] += f64::from(part.parent.is_none());
        self.wip += 1;
        self.join(None, step.station, id, step.transit);
        if is_from_feeder {
            self.schedule_arrival(feed);
        }
    }

    /// The part leaves the stations, finished or with no piece left.
    #[inline(always)]
    pub(super) fn depart(&mut self, part: PartId) {
        if self.wip == self.wip_limit {
            self.request_admission();
        }
        self.wip -= 1;
        self.accumulators.stays += self.now - self.parts[part].entered;
        self.end_order(part);
    }

    fn end_order(&mut self, id: PartId) {
        self.observer
            .observe(self.now, Observation::Gone { part: id });
        let part = self.parts[id];
        self.spare_parts.push(id);
        if let Some((parent, quantity)) = part.parent {
            return self.deliver_component(parent, part.pieces / quantity);
        }
        if part.pieces == 0 {
            return;
        }
        let tally = &mut self.feeds[part.feed].tally;
        let delivery = self.now - part.ordered;
        tally[FeedCount::Finished] += 1.0;
        tally[FeedCount::Pieces] += f64::from(part.pieces);
        tally[FeedCount::LeadTime] += self.now - part.entered;
        tally[FeedCount::DeliveryTime] += delivery;
        tally[FeedCount::OnTime] += f64::from(self.now <= part.due + slack(part.due));
        self.accumulators.distributions.delivery[part.feed].add(delivery.max(LEAST_COUNTED));
        let week = self.compiled.shop.week;
        if week != WeekId::ALWAYS {
            let open = self.open_time(week)
                - self.compiled.timetables[week].open_time(part.ordered.max(0.0));
            self.accumulators.distributions.open_delivery[part.feed].add(open.max(LEAST_COUNTED));
        }
    }

    /// A component is done, with enough for so many of its parent's pieces.
    fn deliver_component(&mut self, id: PartId, pieces: u32) {
        let parent = &mut self.parts[id];
        parent.pieces = parent.pieces.min(pieces);
        parent.missing -= 1;
        if parent.missing > 0 {
            return;
        }
        if parent.pieces > 0 {
            return self.wait_outside(id);
        }
        self.feeds[parent.feed].tally[FeedCount::Backlog] += self.now - parent.ordered;
        self.end_order(id);
    }
}
