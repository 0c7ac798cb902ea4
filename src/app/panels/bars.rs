//! The menus, and the toolbar with the headline figures.

use eframe::egui::{Align, Button, Label, Layout, MenuBar, Ui, vec2};
use egui_phosphor::regular as icons;

use super::headline;
use crate::app::command::Command;
use crate::app::preferences::Preferences;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::view::{Export, HelpPage, Tab};
use crate::app::widgets::notice;
use crate::design::compare::Comparison;
use crate::diagram::Ink;
use crate::model::examples;
use crate::support::disk;

pub fn menus(ui: &mut Ui, session: &mut Session, preferences: &mut Preferences) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        ui.menu_button("File", |ui| file_menu(ui, session, preferences));
        ui.menu_button("Edit", |ui| {
            groups(
                ui,
                session,
                &[
                    &Command::HISTORY,
                    &Command::ADD,
                    &Command::SELECTION,
                    &Command::ARRANGE,
                ],
            )
        });
        ui.menu_button("View", |ui| {
            groups(
                ui,
                session,
                &[
                    &Command::VIEW,
                    &Command::COMPARE,
                    &Tab::ALL.map(Command::Show),
                    &Command::THEMES,
                ],
            )
        });
        ui.menu_button("Examples", |ui| {
            groups(
                ui,
                session,
                &[&examples::all()
                    .map(Command::OpenExample)
                    .collect::<Vec<_>>()],
            )
        });
        ui.menu_button("Help", |ui| {
            groups(ui, session, &[&HelpPage::ALL.map(Command::Help)])
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(Label::new(theme::inked(ui, session.document.title(), Ink::Muted)).truncate());
            ui.add_space(16.0);
            notice::show(ui);
        });
    });
}

fn groups(ui: &mut Ui, session: &mut Session, groups: &[&[Command]]) {
    for (place, group) in groups.iter().enumerate() {
        if place > 0 {
            ui.separator();
        }
        for command in *group {
            command.menu_item(ui, session);
        }
    }
}

fn file_menu(ui: &mut Ui, session: &mut Session, preferences: &mut Preferences) {
    groups(ui, session, &[&Command::FILE]);
    ui.add_enabled_ui(!preferences.recent.is_empty(), |ui| {
        ui.menu_button(Command::OpenRecent(0).label(), |ui| {
            for (place, path) in preferences.recent.iter().enumerate() {
                let item = ui
                    .add(Button::new(disk::file_name(path)))
                    .on_hover_text(path.display().to_string());
                session
                    .commands
                    .extend(item.clicked().then_some(Command::OpenRecent(place)));
            }
        });
    });
    groups(ui, session, &[&[], &Command::IMPORT]);
    ui.menu_button("Export", |ui| {
        groups(ui, session, &[&Export::ALL.map(Command::Export)])
    });
    ui.separator();
    ui.checkbox(
        &mut preferences.own_file_chooser,
        "Use the plain file dialog",
    );
    Command::Quit.menu_item(ui, session);
}

pub fn toolbar(ui: &mut Ui, session: &mut Session, comparison: Option<&Comparison>) {
    let adding = [
        (Command::AddStation, "Station"),
        (Command::AddSource, "Source"),
        (Command::AddProduct, "Product"),
    ];
    let others = [
        (Command::Undo, icons::ARROW_U_UP_LEFT),
        (Command::Redo, icons::ARROW_U_UP_RIGHT),
        (Command::Fit, icons::CORNERS_OUT),
        (Command::Tidy, icons::MAGIC_WAND),
        (Command::PinBaseline, icons::PUSH_PIN),
    ];
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), headline::HEIGHT),
        Layout::left_to_right(Align::Min),
        |ui| {
            ui.vertical(|ui| {
                ui.horizontal(|ui| {
                    for (command, noun) in adding {
                        command.button_with(ui, session, &format!("{} {noun}", icons::PLUS));
                    }
                });
                ui.horizontal(|ui| {
                    for (command, icon) in others {
                        command.button_with(ui, session, icon);
                    }
                });
            });
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                headline::show(ui, session, comparison)
            });
        },
    );
}
