//! Shops that fill slowly, and products that a run sees only a few times.

use index_vec::IndexVec;

use crate::model::FeedId;
use crate::solve::simulation::compiled::CompiledModel;
use crate::solve::simulation::engine::Engine;
use crate::solve::simulation::lead_times::{MeanTime, SeenOrders, combined};
use crate::solve::simulation::warm_start::WarmStart;
use crate::solve::tests::{assert_near, network, shop};
use crate::solve::{FeedResult, Method, Options, Solution, Warning, solve};

fn simulated(fields: &str, events: u64) -> Solution {
    solve(
        &network(fields),
        &Options {
            events: Some(events),
            ..Options::new(Method::Simulation)
        },
    )
    .unwrap()
}

/// 130 stations in a row, at 80% of their two parts an hour.
fn line(scv: f64, arrival_scv: f64) -> String {
    let list = |item: &dyn Fn(u32) -> String| (0..130).map(item).collect::<Vec<_>>().join(", ");
    format!(
        r#"stations: [{}], products: [(name: "P", demand: 1.6, arrival_scv: {arrival_scv:?}, operations: [{}])]"#,
        list(&|number| format!("(name: \"S{number}\", scv: {scv:?})")),
        list(&|number| format!("(station: \"S{number}\", time: 0.5)"))
    )
}

/// The mean of the parts that 40 runs start with, if they start warm.
fn parts_at_the_start(fields: &str) -> Option<f64> {
    let shop = shop(&network(fields));
    let compiled = CompiledModel::new(&shop);
    let warm_start = WarmStart::new(&compiled)?;
    let parts = |number: u64| {
        let mut engine = Engine::new(&compiled, 1, number, ());
        warm_start.fill(&mut engine, 1, number);
        engine.orders() as f64
    };
    Some((0..40).map(parts).sum::<f64>() / 40.0)
}

#[test]
fn a_slow_shop_starts_with_the_parts_that_it_holds_in_the_long_run() {
    assert_near(
        parts_at_the_start(&line(1.0, 1.0)).unwrap(),
        130.0 * 4.0,
        0.04,
    );
    // With fixed times no part waits.
    assert_near(
        parts_at_the_start(&line(0.0, 0.0)).unwrap(),
        130.0 * 0.8,
        0.04,
    );
    let limited = format!(
        "wip_limit: 50, {}",
        line(1.0, 1.0).replace("demand:", "when_full: Queue, demand:")
    );
    assert_eq!(parts_at_the_start(&limited), Some(50.0));
}

#[test]
fn a_shop_that_fills_quickly_or_turns_orders_away_starts_empty() {
    let small =
        r#"stations: [(name: "Mill", rate: 1.0)], sources: [(name: "In", to: "Mill", rate: 0.8)]"#;
    assert_eq!(parts_at_the_start(small), None);
    assert_eq!(
        parts_at_the_start(&line(1.0, 1.0).replace("scv: 1.0)", "capacity: 9)")),
        None
    );
}

#[test]
fn a_week_of_travel_is_no_overload_even_in_a_run_that_is_shorter() {
    let far = r#"stations: [(name: "A", rate: 100.0), (name: "B", rate: 100.0)],
        routes: [(from: "A", to: "B", probability: 1.0, travel: 168.0)], sources: [(name: "In", to: "A", rate: 45.0)]"#;
    let solution = simulated(far, 100_000);
    assert_near(solution.lead_time, 168.0, 0.02);
    assert_eq!(solution.warnings, [Warning::StillWarmingUp]);
}

