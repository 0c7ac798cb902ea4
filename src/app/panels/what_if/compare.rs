//! The shop beside its baseline, which is one of its scenarios.

use std::sync::Arc;

use eframe::egui::{Context, Id, Ui};

use crate::app::command::Command;
use crate::app::session::Session;
use crate::app::task::{Edition, Inquiry};
use crate::app::widgets::{self, Marks, TableView};
use crate::design::compare::Comparison;
use crate::diagram::{Ink, Remark};
use crate::model::{Name, Network};
use crate::solve::figure::Measure;
use crate::solve::{Solution, Warning};

/// A smaller change of a station's WIP is not marked on the canvas.
const LEAST_MARKED: f64 = 0.05;

#[derive(Default)]
pub struct Compare {
    baseline: Option<Baseline>,
    /// The baseline's result. It is looked up again whenever the shop's figures settle, as the two may be one shop.
    pub solved: Inquiry<(Edition, Edition), Arc<Solution>>,
    /// With the editions of both solutions.
    comparison: Option<((Edition, Edition), Comparison)>,
    inputs: TableView,
    figures: TableView,
}

struct Baseline {
    network: Arc<Network>,
    edition: Edition,
}

impl Compare {
    pub fn follow(&mut self, ctx: &Context, session: &Session) {
        let pinned = session
            .document
            .network()
            .baseline()
            .map(|scenario| &scenario.shop);
        if pinned.map(Arc::as_ptr) != self.baseline.as_ref().map(|it| Arc::as_ptr(&it.network)) {
            let baseline = pinned.map(|network| Baseline {
                network: Arc::clone(network),
                edition: Edition::next(),
            });
            *self = Self {
                baseline,
                ..Self::default()
            };
        }
        let Some(baseline) = &self.baseline else {
            return;
        };
        let question = (baseline.edition, session.solver.inquiry.edition);
        if session.solver.settled().is_some() && !self.solved.has_asked(&question) {
            let network = Arc::clone(&baseline.network);
            let solved = session.solver.solved.clone();
            self.solved.ask(ctx, question, move |control, _| {
                solved.solve_somehow(&network, control)
            });
        }
        self.solved.poll();
        let key = (self.solved.edition, session.solver.inquiry.edition);
        if self.comparison.as_ref().is_none_or(|(old, _)| *old != key) {
            let solutions = self.solved.answer().zip(session.solver.latest());
            self.comparison = solutions.map(|(before, now)| {
                (
                    key,
                    Comparison::new((&baseline.network, before), (&session.network(), now)),
                )
            });
        }
    }

    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref().map(|(_, comparison)| comparison)
    }

    pub fn remarks(&self) -> impl Iterator<Item = (Name, Remark)> {
        let stations = self
            .comparison()
            .into_iter()
            .flat_map(|comparison| &comparison.stations);
        let changed =
            stations.filter(|(_, wip)| !wip.is_noise() && wip.change().abs() >= LEAST_MARKED);
        changed.map(|(name, wip)| {
            let ink = if wip.change() < 0.0 {
                Ink::Good
            } else {
                Ink::Problem
            };
            (
                name.clone(),
                Remark {
                    text: format!("WIP {}", wip.text(Measure::Parts)),
                    ink,
                },
            )
        })
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let [mut left, mut right] = widgets::columns(ui, [1.0, 1.1]);
        left.horizontal(|ui| {
            for command in Command::COMPARE {
                command.button(ui, session);
            }
            widgets::progress(ui, &self.solved.task);
            if self.baseline.is_some() && ui.button("Unpin").clicked() {
                session
                    .document
                    .edit("baseline", |network| network.set_baseline(None));
                ui.ctx().request_repaint();
            }
        });
        if let Some(refusal) = self.solved.refusal() {
            return widgets::warning(&mut left, format!("The baseline has no answer. {refusal}"));
        }
        let network = session.network();
        let (Some(baseline), Some((key, comparison))) = (network.baseline(), &self.comparison)
        else {
            return widgets::hint(
                &mut left,
                "Pin the shop and edit on. The changes show in the headline, on the canvas, here and in the report.",
            );
        };
        let doubts = self
            .solved
            .answer()
            .into_iter()
            .flat_map(|before| &before.warnings)
            .filter(|it| it.is_alarm())
            .map(Warning::to_string);
        let remarks: Vec<String> = comparison
            .caveat()
            .map(String::from)
            .into_iter()
            .chain(doubts)
            .collect();
        widgets::hint(
            &mut left,
            format!(
                "The baseline is \"{}\". {}",
                baseline.name,
                remarks.join(" ")
            ),
        );
        self.inputs.show(
            &mut left,
            Id::new(key),
            || comparison.inputs_table(),
            Marks::default(),
        );
        self.figures.show(
            &mut right,
            Id::new(key),
            || comparison.table(),
            Marks::default(),
        );
    }
}
