//! `refined` on a transfer line, whose parts flow as a fluid between long repairs. `docs/refined.md` derives it.

mod explain;
mod line;
mod pair;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use index_vec::IndexVec;

use self::line::TransferLine;
use self::pair::{End, FluidMachine, Pair};
use super::driver::{Progress, Stepper, there_and_back};
use super::settle::{ConvergenceGoal, Distance, Settler};
use super::{Equation, Pass, Subsystem, SubsystemVisit};
use crate::model::{Shop, StationId};
use crate::solve::{FeedResult, Method, NoAnswer, Solution, StationResult, Trait, Warning};

/// From this many stations on, a small error in the flow can put the parts in the wrong tanks.
const LONG_LINE: usize = 8;

#[derive(Clone)]
pub struct Fluid {
    shop: Arc<Shop>,
    line: Arc<TransferLine>,
    /// For each tank, the machine that stands for all the line before it.
    upstream: IndexVec<StationId, FluidMachine>,
    /// And the one that stands for its own station and all the line after it.
    downstream: IndexVec<StationId, FluidMachine>,
    settler: Settler,
    goal: ConvergenceGoal,
    error: f64,
}

/// What a tank's one end does to the machine that waits at it.
#[derive(Clone, Copy)]
struct EndEffect {
    end: End,
    throughput: f64,
    /// The mean stop of the machine on the tank's other side.
    stop: f64,
}

impl EndEffect {
    /// The machine, with its waits counted as its own stops and slowness.
    fn on(self, machine: FluidMachine) -> FluidMachine {
        let waiting = self.end.stopped / self.throughput;
        let down = machine.down + waiting;
        // Weighing the stops by the time they take keeps the variance that they cause.
        let stop = if down > 0.0 {
            (machine.down * machine.stop + waiting * self.stop) / down
        } else {
            machine.stop
        };
        FluidMachine {
            time: machine.time + self.end.slowed / self.throughput,
            down,
            stop,
        }
    }
}

impl Fluid {
    /// `None` unless the shop is a transfer line.
    pub fn new(shop: &Arc<Shop>, goal: ConvergenceGoal) -> Option<Self> {
        let line = TransferLine::of(shop)?;
        let feeding = |before: Option<StationId>| {
            before.map_or(line.source, |before| line.stages[before].machine)
        };
        let mut fluid = Self {
            shop: Arc::clone(shop),
            upstream: line
                .stages
                .iter()
                .map(|stage| feeding(stage.before))
                .collect(),
            downstream: line.stages.iter().map(|stage| stage.machine).collect(),
            line: Arc::new(line),
            settler: Settler::new(Vec::new()),
            goal,
            error: f64::INFINITY,
        };
        fluid.settler = Settler::new(fluid.unknowns());
        Some(fluid)
    }

    fn pair(&self, station: StationId) -> Pair {
        Pair::new(
            self.upstream[station],
            self.downstream[station],
            self.line.stages[station].capacity.into(),
        )
    }

    fn starving(&self, station: StationId) -> EndEffect {
        let pair = self.pair(station);
        EndEffect {
            end: pair.empty,
            throughput: pair.throughput,
            stop: self.upstream[station].stop,
        }
    }

    /// `None` at the end of the line.
    fn blocking(&self, station: StationId) -> Option<EndEffect> {
        let after = self.line.stages[station].after?;
        let pair = self.pair(after);
        Some(EndEffect {
            end: pair.full,
            throughput: pair.throughput,
            stop: self.downstream[after].stop,
        })
    }

    /// A forward pass finds the machines upstream from these, so they are all that one iteration hands to the next.
    fn unknowns(&self) -> Vec<f64> {
        let logarithms =
            |it: &FluidMachine| [it.time.ln(), (it.down / it.time).ln_1p(), it.stop.ln()];
        self.downstream.iter().flat_map(logarithms).collect()
    }

    /// The least flow through a tank, and the greatest.
    fn flows(&self) -> [f64; 2] {
        let flows = self
            .line
            .stages
            .indices()
            .map(|station| self.pair(station).throughput);
        flows.fold([f64::INFINITY, 0.0], |[least, most], flow| {
            [least.min(flow), most.max(flow)]
        })
    }

