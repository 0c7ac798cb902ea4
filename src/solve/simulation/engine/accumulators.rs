//! Hands over what a run has counted.

use index_vec::IndexVec;

use super::state::{Engine, Phase};
use crate::model::{FeedId, StationId};
use crate::solve::simulation::observer::Observer;
use crate::solve::simulation::tally::{Distributions, FeedCount, StationCount, Tally};

impl<O: Observer> Engine<'_, O> {
    /// The sums since the last call. Work and waits that are under way are divided between this slice and the next.
    pub fn take_tally(&mut self) -> Tally {
        let shop = self.compiled.shop;
        let controls = &self.compiled.controls;
        for station_state in &mut self.stations {
            station_state.set_parts(station_state.parts, self.now);
        }
        for place in 0..self.stopped.len() {
            self.count_lost_while_stopped(self.stopped[place]);
        }
        let mut tally = Tally {
            time: self.now - std::mem::replace(&mut self.accumulators.opened, self.now),
            stations: self
                .stations
                .iter_mut()
                .map(|station_state| std::mem::take(&mut station_state.tally))
                .collect(),
            feeds: self
                .feeds
                .iter_mut()
                .map(|feed_state| std::mem::take(&mut feed_state.tally))
                .collect(),
            crews: self
                .crews
                .iter_mut()
                .map(|crew_state| std::mem::take(&mut crew_state.busy))
                .collect(),
            transport: std::mem::take(&mut self.fleet.tally),
            controls: Vec::new(),
        };
        self.divide_what_is_under_way(&mut tally);
        for (id, feed) in shop
            .feeds
            .iter_enumerated()
            .filter(|(id, _)| controls.is_counted[*id])
        {
            tally.feeds[id][FeedCount::ExcessArrivals] -= feed.rate * tally.time;
        }
        let levels = controls.levels(
            self.stations
                .iter()
                .map(|station_state| station_state.parts),
        );
        let accumulators = &mut self.accumulators;
        accumulators.distributions.time += tally.time;
        let weighted_arrivals = std::mem::take(&mut accumulators.weighted_arrivals);
        let stays = std::mem::take(&mut accumulators.stays);
        tally.controls = controls.of_slice(
            &tally,
            weighted_arrivals,
            stays,
            [accumulators.levels, levels],
        );
        accumulators.levels = levels;
        tally
    }

    fn divide_what_is_under_way(&mut self, tally: &mut Tally) {
        for id in self
            .machines
            .indices()
            .filter(|&id| self.machines[id].phase != Phase::Idle)
            .collect::<Vec<_>>()
        {
            let station = self.machines[id].station;
            let now = self.open_time(self.stations[station].week);
            let machine = &mut self.machines[id];
            let sums = &mut tally.stations[station];
            let ahead = machine.phase_time - now;
            match machine.phase {
                Phase::Idle => {}
                Phase::Blocked | Phase::AwaitingOperator => {
                    let wait = if machine.phase == Phase::Blocked {
                        StationCount::Blocked
                    } else {
                        StationCount::AwaitingOperator
                    };
                    sums[wait] -= ahead;
                    machine.phase_time = now;
                }
                Phase::Running | Phase::Attended => {
                    sums[StationCount::Busy] -= ahead;
                    self.stations[station].tally[StationCount::Busy] += ahead;
                    if machine.phase == Phase::Attended {
                        tally.crews[machine.crew] -= ahead;
                        self.crews[machine.crew].busy += ahead;
                    }
                }
            }
        }
    }

    /// The distributions since the last call, up to the last tally.
    pub fn take_distributions(&mut self) -> Distributions {
        let mut distributions = std::mem::replace(
            &mut self.accumulators.distributions,
            Distributions::empty(self.compiled.shop),
        );
        for (station_state, occupancy) in self.stations.iter_mut().zip(&mut distributions.occupancy)
        {
            *occupancy = std::mem::replace(
                &mut station_state.occupancy,
                vec![0.0; station_state.parts as usize + 1],
            );
        }
        distributions
    }

    /// The parts that wait for a machine.
    pub fn queues(&self) -> IndexVec<StationId, usize> {
        self.stations
            .iter()
            .map(|station_state| station_state.queue.len())
            .collect()
    }

    /// The orders that are ready, and wait to be let in.
    pub fn backlogs(&self) -> IndexVec<FeedId, usize> {
        self.feeds
            .iter()
            .map(|feed_state| feed_state.ready.len())
            .collect()
    }

    /// The orders under way, inside the shop and outside.
    pub fn orders(&self) -> usize {
        self.parts.len() - self.spare_parts.len()
    }
}
