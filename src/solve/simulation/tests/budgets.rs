//! How long a simulation goes on, and what it says when it ends.

use std::cell::RefCell;

use crate::solve::simulation::compiled::CompiledModel;
use crate::solve::simulation::events_in;
use crate::solve::simulation::experiment::{Experiment, StoppingRule};
use crate::solve::simulation::replication::{Replication, Slicing};
use crate::solve::simulation::tally::FeedCount;
use crate::solve::tests::{assert_near, network, shop};
use crate::solve::{Method, NoAnswer, Options, Solution, Warning, solve_shop, solve_with_interim};
use crate::support::control::Control;

fn mill(station: &str, operation: &str) -> String {
    format!(
        r#"calendars: [(name: "Days", hours: ["Mon-Fri 06:00-22:00"])], crews: [(name: "Crew")],
        stations: [(name: "Mill", {station})],
        products: [(name: "A", demand: 0.4, operations: [(station: "Mill", time: 1.0, {operation})])]"#
    )
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::new(Method::Simulation);
    change(&mut options);
    options
}

fn simulated(options: &Options) -> Solution {
    solve_shop(&shop(&network(&mill("", ""))), options, &Control::default()).unwrap()
}

#[test]
fn a_second_buys_fewer_events_the_more_a_shop_uses_and_the_larger_it_is() {
    let events = |station: &str, operation: &str| {
        events_in(&shop(&network(&mill(station, operation))), 2.0) as f64
    };
    let plain = events("", "");
    assert_near(plain, 60e6, 1e-6);
    for (station, operation, cost) in [
        ("scv: 0.0", "", 1.0),
        ("scv: 0.5", "", 1.15),
        ("calendar: \"Days\"", "", 1.6),
        ("crew: \"Crew\"", "", 1.7),
        ("rule: Priority", "", 1.5),
        ("batch: (min: 1, max: 2)", "", 1.5),
        ("", "family: \"Red\"", 1.5),
        ("", "scrap: 0.1, travel: 1.0", 2.0),
        ("machines: 640", "", 2.000_06),
    ] {
        assert_near(plain / events(station, operation), cost, 1e-5);
    }
}

#[test]
fn slices_are_a_power_of_two_long_and_whole_weeks_where_there_are_calendars() {
    let first_length = |station: &str, events: u64| {
        let shop = shop(&network(&mill(station, "")));
        let experiment = Experiment::asked(&shop, &options(|it| it.events = Some(events)));
        let slicing = experiment.slicing(&CompiledModel::new(&shop));
        assert_eq!(slicing.most, 128);
        slicing.first_length
    };
    // At 0.8 events an hour, the 72 events of a slice take 90 hours. A short run has only 11 for each.
    assert_eq!(first_length("", 1_000_000), 64.0);
    assert_eq!(first_length("", 10_240), 8.0);
    assert_eq!(first_length("calendar: \"Days\"", 1_000_000), 168.0);
}

#[test]
fn a_large_shop_has_fewer_runs_and_fewer_slices() {
    let experiment = |stations: usize| {
        let station = |number| format!("(name: \"S{number}\", rate: 1.0)");
        let source = |number| format!("(name: \"In{number}\", to: \"S{number}\", rate: 0.5)");
        let list =
            |item: &dyn Fn(usize) -> String| (0..stations).map(item).collect::<Vec<_>>().join(",");
        let shop = shop(&network(&format!(
            "stations: [{}], sources: [{}]",
            list(&station),
            list(&source)
        )));
        let experiment = Experiment::asked(&shop, &Options::default());
        let slicing = experiment.slicing(&CompiledModel::new(&shop));
        (experiment.runs, slicing.most, slicing.first_length)
    };
    assert_eq!(experiment(200), (8, 112, 8.0));
    assert_eq!(experiment(1500), (2, 64, 8.0));
}

#[test]
fn full_slices_merge_in_pairs_and_lose_nothing() {
    let shop = shop(&network(
        &mill("scv: 0.0", "").replace("0.4", "0.25, arrival_scv: 0.0"),
    ));
    let compiled = CompiledModel::new(&shop);
    let slicing = Slicing {
        first_length: 10.0,
        most: 8,
    };
    let mut run = Replication::new(&compiled, 0, 0, slicing);
    run.advance(195.0, u64::MAX, &Control::default());
    assert_eq!((run.horizon(), run.slices.len()), (200.0, 5));
    let finished = run
        .slices
        .iter()
        .map(|slice| slice.of_feeds(FeedCount::Finished));
    assert_eq!(finished.collect::<Vec<_>>(), [9.0, 10.0, 10.0, 10.0, 10.0]);
    // Those of the first slice's time have gone, since that is always warm-up.
    let starts: Vec<f64> = run.distributions.iter().map(|(start, _)| *start).collect();
    assert_eq!(starts, [40.0, 80.0, 160.0]);
    assert!(!run.has_overflowed());

    run.advance(f64::MAX, 150, &Control::default());
    assert_eq!(run.engine.events(), 150);
    let counted: f64 = run.distributions.iter().map(|(_, it)| it.time).sum();
    assert_eq!(counted, run.engine.now() - 40.0);
}

