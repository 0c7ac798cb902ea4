//! The one result type of all methods.

use index_vec::IndexVec;
use serde::Serialize;

use super::decomposition::Subsystem;
use super::{Method, Warning};
use crate::model::{Centre, FeedId, Name, ProductId, Shop, SourceId, StationId};
use crate::support::words::{counted, percent};

/// How a shop performs in the long run. Rates and times are in the network's time unit.
#[derive(Clone, Debug, Serialize)]
pub struct Solution {
    pub(crate) method: Method,
    pub(crate) throughput: f64,
    pub(crate) wip: f64,
    pub(crate) lead_time: f64,
    pub(crate) stations: IndexVec<StationId, StationResult>,
    pub(crate) sources: IndexVec<SourceId, FeedResult>,
    pub(crate) products: IndexVec<ProductId, FeedResult>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) iterations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) swap_rate: Option<f64>,
    /// The rings that swap most often.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) rings: Vec<Ring>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) states: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) events: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) throughput_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) wip_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) trace: Option<Vec<Vec<Subsystem>>>,
}

/// How one station performs. `working`, `blocked`, `starved` and `down` are shares of machine time and sum to 1.
#[derive(Clone, Debug, Serialize)]
pub struct StationResult {
    pub(crate) name: Name,
    pub(crate) throughput: f64,
    pub(crate) wip: f64,
    pub(crate) occupancy: Vec<f64>,
    pub(crate) working: f64,
    pub(crate) blocked: f64,
    pub(crate) starved: f64,
    pub(crate) down: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) throughput_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) wip_ci95: Option<f64>,
}

/// What becomes of a source's or a product's parts.
#[derive(Clone, Debug, Serialize)]
pub struct FeedResult {
    pub name: Name,
    pub throughput: f64,
    /// Parts lost per time unit.
    pub lost: f64,
    /// Products only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lead_time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub throughput_ci95: Option<f64>,
}

/// Stations that deadlock, each waiting for the next.
#[derive(Clone, Debug, Serialize)]
pub struct Ring {
    pub stations: Vec<Name>,
    pub swap_rate: f64,
}

impl Solution {
    /// `feed` gives the result of each source and product.
    pub(super) fn new(
        shop: &Shop,
        method: Method,
        throughput: f64,
        stations: IndexVec<StationId, StationResult>,
        feed: impl Fn(FeedId) -> FeedResult,
    ) -> Self {
        let wip: f64 = stations.iter().map(|station| station.wip).sum();
        let feeds = |products: bool| shop.feeds.indices().filter(move |&id| shop.is_product(id) == products).map(&feed);
        Self {
            method,
            throughput,
            wip,
            lead_time: if throughput > 0.0 { wip / throughput } else { 0.0 },
            stations,
            sources: feeds(false).collect(),
            products: feeds(true).collect(),
            warnings: Vec::new(),
            seconds: 0.0,
            iterations: None,
            swap_rate: None,
            rings: Vec::new(),
            states: None,
            events: None,
            throughput_ci95: None,
            wip_ci95: None,
            trace: None,
        }
    }

    /// The method that gave the answer: never [`Method::Auto`] or [`Method::Paper`], which choose another.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Parts leaving the shop per time unit.
    pub fn throughput(&self) -> f64 {
        self.throughput
    }

    /// The mean number of parts in the stations.
    pub fn wip(&self) -> f64 {
        self.wip
    }

    /// The mean time that a part spends in the shop.
    pub fn lead_time(&self) -> f64 {
        self.lead_time
    }

    /// The stations, in file order.
    pub fn stations(&self) -> &[StationResult] {
        &self.stations.raw
    }

