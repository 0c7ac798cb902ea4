//! Stations, with their crews and calendars.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::exchange::import::columns::Role;
use crate::exchange::import::error::{Fault, Read};
use crate::exchange::import::facts::{Entry, Facts, StationFacts, contradiction};
use crate::exchange::import::settings::Settings;
use crate::model::{Batch, Breakdowns, Calendar, Crew, Name, Network, Station, StationId, Week};
use crate::support::words::{quoted_list, trimmed};

/// The name of a calendar with these hours, which is added if there is none.
pub fn calendar(network: &mut Network, week: &Week) -> Name {
    if let Some(known) = network.calendars.iter().find(|calendar| calendar.week().is_ok_and(|other| other == *week)) {
        return known.name.clone();
    }
    let stem = format!("{} h a week", trimmed(week.hours(), 4));
    let twins = network.calendars.iter().filter(|calendar| calendar.name.starts_with(&stem)).count();
    let name = Name::from(if twins == 0 { stem } else { format!("{stem} ({})", twins + 1) });
    network.calendars.push(Calendar::new(name.clone(), week));
    name
}

/// `None` for the shop's own.
fn own_calendar(network: &mut Network, week: &Week) -> Option<Name> {
    (*week != network.week_of(None)).then(|| calendar(network, week))
}

/// What a station's standard times are divided by. Breakdowns, where they are given, stand for its availability.
pub fn pace(station: &StationFacts<'_>) -> f64 {
    let has_breakdowns = station.figures.get(Role::Mtbf).is_some_and(|mtbf| mtbf > 0.0);
    station.figures.get(Role::Efficiency).unwrap_or(1.0)
        * station.figures.get(Role::Availability).filter(|_| !has_breakdowns).unwrap_or(1.0)
}

/// Returns the network's id for each of the facts' stations.
pub fn enter(
    network: &mut Network,
    facts: &mut Facts<'_>,
    settings: &Settings,
) -> Read<IndexVec<StationId, StationId>> {
    for Entry { name, facts: crew, .. } in &facts.crews.entries {
        let known = network.crews.position(|other| *other.name == **name);
        if known.is_none() && crew.figures.get(Role::Operators).is_none() {
            facts.notes.push(format!("How many operators has \"{name}\"? Without that number the crew was left out."));
            continue;
        }
        let id = known.unwrap_or_else(|| network.crews.push(Crew { name: name.as_str().into(), ..Crew::default() }));
        let calendar = crew.week.as_ref().map(|week| own_calendar(network, week));
        let entered = &mut network.crews[id];
        entered.calendar = calendar.unwrap_or(entered.calendar.take());
        entered.size = crew.figures.get(Role::Operators).map_or(entered.size, |size| size as u32);
        entered.cost = crew.figures.get(Role::MachineCost).unwrap_or(entered.cost);
    }
    let known: FxHashMap<_, _> = network
        .stations
        .iter_enumerated()
        .filter_map(|(id, station)| Some((facts.stations.find(&station.name)?, id)))
        .collect();
    let mut ids = IndexVec::new();
    for (index, entry) in facts.stations.entries.iter_enumerated() {
        let id = known
            .get(&index)
            .copied()
            .unwrap_or_else(|| network.stations.push(Station::named(entry.name.as_str().into())));
        if let Some(week) = &entry.facts.week {
            network.stations[id].calendar = own_calendar(network, week);
        }
        let named = entry.facts.crew.map(|crew| Name::from(facts.crews.entries[crew].name.as_str()));
        let crew = named.filter(|name| network.crews.iter().any(|crew| crew.name == *name));
        let open_share = network.week_of(network.stations[id].calendar.as_ref()).share();
        let station = &mut network.stations[id];
        station.crew = crew.or(station.crew.take());
        station.machine_cost =
            entry.facts.figures.get(Role::MachineCost).map_or(station.machine_cost, |cost| cost * open_share);
        enter_room(station, entry)?;
        enter_work(station, entry, settings)?;
        ids.push(id);
    }
    let slowed = facts.stations.entries.iter().filter(|entry| pace(&entry.facts) != 1.0);
    let slowed: Vec<String> =
        slowed.map(|entry| format!("{} by {}", entry.name, trimmed(pace(&entry.facts), 4))).collect();
    if !slowed.is_empty() {
        facts.notes.push(format!(
            "Times were divided by efficiency × availability: {}.",
            quoted_list(&slowed).replace('"', "")
        ));
    }
    Ok(ids)
}

fn enter_room(station: &mut Station, Entry { name, facts, .. }: &Entry<'_, StationFacts<'_>>) -> Read<()> {
    let (figures, waiting_places) = (&facts.figures, station.waiting_places());
    station.machines = figures.get(Role::Machines).map_or(station.machines, |machines| machines as u32);
    if let Some(max) = figures.get(Role::LoadSize) {
        station.batch =
            (max > 1.0).then(|| Batch { min: figures.get(Role::LeastLoad).unwrap_or(1.0) as u32, max: max as u32 });
    }
    station.set_waiting_places(waiting_places);
    let on_machines = f64::from(station.places_on_machines());
    let implied = figures.with_place(Role::WaitingPlaces).map(|(places, place)| (places + on_machines, place));
    match (figures.with_place(Role::Capacity), implied) {
        (Some((stated, here)), Some((implied, there))) if stated != implied => {
            return Err(contradiction(name, "capacity (machines plus waiting places)", here, there));
        }
        (Some((capacity, place)), _) if capacity < on_machines => {
            return Err(Fault::TooLittleRoom {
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

fn enter_work(
    station: &mut Station,
    Entry { name, place, facts }: &Entry<'_, StationFacts<'_>>,
    settings: &Settings,
) -> Read<()> {
    let figures = &facts.figures;
    if let Some(rate) = figures.get(Role::Rate) {
        let rate = match figures.get(Role::Setup) {
            Some(setup) => (rate.recip()
                + setup / settings.lot_size.ok_or_else(|| Fault::NoLotSize(name.clone()).at(place))?)
            .recip(),
            None => rate,
        };
        station.rate = Some(rate * pace(facts));
    }
    // Tables write 0 for a machine that never fails.
    let given = |role| figures.with_place(role).filter(|&(time, _)| time > 0.0);
    match (given(Role::Mtbf), given(Role::Mttr)) {
        (Some((mtbf, _)), Some((mttr, _))) => station.breakdowns = Some(Breakdowns { mtbf, mttr }),
        (Some((_, place)), None) | (None, Some((_, place))) => {
            return Err(Fault::HalfBreakdowns(name.clone()).at(place));
        }
        (None, None) => {}
    }
    station.scv = figures.get(Role::Scv).unwrap_or(station.scv);
    station.scrap = figures.get(Role::Scrap).unwrap_or(station.scrap);
    station.position = station.position.or(facts.position);
    Ok(())
}
