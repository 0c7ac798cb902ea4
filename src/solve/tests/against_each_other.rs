use super::*;
use crate::model::StationId;
use crate::model::examples;
use crate::model::random::{self, ShopKind};

#[test]
fn the_exact_chain_gives_the_papers_simulation_columns() {
    // The paper gives no intervals. Its simulations of table 4 are good to about a hundredth in a chance.
    for case in paper_cases()
        .into_iter()
        .filter(|case| case.simulation.len() <= 4)
    {
        let got = columns(&solved(
            &Network::from_ron(&case.network).unwrap(),
            Method::Exact,
        ));
        assert!(
            got.as_flattened()
                .iter()
                .zip(case.simulation.as_flattened())
                .all(|(got, printed)| (got - printed).abs() < 0.015 * printed.max(1.0)),
            "{got:?}"
        );
    }
}

#[test]
fn simulation_agrees_with_the_exact_chain_on_small_shops_with_loops() {
    let mut swaps = 0.0;
    for seed in 0..8 {
        let mut network = random::sized(
            if seed % 2 == 0 {
                ShopKind::JobShop
            } else {
                ShopKind::Rework
            },
            3,
            seed,
        );
        network
            .stations
            .iter_mut()
            .for_each(|station| station.capacity = station.capacity.min(Some(2)));
        network.set_machines(StationId::new(1), 1 + seed as u32 % 3);
        let exact = solved(&network, Method::Exact);
        let simulated = solved(&network, Method::Simulation);
        assert!(
            (simulated.throughput - exact.throughput).abs()
                < 2.0 * simulated.throughput_ci95.unwrap(),
            "seed {seed}"
        );
        assert!(
            (simulated.wip - exact.wip).abs() < 2.0 * simulated.wip_ci95.unwrap(),
            "seed {seed}"
        );
        assert!(
            (simulated.swap_rate.unwrap() - exact.swap_rate.unwrap()).abs()
                < 0.002 * exact.throughput + 0.03 * exact.swap_rate.unwrap()
        );
        swaps += exact.swap_rate.unwrap();
    }
    assert!(swaps > 0.1);
}

#[test]
fn simulated_products_keep_littles_law_and_machines_account_for_their_time() {
    let network = examples::named("Sheet metal shop");
    let solution = solved(&network, Method::Simulation);
    assert_near(
        solution
            .products
            .iter()
            .map(|product| product.throughput * product.lead_time.unwrap())
            .sum(),
        solution.wip,
        0.005,
    );
    for (station, result) in network.stations.iter().zip(&solution.stations) {
        let work = network
            .products
            .iter()
            .zip(&solution.products)
            .flat_map(|(product, made)| {
                product
                    .operations
                    .iter()
                    .filter(|operation| operation.station == station.name)
                    .map(|operation| operation.time * made.throughput)
            });
        assert_near(
            result.working,
            work.sum::<f64>() / f64::from(station.machines),
            0.01,
        );
        assert_near(result.shares().iter().sum(), 1.0, 1e-9);
    }
}

#[test]
fn a_seed_gives_the_same_figures_on_any_number_of_threads() {
    let network = examples::named("Gear shop");
    let on = |threads: usize, seed: u64| {
        let options = Options {
            seed,
            precision: Some(0.03),
            ..Options::new(Method::Simulation)
        };
        let solution = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| solve(&network, &options))
            .unwrap();
        (solution.throughput, solution.wip, solution.events)
    };
    assert_eq!(on(1, 5), on(3, 5));
    assert_ne!(on(1, 5), on(1, 6));
}

#[test]
fn auto_is_exact_where_that_is_quick_and_simulates_elsewhere() {
    assert_eq!(
        solved(&examples::named("Paper, figure 7"), Method::Auto).method,
        Method::Exact
    );
    let large = random::sized(ShopKind::Line, 30, 1);
    assert!(refusal(&large, Method::Exact).contains("too large"));
    assert_eq!(solved(&large, Method::Auto).method, Method::Simulation);
}

#[test]
fn auto_does_not_report_a_shop_that_is_still_filling_up() {
    assert_eq!(
        solve(
            &random::sized(ShopKind::Line, 1_500, 2),
            &Options::default()
        )
        .unwrap()
        .method,
        Method::Refined
    );
}
