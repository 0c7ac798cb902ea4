use super::DesignError;
use super::allocation::{Aim, Allocation, Bound, Bounds, allocate};
use super::bottlenecks::{Goal, Upgrade, rank};
use super::compare::Comparison;
use super::parameter::Parameter;
use super::plan::{PlanRequest, Targets, plan};
use super::sweep::{SweepRange, sweep};
use crate::model::random::{self, ShopKind};
use crate::model::{Network, TimeUnit, examples};
use crate::solve::tests::{assert_near, network, shop, solved};
use crate::solve::{Method, Options};
use crate::support::control::Control;

fn allocated(network: &Network, aim: Aim, bounds: &Bounds) -> Result<Allocation, DesignError> {
    allocate(&shop(network), aim, bounds, &Control::default())
}

fn advised(allocation: &Allocation) -> Vec<u32> {
    allocation
        .stations
        .iter()
        .map(|share| share.advised)
        .collect()
}

/// The line of Pichitlamken, Nelson and Hong. Its first machine is never starved.
fn published_line() -> Network {
    network(
        r#"stations: [(name: "Second", rate: 7.0, capacity: 1), (name: "Third", rate: 7.0, capacity: 1)],
           sources: [(name: "First", to: "Second", rate: 6.0, when_full: Wait)], routes: [(from: "Second", to: "Third", probability: 1.0)]"#,
    )
}

fn half_loaded_queue(capacity: u32) -> Network {
    network(&format!(
        r#"stations: [(name: "A", rate: 2.0, capacity: {capacity})], sources: [(name: "In", to: "A", rate: 1.0)]"#
    ))
}

#[test]
fn twenty_places_are_split_as_published() {
    let allocation = allocated(
        &published_line(),
        Aim::TotalCapacity(20),
        &Bounds::default(),
    )
    .unwrap();
    assert_eq!(advised(&allocation), [12, 8]);
    assert_near(allocation.confirmed.throughput, 5.776, 1e-4);
    assert_eq!(
        allocated(
            &published_line(),
            Aim::Throughput(5.775),
            &Bounds::default()
        )
        .unwrap()
        .total(),
        20
    );
}

#[test]
fn the_allocation_is_the_best_of_all_on_small_shops() {
    for seed in 0..6 {
        let mut network = random::sized(ShopKind::ALL[seed as usize % 4], 3, seed);
        let found = allocated(&network, Aim::TotalCapacity(8), &Bounds::default()).unwrap();
        let every = (1..7).flat_map(|first| {
            (1..8 - first).map(move |second| [first, second, 8 - first - second])
        });
        let made = every.map(|capacities| {
            network
                .stations
                .iter_mut()
                .zip(capacities)
                .for_each(|(station, places)| station.capacity = Some(places));
            solved(&network, Method::Exact).throughput
        });
        assert_near(found.confirmed.throughput, made.fold(0.0, f64::max), 1e-7);
    }
}

#[test]
fn locks_and_bounds_hold() {
    for (bound, wanted) in [(Bound::Locked, [1, 19]), (Bound::Between(2, 5), [5, 15])] {
        let bounds = [("Second".into(), bound)].into_iter().collect();
        assert_eq!(
            advised(&allocated(&published_line(), Aim::TotalCapacity(20), &bounds).unwrap()),
            wanted
        );
    }
}

#[test]
fn a_target_out_of_reach_names_its_limit() {
    let limit = |network: &Network, target| {
        allocated(network, Aim::Throughput(target), &Bounds::default())
            .unwrap_err()
            .to_string()
    };
    assert!(limit(&published_line(), 6.5).contains("all the demand there is"));
    assert!(limit(&examples::named("Transfer line"), 50.0).contains("\"Finish mill\""));
}

#[test]
fn gains_are_those_of_the_m_m_1_k_queue() {
    // It makes X = μ(μ + 1)/(μ² + μ + 1), which is 6/7, and 14/15 with a third place.
    let ranking = rank(
        &shop(&half_loaded_queue(2)),
        &Options::default(),
        &Control::default(),
        &|_| (),
    )
    .unwrap();
    assert_near(
        ranking.gains[0].of(Upgrade::Place).unwrap().throughput,
        (14.0 / 15.0) / (6.0 / 7.0) - 1.0,
        1e-6,
    );
    assert_near(ranking.gains[0].slope.throughput, 5.0 / 21.0, 2e-3);
    assert!(
        ranking
            .advice()
            .contains(&"One more place at A gives 8.9% more throughput.".into())
    );
}

