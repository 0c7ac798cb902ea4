//! Ovens that take one family at a time.

use super::scenario::run;

/// An oven with more `fields`, and one product for each name, family and batch. Every load takes 10 hours.
fn oven(fields: &str, products: &[(&str, &str)]) -> String {
    let product = |(name, fields): &(&str, &str)| {
        format!(r#"(name: "{name}", operations: [(station: "Oven", time: 10.0, {fields})])"#)
    };
    let products: Vec<String> = products.iter().map(product).collect();
    format!(
        r#"stations: [(name: "Oven", {fields})], products: [{}]"#,
        products.join(", ")
    )
}

const HOT: &str = r#"family: "Hot""#;

#[test]
fn a_load_waits_for_its_own_family_and_an_operation_without_one_is_its_own() {
    let shop = oven(
        "machines: 3, batch: (min: 2, max: 2, by_family: true)",
        &[("A", HOT), ("B", HOT), ("C", ""), ("D", "")],
    );
    run(
        &shop,
        &[("A", 0.0), ("C", 1.0), ("D", 2.0), ("B", 3.0), ("C", 4.0)],
    )
    .assert_visits(&[
        "A@Oven 0 3 13 13",
        "C@Oven 1 4 14 14",
        "B@Oven 3 3 13 13",
        "C@Oven 4 4 14 14",
    ]);
}

#[test]
fn the_fullest_load_goes_first_and_takes_no_more_than_its_own_max() {
    let shop = oven(
        "batch: (max: 4, by_family: true)",
        &[("A", ""), ("B", "batch: (max: 2)")],
    );
    let orders = [
        ("A", 0.0),
        ("A", 1.0),
        ("A", 2.0),
        ("A", 3.0),
        ("B", 4.0),
        ("B", 5.0),
        ("B", 6.0),
    ];
    run(&shop, &orders).assert_visits(&[
        "A@Oven 0 0 10 10",
        "A@Oven 1 20 30 30",
        "A@Oven 2 20 30 30",
        "A@Oven 3 20 30 30",
        "B@Oven 4 10 20 20",
        "B@Oven 5 10 20 20",
        "B@Oven 6 30 40 40",
    ]);
}

#[test]
fn no_load_is_fuller_than_full_and_the_rule_decides_the_tie_and_fills_the_load() {
    let shop = oven(
        "rule: Priority, batch: (max: 2, by_family: true)",
        &[("A", HOT), ("Rush", HOT), ("C", "")],
    )
    .replace(r#""Rush","#, r#""Rush", priority: 1,"#);
    let orders = [
        ("C", 0.0),
        ("C", 1.0),
        ("C", 2.0),
        ("C", 3.0),
        ("C", 4.0),
        ("A", 5.0),
        ("A", 6.0),
        ("Rush", 7.0),
    ];
    run(&shop, &orders).assert_visits(&[
        "C@Oven 0 0 10 10",
        "C@Oven 1 20 30 30",
        "C@Oven 2 20 30 30",
        "C@Oven 3 30 40 40",
        "C@Oven 4 30 40 40",
        "A@Oven 5 10 20 20",
        "A@Oven 6 40 50 50",
        "Rush@Oven 7 10 20 20",
    ]);
}

#[test]
fn a_full_station_starts_short_of_its_min_even_if_the_last_part_is_still_on_its_way() {
    let shop = oven(
        "capacity: 3, batch: (min: 3, max: 3, by_family: true)",
        &[("A", ""), ("B", "travel: 5.0")],
    );
    run(&shop, &[("A", 0.0), ("A", 1.0), ("B", 2.0)])
        .assert_visits(&["A@Oven 0 2 12 12", "A@Oven 1 2 12 12"]);
}
