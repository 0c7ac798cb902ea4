//! How far the figures can be trusted: against the shop's log, where it has one, and by other methods.

mod history;
mod methods;
mod verdicts;

use eframe::egui::{Align, Context, Layout, Ui};

use self::history::HistoryPage;
use self::methods::MethodsPage;
use crate::app::canvas::Emphasis;
use crate::app::session::Session;
use crate::app::widgets;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    History,
    Methods,
}

#[derive(Default)]
pub struct CheckPanel {
    page: Page,
    history: HistoryPage,
    pub methods: MethodsPage,
}

impl CheckPanel {
    pub fn follow(&mut self, ctx: &Context, session: &Session, is_shown: bool) {
        let shows_history = self.page == Page::History && session.network().history.is_some();
        self.history.follow(ctx, session, is_shown && shows_history);
        self.methods
            .follow(ctx, session, is_shown && !shows_history);
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.history.check.task.is_running() || self.methods.verdicts.task.is_running()
    }

    pub fn emphasis(&self) -> Emphasis {
        self.methods.emphasis()
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        if session.network().history.is_none() {
            return self.methods.show(ui, session);
        }
        let [mut pages, mut body] = widgets::columns(ui, [70.0, ui.available_width() - 88.0]);
        pages.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            for (page, title) in [(Page::History, "History"), (Page::Methods, "Methods")] {
                if ui.selectable_value(&mut self.page, page, title).changed() {
                    ui.ctx().request_repaint();
                }
            }
        });
        match self.page {
            Page::History => self.history.show(&mut body, session),
            Page::Methods => self.methods.show(&mut body, session),
        }
    }
}
