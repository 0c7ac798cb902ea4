//! The capacity of a shop, by a simulation in which orders never run out.
//!
//! A fixed number of orders is under way: when one ends, the next of the mix is placed. They pile up at whatever limits
//! the shop. By the utilisation law a resource's load is the share of the time for which it is taken, over the share of
//! the demand that passes it, and the highest such load is the shop's. Each round is twice as long as the last, and has
//! more orders under way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;

use super::bottleneck::bottleneck;
use super::compiled::CompiledModel;
use super::engine::Engine;
use super::sampler::{RandomStream, stream};
use super::tally::{StationCount, StationTally, Tally};
use crate::model::{FeedId, Shop, StationId, WhenFull};
use crate::solve::capacity::{CapacityBasis, ShopCapacity};
use crate::solve::error::NoAnswer;
use crate::solve::noise::Residuals;
use crate::support::control::Control;

const RUNS: u64 = 2;
/// Each run of a round has so many batches, of which the first are warm-up.
const BATCHES: usize = 12;
const WARM_UP: usize = 4;
/// The orders under way double in so many rounds. The time that they take to spread out grows with their square, so
/// they must grow more slowly than the root of the rounds' length.
const ROUNDS_TO_DOUBLE: u32 = 4;
/// Fewer jobs than this say nothing sure about a station.
const LEAST_JOBS: f64 = 100.0;

pub struct Saturation<'a> {
    /// With the orders of `feeds` waiting for their turn.
    shop: Shop,
    feeds: &'a [FeedId],
    seed: u64,
    demand: f64,
    /// The orders under way in the first round.
    orders: f64,
    /// Per time unit, at the most that arithmetic allows.
    order_rate: f64,
    event_rate: f64,
    rounds: u32,
    events: f64,
}

/// A stretch of one run.
struct BatchResult {
    tally: Tally,
    released: f64,
    /// The time for which orders waited outside.
    backlogged: f64,
}

/// What one resource says of the shop's load.
#[derive(Clone, Copy)]
struct LoadReading {
    load: f64,
    /// Half the width of its 95% interval, as a share.
    doubt: f64,
}

impl<'a> Saturation<'a> {
    /// The other feeds' orders come as they do.
    pub fn new(shop: &Shop, feeds: &'a [FeedId], seed: u64) -> Self {
        let mut shop = shop.clone();
        let mut rates: IndexVec<FeedId, f64> = index_vec![0.0; shop.feeds.len()];
        for &feed in feeds {
            shop.feeds[feed].when_full = WhenFull::Queue;
            rates[feed] = shop.order_rate(feed);
        }
        let demand: f64 = rates.iter().sum();
        let traffic = shop.traffic(|feed| rates[feed]);
        let loads = shop.loads(&traffic);
        let highest = loads
            .stations
            .iter()
            .chain(&loads.crews)
            .chain(&loads.vehicles)
            .copied()
            .fold(1e-12, f64::max);
        let visits: f64 = traffic.iter().map(|step| step.parts).sum();
        let travelling: f64 = shop.in_transit(&traffic).iter().sum();
        let mut orders = places_to_fill(&shop) + 2.0 * travelling / highest;
        // Stations that keep different hours pass their work on by the week.
        let week_of = |&station: &StationId| shop.stations[station].week;
        let live = &shop.topology.live;
        if live
            .iter()
            .any(|station| week_of(station) != week_of(&live[0]))
        {
            orders += demand / highest * shop.units.week_length();
        }
        let others = shop.offered() - demand;
        let spans: usize = shop
            .weeks
            .iter()
            .skip(1)
            .map(|week| week.spans().len())
            .sum();
        let shift_changes = 2.0 * spans as f64 / shop.units.week_length();
        Self {
            event_rate: (demand + visits) / highest
                + others * (1.0 + visits / demand)
                + shift_changes,
            order_rate: demand / highest,
            shop,
            feeds,
            seed,
            demand,
            orders,
            rounds: 0,
            events: 0.0,
        }
    }

