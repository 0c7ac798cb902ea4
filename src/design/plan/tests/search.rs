//! The steps of the search, one at a time.

use super::{COSTS, RATES, line, within};
use crate::design::evaluation::SimulationBudget;
use crate::design::plan::evaluator::{Evaluator, Fidelity, Trial};
use crate::design::plan::search::Search;
use crate::design::plan::targets::Constraints;
use crate::design::plan::variables::DecisionSpace;
use crate::model::Network;
use crate::solve::tests::{assert_near, network, shop};
use crate::support::control::Control;

/// With a search for a shop that keeps to this lead time.
fn searching(network: &Network, lead_time: f64, test: impl FnOnce(&Search<'_>)) {
    let space = DecisionSpace::new(network, &shop(network), &[], &[]).unwrap();
    let constraints = Constraints {
        targets: within(lead_time).targets,
        ..Constraints::default()
    };
    let control = Control::default();
    let evaluator = Evaluator::new(&space, constraints, false, &control);
    test(&Search {
        evaluator: &evaluator,
        fidelity: Fidelity::Measure,
        budget: 1.0,
        on_better: &|_| (),
    });
}

fn measured(search: &Search<'_>, configuration: &[u32]) -> Trial {
    search
        .evaluator
        .trial(&configuration.to_vec(), Fidelity::Measure)
}

#[test]
fn arithmetic_gives_the_machines_for_a_load() {
    // The work is 2.22, 0.87 and 3.33 machines.
    searching(&line(RATES, COSTS, 2), 9.0, |search| {
        let present = search.evaluator.space.present();
        assert_eq!(search.at_load(&present, 0.5, 1.0), [5, 2, 7]);
        assert_eq!(search.at_load(&present, 0.8, 0.5), [2, 1, 3]);
    });
}

#[test]
fn meeting_the_targets_comes_first_then_coming_near_them_then_the_price() {
    searching(&line(RATES, COSTS, 2), 4.0, |search| {
        let ranked =
            [[4, 2, 5], [5, 2, 5], [4, 2, 4], [3, 1, 4], [2, 1, 4]].map(|it| measured(search, &it));
        assert_eq!(
            ranked.each_ref().map(Trial::meets_targets),
            [true, true, false, false, false]
        );
        for [better, worse] in ranked.array_windows() {
            assert!(better.beats(worse) && !worse.beats(better) && !better.beats(better));
        }
    });
}

#[test]
fn a_purchase_goes_where_it_gains_most_for_its_price_and_a_sale_takes_the_dearest() {
    let twins = |costs: [f64; 3]| line([1.5, 1.5, 50.0], costs, 2);
    // Each twin takes 1.2 hours with two machines, and 0.74 with three.
    for (costs, bought, kept) in [
        ([10.0, 11.0, 5.0], [3, 2, 1], 0),
        ([11.0, 10.0, 5.0], [2, 3, 1], 1),
    ] {
        searching(&twins(costs), 2.0, |search| {
            let start = measured(search, &[2, 2, 1]);
            assert_eq!(search.buy(start.clone(), None).configuration, bought);
            assert_eq!(
                search
                    .sell(measured(search, &[3, 3, 2]), None)
                    .configuration,
                bought
            );
            let sparing = |ceiling: f64| {
                search
                    .buy(start.clone(), Some((kept, ceiling)))
                    .configuration
            };
            assert_eq!(sparing(58.5)[1 - kept], 3);
            assert_eq!(sparing(58.0)[..2], [2, 2]);
            assert_eq!(
                search
                    .sell(measured(search, &[3, 3, 2]), Some(1 - kept))
                    .configuration[kept],
                2
            );
        });
    }
}

#[test]
fn the_likeliest_purchase_is_at_the_highest_overload_or_the_longest_queue_for_its_price() {
    searching(&line(RATES, [10.0, 10.0, 10.0], 2), 4.0, |search| {
        assert_eq!(search.likeliest(&measured(search, &[1, 1, 2])), [0, 2, 1]);
        // The queues are 1.6, 5.8 and 3.3 parts.
        assert_eq!(search.likeliest(&measured(search, &[3, 1, 4])), [1, 2, 0]);
    });
    searching(&line(RATES, [1.0, 100.0, 10.0], 2), 4.0, |search| {
        assert_eq!(search.likeliest(&measured(search, &[3, 1, 4])), [0, 2, 1]);
    });
}

#[test]
fn an_operator_is_the_likeliest_purchase_where_machines_wait_for_one() {
    let tended = network(
        r#"crews: [(name: "Crew", cost: 10.0)], stations: [(name: "A", rate: 1.0, machine_cost: 10.0, crew: "Crew")],
        sources: [(name: "In", to: "A", rate: 1.6)]"#,
    );
    searching(&tended, 1.0, |search| {
        for (machines, operators, first) in [(6, 2, 1), (2, 6, 0), (3, 1, 1), (1, 3, 0)] {
            assert_eq!(
                search.likeliest(&measured(search, &[machines, operators]))[0],
                first
            );
        }
    });
}

#[test]
fn a_shop_is_solved_once_at_each_fidelity_and_longer_where_it_is_close() {
    let uneven = network(
        r#"stations: [(name: "A", rate: 1.0, scv: 0.5, machines: 2, machine_cost: 10.0)], sources: [(name: "In", to: "A", rate: 1.0)]"#,
    );
    let seed = |trial: Trial| {
        trial
            .outcome
            .unwrap()
            .noise
            .as_ref()
            .unwrap()
            .random_numbers
            .seed
    };
    let mut lead_time = 0.0;
    searching(&uneven, 9.0, |search| {
        let evaluator = search.evaluator;
        lead_time = measured(search, &[2]).outcome.unwrap().lead_time;
        assert!(evaluator.can_estimate(&vec![2]));
        assert_eq!(evaluator.spent(), SimulationBudget::SCREENING.seconds);
        evaluator.trial(&vec![3], Fidelity::Estimate);
        assert_near(evaluator.spent(), 0.030_05, 1e-9);
        assert_eq!(evaluator.measured().len(), 1);
        // One machine has a closed form.
        assert!(!evaluator.can_estimate(&vec![1]));
    });
    searching(&uneven, lead_time, |search| {
        assert_eq!(seed(measured(search, &[2])), 1);
        assert_near(search.evaluator.spent(), 0.23, 1e-9);
        search.evaluator.trial(&vec![2], Fidelity::Confirm);
        assert_eq!(seed(measured(search, &[2])), 2);
        assert_eq!(
            search
                .evaluator
                .measured()
                .into_iter()
                .map(seed)
                .collect::<Vec<_>>(),
            [2]
        );
    });
}
