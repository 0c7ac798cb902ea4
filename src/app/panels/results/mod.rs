//! The figures of every station, product and crew, as tables and as charts that suit many of them.

mod charts;
mod from_to;

use eframe::egui::{Id, Label, Ui};

use self::from_to::FromTo;
use super::problems;
use super::replay_cache::ReplayCache;
use crate::app::session::Session;
use crate::app::widgets::{self, Marks, TableView, plot};
use crate::diagram::Ink;
use crate::exchange::results;
use crate::solve::Solution;

/// A narrower panel gives all its room to the table.
const LEAST_WIDTH_FOR_CHART: f32 = 800.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
enum ResultsView {
    #[default]
    Stations,
    Feeds,
    Loads,
    FromTo,
    TimeSpent,
}

#[derive(Default)]
pub struct Results {
    view: ResultsView,
    table: TableView,
    from_to: FromTo,
    time_spent: charts::TimeSpent,
}

impl ResultsView {
    const ALL: [Self; 5] = [
        Self::Stations,
        Self::Feeds,
        Self::Loads,
        Self::FromTo,
        Self::TimeSpent,
    ];

    fn title(self) -> &'static str {
        ["Stations", "Orders", "Loads", "From-to", "Where time goes"][self as usize]
    }

    fn choose(&mut self, ui: &mut Ui) {
        for view in Self::ALL {
            ui.selectable_value(self, view, view.title());
        }
    }
}

impl Results {
    pub fn needs_film(&self) -> bool {
        self.view == ResultsView::TimeSpent
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, replay_cache: &ReplayCache) {
        let Some(solution) = session.solver.latest().cloned() else {
            return without_figures(ui, session);
        };
        ui.multiply_opacity(if session.solver.is_dimmed() {
            0.45
        } else {
            1.0
        });
        if matches!(self.view, ResultsView::Stations | ResultsView::Feeds) {
            return self.tables(ui, session, &solution);
        }
        let view = self.view;
        ui.horizontal(|ui| {
            self.view.choose(ui);
            ui.add_space(16.0);
            match view {
                ResultsView::Loads => widgets::bars::legend(ui, Ink::states_in(&solution)),
                ResultsView::TimeSpent => self.time_spent.controls(ui, session, replay_cache),
                _ => widgets::hint(
                    ui,
                    format!(
                        "Moves in {} from each row to each column.",
                        solution.units.parts()
                    ),
                ),
            }
        });
        match view {
            ResultsView::Loads => charts::loads(ui, session, &solution),
            ResultsView::TimeSpent => self.time_spent.show(ui, replay_cache),
            _ => self.from_to.show(ui, session, &solution),
        }
    }

    fn tables(&mut self, ui: &mut Ui, session: &mut Session, solution: &Solution) {
        let view = self.view;
        let selected = session.selected_name();
        let has_chart = ui.available_width() >= LEAST_WIDTH_FOR_CHART;
        let [mut left, mut right] = widgets::columns(ui, [3.1, if has_chart { 1.0 } else { 0.0 }]);
        let make = if view == ResultsView::Feeds {
            results::feeds
        } else {
            results::stations
        };
        let key = Id::new((session.solver.inquiry.edition, view));
        let marks = Marks {
            selected: selected.as_deref(),
            ..Marks::default()
        };
        if let Some(name) = self.table.show_under(
            &mut left,
            |ui| self.view.choose(ui),
            key,
            || make(solution),
            marks,
        ) {
            session.go_to_named(&name.to_string(), view == ResultsView::Feeds);
        }
        if !has_chart {
            return;
        }
        let delivered = || solution.feeds().filter(|feed| !feed.percentiles.is_empty());
        let feed = delivered()
            .find(|feed| Some(&feed.name) == selected.as_ref())
            .or_else(|| delivered().next());
        if let Some(feed) = feed
            && view == ResultsView::Feeds
        {
            return charts::delivery(&mut right, session, feed, &solution.units);
        }
        let fullest = || {
            solution
                .stations
                .iter()
                .max_by(|left, right| left.wip.total_cmp(&right.wip))
        };
        if let Some(station) = solution
            .stations
            .iter()
            .find(|it| Some(&it.name) == selected.as_ref())
            .or_else(fullest)
        {
            right.add(
                Label::new(format!(
                    "How often so many {} are at {}",
                    solution.units.parts(),
                    station.name
                ))
                .wrap(),
            );
            plot::histogram(&mut right, "Occupancy", &station.occupancy, usize::MAX);
        }
    }
}

/// An overloaded shop still has its loads.
fn without_figures(ui: &mut Ui, session: &mut Session) {
    let diagnostic = if session.solver.inquiry.refusal().is_some() {
        session.diagnostics().into_iter().next()
    } else {
        None
    };
    let Some(diagnostic) = diagnostic else {
        return widgets::hint(
            ui,
            "The figures appear here as soon as parts can flow through the shop.",
        );
    };
    problems::one(ui, session, &diagnostic);
    charts::offered_loads(ui, session);
}
