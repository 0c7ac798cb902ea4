//! The steps of the search, one at a time.

use super::{COSTS, RATES, line, within};
use crate::design::evaluation::SimulationBudget;
use crate::design::plan::OptionalVariable;
use crate::design::plan::effects::StepEffects;
use crate::design::plan::evaluator::{Evaluator, Fidelity, Trial};
use crate::design::plan::priorities::{likeliest, waiting_for};
use crate::design::plan::safeguards::constraints;
use crate::design::plan::search::Search;
use crate::design::plan::space::DecisionSpace;
use crate::design::plan::targets::Constraints;
use crate::model::Network;
use crate::solve::overload::{Overload, Resource};
use crate::solve::tests::{assert_near, network, shop, solved};
use crate::solve::{Method, Solution};
use crate::support::control::Control;

/// With a search for a shop that keeps to this lead time.
pub fn searching(network: &Network, lead_time: f64, test: impl FnOnce(&Search<'_>)) {
    let space = DecisionSpace::new(network, &shop(network), &[], &[]).unwrap();
    let constraints = Constraints::of(within(lead_time).targets);
    let control = Control::default();
    let evaluator = Evaluator::new(&space, constraints, false, &control);
    test(&Search::new(&evaluator, Fidelity::Measure, 1.0, &|_| ()));
}

pub fn measured(search: &Search<'_>, configuration: &[u32]) -> Trial {
    search
        .evaluator
        .trial(&configuration.to_vec(), Fidelity::Measure)
}

#[test]
fn arithmetic_gives_the_machines_for_a_load() {
    // The work is 2.22, 0.87 and 3.33 machines.
    searching(&line(RATES, COSTS, 2), 9.0, |search| {
        let present = search.evaluator.space.present();
        assert_eq!(
            search.evaluator.space.at_load(&present, 0.5, 1.0),
            [5, 2, 7]
        );
        assert_eq!(
            search.evaluator.space.at_load(&present, 0.8, 0.5),
            [2, 1, 3]
        );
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
        assert_eq!(
            likeliest(search.evaluator.space, &measured(search, &[1, 1, 2])),
            [0, 2, 1]
        );
        // The queues are 1.6, 5.8 and 3.3 parts.
        assert_eq!(
            likeliest(search.evaluator.space, &measured(search, &[3, 1, 4])),
            [1, 2, 0]
        );
    });
    searching(&line(RATES, [1.0, 100.0, 10.0], 2), 4.0, |search| {
        assert_eq!(
            likeliest(search.evaluator.space, &measured(search, &[3, 1, 4])),
            [0, 2, 1]
        );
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
                likeliest(
                    search.evaluator.space,
                    &measured(search, &[machines, operators])
                )[0],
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

const TENDED: &str = r#"crews: [(name: "A", size: 4, cost: 10.0)],
    stations: [(name: "A", rate: 1.0, machines: 4, capacity: 9, machine_cost: 10.0, place_cost: 1.0, crew: "A"),
               (name: "B", rate: 4.0, machine_cost: 10.0), (name: "C", rate: 9.0, machine_cost: 10.0)],
    routes: [(from: "A", to: "B", probability: 1.0), (from: "B", to: "C", probability: 1.0)],
    sources: [(name: "In", to: "A", rate: 1.6)]"#;

#[test]
fn what_an_overload_names_is_bought_first_and_nothing_that_is_nearly_idle() {
    searching(
        &network(&TENDED.replace("rate: 4.0", "rate: 2.0")),
        9.0,
        |search| {
            let space = search.evaluator.space;
            let for_overload_of = |resource: Resource| {
                let outcome = Err(Overload::found(resource).into());
                let trial = Trial {
                    configuration: space.present(),
                    outcome,
                    violations: Vec::new(),
                    shortfall: 1.0,
                    expense: 0.0,
                    outlay: 0.0,
                };
                likeliest(space, &trial)
            };
            assert_eq!(for_overload_of(Resource::Station("A".into())), [0, 1, 3]);
            assert_eq!(for_overload_of(Resource::Crew("A".into())), [3, 1, 0]);
        },
    );
}

#[test]
fn the_parts_that_a_purchase_could_spare_follow_from_the_stations_figures() {
    let network = network(TENDED);
    let shop = shop(&network);
    let mut solution = solved(&line(RATES, COSTS, 4), Method::Formula);
    let station = &mut solution.stations.raw[0];
    station.wip = 7.0;
    station.working = 0.5;
    station.blocked = 0.1;
    station.starved = 0.4;
    station.awaiting_operator = 0.2;
    station.occupancy = vec![0.7, 0.3];
    let space = DecisionSpace::new(&network, &shop, &[], &[]).unwrap();
    // 3.8 parts queue and 1.5 are held upstream. A quarter of the occupied time is a wait for an operator.
    for (place, parts) in [(0, 5.3 * 0.7 / 2.0), (3, 3.5), (4, 0.3)] {
        assert_near(
            waiting_for(space.variables[place], &shop, &solution),
            parts,
            1e-9,
        );
    }
}

#[test]
fn a_sale_that_was_clearly_too_harmful_is_not_simulated_again() {
    searching(&line(RATES, COSTS, 4), 5.0, |search| {
        let at = |amount: f64, machines: u32, events: Option<u64>| {
            let mut trial = measured(search, &[machines, 2, 5]);
            let mut solution = Solution::clone(trial.outcome.as_ref().unwrap());
            solution.events = events;
            trial.outcome = Ok(solution.into());
            trial.violations[0].amount = amount;
            trial.violations[0].noise = 0.1;
            trial
        };
        let effects = StepEffects::default();
        effects.record(0, &at(-0.25, 4, None), &at(0.75, 3, Some(1)));
        assert!(!effects.rules_out(0, 3, &at(0.0, 4, None)));
        effects.record(0, &at(-0.25, 4, Some(1)), &at(0.25, 3, Some(1)));
        assert!(effects.rules_out(0, 3, &at(-0.19, 4, None)));
        assert!(!effects.rules_out(0, 3, &at(-0.21, 4, None)));
        assert!(!effects.rules_out(0, 2, &at(0.0, 3, None)));
        assert_eq!(effects.harm(0, 3, &at(0.5, 4, None)), Some(0.5));
        assert_near(effects.harm(0, 3, &at(-0.2, 4, None)).unwrap(), 0.1, 1e-9);
    });
}

#[test]
fn todays_output_lots_and_wait_outside_are_what_a_plan_is_held_to() {
    let lots = network(
        r#"stations: [(name: "A", machine_cost: 10.0)], products: [
            (name: "P", demand: 1.0, lot_size: 2, operations: [(station: "A", time: 0.25)]),
            (name: "Q", demand: 2.0, lot_size: 8, operations: [(station: "A", time: 0.0625)])]"#,
    );
    let shop = shop(&lots);
    let mut today = solved(&lots, Method::Formula);
    today.throughput = 0.5;
    today.pieces = 3.5;
    today.delivery_time = Some(today.lead_time + 3.0);
    let held_to = |free: &[OptionalVariable], today, counts_margin| {
        let space = DecisionSpace::new(&lots, &shop, &[], free).unwrap();
        constraints(
            &shop,
            &space,
            within(9.0).targets,
            today,
            counts_margin,
            &Control::default(),
        )
    };
    assert_eq!(
        held_to(&[], Some(&today), true),
        Constraints::of(within(9.0).targets)
    );
    let free = [OptionalVariable::LotSize, OptionalVariable::WipLimit];
    for (today, made, pieces, wait) in
        [(Some(&today), 0.5, 7.0, 3.0), (None, 0.99 * 0.75, 4.0, 0.0)]
    {
        let constraints = held_to(&free, today, false);
        assert_near(constraints.targets.throughput.unwrap(), made, 1e-9);
        assert_near(constraints.pieces_a_part.unwrap(), pieces, 1e-9);
        assert_near(constraints.free_wait.unwrap(), wait, 1e-9);
    }
}

#[test]
fn what_costs_more_must_earn_more_beyond_the_noise() {
    let losing = network(
        r#"stations: [(name: "A", rate: 1.0, scv: 0.5, capacity: 3, place_cost: 0.1)],
        sources: [(name: "In", to: "A", rate: 0.9, when_full: Lose, margin: 10.0)]"#,
    );
    searching(&losing, 99.0, |search| {
        let now = measured(search, &[2]);
        let mut dearer = measured(search, &[3]);
        dearer.expense = now.expense - 1e-4;
        assert!(!dearer.beats(&now));
        dearer.expense = now.expense - 0.2;
        assert!(dearer.beats(&now));
        let mut cheaper = measured(search, &[1]);
        cheaper.expense = now.expense - 1e-4;
        assert!(cheaper.beats(&now));
    });
}

#[test]
fn a_purchases_gain_is_the_room_that_it_gives_for_its_price() {
    // A second machine takes the time of a half-loaded queue from 2 hours to 16/15.
    let mill = network(
        r#"stations: [(name: "A", rate: 1.0, machine_cost: 4.0)], sources: [(name: "In", to: "A", rate: 0.5)]"#,
    );
    searching(&mill, 2.0, |search| {
        assert_near(
            search
                .gain_for_its_price(&measured(search, &[1]), 0)
                .unwrap(),
            1.875f64.ln() / 4.0,
            1e-9,
        );
    });
}

#[test]
fn a_machine_is_bought_where_it_saves_more_in_holding_costs_than_its_price() {
    let mut network = line(RATES, COSTS, 4);
    searching(&network, 99.0, |search| {
        assert_eq!(
            search
                .sell(measured(search, &[3, 1, 4]), None)
                .configuration,
            [3, 1, 4]
        );
    });
    // A second machine takes 5.6 parts from the second station's queue, and one more elsewhere at most 2.6.
    network.holding_cost = 6.0;
    searching(&network, 99.0, |search| {
        assert_eq!(
            search
                .sell(measured(search, &[3, 1, 4]), None)
                .configuration,
            [3, 2, 4]
        );
    });
}
