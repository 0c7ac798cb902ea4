//! Orders sorted by the ways that they took. Ways that differ by a step or a repeat become one routing, with shares and
//! rework. Its chances are the counted ones, so every step is done as often as in the log.

use std::collections::BTreeMap;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::orders::OrderTrace;
use super::period::Period;
use crate::model::{self, Operation, Product, ProductId, Rework, StationId, limits};

/// A product's second routing needs this many orders.
const LEAST_ORDERS: usize = 5;
const MOST_ROUTINGS: usize = 2_000;
/// A product with more has no routing to speak of.
const MOST_ROUTINGS_OF_A_PRODUCT: usize = 8;
/// The rarest ways beyond so many are not tried.
const MOST_WAYS: usize = 20_000;
/// For each order, the moves that a routing may make to another step than the log did. Two steps of which an order
/// takes one or the other are no two shares.
const MOST_MISPLACED_MOVES: f64 = 0.25;
/// Orders without a product get routings only if these hold so many of them.
const LEAST_COVERED: f64 = 0.8;
/// More orders that the ends of the log have cut off would thin the times of the others.
const MOST_CUT_OFF: f64 = 0.05;

define_index_type! { pub struct StepId = u32; }

/// The orders of one product that visited the same stations in turn.
struct Way<'t> {
    stations: Vec<StationId>,
    orders: Vec<&'t OrderTrace>,
}

#[derive(Clone, Default)]
struct Paths {
    stations: IndexVec<StepId, StationId>,
    sequence: Vec<StepId>,
    /// How many orders went from each step to another, or out.
    moves: BTreeMap<(StepId, Option<StepId>), f64>,
    orders: f64,
}

pub struct LoggedRouting<'t> {
    pub product: Option<ProductId>,
    paths: Paths,
    /// The step of each visit, for orders that took one way.
    members: Vec<(Vec<StepId>, Vec<&'t OrderTrace>)>,
}

pub struct LoggedStep {
    pub id: StepId,
    pub station: StationId,
    /// For each order.
    pub visits: f64,
    pub share: f64,
    pub rework: Option<Rework>,
}

/// The routings, a product's commonest first, and the orders that fit none.
pub fn routings<'t>(
    traces: &'t [OrderTrace],
    period: &Period,
) -> (Vec<LoggedRouting<'t>>, Vec<&'t OrderTrace>) {
    let mut by_product: BTreeMap<Option<ProductId>, (Vec<LoggedRouting<'t>>, Vec<&'t OrderTrace>)> =
        BTreeMap::new();
    let mut count = 0;
    for (rank, way) in ways(traces).into_iter().enumerate() {
        let product = way.orders[0].product;
        let (routings, rest) = by_product.entry(product).or_default();
        let mut tried = routings.iter_mut().take(MOST_ROUTINGS_OF_A_PRODUCT);
        if rank < MOST_WAYS && tried.any(|routing| routing.takes(&way, period)) {
            continue;
        }
        let is_first = product.is_some() && routings.is_empty();
        if count < MOST_ROUTINGS && (is_first || way.orders.len() >= LEAST_ORDERS) {
            routings.push(LoggedRouting::new(way));
            count += 1;
        } else {
            rest.extend(way.orders);
        }
    }
    let mut all = (Vec::new(), Vec::new());
    for (product, (routings, rest)) in by_product {
        let covered = routings.iter().flat_map(LoggedRouting::orders).count() as f64;
        let is_irregular = routings.len() > MOST_ROUTINGS_OF_A_PRODUCT
            || product.is_none() && covered < LEAST_COVERED * (covered + rest.len() as f64);
        all.1.extend(rest);
        if is_irregular {
            all.1
                .extend(routings.iter().flat_map(LoggedRouting::orders));
        } else {
            all.0.extend(routings);
        }
    }
    all
}

/// The commonest first, and of equally common ones the longest.
fn ways(traces: &[OrderTrace]) -> Vec<Way<'_>> {
    let mut ways: FxHashMap<_, Vec<&OrderTrace>> = FxHashMap::default();
    for trace in traces {
        let stations: Vec<StationId> = trace.visits.iter().map(|visit| visit.station).collect();
        ways.entry((trace.product, stations))
            .or_default()
            .push(trace);
    }
    let mut ways: Vec<Way<'_>> = ways
        .into_iter()
        .map(|((_, stations), orders)| Way { stations, orders })
        .collect();
    let size = |way: &Way<'_>| (way.orders.len(), way.stations.len());
    ways.sort_by(|one, other| {
        let by_name = || {
            (one.orders[0].product, &one.stations).cmp(&(other.orders[0].product, &other.stations))
        };
        size(other).cmp(&size(one)).then_with(by_name)
    });
    ways
}

impl<'t> LoggedRouting<'t> {
    fn new(way: Way<'t>) -> Self {
        let stations: IndexVec<StepId, StationId> = way.stations.into();
        let steps: Vec<StepId> = stations.indices().collect();
        let mut paths = Paths {
            stations,
            sequence: steps.clone(),
            ..Paths::default()
        };
        paths.count(&steps, way.orders.len());
        Self {
            product: way.orders[0].product,
            paths,
            members: vec![(steps, way.orders)],
        }
    }

