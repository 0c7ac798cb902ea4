//! Every way to evaluate a [`Shop`], behind one function and one result type.

mod anderson;
mod auto;
pub mod decomposition;
mod error;
pub mod exact;
mod method;
mod ring;
mod root;
pub mod simulation;
mod solution;
mod warning;

#[cfg(test)]
pub mod tests;

use std::sync::Arc;
use std::time::Instant;

pub use error::{NoAnswer, SolveError, fits_paper};
pub use method::{Method, Options};
pub use solution::{FeedResult, Ring, Solution, StationResult};
pub use warning::Warning;

use crate::model::{Network, Shop};
use crate::support::control::Control;

/// Says what the shop makes, how many parts it holds, and how each station spends its time.
pub fn solve(network: &Network, options: &Options) -> Result<Solution, SolveError> {
    Ok(solve_shop(&Arc::new(Shop::new(network)?), options, &Control::default())?)
}

pub fn solve_shop(shop: &Arc<Shop>, options: &Options, control: &Control) -> Result<Solution, NoAnswer> {
    solve_with_interim(shop, options, control, &mut |_| {})
}

/// As [`solve_shop`]. A simulation also hands `interim` its figures as they tighten.
pub fn solve_with_interim(
    shop: &Arc<Shop>,
    options: &Options,
    control: &Control,
    interim: &mut dyn FnMut(Solution),
) -> Result<Solution, NoAnswer> {
    let start = Instant::now();
    let mut solution = match options.method {
        Method::Auto => auto::solve(shop, options, control, interim),
        Method::Exact => exact::solve(shop, exact::Budget::FULL, control),
        Method::Simulation => simulation::solve(shop, simulation::Plan::asked(options), control, interim),
        Method::Algorithm1 | Method::Algorithm2 | Method::Merge | Method::Paper | Method::Refined => {
            decomposition::solve(shop, options, control)
        }
    }?;
    solution.seconds = start.elapsed().as_secs_f64();
    Ok(solution)
}
