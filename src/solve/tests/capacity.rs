//! The capacity of a shop against closed forms, and the verdicts that rest on it.

use super::{assert_near, network, refusal, shop};
use crate::solve::capacity::{CapacityBasis, ShopCapacity, Stability};
use crate::solve::verdict::{Assessment, VerdictBudget, assess};
use crate::solve::{Method, NoAnswer, Options, solve};
use crate::support::control::Control;

/// One product with an exponential hour at each station.
fn line(fields: &str, stations: &[&str], demand: f64) -> String {
    let station = |(number, fields): (usize, &&str)| format!("(name: \"S{number}\", {fields})");
    let operation = |number: usize| format!("(station: \"S{number}\", time: 1.0)");
    let operations: Vec<String> = (0..stations.len()).map(operation).collect();
    let stations: Vec<String> = stations.iter().enumerate().map(station).collect();
    format!(
        r#"{fields} stations: [{}], products: [(name: "P", demand: {demand:?}, when_full: Queue, operations: [{}])]"#,
        stations.join(", "),
        operations.join(", ")
    )
}

/// Two families in random order at a mill, which changes over for every other part, and takes an hour for each.
fn families(rule: &str, demand: f64) -> String {
    let product = |name: &str| {
        format!(
            r#"(name: "{name}", demand: {:?}, when_full: Queue,
            operations: [(station: "Mill", time: 0.5, setup: 1.0, family: "{name}")])"#,
            demand / 2.0
        )
    };
    format!(
        r#"rule: {rule}, stations: [(name: "Mill")], products: [{}, {}]"#,
        product("A"),
        product("B")
    )
}

fn assessed(fields: &str, seconds: f64) -> Result<Assessment, NoAnswer> {
    let budget = VerdictBudget {
        seed: 1,
        figure: 0.01,
        verdict: seconds,
        threshold: 1.0,
    };
    assess(&shop(&network(fields)), budget, &Control::default())
}

#[track_caller]
fn assert_capacity(fields: &str, orders: f64, bottleneck: &str) -> ShopCapacity {
    let capacity = assessed(fields, 0.05).unwrap().capacity;
    let doubt = capacity.orders_ci95.unwrap_or(0.0);
    assert!(
        (capacity.orders - orders).abs() <= 1.5 * doubt + 1e-9 && doubt < 0.04 * orders,
        "{capacity:?}"
    );
    assert!(
        capacity.bottleneck.to_string().starts_with(bottleneck),
        "{capacity:?}"
    );
    capacity
}

#[test]
fn where_only_work_limits_a_shop_its_capacity_is_arithmetic() {
    let fields = line(
        "",
        &[
            "machines: 4, capacity: 4",
            "machines: 3, breakdowns: (mtbf: 10.0, mttr: 5.0)",
        ],
        1.5,
    );
    let capacity = assert_capacity(&fields, 2.0, "\"S1\"");
    assert_eq!(capacity.basis, CapacityBasis::Arithmetic);
    assert_eq!(
        capacity.sentence(&shop(&network(&fields)).units),
        "With this mix the shop can take 2.000/h, limited by \"S1\". The demand of 1.500/h is 75.0% of that."
    );
}

#[test]
fn a_wip_limit_makes_a_closed_loop() {
    // With n parts at m like stations, n/(n + m − 1).
    assert_capacity(
        &line("wip_limit: 3,", &["", "", ""], 0.3),
        0.6,
        "the WIP limit",
    );
}

#[test]
fn blocking_costs_two_stations_what_their_markov_chain_says() {
    for (room, orders) in [(1, 2.0 / 3.0), (3, 0.8)] {
        let second = format!("capacity: {room}");
        assert_capacity(
            &line("", &["capacity: 1", &second], 0.3),
            orders,
            "blocking around",
        );
        assert_capacity(&line("", &["", &second], 0.3), orders, "blocking around");
    }
}

#[test]
fn set_ups_cost_what_the_rule_leaves_of_them() {
    assert_capacity(&families("Fifo", 0.5), 1.0, "set-ups at \"Mill\"");
    let sorted = assessed(&families("SameFamily", 1.2), 0.05).unwrap();
    assert_near(sorted.capacity.orders, 2.0, 0.04);
    assert_eq!(sorted.stability, Stability::Stable);
}

#[test]
fn a_crew_limits_its_machines_by_its_hours_or_by_their_waits_for_it() {
    let crew = r#"crews: [(name: "Crew")],"#;
    assert_capacity(
        &line(crew, &["crew: \"Crew\""; 2], 0.3),
        0.5,
        "the crew \"Crew\"",
    );
    // Two machines and one operator for less than half of each job, all fixed: they take turns, and neither waits.
    let turns = line(
        crew,
        &["machines: 2, scv: 0.0, crew: \"Crew\", attended: 0.4"],
        1.0,
    );
    assert_capacity(&turns, 2.0, "\"S0\"");
}

