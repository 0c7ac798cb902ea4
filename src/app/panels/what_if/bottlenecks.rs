//! The stations by what the shop gains from each. Where that is quick, the ranking follows every edit.

use eframe::egui::{Context, Id, Label, RichText, ScrollArea, Ui};

use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry, Refusal};
use crate::app::widgets::{self, Marks, TableView};
use crate::design::bottlenecks::{Ranking, rank, rank_by_capacity, rank_if_quick};
use crate::solve::{NoAnswer, Options};

#[derive(Default)]
pub struct Bottlenecks {
    /// `None` for a shop whose ranking waits to be asked for.
    pub ranking: Inquiry<Edition, Option<Ranking>>,
    /// The last one that there was, with its edition. It stays on show until another comes.
    shown: Option<(Edition, Ranking)>,
    table: TableView,
}

impl Bottlenecks {
    pub fn latest(&self) -> Option<&Ranking> {
        self.ranking.answer()?.as_ref()
    }

    pub fn follow(&mut self, ctx: &Context, session: &Session) {
        match session.solver.shop() {
            Some((_, meaning)) if self.ranking.has_asked(&meaning) => self.ranking.poll(),
            // The headline comes first, and has the cores to itself.
            Some(_) if session.solver.inquiry.task.is_running() => {
                self.ranking.task.cancel();
                self.ranking.is_current = false;
            }
            Some(_) if is_overloaded(session) => self.start(ctx, session),
            Some((shop, meaning)) => self.ranking.ask(ctx, meaning, move |control, interim| {
                rank_if_quick(&shop, control, &|ranking| interim(Some(ranking)))
            }),
            None => self.ranking.clear(),
        }
        if self
            .shown
            .as_ref()
            .is_none_or(|(edition, _)| *edition != self.ranking.edition)
            && let Some(ranking) = self.latest()
        {
            self.shown = Some((self.ranking.edition, ranking.clone()));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        if self.shown.is_some() && !(self.ranking.is_current && self.latest().is_some()) {
            self.mark_outdated(ui, session);
        }
        let [mut left, mut right] = widgets::columns(ui, [1.0, 2.7]);
        if self.ranking.task.is_running() {
            left.horizontal(|ui| widgets::progress(ui, &self.ranking.task));
        }
        let capacity = session
            .solver
            .current()
            .and_then(|it| it.capacity_sentence());
        let Some((edition, ranking)) = &self.shown else {
            capacity
                .into_iter()
                .for_each(|sentence| _ = left.label(sentence));
            return self.offer(&mut left, session);
        };
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut left, |ui| {
                for sentence in capacity.into_iter().chain(ranking.advice()) {
                    ui.add(Label::new(RichText::new(sentence).size(14.0)).wrap());
                }
                widgets::hint(ui, ranking.basis());
            });
        let selected = session.selected_name();
        let marks = Marks {
            selected: selected.as_deref(),
            ..Marks::default()
        };
        if let Some(name) = self
            .table
            .show(&mut right, Id::new(edition), || ranking.table(), marks)
        {
            session.go_to_name(&name.to_string());
        }
    }

    fn mark_outdated(&mut self, ui: &mut Ui, session: &Session) {
        if !self.ranking.is_current {
            return widgets::outdated_while_running(ui);
        }
        if let Some(refusal) = self.ranking.refusal() {
            widgets::warning(ui, refusal.to_string());
        }
        if widgets::outdated(ui) {
            self.start(ui.ctx(), session);
        }
    }

    fn offer(&mut self, ui: &mut Ui, session: &Session) {
        if !self.ranking.is_current {
            return;
        }
        let waits = "Ranking a shop of this size takes a while, so it waits for you to ask.";
        widgets::hint(
            ui,
            self.ranking
                .refusal()
                .map_or(waits.into(), ToString::to_string),
        );
        if ui.button("Rank the stations").clicked() {
            self.start(ui.ctx(), session);
        }
    }

    fn start(&mut self, ctx: &Context, session: &Session) {
        if let Some((shop, meaning)) = session.solver.shop() {
            let is_overloaded = is_overloaded(session);
            self.ranking.ask(ctx, meaning, move |control, interim| {
                if is_overloaded {
                    return rank_by_capacity(&shop, control).map(Some);
                }
                rank(&shop, &Options::default(), control, &|ranking| {
                    interim(Some(ranking))
                })
                .map(Some)
            });
        }
    }
}

fn is_overloaded(session: &Session) -> bool {
    matches!(
        session.solver.inquiry.refusal(),
        Some(Refusal::NoAnswer(NoAnswer::Overloaded(_)))
    )
}
