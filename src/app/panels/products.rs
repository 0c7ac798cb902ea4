//! The products with their figures, and the operations of the selected one.

use eframe::egui::{Align, Button, Layout, Ui};
use egui_extras::{Column, Table, TableBuilder};

use super::properties::when_full;
use crate::app::command::Command;
use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, Quantity};
use crate::diagram::Ink;
use crate::model::{Item, Network, Operation, ProductId};

const ROW_HEIGHT: f32 = 25.0;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let network = session.network();
    let [mut left, mut right] = widgets::columns(ui, [1.15, 1.0]);
    left.horizontal(|ui| Command::AddProduct.button(ui, session));
    if network.products.is_empty() {
        return widgets::hint(
            &mut left,
            "A product has a demand and a fixed list of operations, each with its own time. Use products where \
             parts follow a routing sheet.",
        );
    }
    products(&mut left, session, &network);
    match session.selected() {
        Some(Item::Product(product)) if product < network.products.len() => {
            _ = right.push_id(product, |ui| operations(ui, session, &network, product))
        }
        _ => widgets::hint(&mut right, "Select a product to see its path and edit its operations."),
    }
}

/// The column without a width takes what is left.
fn table<'a>(ui: &'a mut Ui, columns: &[(&str, f32)]) -> Table<'a> {
    let builder = TableBuilder::new(ui)
        .auto_shrink(false)
        .min_scrolled_height(0.0)
        .cell_layout(Layout::left_to_right(Align::Center));
    let width =
        |width: f32| if width > 0.0 { Column::exact(width) } else { Column::remainder().at_least(60.0).clip(true) };
    columns.iter().fold(builder, |builder, column| builder.column(width(column.1))).header(20.0, |mut header| {
        columns.iter().for_each(|(title, _)| _ = header.col(|ui| _ = ui.label(theme::inked(ui, *title, Ink::Muted))));
    })
}

fn products(ui: &mut Ui, session: &mut Session, network: &Network) {
    let answer = session.solver.latest().cloned();
    let columns = [
        ("Product", 0.0),
        ("Demand", 82.0),
        ("When full", 104.0),
        ("Throughput", 78.0),
        ("Lost", 78.0),
        ("Lead time", 78.0),
    ];
    table(ui, &columns).body(|body| {
        body.rows(ROW_HEIGHT, network.products.len(), |mut row| {
            let id = ProductId::new(row.index());
            let (product, item) = (&network.products[id], Item::Product(id));
            row.col(|ui| {
                if ui.add(Button::selectable(session.selection.contains(&item), &*product.name).truncate()).clicked() {
                    session.select(item);
                }
            });
            row.col(|ui| {
                if let Some(demand) = widgets::number(
                    ui,
                    &format!("Demand for {}", product.name),
                    product.demand,
                    Quantity::Rate(network.time_unit),
                ) {
                    session.document.amend("demand", |network| network.products[id].demand = demand);
                }
            });
            row.col(|ui| {
                if let Some(choice) = when_full(ui, &format!("{} when full", product.name), product.when_full) {
                    session.document.edit("choice when full", |network| network.products[id].when_full = choice);
                }
            });
            let Some(answer) = &answer else { return };
            let Some(result) = answer.solution.products.get(id).filter(|result| result.name == product.name) else {
                return;
            };
            let lead_time = result.lead_time.map(|time| answer.unit.time_text(time)).unwrap_or_default();
            for text in [answer.unit.rate_text(result.throughput), answer.unit.rate_text(result.lost), lead_time] {
                row.col(|ui| {
                    _ = ui.label(theme::inked(
                        ui,
                        text,
                        if session.solver.is_dimmed() { Ink::Muted } else { Ink::Text },
                    ))
                });
            }
        });
    });
}

fn operations(ui: &mut Ui, session: &mut Session, network: &Network, product: ProductId) {
    let list = &network.products[product].operations;
    let mut edit = |change: &dyn Fn(&mut Vec<Operation>)| {
        session.document.amend("operation", |network| change(&mut network.products[product].operations))
    };
    if let Some(station) = widgets::station_choice(ui, "Add an operation at", "Add an operation", network) {
        edit(&|list| list.push(edits::operation(network, station)));
    }
    table(ui, &[("Step", 32.0), ("Station", 0.0), ("Time", 82.0), ("SCV", 82.0), ("", 110.0)]).body(|body| {
        body.rows(ROW_HEIGHT, list.len(), |mut row| {
            let (index, step) = (row.index(), row.index() + 1);
            let operation = &list[index];
            row.col(|ui| _ = ui.label(step.to_string()));
            row.col(|ui| {
                if let Some(station) =
                    widgets::station_choice(ui, &format!("Station of step {step}"), &operation.station, network)
                {
                    edit(&|list| list[index].station = network.stations[station].name.clone());
                }
            });
            row.col(|ui| {
                if let Some(time) = widgets::number(
                    ui,
                    &format!("Time of step {step}"),
                    operation.time,
                    Quantity::Time(network.time_unit),
                ) {
                    edit(&|list| list[index].time = time);
                }
            });
            row.col(|ui| {
                // An scv that is the station's goes on following the station.
                let usual = network
                    .stations
                    .iter()
                    .find(|station| station.name == operation.station)
                    .map_or(1.0, |station| station.scv);
                if let Some(scv) =
                    widgets::number(ui, &format!("SCV of step {step}"), operation.scv.unwrap_or(usual), Quantity::Scv)
                {
                    edit(&|list| list[index].scv = (scv != usual).then_some(scv));
                }
            });
            row.col(|ui| {
                if widgets::icon(ui, "⏶", &format!("Move step {step} up"), index > 0) {
                    edit(&|list| list.swap(index - 1, index));
                } else if widgets::icon(ui, "⏷", &format!("Move step {step} down"), step < list.len()) {
                    edit(&|list| list.swap(index, step));
                } else if widgets::icon(ui, "×", &format!("Remove step {step}"), true) {
                    edit(&|list| drop(list.remove(index)));
                }
            });
        });
    });
}
