//! A log's routings as products.

use index_vec::{IndexVec, index_vec};

use super::delays::StepWaits;
use super::reading::Reading;
use super::routings::{LoggedRouting, LoggedStep, StepId};
use super::sums::Sums;
use crate::exchange::import::apply::facts::{Facts, OperationFacts, Work};
use crate::exchange::import::mapping::Role;
use crate::model::{StationId, limits};
use crate::support::words::counted;

/// The station's own mean counts as this many visits beside a product's.
const MEAN_WEIGHT: f64 = 1.0;
const FULL: f64 = 0.95;

struct TimedStep {
    step: LoggedStep,
    work: Sums,
    waits: StepWaits,
    /// The mean work, leaning on the station's.
    time: f64,
}

pub fn add_products<'a>(
    reading: &Reading<'a, '_>,
    routings: &[LoggedRouting<'_>],
    given_demand: Option<f64>,
    facts: &mut Facts<'a>,
) {
    let mut timed: Vec<Vec<TimedStep>> = routings
        .iter()
        .map(|routing| timed_steps(reading, routing))
        .collect();
    keep_booked_hours(&mut timed, routings, reading.stations.len());
    let log = reading.log;
    let unit = facts.unit.seconds();
    let mut number = 0;
    if routings
        .array_windows()
        .any(|[one, next]| one.product == next.product)
    {
        facts.notes.push(
            "Orders that go different ways through the shop are products of their own, named \"way 2\" and so on.".into(),
        );
    }
    facts.notes.extend(on_stopping_short(reading, routings));
    for (place, (routing, steps)) in routings.iter().zip(&timed).enumerate() {
        let is_another = place > 0 && routings[place - 1].product == routing.product;
        number = if is_another { number + 1 } else { 1 };
        let name = routing
            .product
            .map_or("Orders", |product| &log.products[product]);
        let name = if is_another {
            format!("{name}, way {number}")
        } else {
            name.into()
        };
        let id = facts.products.enter(name, log.place);
        let product = &mut facts.products.entries[id].facts;

        let lot = Sums::of(routing.orders().map(|order| order.pieces))
            .mean()
            .round()
            .clamp(1.0, limits::LOT.into());
        let arrivals = reading.arrivals(steps[0].step.station, routing.orders());
        product.operations = (1..)
            .zip(steps)
            .map(|(number, step)| operation(reading, number, step, lot, unit))
            .collect();
        product.usual_lot = Some(lot);
        product.past_demand = given_demand
            .filter(|_| !is_another)
            .or(Some(lot * arrivals.rate * unit));
        product.arrival_scv = Some(arrivals.scv);
        product.when_full = arrivals.when_full;
        product.week = arrivals.week;
        let allowed = Sums::of(
            routing
                .orders()
                .filter_map(|order| Some(order.due? - order.released)),
        );
        if allowed.sum > 0.0 {
            product
                .figures
                .suggest(Role::Due, allowed.mean() / unit, log.place);
        }
    }
}

/// Orders that pile up before a full station look like orders that need no more.
fn on_stopping_short(reading: &Reading<'_, '_>, routings: &[LoggedRouting<'_>]) -> Option<String> {
    let way = |routing: &LoggedRouting<'_>| {
        Vec::from_iter(routing.steps().iter().map(|step| step.station))
    };
    let is_full = |station: StationId| {
        reading.stations[station]
            .as_ref()
            .is_some_and(|it| it.load() > FULL)
    };
    let mut products = routings.chunk_by(|one, next| one.product == next.product);
    let (short, next) = products.find_map(|routings| {
        let ways: Vec<Vec<StationId>> = routings.iter().map(way).collect();
        routings.iter().zip(&ways).find_map(|(routing, short)| {
            let mut next = ways
                .iter()
                .filter_map(|long| long.strip_prefix(&short[..])?.first().copied());
            Some((routing, next.find(|&station| is_full(station))?))
        })
    })?;
    Some(format!(
        "{} stop just before \"{}\", which is always busy, and count as finished there. If they still wait for it, it is \
         overloaded, and the model does not show that.",
        counted(short.orders().count(), "order"),
        reading.log.stations[next]
    ))
}

fn timed_steps(reading: &Reading<'_, '_>, routing: &LoggedRouting<'_>) -> Vec<TimedStep> {
    let steps = routing.steps();
    let mut visits: IndexVec<StepId, (Sums, StepWaits)> =
        index_vec![Default::default(); steps.len()];
    for (order, steps) in routing.members() {
        for (visit, &step) in order.visits.iter().zip(steps) {
            visits[step].0.add(visit.work);
            visits[step].1.add(visit);
        }
    }
    let timed = |step: LoggedStep| {
        let (work, waits) = visits[step.id];
        let time = (work.sum + MEAN_WEIGHT * reading.work[step.station].mean())
            / (work.count + MEAN_WEIGHT);
        TimedStep {
            step,
            work,
            waits,
            time,
        }
    };
    steps.into_iter().map(timed).collect()
}

/// Leaning moves hours between products, but must not add any to a station.
fn keep_booked_hours(
    timed: &mut [Vec<TimedStep>],
    routings: &[LoggedRouting<'_>],
    stations: usize,
) {
    let mut booked: IndexVec<StationId, f64> = index_vec![0.0; stations];
    let mut modelled = booked.clone();
    for (routing, steps) in routings.iter().zip(&*timed) {
        let orders = routing.orders().count() as f64;
        for TimedStep {
            step, work, time, ..
        } in steps
        {
            booked[step.station] += work.count * work.mean();
            modelled[step.station] += orders * step.visits * time;
        }
    }
    for timed in timed.iter_mut().flatten() {
        timed.time *= booked[timed.step.station] / modelled[timed.step.station];
    }
}

fn operation<'a>(
    reading: &Reading<'a, '_>,
    number: u32,
    timed: &TimedStep,
    lot: f64,
    unit: f64,
) -> OperationFacts<'a> {
    let TimedStep {
        step,
        work,
        waits,
        time,
    } = timed;
    let is_for_the_load = reading.stations[step.station]
        .as_ref()
        .is_some_and(|it| it.machines.batch.is_some());
    let transit = reading.delays.before(step.station, *waits);
    let work = Work {
        per_piece: time / unit / if is_for_the_load { 1.0 } else { lot },
        scv: Some(work.scv(reading.work[step.station].scv(1.0))),
        share: Some(step.share),
        rework: Some(step.rework.map_or(0.0, |rework| rework.probability)),
        rework_to: step.rework.map(|rework| rework.to.to_string()),
        delay_before: Some(transit.delay / unit),
        delay_scv: Some(transit.delay_scv),
        ..Work::default()
    };
    OperationFacts {
        step: Some(number.into()),
        step_name: None,
        place: reading.log.place,
        stations: vec![reading.ids[step.station]],
        work,
    }
}
