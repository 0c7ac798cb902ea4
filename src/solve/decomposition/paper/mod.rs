//! Algorithms 1, 2 and 2(M) of Lee, Bouhchouch, Dallery and Frein (1998), with the corrections in `docs/paper.md`.

mod explain;
mod layout;
mod subsystem;
mod watch;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use self::layout::Layout;
use self::subsystem::PaperAnalysis;
use self::watch::Watch;
use super::driver::{Progress, Stepper};
use super::equation::origin_name;
use super::{Equation, Pass, Server, Subsystem, SubsystemVisit};
use crate::model::{FeedId, LinkId, Shop, StationId};
use crate::solve::{FeedResult, Method, NoAnswer, Solution, StationResult, Warning};

#[derive(Clone)]
pub struct Paper {
    layout: Arc<Layout>,
    tolerance: f64,
    /// μ_d
    downstream_rate: IndexVec<StationId, f64>,
    /// μ_u
    upstream_rate: IndexVec<LinkId, f64>,
    starvation: IndexVec<StationId, Starvation>,
    /// W: the mean time for which a link's destination blocks a part.
    wait: IndexVec<LinkId, f64>,
    /// The μ_u from which W was last found. P_b follows from them again, and would take N² numbers to keep.
    rate_behind_wait: IndexVec<LinkId, f64>,
    analysis: PaperAnalysis,
    watch: Watch,
}

#[derive(Clone, Copy, Default)]
struct Starvation {
    /// P_s
    chance: f64,
    /// The μ* with which P_s was found.
    arrival_rate: f64,
}

impl Paper {
    /// The initial values: nothing is blocked and nothing starves.
    pub fn new(shop: &Arc<Shop>, method: Method, tolerance: f64) -> Result<Self, NoAnswer> {
        let layout = Layout::new(shop, method)?;
        let links = shop.topology.links.len();
        Ok(Self {
            tolerance,
            downstream_rate: layout
                .process_time
                .iter()
                .map(|time| time.recip())
                .collect(),
            upstream_rate: shop
                .topology
                .links
                .indices()
                .map(|link| layout.unhindered_rate(link))
                .collect(),
            starvation: index_vec![Starvation::default(); shop.stations.len()],
            wait: index_vec![0.0; links],
            rate_behind_wait: index_vec![0.0; links],
            analysis: PaperAnalysis::default(),
            watch: Watch::default(),
            layout: Arc::new(layout),
        })
    }

    /// The mean time for which the links that `counts` picks block a part from `station`.
    fn blocked_time(&self, station: StationId, counts: impl Fn(LinkId) -> bool) -> f64 {
        let links = self.layout.shop.topology.outgoing[station]
            .iter()
            .filter(|&&link| counts(link));
        links
            .map(|&link| self.layout.share[link] * self.wait[link])
            .sum()
    }

    /// Equation (5): a part holds its machine while it is processed, then while it is blocked.
    fn holding_time(&self, station: StationId) -> f64 {
        self.layout.process_time[station] + self.blocked_time(station, |_| true)
    }

    /// The mean time for which a station starves after a part leaves it.
    fn starved_time(&self, station: StationId) -> f64 {
        let Starvation {
            chance,
            arrival_rate,
        } = self.starvation[station];
        chance / arrival_rate
    }

    /// Equation (7): from one part down `link` to the next, its station starves, works, and is blocked elsewhere.
    fn supply_time(&self, station: StationId, link: LinkId) -> f64 {
        let elsewhere = self.blocked_time(station, |other| other != link);
        (self.starved_time(station) + self.layout.process_time[station] + elsewhere)
            / self.layout.share[link]
    }

    /// Equation (9).
    fn throughput(&self, station: StationId) -> f64 {
        (self.downstream_rate[station].recip() + self.starved_time(station)).recip()
    }

    fn analysed(&self, station: StationId, upstream_rate: &IndexVec<LinkId, f64>) -> PaperAnalysis {
        let mut analysis = PaperAnalysis::default();
        analysis.solve(
            &self.layout,
            station,
            self.downstream_rate[station],
            upstream_rate,
        );
        analysis
    }

    /// A loop has collapsed when its stations spend next to no time on anything but waiting for each other.
    /// In the real shop that cannot be: of stations that hold parts, at least one is not waiting for the rest.
    fn collapse(&self) -> Option<NoAnswer> {
        let shop = &self.layout.shop;
        let occupied =
            |station: StationId| self.throughput(station) / self.downstream_rate[station];
        let moving = |station: StationId| {
            let outside = self.blocked_time(station, |link| !shop.topology.is_in_loop(link));
            self.throughput(station) * (self.layout.process_time[station] + outside)
        };
        shop.topology.loops.iter().find_map(|members| {
            let fullest = members
                .iter()
                .map(|&station| occupied(station))
                .fold(0.0, f64::max);
            let collapsed =
                members.iter().map(|&station| moving(station)).sum::<f64>() < 1e-3 * fullest;
            collapsed.then(|| {
                NoAnswer::Collapses(
                    shop.names(
                        members
                            .iter()
                            .copied()
                            .filter(|&id| occupied(id) > 0.5 * fullest),
                    ),
                )
            })
        })
    }

