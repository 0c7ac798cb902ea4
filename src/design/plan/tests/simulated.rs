//! The search where each trial is a simulation. A due date makes it one, and Jackson's theorem still gives the truth.

use super::search::{measured, searching};
use super::{COSTS, RATES, line};
use crate::design::evaluation::SimulationBudget;
use crate::design::plan::Targets;
use crate::design::plan::evaluator::{Evaluator, Fidelity, has_plain_slack};
use crate::design::plan::search::Search;
use crate::design::plan::space::DecisionSpace;
use crate::design::plan::targets::Constraints;
use crate::model::{Network, WhenFull};
use crate::solve::Method;
use crate::solve::tests::{assert_near, shop, solved};
use crate::support::control::Control;

/// The first station takes 1.2 hours with two machines and 0.74 with three, the second 0.67 and 0.52, the last 0.02.
fn simulated(costs: [f64; 3]) -> Network {
    let mut network = line([1.5, 2.0, 50.0], costs, 3);
    network.sources[0].due = Some(99.0);
    network
}

/// The screenings that `work` simulates.
fn screenings(search: &Search<'_>, work: impl FnOnce()) -> f64 {
    let before = search.evaluator.spent();
    work();
    ((search.evaluator.spent() - before) / SimulationBudget::SCREENING.seconds).round()
}

#[test]
fn what_does_least_harm_for_its_price_is_sold_first_and_what_overloads_last() {
    for (costs, order) in [
        ([30.0, 20.0, 1.0], [1, 0, 2]),
        ([90.0, 20.0, 1.0], [0, 1, 2]),
    ] {
        searching(&simulated(costs), 1.8, |search| {
            let mut places = [2, 1, 0];
            search.sort_for_sale(&mut places, &measured(search, &[3, 3, 1]));
            assert_eq!(places, order);
        });
    }
}

#[test]
fn a_purchase_is_chosen_by_screenings_and_far_from_the_target_among_fewer() {
    for (lead_time, bought, tried) in [(1.5, [3, 2, 1], 2.0), (1.78, [2, 3, 1], 3.0)] {
        searching(&simulated([40.0, 20.0, 9.0]), lead_time, |search| {
            let start = measured(search, &[2, 2, 1]);
            let spent = screenings(search, || {
                assert_eq!(search.buy(start, None).configuration, bought)
            });
            assert_eq!(spent, tried);
        });
    }
    searching(&simulated([70.0, 10.0, 9.0]), 1.5, |search| {
        let start = measured(search, &[2, 2, 1]);
        assert_eq!(
            search.best_purchase(&start, &[0, 1]).unwrap().configuration,
            [2, 3, 1]
        );
        assert_eq!(search.evaluator.measured().len(), 2);
    });
}

#[test]
fn a_dear_machine_is_traded_for_a_cheap_one_and_a_hopeless_sale_is_not_tried() {
    for (cost, lead_time, traded) in [(10.0, 1.8, Some(vec![2, 3, 1])), (39.0, 1.5, None)] {
        searching(&simulated([40.0, cost, 9.0]), lead_time, |search| {
            let better = search.trade(&measured(search, &[3, 2, 1]));
            let tried = search.evaluator.measured();
            assert_eq!(
                tried.iter().any(|trial| trial.configuration == [2, 2, 1]),
                traded.is_some()
            );
            assert_eq!(better.map(|trial| trial.configuration), traded);
        });
    }
}

#[test]
fn a_shop_that_keeps_its_lead_time_only_by_keeping_orders_outside_is_overloaded() {
    let mut limited = simulated([1.0; 3]);
    limited.sources[0].when_full = WhenFull::Queue;
    // Two parts that take 1.19 hours each make 1.69 an hour, of the 1.72 that are ordered.
    limited.wip_limit = Some(2);
    limited.sources[0].rate = 1.72;
    searching(&limited, 9.0, |search| {
        assert!(measured(search, &[3, 3, 3]).outcome.is_err())
    });
}

#[test]
fn a_close_call_runs_longer_only_if_it_could_be_the_cheapest() {
    let network = simulated([40.0, 10.0, 9.0]);
    let mut lead_time = 0.0;
    searching(&network, 9.0, |search| {
        lead_time = measured(search, &[2, 3, 1]).outcome.unwrap().lead_time
    });
    let close =
        1.0 + (SimulationBudget::CLOSE.seconds / SimulationBudget::SCREENING.seconds).round();
    searching(&network, lead_time, |search| {
        measured(search, &[3, 2, 1]);
        measured(search, &[2, 2, 1]);
        assert_eq!(
            screenings(search, || _ = measured(search, &[2, 3, 1])),
            close
        );
        assert_eq!(screenings(search, || _ = measured(search, &[2, 3, 9])), 1.0);
    });
}

#[test]
fn time_counts_with_a_target_a_holding_cost_or_anything_that_holds_orders_back() {
    let counts = |change: fn(&mut Network, &mut Targets)| {
        let mut network = line(RATES, COSTS, 4);
        let mut targets = Targets {
            throughput: Some(1.0),
            ..Targets::default()
        };
        change(&mut network, &mut targets);
        let space = DecisionSpace::new(&network, &shop(&network), &[], &[]).unwrap();
        Evaluator::new(&space, Constraints::of(targets), false, &Control::default()).counts_time()
    };
    assert!(!counts(|_, _| ()));
    assert!(counts(|_, targets| targets.on_time = Some(0.9)));
    assert!(counts(|network, _| network.holding_cost = 1.0));
    assert!(counts(|network, _| network.wip_limit = Some(9)));
    assert!(counts(|network, _| network.stations[1].capacity = Some(9)));
}

#[test]
fn a_run_shows_slack_if_no_order_waits_outside_and_every_station_is_often_free() {
    let with = |starved: f64, awaiting_operator: f64, backlog: f64| {
        let mut solution = solved(&line(RATES, COSTS, 4), Method::Formula);
        solution.stations.raw[1].starved = starved;
        solution.stations.raw[1].awaiting_operator = awaiting_operator;
        solution.sources.raw[0].backlog = backlog;
        has_plain_slack(&solution)
    };
    assert_eq!(
        [
            with(0.3, 0.24, 0.0),
            with(0.3, 0.26, 0.0),
            with(0.3, 0.0, 0.1)
        ],
        [true, false, false]
    );
}

#[test]
fn a_confirmation_has_the_shops_capacity() {
    searching(&line(RATES, COSTS, 4), 9.0, |search| {
        let confirmed = search
            .evaluator
            .trial(&vec![3, 2, 4], Fidelity::Confirm)
            .outcome
            .unwrap();
        assert_near(confirmed.capacity.as_ref().unwrap().orders, 2.4, 1e-9);
    });
}
