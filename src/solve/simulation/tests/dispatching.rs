//! Which waiting part a free machine takes, and which machine that is.

use super::scenario::{ScriptedRun, run};

/// A takes the mill at 0. B, C and D wait for it, in that order.
fn queue_under(rule: &str) -> ScriptedRun {
    let shop = format!(
        r#"rule: {rule}, stations: [(name: "Mill")], products: [
            (name: "A", operations: [(station: "Mill", time: 10.0, family: "Steel")]),
            (name: "B", operations: [(station: "Mill", time: 1.0, setup: 5.0)]),
            (name: "C", priority: 1, due: 50.0, lot_size: 2, operations: [(station: "Mill", time: 2.0, family: "Steel")]),
            (name: "D", priority: 1, due: 48.5, operations: [(station: "Mill", time: 3.0)]),
        ]"#
    );
    run(&shop, &[("A", 0.0), ("B", 1.0), ("C", 2.0), ("D", 3.0)])
}

#[test]
fn fifo_takes_the_part_that_came_first() {
    queue_under("Fifo").assert_visits(&[
        "A@Mill 0 0 10 10",
        "B@Mill 1 10 16 16",
        "C@Mill 2 16 20 20",
        "D@Mill 3 20 23 23",
    ]);
}

#[test]
fn urgent_orders_overtake_the_queue_in_turn_but_not_the_part_in_work() {
    queue_under("Priority").assert_visits(&[
        "A@Mill 0 0 10 10",
        "B@Mill 1 17 23 23",
        "C@Mill 2 10 14 14",
        "D@Mill 3 14 17 17",
    ]);
}

#[test]
fn the_shortest_job_counts_its_set_up_and_all_its_pieces() {
    queue_under("Shortest").assert_visits(&[
        "A@Mill 0 0 10 10",
        "B@Mill 1 17 23 23",
        "C@Mill 2 13 17 17",
        "D@Mill 3 10 13 13",
    ]);
}

#[test]
fn the_earliest_due_date_goes_first_and_an_order_without_one_last() {
    queue_under("DueDate").assert_visits(&[
        "A@Mill 0 0 10 10",
        "B@Mill 1 17 23 23",
        "C@Mill 2 13 17 17",
        "D@Mill 3 10 13 13",
    ]);
}

#[test]
fn same_family_prefers_what_the_machine_is_set_up_for_and_else_the_first() {
    queue_under("SameFamily").assert_visits(&[
        "A@Mill 0 0 10 10",
        "B@Mill 1 14 20 20",
        "C@Mill 2 10 14 14",
        "D@Mill 3 20 23 23",
    ]);
}

#[test]
fn an_order_that_comes_in_the_instant_when_a_machine_is_freed_takes_part_in_the_choice() {
    let shop = r#"rule: Priority, stations: [(name: "Mill")], products: [
        (name: "Plain", operations: [(station: "Mill", time: 10.0)]),
        (name: "Urgent", priority: 1, operations: [(station: "Mill", time: 1.0)]),
    ]"#;
    let scenario = run(shop, &[("Plain", 0.0), ("Plain", 1.0), ("Urgent", 10.0)]);
    scenario.assert_visits(&[
        "Plain@Mill 0 0 10 10",
        "Plain@Mill 1 11 21 21",
        "Urgent@Mill 10 10 11 11",
    ]);
}

#[test]
fn a_part_takes_the_machine_that_is_set_up_for_it_and_else_the_one_free_longest() {
    let shop = r#"stations: [(name: "Mill", machines: 2)], products: [
        (name: "Steel", operations: [(station: "Mill", time: 1.0, setup: 2.0, family: "Steel")]),
        (name: "Brass", operations: [(station: "Mill", time: 2.0, setup: 2.0, family: "Brass")]),
        (name: "Other", operations: [(station: "Mill", time: 1.0)]),
    ]"#;
    let scenario = run(
        shop,
        &[
            ("Steel", 0.0),
            ("Brass", 0.0),
            ("Brass", 10.0),
            ("Other", 20.0),
        ],
    );
    scenario.assert_visits(&[
        "Steel@Mill 0 0 3 3",
        "Brass@Mill 0 0 4 4",
        "Brass@Mill 10 10 12 12",
        "Other@Mill 20 20 21 21",
    ]);
    let machines: Vec<u32> = scenario
        .visits
        .iter()
        .flat_map(|visit| visit.machine)
        .collect();
    assert_eq!(machines, [0, 1, 1, 0]);
}

