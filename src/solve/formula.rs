//! Closed forms, for Poisson orders and unlimited room: the Pollaczek-Khinchine queue of a lone machine, and the
//! product form of Jackson and Kelly.

use std::sync::Arc;

use index_vec::IndexVec;

use super::error::NoAnswer;
use super::fold::Fold;
use super::method::Method;
use super::results::{FeedResult, StationResult};
use super::solution::Solution;
use crate::model::{CompiledStation, Shop, StationId, Step, StepId, limits};

/// A lone machine's chances are worked out this far. Beyond, they fall geometrically, with the right mass and mean.
const WORKED_OUT: usize = 1_000;
const MOST_KINDS: usize = 200;

/// A station's queue, with the mean wait before a machine.
struct ClosedFormQueue {
    occupancy: Vec<f64>,
    wait: f64,
}

pub fn solve(shop: &Arc<Shop>) -> Result<Solution, NoAnswer> {
    if shop
        .topology
        .live
        .iter()
        .any(|&station| shop.stations[station].capacity.is_some())
    {
        return Err(NoAnswer::NoFormula);
    }
    let fold = Fold::new(shop, Method::Formula)?;
    let plain = &*fold.plain;
    let flows = plain.step_flows(|feed| plain.feeds[feed].rate);
    let loads = plain.plain_loads(&flows);
    let mut stations: IndexVec<StationId, StationResult> =
        plain.stations.iter().map(StationResult::idle).collect();
    let mut waits: IndexVec<StationId, f64> = stations.iter().map(|_| 0.0).collect();
    for &id in &plain.topology.live {
        let compiled_station = &plain.stations[id];
        let kinds: Vec<(&Step, f64)> = plain.topology.steps_at[id]
            .iter()
            .map(|&it| (&plain.steps[it], flows[it]))
            .collect();
        let flow: f64 = kinds.iter().map(|(_, flow)| flow).sum();
        let is_alike = |(step, _): &(&Step, f64)| {
            step.scv == 1.0 && (step.time / kinds[0].0.time - 1.0).abs() < 1e-12
        };
        let is_alone =
            plain.topology.live.len() == 1 && kinds.iter().all(|(step, _)| step.next.is_empty());
        let queue = match compiled_station {
            // Set-ups that families save are not in the arithmetic of certain overloads.
            _ if loads[id] >= 1.0 => return Err(NoAnswer::NoFormula),
            CompiledStation {
                breakdowns: None, ..
            } if kinds.iter().all(is_alike) => {
                erlang(compiled_station.machines, loads[id], kinds[0].0.time)
            }
            CompiledStation { machines: 1, .. } if is_alone && kinds.len() <= MOST_KINDS => {
                lone_machine(compiled_station, &kinds, loads[id])
            }
            _ => return Err(NoAnswer::NoFormula),
        };
        let wip = flow * queue.wait + loads[id] * f64::from(compiled_station.machines);
        let down = loads[id] * (1.0 - compiled_station.repair_stretch().recip());
        stations[id] = StationResult {
            wip,
            ..StationResult::new(compiled_station, flow, queue.occupancy, 0.0, down)
        };
        waits[id] = queue.wait;
    }
    let stay = |id: StepId| {
        let step = &plain.steps[id];
        waits[step.station] + step.time * plain.stations[step.station].repair_stretch()
    };
    let feed = |id| FeedResult {
        lead_time: plain.is_product(id).then(|| plain.along_routing(id, stay)),
        ..FeedResult::admitting(plain, id, plain.feeds[id].rate)
    };
    Ok(fold.unfold(Solution::new(
        plain,
        Method::Formula,
        stations,
        plain.feeds.indices().map(feed).collect(),
    )))
}

/// The M/M/c queue.
fn erlang(machines: u32, load: f64, time: f64) -> ClosedFormQueue {
    let offered = load * f64::from(machines);
    let mut logarithms = vec![0.0];
    for parts in 1..=machines {
        logarithms.push(logarithms[logarithms.len() - 1] + (offered / f64::from(parts)).ln());
    }
    let peak = logarithms.iter().copied().fold(0.0, f64::max);
    let mut occupancy: Vec<f64> = logarithms
        .iter()
        .map(|logarithm| (logarithm - peak).exp())
        .collect();
    let all_busy = occupancy.pop().unwrap_or(0.0) / (1.0 - load);
    let total = occupancy.iter().sum::<f64>() + all_busy;
    for chance in &mut occupancy {
        *chance /= total;
    }
    add_geometric_tail(&mut occupancy, all_busy / total, load);
    ClosedFormQueue {
        occupancy,
        wait: all_busy / total * time / (f64::from(machines) - offered),
    }
}

