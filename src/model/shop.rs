//! A valid network in the form that solvers take.
//!
//! Routes and products are two ways to say where a part goes next, and both become [`Step`]s: a plain
//! part has one step at each station it can reach, and a product has one for each operation.

use std::sync::Arc;

use index_vec::{IndexVec, define_index_type, index_vec};

use super::validate::{Resolved, validate};
use super::{Breakdowns, LinkId, Name, Network, Problems, StationId, TimeUnit, Topology, WhenFull, limits};

define_index_type! { pub struct StepId = u32; DISABLE_MAX_INDEX_CHECK = true; }
define_index_type! { pub struct FeedId = u32; DISABLE_MAX_INDEX_CHECK = true; }

#[derive(Clone, Debug)]
pub struct Shop {
    pub time_unit: TimeUnit,
    /// Every station of the network, also those that no part reaches.
    pub stations: IndexVec<StationId, Centre>,
    /// Plain steps in station order, then each product's operations in a row.
    pub steps: IndexVec<StepId, Step>,
    /// The network's sources, then its products.
    pub feeds: IndexVec<FeedId, Feed>,
    pub topology: Arc<Topology>,
}

/// A station's machines and room.
#[derive(Clone, Debug)]
pub struct Centre {
    pub name: Name,
    pub machines: u32,
    pub capacity: Option<u32>,
    pub breakdowns: Option<Breakdowns>,
}

/// One kind of visit to a station.
#[derive(Clone, Debug)]
pub struct Step {
    pub station: StationId,
    pub time: f64,
    pub scv: f64,
    pub next: Vec<Hop>,
    /// The share that leaves the shop after this step.
    pub exit: f64,
    /// `None` for plain parts.
    pub product: Option<FeedId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Hop {
    pub step: StepId,
    pub probability: f64,
    /// `None` where the part stays at its station.
    pub link: Option<LinkId>,
}

/// Where parts come from: a source, or a product's demand.
#[derive(Clone, Debug)]
pub struct Feed {
    pub name: Name,
    pub first: StepId,
    pub station: StationId,
    pub rate: f64,
    pub when_full: WhenFull,
}

impl Centre {
    /// How much longer a job takes for the repairs that interrupt it.
    pub fn repair_stretch(&self) -> f64 {
        self.breakdowns.map_or(1.0, |breakdowns| 1.0 + breakdowns.mttr / breakdowns.mtbf)
    }
}

impl Shop {
    pub fn new(network: &Network) -> Result<Self, Problems> {
        let Resolved { ids, onward, reached } = validate(network)?;
        let mut plain_step: IndexVec<StationId, StepId> = index_vec![StepId::new(0); reached.len()];
        let plain_stations = || reached.indices().filter(|&id| reached[id]);
        for (step, id) in plain_stations().enumerate() {
            plain_step[id] = StepId::new(step);
        }

        let mut steps = IndexVec::<StepId, Step>::new();
        for id in plain_stations() {
            let station = &network.stations[id];
            let total: f64 = onward[id].iter().map(|(_, share)| share).sum();
            let (scale, exit) = if total >= 1.0 - limits::SHARE_SLACK { (total, 0.0) } else { (1.0, 1.0 - total) };
            let hop =
                |&(to, share): &(StationId, f64)| Hop { step: plain_step[to], probability: share / scale, link: None };
            let (time, next) = (station.rate.map_or(0.0, f64::recip), onward[id].iter().map(hop).collect());
            steps.push(Step { station: id, time, scv: station.scv, next, exit, product: None });
        }

        let mut feeds = IndexVec::<FeedId, Feed>::new();
        for source in &network.sources {
            let station = ids[source.to.as_deref().unwrap_or_default()];
            let (name, first) = (source.name.clone(), plain_step[station]);
            feeds.push(Feed { name, first, station, rate: source.rate, when_full: source.when_full });
        }
        for product in &network.products {
            let (name, first, station) = (product.name.clone(), steps.next_idx(), ids[&*product.operations[0].station]);
            let feed = feeds.push(Feed { name, first, station, rate: product.demand, when_full: product.when_full });
            for (number, operation) in (1..).zip(&product.operations) {
                let station = ids[&*operation.station];
                let (next, exit) = if number == product.operations.len() {
                    (Vec::new(), 1.0)
                } else {
                    (vec![Hop { step: first + number, probability: 1.0, link: None }], 0.0)
                };
                let scv = operation.scv.unwrap_or(network.stations[station].scv);
                steps.push(Step { station, time: operation.time, scv, next, exit, product: Some(feed) });
            }
        }

        let topology = Arc::new(Topology::connect(network.stations.len(), &mut steps, &feeds));
        let stations = network.stations.iter().map(|station| Centre {
            name: station.name.clone(),
            machines: station.machines,
            capacity: station.capacity,
            breakdowns: station.breakdowns,
        });
        Ok(Self { time_unit: network.time_unit, stations: stations.collect(), steps, feeds, topology })
    }

