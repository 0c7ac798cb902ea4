//! What a plan says.

use std::cell::RefCell;

use super::{planned, within};
use crate::design::plan::headroom::{Headroom, headroom};
use crate::design::plan::outcome::profit_text;
use crate::design::plan::{PlanRequest, Targets, plan};
use crate::model::Network;
use crate::solve::tests::{assert_near, network, solved};
use crate::solve::{Method, Solution};
use crate::support::control::Control;

fn mill(fields: &str, orders: f64) -> Network {
    network(&format!(
        r#"stations: [(name: "A", rate: 1.0, {fields})], sources: [(name: "In", to: "A", rate: {orders:?}, when_full: Lose)]"#
    ))
}

#[test]
fn the_sentence_compares_with_today_where_there_is_a_change_and_a_today() {
    for (fields, orders, sentence) in [
        (
            "machine_cost: 10.0",
            0.25,
            "Change nothing: cost 10/h in all, lead time 1.333 h.",
        ),
        (
            "machine_cost: 10.0",
            1.0,
            "Add one machine at A: cost +10/h, lead time 1.333 h.",
        ),
        (
            "machine_cost: 10.0, machines: 2",
            0.25,
            "Remove one machine at A: cost -10/h, profit rises by 10/h, lead time from 1.016 h to 1.333 h.",
        ),
        (
            "",
            0.75,
            "Add one machine at A: lead time from 4 h to 1.164 h.",
        ),
    ] {
        assert_eq!(
            planned(&mill(fields, orders), &within(1.5)).sentence(),
            sentence
        );
    }
}

#[test]
fn purchases_come_before_sales() {
    let shop = network(
        r#"stations: [(name: "A", rate: 4.0, machines: 2), (name: "B", rate: 1.0)],
        routes: [(from: "A", to: "B", probability: 1.0)], sources: [(name: "In", to: "A", rate: 1.0)]"#,
    );
    let plan = planned(&shop, &within(2.0));
    assert_eq!(
        plan.chosen.actions(),
        "Add one machine at B and remove one machine at A"
    );
    assert_eq!(plan.chosen.price, 3.0);
    let remarks = plan.remarks().join(" ");
    for words in [
        "Exact",
        "cannot carry its demand",
        "Nothing has a price",
        "Demand can grow by about",
    ] {
        assert!(remarks.contains(words), "{remarks}");
    }
}

#[test]
fn the_table_has_today_beside_the_plan_and_each_better_plan_is_shown_on_the_way() {
    let shown = RefCell::new(Vec::new());
    let control = Control::default();
    let keep = |plan: crate::design::plan::Plan| shown.borrow_mut().push(plan.chosen.price);
    let plan = plan(
        &mill("machine_cost: 10.0", 0.75),
        &within(1.5),
        &control,
        &keep,
    )
    .unwrap();
    assert_eq!(shown.into_inner(), [20.0, 20.0]);
    let table = plan.table();
    let costs: Vec<_> = table
        .rows
        .last()
        .unwrap()
        .iter()
        .map(|cell| cell.number())
        .collect();
    assert_eq!(costs, [None, Some(10.0), Some(20.0)]);
    assert!((0.0..0.01).contains(&control.progress()) && control.progress() > 0.0);
}

#[test]
fn the_frontier_has_the_shops_up_to_half_again_as_dear_that_no_cheaper_one_beats() {
    let shop = super::line(super::RATES, super::COSTS, 4);
    let plan = planned(&shop, &within(5.0));
    assert!(plan.frontier.len() > 2);
    assert_eq!(plan.frontier[0].price, 3.0 * 10.0 + 31.0 + 4.0 * 17.0);
    for [cheaper, dearer] in plan.frontier.array_windows() {
        assert!(
            cheaper.price < dearer.price && cheaper.solution.lead_time > dearer.solution.lead_time
        );
        assert!(dearer.price <= 1.5 * plan.chosen.price);
        assert_eq!(cheaper.meets_targets, cheaper.price >= plan.chosen.price);
    }
}

#[test]
fn headroom_ends_where_a_target_breaks_orders_are_lost_or_a_station_is_full() {
    let of = |network: &Network, request: PlanRequest, made: f64| {
        headroom(network, request.targets, made, &Control::default()).unwrap()
    };
    let none = PlanRequest {
        targets: Targets::default(),
        ..PlanRequest::default()
    };
    // An M/M/1 queue takes 4 hours at three quarters of its rate.
    let by_time = of(&mill("", 0.5), within(4.0), 0.5);
    assert_near(by_time.growth, 0.5, 0.04);
    assert!(
        by_time
            .limit
            .unwrap()
            .starts_with("a lead time of 4 h is missed, with A busiest at 7")
    );
    let by_load = of(&mill("", 0.5), none.clone(), 0.5);
    assert_near(by_load.growth, 1.0, 0.02);
    assert_eq!(
        by_load.limit.unwrap(),
        "the shop is overloaded, limited by \"A\""
    );
    // A lone place takes 1/(1 + ρ) of the orders.
    let by_losses = of(&mill("capacity: 1", 0.01), none.clone(), 0.01 / 1.01);
    assert_near(by_losses.growth, 1.02, 0.05);
    assert!(
        by_losses
            .limit
            .unwrap()
            .starts_with("orders are turned away")
    );
    assert_eq!(
        of(&mill("", 0.1), none, 0.1),
        Headroom {
            growth: 3.0,
            limit: None
        }
    );
}

#[test]
fn headroom_reads_as_a_sentence() {
    let sentence = |growth: f64, limit: Option<&str>| {
        Headroom {
            growth,
            limit: limit.map(Into::into),
        }
        .sentence()
    };
    assert_eq!(
        sentence(0.009, Some("it jams")),
        "Demand has no room to grow: with 1% more, it jams."
    );
    assert_eq!(
        sentence(0.015, Some("it jams")),
        "Demand can grow by about 1%. Then it jams."
    );
    assert_eq!(sentence(3.0, None), "Demand can grow by more than 300%.");
}

#[test]
fn profit_is_told_with_its_level_where_there_are_margins() {
    let with = |cost: f64, profit: f64| {
        let mut solution = solved(&mill("", 0.5), Method::Formula);
        solution.cost = cost;
        solution.profit = profit;
        solution
    };
    let text = |before: Option<&Solution>, after: &Solution| {
        profit_text(before, after).unwrap_or_default()
    };
    assert_eq!(
        text(Some(&with(1.0, 7.0)), &with(1.0, 10.0)),
        "profit rises by 3/h to 10/h"
    );
    assert_eq!(
        text(Some(&with(1.0, 7.0)), &with(1.0, 7.0)),
        "profit stays at about 7/h"
    );
    assert_eq!(text(None, &with(1.0, 7.0)), "profit 7/h");
    assert_eq!(text(None, &with(1.0, -1.0)), "");
}

#[test]
fn a_full_shop_that_turns_orders_away_is_not_told_to_seek_a_margin() {
    let plan = planned(&mill("capacity: 2, machine_cost: 10.0", 1.0), &within(9.0));
    assert_eq!(plan.warnings().len(), 1);
    let seldom_full = planned(&mill("capacity: 9, machine_cost: 10.0", 0.5), &within(9.0));
    assert!(seldom_full.warnings().is_empty());
}
