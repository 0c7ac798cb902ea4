//! The window without a screen, for the benchmarks. A frame includes tessellation, and leaves out only the GPU.

use eframe::egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};

use super::view::Tab;
use super::{App, Document, Preferences, Session};
use crate::model::Network;
use crate::solve::Method;

/// An app with its egui context.
pub struct HeadlessWindow {
    app: App,
    ctx: Context,
    pointer: Pos2,
}

impl HeadlessWindow {
    /// At 1920×1080, with the whole shop in view and its first figures on show.
    pub fn new(network: Network, method: Method) -> Self {
        let ctx = Context::default();
        let mut app = App {
            session: Session::new(Document::new(network)),
            ..App::new(&ctx, Preferences::default(), None)
        };
        app.session.solver.method = method;
        let mut window = Self {
            app,
            ctx,
            pointer: Pos2::ZERO,
        };
        window.await_figures();
        for _ in 0..3 {
            window.frame(Vec::new());
        }
        window
    }

    /// Returns the number of meshes.
    pub fn frame(&mut self, events: Vec<Event>) -> usize {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0)));
        let mut output = self.ctx.run_ui(
            RawInput {
                screen_rect,
                events,
                ..RawInput::default()
            },
            |ui| self.app.show(ui),
        );
        output.textures_delta.clear();
        self.ctx
            .tessellate(output.shapes, output.pixels_per_point)
            .len()
    }

    /// Presses the button on the first station.
    pub fn grab(&mut self) {
        let position = self.app.session.network().stations[0]
            .position
            .unwrap_or_default();
        self.pointer = self.app.canvas.screen_position(position);
        self.frame(vec![Event::PointerMoved(self.pointer)]);
        self.frame(vec![Event::PointerButton {
            pos: self.pointer,
            button: PointerButton::Primary,
            pressed: true,
            modifiers: Modifiers::NONE,
        }]);
    }

    /// One frame of a drag. Returns whether the shop has changed.
    pub fn drag(&mut self) -> bool {
        let swing = if self.ctx.cumulative_frame_nr().is_multiple_of(2) {
            12.0
        } else {
            24.0
        };
        self.frame(vec![Event::PointerMoved(self.pointer - vec2(swing, swing))]);
        self.app.session.document.is_modified()
    }

    /// Changes the demand, and draws frames until the new figures are on show.
    pub fn edit(&mut self) {
        self.app
            .session
            .document
            .edit("demand", |network| network.scale_demand(1.000_1));
        self.await_figures();
    }

    /// Opens the replay, and plays it.
    pub fn play(&mut self) {
        self.app.arrangement.main.bring_forward(Tab::Replay);
        while self.frame(Vec::new()) > 0 && self.app.tabs.playback().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        self.app.tabs.replay.play();
    }

    /// Whether the solver thread is at work.
    pub fn is_solving(&self) -> bool {
        self.app.session.solver.inquiry.task.is_running()
    }

    fn await_figures(&mut self) {
        while self.frame(Vec::new()) > 0 && !self.app.session.solver.inquiry.is_current {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }
}

/// Makes so many edits, and undoes them all. Returns whether that left no change.
pub fn edit_and_undo(network: Network, edits: usize) -> bool {
    let mut document = Document::new(network);
    for _ in 0..edits {
        document.edit("variability", |network| network.stations[0].scv += 0.01);
    }
    for _ in 0..edits {
        document.undo();
    }
    !document.is_modified()
}
