//! Where parts go in a network that may be half built: sources, routes and products' operations as one graph.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::geometry::CardId;
use crate::model::{Item, Network, Operation, Product, Routing, limits};
use crate::solve::Solution;

/// In a shop with more stations, only the main ways in and out are drawn.
const MOST_WITH_EVERY_DOOR: usize = 12;

/// From one operation, past those with a share.
const MOST_MOVES: usize = 20;

pub struct Moves {
    pub moves: Vec<Move>,
    pub entries_and_exits: IndexVec<CardId, EntriesAndExits>,
}

pub struct Move {
    pub from: CardId,
    pub to: CardId,
    /// The route or the source. `None` where only products go this way.
    pub item: Option<Item>,
    pub share: Option<f64>,
    /// Parts per time unit. Without a solution, what products order, and 0 on routes.
    pub flow: f64,
}

/// The flows between a station and the world outside, other than from sources.
#[derive(Clone, Copy, Default)]
pub struct EntriesAndExits {
    pub entering: Option<f64>,
    pub leaving: Option<f64>,
    /// What its routes leave of 1.
    pub exit_share: Option<f64>,
}

impl Moves {
    pub fn new(network: &Network, solution: Option<&Solution>) -> Self {
        let ids = network.station_ids();
        let card = |name: &str| ids.get(name).map(|id| CardId::new(id.index()));
        let passed: FxHashMap<&str, f64> = solution
            .iter()
            .flat_map(|it| &it.stations)
            .map(|it| (&*it.name, it.throughput))
            .collect();
        let sent: FxHashMap<&str, f64> = solution
            .iter()
            .flat_map(|it| &it.sources)
            .map(|it| (&*it.name, it.admitted))
            .collect();
        let flows = product_flows(network, solution);

        let mut graph = Self {
            moves: Vec::new(),
            entries_and_exits: index_vec![EntriesAndExits::default(); network.stations.len() + network.sources.len()],
        };
        let mut known: FxHashMap<_, usize> = FxHashMap::default();
        let mut add = |moves: &mut Vec<Move>, new: Move| match known.get(&(new.from, new.to)) {
            Some(&index) if new.item.is_none() => moves[index].flow += new.flow,
            _ => {
                known.insert((new.from, new.to), moves.len());
                moves.push(new);
            }
        };
        // What products do not account for at a station is plain parts, which take its routes.
        let mut plain: IndexVec<CardId, f64> = network
            .stations
            .iter()
            .map(|station| passed.get(&*station.name).copied().unwrap_or(0.0))
            .collect();
        let mut hops = Vec::new();
        let by_name: FxHashMap<&str, _> = network
            .products
            .iter()
            .map(|product| (&*product.name, product))
            .collect();
        for product in &network.products {
            let flow = flows.get(&*product.name).copied().unwrap_or(0.0);
            let ways = |operation: &Operation| {
                operation
                    .ways()
                    .filter_map(|way| card(&way.station))
                    .collect::<Vec<_>>()
            };
            let path: Vec<Vec<CardId>> = product.operations.iter().map(ways).collect();
            let routing = Routing::of(product);
            let visits = routing.visits(|_| 1.0);
            let mut hop = |before: &[CardId], after: &[CardId], flow: f64| {
                let flow = flow / (before.len() * after.len()) as f64;
                hops.extend(before.iter().flat_map(|&from| {
                    after.iter().map(move |&to| Move {
                        from,
                        to,
                        item: None,
                        share: None,
                        flow,
                    })
                }));
            };
            for (place, before) in path.iter().enumerate() {
                let Some(&card) = before.first() else {
                    continue;
                };
                let passing = flow * visits[place].min(limits::VISITS);
                plain[card] = (plain[card] - passing).max(0.0);
                for (to, chance) in routing.moves_after(place).take(MOST_MOVES) {
                    match to {
                        Some(to) => hop(before, &path[to], passing * chance),
                        None if product.demand != 0.0 => {
                            *graph.entries_and_exits[card].leaving.get_or_insert(0.0) +=
                                passing * chance
                        }
                        None => {}
                    }
                }
            }
            let Some(first) = path.iter().find(|ways| !ways.is_empty()) else {
                continue;
            };
            for component in &product.components {
                let made_at = by_name
                    .get(&*component.product)
                    .and_then(|it| it.operations.last())
                    .map(ways);
                hop(&made_at.unwrap_or_default(), first, flow);
            }
            if product.components.is_empty() {
                *graph.entries_and_exits[first[0]]
                    .entering
                    .get_or_insert(0.0) += flow;
            }
        }
        for (id, source) in network.sources.iter_enumerated() {
            if let Some(to) = source.to.as_deref().and_then(card) {
                let from = CardId::new(network.stations.len() + id.index());
                add(
                    &mut graph.moves,
                    Move {
                        from,
                        to,
                        item: Some(Item::Source(id)),
                        share: None,
                        flow: sent.get(&*source.name).copied().unwrap_or(0.0),
                    },
                );
            }
        }
        for (id, route) in network.routes.iter_enumerated() {
            if let (Some(from), Some(to)) = (card(&route.from), card(&route.to)) {
                let item = Some(Item::Route(id));
                let share = Some(route.probability);
                add(
                    &mut graph.moves,
                    Move {
                        from,
                        to,
                        item,
                        share,
                        flow: plain[from] * route.probability,
                    },
                );
            }
        }
        let mut is_fed = index_vec![false; graph.entries_and_exits.len()];
        for it in &graph.moves {
            is_fed[it.to] = true;
        }
        for (station, routed) in plain.indices().zip(network.routed_shares()) {
            if is_fed[station] && routed < 1.0 - limits::SHARE_SLACK {
                *graph.entries_and_exits[station].leaving.get_or_insert(0.0) +=
                    plain[station] * (1.0 - routed);
                graph.entries_and_exits[station].exit_share = Some(1.0 - routed);
            }
        }
        for hop in hops {
            add(&mut graph.moves, hop);
        }
        graph
    }

