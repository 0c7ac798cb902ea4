//! What stands where on the floor, and what carries the parts. A shop without a floor has none of these rows.

use eframe::egui::{CollapsingHeader, Ui};

use super::rows::{self, aside, explained_row, row};
use crate::app::floor::{self, Thing, length_unit};
use crate::app::session::Session;
use crate::app::widgets::{self, Form, Input, Quantity};
use crate::model::{Network, Owner, ShownUnit, StationId, TimeUnit, Transport, limits};

const LEAST_SIDE: f64 = 0.01;
/// Of a person with a cart, in metres a minute, and the minutes for picking up and setting down.
const USUAL_SPEED: f64 = 60.0;
const USUAL_HANDLING: f64 = 1.0;

fn section(ui: &mut Ui, title: &str, rows: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(title)
        .default_open(true)
        .show_unindented(ui, rows);
}

fn length(ui: &mut Ui, name: &str, value: f64, least: f64) -> Option<f64> {
    let input = Input {
        quantity: Quantity::Length(length_unit(ui.ctx())),
        range: least..=limits::FLOOR,
    };
    widgets::number(ui, name, value, input)
}

fn pair(ui: &mut Ui, names: [&str; 2], sign: &str, old: [f64; 2], least: f64) -> [f64; 2] {
    let first = length(ui, names[0], old[0], least);
    aside(ui, sign);
    [
        first.unwrap_or(old[0]),
        length(ui, names[1], old[1], least).unwrap_or(old[1]),
    ]
}

fn footprint(ui: &mut Ui, session: &mut Session, thing: Thing) {
    let Some(old) = thing.footprint(session.document.network()) else {
        return widgets::hint(ui, "It has no place yet. The Floor view gives it one.");
    };
    let mut new = old;
    if thing != Thing::Floor {
        let help = "From the floor's top left corner: to the right, and down.";
        new.at = explained_row(ui, "Centre", help, |ui| {
            pair(ui, ["Centre x", "Centre y"], ",", old.at, -limits::FLOOR)
        });
    }
    new.size = row(ui, "Size", |ui| {
        pair(ui, ["Width", "Depth"], "×", old.size, LEAST_SIDE)
    });
    if new.size != old.size {
        new.size = new.size.map(|side| side.max(LEAST_SIDE));
    }
    if new != old {
        session
            .document
            .amend("place or size", |network| thing.set_footprint(network, new));
    }
}

fn turn_button(ui: &mut Ui, session: &mut Session) {
    if ui
        .button("Turn")
        .on_hover_text("By a right angle (R)")
        .clicked()
    {
        floor::turn(session);
    }
}

pub fn station(ui: &mut Ui, session: &mut Session, form: Form<'_>, id: StationId) {
    if form.network.floor.is_none() {
        return;
    }
    section(ui, "On the floor", |ui| {
        footprint(ui, session, Thing::Station(id));
        let mut is_fixed = form.network.stations[id].fixed;
        row(ui, "", |ui| {
            if ui
                .checkbox(&mut is_fixed, "Fixed")
                .on_hover_text("A layout neither moves nor turns it.")
                .changed()
            {
                session
                    .document
                    .edit("fixing", |network| network.stations[id].fixed = is_fixed);
            }
            turn_button(ui, session);
        });
    });
}

pub fn obstacle(ui: &mut Ui, session: &mut Session, form: Form<'_>, place: usize) {
    let Some(floor) = &form.network.floor else {
        return;
    };
    if let Some(name) = row(ui, "Obstacle", |ui| {
        widgets::text(ui, "Obstacle name", &floor.obstacles[place].name, false)
    }) {
        session.document.edit("new name", |network| {
            network
                .floor
                .as_mut()
                .map(|it| it.obstacles[place].name = name.trim().into())
        });
    }
    footprint(ui, session, Thing::Obstacle(place));
    row(ui, "", |ui| {
        turn_button(ui, session);
        if ui.button("Delete").clicked() {
            floor::delete_obstacle(session);
        }
    });
    widgets::hint(
        ui,
        "Paths may follow its edge, so let two walls overlap where they meet.",
    );
}

pub fn shop(ui: &mut Ui, session: &mut Session, form: Form<'_>) {
    if let Some(floor) = &form.network.floor {
        section(ui, "The floor", |ui| {
            footprint(ui, session, Thing::Floor);
            if let Some(gap) = explained_row(
                ui,
                "Gap",
                "What a layout keeps free between two stations.",
                |ui| length(ui, "Gap", floor.gap, 0.0),
            ) {
                session.document.amend("gap", |network| {
                    network.floor.as_mut().map(|it| it.gap = gap)
                });
            }
            if row(ui, "", |ui| ui.button("Remove the floor").clicked()) {
                session.document.edit("deletion", remove_floor);
            }
        });
    }
    if form.network.floor.is_some() || form.network.transport.is_some() {
        section(ui, "Transport", |ui| transport(ui, session, form));
    }
}

fn remove_floor(network: &mut Network) {
    network.floor = None;
    network.transport = None;
    for station in &mut network.stations {
        (station.at, station.size, station.fixed) = (None, None, false);
    }
}

fn transport(ui: &mut Ui, session: &mut Session, form: Form<'_>) {
    let mut has_one = form.network.transport.is_some();
    let is_toggled = ui.checkbox(&mut has_one, "Moves take time").changed();
    rows::main_rows(ui, session, form, &[Owner::Transport], &|_, _, _| false);
    if is_toggled {
        let unit = form.network.time_unit;
        let usual = Transport {
            speed: USUAL_SPEED / ShownUnit::of_speed(unit).factor,
            handling: USUAL_HANDLING * TimeUnit::Minute.length_in(unit),
            ..Transport::default()
        };
        session.document.edit("transport", |network| {
            network.transport = has_one.then_some(usual)
        });
    }
}
