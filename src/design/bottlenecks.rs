//! What the shop gains from more speed, a place, a machine or a shift at each station, and from an operator in each
//! crew. Each change is really made, alone.

use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;
use serde::ser::SerializeMap;

use super::compare::Difference;
use super::judge::{Hearing, sound_estimate};
use crate::model::{CrewId, Name, Shop, StationId, Units, WeekId};
use crate::solve::figure::{self, Figure, Measure};
use crate::solve::{Method, NoAnswer, Options, Solution, decomposition, exact, solve_shop};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};
use crate::support::words::percent;

/// A shop that turns away or holds back less than this share meets its demand.
const DEMAND_MISSED: f64 = 0.01;
/// `auto` uses the exact chain while the states of all trials together stay below this.
const MOST_STATES: f64 = 100_000.0;
/// A larger shop is ranked by simulation only on request.
const MOST_SIMULATED: usize = 40;
/// For the slope, where the method has no noise.
const NUDGE: f64 = 0.001;
/// Candidates between two interim rankings.
const AT_ONCE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Throughput,
    /// For a shop that already meets its demand. It counts the wait outside too.
    LeadTime,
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

#[derive(Clone, Copy, Debug)]
enum Candidate {
    Station(StationId),
    Crew(CrewId),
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

#[derive(Clone, Debug)]
pub struct Gains {
    pub name: Name,
    pub is_crew: bool,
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
}

impl Upgrade {
    const ALL: [Self; 4] = [Self::Tenth, Self::Place, Self::Machine, Self::Shift];

    fn title(self, is_crew: bool) -> &'static str {
        match self {
            Self::Tenth => "10% more speed",
            Self::Place => "One more place",
            Self::Machine if is_crew => "One more operator",
            Self::Machine => "One more machine",
            Self::Shift => "One more shift",
        }
    }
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
    is_quick.then(|| rank(shop, &Options::default(), control, interim)).transpose()
}

/// The busiest are tried first, and `interim` hears of those so far.
pub fn rank(
    shop: &Arc<Shop>,
    options: &Options,
    control: &Control,
    interim: &dyn Fn(Ranking),
) -> Result<Ranking, NoAnswer> {
    let mut options = for_differences(shop, options, control);
    let base = solve_shop(shop, &options, &control.part())?;
    options.draw = base.noise.as_ref().map(|noise| noise.draw);
    let admitted: f64 = base.feeds().map(|feed| feed.admitted).sum();
    let is_met = admitted >= (1.0 - DEMAND_MISSED) * shop.offered();
    let trials = Trials { shop, goal: if is_met { Goal::LeadTime } else { Goal::Throughput }, options, base, control };

    let stations = trials.base.stations.iter_enumerated().map(|(id, it)| (Candidate::Station(id), it.busy()));
    let crews = trials.base.crews.iter_enumerated().map(|(id, it)| (Candidate::Crew(id), it.busy));
    let mut candidates: Vec<(Candidate, f64)> = stations.chain(crews).collect();
    candidates.sort_by(|left, right| right.1.total_cmp(&left.1));
    let mut ranking =
        Ranking { method: trials.base.method, goal: trials.goal, units: shop.units.clone(), gains: Vec::new() };
    for some in candidates.chunks(AT_ONCE.max(candidates.len() / 20)) {
        let gains: Result<Vec<Gains>, NoAnswer> =
            some.par_iter().map(|&(candidate, _)| trials.gains(candidate)).collect();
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

/// Settings under which the difference of two solutions means something.
fn for_differences(shop: &Arc<Shop>, options: &Options, control: &Control) -> Options {
    let trials = 4.0 * shop.topology.live.len() as f64;
    let method = match options.method {
        Method::Auto | Method::Quick if exact::estimate_states(shop).is_ok_and(|it| it * trials <= MOST_STATES) => {
            Method::Exact
        }
        Method::Auto | Method::Quick if sound_estimate(shop, control).is_some() => Method::Refined,
        Method::Auto | Method::Quick => Method::Simulation,
        method => method,
    };
    let seconds = if options.method == Method::Simulation { 0.15 } else { (2.0 / trials).clamp(0.02, 0.1) };
    let events = options.events.or(Hearing { seed: options.seed, seconds }.options(shop).events);
    Options { method, tolerance: options.tolerance.min(1e-8), events, ..options.clone() }
}

struct Trials<'a> {
    shop: &'a Shop,
    goal: Goal,
    options: Options,
    base: Solution,
    control: &'a Control,
}

impl Trials<'_> {
    fn gains(&self, candidate: Candidate) -> Result<Gains, NoAnswer> {
        let mut effects = [None; 4];
        for upgrade in Upgrade::ALL {
            if let Some(shop) = upgraded(self.shop, candidate, upgrade) {
                effects[upgrade as usize] = self.effect(shop)?;
            }
        }
        let (name, slope) = match candidate {
            Candidate::Crew(crew) => (&self.shop.crews[crew].name, None),
            // Noise would drown a small step.
            Candidate::Station(id) if self.options.method == Method::Simulation => {
                (&self.shop.stations[id].name, effects[Upgrade::Tenth as usize].map(|effect| effect.per(0.1)))
            }
            Candidate::Station(id) => (
                &self.shop.stations[id].name,
                self.effect(faster(self.shop, id, 1.0 + NUDGE))?.map(|effect| effect.per(NUDGE)),
            ),
        };
        let is_crew = matches!(candidate, Candidate::Crew(_));
        Ok(Gains { name: name.clone(), is_crew, slope: slope.unwrap_or_default(), effects })
    }

    fn effect(&self, shop: Shop) -> Result<Option<Effect>, NoAnswer> {
        let costs = shop.fixed_cost() - self.shop.fixed_cost();
        let after = match solve_shop(&Arc::new(shop), &self.options, &self.control.part()) {
            Ok(solution) => solution,
            // What only floods an unlimited queue further on gains nothing.
            Err(NoAnswer::Overloaded(_)) => return Ok(Some(Effect { costs, ..Effect::default() })),
            Err(NoAnswer::Unsupported { .. } | NoAnswer::NoFormula) => return Ok(None),
            Err(reason) => return Err(reason),
        };
        let difference = |figure: &Figure<Solution>| Difference::of_figure(figure, &self.base, &after);
        let change = |figure| difference(figure).map_or(0.0, |difference| difference.change());
        // A shop that ships every order sells no more pieces, whatever the luck of a run says.
        let is_sold_out =
            self.goal == Goal::LeadTime && difference(&figure::PIECES).is_some_and(|pieces| pieces.is_noise());
        let more_margin = if is_sold_out { 0.0 } else { after.profit + after.cost - self.base.profit - self.base.cost };
        Ok(Some(Effect {
            throughput: change(&figure::THROUGHPUT),
            lead_time: change(&figure::LEAD_TIME),
            delivery_time: change(&figure::DELIVERY_TIME),
            earns: more_margin - self.shop.holding_cost * (after.wip - self.base.wip),
            costs,
            is_noise: difference(self.goal.figure()).is_some_and(|difference| difference.is_noise()),
        }))
    }
}

