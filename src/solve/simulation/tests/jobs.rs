//! How long a job takes: lots, set-ups, batches, scrap and breakdowns.

use super::scenario::{END, rounded, run};
use crate::model::{FeedId, StationId};
use crate::solve::simulation::recording::Activity;
use crate::solve::simulation::tally::{FeedCount, StationCount};

#[test]
fn a_lot_takes_its_set_up_and_the_time_of_each_piece() {
    let shop = r#"stations: [(name: "Mill")],
        products: [(name: "A", lot_size: 4, operations: [(station: "Mill", setup: 3.0, time: 0.5)])]"#;
    let scenario = run(shop, &[("A", 1.0), ("A", 2.0)]);
    scenario.assert_visits(&["A@Mill 1 1 6 6", "A@Mill 2 6 11 11"]);
    assert_eq!(
        scenario.activities(1),
        [(6.0, Activity::SettingUp), (9.0, Activity::Working)]
    );
    let mill = scenario.tally.stations[StationId::new(0)];
    let counts = [
        StationCount::Completions,
        StationCount::Busy,
        StationCount::Work,
        StationCount::Setup,
        StationCount::PartTime,
    ];
    assert_eq!(
        counts.map(|count| mill[count]),
        [2.0, 10.0, 10.0, 6.0, 14.0]
    );
    assert_eq!(scenario.tally.time, END);
}

#[test]
fn a_set_up_is_skipped_only_after_a_part_of_the_same_family() {
    let shop = r#"stations: [(name: "Mill")], products: [
        (name: "A", operations: [(station: "Mill", setup: 3.0, time: 1.0, family: "Steel")]),
        (name: "B", operations: [(station: "Mill", setup: 2.0, time: 1.0)]),
    ]"#;
    let scenario = run(
        shop,
        &[
            ("A", 0.0),
            ("A", 10.0),
            ("B", 20.0),
            ("B", 30.0),
            ("A", 40.0),
        ],
    );
    scenario.assert_visits(&[
        "A@Mill 0 0 4 4",
        "A@Mill 10 10 11 11",
        "B@Mill 20 20 23 23",
        "B@Mill 30 30 33 33",
        "A@Mill 40 40 44 44",
    ]);
}

#[test]
fn a_batch_waits_for_its_least_load_takes_its_most_and_lasts_as_long_as_its_longest_part() {
    let shop = r#"stations: [(name: "Oven", batch: (min: 2, max: 3))], products: [
        (name: "A", lot_size: 5, operations: [(station: "Oven", time: 4.0)]),
        (name: "B", operations: [(station: "Oven", time: 6.0, setup: 1.0)]),
    ]"#;
    let orders = [
        ("A", 0.0),
        ("B", 1.0),
        ("A", 2.0),
        ("A", 3.0),
        ("A", 4.0),
        ("A", 5.0),
        ("A", 20.0),
    ];
    run(shop, &orders).assert_visits(&[
        "A@Oven 0 1 8 8",
        "B@Oven 1 1 8 8",
        "A@Oven 2 8 12 12",
        "A@Oven 3 8 12 12",
        "A@Oven 4 8 12 12",
        "A@Oven 5 20 24 24",
        "A@Oven 20 20 24 24",
    ]);
}

#[test]
fn a_batch_holds_its_machine_until_its_last_part_has_left() {
    let shop = r#"stations: [(name: "Oven", batch: (max: 2)), (name: "Pack", capacity: 1)], products: [
        (name: "A", operations: [(station: "Oven", time: 4.0), (station: "Pack", time: 3.0)]),
        (name: "B", operations: [(station: "Oven", time: 4.0), (station: "Pack", time: 3.0)]),
    ]"#;
    run(shop, &[("A", 0.0), ("B", 0.0), ("A", 1.0)]).assert_visits(&[
        "A@Oven 0 0 4 4",
        "A@Pack 4 4 7 7",
        "B@Oven 0 0 4 7",
        "B@Pack 7 7 10 10",
        "A@Oven 1 7 11 11",
        "A@Pack 11 11 14 14",
    ]);
}

