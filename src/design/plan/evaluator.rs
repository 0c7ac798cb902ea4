//! Tries configurations, and remembers what each one gave.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::space::{Configuration, DecisionSpace};
use super::targets::{self, Constraints, Violation};
use crate::design::compare::Difference;
use crate::design::evaluation::{SimulationBudget, estimate, sound_estimate};
use crate::model::Shop;
use crate::solve::overload::{refuse_load_from, takes_every_order};
use crate::solve::{NoAnswer, Solution, StationResult, Warning, figure};
use crate::support::control::Control;

/// A station that is free for this share of its time is far from limiting the shop.
const PLAIN_SLACK: f64 = 0.05;

/// What a configuration gave.
#[derive(Clone)]
pub struct Trial {
    pub configuration: Configuration,
    pub outcome: Result<Arc<Solution>, NoAnswer>,
    pub violations: Vec<Violation>,
    /// 0 where every target is met, and infinite without an answer.
    pub shortfall: f64,
    /// What the search brings down: the cost, less the margin earned if there is no target.
    pub expense: f64,
    /// What its priced variables cost.
    pub outlay: f64,
}

/// How far a trial can be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fidelity {
    /// By `refined`, for a shop on which it does not warn.
    Estimate,
    /// Exactly, or by a short simulation.
    Screen,
    /// Exactly, or by a simulation that goes on if it is close.
    Measure,
    /// On a fresh seed.
    Confirm,
}

pub struct Evaluator<'a> {
    pub space: &'a DecisionSpace<'a>,
    pub constraints: Constraints,
    pub counts_margin: bool,
    pub control: &'a Control,
    cache: Mutex<TrialCache>,
}

#[derive(Default)]
struct TrialCache {
    trials: FxHashMap<(Configuration, Fidelity), Trial>,
    /// In the seconds of [`SimulationBudget`].
    spent: f64,
    /// The least expense of a measured shop that meets the targets.
    least_expense: Option<f64>,
}

impl Trial {
    pub fn meets_targets(&self) -> bool {
        self.shortfall == 0.0
    }

    /// Meeting the targets comes first, then coming near them, then the expense.
    pub fn beats(&self, other: &Self) -> bool {
        if self.meets_targets() && other.meets_targets() {
            self.expense
                < other.expense - 1e-9 * other.expense.abs() - self.doubt_of_purchase(other)
        } else {
            self.shortfall < other.shortfall
        }
    }

    /// What costs more must earn more beyond the noise.
    fn doubt_of_purchase(&self, other: &Self) -> f64 {
        let (Ok(own), Ok(others)) = (&self.outcome, &other.outcome) else {
            return 0.0;
        };
        let profit = Difference::of_figure(&figure::PROFIT, others, own);
        if self.outlay > other.outlay {
            profit.map_or(0.0, |it| it.noise)
        } else {
            0.0
        }
    }

