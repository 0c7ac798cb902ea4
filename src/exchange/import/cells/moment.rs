//! Dates and times of day, as systems write them. They are wall-clock times: a zone is ignored.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

use super::date_text::{DAY, DateOrder, DateText};

const A_MONDAY: DateTime = date(1970, 1, 5).at(0, 0, 0, 0);
/// An earlier moment is one of a clock that began with the recording.
const FIRST_DATED: f64 = 10.0 * 365.0 * DAY;

/// Seconds since the midnight before a Monday.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Moment(pub f64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misdated {
    NotADate,
    /// Such as "03/05/2031".
    Ambiguous,
}

impl Moment {
    /// In seconds, some three hundred years.
    pub const LATEST: f64 = 1e10;

    fn of(time: DateTime) -> Self {
        Self(time.duration_since(A_MONDAY).as_secs_f64())
    }

    pub fn of_parts(
        (year, month, day, hour, minute, second, milli): (u16, u8, u8, u8, u8, u8, u16),
    ) -> Option<Self> {
        let time = DateTime::new(
            year as i16,
            month as i8,
            day as i8,
            hour as i8,
            minute as i8,
            second as i8,
            0,
        )
        .ok()?;
        Some(Self(Self::of(time).0 + (f64::from(milli) / 1000.0).round()))
    }

    /// A spreadsheet's count of days, or Unix time in seconds or milliseconds.
    pub fn of_number(number: f64) -> Option<Self> {
        let unix = match number {
            20_000.0..80_000.0 => ((number - 25_569.0) * DAY).round(),
            5e8..4e9 => number,
            5e11..4e12 => number / 1000.0,
            _ => return None,
        };
        Some(Self(unix - 4.0 * DAY))
    }

    /// Without an `order`, dots have the day first, and the year is first only where nothing else makes sense.
    pub fn read(text: &str, order: Option<DateOrder>) -> Result<Self, Misdated> {
        let date = DateText::of(text).ok_or(Misdated::NotADate)?;
        let day = match order {
            Some(order) => date.day(order),
            None => usual_day(&date)?,
        };
        let midnight = Self::of(day.ok_or(Misdated::NotADate)?.at(0, 0, 0, 0));
        Ok(Self(midnight.0 + date.time.unwrap_or(0.0)))
    }

    fn civil(self) -> DateTime {
        A_MONDAY.saturating_add(SignedDuration::from_secs(self.0 as i64))
    }

    /// As a log's summary tells it: by its date, or by its day where the clock began with the recording.
    pub fn told(self) -> String {
        if self.0.abs() < FIRST_DATED {
            format!("day {} {}", self.day() + 1, self.civil().strftime("%H:%M"))
        } else {
            self.to_string()
        }
    }

    /// Counted from a Monday.
    pub fn day(self) -> i64 {
        self.0.div_euclid(DAY) as i64
    }
}

fn usual_day(date: &DateText<'_>) -> Result<Option<Date>, Misdated> {
    match (
        date.day(DateOrder::DayFirst),
        date.day(DateOrder::MonthFirst),
    ) {
        (Some(one), Some(other)) if one != other && !date.has_dots => Err(Misdated::Ambiguous),
        // Without a time, it is likelier a part's number.
        (None, None) => Ok(date.time.and_then(|_| date.day(DateOrder::YearFirst))),
        (one, other) => Ok(one.or(other)),
    }
}

impl DateOrder {
    /// Whether `text` has the day or the month first, if only one makes sense of it.
    pub fn shown_by(text: &str) -> Option<Self> {
        let date = DateText::of(text)?;
        match (date.day(Self::DayFirst), date.day(Self::MonthFirst)) {
            (Some(_), None) => Some(Self::DayFirst),
            (None, Some(_)) => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = if self.0 % DAY == 0.0 {
            "%Y-%m-%d"
        } else {
            "%Y-%m-%d %H:%M"
        };
        self.civil().strftime(format).fmt(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_read_in_every_usual_spelling() {
        for text in [
            "2025-01-13 14:05:00",
            "2025-01-13T14:05:00.000+01:00",
            "2025-01-13T14:05:00Z",
            "2025/01/13 14:05",
            "13.01.2025 14:05",
            "13.1.25 14:05",
            "13/01/2025 14:05",
            "1/13/2025 2:05 PM",
            "13-Jan-25 14:05",
            "13-JAN-25 02.05.00.000000 PM",
            "13JAN2025:14:05:00",
            "2025-01-13-14.05.00.000000",
            "2025-01-13 14:05:00,250 CET",
            "01.13.2025 14:05",
            "13. 1. 2025 14:05",
            "13/01/2025 2:05:00 p. m.",
            "13 ene 2025 14:05",
            "Monday, January 13, 2025 2:05 PM",
            "20250113140500",
            "202501131405",
            "20250113T140500Z",
        ] {
            let moment = Moment::read(text, None).expect(text);
            assert_eq!(
                (moment.to_string(), moment.day() % 7),
                ("2025-01-13 14:05".into(), 0),
                "{text}"
            );
        }
        assert_eq!(
            Moment::of_number(45_670.5).unwrap().to_string(),
            "2025-01-13 12:00"
        );
    }

    #[test]
    fn the_year_is_first_where_that_is_said_or_nothing_else_makes_sense() {
        let read = |text, order| Moment::read(text, order).map(|moment| moment.to_string());
        assert_eq!(
            read("31-03-04", Some(DateOrder::YearFirst)).unwrap(),
            "2031-03-04"
        );
        assert_eq!(read("31-03-04", None).unwrap(), "2004-03-31");
        assert_eq!(read("31-04-04 12:15 AM", None).unwrap(), "2031-04-04 00:15");
        assert_eq!(
            read("03.04.2031", Some(DateOrder::MonthFirst)).unwrap(),
            "2031-03-04"
        );
    }

    #[test]
    fn codes_and_numbers_are_no_dates() {
        for text in [
            "31-04-04",
            "12:30:45",
            "1.2.3",
            "10-20-3000",
            "20250113.5",
            "1 2 31",
            "May 12 13",
            "2025-01-13 x",
            "",
        ] {
            assert_eq!(Moment::read(text, None), Err(Misdated::NotADate), "{text}");
        }
    }

    #[test]
    fn a_day_that_could_be_a_month_is_neither() {
        assert_eq!(Moment::read("03/05/2031", None), Err(Misdated::Ambiguous));
        assert_eq!(
            Moment::read("03/05/2031", Some(DateOrder::MonthFirst))
                .unwrap()
                .to_string(),
            "2031-03-05"
        );
        assert_eq!(Moment::read("31.02.2031", None), Err(Misdated::NotADate));
    }
}
