//! Stations, with their crews and calendars.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::exchange::import::apply::facts::{Entry, Facts, StationFacts, contradiction};
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::Role;
use crate::model::{
    Batch, Breakdowns, Calendar, Crew, CrewId, Name, Network, Station, StationId, Week,
};
use crate::support::words::{quoted_list, trimmed};

/// The name of a calendar with these hours, which is added if there is none.
pub fn calendar(network: &mut Network, week: &Week) -> Name {
    if let Some(known) = network
        .calendars
        .iter()
        .find(|calendar| calendar.week().is_ok_and(|other| other == *week))
    {
        return known.name.clone();
    }
    let stem = format!("{} h a week", trimmed(week.hours(), 4));
    let twins = network
        .calendars
        .iter()
        .filter(|calendar| calendar.name.starts_with(&stem))
        .count();
    let name = Name::from(if twins == 0 {
        stem
    } else {
        format!("{stem} ({})", twins + 1)
    });
    network.calendars.push(Calendar::new(name.clone(), week));
    name
}

/// `None` for the shop's own.
pub fn own_calendar(network: &mut Network, week: &Week) -> Option<Name> {
    (*week != network.week_of(None)).then(|| calendar(network, week))
}

/// Returns the network's id for each of the facts' stations. One that is faulty and gets no work has none.
pub fn enter(
    network: &mut Network,
    facts: &mut Facts<'_>,
    is_visited: &IndexVec<StationId, bool>,
    settings: &Settings,
) -> Read<IndexVec<StationId, Option<StationId>>> {
    enter_crews(network, facts);
    let known_id =
        |(id, station): (StationId, &Station)| Some((facts.stations.find(&station.name)?, id));
    let known: FxHashMap<StationId, StationId> = network
        .stations
        .iter_enumerated()
        .filter_map(known_id)
        .collect();
    let has_flows =
        !facts.has_operations() || !facts.routes.is_empty() || !facts.sources.is_empty();
    let mut ids = IndexVec::new();
    let mut left_out = Vec::new();
    for (index, entry) in facts.stations.entries.iter_enumerated() {
        let known = known.get(&index).copied();
        let old = known.map_or_else(
            || Station::named(entry.name.as_str().into()),
            |id| network.stations[id].clone(),
        );
        let mut station = match described(old, entry, settings, has_flows) {
            Ok(station) => station,
            Err(fault) if is_visited[index] || known.is_some() => return Err(fault),
            Err(_) => {
                left_out.push(&entry.name);
                ids.push(None);
                continue;
            }
        };
        enter_hours_crew_and_cost(&mut station, network, &entry.facts, facts);
        let id = known.unwrap_or_else(|| network.stations.push(Station::default()));
        network.stations[id] = station;
        ids.push(Some(id));
    }
    if !left_out.is_empty() {
        let note = format!(
            "Left out, since no work goes there and their rows make no station: {}.",
            quoted_list(&left_out)
        );
        facts.notes.push(note);
    }
    Ok(ids)
}

fn enter_crews(network: &mut Network, facts: &mut Facts<'_>) {
    for Entry {
        name, facts: crew, ..
    } in &facts.crews.entries
    {
        let known = network.crews.position(|other| *other.name == **name);
        if known.is_none() && crew.figures.get(Role::Operators).is_none() {
            facts.notes.push(format!(
                "How many operators has \"{name}\"? Without that number the crew was left out."
            ));
            continue;
        }
        let id = known.unwrap_or_else(|| {
            network.crews.push(Crew {
                name: name.as_str().into(),
                ..Crew::default()
            })
        });
        if let Some(week) = &crew.week {
            network.crews[id].calendar = own_calendar(network, week);
        }
        let entered = &mut network.crews[id];
        entered.size = crew
            .figures
            .get(Role::Operators)
            .map_or(entered.size, |size| size as u32);
        entered.cost = crew.figures.get(Role::MachineCost).unwrap_or(entered.cost);
    }
}

fn described(
    mut station: Station,
    entry: &Entry<'_, StationFacts<'_>>,
    settings: &Settings,
    has_flows: bool,
) -> Read<Station> {
    if let Some(fault) = &entry.fault {
        return Err(fault.clone());
    }
    enter_capacity(&mut station, entry)?;
    if has_flows {
        enter_rate(&mut station, entry, settings)?;
    }
    enter_work(&mut station, entry)?;
    Ok(station)
}

fn enter_hours_crew_and_cost(
    station: &mut Station,
    network: &mut Network,
    own: &StationFacts<'_>,
    facts: &Facts<'_>,
) {
    if let Some(open_time) = &own.open_time {
        station.calendar = own_calendar(network, &open_time.week(station.machines.into()));
    }
    let known_crew = |crew: CrewId| {
        let name = Name::from(facts.crews.entries[crew].name.as_str());
        network
            .crews
            .iter()
            .any(|known| known.name == name)
            .then_some(name)
    };
    station.crew = own.crew.and_then(known_crew).or(station.crew.take());
    if station.crew.is_some() && !own.backup_crews.is_empty() {
        station.backup_crews = own
            .backup_crews
            .iter()
            .copied()
            .filter_map(known_crew)
            .collect();
    }
    match own.figures.get(Role::MachineCost) {
        Some(cost) if own.has_running_cost_alone() => {
            // An earlier release read the same column as a cost of the whole week.
            if station.running_cost == 0.0 {
                station.machine_cost = 0.0;
            }
            station.running_cost = cost;
        }
        Some(cost) => {
            station.machine_cost = cost * network.week_of(station.calendar.as_ref()).share()
        }
        None => {}
    }
    station.running_cost = own
        .figures
        .get(Role::RunningCost)
        .unwrap_or(station.running_cost);
}

