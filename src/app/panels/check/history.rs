//! The shop as it is now, beside what its log said that it did.

use std::sync::Arc;

use eframe::egui::{Context, Id, Label, ScrollArea, Ui};
use egui_plot::Line;

use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::theme;
use crate::app::widgets::{self, Marks, TableView, plot};
use crate::design::history::HistoryCheck;
use crate::diagram::Ink;
use crate::model::history::{History, with_shares};
use crate::solve::NoAnswer;
use crate::support::words::trimmed;

#[derive(Default)]
pub struct HistoryPage {
    pub check: Inquiry<(Edition, Arc<History>), HistoryCheck>,
    table: TableView,
}

impl HistoryPage {
    pub fn follow(&mut self, ctx: &Context, session: &Session, is_shown: bool) {
        let Some(((shop, meaning), history)) =
            session.solver.shop().zip(session.network().history.clone())
        else {
            return self.check.clear();
        };
        let question = (meaning, Arc::clone(&history));
        if self.check.has_asked(&question) {
            self.check.poll();
        } else if is_shown {
            self.check.ask(ctx, question, move |control, _| {
                Ok::<_, NoAnswer>(HistoryCheck::new(&shop, history, control))
            });
        } else {
            self.check.clear();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(check) = self.check.answer() else {
            return widgets::hint(
                ui,
                self.check
                    .refusal()
                    .map_or("Simulating…".into(), ToString::to_string),
            );
        };
        if !self.check.is_current {
            widgets::dim(ui);
        }
        let [mut left, mut middle, mut right] = widgets::columns(ui, [2.3, 1.1, 1.35]);
        let selected = session.selected_name();
        let marks = Marks {
            selected: selected.as_deref(),
            ..Marks::default()
        };
        if let Some(name) = self.table.show(
            &mut left,
            Id::new(self.check.edition),
            || check.stations(),
            marks,
        ) {
            session.go_to_name(&name.to_string());
        }
        distributions(&mut middle, check);
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut right, |ui| {
                for finding in check.findings() {
                    ui.add(Label::new(finding).wrap());
                }
                ui.add(Label::new(theme::inked(ui, check.heading(), Ink::Muted).small()).wrap());
            });
    }
}

fn distributions(ui: &mut Ui, check: &HistoryCheck) {
    const TITLE: &str = "Orders done within (h)";
    ui.label(TITLE);
    let series = check.distributions();
    plot::legend(ui, series.iter().map(|(name, _)| *name));
    let line = |(place, (name, percentiles)): (usize, &(&str, &[f64]))| {
        let points: Vec<[f64; 2]> = with_shares(percentiles)
            .map(|(time, share)| [time, 100.0 * share])
            .collect();
        Line::new(*name, points)
            .width(2.0)
            .color(theme::series(ui, place))
    };
    let lines: Vec<Line<'_>> = series.iter().enumerate().map(line).collect();
    let axes = plot::still(ui, TITLE)
        .include_x(0.0)
        .include_y(0.0)
        .include_y(100.0);
    let axes = axes.y_axis_formatter(|mark, _| format!("{}%", trimmed(mark.value, 3)));
    plot::show(ui, axes, TITLE, |plot| {
        lines.into_iter().for_each(|line| plot.line(line))
    });
}
