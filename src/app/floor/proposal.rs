//! The search for a layout, and its result until the user accepts it or takes it back.

use std::sync::Arc;

use eframe::egui::{Context, Ui};

use crate::app::command::Command;
use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry, Refusal};
use crate::app::widgets;
use crate::design::layout::{Layout, lay_out};
use crate::model::Network;

#[derive(Default)]
pub struct Proposal {
    /// For the document in this edition.
    search: Inquiry<Edition, Layout>,
    applied: Option<Applied>,
    /// Each search has a seed of its own, so that asking again can find more.
    searches: u64,
}

/// A layout is an edit at once, so that every figure shows it.
struct Applied {
    edition: Edition,
    before: Arc<Network>,
    sentences: String,
    has_changed: bool,
    shows_before: bool,
}

impl Proposal {
    pub fn start(&mut self, ctx: &Context, session: &Session) {
        let network = session.network();
        self.applied = None;
        self.searches += 1;
        let seed = self.searches;
        self.search
            .ask(ctx, session.document.edition(), move |control, _| {
                lay_out(&network, seed, control).map_err(|error| Refusal::Other(error.to_string()))
            });
    }

    pub fn is_searching(&self) -> bool {
        self.search.task.is_running()
    }

    /// The shop as it stood, while the user looks at that.
    pub fn before(&self) -> Option<Arc<Network>> {
        self.applied
            .as_ref()
            .filter(|it| it.shows_before)
            .map(|it| Arc::clone(&it.before))
    }

    /// An edit ends a search, and accepts a layout.
    pub fn follow(&mut self, session: &mut Session) {
        let edition = session.document.edition();
        self.applied.take_if(|applied| applied.edition != edition);
        if !self.search.has_asked(&edition) {
            return self.search.clear();
        }
        self.search.poll();
        let Some(layout) = self.search.answer() else {
            return;
        };
        let before = session.network();
        session
            .document
            .edit("layout", |network| layout.apply(network));
        self.applied = Some(Applied {
            edition: session.document.edition(),
            has_changed: *before != **session.document.network(),
            before,
            sentences: layout.sentences().join(" "),
            shows_before: false,
        });
        self.search.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        if self.is_searching() {
            ui.horizontal(|ui| widgets::progress(ui, &self.search.task));
        }
        if let Some(refusal) = self.search.refusal() {
            widgets::warning(ui, refusal.to_string());
        }
        let Some(applied) = &mut self.applied else {
            return;
        };
        let mut is_settled = false;
        ui.horizontal_wrapped(|ui| {
            is_settled = ui.add(widgets::primary(ui, "Accept")).clicked();
            if applied.has_changed {
                if ui.button("Undo the layout").clicked() {
                    session.commands.push(Command::Undo);
                }
                ui.selectable_value(&mut applied.shows_before, true, "Before");
                ui.selectable_value(&mut applied.shows_before, false, "After");
            }
            ui.label(&applied.sentences);
        });
        self.applied.take_if(|_| is_settled);
    }
}
