//! The changes that a search tries. Most put a station edge to edge with another, so that tight places are found.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::placement::Placement;
use super::problem::BlockId;
use super::rect::{Alignment, Direction, Extent, Rect, turned};

/// Steps of free length are whole multiples of this, in millimetres.
const STEP: i32 = 500;
/// The longest is the step times two to this power.
const MOST_DOUBLINGS: u32 = 4;
const CHANCE_OF_A_TURN: f64 = 0.25;

#[derive(Clone, Copy)]
pub enum ChangeKind {
    SwapWithAny,
    SwapWithNeighbour,
    /// With what stands beside a partner.
    SwapTowardsPartner,
    MoveBesidePartner,
    MoveAnywhere,
    /// Takes another's place, and pushes those between towards its own.
    Insert,
    Step,
    AlignWithPartner,
    SlideUntilContact,
    Turn,
}

impl ChangeKind {
    pub const ALL: [Self; 10] = [
        Self::SwapWithAny,
        Self::SwapWithNeighbour,
        Self::SwapTowardsPartner,
        Self::MoveBesidePartner,
        Self::MoveAnywhere,
        Self::Insert,
        Self::Step,
        Self::AlignWithPartner,
        Self::SlideUntilContact,
        Self::Turn,
    ];

    /// Makes a random change of this kind. Returns whether the placement is valid with it.
    pub fn attempt(
        self,
        placement: &mut Placement<'_>,
        generator: &mut Xoshiro256PlusPlus,
    ) -> bool {
        let block = BlockId::new(generator.random_range(0..placement.rects.len()));
        let rect = placement.rects[block];
        Change {
            placement,
            generator,
            block,
            rect,
        }
        .make(self)
        .is_some()
    }
}

struct Change<'a, 'p> {
    placement: &'a mut Placement<'p>,
    generator: &'a mut Xoshiro256PlusPlus,
    block: BlockId,
    rect: Rect,
}

impl Change<'_, '_> {
    fn make(&mut self, kind: ChangeKind) -> Option<()> {
        let rect = self.rect;
        match kind {
            ChangeKind::SwapWithAny => self.any_other().and_then(|other| self.swap(other)),
            ChangeKind::SwapWithNeighbour => {
                self.neighbour_of(rect).and_then(|other| self.swap(other))
            }
            ChangeKind::SwapTowardsPartner => {
                let partner = self.partner()?;
                self.neighbour_of(partner)
                    .and_then(|other| self.swap(other))
            }
            ChangeKind::MoveBesidePartner => {
                let partner = self.partner()?;
                let size = self.perhaps_turned(rect.size());
                let to = self.beside(partner, size);
                self.go(to, None)
            }
            ChangeKind::MoveAnywhere => {
                let floor = self.placement.problem.floor.high;
                let low = floor.map(|length| STEP * self.generator.random_range(0..=length / STEP));
                let size = self.perhaps_turned(rect.size());
                self.go(Rect::new(low, size), None)
            }
            ChangeKind::Insert => self.any_other().and_then(|other| self.insert(other)),
            ChangeKind::Step => {
                let direction = self.one_of(Direction::ALL);
                let length = STEP << self.generator.random_range(0..=MOST_DOUBLINGS);
                self.go(
                    rect.shifted(
                        direction.axis,
                        if direction.is_forward {
                            length
                        } else {
                            -length
                        },
                    ),
                    Some(direction),
                )
            }
            ChangeKind::AlignWithPartner => {
                let partner = self.partner()?;
                let axis = self.one_of([0, 1]);
                self.go(rect.aligned(partner, axis, Alignment::Centre), None)
            }
            ChangeKind::SlideUntilContact => self.slide(),
            ChangeKind::Turn => {
                let alignments = self.alignments();
                self.go(in_place_of(rect, turned(rect.size()), alignments), None)
            }
        }
    }

    fn one_of<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> T {
        choices[self.generator.random_range(0..N)]
    }

    fn alignments(&mut self) -> [Alignment; 2] {
        [self.one_of(Alignment::ALL), self.one_of(Alignment::ALL)]
    }

    fn any_other(&mut self) -> Option<BlockId> {
        let other = BlockId::new(self.generator.random_range(0..self.placement.rects.len()));
        (other != self.block).then_some(other)
    }

