//! A decomposition, step by step.

mod frame;
mod plots;
mod subsystem;

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{Context, Id, Label, Slider, Ui, vec2};

use self::frame::Frame;
use self::plots::Plots;
use crate::app::canvas::Emphasis;
use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::widgets::{self, Marks, TableView, named};
use crate::diagram::{Ink, Remark};
use crate::solve::decomposition::history::History;
use crate::solve::{Method, Options};

const TOLERANCES: [f64; 6] = [1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10];
/// Seconds between two steps while playing.
const BEAT: f64 = 0.4;

#[derive(Default)]
pub struct Iterations {
    pub history: Inquiry<(Edition, Options), Arc<History>>,
    /// `None` follows the toolbar where that names a decomposition.
    method: Option<Method>,
    tolerance: Option<f64>,
    /// The number of subsystems visited so far.
    step: u64,
    /// When the next step is due, while playing.
    next_beat: Option<f64>,
    frame: Option<Frame>,
    table: TableView,
    plots: Plots,
}

impl Iterations {
    /// The paper's method is the first choice for a shop that lies within its model.
    pub fn options(&self, session: &Session) -> Options {
        let fits_paper = || session.solver.shop().is_some_and(|(shop, _)| crate::solve::fits_paper(&shop));
        let chosen = self.method.or(Some(session.solver.method).filter(|method| method.is_decomposition()));
        let options =
            Options::new(chosen.unwrap_or_else(|| if fits_paper() { Method::Paper } else { Method::Refined }));
        Options { tolerance: self.tolerance.unwrap_or(options.tolerance), ..options }
    }

    pub fn follow(&mut self, ctx: &Context, session: &Session, is_shown: bool) {
        let Some((shop, meaning)) = session.solver.shop().filter(|_| is_shown) else {
            (self.frame, self.next_beat) = (None, None);
            return self.history.clear();
        };
        let options = self.options(session);
        if !self.history.has_asked(&(meaning, options.clone())) {
            self.history.ask(ctx, (meaning, options.clone()), move |control, _| {
                History::record(&shop, &options, control).map(Arc::new)
            });
        }
        self.history.poll();
    }

    pub fn emphasis(&self) -> Emphasis {
        let Some(name) = self.frame.as_ref().and_then(Frame::visited) else { return Emphasis::default() };
        let remark = Remark { text: "This step".into(), ink: Ink::Blocked };
        Emphasis { remarks: vec![(name.clone(), remark)], paths: vec![(vec![name.clone()], Ink::Blocked)] }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let history = self.history.answer().cloned();
        ui.horizontal(|ui| {
            let options = self.options(session);
            let methods = Method::ALL.into_iter().filter(|method| method.is_decomposition());
            self.method = widgets::choice(ui, "Algorithm", options.method, methods, Method::title).or(self.method);
            self.tolerance =
                widgets::choice(ui, "Tolerance", options.tolerance, TOLERANCES, |it| format!("Tolerance {it:.0e}"))
                    .or(self.tolerance);
            history.iter().for_each(|history| self.transport(ui, history));
            widgets::progress(ui, &self.history.task);
        });
        let Some(history) = history else {
            self.frame = None;
            return self.history.refusal().into_iter().for_each(|refusal| widgets::warning(ui, refusal));
        };
        if let Some(Err(reason)) = history.end().outcome() {
            widgets::warning(ui, reason.to_string());
        }
        let key = (self.history.edition, self.step);
        let frame = match self.frame.take() {
            Some(frame) if frame.key == key => self.frame.insert(frame),
            old => self.frame.insert(Frame::new(&history, key, old.filter(|old| old.key.0 == key.0))),
        };
        let selected = session.selected_name();
        let station = frame.focus(selected.as_deref());
        let [mut left, mut middle, mut right] = widgets::columns(ui, [1.55, 1.3, 0.95]);
        let name = history.end().shop().stations[station].name.clone();
        let marks = Marks {
            selected: Some(&name),
            is_lit: Some(&|row, column| frame.has_changed(row, column)),
            explain: Some(frame::meaning),
        };
        if let Some(clicked) = self.table.show(&mut left, Id::new(key), || frame.table.clone(), marks) {
            session.go_to_name(&clicked.to_string());
        }
        let detail = frame.detail(&history, station);
        subsystem::show(&mut middle, detail);
        right.allocate_ui(vec2(right.available_width(), 0.36 * right.available_height()), |ui| {
            subsystem::states(ui, detail)
        });
        if let Some(step) = self.plots.show(&mut right, &history, key, station) {
            self.step = step;
            ui.ctx().request_repaint();
        }
    }

    fn transport(&mut self, ui: &mut Ui, history: &History) {
        let (last, stride) = (history.end().steps(), history.end().steps_per_iteration());
        let (step, now) = (self.step.min(last), ui.input(|input| input.time));
        let back = [
            ("⏮", "Initial values", 0),
            ("⏴⏴", "Previous iteration", step.saturating_sub(1) / stride * stride),
            ("⏴", "Previous subsystem", step.saturating_sub(1)),
        ];
        let on = [
            ("⏵", "Next subsystem", step + 1),
            ("⏵⏵", "Next iteration", (step / stride + 1) * stride),
            ("⏭", "Last iteration", last),
        ];
        let mut target = None;
        for (sign, name, to) in back.into_iter().chain(on) {
            target = target.or(widgets::icon(ui, sign, name, true).then_some(to));
        }
        if ui.button(if self.next_beat.is_some() { "Pause" } else { "Play" }).clicked() {
            self.next_beat = self.next_beat.xor(Some(now));
            self.step = if step == last { 0 } else { step };
        }
        let mut scrubbed = step;
        ui.spacing_mut().slider_width = (ui.available_width() - 470.0).clamp(60.0, 260.0);
        target =
            target.or(named(ui.add(Slider::new(&mut scrubbed, 0..=last).show_value(false).smart_aim(false)), "Step")
                .changed()
                .then_some(scrubbed));
        if let Some(target) = target {
            (self.step, self.next_beat) = (target, None);
        }
        if self.next_beat.is_some_and(|due| now >= due) {
            self.step += 1;
            self.next_beat = (self.step < last).then_some(now + BEAT);
        }
        self.next_beat
            .into_iter()
            .for_each(|due| ui.ctx().request_repaint_after(Duration::from_secs_f64((due - now).max(0.0))));
        self.step = self.step.min(last);
        ui.add(Label::new(frame::caption(history, self.step)).truncate());
    }
}
