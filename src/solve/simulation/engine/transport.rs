//! Moves across the floor, and the vehicles that make them.

use super::state::{Engine, Move, VehicleId};
use crate::model::ROUNDING;
use crate::solve::simulation::observer::{Carriage, Observation, Observer, PartId};

impl<O: Observer> Engine<'_, O> {
    /// The part has its place at another station. Returns whether the transport takes it there.
    #[inline(never)]
    pub(super) fn request_move(&mut self, request: Move) -> bool {
        let shop = self.compiled.shop;
        let Some(distances) = &shop.distances else {
            return false;
        };
        self.fleet.tally.distance += distances.between(request.from, request.to);
        match &shop.transport {
            None => return false,
            Some(transport) if transport.vehicles.is_none() => self.carry(request, None),
            Some(_) => {
                self.fleet.requests.push_back(request);
                self.pending.is_any = true;
            }
        }
        true
    }

    /// Each part in turn gets the nearest free vehicle, the first in a tie.
    pub(super) fn send_vehicles(&mut self) {
        let Some(distances) = &self.compiled.shop.distances else {
            return;
        };
        while let Some(&request) = self.fleet.requests.front() {
            let free = self
                .fleet
                .vehicles
                .iter_enumerated()
                .filter(|(_, vehicle)| vehicle.is_free);
            let nearest = free
                .map(|(id, vehicle)| (id, distances.between(vehicle.station, request.from)))
                .reduce(|best, next| {
                    if next.1 < best.1 - ROUNDING {
                        next
                    } else {
                        best
                    }
                });
            if nearest.is_none() {
                return;
            }
            self.fleet.requests.pop_front();
            self.carry(request, nearest);
        }
    }

    /// A vehicle comes with the length of its empty run.
    fn carry(&mut self, request: Move, vehicle: Option<(VehicleId, f64)>) {
        let shop = self.compiled.shop;
        let Some(transport) = &shop.transport else {
            return;
        };
        let empty_distance = vehicle.map_or(0.0, |(_, distance)| distance);
        let empty = empty_distance / transport.speed;
        let loaded = shop.move_time(request.from, request.to);
        let after =
            |time: f64| self.clock_time(transport.week, self.open_time(transport.week) + time);
        let carriage = Carriage {
            vehicle: vehicle.map(|(id, _)| (id.raw(), self.fleet.vehicles[id].station)),
            from: request.from,
            sent: self.now,
            picked_up: after(empty),
            delivered: after(empty + loaded),
        };
        let tally = &mut self.fleet.tally;
        tally.empty_distance += empty_distance;
        tally.loaded += loaded;
        tally.busy += empty + loaded;
        tally.waiting += self.now - request.since;
        if let Some((id, _)) = vehicle {
            self.fleet.vehicles[id].is_free = false;
        }
        self.fleet
            .under_way
            .insert(request.part, (request, vehicle.map(|(id, _)| id)));
        self.observer.observe(
            self.now,
            Observation::Carried {
                part: request.part,
                carriage,
            },
        );
        self.travel_until(request.part, carriage.delivered);
    }

    /// Ends the part's move, if it is on one. Its vehicle stays there.
    pub(super) fn deliver(&mut self, part: PartId) -> Option<Move> {
        let (done, vehicle) = self.fleet.under_way.remove(&part)?;
        if let Some(id) = vehicle {
            self.fleet.vehicles[id].station = done.to;
            self.fleet.vehicles[id].is_free = true;
            self.pending.is_any = true;
        }
        Some(done)
    }

    /// The parts that wait for a vehicle.
    pub fn awaiting_vehicles(&self) -> usize {
        self.fleet.requests.len()
    }
}