    /// Stations that spend over a tenth of their time waiting within a loop, where there are two or more.
    fn swap_warning(&self) -> Option<Warning> {
        let shop = &self.layout.shop;
        let in_loop = |station: StationId| {
            self.throughput(station)
                * self.blocked_time(station, |link| shop.topology.is_in_loop(link))
        };
        let groups = shop
            .topology
            .loops
            .iter()
            .map(|members| shop.names(members.iter().copied().filter(|&id| in_loop(id) > 0.1)));
        groups
            .into_iter()
            .find(|names| names.len() > 1)
            .map(Warning::IgnoresSwaps)
    }
}

impl Stepper for Paper {
    fn method(&self) -> Method {
        self.layout.method
    }

    fn schedule(&self) -> Vec<SubsystemVisit> {
        self.layout.schedule()
    }

    fn begin_iteration(&mut self) {
        self.watch
            .begin(&self.downstream_rate.raw, &self.upstream_rate.raw);
    }

    fn visit(&mut self, SubsystemVisit { station, pass }: SubsystemVisit) {
        if pass.includes(Pass::Backward) {
            self.downstream_rate[station] = self.holding_time(station).recip();
        }
        self.analysis.solve(
            &self.layout,
            station,
            self.downstream_rate[station],
            &self.upstream_rate,
        );
        let topology = &self.layout.shop.topology;
        if pass.includes(Pass::Backward) {
            for &link in &topology.incoming[station] {
                self.wait[link] = self.analysis.wait(self.upstream_rate[link]);
                self.rate_behind_wait[link] = self.upstream_rate[link];
            }
        }
        if pass.includes(Pass::Forward) {
            self.starvation[station] = Starvation {
                chance: self.analysis.starvation(),
                arrival_rate: self.analysis.arrival_rate,
            };
            for &link in &topology.outgoing[station] {
                self.upstream_rate[link] = self
                    .supply_time(station, link)
                    .recip()
                    .max(subsystem::LEAST_RATE);
            }
        }
    }

    fn end_iteration(&mut self, number: u64) -> Progress {
        let (change, swinging) =
            self.watch
                .end(number, &self.downstream_rate.raw, &self.upstream_rate.raw);
        let oscillation = || {
            let stations = self
                .layout
                .shop
                .names(swinging?.into_iter().map(StationId::new));
            Some(NoAnswer::Oscillates {
                method: self.layout.method,
                stations,
            })
        };
        let outcome = match self.collapse() {
            Some(collapse) => Some(Err(collapse)),
            None if change <= self.tolerance => Some(Ok(())),
            None => oscillation().map(Err),
        };
        Progress {
            change,
            residual: change,
            outcome,
        }
    }

    fn solution(&self) -> Result<Solution, NoAnswer> {
        let shop = &self.layout.shop;
        let mut stations: IndexVec<StationId, _> =
            shop.stations.iter().map(StationResult::idle).collect();
        let mut admitted: IndexVec<FeedId, f64> = shop.feeds.iter().map(|feed| feed.rate).collect();
        let mut room: IndexVec<StationId, f64> = index_vec![1.0; stations.len()];
        let mut analysis = PaperAnalysis::default();
        let mut throughput = 0.0;
        for step in &shop.steps {
            let station = step.station;
            analysis.solve(
                &self.layout,
                station,
                self.downstream_rate[station],
                &self.upstream_rate,
            );
            let moved = analysis.occupied() * self.downstream_rate[station];
            let completions = moved * self.layout.process_time[station] / step.time;
            let blocked = moved * self.blocked_time(station, |_| true);
            stations[station] = StationResult::new(
                &shop.stations[station],
                completions,
                analysis.chain.occupancy(),
                blocked,
                0.0,
            );
            room[station] = analysis.chain.not_full();
            throughput += completions * step.exit;
        }
        for (id, feed) in shop.feeds.iter_enumerated() {
            admitted[id] *= match shop.topology.feeder_link[id] {
                // Equation (10).
                Some(link) => (1.0 + feed.rate * self.wait[link]).recip(),
                None => room[feed.station],
            };
        }
        let feeds = shop
            .feeds
            .indices()
            .map(|id| FeedResult::admitting(shop, id, admitted[id]))
            .collect();
        let solution =
            Solution::new(shop, self.layout.method, stations, feeds).with_throughput(throughput);
        Ok(Solution {
            warnings: self.swap_warning().into_iter().collect(),
            ..solution
        })
    }

    fn subsystem(&self, station: StationId) -> Subsystem {
        let shop = &self.layout.shop;
        let incoming = &shop.topology.incoming[station];
        let analysis = self.analysed(station, &self.rate_behind_wait);
        let server = |&link: &LinkId| {
            let is_initial = self.rate_behind_wait[link] == 0.0;
            let p_b = if is_initial {
                vec![0.0; incoming.len()]
            } else {
                analysis.blocking(self.rate_behind_wait[link])
            };
            Server {
                name: origin_name(shop, link),
                mu_u: self.upstream_rate[link],
                p_b,
            }
        };
        Subsystem {
            station: shop.stations[station].name.clone(),
            mu_d: self.downstream_rate[station],
            p_s: self.starvation[station].chance,
            upstream: incoming.iter().map(server).collect(),
            extras: Vec::new(),
        }
    }

    fn state_probabilities(&self, station: StationId) -> Vec<f64> {
        self.analysed(station, &self.upstream_rate).chain.states()
    }

    fn visit_equations(&self, station: StationId, pass: Pass) -> Vec<Equation> {
        self.equations_of_visit(station, pass)
    }

    fn duplicate(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }
}
