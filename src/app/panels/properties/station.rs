//! A station: its fields, with both forms of those that are often mixed up, and what goes through it.

use eframe::egui::{Button, Ui};

use super::rows::{self, aside, explained_row};
use super::{floor, routes};
use crate::app::session::Session;
use crate::app::view::TablePage;
use crate::app::widgets::{self, Form, Quantity};
use crate::model::field::Spec;
use crate::model::{Item, Owner, StationId, limits};
use crate::support::words::counted;

const VARIABILITIES: [(f64, &str); 4] = [
    (0.0, "fixed"),
    (0.25, "low"),
    (1.0, "random"),
    (2.0, "erratic"),
];
const MOST_PRODUCTS: usize = 40;

pub fn show(ui: &mut Ui, session: &mut Session, form: Form<'_>, id: StationId) {
    rows::name_row(ui, session, "Station", Item::Station(id));
    let special = |ui: &mut Ui, session: &mut Session, spec: &'static Spec| match spec.key {
        "rate" => speed(ui, session, form, id, spec),
        "capacity" => room(ui, session, form, id, spec),
        "scv" => variability(ui, session, form, id, spec),
        _ => false,
    };
    rows::main_rows(ui, session, form, &[Owner::Station(id)], &special);
    floor::station(ui, session, form, id);
    // In a shop of products alone, routes carry nothing.
    if !form.network.sources.is_empty()
        || form.network.products.is_empty()
        || !form.network.routes.is_empty()
    {
        routes::from_station(ui, session, form, id);
    }
    rows::sections(ui, session, form, &[Owner::Station(id)]);
    products(ui, session, form, id);
}

/// Like the functions below, it returns whether it has drawn the field.
fn speed(
    ui: &mut Ui,
    session: &mut Session,
    form: Form<'_>,
    id: StationId,
    spec: &'static Spec,
) -> bool {
    let owner = Owner::Station(id);
    let Some(rate) = form.network.stations[id].rate else {
        return form.network.sources.is_empty() && !form.network.products.is_empty();
    };
    explained_row(ui, "Process time", spec.help, |ui| {
        let by_time = widgets::number(
            ui,
            "Process time",
            rate.recip(),
            Quantity::Time(form.units.time),
        );
        aside(ui, "=");
        if let Some(rate) = widgets::number(ui, spec.label, rate, form.input(owner, spec))
            .or(by_time.map(f64::recip))
        {
            session.set(&[owner], spec, rate.into());
        }
    });
    true
}

fn room(
    ui: &mut Ui,
    session: &mut Session,
    form: Form<'_>,
    id: StationId,
    spec: &'static Spec,
) -> bool {
    let station = &form.network.stations[id];
    let least = form.network.places_on_machines(id);
    let most = limits::CAPACITY;
    let count = |ui: &mut Ui, name: &str, value: u32, least: u32, most: u32| {
        widgets::number(
            ui,
            name,
            value.into(),
            Quantity::Count(least.into(), most.into()),
        )
        .map(|count| count as u32)
    };
    let mut capacity = station.capacity;
    explained_row(ui, spec.label, spec.help, |ui| {
        capacity = capacity.map(|old| count(ui, spec.label, old, least, most).unwrap_or(old));
        let mut is_unlimited = capacity.is_none();
        if ui.checkbox(&mut is_unlimited, "Unlimited").changed() {
            capacity = (!is_unlimited).then_some(least.saturating_add(3));
        }
    });
    if let Some(places) = form.network.waiting_places(id) {
        explained_row(
            ui,
            "Waiting places",
            "Capacity less the parts on the machines.",
            |ui| {
                if let Some(places) =
                    count(ui, "Waiting places", places, 0, most.saturating_sub(least))
                {
                    capacity = Some(places.saturating_add(least));
                }
                aside(ui, "the buffer");
            },
        );
    }
    if capacity != station.capacity {
        session.set(&[Owner::Station(id)], spec, capacity.into());
    }
    true
}

fn variability(
    ui: &mut Ui,
    session: &mut Session,
    form: Form<'_>,
    id: StationId,
    spec: &'static Spec,
) -> bool {
    let scv = form.network.stations[id].scv;
    explained_row(ui, "Variability", spec.help, |ui| {
        let word = |scv: f64| {
            VARIABILITIES
                .into_iter()
                .find(|&(known, _)| known == scv)
                .map_or("custom", |(_, word)| word)
        };
        let typed = widgets::number(ui, spec.label, scv, Quantity::Scv);
        if let Some(scv) = widgets::choice(
            ui,
            "Variability",
            scv,
            VARIABILITIES.map(|(scv, _)| scv),
            word,
        )
        .or(typed)
        {
            session.set(&[Owner::Station(id)], spec, scv.into());
        }
    });
    true
}

fn products(ui: &mut Ui, session: &mut Session, form: Form<'_>, id: StationId) {
    let name = &form.network.stations[id].name;
    let visitors = form
        .network
        .products
        .iter_enumerated()
        .filter(|(_, it)| it.ways().any(|way| way.station == *name));
    let visitors: Vec<_> = visitors.take(MOST_PRODUCTS).collect();
    if visitors.is_empty() {
        return;
    }
    ui.separator();
    let pairs = form.network.stations[id].changeovers.len();
    if visitors.len() > 1 || pairs > 0 {
        explained_row(
            ui,
            "Changeovers",
            "Set-ups that depend on the family before and the family after.",
            |ui| {
                let words = if pairs == 0 {
                    "none".into()
                } else {
                    counted(pairs, "pair")
                };
                if widgets::named(ui.button(words), "Edit the changeovers").clicked() {
                    session.show_table(TablePage::Changeovers);
                }
            },
        );
    }
    aside(ui, "Products that come here");
    ui.horizontal_wrapped(|ui| {
        for (id, product) in visitors {
            if ui
                .add(Button::new(&*product.name).small().truncate())
                .clicked()
            {
                session.select(Item::Product(id));
            }
        }
    });
}
