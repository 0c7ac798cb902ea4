//! Discrete-event simulation of the whole model.
//!
//! A fixed number of independent replications run side by side, in epochs that grow. Their number and
//! seeds do not depend on the threads, so neither do the figures.

mod agenda;
mod engine;
mod epoch;
mod sampler;
mod summary;
mod tally;

use rayon::prelude::*;

use self::engine::{Blueprint, Replication};
use self::epoch::Epoch;
use super::error::refuse_certain_overload;
use super::{NoAnswer, Options, Solution, Warning};
use crate::model::{Shop, StationId};
use crate::support::control::Control;

const REPLICATIONS: u64 = 16;
/// How much longer each epoch is than the last.
const GROWTH: f64 = 1.5;

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub seed: u64,
    /// Stop once the intervals are this tight. `None` runs every event.
    pub precision: Option<f64>,
    /// Over all replications, the warm-up included.
    pub events: u64,
    /// Wider intervals than this at the end of the budget get a warning.
    promised: f64,
}

impl Plan {
    const DEFAULT_PRECISION: f64 = 0.01;

    pub fn asked(options: &Options) -> Self {
        Self::within(options, Self::DEFAULT_PRECISION, 2_000_000_000)
    }

    /// About a second on two cores. An event costs more in a shop that does not fit into the cache.
    pub fn quick(shop: &Shop, options: &Options) -> Self {
        let slowdown = (shop.topology.live.len() as f64 / 50.0).max(1.0).powf(0.3);
        Self::within(options, 0.005, (30e6 / slowdown) as u64)
    }

    fn within(options: &Options, precision: f64, budget: u64) -> Self {
        Self {
            seed: options.seed,
            precision: options.events.is_none().then(|| options.precision.unwrap_or(precision)),
            events: options.events.unwrap_or(budget).max(1),
            promised: options.precision.unwrap_or(Self::DEFAULT_PRECISION),
        }
    }

    /// The number of events at which each epoch ends.
    fn milestones(&self, shop: &Shop) -> Vec<u64> {
        let first = (REPLICATIONS * (500 + 20 * shop.steps.len() as u64)).min(self.events / 16).max(1);
        let earlier = |&events: &u64| Some((events as f64 / GROWTH) as u64).filter(|&events| events >= first);
        let mut milestones: Vec<u64> = std::iter::successors(Some(self.events), earlier).collect();
        milestones.reverse();
        milestones
    }
}

pub fn solve(
    shop: &Shop,
    plan: Plan,
    control: &Control,
    interim: &mut dyn FnMut(Solution),
) -> Result<Solution, NoAnswer> {
    refuse_certain_overload(shop)?;
    let blueprint = Blueprint::new(shop);
    let mut replications: Vec<Replication<'_>> =
        (0..REPLICATIONS).map(|number| Replication::new(&blueprint, plan.seed, number)).collect();
    let milestones = plan.milestones(shop);
    let (mut epochs, mut done, mut latest) = (Vec::<Epoch>::new(), 0, None);
    for (number, &milestone) in milestones.iter().enumerate() {
        let share_of = |events: u64, replication: u64| (events + replication) / REPLICATIONS;
        let run = |(replication, run): (usize, &mut Replication<'_>)| {
            run.run(share_of(milestone, replication as u64) - share_of(done, replication as u64), control)
        };
        let tallies: Vec<_> = replications.par_iter_mut().enumerate().map(run).collect();
        if control.is_stopped() {
            let warned = |mut solution: Solution| {
                solution.warnings.push(Warning::StoppedEarly);
                solution
            };
            return latest.map(warned).ok_or(NoAnswer::Stopped);
        }
        let epoch = Epoch::new(shop, done, tallies);
        if let Some(station) = overloaded(shop, &epoch, &replications) {
            return Err(NoAnswer::Overloaded(shop.stations[station].name.clone()));
        }
        done = milestone;
        epochs.push(epoch);
        // The first sixteenth of a run always goes: it costs little, and covers a drift too faint to detect.
        epochs.retain(|epoch| epoch.start >= done / 16 || done < 16);
        if epochs.is_empty() {
            continue;
        }

        let steady = &epochs[epoch::warm_up(&epochs)..];
        let is_warm = steady.len() > 1;
        let mut solution = summary::summarise(shop, steady, done);
        solution.warnings.extend((!is_warm).then_some(Warning::StillWarmingUp));
        let interval = solution.relative_interval().unwrap_or(f64::INFINITY);
        let is_trusted = steady.len() > 3 && number > 6;
        if is_trusted && plan.precision.is_some_and(|precision| interval <= precision) {
            return Ok(solution);
        }
        let by_precision =
            plan.precision.filter(|_| is_trusted).map_or(0.0, |precision| (precision / interval).powi(2));
        control.report(by_precision.max(done as f64 / plan.events as f64));
        if is_trusted {
            interim(solution.clone());
        }
        latest = Some(solution);
    }
    let mut solution = latest.ok_or(NoAnswer::Stopped)?;
    if plan.precision.is_some() && solution.relative_interval().is_none_or(|interval| interval > plan.promised) {
        solution.warnings.push(Warning::BudgetSpent { precision: plan.promised });
    }
    Ok(solution)
}

/// An unlimited queue that has hit the bound on memory, or has grown in every replication, without once
/// running dry, to several times what chance alone would pile up.
fn overloaded(shop: &Shop, epoch: &Epoch, replications: &[Replication<'_>]) -> Option<StationId> {
    let grows = |station: StationId| {
        let machines = shop.stations[station].machines as usize;
        let ran_dry = epoch.pooled.stations[station].time_with.iter().take(machines).any(|&time| time > 0.0);
        let completions = epoch.pooled.stations[station].completions as f64 / REPLICATIONS as f64;
        let scv = shop.topology.steps_at[station].iter().map(|&step| shop.steps[step].scv).fold(1.0, f64::max);
        let by_chance = 4.0 * (scv * completions).sqrt() + machines as f64;
        !ran_dry && completions > 2_000.0 && replications.iter().all(|run| run.parts_at(station) as f64 > by_chance)
    };
    let mut unlimited =
        shop.topology.flow_order.iter().copied().filter(|&station| shop.stations[station].capacity.is_none());
    match replications.iter().find(|run| run.has_overflowed()) {
        Some(run) => unlimited.max_by_key(|&station| run.parts_at(station)),
        None => unlimited.find(|&station| grows(station)),
    }
}
