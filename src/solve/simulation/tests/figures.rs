//! The figures of whole simulations, against closed forms.

use crate::model::FeedId;
use crate::solve::tests::{assert_near, network, refusal, solved};
use crate::solve::{FeedResult, Method, Options, Solution, Warning, solve};

fn simulated(fields: &str) -> Solution {
    solved(&network(fields), Method::Simulation)
}

fn first_feed(solution: &Solution) -> &FeedResult {
    solution.feeds().nth(FeedId::new(0).index()).unwrap()
}

const M_M_1: &str = r#"stations: [(name: "Mill", rate: 1.0)],
    sources: [(name: "In", to: "Mill", rate: 0.5, when_full: Queue, due: 2.0)]"#;

#[test]
fn the_time_in_an_m_m_1_queue_is_exponential() {
    let solution = simulated(M_M_1);
    let source = first_feed(&solution);
    assert_near(source.delivery_time.unwrap(), 2.0, 0.01);
    assert_near(source.delivery_p50.unwrap(), 2.0 * 2f64.ln(), 0.02);
    assert_near(source.delivery_p95.unwrap(), 2.0 * 20f64.ln(), 0.02);
    assert_near(source.on_time.unwrap(), 1.0 - (-1f64).exp(), 0.01);
    for (parts, chance) in [0.5, 0.25, 0.125].into_iter().enumerate() {
        assert_near(solution.stations.raw[0].occupancy[parts], chance, 0.02);
    }
}

#[test]
fn intervals_cover_the_truth_and_are_no_wider_than_the_errors_call_for() {
    const SEEDS: u32 = 40;
    let shop = network(M_M_1);
    let mut covered = 0;
    let mut squared_errors = 0.0;
    let mut squared_widths = 0.0;
    for seed in 0..SEEDS {
        let options = Options {
            seed: seed.into(),
            events: Some(100_000),
            ..Options::new(Method::Simulation)
        };
        let solution = solve(&shop, &options).unwrap();
        let error = solution.wip - 1.0;
        let half_width = solution.wip_ci95.unwrap();
        covered += u32::from(error.abs() <= half_width);
        squared_errors += error * error;
        squared_widths += half_width * half_width;
    }
    assert!(covered >= 34, "{covered}");
    // A 95% interval is two standard errors wide on each side.
    assert_near((squared_widths / squared_errors).sqrt(), 2.0, 0.4);
}

#[test]
fn control_variates_beat_the_plain_mean_of_an_m_m_1_queue() {
    let solution = simulated(M_M_1);
    // The variance of the time average is 2ρ(1 + ρ)/(1 − ρ)⁴ over the time (Whitt 1989), and an event takes an hour.
    let plain = 1.96 * (24.0 / 1_500_000f64).sqrt();
    assert!(
        solution.wip_ci95.unwrap() < 0.6 * plain,
        "{:?}",
        solution.wip_ci95
    );
}

#[test]
fn a_machine_is_down_for_its_repairs_over_its_time_between_failures_of_its_work() {
    let solution = simulated(
        r#"stations: [(name: "Mill", breakdowns: (mtbf: 10.0, mttr: 2.0))],
        products: [(name: "A", demand: 1.0, lot_size: 2, operations: [(station: "Mill", setup: 0.2, time: 0.4)])]"#,
    );
    let mill = &solution.stations.raw[0];
    assert_near(mill.working, 0.5, 0.01);
    assert_near(mill.setting_up, 0.1, 0.01);
    assert_near(mill.down, 0.1, 0.03);
    assert_near(mill.starved, 0.4, 0.02);
}

#[test]
fn a_crew_is_busy_for_its_attended_work_over_its_open_hours() {
    let solution = simulated(
        r#"calendars: [(name: "Days", hours: ["Mon-Sun 06:00-18:00"])], crews: [(name: "Crew", size: 2, calendar: "Days")],
        stations: [(name: "Mill", rate: 1.0, machines: 4, crew: "Crew", attended: 0.5)],
        sources: [(name: "In", to: "Mill", rate: 0.6, when_full: Queue)]"#,
    );
    assert_near(solution.crews.iter().next().unwrap().busy, 0.3, 0.01);
}

#[test]
fn a_flood_of_orders_is_lost_as_erlang_says() {
    let solution = simulated(
        r#"stations: [(name: "Mill", rate: 1.0, capacity: 1)], sources: [(name: "In", to: "Mill", rate: 9.0, when_full: Lose)]"#,
    );
    assert_near(solution.throughput, 0.9, 0.01);
    assert_near(first_feed(&solution).lost, 8.1, 0.01);
}

#[test]
fn a_backlog_that_blocking_lets_grow_for_ever_is_refused() {
    // Two such stations with no buffer make two parts in three hours.
    let line = network(
        r#"stations: [(name: "Saw", rate: 1.0, capacity: 1), (name: "Mill", rate: 1.0, capacity: 1)],
        routes: [(from: "Saw", to: "Mill", probability: 1.0)], sources: [(name: "In", to: "Saw", rate: 0.8, when_full: Queue)]"#,
    );
    let refusal = refusal(&line, Method::Simulation);
    assert!(
        refusal.contains("\"Saw\"") || refusal.contains("\"Mill\""),
        "{refusal}"
    );
}