#[test]
fn a_station_of_many_machines_starts_that_many_parts_and_no_more() {
    for rule in ["Fifo", "Priority"] {
        let shop = format!(
            r#"rule: {rule}, stations: [(name: "Rack", machines: 20)],
            products: [(name: "A", operations: [(station: "Rack", time: 100.0)])]"#
        );
        let orders: Vec<(&str, f64)> = (0..21).map(|hour| ("A", f64::from(hour))).collect();
        let starts: Vec<f64> = run(&shop, &orders)
            .visits
            .iter()
            .map(|visit| visit.started)
            .collect();
        assert_eq!(
            starts,
            Vec::from_iter((0..20).chain([100]).map(f64::from)),
            "{rule}"
        );
    }
}

/// The order in which five parts start that all came while a red one was on the machine.
fn sequence(shop_rules: &str, station_rules: &str) -> Vec<String> {
    let product = |name: &str, priority: i32, time: f64, family: &str| {
        format!(
            r#"(name: "{name}", priority: {priority}, operations: [(station: "Mill", time: {time}, family: "{family}")])"#
        )
    };
    let products = [
        product("first", 0, 10.0, "Red"),
        product("long red", 0, 4.0, "Red"),
        product("short blue", 0, 1.0, "Blue"),
        product("urgent blue", 1, 3.0, "Blue"),
        product("urgent long red", 1, 5.0, "Red"),
        product("short red", 0, 2.0, "Red"),
    ];
    let shop = format!(
        r#"{shop_rules} stations: [(name: "Mill", {station_rules})], products: [{}]"#,
        products.join(", ")
    );
    let names = [
        "first",
        "long red",
        "short blue",
        "urgent blue",
        "urgent long red",
        "short red",
    ];
    let orders: Vec<(&str, f64)> = names.into_iter().zip((0..).map(f64::from)).collect();
    let mut scenario = run(&shop, &orders);
    scenario
        .visits
        .sort_by(|one, other| one.started.total_cmp(&other.started));
    let visits = scenario.visits.iter().skip(1);
    visits
        .map(|visit| scenario.shop.feeds[visit.feed].name.to_string())
        .collect()
}

#[test]
fn tie_breaks_decide_in_their_order_what_the_rule_leaves_tied() {
    assert_eq!(
        sequence("rule: Priority, tie_breaks: [Shortest],", ""),
        [
            "urgent blue",
            "urgent long red",
            "short blue",
            "short red",
            "long red"
        ]
    );
    assert_eq!(
        sequence("", "rule: Priority, tie_breaks: [SameFamily, Shortest]"),
        [
            "urgent long red",
            "urgent blue",
            "short blue",
            "short red",
            "long red"
        ]
    );
    assert_eq!(
        sequence("tie_breaks: [Priority, Shortest],", "rule: SameFamily"),
        [
            "urgent long red",
            "short red",
            "long red",
            "urgent blue",
            "short blue"
        ]
    );
}

#[test]
fn fifo_ends_the_tie_breaks_and_a_stations_own_replace_the_shops() {
    let by_priority = [
        "urgent blue",
        "urgent long red",
        "long red",
        "short blue",
        "short red",
    ];
    assert_eq!(
        sequence("rule: Priority, tie_breaks: [Fifo, Shortest],", ""),
        by_priority
    );
    assert_eq!(
        sequence("rule: Priority, tie_breaks: [Shortest],", "tie_breaks: []"),
        by_priority
    );
    assert_eq!(sequence("tie_breaks: [Shortest],", "")[0], "long red");
}
