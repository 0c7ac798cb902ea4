//! Decompositions: the shop as one small queue for each station, with rates that make them agree.

mod blocked;
mod chain;
mod chain_equations;
mod driver;
mod equation;
mod fluid;
pub mod history;
pub mod nearest;
mod paper;
mod refined;
mod settle;

#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use driver::{Pass, Run, SubsystemVisit};
pub use equation::{Equation, Term, Token};

pub use super::subsystem::{Server, Subsystem, Variable};

use self::settle::ConvergenceGoal;
use super::fold::Fold;
use super::{Method, NoAnswer, Options, Solution};
use crate::model::{Shop, StationId};
use crate::support::control::Control;

pub fn solve(shop: &Arc<Shop>, options: &Options, control: &Control) -> Result<Solution, NoAnswer> {
    let fold = Fold::new(shop, options.method)?;
    let plain = with_fallback(&fold.plain, options, |mut run| {
        let mut trace = Vec::new();
        run.finish(control, |run| {
            trace.extend(options.trace.then(|| run.subsystems()))
        });
        let solution = run.solution();
        (
            run,
            solution.map(|solution| Solution {
                trace: options.trace.then_some(trace),
                ..solution
            }),
        )
    })??;
    Ok(fold.unfold(plain))
}

/// About how many multiplications one iteration of `refined` takes.
pub fn iteration_cost(shop: &Shop) -> f64 {
    let station = |&station: &StationId| {
        let servers: f64 = shop
            .topology
            .upstream(station)
            .map(|from| f64::from(shop.stations[from].machines))
            .sum();
        3_000.0
            + 40.0 * f64::from(shop.stations[station].machines)
            + 5.0 * servers.min(1_000.0).powi(2)
    };
    shop.topology.live.iter().map(station).sum::<f64>()
        + 100.0 * (shop.steps.len() + shop.topology.links.len()) as f64
}

/// Starts the algorithm that `options` asks for and hands it to `drive`. The `paper` method tries again with
/// Algorithm 1 where Algorithm 2 does not settle.
fn with_fallback<T>(
    shop: &Arc<Shop>,
    options: &Options,
    drive: impl Fn(Run) -> (Run, T),
) -> Result<T, NoAnswer> {
    let tolerance = options
        .tolerance
        .max(*Options::TOLERANCES.start())
        .min(*Options::TOLERANCES.end());
    let goal = ConvergenceGoal::new(tolerance, options.most_iterations);
    let start = |method| -> Result<Run, NoAnswer> {
        Ok(match method {
            Method::Refined => match fluid::Fluid::new(shop, goal) {
                Some(fluid) => Run::new(shop, fluid),
                None => Run::new(shop, refined::Refined::new(shop, goal)),
            },
            _ => Run::new(shop, paper::Paper::new(shop, method, tolerance)?),
        })
    };
    let (run, outcome) = drive(start(options.method)?);
    let unsettled = matches!(
        run.outcome(),
        Some(Err(NoAnswer::Oscillates { .. } | NoAnswer::Unsettled { .. }))
    );
    if unsettled && options.method == Method::Paper && run.method() == Method::Algorithm2 {
        return Ok(drive(start(Method::Algorithm1)?).1);
    }
    Ok(outcome)
}