/// The M/G/1 queue, where `kinds` are the steps with their flows.
fn lone_machine(station: &CompiledStation, kinds: &[(&Step, f64)], load: f64) -> ClosedFormQueue {
    let flow: f64 = kinds.iter().map(|(_, flow)| flow).sum();
    let square = |step: &Step| {
        (step.time * station.repair_stretch()).powi(2) * (1.0 + step.scv)
            + step.time * station.repair_variance()
    };
    let wait = kinds
        .iter()
        .map(|(step, flow)| flow * square(step))
        .sum::<f64>()
        / (2.0 * (1.0 - load));

    let mut during = vec![0.0; WORKED_OUT];
    for (step, own) in kinds {
        for (sum, chance) in during.iter_mut().zip(arrivals_during(station, step, flow)) {
            *sum += own / flow * chance;
        }
    }
    let more_than: Vec<f64> = during
        .iter()
        .scan(1.0, |rest: &mut f64, chance| {
            *rest = (*rest - chance).max(0.0);
            Some(*rest)
        })
        .collect();
    // As often as a departure takes the queue below n, a job's arrivals take it to n or above.
    let mut occupancy = vec![1.0 - load];
    for parts in 1..WORKED_OUT {
        let from_busy: f64 = (1..parts)
            .map(|before| occupancy[before] * more_than[parts - before])
            .sum();
        occupancy.push((occupancy[0] * more_than[parts - 1] + from_busy) / during[0]);
    }
    let rest = 1.0 - occupancy.iter().sum::<f64>();
    let rest_mean = flow * wait + load
        - (0u32..)
            .zip(&occupancy)
            .map(|(n, chance)| f64::from(n) * chance)
            .sum::<f64>();
    if rest > 1e-9 {
        let excess = (rest_mean / rest - WORKED_OUT as f64).max(0.0);
        add_geometric_tail(&mut occupancy, rest, excess / (1.0 + excess));
    }
    ClosedFormQueue { occupancy, wait }
}

/// The chances of 0, 1, … arrivals during one job and its repairs, by Panjer's recursion. In a gamma time the number of
/// jumps is negative binomial, and a jump is one arrival or the geometric number during a repair.
fn arrivals_during(station: &CompiledStation, step: &Step, flow: f64) -> Vec<f64> {
    let (failures, goes_on) = station.breakdowns.map_or((0.0, 0.0), |it| {
        (it.mtbf.recip(), 1.0 - (1.0 + flow * it.mttr).recip())
    });
    let jump_rate = flow + failures * goes_on;
    let sizes = if station.breakdowns.is_some() {
        1..WORKED_OUT as i32
    } else {
        1..2
    };
    let jump = |size: i32| {
        (failures * (1.0 - goes_on) * goes_on.powi(size) + if size == 1 { flow } else { 0.0 })
            / jump_rate
    };
    let jumps: Vec<f64> = sizes.map(jump).collect();
    let mean = jump_rate * step.time;
    let spread = jump_rate * step.time * step.scv;
    let a = spread / (1.0 + spread);
    let b = (mean - spread) / (1.0 + spread);
    let mut chances = vec![if step.scv > 1e-12 {
        (-spread.ln_1p() / step.scv).exp()
    } else {
        (-mean).exp()
    }];
    for count in 1..WORKED_OUT {
        let term = |(size, jump): (usize, &f64)| {
            (a + b * size as f64 / count as f64) * jump * chances[count - size]
        };
        chances.push((1..=count).zip(&jumps).map(term).sum());
    }
    chances
}

/// Spreads `mass` over further states, each `ratio` times the last. A very long tail ends in one state.
fn add_geometric_tail(occupancy: &mut Vec<f64>, mut mass: f64, ratio: f64) {
    while mass > 1e-12 && occupancy.len() < limits::CAPACITY as usize {
        occupancy.push(mass * (1.0 - ratio));
        mass *= ratio;
    }
    occupancy.push(mass);
}
