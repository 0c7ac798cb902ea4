//! From the slices of all runs to long-run means and their intervals.
//!
//! The slices after the warm-up fall into folds, long enough to be independent. Each fold is corrected
//! by a regression on the controls that is fitted to the other folds, so the correction adds no bias and the spread of
//! the folds gives an honest interval. The correction is linear, so it comes down to one weight for each slice, and all
//! figures keep their sums.

use super::replication::Replication;
use super::tally::{FeedCount, StationCount, Tally};
use crate::solve::least_squares::{self, dot};
use crate::solve::noise::Residuals;

pub const FOLDS: usize = 24;
/// The warm-up is a whole number of these parts of a run, and at least one.
const PARTS: usize = 32;
/// A regression needs this many slices for each control.
const SLICES_A_CONTROL: usize = 4;

pub struct Estimator<'a> {
    /// Each with its fold.
    slices: Vec<(usize, &'a Tally)>,
    /// Those that have a slice.
    folds: usize,
    correction: Option<Correction>,
    /// When the warm-up ends.
    pub start: f64,
    /// Whether it ends well before the run does.
    pub is_warm: bool,
}

struct Correction {
    /// Each slice's time, then its controls.
    rows: Vec<Vec<f64>>,
    /// For each fold, its controls times the inverse Gram matrix of the others.
    levers: Vec<Vec<f64>>,
}

impl<'a> Estimator<'a> {
    pub fn new(runs: &'a [Replication<'_>]) -> Self {
        let (share, is_warm) = warm_up(runs);
        let per_run = FOLDS / runs.len();
        let mut slices = Vec::new();
        for (number, run) in runs.iter().enumerate() {
            let count = run.slices.len();
            let first = ((share * count as f64).ceil() as usize).min(count.saturating_sub(1));
            slices.extend(
                (first..count).map(|at| (number * per_run + at * per_run / count, &run.slices[at])),
            );
        }
        let mut estimator = Self {
            folds: slices.chunk_by(|left, right| left.0 == right.0).count(),
            slices,
            correction: None,
            start: share * runs[0].horizon(),
            is_warm,
        };
        let plain = estimator.noise();
        estimator.correction = Correction::new(&estimator.slices);
        if estimator.correction.is_some() && estimator.noise() >= plain {
            estimator.correction = None;
        }
        estimator
    }

    fn noise(&self) -> f64 {
        self.wip()
            .relative_interval()
            .hypot(self.throughput().relative_interval())
    }

    /// All slices, each by its weight.
    pub fn total(&self, mut sum: Tally) -> Tally {
        let weights = self
            .correction
            .as_ref()
            .map(|correction| correction.weights(&self.slices));
        for (place, (_, slice)) in self.slices.iter().enumerate() {
            sum.absorb(
                slice,
                weights.as_ref().map_or(1.0, |weights| weights[place]),
            );
        }
        sum
    }

    pub fn throughput(&self) -> Residuals {
        self.ratio(
            |tally| tally.of_feeds(FeedCount::Finished),
            |tally| tally.time,
        )
    }

    pub fn wip(&self) -> Residuals {
        self.ratio(
            |tally| tally.of_stations(StationCount::PartTime),
            |tally| tally.time,
        )
    }

    /// Each fold's residual in the ratio of two amounts.
    pub fn ratio(&self, above: impl Fn(&Tally) -> f64, below: impl Fn(&Tally) -> f64) -> Residuals {
        Residuals::of_ratio(&self.by_fold(above), &self.by_fold(below), self.folds)
    }

    /// The same without the correction, which is far quicker and gives wider intervals.
    pub fn plain_ratio(
        &self,
        above: impl Fn(&Tally) -> f64,
        below: impl Fn(&Tally) -> f64,
    ) -> Residuals {
        Residuals::of_ratio(
            &self.plain_by_fold(above),
            &self.plain_by_fold(below),
            self.folds,
        )
    }

    fn plain_by_fold(&self, amount: impl Fn(&Tally) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; FOLDS];
        for (fold, slice) in &self.slices {
            sums[*fold] += amount(slice);
        }
        sums
    }

    fn by_fold(&self, amount: impl Fn(&Tally) -> f64) -> Vec<f64> {
        let mut sums = self.plain_by_fold(&amount);
        let Some(Correction { rows, levers }) = &self.correction else {
            return sums;
        };
        let mut products = vec![vec![0.0; rows[0].len()]; FOLDS];
        for ((fold, slice), row) in self.slices.iter().zip(rows) {
            add_scaled(&mut products[*fold], row, amount(slice));
        }
        let all = column_sums(&products);
        for ((sum, lever), own) in sums.iter_mut().zip(levers).zip(&products) {
            *sum -= dot(lever, &all) - dot(lever, own);
        }
        sums
    }
}

impl Correction {
    fn new(slices: &[(usize, &Tally)]) -> Option<Self> {
        let width = 1 + slices.first()?.1.controls.len();
        if slices.len() < SLICES_A_CONTROL * width {
            return None;
        }
        let rows: Vec<Vec<f64>> = slices
            .iter()
            .map(|(_, slice)| [&[slice.time], &*slice.controls].concat())
            .collect();
        let mut grams = vec![vec![0.0; width * width]; FOLDS];
        let mut sums = vec![vec![0.0; width]; FOLDS];
        for ((fold, _), row) in slices.iter().zip(&rows) {
            for (line, &factor) in grams[*fold].chunks_mut(width).zip(row) {
                add_scaled(line, row, factor);
            }
            add_scaled(&mut sums[*fold][1..], &row[1..], 1.0);
        }
        let all = column_sums(&grams);
        let lever = |(own, sums): (&Vec<f64>, Vec<f64>)| {
            let others: Vec<f64> = all.iter().zip(own).map(|(all, own)| all - own).collect();
            least_squares::solve(&others, width, sums)
        };
        let levers: Vec<Vec<f64>> = grams.iter().zip(sums).map(lever).collect();
        levers
            .iter()
            .flatten()
            .all(|lever| lever.is_finite())
            .then_some(Self { rows, levers })
    }

    fn weights(&self, slices: &[(usize, &Tally)]) -> Vec<f64> {
        let all = column_sums(&self.levers);
        slices
            .iter()
            .zip(&self.rows)
            .map(|((fold, _), row)| 1.0 - dot(row, &all) + dot(row, &self.levers[*fold]))
            .collect()
    }
}

fn add_scaled(sums: &mut [f64], more: &[f64], factor: f64) {
    for (sum, more) in sums.iter_mut().zip(more) {
        *sum += factor * more;
    }
}

fn column_sums(rows: &[Vec<f64>]) -> Vec<f64> {
    let mut sums = vec![0.0; rows[0].len()];
    for row in rows {
        add_scaled(&mut sums, row, 1.0);
    }
    sums
}

/// The share of each run to leave out, and whether that is less than half. After the first part, parts go for as long
/// as they differ in WIP or throughput from the second half by more than its noise explains, and for two
/// lead times at least.
fn warm_up(runs: &[Replication<'_>]) -> (f64, bool) {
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
        let means: Vec<f64> = column_sums(&rates)
            .iter()
            .map(|sum| sum / runs.len() as f64)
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
