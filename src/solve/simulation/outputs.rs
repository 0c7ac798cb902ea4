//! What a feed makes, where that needs no simulation: a stable shop finishes every order that it takes, less scrap.

use index_vec::IndexVec;

use super::tally::{FeedCount, Tally};
use crate::model::{FeedId, Shop, WhenFull};
use crate::solve::capacity::Stability;
use crate::solve::overload::takes_every_order;

/// A feed that loses less than this share of its orders makes about what it is offered.
const FEW_LOST: f64 = 0.2;

/// Per time unit.
#[derive(Clone, Copy)]
struct KnownOutput {
    admitted: f64,
    finished: f64,
    pieces: f64,
}

pub struct Outputs(IndexVec<FeedId, Option<KnownOutput>>);

impl Outputs {
    pub fn new(shop: &Shop, stability: Stability) -> Self {
        let has_scrap = shop.steps.iter().any(|step| step.scrap > 0.0);
        let good = shop.good_chances();
        let known = |id: FeedId| {
            let feed = &shop.feeds[id];
            let scraps_alike = |step| {
                shop.ways(step)
                    .all(|way| shop.steps[way].scrap == shop.steps[step].scrap)
            };
            let has_known_yield = !has_scrap
                || (feed.components.is_empty()
                    && !shop.has_uneven_yield(id)
                    && shop.routing(id).all(scraps_alike));
            let admitted = shop.order_rate(id);
            let made = shop.yield_of(id, &good);
            let lot = f64::from(feed.lot_size);
            (stability != Stability::Borderline && has_known_yield && takes_every_order(shop, id))
                .then_some(KnownOutput {
                    admitted,
                    finished: admitted * made.orders,
                    pieces: admitted * lot * made.pieces,
                })
        };
        Self(shop.feeds.indices().map(known).collect())
    }

    pub fn is_known(&self, feed: FeedId) -> bool {
        self.0[feed].is_some()
    }

    /// What the feed does in the tally's time: by arithmetic where that is known, else as counted.
    pub fn amount(&self, feed: FeedId, tally: &Tally, count: FeedCount) -> f64 {
        match (self.0[feed], count) {
            (Some(known), FeedCount::Admitted) => known.admitted * tally.time,
            (Some(known), FeedCount::Finished) => known.finished * tally.time,
            (Some(known), FeedCount::Pieces) => known.pieces * tally.time,
            _ => tally.feeds[feed][count],
        }
    }

    pub fn total(&self, tally: &Tally, count: FeedCount) -> f64 {
        self.0
            .indices()
            .map(|feed| self.amount(feed, tally, count))
            .sum()
    }
}

/// The orders to expect of a feed that loses a few, over those that came. Its counts times this are its demand less
/// losses, however rare it is.
pub fn chance_correction(shop: &Shop, feed: FeedId, tally: &Tally) -> Option<f64> {
    let sums = &tally.feeds[feed];
    let came = sums[FeedCount::Admitted] + sums[FeedCount::Lost];
    let loses_few = sums[FeedCount::Lost] < FEW_LOST * came;
    (loses_few && shop.feeds[feed].when_full == WhenFull::Lose)
        .then(|| shop.order_rate(feed) * tally.time / came)
}
