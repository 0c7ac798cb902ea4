//! From facts to a network, with a word on everything that was assumed.

use super::facts::{Entry, Facts, OperationFacts, ProductFacts, StationFacts, contradiction};
use super::record::Read;
use super::{Fault, Imported, Settings};
use crate::model::{self, Breakdowns, Item, Name, Network, Operation, Product, Route, Shop, Source, Station, WhenFull};
use crate::support::words::{counted, quoted_list, trimmed};

pub fn network(name: String, mut facts: Facts<'_>, settings: &Settings) -> Read<Imported> {
    let mut network = Network { name, time_unit: facts.unit, ..Network::default() };
    network.stations = facts.stations.entries.iter().map(station).collect::<Read<_>>()?;
    let names: Vec<Name> = network.stations.iter().map(|station| station.name.clone()).collect();
    let route = |&(from, to, probability): &(usize, usize, f64)| Route {
        from: names[from].clone(),
        to: names[to].clone(),
        probability,
        travel: 0.0,
    };
    network.routes = facts.routes.iter().map(route).collect();
    for source in &facts.sources {
        let (name, to) = (source.name.as_str().into(), Some(names[source.to].clone()));
        network.sources.push(Source {
            name,
            to,
            rate: source.rate,
            when_full: source.when_full,
            position: source.position,
            ..Source::default()
        });
    }
    let mut unwanted = Vec::new();
    let default_demand = settings.demand_per(facts.unit);
    for entry in &mut facts.products.entries {
        match entry.facts.demand.get().or(default_demand) {
            Some(0.0) => unwanted.push(entry.name.clone()),
            _ if entry.facts.operations.is_empty() && entry.facts.demand.get().is_none() => {}
            Some(demand) => drop(network.products.push(product(entry, demand, &names, settings)?)),
            None => return Err(Fault::NoDemand(format!("Product \"{}\"", entry.name)).at(entry.place)),
        }
    }
    if let (Some(demand), true, Some(first)) = (default_demand, network.sources.is_empty(), network.routes.first()) {
        facts.notes.push(format!("All demand enters at \"{}\", where the first route starts.", first.from));
        let to = Some(first.from.clone());
        network.sources.push(Source {
            name: "Demand".into(),
            to,
            rate: demand,
            when_full: WhenFull::Lose,
            ..Source::default()
        });
    }
    check(&network, &facts)?;
    let mut notes = std::mem::take(&mut facts.notes);
    notes.extend((!unwanted.is_empty()).then(|| format!("Left out, with a demand of 0: {}.", quoted_list(&unwanted))));
    notes.extend([facts.stations.lookalikes(), facts.products.lookalikes()].concat());
    notes.extend(assumptions(&facts));
    Ok(Imported { network, notes })
}

fn station(Entry { name, place, facts }: &Entry<'_, StationFacts<'_>>) -> Read<Station> {
    let machines = facts.machines.get().unwrap_or(1.0);
    let by_places = facts.waiting_places.with_place().map(|(places, place)| (places + machines, place));
    let capacity = match (facts.capacity.with_place(), by_places) {
        (Some((stated, here)), Some((implied, there))) if stated != implied => {
            return Err(contradiction(name, "capacity (machines plus waiting places)", here, there));
        }
        (Some((capacity, place)), _) if capacity < machines => {
            return Err(Fault::TooLittleRoom {
                name: name.clone(),
                capacity: capacity as u32,
                machines: machines as u32,
            }
            .at(place));
        }
        (stated, implied) => stated.or(implied).map(|(capacity, _)| capacity).filter(|capacity| capacity.is_finite()),
    };
    // Tables write 0 for a machine that never fails.
    let given = |time: Option<f64>| time.filter(|&time| time > 0.0);
    let breakdowns = match (given(facts.mtbf.get()), given(facts.mttr.get())) {
        (Some(mtbf), Some(mttr)) => Some(Breakdowns { mtbf, mttr }),
        (None, None) => None,
        _ => {
            return Err(Fault::HalfBreakdowns(name.clone()).at(facts
                .mtbf
                .with_place()
                .or(facts.mttr.with_place())
                .map_or(*place, |it| it.1)));
        }
    };
    Ok(Station {
        name: name.as_str().into(),
        rate: facts.rate.get(),
        machines: machines as u32,
        capacity: capacity.map(|capacity| capacity as u32),
        scv: facts.scv.get().unwrap_or(1.0),
        breakdowns,
        position: facts.position,
        ..Station::default()
    })
}

