//! Delays, shares and rework against closed forms.

use super::{assert_near, network, refusal, solved};
use crate::model::Network;
use crate::solve::Method;

#[test]
fn a_delay_on_a_route_adds_its_mean_to_a_jackson_network() {
    let network = network(
        r#"stations: [(name: "A", rate: 2.0), (name: "B", rate: 1.5)], sources: [(name: "In", to: "A", rate: 1.0)],
        routes: [(from: "A", to: "B", probability: 0.5, delay: 6.0, delay_scv: 0.5)]"#,
    );
    for (method, room) in [(Method::Formula, 1e-9), (Method::Simulation, 0.02)] {
        let solution = solved(&network, method);
        assert_near(solution.lead_time, 1.0 + 0.5 * (6.0 + 1.0), room);
        assert_near(solution.stations[1].wip, 0.5 * (6.0 + 1.0), room);
    }
}

#[test]
fn the_exact_method_and_the_papers_name_the_delay_that_they_cannot_take() {
    let network = network(
        r#"stations: [(name: "A", rate: 2.0, capacity: 2), (name: "B", rate: 1.5, capacity: 2)],
        sources: [(name: "In", to: "A", rate: 1.0)], routes: [(from: "A", to: "B", probability: 0.5, delay: 6.0)]"#,
    );
    for method in [Method::Exact, Method::Paper] {
        assert!(refusal(&network, method).contains("\"B\", which has a delay"));
    }
}

/// Three exponential stations in a row, with more fields on the second operation and on the third.
fn three_operations(second: &str, third: &str) -> Network {
    network(&format!(
        r#"stations: [(name: "A"), (name: "B"), (name: "C")],
        products: [(name: "P", demand: 0.4, operations: [(station: "A", time: 1.0),
            (station: "B", time: 1.0, {second}), (station: "C", time: 1.0, {third})])]"#
    ))
}

/// The mean stay in an M/M/1 queue whose jobs take 1.
fn stay(load: f64) -> f64 {
    1.0 / (1.0 - load)
}

#[test]
fn shares_and_rework_make_a_kelly_network() {
    let network = three_operations(
        "share: 0.5, delay: 2.0",
        "rework: (probability: 0.2, to: 2)",
    );
    let lead_time = stay(0.4) + 0.625 * (2.0 + stay(0.25)) + 1.25 * stay(0.5);
    for (method, room) in [
        (Method::Formula, 1e-9),
        (Method::Refined, 0.02),
        (Method::Simulation, 0.02),
    ] {
        let solution = solved(&network, method);
        assert_near(solution.products[0].lead_time.unwrap(), lead_time, room);
        assert_near(solution.stations[1].throughput, 0.25, room);
        assert_near(solution.throughput, 0.4, room);
    }
}

#[test]
fn scrap_comes_before_rework_and_takes_its_toll_each_time() {
    let network = three_operations("", "scrap: 0.5, rework: (probability: 0.5, to: 3)");
    // A part does the last operation 4/3 times, whether it finishes or not, and a quarter finish each time.
    let lead_time = 2.0 * stay(0.4) + 4.0 / 3.0 * stay(1.6 / 3.0);
    for (method, room) in [(Method::Formula, 1e-9), (Method::Simulation, 0.02)] {
        let solution = solved(&network, method);
        assert_near(solution.throughput, 0.4 / 3.0, room);
        assert_near(solution.lead_time, lead_time, room);
    }
}

#[test]
fn lots_whose_scrap_depends_on_their_path_are_counted_and_not_worked_out() {
    let mut network = three_operations("", "share: 0.5, scrap: 0.5");
    network.products[0].lot_size = 2;
    // Half of the lots skip the scrap, and a quarter of the others lose both pieces.
    assert_near(
        solved(&network, Method::Simulation).throughput,
        0.2 * 0.875,
        0.01,
    );
    assert!(!solved(&network, Method::Refined).warnings.is_empty());
}

#[test]
fn an_operation_that_no_part_does_is_idle_by_every_method() {
    for method in [Method::Formula, Method::Refined, Method::Simulation] {
        let solution = solved(&three_operations("share: 0.0", ""), method);
        assert_near(solution.lead_time, 2.0 * stay(0.4), 0.02);
        assert!(solution.stations[1].wip < 1e-9);
    }
}
