//! Which machine takes which part, and how long it is at it.

use super::state::{Engine, Machine, Phase, Queued};
use crate::model::{CrewId, StationId};
use crate::solve::simulation::event_queue::{Event, MachineId};
use crate::solve::simulation::observer::{Observation, Observer, PartId};
use crate::solve::simulation::tally::StationCount;

impl<O: Observer> Engine<'_, O> {
    /// A machine takes memory only once it is needed.
    #[inline(never)]
    pub(super) fn install(&mut self, station: StationId) -> MachineId {
        self.stations[station].uninstalled -= 1;
        self.event_queue.make_room(self.machines.len() + 1);
        let machine = self.machines.push(Machine {
            station,
            phase: Phase::Idle,
            part: PartId::new(0),
            holding: 0,
            phase_time: 0.0,
            family: None,
            turn: 0,
            crew: CrewId::new(0),
            attended: 0.0,
            unattended: 0.0,
            load: Vec::new(),
        });
        self.observer
            .observe(self.now, Observation::Installed { station });
        machine
    }

    #[inline(always)]
    pub(super) fn enqueue(&mut self, station: StationId, part: PartId) {
        self.observer
            .observe(self.now, Observation::Queued { part });
        let station_state = &mut self.stations[station];
        if !station_state.starts_at_once {
            if station_state.loads_by_family {
                self.count_in_family(part);
            }
            self.enqueue_by_rule(station, part);
            return self.request_dispatch(station);
        }
        let machine = match station_state.idle.pop_front() {
            Some(machine) => machine,
            None if station_state.uninstalled == 0 => {
                return station_state.queue.push_back(Queued { rank: 0.0, part });
            }
            None => self.install(station),
        };
        self.start_at_once(station, machine, part);
    }

    /// A part has left the machine, which is free if that was the last.
    #[inline(always)]
    pub(super) fn unload(&mut self, station: StationId, id: MachineId) {
        self.machines[id].holding -= 1;
        if self.machines[id].holding > 0 {
            return;
        }
        if self.machines[id].phase == Phase::Blocked {
            self.stations[station].tally[StationCount::Blocked] +=
                self.open_time(self.stations[station].week) - self.machines[id].phase_time;
        }
        let station_state = &mut self.stations[station];
        if station_state.starts_at_once
            && let Some(next) = station_state.queue.pop_front()
        {
            return self.start_at_once(station, id, next.part);
        }
        station_state.idle.push_back(id);
        self.machines[id].phase = Phase::Idle;
        self.event_queue.cancel(Event::PhaseEnd(id));
        if !station_state.starts_at_once {
            self.request_dispatch(station);
        }
    }

    /// Has the station look for work when the instant ends.
    #[inline(always)]
    pub(super) fn request_dispatch(&mut self, station: StationId) {
        let station_state = &mut self.stations[station];
        if station_state.can_start() && !station_state.is_pending {
            station_state.is_pending = true;
            self.pending.stations.push(station);
            self.pending.is_any = true;
        }
    }

    #[inline(always)]
    pub(super) fn dispatch_pending(&mut self) {
        // The last in the file first, since they are taken from the end.
        match &mut self.pending.stations[..] {
            [] | [_] => {}
            [one, other] => (*one, *other) = ((*one).max(*other), (*one).min(*other)),
            stations => stations.sort_unstable_by(|one, other| other.cmp(one)),
        }
        while let Some(station) = self.pending.stations.pop() {
            self.stations[station].is_pending = false;
            if self.is_open(self.stations[station].week) {
                while self.stations[station].can_start() && self.dispatch(station).is_some() {}
            }
        }
    }

    /// Starts one machine.
    #[inline(always)]
    fn dispatch(&mut self, station: StationId) -> Option<()> {
        let (id, leader) = if self.stations[station].is_batch {
            self.load_batch(station)?
        } else {
            let first = self.take_by_rule(station)?;
            (self.load(station, first, first), first)
        };
        let step = &self.steps[self.parts[leader].step].compiled;
        let machine = &mut self.machines[id];
        let last = std::mem::replace(&mut machine.family, step.family);
        let setup = self.compiled.shop.stations[station].setup(last, step.family, step.setup);
        let run = self.run_time(station, leader);
        let station_state = &self.stations[station];
        let attended = setup + station_state.attended * run;
        match station_state.crew {
            Some(crew) if attended > 0.0 => {
                let means = [attended, (1.0 - station_state.attended) * run];
                let times = self.draw_job(station, id, leader, setup, means);
                self.take_operator(crew, id, times);
            }
            _ => {
                let [time] = self.draw_job(station, id, leader, setup, [setup + run]);
                self.run_unattended(station, id, time);
            }
        }
        Some(())
    }

    /// Puts the part on the free machine that is set up for `leader`, else on the one free longest.
    #[inline(always)]
    pub(super) fn load(&mut self, station: StationId, part: PartId, leader: PartId) -> MachineId {
        let set_up = self.set_up_for(station, leader);
        let station_state = &mut self.stations[station];
        let idle = match set_up {
            Some(place) => station_state.idle.remove(place),
            None if station_state.uninstalled == 0 => station_state.idle.pop_front(),
            None => None,
        };
        let id = idle.unwrap_or_else(|| self.install(station));
        self.put_on(id, part);
        id
    }

    #[inline(always)]
    fn put_on(&mut self, id: MachineId, part: PartId) {
        self.observer
            .observe(self.now, Observation::Taken { part, machine: id });
        let machine = &mut self.machines[id];
        machine.part = part;
        machine.holding = 1;
    }

    #[inline(always)]
    fn start_at_once(&mut self, station: StationId, id: MachineId, part: PartId) {
        self.put_on(id, part);
        let compiled = &self.steps[self.parts[part].step].compiled;
        let pieces = f64::from(self.parts[part].pieces);
        let [time] = self.draw_job(
            station,
            id,
            part,
            compiled.setup,
            [compiled.setup + pieces * compiled.time],
        );
        self.run_unattended(station, id, time);
    }

    /// How long the phases of a job take, repairs included, from their mean work. One draw stretches them all.
    #[inline(always)]
    fn draw_job<const PHASES: usize>(
        &mut self,
        station: StationId,
        machine: MachineId,
        part: PartId,
        setup: f64,
        means: [f64; PHASES],
    ) -> [f64; PHASES] {
        let step_state = &mut self.steps[self.parts[part].step];
        let station_state = &mut self.stations[station];
        let factor = step_state.compiled.factor.draw(&mut step_state.times);
        let mean: f64 = means.iter().sum();
        let mut times = means.map(|mean| factor * mean);
        let mut excess = (factor - 1.0) * mean;
        self.observer.observe(
            self.now,
            Observation::SetUp {
                machine,
                time: factor * setup,
            },
        );
        station_state.tally[StationCount::Work] += factor * mean;
        station_state.tally[StationCount::Setup] += factor * setup;
        if let Some(failures) = &mut station_state.failures {
            let mut before = 0.0;
            for time in &mut times {
                let repairs = failures.repairs(*time, |after, repair| {
                    self.observer.observe(
                        self.now,
                        Observation::Failure {
                            machine,
                            after: before + after,
                            repair,
                        },
                    );
                });
                *time += repairs;
                before += *time;
                station_state.tally[StationCount::Repairs] += repairs;
            }
            excess = before - mean * self.compiled.shop.stations[station].repair_stretch();
        }
        station_state.tally[StationCount::ExcessWork] += excess;
        station_state.tally[StationCount::WeightedExcessWork] +=
            excess * f64::from(station_state.parts);
        times
    }

    #[inline(always)]
    pub(super) fn run_unattended(&mut self, station: StationId, id: MachineId, time: f64) {
        self.observer
            .observe(self.now, Observation::Running { machine: id });
        let week = self.stations[station].week;
        let end = self.open_time(week) + time;
        self.stations[station].tally[StationCount::Busy] += time;
        let machine = &mut self.machines[id];
        machine.phase = Phase::Running;
        machine.phase_time = end;
        self.event_queue
            .schedule(Event::PhaseEnd(id), self.clock_time(week, end));
    }

    #[inline(always)]
    pub(super) fn end_phase(&mut self, id: MachineId) {
        let Machine {
            station,
            phase,
            part,
            holding,
            unattended,
            ..
        } = self.machines[id];
        if phase == Phase::Attended {
            self.release_operator(id);
            if unattended > 0.0 {
                return self.run_unattended(station, id, unattended);
            }
        }
        if holding == 1 {
            self.move_on(part, station, id)
        } else {
            self.end_batch(station, id)
        }
    }
}
