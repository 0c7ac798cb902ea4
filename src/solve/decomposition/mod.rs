//! Decompositions: the shop as one small queue for each station, with rates that make them agree.

mod blocked;
mod chain;
mod driver;
pub mod history;
mod paper;
mod refined;
mod view;

use std::sync::Arc;

pub use driver::{Pass, Run, Visit};
pub use view::{Equation, Server, Subsystem};

use super::{Method, NoAnswer, Options, Solution};
use crate::model::Shop;
use crate::support::control::Control;

pub fn solve(shop: &Arc<Shop>, options: &Options, control: &Control) -> Result<Solution, NoAnswer> {
    with_fallback(shop, options, |mut run| {
        let mut trace = Vec::new();
        run.finish(control, |run| trace.extend(options.trace.then(|| run.subsystems())));
        let solution = run.solution();
        (run, solution.map(|solution| Solution { trace: options.trace.then_some(trace), ..solution }))
    })?
}

/// Starts the algorithm that `options` asks for and hands it to `drive`. The `paper` method tries again with
/// Algorithm 1 where Algorithm 2 does not settle.
fn with_fallback<T>(shop: &Arc<Shop>, options: &Options, drive: impl Fn(Run) -> (Run, T)) -> Result<T, NoAnswer> {
    let tolerance = options.tolerance.max(*Options::TOLERANCES.start()).min(*Options::TOLERANCES.end());
    let start = |method| -> Result<Run, NoAnswer> {
        Ok(match method {
            Method::Refined => Run::new(shop, refined::Refined::new(shop, tolerance)?),
            _ => Run::new(shop, paper::Paper::new(shop, method, tolerance)?),
        })
    };
    let (run, outcome) = drive(start(options.method)?);
    let unsettled = matches!(run.outcome(), Some(Err(NoAnswer::Oscillates { .. } | NoAnswer::Unsettled { .. })));
    if unsettled && options.method == Method::Paper && run.method() == Method::Algorithm2 {
        return Ok(drive(start(Method::Algorithm1)?).1);
    }
    Ok(outcome)
}
