//! Enters the facts into a network. What the tables do not mention stays as it was.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::requirements::{Requirements, requirements};
use super::{changeovers, pools, products, stations};
use crate::exchange::import::apply::facts::{Facts, StationFacts, Topic};
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::{Merge, Role};
use crate::model::{self, Item, Name, Network, Product, Route, Shop, Source, StationId};
use crate::support::words::quoted_list;

/// Files of version 2 have their efficiency in their times, and a note that starts like this.
const FOLDED_EFFICIENCY: &str = "Times were divided by efficiency";

pub fn assemble(network: &mut Network, facts: &mut Facts<'_>, settings: &Settings) -> Read<()> {
    let is_new = network.stations.is_empty();
    if let Some(week) = facts
        .week
        .clone()
        .filter(|week| *week != network.week_of(None))
    {
        network.calendar = Some(stations::calendar(network, &week));
    }
    network.currency = network.currency.take().or(facts.currency.map(Name::from));
    let requirements = requirements(network, facts, settings)?;
    let is_visited = visited_stations(facts, &requirements);
    let ids = stations::enter(network, facts, &is_visited, settings)?;
    enter_flows(network, facts, &ids, settings)?;
    products::enter(network, facts, &requirements, &ids, settings)?;
    changeovers::enter(network, facts);
    facts.notes.extend(pools::merge(network));
    facts.notes.extend(facts.stations.lookalikes());
    facts.notes.extend(facts.products.lookalikes());
    if is_new {
        facts.notes.extend(assumptions(network, facts, &is_visited));
    }
    facts.notes.extend(on_idle_stations(facts, &is_visited));
    if network
        .products
        .iter()
        .flat_map(Product::ways)
        .any(|way| way.scrap > Some(0.0))
        || any_station_has(facts, Role::Scrap)
    {
        facts.notes.push(
            "Demand counts the pieces that are started, and scrap lowers what comes out. Raise it to make up for that."
                .into(),
        );
    }
    compare_station_lists(facts, &is_visited);
    compare_folded_efficiency(network, facts);
    if facts
        .stations
        .entries
        .iter()
        .any(|entry| entry.facts.has_running_cost_alone())
    {
        facts.notes.push(
            "A machine's cost was taken as one for each open hour, so another shift costs more."
                .into(),
        );
    }
    if network.calendar.is_none()
        && settings.week.is_none()
        && !settings.hours.is_empty()
        && !settings.exact_names
    {
        facts.notes.push(
            "The shop has no calendar, so all times are working time, without nights and weekends."
                .into(),
        );
    }
    Ok(())
}

fn any_station_has(facts: &Facts<'_>, role: Role) -> bool {
    facts
        .stations
        .entries
        .iter()
        .any(|entry| entry.facts.figures.get(role).is_some())
}

/// Those that the ordered work, a route or a source reaches.
fn visited_stations(facts: &Facts<'_>, requirements: &Requirements) -> IndexVec<StationId, bool> {
    let products = facts.products.entries.iter().zip(requirements);
    let made =
        products.filter(|(_, requirement)| requirement.is_made() || requirement.known.is_some());
    let of_products = made
        .flat_map(|(entry, _)| &entry.facts.operations)
        .flat_map(|row| row.stations.iter().copied());
    let of_routes = facts.routes.iter().flat_map(|route| [route.from, route.to]);
    let mut is_visited = index_vec![false; facts.stations.entries.len()];
    for station in of_products
        .chain(of_routes)
        .chain(facts.sources.iter().map(|source| source.to))
    {
        is_visited[station] = true;
    }
    is_visited
}

fn enter_flows(
    network: &mut Network,
    facts: &mut Facts<'_>,
    ids: &IndexVec<StationId, Option<StationId>>,
    settings: &Settings,
) -> Read<()> {
    let calendars: Vec<Option<Name>> = facts
        .sources
        .iter()
        .map(|source| stations::own_calendar(network, source.week.as_ref()?))
        .collect();
    let name = |id: StationId| {
        ids[id]
            .map(|id| network.stations[id].name.clone())
            .unwrap_or_default()
    };
    let routes: Vec<Route> = facts
        .routes
        .iter()
        .map(|route| Route {
            from: name(route.from),
            to: name(route.to),
            probability: route.share,
            travel: route.transit.travel,
            delay: route.transit.delay,
            delay_scv: route.transit.delay_scv,
        })
        .collect();
    let mut sources: Vec<Source> = facts
        .sources
        .iter()
        .zip(calendars)
        .map(|(source, calendar)| Source {
            calendar,
            arrival_scv: source.arrival_scv.unwrap_or(Source::default().arrival_scv),
            name: source.name.as_str().into(),
            to: Some(name(source.to)),
            rate: source.rate,
            when_full: source.when_full.unwrap_or(settings.new_when_full()),
            position: source.position,
            ..Source::default()
        })
        .collect();
    let is_whole_shop = settings.merge == Merge::Products && facts.has_routing();
    if let Some(first) = routes.first()
        && sources.is_empty()
        && (network.sources.is_empty() || is_whole_shop)
        && let Some(rate) = settings.usual_demand(facts.unit)?
    {
        facts.notes.push(format!(
            "All demand enters at \"{}\", where the first route starts.",
            first.from
        ));
        let source = Source {
            name: "Demand".into(),
            when_full: settings.new_when_full(),
            ..Source::default()
        };
        sources.push(Source {
            to: Some(first.from.clone()),
            rate,
            ..source
        });
    }
    if is_whole_shop && !sources.is_empty() {
        network
            .sources
            .retain(|old| sources.iter().any(|source| source.name == old.name));
    }
    let rerouted: FxHashSet<&Name> = routes.iter().map(|route| &route.from).collect();
    network
        .routes
        .retain(|route| !rerouted.contains(&route.from));
    network.routes.extend(routes);
    let known = network.sources.len();
    for source in sources {
        match network.sources.raw[..known]
            .iter_mut()
            .find(|old| old.name == source.name)
        {
            Some(old) => {
                *old = Source {
                    to: source.to,
                    rate: source.rate,
                    calendar: source.calendar.or(old.calendar.clone()),
                    ..old.clone()
                }
            }
            None => _ = network.sources.push(source),
        }
    }
    Ok(())
}

