//! The hall in which the stations stand. Lengths are metres, from its top left corner.

use serde::Deserialize;

use super::name::Name;

/// To the right, then down.
pub type Point = [f64; 2];
/// The width, then the depth.
pub type Size = [f64; 2];

/// Lengths that differ by less are equal but for rounding.
pub const ROUNDING: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Floor {
    pub size: Size,
    /// What a layout keeps between two stations.
    #[serde(default)]
    pub gap: f64,
    #[serde(default)]
    pub obstacles: Vec<Obstacle>,
    pub picture: Option<Picture>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Obstacle {
    #[serde(default)]
    pub name: Name,
    pub at: Point,
    pub size: Size,
}

/// A drawing of the hall that lies under the plan.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Picture {
    /// A relative path starts at the shop's file.
    pub file: String,
    pub at: Point,
    pub size: Size,
}

/// A rectangle along the axes, by its centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Footprint {
    pub at: Point,
    pub size: Size,
}

impl Floor {
    pub fn empty(size: Size) -> Self {
        Self {
            size,
            gap: 0.0,
            obstacles: Vec::new(),
            picture: None,
        }
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::between([0.0; 2], self.size)
    }
}

impl Obstacle {
    pub fn footprint(&self) -> Footprint {
        Footprint {
            at: self.at,
            size: self.size,
        }
    }

    /// As a sentence names it.
    pub fn describe(&self) -> String {
        match &*self.name {
            "" => "an obstacle".into(),
            name => format!("the obstacle \"{name}\""),
        }
    }
}

impl Picture {
    pub fn footprint(&self) -> Footprint {
        Footprint {
            at: self.at,
            size: self.size,
        }
    }
}

impl Footprint {
    /// Of two opposite corners.
    pub fn between(one: Point, other: Point) -> Self {
        Self {
            at: [0, 1].map(|axis| one[axis].midpoint(other[axis])),
            size: [0, 1].map(|axis| (one[axis] - other[axis]).abs()),
        }
    }

    pub fn low(self) -> Point {
        [0, 1].map(|axis| self.at[axis] - self.size[axis] / 2.0)
    }

    pub fn high(self) -> Point {
        [0, 1].map(|axis| self.at[axis] + self.size[axis] / 2.0)
    }

    pub fn corners(self) -> [Point; 4] {
        let [left, top] = self.low();
        let [right, bottom] = self.high();
        [[left, top], [right, top], [right, bottom], [left, bottom]]
    }

    pub fn area(self) -> f64 {
        self.size[0] * self.size[1]
    }

    /// The free length between the two along the axis that has more. Negative where they overlap.
    pub fn clearance(self, other: Self) -> f64 {
        let along = |axis: usize| {
            (self.at[axis] - other.at[axis]).abs() - self.size[axis].midpoint(other.size[axis])
        };
        along(0).max(along(1))
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.clearance(other) < -ROUNDING
    }

    pub fn contains(self, other: Self) -> bool {
        (0..2).all(|axis| {
            other.low()[axis] > self.low()[axis] - ROUNDING
                && other.high()[axis] < self.high()[axis] + ROUNDING
        })
    }
}

/// The point so far `along` a path, as a share of its length.
pub fn point_on(path: &[Point], along: f64) -> Option<Point> {
    let length: f64 = path
        .array_windows()
        .map(|&[from, to]| manhattan(from, to))
        .sum();
    let mut left = along.clamp(0.0, 1.0) * length;
    for &[from, to] in path.array_windows() {
        let leg = manhattan(from, to);
        if left < leg {
            return Some([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * left / leg));
        }
        left -= leg;
    }
    path.last().copied()
}

/// The length of a way along the axes that nothing hinders.
pub fn manhattan(one: Point, other: Point) -> f64 {
    (one[0] - other[0]).abs() + (one[1] - other[1]).abs()
}
