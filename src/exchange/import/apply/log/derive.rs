//! Stations, products and routes from a log, such that every station keeps its booked hours.

use index_vec::{IndexVec, index_vec};

use super::bookings::Log;
use super::delays;
use super::history::history;
use super::orders::{all_visits, traces};
use super::period::Period;
use super::products::add_products;
use super::reading::Reading;
use super::room::{Room, rooms};
use super::routes::add_routes;
use super::routings::routings;
use super::shifts::{Activity, exposure};
use super::stations::{LoggedStation, LoggedStations, activity, stations};
use super::sums::Sums;
use crate::exchange::import::apply::facts::{Facts, OpenTime};
use crate::exchange::import::apply::tables::row_list;
use crate::exchange::import::cells::Moment;
use crate::exchange::import::mapping::Role;
use crate::model::history::History;
use crate::model::{StationId, Week};
use crate::support::words::{counted, percent, quoted_list};

const MOST_TOLD: usize = 8;

/// `given_demand` replaces that of each product.
pub fn derive<'a>(log: &Log<'a>, given_demand: Option<f64>, facts: &mut Facts<'a>) -> History {
    let period = Period::of(&log.bookings);
    let given_week = facts.week.clone();
    let week = given_week
        .clone()
        .unwrap_or_else(|| activity(log.bookings.iter(), &period).week_of_shop());
    let stations = stations(log, &period, &week, |id| {
        let listed = facts
            .stations
            .named(&log.stations[id])
            .map(|entry| &entry.facts);
        let own = listed.and_then(|it| {
            Some(
                it.open_time
                    .as_ref()?
                    .week(it.figures.get(Role::Machines).unwrap_or(1.0)),
            )
        });
        own.or_else(|| given_week.clone())
    });
    let mut traces = traces(log, &stations, &period.clock(&Week::always()));
    let delays = delays::find(&mut traces, &stations, &period);
    let release_week = if log.has_releases() && given_week.is_none() && given_demand.is_none() {
        let releases = traces
            .iter()
            .enumerate()
            .map(|(order, trace)| (trace.released, order));
        Activity::of(releases, exposure(&period)).week_of_releases(&week)
    } else {
        week.clone()
    };

    facts.notes.extend(log.notes.iter().cloned());
    facts.notes.push(format!(
        "The log has {} from {} to {}. Its times count the hours {}.",
        counted(traces.len(), "order"),
        Moment(period.first).told(),
        Moment(period.last).told(),
        week.texts().join("; ")
    ));
    facts.notes.extend(period.note_on_pauses());
    facts
        .notes
        .extend(on_hours(log, &stations, &week, given_week.is_some()));
    if release_week != week {
        facts.notes.push(format!(
            "Orders are released {}.",
            release_week.texts().join("; ")
        ));
    }
    facts.notes.extend(on_machines(log, &stations));
    facts.week = Some(week.clone());

    let mut work = index_vec![Sums::default(); stations.len()];
    for visit in all_visits(&traces) {
        work[visit.station].add(visit.work);
    }
    let release_clock = period.clock(&release_week);
    let rooms = rooms(log, &stations, &release_clock);
    let reading = Reading {
        log,
        ids: enter_stations(log, &stations, &rooms, &week, facts),
        stations: &stations,
        work,
        delays,
        release_span: release_clock.at(period.first)..release_clock.at(period.last),
        release_clock,
        rooms,
        has_own_release_hours: release_week != week,
    };
    let (routings, rest) = routings(&traces, &period);
    add_products(&reading, &routings, given_demand, facts);
    add_routes(&reading, &rest, facts);
    history(log, &period, &stations, &traces)
}

