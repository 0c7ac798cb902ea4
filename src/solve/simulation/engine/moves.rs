//! Parts on their way from one station to the next: scrap, routes, alternatives, blocking, swaps, travel and delays.

use std::cmp::Reverse;

use rand::Rng;

use super::state::{BlockedPart, Engine, Move, Phase, Traveller};
use crate::model::{StationId, StepId};
use crate::solve::simulation::compiled::{Destination, TransitId};
use crate::solve::simulation::event_queue::{Event, MachineId};
use crate::solve::simulation::observer::{Observation, Observer, PartId};
use crate::solve::simulation::sampler::scrapped;
use crate::solve::simulation::tally::{FeedCount, StationCount};

impl<O: Observer> Engine<'_, O> {
    /// The part has been processed on this machine.
    #[inline(always)]
    pub(super) fn move_on(&mut self, id: PartId, station: StationId, machine: MachineId) {
        self.events += 1;
        self.observer
            .observe(self.now, Observation::Finished { part: id });
        let part = &mut self.parts[id];
        let station_state = &mut self.stations[station];
        let compiled = &self.steps[part.step].compiled;
        station_state.tally[StationCount::Completions] += 1.0;
        if compiled.scrap > 0.0 {
            let lost = scrapped(part.pieces, compiled.scrap, &mut station_state.choices);
            part.pieces -= lost;
            self.feeds[part.feed].tally[FeedCount::Scrapped] += f64::from(lost);
        }
        let destination = match compiled.destination {
            _ if part.pieces == 0 => Destination::Leave,
            Some(destination) => destination,
            None => self.compiled.branches[part.step].pick(station_state.choices.next_u64()),
        };
        let Destination::Go {
            mut step,
            station: mut to,
            mut transit,
            has_alternatives,
        } = destination
        else {
            self.depart(id);
            return self.vacate(station, machine);
        };
        if has_alternatives {
            step = self.emptiest_way(step, Some(station)).unwrap_or(step);
            to = self.compiled.steps[step].station;
            transit = self.compiled.steps[step].transit;
        }
        self.parts[id].step = step;
        let station_state = &mut self.stations[to];
        if to == station {
            self.unload(station, machine);
            self.join(None, to, id, transit);
        } else if station_state.has_room() {
            station_state.set_parts(station_state.parts + 1, self.now);
            self.join(Some(station), to, id, transit);
            self.vacate(station, machine);
        } else {
            self.block_or_swap(
                to,
                BlockedPart {
                    part: id,
                    on: Some((station, machine)),
                    transit,
                },
            );
        }
    }

    /// Of a step and its alternatives, the one with room whose station has the fewest parts per machine.
    pub(super) fn emptiest_way(&self, step: StepId, here: Option<StationId>) -> Option<StepId> {
        let shop = self.compiled.shop;
        let crowding = |&way: &StepId| {
            let station = shop.steps[way].station;
            f64::from(self.stations[station].parts) / f64::from(shop.stations[station].machines)
        };
        let has_room = |&way: &StepId| {
            let station = shop.steps[way].station;
            here == Some(station) || self.stations[station].has_room()
        };
        shop.ways(step)
            .filter(has_room)
            .min_by(|left, right| crowding(left).total_cmp(&crowding(right)))
    }

    fn block_or_swap(&mut self, to: StationId, blocked: BlockedPart) {
        let Some((from, id)) = blocked.on else { return };
        if self.swap(from, to, blocked) {
            return;
        }
        self.stations[to].blocked_queue.push_back(blocked);
        self.stations[from].blocked_parts += 1;
        let since = self.open_time(self.stations[from].week);
        let machine = &mut self.machines[id];
        machine.phase = Phase::Blocked;
        machine.phase_time = since;
        self.event_queue.cancel(Event::PhaseEnd(id));
    }

    /// Moves every part on a ring at once, if the part that finished at `from` closes one.
    fn swap(&mut self, from: StationId, to: StationId, closing: BlockedPart) -> bool {
        if self.stations[to].blocked_parts == 0 || self.stations[from].blocked_queue.is_empty() {
            return false;
        }
        let blocked_queue = |station: StationId| {
            self.stations[station]
                .blocked_queue
                .iter()
                .map(|blocked| Some(blocked.on?.0))
        };
        let Some(ring) = self.rings.find(from, to, blocked_queue) else {
            return false;
        };
        self.accumulators.distributions.swaps.record(ring, 1.0);
        let mut movers = std::mem::take(&mut self.swapping);
        movers.push((to, closing));
        for step in ring {
            self.stations[step.from].blocked_parts -= 1;
            movers.extend(
                self.stations[step.to]
                    .blocked_queue
                    .remove(step.place)
                    .map(|blocked| (step.to, blocked)),
            );
        }
        for (station, machine) in movers.iter().filter_map(|(_, blocked)| blocked.on) {
            self.unload(station, machine);
        }
        for (station, blocked) in movers.drain(..) {
            self.observer
                .observe(self.now, Observation::Swapped { part: blocked.part });
            let from = blocked.on.map(|(from, _)| from);
            self.join(from, station, blocked.part, blocked.transit);
        }
        self.swapping = movers;
        true
    }

    /// A part has left the machine and its station. The first in line takes the place, which frees one upstream.
    #[inline(always)]
    fn vacate(&mut self, mut station: StationId, mut machine: MachineId) {
        loop {
            self.unload(station, machine);
            let Some(blocked) = self.next_blocked(station) else {
                break;
            };
            let Some(upstream) = blocked.on else {
                return self.admit(blocked.part);
            };
            self.join(Some(upstream.0), station, blocked.part, blocked.transit);
            (station, machine) = upstream;
            self.stations[station].blocked_parts -= 1;
        }
        let station_state = &mut self.stations[station];
        station_state.set_parts(station_state.parts - 1, self.now);
        if self.is_anyone_outside() && self.stations[station].is_entrance {
            self.request_admission();
        }
    }

    /// A feeder that the WIP limit holds back waits outside from now on.
    #[inline(always)]
    fn next_blocked(&mut self, station: StationId) -> Option<BlockedPart> {
        loop {
            let blocked = self.stations[station].blocked_queue.pop_front()?;
            if blocked.on.is_some() || self.wip < self.wip_limit {
                return Some(blocked);
            }
            self.wait_outside(blocked.part);
        }
    }

    /// The part has its place at the station, and joins the queue when its move `from` another, its travel and its
    /// delay are over.
    #[inline(always)]
    pub(super) fn join(
        &mut self,
        from: Option<StationId>,
        station: StationId,
        id: PartId,
        transit: Option<TransitId>,
    ) {
        let part = &self.parts[id];
        self.observer.observe(
            self.now,
            Observation::Placed {
                part: id,
                step: part.step,
                pieces: part.pieces,
            },
        );
        if let Some(from) = from
            && self.fleet.is_on_floor
            && self.request_move(Move {
                part: id,
                from,
                to: station,
                since: self.now,
                transit,
            })
        {
            return self.note_traveller(station);
        }
        self.approach(station, id, transit);
    }

    #[inline(always)]
    fn approach(&mut self, station: StationId, id: PartId, transit: Option<TransitId>) {
        match transit {
            Some(transit) => self.start_transit(station, id, transit),
            None => self.enqueue(station, id),
        }
    }

    fn start_transit(&mut self, station: StationId, part: PartId, transit: TransitId) {
        let transit = &self.compiled.transits[transit];
        let week = self.stations[station].week;
        let mut arrival = self.now;
        if transit.travel > 0.0 {
            arrival = self.clock_time(week, self.open_time(week) + transit.travel);
        }
        if transit.delay > 0.0 {
            self.observer.observe(
                self.now,
                Observation::Delayed {
                    part,
                    from: arrival,
                },
            );
            arrival += transit.delay
                * transit
                    .delay_factor
                    .draw(&mut self.stations[station].delays);
        }
        self.travel_until(part, arrival);
        self.note_traveller(station);
    }

    /// A part that is still on its way may have taken the last place, and so let a load start.
    fn note_traveller(&mut self, station: StationId) {
        if self.stations[station].loads_by_family {
            self.request_dispatch(station);
        }
    }

    pub(super) fn travel_until(&mut self, part: PartId, arrival: f64) {
        self.trips = self.trips.wrapping_add(1);
        self.travellers
            .push(Reverse(Traveller::new(arrival, self.trips, part)));
        self.schedule_travel_end();
    }

    #[inline(never)]
    pub(super) fn end_travel(&mut self) {
        if let Some(Reverse(traveller)) = self.travellers.pop() {
            let part = traveller.part();
            let station = self.steps[self.parts[part].step].compiled.station;
            let moved = self.fleet.is_on_floor.then(|| self.deliver(part)).flatten();
            self.approach(station, part, moved.and_then(|moved| moved.transit));
        }
        self.schedule_travel_end();
    }

    fn schedule_travel_end(&mut self) {
        let next = self
            .travellers
            .peek()
            .map_or(f64::INFINITY, |first| first.0.arrival());
        self.event_queue.schedule(Event::TravelEnd, next);
    }
}
