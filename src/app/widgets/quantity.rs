//! Numbers with their units, as a field shows them and as people type them.

use std::ops::RangeInclusive;

use crate::exchange::import::Period;
use crate::model::field::{Kind, Range, Spec};
use crate::model::{LengthUnit, Network, Owner, RateUnits, ShownUnit, TimeUnit, Units, limits};
use crate::support::words::{grouped, trimmed};

const WEEKS_A_YEAR: f64 = 365.25 / 7.0;

#[derive(Clone, Copy, Debug)]
pub enum Quantity {
    /// In this unit. It is shown in one that suits its size, and may be typed in any.
    Time(TimeUnit),
    Rate(RateUnits),
    /// Money per time unit.
    Cost(RateUnits),
    /// Metres per this unit.
    Speed(TimeUnit),
    /// Metres, shown in this unit.
    Length(LengthUnit),
    Share,
    Count(i64, i64),
    Scv,
    Plain,
}

/// A quantity with the values that it may take.
#[derive(Clone, Debug)]
pub struct Input {
    pub quantity: Quantity,
    pub range: RangeInclusive<f64>,
}

/// The length of what `word` names, in the shop's unit. No word is the period in which the rate is shown.
fn period_length(rate: RateUnits, word: &str) -> Option<f64> {
    match (word, Period::of_word(word)) {
        ("", _) => Some(rate.shown().factor),
        (_, Some(Period::Week)) => Some(rate.week),
        (_, Some(Period::Month)) => Some(rate.week * WEEKS_A_YEAR / 12.0),
        (_, Some(Period::Year)) => Some(rate.week * WEEKS_A_YEAR),
        _ => Some(unit_of(word)?.length_in(rate.unit)),
    }
}

fn unit_of(word: &str) -> Option<TimeUnit> {
    Period::of_word(word).and_then(|period| {
        period
            .fixed()
            .or((period == Period::Day).then_some(TimeUnit::Day))
    })
}

impl From<Quantity> for Input {
    fn from(quantity: Quantity) -> Self {
        let range = match quantity {
            Quantity::Time(_) | Quantity::Rate(_) | Quantity::Speed(_) => limits::MAGNITUDE,
            Quantity::Length(_) => 0.0..=limits::FLOOR,
            Quantity::Share => 0.0..=1.0,
            Quantity::Count(least, most) => least as f64..=most.max(least) as f64,
            Quantity::Scv => 0.0..=limits::SCV,
            Quantity::Cost(_) | Quantity::Plain => 0.0..=*limits::MAGNITUDE.end(),
        };
        Self { quantity, range }
    }
}

impl Input {
    pub fn of_field(network: &Network, units: &Units, owner: Owner, spec: &Spec) -> Self {
        let range = match spec.range {
            Range::Positive => limits::MAGNITUDE,
            Range::NotNegative => 0.0..=*limits::MAGNITUDE.end(),
            Range::Between(least, most) => least..=most,
        };
        let quantity = match spec.kind {
            Kind::Time => Quantity::Time(units.time),
            Kind::Rate => Quantity::Rate(RateUnits::of_field(network, units, owner, spec)),
            Kind::Cost => Quantity::Cost(RateUnits::of_field(network, units, owner, spec)),
            Kind::Speed => Quantity::Speed(units.time),
            Kind::Share => Quantity::Share,
            Kind::Count => Quantity::Count(*range.start() as i64, *range.end() as i64),
            Kind::Scv => Quantity::Scv,
            _ => Quantity::Plain,
        };
        Self { quantity, range }
    }

    /// Completes "Type …".
    pub fn wanted(&self) -> String {
        match self.quantity {
            Quantity::Time(_) => "a time, such as 90 s, 1:30 or 1 h 30 min".into(),
            Quantity::Rate(_) => "a rate, such as 12/h or 60/week".into(),
            Quantity::Cost(_) => "a price, such as 14/h, 900/week or 120000 over 10 years".into(),
            Quantity::Share => {
                format!(
                    "a share from {} to {}",
                    self.text(*self.range.start()),
                    self.text(*self.range.end())
                )
            }
            Quantity::Count(..0, _) => "a whole number".into(),
            Quantity::Count(least, most) => {
                format!("a whole number from {least} to {}", grouped(most as u64))
            }
            Quantity::Scv => format!("a number from 0 to {}", limits::SCV),
            Quantity::Speed(_) => "a speed, such as 60 m/min, 1.5 m/s or 200 ft/min".into(),
            Quantity::Length(_) => "a length, such as 4.5 m, 800 mm or 12 ft".into(),
            Quantity::Plain => "a number".into(),
        }
    }

    pub fn text(&self, value: f64) -> String {
        match self.quantity {
            Quantity::Time(_) | Quantity::Rate(_) | Quantity::Cost(_) if value == 0.0 => "0".into(),
            Quantity::Time(unit) => unit.time_text(value),
            Quantity::Rate(pace) | Quantity::Cost(pace) => pace.text(value),
            Quantity::Speed(unit) => ShownUnit::of_speed(unit).text(value),
            Quantity::Length(unit) => unit.text(value),
            Quantity::Share => format!("{}%", trimmed(100.0 * value, 4)),
            Quantity::Count(..) | Quantity::Scv | Quantity::Plain => trimmed(value, 7),
        }
    }