    /// Whether so many orders have been under way that more would add little.
    pub fn has_long_queues(&self) -> bool {
        self.rounds > ROUNDS_TO_DOUBLE
    }

    pub fn events_after_next_round(&self) -> f64 {
        self.events + RUNS as f64 * BATCHES as f64 * self.batch_length() * self.event_rate
    }

    /// At first, about the time in which the orders under way are replaced.
    fn batch_length(&self) -> f64 {
        let first = self.orders / self.order_rate;
        let first = if self.shop.weeks.len() > 1 {
            let week = self.shop.units.week_length();
            (first / week).ceil() * week
        } else {
            first
        };
        first * f64::from(self.rounds).exp2()
    }

    pub fn round(&mut self, control: &Control) -> Result<ShopCapacity, NoAnswer> {
        let compiled = CompiledModel::new(&self.shop);
        let runs: Vec<Vec<BatchResult>> = (0..RUNS)
            .into_par_iter()
            .map(|number| self.run(&compiled, number, control))
            .collect();
        if control.is_stopped() {
            return Err(NoAnswer::Stopped);
        }
        let batches: Vec<BatchResult> = runs.into_iter().flatten().collect();
        let mut total = Tally::empty(&self.shop);
        for batch in &batches {
            total.absorb(&batch.tally, 1.0);
        }
        let readings = self.readings(&compiled, &batches, &total);
        let load = readings.iter().map(|it| it.load).fold(1e-12, f64::max);
        let highest = readings
            .iter()
            .map(|it| it.load * (1.0 + it.doubt))
            .fold(load, f64::max);
        let bottleneck = bottleneck(&self.shop, &total);
        self.events = self.events_after_next_round();
        self.rounds += 1;
        Ok(ShopCapacity::new(
            self.demand,
            load,
            Some(highest / load - 1.0),
            CapacityBasis::Simulation,
            bottleneck,
        ))
    }

    fn run(
        &self,
        compiled: &CompiledModel<'_>,
        number: u64,
        control: &Control,
    ) -> Vec<BatchResult> {
        let number = RUNS * u64::from(self.rounds) + number;
        let mut engine = Engine::new(compiled, self.seed, number, ());
        let mut mix = OrderMix::new(compiled, self.feeds, stream(self.seed, ("mix", number)));
        self.feeds
            .iter()
            .for_each(|&feed| engine.stop_arrivals(feed));
        let growth = f64::from(self.rounds) / f64::from(ROUNDS_TO_DOUBLE);
        let under_way = (self.orders * growth.exp2()) as usize;
        let mut batch = |place: usize| {
            let end = (place + 1) as f64 * self.batch_length();
            let mut released = 0.0;
            let mut backlogged = 0.0;
            while engine.now() < end && !control.is_stopped() {
                let start = engine.now();
                engine.run(end, engine.events() + under_way as u64 / 8);
                if engine.is_anyone_outside() {
                    backlogged += engine.now() - start;
                }
                // Placed all at once, they would go through the shop as a wave.
                let ramp = (0.25 + engine.now() / self.batch_length() / 2.0).min(1.0);
                while (engine.orders() as f64) < ramp * under_way as f64 {
                    engine.release(mix.next());
                    released += 1.0;
                }
            }
            BatchResult {
                tally: engine.take_tally(),
                released,
                backlogged,
            }
        };
        let mut batches: Vec<BatchResult> = (0..BATCHES).map(&mut batch).collect();
        batches.split_off(WARM_UP)
    }

