//! The units in which an input is shown: those in which an engineer would type it.

use super::field::{Kind, Spec, Value};
use super::name::Name;
use super::network::Network;
use super::owner::Owner;
use super::time_unit::TimeUnit;
use super::units::Units;
use crate::support::words::trimmed;

/// From a number as the file has it to the one that is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct ShownUnit {
    pub factor: f64,
    /// Such as "/week", "min" or "%". Empty for a plain number.
    pub symbol: String,
}

impl ShownUnit {
    pub fn plain() -> Self {
        Self {
            factor: 1.0,
            symbol: String::new(),
        }
    }

    /// One that suits times of this size.
    pub fn of_time(unit: TimeUnit, typical: f64) -> Self {
        let shown = unit.for_time(typical);
        Self {
            factor: unit.length_in(shown),
            symbol: shown.symbol().into(),
        }
    }

    pub fn of_speed(unit: TimeUnit) -> Self {
        Self {
            factor: TimeUnit::Minute.length_in(unit),
            symbol: "m/min".into(),
        }
    }

    /// For values of this field that are about as large as `typical`.
    pub fn of_field(network: &Network, owner: Owner, spec: &Spec, typical: f64) -> Self {
        match spec.kind {
            Kind::Time => Self::of_time(network.time_unit, typical),
            Kind::Rate | Kind::Cost => {
                RateUnits::of_field(network, &Units::of(network), owner, spec).shown()
            }
            Kind::Speed => Self::of_speed(network.time_unit),
            Kind::Share => Self {
                factor: 100.0,
                symbol: "%".into(),
            },
            _ => Self::plain(),
        }
    }

    pub fn text(&self, value: f64) -> String {
        let space = if self.symbol.starts_with(char::is_alphabetic) {
            " "
        } else {
            ""
        };
        format!("{}{space}{}", trimmed(value * self.factor, 4), self.symbol)
    }
}

/// What a rate is counted over.
#[derive(Clone, Copy, Debug)]
pub struct RateUnits {
    pub unit: TimeUnit,
    /// The time in a week during which the rate holds.
    pub week: f64,
    /// Whether it is shown by the week.
    pub is_weekly: bool,
}

impl RateUnits {
    /// For a rate in clock time.
    pub fn of_clock(units: &Units) -> Self {
        Self {
            unit: units.time,
            week: units.week_length(),
            is_weekly: units.is_weekly,
        }
    }

    /// For orders, which come only while their calendar is open.
    pub fn of_orders(network: &Network, units: &Units, calendar: Option<&Name>) -> Self {
        let clock = Self::of_clock(units);
        Self {
            week: clock.week * network.week_of(calendar).share(),
            ..clock
        }
    }

    /// For a field of `owner`, which may hold only while its calendar is open.
    pub fn of_field(network: &Network, units: &Units, owner: Owner, spec: &Spec) -> Self {
        let open = || {
            Self::of_orders(
                network,
                units,
                network.value_of(owner, "calendar").word().as_ref(),
            )
        };
        match (owner, spec.key) {
            (Owner::Source(_) | Owner::Product(_), _) => open(),
            (Owner::Crew(_) | Owner::Transport, _)
            | (Owner::Station(_), "rate" | "running_cost") => Self {
                is_weekly: false,
                ..open()
            },
            _ => Self::of_clock(units),
        }
    }

    pub fn shown(self) -> ShownUnit {
        let period = self.unit.for_rates();
        match self.is_weekly {
            true => ShownUnit {
                factor: self.week,
                symbol: "/week".into(),
            },
            false => ShownUnit {
                factor: period.length_in(self.unit),
                symbol: format!("/{}", period.symbol()),
            },
        }
    }

    /// Such as "240/week".
    pub fn text(self, rate: f64) -> String {
        self.shown().text(rate)
    }
}

impl Units {
    /// The value of a field as a person would say it.
    pub fn value_text(
        &self,
        network: &Network,
        owner: Owner,
        spec: &Spec,
        value: &Value,
    ) -> String {
        match (value, spec.kind) {
            (Value::Absent, _) => spec.absent.unwrap_or("none").into(),
            (Value::Word(_) | Value::Words(_) | Value::Flag(_), _) => spec.text_of(value),
            (&Value::Number(time), Kind::Time) => self.time.time_text(time),
            (&Value::Number(rate), Kind::Rate | Kind::Cost) => {
                RateUnits::of_field(network, self, owner, spec).text(rate)
            }
            (&Value::Number(speed), Kind::Speed) => ShownUnit::of_speed(self.time).text(speed),
            (&Value::Number(share), Kind::Share) => format!("{}%", trimmed(100.0 * share, 4)),
            (&Value::Number(number), _) => trimmed(number, 6),
        }
    }
}
