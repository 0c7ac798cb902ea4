//! The line of an arrow: cubic Bézier curves, end to end.

use emath::{Pos2, Rect};

/// A corner is rounded from this far before it.
const CORNER_RADIUS: f32 = 14.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Curve(pub [Pos2; 4]);

/// It has at least one curve.
#[derive(Clone, Debug)]
pub struct Path(Vec<Curve>);

impl From<Curve> for Path {
    fn from(curve: Curve) -> Self {
        Self(vec![curve])
    }
}

impl Path {
    /// Straight from each point to the next, with rounded corners.
    pub fn through(start: Pos2, corners: &[Pos2], end: Pos2) -> Self {
        let points = [&[start], corners, &[end]].concat();
        let mut curves = Vec::new();
        let mut reached = start;
        for &[before, corner, after] in points.array_windows() {
            let towards = |other: Pos2| {
                corner
                    + CORNER_RADIUS.min(0.3 * corner.distance(other))
                        * (other - corner).normalized()
            };
            let (entry, exit) = (towards(before), towards(after));
            curves.push(Curve::straight(reached, entry));
            curves.push(Curve([
                entry,
                entry.lerp(corner, 0.67),
                exit.lerp(corner, 0.67),
                exit,
            ]));
            reached = exit;
        }
        curves.push(Curve::straight(reached, end));
        Self(curves)
    }

    /// All curves but the last, and the last.
    pub fn split_last(&self) -> (&[Curve], Curve) {
        let last = self.0.len() - 1;
        (&self.0[..last], self.0[last])
    }

    pub fn length(&self) -> f32 {
        self.0.iter().map(|curve| curve.length()).sum()
    }

    /// The point so far along it, from 0 to 1.
    pub fn at(&self, along: f32) -> Pos2 {
        let (earlier, last) = self.split_last();
        if earlier.is_empty() {
            return last.at(along);
        }
        let mut left = along * self.length();
        for curve in earlier {
            if left < curve.length() {
                return curve.at(left / curve.length());
            }
            left -= curve.length();
        }
        last.at((left / last.length().max(1e-3)).min(1.0))
    }

    /// So many pieces of each curve.
    pub fn samples(&self, pieces: u32) -> impl Iterator<Item = Pos2> {
        self.0.iter().flat_map(move |curve| curve.samples(pieces))
    }
}

impl Curve {
    fn straight(start: Pos2, end: Pos2) -> Self {
        Self::bent(start, end, 0.0)
    }

    /// About.
    fn length(self) -> f32 {
        let corners: Vec<Pos2> = self.samples(4).collect();
        corners
            .array_windows()
            .map(|[start, end]| start.distance(*end))
            .sum()
    }

    pub fn bent(start: Pos2, end: Pos2, bend: f32) -> Self {
        let aside = bend * (end - start).normalized().rot90();
        // A wide bend rises steeply, so that it clears the cards next to its ends.
        let inset = if bend.abs() > 60.0 { 0.1 } else { 0.33 };
        Self([
            start,
            start.lerp(end, inset) + aside,
            end.lerp(start, inset) + aside,
            end,
        ])
    }

    /// De Casteljau's construction with a parameter of its own at each level.
    fn blossom(self, [first, second, third]: [f32; 3]) -> Pos2 {
        let [a, b, c, d] = self.0;
        let [a, b, c] = [a.lerp(b, first), b.lerp(c, first), c.lerp(d, first)];
        a.lerp(b, second).lerp(b.lerp(c, second), third)
    }

    pub fn at(self, t: f32) -> Pos2 {
        self.blossom([t; 3])
    }

    pub fn samples(self, pieces: u32) -> impl Iterator<Item = Pos2> {
        (0..=pieces).map(move |piece| self.at(piece as f32 / pieces as f32))
    }

    /// The part that lies outside both cards.
    pub fn between(self, from: Rect, to: Rect) -> Self {
        let edge = |card: Rect, mut inside: f32| {
            let mut outside = 0.5;
            for _ in 0..12 {
                let middle = inside.midpoint(outside);
                if card.contains(self.at(middle)) {
                    inside = middle
                } else {
                    outside = middle
                }
            }
            outside
        };
        let start = edge(from, 0.0).min(0.49);
        let end = edge(to, 1.0).max(0.51);
        Self(
            [[start; 3], [start, start, end], [start, end, end], [end; 3]]
                .map(|levels| self.blossom(levels)),
        )
    }
}
