//! The first rows of a table, under a choice of role for each column.

use eframe::egui::{Grid, Label, Ui};

use crate::app::{theme, widgets};
use crate::diagram::Ink;
use crate::exchange::import::{Block, Kind, Period, Role, column_letters};
use crate::support::words::shortened;

const PREVIEW_ROWS: usize = 3;
const PREVIEW_COLUMNS: usize = 60;

/// Returns `Some` if a column's role or unit was changed.
pub fn preview(ui: &mut Ui, block: &mut Block) -> Option<()> {
    ui.label(format!("{}: {}", block.sheet.label, block.kind.title()));
    let (columns, mut changed) = (0..block.columns.len().min(PREVIEW_COLUMNS), None);
    let short = |text: &str| shortened(text, 24);
    Grid::new("cells").striped(true).spacing([10.0, 2.0]).show(ui, |ui| {
        for column in columns.clone().filter(|_| block.kind != Kind::Chart).collect::<Vec<_>>() {
            let (letters, read) = (column_letters(column), block.columns[column].clone());
            ui.vertical(|ui| {
                let roles = std::iter::once(None).chain(Role::all().map(Some));
                if let Some(role) = widgets::choice(ui, &format!("Column {letters} holds"), read.role, roles, |role| {
                    role.map_or("unused", Role::name)
                }) {
                    block.assign(column, role);
                    changed = Some(());
                }
                let Some(role) = read.role.filter(|role| role.is_duration() || role.is_per_period()) else { return };
                let word = |period: Option<Period>| match period {
                    Some(period) if role.is_duration() => format!("in {}s", period.word()),
                    Some(period) => format!("per {}", period.word()),
                    None => "no unit".into(),
                };
                if let Some(period) = widgets::choice(
                    ui,
                    &format!("Unit of column {letters}"),
                    read.period,
                    Period::all().map(Some),
                    word,
                ) {
                    (block.columns[column].period, changed) = (period, Some(()));
                }
            });
        }
        ui.end_row();
        for column in columns.clone() {
            ui.add(Label::new(short(&block.columns[column].header)).extend());
        }
        ui.end_row();
        for row in block.rows().iter().take(PREVIEW_ROWS) {
            for column in columns.clone() {
                ui.add(Label::new(theme::inked(ui, short(&row.cell(column).text()), Ink::Muted)).extend());
            }
            ui.end_row();
        }
    });
    ui.add_space(8.0);
    changed
}
