//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) over valid placements.
//!
//! Each stage tries the kinds of change as often as they paid in the stage before. So a floor that is full gets swaps,
//! a single row insertions, and a roomy hall steps, and the search need not know which it has.

use std::sync::atomic::{AtomicU64, Ordering};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;
use rayon::prelude::*;

use super::changes::ChangeKind;
use super::placement::Placement;
use super::problem::{Problem, Rects};
use crate::support::control::Control;

/// What one core does in a second, as a [`Placement`] counts it.
const WORK_A_SECOND: f64 = 3e8;
const WORK_OF_DRAWING: u64 = 16;
const STAGES: u32 = 100;
/// The first and the last temperature, as shares of what a random change adds to the distance.
const HOT: f64 = 0.3;
const COLD: f64 = 0.003;
/// The best runs are annealed again from this temperature.
const WARM: f64 = 0.06;
const SAMPLED_CHANGES: u32 = 3_000;
/// No kind of change is tried less than this share as often as the best.
const LEAST_SHARE: f64 = 0.02;
/// Runs times stations: a small shop gets many short runs, and a large one two long ones.
const STATION_RUNS: usize = 300;
const MOST_RUNS: usize = 16;
/// Of the work, for annealing the better half again.
const SECOND_ROUND: f64 = 0.35;

#[derive(Clone)]
pub struct Found {
    pub distance: f64,
    pub rects: Rects,
}

/// The seconds on two cores that a full search gives so many stations.
pub fn usual_seconds(stations: usize) -> f64 {
    let fifties = stations as f64 / 50.0;
    7.0 * fifties.powi(2).min(fifties.powf(0.8))
}

/// The best of each run, the shortest first. None is longer than the start, and a stop keeps the best so far.
pub fn search(
    problem: &Problem,
    start: Rects,
    seconds: f64,
    seed: u64,
    control: &Control,
) -> Vec<Found> {
    let start = Found {
        distance: Placement::new(problem, start.clone()).distance,
        rects: start,
    };
    if start.rects.is_empty() || problem.pairs == 0 {
        return vec![start];
    }
    let scale = usual_rise(problem, &start.rects, seed);
    let runs = (STATION_RUNS / start.rects.len())
        .clamp(2, MOST_RUNS)
        .next_multiple_of(2);
    let work = 2.0 * seconds * WORK_A_SECOND;
    let done = AtomicU64::new(0);
    let round = |starts: Vec<&Found>, hottest: f64, share: f64, number: u64| {
        let schedule = Schedule {
            hottest: hottest * scale,
            coldest: COLD * scale,
            work: (share * work / starts.len() as f64) as u64,
        };
        let report = |more: u64| {
            control.report((done.fetch_add(more, Ordering::Relaxed) + more) as f64 / work)
        };
        let run = |(place, start): (usize, &Found)| {
            let seed = Xoshiro256PlusPlus::seed_from_u64(seed).random::<u64>()
                ^ (number << 32 | place as u64);
            anneal(problem, start, schedule, seed, control, &report)
        };
        let mut found: Vec<Found> = starts.into_par_iter().enumerate().map(run).collect();
        found.sort_by(|one, other| one.distance.total_cmp(&other.distance));
        found
    };
    let first = round(vec![&start; runs], HOT, 1.0 - SECOND_ROUND, 0);
    let better = first.iter().take((runs / 2).next_multiple_of(2)).collect();
    round(better, WARM, SECOND_ROUND, 1)
}

#[derive(Clone, Copy)]
struct Schedule {
    hottest: f64,
    coldest: f64,
    work: u64,
}

fn usual_rise(problem: &Problem, rects: &Rects, seed: u64) -> f64 {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut placement = Placement::new(problem, rects.clone());
    let mut rises = Vec::new();
    for kind in ChangeKind::ALL
        .into_iter()
        .cycle()
        .take(SAMPLED_CHANGES as usize)
    {
        let is_valid = kind.attempt(&mut placement, &mut generator);
        match is_valid.then(|| placement.rise(f64::INFINITY)).flatten() {
            Some(rise) => {
                placement.keep(rise);
                rises.extend((rise != 0.0).then_some(rise.abs()));
            }
            None => placement.undo(),
        }
    }
    rises.sort_by(f64::total_cmp);
    // The upper quartile, as a mean would follow the few changes that wall a station in.
    rises.get(3 * rises.len() / 4).copied().unwrap_or(0.0)
}

fn anneal(
    problem: &Problem,
    start: &Found,
    schedule: Schedule,
    seed: u64,
    control: &Control,
    report: &dyn Fn(u64),
) -> Found {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut placement = Placement::new(problem, start.rects.clone());
    let mut best = start.clone();
    let mut weights = [1.0; ChangeKind::ALL.len()];
    for stage in (0..=STAGES).take_while(|_| !control.is_stopped()) {
        let cooled =
            (schedule.coldest / schedule.hottest).powf(f64::from(stage) / f64::from(STAGES));
        let temperature = if stage < STAGES {
            schedule.hottest * cooled
        } else {
            0.0
        };
        let work = schedule.work / u64::from(STAGES + 1);
        weights = run_stage(
            &mut placement,
            &mut best,
            weights,
            temperature,
            work,
            &mut generator,
        );
        report(work);
    }
    best
}

/// Returns how much each kind of change moved the distance, for its work.
fn run_stage(
    placement: &mut Placement<'_>,
    best: &mut Found,
    weights: [f64; ChangeKind::ALL.len()],
    temperature: f64,
    work: u64,
    generator: &mut Xoshiro256PlusPlus,
) -> [f64; ChangeKind::ALL.len()] {
    let mut total = 0.0;
    let limits = weights.map(|weight| {
        total += weight;
        total
    });
    let mut gains = [(0.0, 1_u64); ChangeKind::ALL.len()];
    let end = placement.work + work;
    while placement.work < end {
        let drawn = total * generator.random::<f64>();
        let kind = limits[..limits.len() - 1]
            .iter()
            .filter(|&&limit| limit <= drawn)
            .count();
        let before = placement.work;
        placement.work += WORK_OF_DRAWING;
        let is_valid = ChangeKind::ALL[kind].attempt(placement, generator);
        let most = temperature * generator.sample::<f64, _>(Exp1);
        match is_valid.then(|| placement.rise(most)).flatten() {
            Some(rise) => {
                placement.keep(rise);
                gains[kind].0 += rise.abs();
            }
            None => placement.undo(),
        }
        gains[kind].1 += placement.work - before;
        if placement.distance < best.distance * (1.0 - 1e-9) {
            best.distance = placement.distance;
            best.rects.raw.clone_from(&placement.rects.raw);
        }
    }
    let paid = gains.map(|(moved, work)| moved / work as f64);
    let most = paid.into_iter().fold(f64::MIN_POSITIVE, f64::max);
    std::array::from_fn(|kind| weights[kind].midpoint((paid[kind] / most).max(LEAST_SHARE)))
}
