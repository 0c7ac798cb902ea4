//! Parts between stations: blocking, swaps, alternatives and travel.

use super::scenario::run;
use crate::model::StationId;
use crate::solve::simulation::tally::StationCount;

#[test]
fn a_finished_part_blocks_its_machine_until_the_next_station_has_a_place() {
    let shop = r#"stations: [(name: "Saw"), (name: "Mill", capacity: 1)],
        products: [(name: "A", operations: [(station: "Saw", time: 2.0), (station: "Mill", time: 5.0)])]"#;
    let scenario = run(shop, &[("A", 0.0), ("A", 1.0), ("A", 3.0)]);
    scenario.assert_visits(&[
        "A@Saw 0 0 2 2",
        "A@Mill 2 2 7 7",
        "A@Saw 1 2 4 7",
        "A@Mill 7 7 12 12",
        "A@Saw 3 7 9 12",
        "A@Mill 12 12 17 17",
    ]);
    assert_eq!(
        scenario.tally.stations[StationId::new(0)][StationCount::Blocked],
        6.0
    );
}

#[test]
fn a_free_place_goes_to_the_part_blocked_longest_and_only_then_to_an_order_outside() {
    let shop = r#"stations: [(name: "Saw"), (name: "Drill"), (name: "Mill", capacity: 1)], products: [
        (name: "New", when_full: Queue, operations: [(station: "Mill", time: 10.0)]),
        (name: "Sawn", operations: [(station: "Saw", time: 4.0), (station: "Mill", time: 1.0)]),
        (name: "Drilled", operations: [(station: "Drill", time: 1.0), (station: "Mill", time: 1.0)]),
    ]"#;
    run(
        shop,
        &[("New", 0.0), ("New", 0.5), ("Sawn", 1.0), ("Drilled", 2.0)],
    )
    .assert_visits(&[
        "New@Mill 0 0 10 10",
        "New@Mill 12 12 22 22",
        "Sawn@Saw 1 1 5 11",
        "Sawn@Mill 11 11 12 12",
        "Drilled@Drill 2 2 3 10",
        "Drilled@Mill 10 10 11 11",
    ]);
}

#[test]
fn parts_that_block_each_other_in_a_ring_all_move_at_once() {
    let shop = r#"stations: [(name: "X", capacity: 1), (name: "Y", capacity: 1), (name: "Z", capacity: 1)], products: [
        (name: "A", operations: [(station: "X", time: 1.0), (station: "Y", time: 1.0)]),
        (name: "B", operations: [(station: "Y", time: 2.0), (station: "Z", time: 1.0)]),
        (name: "C", operations: [(station: "Z", time: 5.0), (station: "X", time: 1.0)]),
    ]"#;
    let scenario = run(shop, &[("A", 0.0), ("B", 0.0), ("C", 0.0)]);
    scenario.assert_visits(&[
        "A@X 0 0 1 5",
        "A@Y 5 5 6 6",
        "B@Y 0 0 2 5",
        "B@Z 5 5 6 6",
        "C@Z 0 0 5 5",
        "C@X 5 5 6 6",
    ]);
    let swapped: Vec<bool> = scenario
        .visits
        .iter()
        .map(|visit| visit.is_swapped)
        .collect();
    assert_eq!(swapped, [true, false, true, false, true, false]);
}

#[test]
fn a_part_that_stays_at_its_full_station_joins_the_end_of_the_queue() {
    let shop = r#"stations: [(name: "Mill", capacity: 2)], products: [
        (name: "Twice", operations: [(station: "Mill", time: 2.0), (station: "Mill", time: 2.0)]),
        (name: "Once", operations: [(station: "Mill", time: 3.0)]),
    ]"#;
    run(shop, &[("Twice", 0.0), ("Once", 1.0)]).assert_visits(&[
        "Twice@Mill 0 0 2 2",
        "Twice@Mill 2 5 7 7",
        "Once@Mill 1 2 5 5",
    ]);
}

