//! Keeping variants of a shop. Nothing here loses one, or the shop itself.

use std::sync::Arc;

use super::name::Name;
use super::network::{Network, Scenario};

impl Network {
    pub(crate) fn baseline(&self) -> Option<&Scenario> {
        self.scenarios.iter().find(|scenario| scenario.is_baseline)
    }

    pub(crate) fn set_baseline(&mut self, place: Option<usize>) {
        for (own, scenario) in self.scenarios.iter_mut().enumerate() {
            scenario.is_baseline = Some(own) == place;
        }
    }

    /// What a scenario keeps of it.
    pub(crate) fn without_scenarios(&self) -> Arc<Self> {
        Arc::new(Self {
            scenarios: Vec::new(),
            history: None,
            ..self.clone()
        })
    }

    pub(crate) fn scenario_named(&self, name: &str) -> Option<usize> {
        self.scenarios
            .iter()
            .position(|scenario| &*scenario.name == name)
    }

    /// A name that is taken gets a number. Returns the new scenario's place.
    pub(crate) fn add_scenario(&mut self, name: &str, shop: Arc<Self>) -> usize {
        let numbered = (2..).map(|number| format!("{name} {number}"));
        let mut names = std::iter::once(name.to_owned()).chain(numbered);
        let free = names.find(|name| self.scenario_named(name).is_none());
        self.scenarios.push(Scenario {
            name: free.unwrap_or_default().into(),
            is_baseline: false,
            shop,
        });
        self.scenarios.len() - 1
    }

    /// The place of the scenario that is `shop`. If there is none yet, it is added under this name.
    pub(crate) fn ensure_scenario(&mut self, name: &str, shop: Arc<Self>) -> usize {
        let known = self
            .scenarios
            .iter()
            .position(|scenario| scenario.shop == shop);
        known.unwrap_or_else(|| self.add_scenario(name, shop))
    }

    /// The shop of one scenario, with all the scenarios, and the name of the one that holds the shop as it was.
    pub(crate) fn adopting(&self, place: usize) -> (Self, Name) {
        let Scenario { name, shop, .. } = &self.scenarios[place];
        let mut adopted = Self {
            scenarios: self.scenarios.clone(),
            history: self.history.clone(),
            ..Self::clone(shop)
        };
        let left = adopted.ensure_scenario(&format!("Before {name}"), self.without_scenarios());
        let left = adopted.scenarios[left].name.clone();
        (adopted, left)
    }

    /// Takes over those of a shop that it replaces. Returns how many it lacked.
    pub(crate) fn inherit_scenarios(&mut self, from: &Self) -> usize {
        let count = self.scenarios.len();
        for old in &from.scenarios {
            if self
                .scenarios
                .iter()
                .any(|own| own.name == old.name && own.shop == old.shop)
            {
                continue;
            }
            let place = self.add_scenario(&old.name, Arc::clone(&old.shop));
            self.scenarios[place].is_baseline = old.is_baseline && self.baseline().is_none();
        }
        self.scenarios.len() - count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::examples;

    fn names(network: &Network) -> Vec<&str> {
        network.scenarios.iter().map(|it| &*it.name).collect()
    }

    /// A gear shop with three saws, and the scenario "Small" with one.
    fn grown() -> Network {
        let mut network = examples::named("Gear shop");
        network.add_scenario("Small", network.without_scenarios());
        network.stations[0].machines = 3;
        network
    }

    #[test]
    fn a_shop_that_is_kept_already_is_not_kept_again_and_no_name_is_taken_twice() {
        let mut network = grown();
        let small = Arc::clone(&network.scenarios[0].shop);
        assert_eq!(network.ensure_scenario("Baseline", small), 0);
        assert_eq!(
            network.ensure_scenario("Small", network.without_scenarios()),
            1
        );
        assert_eq!(names(&network), ["Small", "Small 2"]);
    }

    #[test]
    fn adopting_a_scenario_keeps_the_shop_that_it_replaces() {
        let (adopted, left) = grown().adopting(0);
        assert_eq!((adopted.stations[0].machines, &*left), (1, "Before Small"));
        let (back, left) = adopted.adopting(1);
        assert_eq!(
            (back.stations[0].machines, &*left, back.scenarios.len()),
            (3, "Small", 2)
        );
    }

    #[test]
    fn scenarios_and_the_baseline_are_saved_in_version_3_and_pass_to_a_new_shop() {
        let mut network = grown();
        network.set_baseline(Some(0));
        assert!(network.to_ron().starts_with("Network(\n    version: 3,"));
        assert_eq!(Network::from_ron(&network.to_ron()).unwrap(), network);
        let mut new = Network::default();
        assert_eq!(
            [
                new.inherit_scenarios(&network),
                new.inherit_scenarios(&network)
            ],
            [1, 0]
        );
        assert_eq!(new.scenarios, network.scenarios);
    }
}
