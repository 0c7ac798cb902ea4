//! What the shop gains from more speed, one more place or one more machine at each station.

use std::cmp::Ordering;
use std::sync::Arc;

use serde::Serialize;

use super::each;
use crate::model::{Name, Shop, StationId};
use crate::solve::{Method, NoAnswer, Options, Solution, exact, solve_shop};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};
use crate::support::words::percent;

/// A shop that makes this share of what is offered meets its demand.
const DEMAND_MET: f64 = 0.99;
/// `auto` uses the exact chain while the states of all trials together stay below this.
const MOST_STATES: f64 = 100_000.0;
const SIMULATED_EVENTS: u64 = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Throughput,
    /// For a shop that already meets its demand.
    LeadTime,
}

/// Relative changes. Those for speed are per relative change of speed.
#[derive(Clone, Debug, Serialize)]
pub struct Gains {
    pub name: Name,
    pub speed_gain: f64,
    pub place_gain: f64,
    pub machine_gain: f64,
    pub speed_lead_time: f64,
    pub place_lead_time: f64,
    pub machine_lead_time: f64,
}

#[derive(Clone, Debug)]
pub struct Ranking {
    pub method: Method,
    pub goal: Goal,
    /// The station whose speed does most for the goal comes first.
    pub stations: Vec<Gains>,
}

#[derive(Clone, Copy)]
enum Upgrade {
    Speed(f64),
    Place,
    /// With the place on it.
    Machine,
}

/// Whether the ranking is cheap enough to make without being asked.
pub fn is_quick(shop: &Shop) -> bool {
    shop.topology.live.len() * (shop.steps.len() + shop.topology.links.len()) <= 40_000
}

pub fn rank(shop: &Arc<Shop>, options: &Options, control: &Control) -> Result<Ranking, NoAnswer> {
    let options = for_differences(shop, options);
    let base = solve_shop(shop, &options, &control.part())?;
    // Noise would drown a small step.
    let nudge = if options.method == Method::Simulation { 0.05 } else { 0.001 };
    let effect = |station: StationId, upgrade: Upgrade, control: &Control| {
        let Some(upgraded) = upgraded(shop, station, upgrade) else { return Ok((0.0, 0.0)) };
        match solve_shop(&Arc::new(upgraded), &options, control) {
            Ok(Solution { throughput, lead_time, .. }) => {
                Ok((throughput / base.throughput - 1.0, lead_time / base.lead_time - 1.0))
            }
            // What only floods an unlimited queue further on gains nothing.
            Err(NoAnswer::Overloaded(_)) => Ok((0.0, 0.0)),
            Err(reason) => Err(reason),
        }
    };
    let stations: Vec<StationId> = shop.stations.indices().collect();
    let gains = each(&stations, control, |&station, control| {
        let speed = effect(station, Upgrade::Speed(1.0 + nudge), control)?;
        let (place_gain, place_lead_time) = effect(station, Upgrade::Place, control)?;
        let (machine_gain, machine_lead_time) = effect(station, Upgrade::Machine, control)?;
        let (name, speed_gain, speed_lead_time) =
            (shop.stations[station].name.clone(), speed.0 / nudge, speed.1 / nudge);
        Ok(Gains { name, speed_gain, place_gain, machine_gain, speed_lead_time, place_lead_time, machine_lead_time })
    });
    let mut stations = gains.into_iter().collect::<Result<Vec<_>, NoAnswer>>()?;
    if control.is_stopped() {
        return Err(NoAnswer::Stopped);
    }
    let goal = if base.throughput >= DEMAND_MET * shop.offered() { Goal::LeadTime } else { Goal::Throughput };
    stations.sort_by(|left, right| goal.by_speed(left, right));
    Ok(Ranking { method: base.method, goal, stations })
}

/// Settings under which the difference of two solutions means something.
fn for_differences(shop: &Shop, options: &Options) -> Options {
    let trials = 3.0 * shop.topology.live.len() as f64;
    let method = match options.method {
        Method::Auto if exact::estimate_states(shop).is_ok_and(|states| states * trials <= MOST_STATES) => {
            Method::Exact
        }
        Method::Auto => Method::Refined,
        method => method,
    };
    let events = options.events.or(Some(SIMULATED_EVENTS));
    Options { method, tolerance: options.tolerance.min(1e-8), events, ..options.clone() }
}

/// `None` where the upgrade changes nothing.
fn upgraded(shop: &Shop, station: StationId, upgrade: Upgrade) -> Option<Shop> {
    let steps = &shop.topology.steps_at[station];
    let mut shop = (!steps.is_empty()).then(|| shop.clone())?;
    let centre = &mut shop.stations[station];
    match upgrade {
        Upgrade::Speed(factor) => steps.iter().for_each(|&step| shop.steps[step].time /= factor),
        Upgrade::Place => centre.capacity = Some(centre.capacity? + 1),
        Upgrade::Machine => {
            (centre.machines, centre.capacity) = (centre.machines + 1, centre.capacity.map(|places| places + 1))
        }
    }
    Some(shop)
}

impl Goal {
    /// The changes from speed, a place and a machine.
    fn changes(self, gains: &Gains) -> [f64; 3] {
        match self {
            Self::Throughput => [gains.speed_gain, gains.place_gain, gains.machine_gain],
            Self::LeadTime => [gains.speed_lead_time, gains.place_lead_time, gains.machine_lead_time],
        }
    }

    /// The same, with more as better.
    fn benefits(self, gains: &Gains) -> [f64; 3] {
        self.changes(gains).map(|change| if self == Self::Throughput { change } else { -change })
    }

    /// Puts the station whose speed does more for this goal first.
    pub fn by_speed(self, left: &Gains, right: &Gains) -> Ordering {
        self.benefits(right)[0].total_cmp(&self.benefits(left)[0])
    }
}

impl Ranking {
    pub fn first(&self) -> Option<&Name> {
        self.stations.first().map(|gains| &gains.name)
    }

    /// The best place for each kind of upgrade, in sentences.
    pub fn advice(&self) -> Vec<String> {
        let (mut sentences, outcome) = match self.goal {
            Goal::Throughput => (Vec::new(), "more throughput"),
            Goal::LeadTime => {
                (vec!["The shop meets its demand, so the stations are ranked by lead time.".into()], "less lead time")
            }
        };
        let upgrades = [("10% more speed", 0.1, "about "), ("One more place", 1.0, ""), ("One more machine", 1.0, "")];
        for (kind, (upgrade, scale, about)) in upgrades.into_iter().enumerate() {
            let benefits =
                self.stations.iter().rev().map(|gains| (&gains.name, scale * self.goal.benefits(gains)[kind]));
            if let Some((name, benefit)) =
                benefits.max_by(|left, right| left.1.total_cmp(&right.1)).filter(|best| best.1 >= 5e-4)
            {
                sentences.push(format!("{upgrade} at {name} gives {about}{} {outcome}.", percent(benefit)));
            }
        }
        sentences
    }

    pub fn table(&self) -> Table {
        let row = |gains: &Gains| {
            let [speed, place, machine] = self.goal.changes(gains);
            vec![Cell::text(&gains.name), Cell::Change(0.1 * speed), Cell::Change(place), Cell::Change(machine)]
        };
        let title = match self.goal {
            Goal::Throughput => "Change in throughput",
            Goal::LeadTime => "Change in lead time",
        };
        Table::new(
            title,
            &["Station", "10% more speed", "One more place", "One more machine"],
            self.stations.iter().map(row),
        )
    }
}
