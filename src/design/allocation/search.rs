//! The search by estimates: add places where they gain most, then move single places while that gains.

use rayon::prelude::*;

use super::space::{Capacities, Space, total};
use crate::design::error::DesignError;
use crate::design::evaluation::{MOST_LOAD, SimulationBudget, climb, estimate};
use crate::solve::{NoAnswer, Solution};
use crate::support::control::Control;

/// In a shop with more stations, places go where most parts find no room, without a trial at each.
const MOST_TRIED: usize = 100;
const MOST_MOVES: usize = 40;

pub struct AllocationSearch<'a> {
    space: &'a Space<'a>,
    control: &'a Control,
    /// Allocations that each add to the last, with their estimated throughputs.
    path: Vec<(Capacities, f64)>,
}

impl<'a> AllocationSearch<'a> {
    pub fn new(space: &'a Space<'a>, control: &'a Control) -> Self {
        let mut search = Self {
            space,
            control,
            path: Vec::new(),
        };
        search
            .path
            .push((space.least(), search.throughput(&space.least())));
        search
    }

    pub fn curve(&self) -> Vec<(u64, f64)> {
        self.path
            .iter()
            .map(|(capacities, throughput)| {
                (total(capacities), throughput.min(self.space.shop.offered()))
            })
            .collect()
    }

    /// By a short simulation for a shop that `refined` cannot model.
    fn estimate(&self, capacities: &[u32]) -> Result<Solution, NoAnswer> {
        let shop = self.space.flooded_with(capacities);
        match estimate(&shop, self.control) {
            Err(NoAnswer::Unsupported { .. }) => SimulationBudget {
                seconds: 0.004,
                ..SimulationBudget::SCREENING
            }
            .simulate(&shop, self.control),
            outcome => outcome,
        }
    }

    /// An allocation that overloads a locked, unlimited station is worth nothing.
    fn throughput(&self, capacities: &[u32]) -> f64 {
        self.estimate(capacities)
            .map_or(0.0, |solution| solution.throughput)
    }

    /// The best allocation of at most `places` that the estimates find.
    pub fn best_with(&mut self, places: u64) -> Capacities {
        let grown = self.grown_to(places);
        climb(
            grown,
            MOST_MOVES,
            |capacities| self.promising_moves(capacities, 4),
            |capacities| self.throughput(capacities),
        )
    }

    /// The fewest places on the path whose estimate reaches `target`.
    pub fn total_for(&mut self, target: f64) -> Result<u64, DesignError> {
        let roomiest = self.estimate(&self.space.most())?;
        // With bounds the estimate may be low, so a near miss is left to the judge.
        let offered = self.space.shop.offered();
        let goal = if self.space.has_queued_orders() {
            offered / MOST_LOAD
        } else if target >= offered || target > 1.05 * roomiest.throughput {
            return Err(self.space.out_of_reach(target, &roomiest));
        } else {
            target
        };
        let goal = goal.min(0.995 * roomiest.throughput);
        while self
            .path
            .last()
            .is_some_and(|(_, throughput)| *throughput < goal)
            && self.extend(u64::MAX)
        {}
        Ok(self
            .path
            .last()
            .map_or(0, |(capacities, _)| total(capacities)))
    }

    pub fn grown_to(&mut self, places: u64) -> Capacities {
        while self.extend(places) {}
        let within = self
            .path
            .iter()
            .rev()
            .map(|(capacities, _)| capacities)
            .find(|capacities| total(capacities) <= places);
        let mut capacities = within.cloned().unwrap_or_else(|| self.space.least());
        while let Some(more) = self.grow(&capacities, places) {
            capacities = more;
        }
        capacities
    }

    fn extend(&mut self, places: u64) -> bool {
        let Some(more) = self
            .path
            .last()
            .and_then(|(last, _)| self.grow(last, places))
        else {
            return false;
        };
        if places < u64::MAX {
            self.control
                .report(0.4 * total(&more) as f64 / places as f64);
        }
        let throughput = self.throughput(&more);
        self.path.push((more, throughput));
        true
    }

    /// Adds a batch of places, up to a total of `places`. Batches grow with the shop, so rounds stay few.
    fn grow(&self, capacities: &[u32], places: u64) -> Option<Capacities> {
        let now = total(capacities);
        let slots = capacities.len();
        if now >= places.min(self.space.most_total()) || self.control.is_stopped() {
            return None;
        }
        let mut batch = ((now - self.space.least_total()) / 16)
            .max(slots as u64 / 16)
            .clamp(1, places - now);
        let helping = batch.div_ceil(slots.div_ceil(3) as u64);
        let room = |slot: usize| {
            u64::from(self.space.slots[slot].range.end() - capacities[slot]).min(helping)
        };
        let solution = self.estimate(capacities).ok();
        let worth = |slot: usize| {
            let station = solution
                .as_ref()
                .map(|solution| &solution.stations[self.space.slots[slot].station]);
            let turned_away = station.map_or(0.0, |station| station.throughput * station.full());
            let trial = if slots <= MOST_TRIED {
                self.space.shifted(capacities, slot, room(slot) as i32)
            } else {
                None
            };
            // Where no trial gains anything measurable, the fullest station gets the places.
            (
                slot,
                trial.map_or(0.0, |trial| self.throughput(&trial)) + 1e-3 * turned_away,
            )
        };
        let mut ranked: Vec<(usize, f64)> = (0..slots)
            .into_par_iter()
            .filter(|&slot| room(slot) > 0)
            .map(worth)
            .collect();
        ranked.sort_by(|left, right| {
            right
                .1
                .total_cmp(&left.1)
                .then(capacities[left.0].cmp(&capacities[right.0]))
        });
        let mut grown = capacities.to_vec();
        for (slot, _) in ranked {
            let given = room(slot).min(batch);
            grown[slot] += given as u32;
            batch -= given;
        }
        Some(grown)
    }

    /// The allocations one moved place away that the estimates like best.
    pub fn promising_moves(&self, capacities: &[u32], count: usize) -> Vec<Capacities> {
        if capacities.len() > MOST_TRIED || self.control.is_stopped() {
            return Vec::new();
        }
        let trials = |places: i32| -> Vec<(usize, f64)> {
            let trial = |slot| {
                Some((
                    slot,
                    self.throughput(&self.space.shifted(capacities, slot, places)?),
                ))
            };
            (0..capacities.len())
                .into_par_iter()
                .filter_map(trial)
                .collect()
        };
        let givers = trials(-1);
        let takers = trials(1);
        let pairs = givers.iter().flat_map(|giver| {
            takers
                .iter()
                .map(move |taker| (giver.0, taker.0, giver.1 + taker.1))
        });
        let mut moves: Vec<_> = pairs.filter(|(from, to, _)| from != to).collect();
        moves.sort_by(|left, right| right.2.total_cmp(&left.2));
        let moved = |&(from, to, _): &(usize, usize, f64)| {
            self.space
                .shifted(&self.space.shifted(capacities, from, -1)?, to, 1)
        };
        moves.iter().take(count).filter_map(moved).collect()
    }
}