    pub fn is_simulated(&self) -> bool {
        self.outcome
            .as_ref()
            .is_ok_and(|solution| solution.events.is_some())
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(
        space: &'a DecisionSpace<'a>,
        constraints: Constraints,
        counts_margin: bool,
        control: &'a Control,
    ) -> Self {
        Self {
            space,
            constraints,
            counts_margin,
            control,
            cache: Mutex::default(),
        }
    }

    fn with_cache<T>(&self, look: impl FnOnce(&mut TrialCache) -> T) -> T {
        look(
            &mut self
                .cache
                .lock()
                .unwrap_or_else(std::sync::PoisonError::into_inner),
        )
    }

    /// Whether the time that parts take matters, and not only that they get through.
    pub fn counts_time(&self) -> bool {
        let targets = self.constraints.targets;
        let network = self.space.network;
        let can_hold_back =
            network.wip_limit.is_some() || network.stations.iter().any(|it| it.capacity.is_some());
        targets.lead_time.or(targets.on_time).is_some()
            || network.holding_cost > 0.0
            || can_hold_back
    }

    pub fn spent(&self) -> f64 {
        self.with_cache(|cache| cache.spent)
    }

    /// Every configuration that was measured, by its most careful trial.
    pub fn measured(&self) -> Vec<Trial> {
        self.with_cache(|cache| {
            let is_best = |(configuration, fidelity): &(Configuration, Fidelity)| match fidelity {
                Fidelity::Estimate | Fidelity::Screen => false,
                Fidelity::Measure => !cache
                    .trials
                    .contains_key(&(configuration.clone(), Fidelity::Confirm)),
                Fidelity::Confirm => true,
            };
            cache
                .trials
                .iter()
                .filter(|(key, _)| is_best(key))
                .map(|(_, trial)| trial.clone())
                .collect()
        })
    }

    /// A configuration that has been confirmed is never judged by less.
    pub fn trial(&self, configuration: &Configuration, fidelity: Fidelity) -> Trial {
        let known = |fidelity: Fidelity| {
            self.with_cache(|cache| {
                cache
                    .trials
                    .get(&(configuration.clone(), fidelity))
                    .cloned()
            })
        };
        if fidelity >= Fidelity::Measure
            && let Some(confirmed) = known(Fidelity::Confirm)
        {
            return confirmed;
        }
        if let Some(trial) = known(fidelity) {
            return trial;
        }
        let trial = match Shop::new(&self.space.network_at(configuration)).map(Arc::new) {
            // Such as a WIP limit that the batches do not allow.
            Err(_) => self.scored(configuration, Err(NoAnswer::Stopped)),
            Ok(shop) => self.solved(configuration, &shop, fidelity),
        };
        if !self.control.is_stopped() {
            self.with_cache(|cache| {
                if trial.meets_targets() && fidelity >= Fidelity::Measure {
                    cache.least_expense = Some(
                        cache
                            .least_expense
                            .map_or(trial.expense, |it| it.min(trial.expense)),
                    );
                }
                if !trial.meets_targets() && fidelity == Fidelity::Confirm {
                    cache.least_expense = None;
                }
                cache
                    .trials
                    .insert((configuration.clone(), fidelity), trial.clone())
            });
        }
        trial
    }

    fn solved(&self, configuration: &Configuration, shop: &Arc<Shop>, fidelity: Fidelity) -> Trial {
        if let Err(overload) = refuse_load_from(shop, self.constraints.most_load) {
            return self.scored(configuration, Err(overload.into()));
        }
        let evaluate = |budget: SimulationBudget| {
            let outcome = budget.evaluate(shop, self.control);
            let is_simulated = outcome
                .as_ref()
                .is_ok_and(|solution| solution.events.is_some());
            self.with_cache(|cache| {
                cache.spent += if is_simulated { budget.seconds } else { 2e-4 }
            });
            self.scored(configuration, outcome)
        };
        match fidelity {
            Fidelity::Estimate => {
                self.with_cache(|cache| cache.spent += 5e-5 * shop.topology.live.len() as f64);
                self.scored(configuration, estimate(shop, self.control))
            }
            Fidelity::Screen => evaluate(SimulationBudget::SCREENING),
            Fidelity::Measure => {
                let mut trial = self.trial(configuration, Fidelity::Screen);
                // A dearer shop than the best so far is only a step on the way.
                let least = self.with_cache(|cache| cache.least_expense);
                if targets::is_close(&trial.violations)
                    && least.is_none_or(|least| trial.expense < least)
                {
                    trial = evaluate(SimulationBudget::CLOSE);
                }
                let is_in_doubt = trial.outcome.as_ref().is_ok_and(|it| !has_plain_slack(it));
                if trial.meets_targets() && is_in_doubt {
                    // Where time is no aim, the capacity is all that decides.
                    let budget = if self.counts_time() {
                        SimulationBudget::TRIAL
                    } else {
                        SimulationBudget::CLOSE
                    };
                    trial = self.held_to_capacity(trial, shop, budget);
                }
                trial
            }
            Fidelity::Confirm => {
                let trial = evaluate(SimulationBudget::CONFIRMATION);
                self.held_to_capacity(trial, shop, SimulationBudget::CONFIRMATION)
            }
        }
    }

    /// The trial with the shop's capacity. A shop with too little to spare counts as overloaded.
    fn held_to_capacity(&self, trial: Trial, shop: &Shop, budget: SimulationBudget) -> Trial {
        let Ok(solution) = &trial.outcome else {
            return trial;
        };
        let can_pile_up = shop
            .feeds
            .indices()
            .any(|feed| takes_every_order(shop, feed));
        if !can_pile_up && budget != SimulationBudget::CONFIRMATION {
            return trial;
        }
        let assessed = budget.assess(shop, self.control).and_then(|assessment| {
            assessment.refuse_beyond(self.constraints.most_load)?;
            Ok(assessment.attach_to(Solution::clone(solution)))
        });
        self.scored(&trial.configuration, assessed)
    }

    /// Whether `refined` can guide the search from here. A shop that has an exact answer needs no guide.
    pub fn can_estimate(&self, configuration: &Configuration) -> bool {
        let is_simulated = self.trial(configuration, Fidelity::Measure).is_simulated();
        let shop = Shop::new(&self.space.network_at(configuration)).map(Arc::new);
        is_simulated && shop.is_ok_and(|shop| sound_estimate(&shop, self.control).is_some())
    }

    fn scored(&self, configuration: &Configuration, outcome: Result<Solution, NoAnswer>) -> Trial {
        let Ok(solution) = &outcome else {
            let shortfall = f64::INFINITY;
            let expense = f64::INFINITY;
            return Trial {
                configuration: configuration.clone(),
                outcome: outcome.map(Arc::new),
                violations: Vec::new(),
                shortfall,
                expense,
                outlay: self.space.outlay(configuration),
            };
        };
        let violations = self.constraints.violations(solution);
        // A queue that is still growing may never stop, however good its figures look so far.
        let is_growing = self.counts_time() && solution.warnings.contains(&Warning::StillWarmingUp);
        let expense = match () {
            () if self.space.counts_machines => self.space.outlay(configuration),
            () if self.counts_margin => -solution.profit,
            () => solution.cost,
        };
        let shortfall = targets::shortfall(&violations) + f64::from(is_growing);
        Trial {
            configuration: configuration.clone(),
            outcome: outcome.map(Arc::new),
            violations,
            shortfall,
            expense,
            outlay: self.space.outlay(configuration),
        }
    }
}

/// Whether the run itself shows that no order waits outside and that every station is often free.
pub fn has_plain_slack(solution: &Solution) -> bool {
    let is_often_free =
        |station: &StationResult| station.starved - station.awaiting_operator > PLAIN_SLACK;
    solution.feeds().all(|feed| feed.backlog == 0.0) && solution.stations.iter().all(is_often_free)
}