    /// Sentences on why the answer may be off.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(Warning::to_string).collect()
    }

    pub(crate) fn busiest(&self) -> Option<&StationResult> {
        self.stations.iter().max_by(|left, right| left.busy().total_cmp(&right.busy()))
    }

    /// Which kind of answer this is, and how sure, in a few words.
    pub(crate) fn verdict(&self) -> String {
        match (self.method, self.relative_interval()) {
            (Method::Exact, _) => "Exact".into(),
            _ if self.warnings.contains(&Warning::StillWarmingUp) => "Simulated, still filling".into(),
            (_, Some(interval)) => format!("Simulated, within {}", percent(interval.max(0.001))),
            (method, None) => format!("Estimate ({})", method.title()),
        }
    }

    /// The same in a sentence.
    pub(crate) fn confidence(&self) -> String {
        let count = |count: Option<u64>, noun| counted(count.unwrap_or_default() as usize, noun);
        match (self.method, self.relative_interval()) {
            (Method::Exact, _) => format!("Exact: the full Markov chain, with {}.", count(self.states, "state")),
            (_, Some(interval)) => format!(
                "Simulation of {}: throughput and WIP are within {} of the truth, with 95% confidence.",
                count(self.events, "event"),
                percent(interval.max(0.001))
            ),
            (method, None) => format!(
                "Estimate by decomposition ({}, {}): {}.",
                method.title(),
                count(self.iterations, "iteration"),
                match method {
                    Method::Refined => "throughput is typically within 2% of the truth",
                    _ => "throughput is typically within 5% of the truth, unless deadlocks are frequent",
                }
            ),
        }
    }

    /// The wider of the intervals of throughput and WIP, relative to its value.
    pub(crate) fn relative_interval(&self) -> Option<f64> {
        let relative = |interval: f64, value: f64| if value > 0.0 { interval / value } else { 1.0 };
        Some(relative(self.throughput_ci95?, self.throughput).max(relative(self.wip_ci95?, self.wip)))
    }
}

impl StationResult {
    /// `blocked` and `down` are shares of machine time; the other figures follow from `occupancy`.
    pub(super) fn new(centre: &Centre, throughput: f64, mut occupancy: Vec<f64>, blocked: f64, down: f64) -> Self {
        let machines = f64::from(centre.machines);
        let mean = |value: &dyn Fn(f64) -> f64| {
            (0u32..).zip(&occupancy).map(|(n, chance)| value(n.into()) * chance).sum::<f64>()
        };
        let (wip, occupied) = (mean(&|parts| parts), mean(&|parts| parts.min(machines) / machines).min(1.0));
        match centre.capacity {
            Some(capacity) => occupancy.resize(capacity as usize + 1, 0.0),
            None => cut_negligible_tail(&mut occupancy),
        }
        let blocked = blocked.clamp(0.0, occupied);
        let down = down.clamp(0.0, occupied - blocked);
        Self {
            name: centre.name.clone(),
            throughput,
            wip,
            occupancy,
            working: occupied - blocked - down,
            blocked,
            starved: 1.0 - occupied,
            down,
            throughput_ci95: None,
            wip_ci95: None,
        }
    }

    /// A station that no part reaches.
    pub(super) fn idle(centre: &Centre) -> Self {
        Self::new(centre, 0.0, vec![1.0], 0.0, 0.0)
    }

    /// The station's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Completions per time unit.
    pub fn throughput(&self) -> f64 {
        self.throughput
    }

    /// The mean number of parts at the station, those on its machines included.
    pub fn wip(&self) -> f64 {
        self.wip
    }

    /// The chance of 0, 1, 2, … parts at the station.
    pub fn occupancy(&self) -> &[f64] {
        &self.occupancy
    }

    /// The share of machine time spent processing.
    pub fn working(&self) -> f64 {
        self.working
    }

    /// The share of machine time spent holding a finished part.
    pub fn blocked(&self) -> f64 {
        self.blocked
    }

    /// The share of machine time spent without a part.
    pub fn starved(&self) -> f64 {
        self.starved
    }

    /// The share of machine time spent under repair.
    pub fn down(&self) -> f64 {
        self.down
    }

    /// The share of machine time that its own work takes, repairs included.
    pub(crate) fn busy(&self) -> f64 {
        self.working + self.down
    }

    /// Working, blocked, down and starved.
    pub(crate) fn shares(&self) -> [f64; 4] {
        [self.working, self.blocked, self.down, self.starved]
    }

    /// The chance of the most parts that the station holds.
    pub(crate) fn full(&self) -> f64 {
        self.occupancy.last().copied().unwrap_or_default()
    }

    /// The mean time of one visit, by Little's law.
    pub(crate) fn visit_time(&self) -> f64 {
        if self.throughput > 0.0 { self.wip / self.throughput } else { 0.0 }
    }
}

fn cut_negligible_tail(occupancy: &mut Vec<f64>) {
    let mut rest = 0.0;
    while let [_, .., last] = occupancy[..] {
        rest += last;
        if rest > 1e-9 {
            break;
        }
        occupancy.pop();
    }
}

impl FeedResult {
    /// The result of a feed that gets `admitted` of its parts into the shop.
    pub(super) fn admitting(shop: &Shop, feed: FeedId, admitted: f64) -> Self {
        let loses = shop.topology.feeder_link[feed].is_none();
        let lost = if loses { (shop.feeds[feed].rate - admitted).max(0.0) } else { 0.0 };
        Self { name: shop.feeds[feed].name.clone(), throughput: admitted, lost, lead_time: None, throughput_ci95: None }
    }
}
