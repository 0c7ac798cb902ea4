//! What comes of the tables and the answers: loads, changes and notes.

use eframe::egui::{Grid, Label, RichText, Ui, vec2};

use super::job::{Considered, ImportJob};
use crate::app::widgets::bars::{self, Bar};
use crate::app::{theme, widgets};
use crate::design::history::HistoryCheck;
use crate::diagram::Ink;
use crate::exchange::import::{Imported, StationLoad};
use crate::model::InputChange;
use crate::support::table::Table;
use crate::support::words::{counted, percent};

const MOST_BARS: usize = 12;
const MOST_ROWS: usize = 200;

/// A few words on why the shop can be imported, or not yet.
pub fn status(ui: &Ui, job: &ImportJob) -> RichText {
    let Some(Considered { outcome, .. }) = &job.considered else {
        return RichText::default();
    };
    match (outcome.open_questions().count(), &outcome.shop) {
        (0, Ok(imported)) => theme::inked(
            ui,
            format!("Ready: {}.", imported.network.census()),
            Ink::Accent,
        ),
        (0, Err(_)) => theme::inked(ui, "No shop yet.", Ink::Problem),
        (open, _) => theme::inked(
            ui,
            format!("{} to answer.", counted(open, "question")),
            Ink::Muted,
        ),
    }
}

/// The shop whose figures mean something.
fn shop(considered: &Considered) -> Option<&Imported> {
    if considered.outcome.lacks_a_number {
        return None;
    }
    considered.outcome.shop.as_ref().ok()
}

pub fn figures(ui: &mut Ui, considered: &Considered) {
    if let Err(error) = &considered.outcome.shop {
        ui.add_space(6.0);
        widgets::warning(ui, error.to_string());
    }
    let Some(imported) = shop(considered) else {
        return;
    };
    let is_settled = considered.outcome.settled().is_some();
    widgets::section(
        ui,
        if is_settled {
            "Loads"
        } else {
            "Loads, with the likeliest answers"
        },
    );
    load_bars(ui, &imported.loads);
    for line in &imported.verdict {
        ui.add(Label::new(line).wrap());
    }
    if let Some(changes) = &considered.changes {
        widgets::section(
            ui,
            &format!("{} to the open shop", counted(changes.len(), "change")),
        );
        change_list(ui, changes);
    }
}

/// The busiest first. All are in view, or scroll.
fn load_bars(ui: &mut Ui, loads: &[StationLoad]) {
    let mut loads: Vec<&StationLoad> = loads.iter().collect();
    loads.sort_by(|one, other| other.load.total_cmp(&one.load));
    let full_width = loads.first().map_or(1.0, |busiest| busiest.load.max(1.0));
    let bar = |station: &&StationLoad| Bar {
        name: station.name.to_string(),
        parts: vec![(
            station.load / full_width,
            if station.load > 1.0 {
                Ink::Problem
            } else {
                Ink::Accent
            },
        )],
        total: percent(station.load),
    };
    let all: Vec<Bar> = loads.iter().map(bar).collect();
    let size = vec2(
        ui.available_width(),
        all.len().min(MOST_BARS) as f32 * bars::ROW,
    );
    ui.allocate_ui(size, |ui| {
        ui.push_id("loads", |ui| bars::stacked(ui, &all, None).is_some())
    });
}

fn change_list(ui: &mut Ui, changes: &[InputChange]) {
    for change in changes.iter().take(MOST_ROWS) {
        ui.add(Label::new(change.to_string()).wrap());
    }
    if changes.len() > MOST_ROWS {
        widgets::hint(ui, format!("And {} more.", changes.len() - MOST_ROWS));
    }
}

pub fn notes(ui: &mut Ui, considered: &Considered) {
    let Some(imported) = shop(considered) else {
        return;
    };
    for table in imported.history.iter().flat_map(HistoryCheck::tables) {
        widgets::section(ui, &table.title);
        grid(ui, &table);
    }
    widgets::section(ui, "How the tables were read");
    for note in &imported.notes {
        widgets::hint(ui, note);
    }
}

fn grid(ui: &mut Ui, table: &Table) {
    let column_width = ui.available_width() / table.columns.len() as f32 - 8.0;
    Grid::new(&table.title)
        .striped(true)
        .spacing([8.0, 2.0])
        .max_col_width(column_width)
        .show(ui, |ui| {
            for heading in &table.columns {
                ui.label(theme::inked(ui, heading, Ink::Muted));
            }
            ui.end_row();
            for row in table.rows.iter().take(MOST_ROWS) {
                for cell in row {
                    ui.label(cell.to_string());
                }
                ui.end_row();
            }
        });
}
