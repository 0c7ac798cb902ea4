//! One result for each shop, whichever panel or page asks for it.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use super::error::DesignError;
use crate::model::{Network, Shop};
use crate::solve::{NoAnswer, Options, Solution, solve_shop};
use crate::support::control::Control;

/// A shop that was dropped is solved again to the same figures, unless it had a longer run.
const MOST_KEPT: usize = 16;

/// Its clones share what they know.
#[derive(Clone, Default)]
pub struct SolvedShops {
    pub options: Options,
    /// The one that was used last comes first.
    known: Arc<Mutex<VecDeque<Solved>>>,
}

struct Solved {
    network: Arc<Network>,
    solution: Arc<Solution>,
}

impl SolvedShops {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            known: Arc::default(),
        }
    }

    pub fn get(&self, network: &Network) -> Option<Arc<Solution>> {
        let mut known = self.known.lock().ok()?;
        let place = known
            .iter()
            .position(|solved| solved.network.is_same_shop(network))?;
        let solved = known.remove(place)?;
        let solution = Arc::clone(&solved.solution);
        known.push_front(solved);
        Some(solution)
    }

    /// From now on this is the shop's result.
    pub fn keep(&self, network: Arc<Network>, solution: Arc<Solution>) {
        if let Ok(mut known) = self.known.lock() {
            known.retain(|solved| !solved.network.is_same_shop(&network));
            known.push_front(Solved { network, solution });
            known.truncate(MOST_KEPT);
        }
    }

    pub fn solve(
        &self,
        network: &Network,
        control: &Control,
    ) -> Result<Arc<Solution>, DesignError> {
        if let Some(known) = self.get(network) {
            return Ok(known);
        }
        let solution = Arc::new(solve_shop(
            &Arc::new(Shop::new(network)?),
            &self.options,
            &control.part(),
        )?);
        // Another thread may have been quicker.
        if let Some(known) = self.get(network) {
            return Ok(known);
        }
        if !control.is_stopped() {
            self.keep(network.without_scenarios(), Arc::clone(&solution));
        }
        Ok(solution)
    }

    /// The same, by the best method available where the chosen one cannot take the shop.
    pub fn solve_somehow(
        &self,
        network: &Network,
        control: &Control,
    ) -> Result<Arc<Solution>, DesignError> {
        match self.solve(network, control) {
            Err(DesignError::NoAnswer(reason))
                if !matches!(reason, NoAnswer::Overloaded(_) | NoAnswer::Stopped) =>
            {
                Self::default().solve(network, control)
            }
            outcome => outcome,
        }
    }

    /// The shop's result in place of a study's `own`, unless that would be a step down to an estimate.
    pub fn in_place_of(
        &self,
        own: Arc<Solution>,
        network: &Network,
        control: &Control,
    ) -> Arc<Solution> {
        let is_as_good = |it: &Arc<Solution>| {
            !it.method.is_decomposition()
                && it.is_settled()
                && it.on_time.is_some() == own.on_time.is_some()
        };
        let known = self.solve(network, control).ok().filter(is_as_good);
        known.filter(|_| !control.is_stopped()).unwrap_or(own)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::examples;
    use crate::solve::Method;

    #[test]
    fn a_shop_keeps_its_result_wherever_its_cards_stand_and_another_shop_has_its_own() {
        let solved = SolvedShops::new(Options::new(Method::Refined));
        let control = Control::default();
        let mut network = examples::named("Gear shop");
        let first = solved.solve(&network, &control).unwrap();
        network.stations[0].position = Some((7.0, 7.0));
        assert!(Arc::ptr_eq(
            &first,
            &solved.clone().solve(&network, &control).unwrap()
        ));
        network.scale_demand(0.5);
        assert!(solved.get(&network).is_none());
        assert!(solved.solve(&network, &control).unwrap().throughput < first.throughput);
    }

    #[test]
    fn a_stand_in_for_a_method_that_refuses_is_not_taken_for_its_answer() {
        let solved = SolvedShops::new(Options::new(Method::Paper));
        let network = crate::solve::tests::network(
            r#"stations: [(name: "Mill", rate: 2.0)], sources: [(name: "In", to: "Mill", rate: 1.0)]"#,
        );
        let control = Control::default();
        assert_eq!(
            solved.solve_somehow(&network, &control).unwrap().method,
            Method::Formula
        );
        assert!(solved.solve(&network, &control).is_err());
    }
}
