//! What a column's cells look like, whatever its header says.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::exchange::import::cells::{
    CellValue, DateOrder, DecimalMark, Misdated, Moment, Row, loose_key, number, says_unlimited,
    step_number, time_of_day, written_seconds,
};
use crate::exchange::import::units::Period;
use crate::exchange::import::wording::Wording;

/// The cells that are looked at closely.
const SAMPLE_CELLS: usize = 50;

#[derive(Debug, Default)]
pub struct Profile {
    pub filled: usize,
    /// In order of size. A time or a rate counts with its bare number.
    pub numbers: Vec<f64>,
    /// Cells that are numbers or stand for one: times on a clock, formulas, "unlimited".
    numeric: usize,
    pub has_units: bool,
    pub has_percent_signs: bool,
    pub keys: FxHashSet<String>,
    /// The first cells that are not empty.
    pub sample: Vec<CellValue>,
    pub is_dated: bool,
    pub date_order: Option<DateOrder>,
    /// Counted from a Monday, if it is dated.
    pub days: BTreeSet<i64>,
}

fn is_date(value: &CellValue) -> bool {
    let text = value.text();
    let is_long_number = text.starts_with("21") && text.parse::<u64>().is_ok();
    matches!(value, CellValue::Date(_))
        || !is_long_number && Moment::read(&text, None) != Err(Misdated::NotADate)
}

pub fn is_time_of_day(value: &CellValue) -> bool {
    matches!(value, CellValue::Seconds(_) | CellValue::ShortClock(_))
        || time_of_day(&value.text()).is_some()
}

/// The number that a cell starts with, if what follows is no more than a unit.
pub fn number_in(value: &CellValue) -> Option<f64> {
    let text = match *value {
        CellValue::Number(number) | CellValue::Percent(number) => return Some(number),
        CellValue::Text(_) => value.text(),
        _ => return None,
    };
    let (number, rest) = number::read(
        text.trim_start_matches(['$', '€', '£', ' ']),
        Some(DecimalMark::Point),
    )
    .ok()?;
    let is_unit =
        rest.is_empty() || ["%", "m", "€"].contains(&rest) || Wording::of_unit(rest).is_bare();
    is_unit.then_some(number)
}

impl Profile {
    pub fn of(rows: &[&Row], column: usize) -> Self {
        let values = || {
            rows.iter()
                .map(|row| row.cell(column))
                .filter(|value| !value.is_blank())
        };
        let mut profile = Self {
            sample: values().take(SAMPLE_CELLS).cloned().collect(),
            ..Self::default()
        };
        profile.is_dated = profile.mostly(is_date);
        for value in values() {
            let text = value.text();
            profile.filled += 1;
            profile.keys.insert(loose_key(&text));
            if profile.is_dated {
                profile.date_order = profile.date_order.or_else(|| DateOrder::shown_by(&text));
            } else if let Some(number) = number_in(value) {
                profile.numbers.push(number);
                profile.numeric += 1;
                profile.has_units |= text.ends_with(char::is_alphabetic);
                profile.has_percent_signs |= text.ends_with('%');
            } else if stands_for_a_number(value) {
                profile.numeric += 1;
                profile.has_units |= *value != CellValue::Formula;
            }
        }
        profile.numbers.sort_by(f64::total_cmp);
        if profile.is_dated {
            let order = profile.date_order.or(Some(DateOrder::DayFirst));
            profile.days = values()
                .filter_map(|value| Moment::read(&value.text(), order).ok())
                .map(Moment::day)
                .collect();
        }
        profile
    }

    pub fn mostly(&self, fits: impl Fn(&CellValue) -> bool) -> bool {
        5 * self.sample.iter().filter(|value| fits(value)).count() >= 4 * self.sample.len().max(1)
    }

    pub fn is_numeric(&self) -> bool {
        self.filled > 0 && 2 * self.numeric >= self.filled
    }

    pub fn is_whole(&self) -> bool {
        self.is_numeric()
            && !self.has_units
            && self.numbers.iter().all(|number| number.fract() == 0.0)
    }

    /// Whether its cells could name things.
    pub fn is_label(&self) -> bool {
        self.filled > 0 && !self.is_dated && (!self.is_numeric() || self.is_whole())
    }

    pub fn is_text(&self) -> bool {
        self.is_label() && !self.is_numeric()
    }

    pub fn is_unique(&self) -> bool {
        self.keys.len() == self.filled
    }

    pub fn is_of_steps(&self) -> bool {
        self.mostly(|value| step_number(&value.text()).is_some())
    }

    /// Whole numbers that start at 0, 1 or 10, as those of steps do.
    pub fn is_of_steps_from_one(&self) -> bool {
        self.is_whole() && [0.0, 1.0, 10.0].contains(&self.least())
    }

    pub fn is_like_days(&self) -> bool {
        self.least() >= 1.0 && self.most() <= 7.0
    }

    pub fn has_unit_words(&self) -> bool {
        self.sample
            .iter()
            .map(|value| Wording::of_unit(&value.text()))
            .any(|it| it.unit.or(it.per).is_some())
    }

    /// Whether its cells are all such as "min". Single letters are likelier names.
    pub fn is_of_units(&self) -> bool {
        self.filled > 0
            && self
                .keys
                .iter()
                .all(|key| key.len() > 1 && Period::of_word(key).is_some())
    }

    pub fn least(&self) -> f64 {
        self.numbers.first().copied().unwrap_or(0.0)
    }

    pub fn most(&self) -> f64 {
        self.numbers.last().copied().unwrap_or(0.0)
    }

    /// Of those above 0.
    pub fn median(&self) -> f64 {
        let positive = &self.numbers[self.numbers.partition_point(|&number| number <= 0.0)..];
        positive.get(positive.len() / 2).copied().unwrap_or(0.0)
    }
}

fn stands_for_a_number(value: &CellValue) -> bool {
    let text = value.text();
    let is_compound = |letter: char| letter.is_ascii_digit() || " :.,x×*hmins".contains(letter);
    matches!(
        value,
        CellValue::Seconds(_) | CellValue::ShortClock(_) | CellValue::Formula
    ) || text.starts_with(|letter: char| letter.is_numeric())
        && text.chars().all(|it| is_compound(it) || it.is_numeric())
        || says_unlimited(&text)
        || written_seconds(&text).is_some()
}
