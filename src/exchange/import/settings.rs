//! What the tables leave open.

use rustc_hash::FxHashMap;

use super::cells::{DateOrder, DecimalMark};
use super::columns::Period;
use crate::model::{TimeUnit, Week};

const WEEKS_A_YEAR: f64 = 365.25 / 7.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// For times that state no unit.
    pub time_unit: Option<Period>,
    /// For demands and flows that state no period.
    pub per: Option<Period>,
    /// Working hours.
    pub hours: FxHashMap<Period, f64>,
    /// The shop's working week.
    pub week: Option<Week>,
    /// Pieces an hour, for what has no demand.
    pub demand: Option<f64>,
    pub lot_size: Option<f64>,
    pub decimal: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    pub(super) name: Option<String>,
    pub(super) shop_unit: Option<TimeUnit>,
    /// Names are taken letter for letter.
    pub(super) exact_names: bool,
}

impl Settings {
    /// Makes `week` the shop's, and takes from it the lengths of the periods that have none yet.
    pub(super) fn work(&mut self, week: Week) {
        let (hours, day) = (week.hours(), f64::from(week.longest_day()) / 60.0);
        let year = hours * WEEKS_A_YEAR;
        for (period, hours) in
            [(Period::Day, day), (Period::Week, hours), (Period::Month, year / 12.0), (Period::Year, year)]
        {
            self.hours.entry(period).or_insert(hours);
        }
        self.week = Some(week);
    }

    /// The demand of whatever has none, per `unit`.
    pub(super) fn demand_per(&self, unit: TimeUnit) -> Option<f64> {
        Some(self.demand? * unit.length_in(TimeUnit::Hour))
    }

    /// The length of a working period in `unit`, if it is known.
    pub(super) fn length(&self, period: Period, unit: TimeUnit) -> Option<f64> {
        match period.fixed() {
            Some(fixed) => Some(fixed.length_in(unit)),
            None => Some(self.hours.get(&period)? * TimeUnit::Hour.seconds() / unit.seconds()),
        }
    }
}
