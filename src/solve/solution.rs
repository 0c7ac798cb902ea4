//! The one result type of all methods.

use index_vec::IndexVec;
use serde::{Serialize, Serializer};

use super::capacity::ShopCapacity;
use super::method::Method;
use super::noise::Noise;
use super::results::{CrewResult, FeedResult, Ring, StationResult, TransportResult};
use super::subsystem::Subsystem;
use super::warning::Warning;
use crate::model::{CrewId, FeedId, ProductId, Shop, SourceId, StationId, Units};
use crate::support::words::{counted, percent};

/// How a shop performs in the long run. Rates and times are in the network's time unit, by the clock.
#[derive(Clone, Debug, Serialize)]
pub struct Solution {
    pub(crate) method: Method,
    pub(crate) throughput: f64,
    pub(crate) wip: f64,
    #[serde(serialize_with = "null_for_zero")]
    pub(crate) lead_time: f64,
    pub(crate) pieces: f64,
    pub(crate) delivery_time: Option<f64>,
    pub(crate) on_time: Option<f64>,
    pub(crate) cost: f64,
    pub(crate) profit: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) capacity: Option<ShopCapacity>,
    /// Loaded metres per time unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) transport: Option<TransportResult>,
    pub(crate) stations: IndexVec<StationId, StationResult>,
    pub(crate) crews: IndexVec<CrewId, CrewResult>,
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
    pub(crate) lead_time_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) delivery_time_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) on_time_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) profit_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) trace: Option<Vec<Vec<Subsystem>>>,
    #[serde(skip)]
    pub(crate) noise: Option<Noise>,
    /// Whether the simulation goes on.
    #[serde(skip)]
    pub(crate) is_interim: bool,
    #[serde(skip)]
    pub(crate) units: Units,
}

/// A mean over no parts.
fn null_for_zero<S: Serializer>(mean: &f64, out: S) -> Result<S::Ok, S::Error> {
    Some(mean).filter(|&&mean| mean > 0.0).serialize(out)
}

impl Solution {
    /// The shop's figures follow from those of its stations and its feeds.
    pub(super) fn new(
        shop: &Shop,
        method: Method,
        stations: IndexVec<StationId, StationResult>,
        feeds: IndexVec<FeedId, FeedResult>,
    ) -> Self {
        let wip: f64 = stations.iter().map(|station| station.wip).sum();
        let throughput: f64 = feeds.iter().map(|feed| feed.throughput).sum();
        let mean = |figure: fn(&FeedResult) -> Option<f64>| {
            let known = || {
                feeds
                    .iter()
                    .filter_map(|feed| Some((feed.throughput, figure(feed)?)))
            };
            let flow: f64 = known().map(|(flow, _)| flow).sum();
            (flow > 0.0).then(|| known().map(|(flow, value)| flow * value).sum::<f64>() / flow)
        };
        let lead_time = if shop.keeps_every_part() {
            Some(wip / throughput)
        } else {
            mean(|feed| feed.lead_time)
        };
        let lead_time = if throughput > 0.0 { lead_time } else { None };
        let outside = mean(|feed| Some(feed.delivery_time? - feed.lead_time?)).unwrap_or(0.0);
        let cost = shop.fixed_cost() + shop.holding_cost * wip;
        let earned: f64 = feeds
            .iter()
            .zip(&shop.feeds)
            .map(|(result, feed)| result.pieces * feed.margin)
            .sum();
        let pieces = feeds.iter().map(|feed| feed.pieces).sum();
        let on_time = mean(|feed| feed.on_time);
        let mut sources = feeds.raw;
        let products = sources.split_off(
            shop.feeds
                .indices()
                .filter(|&feed| !shop.is_product(feed))
                .count(),
        );
        Self {
            method,
            throughput,
            wip,
            lead_time: lead_time.unwrap_or(0.0),
            pieces,
            delivery_time: lead_time.map(|inside| inside + outside),
            on_time,
            cost,
            profit: earned - cost,
            distance: None,
            transport: None,
            stations,
            crews: shop
                .crews
                .iter()
                .map(|crew| CrewResult {
                    name: crew.name.clone(),
                    busy: 0.0,
                })
                .collect(),
            sources: sources.into(),
            products: products.into(),
            warnings: Vec::new(),
            seconds: 0.0,
            iterations: None,
            swap_rate: None,
            rings: Vec::new(),
            states: None,
            events: None,
            throughput_ci95: None,
            wip_ci95: None,
            lead_time_ci95: None,
            delivery_time_ci95: None,
            on_time_ci95: None,
            profit_ci95: None,
            capacity: None,
            trace: None,
            noise: None,
            is_interim: false,
            units: shop.units.clone(),
        }
    }

