//! A plan can be followed: its shop is stable, loses no more orders, and has bought nothing for nothing.

use super::{planned, within};
use crate::design::plan::{OptionalVariable, PlanRequest};
use crate::solve::tests::network;

#[test]
fn a_machine_stays_if_the_wip_limit_would_overload_the_shop_without_it() {
    // With one machine at each station, two parts make two in three hours.
    let shop = network(
        r#"wip_limit: 2, stations: [(name: "A", machines: 2, machine_cost: 10.0), (name: "B", machine_cost: 10.0)],
        products: [(name: "P", demand: 0.669, when_full: Queue, margin: 100.0,
                    operations: [(station: "A", time: 1.0), (station: "B", time: 1.0)])]"#,
    );
    assert_eq!(planned(&shop, &PlanRequest::default()).chosen.price, 30.0);
}

#[test]
fn a_plan_leaves_two_percent_to_spare_or_says_that_it_cannot() {
    let mill = |orders: f64, cost: f64| {
        network(&format!(
            r#"stations: [(name: "A", rate: 1.0, machine_cost: {cost:?}), (name: "B", rate: 9.0, machines: 2, machine_cost: 1.0)],
            routes: [(from: "A", to: "B", probability: 1.0)], sources: [(name: "In", to: "A", rate: {orders:?}, margin: 50.0)]"#
        ))
    };
    let plan = |orders, cost| planned(&mill(orders, cost), &PlanRequest::default());
    assert_eq!(plan(0.97, 10.0).chosen.price, 11.0);
    assert!(plan(0.97, 10.0).warnings().is_empty());
    assert_eq!(
        plan(0.99, 10.0).sentence(),
        "Add one machine at A and remove one machine at B: cost +9/h, profit falls by 9/h to 28.5/h."
    );
    assert!(plan(0.99, 0.0).warnings()[0].starts_with("The demand is then 99.0% of the capacity"));
}

#[test]
fn an_overloaded_shop_does_not_meet_a_time_by_turning_orders_away() {
    let shop = network(
        r#"stations: [(name: "A", rate: 1.0, machine_cost: 10.0)], sources: [(name: "In", to: "A", rate: 3.0, when_full: Lose)]"#,
    );
    let request = PlanRequest {
        optional: vec![OptionalVariable::WipLimit],
        ..within(2.0)
    };
    let plan = planned(&shop, &request);
    assert!(
        plan.chosen.solution.throughput > 0.98 * 3.0,
        "{}",
        plan.sentence()
    );
}

#[test]
fn a_plan_that_loses_orders_says_how_many() {
    let shop = network(
        r#"stations: [(name: "A", rate: 1.0, capacity: 1, machine_cost: 10.0)],
        sources: [(name: "In", to: "A", rate: 1.0, when_full: Lose, margin: 22.0)]"#,
    );
    assert_eq!(
        planned(&shop, &PlanRequest::default()).warnings(),
        ["The shop then turns away 50.0% of its orders, against 50.0% today."]
    );
}
