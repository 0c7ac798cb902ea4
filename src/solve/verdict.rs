//! Whether a shop can carry its demand. Every method's answer rests on this.
//!
//! Where only work can limit the shop, arithmetic gives its capacity. Else a simulation in which orders never run out
//! does, and goes on until the demand is clearly below or above it, or its budget is spent.

use super::capacity::{Bottleneck, CapacityBasis, ShopCapacity, Stability};
use super::error::NoAnswer;
use super::method::{Method, Options};
use super::overload::{Hindrance, Overload, by_load, refuse_certain_overload, takes_every_order};
use super::simulation::{events_in, saturation};
use super::solution::Solution;
use super::warning::Warning;
use crate::model::{FeedId, Rule, Shop, Step};
use crate::support::control::Control;

/// A simulated capacity this near the truth is good enough to show.
const PRECISION: f64 = 0.005;
/// One that is further from it than this gets a second, longer look.
const ROUGH: f64 = 0.015;
const SHARPENING_SECONDS: f64 = 0.2;
/// A simulated load must be this far above 1 for a refusal, since a longer queue would yield a little more.
const ALLOWANCE: f64 = 0.005;
/// From this load by arithmetic, a capacity that could not be simulated leaves the verdict open.
const SUSPECT: f64 = 0.95;

/// In the seconds that two cores take.
#[derive(Clone, Copy, Debug)]
pub struct VerdictBudget {
    pub seed: u64,
    /// For a sharper figure, once the verdict is clear. With none, only a shop that needs a verdict is simulated.
    pub figure: f64,
    pub verdict: f64,
    /// The verdict is whether the load is below this.
    pub threshold: f64,
}

#[derive(Clone, Debug)]
pub struct Assessment {
    pub capacity: ShopCapacity,
    /// That for the orders which cannot be turned away, beside those that can. `None` if there are none or it is unknown.
    pub for_queued: Option<ShopCapacity>,
    pub stability: Stability,
}

impl VerdictBudget {
    pub fn of(options: &Options) -> Self {
        let (figure, verdict) = match options.method {
            Method::Quick => (0.015, 0.15),
            Method::Auto => (0.015, 1.0),
            Method::Simulation => (0.015, 3.0),
            _ => (0.0, 0.15),
        };
        Self {
            seed: options.seed,
            figure,
            verdict,
            threshold: 1.0,
        }
    }
}

impl Assessment {
    fn warning(&self) -> Option<Warning> {
        let capacity = self.for_queued.as_ref()?;
        let is_suspect = capacity.basis == CapacityBasis::UpperBound && capacity.load >= SUSPECT;
        (is_suspect || self.stability == Stability::Borderline)
            .then(|| Warning::NearCapacity(capacity.clone()))
    }

    /// Refuses a shop whose load from the orders that it cannot turn away is above `most`, or not surely below 1.
    pub fn refuse_beyond(&self, most: f64) -> Result<(), Overload> {
        match &self.for_queued {
            Some(queued) if queued.load > most || queued.loads()[1] >= 1.0 => {
                Err(queued.overload())
            }
            _ => Ok(()),
        }
    }

    /// The same verdict with a sharper capacity, if that is rough and the method has time. It comes after the solution,
    /// so that the first figures do not wait for it.
    pub fn sharpened(&self, shop: &Shop, options: &Options, control: &Control) -> Option<Self> {
        let has_time =
            matches!(options.method, Method::Auto | Method::Simulation) && options.events.is_none();
        if !has_time
            || self.stability == Stability::Borderline
            || self.capacity.relative_interval()? < ROUGH
        {
            return None;
        }
        let budget = VerdictBudget {
            figure: SHARPENING_SECONDS,
            verdict: SHARPENING_SECONDS,
            ..VerdictBudget::of(options)
        };
        let capacity = capacity(shop, &ordered_feeds(shop), budget, control).ok()?;
        let is_sharper = capacity.relative_interval()? < self.capacity.relative_interval()?;
        is_sharper.then(|| Self {
            capacity,
            ..self.clone()
        })
    }

    /// Gives the shop's solution its capacity, and a warning if the verdict is open.
    pub fn attach_to(&self, mut solution: Solution) -> Solution {
        let mut capacity = self.capacity.clone();
        // A lone feed has no mix to keep, so what the shop takes of it, it can take.
        if let [feed] = solution.feeds().collect::<Vec<_>>()[..]
            && feed.admitted > capacity.orders
            && capacity.basis == CapacityBasis::Simulation
            && self.for_queued.is_none()
        {
            capacity.orders = feed.admitted;
            capacity.load = capacity.demand / feed.admitted;
        }
        solution.capacity = Some(capacity);
        solution
            .warnings
            .retain(|warning| !matches!(warning, Warning::NearCapacity(_)));
        solution.warnings.splice(..0, self.warning());
        solution
    }
}

