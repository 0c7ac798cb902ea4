//! How much of a run is warm-up, and how long a stretch of it must be to stand alone. Both are judged from the run.

use index_vec::{IndexVec, index_vec};

use super::replication::Replication;
use super::tally::{FeedCount, StationCount, Tally};
use crate::model::{Shop, StationId};

/// Over all runs, at most.
pub const FOLDS: usize = 24;
/// With fewer, Student's t would make the intervals useless.
const LEAST_FOLDS: usize = 4;
/// In relaxation times.
const FOLD_LENGTH: f64 = 3.0;
const LEAST_SLACK: f64 = 0.01;
/// The warm-up is a whole number of these parts of a run, and at least one.
const PARTS: usize = 32;

/// The share of each run to leave out, and whether that is less than half. After the first part, parts go for as long
/// as they differ in WIP or throughput from the second half by more than its noise explains, and for two
/// lead times at least.
pub fn warm_up(runs: &[Replication<'_>]) -> (f64, bool) {
    let parts = runs
        .iter()
        .map(|run| run.slices.len())
        .min()
        .unwrap_or(0)
        .min(PARTS);
    if parts < 4 {
        return (0.5, false);
    }
    let drifts = |amount: fn(&Tally) -> f64| {
        let rate = |run: &Replication<'_>, part: usize| {
            let slices =
                &run.slices[part * run.slices.len() / parts..(part + 1) * run.slices.len() / parts];
            slices.iter().map(amount).sum::<f64>()
                / slices.iter().map(|slice| slice.time).sum::<f64>()
        };
        let rates: Vec<Vec<f64>> = runs
            .iter()
            .map(|run| (0..parts).map(|part| rate(run, part)).collect())
            .collect();
        let means: Vec<f64> = (0..parts)
            .map(|part| rates.iter().map(|run| run[part]).sum::<f64>() / runs.len() as f64)
            .collect();
        let late = parts / 2..parts;
        let level = means[late.clone()].iter().sum::<f64>() / late.len() as f64;
        // The runs are independent, so their spread is noise whatever drift they share.
        let spread: f64 = rates
            .iter()
            .flat_map(|run| late.clone().map(|at| (run[at] - means[at]).powi(2)))
            .sum();
        let error = (spread / (late.len() * runs.len() * (runs.len() - 1)) as f64).sqrt();
        // Fixed times can leave no noise at all, and then only a difference that matters should count.
        (1..parts / 2)
            .take_while(|&part| (means[part] - level).abs() > (2.6 * error).max(1e-3 * level))
            .count()
    };
    let drifting = drifts(|tally| tally.of_stations(StationCount::PartTime))
        .max(drifts(|it| it.of_feeds(FeedCount::Finished)));
    // What fades into the noise by then has not ended by then.
    let by_drift = (1 + 2 * drifting) as f64 / parts as f64;
    // The parts that a run starts with must have left, and their traces too.
    let by_stays = 2.0 * mean_stay(runs) / runs[0].horizon();
    (
        by_drift.max(by_stays).min(0.5),
        3 * drifting < parts && by_stays <= 0.5,
    )
}

/// As many as leave each long enough to be independent of the next, in a run of so many relaxation times.
pub fn folds_a_run(runs: usize, relaxation_times: f64) -> usize {
    ((relaxation_times / FOLD_LENGTH) as usize).clamp(LEAST_FOLDS.div_ceil(runs), FOLDS / runs)
}

