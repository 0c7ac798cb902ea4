//! The short arrows by which parts come into a station from outside, and leave the shop.

use emath::{Align, Pos2, Rect, Vec2, vec2};

use super::STATION_SIZE;
use super::mark::{Detail, Ink, Mark, Text, pointed};

const LABEL_SIZE: f32 = 11.0;
/// Where a way out may start, in halves of the card, from best to worst. A way in takes the mirror image.
const PLACES: [Vec2; 5] = [vec2(1.0, 0.0), vec2(0.8, 1.0), vec2(0.8, -1.0), vec2(0.0, 1.0), vec2(-0.8, 1.0)];

/// Its points are relative to the card's centre.
#[derive(Clone, Debug)]
pub struct Stub {
    ends: [Vec2; 2],
    width: f32,
    label: String,
    label_centre: Vec2,
}

impl Stub {
    /// `side` is −1 for the way in and 1 for the way out. It keeps clear of the `bearings` in use, and adds its own.
    pub fn new(side: f32, bearings: &mut Vec<Vec2>, width: f32, label: String) -> Self {
        let crowding =
            |place: &Vec2| bearings.iter().map(|bearing| bearing.dot(place.normalized())).fold(0.6, f32::max);
        let places = PLACES.into_iter().map(|place| place * vec2(side, 1.0));
        let place = places.min_by(|left, right| crowding(left).total_cmp(&crowding(right))).unwrap_or_default();
        bearings.push(place.normalized());

        let near = place * (0.5 * STATION_SIZE + Vec2::splat(1.0));
        let far = near + 26.0 * (place * vec2(1.0, 1.5)).normalized();
        let outwards = if place.x == 0.0 { side } else { place.x.signum() };
        let label_centre = far + vec2(outwards * (7.0 + 0.5 * Text::extent(&label, LABEL_SIZE).x), -4.0 * place.y);
        Self { ends: if side > 0.0 { [near, far] } else { [far, near] }, width, label, label_centre }
    }

    pub fn label_rect(&self, card: Pos2) -> Rect {
        Rect::from_center_size(card + self.label_centre, Text::extent(&self.label, LABEL_SIZE))
    }

    pub fn marks(&self, card: Pos2, detail: Detail) -> impl Iterator<Item = Mark> {
        let [start, end] = self.ends.map(|end| card + end);
        let arrow = (detail > Detail::Shapes)
            .then(|| pointed([start, start, start.lerp(end, 0.1), end], self.width, Ink::Arrow));
        let label =
            || Mark::Text(Text::new(&self.label, card + self.label_centre, Align::Center, LABEL_SIZE, Ink::Muted));
        arrow.into_iter().flatten().chain((detail == Detail::Figures).then(label))
    }
}