#[test]
fn a_rare_product_makes_its_demand_less_losses_and_waits_as_its_stations_do() {
    let many = |station: &str, operation: &str| {
        let product = |number: u32| {
            format!(
                r#"(name: "P{number}", demand: 0.001, operations: [(station: "Mill", time: 1.0, {operation})])"#
            )
        };
        let products: Vec<String> = (0..500).map(product).collect();
        simulated(
            &format!(
                r#"stations: [(name: "Mill", {station})], products: [{}]"#,
                products.join(", ")
            ),
            100_000,
        )
    };
    let nineteen_in_twenty = |solution: &Solution, is_near: &dyn Fn(&FeedResult) -> bool| {
        solution.feeds().filter(|feed| is_near(feed)).count() >= 475
    };
    // Each is seen about 100 times, which alone would leave its figures 20% unsure.
    let plain = many("", "");
    assert!(
        plain
            .feeds()
            .all(|feed| (feed.throughput - 0.001).abs() < 1e-12)
    );
    assert!(nineteen_in_twenty(&plain, &|feed| (feed
        .lead_time
        .unwrap()
        - 2.0)
        .abs()
        < 0.12));
    assert_near(
        many("", "scrap: 0.25").products.raw[7].pieces,
        0.000_75,
        1e-9,
    );
    // M/M/1/6 at half load loses one order in 127.
    let losing = many("capacity: 6", "");
    assert!(nineteen_in_twenty(&losing, &|feed| (feed.throughput
        / 0.000_992
        - 1.0)
        .abs()
        < 0.03));
}

/// Of a first product with this mean, among nineteen that lie `spread` above and below what their stations say.
fn first_lead_time(first: Option<f64>, spread: f64) -> MeanTime {
    let seen = |time: f64| SeenOrders {
        orders: 100.0,
        lead_time: MeanTime { time, ci95: 2.0 },
    };
    let others = (1..20).map(|number| {
        Some(seen(if number % 2 == 0 {
            10.0 + spread
        } else {
            10.0 - spread
        }))
    });
    let seen: IndexVec<FeedId, _> = [first.map(seen)].into_iter().chain(others).collect();
    let expected = seen
        .iter()
        .map(|_| {
            Some(MeanTime {
                time: 10.0,
                ci95: 0.5,
            })
        })
        .collect();
    combined(&seen, &expected).raw[0].unwrap()
}

#[test]
fn a_products_own_mean_counts_the_more_products_really_differ() {
    // The standard error is 1. A spread of 1 is all noise, and of one of 2 a quarter of the variance is.
    assert_near(first_lead_time(Some(11.0), 1.0).time, 10.0, 1e-9);
    assert_near(first_lead_time(Some(11.0), 1.0).ci95, 0.5, 1e-9);
    assert_near(first_lead_time(Some(12.0), 2.0).time, 11.5, 1e-9);
    assert_near(first_lead_time(None, 2.0).ci95, 3.5, 1e-9);
    // One that stands far out moves by no more than its own interval.
    assert_near(first_lead_time(Some(14.0), 0.0).time, 12.0, 1e-9);
}

#[test]
fn delivery_time_and_the_share_on_time_have_intervals_that_cover() {
    // Orders wait outside an M/M/1 queue at 80%, and take an exponential five hours.
    let backlog = network(
        r#"stations: [(name: "Mill", rate: 1.0, capacity: 1)],
        sources: [(name: "In", to: "Mill", rate: 0.8, when_full: Queue, due: 10.0)]"#,
    );
    let mut covered = [0; 2];
    for seed in 0..60 {
        let solution = solve(
            &backlog,
            &Options {
                seed,
                events: Some(100_000),
                ..Options::new(Method::Simulation)
            },
        )
        .unwrap();
        let source = &solution.sources.raw[0];
        let [time, share] =
            [solution.delivery_time_ci95, solution.on_time_ci95].map(Option::unwrap);
        assert!(time < 1.0 && share < 0.05);
        assert_near(source.delivery_time_ci95.unwrap(), time, 0.01);
        assert_near(source.on_time_ci95.unwrap(), share, 0.01);
        covered[0] += u32::from((solution.delivery_time.unwrap() - 5.0).abs() <= time);
        covered[1] += u32::from((solution.on_time.unwrap() - (1.0 - (-2f64).exp())).abs() <= share);
    }
    assert!(covered.iter().all(|&count| count >= 52), "{covered:?}");
}
