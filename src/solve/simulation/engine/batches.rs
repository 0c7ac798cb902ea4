//! Machines that process several parts together.

use super::state::Engine;
use crate::model::StationId;
use crate::solve::simulation::event_queue::MachineId;
use crate::solve::simulation::observer::{Observation, Observer, PartId};

impl<O: Observer> Engine<'_, O> {
    /// Returns the machine, and the part with the longest time, which gives the load its own.
    #[inline(never)]
    pub(super) fn load_batch(&mut self, station: StationId, first: PartId) -> (MachineId, PartId) {
        let mut leader = first;
        let mut others = Vec::new();
        while others.len() + 1 < self.stations[station].most_load as usize
            && let Some(part) = self.take_by_rule(station)
        {
            if self.run_time(station, part) > self.run_time(station, leader) {
                leader = part;
            }
            others.push(part);
        }
        let id = self.load(station, first, leader);
        for &part in &others {
            self.observer
                .observe(self.now, Observation::Taken { part, machine: id });
        }
        self.machines[id].holding += others.len() as u32;
        self.machines[id].load = others;
        (id, leader)
    }

    #[inline(never)]
    pub(super) fn end_batch(&mut self, station: StationId, id: MachineId) {
        let others = std::mem::take(&mut self.machines[id].load);
        for part in std::iter::once(self.machines[id].part).chain(others) {
            self.move_on(part, station, id);
        }
    }
}