    fn readings(
        &self,
        compiled: &CompiledModel<'_>,
        batches: &[BatchResult],
        total: &Tally,
    ) -> Vec<LoadReading> {
        let shop = &self.shop;
        let passed = |batch: &BatchResult| batch.released / self.demand;
        // With others' orders among them, a station's work says nothing about ours.
        if self.demand < shop.offered() * (1.0 - 1e-9) {
            return vec![LoadReading::new(
                batches,
                |batch| batch.tally.time,
                passed,
                1.0,
            )];
        }
        let mut is_flexible: IndexVec<StationId, bool> = index_vec![false; shop.stations.len()];
        for step in shop
            .steps
            .indices()
            .filter(|&step| !shop.steps[step].alternatives.is_empty())
        {
            shop.ways(step)
                .for_each(|way| is_flexible[shop.steps[way].station] = true);
        }
        let backlogged = batches.iter().map(|batch| batch.backlogged).sum::<f64>() / total.time;
        let released: f64 = batches.iter().map(passed).sum();
        let mut readings = vec![LoadReading::new(
            batches,
            |batch| batch.backlogged,
            passed,
            backlogged,
        )];
        for &station in &shop.topology.live {
            let taken = |batch: &BatchResult| time_taken(shop, &batch.tally, station);
            let share = time_taken(shop, total, station) / total.time;
            readings.push(if is_flexible[station] {
                LoadReading::new(batches, taken, passed, share)
            } else {
                let reading = station_reading(compiled, station, batches, total);
                reading.while_settling(&total.stations[station], share, released / total.time)
            });
        }
        readings.extend(vehicle_reading(compiled, batches, total, passed));
        readings
    }
}

impl LoadReading {
    /// `passed` is the time of demand that got through. A resource that was `taken` for only a `share` of the time is
    /// read beyond what was seen, and so less surely.
    fn new(
        batches: &[BatchResult],
        taken: impl Fn(&BatchResult) -> f64,
        passed: impl Fn(&BatchResult) -> f64,
        share: f64,
    ) -> Self {
        let taken: Vec<f64> = batches.iter().map(taken).collect();
        let passed: Vec<f64> = batches.iter().map(passed).collect();
        let noise = Residuals::of_ratio(&taken, &passed, batches.len()).relative_interval();
        Self {
            load: taken.iter().sum::<f64>() / passed.iter().sum::<f64>().max(1e-300),
            doubt: noise + (1.0 - share).max(0.0) / 4.0,
        }
    }

    /// While a pile moves, a station's own flow differs from the shop's, and its waits are not yet the long run's. The
    /// truth lies between the two readings, as far as waits make them differ.
    fn while_settling(self, sums: &StationTally, share: f64, flow: f64) -> Self {
        let waits = sums[StationCount::Blocked] + sums[StationCount::AwaitingOperator];
        let waiting = waits / (waits + sums[StationCount::Busy]).max(1e-300);
        let shift = (share / flow / self.load - 1.0).clamp(-waiting, waiting) / 2.0;
        if shift.is_finite() {
            Self {
                load: self.load * (1.0 + shift),
                doubt: self.doubt.hypot(shift),
            }
        } else {
            self
        }
    }
}

fn station_reading(
    compiled: &CompiledModel<'_>,
    station: StationId,
    batches: &[BatchResult],
    total: &Tally,
) -> LoadReading {
    let shop = compiled.shop;
    let estimate = &compiled.load_estimate;
    let sums = &total.stations[station];
    if sums[StationCount::Completions] < LEAST_JOBS {
        return LoadReading {
            load: estimate.loads.stations[station],
            doubt: 1.0,
        };
    }
    let taken = |batch: &BatchResult| time_taken(shop, &batch.tally, station);
    let share = time_taken(shop, total, station) / total.time;
    let steps = &shop.topology.steps_at[station];
    let compiled_station = &shop.stations[station];
    if compiled_station.batch.is_some()
        || sums[StationCount::Setup] > 0.8 * sums[StationCount::Work]
    {
        let parts: f64 = steps.iter().map(|&step| estimate.traffic[step].parts).sum();
        let passed =
            |batch: &BatchResult| batch.tally.stations[station][StationCount::Completions] / parts;
        return LoadReading::new(batches, taken, passed, share);
    }
    // Counted in running time and not in parts, the chance lengths of the jobs cancel.
    let stretch = compiled_station.repair_stretch();
    let running: f64 = steps
        .iter()
        .map(|&step| estimate.traffic[step].pieces * shop.steps[step].time)
        .sum();
    let passed = |batch: &BatchResult| {
        let sums = &batch.tally.stations[station];
        (sums[StationCount::Busy] / stretch - sums[StationCount::Setup]) / running
    };
    LoadReading::new(batches, taken, passed, share)
}

