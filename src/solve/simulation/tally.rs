//! What a simulation counts. Everything is a sum, so tallies add up.

use std::ops::{Index, IndexMut};

use index_vec::{IndexVec, index_vec};

use super::histogram::Histogram;
use crate::model::{CrewId, FeedId, Shop, StationId};
use crate::solve::ring::RingTally;

/// The sums of one slice of a run.
#[derive(Clone, Default)]
pub struct Tally {
    pub time: f64,
    pub stations: IndexVec<StationId, StationTally>,
    pub feeds: IndexVec<FeedId, FeedTally>,
    /// Operator time.
    pub crews: IndexVec<CrewId, f64>,
    pub transport: TransportTally,
    /// The control variates.
    pub controls: Vec<f64>,
}

/// A move counts in full when it begins.
#[derive(Clone, Copy, Default)]
pub struct TransportTally {
    pub distance: f64,
    pub empty_distance: f64,
    /// On the transport's open clock: with a part, and in all.
    pub loaded: f64,
    pub busy: f64,
    /// The clock time for which parts waited until a vehicle was sent.
    pub waiting: f64,
}

impl TransportTally {
    fn absorb(&mut self, other: &Self, weight: f64) {
        self.distance += weight * other.distance;
        self.empty_distance += weight * other.empty_distance;
        self.loaded += weight * other.loaded;
        self.busy += weight * other.busy;
        self.waiting += weight * other.waiting;
    }
}

/// Times are machine time, on the station's open clock, unless they say otherwise.
#[derive(Clone, Copy)]
pub enum StationCount {
    Completions,
    /// The integral of the number of parts over clock time.
    PartTime,
    /// Set-ups, runs and repairs.
    Busy,
    /// The times drawn. Their ratios split the busy time.
    Work,
    Setup,
    Repairs,
    /// By how much the times drawn exceed their means.
    ExcessWork,
    /// The same, each times the parts that were there.
    WeightedExcessWork,
    Blocked,
    AwaitingOperator,
}

/// An order for a component counts only in `Scrapped` and `Backlog`.
#[derive(Clone, Copy)]
pub enum FeedCount {
    Finished,
    Pieces,
    LeadTime,
    DeliveryTime,
    OnTime,
    Admitted,
    /// The time that orders waited outside.
    Backlog,
    /// The orders that came, less those to expect.
    ExcessArrivals,
    Lost,
    Scrapped,
}

#[derive(Clone, Copy, Default)]
pub struct StationTally([f64; StationCount::AwaitingOperator as usize + 1]);

#[derive(Clone, Copy, Default)]
pub struct FeedTally([f64; FeedCount::Scrapped as usize + 1]);

/// The distributions, which take too much room to keep for every slice.
#[derive(Clone, Default)]
pub struct Distributions {
    pub time: f64,
    /// The time spent with 0, 1, … parts, as far as the queue has got.
    pub occupancy: IndexVec<StationId, Vec<f64>>,
    pub delivery: IndexVec<FeedId, Histogram>,
    /// The same on the shop's open clock, if it ever closes.
    pub open_delivery: IndexVec<FeedId, Histogram>,
    pub swaps: RingTally,
}

fn add_scaled(sums: &mut [f64], more: &[f64], weight: f64) {
    for (sum, more) in sums.iter_mut().zip(more) {
        *sum += weight * more;
    }
}

impl Tally {
    pub fn empty(shop: &Shop) -> Self {
        Self {
            stations: index_vec![StationTally::default(); shop.stations.len()],
            feeds: index_vec![FeedTally::default(); shop.feeds.len()],
            crews: index_vec![0.0; shop.crews.len()],
            ..Self::default()
        }
    }

    pub fn absorb(&mut self, other: &Self, weight: f64) {
        self.time += weight * other.time;
        for (sums, more) in self.stations.iter_mut().zip(&other.stations) {
            add_scaled(&mut sums.0, &more.0, weight);
        }
        for (sums, more) in self.feeds.iter_mut().zip(&other.feeds) {
            add_scaled(&mut sums.0, &more.0, weight);
        }
        add_scaled(&mut self.crews.raw, &other.crews.raw, weight);
        self.transport.absorb(&other.transport, weight);
        add_scaled(&mut self.controls, &other.controls, weight);
    }

    /// The share of their open time for which the vehicles were busy, if there are any.
    pub fn vehicles_busy(&self, shop: &Shop) -> Option<f64> {
        Some((self.transport.busy / (shop.vehicle_time()? * self.time)).clamp(0.0, 1.0))
    }

    pub fn of_stations(&self, count: StationCount) -> f64 {
        self.stations.iter().map(|station| station[count]).sum()
    }

    pub fn of_feeds(&self, count: FeedCount) -> f64 {
        self.feeds.iter().map(|feed| feed[count]).sum()
    }
}

impl Distributions {
    pub fn empty(shop: &Shop) -> Self {
        let delivery = index_vec![Histogram::default(); shop.feeds.len()];
        Self {
            occupancy: index_vec![Vec::new(); shop.stations.len()],
            open_delivery: delivery.clone(),
            delivery,
            ..Self::default()
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        self.time += other.time;
        self.swaps.absorb(&other.swaps);
        for (sums, more) in self.occupancy.iter_mut().zip(&other.occupancy) {
            sums.resize(sums.len().max(more.len()), 0.0);
            add_scaled(sums, more, 1.0);
        }
        let histograms = self.delivery.iter_mut().chain(&mut self.open_delivery);
        for (sum, more) in histograms.zip(other.delivery.iter().chain(&other.open_delivery)) {
            sum.absorb(more);
        }
    }
}

impl Index<StationCount> for StationTally {
    type Output = f64;

    fn index(&self, count: StationCount) -> &f64 {
        &self.0[count as usize]
    }
}

impl IndexMut<StationCount> for StationTally {
    fn index_mut(&mut self, count: StationCount) -> &mut f64 {
        &mut self.0[count as usize]
    }
}

impl Index<FeedCount> for FeedTally {
    type Output = f64;

    fn index(&self, count: FeedCount) -> &f64 {
        &self.0[count as usize]
    }
}

impl IndexMut<FeedCount> for FeedTally {
    fn index_mut(&mut self, count: FeedCount) -> &mut f64 {
        &mut self.0[count as usize]
    }
}
