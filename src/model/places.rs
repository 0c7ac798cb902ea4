//! The places of a station: those on its machines, and those to wait in.

use super::network::{Network, StationId};

impl Network {
    /// The most parts on one of the station's machines.
    pub(crate) fn largest_load(&self, id: StationId) -> u32 {
        let own = self.stations[id].load_size().max;
        if !self.stations[id].loads_by_family() {
            return own;
        }
        let of_operations = self.ways_at(id).filter_map(|way| way.batch);
        of_operations.map(|size| size.max).fold(own, u32::max)
    }

    /// The parts that all its machines hold: the least capacity that it may have.
    pub(crate) fn places_on_machines(&self, id: StationId) -> u32 {
        self.stations[id]
            .machines
            .saturating_mul(self.largest_load(id))
    }

    pub(crate) fn waiting_places(&self, id: StationId) -> Option<u32> {
        let capacity = self.stations[id].capacity?;
        Some(capacity.saturating_sub(self.places_on_machines(id)))
    }

    pub(crate) fn set_waiting_places(&mut self, id: StationId, places: Option<u32>) {
        self.stations[id].capacity =
            places.map(|places| places.saturating_add(self.places_on_machines(id)));
    }

    /// A machine comes or goes with the places on it.
    pub(crate) fn set_machines(&mut self, id: StationId, machines: u32) {
        self.keeping_waiting_places(id, |network| network.stations[id].machines = machines);
    }

    /// The capacity follows an `edit` that changes the places on the station's machines.
    pub(crate) fn keeping_waiting_places(&mut self, id: StationId, edit: impl FnOnce(&mut Self)) {
        let on_machines = self.places_on_machines(id);
        let waiting_places = self.waiting_places(id);
        edit(self);
        if self.places_on_machines(id) != on_machines {
            self.set_waiting_places(id, waiting_places);
        }
    }
}
