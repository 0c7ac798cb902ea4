use super::Method;
use crate::model::{Name, Problems, Shop, StationId};
use crate::support::words::{grouped, quoted_list, significant};

/// Why there is no [`Solution`](super::Solution). The message names the cause and the way out.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct SolveError(Cause);

#[derive(Clone, Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Invalid(Problems),
    #[error(transparent)]
    NoAnswer(NoAnswer),
}

impl SolveError {
    /// Whether the network itself is at fault. If not, another method may have an answer.
    pub fn is_invalid_network(&self) -> bool {
        matches!(self.0, Cause::Invalid(_))
    }
}

impl From<Problems> for SolveError {
    fn from(problems: Problems) -> Self {
        Self(Cause::Invalid(problems))
    }
}

impl From<NoAnswer> for SolveError {
    fn from(reason: NoAnswer) -> Self {
        Self(Cause::NoAnswer(reason))
    }
}

/// Why a method has no answer for a valid network.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NoAnswer {
    #[error("The {method} method cannot model \"{name}\", which {feature}. Use the refined method or simulation.")]
    Unsupported { method: Method, name: Name, feature: Feature },
    #[error(
        "Algorithm 2(M) takes only a merge: stations fed by sources that each send every part to one last station. \
         Use the paper method, which picks an algorithm that fits."
    )]
    NotAMerge,
    #[error(
        "The paper's method collapses: it has {} wait for each other ever longer, because it does not know that \
         deadlocked parts swap. The shop itself keeps running. Use the refined method, exact or simulation.",
        quoted_list(.0)
    )]
    Collapses(Vec<Name>),
    #[error(
        "{} does not settle: the rates of {} swing back and forth for ever. Use {}.",
        method.title(),
        quoted_list(stations),
        if *method == Method::Algorithm2 { "Algorithm 1" } else { "another method" }
    )]
    Oscillates { method: Method, stations: Vec<Name> },
    #[error("The {method} method has not settled after {} iterations. Use simulation.", grouped(*iterations))]
    Unsettled { method: Method, iterations: u64 },
    #[error(
        "The network is too large for the exact method: its Markov chain has {}, and the limit is {}. \
         Use simulation or the refined method.",
        if *states < 1e30 { format!("about {} states", significant(*states, 2)) } else { "over 1e30 states".into() },
        grouped(*limit)
    )]
    TooLarge { states: f64, limit: u64 },
    #[error(
        "\"{0}\" has unlimited room and gets more work than it can pass on, so its queue grows for ever. \
         Add a machine, make it or the stations after it faster, lower the demand, or give it a capacity."
    )]
    Overloaded(Name),
    #[error("Stopped before there was an answer.")]
    Stopped,
}

/// What lies beyond exponential stations with finite capacities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Feature {
    #[error("has several machines")]
    Machines,
    #[error("has process times that are not exponential (scv is not 1)")]
    Variability,
    #[error("has breakdowns")]
    Breakdowns,
    #[error("has unlimited capacity")]
    UnlimitedRoom,
    #[error("is a product with its own operations")]
    Product,
}

/// Refuses the first feature of `shop` that is not among `allowed`. Stations that no part reaches do not count.
pub fn refuse_features(shop: &Shop, method: Method, allowed: &[Feature]) -> Result<(), NoAnswer> {
    let products = shop.steps.iter().filter_map(|step| Some((&shop.feeds[step.product?].name, Feature::Product)));
    let stations = shop.steps.iter().flat_map(|step| {
        let centre = &shop.stations[step.station];
        [
            (centre.machines > 1, Feature::Machines),
            (step.scv != 1.0, Feature::Variability),
            (centre.breakdowns.is_some(), Feature::Breakdowns),
            (centre.capacity.is_none(), Feature::UnlimitedRoom),
        ]
        .into_iter()
        .filter_map(|(present, feature)| present.then_some((&centre.name, feature)))
    });
    match products.chain(stations).find(|(_, feature)| !allowed.contains(feature)) {
        Some((name, feature)) => Err(NoAnswer::Unsupported { method, name: name.clone(), feature }),
        None => Ok(()),
    }
}

/// Whether the shop lies within the paper's model.
pub fn fits_paper(shop: &Shop) -> bool {
    refuse_features(shop, Method::Paper, &[]).is_ok()
}

/// Finds the overloads that need no solving. A feed into unlimited room is never held back, so all of its
/// work must get done; if some station cannot do it, the nearest unlimited queue before that station grows.
pub fn refuse_certain_overload(shop: &Shop) -> Result<(), NoAnswer> {
    let is_unlimited = |station: StationId| shop.stations[station].capacity.is_none();
    if !shop.feeds.iter().any(|feed| is_unlimited(feed.station)) {
        return Ok(());
    }
    let flows = shop.step_flows(|id| if is_unlimited(shop.feeds[id].station) { shop.feeds[id].rate } else { 0.0 });
    let loads = shop.loads(&flows);
    let mut pending: std::collections::VecDeque<_> =
        shop.topology.flow_order.iter().copied().filter(|&id| loads[id] >= 1.0 - 1e-9).take(1).collect();
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(station) = pending.pop_front() {
        if is_unlimited(station) {
            return Err(NoAnswer::Overloaded(shop.stations[station].name.clone()));
        }
        pending.extend(shop.topology.upstream(station).filter(|&from| loads[from] > 0.0 && seen.insert(from)));
    }
    Ok(())
}
