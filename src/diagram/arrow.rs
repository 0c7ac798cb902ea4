//! Arrows between cards: straight where they can be, else bent, else led round the cards in the way.

use emath::{Align, Pos2, Rect, Vec2, vec2};
use rustc_hash::FxHashSet;

use super::curve::{Curve, Path};
use super::detour;
use super::geometry::CardId;
use super::grid::Grid;
use super::mark::{Detail, Ink, Mark, Text, pointed};
use super::moves::Moves;
use crate::model::Item;
use crate::support::words::trimmed;

/// The bends to try, in order. Positive is to the traveller's left, so a way back runs under its row.
const BENDS: [f32; 9] = [0.0, 40.0, -40.0, 85.0, -85.0, 125.0, -125.0, 175.0, -175.0];
/// Each of two opposite arrows keeps to its own side.
const PAIRED_BENDS: [f32; 5] = [30.0, 55.0, 85.0, 125.0, 175.0];
/// How far from a card's corner a detour turns. The least fits between cards that nearly touch.
const LANES: [f32; 5] = [11.0, 14.0, 17.0, 20.0, 23.0];
const LEAST_LANE: f32 = 7.0;
/// A bend is checked in so many straight pieces, with this much more room for what they cut off.
const CHECKED_PIECES: u32 = 16;
const BEND_CLEARANCE: f32 = 3.0;
/// More arrows are drawn straight: steering them would hold up every edit.
const MOST_STEERED: usize = 1_500;
const LABEL_SIZE: f32 = 12.0;

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: CardId,
    pub to: CardId,
    /// The route or the source. `None` where only products go this way.
    pub item: Option<Item>,
    /// In place of the usual ink.
    pub ink: Option<Ink>,
    /// Parts per time unit.
    pub flow: f64,
    bends: &'static [f32],
    width: f32,
    /// Whether it keeps clear of the cards.
    is_steered: bool,
    path: Path,
    bounds: Rect,
    label: Option<String>,
    /// `None` where no place along the arrow is free.
    label_rect: Option<Rect>,
}

pub fn arrows(graph: &Moves) -> Vec<Arrow> {
    let ends: FxHashSet<_> = graph.moves.iter().map(|it| (it.from, it.to)).collect();
    let width = graph.widths();
    let is_steered = graph.moves.len() <= MOST_STEERED;
    let arrows = graph.moves.iter().map(|it| {
        let bends: &[f32] = if ends.contains(&(it.to, it.from)) {
            &PAIRED_BENDS
        } else {
            &BENDS
        };
        Arrow {
            from: it.from,
            to: it.to,
            item: it.item,
            ink: None,
            bends,
            is_steered,
            flow: it.flow,
            width: width(it.flow),
            path: Curve::default().into(),
            bounds: Rect::NOTHING,
            label: it
                .share
                .filter(|&share| share != 1.0)
                .map(|share| format!("{}%", trimmed(100.0 * share, 3))),
            label_rect: None,
        }
    });
    arrows.collect()
}

impl Arrow {
    /// `ground` holds the same rectangles as `cards`.
    pub(super) fn route(&mut self, from: Rect, to: Rect, ground: &Grid, cards: &[Rect]) {
        self.path = self.best_path(from, to, ground, cards);
        let points = self.path.samples(6).map(Rect::from_pos);
        self.bounds = points.fold(Rect::NOTHING, Rect::union).expand(12.0);
    }

    fn best_path(&self, from: Rect, to: Rect, ground: &Grid, cards: &[Rect]) -> Path {
        if self.from == self.to {
            let start = from.right_top() - vec2(44.0, 0.0);
            let end = from.right_top() - vec2(12.0, 2.0);
            return Curve([
                start,
                start - vec2(12.0, 44.0),
                end - vec2(-12.0, 42.0),
                end,
            ])
            .into();
        }
        let bent = |&bend: &f32| Curve::bent(from.center(), to.center(), bend);
        let is_clear = |curve: &Curve| {
            let points: Vec<Pos2> = curve.samples(CHECKED_PIECES).collect();
            !points.array_windows().any(|&[start, end]| {
                let mut near =
                    ground.touching(Rect::from_two_pos(start, end).expand(BEND_CLEARANCE));
                near.any(|&card| {
                    card != from
                        && card != to
                        && detour::crosses(card.expand(BEND_CLEARANCE), start, end)
                })
            })
        };
        let trimmed = |curve: Curve| Path::from(curve.between(from, to.expand(2.0)));
        let first = || trimmed(bent(&self.bends[0]));
        if !self.is_steered {
            return first();
        }
        let clear = self.bends.iter().map(bent).find(is_clear);
        clear
            .map(trimmed)
            .or_else(|| self.detour(from, to, cards))
            .unwrap_or_else(first)
    }

