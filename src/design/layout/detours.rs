//! How much longer than the straight distance a path round the obstacles is, quickly enough for a search.

use crate::model::paths::{Node, Paths};
use crate::model::{Floor, Obstacle, Point, ROUNDING, manhattan};

/// The search goes round the longest ones only. The others are pillars beside them, and lengthen a path little.
const MOST_OBSTACLES: usize = 16;
/// A station that cannot be reached counts as so many times round the floor away.
const LAPS: f64 = 10.0;

pub struct Detours {
    paths: Paths,
    /// From each corner to each.
    between: Vec<Vec<f64>>,
    unreachable: f64,
}

#[derive(Clone, Copy)]
pub struct Endpoint {
    node: Node,
    /// A bit for each corner that it sees.
    corners: u64,
}

fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

impl Detours {
    /// `None` on an empty floor.
    pub fn on(floor: &Floor) -> Option<Self> {
        let length = |obstacle: &Obstacle| obstacle.size[0].max(obstacle.size[1]);
        let mut longest = floor.clone();
        longest
            .obstacles
            .sort_by(|one, other| length(other).total_cmp(&length(one)));
        longest.obstacles.truncate(MOST_OBSTACLES);
        let paths = Paths::on(&longest);
        let from = |corner: &Node| {
            let tree = paths.tree(*corner);
            paths.corners().iter().map(|to| tree.distance(to)).collect()
        };
        (!floor.obstacles.is_empty()).then_some(Self {
            between: paths.corners().iter().map(from).collect(),
            paths,
            unreachable: LAPS * 2.0 * (floor.size[0] + floor.size[1]),
        })
    }

    pub fn corners(&self) -> usize {
        self.between.len()
    }

    pub fn endpoint(&self, at: Point) -> Endpoint {
        let node = self.paths.node(at);
        let corners = self.paths.corners().iter().enumerate();
        Endpoint {
            node,
            corners: corners
                .map(|(place, corner)| u64::from(node.sees(corner)) << place)
                .sum(),
        }
    }

    /// Adds the pairs of corners that it tried to `work`.
    pub fn between(&self, from: &Endpoint, to: &Endpoint, work: &mut u64) -> f64 {
        if from.node.sees(&to.node) {
            return 0.0;
        }
        let corners = self.paths.corners();
        let straight = manhattan(from.node.at, to.node.at);
        let mut best = straight + self.unreachable;
        for first in members(from.corners) {
            let so_far = manhattan(from.node.at, corners[first].at);
            *work += 1;
            if so_far + manhattan(corners[first].at, to.node.at) > best - ROUNDING {
                continue;
            }
            for last in members(to.corners) {
                best = best.min(
                    so_far + self.between[first][last] + manhattan(corners[last].at, to.node.at),
                );
            }
            *work += u64::from(to.corners.count_ones());
        }
        best - straight
    }
}
