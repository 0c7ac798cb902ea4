//! A station's machines, times and room.

use eframe::egui::Ui;

use super::{aside, name_row, routes, row};
use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::widgets::{self, Quantity};
use crate::model::{Breakdowns, Item, Network, Station, StationId, TimeUnit, limits};

const VARIABILITIES: [(f64, &str); 4] = [(0.0, "fixed"), (0.25, "low"), (1.0, "random"), (2.0, "erratic")];

pub fn show(ui: &mut Ui, session: &mut Session, network: &Network, id: StationId) {
    name_row(ui, session, "Station", Item::Station(id));
    let (mut station, unit) = (network.stations[id].clone(), network.time_unit);
    let edits = [
        speed(ui, &mut station, unit),
        room(ui, &mut station),
        variability(ui, &mut station),
        breakdowns(ui, &mut station, unit),
    ];
    if let Some(name) = edits.into_iter().flatten().next() {
        session.document.amend(name, |network| {
            network.stations[id] = Station { name: network.stations[id].name.clone(), ..station }
        });
    }
    ui.separator();
    routes::from_station(ui, session, network, id);
}

/// Like the functions below, it returns the name of the edit that it made.
fn speed(ui: &mut Ui, station: &mut Station, unit: TimeUnit) -> Option<&'static str> {
    let rate = row(ui, "Process time", |ui| {
        let Some(rate) = station.rate else {
            let button =
                ui.button("Set").on_hover_text("Only parts from a source need it. Products bring their own times.");
            aside(ui, "products have their own");
            return button.clicked().then(|| edits::usual_rate(unit));
        };
        let by_time = widgets::number(ui, "Process time", rate.recip(), Quantity::Time(unit));
        aside(ui, "=");
        widgets::number(ui, "Rate", rate, Quantity::Rate(unit)).or(by_time.map(f64::recip))
    });
    station.rate = Some(rate?);
    Some("process time")
}

fn room(ui: &mut Ui, station: &mut Station) -> Option<&'static str> {
    let (before, machines) = ((station.machines, station.capacity), station.machines);
    let count = |ui: &mut Ui, name: &str, value: u32, least: u32, most: u32| {
        widgets::number(ui, name, value.into(), Quantity::Count(least, most)).map(|count| count as u32)
    };
    if let Some(machines) = row(ui, "Machines", |ui| count(ui, "Machines", machines, 1, limits::MACHINES)) {
        station.set_machines(machines);
    }
    row(ui, "Capacity", |ui| {
        if let Some(capacity) = station.capacity {
            station.capacity = count(ui, "Capacity", capacity, machines, limits::CAPACITY).or(station.capacity);
        }
        let mut is_unlimited = station.capacity.is_none();
        if ui.checkbox(&mut is_unlimited, "Unlimited").changed() {
            station.capacity = (!is_unlimited).then_some(machines.saturating_add(3));
        }
    });
    if let Some(places) = station.waiting_places() {
        row(ui, "Waiting places", |ui| {
            let places = count(ui, "Waiting places", places, 0, limits::CAPACITY.saturating_sub(machines));
            station.capacity = places.map(|places| places.saturating_add(machines)).or(station.capacity);
            aside(ui, "the buffer");
        });
    }
    ((station.machines, station.capacity) != before).then_some(if station.machines == machines {
        "capacity"
    } else {
        "machines"
    })
}

fn variability(ui: &mut Ui, station: &mut Station) -> Option<&'static str> {
    station.scv = row(ui, "Variability", |ui| {
        let word =
            |scv: f64| VARIABILITIES.into_iter().find(|&(known, _)| known == scv).map_or("custom", |(_, word)| word);
        let typed = widgets::number(ui, "SCV", station.scv, Quantity::Scv);
        widgets::choice(ui, "Variability", station.scv, VARIABILITIES.map(|(scv, _)| scv), word).or(typed)
    })?;
    Some("variability")
}

fn breakdowns(ui: &mut Ui, station: &mut Station, unit: TimeUnit) -> Option<&'static str> {
    let mut fails = station.breakdowns.is_some();
    if row(ui, "", |ui| ui.checkbox(&mut fails, "Breaks down")).changed() {
        let hour = TimeUnit::Hour.length_in(unit);
        station.breakdowns = fails.then_some(Breakdowns { mtbf: 40.0 * hour, mttr: hour });
        return Some("breakdowns");
    }
    let down = station.breakdowns.as_mut()?;
    let (mtbf, mttr) = row(ui, "MTBF, MTTR", |ui| {
        (
            widgets::number(ui, "MTBF", down.mtbf, Quantity::Time(unit)),
            widgets::number(ui, "MTTR", down.mttr, Quantity::Time(unit)),
        )
    });
    *down = Breakdowns { mtbf: mtbf.unwrap_or(down.mtbf), mttr: mttr.unwrap_or(down.mttr) };
    mtbf.or(mttr).map(|_| "breakdowns")
}
