//! The drawing of a shop as SVG.

use emath::{Align, Pos2, Rect, Vec2, vec2};

use super::markup::{colour, escaped};
use crate::diagram::{Detail, Diagram, FloorPlan, Ink, Mark, PlanStyle, Projection, Text};
use crate::model::LengthUnit;
use crate::solve::Solution;

/// A wider drawing shrinks on a page until only large names can be read.
const WIDEST_WITH_FIGURES: f32 = 1_200.0;
/// The room for a floor, and for the line under it.
const PLAN: Vec2 = vec2(900.0, 700.0);
const CAPTION: f32 = 240.0;
/// Also tells a floor plan of ours from another file.
pub const FLOOR_PLAN: &str = "Floor plan by Shopflow";

pub fn drawing(diagram: &Diagram) -> String {
    let area = diagram.bounds().unwrap_or(Rect::ZERO).expand(16.0);
    let detail = if area.width() > WIDEST_WITH_FIGURES {
        Detail::Names
    } else {
        Detail::Figures
    };
    image(area, diagram.marks(detail), "Drawing of the shop")
}

pub fn floor_plan(plan: &FloorPlan, solution: Option<&Solution>) -> String {
    let bounds = plan.bounds();
    let scale = (PLAN.x / bounds.size[0] as f32).min(PLAN.y / bounds.size[1] as f32);
    let projection = Projection {
        origin: Pos2::ZERO,
        scale,
    };
    let style = PlanStyle {
        projection,
        unit: LengthUnit::Metre,
        solution,
        selected: &[],
        is_over_picture: false,
    };
    let area = projection.rect(bounds).expand2(vec2(16.0, 24.0));
    image(
        area.with_max_x(area.right().max(area.left() + CAPTION)),
        plan.marks(style).into_iter(),
        FLOOR_PLAN,
    )
}

fn image(area: Rect, marks: impl Iterator<Item = Mark>, label: &str) -> String {
    let paper = Mark::Box {
        rect: area,
        radius: 8.0,
        fill: Ink::Paper,
    };
    let elements: Vec<String> = std::iter::once(paper).chain(marks).map(element).collect();
    let width = area.width();
    let height = area.height();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{} {width:.0} {height:.0}\" width=\"{width:.0}\" \
         height=\"{height:.0}\" font-family=\"system-ui, sans-serif\" role=\"img\" aria-label=\"{label}\">\n{}\n</svg>\n",
        point(area.min),
        elements.join("\n")
    )
}

fn point(Pos2 { x, y }: Pos2) -> String {
    format!("{x:.1} {y:.1}")
}

fn element(mark: Mark) -> String {
    let frame = |rect: Rect, radius: f32| {
        format!(
            r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius}""#,
            rect.left(),
            rect.top(),
            rect.width(),
            rect.height()
        )
    };
    let stroke = |width: f32, ink: Ink| {
        format!(
            r#"fill="none" stroke="{}" stroke-width="{width:.2}""#,
            colour(ink)
        )
    };
    match mark {
        Mark::Box { rect, radius, fill } => {
            format!(r#"<rect {} fill="{}"/>"#, frame(rect, radius), colour(fill))
        }
        Mark::Outline {
            rect,
            radius,
            width,
            ink,
        } => format!("<rect {} {}/>", frame(rect, radius), stroke(width, ink)),
        Mark::Curve {
            points: [start, rest @ ..],
            width,
            ink,
        } => {
            format!(
                r#"<path d="M{} C{}" {}/>"#,
                point(start),
                rest.map(point).join(" "),
                stroke(width, ink)
            )
        }
        Mark::Triangle { corners, fill } => {
            format!(
                r#"<path d="M{}Z" fill="{}"/>"#,
                corners.map(point).join(" "),
                colour(fill)
            )
        }
        Mark::Band { points, width, ink } => {
            let points: Vec<String> = points.into_iter().map(point).collect();
            format!(
                r#"<path d="M{}" {} stroke-opacity="{}"/>"#,
                points.join(" "),
                stroke(width, ink),
                Mark::BAND_OPACITY
            )
        }
        Mark::Text(Text {
            text,
            anchor,
            align,
            size,
            room,
            ink,
        }) => {
            let side = match align {
                Align::Min => "start",
                Align::Center => "middle",
                Align::Max => "end",
            };
            let x = anchor.x;
            let y = anchor.y + 0.35 * size;
            let fill = colour(ink);
            let text = escaped(&shortened(text, size, room));
            format!(
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{side}" fill="{fill}">{text}</text>"#
            )
        }
    }
}

fn shortened(text: String, size: f32, room: f32) -> String {
    let fits = |text: &str| Text::extent(text, size).x <= room;
    if fits(&text) {
        return text;
    }
    let starts = text
        .char_indices()
        .map(|(end, _)| format!("{}…", &text[..end]));
    starts
        .take_while(|start| fits(start))
        .last()
        .unwrap_or_default()
}
