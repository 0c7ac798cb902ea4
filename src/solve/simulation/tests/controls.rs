//! Control variates must have mean 0, and the estimator must take out all that they explain.

use crate::model::StationId;
use crate::solve::simulation::compiled::CompiledModel;
use crate::solve::simulation::estimator::Estimator;
use crate::solve::simulation::replication::{Replication, Slicing};
use crate::solve::simulation::sampler::{TimeFactor, stream};
use crate::solve::simulation::tally::{FeedCount, StationCount, Tally};
use crate::solve::tests::{assert_near, network, shop};
use crate::support::control::Control;

const SHOP: &str = r#"stations: [(name: "Saw", breakdowns: (mtbf: 8.0, mttr: 2.0)), (name: "Mill", scv: 0.5)],
    products: [
        (name: "A", demand: 0.2, operations: [(station: "Saw", time: 0.5), (station: "Mill", time: 2.0)]),
        (name: "B", demand: 0.1, arrival_scv: 0.5, operations: [(station: "Mill", time: 3.0)])]"#;

#[test]
fn every_control_varies_about_zero() {
    let shop = shop(&network(SHOP));
    let compiled = CompiledModel::new(&shop);
    assert_eq!(compiled.controls.watched[..2], [1, 0].map(StationId::new));
    let slicing = Slicing {
        first_length: 500.0,
        most: 1000,
    };
    let mut run = Replication::new(&compiled, 1, 0, slicing);
    run.advance(100_000.0, u64::MAX, &Control::default());
    for place in 0..run.slices[0].controls.len() {
        let values = || run.slices.iter().map(|slice| slice.controls[place]);
        let spread = values().map(|value| value * value).sum::<f64>().sqrt();
        let sum: f64 = values().sum();
        assert!(
            sum.abs() < 3.5 * spread,
            "control {place}: {sum} against {spread}"
        );
    }
}

/// The WIP and its relative interval, from two runs of 48 slices in which it is 10 plus `wip(control, other noise)`.
fn estimated(seed: u64, wip: impl Fn(f64, f64) -> f64) -> (f64, f64) {
    let shop = shop(&network(SHOP));
    let compiled = CompiledModel::new(&shop);
    let slicing = Slicing {
        first_length: 2.0,
        most: 64,
    };
    let mut stream = stream(seed, "noise");
    let mut noise = || TimeFactor::Exponential.draw(&mut stream) - 1.0;
    let runs = [0, 1].map(|number| {
        let mut run = Replication::new(&compiled, 0, number, slicing);
        for _ in 0..48 {
            let mut slice = Tally::empty(&shop);
            slice.time = 2.0;
            slice.controls = vec![noise()];
            slice.stations.raw[0][StationCount::PartTime] =
                2.0 * (10.0 + wip(slice.controls[0], noise()));
            run.slices.push(slice);
        }
        run
    });
    let estimator = Estimator::new(&shop, &runs);
    let total = estimator.total(Tally::empty(&shop));
    assert_near(total.time, 2.0 * (96.0 - estimator.start), 0.02);
    (
        total.of_stations(StationCount::PartTime) / total.time,
        estimator.wip().relative_interval(),
    )
}

#[test]
fn noise_that_a_control_explains_is_taken_out_and_other_noise_stays() {
    let (wip, interval) = estimated(0, |control, _| 3.0 * control);
    assert_near(wip, 10.0, 1e-6);
    assert!(interval < 1e-6, "{interval}");
    // 92 independent slices with a standard deviation of a tenth of their mean.
    let interval = |seed| estimated(seed, |control, other| 3.0 * control + other).1;
    let mean = (0..30).map(interval).sum::<f64>() / 30.0;
    assert_near(mean, 2.07 * 0.1 / 92f64.sqrt(), 0.1);
}

#[test]
fn the_controls_of_a_slice_are_its_excess_work_and_arrivals_and_its_change_of_state() {
    // Each order brings four hours of work, and one machine is to spare, so extra work has a weight of 1.
    let shop = shop(&network(
        r#"stations: [(name: "Mill", rate: 0.25, machines: 4)], sources: [(name: "In", to: "Mill", rate: 0.75)]"#,
    ));
    let controls = CompiledModel::new(&shop).controls;
    let mut tally = Tally::empty(&shop);
    let mill = &mut tally.stations.raw[0];
    mill[StationCount::ExcessWork] = 3.0;
    mill[StationCount::WeightedExcessWork] = 5.0;
    mill[StationCount::PartTime] = 7.0;
    tally.feeds.raw[0][FeedCount::ExcessArrivals] = 2.0;
    let levels = [3, 5].map(|parts| controls.levels([parts].into_iter()));
    let values = controls.of_slice(&tally, [30.0; 8], 6.5, levels);
    assert_eq!(values[..3], [3.0, 5.0, 9.0]);
    assert_eq!(values[24..], [3.0, 5.0, 64.0, 2.0, 0.5, 2.0, 16.0, 64.0]);
}
