//! Machines that process several parts together.

use super::state::Engine;
use crate::model::{LoadSize, StationId};
use crate::solve::simulation::compiled::LoadFamilyId;
use crate::solve::simulation::event_queue::MachineId;
use crate::solve::simulation::observer::{Observation, Observer, PartId};

impl<O: Observer> Engine<'_, O> {
    /// Returns the machine, and the part with the longest time, which gives the load its own.
    #[inline(never)]
    pub(super) fn load_batch(&mut self, station: StationId) -> Option<(MachineId, PartId)> {
        let (first, others) = if self.stations[station].loads_by_family {
            self.take_family(station)?
        } else {
            let first = self.take_by_rule(station)?;
            let room = self.stations[station].most_load - 1;
            (
                first,
                (0..room)
                    .map_while(|_| self.take_by_rule(station))
                    .collect(),
            )
        };
        let longer = |leader: PartId, &part: &PartId| {
            if self.run_time(station, part) > self.run_time(station, leader) {
                part
            } else {
                leader
            }
        };
        let leader = others.iter().fold(first, longer);
        let id = self.load(station, first, leader);
        for &part in &others {
            self.observer
                .observe(self.now, Observation::Taken { part, machine: id });
        }
        self.machines[id].holding += others.len() as u32;
        self.machines[id].load = others;
        Some((id, leader))
    }

    /// The part that starts the fullest load, and the others of its family that go with it.
    fn take_family(&mut self, station: StationId) -> Option<(PartId, Vec<PartId>)> {
        let fullest = self.fullest_load(station)?;
        let place = self.first_by_rule(station, |part| {
            self.fullness(station, part) == Some(fullest)
        })?;
        let first = self.stations[station].queue.remove(place)?.part;
        let family = self.load_family(first);
        let size = self.load_size(first).max.min(self.family_queues[family]);
        self.family_queues[family] -= size;
        let mut others = Vec::new();
        let mut place = 0;
        while others.len() + 1 < size as usize {
            let part = self.stations[station].queue[place].part;
            if self.load_family(part) == family {
                self.stations[station].queue.remove(place);
                others.push(part);
            } else {
                place += 1;
            }
        }
        Some((first, others))
    }

    fn fullest_load(&self, station: StationId) -> Option<f64> {
        let queue = self.stations[station].queue.iter();
        let loads = queue.filter_map(|queued| self.fullness(station, queued.part));
        // In a long queue a full load is soon found, and none is fuller.
        loads
            .clone()
            .find(|&fullness| fullness == 1.0)
            .or_else(|| loads.reduce(f64::max))
    }

    /// Of the load that the part would start, if it may. In a full station no more parts can come, so any may.
    fn fullness(&self, station: StationId, part: PartId) -> Option<f64> {
        let LoadSize { min, max } = self.load_size(part);
        let waiting = self.family_queues[self.load_family(part)];
        let may_start = waiting >= min || !self.stations[station].has_room();
        may_start.then(|| f64::from(waiting.min(max)) / f64::from(max))
    }

    pub(super) fn count_in_family(&mut self, part: PartId) {
        let family = self.load_family(part);
        self.family_queues[family] += 1;
    }

    fn load_family(&self, part: PartId) -> LoadFamilyId {
        self.compiled.load_families[self.parts[part].step]
    }

    fn load_size(&self, part: PartId) -> LoadSize {
        self.compiled.shop.steps[self.parts[part].step].load
    }

    #[inline(never)]
    pub(super) fn end_batch(&mut self, station: StationId, id: MachineId) {
        let others = std::mem::take(&mut self.machines[id].load);
        for part in std::iter::once(self.machines[id].part).chain(others) {
            self.move_on(part, station, id);
        }
    }
}