fn faster(shop: &Shop, station: StationId, factor: f64) -> Shop {
    let mut faster = shop.clone();
    for &step in &shop.topology.steps_at[station] {
        faster.steps[step].time /= factor;
        faster.steps[step].setup /= factor;
    }
    faster
}

/// `None` where the upgrade changes nothing.
fn upgraded(shop: &Shop, candidate: Candidate, upgrade: Upgrade) -> Option<Shop> {
    let station = match candidate {
        Candidate::Station(station) if !shop.topology.steps_at[station].is_empty() => station,
        Candidate::Crew(crew) if upgrade == Upgrade::Machine => {
            let mut larger = shop.clone();
            larger.crews[crew].size += 1;
            return Some(larger);
        }
        _ => return None,
    };
    let (old, mut new) = (&shop.stations[station], shop.clone());
    match upgrade {
        Upgrade::Tenth => return Some(faster(shop, station, 1.1)),
        Upgrade::Place => new.stations[station].capacity = Some(old.capacity? + 1),
        Upgrade::Machine => {
            new.stations[station].machines += 1;
            new.stations[station].capacity = old.capacity.map(|places| places + old.load_size());
        }
        Upgrade::Shift if old.week == WeekId::ALWAYS => return None,
        Upgrade::Shift => {
            new.stations[station].week = new.weeks.push(shop.weeks[old.week].with_another_shift());
            if let Some(crew) = old.crew {
                new.crews[crew].week = new.weeks.push(shop.weeks[shop.crews[crew].week].with_another_shift());
            }
        }
    }
    Some(new)
}

impl Effect {
    fn per(self, step: f64) -> Self {
        Self {
            throughput: self.throughput / step,
            lead_time: self.lead_time / step,
            delivery_time: self.delivery_time / step,
            ..self
        }
    }
}

impl Goal {
    fn figure(self) -> &'static Figure<Solution> {
        if self == Self::Throughput { &figure::THROUGHPUT } else { &figure::DELIVERY_TIME }
    }

    fn change(self, effect: Effect) -> f64 {
        if self == Self::Throughput { effect.throughput } else { effect.delivery_time }
    }

    /// The same, with more as better.
    fn benefit(self, effect: Effect) -> f64 {
        if self == Self::Throughput { effect.throughput } else { -effect.delivery_time }
    }
}

