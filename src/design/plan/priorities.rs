//! Where a purchase is likeliest to help.

use super::evaluator::Trial;
use super::space::DecisionSpace;
use super::variables::DecisionVariable;
use crate::model::{CrewId, Shop};
use crate::solve::overload::Resource;
use crate::solve::{NoAnswer, Solution, StationResult};

/// Below this load, what overloads a shop is nothing that can be bought.
const HOPELESS: f64 = 0.3;
/// A station that is always full holds up about so many parts before it.
const HELD_UPSTREAM: f64 = 5.0;

/// The places of the priced variables: the highest load first in an overloaded shop, and else those that have most
/// waiting in front of them for their price.
pub fn likeliest(space: &DecisionSpace<'_>, now: &Trial) -> Vec<usize> {
    let Ok(shop) = Shop::new(&space.network_at(&now.configuration)) else {
        return Vec::new();
    };
    let mut ranked: Vec<(usize, f64)> = match &now.outcome {
        Ok(solution) => {
            let promise = |place: usize| {
                waiting_for(space.variables[place], &shop, solution)
                    / space.price(&now.configuration, place)
            };
            space
                .priced()
                .filter(|&place| {
                    !space.variables[place].is_calendar()
                        || space.stepped(&now.configuration, place, true).is_some()
                })
                .map(|place| (place, promise(place)))
                .collect()
        }
        Err(reason) => by_load(space, &shop, reason),
    };
    ranked.sort_by(|left, right| right.1.total_cmp(&left.1));
    ranked.into_iter().map(|(place, _)| place).collect()
}

/// What the overload names goes before all else.
fn by_load(space: &DecisionSpace<'_>, shop: &Shop, reason: &NoAnswer) -> Vec<(usize, f64)> {
    let loads = shop.offered_loads();
    let named = match reason {
        NoAnswer::Overloaded(overload) => overload.worst(),
        _ => None,
    };
    let urgency = |place: usize| {
        let (resource, load) = match space.variables[place] {
            DecisionVariable::Machines(id) => (
                Resource::Station(shop.stations[id].name.clone()),
                loads.stations[id],
            ),
            DecisionVariable::Operators(id) => {
                (Resource::Crew(shop.crews[id].name.clone()), loads.crews[id])
            }
            DecisionVariable::Vehicles => (Resource::vehicles(), loads.vehicles?),
            _ => return None,
        };
        Some((
            place,
            if named == Some(&resource) {
                f64::MAX
            } else {
                load
            },
        ))
    };
    space
        .priced()
        .filter_map(urgency)
        .filter(|&(_, urgency)| urgency > HOPELESS)
        .collect()
}

/// About how many parts one more of this would keep from waiting.
pub fn waiting_for(variable: DecisionVariable, shop: &Shop, solution: &Solution) -> f64 {
    match variable {
        DecisionVariable::Machines(id) => {
            for_a_machine(&solution.stations[id], shop.stations[id].machines.into())
        }
        DecisionVariable::Operators(crew) | DecisionVariable::CrewCalendar(crew) => {
            for_an_operator(crew, shop, solution)
        }
        DecisionVariable::StationCalendar(id) => {
            let station = &solution.stations[id];
            for_a_machine(station, 1.0) + station.wip * (1.0 - station.open)
        }
        DecisionVariable::Vehicles => solution.transport.map_or(0.0, |it| it.waiting),
        DecisionVariable::Places(id) => solution.stations[id].full(),
        DecisionVariable::LotSize(_) | DecisionVariable::Rule | DecisionVariable::WipLimit => 0.0,
    }
}

/// The more machines a station has, the less of its queue one more takes away.
fn for_a_machine(station: &StationResult, machines: f64) -> f64 {
    let busy = station.busy() + station.awaiting_operator;
    let queued = station.wip - machines * (busy + station.blocked);
    (queued.max(0.0) + HELD_UPSTREAM * station.full()) * busy / machines.sqrt()
}

/// A wait for an operator holds up the part on the machine, and about as much again behind it.
fn for_an_operator(crew: CrewId, shop: &Shop, solution: &Solution) -> f64 {
    let held_up = |station: &StationResult| {
        let occupied = 1.0 - station.starved + station.awaiting_operator;
        station.wip * station.awaiting_operator / occupied.max(1e-9)
    };
    let served = shop
        .stations
        .indices()
        .filter(|&id| shop.stations[id].crews().any(|other| other == crew));
    2.0 * served
        .map(|id| held_up(&solution.stations[id]))
        .sum::<f64>()
}
