//! The planner against trying every shop, each by its closed form.

use super::{COSTS, RATES, line, planned, within};
use crate::design::plan::{OptionalVariable, PlanRequest};
use crate::model::StationId;
use crate::solve::tests::{assert_near, network};

/// The mean time in an M/M/c queue, by Erlang's formulas.
fn stay(arrivals: f64, rate: f64, machines: u32) -> f64 {
    let work = arrivals / rate;
    let spare = f64::from(machines) - work;
    let loss = (1..=machines).fold(1.0, |loss, count| {
        work * loss / (f64::from(count) + work * loss)
    });
    let waits = f64::from(machines) * loss / (spare + work * loss);
    if spare > 0.0 {
        (1.0 + waits / spare) / rate
    } else {
        f64::INFINITY
    }
}

/// The cost and the lead time of that line with up to nine machines at each station, by Jackson's theorem.
fn every_line(rates: [f64; 3], costs: [f64; 3]) -> impl Iterator<Item = (f64, f64)> {
    (0..729).map(move |number| {
        let machines = [number % 9 + 1, number / 9 % 9 + 1, number / 81 + 1];
        let cost = (0..3)
            .map(|place| costs[place] * f64::from(machines[place]))
            .sum();
        let lead_time = (0..3)
            .map(|place| stay(2.0, rates[place], machines[place]))
            .sum();
        (cost, lead_time)
    })
}

#[test]
fn the_plan_is_the_cheapest_of_all_shops_that_meet_the_lead_time() {
    let lines = [
        (RATES, COSTS),
        ([1.1, 1.1, 0.7], [40.0, 7.0, 12.0]),
        ([2.1, 0.55, 3.0], [9.0, 5.0, 23.0]),
    ];
    for (rates, costs) in lines {
        let work: f64 = rates.iter().map(|rate| rate.recip()).sum();
        for (stretch, machines) in [(1.05, 1), (1.3, 8), (1.8, 1), (2.5, 5), (4.0, 3)] {
            let target = stretch * work;
            let good_enough =
                every_line(rates, costs).filter(|&(_, lead_time)| lead_time <= target);
            let cheapest = good_enough
                .map(|(cost, _)| cost)
                .fold(f64::INFINITY, f64::min);
            let chosen = planned(&line(rates, costs, machines), &within(target)).chosen;
            assert_eq!(chosen.price, cheapest, "{rates:?} within {target}");
            assert!(chosen.solution.lead_time <= target);
        }
    }
}

#[test]
fn without_a_target_the_plan_has_the_least_cost_of_machines_and_waiting_together() {
    let mut shop = line(RATES, COSTS, 6);
    shop.holding_cost = 20.0;
    let least = every_line(RATES, COSTS)
        .map(|(cost, lead_time)| cost + 20.0 * 2.0 * lead_time)
        .fold(f64::INFINITY, f64::min);
    assert_near(
        planned(&shop, &PlanRequest::default()).chosen.price,
        least,
        1e-9,
    );
}

#[test]
fn the_most_profitable_machines_and_places_are_those_of_the_best_m_m_c_k_queue() {
    let shop = network(
        r#"stations: [(name: "A", rate: 1.0, capacity: 1, machine_cost: 6.0, place_cost: 0.5)],
        sources: [(name: "In", to: "A", rate: 2.5, when_full: Lose, margin: 12.0)]"#,
    );
    let profit = |machines: u32, places: u32| {
        let weight = |parts: u32| {
            (1..=parts)
                .map(|count| 2.5 / f64::from(count.min(machines)))
                .product::<f64>()
        };
        let full = weight(machines + places) / (0..=machines + places).map(weight).sum::<f64>();
        12.0 * 2.5 * (1.0 - full) - 6.0 * f64::from(machines) - 0.5 * f64::from(places)
    };
    let most = (1..8)
        .flat_map(|machines| (0..20).map(move |places| profit(machines, places)))
        .fold(f64::MIN, f64::max);
    assert_near(
        planned(&shop, &PlanRequest::default())
            .chosen
            .solution
            .profit,
        most,
        1e-6,
    );
}

#[test]
fn a_locked_station_stays_and_a_plan_can_be_applied_and_taken_back() {
    let shop = line(RATES, COSTS, 6);
    let chosen = planned(
        &shop,
        &PlanRequest {
            locked: vec!["S1".into()],
            ..within(8.0)
        },
    )
    .chosen;
    assert_eq!(
        chosen.actions(),
        "Remove 3 machines at S0 and remove 2 machines at S2"
    );
    let mut changed = shop.clone();
    chosen.apply(&mut changed);
    assert_eq!(
        [0, 1, 2].map(|place| changed.stations[StationId::new(place)].machines),
        [3, 6, 4]
    );
    chosen.take_back(&mut changed);
    assert_eq!(changed, shop);
}

#[test]
fn a_plan_tells_its_cost_its_effect_and_how_far_demand_can_grow() {
    let shop = network(
        r#"stations: [(name: "A", rate: 1.0, machine_cost: 10.0)], sources: [(name: "In", to: "A", rate: 0.9)]"#,
    );
    let plan = planned(&shop, &within(2.0));
    let sentence = plan.sentence();
    assert!(
        sentence.starts_with("Add one machine at A: cost +10/h, profit falls by 10/h")
            && sentence.contains("from 10 h to 1.25"),
        "{sentence}"
    );
    // In M/M/2 the time is 1/(1 − ρ²), which is 2 at √2 orders an hour.
    assert_near(1.0 + plan.headroom.unwrap().growth, 2f64.sqrt() / 0.9, 0.02);
    let prices: Vec<f64> = plan.frontier.iter().map(|option| option.price).collect();
    assert!(prices.starts_with(&[10.0, 20.0]), "{prices:?}");
}

#[test]
fn larger_lots_spare_a_machine_where_they_may_change() {
    let shop = network(
        r#"stations: [(name: "A", machines: 2, machine_cost: 10.0)],
        products: [(name: "P", demand: 1.0, lot_size: 2, operations: [(station: "A", time: 0.1, setup: 2.0)])]"#,
    );
    assert_eq!(planned(&shop, &within(8.0)).chosen.price, 20.0);
    let with_lots = PlanRequest {
        optional: vec![OptionalVariable::LotSize],
        ..within(8.0)
    };
    assert_eq!(planned(&shop, &with_lots).chosen.price, 10.0);
}

#[test]
fn a_lead_time_is_not_met_by_turning_orders_away() {
    let shop = network(
        r#"stations: [(name: "A", rate: 1.0, capacity: 10, machine_cost: 10.0, place_cost: 0.1)],
        sources: [(name: "In", to: "A", rate: 0.9, when_full: Lose)]"#,
    );
    // Today's M/M/1/10 queue makes 0.854 an hour. With no waiting place it would meet the time and make 0.474.
    let chosen = planned(&shop, &within(2.0)).chosen;
    assert!(chosen.solution.throughput > 0.85, "{}", chosen.actions());
}
