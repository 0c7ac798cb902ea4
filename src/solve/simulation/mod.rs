//! Discrete-event simulation of the whole model.
//!
//! A shop is [`compiled`] once, and an [`experiment`] says how long to simulate it. A few independent replications of
//! the [`engine`] go on side by side, from empty or from a [`warm_start`], in rounds that grow. Each is cut into slices
//! with a [`tally`] of sums. After each round the [`estimator`] drops the warm-up, corrects the slices by their control variates, and gives means with
//! intervals. That ends when the precision is reached, the budget is spent, or a queue is seen to grow for ever.
//!
//! The replications and their random numbers do not depend on the threads or the clock, so neither do the figures.

pub mod as_logged;
mod bottleneck;
mod compiled;
mod controls;
mod engine;
mod estimator;
mod event_queue;
mod experiment;
mod growth;
mod histogram;
mod lead_times;
mod load_estimate;
mod observer;
mod outputs;
mod queueing;
mod rare_events;
pub mod recording;
pub mod replay;
mod replication;
mod sampler;
pub mod saturation;
mod summary;
mod tally;
mod time_scales;
mod timetable;
mod warm_start;

#[cfg(test)]
mod tests;

use rayon::prelude::*;

use self::compiled::CompiledModel;
use self::estimator::Estimator;
use self::experiment::StoppingRule;
pub use self::experiment::{Experiment, events_in};
use self::outputs::Outputs;
use self::replication::Replication;
use self::summary::Summary;
use self::tally::{FeedCount, StationCount, Tally};
use self::warm_start::WarmStart;
use super::error::NoAnswer;
use super::noise::CommonRandomNumbers;
use super::overload::refuse_certain_overload;
use super::solution::Solution;
use super::warning::Warning;
use crate::model::Shop;
use crate::support::control::Control;

/// The first round, after which there are figures to show. No precision is believed before it ends.
const FIRST_EVENTS: f64 = 200_000.0;
/// How much longer a round may make the runs.
const GROWTH: std::ops::RangeInclusive<f64> = 1.2..=4.0;

/// The orders under way, those outside included, may have this many times the interval of the WIP.
const BACKLOG_ALLOWANCE: f64 = 4.0;

/// Gets the figures as they tighten.
pub type Interim<'a> = Option<&'a dyn Fn(Solution)>;

pub fn solve(
    shop: &Shop,
    experiment: Experiment,
    control: &Control,
    interim: Interim<'_>,
) -> Result<Solution, NoAnswer> {
    refuse_certain_overload(shop)?;
    let compiled = CompiledModel::new(shop);
    let slicing = experiment.slicing(&compiled);
    let outputs = Outputs::new(shop, experiment.stability);
    let warm_start = WarmStart::new(&compiled);
    let start = |number: u64| {
        let mut run = Replication::new(&compiled, experiment.seed, number, slicing);
        if let Some(warm_start) = &warm_start {
            warm_start.fill(&mut run.engine, experiment.seed, number);
        }
        run
    };
    let mut runs: Vec<Replication<'_>> = (0..experiment.runs).into_par_iter().map(start).collect();
    let mut until = match experiment.stopping_rule {
        StoppingRule::Horizon(horizon) => horizon,
        _ => (FIRST_EVENTS / experiment.runs as f64 / compiled.load_estimate.event_rate)
            .max(32.0 * slicing.first_length),
    };
    loop {
        runs.par_iter_mut().enumerate().for_each(|(number, run)| {
            run.advance(
                until,
                experiment.events.saturating_add(number as u64) / experiment.runs,
                control,
            );
        });
        if let Some(overload) =
            growth::overload(shop, &compiled.load_estimate, &runs, experiment.stability)
        {
            return Err(NoAnswer::Overloaded(overload));
        }
        if control.is_stopped() && runs.iter().any(|run| run.slices.len() < 2) {
            return Err(NoAnswer::Stopped);
        }
        let round = Round::new(&compiled, &outputs, &runs, experiment);
        let shortfall = round.shortfall();
        let is_spent = round.events >= experiment.events
            || control.is_stopped()
            || matches!(experiment.stopping_rule, StoppingRule::Horizon(_));
        let mut growth = shortfall.unwrap_or(f64::INFINITY);
        if is_spent || growth <= 1.0 || interim.is_some() {
            let mut solution = round.solution();
            if is_spent || (growth <= 1.0 && solution.warnings.is_empty()) {
                solution
                    .warnings
                    .extend(round.closing_warning(&solution, control));
                return Ok(solution);
            }
            if growth <= 1.0 {
                growth = 2.0;
            }
            if let Some(interim) = interim
                && solution.throughput > 0.0
            {
                interim(Solution {
                    is_interim: true,
                    ..solution
                });
            }
        }
        control.report(
            growth
                .recip()
                .max(round.events as f64 / experiment.events as f64),
        );
        until = round.horizon.max(until) * (1.05 * growth).clamp(*GROWTH.start(), *GROWTH.end());
    }
}

