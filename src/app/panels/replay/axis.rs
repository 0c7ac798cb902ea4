//! The Gantt chart's time axis: days above, and below them the shifts or the hours.

use std::ops::Range;

use eframe::egui::{Align2, FontId, Rangef, Rect, Sense, Stroke, Ui, vec2};

use crate::app::theme;
use crate::app::widgets::named;
use crate::diagram::{Ink, Text};
use crate::model::week::{DAYS, MINUTES_A_DAY, MINUTES_A_WEEK, Week};
use crate::model::{TimeUnit, Units};

const ROW: f32 = 15.0;
const FONT_SIZE: f32 = 11.0;
const DAY: u64 = MINUTES_A_DAY as u64;
const WEEK: u64 = MINUTES_A_WEEK as u64;
/// A calendar knows open hours only. A stretch is cut into equal shifts of about this length.
const SHIFT: u64 = 8 * 60;
/// The minutes between two marks of the clock.
const CLOCK_STEPS: [u64; 9] = [1, 5, 15, 30, 60, 120, 240, 480, 720];
/// No band is narrower, so that its label has room.
const LEAST_WIDTH: f32 = 38.0;

/// A stretch of minutes from the start of the run, with its labels from the fullest to the shortest.
#[derive(Debug, PartialEq)]
struct Band {
    minutes: Range<u64>,
    labels: Vec<String>,
}

/// Such as "Week 3, Tue". A shop without calendars counts days from 1.
pub fn day_name(day: u64, units: &Units) -> String {
    if units.is_weekly {
        format!("Week {}, {}", day / 7 + 1, weekday(day))
    } else {
        format!("Day {}", day + 1)
    }
}

fn weekday(day: u64) -> &'static str {
    &DAYS[(day % 7) as usize][..3]
}

pub fn time_of_day(minute: u64) -> String {
    format!("{:02}:{:02}", minute % DAY / 60, minute % 60)
}

fn every(length: u64, shown: &Range<u64>) -> impl Iterator<Item = Range<u64>> + use<> {
    (shown.start / length..=shown.end / length)
        .map(move |count| count * length..(count + 1) * length)
}

/// Days, or as many days at once as have room.
fn days(shown: &Range<u64>, least: u64, units: &Units) -> Vec<Band> {
    let length = if least <= DAY {
        DAY
    } else {
        least.next_multiple_of(WEEK)
    };
    let band = |minutes: Range<u64>| {
        let day = minutes.start / DAY;
        let short = match (units.is_weekly, length) {
            (true, DAY) => weekday(day).into(),
            (true, _) => format!("W{}", day / 7 + 1),
            (false, _) => (day + 1).to_string(),
        };
        Band {
            minutes,
            labels: vec![day_name(day, units), short],
        }
    };
    every(length, shown).map(band).collect()
}

fn shifts(shown: &Range<u64>, week: &Week) -> Vec<Band> {
    let mut bands = Vec::new();
    for monday in every(WEEK, shown).map(|minutes| minutes.start) {
        for span in week.spans() {
            let (start, length) = (
                monday + u64::from(span.start),
                u64::from(span.end - span.start),
            );
            let count = ((length + SHIFT / 2 - 1) / SHIFT).max(1);
            bands.extend((0..count).map(|shift| {
                let [from, to] = [shift, shift + 1].map(|edge| start + length * edge / count);
                let hours = format!("{}–{}", time_of_day(from), time_of_day(to));
                Band {
                    minutes: from..to,
                    labels: vec![format!("Shift {hours}"), hours, time_of_day(from)],
                }
            }));
        }
    }
    bands.retain(|band| band.minutes.start < shown.end && band.minutes.end > shown.start);
    bands
}

