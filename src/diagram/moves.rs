//! Where parts go in a network that may be half built: sources, routes and products' operations as one graph.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::CardId;
use crate::model::{Item, Network, limits};
use crate::solve::Solution;

pub struct Moves {
    pub moves: Vec<Move>,
    pub doors: IndexVec<CardId, Doors>,
}

pub struct Move {
    pub from: CardId,
    pub to: CardId,
    /// The route or the source. `None` where only products go this way.
    pub item: Option<Item>,
    pub share: Option<f64>,
    /// Parts per time unit, or 0 without a solution.
    pub flow: f64,
}

/// The flows between a station and the world outside, other than from sources.
#[derive(Clone, Copy, Default)]
pub struct Doors {
    pub entering: Option<f64>,
    pub leaving: Option<f64>,
    /// What its routes leave of 1.
    pub exit_share: Option<f64>,
}

impl Moves {
    pub fn new(network: &Network, solution: Option<&Solution>) -> Self {
        let ids = network.station_ids();
        let card = |name: &str| ids.get(name).map(|id| CardId::new(id.index()));
        let stations = solution.iter().flat_map(|it| &it.stations).map(|station| (&*station.name, station.throughput));
        let feeds = solution
            .iter()
            .flat_map(|it| it.sources.iter().chain(&it.products))
            .map(|feed| (&*feed.name, feed.throughput));
        let made: FxHashMap<&str, f64> = stations.chain(feeds).collect();
        let made = |name: &str| made.get(name).copied().unwrap_or(0.0);

        let mut graph = Self {
            moves: Vec::new(),
            doors: index_vec![Doors::default(); network.stations.len() + network.sources.len()],
        };
        let mut known = FxHashMap::default();
        let mut add =
            |moves: &mut Vec<Move>, new: Move| match known.get(&(new.from, new.to)).filter(|_| new.item.is_none()) {
                Some(&index) => moves.get_mut(index).into_iter().for_each(|old: &mut Move| old.flow += new.flow),
                None => {
                    known.insert((new.from, new.to), moves.len());
                    moves.push(new);
                }
            };
        // What products do not account for at a station is plain parts, which take its routes.
        let mut plain: IndexVec<CardId, f64> = network.stations.iter().map(|station| made(&station.name)).collect();
        let mut hops = Vec::new();
        for product in &network.products {
            let (flow, path) =
                (made(&product.name), product.operations.iter().filter_map(|it| card(&it.station)).collect::<Vec<_>>());
            path.iter().for_each(|&station| plain[station] = (plain[station] - flow).max(0.0));
            hops.extend(path.array_windows().map(|&[from, to]| Move { from, to, item: None, share: None, flow }));
            if let (Some(&first), Some(&last)) = (path.first(), path.last()) {
                *graph.doors[first].entering.get_or_insert(0.0) += flow;
                *graph.doors[last].leaving.get_or_insert(0.0) += flow;
            }
        }
        for (id, source) in network.sources.iter_enumerated() {
            if let Some(to) = source.to.as_deref().and_then(card) {
                let from = CardId::new(network.stations.len() + id.index());
                add(
                    &mut graph.moves,
                    Move { from, to, item: Some(Item::Source(id)), share: None, flow: made(&source.name) },
                );
            }
        }
        for (id, route) in network.routes.iter_enumerated() {
            if let (Some(from), Some(to)) = (card(&route.from), card(&route.to)) {
                let (item, share) = (Some(Item::Route(id)), Some(route.probability));
                add(&mut graph.moves, Move { from, to, item, share, flow: plain[from] * route.probability });
            }
        }
        let mut is_fed = index_vec![false; graph.doors.len()];
        graph.moves.iter().for_each(|it| is_fed[it.to] = true);
        for (station, routed) in plain.indices().zip(network.routed_shares()) {
            if is_fed[station] && routed < 1.0 - limits::SHARE_SLACK {
                *graph.doors[station].leaving.get_or_insert(0.0) += plain[station] * (1.0 - routed);
                graph.doors[station].exit_share = Some(1.0 - routed);
            }
        }
        hops.into_iter().for_each(|hop| add(&mut graph.moves, hop));
        graph
    }

    /// The width of the arrow for any flow.
    pub fn widths(&self) -> impl Fn(f64) -> f32 + use<> {
        let doors = self.doors.iter().flat_map(|doors| [doors.entering, doors.leaving]).flatten();
        let most = self.moves.iter().map(|it| it.flow).chain(doors).fold(1e-300, f64::max);
        move |flow| 1.25 + 4.25 * (flow / most).max(0.0) as f32
    }
}
