//! Where the imported shop differs from what the tables themselves say of it.

use crate::exchange::import::apply::tables::{Reader, TidyRow};
use crate::exchange::import::mapping::{Role, RowKind};
use crate::support::words::trimmed;

/// Totals are often sums of unrounded figures.
const TOTAL_SLACK: f64 = 0.02;

#[derive(Clone, Debug, PartialEq)]
pub struct Discrepancy {
    pub topic: Topic,
    /// What differs, and what to look at.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Total,
    Work,
    Load,
    Takt,
    Period,
    UnroutedDemand,
    UnmatchedStations,
    Efficiency,
}

impl Topic {
    pub fn key(self) -> &'static str {
        match self {
            Self::Total => "total",
            Self::Work => "stated-work",
            Self::Load => "stated-load",
            Self::Takt => "takt",
            Self::Period => "order-dates",
            Self::UnroutedDemand => "unrouted",
            Self::UnmatchedStations => "unmatched",
            Self::Efficiency => "efficiency",
        }
    }
}

/// Holds a table's rows against its totals: the last, or all together where they are subtotals.
pub fn of_totals(reader: &Reader<'_>) -> Option<Discrepancy> {
    let roles: &[Role] = match reader.table.mapping.row {
        RowKind::Step if reader.table.rows().len() == reader.table.rows_in_file => &[Role::Time],
        RowKind::Product | RowKind::OrderLine => &[Role::Demand, Role::Quantity],
        _ => &[],
    };
    if reader.table.mapping.skip.len() + reader.table.mapping.only.len() > 0 {
        return None;
    }
    roles.iter().flat_map(|&role| reader.columns(role)).find_map(|column| {
        let number = |row: TidyRow<'_, '_>| row.at(column).not_negative().ok();
        let totals: Vec<f64> = reader.totals().filter_map(number).collect();
        let last = *totals.last()?;
        let of_rows: f64 = reader.rows().filter_map(number).sum();
        let is_near = |total: f64| (total - of_rows).abs() <= TOTAL_SLACK * total;
        if totals.iter().copied().any(is_near) || is_near(totals.iter().sum()) {
            return None;
        }
        let text = format!(
            "{} gives a total of {} under \"{}\", but the rows that were read add up to {}. Rows may be missing.",
            reader.table.label(),
            trimmed(last, 6),
            reader.header().at(column).header(),
            trimmed(of_rows, 6)
        );
        Some(Discrepancy { topic: Topic::Total, text })
    })
}