/// About how long a surge of orders is felt. It passes an unlimited queue 1/(1 − ρ) times as slowly as a part does.
pub fn relaxation_time(shop: &Shop, runs: &[Replication<'_>]) -> f64 {
    let slices = || runs.iter().flat_map(|run| &run.slices);
    let mut sums: IndexVec<StationId, [f64; 2]> = index_vec![[0.0; 2]; shop.stations.len()];
    for slice in slices() {
        for ([part_time, busy], station) in sums.iter_mut().zip(&slice.stations) {
            *part_time += station[StationCount::PartTime];
            *busy += station[StationCount::Busy];
        }
    }
    let time: f64 = slices().map(|slice| slice.time).sum();
    let slowed = |(id, &[part_time, busy]): (StationId, &[f64; 2])| {
        let station = &shop.stations[id];
        let load = busy / (time * shop.machine_time(id));
        let has_open_queue = station.capacity.is_none() && station.batch.is_none();
        part_time
            / if has_open_queue {
                (1.0 - load).max(LEAST_SLACK)
            } else {
                1.0
            }
    };
    let part_time: f64 = sums.iter().map(|[part_time, _]| part_time).sum();
    let for_vehicles = shop.vehicle_time().map_or(0.0, |available| {
        let load = slices().map(|slice| slice.transport.busy).sum::<f64>() / (time * available);
        slices().map(|slice| slice.transport.waiting).sum::<f64>() / (1.0 - load).max(LEAST_SLACK)
    });
    mean_stay(runs) * (for_vehicles + sums.iter_enumerated().map(slowed).sum::<f64>())
        / part_time.max(f64::MIN_POSITIVE)
}

/// By Little's law.
fn mean_stay(runs: &[Replication<'_>]) -> f64 {
    let slices = || runs.iter().flat_map(|run| &run.slices);
    let admitted: f64 = slices()
        .map(|slice| slice.of_feeds(FeedCount::Admitted))
        .sum();
    let part_time: f64 = slices()
        .map(|slice| slice.of_stations(StationCount::PartTime))
        .sum();
    if admitted > 0.0 {
        part_time / admitted
    } else {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::simulation::compiled::CompiledModel;
    use crate::solve::simulation::replication::Slicing;
    use crate::solve::tests::{network, shop};

    /// The parts dropped, and whether that is enough, of two runs whose WIP lies `noise` above and below 100.
    /// Both lie `drift` higher for `early` parts after the first. The standard error of their mean is `noise`.
    fn dropped(noise: f64, drift: f64, early: usize) -> (f64, bool) {
        let shop = shop(&network(
            r#"stations: [(name: "Mill", rate: 1.0)], sources: [(name: "In", to: "Mill", rate: 0.5)]"#,
        ));
        let compiled = CompiledModel::new(&shop);
        let slicing = Slicing {
            first_length: 2.0,
            most: 2 * PARTS,
        };
        let runs = [100.0 - noise, 100.0 + noise].map(|level| {
            let mut run = Replication::new(&compiled, 0, 0, slicing);
            for part in 0..PARTS {
                let wip = if part <= early { level + drift } else { level };
                let mut slice = Tally::empty(&shop);
                slice.time = 2.0;
                slice.stations.raw[0][StationCount::PartTime] = 2.0 * wip;
                run.slices.push(slice);
            }
            run
        });
        let (share, is_enough) = warm_up(&runs);
        ((share * PARTS as f64).round(), is_enough)
    }

    #[test]
    fn the_warm_up_is_the_first_part_and_twice_those_that_stand_out_of_the_noise() {
        assert_eq!(dropped(2.0, 5.0, 3), (1.0, true));
        assert_eq!(dropped(2.0, 5.4, 3), (7.0, true));
        assert_eq!(dropped(2.0, -5.4, 1), (3.0, true));
    }

    #[test]
    fn folds_last_three_relaxation_times_and_there_are_four_at_least() {
        assert_eq!(
            [2.0, 9.5, 99.0].map(|length| folds_a_run(4, length)),
            [1, 3, 6]
        );
        assert_eq!(folds_a_run(2, 2.0), 2);
    }

    #[test]
    fn a_surge_is_felt_longer_in_an_unlimited_queue_than_in_a_finite_one() {
        let relaxation = |capacity: &str| {
            let shop = shop(&network(&format!(
                r#"stations: [(name: "Mill", rate: 1.0, machines: 2, {capacity})], sources: [(name: "In", to: "Mill", rate: 0.5)]"#
            )));
            let compiled = CompiledModel::new(&shop);
            let mut run = Replication::new(
                &compiled,
                0,
                0,
                Slicing {
                    first_length: 4.0,
                    most: 2,
                },
            );
            let mut slice = Tally::empty(&shop);
            slice.time = 4.0;
            slice.stations.raw[0][StationCount::PartTime] = 30.0;
            slice.stations.raw[0][StationCount::Busy] = 6.0;
            slice.feeds.raw[0][FeedCount::Admitted] = 6.0;
            run.slices.push(slice);
            relaxation_time(&shop, &[run])
        };
        assert_eq!([relaxation(""), relaxation("capacity: 9")], [20.0, 5.0]);
    }

    #[test]
    fn without_noise_a_drift_counts_from_a_thousandth() {
        assert_eq!(dropped(0.0, 0.09, 2), (1.0, true));
        assert_eq!(dropped(0.0, 0.11, 2), (5.0, true));
    }

    #[test]
    fn a_drift_through_a_third_of_the_run_has_not_been_left_behind() {
        let half = (PARTS / 2) as f64;
        assert_eq!(dropped(2.0, 50.0, PARTS.div_ceil(3)), (half, false));
    }
}