/// With a lot size, the part that moves is the lot.
fn product(
    Entry { name, place, facts }: &mut Entry<'_, ProductFacts<'_>>,
    demand: f64,
    stations: &[Name],
    settings: &Settings,
) -> Read<Product> {
    if facts.operations.is_empty() {
        return Err(Fault::NotRouted(name.clone()).at(place));
    }
    facts.operations.sort_by(|left, right| left.step.unwrap_or(0.0).total_cmp(&right.step.unwrap_or(0.0)));
    let is_same_step =
        |left: &OperationFacts<'_>, right: &OperationFacts<'_>| left.step.is_some() && left.step == right.step;
    if let Some([first, second]) =
        facts.operations.array_windows().find(|[left, right]| is_same_step(left, right) && left.work != right.work)
    {
        let (name, step, other) = (name.clone(), trimmed(first.step.unwrap_or_default(), 9), first.place.to_string());
        return Err(Fault::TwoSteps { name, step, other }.at(second.place));
    }
    facts.operations.dedup_by(|left, right| is_same_step(left, right));
    let needs_lots = facts.is_demand_in_lots
        || facts.operations.iter().any(|operation| operation.work.setup + operation.work.per_lot > 0.0);
    let lot_size = facts.lot_size.get().or(settings.lot_size).or((!needs_lots).then_some(1.0));
    let lot_size = lot_size.ok_or_else(|| Fault::NoLotSize(name.clone()).at(place))?;
    let operations = facts.operations.iter().map(|&OperationFacts { work, .. }| Operation {
        station: stations[work.station].clone(),
        time: work.setup + work.per_lot + lot_size * work.per_piece,
        scv: work.scv,
        ..Operation::default()
    });
    let demand = if facts.is_demand_in_lots { demand } else { demand / lot_size };
    Ok(Product {
        name: name.as_str().into(),
        demand,
        when_full: facts.when_full.get().unwrap_or_default(),
        operations: operations.collect(),
        ..Product::default()
    })
}

/// Points a problem of the network back to the cell that its culprit came from.
fn check(network: &Network, facts: &Facts<'_>) -> Read<()> {
    let Err(problems) = Shop::new(network) else { return Ok(()) };
    let place = match problems.0[0].culprit {
        Some(Item::Station(id)) => Some(facts.stations.entries[id.index()].place),
        Some(Item::Product(id)) => {
            facts.products.find(&network.products[id].name).map(|index| facts.products.entries[index].place)
        }
        _ => None,
    };
    let fault = match &problems.0[0].fault {
        model::Fault::MissingRate(name) => Fault::NoProcessTime(name.to_string()),
        model::Fault::NoDemand => Fault::NoDemand("The shop".into()),
        _ => Fault::Invalid(problems),
    };
    Err(match place {
        Some(place) => fault.at(place),
        None => fault.into(),
    })
}

fn assumptions(facts: &Facts<'_>) -> Vec<String> {
    let (stations, products) = (&facts.stations.entries, &facts.products.entries);
    let lacking = |assumed: &str, lacks: &dyn Fn(usize, &StationFacts<'_>) -> bool| {
        let names: Vec<&String> = stations
            .iter()
            .enumerate()
            .filter(|(index, it)| lacks(*index, &it.facts))
            .map(|(_, it)| &it.name)
            .collect();
        let which = if names.len() == stations.len() { "every station".into() } else { quoted_list(&names) };
        (!names.is_empty()).then(|| format!("Assumed {assumed} at {which}."))
    };
    let mut takes_scv = vec![products.is_empty(); stations.len()];
    products
        .iter()
        .flat_map(|it| &it.facts.operations)
        .for_each(|it| takes_scv[it.work.station] |= it.work.scv.is_none());
    let is_silent = products.iter().all(|it| it.facts.when_full.get().is_none())
        && facts.sources.iter().all(|it| it.when_full == WhenFull::Lose);
    let in_lots = products.iter().filter(|it| it.facts.lot_size.get().is_some_and(|size| size != 1.0)).count();
    [
        lacking("one machine", &|_, station| station.machines.get().is_none()),
        lacking("unlimited room", &|_, station| station.capacity.get().or(station.waiting_places.get()).is_none()),
        lacking("random process times (scv 1)", &|index, station| takes_scv[index] && station.scv.get().is_none()),
        is_silent.then(|| "Assumed that a part which finds its first station full is lost.".into()),
        (in_lots > 0).then(|| {
            format!(
                "For {} the part that moves is the lot, so throughput and WIP count lots.",
                counted(in_lots, "product")
            )
        }),
    ]
    .into_iter()
    .flatten()
    .collect()
}
