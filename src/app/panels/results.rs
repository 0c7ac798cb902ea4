//! The figures of every station, and how full the selected one is.

use eframe::egui::{Id, Label, Ui};

use crate::app::session::Session;
use crate::app::widgets::{self, Marks, TableView, plot};
use crate::exchange::results;

#[derive(Default)]
pub struct Results {
    shows_feeds: bool,
    table: TableView,
}

impl Results {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(answer) = session.solver.latest().cloned() else {
            return match session.solver.inquiry.refusal() {
                Some(refusal) => widgets::warning(ui, refusal),
                None => widgets::hint(ui, "The figures appear here as soon as parts can flow through the shop."),
            };
        };
        ui.multiply_opacity(if session.solver.is_dimmed() { 0.45 } else { 1.0 });
        let (solution, selected) = (&answer.solution, session.selected_name());
        let [mut left, mut right] = widgets::columns(ui, [2.0, 1.0]);

        let titles = ["Stations", "Sources and products"];
        let make = if self.shows_feeds { results::feeds } else { results::stations };
        let key = Id::new((session.solver.inquiry.edition, self.shows_feeds));
        let title = |ui: &mut Ui| {
            [false, true]
                .into_iter()
                .zip(titles)
                .for_each(|(feeds, title)| _ = ui.radio_value(&mut self.shows_feeds, feeds, title))
        };
        let marks = Marks { selected: selected.as_deref(), ..Marks::default() };
        if let Some(name) = self.table.show_under(&mut left, title, key, || make(solution, answer.unit), marks) {
            session.go_to_name(&name.to_string());
        }

        let fullest = || solution.stations.iter().max_by(|left, right| left.wip.total_cmp(&right.wip));
        if let Some(station) =
            solution.stations.iter().find(|station| Some(&station.name) == selected.as_ref()).or_else(fullest)
        {
            right.add(Label::new(format!("Share of the time with so many parts at {}", station.name)).truncate());
            plot::histogram(&mut right, "Occupancy", &station.occupancy, usize::MAX);
        }
    }
}