    /// The same with a throughput that the method found in another way than by its feeds.
    pub(super) fn with_throughput(self, throughput: f64) -> Self {
        let lead_time = if throughput > 0.0 {
            self.wip / throughput
        } else {
            0.0
        };
        Self {
            throughput,
            lead_time,
            delivery_time: self.delivery_time.and(Some(lead_time)),
            ..self
        }
    }

    /// The method that gave the answer: never [`Method::Auto`], [`Method::Quick`] or [`Method::Paper`], which choose another.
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

    /// The sources, in file order.
    pub fn sources(&self) -> &[FeedResult] {
        &self.sources.raw
    }

    /// The products, in file order.
    pub fn products(&self) -> &[FeedResult] {
        &self.products.raw
    }

    /// Sentences on why the answer may be off.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(Warning::to_string).collect()
    }

    /// The sources, then the products.
    pub(crate) fn feeds(&self) -> impl Iterator<Item = &FeedResult> {
        self.sources.iter().chain(&self.products)
    }

    /// The share of all orders that is turned away.
    pub(crate) fn lost_share(&self) -> f64 {
        let lost: f64 = self.feeds().map(|feed| feed.lost).sum();
        let placed: f64 = self.feeds().map(|feed| feed.lost + feed.admitted).sum();
        lost / placed.max(f64::MIN_POSITIVE)
    }

    pub(crate) fn busiest(&self) -> Option<&StationResult> {
        self.stations
            .iter()
            .max_by(|left, right| left.busy().total_cmp(&right.busy()))
    }

    /// Whether its intervals, if it has any, can be believed.
    pub(crate) fn is_settled(&self) -> bool {
        !self
            .warnings
            .iter()
            .any(|warning| matches!(warning, Warning::StillWarmingUp | Warning::Unseen { .. }))
    }

    /// The capacity beside the demand, and what limits it.
    pub(crate) fn capacity_sentence(&self) -> Option<String> {
        let capacity = self.capacity.as_ref()?;
        let admitted: f64 = self.feeds().map(|feed| feed.admitted).sum();
        let beyond =
            if admitted > capacity.orders + capacity.orders_ci95.unwrap_or(0.0) + 1e-9 * admitted {
                " It takes more only because it turns orders away when it is full."
            } else {
                ""
            };
        Some(capacity.sentence(&self.units) + beyond)
    }

    /// Whether the demand is too near the capacity to tell if the shop can carry it.
    pub(crate) fn is_borderline(&self) -> bool {
        matches!(self.warnings.first(), Some(Warning::NearCapacity(_)))
    }

    /// Which kind of answer this is, and how sure, in a few words.
    pub(crate) fn verdict(&self) -> String {
        match (self.method, self.relative_interval()) {
            (Method::Exact | Method::Formula, _) => "Exact".into(),
            _ if self.is_borderline() => "At the edge of capacity".into(),
            _ if !self.is_settled() => "Simulated, too short".into(),
            (_, Some(interval)) => format!("Simulated, ± {}", percent(interval.max(0.001))),
            (method, None) => format!("Estimate ({})", method.title()),
        }
    }

    /// The same in a sentence.
    pub(crate) fn confidence(&self) -> String {
        let count = |count: Option<u64>, noun| counted(count.unwrap_or_default() as usize, noun);
        match (self.method, self.relative_interval()) {
            (Method::Exact, _) => format!(
                "Exact: the full Markov chain, with {}.",
                count(self.states, "state")
            ),
            (Method::Formula, _) => "Exact: this shop has a closed form.".into(),
            _ if !self.is_settled() => {
                format!(
                    "Simulation of {}: too few to say how near the truth it is.",
                    count(self.events, "event")
                )
            }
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
                    _ if self
                        .warnings
                        .iter()
                        .any(|it| !matches!(it, Warning::Clashes(..))) =>
                        "it may be far off on this shop",
                    Method::Refined => "throughput is typically within 2% of the truth",
                    _ =>
                        "throughput is typically within 5% of the truth, unless deadlocks are frequent",
                }
            ),
        }
    }

    /// The wider of the intervals of throughput and WIP, relative to its value.
    pub(crate) fn relative_interval(&self) -> Option<f64> {
        let relative = |interval: f64, value: f64| if value > 0.0 { interval / value } else { 1.0 };
        Some(
            relative(self.throughput_ci95?, self.throughput)
                .max(relative(self.wip_ci95?, self.wip)),
        )
    }
}
