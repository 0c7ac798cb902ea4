//! The window. Panels edit the document, the solver follows it, and the next frame shows both.
//!
//! A key, a menu or a button sends a [`command`]; a field or a gesture edits the [`document`] directly. Either makes one
//! undo step. If that could change a figure, the [`solver`] starts a [`task`] on another thread, whose reply wakes the
//! window. No frame waits for a solver, and no reply to an older question is shown as current.

mod arrangement;
#[cfg(feature = "internals")]
pub mod bench;
mod canvas;
mod command;
mod controls;
mod diagnostics;
mod dialogs;
mod document;
mod execute;
mod files;
mod floor;
mod fonts;
mod panels;
mod preferences;
mod session;
mod solver;
mod task;
mod theme;
mod view;
mod widgets;
mod window;

#[cfg(test)]
mod tests;

use std::path::Path;

use eframe::egui::{CentralPanel, Context, Panel, Ui, ViewportCommand};

use self::arrangement::Arrangement;
use self::canvas::Canvas;
use self::dialogs::Dialogs;
use self::document::Document;
use self::files::Files;
use self::fonts::Fonts;
use self::panels::{Tabs, Workspace};
use self::preferences::Preferences;
use self::session::Session;
pub use self::window::open;
use crate::model::examples;

pub struct App {
    session: Session,
    preferences: Preferences,
    arrangement: Arrangement,
    files: Files,
    canvas: Canvas,
    tabs: Tabs,
    dialogs: Dialogs,
    fonts: Fonts,
    title: String,
    /// Whether a control had the focus at the end of the last frame.
    had_focus: bool,
}

impl App {
    /// Unsaved work is kept in `recovery`, if there is such a folder.
    fn new(ctx: &Context, preferences: Preferences, recovery: Option<&Path>) -> Self {
        keep_heap_between_frames();
        theme::install(ctx);
        ctx.set_theme(preferences.theme);
        let mut session = Session::new(Document::new(examples::FIRST.network()));
        session.stored_scenarios.clone_from(&preferences.scenarios);
        Self {
            session,
            preferences,
            arrangement: Arrangement::default(),
            files: Files::new(recovery),
            canvas: Canvas::default(),
            tabs: Tabs::default(),
            dialogs: Dialogs::default(),
            fonts: Fonts::default(),
            title: String::new(),
            had_focus: false,
        }
    }

    /// One frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.take_input(ctx);
        self.session.solver.follow(ctx, &self.session.document);
        self.tabs
            .follow(ctx, &self.session, &self.arrangement.main.shown());
        self.lay_out(ui);
        self.dialogs.show(ctx, &mut self.session);
        for command in std::mem::take(&mut self.session.commands) {
            self.run(ctx, command);
        }
        if let Some(document) = self.files.show(
            ctx,
            &mut self.session,
            &mut self.preferences,
            &mut self.tabs,
        ) {
            self.session.replace(document);
            self.canvas = Canvas::default();
            self.tabs = std::mem::take(&mut self.tabs).for_another_shop();
        }
        // A drag is one undo step, however many frames it takes.
        if !ctx.input(|input| input.pointer.any_down()) {
            self.session.document.seal();
        }
        self.session.solver.follow(ctx, &self.session.document);
        self.fonts.follow(ctx);
        self.retitle(ctx);
        self.had_focus = ctx.memory(|memory| memory.focused().is_some());
    }

    fn lay_out(&mut self, ui: &mut Ui) {
        if self.files.show_import_page(ui, &mut self.session) {
            return;
        }
        let Self {
            session,
            preferences,
            arrangement,
            canvas,
            tabs,
            ..
        } = self;
        Panel::top("bars")
            .frame(theme::panel(ui, 4))
            .show(ui, |ui| {
                panels::menus(ui, session, preferences);
                panels::toolbar(ui, session, tabs.what_if.comparison());
            });
        let mut workspace = Workspace {
            shown: arrangement.main.shown(),
            iterations_dock: &mut arrangement.iterations,
            ctx: ui.ctx().clone(),
            session,
            tabs,
            canvas,
        };
        CentralPanel::no_frame().show(ui, |ui| arrangement.main.show(ui, &mut workspace));
    }

    fn retitle(&mut self, ctx: &Context) {
        let title = format!("{} – Shopflow", self.session.document.title());
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

/// glibc hands a frame's mesh back to the system, and the next frame faults every page in again. Once it has freed
/// a block this large, it keeps twice as much at hand: see the dynamic mmap threshold in mallopt(3).
fn keep_heap_between_frames() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
}