#[test]
fn a_shop_that_meets_its_demand_is_ranked_by_lead_time() {
    let ranking = rank(
        &shop(&half_loaded_queue(30)),
        &Options::default(),
        &Control::default(),
        &|_| (),
    )
    .unwrap();
    assert_eq!(ranking.goal, Goal::LeadTime);
    assert_near(ranking.gains[0].slope.lead_time, -2.0, 5e-3);
    // 1/(μ - λ) falls from 1 to 1/1.2, which is less than ten times the slope.
    assert_near(
        ranking.gains[0].of(Upgrade::Tenth).unwrap().lead_time,
        -1.0 / 6.0,
        5e-3,
    );
}

#[test]
fn a_sweep_follows_the_closed_form() {
    let network = half_loaded_queue(2);
    let parameter = Parameter::named(&network, "A", "capacity").unwrap();
    let range = SweepRange {
        from: 1.0,
        to: 3.0,
        step: None,
    };
    let sweep = sweep(
        &network,
        &parameter,
        range,
        &Options::default(),
        &Control::default(),
    )
    .unwrap();
    assert_eq!(sweep.points.len(), 3);
    for (point, wanted) in sweep
        .points
        .into_iter()
        .zip([2.0 / 3.0, 6.0 / 7.0, 14.0 / 15.0])
    {
        assert_near(point.figures.unwrap().throughput, wanted, 1e-9);
    }
}

#[test]
fn a_shop_against_itself_in_another_unit_differs_only_by_noise() {
    let in_hours = examples::named("Gear shop");
    let mut in_minutes = examples::named("Gear shop");
    in_minutes.convert_to(TimeUnit::Minute);
    let run = |network: &Network, seed| {
        crate::solve(
            network,
            &Options {
                seed,
                events: Some(300_000),
                ..Options::new(Method::Simulation)
            },
        )
        .unwrap()
    };
    let is_noise = |&seed: &u64| {
        let comparison = Comparison::new(
            (&in_hours, &run(&in_hours, seed)),
            (&in_minutes, &run(&in_minutes, 100 + seed)),
        );
        assert!(comparison.inputs.is_empty());
        comparison.figures[0].1.is_noise()
    };
    // A 95% interval is missed more than three times in twenty with a chance under 2%.
    assert!((0..20).filter(is_noise).count() >= 17);
}

#[test]
fn the_plan_buys_the_fewest_machines_that_erlang_allows() {
    // With 2.5 machines' worth of work, M/M/c has a lead time of 2.40 at c = 3, 1.21 at 4 and 1.05 at 5.
    let shop = Network::builder("Lone")
        .station("A")
        .set("rate", 1.0)
        .set("machine_cost", 10.0)
        .source("In", "A", 2.5);
    let network = shop.build().unwrap();
    let cost = |lead_time| {
        let brief = PlanRequest {
            targets: Targets {
                lead_time: Some(lead_time),
                ..Targets::default()
            },
            ..PlanRequest::default()
        };
        plan(&network, &brief, &Control::default(), &|_| ())
            .map(|plan| plan.chosen.price)
            .ok()
    };
    assert_eq!(
        [3.0, 1.5, 1.1, 0.9].map(cost),
        [Some(30.0), Some(40.0), Some(50.0), None]
    );
}

#[test]
fn a_plan_out_of_reach_tells_a_wide_miss_from_a_narrow_one() {
    // Two hours of work are never done in one, and take no less than two however many machines there are.
    let network = Network::from_ron(
        r#"Network(version: 2, stations: [(name: "A", scv: 0.0, machine_cost: 10.0)],
            products: [(name: "P", demand: 0.0001, due: 1.0, operations: [(station: "A", time: 2.0)])])"#,
    )
    .unwrap();
    let refusal = |targets| {
        let brief = PlanRequest {
            targets,
            ..PlanRequest::default()
        };
        plan(&network, &brief, &Control::default(), &|_| ())
            .err()
            .unwrap()
            .to_string()
    };
    let wide = refusal(Targets {
        on_time: Some(0.9),
        ..Targets::default()
    });
    assert!(
        wide.contains("90.0% on time: the nearest has 0.0%"),
        "{wide}"
    );
    let narrow = refusal(Targets {
        lead_time: Some(1.9999),
        ..Targets::default()
    });
    assert!(
        narrow.contains("2 h: the nearest falls just short"),
        "{narrow}"
    );
}