#[test]
fn a_long_repair_that_the_run_has_hardly_met_gets_a_warning() {
    let solution = simulated(
        r#"stations: [(name: "Mill", rate: 1.0, breakdowns: (mtbf: 1000000.0, mttr: 10000.0))],
        sources: [(name: "In", to: "Mill", rate: 0.5, when_full: Queue)]"#,
    );
    assert!(
        solution
            .warnings
            .iter()
            .any(|warning| matches!(warning, Warning::Unseen { .. } | Warning::StillWarmingUp))
    );
    assert!(simulated(M_M_1).warnings.is_empty());
}

#[test]
fn a_lone_stations_intervals_are_the_shops_and_profit_has_those_of_its_parts() {
    let solution = simulated(
        r#"stations: [(name: "Mill", rate: 4.0, capacity: 3, machine_cost: 2.0)],
        sources: [(name: "In", to: "Mill", rate: 3.0, when_full: Lose, margin: 5.0)], holding_cost: 3.0"#,
    );
    let mill = &solution.stations.raw[0];
    assert_near(mill.wip_ci95.unwrap(), solution.wip_ci95.unwrap(), 1e-6);
    let throughput_ci95 = solution.throughput_ci95.unwrap();
    assert_near(mill.throughput_ci95.unwrap(), throughput_ci95, 1e-6);
    assert_near(
        first_feed(&solution).throughput_ci95.unwrap(),
        throughput_ci95,
        1e-6,
    );

    let noise = |key: &str| solution.noise.as_ref().unwrap().of(key).unwrap();
    let of_parts = |first: f64, second: f64| noise("throughput").less(first, noise("wip"), second);
    assert_near(
        solution.profit * noise("profit").relative_interval(),
        of_parts(5.0 * solution.throughput, 3.0 * solution.wip),
        1e-6,
    );
    assert_near(
        solution.lead_time_ci95.unwrap(),
        of_parts(solution.lead_time, solution.lead_time),
        1e-6,
    );
}

#[test]
fn a_shop_with_fixed_times_has_the_shares_and_waits_of_its_cycle() {
    // Every 8 hours two orders come. The saw takes each for 1 hour and the mill for 3, both with one operator.
    let product = |name: &str| {
        format!(
            r#"(name: "{name}", demand: 0.125, arrival_scv: 0.0, when_full: Queue, due: 5.0,
            operations: [(station: "Saw", time: 1.0), (station: "Mill", time: 3.0)])"#
        )
    };
    let network = network(&format!(
        r#"crews: [(name: "Crew")], products: [{}, {}], stations: [(name: "Saw", scv: 0.0, capacity: 1, crew: "Crew"),
            (name: "Mill", scv: 0.0, capacity: 1, crew: "Crew", attended: 0.25)]"#,
        product("A"),
        product("B")
    ));
    let options = Options {
        events: Some(60_000),
        ..Options::new(Method::Simulation)
    };
    let solution = solve(&network, &options).unwrap();
    // At hour 1 the saw asks first, so the mill waits an hour, and B blocks the saw from hour 2 to hour 5.
    let [saw, mill] = &solution.stations.raw[..] else {
        panic!()
    };
    for (share, hours) in [
        (saw.working, 2.0),
        (saw.blocked, 3.0),
        (saw.starved, 3.0),
        (mill.awaiting_operator, 1.0),
        (mill.starved, 2.0),
    ] {
        assert_near(8.0 * share, hours, 1e-3);
    }
    let second = &solution.products.raw[1];
    assert_near(second.backlog, 0.125, 1e-3);
    assert_near(second.lead_time.unwrap(), 7.0, 1e-3);
    assert_near(solution.delivery_time.unwrap(), 6.5, 1e-3);
    assert_near(solution.on_time.unwrap(), 0.5, 1e-3);
    assert_near(solution.crews.raw[0].busy, 3.5 / 8.0, 1e-3);
}

#[test]
fn a_delivery_time_is_also_told_in_open_hours() {
    // An order at each closing waits overnight for its two hours.
    let network = network(
        r#"calendars: [(name: "Days", hours: ["Mon-Sun 08:00-16:00"])], calendar: "Days", stations: [(name: "Mill", scv: 0.0)],
        products: [(name: "A", demand: 0.125, arrival_scv: 0.0, operations: [(station: "Mill", time: 2.0)])]"#,
    );
    let options = Options {
        events: Some(20_000),
        ..Options::new(Method::Simulation)
    };
    let solution = solve(&network, &options).unwrap();
    assert_near(first_feed(&solution).delivery_p95.unwrap(), 18.0, 0.02);
    assert_near(first_feed(&solution).open_delivery_p95.unwrap(), 2.0, 0.02);
}

#[test]
fn swaps_are_as_frequent_as_the_markov_chain_says() {
    let ring = network(
        r#"stations: [(name: "A", rate: 1.0, capacity: 1), (name: "B", rate: 1.0, capacity: 1)],
        routes: [(from: "A", to: "B", probability: 0.8), (from: "B", to: "A", probability: 0.5)],
        sources: [(name: "In", to: "A", rate: 1.0, when_full: Lose)]"#,
    );
    let options = Options {
        events: Some(200_000),
        ..Options::new(Method::Simulation)
    };
    let simulated = solve(&ring, &options).unwrap();
    let exact = solved(&ring, Method::Exact).swap_rate.unwrap();
    assert_near(simulated.swap_rate.unwrap(), exact, 0.03);
    assert_near(simulated.rings[0].swap_rate, exact, 0.03);
}
