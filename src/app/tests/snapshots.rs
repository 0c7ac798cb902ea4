//! What the main panels paint, as text: each label with its place and colour, and each large area with its fill.
//!
//! `UPDATE_EXPECT=1 cargo test snapshots` writes the files anew.

use std::fmt::Write;

use eframe::egui::epaint::{ClippedShape, TextShape};
use eframe::egui::{Color32, Rect, Shape, Theme};

use super::*;

/// Smaller fills are those of buttons and bars.
const LEAST_AREA: f32 = 20_000.0;

fn describe(shape: &Shape, clip: Rect, page: &mut String) {
    match shape {
        Shape::Vec(shapes) => shapes.iter().for_each(|shape| describe(shape, clip, page)),
        Shape::Rect(area)
            if area.rect.area() >= LEAST_AREA && area.fill != Color32::TRANSPARENT =>
        {
            let (corner, size) = (area.rect.min, area.rect.size());
            let fill = area.fill.to_hex();
            writeln!(
                page,
                "{:4.0} {:3.0} {fill} [{:.0} × {:.0}]",
                corner.x, corner.y, size.x, size.y
            )
            .unwrap();
        }
        Shape::Text(text) if clip.intersects(text.visual_bounding_rect()) => {
            let rect = text.visual_bounding_rect();
            let is_cut = text.galley.elided || !clip.expand(2.0).contains_rect(rect);
            // Icons are letters of a private range.
            let words = text
                .galley
                .text()
                .replace(|letter| ('\u{e000}'..'\u{f900}').contains(&letter), "□");
            let cut = if is_cut { " [cut]" } else { "" };
            writeln!(
                page,
                "{:4.0} {:3.0} {} {}{cut}",
                rect.min.x,
                rect.min.y,
                colour(text).to_hex(),
                words.trim()
            )
            .unwrap();
        }
        _ => {}
    }
}

fn colour(text: &TextShape) -> Color32 {
    let own = text
        .galley
        .job
        .sections
        .last()
        .map(|section| section.format.color);
    own.filter(|&colour| colour != Color32::PLACEHOLDER)
        .unwrap_or(text.fallback_color)
}

#[test]
fn the_main_panels_look_as_they_did_in_both_themes() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    let pages: [(&str, &[&str]); 3] = [
        ("results", &["Results"]),
        ("iterations", &["Iterations", "Next iteration"]),
        ("bottlenecks", &["What if"]),
    ];
    for (name, clicks) in pages {
        for label in clicks {
            window.click(label);
            window.settle();
        }
        window.0.remove_cursor();
        for (theme, word) in [(Theme::Light, "light"), (Theme::Dark, "dark")] {
            window.ctx().set_theme(theme);
            window.0.run_steps(20);
            let mut page = String::new();
            for ClippedShape { clip_rect, shape } in &window.0.output().shapes {
                describe(shape, *clip_rect, &mut page);
            }
            let file = format!(
                "{}/tests/snapshots/{name}-{word}.txt",
                env!("CARGO_MANIFEST_DIR")
            );
            expect_test::expect_file![file].assert_eq(&page);
        }
    }
}
