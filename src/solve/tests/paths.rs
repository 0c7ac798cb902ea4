//! Delays, shares and rework against closed forms.

use super::{assert_near, network, refusal, solved};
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
fn the_exact_method_names_the_delay_that_it_cannot_take() {
    let network = network(
        r#"stations: [(name: "A", rate: 2.0, capacity: 2), (name: "B", rate: 1.5, capacity: 2)],
        sources: [(name: "In", to: "A", rate: 1.0)], routes: [(from: "A", to: "B", probability: 0.5, delay: 6.0)]"#,
    );
    for method in [Method::Exact, Method::Paper] {
        assert!(refusal(&network, method).contains("\"B\" has a delay"));
    }
}
