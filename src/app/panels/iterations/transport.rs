//! The controls that move through a run: by subsystem, by iteration, by dragging, or by themselves.

use std::time::Duration;

use eframe::egui::{Label, Slider, Ui};
use egui_phosphor::regular as icons;

use crate::app::session::Session;
use crate::app::widgets::{self, named};
use crate::solve::decomposition::SubsystemVisit;
use crate::solve::decomposition::history::History;
use crate::support::words::counted;

/// Seconds between two steps while playing.
const STEP_TIME: f64 = 0.4;
/// Kept free beside the slider.
const CAPTION_WIDTH: f32 = 520.0;

#[derive(Default)]
pub struct Transport {
    /// The number of subsystems visited so far.
    step: u64,
    /// When the next step is due, while playing.
    next_due: Option<f64>,
}

impl Transport {
    /// It may lie beyond the end of a shorter run.
    pub fn position(&self) -> u64 {
        self.step
    }

    pub fn step(&self, history: &History) -> u64 {
        self.step.min(history.end().steps())
    }

    pub fn pause(&mut self) {
        self.next_due = None;
    }

    pub fn go_to(&mut self, step: u64) {
        self.step = step;
        self.pause();
    }

    pub fn go_to_iteration(&mut self, history: &History, iteration: u64) {
        self.go_to(iteration * history.end().steps_per_iteration());
    }

    /// A step by subsystem lets go of the selection, so that the subsystem in hand is the one just visited.
    pub fn show(&mut self, ui: &mut Ui, history: &History, session: &mut Session) {
        let last = history.end().steps();
        let stride = history.end().steps_per_iteration();
        let step = self.step(history);
        let before = step.saturating_sub(1);
        let buttons = [
            (icons::SKIP_BACK, "Initial values", 0, false),
            (
                icons::CARET_DOUBLE_LEFT,
                "Previous iteration",
                before / stride * stride,
                false,
            ),
            (icons::CARET_LEFT, "Previous subsystem", before, true),
            (icons::CARET_RIGHT, "Next subsystem", step + 1, true),
            (
                icons::CARET_DOUBLE_RIGHT,
                "Next iteration",
                (step / stride + 1) * stride,
                false,
            ),
            (icons::SKIP_FORWARD, "Last iteration", last, false),
        ];
        for (sign, name, target, is_by_subsystem) in buttons {
            if widgets::icon(ui, sign, name, true) {
                self.go_to(target.min(last));
                session.selection.retain(|_| !is_by_subsystem);
            }
        }
        let now = ui.input(|input| input.time);
        if ui
            .button(if self.next_due.is_some() {
                "Pause"
            } else {
                "Play"
            })
            .clicked()
        {
            self.next_due = self.next_due.xor(Some(now));
            self.step = if step == last { 0 } else { step };
            session.selection.clear();
        }
        let mut dragged = step;
        ui.spacing_mut().slider_width = (ui.available_width() - CAPTION_WIDTH).clamp(60.0, 260.0);
        let slider = Slider::new(&mut dragged, 0..=last)
            .show_value(false)
            .smart_aim(false);
        if named(ui.add(slider), "Step").changed() {
            self.go_to(dragged);
        }
        self.play(ui, now, last);
        ui.add(Label::new(caption(history, self.step(history))).truncate());
    }

    fn play(&mut self, ui: &Ui, now: f64, last: u64) {
        if self.next_due.is_some_and(|due| now >= due) {
            self.step += 1;
            self.next_due = (self.step < last).then_some(now + STEP_TIME);
        }
        if let Some(due) = self.next_due {
            ui.ctx()
                .request_repaint_after(Duration::from_secs_f64((due - now).max(0.0)));
        }
    }
}

fn caption(history: &History, step: u64) -> String {
    let end = history.end();
    let Some(SubsystemVisit { station, .. }) = history.visit(step) else {
        return format!(
            "{}: initial values, before {}",
            end.method().title(),
            counted(end.iterations() as usize, "iteration")
        );
    };
    format!(
        "{}: iteration {} of {}{}, just visited {}",
        end.method().title(),
        step.div_ceil(end.steps_per_iteration()),
        end.iterations(),
        direction(history, step),
        end.shop().stations[station].name
    )
}

/// ", forward" or ", backward", where an iteration visits each subsystem twice.
pub fn direction(history: &History, step: u64) -> &'static str {
    let stride = history.end().steps_per_iteration();
    if stride as usize <= history.end().shop().topology.live.len() {
        ""
    } else if (step - 1) % stride < stride / 2 {
        ", forward"
    } else {
        ", backward"
    }
}
