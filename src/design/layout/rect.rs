//! Rectangles in whole millimetres, so that stations can fill a floor exactly.

use crate::model::{Footprint, Point, Size};

const PER_METRE: f64 = 1000.0;
/// In millimetres. A length this near a whole one is that one.
const NEARLY: f64 = 1e-4;

pub type Extent = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub low: Extent,
    pub high: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Direction {
    pub axis: usize,
    pub is_forward: bool,
}

/// Which of its edges a rectangle has in line with another's, along one axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Low,
    Centre,
    High,
}

pub fn rounded_up(metres: f64) -> i32 {
    (metres * PER_METRE - NEARLY).ceil() as i32
}

pub fn rounded_down(metres: f64) -> i32 {
    (metres * PER_METRE + NEARLY).floor() as i32
}

pub fn turned<T: Copy>([width, depth]: [T; 2]) -> [T; 2] {
    [depth, width]
}

impl Direction {
    pub const ALL: [Self; 4] = [
        Self {
            axis: 0,
            is_forward: true,
        },
        Self {
            axis: 0,
            is_forward: false,
        },
        Self {
            axis: 1,
            is_forward: true,
        },
        Self {
            axis: 1,
            is_forward: false,
        },
    ];
}

impl Alignment {
    pub const ALL: [Self; 3] = [Self::Low, Self::Centre, Self::High];

    pub fn mirrored(self) -> Self {
        Self::ALL[2 - self as usize]
    }
}

impl Rect {
    pub fn new(low: Extent, size: Extent) -> Self {
        Self {
            low,
            high: [low[0] + size[0], low[1] + size[1]],
        }
    }

    /// The smallest that holds it.
    pub fn around(footprint: Footprint) -> Self {
        Self {
            low: footprint.low().map(rounded_down),
            high: footprint.high().map(rounded_up),
        }
    }

    pub fn size(self) -> Extent {
        [self.high[0] - self.low[0], self.high[1] - self.low[1]]
    }

    /// In metres.
    pub fn centre(self) -> Point {
        [0, 1].map(|axis| f64::from(self.low[axis] + self.high[axis]) / (2.0 * PER_METRE))
    }

    /// Of a station of this size, turned if it is.
    pub fn footprint(self, size: Size) -> Footprint {
        let is_turned = size.map(rounded_up) != self.size();
        Footprint {
            at: self.centre(),
            size: if is_turned { turned(size) } else { size },
        }
    }

    pub fn grown(self, margin: i32) -> Self {
        Self {
            low: self.low.map(|it| it - margin),
            high: self.high.map(|it| it + margin),
        }
    }

    pub fn overlaps_along(self, other: Self, axis: usize) -> bool {
        (self.low[axis] < other.high[axis]) & (other.low[axis] < self.high[axis])
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.overlaps_along(other, 0) & self.overlaps_along(other, 1)
    }

    pub fn contains(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    pub fn shifted(mut self, axis: usize, by: i32) -> Self {
        self.low[axis] += by;
        self.high[axis] += by;
        self
    }

    pub fn aligned(self, with: Self, axis: usize, alignment: Alignment) -> Self {
        let to_low = with.low[axis] - self.low[axis];
        let to_high = with.high[axis] - self.high[axis];
        let by = match alignment {
            Alignment::Low => to_low,
            Alignment::Centre => to_low.midpoint(to_high),
            Alignment::High => to_high,
        };
        self.shifted(axis, by)
    }

    /// Touching that side of `other`.
    pub fn beyond(self, other: Self, Direction { axis, is_forward }: Direction) -> Self {
        let by = if is_forward {
            other.high[axis] - self.low[axis]
        } else {
            other.low[axis] - self.high[axis]
        };
        self.shifted(axis, by)
    }

    /// Moved as little as it takes.
    pub fn within(self, bounds: Self) -> Self {
        (0..2).fold(self, |rect, axis| {
            let by = (bounds.high[axis] - rect.high[axis])
                .min(0)
                .max(bounds.low[axis] - rect.low[axis]);
            rect.shifted(axis, by)
        })
    }

    pub fn offset_from(self, other: Self) -> i32 {
        (self.low[0] - other.low[0]).abs() + (self.low[1] - other.low[1]).abs()
    }
}
