//! Operators: who gets one, and when they are let go.

use super::state::{Engine, Phase};
use crate::model::{CrewId, StationId};
use crate::solve::simulation::event_queue::{Event, MachineId};
use crate::solve::simulation::observer::{Observation, Observer};
use crate::solve::simulation::tally::StationCount;
use crate::solve::simulation::timetable::slack;

impl<O: Observer> Engine<'_, O> {
    /// As [`Self::ask_for_operator`], once those who asked earlier have been served.
    #[inline(always)]
    pub(super) fn take_operator(&mut self, crew: CrewId, id: MachineId, times: [f64; 2]) {
        let crew_state = &self.crews[crew];
        if crew_state.free == 0 || !self.is_open(crew_state.week) {
            return self.ask_for_operator(crew, id, times);
        }
        let machine = &mut self.machines[id];
        [machine.attended, machine.unattended] = times;
        self.attend(crew, id);
    }

    /// The machine has a job of so much time with an operator, and then so much without.
    fn ask_for_operator(&mut self, crew: CrewId, id: MachineId, [attended, unattended]: [f64; 2]) {
        self.observer
            .observe(self.now, Observation::AwaitingOperator { machine: id });
        let since = self.open_time(self.stations[self.machines[id].station].week);
        let machine = &mut self.machines[id];
        machine.phase = Phase::AwaitingOperator;
        machine.phase_time = since;
        machine.attended = attended;
        machine.unattended = unattended;
        self.crews[crew].requests.push_back(id);
        self.request_assignment(crew);
    }

    /// Has the crew look for work when the instant ends.
    #[inline(always)]
    pub(super) fn request_assignment(&mut self, crew: CrewId) {
        if self.crews[crew].free > 0 && !self.crews[crew].requests.is_empty() {
            self.pending.crews.push(crew);
            self.pending.is_any = true;
        }
    }

    #[inline(always)]
    pub(super) fn assign_pending(&mut self) {
        while let Some(crew) = self.pending.crews.pop() {
            while self.crews[crew].free > 0
                && self.is_open(self.crews[crew].week)
                && let Some(machine) = self.first_open_request(crew)
            {
                let station = self.machines[machine].station;
                let wait =
                    self.open_time(self.stations[station].week) - self.machines[machine].phase_time;
                self.stations[station].tally[StationCount::AwaitingOperator] += wait;
                self.attend(crew, machine);
            }
        }
    }

    fn first_open_request(&mut self, crew: CrewId) -> Option<MachineId> {
        let is_open =
            |&machine: &MachineId| self.is_open(self.stations[self.machines[machine].station].week);
        let place = self.crews[crew].requests.iter().position(is_open)?;
        self.crews[crew].requests.remove(place)
    }

    #[inline(always)]
    fn attend(&mut self, crew: CrewId, id: MachineId) {
        self.observer
            .observe(self.now, Observation::Running { machine: id });
        let station = self.machines[id].station;
        let open = self.open_time(self.stations[station].week);
        let machine = &mut self.machines[id];
        let crew_state = &mut self.crews[crew];
        self.stations[station].tally[StationCount::Busy] += machine.attended;
        crew_state.busy += machine.attended;
        crew_state.free -= 1;
        machine.phase = Phase::Attended;
        machine.phase_time = open + machine.attended;
        self.event_queue
            .schedule(Event::PhaseEnd(id), self.now + machine.attended);
    }

    #[inline(always)]
    pub(super) fn release_operator(&mut self, station: StationId) {
        if let Some(crew) = self.stations[station].crew {
            self.crews[crew].free += 1;
            self.request_assignment(crew);
        }
    }

    /// Pauses attended work wherever the crew or the station has closed.
    pub(super) fn pause_closed(&mut self) {
        for id in 0..self.machines.len() {
            let id = MachineId::new(id);
            let station = self.machines[id].station;
            let (Phase::Attended, Some(crew)) =
                (self.machines[id].phase, self.stations[station].crew)
            else {
                continue;
            };
            let week = self.stations[station].week;
            let left = self.machines[id].phase_time - self.open_time(week);
            if (self.is_open(self.crews[crew].week) && self.is_open(week))
                || left <= slack(self.now)
            {
                continue;
            }
            self.stations[station].tally[StationCount::Busy] -= left;
            self.crews[crew].busy -= left;
            self.event_queue.cancel(Event::PhaseEnd(id));
            self.release_operator(station);
            self.ask_for_operator(crew, id, [left, self.machines[id].unattended]);
        }
    }
}
