//! The stations by what the shop gains from each. Where that is quick, the ranking follows every edit.

use std::sync::Arc;

use eframe::egui::{Context, Id, Label, Ui};

use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::widgets::{self, Marks, TableView};
use crate::design::bottlenecks::{Ranking, is_quick, rank};
use crate::model::Shop;
use crate::solve::Options;

#[derive(Default)]
pub struct Bottlenecks {
    pub ranking: Inquiry<Edition, Ranking>,
    table: TableView,
}

impl Bottlenecks {
    pub fn follow(&mut self, ctx: &Context, session: &Session) {
        match session.solver.shop() {
            Some((_, meaning)) if self.ranking.has_asked(&meaning) => self.ranking.poll(),
            // The headline comes first, and has the cores to itself.
            Some((shop, _)) if is_quick(&shop) && !session.solver.inquiry.is_current => {
                self.ranking.task.cancel();
                self.ranking.is_current = false;
            }
            Some((shop, meaning)) if is_quick(&shop) => self.start(ctx, shop, meaning),
            _ => self.ranking.clear(),
        }
    }

    fn start(&mut self, ctx: &Context, shop: Arc<Shop>, meaning: Edition) {
        self.ranking.ask(ctx, meaning, move |control, _| rank(&shop, &Options::default(), control));
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let [mut left, mut right] = widgets::columns(ui, [1.0, 1.3]);
        if let Some(ranking) = self.ranking.answer() {
            for sentence in ranking.advice() {
                left.add(Label::new(eframe::egui::RichText::new(sentence).size(15.0)).wrap());
            }
            widgets::hint(
                &mut left,
                format!(
                    "Each change is tried alone, by the {} method. With blocking, the busiest station is often not \
                     the one to improve.",
                    ranking.method
                ),
            );
            let selected = session.selected_name();
            let marks = Marks { selected: selected.as_deref(), ..Marks::default() };
            if let Some(name) = self.table.show(&mut right, Id::new(self.ranking.edition), || ranking.table(), marks) {
                session.go_to_name(&name.to_string());
            }
        } else if !self.ranking.task.is_running() {
            widgets::hint(
                &mut left,
                self.ranking
                    .refusal()
                    .unwrap_or("Ranking a shop of this size takes a while, so it waits for you to ask."),
            );
            if let Some((shop, meaning)) = session.solver.shop().filter(|_| left.button("Rank the stations").clicked())
            {
                self.start(ui.ctx(), shop, meaning);
            }
        }
        left.horizontal(|ui| widgets::progress(ui, &self.ranking.task));
    }
}
