//! One subsystem as the paper draws it.

use eframe::egui::text::TextWrapping;
use eframe::egui::{
    Align2, Label, Pos2, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, pos2, vec2,
};

use super::frame::SubsystemDetail;
use super::symbols::meaning;
use crate::app::theme;
use crate::app::widgets::{symbols, symbols_after};
use crate::diagram::Ink;
use crate::support::words::trimmed;

const MOST_SERVERS: usize = 4;
/// A narrower panel scrolls sideways.
const LEAST_WIDTH: f32 = 400.0;
const LINE: f32 = 24.0;

pub fn show(ui: &mut Ui, detail: &SubsystemDetail) {
    let width = ui.available_width().max(LEAST_WIDTH);
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        ui.set_width(width - 1.0);
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.horizontal_wrapped(|ui| {
            for &(symbol, value) in detail
                .values
                .extras
                .iter()
                .chain(&[("P_s", detail.values.p_s)])
            {
                let text = symbols(ui, &format!("{symbol} = {}", trimmed(value, 3)), Ink::Muted);
                ui.add(Label::new(text).extend())
                    .on_hover_text(meaning(symbol).unwrap_or_default());
            }
        });
        picture(ui, detail);
    });
}

/// The upstream servers on the left, the buffer in the middle, and the downstream server on the right.
fn picture(
    ui: &mut Ui,
    SubsystemDetail {
        values,
        capacity,
        loss_rate,
        ..
    }: &SubsystemDetail,
) {
    let mut servers: Vec<_> = values
        .upstream
        .iter()
        .take(MOST_SERVERS)
        .map(|it| (&*it.name, format!("μ_u = {}", trimmed(it.mu_u, 4))))
        .collect();
    if values.upstream.len() > MOST_SERVERS {
        servers[MOST_SERVERS - 1] = (
            "Others",
            format!("{} more", values.upstream.len() + 1 - MOST_SERVERS),
        );
    }
    servers.extend(
        (*loss_rate > 0.0).then(|| ("Arrivals", format!("λ = {}", trimmed(*loss_rate, 4)))),
    );
    let (area, _) = ui.allocate_exact_size(
        vec2(
            ui.available_width() - 12.0,
            LINE * servers.len().max(2) as f32,
        ),
        Sense::hover(),
    );
    let painter = ui.painter_at(area.expand(2.0));
    let line = Stroke::new(1.2, theme::colour(ui, Ink::Arrow));
    let write = |text: &str, is_symbol: bool, anchor: Pos2, side: Align2, room: f32| {
        let mut job = if is_symbol {
            symbols(ui, text, Ink::Text)
        } else {
            symbols_after(ui, text, Ink::Text, "", Ink::Text)
        };
        job.wrap = TextWrapping::truncate_at_width(room);
        let galley = painter.layout_job(job);
        painter.galley(
            side.anchor_size(anchor, galley.size()).min,
            galley,
            line.color,
        );
    };
    let server = |centre: Pos2| {
        painter.circle(
            centre,
            8.0,
            theme::colour(ui, Ink::Tint),
            Stroke::new(1.2, theme::colour(ui, Ink::Accent)),
        )
    };
    let middle = area.center().y;
    let column = area.left() + 0.43 * area.width();
    let buffer = Rect::from_min_size(pos2(column + 30.0, middle - 11.0), vec2(58.0, 22.0));
    for (place, (name, rate)) in servers.iter().enumerate() {
        let centre = pos2(
            column,
            middle + LINE * (place as f32 - 0.5 * (servers.len() - 1) as f32),
        );
        painter.line_segment([centre, buffer.left_center()], line);
        server(centre);
        write(
            name,
            false,
            pos2(area.left(), centre.y),
            Align2::LEFT_CENTER,
            column - area.left() - 96.0,
        );
        write(
            rate,
            true,
            centre - vec2(13.0, 0.0),
            Align2::RIGHT_CENTER,
            90.0,
        );
    }
    painter.rect_stroke(buffer, 2.0, line, StrokeKind::Inside);
    write(
        &format!("C = {}", capacity.map_or("∞".into(), |it| it.to_string())),
        true,
        buffer.center(),
        Align2::CENTER_CENTER,
        56.0,
    );
    let machine = buffer.right_center() + vec2(20.0, 0.0);
    painter.line_segment([buffer.right_center(), machine], line);
    server(machine);
    let room = area.right() - machine.x - 13.0;
    write(
        &values.station,
        false,
        machine + vec2(13.0, 0.0),
        Align2::LEFT_BOTTOM,
        room,
    );
    write(
        &format!("μ_d = {}", trimmed(values.mu_d, 4)),
        true,
        machine + vec2(13.0, 0.0),
        Align2::LEFT_TOP,
        room,
    );
}
