//! The lead time of a product that a run has seen only a few times.
//!
//! Its waits are mostly its stations' waits, which all products show. So its own mean is drawn towards its work plus
//! those waits, the more the less sure it is, and the less the more products really differ from that sum. This is the
//! empirical Bayes estimate of Fay and Herriot (1979), with the limit on its shift of Efron and Morris (1972).

use index_vec::{IndexVec, index_vec};

use super::load_estimate::LoadEstimate;
use crate::model::{FeedId, Shop, StationId, StepId};
use crate::solve::results::StationResult;

/// Fewer products than this cannot show how much products differ.
const LEAST_PRODUCTS: usize = 10;
/// A mean of fewer orders than this cannot show its own error.
const LEAST_ORDERS: f64 = 24.0;

/// A mean time, and half the width of its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeanTime {
    pub time: f64,
    pub ci95: f64,
}

/// What a run has seen of one product.
#[derive(Clone, Copy)]
pub struct SeenOrders {
    pub orders: f64,
    pub lead_time: MeanTime,
}

/// For each product, its work, travel and delays plus the mean waits of its stations.
pub fn by_stations(
    shop: &Shop,
    estimate: &LoadEstimate,
    stations: &IndexVec<StationId, StationResult>,
) -> IndexVec<FeedId, Option<MeanTime>> {
    let transit = estimate.transit_times(shop);
    let own = |step: StepId| transit[step] + estimate.job_time(shop, step);
    let mean = |steps: &mut dyn Iterator<Item = StepId>, value: &dyn Fn(StepId) -> f64| {
        let weighted = steps.map(|step| (estimate.traffic[step].parts, value(step)));
        let (parts, sum) = weighted.fold((0.0, 0.0), |(all, sum), (parts, value)| {
            (all + parts, sum + parts * value)
        });
        sum / f64::max(parts, 1e-300)
    };
    let mut waits: IndexVec<StationId, f64> = index_vec![0.0; stations.len()];
    for &station in &shop.topology.live {
        let usual = mean(&mut shop.topology.steps_at[station].iter().copied(), &own);
        waits[station] = (stations[station].visit_time() - usual).max(0.0);
    }
    let stay = |step: StepId| own(step) + waits[shop.steps[step].station];
    let doubt = |step: StepId| {
        let station = &stations[shop.steps[step].station];
        station.wip_ci95.unwrap_or(0.0) / station.throughput.max(1e-300)
    };
    let of_product = |product: FeedId| MeanTime {
        time: shop.along_routing(product, |step| mean(&mut shop.ways(step), &stay)),
        ci95: shop
            .routing(product)
            .map(|step| shop.steps[step].visits * doubt(step))
            .fold(0.0, f64::hypot),
    };
    let is_ordered_product = |feed: FeedId| shop.is_product(feed) && shop.feeds[feed].rate > 0.0;
    shop.feeds
        .indices()
        .map(|feed| is_ordered_product(feed).then(|| of_product(feed)))
        .collect()
}

/// The best estimate for each feed, from what was `seen` of it and what was `expected` by its stations.
pub fn combined(
    seen: &IndexVec<FeedId, Option<SeenOrders>>,
    expected: &IndexVec<FeedId, Option<MeanTime>>,
) -> IndexVec<FeedId, Option<MeanTime>> {
    let pairs: Vec<(SeenOrders, MeanTime)> = seen
        .iter()
        .zip(expected)
        .filter_map(|(seen, expected)| seen.zip(*expected))
        .collect();
    if pairs.len() < LEAST_PRODUCTS {
        return seen.iter().map(|seen| Some((*seen)?.lead_time)).collect();
    }
    let average = |values: Vec<f64>| {
        (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
    };
    // All spreads are squared half-widths, relative to the expected time.
    let own_spread =
        |seen: SeenOrders, expected: MeanTime| (seen.lead_time.ci95 / expected.time).powi(2);
    let often_seen = pairs.iter().filter(|(seen, _)| seen.orders >= LEAST_ORDERS);
    let of_one_order = average(
        often_seen
            .map(|&(seen, expected)| seen.orders * own_spread(seen, expected))
            .collect(),
    )
    .unwrap_or(4.0);
    let noise = |seen: SeenOrders, expected: MeanTime| {
        if seen.orders >= LEAST_ORDERS {
            own_spread(seen, expected)
        } else {
            of_one_order / seen.orders
        }
    };
    let excess = |&(seen, expected): &(SeenOrders, MeanTime)| {
        (2.0 * (seen.lead_time.time / expected.time - 1.0)).powi(2) - noise(seen, expected)
    };
    let between = average(pairs.iter().map(excess).collect())
        .unwrap_or(0.0)
        .max(0.0);
    let combine = |(seen, expected): (&Option<SeenOrders>, &Option<MeanTime>)| {
        let Some(expected) = *expected else {
            return Some((*seen)?.lead_time);
        };
        let Some(seen) = *seen else {
            return Some(MeanTime {
                ci95: expected.ci95.hypot(expected.time * between.sqrt()),
                ..expected
            });
        };
        let noise = noise(seen, expected);
        let own_ci95 = expected.time * noise.sqrt();
        let trust = between / (between + noise).max(1e-300);
        let shift =
            ((1.0 - trust) * (expected.time - seen.lead_time.time)).clamp(-own_ci95, own_ci95);
        Some(MeanTime {
            time: seen.lead_time.time + shift,
            ci95: (trust.sqrt() * own_ci95).hypot((1.0 - trust) * expected.ci95),
        })
    };
    seen.iter().zip(expected).map(combine).collect()
}
