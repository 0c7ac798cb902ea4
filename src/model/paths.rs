//! The shortest paths along the axes among obstacles.
//!
//! Any such path can be pulled tight against the obstacles' corners, and then has one bend at most between two of them.
//! So Dijkstra's algorithm needs only the corners, joined where one of the two L-shaped paths is free.

use super::floor::{Floor, Point, ROUNDING, manhattan};

#[derive(Debug, Default)]
pub struct Paths {
    /// The low and the high corner of each obstacle's inside.
    obstacles: Vec<[Point; 2]>,
    corners: Vec<Node>,
}

/// A point, with how far one can go straight from it.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub at: Point,
    low: Point,
    high: Point,
}

/// The shortest paths from one point.
pub struct PathTree<'a> {
    paths: &'a Paths,
    root: Node,
    /// For each corner, its distance and the corner before it.
    reached: Vec<(f64, Option<usize>)>,
}

impl Node {
    fn reaches(&self, axis: usize, other: &Self) -> bool {
        self.low[axis] <= other.at[axis] && other.at[axis] <= self.high[axis]
    }

    /// Whether the path is free that goes across first, and then up or down.
    fn turns_to(&self, other: &Self) -> bool {
        self.reaches(0, other) && other.reaches(1, self)
    }

    /// Whether a path with one bend joins the two.
    pub fn sees(&self, other: &Self) -> bool {
        self.turns_to(other) || other.turns_to(self)
    }
}

impl Paths {
    pub fn on(floor: &Floor) -> Self {
        let footprints = || floor.obstacles.iter().map(|obstacle| obstacle.footprint());
        let inside = footprints().map(|it| {
            [
                it.low().map(|it| it + ROUNDING),
                it.high().map(|it| it - ROUNDING),
            ]
        });
        let mut paths = Self {
            obstacles: inside.collect(),
            corners: Vec::new(),
        };
        // Nothing squeezes between an obstacle and the wall that it touches.
        let is_within = |corner: &Point| {
            (0..2).all(|axis| (ROUNDING..floor.size[axis] - ROUNDING).contains(&corner[axis]))
        };
        let corners = footprints().flat_map(|it| it.corners()).filter(is_within);
        paths.corners = corners
            .map(|corner| paths.node(corner))
            .filter(|node| node.sees(node))
            .collect();
        paths
    }

    pub fn corners(&self) -> &[Node] {
        &self.corners
    }

    /// One within an obstacle sees nothing.
    pub fn node(&self, at: Point) -> Node {
        let mut node = Node {
            at,
            low: [f64::NEG_INFINITY; 2],
            high: [f64::INFINITY; 2],
        };
        for [low, high] in &self.obstacles {
            for (axis, across) in [(0, 1), (1, 0)] {
                if at[across] <= low[across] || high[across] <= at[across] {
                    continue;
                }
                if at[axis] < high[axis] {
                    node.high[axis] = node.high[axis].min(low[axis]);
                }
                if at[axis] > low[axis] {
                    node.low[axis] = node.low[axis].max(high[axis]);
                }
            }
        }
        node
    }

    /// With every bend.
    pub fn path(&self, from: Node, to: Node) -> Option<Vec<Point>> {
        let corners = if from.sees(&to) {
            Vec::new()
        } else {
            self.tree(from).corners_towards(&to)?
        };
        let nodes = [vec![from], corners, vec![to]].concat();
        let mut points = vec![from.at];
        for [from, to] in nodes.array_windows() {
            let bend = if from.turns_to(to) {
                [to.at[0], from.at[1]]
            } else {
                [from.at[0], to.at[1]]
            };
            points.extend([bend, to.at]);
        }
        points.dedup();
        Some(points)
    }

    pub fn tree(&self, root: Node) -> PathTree<'_> {
        let mut reached = vec![(f64::INFINITY, None); self.corners.len()];
        let mut open: Vec<usize> = (0..self.corners.len()).collect();
        let (mut last, mut node, mut distance) = (None, root, 0.0);
        loop {
            let mut nearest = (f64::INFINITY, 0);
            for (place, &corner) in open.iter().enumerate() {
                let through = distance + manhattan(node.at, self.corners[corner].at);
                if through < reached[corner].0 - ROUNDING && node.sees(&self.corners[corner]) {
                    reached[corner] = (through, last);
                }
                if reached[corner].0 < nearest.0 {
                    nearest = (reached[corner].0, place);
                }
            }
            if nearest.0.is_infinite() {
                return PathTree {
                    paths: self,
                    root,
                    reached,
                };
            }
            let corner = open.swap_remove(nearest.1);
            (last, node, distance) = (Some(corner), self.corners[corner], nearest.0);
        }
    }
}

impl PathTree<'_> {
    /// The distance, and the last corner on the way.
    fn approach(&self, to: &Node) -> (f64, Option<usize>) {
        if self.root.sees(to) {
            return (manhattan(self.root.at, to.at), None);
        }
        let corners = self.paths.corners.iter().zip(&self.reached).enumerate();
        corners
            .filter(|(_, (corner, _))| corner.sees(to))
            .map(|(place, (corner, (distance, _)))| {
                (distance + manhattan(corner.at, to.at), Some(place))
            })
            .min_by(|one, other| one.0.total_cmp(&other.0))
            .unwrap_or((f64::INFINITY, None))
    }

    /// Infinite where there is no path.
    pub fn distance(&self, to: &Node) -> f64 {
        self.approach(to).0
    }

    /// The corners on the way from the root.
    fn corners_towards(&self, to: &Node) -> Option<Vec<Node>> {
        let (distance, last) = self.approach(to);
        let backwards = std::iter::successors(last, |&corner| self.reached[corner].1);
        let mut corners: Vec<Node> = backwards.map(|corner| self.paths.corners[corner]).collect();
        corners.reverse();
        distance.is_finite().then_some(corners)
    }
}
