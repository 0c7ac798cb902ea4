//! Moves and vehicles. A, B and C stand in a row, 10 m apart, and 10 m take an hour.

use super::scenario::{ScriptedRun, run};
use crate::solve::overload::Resource;
use crate::solve::tests::{assert_near, network};
use crate::solve::{Method, Options, solve};

const FLOOR: &str = r#"floor: (size: (40.0, 10.0)), calendars: [(name: "Mornings", hours: ["Mon-Sun 00:00-02:00"])]"#;

/// Each product's name is the stations that it visits, for an hour each.
fn moves(transport: &str, at_b: &str, orders: &[(&str, f64)]) -> ScriptedRun {
    let products = ["AB", "AC", "BA", "BC", "CB", "AA"].map(|name| {
        let [first, second] = [&name[..1], &name[1..]];
        format!(r#"(name: "{name}", operations: [(station: "{first}", time: 1.0), (station: "{second}", time: 1.0)])"#)
    });
    let fields = format!(
        r#"{FLOOR}, transport: (speed: 10.0, {transport}), products: [{}],
        stations: [(name: "A", at: (5.0, 5.0), machines: 9), (name: "B", at: (15.0, 5.0), {at_b}), (name: "C", at: (25.0, 5.0), machines: 9)]"#,
        products.join(", ")
    );
    run(&fields, orders)
}

/// Those of the second visits.
fn starts(run: &ScriptedRun) -> Vec<f64> {
    run.visits
        .iter()
        .filter(|visit| visit.number == 2)
        .map(|visit| super::scenario::rounded(visit.started))
        .collect()
}

fn vehicles(run: &ScriptedRun) -> Vec<u32> {
    run.visits
        .iter()
        .filter_map(|visit| Some(visit.carriage?.vehicle?.0))
        .collect()
}

#[test]
fn a_move_takes_handling_and_distance_and_frees_the_machine_at_once() {
    let run = moves("handling: 0.5", "", &[("AC", 0.0)]);
    run.assert_visits(&["AC@A 0 0 1 1", "AC@C 1 3.5 4.5 4.5"]);
    assert_eq!(run.tally.transport.distance, 20.0);
}

#[test]
fn entering_leaving_and_staying_are_no_moves() {
    moves("handling: 0.5, vehicles: 1", "", &[("AA", 0.0)])
        .assert_visits(&["AA@A 0 0 1 1", "AA@A 1 1 2 2"]);
}

#[test]
fn without_vehicles_no_move_waits() {
    assert_eq!(
        starts(&moves("", "", &[("AC", 0.0), ("AC", 0.1), ("AC", 0.2)])),
        [3.0, 3.1, 3.2]
    );
}

#[test]
fn travel_and_delay_follow_the_move_and_do_not_keep_the_vehicle() {
    let fields = format!(
        r#"{FLOOR}, transport: (speed: 10.0, vehicles: 1), stations: [(name: "A", at: (5.0, 5.0), machines: 2), (name: "B", at: (15.0, 5.0))],
        products: [(name: "P", operations: [(station: "A", time: 1.0), (station: "B", time: 1.0, travel: 2.0, delay: 4.0, delay_scv: 0.0)])]"#
    );
    assert_eq!(
        starts(&run(&fields, &[("P", 0.0), ("P", 0.5)])),
        [8.0, 10.0]
    );
}

#[test]
fn a_part_holds_its_place_while_it_is_carried_and_a_blocked_one_calls_no_vehicle() {
    let run = moves("vehicles: 2", "capacity: 1", &[("AB", 0.0), ("AB", 0.5)]);
    run.assert_visits(&[
        "AB@A 0 0 1 1",
        "AB@B 1 2 3 3",
        "AB@A 0.5 0.5 1.5 3",
        "AB@B 3 4 5 5",
    ]);
}

#[test]
fn a_vehicle_starts_at_the_first_station_drives_empty_and_stays_where_it_delivers() {
    let run = moves("vehicles: 1", "", &[("CB", 0.0), ("BA", 10.0)]);
    assert_eq!(starts(&run), [4.0, 12.0]);
    let moved = run.tally.transport;
    assert_eq!(
        [moved.empty_distance, moved.distance, moved.busy],
        [20.0, 20.0, 4.0]
    );
}

#[test]
fn parts_are_served_in_the_order_in_which_they_took_their_places_however_far_away() {
    // At 3 the vehicle stands beside the third order, and yet fetches the second.
    assert_eq!(
        starts(&moves(
            "vehicles: 1",
            "",
            &[("AC", 0.0), ("AB", 0.5), ("CB", 1.0)]
        )),
        [3.0, 6.0, 8.0]
    );
}

#[test]
fn the_nearest_free_vehicle_is_sent_and_the_first_in_a_tie() {
    // The first goes to C. Then the second is nearer to A, and takes a part to B; from there it is nearer again.
    assert_eq!(
        vehicles(&moves(
            "vehicles: 2",
            "",
            &[("AC", 0.0), ("AB", 10.0), ("BA", 20.0), ("BC", 30.0)]
        )),
        [0, 1, 1, 0]
    );
}

#[test]
fn vehicles_are_sent_last_so_one_that_arrives_in_the_same_instant_is_chosen() {
    let run = moves("vehicles: 2", "", &[("AC", 0.0), ("CB", 2.0)]);
    assert_eq!((vehicles(&run), starts(&run)), (vec![0, 0], vec![3.0, 4.0]));
}

#[test]
fn a_move_pauses_while_the_transport_is_closed() {
    assert_eq!(
        starts(&moves(r#"calendar: "Mornings""#, "", &[("AC", 0.0)])),
        [25.0]
    );
}

fn shuttle(rate: f64) -> crate::model::Network {
    network(&format!(
        r#"floor: (size: (40.0, 10.0)), transport: (speed: 100.0, handling: 0.1, vehicles: 1, cost: 7.0),
        stations: [(name: "A", at: (5.0, 5.0), rate: 1.0, machines: 100, scv: 0.0), (name: "B", at: (35.0, 5.0), rate: 1.0, machines: 100, scv: 0.0)],
        routes: [(from: "A", to: "B", probability: 1.0)], sources: [(name: "In", to: "A", rate: {rate:?}, when_full: Queue)]"#
    ))
}

#[test]
fn one_vehicle_between_two_stations_is_an_m_d_1_queue_and_limits_the_capacity() {
    let solution = solve(
        &shuttle(1.0),
        &Options {
            events: Some(600_000),
            ..Options::new(Method::Simulation)
        },
    )
    .unwrap();
    // Back empty and there loaded is 0.7 h, and Pollaczek and Khinchine give the wait.
    assert_near(solution.lead_time, 2.7 + 0.7 * 0.7 / (2.0 * 0.3), 0.03);
    let transport = solution.transport.unwrap();
    assert_near(transport.busy, 0.7, 0.01);
    assert_near(transport.empty_distance, 30.0, 0.01);
    assert_near(solution.distance.unwrap(), 30.0, 0.01);
    assert_eq!(solution.cost, 7.0);
    let capacity = solution.capacity.unwrap();
    assert_near(capacity.orders, 1.0 / 0.7, 0.01);
    assert_eq!(capacity.bottleneck.resource, Resource::vehicles());
}

#[test]
fn vehicles_that_only_their_empty_runs_overload_are_named() {
    let overload = solve(&shuttle(1.6), &Options::default()).unwrap_err();
    assert!(
        overload
            .to_string()
            .starts_with("Overloaded: the vehicles at 112%"),
        "{overload}"
    );
}

#[test]
fn without_a_transport_every_method_gives_the_distance() {
    let mut network = shuttle(1.5);
    network.transport = None;
    for method in [Method::Refined, Method::Simulation] {
        let solution = solve(
            &network,
            &Options {
                events: Some(100_000),
                ..Options::new(method)
            },
        )
        .unwrap();
        assert_near(solution.distance.unwrap(), 45.0, 0.02);
    }
}