    pub fn is_product(&self, feed: FeedId) -> bool {
        self.steps[self.feeds[feed].first].product.is_some()
    }

    pub fn has_products(&self) -> bool {
        self.steps.last().is_some_and(|step| step.product.is_some())
    }

    /// The throughput of a shop that never loses or holds back a part.
    pub fn offered(&self) -> f64 {
        self.feeds.iter().map(|feed| feed.rate).sum()
    }

    pub fn names(&self, stations: impl IntoIterator<Item = StationId>) -> Vec<Name> {
        stations.into_iter().map(|id| self.stations[id].name.clone()).collect()
    }

    /// The traffic equations: the flow through each step when each feed admits `admitted(feed)`.
    pub fn step_flows(&self, admitted: impl Fn(FeedId) -> f64) -> IndexVec<StepId, f64> {
        let mut flows = index_vec![0.0; self.steps.len()];
        let mut arriving = flows.clone();
        for (id, feed) in self.feeds.iter_enumerated() {
            arriving[feed.first] += admitted(id);
        }
        let plain = self.topology.flow_order.iter().filter_map(|&station| self.plain_step(station));
        let operations = self.steps.indices().filter(|&step| self.steps[step].product.is_some());
        let order: Vec<StepId> = plain.chain(operations).collect();
        let mut last_pass = flows.clone();
        for _ in 0..(20_000_000 / order.len()).min(20_000) {
            let mut moved = false;
            for &step in &order {
                let flow = std::mem::take(&mut arriving[step]);
                (flows[step], last_pass[step]) = (flows[step] + flow, flow);
                moved |= flow > 1e-13 * flows[step];
                self.steps[step].next.iter().for_each(|hop| arriving[hop.step] += flow * hop.probability);
            }
            if !moved {
                return flows;
            }
        }
        // In a loop this tight, what still circles will go on as it did in the last pass until it has left.
        let leaving: f64 = self.steps.iter().zip(&last_pass).map(|(step, flow)| step.exit * flow).sum();
        let passes = arriving.iter().sum::<f64>() / leaving.max(1e-200);
        flows.iter().zip(&last_pass).map(|(flow, last)| flow + passes * last).collect()
    }

    /// The step of plain parts at `station`, if any get there.
    pub fn plain_step(&self, station: StationId) -> Option<StepId> {
        self.topology.steps_at[station].first().copied().filter(|&step| self.steps[step].product.is_none())
    }

    /// The share of each station's machine time that `flows` take, repairs included.
    pub fn loads(&self, flows: &IndexVec<StepId, f64>) -> IndexVec<StationId, f64> {
        let load = |(id, centre): (StationId, &Centre)| {
            let work: f64 = self.topology.steps_at[id].iter().map(|&step| flows[step] * self.steps[step].time).sum();
            work * centre.repair_stretch() / f64::from(centre.machines)
        };
        self.stations.iter_enumerated().map(load).collect()
    }
}
