//! Every way to evaluate a [`Shop`], behind one function and one result type.
//!
//! First the shop gets its [`verdict`]: its [`capacity`], and a refusal if the demand is beyond it.
//!
//! The simulator takes any shop. The analytical methods first refuse a [`feature`] that they cannot model, then
//! [`fold`] lots, scrap, travel and a common calendar into plain times, solve that shop, and unfold the answer.
//!
//! So every field of a network is modelled, refused or named in a [`Warning`], by every method; `tests/fields.rs` holds
//! them to that. The same shop and options give the same [`Solution`], timings aside.

mod anderson;
mod auto;
pub mod capacity;
pub mod decomposition;
mod error;
pub mod exact;
pub mod feature;
pub mod figure;
mod fold;
mod formula;
mod least_squares;
mod measure;
mod method;
mod newton;
mod noise;
pub mod overload;
mod results;
mod ring;
mod root;
pub mod simulation;
mod solution;
mod subsystem;
pub mod verdict;
mod warning;

#[cfg(test)]
pub mod tests;

use std::sync::Arc;
use std::time::Instant;

pub use auto::exactly;
pub use error::{NoAnswer, SolveError};
pub use method::{Method, Options};
pub use results::{FeedResult, StationResult};
pub use solution::Solution;
pub use warning::{Trait, Warning};

use self::capacity::Stability;
use self::simulation::{Experiment, Interim};
use self::verdict::VerdictBudget;
use crate::model::{Network, Shop};
use crate::support::control::Control;

/// Says what the shop makes, how many parts it holds, and how each station spends its time.
pub fn solve(network: &Network, options: &Options) -> Result<Solution, SolveError> {
    Ok(solve_shop(
        &Arc::new(Shop::new(network)?),
        options,
        &Control::default(),
    )?)
}

pub fn solve_shop(
    shop: &Arc<Shop>,
    options: &Options,
    control: &Control,
) -> Result<Solution, NoAnswer> {
    solve_with_interim(shop, options, control, None)
}

/// As [`solve_shop`]. A simulation also hands `interim` its figures as they tighten.
pub fn solve_with_interim(
    shop: &Arc<Shop>,
    options: &Options,
    control: &Control,
    interim: Interim<'_>,
) -> Result<Solution, NoAnswer> {
    let start = Instant::now();
    let assessment = if options.is_trial {
        None
    } else {
        Some(verdict::assess(shop, VerdictBudget::of(options), control)?)
    };
    let stability = assessment
        .as_ref()
        .map_or(Stability::Unknown, |it| it.stability);
    let assessed = |solution: Solution| match &assessment {
        Some(assessment) => assessment.attach_to(solution),
        None => solution,
    };
    let assessed_interim = interim.map(|interim| move |solution| interim(assessed(solution)));
    let interim: Interim<'_> = assessed_interim.as_ref().map(|interim| interim as _);
    let mut solution = match options.method {
        Method::Auto | Method::Quick => auto::solve(shop, options, stability, control, interim),
        Method::Formula => formula::solve(shop),
        Method::Exact => exact::solve(shop, exact::Budget::FULL, control),
        Method::Simulation => simulation::solve(
            shop,
            Experiment::asked(shop, options).knowing(shop, stability),
            control,
            interim,
        ),
        Method::Algorithm1
        | Method::Algorithm2
        | Method::Merge
        | Method::Paper
        | Method::Refined => decomposition::solve(shop, options, control),
    }
    .map(assessed)?;
    if let Some(assessment) = &assessment
        && let Some(sharper) = assessment.sharpened(shop, options, control)
    {
        solution = sharper.attach_to(solution);
    }
    if let [first, more @ ..] = &shop.clashes[..]
        && !options.is_trial
    {
        solution
            .warnings
            .push(Warning::Clashes(first.clone(), more.len()));
    }
    solution.seconds = start.elapsed().as_secs_f64();
    Ok(solution)
}
