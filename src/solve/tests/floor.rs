//! The fields of a real floor against closed forms, and random floors against what must always hold.

use proptest::prelude::*;

use super::*;
use crate::model::random::{self, ShopKind};
use crate::support::seeded;

fn simulated(fields: &str) -> Solution {
    solved(
        &Network::from_ron(&format!("Network(version: 2, {fields})")).unwrap(),
        Method::Simulation,
    )
}

#[test]
fn a_lot_with_its_set_up_is_one_job() {
    // M/D/1 with jobs of 0.2 + 10 × 0.03, at half load: L = ρ + ρ²/(2(1 - ρ)).
    let solution = simulated(
        r#"stations: [(name: "A", scv: 0.0)],
           products: [(name: "P", demand: 10.0, lot_size: 10, operations: [(station: "A", setup: 0.2, time: 0.03)])]"#,
    );
    assert_near(solution.wip, 0.75, 0.02);
    assert_near(solution.stations[0].setting_up, 0.2, 0.02);
}

#[test]
fn scrap_thins_the_flow() {
    let solution = simulated(
        r#"stations: [(name: "A", rate: 2.0, scrap: 0.2)], sources: [(name: "In", to: "A", rate: 1.0)]"#,
    );
    assert_near(solution.throughput, 0.8, 0.01);
    assert_near(solution.wip, 1.0, 0.03);
}

#[test]
fn one_calendar_for_all_only_stretches_time() {
    let solution = simulated(
        r#"calendars: [(name: "C", hours: ["Mon-Fri 06:00-22:00"])], calendar: "C",
           stations: [(name: "A", rate: 2.0)], sources: [(name: "In", to: "A", rate: 1.0)]"#,
    );
    assert_near(solution.throughput, 80.0 / 168.0, 0.01);
    assert_near(solution.wip, 1.0, 0.03);
}

#[test]
fn one_operator_makes_three_machines_one() {
    let solution = simulated(
        r#"crews: [(name: "C", size: 1)], stations: [(name: "A", rate: 2.0, machines: 3, crew: "C")],
           sources: [(name: "In", to: "A", rate: 1.0)]"#,
    );
    assert_near(solution.wip, 1.0, 0.03);
    assert_near(solution.crews[0].busy, 0.5, 0.01);
}

#[test]
fn orders_that_queue_outside_wait_as_in_m_m_1() {
    let solution = simulated(
        r#"stations: [(name: "A", rate: 2.0, capacity: 1)], sources: [(name: "In", to: "A", rate: 1.0, when_full: Queue, due: 1.0)]"#,
    );
    assert_near(solution.delivery_time.unwrap(), 1.0, 0.03);
    assert_near(solution.on_time.unwrap(), 1.0 - (-1.0f64).exp(), 0.02);
}

#[test]
fn rare_long_repairs_are_never_missed_in_silence() {
    // Pollaczek-Khinchine, with a 10 s cycle at half load, an MTBF of 2,000 h and an MTTR of 8 h.
    let shop = network(
        r#"stations: [(name: "A", rate: 360.0, scv: 0.0, breakdowns: (mtbf: 2000.0, mttr: 8.0))],
           sources: [(name: "In", to: "A", rate: 180.0)]"#,
    );
    assert_near(solve(&shop, &Options::default()).unwrap().wip, 6.54, 1e-3);
    for method in [Method::Refined, Method::Quick, Method::Simulation] {
        let solution = solved(&shop, method);
        assert!(
            !solution.warnings.is_empty() || (solution.wip / 6.54 - 1.0).abs() < 0.01,
            "{method:?}"
        );
    }
}

#[test]
fn refined_says_when_a_shop_is_of_a_kind_that_it_is_not_made_for() {
    for (family, size) in [
        (ShopKind::Transfer, 10),
        (ShopKind::Reentrant, 5),
        (ShopKind::Floor, 5),
    ] {
        let answer = solve(
            &random::sized(family, size, 1),
            &Options::new(Method::Refined),
        );
        assert!(
            answer.map_or(true, |estimate| !estimate.warnings.is_empty()),
            "{family:?}"
        );
    }
}

#[test]
fn every_field_of_version_2_opens_and_saves_whole() {
    let network = Network::from_ron(include_str!("../../../tests/data/version-2.ron")).unwrap();
    let is_set = |key: &str| {
        network
            .owners()
            .into_iter()
            .any(|owner| network.record(owner).unwrap().is_set(key))
    };
    let specs = network
        .owners()
        .into_iter()
        .flat_map(|owner| network.entries_of(owner));
    let mut old = specs.map(|(spec, _)| spec).filter(|spec| spec.version <= 2);
    assert_eq!(old.find(|spec| !is_set(spec.key)), None);
    assert_eq!(Network::from_ron(&network.to_ron()).unwrap(), network);
    assert_near(
        solved(&network, Method::Simulation).sources[0].throughput,
        0.5 * 0.99 * 40.0 / 168.0,
        0.02,
    );
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_random_floor_never_locks_and_loses_no_part(seed: u64, has_rules: bool) {
        let network = random::sized(if has_rules { ShopKind::Rules } else { ShopKind::Floor }, 6, seed);
        let solution = solve(&network, &Options { events: Some(400_000), ..Options::new(Method::Simulation) }).unwrap();
        let open = network.week_of(None).share();
        for (product, result) in network.products.iter().zip(&solution.products) {
            let offered = product.demand / f64::from(product.lot_size) * open;
            prop_assert!(result.throughput > 0.0 && ((result.throughput + result.lost) / offered - 1.0).abs() < 0.06);
        }
        let little: f64 = solution.products.iter().map(|result| result.throughput * result.lead_time.unwrap()).sum();
        prop_assert!((little / solution.wip - 1.0).abs() < 0.04, "{little} and {}", solution.wip);
        for station in &solution.stations {
            prop_assert!((station.working + station.blocked + station.starved + station.down - 1.0).abs() < 1e-6);
        }
    }
}
