//! A diagram's marks as egui shapes.

use eframe::egui::emath::TSTransform;
use eframe::egui::epaint::CubicBezierShape;
use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{
    Align, Align2, Color32, FontId, Painter, Rect, Shape, Stroke, StrokeKind, Theme,
};

use crate::app::theme;
use crate::diagram::{Detail, Ink, Mark, Text};

pub struct Brush<'a> {
    painter: &'a Painter,
    transform: TSTransform,
    is_dark: bool,
    /// Whether the figures are out of date.
    pub is_dimmed: bool,
}

impl<'a> Brush<'a> {
    pub fn new(painter: &'a Painter, transform: TSTransform) -> Self {
        Self {
            painter,
            transform,
            is_dark: painter.ctx().theme() == Theme::Dark,
            is_dimmed: false,
        }
    }

    pub fn detail(&self) -> Detail {
        match self.transform.scaling {
            0.58.. => Detail::Figures,
            0.27.. => Detail::Names,
            _ => Detail::Shapes,
        }
    }

    pub fn can_see(&self, bounds: Rect) -> bool {
        self.painter.clip_rect().intersects(self.transform * bounds)
    }

    pub fn shapes(&self, marks: impl IntoIterator<Item = Mark>) -> Vec<Shape> {
        marks.into_iter().map(|mark| self.shape(mark)).collect()
    }

    fn colour(&self, ink: Ink) -> Color32 {
        let is_faded = self.is_dimmed && Ink::STATES.iter().any(|(state, _)| *state == ink);
        theme::paint(ink, self.is_dark).gamma_multiply(if is_faded { 0.3 } else { 1.0 })
    }

    fn shape(&self, mark: Mark) -> Shape {
        let transform = self.transform;
        let zoom = self.transform.scaling;
        let stroke = |width: f32, ink: Ink| Stroke::new((width * zoom).max(0.6), self.colour(ink));
        match mark {
            Mark::Box { rect, radius, fill } => {
                Shape::rect_filled(transform * rect, (radius * zoom).floor(), self.colour(fill))
            }
            Mark::Outline {
                rect,
                radius,
                width,
                ink,
            } => Shape::rect_stroke(
                transform * rect,
                radius * zoom,
                stroke(width, ink),
                StrokeKind::Inside,
            ),
            Mark::Curve {
                points: [start, .., end],
                width,
                ink,
            } if zoom < 0.15 => {
                Shape::line_segment([transform * start, transform * end], stroke(width, ink))
            }
            Mark::Curve { points, width, ink } => CubicBezierShape::from_points_stroke(
                points.map(|point| transform * point),
                false,
                Color32::TRANSPARENT,
                stroke(width, ink),
            )
            .into(),
            Mark::Triangle { .. } if zoom < 0.15 => Shape::Noop,
            Mark::Triangle { corners, fill } => Shape::convex_polygon(
                corners.map(|corner| transform * corner).into(),
                self.colour(fill),
                Stroke::NONE,
            ),
            Mark::Band { points, width, ink } => Shape::line(
                points.into_iter().map(|point| transform * point).collect(),
                Stroke::new(
                    width * zoom,
                    self.colour(ink).gamma_multiply(Mark::BAND_OPACITY),
                ),
            ),
            Mark::Text(Text {
                text,
                anchor,
                align,
                size,
                room,
                ink,
            }) => {
                // Every size of font takes room in the atlas, so sizes go in steps.
                let font = FontId::proportional((2.0 * size * zoom).round() / 2.0);
                let job = LayoutJob {
                    wrap: TextWrapping::truncate_at_width((room * zoom).round()),
                    ..LayoutJob::simple_singleline(text, font, self.colour(ink))
                };
                let galley = self.painter.layout_job(job);
                Shape::galley(
                    Align2([align, Align::Center])
                        .anchor_size(transform * anchor, galley.size())
                        .min,
                    galley,
                    self.colour(ink),
                )
            }
        }
    }
}
