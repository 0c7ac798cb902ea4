//! A shop as the analytical methods see it, and their answer as the shop's.
//!
//! A lot with its set-up is one part with a longer time. Scrap is one more way out. Travel and delays come before the queue.
//! One calendar for everything is the same shop on a clock that stops.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::error::NoAnswer;
use super::feature::first_beyond;
use super::method::Method;
use super::overload::refuse_certain_overload;
use super::results::{FeedResult, StationResult};
use super::solution::Solution;
use super::warning::Warning;
use crate::model::{FeedId, Rule, Shop, StationId, Step, StepId, Transit, WeekId};

/// Travel to a finite station matters when its parts on the way hold more than this share of the waiting places.
const CROWDING_TRAVEL: f64 = 0.1;

pub struct Fold {
    shop: Arc<Shop>,
    /// Of single pieces that are never scrapped, with no set-ups, and always open. Its ids are the shop's.
    pub plain: Arc<Shop>,
    /// The share of the clock.
    open: f64,
}

impl Fold {
    pub fn new(shop: &Arc<Shop>, method: Method) -> Result<Self, NoAnswer> {
        if let Some((name, feature)) = first_beyond(shop, method) {
            return Err(NoAnswer::Unsupported {
                method,
                name,
                feature,
            });
        }
        refuse_certain_overload(shop)?;
        let is_plain = shop.weeks.len() == 1
            && !has_setups(shop)
            && shop.steps.iter().all(|step| step.scrap == 0.0)
            && shop.feeds.iter().all(|feed| feed.lot_size == 1);
        let plain = if is_plain {
            Arc::clone(shop)
        } else {
            Arc::new(folded(shop))
        };
        Ok(Self {
            shop: Arc::clone(shop),
            plain,
            open: shop.weeks[shop.feeds[FeedId::new(0)].week].share(),
        })
    }

    pub fn unfold(&self, plain: Solution) -> Solution {
        let shop = &*self.shop;
        let open = self.open;
        let admitted: IndexVec<FeedId, FeedResult> = plain.feeds().cloned().collect();
        let good = shop.good_chances();
        let lead_times = self.lead_times(&plain, &good);
        let feed = |(id, result): (FeedId, &FeedResult)| {
            let lot = f64::from(shop.feeds[id].lot_size);
            let made = shop.yield_of(id, &good);
            let admitted = open * result.throughput;
            let lead_time = (made.pieces > 0.0).then(|| lead_times[id] / open);
            FeedResult {
                throughput: admitted * made.orders,
                admitted,
                lost: open * result.lost,
                pieces: admitted * lot * made.pieces,
                scrapped: admitted * lot * (1.0 - made.pieces),
                lead_time,
                delivery_time: lead_time,
                ..result.clone()
            }
        };
        let feeds = admitted.iter_enumerated().map(feed).collect();
        let mut warnings = plain.warnings;
        let stations = self.stations(plain.stations, &admitted, &mut warnings);
        warnings.extend(self.omission(plain.method));
        let mut solution = Solution::new(shop, plain.method, stations, feeds);
        if shop.keeps_every_part() {
            solution = solution.with_throughput(open * plain.throughput);
        }
        if shop.distances.is_some() {
            let traffic = shop.traffic(|feed| open * admitted[feed].throughput);
            solution.distance = shop.distance(&shop.flows(&traffic, |_| true));
        }
        let mut rings = plain.rings;
        for ring in &mut rings {
            ring.swap_rate *= open;
        }
        let swap_rate = plain.swap_rate.map(|rate| open * rate);
        Solution {
            warnings,
            rings,
            swap_rate,
            iterations: plain.iterations,
            states: plain.states,
            trace: plain.trace,
            ..solution
        }
    }

    /// In open time, of the parts that finish. `good` is the chance that a piece at each step will.
    fn lead_times(&self, plain: &Solution, good: &IndexVec<StepId, f64>) -> IndexVec<FeedId, f64> {
        let shop = &*self.shop;
        if shop.feeds.len() == 1 && shop.keeps_every_part() && !has_transits(shop) {
            return index_vec![plain.lead_time];
        }
        // A plain part stays at a station as long as the mean part does.
        let weighted = shop.to_go(|id| {
            let step = &shop.steps[id];
            let travel: f64 = step
                .next
                .iter()
                .map(|hop| hop.probability * hop.transit.open_time(self.open) * good[hop.step])
                .sum();
            good[id] * plain.stations[step.station].visit_time() + (1.0 - step.scrap) * travel
        });
        let lead_time = |(id, result): (FeedId, &FeedResult)| match result.lead_time {
            Some(time) if shop.is_product(id) => {
                time + shop.along_routing(id, |step| shop.steps[step].transit.open_time(self.open))
            }
            _ => weighted[shop.feeds[id].first] / good[shop.feeds[id].first].max(1e-300),
        };
        shop.feeds
            .indices()
            .zip(plain.feeds())
            .map(lead_time)
            .collect()
    }