    /// Leaves out the ways in and out that carry less than half of what the largest does.
    pub fn keep_main_doors(&mut self) {
        if self.entries_and_exits.len() <= MOST_WITH_EVERY_DOOR {
            return;
        }
        let most_in = self
            .entries_and_exits
            .iter()
            .filter_map(|entries_and_exits| entries_and_exits.entering)
            .fold(0.0, f64::max);
        let most_out = self
            .entries_and_exits
            .iter()
            .filter_map(|entries_and_exits| entries_and_exits.leaving)
            .fold(0.0, f64::max);
        for entries_and_exits in &mut self.entries_and_exits {
            entries_and_exits.entering = entries_and_exits
                .entering
                .filter(|&flow| flow >= 0.5 * most_in);
            entries_and_exits.leaving = entries_and_exits
                .leaving
                .filter(|&flow| flow >= 0.5 * most_out || entries_and_exits.exit_share.is_some());
        }
    }

    /// The width of the arrow for any flow.
    pub fn widths(&self) -> impl Fn(f64) -> f32 + use<> {
        let entries_and_exits = self
            .entries_and_exits
            .iter()
            .flat_map(|entries_and_exits| [entries_and_exits.entering, entries_and_exits.leaving])
            .flatten();
        let most = self
            .moves
            .iter()
            .map(|it| it.flow)
            .chain(entries_and_exits)
            .fold(1e-300, f64::max);
        move |flow| 1.25 + 4.25 * (flow / most).max(0.0) as f32
    }
}

/// The orders for each product per time unit, those as a component included.
fn product_flows<'a>(network: &'a Network, solution: Option<&Solution>) -> FxHashMap<&'a str, f64> {
    let admitted: FxHashMap<&str, f64> = solution
        .iter()
        .flat_map(|it| &it.products)
        .map(|it| (&*it.name, it.admitted))
        .collect();
    let own = |product: &'a Product| {
        let ordered = product.demand / f64::from(product.lot_size.max(1));
        (
            &*product.name,
            admitted
                .get(&*product.name)
                .copied()
                .unwrap_or(ordered)
                .max(0.0),
        )
    };
    let mut flows: FxHashMap<&str, f64> = network.products.iter().map(own).collect();
    let mut added = flows.clone();
    for _ in 0..limits::COMPONENT_DEPTH {
        let parents = std::mem::take(&mut added);
        for product in network
            .products
            .iter()
            .filter(|product| !product.components.is_empty())
        {
            let Some(&flow) = parents.get(&*product.name) else {
                continue;
            };
            for component in &product.components {
                *added.entry(&component.product).or_default() += flow;
                *flows.entry(&component.product).or_default() += flow;
            }
        }
    }
    flows
}
