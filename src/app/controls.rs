//! Commands and remedies as buttons and menu items.

use eframe::egui::{Button, Ui};

use super::command::Command;
use super::diagnostics::Remedy;
use super::document::edits;
use super::floor;
use super::session::Session;
use super::view::Export;
use super::widgets::{named, primary};

impl Command {
    pub fn is_enabled(self, session: &Session) -> bool {
        match self {
            Self::Undo => session.document.undoable().is_some(),
            Self::Redo => session.document.redoable().is_some(),
            Self::Rename => session.selected_name().is_some(),
            Self::Duplicate => !session.selection.is_empty(),
            Self::Delete => !session.selection.is_empty() || session.selected_obstacle().is_some(),
            Self::Turn => floor::can_turn(session),
            Self::ChoosePicture => session.document.network().floor.is_some(),
            Self::PinBaseline => session.solver.shop().is_some(),
            Self::Export(Export::Drawing | Export::Template) => true,
            Self::Export(Export::FloorPlan(_)) => session.document.network().floor.is_some(),
            Self::Export(_) => session.solver.shop().is_some(),
            _ => true,
        }
    }

    /// The label, with the name of the step for Undo and Redo.
    fn full_label(self, session: &Session) -> String {
        let step = match self {
            Self::Undo => session.document.undoable(),
            Self::Redo => session.document.redoable(),
            _ => None,
        };
        step.map_or(self.label().into(), |step| {
            format!("{} {step}", self.label())
        })
    }

    pub fn menu_item(self, ui: &mut Ui, session: &mut Session) {
        let button = Button::new(self.full_label(session)).shortcut_text(self.keys(ui.ctx()));
        if ui.add_enabled(self.is_enabled(session), button).clicked() {
            session.commands.push(self);
        }
    }

    pub fn button(self, ui: &mut Ui, session: &mut Session) {
        self.button_with(ui, session, self.label());
    }

    /// A button that shows `face` in place of the label.
    pub fn button_with(self, ui: &mut Ui, session: &mut Session, face: &str) {
        let hint = match self.shortcut() {
            Some(_) => format!("{} ({})", self.full_label(session), self.keys(ui.ctx())),
            None => self.full_label(session),
        };
        let button = ui.add_enabled(self.is_enabled(session), Button::new(face));
        if named(button, self.label()).on_hover_text(hint).clicked() {
            session.commands.push(self);
        }
    }
}

impl Remedy {
    pub fn button(&self, ui: &mut Ui, session: &mut Session) {
        if !ui.add(primary(ui, &self.label())).clicked() {
            return;
        }
        match self.clone() {
            Self::AddStation => session.commands.push(Command::AddStation),
            Self::AddSource => session.commands.push(Command::AddSource),
            Self::UseMethod(method) => session.solver.choose(method),
            Self::CompleteFloor => floor::complete(ui.ctx(), session),
            Self::RunLonger => session.solver.run_longer(),
            Self::Set {
                owner, key, value, ..
            } => session
                .document
                .edit("remedy", |network| network.adjust(owner, key, value)),
            Self::ScaleDemand(factor) => session
                .document
                .edit("demand", |network| network.scale_demand(factor)),
            Self::FitRoutes(station) => session
                .document
                .edit("shares", |network| edits::fit_routes(network, &station)),
            Self::Remove(item) => {
                session.selection.clear();
                session
                    .document
                    .edit("deletion", |network| edits::delete(network, &[item].into()));
            }
        }
    }
}
