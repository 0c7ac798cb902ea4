//! From the slices of all runs to long-run means and their intervals.
//!
//! The slices after the warm-up fall into folds, long enough to be independent. Each fold is corrected
//! by a regression on the controls that is fitted to the other folds, so the correction adds no bias and the spread of
//! the folds gives an honest interval. The correction is linear, so it comes down to one weight for each slice, and all
//! figures keep their sums.

use super::replication::Replication;
use super::tally::{FeedCount, StationCount, Tally};
use super::time_scales::{FOLDS, folds_a_run, relaxation_time, warm_up};
use crate::model::Shop;
use crate::solve::least_squares::{self, dot};
use crate::solve::noise::Residuals;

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
    pub fn new(shop: &Shop, runs: &'a [Replication<'_>]) -> Self {
        let (share, is_warm) = warm_up(runs);
        let per_run = FOLDS / runs.len();
        let folds = folds_a_run(runs.len(), runs[0].horizon() / relaxation_time(shop, runs));
        let mut slices = Vec::new();
        for (number, run) in runs.iter().enumerate() {
            let count = run.slices.len();
            let first = ((share * count as f64).ceil() as usize).min(count.saturating_sub(1));
            slices.extend(
                (first..count).map(|at| (number * per_run + at * folds / count, &run.slices[at])),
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
