//! How far a shop is from its targets.

use crate::design::plan::Targets;
use crate::design::plan::targets::{
    Constraints, TargetKind, Violation, is_close, shortfall, worst,
};
use crate::solve::tests::{assert_near, network, solved};
use crate::solve::{Method, Options, Solution, solve};

const MILL: &str =
    r#"stations: [(name: "A", rate: 1.0)], sources: [(name: "In", to: "A", rate: 0.75)]"#;

/// It makes 0.75 an hour, in 4 hours, after 3 outside, and half of that on time.
fn mill() -> Solution {
    let mut solution = solved(&network(MILL), Method::Formula);
    solution.delivery_time = Some(7.0);
    solution.on_time = Some(0.5);
    solution.pieces = 6.0;
    solution
}

const TARGETS: Targets = Targets {
    throughput: Some(1.5),
    lead_time: Some(2.0),
    on_time: Some(0.9),
};

fn amounts(constraints: Constraints) -> Vec<f64> {
    let violations = constraints.violations(&mill());
    violations
        .iter()
        .map(|violation| violation.amount)
        .collect()
}

#[test]
fn each_miss_is_weighed_and_tricks_do_not_count() {
    let plain = Constraints::of(TARGETS);
    for (amount, wanted) in amounts(plain).into_iter().zip([2.499_995, 2f64.ln(), 1.2]) {
        assert_near(amount, wanted, 1e-9);
    }
    let guarded = Constraints {
        pieces_a_part: Some(5.0),
        free_wait: Some(1.0),
        ..plain
    };
    assert_near(amounts(guarded)[0], 1.0, 1e-4);
    assert_near(amounts(guarded)[1], 3f64.ln(), 1e-9);
}

#[test]
fn a_simulated_throughput_has_some_slack_and_its_noise() {
    let options = Options {
        events: Some(20_000),
        ..Options::new(Method::Simulation)
    };
    let solution = solve(&network(MILL), &options).unwrap();
    let targets = Targets {
        throughput: Some(solution.throughput),
        ..Targets::default()
    };
    let violation = Constraints::of(targets).violations(&solution)[0];
    assert_near(violation.amount, -0.015, 1e-6);
    assert_near(
        violation.noise,
        5.0 * solution.throughput_ci95.unwrap() / solution.throughput,
        1e-6,
    );
}

#[test]
fn a_verdict_is_close_if_one_target_is_within_its_noise_and_none_is_clearly_missed() {
    let violations = |amounts: [f64; 2]| {
        let violation = |target, amount| Violation {
            target,
            amount,
            noise: 0.1,
        };
        [
            violation(TargetKind::LeadTime, amounts[0]),
            violation(TargetKind::OnTime, amounts[1]),
        ]
    };
    assert!(is_close(&violations([-0.05, -1.0])));
    assert!(!is_close(&violations([-0.1, -1.0])));
    assert!(!is_close(&violations([0.05, 0.2])));
    assert_eq!(shortfall(&violations([0.25, -1.0])), 0.25);
    assert_eq!(worst(&violations([0.1, 0.2])), Some(TargetKind::OnTime));
    assert_eq!(worst(&violations([0.0, -0.2])), None);
}

#[test]
fn service_is_measured_by_the_most_telling_target() {
    let mut targets = TARGETS;
    assert_eq!(targets.service().key, "on_time");
    targets.on_time = None;
    assert_eq!(targets.service().key, "lead_time");
    targets.lead_time = None;
    assert_eq!(targets.service().key, "throughput");
    assert_eq!(Targets::default().service().key, "profit");
}
