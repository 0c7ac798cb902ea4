//! Who can run what: a row for each station, and a column for each crew.

use eframe::egui::{Align, Button, Label, Layout, ScrollArea, Ui, vec2};
use egui_extras::{Column, TableBuilder};

use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, named};
use crate::diagram::{Ink, Text};
use crate::model::{Name, Network, StationId};

const ROW_HEIGHT: f32 = 23.0;

pub fn show(ui: &mut Ui, session: &mut Session, network: &Network) {
    if network.crews.is_empty() {
        return widgets::hint(
            ui,
            "There are no crews yet. Add them under Shifts and crews.",
        );
    }
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
        let builder = TableBuilder::new(ui)
            .striped(true)
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::exact(160.0).clip(true));
        let builder = network.crews.iter().fold(builder, |builder, crew| {
            let width = (Text::extent(&crew.name, 13.0).x + 12.0).clamp(84.0, 150.0);
            builder.column(Column::exact(width).clip(true))
        });
        let table = builder.header(ROW_HEIGHT, |mut header| {
            header.col(|_| {});
            for crew in &network.crews {
                header.col(|ui| {
                    _ = ui.add(Label::new(theme::inked(ui, &*crew.name, Ink::Muted)).truncate())
                });
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, network.stations.len(), |mut line| {
                let id = StationId::new(line.index());
                line.col(|ui| _ = ui.add(Label::new(&*network.stations[id].name).truncate()));
                for crew in &network.crews {
                    line.col(|ui| cell(ui, session, network, id, &crew.name));
                }
            });
        });
    });
}

fn cell(ui: &mut Ui, session: &mut Session, network: &Network, id: StationId, crew: &Name) {
    let station = &network.stations[id];
    let crews: Vec<Name> = station.crews().cloned().collect();
    let size = vec2(76.0, ROW_HEIGHT - 4.0);
    let button = match crews.iter().position(|other| other == crew) {
        Some(0) => widgets::primary(ui, "own"),
        Some(place) => Button::new(format!("backup {place}")).selected(true),
        None => Button::new(theme::inked(ui, "–", Ink::Arrow)).frame_when_inactive(false),
    };
    if named(
        ui.add_sized(size, button.small()),
        &format!("{crew} at {}", station.name),
    )
    .clicked()
    {
        session.document.edit("crews", |network| {
            network.stations[id].set_crews(widgets::toggled(&crews, crew))
        });
    }
}