/// The shifts where several are in view, and else the clock.
fn within_days(shown: &Range<u64>, least: u64, units: &Units) -> Vec<Band> {
    let shows_shifts = shown.end - shown.start > SHIFT && least <= 4 * SHIFT;
    if let Some(week) = units.week.as_ref().filter(|_| shows_shifts) {
        return shifts(shown, week);
    }
    let step = CLOCK_STEPS.into_iter().find(|&step| step >= least);
    let marks = step.into_iter().flat_map(|step| every(step, shown));
    marks
        .map(|minutes| Band {
            labels: vec![time_of_day(minutes.start)],
            minutes,
        })
        .collect()
}

/// `track` is where the chart draws the times that are `shown`.
pub fn show(ui: &mut Ui, track: Rangef, shown: Range<f64>, units: &Units) {
    let (area, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), 2.0 * ROW), Sense::hover());
    named(response, "Time axis");
    let [from, to] =
        [shown.start, shown.end].map(|time| time * units.time.length_in(TimeUnit::Minute));
    let x = |minute: u64| {
        track.min + track.span() * ((minute as f64 - from) / (to - from)).clamp(0.0, 1.0) as f32
    };
    let least =
        ((to - from) * f64::from(LEAST_WIDTH / track.span().max(LEAST_WIDTH))).ceil() as u64;
    let minutes = from as u64..to as u64;
    let rows = [
        (days(&minutes, least, units), Ink::Text),
        (within_days(&minutes, least, units), Ink::Muted),
    ];
    let painter = ui.painter();
    for ((bands, ink), top) in rows.into_iter().zip([area.top(), area.top() + ROW]) {
        for Band { minutes, labels } in bands {
            let rect =
                Rect::from_x_y_ranges(x(minutes.start)..=x(minutes.end), top..=top + ROW - 1.0);
            painter.rect_filled(rect, 0.0, theme::colour(ui, Ink::Paper));
            painter.vline(
                rect.left(),
                rect.y_range(),
                Stroke::new(1.0, theme::colour(ui, Ink::Arrow)),
            );
            // A time alone would name a moment that is out of view.
            let is_cut = (minutes.start as f64) < from;
            let fits = |label: &&String| Text::extent(label, FONT_SIZE).x + 5.0 <= rect.width();
            let is_true = |label: &&String| !(is_cut && **label == time_of_day(minutes.start));
            if let Some(label) = labels.iter().filter(is_true).find(fits) {
                let font = FontId::proportional(FONT_SIZE);
                painter.text(
                    rect.left_center() + vec2(4.0, 0.0),
                    Align2::LEFT_CENTER,
                    label,
                    font,
                    theme::colour(ui, ink),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_labels(bands: Vec<Band>) -> Vec<String> {
        bands
            .into_iter()
            .map(|band| band.labels[0].clone())
            .collect()
    }

    #[test]
    fn a_weekend_lies_between_two_days_of_two_shifts() {
        let units = Units {
            week: Week::parse_line("Mon-Fri 06:00-22:00").ok(),
            is_weekly: true,
            ..Units::default()
        };
        let friday_noon_to_monday_noon = 4 * DAY + 720..7 * DAY + 720;
        assert_eq!(
            first_labels(days(&friday_noon_to_monday_noon, 200, &units)),
            ["Week 1, Fri", "Week 1, Sat", "Week 1, Sun", "Week 2, Mon"]
        );
        assert_eq!(
            first_labels(within_days(&friday_noon_to_monday_noon, 200, &units)),
            [
                "Shift 06:00–14:00",
                "Shift 14:00–22:00",
                "Shift 06:00–14:00"
            ]
        );
    }

    #[test]
    fn a_shop_that_never_closes_has_days_and_the_clock() {
        let midnight = DAY - 40..DAY + 40;
        assert_eq!(
            first_labels(days(&midnight, 20, &Units::default())),
            ["Day 1", "Day 2"]
        );
        assert_eq!(
            first_labels(within_days(&midnight, 20, &Units::default())),
            ["23:00", "23:30", "00:00", "00:30"]
        );
    }
}