#[test]
fn a_count_of_events_is_spent_exactly_and_a_short_run_warns() {
    let solution = simulated(&options(|it| it.events = Some(30_001)));
    assert_eq!(solution.events, Some(30_001));
    assert!(solution.warnings.is_empty(), "{:?}", solution.warnings);
    let short = simulated(&options(|it| it.events = Some(16)));
    assert!(short.warnings.contains(&Warning::StillWarmingUp));
    assert!(
        short
            .warnings
            .contains(&Warning::BudgetSpent { precision: 0.05 })
    );
}

#[test]
fn a_run_stops_soon_after_it_has_its_precision_and_shows_its_figures_on_the_way() {
    let shop = shop(&network(&mill("scv: 3.0", "")));
    let interims = RefCell::new(Vec::new());
    let control = Control::default();
    let keep = |solution: Solution| interims.borrow_mut().push(solution);
    let solution = solve_with_interim(
        &shop,
        &options(|it| it.precision = Some(0.004)),
        &control,
        Some(&keep),
    )
    .unwrap();
    let interval = solution.relative_interval().unwrap();
    assert!((0.002..=0.004).contains(&interval), "{interval}");
    assert!(!solution.is_interim && solution.warnings.is_empty());
    let interims = interims.into_inner();
    assert_near(interims[0].events.unwrap() as f64, 200_000.0, 0.05);
    assert!(
        interims
            .iter()
            .all(|it| it.is_interim && it.relative_interval() > Some(0.004))
    );
    assert!((0.1..1.0).contains(&control.progress()));
}

#[test]
fn a_stop_keeps_the_figures_so_far_if_there_are_any() {
    let shop = shop(&network(&mill("", "")));
    let endless = options(|it| it.precision = Some(1e-5));
    let control = Control::default();
    let stopped = solve_with_interim(&shop, &endless, &control, Some(&|_| control.stop()));
    assert_eq!(stopped.unwrap().warnings, [Warning::StoppedEarly]);
    assert_eq!(
        solve_shop(&shop, &endless, &control).unwrap_err(),
        NoAnswer::Stopped
    );
}

#[test]
fn another_shops_random_numbers_give_its_seed_runs_and_horizon() {
    let first = simulated(&options(|it| (it.seed, it.events) = (7, Some(20_000))));
    let random_numbers = first.noise.unwrap().random_numbers;
    let again = options(|it| (it.random_numbers, it.events) = (Some(random_numbers), Some(20_000)));
    let experiment = Experiment::quick(&shop(&network(&mill("", ""))), &again);
    assert_eq!(
        (experiment.seed, experiment.runs, experiment.events),
        (7, 8, 80_000)
    );
    assert_eq!(
        experiment.stopping_rule,
        StoppingRule::Horizon(random_numbers.horizon)
    );
    assert_eq!(
        simulated(&again).noise.unwrap().random_numbers,
        random_numbers
    );
}

#[test]
fn a_run_ends_before_a_flood_of_orders_fills_the_memory() {
    let shop = shop(&network(&mill("", "").replace("0.4", "1000.0")));
    let compiled = CompiledModel::new(&shop);
    let slicing = Slicing {
        first_length: 100.0,
        most: 8,
    };
    let mut run = Replication::new(&compiled, 0, 0, slicing);
    run.advance(f64::MAX, 2_000_000, &Control::default());
    assert!(run.has_overflowed());
    assert_near(
        run.engine.orders() as f64,
        10.0 * f64::from(crate::model::limits::CAPACITY),
        0.1,
    );
}

#[test]
fn a_given_horizon_is_run_to_its_end_and_no_further() {
    let for_hours = |horizon: f64| {
        let random_numbers = Some(crate::solve::noise::CommonRandomNumbers {
            seed: 1,
            runs: 4,
            horizon,
        });
        simulated(&options(|it| it.random_numbers = random_numbers))
            .events
            .unwrap() as f64
    };
    assert_near(for_hours(6_400.0), 4.0 * 0.8 * 6_400.0, 0.03);
}