    pub fn orders(&self) -> impl Iterator<Item = &'t OrderTrace> {
        self.members.iter().flat_map(|(_, orders)| orders).copied()
    }

    /// Each order with the steps of its visits.
    pub fn members(&self) -> impl Iterator<Item = (&'t OrderTrace, &[StepId])> {
        self.members
            .iter()
            .flat_map(|(steps, orders)| orders.iter().map(|&order| (order, &steps[..])))
    }

    pub fn steps(&self) -> Vec<LoggedStep> {
        self.paths.steps()
    }

    /// Adds the way, if it fits.
    fn takes(&mut self, way: &Way<'t>, period: &Period) -> bool {
        if let Some(steps) = self.part_within_the_log(way, period) {
            self.members.push((steps, way.orders.clone()));
            return true;
        }
        if way.stations[0] != self.paths.stations[self.paths.sequence[0]] {
            return false;
        }
        let mut paths = self.paths.clone();
        let steps = paths.align(&way.stations);
        paths.count(&steps, way.orders.len());
        let fits = paths.misplaced_moves() <= MOST_MISPLACED_MOVES * paths.orders;
        if fits {
            self.paths = paths;
            self.members.push((steps, way.orders.clone()));
        }
        fits
    }

    /// The steps of orders that were on the usual way when the log began or ended. They skipped nothing.
    fn part_within_the_log(&self, way: &Way<'_>, period: &Period) -> Option<Vec<StepId>> {
        let (usual, whole) = &self.members[0];
        let lacking = usual.len().checked_sub(way.stations.len())?;
        let is_way = |steps: &&[StepId]| {
            steps
                .iter()
                .map(|&step| &self.paths.stations[step])
                .eq(&way.stations)
        };
        let head = Some(&usual[..way.stations.len()]).filter(is_way);
        let tail = Some(&usual[lacking..]).filter(is_way);
        head.or(tail)?;
        let cut_off = (self.orders().count() + way.orders.len()) as f64 - self.paths.orders;
        if cut_off > MOST_CUT_OFF * self.paths.orders {
            return None;
        }
        let longest = whole
            .iter()
            .map(|order| order.finished - order.released)
            .fold(0.0, f64::max);
        let head = head.filter(|_| {
            way.orders
                .iter()
                .all(|order| order.finished + longest >= period.last)
        });
        let tail = tail.filter(|_| {
            way.orders.iter().all(|order| {
                order.visits[0].ready - longest <= period.first || order.released < period.first
            })
        });
        head.or(tail).map(<[_]>::to_vec)
    }
}

impl Paths {
    fn count(&mut self, steps: &[StepId], orders: usize) {
        let next = steps.iter().skip(1).copied().map(Some).chain([None]);
        for pair in steps.iter().copied().zip(next) {
            *self.moves.entry(pair).or_default() += orders as f64;
        }
        self.orders += orders as f64;
    }

    /// Each visit is the nearest step at its station, ahead or back. A new station becomes a new step.
    fn align(&mut self, stations: &[StationId]) -> Vec<StepId> {
        let mut next: usize = 0;
        let mut step = |&station: &StationId| {
            let there = (0..self.sequence.len())
                .filter(|&place| self.stations[self.sequence[place]] == station);
            let nearest = there.min_by_key(|&place| (place.abs_diff(next), place < next));
            let place = nearest.unwrap_or_else(|| {
                self.sequence.insert(next, self.stations.push(station));
                next
            });
            next = place + 1;
            self.sequence[place]
        };
        stations.iter().map(&mut step).collect()
    }

    /// The moves by the places of their steps. The place after the last is the way out.
    fn moves_by_place(&self) -> Vec<(usize, usize, f64)> {
        let mut places: IndexVec<StepId, usize> = self.stations.iter().map(|_| 0).collect();
        for (place, &step) in self.sequence.iter().enumerate() {
            places[step] = place;
        }
        let by_place = |(&(from, to), &count): (&(StepId, Option<StepId>), &f64)| {
            (
                places[from],
                to.map_or(self.sequence.len(), |to| places[to]),
                count,
            )
        };
        self.moves.iter().map(by_place).collect()
    }

    /// Rework goes to the earliest step that any order went back to, and may pass steps from there.
    fn steps(&self) -> Vec<LoggedStep> {
        let moves = self.moves_by_place();
        let length = self.sequence.len();
        let mut done = vec![0.0; length];
        let mut sent_back = vec![0.0; length];
        let mut back_to: Vec<usize> = (0..length).collect();
        for &(from, to, count) in &moves {
            done[from] += count;
            if to <= from {
                sent_back[from] += count;
                back_to[from] = back_to[from].min(to);
            }
        }
        let mut passed = vec![0.0; length];
        for &(from, to, count) in &moves {
            let first = if to <= from { back_to[from] } else { from + 1 };
            passed[first..to]
                .iter_mut()
                .for_each(|passed| *passed += count);
        }
        let step = |(place, &id): (usize, &StepId)| LoggedStep {
            id,
            station: self.stations[id],
            visits: done[place] / self.orders,
            share: done[place] / (done[place] + passed[place]),
            rework: (sent_back[place] > 0.0).then(|| Rework {
                // A repair step may send every order back.
                probability: (sent_back[place] / done[place]).min(limits::REWORK),
                to: back_to[place] as u32 + 1,
            }),
        };
        self.sequence.iter().enumerate().map(step).collect()
    }

    /// The logged moves that the model of these steps would not make.
    fn misplaced_moves(&self) -> f64 {
        let steps = self.steps();
        // No order can pass the first operation.
        if steps[0].share < 1.0 {
            return f64::INFINITY;
        }
        let operation = |step: &LoggedStep| Operation {
            share: step.share,
            rework: step.rework,
            ..Operation::default()
        };
        let routing = model::Routing::of(&Product {
            operations: steps.iter().map(operation).collect(),
            ..Product::default()
        });
        let misplaced = |(from, to, count): (usize, usize, f64)| {
            let there = routing
                .moves_after(from)
                .filter(|(next, _)| next.unwrap_or(steps.len()) == to);
            let chance: f64 = there.map(|(_, chance)| chance).sum();
            (count - chance * steps[from].visits * self.orders).max(0.0)
        };
        self.moves_by_place().into_iter().map(misplaced).sum()
    }
}
