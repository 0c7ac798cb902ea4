//! The open hours of a week, and their text.

use std::ops::Range;

pub const MINUTES_A_DAY: u32 = 24 * 60;
pub const MINUTES_A_WEEK: u32 = 7 * MINUTES_A_DAY;
pub const DAYS: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];

/// Open spans in minutes from Monday 00:00: in order, and none touches the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Week(Vec<Range<u32>>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{span}\" is no span of hours: {fault}. Write it like \"Mon-Fri 06:00-22:00\".")]
pub struct BadSpan {
    span: String,
    fault: SpanFault,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum SpanFault {
    #[error("\"{0}\" is not a day")]
    Day(String),
    #[error("\"{0}\" is not a time of day")]
    Time(String),
    #[error("it needs days, then two times")]
    Shape,
}

impl Week {
    pub fn always() -> Self {
        Self::of(std::iter::once(0..MINUTES_A_WEEK))
    }

    /// The spans may overlap, and run on past Sunday.
    pub fn of(spans: impl IntoIterator<Item = Range<u32>>) -> Self {
        let wrapped = |span: Range<u32>| {
            [
                span.start..span.end.min(MINUTES_A_WEEK),
                0..span.end.saturating_sub(MINUTES_A_WEEK).min(MINUTES_A_WEEK),
            ]
        };
        let mut spans: Vec<_> = spans
            .into_iter()
            .flat_map(wrapped)
            .filter(|span| !span.is_empty())
            .collect();
        spans.sort_by_key(|span| span.start);
        let mut merged: Vec<Range<u32>> = Vec::new();
        for span in spans {
            match merged.last_mut() {
                Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
                _ => merged.push(span),
            }
        }
        Self(merged)
    }

    pub fn parse<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Self, BadSpan> {
        let mut spans = Vec::new();
        for text in texts {
            spans.extend(parse_span(text).map_err(|fault| BadSpan {
                span: text.into(),
                fault,
            })?);
        }
        Ok(Self::of(spans))
    }

    /// The same from one line, with semicolons between the spans.
    pub fn parse_line(line: &str) -> Result<Self, BadSpan> {
        Self::parse(line.split(';').map(str::trim))
    }

    pub fn spans(&self) -> &[Range<u32>] {
        &self.0
    }

    pub fn minutes(&self) -> u32 {
        self.0.iter().map(|span| span.end - span.start).sum()
    }

    pub fn hours(&self) -> f64 {
        f64::from(self.minutes()) / 60.0
    }

    /// The share of the clock that is open.
    pub fn share(&self) -> f64 {
        f64::from(self.minutes()) / f64::from(MINUTES_A_WEEK)
    }

    pub fn is_open(&self, minute: u32) -> bool {
        self.0.iter().any(|span| span.contains(&minute))
    }

    /// When both are open.
    pub fn shared_with(&self, other: &Self) -> Self {
        let overlaps = self.0.iter().flat_map(|a| {
            other
                .0
                .iter()
                .map(|b| a.start.max(b.start)..a.end.min(b.end))
        });
        Self::of(overlaps.filter(|span| !span.is_empty()))
    }

    pub fn with(&self, other: &Self) -> Self {
        Self::of(self.0.iter().chain(&other.0).cloned())
    }

    pub fn without(&self, other: &Self) -> Self {
        let closings = [0].into_iter().chain(other.0.iter().map(|span| span.end));
        let openings = other
            .0
            .iter()
            .map(|span| span.start)
            .chain([MINUTES_A_WEEK]);
        self.shared_with(&Self::of(
            closings.zip(openings).map(|(start, end)| start..end),
        ))
    }

    /// Eight hours more after each stretch of work.
    pub fn with_another_shift(&self) -> Self {
        Self::of(self.0.iter().map(|span| span.start..span.end + 8 * 60))
    }

    /// The open minutes of the fullest day: the length of a working day.
    pub fn longest_day(&self) -> u32 {
        (0..7)
            .map(|day| self.on(day).iter().map(|span| span.end - span.start).sum())
            .max()
            .unwrap_or(0)
    }

    /// The spans of one day, in minutes from its midnight.
    pub fn on(&self, day: u32) -> Vec<Range<u32>> {
        let midnight = day * MINUTES_A_DAY;
        let within = |minute: u32| minute.clamp(midnight, midnight + MINUTES_A_DAY) - midnight;
        self.0
            .iter()
            .map(|span| within(span.start)..within(span.end))
            .filter(|span| !span.is_empty())
            .collect()
    }

