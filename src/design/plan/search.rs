//! The search: buy what does most for its price until the targets are met, sell what is not needed, then try trades.

use super::evaluator::{Evaluator, Fidelity, Trial};
use super::targets::TargetKind;
use super::variables::{Configuration, DecisionVariable};
use crate::design::evaluation::climb;
use crate::model::{Name, Shop};
use crate::solve::NoAnswer;
use crate::solve::overload::Resource;

/// A purchase is chosen among so many of the likeliest, where each takes a simulation.
const SHORTLIST: usize = 4;
/// A search that has not met the targets after so many purchases never will.
const MOST_PURCHASES: usize = 2_000;
const FREE_ROUNDS: usize = 3;

pub struct Search<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub fidelity: Fidelity,
    /// Trades end when the evaluator has spent this much.
    pub budget: f64,
    /// Gets each better shop.
    pub on_better: &'a dyn Fn(&Trial),
}

impl Search<'_> {
    fn trial(&self, configuration: &Configuration) -> Trial {
        self.evaluator
            .control
            .report(0.9 * self.evaluator.spent() / self.budget);
        self.evaluator.trial(configuration, self.fidelity)
    }

    /// The configuration at which the arithmetic of loads puts no station or crew above `load`, for `share` of the demand.
    pub fn at_load(&self, from: &Configuration, load: f64, share: f64) -> Configuration {
        let space = self.evaluator.space;
        let Ok(shop) = Shop::new(&space.network_at(from)) else {
            return from.clone();
        };
        let loads = shop.offered_loads();
        let needed = |(variable, &value): (&DecisionVariable, &u32)| {
            let now = match *variable {
                DecisionVariable::Machines(station) => loads.stations[station],
                DecisionVariable::Operators(crew) => loads.crews[crew],
                _ => return value,
            };
            ((share * now * f64::from(value) / load) as u32)
                .saturating_add(1)
                .min(variable.limits().1)
        };
        space.variables.iter().zip(from).map(needed).collect()
    }

    /// The best that the search finds from `start`. It may miss the targets.
    pub fn from(&self, start: &Configuration) -> Trial {
        let mut best = self.sell(self.buy(self.tune(self.trial(start)), None), None);
        (self.on_better)(&best);
        while let Some(better) = self.trade(&best) {
            best = better;
            (self.on_better)(&best);
        }
        best
    }

    /// Moves the free variables towards the most room to spare, which a sale can then use up.
    pub fn tune(&self, start: Trial) -> Trial {
        let evaluator = self.evaluator;
        let fidelity = self.fidelity;
        let worth = |configuration: &Configuration| {
            let trial = evaluator.trial(configuration, fidelity);
            // Throughput has little room to spare in any shop, so it only counts when it is missed.
            let spare: f64 = trial
                .violations
                .iter()
                .filter(|it| it.target != TargetKind::Throughput)
                .map(|it| it.amount)
                .sum();
            if trial.violations.is_empty() || evaluator.counts_margin {
                -trial.expense
            } else {
                -spare - 10.0 * trial.shortfall
            }
        };
        let mut best = start;
        for place in (0..evaluator.space.variables.len())
            .filter(|&place| evaluator.space.prices[place] == 0.0)
        {
            let wip = best.outcome.as_ref().map_or(1.0, |solution| solution.wip);
            let moves = |configuration: &Configuration| {
                evaluator.space.free_moves(configuration, place, wip)
            };
            if !evaluator.control.is_stopped() {
                best = self.trial(&climb(best.configuration, FREE_ROUNDS, moves, worth));
            }
        }
        best
    }

    /// Buys until the targets are met or nothing helps. `spared` is a variable not to buy at, and an outlay to stay below.
    pub fn buy(&self, mut now: Trial, spared: Option<(usize, f64)>) -> Trial {
        let space = self.evaluator.space;
        for _ in 0..MOST_PURCHASES {
            if now.meets_targets() || self.evaluator.control.is_stopped() {
                break;
            }
            let is_allowed = |&place: &usize| {
                spared.is_none_or(|(sold, ceiling)| {
                    place != sold
                        && space.outlay(&now.configuration) + space.prices[place] < ceiling
                })
            };
            let likely: Vec<usize> = self
                .likeliest(&now)
                .into_iter()
                .filter(is_allowed)
                .collect();
            let is_simulated = now
                .outcome
                .as_ref()
                .is_ok_and(|solution| solution.events.is_some());
            let gain = |place: &usize| {
                let trial = self.trial(&space.stepped(&now.configuration, *place, true)?);
                let price = space.outlay(&trial.configuration) - space.outlay(&now.configuration);
                (trial.shortfall < now.shortfall)
                    .then(|| ((now.shortfall.min(1e9) - trial.shortfall) / price, trial))
            };
            let best = |places: &[usize]| {
                places
                    .iter()
                    .filter_map(gain)
                    .max_by(|a, b| a.0.total_cmp(&b.0))
            };
            let next = match &now.outcome {
                Err(_) => likely
                    .first()
                    .and_then(|&place| space.stepped(&now.configuration, place, true))
                    .map(|it| self.trial(&it)),
                Ok(_) if !is_simulated => best(&likely).map(|(_, trial)| trial),
                // A trade is not worth looking past the first few.
                Ok(_) => likely
                    .chunks(SHORTLIST)
                    .take(spared.map_or(usize::MAX, |_| 1))
                    .find_map(best)
                    .map(|(_, trial)| trial),
            };
            let Some(next) = next else { break };
            now = next;
        }
        now
    }

    /// The priced variables, those first that have most waiting in front of them for their price.
    pub fn likeliest(&self, now: &Trial) -> Vec<usize> {
        let space = self.evaluator.space;
        let Ok(shop) = Shop::new(&space.network_at(&now.configuration)) else {
            return Vec::new();
        };
        let loads = shop.offered_loads();
        let is_named = |name: &Name, is_crew: bool| match &now.outcome {
            Err(NoAnswer::Overloaded(overload)) => overload.worst().is_some_and(|worst| {
                worst.name() == name && matches!(worst, Resource::Crew(_)) == is_crew
            }),
            _ => false,
        };
        let promise = |&place: &usize| match (space.variables[place], &now.outcome) {
            (DecisionVariable::Machines(id), Err(_)) => {
                loads.stations[id] + f64::from(is_named(&shop.stations[id].name, false))
            }
            (DecisionVariable::Operators(id), Err(_)) => {
                loads.crews[id] + f64::from(is_named(&shop.crews[id].name, true))
            }
            (DecisionVariable::Machines(id), Ok(solution)) => {
                let station = &solution.stations[id];
                let busy = station.busy() + station.awaiting_operator;
                let queued =
                    station.wip - f64::from(now.configuration[place]) * (busy + station.blocked);
                (queued.max(0.0) + 5.0 * station.full()) * busy
                    / f64::from(now.configuration[place]).sqrt()
                    / space.prices[place]
            }
            (DecisionVariable::Operators(id), Ok(solution)) => {
                let served = solution
                    .stations
                    .iter()
                    .zip(&shop.stations)
                    .filter(|(_, compiled_station)| compiled_station.crew == Some(id));
                let held_up: f64 = served
                    .map(|(it, _)| {
                        it.wip * it.awaiting_operator
                            / (1.0 - it.starved + it.awaiting_operator).max(1e-9)
                    })
                    .sum();
                2.0 * held_up / space.prices[place]
            }
            (DecisionVariable::Places(id), Ok(solution)) => {
                solution.stations[id].full() / space.prices[place]
            }
            _ => 0.0,
        };
        let mut ranked: Vec<(usize, f64)> = space
            .priced()
            .map(|place| (place, promise(&place)))
            .collect();
        ranked.sort_by(|left, right| right.1.total_cmp(&left.1));
        let is_hopeless =
            now.outcome.is_err() && ranked.first().is_none_or(|(_, load)| *load < 0.3);
        if is_hopeless {
            return Vec::new();
        }
        ranked.into_iter().map(|(place, _)| place).collect()
    }

    /// Sells, the dearest first, for as long as the targets hold. It never sells at the variable `kept`.
    pub fn sell(&self, mut now: Trial, kept: Option<usize>) -> Trial {
        let space = self.evaluator.space;
        let mut order: Vec<usize> = space
            .priced()
            .filter(|&place| Some(place) != kept)
            .collect();
        order.sort_by(|&left, &right| space.prices[right].total_cmp(&space.prices[left]));
        // Margins and holding costs can make a purchase pay for itself.
        let can_pay = self.evaluator.counts_margin || space.network.holding_cost > 0.0;
        let mut moves: Vec<(usize, bool)> = order.iter().map(|&place| (place, false)).collect();
        if can_pay && kept.is_none() {
            moves.extend(order.iter().rev().map(|&place| (place, true)));
        }
        let mut has_moved = now.meets_targets();
        while std::mem::take(&mut has_moved) {
            // What missed the targets in a larger shop misses them in a smaller one.
            moves.retain(|&(place, is_up)| {
                let stepped = if !self.evaluator.control.is_stopped() {
                    space.stepped(&now.configuration, place, is_up)
                } else {
                    None
                };
                let Some(trial) = stepped.map(|configuration| self.trial(&configuration)) else {
                    return can_pay;
                };
                let is_better = trial.beats(&now);
                if is_better {
                    now = trial;
                    has_moved = true;
                }
                is_better || can_pay
            });
        }
        now
    }

    /// The first better shop that comes from selling one thing and buying others, or from the reverse.
    fn trade(&self, best: &Trial) -> Option<Trial> {
        let space = self.evaluator.space;
        if !best.meets_targets() {
            return None;
        }
        let mut order: Vec<usize> = space.priced().collect();
        order.sort_by(|&left, &right| space.prices[right].total_cmp(&space.prices[left]));
        let ceiling = space.outlay(&best.configuration);
        let sale = |place: usize| {
            let sold = Some(self.trial(&space.stepped(&best.configuration, place, false)?))
                .filter(|it| it.outcome.is_ok())?;
            Some(self.sell(self.buy(sold, Some((place, ceiling))), None))
        };
        let purchase = |place: usize| {
            Some(self.sell(
                self.trial(&space.stepped(&best.configuration, place, true)?),
                Some(place),
            ))
        };
        let has_time = |_: &usize| {
            self.evaluator.spent() < self.budget && !self.evaluator.control.is_stopped()
        };
        let sales = order.iter().copied().take_while(has_time).filter_map(sale);
        let purchases = self
            .likeliest(best)
            .into_iter()
            .take_while(has_time)
            .filter_map(purchase);
        sales
            .chain(purchases)
            .find(|trial| trial.meets_targets() && trial.beats(best))
    }
}
