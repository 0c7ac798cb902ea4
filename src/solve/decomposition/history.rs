//! A finished run of a decomposition in which every step can be reached, in bounded memory.
//!
//! It keeps copies of the run at evenly spaced iterations, and replays from the nearest. When there are too
//! many, every other one goes.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Equation, Pass, Run, SubsystemVisit, Term, with_fallback};
use crate::model::{Shop, StationId};
use crate::solve::fold::Fold;
use crate::solve::{NoAnswer, Options};
use crate::support::control::Control;

/// The stations and links of all checkpoints together.
const MOST_KEPT: usize = 150_000;

pub struct History {
    /// The run at iterations 0, `stride`, 2·`stride`, …
    checkpoints: Vec<Run>,
    stride: u64,
    end: Run,
    pub tolerance: f64,
    residuals: Vec<f64>,
}

/// Equations that hold at one moment.
pub struct Workings {
    /// The visit that used them. `None` is the present, for values that are worked out whenever they are read.
    pub step: Option<u64>,
    pub equations: Vec<Equation>,
}

impl History {
    /// Runs to the end. A run that collapses or oscillates has a history too.
    pub fn record(
        shop: &Arc<Shop>,
        options: &Options,
        control: &Control,
    ) -> Result<Self, NoAnswer> {
        let size = shop.stations.len() + shop.topology.links.len();
        Self::with_room(shop, options, control, (MOST_KEPT / size).clamp(4, 500))
    }

    pub(crate) fn with_room(
        shop: &Arc<Shop>,
        options: &Options,
        control: &Control,
        room: usize,
    ) -> Result<Self, NoAnswer> {
        with_fallback(
            &Fold::new(shop, options.method)?.plain,
            options,
            |mut run| {
                let mut checkpoints = vec![run.clone()];
                let mut stride = 1;
                let mut residuals = Vec::new();
                run.finish(control, |run| {
                    residuals.push(run.residual());
                    if run.iterations() % stride == 0 {
                        checkpoints.push(run.clone());
                    }
                    if checkpoints.len() > room {
                        stride *= 2;
                        checkpoints.retain(|kept| kept.iterations() % stride == 0);
                    }
                });
                (
                    run.clone(),
                    Self {
                        checkpoints,
                        stride,
                        end: run,
                        tolerance: options.tolerance,
                        residuals,
                    },
                )
            },
        )
    }

    pub fn end(&self) -> &Run {
        &self.end
    }

    /// One for each iteration.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The run at evenly spaced iterations (at every one, if it is short), and at its end.
    pub fn samples(&self) -> impl Iterator<Item = &Run> {
        self.checkpoints
            .iter()
            .filter(|run| run.steps() < self.end.steps())
            .chain([&self.end])
    }

    /// The run after `steps` visits. A `near` run of this history saves replaying if it lies shortly before.
    pub fn at(&self, steps: u64, near: Option<&Run>) -> Run {
        let steps = steps.min(self.end.steps());
        let checkpoint =
            &self.checkpoints[(steps / self.end.steps_per_iteration() / self.stride) as usize];
        let starts = [near, Some(&self.end)].into_iter().flatten();
        let start = starts
            .filter(|run| (checkpoint.steps()..=steps).contains(&run.steps()))
            .max_by_key(|run| run.steps());
        let mut run = start.unwrap_or(checkpoint).clone();
        while run.steps() < steps {
            run.step();
        }
        run
    }

    /// The visit that was step number `steps`; none for the initial values.
    pub fn visit(&self, steps: u64) -> Option<SubsystemVisit> {
        Some(self.end.schedule()[(steps.checked_sub(1)? % self.end.steps_per_iteration()) as usize])
    }

    /// The equations of a subsystem in this run of the history, the newest first.
    pub fn workings(&self, run: &Run, station: StationId) -> Vec<Workings> {
        let halves = [Pass::Forward, Pass::Backward].into_iter();
        let steps: BTreeSet<u64> = halves
            .filter_map(|half| self.last_visit(station, half, run.steps()))
            .collect();
        let of_visit = |step: u64| {
            let equations = self
                .at(step, Some(run))
                .visit_equations(station, self.visit(step)?.pass);
            Some(Workings {
                step: Some(step),
                equations,
            })
        };
        let present = Workings {
            step: None,
            equations: run.present_equations(station),
        };
        let all = steps
            .into_iter()
            .rev()
            .filter_map(of_visit)
            .chain([present]);
        all.filter(|workings| !workings.equations.is_empty())
            .collect()
    }

    /// The step that worked out a term which the equations of `step` read. `None` for an initial value.
    pub fn origin_of(&self, term: &Term, step: u64) -> Option<u64> {
        let is_supply = ["μ_u", "R_u"].contains(&term.symbol);
        let half = if is_supply {
            Pass::Forward
        } else {
            Pass::Backward
        };
        self.last_visit(term.source?, half, step - 1)
    }

    /// The last step, up to `steps`, that did this half of a visit to `station`.
    fn last_visit(&self, station: StationId, half: Pass, steps: u64) -> Option<u64> {
        let recent = steps.saturating_sub(self.end.steps_per_iteration())..=steps;
        recent.rev().find(|&step| {
            self.visit(step)
                .is_some_and(|visit| visit.station == station && visit.pass.includes(half))
        })
    }
}
