//! A working week on the simulation's clock. *Open time* is a clock that runs only while the week is open.

use crate::model::week::MINUTES_A_WEEK;
use crate::model::{TimeUnit, Week};

#[derive(Clone, Debug)]
pub struct Timetable {
    spans: Vec<OpenSpan>,
    length: f64,
    open: f64,
}

#[derive(Clone, Copy, Debug)]
struct OpenSpan {
    start: f64,
    end: f64,
    /// The week's open time at its end.
    open_by_end: f64,
}

/// Two times this close to `time` are one instant, told apart only by rounding.
#[inline(always)]
pub fn slack(time: f64) -> f64 {
    1e-14 * time
}

/// Rounds down. On the oldest processors that Rust builds for, `floor` is a call and this is not.
fn whole(number: f64) -> f64 {
    number as i64 as f64
}

impl Timetable {
    pub fn new(week: &Week, unit: TimeUnit) -> Self {
        let time = |minutes: u32| f64::from(minutes) * 60.0 / unit.seconds();
        let mut minutes = 0;
        let spans = week.spans().iter().map(|span| {
            minutes += span.end - span.start;
            OpenSpan {
                start: time(span.start),
                end: time(span.end),
                open_by_end: time(minutes),
            }
        });
        Self {
            spans: spans.collect(),
            length: time(MINUTES_A_WEEK),
            open: time(week.minutes()),
        }
    }

    pub fn open_time(&self, clock: f64) -> f64 {
        let weeks = whole(clock / self.length);
        let within = clock - weeks * self.length;
        let span = self.spans.iter().find(|span| within < span.end);
        weeks * self.open
            + span.map_or(self.open, |span| {
                span.open_by_end - (span.end - within.max(span.start))
            })
    }

    /// The first moment at which so much open time has passed: what ends at closing is done.
    pub fn clock_time(&self, open: f64) -> f64 {
        let early = open - slack(open);
        let weeks = whole(early / self.open);
        let span = self
            .spans
            .iter()
            .find(|span| early - weeks * self.open <= span.open_by_end)
            .or(self.spans.last());
        span.map_or(open, |span| {
            weeks * self.length + span.end
                - (span.open_by_end - (open - weeks * self.open)).max(0.0)
        })
    }

    /// When the week opens or closes for the `number`th time. The even numbers open.
    pub fn change(&self, number: u64) -> f64 {
        let count = self.spans.len() as u64;
        let span = self.spans[(number / 2 % count) as usize];
        (number / 2 / count) as f64 * self.length
            + if number.is_multiple_of(2) {
                span.start
            } else {
                span.end
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_pauses_overnight_and_what_ends_at_closing_is_done() {
        let days = Timetable::new(
            &Week::parse(["Mon-Fri 08:00-16:00"]).unwrap(),
            TimeUnit::Hour,
        );
        assert_eq!(
            [3.0, 8.0, 9.0, 40.0, 41.0].map(|open| days.clock_time(open)),
            [11.0, 16.0, 33.0, 112.0, 177.0]
        );
        assert_eq!(
            [5.0, 11.0, 20.0, 150.0, 177.0].map(|clock| days.open_time(clock)),
            [0.0, 3.0, 8.0, 40.0, 41.0]
        );
        assert_eq!(days.clock_time(8.000_000_000_000_002), 16.0);
    }

    #[test]
    fn every_week_is_like_the_first_in_any_unit() {
        let week = Week::parse(["Tue-Thu 08:00-10:00"]).unwrap();
        let days = Timetable::new(&week, TimeUnit::Minute);
        let minutes = |weeks: f64, hours: f64| 60.0 * (168.0 * weeks + hours);
        assert_eq!(
            [0, 3, 22, 23].map(|number| days.change(number)),
            [
                minutes(0.0, 32.0),
                minutes(0.0, 58.0),
                minutes(3.0, 80.0),
                minutes(3.0, 82.0)
            ]
        );
        assert_eq!(days.open_time(minutes(3.0, 57.0)), 1260.0);
        assert_eq!(days.clock_time(1260.0), minutes(3.0, 57.0));
        assert_eq!(days.clock_time(1440.0), minutes(3.0, 82.0));
    }
}