impl Gains {
    pub fn of(&self, upgrade: Upgrade) -> Option<Effect> {
        self.effects[upgrade as usize]
    }
}

impl Serialize for Gains {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("kind", if self.is_crew { "crew" } else { "station" })?;
        let effects = self.effects.map(Option::unwrap_or_default);
        for (key, effect) in
            [("speed", self.slope)].into_iter().chain(["tenth", "place", "machine", "shift"].into_iter().zip(effects))
        {
            map.serialize_entry(&format!("{key}_gain"), &effect.throughput)?;
            map.serialize_entry(&format!("{key}_lead_time"), &effect.lead_time)?;
            if effect.costs != 0.0 {
                map.serialize_entry(&format!("{key}_earns"), &effect.earns)?;
                map.serialize_entry(&format!("{key}_costs"), &effect.costs)?;
            }
        }
        map.end()
    }
}

impl Ranking {
    pub fn sort_for(&mut self, goal: Goal) {
        let benefit =
            |it: &Gains| goal.benefit(if it.is_crew { it.of(Upgrade::Machine).unwrap_or_default() } else { it.slope });
        self.gains
            .sort_by(|left, right| left.is_crew.cmp(&right.is_crew).then(benefit(right).total_cmp(&benefit(left))));
    }

    /// The station whose speed does most.
    pub fn first(&self) -> Option<&Name> {
        self.gains.first().filter(|gains| !gains.is_crew).map(|gains| &gains.name)
    }

    /// The best place for each kind of upgrade, in sentences, the most telling first.
    pub fn advice(&self) -> Vec<String> {
        let outcome = if self.goal == Goal::Throughput { "more throughput" } else { "less time from order to finish" };
        let kinds = Upgrade::ALL.map(|upgrade| (upgrade, false)).into_iter().chain([(Upgrade::Machine, true)]);
        let best = |(upgrade, is_crew): (Upgrade, bool)| {
            let tried = self.gains.iter().rev().filter(|gains| gains.is_crew == is_crew);
            let sure =
                tried.filter_map(|gains| Some((&gains.name, gains.of(upgrade).filter(|effect| !effect.is_noise)?)));
            let (name, effect) =
                sure.max_by(|left, right| self.goal.benefit(left.1).total_cmp(&self.goal.benefit(right.1)))?;
            let benefit = Some(self.goal.benefit(effect)).filter(|&benefit| benefit >= 5e-4)?;
            let money = if effect.costs > 0.0 {
                format!(
                    " It earns {} and costs {}.",
                    self.units.cost_text(effect.earns),
                    self.units.cost_text(effect.costs)
                )
            } else {
                String::new()
            };
            let place = if is_crew { "in" } else { "at" };
            Some((
                benefit,
                format!("{} {place} {name} gives {} {outcome}.{money}", upgrade.title(is_crew), percent(benefit)),
            ))
        };
        let mut sentences: Vec<(f64, String)> = kinds.filter_map(best).collect();
        sentences.sort_by(|left, right| right.0.total_cmp(&left.0));
        sentences.into_iter().map(|(_, sentence)| sentence).collect()
    }

    /// How the ranking was made.
    pub fn basis(&self) -> String {
        let goal = if self.goal == Goal::LeadTime { " The shop meets its demand, so time decides." } else { "" };
        format!("Each change is tried alone, by the {} method.{goal}", self.method)
    }

    pub fn table(&self) -> Table {
        let title =
            if self.goal == Goal::Throughput { "Change in throughput" } else { "Change in time from order to finish" };
        let has_crews = self.gains.iter().any(|gains| gains.is_crew);
        let names = self.gains.iter().map(|gains| Cell::text(&gains.name));
        let mut table = Table::of_column(title, if has_crews { "Station or crew" } else { "Station" }, names);
        let money = Measure::Money.scale(&self.units, 0.0);
        for upgrade in Upgrade::ALL {
            let column = |cell: &dyn Fn(Effect) -> Cell| {
                self.gains.iter().map(|it| it.of(upgrade).map_or(Cell::Empty, cell)).collect()
            };
            let heading = if has_crews && upgrade == Upgrade::Machine {
                "One more machine or operator"
            } else {
                upgrade.title(false)
            };
            let change = |effect: Effect| Cell::Change(if effect.is_noise { 0.0 } else { self.goal.change(effect) });
            table.push_column((heading.into(), column(&change)));
            if self.gains.iter().any(|gains| gains.of(upgrade).is_some_and(|effect| effect.costs > 0.0)) {
                table.push_column((money.heading("Earns"), column(&|effect| money.cell(Some(effect.earns)))));
                table.push_column((money.heading("Costs"), column(&|effect| money.cell(Some(effect.costs)))));
            }
        }
        table.without_empty_columns()
    }
}
