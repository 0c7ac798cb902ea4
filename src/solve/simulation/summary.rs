//! From counts to a [`Solution`].

use index_vec::IndexVec;

use super::compiled::CompiledModel;
use super::estimator::Estimator;
use super::lead_times::{self, MeanTime, SeenOrders};
use super::outputs::{Outputs, chance_correction};
use super::replication::Replication;
use super::tally::{Distributions, FeedCount, StationCount, Tally};
use crate::model::{CrewId, FeedId, Shop, StationId};
use crate::solve::noise::{CommonRandomNumbers, Noise, Residuals};
use crate::solve::results::{CrewResult, FeedResult, StationResult, TransportResult};
use crate::solve::{Method, Solution};

/// With more feeds than this, their own intervals go without the control variates, which do little for each.
const MOST_CORRECTED: usize = 20;
/// No late order among n leaves a share of up to this over n possible, at 95% (Hanley and Lippman-Hand 1983).
const RULE_OF_THREE: f64 = 3.0;

pub struct Summary<'a> {
    shop: &'a Shop,
    compiled: &'a CompiledModel<'a>,
    estimator: &'a Estimator<'a>,
    outputs: &'a Outputs,
    pub tally: Tally,
    distributions: Distributions,
}

impl<'a> Summary<'a> {
    pub fn new(
        compiled: &'a CompiledModel<'a>,
        runs: &[Replication<'_>],
        estimator: &'a Estimator<'a>,
        outputs: &'a Outputs,
    ) -> Self {
        let shop = compiled.shop;
        let mut distributions = Distributions::empty(shop);
        for run in runs {
            let first = run
                .distributions
                .partition_point(|(start, _)| *start < estimator.start);
            for (_, more) in
                &run.distributions[first.min(run.distributions.len().saturating_sub(1))..]
            {
                distributions.absorb(more);
            }
        }
        distributions.time = distributions.time.max(f64::MIN_POSITIVE);
        let mut tally = estimator.total(Tally::empty(shop));
        tally.time = tally.time.max(f64::MIN_POSITIVE);
        Self {
            shop,
            compiled,
            estimator,
            outputs,
            tally,
            distributions,
        }
    }

    pub fn solution(&self, random_numbers: CommonRandomNumbers, events: u64) -> Solution {
        let Self {
            shop,
            estimator,
            distributions,
            ..
        } = self;
        let stations = shop
            .stations
            .indices()
            .map(|station| self.station(station))
            .collect();
        let feeds = self.feeds(&stations);
        let mut solution = Solution::new(shop, Method::Simulation, stations, feeds);
        solution.crews = shop.crews.indices().map(|crew| self.crew(crew)).collect();
        let moved = self.tally.transport;
        solution.distance = shop
            .distances
            .as_ref()
            .map(|_| moved.distance.max(0.0) / self.tally.time);
        solution.transport = self.tally.vehicles_busy(shop).map(|busy| TransportResult {
            busy,
            empty_distance: moved.empty_distance.max(0.0) / self.tally.time,
            waiting: moved.waiting.max(0.0) / self.tally.time,
        });

        let finished = |tally: &Tally| tally.of_feeds(FeedCount::Finished);
        let per_part = |count: FeedCount| estimator.ratio(|tally| tally.of_feeds(count), finished);
        let throughput = self.rate(|tally| self.outputs.total(tally, FeedCount::Finished));
        let wip = estimator.wip();
        let lead_time = if shop.keeps_every_part() {
            wip.against(&throughput)
        } else {
            per_part(FeedCount::LeadTime)
        };
        let is_backlogged = self.tally.of_feeds(FeedCount::Backlog) > 0.0;
        let delivery_time = if is_backlogged {
            per_part(FeedCount::DeliveryTime)
        } else {
            lead_time.clone()
        };
        let with_due = |tally: &Tally, count: FeedCount| {
            tally
                .feeds
                .iter()
                .zip(&shop.feeds)
                .filter(|(_, feed)| feed.due.is_some())
                .map(|(sums, _)| sums[count])
                .sum()
        };
        let on_time = estimator.ratio(
            |it| with_due(it, FeedCount::OnTime),
            |it| with_due(it, FeedCount::Finished),
        );
        solution.throughput_ci95 = Some(solution.throughput * throughput.relative_interval());
        solution.wip_ci95 = Some(solution.wip * wip.relative_interval());
        solution.lead_time_ci95 = Some(solution.lead_time * lead_time.relative_interval());
        solution.delivery_time_ci95 = solution
            .delivery_time
            .map(|time| time * delivery_time.relative_interval());
        let with_due_dates = with_due(&self.tally, FeedCount::Finished);
        solution.on_time_ci95 = solution
            .on_time
            .map(|share| share_interval(share, &on_time, with_due_dates));
        let profit = self.rate(|tally| self.profit(tally));
        solution.profit_ci95 = Some(solution.profit.abs() * profit.relative_interval());
        let mut residuals = vec![
            ("throughput", throughput),
            ("wip", wip),
            ("lead_time", lead_time),
            ("delivery_time", delivery_time),
            ("on_time", on_time),
            (
                "pieces",
                self.rate(|tally| self.outputs.total(tally, FeedCount::Pieces)),
            ),
            ("profit", profit),
        ];
        residuals.extend(
            solution
                .distance
                .map(|_| ("distance", self.rate(|tally| tally.transport.distance))),
        );
        Solution {
            swap_rate: Some(distributions.swaps.total / distributions.time),
            rings: distributions.swaps.most_frequent(shop, distributions.time),
            events: Some(events),
            noise: Some(Noise {
                random_numbers,
                residuals,
            }),
            ..solution
        }
    }

    fn profit(&self, tally: &Tally) -> f64 {
        let earned: f64 = (self.shop.feeds.iter_enumerated())
            .map(|(id, feed)| feed.margin * self.outputs.amount(id, tally, FeedCount::Pieces))
            .sum();
        earned
            - self.shop.holding_cost * tally.of_stations(StationCount::PartTime)
            - self.shop.fixed_cost() * tally.time
    }

    fn rate(&self, amount: impl Fn(&Tally) -> f64) -> Residuals {
        self.estimator.ratio(amount, |tally| tally.time)
    }

    /// The amount per time unit, and half the width of its interval.
    fn with_interval(&self, amount: impl Fn(&Tally) -> f64) -> (f64, Option<f64>) {
        let value = amount(&self.tally).max(0.0) / self.tally.time;
        (value, Some(value * self.rate(amount).relative_interval()))
    }

    fn station(&self, id: StationId) -> StationResult {
        let compiled_station = &self.shop.stations[id];
        let sums = &self.tally.stations[id];
        let share = |count: StationCount| {
            (sums[count] / self.tally.time / self.shop.machine_time(id)).clamp(0.0, 1.0)
        };
        let busy = share(StationCount::Busy);
        let drawn = (sums[StationCount::Work] + sums[StationCount::Repairs]).max(f64::MIN_POSITIVE);
        let down = busy * (sums[StationCount::Repairs] / drawn).clamp(0.0, 1.0);
        let blocked = share(StationCount::Blocked).min(1.0 - busy);
        let starved = 1.0 - busy - blocked;
        let (throughput, throughput_ci95) =
            self.with_interval(|tally| tally.stations[id][StationCount::Completions]);
        let (wip, wip_ci95) =
            self.with_interval(|tally| tally.stations[id][StationCount::PartTime]);
        let occupancy = self.distributions.occupancy[id]
            .iter()
            .map(|spent| spent / self.distributions.time)
            .collect();
        StationResult {
            wip,
            open: self.shop.weeks[compiled_station.week].share(),
            working: busy - down,
            setting_up: (busy * sums[StationCount::Setup] / drawn).clamp(0.0, busy - down),
            blocked,
            starved,
            awaiting_operator: share(StationCount::AwaitingOperator).min(starved),
            down,
            throughput_ci95,
            wip_ci95,
            ..StationResult::new(compiled_station, throughput, occupancy, 0.0, 0.0)
        }
    }

    /// The residuals of the ratio of two amounts of one feed.
    fn feed_ratio(
        &self,
        above: impl Fn(&Tally) -> f64,
        below: impl Fn(&Tally) -> f64,
    ) -> Residuals {
        if self.shop.feeds.len() > MOST_CORRECTED {
            self.estimator.plain_ratio(above, below)
        } else {
            self.estimator.ratio(above, below)
        }
    }

    /// The mean of a count over a feed's finished orders, if there are any.
    fn per_order(&self, id: FeedId, count: FeedCount) -> Option<(f64, Residuals)> {
        let sums = &self.tally.feeds[id];
        let finished = |tally: &Tally| tally.feeds[id][FeedCount::Finished];
        (finished(&self.tally) > 0.0).then(|| {
            let mean = sums[count].max(0.0) / finished(&self.tally);
            (
                mean,
                self.feed_ratio(|tally| tally.feeds[id][count], finished),
            )
        })
    }

    fn mean_time(&self, id: FeedId, count: FeedCount) -> Option<MeanTime> {
        let (time, residuals) = self.per_order(id, count)?;
        Some(MeanTime {
            time,
            ci95: time * residuals.relative_interval(),
        })
    }

    fn feeds(&self, stations: &IndexVec<StationId, StationResult>) -> IndexVec<FeedId, FeedResult> {
        let seen = |id: FeedId| {
            Some(SeenOrders {
                orders: self.tally.feeds[id][FeedCount::Finished],
                lead_time: self.mean_time(id, FeedCount::LeadTime)?,
            })
        };
        let seen = self.shop.feeds.indices().map(seen).collect();
        let expected = lead_times::by_stations(self.shop, &self.compiled.load_estimate, stations);
        let lead_times = lead_times::combined(&seen, &expected);
        lead_times
            .iter_enumerated()
            .map(|(id, &lead_time)| self.feed(id, lead_time))
            .collect()
    }

    /// The lead time plus the wait outside, which is the feed's own.
    fn delivery_time(&self, id: FeedId, lead_time: MeanTime) -> MeanTime {
        let sums = &self.tally.feeds[id];
        if sums[FeedCount::Backlog] == 0.0 {
            return lead_time;
        }
        self.mean_time(id, FeedCount::DeliveryTime)
            .map_or(lead_time, |seen| {
                let outside = seen.time - sums[FeedCount::LeadTime] / sums[FeedCount::Finished];
                MeanTime {
                    time: lead_time.time + outside.max(0.0),
                    ci95: seen.ci95,
                }
            })
    }

    /// The factor on a feed's counts, and half the width of the interval of its throughput as a share.
    fn output_correction(&self, id: FeedId) -> (f64, f64) {
        if self.outputs.is_known(id) {
            return (1.0, 0.0);
        }
        let finished = |tally: &Tally| tally.feeds[id][FeedCount::Finished];
        let came =
            |tally: &Tally| tally.feeds[id][FeedCount::Admitted] + tally.feeds[id][FeedCount::Lost];
        match chance_correction(self.shop, id, &self.tally) {
            Some(factor) => (factor, self.feed_ratio(finished, came).relative_interval()),
            None => (
                1.0,
                self.feed_ratio(finished, |tally| tally.time)
                    .relative_interval(),
            ),
        }
    }

    fn feed(&self, id: FeedId, lead_time: Option<MeanTime>) -> FeedResult {
        let feed = &self.shop.feeds[id];
        let sums = &self.tally.feeds[id];
        let (factor, doubt) = self.output_correction(id);
        let rate = |count: FeedCount| {
            factor * self.outputs.amount(id, &self.tally, count).max(0.0) / self.tally.time
        };
        let throughput = rate(FeedCount::Finished);
        let lead_time = if throughput > 0.0 { lead_time } else { None };
        let delivery_time = lead_time.map(|lead_time| self.delivery_time(id, lead_time));
        let on_time = feed.due.and_then(|_| self.per_order(id, FeedCount::OnTime));
        let delivery = self.distributions.delivery[id]
            .quantiles((1..100).map(|percent| f64::from(percent) / 100.0));
        FeedResult {
            name: feed.name.clone(),
            throughput,
            admitted: rate(FeedCount::Admitted),
            lost: rate(FeedCount::Lost),
            pieces: rate(FeedCount::Pieces),
            scrapped: rate(FeedCount::Scrapped),
            lead_time: lead_time.map(|it| it.time),
            backlog: rate(FeedCount::Backlog),
            delivery_time: delivery_time.map(|it| it.time),
            delivery_p50: delivery.get(49).copied(),
            delivery_p95: delivery.get(94).copied(),
            on_time: on_time.as_ref().map(|(share, _)| share.min(1.0)),
            throughput_ci95: Some(throughput * doubt),
            delivery_time_ci95: delivery_time.map(|it| it.ci95),
            on_time_ci95: on_time.map(|(share, residuals)| {
                share_interval(share, &residuals, sums[FeedCount::Finished])
            }),
            open_delivery_p95: self.distributions.open_delivery[id]
                .quantiles([0.95].into_iter())
                .pop(),
            percentiles: delivery,
        }
    }

    fn crew(&self, id: CrewId) -> CrewResult {
        let crew = &self.shop.crews[id];
        let open = self.tally.time * self.shop.weeks[crew.week].share() * f64::from(crew.size);
        CrewResult {
            name: crew.name.clone(),
            busy: (self.tally.crews[id] / open).clamp(0.0, 1.0),
        }
    }
}

/// Half the width of the 95% interval of a share of so many orders.
fn share_interval(share: f64, residuals: &Residuals, orders: f64) -> f64 {
    (share * residuals.relative_interval())
        .max(RULE_OF_THREE / orders)
        .min(1.0)
}
