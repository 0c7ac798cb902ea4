//! What the shop gains from more speed, a place, a machine or a shift at each station, and from an operator in each
//! crew. Each change is really made, alone.

mod advice;
mod overloaded;
mod trials;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub use self::overloaded::rank_by_capacity;
use self::trials::{Candidate, Trials};
use super::evaluation::{SimulationBudget, sound_estimate};
use crate::model::{CrewId, Name, Shop, StationId, Units};
use crate::solve::figure::{self, Figure};
use crate::solve::overload::Resource;
use crate::solve::{Method, NoAnswer, Options, Solution, StationResult, decomposition, exact};
use crate::support::control::Control;

/// `auto` uses the exact chain while the states of all trials together stay below this.
const MOST_STATES: f64 = 100_000.0;
/// A larger shop is ranked by simulation only on request.
const MOST_SIMULATED: usize = 40;
/// So many of the busiest stations, and of those that hold most parts, are simulated at full length.
const CONTENDERS: usize = 8;
/// In a shop with no more stations than this, all are.
const FEW_STATIONS: usize = 12;
/// Candidates between two interim rankings.
const AT_ONCE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Throughput,
    /// For a shop that already meets its demand. It counts the wait outside too.
    LeadTime,
    /// For one that is overloaded.
    Capacity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Upgrade {
    /// 10% more speed.
    Tenth,
    Place,
    /// With the places on it. For a crew, an operator.
    Machine,
    /// Eight more hours on each working day, for the station and its crew.
    Shift,
}

/// Relative changes, and money per time unit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    pub throughput: f64,
    pub lead_time: f64,
    pub delivery_time: f64,
    /// More margin and less holding cost.
    pub earns: f64,
    pub costs: f64,
    /// Whether the change in the ranking's goal is within the noise.
    pub is_noise: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ResourceKind {
    Station,
    Crew,
    Vehicles,
}

#[derive(Clone, Debug)]
pub struct Gains {
    pub name: Name,
    pub kind: ResourceKind,
    /// Per relative change of speed.
    pub slope: Effect,
    /// By [`Upgrade`]; `None` where there is no such change to make.
    effects: [Option<Effect>; 4],
}

#[derive(Clone, Debug)]
pub struct Ranking {
    pub method: Method,
    pub goal: Goal,
    units: Units,
    /// The stations, that whose speed does most for the goal first; then the crews.
    pub gains: Vec<Gains>,
    crews: Vec<Badge>,
    /// What limits the shop's capacity.
    limit: Option<Resource>,
    /// The demand as a share of the capacity, if it is too much.
    overload: Option<f64>,
}

/// Where the drawing marks the bottleneck.
#[derive(Clone, Debug, PartialEq)]
pub struct Badge {
    pub stations: Vec<Name>,
    /// If it is their crew.
    pub crew: Option<Name>,
}

impl Badge {
    fn of_crew(shop: &Shop, crew: CrewId) -> Self {
        let live = shop.topology.live.iter().copied();
        Self {
            stations: shop.names(
                live.filter(|&station| shop.stations[station].crews().any(|other| other == crew)),
            ),
            crew: Some(shop.crews[crew].name.clone()),
        }
    }
}

impl Upgrade {
    const ALL: [Self; 4] = [Self::Tenth, Self::Place, Self::Machine, Self::Shift];
}

/// The ranking, if it is cheap enough to make without being asked.
pub fn rank_if_quick(
    shop: &Arc<Shop>,
    control: &Control,
    interim: &dyn Fn(Ranking),
) -> Result<Option<Ranking>, NoAnswer> {
    let stations = shop.topology.live.len();
    let is_quick = stations as f64 * decomposition::iteration_cost(shop) <= 5e7
        && (stations <= MOST_SIMULATED || sound_estimate(shop, control).is_some());
    is_quick
        .then(|| rank(shop, &Options::default(), control, interim))
        .transpose()
}

/// The busiest are tried first, and `interim` gets those so far.
pub fn rank(
    shop: &Arc<Shop>,
    options: &Options,
    control: &Control,
    interim: &dyn Fn(Ranking),
) -> Result<Ranking, NoAnswer> {
    let trials = Trials::new(shop, for_differences(shop, options, control), control)?;
    let stations = (trials.base.stations.iter_enumerated())
        .map(|(id, it)| (Candidate::Station(id), it.busy()));
    let crews =
        (trials.base.crews.iter_enumerated()).map(|(id, it)| (Candidate::Crew(id), it.busy));
    let mut candidates: Vec<(Candidate, f64)> = stations.chain(crews).collect();
    candidates.extend(
        trials
            .base
            .transport
            .map(|it| (Candidate::Vehicles, it.busy)),
    );
    candidates.sort_by(|left, right| right.1.total_cmp(&left.1));
    let contenders = contenders(&trials.base);
    let short_trials = if shop.topology.live.len() > FEW_STATIONS {
        trials.shortened()
    } else {
        None
    };
    let screening = |candidate: Candidate| match candidate {
        Candidate::Station(id) if !contenders.contains(&id) => short_trials.as_ref(),
        _ => None,
    };
    let mut ranking = Ranking {
        method: trials.base.method,
        goal: trials.goal,
        units: shop.units.clone(),
        gains: Vec::new(),
        crews: shop
            .crews
            .indices()
            .map(|crew| Badge::of_crew(shop, crew))
            .collect(),
        limit: trials
            .base
            .capacity
            .as_ref()
            .map(|it| it.bottleneck.resource.clone()),
        overload: None,
    };
    for some in candidates.chunks(AT_ONCE.max(candidates.len() / 20)) {
        let gains: Result<Vec<Gains>, NoAnswer> = some
            .par_iter()
            .map(|&(candidate, _)| trials.gains(candidate, screening(candidate)))
            .collect();
        if control.is_stopped() {
            return Err(NoAnswer::Stopped);
        }
        ranking.gains.extend(gains?);
        ranking.sort_for(ranking.goal);
        control.report(ranking.gains.len() as f64 / candidates.len() as f64);
        if ranking.method == Method::Simulation {
            interim(ranking.clone());
        }
    }
    Ok(ranking)
}