    /// Spans that parse to this week. Days in a row with the same hours share theirs, and a night shift stays whole.
    pub fn texts(&self) -> Vec<String> {
        let mut days: Vec<(u32, Vec<Range<u32>>)> =
            (0..7).map(|day| (day, self.shifts_on(day))).collect();
        if days[6].1 == days[0].1 && days[5].1 != days[6].1 {
            days.rotate_right(1);
        }
        let clock = |minute: u32| {
            let minute = if minute > MINUTES_A_DAY {
                minute - MINUTES_A_DAY
            } else {
                minute
            };
            format!("{:02}:{:02}", minute / 60, minute % 60)
        };
        let name = |day: u32| &DAYS[day as usize][..3];
        let mut texts = Vec::new();
        for run in days.chunk_by(|left, right| left.1 == right.1) {
            let names = match run {
                [(first, _), .., (last, _)] => format!("{}-{}", name(*first), name(*last)),
                _ => name(run[0].0).into(),
            };
            texts.extend(
                run[0]
                    .1
                    .iter()
                    .map(|span| format!("{names} {}-{}", clock(span.start), clock(span.end))),
            );
        }
        texts
    }

    /// The spans that begin on a day. One of less than a day runs on past midnight.
    fn shifts_on(&self, day: u32) -> Vec<Range<u32>> {
        let night_after = |day: u32| {
            let evening = self
                .on(day % 7)
                .pop()
                .filter(|span| span.end == MINUTES_A_DAY)?;
            let morning = self
                .on((day + 1) % 7)
                .into_iter()
                .next()
                .filter(|span| span.start == 0)?;
            (morning.end < evening.start).then_some(morning.end)
        };
        let mut spans = self.on(day);
        if let Some((last, night)) = spans.last_mut().zip(night_after(day)) {
            last.end += night;
        }
        spans.split_off(usize::from(night_after(day + 6).is_some()))
    }
}

fn parse_span(text: &str) -> Result<Vec<Range<u32>>, SpanFault> {
    let text = text.replace(['–', '—'], "-");
    let (days, times) = text.split_at(
        text.find(|letter: char| letter.is_ascii_digit())
            .ok_or(SpanFault::Shape)?,
    );
    if days.trim().is_empty() {
        return Err(SpanFault::Shape);
    }
    let (start, end) = times.split_once('-').ok_or(SpanFault::Shape)?;
    let start = minute_of_day(start)?;
    let end = minute_of_day(end)?;
    let length = if end > start {
        end - start
    } else {
        end + MINUTES_A_DAY - start
    };
    let mut spans = Vec::new();
    for run in days.split(',') {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        let first = day(first)?;
        let last = day(last)?;
        for day in first..=first + (last + 7 - first) % 7 {
            let opening = (day * MINUTES_A_DAY + start) % MINUTES_A_WEEK;
            spans.push(opening..opening + length);
        }
    }
    Ok(spans)
}

fn day(text: &str) -> Result<u32, SpanFault> {
    let word = text.trim().to_lowercase();
    let day = (0..)
        .zip(DAYS)
        .find(|(_, name)| word.len() >= 2 && name.to_lowercase().starts_with(&word));
    day.map(|(day, _)| day)
        .ok_or_else(|| SpanFault::Day(text.trim().into()))
}

fn minute_of_day(text: &str) -> Result<u32, SpanFault> {
    let (hours, minutes) = text.trim().split_once(':').unwrap_or((text.trim(), "0"));
    match (hours.parse::<u32>(), minutes.parse::<u32>()) {
        (Ok(hours @ 0..24), Ok(minutes @ 0..60)) => Ok(60 * hours + minutes),
        (Ok(24), Ok(0)) => Ok(MINUTES_A_DAY),
        _ => Err(SpanFault::Time(text.trim().into())),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::support::seeded;

    #[test]
    fn a_night_shift_runs_into_the_next_day_and_overlaps_count_once() {
        let week = Week::parse(["Sun-Thu 22:00-06:00", "Mon-Fri 05:00-22:00"]).unwrap();
        assert_eq!(
            week.texts(),
            ["Mon-Thu 00:00-24:00", "Fri 00:00-22:00", "Sun 22:00-24:00"]
        );
        assert_eq!(week.hours(), 120.0);
        let nights = ["Sun-Thu 22:00-06:00"];
        assert_eq!(Week::parse(nights).unwrap().texts(), nights);
        assert_eq!(
            Week::parse_line("mo, wednesday 8–12; Sat 7:30-9:00")
                .unwrap()
                .hours(),
            9.5
        );
    }

    #[test]
    fn a_bad_span_names_its_fault() {
        let fault = |text| Week::parse([text]).unwrap_err().to_string();
        assert!(fault("Mon-Fry 06:00-22:00").contains("\"Fry\" is not a day"));
        assert!(fault("Mon 06:00-25:00").contains("\"25:00\" is not a time"));
    }

    proptest! {
        #![proptest_config(seeded(2_000))]

        #[test]
        fn any_text_is_refused_or_written_back_as_the_same_week(
            text in "(Mon|Fri|Sun|é|)[-,–]?(Tue|Sat|) ?[0-9]{1,2}(:[0-9]{2})?[-– ][0-9]{0,2}(:[03]0)?",
        ) {
            match Week::parse([&*text]) {
                Ok(week) => prop_assert_eq!(Week::parse(week.texts().iter().map(String::as_str)), Ok(week)),
                Err(error) => prop_assert!(error.to_string().contains(&text)),
            }
        }
    }
}
