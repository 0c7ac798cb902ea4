//! Calendars and crews.

use super::scenario::run;
use crate::model::{CrewId, StationId};
use crate::solve::simulation::recording::Activity::{AwaitingOperator, SettingUp, Working};
use crate::solve::simulation::tally::StationCount;

const DAYS: &str = r#"calendars: [(name: "Days", hours: ["Mon-Fri 08:00-16:00"])]"#;

#[test]
fn nothing_starts_while_closed_work_pauses_overnight_and_what_ends_at_closing_is_done() {
    let shop = format!(
        r#"{DAYS}, stations: [(name: "Mill", calendar: "Days")],
        products: [(name: "A", operations: [(station: "Mill", time: 4.0)])]"#
    );
    let scenario = run(&shop, &[("A", 0.0), ("A", 1.0), ("A", 2.0), ("A", 110.0)]);
    scenario.assert_visits(&[
        "A@Mill 0 8 12 12",
        "A@Mill 1 12 16 16",
        "A@Mill 2 32 36 36",
        "A@Mill 110 110 178 178",
    ]);
    assert_eq!(
        scenario.tally.stations[StationId::new(0)][StationCount::Busy],
        16.0
    );
}

#[test]
fn travel_counts_the_open_time_of_its_destination() {
    let shop = format!(
        r#"{DAYS}, stations: [(name: "Saw"), (name: "Mill", calendar: "Days")],
        products: [(name: "A", operations: [(station: "Saw", time: 14.0), (station: "Mill", time: 1.0, travel: 3.0)])]"#
    );
    run(&shop, &[("A", 0.0)]).assert_visits(&["A@Saw 0 0 14 14", "A@Mill 14 33 34 34"]);
}

#[test]
fn a_night_shift_runs_on_from_sunday_into_monday() {
    let shop = r#"calendars: [(name: "Night", hours: ["Sun 22:00-06:00"])], stations: [(name: "Mill", calendar: "Night")],
        products: [(name: "A", operations: [(station: "Mill", time: 3.0)])]"#;
    run(shop, &[("A", 100.0), ("A", 101.0)])
        .assert_visits(&["A@Mill 100 166 169 169", "A@Mill 101 169 172 172"]);
}

fn two_stations(attended: f64) -> String {
    format!(
        r#"crews: [(name: "Setters", size: 1)],
        stations: [(name: "Saw", crew: "Setters", attended: {attended:?}), (name: "Mill", crew: "Setters")],
        products: [
            (name: "A", operations: [(station: "Saw", setup: 1.0, time: 8.0)]),
            (name: "B", operations: [(station: "Mill", time: 2.0)]),
        ]"#
    )
}

#[test]
fn an_operator_stays_for_the_set_up_and_the_attended_share_of_the_run() {
    let scenario = run(&two_stations(0.25), &[("A", 0.0), ("B", 1.0)]);
    scenario.assert_visits(&["A@Saw 0 0 9 9", "B@Mill 1 1 5 5"]);
    assert_eq!(scenario.activities(0), [(0.0, SettingUp), (1.0, Working)]);
    assert_eq!(
        scenario.activities(1),
        [(1.0, AwaitingOperator), (3.0, Working)]
    );
    assert_eq!(scenario.tally.crews[CrewId::new(0)], 5.0);
    assert_eq!(
        scenario.tally.stations[StationId::new(1)][StationCount::AwaitingOperator],
        2.0
    );
    assert_eq!(
        scenario.tally.stations[StationId::new(0)][StationCount::Busy],
        9.0
    );
}

#[test]
fn an_operator_goes_to_the_machine_that_asked_first_and_in_a_tie_by_file_order() {
    let shop = two_stations(1.0);
    let scenario = run(&shop, &[("B", 0.0), ("A", 0.5), ("B", 1.0)]);
    scenario.assert_visits(&["B@Mill 0 0 2 2", "A@Saw 0.5 0.5 11 11", "B@Mill 1 2 13 13"]);
    run(&shop, &[("B", 0.0), ("A", 0.0)]).assert_visits(&["A@Saw 0 0 9 9", "B@Mill 0 0 11 11"]);
}

#[test]
fn a_blocked_machine_holds_no_operator() {
    let shop = r#"crews: [(name: "Crew", size: 1)],
        stations: [(name: "Saw", crew: "Crew"), (name: "Drill", crew: "Crew"), (name: "Mill", capacity: 1)], products: [
            (name: "Hog", operations: [(station: "Mill", time: 10.0)]),
            (name: "A", operations: [(station: "Saw", time: 1.0), (station: "Mill", time: 1.0)]),
            (name: "B", operations: [(station: "Drill", time: 1.0)]),
        ]"#;
    let scenario = run(shop, &[("Hog", 0.0), ("A", 1.0), ("B", 3.0)]);
    scenario.assert_visits(&[
        "Hog@Mill 0 0 10 10",
        "A@Saw 1 1 2 10",
        "A@Mill 10 10 11 11",
        "B@Drill 3 3 4 4",
    ]);
}

