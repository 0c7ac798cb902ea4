//! What the tables leave open, from the user or from labelled cells such as "Hours per week | 40".

use rustc_hash::FxHashMap;

use super::header::Wording;
use super::sheet::{Row, Value};
use super::{Block, DecimalMark, Fault, ImportError, Period, number};
use crate::model::TimeUnit;

/// Labels of cells that describe the shop as a whole.
pub const SHOP_NAME: &str = "Shop name";
pub const TIME_UNIT: &str = "Shop time unit";
/// With "yes" beside it, names are taken letter for letter.
pub const EXACT_NAMES: &str = "Exact names";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// For times that state no unit.
    pub time_unit: Option<Period>,
    /// For demands and flows that state no period.
    pub per: Option<Period>,
    /// Working hours.
    pub hours: FxHashMap<Period, f64>,
    /// Pieces an hour, for what has no demand.
    pub demand: Option<f64>,
    pub lot_size: Option<f64>,
    pub decimal: Option<DecimalMark>,
    pub(super) name: Option<String>,
    pub(super) shop_unit: Option<TimeUnit>,
    pub(super) exact_names: bool,
}

impl Settings {
    /// What the user gave stands; labelled cells near the top of a sheet fill in the rest.
    pub(super) fn completed_from(&self, blocks: &[Block]) -> Result<Self, ImportError> {
        let mut settings = self.clone();
        for block in blocks {
            for row in block.sheet.rows.iter().take(30) {
                settings.note(block, row)?;
            }
        }
        if settings.shop_unit == Some(TimeUnit::Day) {
            settings.hours.entry(Period::Day).or_insert(24.0);
        }
        Ok(settings)
    }

    fn note(&mut self, block: &Block, row: &Row) -> Result<(), ImportError> {
        let mut filled = row.filled();
        let (Some((_, label)), Some((column, value)), None) = (filled.next(), filled.next(), filled.next()) else {
            return Ok(());
        };
        let (label, text) = (label.text(), value.text());
        let wording = Wording::of(&label);
        match (&*label, wording.per, value) {
            (SHOP_NAME, _, Value::Text(name)) => self.name = Some(name.to_string()),
            (TIME_UNIT, ..) => {
                self.shop_unit = TimeUnit::ALL.into_iter().find(|unit| unit.word().eq_ignore_ascii_case(&text))
            }
            (EXACT_NAMES, ..) => self.exact_names = text == "yes",
            (_, Some(period), _)
                if wording.unit == Some(Period::Hour)
                    && ["", "working"].contains(&&*wording.phrase)
                    && value.looks_numeric() =>
            {
                let unfit =
                    || Fault::Unfit { header: label.to_string(), text: text.to_string(), wanted: "a number above 0" };
                let hours = number::read(&text, self.decimal).ok().map(|(hours, _)| hours).filter(|&hours| hours > 0.0);
                let hours = hours.ok_or_else(|| unfit().at(block.place(row, column)))?;
                self.hours.entry(period).or_insert(hours);
            }
            _ => {}
        }
        Ok(())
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
