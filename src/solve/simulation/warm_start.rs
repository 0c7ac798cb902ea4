//! A shop that takes long to fill starts with about the parts that it will hold.
//!
//! Little's law gives the parts at each step from its flow and a rough stay. The run corrects the rest, and its warm-up
//! is judged as ever.

use index_vec::{IndexVec, index_vec};
use rand::RngExt;
use rand_distr::Poisson;

use super::compiled::CompiledModel;
use super::engine::Engine;
use super::load_estimate::LoadEstimate;
use super::queueing::{departure_scv, queue_length};
use super::sampler::{RandomStream, TimeFactor, stream};
use crate::model::{FeedId, Shop, StationId, StepId};
use crate::solve::overload::takes_every_order;

/// A shop that fills in fewer events than this starts empty, which keeps its variants' random numbers in step.
const SLOW_TO_FILL: f64 = 10_000.0;
/// Bounds the memory of a start.
const MOST_PARTS: f64 = 500_000.0;
/// A start that is too full drains only by what the station has to spare, so no queue starts longer than at this load.
const MOST_LOAD: f64 = 0.95;
/// Passes in which the scvs of the flows settle.
const PASSES: usize = 6;

/// All times are by the clock.
pub struct WarmStart<'a> {
    shop: &'a Shop,
    /// Parts per time unit, without those that are components.
    flows: IndexVec<StepId, f64>,
    transit: IndexVec<StepId, f64>,
    jobs: IndexVec<StepId, f64>,
    waits: IndexVec<StationId, f64>,
    /// The time from the order until it comes to the step. For plain parts it is unknown, and 0.
    ages: IndexVec<StepId, f64>,
}

impl<'a> WarmStart<'a> {
    /// `None` where the shop fills quickly, or where orders are held back so that the flows are unknown.
    pub fn new(compiled: &CompiledModel<'a>) -> Option<Self> {
        let shop = compiled.shop;
        let estimate = &compiled.load_estimate;
        if !shop
            .feeds
            .indices()
            .all(|feed| takes_every_order(shop, feed))
        {
            return None;
        }
        let mut start = Self {
            shop,
            flows: estimate.traffic.iter().map(|it| it.parts).collect(),
            transit: estimate.transit_times(shop),
            jobs: shop
                .steps
                .indices()
                .map(|step| estimate.job_time(shop, step))
                .collect(),
            waits: waits(shop, estimate),
            ages: index_vec![0.0; shop.steps.len()],
        };
        for product in shop.feeds.indices().filter(|&feed| shop.is_product(feed)) {
            start.follow(product);
        }
        let parts: f64 = shop
            .steps
            .indices()
            .map(|step| start.flows[step] * start.stay(step))
            .sum();
        let events_to_fill = parts / shop.offered() * estimate.event_rate;
        (events_to_fill > SLOW_TO_FILL && parts < MOST_PARTS).then_some(start)
    }

    fn stay(&self, step: StepId) -> f64 {
        self.transit[step] + self.waits[self.shop.steps[step].station] + self.jobs[step]
    }

    /// Sets the ages along a product's routing, and leaves only its own orders in the flows.
    fn follow(&mut self, product: FeedId) {
        let shop = self.shop;
        let first = shop.feeds[product].first;
        let visits: f64 = shop.ways(first).map(|way| self.flows[way]).sum();
        let all = visits / shop.steps[first].visits;
        let own_share = shop.order_rate(product) / all.max(shop.order_rate(product)).max(1e-300);
        let mut age = 0.0;
        for step in shop.routing(product) {
            for way in shop.ways(step) {
                self.flows[way] *= own_share;
                self.ages[way] = age;
            }
            age += shop.steps[step].visits * self.stay(step);
        }
    }

    /// A Poisson count over an exponential wait is geometric, as a queue's length is.
    pub fn fill(&self, engine: &mut Engine<'_>, seed: u64, number: u64) {
        let shop = self.shop;
        for &station in &shop.topology.live {
            let mut stream = stream(seed, ("start", number, &shop.stations[station].name));
            let wait = self.waits[station] * TimeFactor::Exponential.draw(&mut stream);
            for &step in &shop.topology.steps_at[station] {
                let stay = self.transit[step] + wait + self.jobs[step];
                let parts =
                    Poisson::new(self.flows[step] * stay).map_or(0.0, |count| stream.sample(count));
                for _ in 0..parts as u64 {
                    let elapsed = stay * stream.random::<f64>();
                    let feed = shop.steps[step]
                        .product
                        .unwrap_or_else(|| self.any_source(&mut stream));
                    engine.start_with(
                        feed,
                        step,
                        self.ages[step] + elapsed,
                        self.transit[step] - elapsed,
                    );
                }
            }
        }
    }

    fn any_source(&self, stream: &mut RandomStream) -> FeedId {
        let sources = self
            .shop
            .feeds
            .raw
            .partition_point(|feed| self.shop.steps[feed.first].product.is_none());
        FeedId::new(stream.random_range(0..sources))
    }
}

/// The mean wait before each station's machines, as in Whitt's queueing network analyser (1983).
fn waits(shop: &Shop, estimate: &LoadEstimate) -> IndexVec<StationId, f64> {
    let moments: IndexVec<StationId, [f64; 3]> = shop
        .stations
        .indices()
        .map(|id| estimate.moments(shop, id))
        .collect();
    let service_scv = |station: StationId| {
        let [parts, work, squares] = moments[station];
        (parts * squares / (work * work).max(1e-300) - 1.0).max(0.0)
    };
    let flow = |station: StationId| moments[station][0].max(1e-300);
    let mut arrival_scvs: IndexVec<StationId, f64> = index_vec![1.0; shop.stations.len()];
    let mut departure_scvs = arrival_scvs.clone();
    let mut inflows: IndexVec<StationId, Vec<(StationId, f64)>> =
        index_vec![Vec::new(); shop.stations.len()];
    for (id, step) in shop.steps.iter_enumerated() {
        for hop in &step.next {
            let parts = estimate.traffic[id].parts * hop.probability;
            inflows[shop.steps[hop.step].station].push((step.station, parts));
        }
    }
    let mut from_outside: IndexVec<StationId, f64> = index_vec![0.0; shop.stations.len()];
    for (id, feed) in shop.feeds.iter_enumerated() {
        from_outside[feed.station] += shop.order_rate(id) * (feed.arrival_scv - 1.0);
    }
    for &station in std::iter::repeat_n(&shop.topology.flow_order, PASSES).flatten() {
        // A part of a flow is nearer to a Poisson stream than the whole.
        let thinned = |&(from, parts): &(StationId, f64)| {
            parts * parts / flow(from) * (departure_scvs[from] - 1.0)
        };
        let excess = from_outside[station] + inflows[station].iter().map(thinned).sum::<f64>();
        arrival_scvs[station] = (1.0 + excess / flow(station)).max(0.0);
        departure_scvs[station] = departure_scv(
            shop.stations[station].machines.into(),
            estimate.loads.stations[station],
            arrival_scvs[station],
            service_scv(station),
        );
    }
    let wait = |station: StationId| {
        let compiled_station = &shop.stations[station];
        let variability = arrival_scvs[station].midpoint(service_scv(station));
        let loads = variability
            * queue_length(
                compiled_station.machines.into(),
                estimate.loads.stations[station].min(MOST_LOAD),
            );
        let gathering = compiled_station.loads.gathering as f64 / 2.0;
        (loads * f64::from(compiled_station.load_size()) + gathering) / flow(station)
    };
    shop.stations.indices().map(wait).collect()
}