    /// Of two that are drawn, the one with more traffic.
    fn partner(&mut self) -> Option<Rect> {
        let partners = &self.placement.problem.partners[self.block];
        let mut drawn = || partners.get(self.generator.random_range(0..partners.len().max(1)));
        let (one, other) = drawn().zip(drawn())?;
        Some(self.placement.rect_of(if one.parts > other.parts {
            one.block
        } else {
            other.block
        }))
    }

    fn perhaps_turned(&mut self, size: Extent) -> Extent {
        let turns = size[0] != size[1] && self.generator.random_bool(CHANCE_OF_A_TURN);
        if turns && self.placement.problem.fits_the_floor(turned(size)) {
            turned(size)
        } else {
            size
        }
    }

    /// Mostly lying as what it replaces does.
    fn lying_as(&mut self, size: Extent, place: Rect) -> Extent {
        let [width, depth] = place.size();
        let crosses = width != depth && (size[0] > size[1]) != (width > depth);
        let turns = crosses && self.placement.problem.fits_the_floor(turned(size));
        self.perhaps_turned(if turns { turned(size) } else { size })
    }

    fn beside(&mut self, other: Rect, size: Extent) -> Rect {
        let side = self.one_of(Direction::ALL);
        let alignment = self.one_of(Alignment::ALL);
        let in_line = Rect::new(other.low, size).aligned(other, 1 - side.axis, alignment);
        in_line.beyond(other.grown(self.placement.problem.gap), side)
    }

    fn neighbour_of(&mut self, other: Rect) -> Option<BlockId> {
        let area = self.beside(other, self.rect.size());
        // From a random one on, or the first of two that share the area would always be chosen.
        let from = BlockId::new(self.generator.random_range(0..self.placement.rects.len()));
        let found = self.placement.first_in(area, from, self.block);
        found.or_else(|| self.placement.first_in(area, BlockId::new(0), self.block))
    }

    fn go(&mut self, to: Rect, push: Option<Direction>) -> Option<()> {
        let to = Some(to.within(self.placement.problem.floor)).filter(|&to| to != self.rect)?;
        self.placement.put(self.block, to);
        self.placement.make_room(push).then_some(())
    }

    fn swap(&mut self, other: BlockId) -> Option<()> {
        let (here, there) = (self.rect, self.placement.rects[other]);
        if here.size() == there.size() {
            self.placement.put(self.block, there);
            self.placement.put(other, here);
            return Some(());
        }
        let alignments = self.alignments();
        let others = if self.generator.random() {
            alignments
        } else {
            alignments.map(Alignment::mirrored)
        };
        let floor = self.placement.problem.floor;
        let size = self.lying_as(there.size(), here);
        self.placement
            .put(other, in_place_of(here, size, others).within(floor));
        let size = self.lying_as(here.size(), there);
        self.go(in_place_of(there, size, alignments), None)
    }

    fn insert(&mut self, other: BlockId) -> Option<()> {
        let there = self.placement.rects[other];
        let away = [0, 1].map(|axis| self.rect.low[axis] - there.low[axis]);
        let axis = usize::from(away[1].abs() > away[0].abs());
        let is_forward = away[axis] > 0;
        let mut alignments = self.alignments();
        alignments[axis] = if is_forward {
            Alignment::Low
        } else {
            Alignment::High
        };
        self.go(
            in_place_of(there, self.rect.size(), alignments),
            Some(Direction { axis, is_forward }),
        )
    }

    fn slide(&mut self) -> Option<()> {
        let Direction { axis, is_forward } = self.one_of(Direction::ALL);
        let problem = self.placement.problem;
        let rect = self.rect;
        let stations = self
            .placement
            .rects
            .iter()
            .map(|other| other.grown(problem.gap));
        let in_line = stations
            .chain(problem.taken.iter().copied())
            .filter(|other| other.overlaps_along(rect, 1 - axis));
        let ahead = in_line.map(|other| {
            if is_forward {
                other.low[axis] - rect.high[axis]
            } else {
                rect.low[axis] - other.high[axis]
            }
        });
        let free = ahead
            .filter(|&length| length >= 0)
            .min()
            .unwrap_or(problem.floor.high[axis]);
        self.placement.work += (self.placement.rects.len() + problem.taken.len()) as u64;
        self.go(
            rect.shifted(axis, if is_forward { free } else { -free }),
            None,
        )
    }
}

fn in_place_of(place: Rect, size: Extent, [across, down]: [Alignment; 2]) -> Rect {
    Rect::new(place.low, size)
        .aligned(place, 0, across)
        .aligned(place, 1, down)
}
