//! What a figure measures, and how its values are shown in the shop's own units.

use crate::model::{TimeUnit, Units};
use crate::support::table::Cell;
use crate::support::words::{figure, figure_within, percent, percent_within, rounded_within};

/// A value with half the width of its 95% interval, if it was simulated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub interval: Option<f64>,
}

impl Estimate {
    fn map(self, convert: impl Fn(f64) -> f64) -> Self {
        Self {
            value: convert(self.value),
            interval: self.interval.map(convert),
        }
    }
}

impl From<f64> for Estimate {
    fn from(value: f64) -> Self {
        Self {
            value,
            interval: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Of what moves through the shop: parts, or lots.
    Rate,
    PieceRate,
    Parts,
    Time,
    Share,
    /// Per time unit.
    Money,
    /// Metres per time unit.
    Distance,
}

/// How the values of one measure are shown side by side.
#[derive(Clone, Copy)]
pub struct Scale<'a> {
    measure: Measure,
    units: &'a Units,
    times: TimeUnit,
}

impl Measure {
    /// A scale that suits values up to `largest`.
    pub fn scale(self, units: &Units, largest: f64) -> Scale<'_> {
        Scale {
            measure: self,
            units,
            times: units.time.for_time(largest),
        }
    }

    /// One value with its unit, and with no more digits than its interval supports.
    pub fn text(self, estimate: impl Into<Estimate>, units: &Units) -> String {
        let estimate = estimate.into();
        let scale = self.scale(units, estimate.value);
        let Estimate { value, interval } = scale.shown(estimate);
        let Some(interval) = interval else {
            return self.exact_text(estimate.value, units);
        };
        let number = figure_within(value, interval);
        match self {
            Self::Rate | Self::PieceRate | Self::Distance => {
                format!("{number}{}", self.rate_symbol(units))
            }
            Self::Parts => format!("{number} {}", units.parts()),
            Self::Time => format!("{number} {}", scale.times.symbol()),
            Self::Share => percent_within(value, interval),
            Self::Money => format!(
                "{}/{}",
                units.money_text(rounded_within(value, interval)),
                units.period()
            ),
        }
    }

    /// Lots are named, as a planner would take a bare rate for pieces.
    fn rate_symbol(self, units: &Units) -> String {
        let noun = match self {
            Self::Rate if units.has_lots => " lots",
            Self::Distance => " m",
            _ => "",
        };
        format!("{noun}/{}", units.period())
    }

    fn exact_text(self, value: f64, units: &Units) -> String {
        match self {
            Self::Rate | Self::PieceRate | Self::Distance => format!(
                "{}{}",
                figure(units.shown_rate(value)),
                self.rate_symbol(units)
            ),
            Self::Parts => format!("{} {}", figure(value), units.parts()),
            Self::Time => units.time.time_text(value),
            Self::Share => percent(value),
            Self::Money => units.cost_text(value),
        }
    }

    /// A value in another time unit, in which every time is `stretch` times as large.
    pub fn rescaled(self, estimate: Estimate, stretch: f64) -> Estimate {
        estimate.map(|value| match self {
            Self::Rate | Self::PieceRate | Self::Money | Self::Distance => value / stretch,
            Self::Time => value * stretch,
            Self::Parts | Self::Share => value,
        })
    }
}

impl Scale<'_> {
    pub fn heading(self, label: &str) -> String {
        match (self.measure, &self.units.currency) {
            (Measure::Money, Some(currency)) => {
                format!("{label} ({currency}/{})", self.units.period())
            }
            (Measure::Rate | Measure::PieceRate | Measure::Money | Measure::Distance, _) => {
                format!(
                    "{label} ({})",
                    self.measure.rate_symbol(self.units).trim_start()
                )
            }
            (Measure::Time, _) => self.times.heading(label),
            (Measure::Parts | Measure::Share, _) => label.into(),
        }
    }

    pub fn cell(self, estimate: Option<impl Into<Estimate>>) -> Cell {
        let Some(estimate) = estimate else {
            return Cell::Empty;
        };
        let Estimate { value, interval } = self.shown(estimate.into());
        match (self.measure, interval) {
            (Measure::Share, None) => Cell::Percent(value),
            (Measure::Share, Some(interval)) => Cell::PercentWithin {
                share: value,
                interval,
            },
            (_, None) => Cell::Figure(value),
            (_, Some(interval)) => Cell::FigureWithin { value, interval },
        }
    }

    fn shown(self, estimate: Estimate) -> Estimate {
        estimate.map(|value| match self.measure {
            Measure::Rate | Measure::PieceRate | Measure::Money | Measure::Distance => {
                self.units.shown_rate(value)
            }
            Measure::Time => value * self.units.time.length_in(self.times),
            Measure::Parts | Measure::Share => value,
        })
    }
}
