//! Shopflow's own decomposition. `docs/refined.md` derives it, and its steps are numbered as they are here.

mod balanced;
mod doubts;
mod explain;
mod fitted;
mod gridlock;
mod mix;
mod pace;
mod report;
mod returns;
mod rings;
mod subsystem;
mod times;

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use self::mix::Mix;
use self::pace::Pace;
use self::rings::Rings;
use self::subsystem::RefinedAnalysis;
use super::driver::{Progress, Stepper, there_and_back};
use super::settle::{ConvergenceGoal, Distance, Settler};
use super::{Equation, Pass, Subsystem, SubsystemVisit};
use crate::model::{FeedId, LinkId, Origin, Shop, StationId};
use crate::solve::{Method, NoAnswer, Solution};

/// A line that has not settled by then at its bottleneck's pace has none, and takes Newton's steps instead.
const MOST_PACED: u64 = 100;
/// The iterations that may take them.
const LEAPING: Range<u64> = MOST_PACED..MOST_PACED + 30;
/// The unknowns of one station.
const UNKNOWNS: usize = 4;

#[derive(Clone)]
pub struct Refined {
    shop: Arc<Shop>,
    rings: Arc<Rings>,
    goal: ConvergenceGoal,
    mix: Mix,
    nodes: IndexVec<StationId, Node>,
    /// W
    wait: IndexVec<LinkId, f64>,
    /// h
    ring_chance: IndexVec<LinkId, f64>,
    /// The flows by which `mix` weighs the products.
    admitted: IndexVec<FeedId, f64>,
    /// Kept between visits for its buffers alone.
    scratch: RefinedAnalysis,
    settler: Settler,
    pace: Option<Pace>,
    error: f64,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// I: the mean time for which a machine starves between two parts.
    idle: f64,
    /// B: the mean time for which it is blocked with each.
    blocked: f64,
    /// c
    holding_scv: f64,
    /// c_a
    arrival_scv: f64,
    /// The chance that the station is not full.
    room: f64,
    /// ln z
    tilt: f64,
    /// ω
    unsmoothed: f64,
    loss_rate: f64,
    /// The same, each source times the scv of its arrivals.
    loss_variability: f64,
}

impl Refined {
    pub fn new(shop: &Arc<Shop>, goal: ConvergenceGoal) -> Self {
        let mut refined = Self::flooded(shop, Arc::new(Rings::new(shop)), goal);
        refined.pace = refined.survey();
        if refined.pace.is_none() {
            refined.flow_freely();
        }
        refined.settler = Settler::new(refined.unknowns());
        refined
    }

    /// With every station working flat out.
    fn flooded(shop: &Arc<Shop>, rings: Arc<Rings>, goal: ConvergenceGoal) -> Self {
        let empty = Node {
            holding_scv: 1.0,
            arrival_scv: 1.0,
            room: 1.0,
            ..Node::default()
        };
        let mut nodes = index_vec![empty; shop.stations.len()];
        for (feed, link) in shop.feeds.iter().zip(&shop.topology.feeder_link) {
            if link.is_none() {
                nodes[feed.station].loss_rate += feed.rate;
                nodes[feed.station].loss_variability += feed.rate * feed.arrival_scv;
            }
        }
        let links = shop.topology.links.len();
        let mut refined = Self {
            shop: Arc::clone(shop),
            rings,
            goal,
            mix: Mix::new(shop, |_| 1.0),
            nodes,
            wait: index_vec![0.0; links],
            ring_chance: index_vec![0.0; links],
            admitted: shop.feeds.iter().map(|feed| feed.rate).collect(),
            scratch: RefinedAnalysis::default(),
            settler: Settler::new(Vec::new()),
            pace: None,
            error: f64::INFINITY,
        };
        refined.remix();
        refined
    }