/// Returns the facts' id for each station that has bookings.
fn enter_stations<'a>(
    log: &Log<'a>,
    stations: &LoggedStations,
    rooms: &IndexVec<StationId, Option<Room>>,
    week: &Week,
    facts: &mut Facts<'a>,
) -> IndexVec<StationId, StationId> {
    let mut ids = index_vec![StationId::default(); stations.len()];
    for ((own, station), room) in stations.iter_enumerated().zip(rooms) {
        let Some(station) = station else { continue };
        ids[own] = facts.stations.enter(log.stations[own].clone(), log.place);
        let facts = &mut facts.stations.entries[ids[own]].facts;
        let machines = station.machines.count;
        facts
            .figures
            .suggest(Role::Machines, machines.into(), log.place);
        facts.batch = station.machines.batch;
        if station.clock.week != *week {
            facts
                .open_time
                .get_or_insert_with(|| OpenTime::Spans(station.clock.week.clone()));
        }
        if let Some(room) = room
            .as_ref()
            .filter(|_| facts.figures.get(Role::Capacity).is_none())
        {
            let places = room.capacity.saturating_sub(station.machines.places());
            facts
                .figures
                .suggest(Role::WaitingPlaces, places.into(), log.place);
        }
    }
    ids
}

fn named<'s>(
    log: &'s Log<'_>,
    stations: &'s LoggedStations,
) -> impl Iterator<Item = (&'s String, &'s LoggedStation)> {
    log.stations
        .iter()
        .zip(stations)
        .filter_map(|(name, station)| Some((name, station.as_ref()?)))
}

/// Loads count the open time alone, both that which is booked and that which there is.
fn on_hours(log: &Log<'_>, stations: &LoggedStations, week: &Week, is_given: bool) -> Vec<String> {
    let others = || named(log, stations).filter(|(_, station)| station.clock.week != *week);
    let own_hours = |(name, station): (&String, &LoggedStation)| {
        format!(
            "\"{name}\" works {}.",
            station.clock.week.texts().join("; ")
        )
    };
    let mut notes: Vec<String> = others().take(MOST_TOLD).map(own_hours).collect();
    let untold: Vec<&String> = others().skip(MOST_TOLD).map(|(name, _)| name).collect();
    if !untold.is_empty() {
        notes.push(format!(
            "Calendars of their own went to {} too.",
            quoted_list(&untold)
        ));
    }
    if !is_given {
        notes.push(
            "Those hours were guessed from when bookings start and end, and every load depends on them. If the shop \
             keeps others, give its calendar."
                .into(),
        );
    }
    let mut booked = 0.0;
    let mut worked = 0.0;
    for booking in &log.bookings {
        booked += booking.end - booking.start;
        worked += stations[booking.station]
            .as_ref()
            .map_or(0.0, |station| station.work(booking));
    }
    if worked < 0.999 * booked {
        notes.push(format!(
            "{} of the booked time lies outside those hours, where work pauses, and does not count.",
            percent(1.0 - worked / booked)
        ));
    }
    notes
}

fn on_machines(log: &Log<'_>, stations: &LoggedStations) -> Vec<String> {
    let names = |holds: fn(&LoggedStation) -> bool| -> Vec<&String> {
        named(log, stations)
            .filter(|(_, station)| holds(station))
            .map(|(name, _)| name)
            .collect()
    };
    let source = if names(|station| station.machines.is_named).is_empty() {
        "the bookings that overlap"
    } else {
        "their names"
    };
    let mut notes = vec![format!(
        "Machines that were not given were counted from {source}."
    )];
    let mut slips: Vec<u32> = stations
        .iter()
        .flatten()
        .flat_map(|station| &station.machines.slips)
        .copied()
        .collect();
    slips.sort_unstable();
    if !slips.is_empty() {
        notes.push(format!(
            "{} began while every machine was booked, at {}. Those were taken for slips, and their hours count: {}.",
            counted(slips.len(), "booking"),
            quoted_list(&names(|station| !station.machines.slips.is_empty())),
            row_list(&slips)
        ));
    }
    let raised = names(|station| station.is_raised);
    if !raised.is_empty() {
        notes.push(format!(
            "{} booked more hours than that allows, and got more machines.",
            quoted_list(&raised)
        ));
    }
    let batches = names(|station| station.machines.batch.is_some());
    if !batches.is_empty() {
        notes.push(format!(
            "At {}, orders that start and end together are one load.",
            quoted_list(&batches)
        ));
    }
    notes
}