    /// A number without a unit is in the unit in which `shown` is shown.
    pub fn read(&self, text: &str, shown: f64) -> Option<f64> {
        let text = text
            .trim()
            .trim_start_matches(['€', '$', '£'])
            .to_lowercase();
        let value = match (self.quantity, leading_number(&text)?) {
            (Quantity::Time(unit), _) => {
                let usual = if shown > 0.0 {
                    unit.for_time(shown)
                } else {
                    TimeUnit::Minute
                };
                seconds(&text, usual)? / unit.seconds()
            }
            (Quantity::Length(unit), (number, "")) => number * unit.metres(),
            (Quantity::Length(_), (number, word)) => number * LengthUnit::metres_in(word)?,
            (Quantity::Speed(unit), (number, "")) => number / ShownUnit::of_speed(unit).factor,
            (Quantity::Speed(unit), (number, words)) => {
                let (length, time) = words.split_once('/')?;
                number * LengthUnit::metres_in(length)? / unit_of(time.trim())?.length_in(unit)
            }
            (Quantity::Cost(pace), (price, rest)) if let Some(life) = rest.strip_prefix("over") => {
                let (count, word) = leading_number(life.trim())?;
                if word.is_empty() {
                    return None;
                }
                price / (count * period_length(pace, word)?)
            }
            (Quantity::Rate(pace) | Quantity::Cost(pace), (number, rest)) => {
                let word = ["/", "per ", "a "]
                    .into_iter()
                    .find_map(|lead| rest.strip_prefix(lead))
                    .unwrap_or(rest);
                number / period_length(pace, word.trim())?
            }
            (Quantity::Share, (number, "" | "%")) => number / 100.0,
            (Quantity::Count(..), (number, "")) if number.fract() == 0.0 => number,
            (Quantity::Scv | Quantity::Plain, (number, "")) => number,
            _ => return None,
        };
        self.range.contains(&value).then_some(value)
    }
}

/// The number that `text` starts with, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let end = text
        .find(|letter: char| !letter.is_ascii_digit() && !".,+-e".contains(letter))
        .unwrap_or(text.len());
    let (digits, rest) = text.split_at(end);
    // "1,200" is more than a thousand to some and less than two to others.
    let is_ambiguous = digits
        .split_once(',')
        .is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
    if is_ambiguous {
        return None;
    }
    Some((digits.replace(',', ".").parse().ok()?, rest.trim()))
}

/// "90 s", "1 h 30 min", or "1:30" in `usual` and its sixtieths.
fn seconds(text: &str, usual: TimeUnit) -> Option<f64> {
    if text.contains(':') {
        let parts: Vec<f64> = text
            .split(':')
            .map(|part| part.trim().parse::<u32>().ok().map(f64::from))
            .collect::<Option<_>>()?;
        return match parts[..] {
            [hours, minutes, seconds] if minutes.max(seconds) < 60.0 => {
                Some(3600.0 * hours + 60.0 * minutes + seconds)
            }
            [whole, part] if part < 60.0 => Some(
                (whole + part / 60.0) * usual.clamp(TimeUnit::Minute, TimeUnit::Hour).seconds(),
            ),
            _ => None,
        };
    }
    let mut total = 0.0;
    let mut rest = text;
    while !rest.is_empty() {
        let (number, after) = leading_number(rest)?;
        let (word, more) = after.split_at(
            after
                .find(|letter: char| letter.is_ascii_digit())
                .unwrap_or(after.len()),
        );
        let unit = if word.is_empty() && rest == text {
            usual
        } else {
            unit_of(word.trim())?
        };
        total += number * unit.seconds();
        rest = more;
    }
    Some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_with_their_units_and_either_decimal_mark() {
        let time = Input::from(Quantity::Time(TimeUnit::Hour));
        let times = [
            ("30", 0.1),
            ("1,5 h", 0.1),
            ("90s", 2.0),
            ("1:30", 2.0),
            ("1:30", 0.1),
            ("1 h 30 min", 0.1),
        ];
        assert_eq!(
            times.map(|(text, shown)| time.read(text, shown)),
            [0.5, 1.5, 0.025, 1.5, 0.025, 1.5].map(Some)
        );
        for text in [
            "", "-1", "0", "NaN", "inf", "1e99", "1,200", "3 weeks", "5/h", "1:75", "1 h 30",
        ] {
            assert_eq!(time.read(text, 1.0), None, "{text}");
        }
        assert_eq!(Input::from(Quantity::Count(1, 9)).read("2.5", 1.0), None);
        assert_eq!(Input::from(Quantity::Share).read("110%", 1.0), None);
    }

    #[test]
    fn a_week_is_the_hours_that_the_rate_holds_for() {
        let two_shifts = RateUnits {
            unit: TimeUnit::Hour,
            week: 80.0,
            is_weekly: true,
        };
        let rate = Input::from(Quantity::Rate(two_shifts));
        assert_eq!(
            ["60/week", "60", "2 / min"].map(|text| rate.read(text, 1.0)),
            [0.75, 0.75, 120.0].map(Some)
        );
        let cost = Input::from(Quantity::Cost(RateUnits {
            week: 168.0,
            ..two_shifts
        }))
        .read("€87660 over 10 years", 0.0);
        assert!((cost.unwrap() - 1.0).abs() < 1e-12);
    }
}