    fn stations(
        &self,
        mut stations: IndexVec<StationId, StationResult>,
        admitted: &IndexVec<FeedId, FeedResult>,
        warnings: &mut Vec<Warning>,
    ) -> IndexVec<StationId, StationResult> {
        let shop = &*self.shop;
        for (station, compiled_station) in stations.iter_mut().zip(&shop.stations) {
            station.throughput *= self.open;
            station.open = shop.weeks[compiled_station.week].share();
        }
        if !has_setups(shop) && !has_transits(shop) {
            return stations;
        }
        let traffic = shop.traffic(|feed| admitted[feed].throughput);
        let setups = shop.setups(&traffic);
        let in_transit = shop.in_transit(&traffic);
        let mut travelling: IndexVec<StationId, f64> = index_vec![0.0; stations.len()];
        for (id, step) in shop.steps.iter_enumerated() {
            let parts = traffic[id].parts;
            stations[step.station].setting_up +=
                parts * setups[id].mean / f64::from(shop.stations[step.station].machines);
            // The traffic is that of the open hours.
            travelling[step.station] += self.open * in_transit[id];
        }
        let mut crowded = None;
        for ((station, compiled_station), &parts) in
            stations.iter_mut().zip(&shop.stations).zip(&travelling)
        {
            station.setting_up = station.setting_up.min(station.working);
            if parts > 0.0 {
                station.wip += parts;
                station.occupancy =
                    with_travellers(&station.occupancy, parts, compiled_station.capacity);
            }
            if compiled_station.capacity.is_some_and(|capacity| {
                parts > CROWDING_TRAVEL * f64::from(capacity - compiled_station.machines)
            }) {
                crowded.get_or_insert_with(|| compiled_station.name.clone());
            }
        }
        warnings.extend(crowded.map(|name| Warning::LeavesOut {
            name,
            what: "the places that parts hold on their way",
        }));
        stations
    }

    /// What changes the shop's figures, but not this method's.
    fn omission(&self, method: Method) -> Option<Warning> {
        let shop = &*self.shop;
        shop.steps.iter().find_map(|step| {
            let station = &shop.stations[step.station];
            let has_choice = shop.feeds.len() > 1 || shop.topology.steps_at[step.station].len() > 1;
            let what = if station.rule != Rule::Fifo && has_choice {
                "the dispatching rule"
            } else if shop.has_family_setup(step) {
                "the order in which families follow each other"
            } else if self.open < 1.0 && step.transits().any(|transit| transit.delay > 0.0) {
                "how delays run on through closed hours"
            } else if step.scrap > 0.0
                && step
                    .product
                    .is_some_and(|product| shop.has_uneven_yield(product))
            {
                "how scrap bears on lots that take different paths"
            } else if method == Method::Exact && step.scrap > 0.0 && shop.topology.live.len() > 1 {
                "how scrap bears on the lead time"
            } else {
                return None;
            };
            Some(Warning::LeavesOut {
                name: station.name.clone(),
                what,
            })
        })
    }
}

fn has_setups(shop: &Shop) -> bool {
    shop.steps.iter().any(|step| step.setup > 0.0)
        || shop
            .stations
            .iter()
            .any(|station| !station.changeovers.is_empty())
}

fn has_transits(shop: &Shop) -> bool {
    shop.steps
        .iter()
        .flat_map(Step::transits)
        .any(Transit::takes_time)
}

fn folded(shop: &Shop) -> Shop {
    let traffic = shop.traffic(|feed| shop.feeds[feed].rate);
    let survival = shop.part_survival();
    let mut plain = Shop {
        week: WeekId::ALWAYS,
        ..shop.clone()
    };
    for ((id, step), (time, scv)) in plain
        .steps
        .iter_mut_enumerated()
        .zip(shop.visit_times(&traffic))
    {
        // A lot goes on while it has a piece left. Some always do, or the steps after it would have no flow.
        let goes_on = survival[id].clamp(1e-12, 1.0);
        for hop in &mut step.next {
            hop.probability *= goes_on;
        }
        step.exit = 1.0 - goes_on * (1.0 - step.exit);
        step.time = time;
        step.scv = scv;
        step.setup = 0.0;
        step.scrap = 0.0;
    }
    for feed in &mut plain.feeds {
        feed.lot_size = 1;
        feed.week = WeekId::ALWAYS;
    }
    for station in &mut plain.stations {
        station.week = WeekId::ALWAYS;
        station.changeovers.clear();
    }
    plain
}

/// Adds a Poisson number of parts with this mean, which is what an M/G/∞ queue holds.
fn with_travellers(occupancy: &[f64], mean: f64, capacity: Option<u32>) -> Vec<f64> {
    let reach = 7.0 * mean.sqrt() + 7.0;
    let counts = (mean - reach).clamp(0.0, 1e5) as usize..(mean + reach).min(1e5 + 1.0) as usize;
    let mut logarithms = vec![0.0];
    for count in counts.clone().skip(1) {
        logarithms.push(logarithms[logarithms.len() - 1] + (mean / count as f64).ln());
    }
    let total: f64 = logarithms.iter().map(|logarithm| logarithm.exp()).sum();
    let last = capacity.map_or(occupancy.len() + counts.end - 2, |capacity| {
        capacity as usize
    });
    let mut sum = vec![0.0; last + 1];
    for (count, logarithm) in counts.zip(logarithms) {
        let weight = logarithm.exp() / total;
        for (parts, chance) in occupancy.iter().enumerate() {
            sum[(parts + count).min(last)] += chance * weight;
        }
    }
    sum
}