fn enter_capacity(
    station: &mut Station,
    Entry { name, facts, .. }: &Entry<'_, StationFacts<'_>>,
) -> Read<()> {
    let figures = &facts.figures;
    let on_machines = |station: &Station| station.machines.saturating_mul(station.load_size().max);
    let waiting_places = station
        .capacity
        .map(|places| places.saturating_sub(on_machines(station)));
    let stated = figures
        .get(Role::Machines)
        .unwrap_or(station.machines.into());
    let for_its_hours = facts
        .open_time
        .as_ref()
        .map_or(1.0, |open_time| open_time.least_machines());
    station.machines = stated.max(for_its_hours).round() as u32;
    station.batch = station.batch.or(facts.batch);
    if let Some(max) = figures.get(Role::LoadSize) {
        station.batch = (max > 1.0).then(|| Batch {
            min: figures.get(Role::LeastLoad).unwrap_or(1.0) as u32,
            max: max as u32,
            by_family: station.loads_by_family(),
        });
    }
    station.capacity = waiting_places.map(|places| places.saturating_add(on_machines(station)));
    let on_machines = f64::from(on_machines(station));
    let implied = figures
        .with_place(Role::WaitingPlaces)
        .map(|(places, place)| (places + on_machines, place));
    match (figures.with_place(Role::Capacity), implied) {
        (Some((stated, here)), Some((implied, there))) if stated != implied => {
            return Err(contradiction(
                name,
                "capacity (machines plus waiting places)",
                here,
                there,
            )
            .at(here));
        }
        (Some((capacity, place)), _) if capacity < on_machines => {
            return Err(ImportFault::TooLittleRoom {
                name: name.clone(),
                capacity: capacity as u32,
                machines: station.machines,
            }
            .at(place));
        }
        (Some((capacity, _)), _) | (None, Some((capacity, _))) => {
            station.capacity = capacity.is_finite().then_some(capacity as u32)
        }
        (None, None) => {}
    }
    Ok(())
}

/// The rate for parts that follow routes, with a share of the set-up in it.
fn enter_rate(
    station: &mut Station,
    Entry {
        name, place, facts, ..
    }: &Entry<'_, StationFacts<'_>>,
    settings: &Settings,
) -> Read<()> {
    let figures = &facts.figures;
    if let Some(rate) = figures.get(Role::Rate) {
        let lot_size = || {
            settings
                .lot_size
                .ok_or_else(|| ImportFault::NoLotSize(name.clone()).at(place))
        };
        station.rate = Some(match figures.get(Role::Setup) {
            Some(setup) => (rate.recip() + setup / lot_size()?).recip(),
            None => rate,
        });
    }
    Ok(())
}

fn enter_work(
    station: &mut Station,
    Entry { name, facts, .. }: &Entry<'_, StationFacts<'_>>,
) -> Read<()> {
    let figures = &facts.figures;
    // Tables write 0 for a machine that never fails.
    let given = |role| figures.with_place(role).filter(|&(time, _)| time > 0.0);
    match (given(Role::Mtbf), given(Role::Mttr)) {
        (Some((mtbf, _)), Some((mttr, _))) => station.breakdowns = Some(Breakdowns { mtbf, mttr }),
        (Some((_, place)), None) | (None, Some((_, place))) => {
            return Err(ImportFault::HalfBreakdowns(name.clone()).at(place));
        }
        (None, None) => {}
    }
    station.efficiency = figures.get(Role::Efficiency).unwrap_or(station.efficiency);
    station.availability = figures
        .get(Role::Availability)
        .unwrap_or(station.availability);
    // Breakdowns stand for the availability that tables give with them.
    if station.breakdowns.is_some()
        && figures
            .get(Role::Availability)
            .or(figures.get(Role::Mtbf))
            .is_some()
    {
        station.availability = 1.0;
    }
    station.scv = figures.get(Role::Scv).unwrap_or(station.scv);
    station.scrap = figures.get(Role::Scrap).unwrap_or(station.scrap);
    if let [rule, tie_breaks @ ..] = &facts.rules[..] {
        station.rule = Some(*rule);
        station.tie_breaks = Some(rule.deciding(tie_breaks)).filter(|rules| !rules.is_empty());
    }
    station.position = station.position.or(facts.position);
    station.at = facts.at.or(station.at);
    station.size = facts.size.or(station.size);
    station.fixed = facts.is_fixed.unwrap_or(station.fixed);
    Ok(())
}
