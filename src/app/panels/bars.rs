//! The menus, and the toolbar with the headline figures.

use eframe::egui::{Align, Button, Label, Layout, MenuBar, TextStyle, Ui, vec2};

use super::Tab;
use crate::app::command::Command;
use crate::app::dialogs::HelpPage;
use crate::app::files::Export;
use crate::app::preferences::Preferences;
use crate::app::session::Session;
use crate::app::{theme, widgets};
use crate::design::compare::{Comparison, Difference};
use crate::diagram::Ink;
use crate::exchange::results;
use crate::model::examples;
use crate::solve::Method;
use crate::support::disk;

/// With the changes against a baseline, and the list of methods.
const HEADLINE_WIDTH: f32 = 740.0;

pub fn menus(ui: &mut Ui, session: &mut Session, preferences: &mut Preferences) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        ui.menu_button("File", |ui| file_menu(ui, session, preferences));
        ui.menu_button("Edit", |ui| {
            groups(ui, session, &[&Command::HISTORY, &Command::ADD, &Command::SELECTION, &Command::ARRANGE])
        });
        ui.menu_button("View", |ui| {
            groups(ui, session, &[&Command::VIEW, &Command::COMPARE, &Tab::ALL.map(Command::Show), &Command::THEMES])
        });
        ui.menu_button("Examples", |ui| {
            examples::all().for_each(|example| Command::OpenExample(example).menu_item(ui, session))
        });
        ui.menu_button("Help", |ui| groups(ui, session, &[&HelpPage::ALL.map(Command::Help)]));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(Label::new(theme::inked(ui, session.document.title(), Ink::Muted)).truncate());
        });
    });
}

fn groups(ui: &mut Ui, session: &mut Session, groups: &[&[Command]]) {
    for (place, group) in groups.iter().enumerate() {
        if place > 0 {
            ui.separator();
        }
        group.iter().for_each(|command| command.menu_item(ui, session));
    }
}

fn file_menu(ui: &mut Ui, session: &mut Session, preferences: &mut Preferences) {
    groups(ui, session, &[&Command::FILE]);
    ui.add_enabled_ui(!preferences.recent.is_empty(), |ui| {
        ui.menu_button(Command::OpenRecent(0).label(), |ui| {
            for (place, path) in preferences.recent.iter().enumerate() {
                let item = ui.add(Button::new(disk::file_name(path))).on_hover_text(path.display().to_string());
                session.commands.extend(item.clicked().then_some(Command::OpenRecent(place)));
            }
        });
    });
    groups(ui, session, &[&[], &[Command::Import]]);
    ui.menu_button("Export", |ui| groups(ui, session, &[&Export::ALL.map(Command::Export)]));
    ui.separator();
    ui.checkbox(&mut preferences.own_file_chooser, "Use the plain file dialog");
    Command::Quit.menu_item(ui, session);
}

pub fn toolbar(ui: &mut Ui, session: &mut Session, comparison: Option<&Comparison>) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 40.0), Layout::left_to_right(Align::Center), |ui| {
        ui.set_height(40.0);
        // In a narrow window the buttons give way to the figures. The menus have them all.
        for group in [[Command::AddStation, Command::AddSource], Command::HISTORY, [Command::Fit, Command::Tidy]] {
            if ui.available_width() < HEADLINE_WIDTH + 120.0 {
                break;
            }
            group.into_iter().for_each(|command| command.button(ui, session));
            ui.add_space(6.0);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            widgets::choose(ui, "Method", &mut session.solver.method, Method::ALL, Method::title);
            headline(ui, session, comparison);
        });
    });
}

/// From right to left: which kind of answer it is, then lead time, WIP and throughput.
fn headline(ui: &mut Ui, session: &Session, comparison: Option<&Comparison>) {
    let solver = &session.solver;
    let (verdict, ink) = match solver.latest() {
        _ if !solver.problems().is_empty() => ("Shop is incomplete".into(), Ink::Muted),
        _ if solver.inquiry.refusal().is_some() => ("No answer".into(), Ink::Problem),
        Some(answer) if !solver.is_dimmed() => {
            (answer.solution.verdict(), if answer.solution.warnings.is_empty() { Ink::Text } else { Ink::Problem })
        }
        _ => ("Solving…".into(), Ink::Muted),
    };
    block(ui, 165.0, |ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) = (16.0, 0.0);
        ui.horizontal(|ui| {
            ui.style_mut().override_text_style = Some(TextStyle::Small);
            ui.label(theme::inked(ui, "Answer", Ink::Muted));
            widgets::progress(ui, &solver.inquiry.task);
        });
        ui.add_space(2.0);
        let label = ui.add(Label::new(theme::inked(ui, verdict, ink)).truncate());
        solver.current().into_iter().for_each(|answer| _ = label.clone().on_hover_text(answer.solution.confidence()));
    });
    let Some(answer) = solver.latest() else { return };
    let changes = comparison.map_or([None; 3], |it| [it.throughput, it.wip, it.lead_time].map(Some));
    for ((name, value), change) in results::headline(&answer.solution, answer.unit).into_iter().zip(changes).rev() {
        block(ui, if change.is_some() { 138.0 } else { 116.0 }, |ui| {
            ui.multiply_opacity(if solver.is_dimmed() { 0.4 } else { 1.0 });
            let caption =
                change.as_ref().map(Difference::text).map_or(name.into(), |change| format!("{name}  {change}"));
            ui.add(Label::new(theme::inked(ui, caption, Ink::Muted).small()).truncate());
            ui.add(Label::new(theme::inked(ui, value, Ink::Accent).size(19.0)).truncate());
        });
    }
}

/// Of a fixed width, so that nothing jumps as the figures change.
fn block(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(width, 38.0), Layout::top_down(Align::Min), |ui| {
        ui.set_min_size(vec2(width, 38.0));
        ui.spacing_mut().item_spacing.y = 1.0;
        content(ui);
    });
}
