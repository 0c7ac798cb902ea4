//! Holds finalists to the truth: the exact chain where it is small, else simulation on common random numbers.

use std::sync::{Arc, OnceLock};

use super::search::AllocationSearch;
use super::space::{Capacities, Space};
use crate::design::compare::Difference;
use crate::design::evaluation::{MOST_LOAD, SimulationBudget, climb, has_small_chain};
use crate::model::Shop;
use crate::solve::overload::Hindrance;
use crate::solve::{NoAnswer, Solution, figure};
use crate::support::control::Control;

pub struct FinalistEvaluator<'a> {
    space: &'a Space<'a>,
    control: &'a Control,
    present: OnceLock<Result<Solution, NoAnswer>>,
}

impl<'a> FinalistEvaluator<'a> {
    pub fn new(space: &'a Space<'a>, control: &'a Control) -> Self {
        Self {
            space,
            control,
            present: OnceLock::new(),
        }
    }

    fn evaluate(&self, shop: &Arc<Shop>, budget: SimulationBudget) -> Result<Solution, NoAnswer> {
        let solution = if self.space.has_queued_orders() {
            self.carrying_its_orders(shop, budget)
        } else {
            budget.evaluate(shop, self.control)
        };
        let done = f64::from(self.control.progress());
        self.control.report(done + 0.08 * (1.0 - done));
        solution
    }

    /// A shop with no capacity to spare counts as overloaded, unless more places would give it none either.
    fn carrying_its_orders(
        &self,
        shop: &Arc<Shop>,
        budget: SimulationBudget,
    ) -> Result<Solution, NoAnswer> {
        let assessment = budget.assess(shop, self.control)?;
        match assessment.refuse_beyond(MOST_LOAD) {
            Err(overload) if overload.hindrance == Hindrance::Blocking => Err(overload.into()),
            _ => Ok(assessment.attach_to(budget.evaluate(shop, self.control)?)),
        }
    }

    /// What a move should raise: the throughput, or where orders queue first the capacity and then the promptness.
    fn worth(&self, capacities: &[u32]) -> f64 {
        if !self.space.has_queued_orders() {
            return self.throughput(capacities);
        }
        match self.evaluate(&self.space.shop_with(capacities), SimulationBudget::TRIAL) {
            Ok(solution) => solution.delivery_time.map_or(0.0, f64::recip),
            Err(NoAnswer::Overloaded(overload)) => overload.bearable_share().unwrap_or(0.0) - 2.0,
            Err(_) => f64::MIN,
        }
    }

    fn verdict(&self, shop: &Arc<Shop>) -> Result<Solution, NoAnswer> {
        self.evaluate(shop, SimulationBudget::CONFIRMATION)
    }

    /// The shop as it is, which is both a finalist and the measure of the gain.
    pub fn present(&self) -> Result<Solution, NoAnswer> {
        self.present
            .get_or_init(|| self.verdict(&Arc::new(self.space.shop.clone())))
            .clone()
    }

    fn confirm(&self, finalist: &Capacities) -> Result<Solution, NoAnswer> {
        if Some(finalist) == self.space.present().as_ref() {
            self.present()
        } else {
            self.verdict(&self.space.shop_with(finalist))
        }
    }

    pub fn throughput(&self, capacities: &[u32]) -> f64 {
        self.evaluate(&self.space.shop_with(capacities), SimulationBudget::TRIAL)
            .map_or(0.0, |solution| solution.throughput)
    }

    /// Moves single places while that truly gains. The estimates only say which moves to try.
    pub fn polish(&self, start: Capacities, search: &AllocationSearch<'_>) -> Capacities {
        let is_exact = has_small_chain(&self.space.shop_with(&start));
        let (rounds, moves) = if is_exact { (30, 20) } else { (2, 6) };
        climb(
            start,
            rounds,
            |capacities| search.promising_moves(capacities, moves),
            |capacities| self.worth(capacities),
        )
    }

    pub fn polish_if_exact(&self, start: Capacities, search: &AllocationSearch<'_>) -> Capacities {
        if has_small_chain(&self.space.shop_with(&start)) {
            self.polish(start, search)
        } else {
            start
        }
    }

    /// The finalist that makes most, of those the one that delivers soonest, and of equals the first.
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
    let Ok(new) = new else { return false };
    let gain = new.throughput / old.throughput - 1.0;
    let has_backlog = old.feeds().any(|feed| feed.backlog > 0.0);
    let is_sooner =
        Difference::of_figure(&figure::DELIVERY_TIME, old, new).and_then(|it| it.is_better(false));
    gain > 1e-9 || (has_backlog && gain > -1e-9 && is_sooner == Some(true))
}