#[test]
fn an_oven_is_as_slow_as_the_longest_part_of_each_load() {
    // Of two parts one is slow in three loads out of four, so a load takes 2.5 hours.
    let oven = r#"stations: [(name: "Oven", scv: 0.0, batch: (min: 1, max: 2))], products: [
        (name: "A", demand: 0.2, operations: [(station: "Oven", time: 1.0)]),
        (name: "B", demand: 0.2, operations: [(station: "Oven", time: 3.0)])]"#;
    assert_capacity(oven, 0.8, "\"Oven\"");
}

#[test]
fn alternatives_and_closed_hours_count() {
    let pair = r#"calendars: [(name: "Days", hours: ["Mon-Sun 06:00-18:00"])],
        stations: [(name: "New", calendar: "Days"), (name: "Old", calendar: "Days")], products: [(name: "A", demand: 0.2,
        operations: [(station: "New", time: 1.0, alternatives: [(station: "Old", time: 2.0)])])]"#;
    assert_capacity(pair, 0.75, "\"");
}

#[test]
fn a_hidden_overload_is_refused_with_its_cause_and_a_near_one_is_left_open() {
    let blocked = |load: f64| line("", &["capacity: 1"; 2], load * 2.0 / 3.0);
    let message = assessed(&blocked(1.05), 0.05).unwrap_err().to_string();
    assert!(
        message.contains("held back by blocking around") && message.contains("at most 9"),
        "{message}"
    );
    assert_eq!(
        assessed(&blocked(0.95), 0.05).unwrap().stability,
        Stability::Stable
    );
    assert_eq!(
        assessed(&blocked(1.002), 0.01).unwrap().stability,
        Stability::Borderline
    );

    let options = Options {
        events: Some(20_000),
        ..Options::new(Method::Quick)
    };
    let solution = solve(&network(&blocked(1.002)), &options).unwrap();
    assert!(solution.warnings()[0].contains("cannot tell whether orders pile up"));
    assert_eq!(solution.verdict(), "At the edge of capacity");
}

#[test]
fn an_estimate_gets_the_same_verdict_and_a_shop_that_loses_orders_needs_none() {
    let message = refusal(&network(&families("Fifo", 1.1)), Method::Refined);
    assert!(
        message.contains("held back by set-ups at \"Mill\""),
        "{message}"
    );

    let losing = network(&line("", &["capacity: 1"; 2], 3.0).replace("Queue", "Lose"));
    let estimate = solve(&losing, &Options::new(Method::Refined)).unwrap();
    assert!(
        estimate
            .capacity_sentence()
            .unwrap()
            .contains("at most 1.000/h")
    );
    let capacity = solve(&losing, &Options::new(Method::Quick))
        .unwrap()
        .capacity
        .unwrap();
    assert_near(capacity.orders, 2.0 / 3.0, 0.02);
}

#[test]
fn orders_that_queue_are_judged_beside_those_that_are_turned_away() {
    let mixed = |demand: f64| {
        line("", &["capacity: 1"; 2], demand).replace(
            "products: [",
            r#"products: [(name: "Extra", demand: 2.0, when_full: Lose, operations: [(station: "S0", time: 1.0)]),"#,
        )
    };
    let carried = assessed(&mixed(0.5), 0.05).unwrap();
    assert!(carried.capacity.load > 2.0);
    assert_near(carried.for_queued.unwrap().orders, 2.0 / 3.0, 0.03);
    assert!(assessed(&mixed(0.75), 0.05).is_err());
}

#[test]
fn a_shop_too_large_to_test_says_so_only_when_it_is_nearly_full() {
    let warnings = |demand: f64| {
        let fields = line(
            "wip_limit: 90000,",
            &["machines: 1000"; 60],
            1000.0 * demand,
        );
        let assessment = assessed(&fields, 0.05).unwrap();
        assert_eq!(
            (assessment.capacity.basis, assessment.stability),
            (CapacityBasis::UpperBound, Stability::Unknown)
        );
        let any = solve(
            &network(&line("", &[""], 0.5)),
            &Options::new(Method::Formula),
        )
        .unwrap();
        assessment.attach_to(any).warnings.len()
    };
    assert_eq!([warnings(0.94), warnings(0.96)], [0, 1]);
}

#[test]
fn a_shop_that_would_only_change_shifts_for_ages_is_left_to_arithmetic() {
    let days = r#"calendars: [(name: "Days", hours: ["Mon-Fri 06:00-14:00"])], calendar: "Days","#;
    let glacial = line(days, &["capacity: 1"; 2], 1e-13).replace("time: 1.0", "time: 1e12");
    assert_eq!(
        assessed(&glacial, 0.05).unwrap().capacity.basis,
        CapacityBasis::UpperBound
    );
}