    /// Starts every station at its offered load. One that started flat out would flood the others in its loop, and the
    /// iteration could stay in a gridlock that the shop never gets into.
    fn flow_freely(&mut self) {
        let loads = self
            .shop
            .plain_loads(&self.shop.step_flows(|feed| self.admitted[feed]));
        for &station in &self.shop.topology.live {
            self.nodes[station].idle =
                self.mix.work[station].time * (loads[station].clamp(1e-100, 1.0).recip() - 1.0);
        }
    }

    fn remix(&mut self) {
        if self.shop.has_products() {
            let flows = self.shop.step_flows(|feed| self.admitted[feed]);
            self.mix = Mix::new(&self.shop, |step| flows[step]);
        }
    }

    fn find_rings(&mut self) {
        if !self.shop.topology.loops.is_empty() {
            let blocked = self
                .wait
                .indices()
                .map(|link| self.blocked_share(link))
                .collect();
            self.rings
                .chances(&self.shop, &blocked, &mut self.ring_chance);
        }
    }

    fn solve_subsystem(&mut self, station: StationId) {
        self.nodes[station].blocked = self.blocked_time(station);
        self.nodes[station].holding_scv = self.holding_scv(station);
        let mut analysis = std::mem::take(&mut self.scratch);
        self.analyse(station, &mut analysis);
        self.nodes[station] = Node {
            idle: analysis.starved() / analysis.throughput(),
            arrival_scv: analysis.setting.arrival_scv,
            room: analysis.chain.not_full(),
            tilt: analysis.tilt,
            ..self.nodes[station]
        };
        self.keep_pace(station);
        // Step 7.
        for (place, supply) in analysis.supplies.iter().enumerate() {
            let link = self.shop.topology.incoming[station][place];
            let from = self.shop.topology.links[link].from.station();
            let wait = from.map_or(1.0, |from| self.machines(from)) * analysis.blocked_odds(supply)
                / supply.rate;
            let longer = wait - std::mem::replace(&mut self.wait[link], wait);
            if let Some(from) = from {
                self.nodes[from].blocked =
                    (self.nodes[from].blocked + self.mix.share[link] * longer).max(0.0);
                self.keep_pace(from);
            }
        }
        self.scratch = analysis;
    }

    /// Visits to every other station, and then to the rest, spread news slowly and evenly.
    fn sweep_locally(&mut self) {
        let topology = Arc::clone(&self.shop.topology);
        let order = topology.flow_order.iter();
        self.find_rings();
        for &station in order.clone().step_by(2).chain(order.skip(1).step_by(2)) {
            self.solve_subsystem(station);
        }
    }

    /// A wait much shorter than this makes no difference to its link's origin.
    fn wait_scale(&self, link: LinkId) -> f64 {
        match self.shop.topology.links[link].from {
            Origin::Feeder(feed) => self.shop.feeds[feed].rate.recip(),
            Origin::Station(from) => self.scale(from),
        }
    }

    fn scale(&self, station: StationId) -> f64 {
        self.shop.steps[self.shop.topology.steps_at[station][0]].time
    }

    /// All that one iteration hands to the next, as logarithms.
    fn unknowns(&self) -> Vec<f64> {
        let waits = self
            .wait
            .iter_enumerated()
            .map(|(link, wait)| (wait / self.wait_scale(link)).ln_1p());
        let stations = self.shop.topology.live.iter().flat_map(|&station| {
            let node = self.nodes[station];
            [
                node.idle / self.scale(station),
                node.holding_scv,
                node.arrival_scv,
                node.room,
            ]
            .map(f64::ln_1p)
        });
        let admitted = if self.shop.has_products() {
            &self.admitted.raw[..]
        } else {
            &[]
        };
        let feeds = admitted.iter().map(|flow| flow.ln());
        waits.chain(stations).chain(feeds).collect()
    }

