use serde::{Deserialize, Serialize};

use crate::support::words::trimmed;

/// The unit of every rate and time in a network. A day is 24 hours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum TimeUnit {
    Second,
    Minute,
    #[default]
    Hour,
    Day,
}

impl TimeUnit {
    pub const ALL: [Self; 4] = [Self::Second, Self::Minute, Self::Hour, Self::Day];

    pub fn seconds(self) -> f64 {
        match self {
            Self::Second => 1.0,
            Self::Minute => 60.0,
            Self::Hour => 3600.0,
            Self::Day => 86_400.0,
        }
    }

    /// How many of `other` make one of this unit.
    pub fn length_in(self, other: Self) -> f64 {
        self.seconds() / other.seconds()
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Second => "s",
            Self::Minute => "min",
            Self::Hour => "h",
            Self::Day => "d",
        }
    }

    pub(crate) fn of_word(word: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|unit| unit.word().eq_ignore_ascii_case(word.trim()))
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Second => "second",
            Self::Minute => "minute",
            Self::Hour => "hour",
            Self::Day => "day",
        }
    }

    /// The unit in which rates are shown: engineers time in seconds but count by the hour.
    pub fn for_rates(self) -> Self {
        self.max(Self::Hour)
    }

    /// The largest unit in which `time` is at least 1. Days appear only in a network kept in days.
    pub fn for_time(self, time: f64) -> Self {
        let fits =
            |unit: &Self| *unit <= self.for_rates() && time * self.length_in(*unit) >= 1.0 - 1e-9;
        Self::ALL
            .into_iter()
            .rev()
            .find(fits)
            .unwrap_or(Self::Second)
    }

    /// A rate in this unit, converted to [`Self::for_rates`].
    pub fn shown_rate(self, rate: f64) -> f64 {
        rate * self.for_rates().length_in(self)
    }

    /// The heading of a column of times in this unit.
    pub fn heading(self, quantity: &str) -> String {
        format!("{quantity} ({})", self.symbol())
    }

    /// A time with a unit that suits its size, such as "15 min".
    pub fn time_text(self, time: f64) -> String {
        self.text_to(4, time)
    }

    /// The same, where only the size matters.
    #[cfg(feature = "gui")]
    pub(crate) fn rough_time_text(self, time: f64) -> String {
        self.text_to(2, time)
    }

    fn text_to(self, digits: i32, time: f64) -> String {
        let unit = self.for_time(time);
        format!(
            "{} {}",
            trimmed(time * self.length_in(unit), digits),
            unit.symbol()
        )
    }
}
