//! How long to simulate. Budgets count work, never the clock.

use super::compiled::CompiledModel;
use super::replication::Slicing;
use crate::model::{Rule, Shop, Step, WeekId};
use crate::solve::capacity::Stability;
use crate::solve::method::Options;

/// The events of a small, plain shop that two cores get through in about a second.
const EVENTS_A_SECOND: f64 = 30e6;
/// The budget of the `simulation` method, and that at the edge of capacity.
const LONGEST_SECONDS: f64 = 30.0;
const BORDERLINE_SECONDS: f64 = 3.0;
/// The numbers that the slices of all runs may hold together.
const MOST_KEPT: usize = 4_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Experiment {
    pub seed: u64,
    /// It divides the number of folds.
    pub runs: u64,
    pub stopping_rule: StoppingRule,
    /// Over all runs, the warm-up included.
    pub events: u64,
    /// Wider intervals than this at the end get a warning.
    pub promised: f64,
    pub stability: Stability,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StoppingRule {
    /// Stop once the intervals of WIP and of throughput are within these shares.
    Precision { wip: f64, throughput: f64 },
    /// Spend the whole budget.
    Events,
    /// Run this long, as another simulation did.
    Horizon(f64),
}

impl Experiment {
    const DEFAULT_PRECISION: f64 = 0.01;
    /// Where no precision was asked for, a wide interval is a figure like any other, up to this.
    const TOLERABLE: f64 = 0.05;

    /// The `simulation` method.
    pub fn asked(shop: &Shop, options: &Options) -> Self {
        let stopping_rule = StoppingRule::Precision {
            wip: Self::DEFAULT_PRECISION,
            throughput: Self::DEFAULT_PRECISION,
        };
        let promised = if options.events.is_some() {
            Self::TOLERABLE
        } else {
            Self::DEFAULT_PRECISION
        };
        Self {
            runs: if options.is_trial { 4 } else { 8 },
            promised,
            ..Self::within(shop, stopping_rule, LONGEST_SECONDS)
        }
        .overridden(shop, options)
    }

    pub fn auto(shop: &Shop, options: &Options) -> Self {
        Self::within(
            shop,
            StoppingRule::Precision {
                wip: 0.005,
                throughput: 0.002,
            },
            1.0,
        )
        .overridden(shop, options)
    }

    pub fn quick(shop: &Shop, options: &Options) -> Self {
        Self::within(
            shop,
            StoppingRule::Precision {
                wip: 0.008,
                throughput: 0.003,
            },
            0.17,
        )
        .overridden(shop, options)
    }

    /// For a shop whose capacity has been assessed. At the edge of it no length of run would settle the figures.
    pub fn knowing(self, shop: &Shop, stability: Stability) -> Self {
        let is_endless = stability == Stability::Borderline
            && matches!(self.stopping_rule, StoppingRule::Precision { .. });
        let events = if is_endless {
            self.events.min(events_in(shop, BORDERLINE_SECONDS))
        } else {
            self.events
        };
        Self {
            stability,
            events,
            ..self
        }
    }

    fn within(shop: &Shop, stopping_rule: StoppingRule, seconds: f64) -> Self {
        Self {
            seed: 1,
            runs: 4,
            stopping_rule,
            events: events_in(shop, seconds),
            promised: Self::TOLERABLE,
            stability: Stability::Unknown,
        }
    }

    fn overridden(mut self, shop: &Shop, options: &Options) -> Self {
        self.seed = options.seed;
        // Each run must fill the shop first, so a large one has few.
        if shop.topology.live.len() > 200 {
            self.runs = 2;
        }
        if let Some(precision) = options.precision {
            self.stopping_rule = StoppingRule::Precision {
                wip: precision,
                throughput: precision,
            };
            self.promised = precision;
        }
        if let Some(events) = options.events {
            self.stopping_rule = StoppingRule::Events;
            self.events = events.max(1);
        }
        match options.random_numbers {
            Some(random_numbers) => Self {
                seed: random_numbers.seed,
                runs: random_numbers.runs,
                stopping_rule: StoppingRule::Horizon(random_numbers.horizon),
                events: self.events.saturating_mul(4),
                ..self
            },
            None => self,
        }
    }

    /// With calendars a slice is whole weeks.
    pub(super) fn slicing(&self, compiled: &CompiledModel<'_>) -> Slicing {
        let shop = compiled.shop;
        let size = shop.stations.len() + shop.feeds.len();
        let most = (MOST_KEPT / (10 * size * self.runs as usize)).clamp(16, 128) / 16 * 16;
        let events = (64 + 4 * size).min((self.events / self.runs) as usize / most + 1) as f64;
        // A power of two, so that two shops that differ a little are cut alike.
        let unit = if compiled.has_calendars() {
            shop.units.week_length()
        } else {
            1.0
        };
        let units = (events / compiled.load_estimate.event_rate / unit)
            .log2()
            .floor()
            .exp2();
        Slicing {
            first_length: unit
                * if compiled.has_calendars() {
                    units.max(1.0)
                } else {
                    units
                },
            most,
        }
    }
}

/// The events of this shop that take about so many seconds on two cores.
pub fn events_in(shop: &Shop, seconds: f64) -> u64 {
    let per_event = |step: &Step| {
        let compiled_station = &shop.stations[step.station];
        let has_choice = compiled_station.rule != Rule::Fifo
            || step.family.is_some()
            || compiled_station.batch.is_some();
        let extras = [
            (compiled_station.week != WeekId::ALWAYS, 0.6),
            (compiled_station.crew.is_some(), 0.7),
            (has_choice, 0.5),
            (step.scrap > 0.0, 0.4),
            (shop.transport.is_some(), 2.0),
            (
                step.transit.takes_time() || !step.alternatives.is_empty(),
                0.6,
            ),
            (step.scv != 0.0 && step.scv != 1.0, 0.15),
        ];
        1.0 + extras
            .iter()
            .filter(|(has, _)| *has)
            .map(|(_, cost)| cost)
            .sum::<f64>()
    };
    let features = shop.steps.iter().map(per_event).sum::<f64>() / shop.steps.len() as f64;
    // An event costs more in a shop that does not fit into the cache.
    let machines: f64 = shop
        .topology
        .live
        .iter()
        .map(|&station| f64::from(shop.stations[station].machines))
        .sum();
    let size = ((machines + shop.steps.len() as f64 / 10.0) / 20.0)
        .max(1.0)
        .powf(0.2);
    (seconds * EVENTS_A_SECOND / (features * size)) as u64
}
