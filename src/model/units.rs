//! The units in which a shop's figures are told: its own.

use super::name::Name;
use super::network::Network;
use super::time_unit::TimeUnit;
use super::week::{MINUTES_A_WEEK, Week};
use crate::support::words::{figure, grouped, trimmed};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Units {
    pub time: TimeUnit,
    /// The shop's own working week, unless it never closes.
    pub week: Option<Week>,
    /// With any calendar, output is counted by the week.
    pub is_weekly: bool,
    pub has_lots: bool,
    pub has_money: bool,
    pub currency: Option<Name>,
}

impl Units {
    pub fn of(network: &Network) -> Self {
        let week = Some(network.week_of(None)).filter(|week| *week != Week::always());
        let margins = network
            .sources
            .iter()
            .map(|it| it.margin)
            .chain(network.products.iter().map(|it| it.margin));
        let costs = network
            .stations
            .iter()
            .flat_map(|it| [it.machine_cost, it.running_cost, it.place_cost]);
        let mut money = margins
            .chain(costs)
            .chain(network.crews.iter().map(|it| it.cost))
            .chain(network.transport.iter().map(|it| it.cost))
            .chain([network.holding_cost]);
        Self {
            time: network.time_unit,
            is_weekly: week.is_some()
                || network
                    .stations
                    .iter()
                    .any(|station| station.calendar.is_some()),
            week,
            has_lots: network.products.iter().any(|product| product.lot_size > 1),
            has_money: money.any(|amount| amount != 0.0),
            currency: network.currency.clone(),
        }
    }

    /// A week of clock time, in the shop's unit.
    pub fn week_length(&self) -> f64 {
        f64::from(MINUTES_A_WEEK) * TimeUnit::Minute.length_in(self.time)
    }

    /// What moves through the shop.
    pub fn parts(&self) -> &'static str {
        if self.has_lots { "lots" } else { "parts" }
    }

    /// The period in which output is counted.
    pub fn period(&self) -> &'static str {
        if self.is_weekly {
            "week"
        } else {
            self.time.for_rates().symbol()
        }
    }

    /// A rate per unit of clock time, as one per [`Self::period`].
    pub fn shown_rate(&self, rate: f64) -> f64 {
        if self.is_weekly {
            rate * self.week_length()
        } else {
            self.time.shown_rate(rate)
        }
    }

    pub fn rate_heading(&self, quantity: &str) -> String {
        format!("{quantity} (/{})", self.period())
    }

    /// Such as "5.810/h".
    pub fn rate_text(&self, rate: f64) -> String {
        format!("{}/{}", figure(self.shown_rate(rate)), self.period())
    }

    /// Open time of the shop's calendar in its working days.
    pub fn working_days(&self, open_time: f64) -> Option<f64> {
        let day = f64::from(self.week.as_ref()?.longest_day());
        Some(open_time * self.time.length_in(TimeUnit::Minute) / day)
    }

    /// The working days in a mean stretch of clock time.
    pub fn mean_working_days(&self, clock_time: f64) -> Option<f64> {
        self.working_days(clock_time * self.week.as_ref()?.share())
    }

    /// Such as "€1,900" or "12.5 CHF".
    pub fn money_text(&self, amount: f64) -> String {
        let size = amount.abs();
        let digits = if (100.0..1e15).contains(&size) {
            grouped(size.round() as u64)
        } else {
            trimmed(size, 3)
        };
        let sign = if amount < 0.0 { "-" } else { "" };
        match self.currency.as_deref() {
            None => format!("{sign}{digits}"),
            Some("EUR" | "€") => format!("{sign}€{digits}"),
            Some("USD" | "$") => format!("{sign}${digits}"),
            Some("GBP" | "£") => format!("{sign}£{digits}"),
            Some(label) => format!("{sign}{digits} {label}"),
        }
    }

    /// Money per unit of clock time, such as "€1,900/week".
    pub fn cost_text(&self, cost: f64) -> String {
        format!(
            "{}/{}",
            self.money_text(self.shown_rate(cost)),
            self.period()
        )
    }
}
