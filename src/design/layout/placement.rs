//! A valid placement with its distance, and one change to it that is tried and then kept or undone.

use index_vec::{IndexVec, index_vec};

use super::detours::Endpoint;
use super::problem::{BlockId, Problem, Rects};
use super::rect::{Direction, Rect};
use crate::model::{Point, manhattan};

/// In one change.
const MOST_PUSHES: usize = 32;

pub struct Placement<'a> {
    pub problem: &'a Problem,
    pub rects: Rects,
    /// Loaded metres per time unit, before the change.
    pub distance: f64,
    /// Counts the distances taken and the rectangles compared, which is where the time goes.
    pub work: u64,
    /// Before the change, and with it.
    centres: IndexVec<BlockId, [Point; 2]>,
    /// With the change. Empty on a floor without obstacles.
    endpoints: IndexVec<BlockId, Endpoint>,
    /// For each pair of partners, before the change.
    detours: Vec<f64>,
    /// The blocks that the change moves, each with where it was.
    moved: Vec<(BlockId, Rect)>,
    /// A pair of two moved blocks is met from both sides, so each counts half.
    weights: IndexVec<BlockId, f64>,
    pushers: Vec<(BlockId, Option<Direction>)>,
    old_endpoints: Vec<(BlockId, Endpoint)>,
    new_detours: Vec<(u32, f64)>,
}

impl<'a> Placement<'a> {
    pub fn new(problem: &'a Problem, rects: Rects) -> Self {
        let centres = problem.centres(&rects);
        let endpoints: IndexVec<BlockId, Endpoint> = problem
            .detours
            .iter()
            .flat_map(|detours| centres.iter().map(|&at| detours.endpoint(at)))
            .collect();
        let mut detours = vec![0.0; problem.pairs];
        let mut distance = 0.0;
        for (block, partners) in problem.partners.iter_enumerated() {
            for partner in partners.iter().filter(|partner| partner.block > block) {
                let detour = problem.detours.as_ref().map_or(0.0, |it| {
                    it.between(&endpoints[block], &endpoints[partner.block], &mut 0)
                });
                detours[partner.pair as usize] = detour;
                distance +=
                    partner.parts * (manhattan(centres[block], centres[partner.block]) + detour);
            }
        }
        Self {
            problem,
            rects,
            distance,
            work: 0,
            weights: index_vec![1.0; centres.len()],
            centres: centres.iter().map(|&centre| [centre; 2]).collect(),
            endpoints,
            detours,
            moved: Vec::new(),
            pushers: Vec::new(),
            old_endpoints: Vec::new(),
            new_detours: Vec::new(),
        }
    }

    /// Also of a block that stays.
    pub fn rect_of(&self, block: BlockId) -> Rect {
        let anchor = || Rect::around(self.problem.anchors[block.index() - self.rects.len()]);
        self.rects.get(block).copied().unwrap_or_else(anchor)
    }

    pub fn put(&mut self, block: BlockId, rect: Rect) {
        if self.weights[block] == 1.0 {
            self.weights[block] = 0.5;
            self.moved.push((block, self.rects[block]));
        }
        self.rects[block] = rect;
        self.centres[block][1] = rect.centre();
    }

    /// The first block from this one on, other than `own`, that has some of the area.
    pub fn first_in(&mut self, area: Rect, from: BlockId, own: BlockId) -> Option<BlockId> {
        let mut blocks = (from.index()..).zip(&self.rects.raw[from.index()..]);
        let found = blocks.find(|&(place, rect)| rect.overlaps(area) && place != own.index());
        self.work += (found.map_or(self.rects.len(), |(place, _)| place) - from.index()) as u64 / 2;
        found.map(|(place, _)| BlockId::new(place))
    }

    /// Pushes aside what is in the way of the blocks that were put: in the `direction`, or else by the shortest way.
    /// Returns whether the placement is valid again.
    pub fn make_room(&mut self, direction: Option<Direction>) -> bool {
        let put = self.moved.len();
        let problem = self.problem;
        self.work += (put * problem.taken.len()) as u64 / 2;
        if !self
            .moved
            .iter()
            .all(|&(block, _)| problem.admits(self.rects[block]))
        {
            return false;
        }
        self.pushers.clear();
        self.pushers
            .extend(self.moved.iter().map(|&(block, _)| (block, direction)));
        let mut pushes = 0;
        while let Some((pusher, direction)) = self.pushers.pop() {
            let claimed = self.rects[pusher].grown(problem.gap);
            let mut next = BlockId::new(0);
            while let Some(block) = self.first_in(claimed, next, pusher) {
                next = block + 1;
                pushes += 1;
                if pushes > MOST_PUSHES
                    || self.moved[..put].iter().any(|&(other, _)| other == block)
                {
                    return false;
                }
                let rect = self.rects[block];
                let allowed = direction
                    .as_ref()
                    .map_or(&Direction::ALL[..], std::slice::from_ref);
                self.work += (allowed.len() * (4 + problem.taken.len() / 2)) as u64;
                let ways = allowed.iter().map(|&way| (way, rect.beyond(claimed, way)));
                let shortest = ways
                    .filter(|&(_, to)| problem.admits(to))
                    .min_by_key(|(_, to)| to.offset_from(rect));
                let Some((way, to)) = shortest else {
                    return false;
                };
                self.put(block, to);
                self.pushers.push((block, Some(way)));
            }
        }
        true
    }

    /// What the change adds to the distance, unless that is more than `most`.
    pub fn rise(&mut self, most: f64) -> Option<f64> {
        // At best, no detour is left.
        let mut rise = 0.0;
        for &(block, _) in &self.moved {
            let [old, new] = self.centres[block];
            for partner in &self.problem.partners[block] {
                let [other_old, other_new] = self.centres[partner.block];
                let before = manhattan(old, other_old) + self.detours[partner.pair as usize];
                rise += self.weights[partner.block]
                    * partner.parts
                    * (manhattan(new, other_new) - before);
            }
            self.work += self.problem.partners[block].len() as u64;
        }
        let Some(detours) = self.problem.detours.as_ref().filter(|_| rise <= most) else {
            return (rise <= most).then_some(rise);
        };
        for &(block, _) in &self.moved {
            let new = detours.endpoint(self.centres[block][1]);
            self.old_endpoints
                .push((block, std::mem::replace(&mut self.endpoints[block], new)));
            self.work += 2 * detours.corners() as u64;
        }
        for &(block, _) in &self.moved {
            for partner in &self.problem.partners[block] {
                let detour = detours.between(
                    &self.endpoints[block],
                    &self.endpoints[partner.block],
                    &mut self.work,
                );
                self.work += 3;
                self.new_detours.push((partner.pair, detour));
                rise += self.weights[partner.block] * partner.parts * detour;
                if rise > most {
                    return None;
                }
            }
        }
        Some(rise)
    }

    /// With what [`Self::rise`] gave.
    pub fn keep(&mut self, rise: f64) {
        self.distance += rise;
        for (block, _) in self.moved.drain(..) {
            self.weights[block] = 1.0;
            self.centres[block][0] = self.centres[block][1];
        }
        for (pair, detour) in self.new_detours.drain(..) {
            self.detours[pair as usize] = detour;
        }
        self.old_endpoints.clear();
    }

    pub fn undo(&mut self) {
        for (block, rect) in self.moved.drain(..) {
            self.weights[block] = 1.0;
            self.rects[block] = rect;
            self.centres[block][1] = self.centres[block][0];
        }
        for (block, endpoint) in self.old_endpoints.drain(..) {
            self.endpoints[block] = endpoint;
        }
        self.new_detours.clear();
    }
}