/// The runs as they stand.
struct Round<'a> {
    compiled: &'a CompiledModel<'a>,
    outputs: &'a Outputs,
    runs: &'a [Replication<'a>],
    experiment: Experiment,
    estimator: Estimator<'a>,
    events: u64,
    horizon: f64,
}

impl<'a> Round<'a> {
    fn new(
        compiled: &'a CompiledModel<'a>,
        outputs: &'a Outputs,
        runs: &'a [Replication<'a>],
        experiment: Experiment,
    ) -> Self {
        let events = runs.iter().map(|run| run.engine.events()).sum();
        let horizon = runs
            .iter()
            .map(Replication::horizon)
            .fold(f64::INFINITY, f64::min);
        Self {
            compiled,
            outputs,
            runs,
            experiment,
            estimator: Estimator::new(compiled.shop, runs),
            events,
            horizon,
        }
    }

    /// How many times as long the runs must be to reach the precision; `None` if there is none to reach.
    fn shortfall(&self) -> Option<f64> {
        let StoppingRule::Precision { wip, throughput } = self.experiment.stopping_rule else {
            return None;
        };
        let by_wip = self.estimator.wip().relative_interval() / wip;
        let finished = |tally: &Tally| self.outputs.total(tally, FeedCount::Finished);
        let by_throughput = self
            .estimator
            .ratio(finished, |tally| tally.time)
            .relative_interval()
            / throughput;
        // A backlog outside is no part of the WIP, and settles far more slowly.
        let delivery_time = self.estimator.ratio(
            |tally| tally.of_feeds(FeedCount::Backlog) + tally.of_stations(StationCount::PartTime),
            |tally| tally.time,
        );
        let by_backlog = delivery_time.relative_interval() / (BACKLOG_ALLOWANCE * wip);
        Some(
            by_wip
                .max(by_throughput)
                .max(by_backlog)
                .powi(2)
                .max(FIRST_EVENTS / self.events as f64),
        )
    }

    /// With a warning for each reason not to believe its intervals.
    fn solution(&self) -> Solution {
        let shop = self.compiled.shop;
        let summary = Summary::new(self.compiled, self.runs, &self.estimator, self.outputs);
        let horizon = if let StoppingRule::Horizon(asked) = self.experiment.stopping_rule {
            asked
        } else {
            self.horizon
        };
        let mut solution = summary.solution(
            CommonRandomNumbers {
                seed: self.experiment.seed,
                runs: self.experiment.runs,
                horizon,
            },
            self.events,
        );
        if !self.estimator.is_warm || summary.tally.of_stations(StationCount::Completions) == 0.0 {
            solution.warnings.push(Warning::StillWarmingUp);
        } else {
            solution.warnings.extend(rare_events::unseen(
                shop,
                &self.compiled.load_estimate,
                &summary.tally,
                solution.wip,
            ));
        }
        solution
    }

    fn closing_warning(&self, solution: &Solution, control: &Control) -> Option<Warning> {
        let is_wide = solution
            .relative_interval()
            .is_none_or(|interval| interval > self.experiment.promised);
        if control.is_stopped() {
            Some(Warning::StoppedEarly)
        } else {
            is_wide.then_some(Warning::BudgetSpent {
                precision: self.experiment.promised,
            })
        }
    }
}