    fn detour(&self, from: Rect, to: Rect, cards: &[Rect]) -> Option<Path> {
        // Arrows that share an aisle keep to lanes of their own, as far as there are lanes.
        let lane = LANES[(self.from.index() + 2 * self.to.index()) % LANES.len()];
        let corners = detour::corners(from, to, cards, lane)
            .or_else(|| detour::corners(from, to, cards, LEAST_LANE))?;
        let edge = |card: Rect, towards: Pos2| {
            card.intersects_ray_from_center((towards - card.center()).normalized())
        };
        let start = edge(from, corners.first().copied().unwrap_or(to.center()));
        let end = edge(
            to.expand(2.0),
            corners.last().copied().unwrap_or(from.center()),
        );
        Some(Path::through(start, &corners, end))
    }

    pub(super) fn place_label(&mut self, taken: &mut Grid) {
        let Some(label) = &self.label else { return };
        let size = Text::extent(label, LABEL_SIZE) + vec2(8.0, 1.0);
        // Long arrows cross in their middles.
        let first = if self.path.length() > 150.0 {
            0.27
        } else {
            0.46
        };
        let mut places = [first, 0.36, 0.6, 0.25, 0.72, 0.15]
            .into_iter()
            .map(|t| Rect::from_center_size(self.path.at(t), size));
        self.label_rect = places.find(|&place| !taken.is_touched_by(place));
        if let Some(place) = self.label_rect {
            taken.add(place);
        }
    }

    /// Where its head is, which no label may cover.
    pub(super) fn head(&self) -> Rect {
        let (_, Curve([.., before, tip])) = self.path.split_last();
        Rect::from_center_size(tip - 5.0 * (tip - before).normalized(), Vec2::splat(8.0))
    }

    /// The point so far along it, from 0 to 1.
    pub fn at(&self, along: f32) -> Pos2 {
        self.path.at(along)
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn label_rect(&self) -> Option<Rect> {
        self.label_rect
    }

    pub fn passes(&self, point: Pos2, within: f32) -> bool {
        if !self.bounds.expand(within + 20.0).contains(point) {
            return false;
        }
        let distance = |&[start, end]: &[Pos2; 2]| {
            let along = ((point - start).dot(end - start) / (end - start).length_sq().max(1e-6))
                .clamp(0.0, 1.0);
            point.distance(start.lerp(end, along))
        };
        let corners: Vec<Pos2> = self.path.samples(24).collect();
        self.label_rect.is_some_and(|label| label.contains(point))
            || corners
                .array_windows()
                .any(|piece| distance(piece) <= within)
    }

    pub fn marks(&self, is_selected: bool) -> impl Iterator<Item = Mark> {
        let ink = if is_selected {
            Ink::Accent
        } else {
            self.ink.unwrap_or(Ink::Arrow)
        };
        let width = self.width;
        let (earlier, last) = self.path.split_last();
        let earlier = earlier
            .iter()
            .map(move |&Curve(points)| Mark::Curve { points, width, ink });
        earlier.chain(pointed(last.0, width, ink))
    }

    pub fn label_marks(&self, detail: Detail) -> impl Iterator<Item = Mark> + use<> {
        let label = if detail == Detail::Figures {
            self.label.as_ref().zip(self.label_rect)
        } else {
            None
        };
        let marks = label.map(|(label, rect)| {
            let text = Text::new(label, rect.center(), Align::Center, LABEL_SIZE, Ink::Text);
            [
                Mark::Box {
                    rect,
                    radius: 7.0,
                    fill: Ink::Paper,
                },
                Mark::Text(text),
            ]
        });
        marks.into_iter().flatten()
    }
}
