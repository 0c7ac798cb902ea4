//! How far the stations are from each other.

use std::sync::OnceLock;

use index_vec::IndexVec;

use super::floor::{Point, manhattan};
use super::network::{Network, StationId};
use super::paths::{Node, Paths};

/// So many parts per time unit go from one station to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    pub from: StationId,
    pub to: StationId,
    pub parts: f64,
}

#[derive(Debug)]
pub struct Distances {
    paths: Paths,
    nodes: IndexVec<StationId, Option<Node>>,
    /// From each station, worked out when one of its paths first needs a second bend.
    detours: IndexVec<StationId, OnceLock<IndexVec<StationId, f64>>>,
}

impl Distances {
    pub fn of(network: &Network) -> Self {
        let paths = network.floor.as_ref().map(Paths::on).unwrap_or_default();
        let stations = || network.stations.iter();
        Self {
            nodes: stations()
                .map(|station| Some(paths.node(station.at?)))
                .collect(),
            detours: stations().map(|_| OnceLock::new()).collect(),
            paths,
        }
    }

    pub fn stations(&self) -> usize {
        self.nodes.len()
    }

    /// Infinite where no path leads, or a station has no place.
    pub fn between(&self, from: StationId, to: StationId) -> f64 {
        let (Some(start), Some(end)) = (&self.nodes[from], &self.nodes[to]) else {
            return f64::INFINITY;
        };
        if from == to || start.sees(end) {
            return manhattan(start.at, end.at);
        }
        let to_all = || {
            let tree = self.paths.tree(*start);
            let distance = |node: &Option<Node>| {
                node.as_ref()
                    .map_or(f64::INFINITY, |node| tree.distance(node))
            };
            self.nodes.iter().map(distance).collect()
        };
        self.detours[from].get_or_init(to_all)[to]
    }

    /// Metres per time unit. Infinite where a flow has no path.
    pub fn total(&self, flows: impl Iterator<Item = Flow>) -> f64 {
        flows.fold(0.0, |sum, flow| {
            sum + flow.parts * self.between(flow.from, flow.to)
        })
    }

    /// With every bend.
    pub fn path(&self, from: StationId, to: StationId) -> Option<Vec<Point>> {
        self.paths.path(self.nodes[from]?, self.nodes[to]?)
    }

    /// Of the first move that has no path, the station that reaches fewer others.
    pub fn first_walled_in(
        &self,
        mut moves: impl Iterator<Item = (StationId, StationId)>,
    ) -> Option<StationId> {
        let (from, to) = moves.find(|&(from, to)| self.between(from, to).is_infinite())?;
        let reached = |station: StationId| {
            let is_covered = self.nodes[station].is_some_and(|node| !node.sees(&node));
            self.nodes
                .indices()
                .filter(|&other| !is_covered && self.between(station, other).is_finite())
                .count()
        };
        Some(if reached(from) < reached(to) {
            from
        } else {
            to
        })
    }
}