fn queueing_line(capacities: [u32; 2], demand: f64) -> Network {
    network(&format!(
        r#"stations: [(name: "A", rate: 1.0, capacity: {}), (name: "B", rate: 1.0, capacity: {})],
        routes: [(from: "A", to: "B", probability: 1.0)], sources: [(name: "In", to: "A", rate: {demand:?}, when_full: Queue)]"#,
        capacities[0], capacities[1]
    ))
}

#[test]
fn where_orders_queue_the_fewest_places_are_those_that_carry_them() {
    let advised = |line: &Network, aim: Aim| {
        let allocation = allocate(&shop(line), aim, &Bounds::default(), &Control::default());
        allocation.map(|it| {
            it.stations
                .iter()
                .map(|share| share.advised)
                .collect::<Vec<_>>()
        })
    };
    // With n places at B the line makes (n + 1)/(n + 2), and places at A add nothing.
    let line = queueing_line([5, 5], 0.77);
    assert_eq!(advised(&line, Aim::Throughput(0.77)), Ok(vec![1, 3]));
    assert_eq!(
        advised(&queueing_line([4, 1], 0.7), Aim::TotalCapacity(5)),
        Ok(vec![1, 4])
    );
    let refusal = |aim| advised(&line, aim).unwrap_err().to_string();
    assert!(refusal(Aim::Throughput(0.8)).contains("all the demand there is"));
    assert!(refusal(Aim::TotalCapacity(3)).contains("held back by blocking"));
}

#[test]
fn the_badge_marks_a_crews_stations_when_the_crew_is_the_limit() {
    let badge = |operators: u32| {
        let tended = network(&format!(
            r#"crews: [(name: "Setters", size: {operators})], sources: [(name: "In", to: "A", rate: 0.4)],
            stations: [(name: "A", rate: 1.0, crew: "Setters"), (name: "B", rate: 1.0, crew: "Setters"), (name: "C", rate: 0.6)],
            routes: [(from: "A", to: "B", probability: 1.0), (from: "B", to: "C", probability: 1.0)]"#
        ));
        let options = Options {
            events: Some(100_000),
            ..Options::default()
        };
        rank(&shop(&tended), &options, &Control::default(), &|_| ())
            .unwrap()
            .badge()
            .unwrap()
    };
    assert_eq!(
        (badge(1).crew, badge(1).stations),
        (Some("Setters".into()), vec!["A".into(), "B".into()])
    );
    assert_eq!((badge(2).crew, badge(2).stations), (None, vec!["C".into()]));
}

#[test]
fn a_demand_of_240_a_week_is_swept_and_listed_by_the_week() {
    let network = Network::from_ron(
        r#"Network(version: 2, time_unit: Minute, calendar: "Days",
            calendars: [(name: "Days", hours: ["Mon-Fri 08:00-16:00"])], stations: [(name: "Saw")],
            products: [(name: "Pin", demand: 0.1, operations: [(station: "Saw", time: 5.0)])])"#,
    )
    .unwrap();
    let parameter = Parameter::named(&network, "Pin", "demand").unwrap();
    let range = SweepRange {
        from: 0.05,
        to: 0.1,
        step: Some(0.05),
    };
    let swept = sweep(
        &network,
        &parameter,
        range,
        &Options::new(Method::Refined),
        &Control::default(),
    );
    let table = swept.unwrap().table();
    assert_eq!(table.columns[0], "Pin: Demand (/week)");
    // A week has 2,400 open minutes.
    assert_eq!(
        [&table.rows[0][0], &table.rows[1][0]].map(ToString::to_string),
        ["120", "240"]
    );
}
