//! The bar above the floor, and what stands in its place while there is no floor.

use eframe::egui::{Align, Button, Layout, Ui};

use super::edits::{Thing, complete, length_unit, set_length_unit};
use super::gestures::Tool;
use super::picture::{rescaled, span};
use super::proposal::Proposal;
use crate::app::command::Command;
use crate::app::session::Session;
use crate::app::widgets::{self, Quantity, notice};
use crate::model::{LengthUnit, Name, Point, Units};
use crate::support::words::{counted, figure, grouped};

const ALL_PRODUCTS: &str = "All flows";

#[derive(Default)]
pub struct Controls {
    /// The one whose flows are shown.
    pub product: Option<Name>,
    pub shows_table: bool,
}

pub fn invitation(ui: &mut Ui, session: &mut Session) {
    ui.add_space((ui.available_height() / 2.0 - 60.0).max(0.0));
    ui.vertical_centered(|ui| {
        ui.set_max_width(440.0);
        widgets::hint(ui, "On a floor the stations stand to scale. It shows how far parts are carried, and finds a better layout.");
        ui.add_space(8.0);
        if ui.add(widgets::primary(ui, "Make a floor")).clicked() {
            complete(ui.ctx(), session);
        }
    });
}

fn distance_text(distance: f64, units: &Units, unit: LengthUnit) -> String {
    let shown = units.shown_rate(distance) / unit.metres();
    let number = if (1000.0..1e15).contains(&shown) {
        grouped(shown.round() as u64)
    } else {
        figure(shown)
    };
    format!("{number} {}/{}", unit.symbol(), units.period())
}

impl Controls {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        tool: &mut Tool,
        proposal: &mut Proposal,
        distance: Option<f64>,
    ) {
        let network = session.network();
        let unit = length_unit(ui.ctx());
        self.product
            .take_if(|name| !network.products.iter().any(|it| it.name == *name));
        ui.horizontal_wrapped(|ui| {
            let lay_out = ui.add_enabled(!proposal.is_searching(), widgets::primary(ui, "Lay out"));
            if lay_out
                .on_hover_text(
                    "Places the stations that are not fixed, so that parts travel least.",
                )
                .clicked()
            {
                proposal.start(ui.ctx(), session);
            }
            let is_drawing = *tool == Tool::DrawObstacle;
            if ui
                .add(Button::new("+ Obstacle").selected(is_drawing))
                .clicked()
            {
                *tool = if is_drawing {
                    Tool::Select
                } else {
                    Tool::DrawObstacle
                };
            }
            ui.menu_button("Picture", |ui| picture_menu(ui, session, tool));
            if ui
                .add(Button::new("From-to table").selected(self.shows_table))
                .clicked()
            {
                self.shows_table = !self.shows_table;
            }
            if !network.products.is_empty() {
                let names = || {
                    std::iter::once(ALL_PRODUCTS)
                        .chain(network.products.iter().map(|it| &*it.name))
                        .collect()
                };
                if let Some((place, _)) = widgets::long_choice(
                    ui,
                    "Flows shown",
                    self.product.as_deref().unwrap_or(ALL_PRODUCTS),
                    names,
                ) {
                    self.product = place
                        .checked_sub(1)
                        .map(|place| network.products.raw[place].name.clone());
                }
            }
            for other in LengthUnit::ALL {
                if ui.selectable_label(other == unit, other.symbol()).clicked() {
                    set_length_unit(ui.ctx(), other);
                }
            }
            if let Some(distance) = distance {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.strong(distance_text(distance, session.document.units(), unit))
                        .on_hover_text(
                            "How far the flows shown are carried, if every order is taken.",
                        );
                });
            }
        });
        let unplaced = network
            .stations
            .iter()
            .filter(|it| it.at.is_none() || it.size.is_none())
            .count();
        if unplaced > 0
            && ui
                .button(format!(
                    "Give {} a size and a place",
                    counted(unplaced, "more station")
                ))
                .clicked()
        {
            complete(ui.ctx(), session);
        }
        instruction(ui, session, tool);
        proposal.show(ui, session);
    }
}

fn picture_menu(ui: &mut Ui, session: &mut Session, tool: &mut Tool) {
    if ui.button(Command::ChoosePicture.label()).clicked() {
        session.commands.push(Command::ChoosePicture);
    }
    ui.add_enabled_ui(
        Thing::Picture
            .footprint(session.document.network())
            .is_some(),
        |ui| {
            for (label, chosen) in [
                ("Scale by two points", Tool::ScalePicture([None; 2])),
                ("Move", Tool::MovePicture),
            ] {
                if ui.button(label).clicked() {
                    *tool = chosen;
                }
            }
            if ui.button("Remove").clicked() {
                session.document.edit("deletion", |network| {
                    network.floor.as_mut().map(|floor| floor.picture.take())
                });
            }
        },
    );
}

fn instruction(ui: &mut Ui, session: &mut Session, tool: &mut Tool) {
    let (text, points) = match *tool {
        Tool::Select => return,
        Tool::DrawObstacle => (
            "Drag a rectangle over the wall, the pillar or the room.",
            None,
        ),
        Tool::MovePicture => ("Drag the picture to its place.", None),
        Tool::ScalePicture([Some(one), Some(other)]) => (
            "How far apart are these two points really?",
            Some([one, other]),
        ),
        Tool::ScalePicture(_) => (
            "Click two points of the picture whose distance you know.",
            None,
        ),
    };
    ui.horizontal(|ui| {
        ui.label(text);
        let is_scaled = points.is_some_and(|points| scale_picture(ui, session, points));
        if ui.button("Done").clicked() || is_scaled {
            *tool = Tool::Select;
        }
    });
}

/// Returns whether a length was given, and taken.
fn scale_picture(ui: &mut Ui, session: &mut Session, points: [Point; 2]) -> bool {
    let Some(length) = widgets::number(
        ui,
        "True length",
        span(points),
        Quantity::Length(length_unit(ui.ctx())),
    ) else {
        return false;
    };
    let old = Thing::Picture.footprint(session.document.network());
    let new = old.and_then(|old| rescaled(old, points, length));
    match new {
        Some(new) => {
            _ = session.document.edit("scale of the picture", |network| {
                Thing::Picture.set_footprint(network, new)
            })
        }
        None => notice::warn(
            ui.ctx(),
            "The picture would be under 1 m or over 10,000 m. Check the length, or click points further apart.",
        ),
    }
    new.is_some()
}
