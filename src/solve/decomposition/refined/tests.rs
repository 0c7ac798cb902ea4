use proptest::prelude::*;

use super::*;
use crate::model::random::{self, ShopKind};
use crate::model::{Network, WhenFull, examples};
use crate::solve::decomposition::Run;
use crate::solve::tests::{assert_near, columns, paper_cases, shop, solved};
use crate::solve::{Options, Warning, solve_shop};
use crate::support::control::Control;
use crate::support::seeded;

#[test]
fn table_4_is_nearer_the_truth_than_jun_and_perros() {
    let networks = paper_cases()
        .into_iter()
        .skip(9)
        .map(|case| Network::from_ron(&case.network).unwrap());
    let errors = networks.flat_map(|network| {
        let [got, truth] = [Method::Refined, Method::Exact]
            .map(|method| columns(&solved(&network, method)).into_flattened());
        got.into_iter()
            .zip(truth)
            .map(|(got, truth)| (got / truth - 1.0).abs())
    });
    let errors: Vec<f64> = errors.collect();
    assert!(
        errors.len() == 36
            && errors.iter().sum::<f64>() / 36.0 < 0.024
            && errors.iter().all(|&error| error < 0.08),
        "{errors:?}"
    );
}

#[test]
fn it_answers_where_the_papers_method_collapses() {
    let mut network = examples::named("Paper, figure 10");
    network
        .sources
        .iter_mut()
        .for_each(|source| source.when_full = WhenFull::Wait);
    assert_near(
        solved(&network, Method::Refined).throughput,
        solved(&network, Method::Exact).throughput,
        0.08,
    );
}

#[test]
fn a_shop_in_gridlock_is_known_for_one() {
    let solution = solved(
        &Network::from_ron(include_str!("../../../../tests/data/gridlock.ron")).unwrap(),
        Method::Refined,
    );
    assert!(
        matches!(solution.warnings[..], [Warning::Gridlock(_)]),
        "{:?}",
        solution.warnings
    );
    // A long simulation gives 22.7.
    assert_near(solution.throughput, 22.7, 0.3);
}

#[test]
fn the_bottlenecks_pace_leads_to_the_plain_iterations_answer() {
    for (family, seed) in [ShopKind::Line, ShopKind::Rework]
        .into_iter()
        .flat_map(|family| (0..4).map(move |seed| (family, seed)))
    {
        let mut network = random::sized(family, 40, seed);
        network.sources.truncate(1);
        let shop = shop(&network);
        let paced = Refined::new(&shop, ConvergenceGoal::new(1e-10, None));
        let [paced, plain] = [
            paced.clone(),
            Refined {
                pace: None,
                ..paced
            },
        ]
        .map(|refined| {
            let mut run = Run::new(&shop, refined);
            run.finish(&Control::default(), |_| {});
            run.solution().unwrap()
        });
        assert_near(paced.wip, plain.wip, 1e-6);
    }
}

#[test]
fn a_long_line_takes_no_more_iterations_than_a_few_dozen() {
    for seed in 0..4 {
        let solution = crate::solve(
            &random::sized(ShopKind::Line, 1_000, seed),
            &Options::new(Method::Refined),
        )
        .unwrap();
        assert!(
            solution.iterations.unwrap() < 60,
            "seed {seed}: {:?}",
            solution.iterations
        );
    }
}

#[test]
fn a_long_line_without_a_bottleneck_settles() {
    let mut network = random::sized(ShopKind::Line, 1_200, 0);
    for station in &mut network.stations {
        station.rate = Some(1.2);
        station.capacity = Some(3);
    }
    let solution = crate::solve(&network, &Options::new(Method::Refined)).unwrap();
    assert!(
        solution.warnings.is_empty() && solution.iterations < Some(LEAPING.end),
        "{:?}",
        solution.iterations
    );
}

#[test]
fn a_bottleneck_feels_the_laps_of_one_order_as_one_lump() {
    let with_bottleneck = |seed| {
        let mut network = random::sized(ShopKind::Reentrant, 5, seed);
        for (id, load) in shop(&network).offered_loads().stations.iter_enumerated() {
            network.speed_up(id, load / if id == 2 { 0.88 } else { 0.6 });
            network.stations[id.index()].capacity = None;
        }
        network
    };
    for network in (0..4).map(with_bottleneck) {
        let simulation = Options {
            events: Some(2_000_000),
            ..Options::new(Method::Simulation)
        };
        let truth = crate::solve(&network, &simulation).unwrap();
        assert_near(
            solved(&network, Method::Refined).stations[2].wip,
            truth.stations[2].wip,
            0.15,
        );
    }
}

