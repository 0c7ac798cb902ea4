//! An overloaded shop has no figures to compare, so its upgrades are ranked by the capacity that they add.

use rayon::prelude::*;

use super::trials::{Candidate, upgraded};
use super::{Badge, CONTENDERS, Effect, Gains, Goal, Ranking, Upgrade};
use crate::model::Shop;
use crate::solve::capacity::{CapacityBasis, ShopCapacity};
use crate::solve::verdict::{VerdictBudget, shop_capacity};
use crate::solve::{Method, NoAnswer};
use crate::support::control::Control;

/// For each upgrade.
const BUDGET: VerdictBudget = VerdictBudget {
    seed: 1,
    figure: 0.08,
    verdict: 0.08,
    threshold: 1.0,
};

/// Only the stations and crews with the highest loads are tried.
pub fn rank_by_capacity(shop: &Shop, control: &Control) -> Result<Ranking, NoAnswer> {
    let base = shop_capacity(shop, BUDGET, &control.part())?;
    let loads = shop.offered_loads();
    let stations = loads
        .stations
        .iter_enumerated()
        .map(|(id, &load)| (Candidate::Station(id), load));
    let crews = loads
        .crews
        .iter_enumerated()
        .map(|(id, &load)| (Candidate::Crew(id), load));
    let mut candidates: Vec<(Candidate, f64)> = stations.chain(crews).collect();
    candidates.extend(loads.vehicles.map(|load| (Candidate::Vehicles, load)));
    candidates.sort_by(|left, right| right.1.total_cmp(&left.1));
    candidates.truncate(2 * CONTENDERS);
    let gains = candidates
        .par_iter()
        .map(|&(candidate, _)| gains(shop, &base, candidate, control));
    let mut ranking = Ranking {
        method: if base.basis == CapacityBasis::Simulation {
            Method::Simulation
        } else {
            Method::Formula
        },
        goal: Goal::Capacity,
        units: shop.units.clone(),
        gains: gains.collect::<Result<_, _>>()?,
        crews: shop
            .crews
            .indices()
            .map(|crew| Badge::of_crew(shop, crew))
            .collect(),
        limit: None,
        overload: Some(base.load),
    };
    ranking.sort_for(Goal::Capacity);
    Ok(ranking)
}

fn gains(
    shop: &Shop,
    base: &ShopCapacity,
    candidate: Candidate,
    control: &Control,
) -> Result<Gains, NoAnswer> {
    let mut effects = [None; 4];
    for upgrade in Upgrade::ALL {
        let Some(better) = upgraded(shop, candidate, upgrade) else {
            continue;
        };
        let after = shop_capacity(&better, BUDGET, &control.part())?;
        let gain = base.load / after.load - 1.0;
        let [before_doubt, after_doubt] =
            [base, &after].map(|it| it.relative_interval().unwrap_or(0.0));
        effects[upgrade as usize] = Some(Effect {
            throughput: gain,
            costs: better.fixed_cost() - shop.fixed_cost(),
            is_noise: gain.abs() <= before_doubt.hypot(after_doubt),
            ..Effect::default()
        });
    }
    let slope = effects[Upgrade::Tenth as usize].map(|effect| effect.per(0.1));
    Ok(Gains {
        name: candidate.name(shop),
        kind: candidate.kind(),
        slope: slope.unwrap_or_default(),
        effects,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Network;
    use crate::solve::tests::shop;

    #[test]
    fn a_shift_and_a_machine_are_weighed_by_the_demand_that_the_shop_then_carries() {
        // Mill is at 125% and Saw at 50%. A second mill doubles the capacity, and a third shift adds half.
        let network = Network::from_ron(
            r#"Network(version: 3, calendar: "Two", calendars: [(name: "Two", hours: ["Mon-Fri 06:00-22:00"])],
                stations: [(name: "Saw", rate: 2.0), (name: "Mill", rate: 0.8, machine_cost: 10.0)],
                sources: [(name: "In", to: "Saw", rate: 1.0)], routes: [(from: "Saw", to: "Mill", probability: 1.0)])"#,
        )
        .unwrap();
        let ranking = rank_by_capacity(&shop(&network), &Control::default()).unwrap();
        assert_eq!(
            ranking.advice(),
            [
                "One more machine at Mill gives 100.0% more capacity, which carries the demand. It costs 1,680/week.",
                "One more shift at Mill gives 50.0% more capacity, which carries the demand.",
                "10% more speed at Mill gives 10.0% more capacity, which carries 88% of the demand.",
            ]
        );
    }
}