/// The stations that could matter most. A short run shows that the others matter little.
fn contenders(base: &Solution) -> FxHashSet<StationId> {
    let top = |figure: fn(&StationResult) -> f64| {
        let mut ids: Vec<StationId> = base.stations.indices().collect();
        ids.sort_by(|&one, &other| {
            figure(&base.stations[other]).total_cmp(&figure(&base.stations[one]))
        });
        ids.into_iter().take(CONTENDERS)
    };
    top(StationResult::busy)
        .chain(top(StationResult::wip))
        .collect()
}

/// Settings under which the difference of two solutions means something.
fn for_differences(shop: &Arc<Shop>, options: &Options, control: &Control) -> Options {
    let trials = 4.0 * shop.topology.live.len() as f64;
    let method = match options.method {
        Method::Auto | Method::Quick
            if exact::estimate_states(shop).is_ok_and(|it| it * trials <= MOST_STATES) =>
        {
            Method::Exact
        }
        Method::Auto | Method::Quick if sound_estimate(shop, control).is_some() => Method::Refined,
        Method::Auto | Method::Quick => Method::Simulation,
        method => method,
    };
    let seconds = if options.method == Method::Simulation {
        0.15
    } else {
        (2.0 / trials).clamp(0.02, 0.1)
    };
    let events = options.events.or(SimulationBudget {
        seed: options.seed,
        seconds,
    }
    .options(shop)
    .events);
    Options {
        method,
        tolerance: options.tolerance.min(1e-8),
        events,
        ..options.clone()
    }
}

impl Goal {
    fn figure(self) -> &'static Figure<Solution> {
        if self != Self::LeadTime {
            &figure::THROUGHPUT
        } else {
            &figure::DELIVERY_TIME
        }
    }

    fn change(self, effect: Effect) -> f64 {
        if self != Self::LeadTime {
            effect.throughput
        } else {
            effect.delivery_time
        }
    }

    /// The same, with more as better.
    fn benefit(self, effect: Effect) -> f64 {
        if self != Self::LeadTime {
            effect.throughput
        } else {
            -effect.delivery_time
        }
    }
}

impl Gains {
    pub fn of(&self, upgrade: Upgrade) -> Option<Effect> {
        self.effects[upgrade as usize]
    }
}

impl Ranking {
    pub fn sort_for(&mut self, goal: Goal) {
        let benefit = |it: &Gains| {
            goal.benefit(if it.kind != ResourceKind::Station {
                it.of(Upgrade::Machine).unwrap_or_default()
            } else {
                it.slope
            })
        };
        self.gains.sort_by(|left, right| {
            left.kind
                .cmp(&right.kind)
                .then(benefit(right).total_cmp(&benefit(left)))
        });
    }

    /// The crew that limits the capacity, or whose next operator does more than any machine. Else the station whose
    /// speed does most.
    pub fn badge(&self) -> Option<Badge> {
        let benefit = |gains: &&Gains| {
            let sure = gains.of(Upgrade::Machine).filter(|effect| !effect.is_noise);
            sure.map_or(0.0, |effect| self.goal.benefit(effect))
        };
        let best = self
            .gains
            .iter()
            .max_by(|one, other| benefit(one).total_cmp(&benefit(other)))?;
        let crew = match &self.limit {
            // They stand nowhere on the drawing, and no station is to blame.
            Some(Resource::Vehicles(_)) => return None,
            Some(Resource::Crew(name)) => Some(name),
            _ => (best.kind == ResourceKind::Crew && benefit(&best) > 0.0).then_some(&best.name),
        };
        if crew.is_some() {
            return self
                .crews
                .iter()
                .find(|badge| badge.crew.as_ref() == crew)
                .cloned();
        }
        let first = self
            .gains
            .iter()
            .find(|gains| gains.kind == ResourceKind::Station)?;
        Some(Badge {
            stations: vec![first.name.clone()],
            crew: None,
        })
    }
}