fn assumptions(
    network: &Network,
    facts: &Facts<'_>,
    is_visited: &IndexVec<StationId, bool>,
) -> Vec<String> {
    let visited = || {
        facts
            .stations
            .entries
            .iter_enumerated()
            .filter(|(id, _)| is_visited[*id])
    };
    let lacking = |assumed: &str, lacks: &dyn Fn(StationId, &StationFacts<'_>) -> bool| {
        let names: Vec<&String> = visited()
            .filter(|(id, it)| lacks(*id, &it.facts))
            .map(|(_, it)| &it.name)
            .collect();
        let which = if names.len() == visited().count() {
            "every station".into()
        } else {
            quoted_list(&names)
        };
        (!names.is_empty()).then(|| format!("Assumed {assumed} at {which}."))
    };
    let lacks = |station: &StationFacts<'_>, role: Role| station.figures.get(role).is_none();
    let products = &facts.products.entries;
    let mut takes_scv: IndexVec<StationId, bool> =
        index_vec![products.is_empty(); is_visited.len()];
    for operation in products.iter().flat_map(|entry| &entry.facts.operations) {
        for &station in &operation.stations {
            takes_scv[station] |= operation.work.scv.is_none();
        }
    }
    let has_priorities = network.products.iter().any(|product| product.priority != 0);
    let notes = [
        lacking("one machine", &|_, station| lacks(station, Role::Machines)),
        lacking("unlimited room", &|_, station| {
            lacks(station, Role::Capacity) && lacks(station, Role::WaitingPlaces)
        }),
        lacking("random process times (scv 1)", &|id, station| {
            takes_scv[id] && lacks(station, Role::Scv)
        }),
        has_priorities.then(|| {
            "Priorities were read as they stand. Under the Priority rule the higher goes first."
                .into()
        }),
    ];
    notes.into_iter().flatten().collect()
}

fn on_idle_stations(facts: &Facts<'_>, is_visited: &IndexVec<StationId, bool>) -> Option<String> {
    let steps = facts
        .products
        .entries
        .iter()
        .flat_map(|entry| &entry.facts.operations);
    let idle: BTreeSet<StationId> = steps
        .flat_map(|step| &step.stations)
        .copied()
        .filter(|&id| !is_visited[id])
        .collect();
    let names: Vec<&String> = idle
        .into_iter()
        .map(|id| &facts.stations.entries[id].name)
        .collect();
    (!names.is_empty()).then(|| {
        format!(
            "No ordered work reaches {}, although products are routed there. If they are busy in the real shop, the \
             loads are wrong: a bill or some orders are missing, or name those products otherwise.",
            quoted_list(&names)
        )
    })
}

/// Work that goes to unlisted stations while listed ones stand idle means that the tables spell them differently.
fn compare_station_lists(facts: &mut Facts<'_>, is_visited: &IndexVec<StationId, bool>) {
    let names = |listed: bool, visited: bool| -> Vec<&String> {
        let stations = facts.stations.entries.iter().zip(is_visited);
        stations
            .filter(|(it, is)| it.facts.is_listed == listed && **is == visited)
            .map(|(it, _)| &it.name)
            .collect()
    };
    let unlisted = names(false, true);
    let idle = names(true, false);
    if unlisted.len().min(idle.len()) > names(true, true).len() {
        let text = format!(
            "The routing visits {}, but the work centres that are listed are {}. So their machines and hours count for \
             nothing.",
            quoted_list(&unlisted),
            quoted_list(&idle)
        );
        facts.disagree(Topic::UnmatchedStations, text);
    }
}

fn compare_folded_efficiency(network: &mut Network, facts: &mut Facts<'_>) {
    let Some(note) = network
        .notes
        .iter()
        .position(|note| note.starts_with(FOLDED_EFFICIENCY))
    else {
        return;
    };
    let gives_efficiency =
        any_station_has(facts, Role::Efficiency) || any_station_has(facts, Role::Availability);
    let effect = match (gives_efficiency, facts.has_operations()) {
        (true, true) => {
            network.notes.remove(note);
            return;
        }
        (true, false) => "it would count twice",
        (false, true) => "the new times would lose it",
        (false, false) => return,
    };
    let text = format!(
        "This shop has its efficiency in its times, so {effect}. Import the routing and the work centres together."
    );
    facts.disagree(Topic::Efficiency, text);
}

/// Points a problem of the network back to the cell that its culprit came from.
pub fn check(network: &Network, facts: &Facts<'_>) -> Read<Shop> {
    Shop::new(network).map_err(|problems| {
        let place = match problems.0[0].culprit {
            Some(Item::Station(id)) => facts
                .stations
                .named(&network.stations[id].name)
                .map(|entry| entry.place),
            Some(Item::Product(id)) => facts
                .products
                .named(&network.products[id].name)
                .map(|entry| entry.place),
            _ => None,
        };
        let fault = match &problems.0[0].fault {
            model::Fault::MissingRate(name) => ImportFault::NoProcessTime(name.to_string()),
            model::Fault::NoDemand => ImportFault::NoDemand("The shop".into()),
            _ => ImportFault::Invalid(problems),
        };
        match place {
            Some(place) => fault.at(place),
            None => fault.into(),
        }
    })
}
