//! The shop beside a baseline: itself as it was when pinned, or a saved file.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Context, Id, Ui};

use crate::app::command::Command;
use crate::app::session::Session;
use crate::app::solver::Answer;
use crate::app::task::{Edition, Inquiry};
use crate::app::widgets::{self, Marks, TableView};
use crate::design::compare::Comparison;
use crate::diagram::{Ink, Remark};
use crate::model::{Name, Network, TimeUnit};
use crate::solve::{Method, Options, Solution, solve_shop};
use crate::support::disk;

/// A smaller change of a station's WIP is not marked on the canvas.
const LEAST_MARKED: f64 = 0.02;

#[derive(Default)]
pub struct Compare {
    pub baseline: Inquiry<Edition, Baseline>,
    /// With the editions of the baseline and of the figures.
    comparison: Option<((Edition, Edition), Comparison)>,
    table: TableView,
}

/// A shop solved both ways, so that an estimate is set against an estimate.
#[derive(Clone)]
pub struct Baseline {
    label: String,
    answer: Answer,
    estimate: Option<Arc<Solution>>,
}

impl Baseline {
    pub fn compared_with(&self, solution: &Solution, unit: TimeUnit) -> Comparison {
        let alike = self.estimate.as_ref().filter(|estimate| estimate.method == solution.method);
        Comparison::new((alike.unwrap_or(&self.answer.solution), self.answer.unit), (solution, unit))
    }
}

impl Compare {
    pub fn pin(&mut self, ctx: &Context, session: &Session) {
        let network = session.network();
        self.solve(ctx, "the pinned shop".into(), session.solver.method, move || Ok(Network::clone(&network)));
    }

    pub fn open(&mut self, ctx: &Context, path: PathBuf, method: Method) {
        self.solve(ctx, disk::file_name(&path), method, move || Network::open(path));
    }

    fn solve(
        &mut self,
        ctx: &Context,
        label: String,
        method: Method,
        network: impl FnOnce() -> Result<Network, crate::FileError> + Send + 'static,
    ) {
        self.baseline.outcome = None;
        self.baseline.ask(ctx, Edition::next(), move |control, _| -> Result<_, Box<dyn std::error::Error>> {
            let shop = Arc::new(crate::model::Shop::new(&network()?)?);
            let solved = |method| solve_shop(&shop, &Options::new(method), control).map(Arc::new);
            Ok(Baseline {
                label,
                estimate: solved(Method::Refined).ok(),
                answer: Answer { solution: solved(method)?, unit: shop.time_unit },
            })
        });
    }

    pub fn follow(&mut self, session: &Session) {
        self.baseline.poll();
        let key = (self.baseline.edition, session.solver.inquiry.edition);
        self.comparison = self.baseline.answer().zip(session.solver.latest()).map(|(baseline, now)| {
            self.comparison
                .take()
                .filter(|(old, _)| *old == key)
                .unwrap_or_else(|| (key, baseline.compared_with(&now.solution, now.unit)))
        });
    }

    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref().map(|(_, comparison)| comparison)
    }

    pub fn remarks(&self) -> impl Iterator<Item = (Name, Remark)> {
        let stations = self.comparison().into_iter().flat_map(|comparison| &comparison.stations);
        let changed = stations.filter(|(_, wip)| !wip.is_noise() && wip.change().abs() >= LEAST_MARKED);
        changed.map(|(name, wip)| (name.clone(), Remark { text: format!("WIP {}", wip.text()), ink: Ink::Muted }))
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let [mut left, mut right] = widgets::columns(ui, [1.0, 1.4]);
        left.horizontal(|ui| {
            Command::COMPARE.into_iter().for_each(|command| command.button(ui, session));
            widgets::progress(ui, &self.baseline.task);
            if self.baseline.answer().is_some() && ui.button("Unpin").clicked() {
                self.baseline.clear();
                ui.ctx().request_repaint();
            }
        });
        self.baseline.refusal().into_iter().for_each(|refusal| widgets::warning(&mut left, refusal));
        let (Some(baseline), Some((key, comparison))) = (self.baseline.answer(), &self.comparison) else {
            return widgets::hint(
                &mut left,
                "Pin the shop and edit on. The changes show in the headline, on the canvas, here and in the report.",
            );
        };
        widgets::hint(
            &mut left,
            format!("The baseline is {}. {}", baseline.label, baseline.answer.solution.confidence()),
        );
        comparison.caveat().into_iter().for_each(|caveat| widgets::hint(&mut left, caveat));
        self.table.show(&mut right, Id::new(key), || comparison.table(), Marks::default());
    }
}
