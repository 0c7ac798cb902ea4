//! Where a station's parts go next.

use eframe::egui::{Label, Ui};

use super::rows::{self, row};
use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, Form, Quantity};
use crate::diagram::Ink;
use crate::model::{Item, Network, Owner, RouteId, StationId, limits};
use crate::support::words::trimmed;

pub fn from_station(ui: &mut Ui, session: &mut Session, form: Form<'_>, station: StationId) {
    let network = form.network;
    ui.separator();
    list(ui, session, network, &network.stations[station].name);
    if let Some(to) = row(ui, "", |ui| {
        widgets::station_choice(ui, "Add a route to", "Add a route", network)
    }) {
        session.document.edit("new route", |network| {
            edits::connect(network, Item::Station(station), to)
        });
    }
}

/// A route with the others from its station, since their shares hang together.
pub fn single(ui: &mut Ui, session: &mut Session, form: Form<'_>, route: RouteId) {
    let network = form.network;
    let owner = Owner::Route(route);
    let from = &network.routes[route].from;
    ui.add(Label::new(format!("From {from} to {}", network.routes[route].to)).truncate());
    rows::main_rows(ui, session, form, &[owner], &|_, _, spec| {
        spec.is_always_written
    });
    rows::sections(ui, session, form, &[owner]);
    ui.separator();
    ui.add(Label::new(format!("Routes from {from}")).truncate());
    list(ui, session, network, from);
}

fn list(ui: &mut Ui, session: &mut Session, network: &Network, from: &str) {
    let mut left = 1.0;
    let mut removed = None;
    for (id, route) in network
        .routes
        .iter_enumerated()
        .filter(|(_, route)| &*route.from == from)
    {
        left -= route.probability;
        row(ui, &format!("To {}", route.to), |ui| {
            if let Some(share) = widgets::number(
                ui,
                &format!("Share to {}", route.to),
                route.probability,
                Quantity::Share,
            ) {
                session
                    .document
                    .amend("share", |network| network.routes[id].probability = share);
            }
            removed = removed.or(widgets::icon(
                ui,
                "×",
                &format!("Remove the route to {}", route.to),
                true,
            )
            .then_some(id));
        });
    }
    row(ui, "Leaves the shop", |ui| {
        let left = if f64::abs(left) <= limits::SHARE_SLACK {
            0.0
        } else {
            left
        };
        let (text, ink) = if left < 0.0 {
            ("% too much is routed", Ink::Problem)
        } else {
            ("%", Ink::Text)
        };
        ui.label(theme::inked(ui, trimmed(100.0 * left.abs(), 4) + text, ink));
    });
    if let Some(id) = removed {
        session
            .document
            .edit("deletion", |network| network.routes.remove(id));
        session
            .selection
            .retain(|item| !matches!(item, Item::Route(_)));
    }
}