#[test]
fn a_shop_that_can_flow_or_jam_says_so_and_lies_between() {
    let network = random::sized(ShopKind::Erp, 25, 3);
    let estimate = solved(&network, Method::Refined);
    let [Warning::TwoStates { loss, .. }] = estimate.warnings[..] else {
        panic!("{:?}", estimate.warnings)
    };
    // It flows at 95% of its demand. A long simulation finds it jammed most of the time, at 54%.
    let share = estimate.throughput / shop(&network).offered();
    assert!(
        loss > 0.2 && (0.54..0.85).contains(&share),
        "{loss}, {share}"
    );
    assert_near(
        estimate
            .products
            .iter()
            .map(|it| it.throughput * it.lead_time.unwrap())
            .sum(),
        estimate.wip,
        1e-3,
    );
}

#[test]
fn unlimited_queues_are_never_flooded_on_the_way_to_the_answer() {
    for mut network in (0..40).map(|seed| random::sized(ShopKind::Erp, 20, seed)) {
        for station in &mut network.stations {
            station.capacity = None;
        }
        let solution = crate::solve(&network, &Options::new(Method::Refined)).unwrap();
        assert!(solution.iterations < Some(10), "{:?}", solution.iterations);
    }
}

fn families() -> Vec<ShopKind> {
    ShopKind::ALL.into_iter().chain(ShopKind::HARD).collect()
}

#[test]
fn the_tolerance_bounds_the_error() {
    for network in (0..72)
        .zip(families().into_iter().cycle())
        .map(|(seed, family)| random::shop(family, seed))
    {
        let rough = crate::solve(
            &network,
            &Options {
                tolerance: 1e-4,
                ..Options::new(Method::Refined)
            },
        )
        .unwrap();
        let settled = solved(&network, Method::Refined);
        assert_near(rough.throughput, settled.throughput, 1e-4);
        assert_near(rough.wip, settled.wip, 1e-4);
    }
}

/// A random shop taken to extremes: any load, unlimited or no room, fixed times, and products among plain parts.
fn extreme(family: ShopKind, seed: u64, load: f64, twists: &[u8]) -> Network {
    let mut network = random::shop(family, seed);
    if twists[0] < 3 && family != ShopKind::Products {
        network.products = random::sized(ShopKind::Products, network.stations.len(), seed).products;
    }
    network.scale_demand(load);
    for (station, twist) in network.stations.iter_mut().zip(twists) {
        match twist {
            0 => station.capacity = None,
            1 => station.capacity = Some(station.machines),
            2 => station.scv = 0.0,
            3 => station.scv = 25.0,
            4 => {
                station.capacity = station
                    .capacity
                    .map(|places| places - station.machines + 40);
                station.machines = 40;
            }
            5 => station.capacity = Some(3_000),
            _ => {}
        }
    }
    network
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_valid_network_gets_a_sound_answer(
        family in prop::sample::select(families()),
        seed: u64,
        load in -3.0..3.0f64,
        twists in prop::collection::vec(0..12u8, 30),
    ) {
        let network = extreme(family, seed, 10f64.powf(load), &twists);
        let shop = shop(&network);
        let solution = match solve_shop(&shop, &Options::new(Method::Refined), &Control::default()) {
            Err(NoAnswer::Overloaded(_)) if load > -1.0 => return Ok(()),
            outcome => outcome.unwrap(),
        };
        prop_assert!(
            solution.throughput > 0.0
                && solution.throughput <= shop.offered() * (1.0 + 1e-9)
                && solution.wip.is_finite()
        );
        let admitted: Vec<f64> =
            solution.sources.iter().chain(&solution.products).map(|feed| feed.throughput).collect();
        let flows = shop.step_flows(|feed| admitted[feed.index()]);
        for ((id, station), load) in solution.stations.iter_enumerated().zip(shop.plain_loads(&flows)) {
            let inflow: f64 = shop.topology.steps_at[id].iter().map(|&step| flows[step]).sum();
            prop_assert!((station.throughput - inflow).abs() <= 1e-9 * inflow && load <= 1.0 + 1e-9);
            prop_assert!(
                station.shares().iter().chain(&station.occupancy).all(|share| (-1e-12..=1.0 + 1e-9).contains(share))
            );
            prop_assert!((station.occupancy.iter().sum::<f64>() - 1.0).abs() < 1e-6);
            prop_assert!(
                (station.busy() - load).abs() < 1e-3 || !solution.warnings.is_empty(),
                "{} against {load}",
                station.busy()
            );
        }
    }
}