#[test]
fn a_part_chooses_the_alternative_with_the_fewest_parts_per_machine_and_the_first_in_a_tie() {
    let shop = r#"stations: [(name: "Old"), (name: "New", machines: 2)], products: [
        (name: "A", operations: [(station: "Old", time: 20.0, alternatives: [(station: "New", time: 10.0)])]),
    ]"#;
    let scenario = run(shop, &[("A", 0.0), ("A", 1.0), ("A", 2.0), ("A", 3.0)]);
    scenario.assert_visits(&[
        "A@Old 0 0 20 20",
        "A@New 1 1 11 11",
        "A@New 2 2 12 12",
        "A@Old 3 20 40 40",
    ]);
}

#[test]
fn with_no_room_anywhere_a_part_waits_for_the_first_alternative_and_keeps_its_choice() {
    let shop = r#"stations: [(name: "Saw"), (name: "Old", capacity: 1), (name: "New", capacity: 1)], products: [
        (name: "A", operations: [
            (station: "Saw", time: 1.0),
            (station: "Old", time: 20.0, alternatives: [(station: "New", time: 5.0)]),
        ]),
    ]"#;
    run(shop, &[("A", 0.0), ("A", 1.0), ("A", 2.0)]).assert_visits(&[
        "A@Saw 0 0 1 1",
        "A@Old 1 1 21 21",
        "A@Saw 1 1 2 2",
        "A@New 2 2 7 7",
        "A@Saw 2 2 3 21",
        "A@Old 21 21 41 41",
    ]);
}

#[test]
fn a_travelling_part_holds_its_place_and_is_overtaken_by_one_that_is_there() {
    let shop = r#"stations: [(name: "Saw"), (name: "Mill", capacity: 2)], products: [
        (name: "Far", operations: [(station: "Saw", time: 1.0), (station: "Mill", time: 2.0, travel: 4.0)]),
        (name: "Near", when_full: Queue, operations: [(station: "Mill", time: 4.0)]),
    ]"#;
    let scenario = run(shop, &[("Far", 0.0), ("Near", 2.0), ("Near", 3.0)]);
    scenario.assert_visits(&[
        "Far@Saw 0 0 1 1",
        "Far@Mill 1 6 8 8",
        "Near@Mill 2 2 6 6",
        "Near@Mill 6 8 12 12",
    ]);
    assert_eq!(scenario.visits[1].queued, 5.0);
}

#[test]
fn a_part_skips_an_operation_that_is_not_for_it_with_its_delay_and_its_alternatives() {
    let shop = r#"stations: [(name: "Saw"), (name: "Gauge"), (name: "Bench"), (name: "Mill")],
        products: [(name: "A", operations: [(station: "Saw", time: 1.0),
            (station: "Gauge", time: 5.0, delay: 3.0, share: 0.0, alternatives: [(station: "Bench", time: 5.0)]),
            (station: "Mill", time: 2.0)])]"#;
    run(shop, &[("A", 0.0)]).assert_visits(&["A@Saw 0 0 1 1", "A@Mill 1 1 3 3"]);
}

#[test]
fn rework_goes_back_to_its_operation_travels_again_and_holds_for_an_alternative() {
    let shop = r#"stations: [(name: "Saw"), (name: "Mill"), (name: "Gauge", capacity: 1), (name: "Bench")],
        products: [(name: "Hog", operations: [(station: "Gauge", time: 2000.0)]),
            (name: "A", operations: [(station: "Saw", time: 1.0), (station: "Mill", time: 200.0, travel: 50.0),
            (station: "Gauge", time: 5.0, rework: (probability: 0.999999, to: 2), alternatives: [(station: "Bench", time: 200.0)])])]"#;
    run(shop, &[("Hog", 0.0), ("A", 1.0)]).assert_visits(&[
        "A@Saw 1 1 2 2",
        "A@Mill 2 52 252 252",
        "A@Bench 252 252 452 452",
        "A@Mill 452 502 702 702",
        "A@Bench 702 702 902 902",
    ]);
}
