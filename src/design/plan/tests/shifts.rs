//! Another shift against another machine. The costs are worked out by hand.

use super::{planned, within};
use crate::design::plan::space::DecisionSpace;
use crate::design::plan::{Change, OptionalVariable, PlanRequest, Targets};
use crate::model::Network;
use crate::solve::tests::{assert_near, network, shop};

/// A mill on two shifts with more `fields`, and so many hours of work in each open hour.
fn mill(fields: &str, crews: &str, demand: f64) -> Network {
    network(&format!(
        r#"calendar: "Two", calendars: [(name: "Three", hours: ["Mon-Fri 00:00-24:00"]), (name: "Two", hours: ["Mon-Fri 06:00-22:00"]),
            (name: "Night", hours: ["Mon-Fri 22:00-06:00"]), (name: "Early", hours: ["Mon-Fri 06:00-14:00"])],
        crews: [{crews}], stations: [(name: "Mill", {fields})],
        products: [(name: "P", demand: {demand}, when_full: Queue, operations: [(station: "Mill", time: 1.0)])]"#
    ))
}

fn with_shifts(lead_time: f64) -> PlanRequest {
    PlanRequest {
        optional: vec![OptionalVariable::Shifts],
        ..within(lead_time)
    }
}

fn assert_plan(network: &Network, lead_time: f64, changes: &[&str], cost: f64) {
    let plan = planned(network, &with_shifts(lead_time));
    assert_eq!(
        plan.chosen
            .changes
            .iter()
            .map(Change::text)
            .collect::<Vec<_>>(),
        changes
    );
    assert_near(plan.chosen.solution.cost, cost, 1e-9);
    assert_near(
        plan.chosen.solution.throughput,
        network.products[0].demand * 80.0 / 168.0,
        1e-6,
    );
}

#[test]
fn a_dear_machine_gets_a_third_shift_and_its_crew_comes_along() {
    let network = mill(
        r#"machine_cost: 50.0, running_cost: 20.0, crew: "Millers""#,
        r#"(name: "Millers", cost: 30.0)"#,
        1.1,
    );
    let changes = [
        r#"open Mill "Three" in place of "Two""#,
        r#"have Millers work "Three" in place of "Two""#,
    ];
    assert_plan(&network, 30.0, &changes, 50.0 + 50.0 * 120.0 / 168.0);
}

#[test]
fn a_second_machine_is_bought_where_a_third_shift_would_not_do() {
    let network = mill("machine_cost: 50.0, running_cost: 20.0", "", 1.6);
    assert_plan(
        &network,
        40.0,
        &["add one machine at Mill"],
        2.0 * (50.0 + 20.0 * 80.0 / 168.0),
    );
}

#[test]
fn an_idle_machine_gives_up_a_shift_and_keeps_the_one_within_the_shops_hours() {
    let network = mill("running_cost: 21.0", "", 0.1);
    let space =
        DecisionSpace::new(&network, &shop(&network), &[], &[OptionalVariable::Shifts]).unwrap();
    let shorter = space.stepped(&space.present(), 1, false).unwrap();
    assert_eq!(space.changes(&shorter)[0].json(shorter[1]), "Early");
    assert_near(space.outlay(&shorter), 5.0, 1e-12);
    assert_near(
        planned(&network, &with_shifts(100.0)).chosen.solution.cost,
        5.0,
        1e-9,
    );
}

#[test]
fn a_plan_that_is_taken_back_leaves_the_shop_as_it_was() {
    let network = mill("machine_cost: 50.0, running_cost: 20.0", "", 1.1);
    let plan = planned(&network, &with_shifts(30.0));
    let mut changed = network.clone();
    plan.chosen.apply(&mut changed);
    assert_eq!(changed.stations[0].calendar.as_deref(), Some("Three"));
    plan.chosen.take_back(&mut changed);
    assert_eq!(changed, network);
}

#[test]
fn a_plan_says_so_if_no_open_hour_has_a_price() {
    let plan = planned(&mill("machine_cost: 50.0", "", 1.1), &with_shifts(30.0));
    assert_eq!(plan.chosen.actions(), "Add one machine at Mill");
    assert!(plan.warnings()[0].starts_with("No shift was weighed"));
}

#[test]
fn a_shift_is_found_where_shorter_hours_elsewhere_miss_the_target() {
    // Booth is at 115%. A second booth with its painter costs 7,168 a week, and 40 more hours of both 2,240.
    let mut network = crate::model::examples::named("Paint shop");
    network.products[0].demand *= 1.5;
    let request = PlanRequest {
        targets: Targets {
            on_time: Some(0.95),
            ..Targets::default()
        },
        optional: vec![OptionalVariable::Shifts],
        ..PlanRequest::default()
    };
    let plan = planned(&network, &request);
    assert!(
        168.0 * plan.chosen.extra_outlay <= 2_240.0 + 1e-6,
        "{}",
        plan.sentence()
    );
}
