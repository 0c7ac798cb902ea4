//! Keeps the figures in step with the document: an estimate at once, then the exact or simulated answer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::document::Document;
use super::task::{Edition, Inquiry};
use crate::model::{Problem, Problems, Shop, TimeUnit};
use crate::solve::{Method, NoAnswer, Options, Solution, solve_shop, solve_with_interim};
use crate::support::control::Control;

/// Figures are not dimmed for a wait shorter than this, and no long solve starts while edits come faster.
const MOMENT: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct Solver {
    pub method: Method,
    pub inquiry: Inquiry<(Edition, Method), Answer>,
    shop: Option<Result<Arc<Shop>, Problems>>,
    asked_at: Option<Instant>,
}

#[derive(Clone)]
pub struct Answer {
    pub solution: Arc<Solution>,
    pub unit: TimeUnit,
}

impl Solver {
    pub fn follow(&mut self, ctx: &Context, document: &Document) {
        let question = (document.meaning(), self.method);
        if !self.inquiry.has_asked(&question) {
            let shop = Shop::new(document.network()).map(Arc::new);
            match shop.clone() {
                Ok(shop) => {
                    self.inquiry.ask(ctx, question, move |control, interim| solve(&shop, question.1, control, interim))
                }
                Err(_) => {
                    self.inquiry.task.cancel();
                    (self.inquiry.question, self.inquiry.is_current) = (Some(question), false);
                }
            }
            (self.shop, self.asked_at) = (Some(shop), Some(Instant::now()));
            ctx.request_repaint();
        }
        self.inquiry.poll();
    }

    /// The document as the solvers take it, if it is valid, with the edition of its meaning.
    pub fn shop(&self) -> Option<(Arc<Shop>, Edition)> {
        Some((Arc::clone(self.shop.as_ref()?.as_ref().ok()?), self.inquiry.question?.0))
    }

    pub fn problems(&self) -> &[Problem] {
        self.shop.as_ref().and_then(|shop| shop.as_ref().err()).map_or(&[], |problems| &problems.0)
    }

    /// The last figures, which may be those of an earlier state.
    pub fn latest(&self) -> Option<&Answer> {
        self.inquiry.answer()
    }

    pub fn current(&self) -> Option<&Answer> {
        self.latest().filter(|_| self.inquiry.is_current)
    }

    pub fn is_dimmed(&self) -> bool {
        !self.inquiry.is_current
            && (!self.problems().is_empty() || self.asked_at.is_some_and(|asked| asked.elapsed() > MOMENT))
    }

    /// Why the method has no answer, or why its answer may be off.
    pub fn doubts(&self) -> Vec<String> {
        let warnings = self.current().into_iter().flat_map(|answer| answer.solution.warnings());
        self.inquiry.refusal().map(String::from).into_iter().chain(warnings).collect()
    }
}

fn solve(shop: &Arc<Shop>, method: Method, control: &Control, interim: &dyn Fn(Answer)) -> Result<Answer, NoAnswer> {
    let answer = |solution| Answer { solution: Arc::new(solution), unit: shop.time_unit };
    let mut estimate = None;
    if !method.is_decomposition() {
        estimate = solve_shop(shop, &Options::new(Method::Refined), &control.part()).ok().map(answer);
        estimate.iter().cloned().for_each(interim);
        std::thread::sleep(MOMENT);
    }
    match solve_with_interim(shop, &Options::new(method), control, &mut |solution| interim(answer(solution))) {
        Err(NoAnswer::Stopped) => estimate.ok_or(NoAnswer::Stopped),
        outcome => outcome.map(answer),
    }
}
