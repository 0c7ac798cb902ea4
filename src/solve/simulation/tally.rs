//! What a simulation counts. Everything is a sum, so tallies add up.

use index_vec::{IndexVec, index_vec};

use crate::model::{FeedId, Shop, StationId};
use crate::solve::ring::RingTally;

#[derive(Clone, Default)]
pub struct Tally {
    pub time: f64,
    pub departures: u64,
    pub stations: IndexVec<StationId, StationTally>,
    pub feeds: IndexVec<FeedId, FeedTally>,
    pub swaps: RingTally,
}

#[derive(Clone, Default)]
pub struct StationTally {
    /// The time spent with 0, 1, … parts, as far as the queue has got.
    pub time_with: Vec<f64>,
    pub completions: u64,
    /// Machine time spent holding finished parts.
    pub blocked: f64,
    /// The work and repair times drawn; their ratio splits the busy time.
    pub work: f64,
    pub repairs: f64,
}

#[derive(Clone, Copy, Default)]
pub struct FeedTally {
    pub admitted: u64,
    pub lost: u64,
    /// Products only: the parts that left, and the integral over time of those in the shop.
    pub departures: u64,
    pub part_time: f64,
}

impl StationTally {
    /// The integral over time of the number of parts.
    pub fn part_time(&self) -> f64 {
        (0u32..).zip(&self.time_with).map(|(parts, time)| f64::from(parts) * time).sum()
    }
}

impl Tally {
    pub fn empty(shop: &Shop) -> Self {
        let stations = index_vec![StationTally::default(); shop.stations.len()];
        Self { stations, feeds: index_vec![FeedTally::default(); shop.feeds.len()], ..Self::default() }
    }

    /// The parts of a product that left the shop, or those of a source that entered it.
    pub fn passed(&self, shop: &Shop, feed: FeedId) -> f64 {
        (if shop.is_product(feed) { self.feeds[feed].departures } else { self.feeds[feed].admitted }) as f64
    }

    pub fn absorb(&mut self, other: &Self) {
        self.time += other.time;
        self.departures += other.departures;
        self.swaps.absorb(&other.swaps);
        for (sum, other) in self.stations.iter_mut().zip(&other.stations) {
            sum.time_with.resize(sum.time_with.len().max(other.time_with.len()), 0.0);
            sum.time_with.iter_mut().zip(&other.time_with).for_each(|(sum, time)| *sum += time);
            sum.completions += other.completions;
            sum.blocked += other.blocked;
            sum.work += other.work;
            sum.repairs += other.repairs;
        }
        for (sum, other) in self.feeds.iter_mut().zip(&other.feeds) {
            sum.admitted += other.admitted;
            sum.lost += other.lost;
            sum.departures += other.departures;
            sum.part_time += other.part_time;
        }
    }
}
