//! Keeps the figures in step with the document. A simulation's figures come at once, and sharpen in place.

use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::document::Document;
use super::task::{Edition, Inquiry};
use crate::design::solved::SolvedShops;
use crate::model::{Problem, Problems, Shop};
use crate::solve::{
    Method, NoAnswer, Options, Solution, Warning, exact, solve_shop, solve_with_interim,
};
use crate::support::control::Control;

/// Figures are not dimmed for a wait shorter than this.
const MOMENT: Duration = Duration::from_millis(150);
/// A shop with more stations takes a while to fill, so an estimate stands in for it meanwhile.
const SLOW_TO_FILL: usize = 200;
const STAND_IN_ITERATIONS: u64 = 40;
/// What a longer run aims at.
const SHARP: f64 = 0.001;

#[derive(Default)]
pub struct Solver {
    pub method: Method,
    pub inquiry: Inquiry<(Edition, Options), Arc<Solution>>,
    /// By that method. Every panel reads a shop's figures from here.
    pub solved: SolvedShops,
    /// The meaning of the document for which a longer run was asked.
    longer_for: Option<Edition>,
    shop: Option<Result<Arc<Shop>, Problems>>,
    asked_at: Option<Instant>,
}

impl Solver {
    pub fn follow(&mut self, ctx: &Context, document: &Document) {
        if self.solved.options.method != self.method {
            self.solved = SolvedShops::new(Options::new(self.method));
        }
        let is_longer =
            self.longer_for == Some(document.meaning()) && !self.method.is_decomposition();
        let options = match is_longer {
            true => Options {
                precision: Some(SHARP),
                ..Options::new(Method::Simulation)
            },
            false => Options::new(self.method),
        };
        let question = (document.meaning(), options.clone());
        if !self.inquiry.has_asked(&question) {
            let shop = Shop::new(document.network()).map(Arc::new);
            let events_so_far = self
                .current()
                .and_then(|solution| solution.events)
                .unwrap_or(0);
            let to_beat = if is_longer { events_so_far } else { 0 };
            let known = self.solved.get(document.network()).filter(|_| !is_longer);
            match shop.clone() {
                Ok(shop) => self.inquiry.ask(ctx, question, move |control, interim| {
                    known.map_or_else(|| solve(&shop, &options, to_beat, control, interim), Ok)
                }),
                Err(_) => self.inquiry.leave_open(question),
            }
            self.shop = Some(shop);
            self.asked_at = (!is_longer).then(Instant::now);
            ctx.request_repaint();
        }
        let edition = self.inquiry.edition;
        self.inquiry.poll();
        if let Some(solution) = self.settled().filter(|_| self.inquiry.edition != edition) {
            self.solved
                .keep(Arc::clone(document.network()), Arc::clone(solution));
        }
    }

    pub fn choose(&mut self, method: Method) {
        self.method = method;
        self.longer_for = None;
    }

    /// Whether the figures are those of a simulation that has ended, and could go on.
    pub fn can_run_longer(&self) -> bool {
        let could = |it: &Arc<Solution>| {
            it.events.is_some() || it.warnings.contains(&Warning::TooSlowToSimulate)
        };
        let is_done =
            self.longer_for.is_some() && self.longer_for == self.shop().map(|(_, meaning)| meaning);
        !self.inquiry.task.is_running() && !is_done && self.current().is_some_and(could)
    }

    pub fn run_longer(&mut self) {
        self.longer_for = self.shop().map(|(_, meaning)| meaning);
    }

    /// The document as the solvers take it, if it is valid, with the edition of its meaning.
    pub fn shop(&self) -> Option<(Arc<Shop>, Edition)> {
        Some((
            Arc::clone(self.shop.as_ref()?.as_ref().ok()?),
            self.inquiry.question.as_ref()?.0,
        ))
    }

    pub fn problems(&self) -> &[Problem] {
        self.shop
            .as_ref()
            .and_then(|shop| shop.as_ref().err())
            .map_or(&[], |problems| &problems.0)
    }

    /// The last figures, which may be those of an earlier state.
    pub fn latest(&self) -> Option<&Arc<Solution>> {
        self.inquiry.answer()
    }

    pub fn current(&self) -> Option<&Arc<Solution>> {
        if !self.inquiry.is_current {
            return None;
        }
        self.latest()
    }

    /// The figures of the shop as it is, once they have stopped sharpening.
    pub fn settled(&self) -> Option<&Arc<Solution>> {
        if self.inquiry.task.is_running() {
            return None;
        }
        self.current()
    }

    pub fn is_dimmed(&self) -> bool {
        !self.inquiry.is_current
            && (!self.problems().is_empty()
                || self.asked_at.is_some_and(|asked| asked.elapsed() > MOMENT))
    }
}

/// Figures from fewer events than `to_beat` would be a step back, and are not shown.
fn solve(
    shop: &Arc<Shop>,
    options: &Options,
    to_beat: u64,
    control: &Control,
    interim: &dyn Fn(Arc<Solution>),
) -> Result<Arc<Solution>, NoAnswer> {
    let is_slow = shop.topology.live.len() > SLOW_TO_FILL
        || exact::estimate_states(shop)
            .is_ok_and(|states| (exact::Budget::QUICK.states as f64..5e6).contains(&states));
    let mut stand_in = None;
    if is_slow && to_beat == 0 && !options.method.is_decomposition() {
        let estimate = Options {
            most_iterations: Some(STAND_IN_ITERATIONS),
            is_trial: true,
            ..Options::new(Method::Refined)
        };
        if let Ok(solution) = solve_shop(shop, &estimate, &control.part()) {
            interim(Arc::new(Solution {
                is_interim: true,
                ..solution.clone()
            }));
            stand_in = Some(solution);
        }
    }
    let sharper = |solution: Solution| {
        let is_filling = solution.warnings.contains(&Warning::StillWarmingUp);
        if solution.events > Some(to_beat) && !(is_filling && stand_in.is_some()) {
            interim(Arc::new(solution));
        }
    };
    match solve_with_interim(shop, options, control, Some(&sharper)) {
        Err(NoAnswer::Stopped) => stand_in.map(Arc::new).ok_or(NoAnswer::Stopped),
        outcome => outcome.map(Arc::new),
    }
}
