//! The numbers of whatever is selected, or of the shop as a whole.

mod routes;
mod station;

use eframe::egui::{Align, Label, Layout, ScrollArea, Ui, vec2};

use crate::app::command::Command;
use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, Quantity, notice};
use crate::diagram::Ink;
use crate::model::{Item, Network, ProductId, SourceId, TimeUnit, WhenFull};

const LABEL_WIDTH: f32 = 98.0;

pub fn properties(ui: &mut Ui, session: &mut Session) {
    let (network, selected) = (session.network(), session.selected());
    let [mut ui] = widgets::columns(ui, [1.0]);
    // Each item has ids of its own, so that a half-typed number never lands in another.
    ScrollArea::vertical().id_salt(selected).auto_shrink(false).show(&mut ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.push_id(selected, |ui| match selected {
            Some(Item::Station(id)) => station::show(ui, session, &network, id),
            Some(Item::Source(id)) => source(ui, session, &network, id),
            Some(Item::Route(id)) => routes::single(ui, session, &network, id),
            Some(Item::Product(id)) => product(ui, session, &network, id),
            None if session.selection.len() > 1 => {
                ui.heading(format!("{} selected", session.selection.len()));
                ui.horizontal(|ui| {
                    [Command::Duplicate, Command::Delete].into_iter().for_each(|command| command.button(ui, session))
                });
            }
            None => shop(ui, session, &network),
        });
    });
}

/// A label in the left column, and controls beside it.
fn row<R>(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, 22.0), Layout::left_to_right(Align::Center), |ui| {
            ui.set_width(LABEL_WIDTH);
            ui.add(Label::new(theme::inked(ui, label, Ink::Muted)).truncate());
        });
        controls(ui)
    });
    row.inner
}

fn aside(ui: &mut Ui, text: &str) {
    ui.label(theme::inked(ui, text, Ink::Muted));
}

fn name_row(ui: &mut Ui, session: &mut Session, kind: &str, item: Item) {
    let (old, takes_focus) = (session.selected_name().unwrap_or_default(), std::mem::take(&mut session.is_renaming));
    if let Some(name) = row(ui, kind, |ui| widgets::text(ui, "Name", &old, takes_focus))
        && let Err(refusal) = session.document.edit("new name", |network| edits::rename(network, item, &name))
    {
        notice::warn(ui.ctx(), refusal);
    }
}

/// Both forms of one number. Returns the new rate.
fn rate_and_time(ui: &mut Ui, [rate_name, time_name]: [&str; 2], rate: f64, unit: TimeUnit) -> Option<f64> {
    let by_rate = row(ui, rate_name, |ui| widgets::number(ui, rate_name, rate, Quantity::Rate(unit)));
    let by_time = row(ui, time_name, |ui| widgets::number(ui, time_name, rate.recip(), Quantity::Time(unit)));
    by_rate.or(by_time.map(f64::recip))
}

pub fn when_full(ui: &mut Ui, name: &str, current: WhenFull) -> Option<WhenFull> {
    widgets::choice(ui, name, current, [WhenFull::Lose, WhenFull::Wait], |choice| format!("{choice:?}"))
}

fn when_full_row(ui: &mut Ui, current: WhenFull) -> Option<WhenFull> {
    let choice = row(ui, "When full", |ui| when_full(ui, "When full", current));
    let meaning = match current {
        WhenFull::Lose => "Parts arrive at random. One that finds its first station full is lost.",
        WhenFull::Wait => "Like a machine that is never starved, it holds each part until its first station has room.",
    };
    widgets::hint(ui, meaning);
    choice
}

fn shop(ui: &mut Ui, session: &mut Session, network: &Network) {
    if let Some(name) = row(ui, "Shop", |ui| widgets::text(ui, "Shop name", &network.name, false)) {
        session.document.edit("new name", |network| network.name = name.trim().into());
    }
    if let Some(unit) =
        row(ui, "Time unit", |ui| widgets::choice(ui, "Time unit", network.time_unit, TimeUnit::ALL, TimeUnit::word))
    {
        session.document.edit("time unit", |network| network.convert_to(unit));
    }
    widgets::hint(ui, network.census());
    ui.separator();
    widgets::hint(ui, "Click a card or an arrow to edit it.");
    widgets::hint(ui, "Double-click the background to add a station. Drag one card onto another to draw a route.");
    widgets::hint(ui, "To start from a routing sheet, drop it on the window.");
}

fn source(ui: &mut Ui, session: &mut Session, network: &Network, id: SourceId) {
    let source = &network.sources[id];
    name_row(ui, session, "Source", Item::Source(id));
    if let Some(rate) = rate_and_time(ui, ["Rate", "Time between"], source.rate, network.time_unit) {
        session.document.amend("rate", |network| network.sources[id].rate = rate);
    }
    if let Some(to) = row(ui, "Feeds", |ui| {
        widgets::station_choice(ui, "Feeds", source.to.as_deref().unwrap_or("no station"), network)
    }) {
        session.document.edit("new route", |network| edits::connect(network, Item::Source(id), to));
    }
    if let Some(choice) = when_full_row(ui, source.when_full) {
        session.document.edit("choice when full", |network| network.sources[id].when_full = choice);
    }
}

fn product(ui: &mut Ui, session: &mut Session, network: &Network, id: ProductId) {
    let product = &network.products[id];
    name_row(ui, session, "Product", Item::Product(id));
    if let Some(demand) = rate_and_time(ui, ["Demand", "Time between"], product.demand, network.time_unit) {
        session.document.amend("demand", |network| network.products[id].demand = demand);
    }
    if let Some(choice) = when_full_row(ui, product.when_full) {
        session.document.edit("choice when full", |network| network.products[id].when_full = choice);
    }
    ui.horizontal(|ui| {
        [Command::Duplicate, Command::Delete].into_iter().for_each(|command| command.button(ui, session))
    });
}
