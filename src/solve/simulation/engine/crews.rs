//! Operators: who gets one, and when they are let go.

use super::state::{Engine, Machine, Phase};
use crate::model::{CrewId, StationId};
use crate::solve::simulation::event_queue::{Event, MachineId};
use crate::solve::simulation::observer::{Observation, Observer};
use crate::solve::simulation::tally::StationCount;
use crate::solve::simulation::timetable::slack;

impl<O: Observer> Engine<'_, O> {
    /// The machine has a job of so much time with an operator, and then so much without. Those who asked earlier have
    /// been served as far as they can be.
    #[inline(always)]
    pub(super) fn take_operator(&mut self, own: CrewId, id: MachineId, times: [f64; 2]) {
        self.turns += 1;
        let machine = &mut self.machines[id];
        [machine.attended, machine.unattended] = times;
        machine.turn = self.turns;
        let station = machine.station;
        if self.has_operator(own) {
            return self.attend(own, id);
        }
        match self.crew_for(station) {
            Some(backup) => self.attend(backup, id),
            None => self.ask_for_operator(own, id),
        }
    }

    #[inline(always)]
    fn has_operator(&self, crew: CrewId) -> bool {
        self.crews[crew].free > 0 && self.is_open(self.crews[crew].week)
    }

    /// The first of the station's crews that has an operator for it now.
    fn crew_for(&self, station: StationId) -> Option<CrewId> {
        self.compiled.shop.stations[station]
            .crews()
            .find(|&crew| self.has_operator(crew))
    }

    /// `crew` is any of the machine's.
    fn ask_for_operator(&mut self, crew: CrewId, id: MachineId) {
        self.observer
            .observe(self.now, Observation::AwaitingOperator { machine: id });
        let since = self.open_time(self.stations[self.machines[id].station].week);
        let machine = &mut self.machines[id];
        machine.phase = Phase::AwaitingOperator;
        machine.phase_time = since;
        let turn = machine.turn;
        let pool = self.crews[crew].pool;
        let requests = &mut self.crews[pool].requests;
        let last_before = requests
            .iter()
            .rposition(|&other| self.machines[other].turn < turn);
        requests.insert(last_before.map_or(0, |place| place + 1), id);
    }

    /// Has the crew look for work when the instant ends.
    #[inline(always)]
    pub(super) fn request_assignment(&mut self, crew: CrewId) {
        let crew_state = &self.crews[crew];
        if crew_state.free > 0 && !self.crews[crew_state.pool].requests.is_empty() {
            self.pending.crews.push(crew);
            self.pending.is_any = true;
        }
    }

    #[inline(always)]
    pub(super) fn assign_pending(&mut self) {
        while let Some(crew) = self.pending.crews.pop() {
            while self.has_operator(crew)
                && let Some((machine, helping)) = self.take_first_request(self.crews[crew].pool)
            {
                let station = self.machines[machine].station;
                let wait =
                    self.open_time(self.stations[station].week) - self.machines[machine].phase_time;
                self.stations[station].tally[StationCount::AwaitingOperator] += wait;
                self.attend(helping, machine);
            }
        }
    }

    /// Of the machines that can get an operator, the one that asked first, with that operator's crew.
    fn take_first_request(&mut self, pool: CrewId) -> Option<(MachineId, CrewId)> {
        let served = |(place, &machine): (usize, &MachineId)| {
            let station = self.machines[machine].station;
            let crew = self.crew_for(station)?;
            self.is_open(self.stations[station].week)
                .then_some((place, crew))
        };
        let (place, crew) = self.crews[pool]
            .requests
            .iter()
            .enumerate()
            .find_map(served)?;
        Some((self.crews[pool].requests.remove(place)?, crew))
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
        machine.crew = crew;
        machine.phase = Phase::Attended;
        machine.phase_time = open + machine.attended;
        self.event_queue
            .schedule(Event::PhaseEnd(id), self.now + machine.attended);
    }

    #[inline(always)]
    pub(super) fn release_operator(&mut self, id: MachineId) {
        let crew = self.machines[id].crew;
        self.crews[crew].free += 1;
        self.request_assignment(crew);
    }

    /// Pauses attended work wherever the operator's crew or the station has closed. The machine keeps its turn.
    pub(super) fn pause_closed(&mut self) {
        for id in (0..self.machines.len()).map(MachineId::new) {
            let Machine {
                station,
                phase,
                phase_time,
                crew,
                ..
            } = self.machines[id];
            if phase != Phase::Attended {
                continue;
            }
            let week = self.stations[station].week;
            let left = phase_time - self.open_time(week);
            let goes_on = self.is_open(self.crews[crew].week) && self.is_open(week);
            if goes_on || left <= slack(self.now) {
                continue;
            }
            self.stations[station].tally[StationCount::Busy] -= left;
            self.crews[crew].busy -= left;
            self.event_queue.cancel(Event::PhaseEnd(id));
            self.release_operator(id);
            self.machines[id].attended = left;
            self.ask_for_operator(crew, id);
        }
    }
}
