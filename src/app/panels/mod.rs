//! The bars at the top of the window, and the panels that dock below them.

mod bars;
mod check;
mod headline;
mod iterations;
mod problems;
mod products;
mod properties;
mod replay;
mod replay_cache;
mod results;
mod shifts;
mod tables;
mod what_if;

use eframe::egui::{Context, RichText, Theme, Ui, WidgetText};

pub use self::bars::{menus, toolbar};
use self::check::CheckPanel;
use self::iterations::Iterations;
use self::replay::ReplayPanel;
use self::replay_cache::ReplayCache;
use self::results::Results;
use self::shifts::Shifts;
use self::tables::TablesPanel;
use self::what_if::WhatIf;
use super::canvas::{Canvas, Emphasis, Playback};
use super::command::Command;
use super::floor::FloorView;
use super::session::Session;
use super::theme;
use super::view::{IterationsTab, Tab};
use super::widgets::{self, Dock, PaneViewer};
use crate::diagram::Ink;
use crate::model::Item;

#[derive(Default)]
pub struct Tabs {
    results: Results,
    pub iterations: Iterations,
    check: CheckPanel,
    shifts: Shifts,
    tables: TablesPanel,
    pub what_if: WhatIf,
    pub replay: ReplayPanel,
    replay_cache: ReplayCache,
    pub floor: FloorView,
}

impl Tabs {
    pub fn for_another_shop(self) -> Self {
        Self {
            what_if: self.what_if.for_another_shop(),
            ..Self::default()
        }
    }

    /// Takes in what the panels' tasks have found, and starts those that the open tabs need.
    pub fn follow(&mut self, ctx: &Context, session: &Session, shown: &[Tab]) {
        let is_shown = |tab: Tab| shown.contains(&tab);
        self.what_if.follow(ctx, session);
        self.iterations
            .follow(ctx, session, is_shown(Tab::Iterations));
        self.check.follow(ctx, session, is_shown(Tab::Check));
        self.replay_cache.follow(
            ctx,
            session,
            is_shown(Tab::Replay) || (is_shown(Tab::Results) && self.results.needs_film()),
        );
        if !is_shown(Tab::Replay) {
            self.replay.pause();
        }
    }

    pub fn is_sheet_focused(ctx: &Context) -> bool {
        ctx.memory(|memory| memory.has_focus(TablesPanel::id()))
    }

    /// The moment of the replay that the canvas is to show.
    pub fn playback(&self) -> Option<Playback> {
        self.replay.playback(&self.replay_cache)
    }

    /// Whether any of them is at work.
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.what_if.is_busy()
            || self.iterations.history.task.is_running()
            || self.floor.is_busy()
            || self.check.is_busy()
            || self.replay_cache.inquiry.task.is_running()
    }

    /// What the panels want the canvas to point out.
    fn emphasis(&self, session: &Session, shown: &[Tab]) -> Emphasis {
        let mut emphasis = if shown.contains(&Tab::Iterations) {
            self.iterations.emphasis()
        } else if shown.contains(&Tab::Check) {
            self.check.emphasis()
        } else if shown.contains(&Tab::Replay) {
            Emphasis::default()
        } else {
            self.what_if.emphasis()
        };
        if let Some(Item::Product(product)) = session.selected() {
            let path = session.document.network().products[product]
                .operations
                .iter()
                .map(|operation| operation.station.clone());
            emphasis.paths.push((path.collect(), Ink::Accent));
        }
        emphasis
    }
}

/// The panels of one frame, with all that they need.
pub struct Workspace<'a> {
    pub ctx: Context,
    pub session: &'a mut Session,
    pub tabs: &'a mut Tabs,
    pub canvas: &'a mut Canvas,
    pub iterations_dock: &'a mut Dock<IterationsTab>,
    pub shown: Vec<Tab>,
}

impl PaneViewer<Tab> for Workspace<'_> {
    fn show(&mut self, ui: &mut Ui, tab: Tab) {
        let Self { session, tabs, .. } = self;
        let inner = &mut widgets::padded(ui);
        match tab {
            Tab::Drawing => {
                let emphasis = tabs.emphasis(session, &self.shown);
                let playback = tabs
                    .playback()
                    .filter(|_| self.shown.contains(&Tab::Replay));
                self.canvas.show(ui, session, emphasis, playback);
            }
            Tab::Floor => {
                let playback = tabs
                    .playback()
                    .filter(|_| self.shown.contains(&Tab::Replay));
                tabs.floor.show(ui, session, playback);
            }
            Tab::Properties => properties::show(inner, session),
            Tab::Products => products::show(inner, session),
            Tab::Problems => problems::show(inner, session),
            Tab::Results => tabs.results.show(inner, session, &tabs.replay_cache),
            Tab::Shifts => tabs.shifts.show(inner, session),
            Tab::Tables => tabs.tables.show(inner, session),
            _ if session.solver.shop().is_none() => {
                widgets::hint(
                    inner,
                    "This needs a complete shop. The Problems tab says what is missing.",
                );
            }
            Tab::Iterations => tabs.iterations.show(ui, session, self.iterations_dock),
            Tab::Check => tabs.check.show(inner, session),
            Tab::Replay => tabs.replay.show(inner, session, &tabs.replay_cache),
            Tab::WhatIf => tabs.what_if.show(inner, session),
        }
    }

    fn heading(&self, tab: Tab) -> WidgetText {
        if tab != Tab::Problems {
            return tab.title().into();
        }
        let session = &self.session;
        let colour = theme::paint(Ink::Problem, self.ctx.theme() == Theme::Dark);
        match session
            .diagnostics()
            .len()
            .max(session.solver.problems().len())
        {
            0 => tab.title().into(),
            count => RichText::new(format!("Problems ({count})"))
                .color(colour)
                .into(),
        }
    }

    fn hint(&self, tab: Tab) -> Option<String> {
        Some(Command::Show(tab).keys(&self.ctx)).filter(|keys| !keys.is_empty())
    }
}