#[test]
fn attended_work_pauses_when_the_crew_goes_home_and_unattended_work_runs_on() {
    let shop = format!(
        r#"{DAYS}, crews: [(name: "Crew", size: 1, calendar: "Days")], stations: [(name: "Mill", crew: "Crew", attended: 0.5)],
        products: [(name: "A", operations: [(station: "Mill", time: 6.0)])]"#
    );
    let scenario = run(&shop, &[("A", 14.0), ("A", 61.0)]);
    scenario.assert_visits(&["A@Mill 14 14 36 36", "A@Mill 61 61 67 67"]);
    assert_eq!(
        scenario.activities(0),
        [(14.0, Working), (16.0, AwaitingOperator), (32.0, Working)]
    );
    assert_eq!(scenario.tally.crews[CrewId::new(0)], 6.0);
    assert_eq!(
        scenario.tally.stations[StationId::new(0)][StationCount::Busy],
        12.0
    );
}

#[test]
fn a_station_that_closes_lets_its_operator_go_to_one_that_is_open() {
    let shop = format!(
        r#"{DAYS}, crews: [(name: "Crew", size: 1)],
        stations: [(name: "Saw", crew: "Crew", calendar: "Days"), (name: "Mill", crew: "Crew")], products: [
            (name: "A", operations: [(station: "Saw", time: 4.0)]),
            (name: "B", operations: [(station: "Mill", time: 1.0)]),
        ]"#
    );
    let scenario = run(&shop, &[("A", 14.0), ("B", 15.0), ("B", 20.0)]);
    scenario.assert_visits(&[
        "A@Saw 14 14 34 34",
        "B@Mill 15 15 17 17",
        "B@Mill 20 20 21 21",
    ]);
}

#[test]
fn a_week_that_runs_through_sunday_midnight_does_not_close_there() {
    let run = run(
        r#"calendars: [(name: "Nights", hours: ["Sun 22:00-06:00"])], stations: [(name: "Mill", calendar: "Nights")],
        products: [(name: "A", operations: [(station: "Mill", time: 1.0)])]"#,
        &[("A", 169.0), ("A", 175.0)],
    );
    run.assert_visits(&["A@Mill 169 169 170 170", "A@Mill 175 334 335 335"]);
}

#[test]
fn a_delay_follows_the_travel_runs_by_the_clock_and_holds_the_place() {
    let shop = format!(
        r#"{DAYS}, stations: [(name: "Paint"), (name: "Pack", capacity: 1, calendar: "Days")],
        products: [(name: "A", operations: [(station: "Paint", time: 1.0),
            (station: "Pack", time: 1.0, travel: 2.0, delay: 24.0, delay_scv: 0.0)])]"#
    );
    run(&shop, &[("A", 0.0), ("A", 1.0)]).assert_visits(&[
        "A@Paint 0 0 1 1",
        "A@Pack 1 34 35 35",
        "A@Paint 1 1 2 35",
        "A@Pack 35 61 62 62",
    ]);
}

#[test]
fn a_machine_takes_its_own_crew_and_then_the_first_backup_that_is_free() {
    let shop = r#"crews: [(name: "Last"), (name: "Own"), (name: "Next")],
        stations: [(name: "Mill", machines: 4, crew: "Own", backup_crews: ["Next", "Last"])],
        products: [(name: "A", operations: [(station: "Mill", time: 10.0)]), (name: "B", operations: [(station: "Mill", time: 3.0)])]"#;
    let scenario = run(
        shop,
        &[("A", 0.0), ("B", 1.0), ("A", 2.0), ("B", 3.0), ("B", 20.0)],
    );
    scenario.assert_visits(&[
        "A@Mill 0 0 10 10",
        "B@Mill 1 1 4 4",
        "A@Mill 2 2 12 12",
        "B@Mill 3 3 7 7",
        "B@Mill 20 20 23 23",
    ]);
    assert_eq!(scenario.tally.crews.raw, [10.0, 13.0, 6.0]);
}

#[test]
fn a_free_operator_goes_to_the_first_machine_that_it_can_run() {
    let shop = r#"crews: [(name: "Turners"), (name: "Millers")],
        stations: [(name: "Lathe", machines: 2, crew: "Turners"), (name: "Mill", machines: 2, crew: "Millers"),
            (name: "Drill", crew: "Turners", backup_crews: ["Millers"])],
        products: [(name: "T", operations: [(station: "Lathe", time: 20.0)]), (name: "M", operations: [(station: "Mill", time: 5.0)]),
            (name: "D", operations: [(station: "Drill", time: 1.0)])]"#;
    run(
        shop,
        &[("T", 0.0), ("M", 1.0), ("T", 2.0), ("D", 3.0), ("M", 4.0)],
    )
    .assert_visits(&[
        "T@Lathe 0 0 20 20",
        "M@Mill 1 1 6 6",
        "T@Lathe 2 2 40 40",
        "D@Drill 3 3 7 7",
        "M@Mill 4 4 12 12",
    ]);
}

#[test]
fn crews_hand_over_between_shifts_and_the_machine_keeps_its_turn() {
    let shop = r#"calendars: [(name: "Early", hours: ["Mon 00:00-08:00"]), (name: "Late", hours: ["Mon 08:00-24:00"])],
        crews: [(name: "Early", calendar: "Early"), (name: "Late", calendar: "Late")],
        stations: [(name: "Mill", machines: 2, crew: "Early", backup_crews: ["Late"])],
        products: [(name: "A", operations: [(station: "Mill", time: 10.0)]), (name: "B", operations: [(station: "Mill", time: 1.0)])]"#;
    let scenario = run(shop, &[("A", 0.0), ("B", 1.0)]);
    scenario.assert_visits(&["A@Mill 0 0 10 10", "B@Mill 1 1 11 11"]);
    assert_eq!(scenario.tally.crews.raw, [8.0, 3.0]);
}