    fn set_unknowns(&mut self, unknowns: &[f64]) {
        let value = |logarithm: f64| logarithm.clamp(0.0, 400.0).exp_m1();
        let (waits, rest) = unknowns.split_at(self.wait.len());
        let (stations, feeds) = rest.split_at(UNKNOWNS * self.shop.topology.live.len());
        for (link, &wait) in self.wait.indices().zip(waits) {
            self.wait[link] = value(wait) * self.wait_scale(link);
        }
        for (&station, logarithms) in self
            .shop
            .topology
            .live
            .iter()
            .zip(stations.as_chunks::<UNKNOWNS>().0)
        {
            let [idle, holding_scv, arrival_scv, room] = logarithms.map(value);
            let idle = idle * self.scale(station);
            let room = room.min(1.0);
            self.nodes[station] = Node {
                idle,
                holding_scv,
                arrival_scv,
                room,
                ..self.nodes[station]
            };
        }
        for (flow, logarithm) in self.admitted.iter_mut().zip(feeds) {
            *flow = logarithm.exp();
        }
        self.remix();
        for &station in &self.shop.topology.live {
            self.nodes[station].blocked = self.blocked_time(station);
        }
    }

    /// How far the flow out of the shop is from the flow in, relatively.
    fn leak(&self) -> f64 {
        let entering: f64 = self
            .shop
            .feeds
            .indices()
            .map(|feed| self.admitted_now(feed))
            .sum();
        let leaving: f64 = self
            .shop
            .topology
            .live
            .iter()
            .map(|&id| self.throughput(id) * self.mix.work[id].exit)
            .sum();
        (leaving / entering - 1.0).abs()
    }
}

impl Stepper for Refined {
    fn method(&self) -> Method {
        Method::Refined
    }

    fn schedule(&self) -> Vec<SubsystemVisit> {
        there_and_back(&self.shop.topology.flow_order, [Pass::Both; 2])
    }

    fn begin_iteration(&mut self) {
        let point = std::mem::take(&mut self.settler.point);
        self.set_unknowns(&point);
        self.settler.point = point;
        self.find_rings();
        self.compare_memories();
        self.take_pace();
    }

    fn visit(&mut self, visit: SubsystemVisit) {
        self.solve_subsystem(visit.station);
    }

    fn end_iteration(&mut self, number: u64) -> Progress {
        self.admitted = self
            .shop
            .feeds
            .indices()
            .map(|feed| self.admitted_now(feed).max(1e-100))
            .collect();
        let Distance { change, error } = self.settler.advance(&self.unknowns());
        let correction = self.pace.as_ref().map_or(0.0, |pace| pace.correction);
        self.error = change.max(error).max(self.leak()).max(correction);
        let restart = self.pace.as_mut().and_then(|pace| pace.review(&self.shop));
        if let Some(unknowns) = restart.or_else(|| {
            self.pace
                .take_if(|_| number >= MOST_PACED)
                .map(|_| self.unknowns())
        }) {
            self.settler = Settler::new(unknowns);
        }
        if let Some(distance) = LEAPING.contains(&number).then(|| self.leap()).flatten() {
            self.error = distance.max(self.leak());
        }
        let ends_at = |error| self.goal.ends(error, number, &self.settler);
        // A deep gridlock can come to rest with a leak, which no further iteration closes.
        let has_ended =
            ends_at(self.error) || ends_at(change.max(error)) && self.gridlock().is_some();
        Progress {
            change,
            residual: ConvergenceGoal::residual(self.error),
            outcome: has_ended.then_some(Ok(())),
        }
    }

    fn solution(&self) -> Result<Solution, NoAnswer> {
        self.figures()
            .map(|flowing| self.with_gridlock(&flowing).unwrap_or(flowing))
    }

    fn subsystem(&self, station: StationId) -> Subsystem {
        self.view(station)
    }

    fn state_probabilities(&self, station: StationId) -> Vec<f64> {
        self.analysed(station).chain.states()
    }

    fn present_equations(&self, station: StationId) -> Vec<Equation> {
        self.all_equations(station)
    }

    fn duplicate(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }
}
