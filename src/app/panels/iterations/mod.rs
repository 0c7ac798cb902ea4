//! A decomposition, step by step.

mod equations;
mod frame;
mod history_table;
mod picture;
mod plots;
mod subsystems;
mod symbols;
mod transport;

use std::sync::Arc;

use eframe::egui::{Context, Label, Panel, Ui};

use self::equations::Equations;
use self::frame::Frame;
use self::history_table::HistoryTable;
use self::plots::ValuePlot;
use self::subsystems::SubsystemsTable;
use self::transport::Transport;
use crate::app::canvas::Emphasis;
use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry, Refusal};
use crate::app::theme;
use crate::app::view::IterationsTab;
use crate::app::widgets::{self, Dock, PaneViewer};
use crate::diagram::Ink;
use crate::solve::decomposition::history::History;
use crate::solve::decomposition::nearest::Nearest;
use crate::solve::{Method, Options};

const TOLERANCES: [f64; 6] = [1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10];

#[derive(Default)]
pub struct Iterations {
    pub history: Inquiry<(Edition, Options), Arc<Nearest>>,
    /// `None` follows the toolbar where that names a decomposition.
    method: Option<Method>,
    tolerance: Option<f64>,
    transport: Transport,
    frame: Option<Frame>,
    views: Views,
}

/// What the parts of the panel keep between frames.
#[derive(Default)]
struct Views {
    subsystems: SubsystemsTable,
    history: HistoryTable,
    equations: Equations,
    values: ValuePlot,
}

impl Iterations {
    /// The paper's method is the first choice.
    pub fn options(&self, session: &Session) -> Options {
        let of_toolbar = Some(session.solver.method).filter(|method| method.is_decomposition());
        let options = Options::new(self.method.or(of_toolbar).unwrap_or(Method::Paper));
        Options {
            tolerance: self.tolerance.unwrap_or(options.tolerance),
            ..options
        }
    }

    pub fn follow(&mut self, ctx: &Context, session: &Session, is_shown: bool) {
        let Some((_, meaning)) = session.solver.shop().filter(|_| is_shown) else {
            self.frame = None;
            self.transport.pause();
            return self.history.clear();
        };
        let options = self.options(session);
        let question = (meaning, options.clone());
        if !self.history.has_asked(&question) {
            let network = session.network();
            self.history.ask(ctx, question, move |control, _| {
                let recorded = Nearest::record_in_shown_unit(&network, &options, control);
                recorded
                    .map(Arc::new)
                    .map_err(|error| Refusal::Other(error.to_string()))
            });
        }
        self.history.poll();
        let earlier = self.frame.take();
        self.frame = self.history.answer().map(|nearest| {
            let step = self.transport.step(&nearest.history);
            let mut frame = Frame::at(&nearest.history, self.history.edition, step, earlier);
            frame.take_in_hand(&nearest.history, session.selected_name().as_deref());
            frame
        });
    }

    pub fn emphasis(&self) -> Emphasis {
        self.frame.as_ref().map(Frame::emphasis).unwrap_or_default()
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, dock: &mut Dock<IterationsTab>) {
        let nearest = self.history.answer().cloned();
        let step_before = self.transport.position();
        Panel::top("controls")
            .frame(theme::panel(ui, 4))
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.horizontal(|ui| self.controls(ui, session, nearest.as_deref()));
                match (&nearest, self.history.refusal()) {
                    (_, Some(refusal)) => widgets::warning(ui, refusal.to_string()),
                    (Some(nearest), None) => basis(ui, nearest, session),
                    (None, None) => {}
                }
            });
        if let Some((nearest, frame)) = nearest.as_ref().zip(self.frame.as_ref()) {
            let mut parts = Parts {
                history: &nearest.history,
                frame,
                session,
                transport: &mut self.transport,
                views: &mut self.views,
            };
            dock.show(ui, &mut parts);
        }
        if self.transport.position() != step_before {
            ui.ctx().request_repaint();
        }
    }

    fn controls(&mut self, ui: &mut Ui, session: &mut Session, nearest: Option<&Nearest>) {
        let options = self.options(session);
        let is_replaced = nearest.is_some_and(|nearest| nearest.replaced.is_some());
        let method = if is_replaced {
            Method::Refined
        } else {
            options.method
        };
        let methods = Method::ALL
            .into_iter()
            .filter(|method| method.is_decomposition());
        self.method =
            widgets::choice(ui, "Algorithm", method, methods, Method::title).or(self.method);
        let label = |tolerance: f64| format!("Tolerance {tolerance:.0e}");
        self.tolerance = widgets::choice(ui, "Tolerance", options.tolerance, TOLERANCES, label)
            .or(self.tolerance);
        if let Some(nearest) = nearest {
            self.transport.show(ui, &nearest.history, session);
        }
        widgets::progress(ui, &self.history.task);
    }
}

/// One line on how this run stands to the shop and to the headline.
fn basis(ui: &mut Ui, nearest: &Nearest, session: &Session) {
    let end = nearest.history.end();
    if let Some(Err(reason)) = end.outcome() {
        return widgets::warning(ui, reason.cause());
    }
    let units = &end.shop().units;
    let open = if units.is_weekly { "open " } else { "" };
    let mut sentences = vec![format!(
        "Rates are {} per {open}{}.",
        units.parts(),
        units.time.word()
    )];
    sentences.extend(
        nearest
            .replaced
            .as_ref()
            .map(|reason| format!("{} So this is Refined.", reason.cause())),
    );
    sentences.extend(
        nearest
            .simplified()
            .map(|words| format!("Simplified: {words}.")),
    );
    sentences.extend(
        session
            .solver
            .latest()
            .map(|solution| match solution.method {
                method if method == end.method() => {
                    "The headline figures come from this method.".into()
                }
                method => format!(
                    "The headline figures come from another method: {}.",
                    method.title()
                ),
            }),
    );
    ui.add(Label::new(theme::inked(ui, sentences.join(" "), Ink::Muted).small()).wrap());
}

/// The parts of the panel in one frame.
struct Parts<'a> {
    history: &'a History,
    frame: &'a Frame,
    session: &'a mut Session,
    transport: &'a mut Transport,
    views: &'a mut Views,
}

impl PaneViewer<IterationsTab> for Parts<'_> {
    fn show(&mut self, ui: &mut Ui, tab: IterationsTab) {
        let Self {
            history,
            frame,
            session,
            transport,
            views,
        } = self;
        let ui = &mut widgets::padded(ui);
        match tab {
            IterationsTab::Subsystems => views.subsystems.show(ui, frame, session),
            IterationsTab::History => views.history.show(ui, history, frame, transport, session),
            IterationsTab::Equations => {
                views.equations.show(ui, history, frame, transport, session)
            }
            IterationsTab::Subsystem => picture::show(ui, &frame.in_hand),
            IterationsTab::Residual => plots::residual(ui, history, frame, transport),
            IterationsTab::Values => views.values.show(ui, history, frame, transport),
            IterationsTab::States => plots::states(ui, &frame.in_hand),
        }
    }
}
