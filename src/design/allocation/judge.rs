//! Holds finalists to the truth: the exact chain where it is small, else simulation on common random numbers.

use std::sync::{Arc, OnceLock};

use super::search::{Search, climb};
use super::space::{Capacities, Space};
use crate::model::Shop;
use crate::solve::{Method, NoAnswer, Options, Solution, exact, solve_shop};
use crate::support::control::Control;

const MOST_STATES: f64 = 20_000.0;

/// A simulation's seed and length. The verdict has a seed of its own, or the luckiest trial would win it.
#[derive(Clone, Copy)]
struct Hearing(u64, u64);

const TRIAL: Hearing = Hearing(1, 1_500_000);
const VERDICT: Hearing = Hearing(2, 7_000_000);

pub struct Judge<'a> {
    space: &'a Space<'a>,
    control: &'a Control,
    present: OnceLock<Result<Solution, NoAnswer>>,
}

fn is_small(shop: &Shop) -> bool {
    exact::estimate_states(shop).is_ok_and(|states| states <= MOST_STATES)
}

impl<'a> Judge<'a> {
    pub fn new(space: &'a Space<'a>, control: &'a Control) -> Self {
        Self { space, control, present: OnceLock::new() }
    }

    fn hear(&self, shop: &Arc<Shop>, is_exact: bool, Hearing(seed, events): Hearing) -> Result<Solution, NoAnswer> {
        let method = if is_exact { Method::Exact } else { Method::Simulation };
        // A large shop needs more events before it has even filled up.
        let events = Some(events * (1 + shop.steps.len() as u64 / 200));
        let solution = solve_shop(shop, &Options { seed, events, ..Options::new(method) }, &self.control.part());
        let done = f64::from(self.control.progress());
        self.control.report(done + 0.08 * (1.0 - done));
        solution
    }

    fn verdict(&self, shop: &Arc<Shop>) -> Result<Solution, NoAnswer> {
        self.hear(shop, is_small(shop), VERDICT)
    }

    /// The shop as it is, which is both a finalist and the measure of the gain.
    pub fn present(&self) -> Result<Solution, NoAnswer> {
        self.present.get_or_init(|| self.verdict(&Arc::new(self.space.shop.clone()))).clone()
    }

    fn confirm(&self, finalist: &Capacities) -> Result<Solution, NoAnswer> {
        if Some(finalist) == self.space.present().as_ref() {
            self.present()
        } else {
            self.verdict(&self.space.shop_with(finalist))
        }
    }

    pub fn throughput(&self, capacities: &[u32]) -> f64 {
        let shop = self.space.shop_with(capacities);
        self.hear(&shop, is_small(&shop), TRIAL).map_or(0.0, |solution| solution.throughput)
    }

    /// Moves single places while that truly gains. The estimates only say which moves to try.
    pub fn polish(&self, start: Capacities, search: &Search<'_>) -> Capacities {
        let is_exact = is_small(&self.space.shop_with(&start));
        let (rounds, moves) = if is_exact { (30, 20) } else { (2, 6) };
        let worth = |capacities: &[u32]| {
            self.hear(&self.space.shop_with(capacities), is_exact, TRIAL).map_or(0.0, |it| it.throughput)
        };
        climb(start, rounds, |capacities| search.promising_moves(capacities, moves), worth)
    }

    pub fn polish_if_exact(&self, start: Capacities, search: &Search<'_>) -> Capacities {
        if is_small(&self.space.shop_with(&start)) { self.polish(start, search) } else { start }
    }

    /// The finalist that makes most, and of equals the first.
    pub fn best_of(&self, finalists: Vec<Capacities>) -> Result<(Capacities, Solution), NoAnswer> {
        let mut best = Err(NoAnswer::Stopped);
        for (place, finalist) in finalists.iter().enumerate() {
            if finalists[..place].contains(finalist) {
                continue;
            }
            best = match (best, self.confirm(finalist)) {
                (Ok((kept, old)), new) if !beats(&new, &old) => Ok((kept, old)),
                (_, new) => new.map(|solution| (finalist.clone(), solution)),
            };
        }
        best
    }
}

fn beats(new: &Result<Solution, NoAnswer>, old: &Solution) -> bool {
    new.as_ref().is_ok_and(|new| new.throughput > old.throughput * (1.0 + 1e-9))
}
