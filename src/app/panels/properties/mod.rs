//! The fields of whatever is selected, or of the shop as a whole.

mod floor;
mod routes;
mod rows;
mod station;

use eframe::egui::{CollapsingHeader, ScrollArea, Ui};

use self::rows::{explained_row, name_row, row};
use crate::app::command::Command;
use crate::app::session::Session;
use crate::app::view::Tab;
use crate::app::widgets::{self, Form, Quantity};
use crate::model::field::Spec;
use crate::model::{Item, Owner, TimeUnit};
use crate::support::words::{capitalised, counted};

/// A narrower panel scrolls sideways.
const LEAST_WIDTH: f32 = 295.0;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let network = session.network();
    let units = session.document.units().clone();
    let selected = session.selected();
    let form = Form {
        network: &network,
        units: &units,
    };
    let is_narrow = ui.available_width() < LEAST_WIDTH;
    // Each item has ids of its own, so that a half-typed number never lands in another.
    ScrollArea::new([is_narrow, true])
        .id_salt(selected)
        .auto_shrink(false)
        .show(ui, |ui| {
            if is_narrow {
                ui.set_width(LEAST_WIDTH);
            }
            ui.spacing_mut().item_spacing.y = 4.0;
            ui.push_id(selected, |ui| match selected {
                Some(Item::Station(id)) => station::show(ui, session, form, id),
                Some(Item::Route(id)) => routes::single(ui, session, form, id),
                Some(item) => named_item(ui, session, form, item),
                None if session.selection.len() > 1 => several(ui, session, form),
                None => match session.selected_obstacle() {
                    Some(place) => {
                        _ = ui.push_id(place, |ui| floor::obstacle(ui, session, form, place))
                    }
                    None => shop(ui, session, form),
                },
            });
        });
}

fn shop(ui: &mut Ui, session: &mut Session, form: Form<'_>) {
    let network = form.network;
    if let Some(name) = row(ui, "Shop", |ui| {
        widgets::text(ui, "Shop name", &network.name, false)
    }) {
        session
            .document
            .edit("new name", |network| network.name = name.trim().into());
    }
    if let Some(unit) = row(ui, "Time unit", |ui| {
        widgets::choice(
            ui,
            "Time unit",
            network.time_unit,
            TimeUnit::ALL,
            TimeUnit::word,
        )
    }) {
        session
            .document
            .edit("time unit", |network| network.convert_to(unit));
    }
    let without_calendars = |ui: &mut Ui, session: &mut Session, spec: &'static Spec| {
        if network.calendars.is_empty()
            && explained_row(ui, spec.label, spec.help, |ui| {
                ui.button("always open").clicked()
            })
        {
            session.commands.push(Command::Show(Tab::Shifts));
        }
        network.calendars.is_empty()
    };
    rows::main_rows(ui, session, form, &[Owner::Shop], &without_calendars);
    floor::shop(ui, session, form);
    notes(ui, session, form);
    rows::sections(ui, session, form, &[Owner::Shop]);
    ui.separator();
    widgets::hint(ui, network.census());
    if network.notes.is_empty() {
        widgets::hint(
            ui,
            "Click a card or an arrow to edit it. Double-click the background to add a station.",
        );
        widgets::hint(
            ui,
            "Drag one card onto another to draw a route. Drop a routing sheet here to import it.",
        );
    }
}

fn notes(ui: &mut Ui, session: &mut Session, form: Form<'_>) {
    let notes = &form.network.notes;
    CollapsingHeader::new("Notes")
        .default_open(!notes.is_empty())
        .show_unindented(ui, |ui| {
            for (place, note) in notes.iter().enumerate() {
                ui.horizontal_top(|ui| {
                    if widgets::icon(ui, "×", &format!("Remove note {}", place + 1), true) {
                        session
                            .document
                            .edit("deletion", |network| network.notes.remove(place));
                    }
                    widgets::hint(ui, note);
                });
            }
            if let Some(note) = row(ui, "New note", |ui| {
                widgets::text(ui, "New note", "", false)
            })
            .filter(|it| !it.trim().is_empty())
            {
                session
                    .document
                    .edit("new note", |network| network.notes.push(note.trim().into()));
            }
        });
}

/// A source, product, crew or calendar.
fn named_item(ui: &mut Ui, session: &mut Session, form: Form<'_>, item: Item) {
    name_row(ui, session, &capitalised(item.noun()), item);
    if let Some(owner) = Owner::of(item) {
        let with_time_between = |ui: &mut Ui, session: &mut Session, spec: &'static Spec| {
            if spec.key == "when_full" {
                time_between(ui, session, form, owner);
            }
            false
        };
        rows::main_rows(ui, session, form, &[owner], &with_time_between);
        rows::sections(ui, session, form, &[owner]);
    }
    selection_buttons(ui, session);
}

/// The other form of a source's rate or a product's demand.
fn time_between(ui: &mut Ui, session: &mut Session, form: Form<'_>, owner: Owner) {
    let lot_size = form
        .network
        .value_of(owner, "lot_size")
        .number()
        .unwrap_or(1.0);
    let mut entries = form.network.entries_of(owner).into_iter();
    let Some((spec, rate)) = entries.find(|(spec, _)| ["rate", "demand"].contains(&spec.key))
    else {
        return;
    };
    let Some(rate) = rate.number().filter(|&rate| rate > 0.0) else {
        return;
    };
    explained_row(
        ui,
        "Time between",
        "The mean open time from one order to the next.",
        |ui| {
            if let Some(time) = widgets::number(
                ui,
                "Time between",
                lot_size / rate,
                Quantity::Time(form.units.time),
            ) {
                session.set(&[owner], spec, (lot_size / time).into());
            }
        },
    );
}

/// Edits what the selected items share, if they are of one kind.
fn several(ui: &mut Ui, session: &mut Session, form: Form<'_>) {
    let items: Vec<Item> = session
        .selection
        .iter()
        .copied()
        .filter(|&item| form.network.has(item))
        .collect();
    let Some(&first) = items.first() else { return };
    let owners: Vec<Owner> = items
        .iter()
        .filter(|item| item.noun() == first.noun())
        .filter_map(|&item| Owner::of(item))
        .collect();
    ui.heading(format!("{} selected", items.len()));
    if owners.len() > 1 && !matches!(first, Item::Route(_)) {
        widgets::hint(
            ui,
            format!(
                "A change here goes to {}.",
                counted(owners.len(), first.noun())
            ),
        );
        rows::main_rows(ui, session, form, &owners, &|_, _, _| false);
        rows::sections(ui, session, form, &owners);
    }
    selection_buttons(ui, session);
}

fn selection_buttons(ui: &mut Ui, session: &mut Session) {
    ui.horizontal(|ui| {
        Command::Duplicate.button(ui, session);
        Command::Delete.button(ui, session);
    });
}