#[test]
fn a_lot_with_no_piece_left_leaves_at_once_and_is_no_throughput() {
    let shop = r#"stations: [(name: "Cast", scrap: 0.999999), (name: "Mill")],
        products: [(name: "A", lot_size: 3, operations: [(station: "Cast", time: 1.0), (station: "Mill", time: 1.0)])]"#;
    let scenario = run(shop, &[("A", 0.0)]);
    scenario.assert_visits(&["A@Cast 0 0 3 3"]);
    let product = scenario.tally.feeds[FeedId::new(0)];
    assert_eq!(
        [product[FeedCount::Scrapped], product[FeedCount::Finished]],
        [3.0, 0.0]
    );
}

#[test]
fn the_next_step_takes_only_the_time_of_the_pieces_that_are_left() {
    let shop = r#"stations: [(name: "Cast", scrap: 0.25), (name: "Mill")],
        products: [(name: "A", lot_size: 1000, operations: [(station: "Cast", time: 0.01), (station: "Mill", time: 0.01)])]"#;
    let scenario = run(shop, &[("A", 0.0)]);
    let pieces = scenario.visits[1].pieces;
    // Four standard deviations of the binomial distribution.
    assert!(pieces.abs_diff(750) < 55, "{pieces}");
    let end = rounded(10.0 + f64::from(pieces) / 100.0);
    scenario.assert_visits(&["A@Cast 0 0 10 10", &format!("A@Mill 10 10 {end} {end}")]);
    assert_eq!(
        scenario.tally.feeds[FeedId::new(0)][FeedCount::Pieces],
        f64::from(pieces)
    );
}

#[test]
fn a_job_goes_on_after_a_repair_where_it_stopped() {
    let shop = r#"stations: [(name: "Mill", breakdowns: (mtbf: 4.0, mttr: 1.0))],
        products: [(name: "A", operations: [(station: "Mill", setup: 10.0, time: 20.0)])]"#;
    let scenario = run(shop, &[("A", 0.0)]);
    let visit = &scenario.visits[0];
    let ends = visit
        .spells
        .iter()
        .skip(1)
        .map(|spell| spell.0)
        .chain([visit.finished]);
    let time_in = |wanted: Activity| {
        let spells = visit
            .spells
            .iter()
            .zip(ends.clone())
            .filter(|((_, activity), _)| *activity == wanted);
        rounded(spells.map(|((start, _), end)| end - start).sum())
    };
    let repairs = rounded(scenario.tally.stations[StationId::new(0)][StationCount::Repairs]);
    assert!(repairs > 0.0);
    assert_eq!(
        [Activity::SettingUp, Activity::Working, Activity::Down].map(time_in),
        [10.0, 20.0, repairs]
    );
    assert_eq!(rounded(visit.finished), rounded(30.0 + repairs));
}

#[test]
fn a_changeover_replaces_the_set_up_for_its_own_pair_alone() {
    let shop = r#"stations: [(name: "Booth", efficiency: 0.5, changeovers: [
            (from: "Red", to: "White", time: 3.0), (from: "White", to: "White", time: 0.5)])],
        products: [(name: "R", operations: [(station: "Booth", time: 0.5, setup: 1.0, family: "Red")]),
            (name: "W", operations: [(station: "Booth", time: 0.5, setup: 1.0, family: "White")])]"#;
    let orders = [
        ("R", 0.0),
        ("W", 10.0),
        ("W", 20.0),
        ("R", 30.0),
        ("R", 40.0),
    ];
    run(shop, &orders).assert_visits(&[
        "R@Booth 0 0 3 3",
        "W@Booth 10 10 17 17",
        "W@Booth 20 20 22 22",
        "R@Booth 30 30 33 33",
        "R@Booth 40 40 41 41",
    ]);
}
