//! The time that a log has recorded, and clocks that run only within it.

use std::ops::Range;

use super::bookings::Booking;
use crate::exchange::import::cells::{DAY, Moment};
use crate::model::Week;
use crate::support::words::listed;

pub const WEEK: f64 = 7.0 * DAY;
/// A pause is this many times the usual step from one day with bookings to the next.
const LEAST_PAUSE: i64 = 8;
/// In seconds, for a log whose bookings all lie in one instant.
const LEAST_LENGTH: f64 = 60.0;

#[derive(Clone)]
pub struct Period {
    pub first: f64,
    pub last: f64,
    /// Holidays, and times of which the export has nothing. The earliest first.
    pauses: Vec<Range<f64>>,
}

/// Counts the open seconds of a week, outside the pauses.
pub struct Clock {
    pub week: Week,
    /// Each with the open seconds of the pauses before it.
    pauses: Vec<(Range<f64>, f64)>,
}

impl Period {
    pub fn of(bookings: &[Booking]) -> Self {
        let mut moments: Vec<f64> = bookings
            .iter()
            .flat_map(|booking| [booking.start, booking.end])
            .collect();
        moments.sort_unstable_by(f64::total_cmp);
        let days_apart = |[one, next]: &[f64; 2]| Moment(*next).day() - Moment(*one).day();
        let mut steps: Vec<i64> = moments
            .array_windows()
            .map(days_apart)
            .filter(|&days| days > 0)
            .collect();
        steps.sort_unstable();
        // A lone step is no measure for itself.
        let usual = steps
            .get(steps.len().saturating_sub(1) / 2)
            .copied()
            .filter(|_| steps.len() > 1)
            .unwrap_or(1);
        let is_pause = |pair: &&[f64; 2]| days_apart(pair) >= LEAST_PAUSE * usual;
        let mut period = Self {
            first: moments.first().copied().unwrap_or(0.0),
            last: moments.last().copied().unwrap_or(0.0),
            pauses: moments
                .array_windows()
                .filter(is_pause)
                .map(|&[from, to]| from..to)
                .collect(),
        };
        if period.open(&Week::always()) <= 0.0 {
            period.pauses.clear();
            period.last = period.last.max(period.first + LEAST_LENGTH);
        }
        period
    }

    pub fn clock(&self, week: &Week) -> Clock {
        let mut before = 0.0;
        let pause = |pause: &Range<f64>| {
            let counted = (pause.clone(), before);
            before += open_until(week, pause.end) - open_until(week, pause.start);
            counted
        };
        Clock {
            week: week.clone(),
            pauses: self.pauses.iter().map(pause).collect(),
        }
    }

    /// The seconds of it in which a week is open.
    pub fn open(&self, week: &Week) -> f64 {
        self.clock(week).between(self.first, self.last)
    }

    /// The moment by which this share of it has passed.
    pub fn moment_at(&self, share: f64) -> f64 {
        let unpaused = self.first + share * self.open(&Week::always());
        let delayed = |moment: f64, pause: &Range<f64>| {
            if pause.start < moment {
                moment + pause.end - pause.start
            } else {
                moment
            }
        };
        self.pauses.iter().fold(unpaused, delayed)
    }

    pub fn note_on_pauses(&self) -> Option<String> {
        let told = |pause: &Range<f64>| {
            format!(
                "from {} to {}",
                Moment(pause.start).told(),
                Moment(pause.end).told()
            )
        };
        (!self.pauses.is_empty()).then(|| {
            format!(
                "Nothing was booked {}. That time does not count, for demand and loads or in an order's time.",
                listed(self.pauses.iter().map(told), 4)
            )
        })
    }
}

impl Clock {
    pub fn at(&self, moment: f64) -> f64 {
        let begun = self
            .pauses
            .partition_point(|(pause, _)| pause.start < moment);
        match self.pauses[..begun].last() {
            Some((pause, before)) => {
                let since = open_until(&self.week, moment.max(pause.end))
                    - open_until(&self.week, pause.end);
                open_until(&self.week, pause.start) - before + since
            }
            None => open_until(&self.week, moment),
        }
    }

    pub fn between(&self, from: f64, to: f64) -> f64 {
        (self.at(to) - self.at(from)).max(0.0)
    }
}

/// The open seconds up to a moment, counted from the origin of all moments.
pub fn open_until(week: &Week, moment: f64) -> f64 {
    let weeks = (moment / WEEK).floor();
    let into_week = moment - weeks * WEEK;
    let open = |span: &Range<u32>| {
        let length = 60.0 * span.len() as f64;
        weeks * length + (into_week - 60.0 * f64::from(span.start)).clamp(0.0, length)
    };
    week.spans().iter().map(open).sum()
}

/// The closed stretch that a moment lies in, if it does.
pub fn closed_around(week: &Week, moment: f64) -> Option<Range<f64>> {
    let monday = (moment / WEEK).floor() * WEEK;
    let at = |minute: u32| monday + 60.0 * f64::from(minute);
    let spans = week.spans();
    let begun = spans.partition_point(|span| at(span.start) <= moment);
    let closing = match spans[..begun].last() {
        Some(span) => at(span.end),
        None => at(spans.last()?.end) - WEEK,
    };
    let opening = match spans.get(begun) {
        Some(span) => at(span.start),
        None => at(spans.first()?.start) + WEEK,
    };
    (closing < moment).then_some(closing..opening)
}
