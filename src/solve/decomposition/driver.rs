//! The one loop that drives every decomposition, a subsystem at a time.

use std::sync::Arc;

use super::{Equation, Subsystem};
use crate::model::{Shop, StationId};
use crate::solve::{Method, NoAnswer, Solution};
use crate::support::control::Control;

/// Which of a subsystem's values a visit brings up to date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// P_s, and μ_u in the subsystems downstream.
    Forward,
    /// μ_d and P_b.
    Backward,
    Both,
}

impl Pass {
    pub fn includes(self, half: Self) -> bool {
        self == Self::Both || self == half
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SubsystemVisit {
    pub station: StationId,
    pub pass: Pass,
}

/// How an iteration ended.
pub struct Progress {
    /// The largest relative change that the iteration made.
    pub change: f64,
    /// The relative error that is held against the tolerance.
    pub residual: f64,
    /// `Some` is a reason to stop: the rates have settled, or never will.
    pub outcome: Option<Result<(), NoAnswer>>,
}

/// A decomposition that takes one step at a time.
pub trait Stepper: Send + Sync {
    fn method(&self) -> Method;
    /// The visits that make up one iteration.
    fn schedule(&self) -> Vec<SubsystemVisit>;
    fn begin_iteration(&mut self);
    fn visit(&mut self, visit: SubsystemVisit);
    fn end_iteration(&mut self, number: u64) -> Progress;
    /// The figures that the present values give.
    fn solution(&self) -> Result<Solution, NoAnswer>;
    /// The present values of a subsystem that parts reach.
    fn subsystem(&self, station: StationId) -> Subsystem;
    /// The chances of 0 to C parts, and then of 1 to N servers blocked.
    fn state_probabilities(&self, station: StationId) -> Vec<f64>;
    /// The equations of a visit. They hold when that has just been made.
    fn visit_equations(&self, _: StationId, _: Pass) -> Vec<Equation> {
        Vec::new()
    }
    /// The equations of the values that are worked out whenever they are read.
    fn present_equations(&self, _: StationId) -> Vec<Equation> {
        Vec::new()
    }
    fn duplicate(&self) -> Box<dyn Stepper>;
}

/// A decomposition somewhere between its initial values and its end.
pub struct Run {
    shop: Arc<Shop>,
    stepper: Box<dyn Stepper>,
    schedule: Arc<[SubsystemVisit]>,
    steps: u64,
    residual: f64,
    outcome: Option<Result<(), NoAnswer>>,
}

impl Clone for Run {
    fn clone(&self) -> Self {
        let shop = Arc::clone(&self.shop);
        let schedule = Arc::clone(&self.schedule);
        Self {
            shop,
            schedule,
            stepper: self.stepper.duplicate(),
            outcome: self.outcome.clone(),
            ..*self
        }
    }
}

impl Run {
    const MOST_ITERATIONS: u64 = 100_000;

    pub(super) fn new(shop: &Arc<Shop>, stepper: impl Stepper + 'static) -> Self {
        let schedule = stepper.schedule().into();
        Self {
            shop: Arc::clone(shop),
            stepper: Box::new(stepper),
            schedule,
            steps: 0,
            residual: f64::NAN,
            outcome: None,
        }
    }

    /// Visits the next subsystem. Returns whether that ended an iteration.
    pub(super) fn step(&mut self) -> bool {
        let place = (self.steps % self.steps_per_iteration()) as usize;
        if place == 0 {
            self.stepper.begin_iteration();
        }
        self.stepper.visit(self.schedule[place]);
        self.steps += 1;
        if place + 1 < self.schedule.len() {
            return false;
        }
        let iterations = self.iterations();
        let Progress {
            residual, outcome, ..
        } = self.stepper.end_iteration(iterations);
        let exhausted = || {
            (iterations >= Self::MOST_ITERATIONS).then(|| {
                Err(NoAnswer::Unsettled {
                    method: self.method(),
                    iterations,
                })
            })
        };
        self.outcome = outcome.or_else(exhausted);
        self.residual = residual;
        true
    }

    /// Steps until there is a reason to stop, and shows `observe` the end of each iteration.
    pub(super) fn finish(&mut self, control: &Control, mut observe: impl FnMut(&Self)) {
        while self.outcome.is_none() {
            if control.is_stopped() {
                self.outcome = Some(Err(NoAnswer::Stopped));
            } else if self.step() {
                observe(self);
            }
        }
    }

    pub(super) fn solution(&self) -> Result<Solution, NoAnswer> {
        self.outcome.clone().unwrap_or(Err(NoAnswer::Stopped))?;
        Ok(Solution {
            iterations: Some(self.iterations()),
            ..self.stepper.solution()?
        })
    }

    pub fn shop(&self) -> &Shop {
        &self.shop
    }

    pub fn method(&self) -> Method {
        self.stepper.method()
    }

    pub fn schedule(&self) -> &[SubsystemVisit] {
        &self.schedule
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn steps_per_iteration(&self) -> u64 {
        self.schedule.len() as u64
    }

    /// The number of whole iterations so far.
    pub fn iterations(&self) -> u64 {
        self.steps / self.steps_per_iteration()
    }

    /// That of the last whole iteration.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    pub fn outcome(&self) -> Option<&Result<(), NoAnswer>> {
        self.outcome.as_ref()
    }

    pub fn subsystem(&self, station: StationId) -> Subsystem {
        if self.shop.topology.steps_at[station].is_empty() {
            return Subsystem::idle(self.shop.stations[station].name.clone());
        }
        self.stepper.subsystem(station)
    }

    /// Every subsystem, in file order.
    pub fn subsystems(&self) -> Vec<Subsystem> {
        self.shop
            .stations
            .indices()
            .map(|station| self.subsystem(station))
            .collect()
    }

    pub fn state_probabilities(&self, station: StationId) -> Vec<f64> {
        self.stepper.state_probabilities(station)
    }

    pub(super) fn visit_equations(&self, station: StationId, half: Pass) -> Vec<Equation> {
        self.stepper.visit_equations(station, half)
    }

    pub(super) fn present_equations(&self, station: StationId) -> Vec<Equation> {
        self.stepper.present_equations(station)
    }
}

/// A forward pass over `order`, then a backward one.
pub(super) fn there_and_back(order: &[StationId], passes: [Pass; 2]) -> Vec<SubsystemVisit> {
    let there = order.iter().map(|&station| SubsystemVisit {
        station,
        pass: passes[0],
    });
    there
        .chain(order.iter().rev().map(|&station| SubsystemVisit {
            station,
            pass: passes[1],
        }))
        .collect()
}
