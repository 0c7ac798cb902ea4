//! The text of a date and of a time of day. jiff's formats would be tried one by one, which a million rows cannot afford.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

pub const DAY: f64 = 86_400.0;
/// Each month in English, then as other languages shorten it.
const MONTHS: [&[&str]; 12] = [
    &["january", "janv", "ene", "gen"],
    &["february", "fev", "fév", "févr"],
    &["march", "mär", "märz", "mrz", "mars", "mrt"],
    &["april", "abr", "avr"],
    &["may", "mai", "mag", "mei"],
    &["june", "juni", "juin", "giu"],
    &["july", "juli", "juil", "lug"],
    &["august", "ago", "août"],
    &["september", "set"],
    &["october", "okt", "ott", "out"],
    &["november"],
    &["december", "dez", "déc", "dic"],
];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(
    clippy::enum_variant_names,
    reason = "they are words of the mapping file"
)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

impl DateOrder {
    pub const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];

    /// Its name on the command line.
    pub fn key(self) -> &'static str {
        match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
            Self::YearFirst => "year-first",
        }
    }

    pub fn of_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|order| order.key() == key)
    }
}

/// A date in its three fields, whose order may still be open.
pub struct DateText<'t> {
    fields: [&'t str; 3],
    /// Where the fields themselves show it.
    plain_order: Option<DateOrder>,
    pub has_dots: bool,
    /// Seconds after midnight.
    pub time: Option<f64>,
}

impl<'t> DateText<'t> {
    pub fn of(text: &'t str) -> Option<Self> {
        let (mut date, rest) = Self::packed(text).or_else(|| Self::parted(text))?;
        let rest = rest.trim_start_matches([' ', 'T', ',', '-', '_', ':', '.']);
        if !rest.is_empty() {
            date.time = Some(packed_time(rest).or_else(|| clock(rest, &[':', '.']))?);
        }
        Some(date)
    }

    /// Such as 20310303, and what follows it.
    fn packed(text: &'t str) -> Option<(Self, &'t str)> {
        let (digits, rest) = text.split_at_checked(8).filter(|(it, _)| is_digits(it))?;
        let date = Self {
            fields: [&digits[..4], &digits[4..6], &digits[6..]],
            plain_order: Some(DateOrder::YearFirst),
            has_dots: false,
            time: None,
        };
        (!rest.starts_with(['.', ',', '-', '_'])).then_some((date, rest))
    }

    fn parted(text: &'t str) -> Option<(Self, &'t str)> {
        let text = match field(text) {
            (word, rest) if WEEKDAYS.iter().any(|day| word.starts_with(day)) => mark(rest).1,
            _ => text,
        };
        let (first, rest) = field(text);
        let (first_mark, rest) = mark(rest);
        let (second, rest) = field(rest);
        let (second_mark, rest) = mark(rest);
        let (third, rest) = field(rest);
        let is_named = !is_digits(first) || !is_digits(second);
        let has_marks = first_mark == second_mark && ["-", "/", "."].contains(&first_mark);
        let plain_order = match (first.len(), is_digits(first), is_digits(second)) {
            (4, true, _) => Some(DateOrder::YearFirst),
            (_, false, _) if third.len() == 4 => Some(DateOrder::MonthFirst),
            (_, false, _) => return None,
            (_, true, false) => Some(DateOrder::DayFirst),
            (_, true, true) => None,
        };
        let date = Self {
            fields: [first, second, third],
            plain_order,
            has_dots: first_mark == ".",
            time: None,
        };
        (is_named || has_marks).then_some((date, rest))
    }

    /// The day that it is in this order, unless its fields show another.
    pub fn day(&self, order: DateOrder) -> Option<Date> {
        let [first, second, third] = self.fields;
        let (year, month, day) = match self.plain_order.unwrap_or(order) {
            DateOrder::DayFirst => (third, second, first),
            DateOrder::MonthFirst => (third, first, second),
            DateOrder::YearFirst => (first, second, third),
        };
        let year = match (year.len(), year.parse::<i16>().ok()?) {
            (2, year @ ..69) => 2000 + year,
            (2, year) => 1900 + year,
            (4, year @ 1900..2200) => year,
            _ => return None,
        };
        let small = |field: &str| field.parse::<i8>().ok().filter(|_| field.len() <= 2);
        let month = small(month).or_else(|| month_named(month))?;
        Date::new(year, month, small(day)?).ok()
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The digits or the letters that a text starts with, and the rest.
fn field(text: &str) -> (&str, &str) {
    match digits(text) {
        ("", _) => text.split_at(text.len() - text.trim_start_matches(char::is_alphabetic).len()),
        found => found,
    }
}

/// What parts two fields, without spaces, and the rest.
fn mark(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(['-', '/', '.', ',', ' ']);
    (text[..text.len() - rest.len()].trim(), rest)
}

fn month_named(word: &str) -> Option<i8> {
    let word = word.to_lowercase();
    let is_it =
        |names: &&[&str]| word.len() >= 3 && names[0].starts_with(&word) || names.contains(&&*word);
    Some(MONTHS.iter().position(is_it)? as i8 + 1)
}

/// Seconds after midnight.
pub fn time_of_day(text: &str) -> Option<f64> {
    clock(text.trim(), &[':'])
}

/// Such as 0615, 061500 or 061500250.
fn packed_time(text: &str) -> Option<f64> {
    let text = text.trim_end_matches('Z');
    if !is_digits(text) || ![4, 6, 9].contains(&text.len()) {
        return None;
    }
    let pair = |place: usize| text.get(place..place + 2).unwrap_or("0").parse().ok();
    seconds_of(pair(0)?, pair(2)?, pair(4)?)
}

fn clock(text: &str, marks: &[char]) -> Option<f64> {
    let number = |text: &str| text.parse::<u32>().ok().filter(|_| text.len() <= 2);
    let (hour, rest) = digits(text);
    let (minute, rest) = digits(rest.strip_prefix(marks)?);
    let (second, rest) = rest.strip_prefix(marks).map_or(("0", rest), digits);
    let (fraction, rest) = rest
        .strip_prefix(['.', ',', ':'])
        .map_or(("", rest), digits);
    let hour = hour_of_day(number(hour)?, rest.trim_start())?;
    let tenth = |sum: f64, digit: u8| (sum + f64::from(digit - b'0')) / 10.0;
    Some(
        seconds_of(hour, number(minute)?, number(second)?)?
            + fraction.bytes().rev().fold(0.0, tenth),
    )
}

/// `rest` may say which half of the day it is, and then name a zone.
fn hour_of_day(hour: u32, rest: &str) -> Option<u32> {
    let words = rest.split(['+', '-']).next()?;
    if words.is_empty() {
        return Some(hour);
    }
    let letters = words.replace(|letter: char| letter == '.' || letter.is_whitespace(), "");
    let is_zone =
        |word: &str| matches!(word, "" | "Z" | "UTC") || word.ends_with('T') && word.len() <= 4;
    match letters.to_uppercase().split_at_checked(2) {
        Some(("AM", zone)) if hour <= 12 && is_zone(zone) => Some(hour % 12),
        Some(("PM", zone)) if is_zone(zone) => Some(hour % 12 + 12),
        _ => is_zone(&letters).then_some(hour),
    }
}

fn seconds_of(hour: u32, minute: u32, second: u32) -> Option<f64> {
    let seconds = f64::from(3600 * hour + 60 * minute + second);
    (minute < 60 && second < 60 && seconds <= DAY).then_some(seconds)
}