/// An overloaded shop is an error.
pub fn assess(
    shop: &Shop,
    budget: VerdictBudget,
    control: &Control,
) -> Result<Assessment, NoAnswer> {
    refuse_certain_overload(shop)?;
    let ordered = ordered_feeds(shop);
    let queued: Vec<FeedId> = ordered
        .iter()
        .copied()
        .filter(|&feed| takes_every_order(shop, feed))
        .collect();
    let all_queue = queued.len() == ordered.len();
    let capacity = if all_queue {
        capacity(shop, &ordered, budget, control)?
    } else {
        let for_figure = VerdictBudget {
            verdict: budget.figure,
            ..budget
        };
        capacity(shop, &ordered, for_figure, control)?
    };
    let has_room = |it: &ShopCapacity| {
        it.basis != CapacityBasis::UpperBound && it.loads()[1] < budget.threshold
    };
    let for_queued = if all_queue || has_room(&capacity) {
        Some(capacity.clone())
    } else if queued.is_empty() {
        None
    } else {
        Some(self::capacity(shop, &queued, budget, control)?)
    };
    let stability = match &for_queued {
        Some(queued) if queued.loads()[0] > 1.0 + ALLOWANCE => {
            return Err(queued.overload().into());
        }
        Some(queued) if queued.loads()[1] >= 1.0 => Stability::Borderline,
        // Orders that can be turned away may still flood a station further on.
        _ if capacity.basis != CapacityBasis::UpperBound && capacity.loads()[1] < 1.0 => {
            Stability::Stable
        }
        _ => Stability::Unknown,
    };
    Ok(Assessment {
        capacity,
        for_queued,
        stability,
    })
}

/// Also that of a shop which is overloaded.
pub fn shop_capacity(
    shop: &Shop,
    budget: VerdictBudget,
    control: &Control,
) -> Result<ShopCapacity, NoAnswer> {
    capacity(shop, &ordered_feeds(shop), budget, control)
}

fn ordered_feeds(shop: &Shop) -> Vec<FeedId> {
    shop.feeds
        .indices()
        .filter(|&feed| shop.feeds[feed].rate > 0.0)
        .collect()
}

/// For the orders of these feeds, while the others' come as they do.
fn capacity(
    shop: &Shop,
    feeds: &[FeedId],
    budget: VerdictBudget,
    control: &Control,
) -> Result<ShopCapacity, NoAnswer> {
    let bound = by_arithmetic(shop, feeds);
    if bound.basis == CapacityBasis::Arithmetic || budget.verdict == 0.0 {
        return Ok(bound);
    }
    let mut experiment = saturation::Saturation::new(shop, feeds, budget.seed);
    let mut best = bound.clone();
    let mut seconds = budget.verdict;
    while experiment.events_after_next_round() <= events_in(shop, seconds) as f64 {
        let simulated = experiment.round(control)?;
        // No run can beat the arithmetic, though its error may.
        best = if simulated.load < bound.load {
            ShopCapacity::new(
                bound.demand,
                bound.load,
                simulated.relative_interval(),
                simulated.basis,
                simulated.bottleneck,
            )
        } else {
            simulated
        };
        let [lowest, highest] = best.loads();
        let is_precise = best.relative_interval() <= Some(PRECISION);
        let is_clear = highest < budget.threshold
            || (lowest > budget.threshold + ALLOWANCE && experiment.has_long_queues());
        if is_clear && is_precise {
            break;
        }
        seconds = if is_clear {
            budget.figure
        } else {
            budget.verdict
        };
    }
    Ok(best)
}

fn by_arithmetic(shop: &Shop, feeds: &[FeedId]) -> ShopCapacity {
    let rate = |feed: FeedId| {
        if feeds.binary_search(&feed).is_ok() {
            shop.order_rate(feed)
        } else {
            0.0
        }
    };
    let (resource, load) = by_load(shop, &shop.least_loads(&shop.traffic(rate))).swap_remove(0);
    let basis = if is_limited_by_work_alone(shop) {
        CapacityBasis::Arithmetic
    } else {
        CapacityBasis::UpperBound
    };
    let bottleneck = Bottleneck {
        resource,
        hindrance: Hindrance::Work,
    };
    ShopCapacity::new(
        feeds.iter().map(|&feed| rate(feed)).sum(),
        load.max(1e-12),
        None,
        basis,
        bottleneck,
    )
}

/// Whether a machine with a queue never stands still, and takes the same time whatever the order of the parts.
fn is_limited_by_work_alone(shop: &Shop) -> bool {
    let is_plain = |step: &Step| {
        let station = &shop.stations[step.station];
        let can_block = step.next.iter().any(|hop| {
            let next = &shop.steps[hop.step];
            let takes_a_place = next.station != step.station
                || hop.transit.takes_time()
                || next.transit.takes_time();
            takes_a_place && shop.stations[next.station].capacity.is_some()
        });
        // Where parts come back, a rule can starve one station while another is flooded (Lu and Kumar 1991).
        let can_starve =
            station.rule != Rule::Fifo && shop.topology.loop_of[step.station].is_some();
        let holds_places = step.transit.takes_time() && station.capacity.is_some();
        let may_skip_setup = shop.has_family_setup(step);
        !(can_block || can_starve || holds_places || may_skip_setup)
            && step.alternatives.is_empty()
            && station.crew.is_none()
            && station.batch.is_none()
    };
    let is_counted_exactly = !shop.feeds.indices().any(|feed| shop.has_uneven_yield(feed));
    is_counted_exactly
        && shop.vehicle_time().is_none()
        && shop.wip_limit.is_none()
        && shop.steps.iter().all(is_plain)
}
