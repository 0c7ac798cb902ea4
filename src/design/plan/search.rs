//! The search: buy what does most for its price until the targets are met, sell what is not needed, then try trades.

use std::cmp::Reverse;

use super::effects::{StepEffects, rises, weighed};
use super::evaluator::{Evaluator, Fidelity, Trial};
use super::priorities::likeliest;
use super::space::Configuration;
use super::targets::TargetKind;
use crate::design::evaluation::climb;

/// A purchase is chosen among so many of the likeliest, where each takes a simulation.
const SHORTLIST: usize = 4;
/// With a larger shortfall than this nearly all of them will be bought, and half as many do.
const FAR: f64 = 0.1;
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
    /// Whether it buys only a little, because another search has met the targets.
    may_give_up: bool,
    effects: StepEffects,
}

impl<'a> Search<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        fidelity: Fidelity,
        budget: f64,
        on_better: &'a dyn Fn(&Trial),
    ) -> Self {
        Self {
            evaluator,
            fidelity,
            budget,
            on_better,
            may_give_up: false,
            effects: StepEffects::default(),
        }
    }

    pub fn giving_up(self, may_give_up: bool) -> Self {
        Self {
            may_give_up,
            ..self
        }
    }

    fn trial(&self, configuration: &Configuration) -> Trial {
        self.evaluator
            .control
            .report(0.9 * self.evaluator.spent() / self.budget);
        self.evaluator.trial(configuration, self.fidelity)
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
        for place in
            (0..evaluator.space.variables.len()).filter(|&place| !evaluator.space.is_priced(place))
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
        let most = if self.may_give_up {
            space.variables.len()
        } else {
            MOST_PURCHASES
        };
        for _ in 0..most {
            if now.meets_targets() || self.evaluator.control.is_stopped() {
                break;
            }
            let is_allowed = |&place: &usize| {
                spared.is_none_or(|(sold, ceiling)| {
                    place != sold
                        && space.outlay(&now.configuration) + space.price(&now.configuration, place)
                            < ceiling
                })
            };
            let likely: Vec<usize> = likeliest(space, &now)
                .into_iter()
                .filter(is_allowed)
                .collect();
            let best = |places: &[usize]| self.best_purchase(&now, places);
            let next = match &now.outcome {
                Err(_) => likely
                    .first()
                    .and_then(|&place| space.stepped(&now.configuration, place, true))
                    .map(|it| self.trial(&it)),
                Ok(_) if !now.is_simulated() => best(&likely),
                // A trade is not worth looking past the first few.
                Ok(_) => likely
                    .chunks(if now.shortfall > FAR {
                        SHORTLIST / 2
                    } else {
                        SHORTLIST
                    })
                    .take(spared.map_or(usize::MAX, |_| 1))
                    .find_map(best),
            };
            let Some(next) = next else { break };
            now = next;
        }
        now
    }

    /// The purchase that cuts the shortfall most for its price, if any does.
    pub fn best_purchase(&self, now: &Trial, places: &[usize]) -> Option<Trial> {
        let glance = |configuration: &Configuration| match now.is_simulated() {
            true => self.screened(configuration),
            false => self.trial(configuration),
        };
        // A near miss may be a hit in the short run, and then the room that is gained decides.
        let is_near = glance(&now.configuration).meets_targets();
        let gain = |&place: &usize| {
            let bought = self
                .evaluator
                .space
                .stepped(&now.configuration, place, true)?;
            let rate = if is_near {
                self.gain_for_its_price(now, place)?
            } else {
                let trial = glance(&bought);
                (glance(&now.configuration).shortfall.min(1e9) - trial.shortfall)
                    / (trial.outlay - now.outlay)
            };
            (rate > 0.0).then_some((rate, bought))
        };
        let (_, bought) = places
            .iter()
            .filter_map(gain)
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(self.trial(&bought))
    }

    /// Sells for as long as the targets hold. It never sells at the variable `kept`.
    pub fn sell(&self, mut now: Trial, kept: Option<usize>) -> Trial {
        let space = self.evaluator.space;
        let mut order: Vec<usize> = space
            .priced()
            .filter(|&place| Some(place) != kept)
            .collect();
        self.sort_for_sale(&mut order, &now);
        // A purchase can pay for itself in holding costs, or in the margins of orders that were held back.
        let can_pay = (self.evaluator.counts_margin && self.evaluator.counts_time())
            || space.network.holding_cost > 0.0;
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
                let is_hopeful =
                    |it: &Configuration| is_up || !self.effects.rules_out(place, it[place], &now);
                let Some(trial) = stepped.filter(is_hopeful).map(|it| self.trial(&it)) else {
                    return can_pay;
                };
                if !is_up {
                    self.remember_sale(place, &now, &trial.configuration);
                }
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

    /// The harm of one step down, by its last simulation or by a new one. `None` if that overloads the shop.
    fn harm_of_sale(&self, now: &Trial, place: usize) -> Option<f64> {
        let sold = self
            .evaluator
            .space
            .stepped(&now.configuration, place, false)?;
        self.effects.harm(place, sold[place], now).or_else(|| {
            self.remember_sale(place, now, &sold);
            self.effects.harm(place, sold[place], now)
        })
    }

    /// Runs of one length share most of their error, so steps are measured between screenings.
    fn screened(&self, configuration: &Configuration) -> Trial {
        self.evaluator.trial(configuration, Fidelity::Screen)
    }

    fn remember_sale(&self, place: usize, now: &Trial, sold: &Configuration) {
        if now.is_simulated() {
            self.effects.record(
                place,
                &self.screened(&now.configuration),
                &self.screened(sold),
            );
        }
    }

    /// The dearest first. Where the trades that would mend a poor order take simulations, the least harm for the money.
    pub fn sort_for_sale(&self, places: &mut [usize], now: &Trial) {
        let price = |place: usize| self.evaluator.space.price(&now.configuration, place);
        // The bits of numbers that are not negative sort as they do.
        places.sort_by_cached_key(|&place| Reverse(price(place).to_bits()));
        if now.is_simulated() && now.meets_targets() && self.evaluator.counts_time() {
            let rate = |place: usize| {
                self.harm_of_sale(now, place)
                    .map_or(f64::MAX, |harm| harm.max(0.0) / price(place))
            };
            places.sort_by_cached_key(|&place| rate(place).to_bits());
        }
    }

    /// How much room a purchase gives on the targets, per unit of money.
    pub fn gain_for_its_price(&self, now: &Trial, place: usize) -> Option<f64> {
        let bought = self.screened(&self.evaluator.space.stepped(
            &now.configuration,
            place,
            true,
        )?);
        let gain = weighed(rises(&bought, &self.screened(&now.configuration)), now);
        bought
            .outcome
            .is_ok()
            .then(|| gain / (bought.outlay - now.outlay))
    }

    /// The first better shop that comes from selling one thing and buying others, or from the reverse.
    pub fn trade(&self, best: &Trial) -> Option<Trial> {
        let space = self.evaluator.space;
        if !best.meets_targets() {
            return None;
        }
        let mut order: Vec<usize> = space.priced().collect();
        self.sort_for_sale(&mut order, best);
        let ceiling = space.outlay(&best.configuration);
        let mut likeliest = likeliest(space, best);
        let mut best_rate = f64::INFINITY;
        if best.is_simulated() {
            // Where time is no aim, each variable is already as low as the load allows.
            if !self.evaluator.counts_time() {
                return None;
            }
            likeliest.truncate(2 * SHORTLIST);
            let rate = |place: usize| self.gain_for_its_price(best, place).unwrap_or(0.0).max(0.0);
            likeliest.sort_by_cached_key(|&place| Reverse(rate(place).to_bits()));
            likeliest.truncate(SHORTLIST);
            best_rate = likeliest.first().map_or(0.0, |&place| rate(place));
        }
        let room = best
            .violations
            .iter()
            .map(|it| -it.amount)
            .fold(f64::MAX, f64::min);
        let sale = |place: usize| {
            // Not even the best buy, as often as the money allows, would make up for it.
            if best.is_simulated()
                && self.harm_of_sale(best, place)? - room
                    > best_rate * space.price(&best.configuration, place)
            {
                return None;
            }
            let sold = self.trial(&space.stepped(&best.configuration, place, false)?);
            sold.outcome.as_ref().ok()?;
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
        let purchases = likeliest
            .into_iter()
            .take_while(has_time)
            .filter_map(purchase);
        sales
            .chain(purchases)
            .find(|trial| trial.meets_targets() && trial.beats(best))
    }
}
