//! Moves across the floor, and the vehicles that make them.

use super::state::{Engine, Move, VehicleId};
use crate::model::{ROUNDING, StationId};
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
            let distance = |(station, _): (StationId, VehicleId)| {
                (distances.between(station, request.from) / ROUNDING).round() as u64
            };
            let Some(vehicle) = self
                .fleet
                .first_free()
                .min_by_key(|&vehicle| (distance(vehicle), vehicle.1))
            else {
                return;
            };
            self.fleet.free.remove(&vehicle);
            self.fleet.requests.pop_front();
            self.carry(request, Some(vehicle));
        }
    }

    /// A vehicle comes with where it stands.
    fn carry(&mut self, request: Move, vehicle: Option<(StationId, VehicleId)>) {
        let shop = self.compiled.shop;
        let Some((transport, distances)) = shop.transport.as_ref().zip(shop.distances.as_ref())
        else {
            return;
        };
        let empty_distance =
            vehicle.map_or(0.0, |(station, _)| distances.between(station, request.from));
        let empty = empty_distance / transport.speed;
        let loaded = shop.move_time(request.from, request.to);
        let after =
            |time: f64| self.clock_time(transport.week, self.open_time(transport.week) + time);
        let carriage = Carriage {
            vehicle: vehicle.map(|(station, id)| (id.raw(), station)),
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
        self.fleet
            .under_way
            .insert(request.part, (request, vehicle.map(|(_, id)| id)));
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
            self.fleet.free.insert((done.to, id));
            self.pending.is_any = true;
        }
        Some(done)
    }

    /// The parts that wait for a vehicle.
    pub fn awaiting_vehicles(&self) -> usize {
        self.fleet.requests.len()
    }
}
