//! The loads of an imported shop, which give most misreadings away.

use crate::exchange::import::columns::{Period, Role};
use crate::exchange::import::error::{Fault, Read};
use crate::exchange::import::facts::Facts;
use crate::exchange::import::settings::Settings;
use crate::model::{self, Item, Network, Shop, StationId, TimeUnit};
use crate::support::words::{listed, percent, trimmed};

const MOST_TOLD: usize = 5;

/// Points a problem of the network back to the cell that its culprit came from.
pub fn check(network: &Network, facts: &Facts<'_>) -> Read<Shop> {
    let problems = match Shop::new(network) {
        Ok(shop) => return check_capacities(&shop, facts).map(|()| shop),
        Err(problems) => problems,
    };
    let place = match problems.0[0].culprit {
        Some(Item::Station(id)) => {
            facts.stations.find(&network.stations[id].name).map(|id| facts.stations.entries[id].place)
        }
        Some(Item::Product(id)) => {
            facts.products.find(&network.products[id].name).map(|id| facts.products.entries[id].place)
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

/// Asks about a lone "capacity" that overloads a station as its room, but would not as its machines.
fn check_capacities(shop: &Shop, facts: &Facts<'_>) -> Read<()> {
    for (station, &load) in shop.stations.iter().zip(&shop.offered_loads().stations).filter(|(_, load)| **load >= 1.0) {
        let Some(entry) = facts.stations.find(&station.name).map(|id| &facts.stations.entries[id].facts) else {
            continue;
        };
        if let (Some(header), Some((capacity, place)), None) =
            (&entry.doubtful_capacity, entry.figures.with_place(Role::Capacity), entry.figures.get(Role::Machines))
            && capacity.is_finite()
            && load < capacity
            && !facts.stations.is_exact
        {
            return Err(Fault::CapacityOrMachines {
                header: header.clone(),
                name: station.name.to_string(),
                load: percent(load),
            }
            .at(place));
        }
    }
    Ok(())
}

pub fn last_look(shop: &Shop, period: Option<Period>, settings: &Settings) -> Vec<String> {
    let loads = shop.offered_loads();
    let mut busiest: Vec<(StationId, f64)> =
        loads.stations.iter_enumerated().map(|(id, &load)| (id, load)).filter(|&(_, load)| load > 0.0).collect();
    busiest.sort_by(|one, other| other.1.total_cmp(&one.1));
    let told = |loads: &[(StationId, f64)]| {
        listed(loads.iter().map(|&(id, load)| format!("\"{}\" {}", shop.stations[id].name, percent(load))), MOST_TOLD)
    };
    let (over, within) = busiest.split_at(busiest.partition_point(|&(_, load)| load > 1.0));
    let crews = shop.crews.iter().zip(&loads.crews).filter(|(_, load)| **load > 1.0);
    let mut lines: Vec<String> =
        crews.map(|(crew, &load)| format!("Overloaded: the crew \"{}\" {}.", crew.name, percent(load))).collect();
    if !over.is_empty() {
        lines.insert(
            0,
            format!(
                "Overloaded: {}. If the real shop copes, check the units, the lot sizes and the machines.",
                told(over)
            ),
        );
    }
    if !within.is_empty() {
        lines.push(format!(
            "{}: {}.",
            if over.is_empty() { "Busiest" } else { "Then" },
            told(&within[..within.len().min(MOST_TOLD)])
        ));
    }
    lines.extend(busiest.first().map(|&(station, load)| arithmetic(shop, station, load, period, settings)));
    lines
}

/// Such as "600 pieces a week × 4 min = 40 h of 40."
fn arithmetic(shop: &Shop, id: StationId, load: f64, period: Option<Period>, settings: &Settings) -> String {
    let (unit, station) = (shop.units.time, &shop.stations[id]);
    let known = period.and_then(|period| Some((period, settings.length(period, unit)?)));
    let (period, open) = known.unwrap_or((Period::Hour, TimeUnit::Hour.length_in(unit)));
    let clock = open / shop.weeks[shop.week].share();
    let traffic = shop.spread(&shop.traffic(|feed| shop.order_rate(feed)));
    let minutes = |time: f64| format!("{} min", trimmed(time * unit.length_in(TimeUnit::Minute), 4));
    let per = format!("{} {}", if period == Period::Hour { "an" } else { "a" }, period.word());
    let mut terms: Vec<(f64, String)> = Vec::new();
    for &step in &shop.topology.steps_at[id] {
        let (flow, step) = (traffic[step], &shop.steps[step]);
        let (runs, noun) =
            station.batch.map_or((flow.pieces, "pieces"), |batch| (flow.parts / f64::from(batch.max), "full loads"));
        for (count, noun, time) in [(runs, noun, step.time), (flow.parts, "set-ups", step.setup)] {
            let term = format!("{} {noun} {per} × {}", trimmed(count * clock, 4), minutes(time));
            terms.extend((count * time > 0.0).then_some((count * time, term)));
        }
    }
    terms.sort_by(|one, other| other.0.total_cmp(&one.0));
    let more = terms.len().saturating_sub(3);
    let mut terms: Vec<String> = terms.into_iter().take(3).map(|(_, term)| term).collect();
    terms.extend((more > 0).then(|| format!("{more} more")));
    terms.extend(station.breakdowns.map(|_| "repairs".into()));
    let hours = f64::from(station.machines) * shop.weeks[station.week].share() * clock * unit.length_in(TimeUnit::Hour);
    format!("At \"{}\": {} = {} h of {}.", station.name, terms.join(" + "), trimmed(load * hours, 4), trimmed(hours, 4))
}
