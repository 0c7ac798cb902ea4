//! Enters the facts into a network. What the tables do not mention stays as it was.

use rustc_hash::FxHashSet;

use super::{pools, products, stations};
use crate::exchange::import::columns::Role;
use crate::exchange::import::error::Read;
use crate::exchange::import::facts::{Facts, StationFacts};
use crate::exchange::import::settings::Settings;
use crate::model::{Name, Network, Route, Source, StationId, WhenFull};
use crate::support::words::quoted_list;

/// Returns the notes.
pub fn assemble(network: &mut Network, facts: &mut Facts<'_>, settings: &Settings) -> Read<Vec<String>> {
    let is_new = network.stations.is_empty();
    if let Some(week) = facts.week.clone().filter(|week| *week != network.week_of(None)) {
        network.calendar = Some(stations::calendar(network, &week));
    }
    network.currency = network.currency.take().or(facts.currency.map(Name::from));
    let ids = stations::enter(network, facts, settings)?;
    let name = |id: StationId| network.stations[ids[id]].name.clone();
    let routes: Vec<Route> = facts
        .routes
        .iter()
        .map(|route| Route {
            from: name(route.from),
            to: name(route.to),
            probability: route.share,
            travel: route.travel,
        })
        .collect();
    let mut sources: Vec<Source> = facts
        .sources
        .iter()
        .map(|source| Source {
            name: source.name.as_str().into(),
            to: Some(name(source.to)),
            rate: source.rate,
            when_full: source.when_full,
            position: source.position,
            ..Source::default()
        })
        .collect();
    if let (Some(rate), true, Some(first)) =
        (settings.demand_per(facts.unit), sources.is_empty() && network.sources.is_empty(), routes.first())
    {
        facts.notes.push(format!("All demand enters at \"{}\", where the first route starts.", first.from));
        sources.push(Source { name: "Demand".into(), to: Some(first.from.clone()), rate, ..Source::default() });
    }
    let rerouted: FxHashSet<&Name> = routes.iter().map(|route| &route.from).collect();
    network.routes.retain(|route| !rerouted.contains(&route.from));
    network.routes.extend(routes);
    let known = network.sources.len();
    for source in sources {
        match network.sources.raw[..known].iter_mut().find(|other| other.name == source.name) {
            Some(other) => (other.to, other.rate) = (source.to, source.rate),
            None => _ = network.sources.push(source),
        }
    }
    products::enter(network, facts, &ids, settings)?;
    let mut notes = std::mem::take(&mut facts.notes);
    notes.extend(pools::merge(network));
    notes.extend([facts.stations.lookalikes(), facts.products.lookalikes()].concat());
    if is_new {
        notes.extend(assumptions(network, facts));
    }
    if network.calendar.is_some()
        && facts.stations.entries.iter().any(|entry| entry.facts.figures.get(Role::MachineCost).is_some())
    {
        notes.push("A machine's cost was taken as one for each open hour, and is spread over the whole week.".into());
    }
    if network.calendar.is_none() && !settings.hours.is_empty() && !settings.exact_names {
        notes.push("The shop has no calendar, so all times are working time, without nights and weekends.".into());
    }
    Ok(notes)
}

fn assumptions(network: &Network, facts: &Facts<'_>) -> Vec<String> {
    let (stations, products) = (&facts.stations.entries, &facts.products.entries);
    let lacking = |assumed: &str, lacks: &dyn Fn(StationId, &StationFacts<'_>) -> bool| {
        let names: Vec<&String> = stations
            .iter_enumerated()
            .filter(|(id, entry)| lacks(*id, &entry.facts))
            .map(|(_, entry)| &entry.name)
            .collect();
        let which = if names.len() == stations.len() { "every station".into() } else { quoted_list(&names) };
        (!names.is_empty()).then(|| format!("Assumed {assumed} at {which}."))
    };
    let lacks =
        |station: &StationFacts<'_>, roles: &[Role]| roles.iter().all(|&role| station.figures.get(role).is_none());
    let mut takes_scv = vec![products.is_empty(); stations.len()];
    for operation in products.iter().flat_map(|entry| &entry.facts.operations) {
        for station in &operation.stations {
            takes_scv[station.index()] |= operation.work.scv.is_none();
        }
    }
    let is_silent = products.iter().all(|entry| entry.facts.when_full.is_none())
        && facts.sources.iter().all(|source| source.when_full == WhenFull::Lose);
    let can_be_full = network.stations.iter().any(|station| station.capacity.is_some());
    let notes = [
        lacking("one machine", &|_, station| lacks(station, &[Role::Machines])),
        lacking("unlimited room", &|_, station| lacks(station, &[Role::Capacity, Role::WaitingPlaces])),
        lacking("random process times (scv 1)", &|id, station| takes_scv[id.index()] && lacks(station, &[Role::Scv])),
        (is_silent && can_be_full).then(|| "Assumed that a part which finds its first station full is lost.".into()),
        network
            .products
            .iter()
            .any(|product| product.priority != 0)
            .then(|| "Priorities were read as they stand. Under the Priority rule the higher goes first.".into()),
    ];
    notes.into_iter().flatten().collect()
}
