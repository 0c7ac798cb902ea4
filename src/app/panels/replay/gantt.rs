//! What each machine did around the moment of the replay.

use eframe::egui::{Align2, FontId, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, pos2, vec2};
use index_vec::IndexVec;

use super::axis;
use crate::app::canvas::ink_of;
use crate::app::theme;
use crate::app::widgets::named;
use crate::diagram::Ink;
use crate::model::StationId;
use crate::solve::simulation::replay::Replay;
use crate::support::words::shortened;

const ROW: f32 = 15.0;
const NAME_WIDTH: f32 = 190.0;
const SCROLL_BAR_ROOM: f32 = 14.0;
/// The mean jobs across the chart at the usual speed, and the share of it that lies in the past.
const JOBS_ACROSS: f64 = 40.0;
const PAST: f64 = 0.65;
/// A station shows no more of its machines.
const MOST_MACHINES: u32 = 12;

/// Returns the order that was clicked.
pub fn show(
    ui: &mut Ui,
    replay: &Replay,
    time: f64,
    zoom: f64,
    followed: Option<u64>,
) -> Option<u64> {
    let stations = &replay.shop.stations;
    let rows_of = |station: StationId| stations[station].machines.min(MOST_MACHINES);
    let mut first_rows: IndexVec<StationId, u32> = IndexVec::new();
    let mut rows = 0;
    for station in stations.indices() {
        first_rows.push(rows);
        rows += rows_of(station);
    }
    let span = JOBS_ACROSS * replay.mean_job * zoom.sqrt();
    let from = (time - PAST * span).max(0.0);
    let to = (time - PAST * span).max(0.0) + span;

    let width = ui.available_width() - SCROLL_BAR_ROOM;
    let left = ui.available_rect_before_wrap().left();
    axis::show(
        ui,
        (left + NAME_WIDTH..=left + width).into(),
        from..to,
        &replay.shop.units,
    );

    let chart = |ui: &mut Ui| {
        let (area, response) =
            ui.allocate_exact_size(vec2(width, ROW * rows as f32), Sense::click());
        let painter = ui.painter_at(area);
        let font = FontId::proportional(11.5);
        let track = area.with_min_x(area.left() + NAME_WIDTH);
        let x = |moment: f64| {
            track.left() + track.width() * ((moment.clamp(from, to) - from) / span) as f32
        };
        let cell = |row: u32, height: u32, start: f64, end: f64| {
            Rect::from_x_y_ranges(
                x(start)..=x(end),
                area.top() + ROW * row as f32 + 1.0
                    ..=area.top() + ROW * (row + height) as f32 - 1.0,
            )
        };
        for (id, compiled_station) in stations
            .iter_enumerated()
            .filter(|(id, _)| ui.is_rect_visible(cell(first_rows[*id], rows_of(*id), from, to)))
        {
            let band = cell(first_rows[id], rows_of(id), from, to);
            painter.text(
                pos2(area.left(), band.top()),
                Align2::LEFT_TOP,
                shortened(&compiled_station.name, 28),
                font.clone(),
                theme::colour(ui, Ink::Text),
            );
            painter.rect_filled(band, 0.0, theme::colour(ui, Ink::Paper));
        }
        let mut hovered = None;
        let mut outlines = Vec::new();
        for visit in replay
            .visits
            .iter()
            .filter(|visit| visit.started < to && visit.left > from)
        {
            let Some(row) = visit
                .machine
                .filter(|&machine| machine < MOST_MACHINES)
                .map(|it| first_rows[visit.station] + it)
            else {
                continue;
            };
            let whole = cell(row, 1, visit.started, visit.left.min(replay.length));
            if !ui.is_rect_visible(whole) {
                continue;
            }
            for (start, end, doing) in visit.stretches() {
                let stretch = cell(row, 1, start, end.min(replay.length));
                painter.rect_filled(
                    stretch.with_max_x(stretch.right().min(whole.right() - 1.0)),
                    0.0,
                    theme::colour(ui, ink_of(doing)),
                );
            }
            outlines.extend((followed == Some(visit.order)).then_some(whole));
            if response
                .hover_pos()
                .is_some_and(|point| whole.contains(point))
            {
                hovered = Some(visit);
            }
        }
        for id in stations
            .indices()
            .filter(|&id| ui.is_rect_visible(cell(first_rows[id], rows_of(id), from, to)))
        {
            for (start, end) in replay.closed_between(id, from, to) {
                painter.rect_filled(
                    cell(first_rows[id], rows_of(id), start, end),
                    0.0,
                    theme::colour(ui, Ink::Starved).gamma_multiply(0.88),
                );
            }
        }
        let line = Stroke::new(1.5, theme::colour(ui, Ink::Text));
        for outline in outlines {
            painter.rect_stroke(outline, 1.0, line, StrokeKind::Outside);
        }
        painter.vline(x(time), area.y_range(), line);
        let response = named(response, "Gantt chart");
        let visit = hovered?;
        let words = format!(
            "Order {} of {}, step {}",
            visit.order, replay.shop.feeds[visit.feed].name, visit.number
        );
        response
            .on_hover_text_at_pointer(words)
            .clicked()
            .then_some(visit.order)
    };
    ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, chart)
        .inner
}
