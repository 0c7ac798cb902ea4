//! A stretch of all replications, and the statistics that their independence allows.

use index_vec::IndexVec;

use super::REPLICATIONS;
use super::tally::Tally;
use crate::model::{FeedId, Shop, StationId};

/// Student's t for a two-sided 95% interval, with `REPLICATIONS` − 1 degrees of freedom.
const T_95: f64 = 2.131;

/// One number from each replication.
pub type Sample = [f64; REPLICATIONS as usize];

#[derive(Clone, Copy, Default)]
pub struct Measures {
    pub departures: Sample,
    pub part_time: Sample,
}

pub struct Epoch {
    /// The number of events before it.
    pub start: u64,
    pub pooled: Tally,
    pub time: Sample,
    pub shop: Measures,
    pub stations: IndexVec<StationId, Measures>,
    /// The parts that passed.
    pub feeds: IndexVec<FeedId, Sample>,
}

impl Epoch {
    pub fn new(shop: &Shop, start: u64, tallies: Vec<Tally>) -> Self {
        let each = |value: &dyn Fn(&Tally) -> f64| -> Sample {
            std::array::from_fn(|replication| value(&tallies[replication]))
        };
        let station = |id: StationId| Measures {
            departures: each(&|tally| tally.stations[id].completions as f64),
            part_time: each(&|tally| tally.stations[id].part_time()),
        };
        let stations: IndexVec<StationId, Measures> = shop.stations.indices().map(station).collect();
        let part_time = total(&stations.raw, |station| station.part_time);
        let mut pooled = Tally::empty(shop);
        tallies.iter().for_each(|tally| pooled.absorb(tally));
        let whole = Measures { departures: each(&|tally| tally.departures as f64), part_time };
        let feeds = shop.feeds.indices().map(|feed| each(&|tally| tally.passed(shop, feed))).collect();
        Self { start, pooled, time: each(&|tally| tally.time), shop: whole, stations, feeds }
    }
}

pub fn total<T>(items: &[T], sample: impl Fn(&T) -> Sample) -> Sample {
    items.iter().map(sample).fold(Sample::default(), |sum, next| std::array::from_fn(|at| sum[at] + next[at]))
}

/// The amount per unit of time over `epochs`, and how far each replication pulls it (the ratio estimator).
fn rate(epochs: &[Epoch], amount: impl Fn(&Epoch) -> Sample) -> (f64, Sample) {
    let (amounts, times) = (total(epochs, amount), total(epochs, |epoch| epoch.time));
    let time = times.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let rate = amounts.iter().sum::<f64>() / time;
    (rate, std::array::from_fn(|at| (amounts[at] - rate * times[at]) / time))
}

fn standard_error(pulls: &Sample) -> f64 {
    let count = REPLICATIONS as f64;
    (pulls.iter().map(|pull| pull * pull).sum::<f64>() * count / (count - 1.0)).sqrt()
}

/// Half the width of the 95% interval of the amount per unit of time.
pub fn interval(epochs: &[Epoch], amount: impl Fn(&Epoch) -> Sample) -> f64 {
    T_95 * standard_error(&rate(epochs, amount).1)
}

/// The number of leading epochs that belong to the warm-up: each differs in WIP or throughput from all that
/// follows it, by a paired t-test over the replications.
pub fn warm_up(epochs: &[Epoch]) -> usize {
    let differs = |first: usize, amount: fn(&Epoch) -> Sample| {
        let ((early, early_pulls), (late, late_pulls)) =
            (rate(&epochs[first..=first], amount), rate(&epochs[first + 1..], amount));
        let error = standard_error(&std::array::from_fn(|at| early_pulls[at] - late_pulls[at]));
        // Fixed times can leave no noise at all, and then only a difference that matters should count.
        (early - late).abs() > (2.6 * error).max(1e-4 * late)
    };
    let is_warm_up =
        |&first: &usize| differs(first, |epoch| epoch.shop.part_time) || differs(first, |epoch| epoch.shop.departures);
    (0..epochs.len() - 1).take_while(is_warm_up).count()
}