/// Where the moves that orders bring are known, they are counted in loaded time, and their chance lengths cancel.
fn vehicle_reading(
    compiled: &CompiledModel<'_>,
    batches: &[BatchResult],
    total: &Tally,
    released: impl Fn(&BatchResult) -> f64,
) -> Option<LoadReading> {
    let shop = compiled.shop;
    let available = shop.vehicle_time()?;
    let loaded = shop.loaded_time(&shop.offered_flows());
    let is_known = loaded > 0.0 && shop.steps.iter().all(|step| step.alternatives.is_empty());
    let taken = |batch: &BatchResult| batch.tally.transport.busy / available;
    let passed = |batch: &BatchResult| {
        if is_known {
            batch.tally.transport.loaded / loaded
        } else {
            released(batch)
        }
    };
    Some(LoadReading::new(
        batches,
        taken,
        passed,
        total.vehicles_busy(shop)?,
    ))
}

/// The clock time's worth for which a station's machines were not free for another part.
fn time_taken(shop: &Shop, tally: &Tally, station: StationId) -> f64 {
    let sums = &tally.stations[station];
    (sums[StationCount::Busy] + sums[StationCount::Blocked] + sums[StationCount::AwaitingOperator])
        / shop.machine_time(station)
}

/// Enough orders to keep every machine at work, to gather a load of each family, and to fill the usual buffer.
fn places_to_fill(shop: &Shop) -> f64 {
    let of_station = |&station: &StationId| {
        let station = &shop.stations[station];
        let waiting = station
            .capacity
            .map_or(0, |capacity| capacity - station.places_on_machines());
        let by_family = if station.loads_by_family() {
            2.0 * station.loads.gathering as f64
        } else {
            0.0
        };
        f64::from(6 + 2 * station.places_on_machines() + waiting.min(200)) + by_family
    };
    let limit = shop.wip_limit.unwrap_or(0).min(1_000);
    100.0 + f64::from(limit) + shop.topology.live.iter().map(of_station).sum::<f64>()
}

/// The feeds of successive orders, in the order in which they would have come.
struct OrderMix<'a> {
    compiled: &'a CompiledModel<'a>,
    /// The bits of the time of each feed's next order.
    next_orders: BinaryHeap<Reverse<(u64, FeedId)>>,
    gaps: RandomStream,
}

impl<'a> OrderMix<'a> {
    fn new(compiled: &'a CompiledModel<'a>, feeds: &[FeedId], gaps: RandomStream) -> Self {
        let mut mix = Self {
            compiled,
            next_orders: BinaryHeap::new(),
            gaps,
        };
        feeds.iter().for_each(|&feed| mix.schedule(feed, 0.0));
        mix
    }

    fn schedule(&mut self, feed: FeedId, last: f64) {
        let gap =
            self.compiled.gaps[feed].draw(&mut self.gaps) / self.compiled.shop.order_rate(feed);
        self.next_orders
            .push(Reverse(((last + gap).to_bits(), feed)));
    }

    fn next(&mut self) -> FeedId {
        let Reverse((time, feed)) = self
            .next_orders
            .pop()
            .unwrap_or(Reverse((0, FeedId::new(0))));
        self.schedule(feed, f64::from_bits(time));
        feed
    }
}
