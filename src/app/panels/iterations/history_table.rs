//! One variable of every subsystem, iteration by iteration.

use eframe::egui::{Id, Ui};

use super::frame::Frame;
use super::transport::Transport;
use crate::app::command::Command;
use crate::app::session::Session;
use crate::app::view::Export;
use crate::app::widgets::{self, Marks, TableView, symbols};
use crate::diagram::Ink;
use crate::exchange::trace;
use crate::solve::decomposition::Variable;
use crate::solve::decomposition::history::History;

/// Each cell takes a subsystem to be solved, so a large shop has fewer columns.
const MOST_CELLS: u64 = 4_000;
const COLUMNS: std::ops::RangeInclusive<u64> = 4..=40;

#[derive(Default)]
pub struct HistoryTable {
    variable: Variable,
    view: TableView,
}

impl HistoryTable {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        history: &History,
        frame: &Frame,
        transport: &mut Transport,
        session: &mut Session,
    ) {
        let most =
            (MOST_CELLS / frame.subsystems.len() as u64).clamp(*COLUMNS.start(), *COLUMNS.end());
        let iterations = trace::thinned(history.end().iterations(), most);
        let last_ended = frame.iteration() as u64;
        let is_last_ended =
            |_, column: usize| column > 0 && iterations.get(column - 1) == Some(&last_ended);
        let marks = Marks {
            selected: Some(frame.name(frame.in_hand.station)),
            is_lit: Some(&is_last_ended),
            explain: None,
        };
        let variable = self.variable;
        let controls = |ui: &mut Ui| {
            for each in Variable::ALL {
                let button = ui.selectable_value(
                    &mut self.variable,
                    each,
                    symbols(ui, each.summary_symbol(), Ink::Text),
                );
                widgets::named(button, &format!("History of {}", each.symbol()));
            }
            Command::Export(Export::History).button_with(ui, session, "Save…");
        };
        let make = || trace::by_subsystem(history, variable, iterations.iter().copied());
        if let Some(name) = self.view.show_under(
            ui,
            controls,
            Id::new((frame.edition, variable)),
            make,
            marks,
        ) {
            session.go_to_name(&name.to_string());
            if let Some(place) = self.view.clicked_column().checked_sub(1) {
                transport.go_to_iteration(history, iterations[place]);
            }
        }
    }
}
