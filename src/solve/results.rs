//! The results of single stations, sources, products and crews.

use serde::Serialize;

use crate::model::{CompiledStation, FeedId, Name, Shop};

/// How one station performs. `working`, `blocked`, `starved` and `down` are shares of its open machine time and sum
/// to 1.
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
    /// The share of the clock.
    pub(crate) open: f64,
    /// A part of `working`.
    pub(crate) setting_up: f64,
    /// A part of `starved`.
    pub(crate) awaiting_operator: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) throughput_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) wip_ci95: Option<f64>,
}

/// What becomes of a source's or a product's orders. Rates and times are in clock time.
#[derive(Clone, Debug, Default, Serialize)]
pub struct FeedResult {
    pub(crate) name: Name,
    pub(crate) throughput: f64,
    pub(crate) lost: f64,
    pub(crate) pieces: f64,
    pub(crate) scrapped: f64,
    pub(crate) lead_time: Option<f64>,
    pub(crate) backlog: f64,
    pub(crate) delivery_time: Option<f64>,
    pub(crate) delivery_p50: Option<f64>,
    pub(crate) delivery_p95: Option<f64>,
    pub(crate) on_time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) throughput_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) delivery_time_ci95: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) on_time_ci95: Option<f64>,
    /// Orders that are let in per time unit.
    #[serde(skip)]
    pub(crate) admitted: f64,
    /// In the open time of the shop's calendar.
    #[serde(skip)]
    pub(crate) open_delivery_p95: Option<f64>,
    /// The delivery times that 1%, 2%, … 99% of the orders stay within.
    #[serde(skip)]
    pub(crate) percentiles: Vec<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct CrewResult {
    pub name: Name,
    /// The share of the operators' open time.
    pub busy: f64,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct TransportResult {
    /// The share of the vehicles' open time, empty runs included.
    pub busy: f64,
    /// Metres per time unit.
    pub empty_distance: f64,
    /// The mean number of parts for which no vehicle has been sent yet.
    #[serde(skip)]
    pub waiting: f64,
}

/// Stations that deadlock, each waiting for the next.
#[derive(Clone, Debug, Serialize)]
pub struct Ring {
    pub stations: Vec<Name>,
    pub swap_rate: f64,
}

impl StationResult {
    /// `blocked` and `down` are shares of machine time; the other figures follow from `occupancy`.
    pub(super) fn new(
        station: &CompiledStation,
        throughput: f64,
        mut occupancy: Vec<f64>,
        blocked: f64,
        down: f64,
    ) -> Self {
        let machines = f64::from(station.machines);
        let mean = |value: &dyn Fn(f64) -> f64| {
            (0u32..)
                .zip(&occupancy)
                .map(|(n, chance)| value(n.into()) * chance)
                .sum::<f64>()
        };
        let wip = mean(&|parts| parts);
        let occupied = mean(&|parts| parts.min(machines) / machines).min(1.0);
        match station.capacity {
            Some(capacity) => occupancy.resize(capacity as usize + 1, 0.0),
            None => cut_negligible_tail(&mut occupancy),
        }
        let blocked = blocked.clamp(0.0, occupied);
        let down = down.clamp(0.0, occupied - blocked);
        Self {
            name: station.name.clone(),
            throughput,
            wip,
            occupancy,
            open: 1.0,
            setting_up: 0.0,
            awaiting_operator: 0.0,
            working: occupied - blocked - down,
            blocked,
            starved: 1.0 - occupied,
            down,
            throughput_ci95: None,
            wip_ci95: None,
        }
    }

    /// A station that no part reaches.
    pub(super) fn idle(station: &CompiledStation) -> Self {
        Self::new(station, 0.0, vec![1.0], 0.0, 0.0)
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

    /// Running, setting up, blocked, down, awaiting an operator, and without a part. They sum to 1.
    pub(crate) fn shares(&self) -> [f64; 6] {
        let Self {
            working,
            setting_up,
            blocked,
            down,
            awaiting_operator,
            starved,
            ..
        } = *self;
        [
            working - setting_up,
            setting_up,
            blocked,
            down,
            awaiting_operator,
            starved - awaiting_operator,
        ]
    }

    /// The chance of the most parts that the station holds.
    pub(crate) fn full(&self) -> f64 {
        self.occupancy.last().copied().unwrap_or_default()
    }

    /// The mean time of one visit, by Little's law.
    pub(crate) fn visit_time(&self) -> f64 {
        if self.throughput > 0.0 {
            self.wip / self.throughput
        } else {
            0.0
        }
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
    /// The result of a feed of a plain shop that gets `admitted` of its parts in.
    pub(super) fn admitting(shop: &Shop, feed: FeedId, admitted: f64) -> Self {
        let loses = shop.topology.feeder_link[feed].is_none();
        let lost = if loses {
            (shop.feeds[feed].rate - admitted).max(0.0)
        } else {
            0.0
        };
        Self {
            name: shop.feeds[feed].name.clone(),
            throughput: admitted,
            admitted,
            lost,
            ..Self::default()
        }
    }

    /// The name of the source or product.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Parts that are finished per time unit. A lot is one part.
    pub fn throughput(&self) -> f64 {
        self.throughput
    }

    /// Good pieces per time unit.
    pub fn pieces(&self) -> f64 {
        self.pieces
    }

    /// Orders that are turned away per time unit.
    pub fn lost(&self) -> f64 {
        self.lost
    }

    /// The mean time in the shop of the parts that finish, if any do.
    pub fn lead_time(&self) -> Option<f64> {
        self.lead_time
    }

    /// The mean time from order to finish.
    pub fn delivery_time(&self) -> Option<f64> {
        self.delivery_time
    }

    /// The share of the orders that finish by their due date. Only a simulation knows it.
    pub fn on_time(&self) -> Option<f64> {
        self.on_time
    }
}