    fn doubt(&self) -> Option<Warning> {
        let variance = |station: &StationId| self.line.stages[*station].machine.variance();
        let worst = self
            .line
            .stages
            .indices()
            .max_by(|left, right| variance(left).total_cmp(&variance(right)))?;
        let stations = self.shop.names([worst]);
        (self.line.stages.len() >= LONG_LINE).then_some(Warning::Untried {
            stations,
            cause: Trait::LongLine,
        })
    }

    /// An empty tank still has a part on its machine while that runs, so the levels stand for 1 to C parts.
    fn occupancy(&self, station: StationId) -> Vec<f64> {
        let pair = self.pair(station);
        let capacity = self.line.stages[station].capacity;
        let level =
            |parts: u32| (f64::from(parts) - 0.5) * f64::from(capacity) / f64::from(capacity - 1);
        let mut at_most = vec![0.0, pair.empty.lost()];
        at_most.extend((1..capacity).map(|parts| pair.at_most(level(parts))));
        at_most.push(1.0);
        at_most
            .windows(2)
            .map(|bounds| (bounds[1] - bounds[0]).max(0.0))
            .collect()
    }
}

impl Stepper for Fluid {
    fn method(&self) -> Method {
        Method::Refined
    }

    fn schedule(&self) -> Vec<SubsystemVisit> {
        there_and_back(
            &self.shop.topology.flow_order,
            [Pass::Forward, Pass::Backward],
        )
    }

    fn begin_iteration(&mut self) {
        for (machine, &[time, down, stop]) in self
            .downstream
            .iter_mut()
            .zip(self.settler.point.as_chunks().0)
        {
            *machine = FluidMachine {
                time: time.exp(),
                down: time.exp() * down.exp_m1().max(0.0),
                stop: stop.exp(),
            };
        }
    }

    fn visit(&mut self, SubsystemVisit { station, pass }: SubsystemVisit) {
        let stage = self.line.stages[station];
        if pass == Pass::Backward {
            self.downstream[station] = self
                .blocking(station)
                .map_or(stage.machine, |it| it.on(stage.machine));
        } else if let Some(after) = stage.after {
            self.upstream[after] = self.starving(station).on(stage.machine);
        }
    }

    fn end_iteration(&mut self, number: u64) -> Progress {
        let Distance { change, error } = self.settler.advance(&self.unknowns());
        let [least, most] = self.flows();
        self.error = change.max(error).max(most / least - 1.0);
        Progress {
            change,
            residual: ConvergenceGoal::residual(self.error),
            outcome: self
                .goal
                .ends(self.error, number, &self.settler)
                .then_some(Ok(())),
        }
    }

    fn solution(&self) -> Result<Solution, NoAnswer> {
        let [throughput, _] = self.flows();
        let station = |id: StationId| {
            let blocked = self
                .blocking(id)
                .map_or(0.0, |blocking| blocking.end.lost());
            let down = throughput * self.line.stages[id].machine.down;
            StationResult::new(
                &self.shop.stations[id],
                throughput,
                self.occupancy(id),
                blocked,
                down,
            )
        };
        let stations = self.shop.stations.indices().map(station).collect();
        let feeds = [FeedResult::admitting(
            &self.shop,
            TransferLine::FEED,
            throughput,
        )]
        .into_iter()
        .collect();
        let solution = Solution::new(&self.shop, Method::Refined, stations, feeds);
        Ok(Solution {
            warnings: self
                .doubt()
                .into_iter()
                .chain(self.goal.warning(self.error))
                .collect(),
            ..solution
        })
    }

    fn subsystem(&self, station: StationId) -> Subsystem {
        self.view(station)
    }

    fn state_probabilities(&self, station: StationId) -> Vec<f64> {
        self.occupancy(station)
    }

    fn visit_equations(&self, station: StationId, half: Pass) -> Vec<Equation> {
        self.stand_in_equations(station, half)
    }

    fn present_equations(&self, station: StationId) -> Vec<Equation> {
        self.end_equations(station)
    }

    fn duplicate(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }
}
