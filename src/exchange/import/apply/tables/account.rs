//! Says in words what each column was read as.

use super::table::{ColumnOrigin, TidyTable};
use crate::exchange::import::mapping::{ColumnMapping, Role};
use crate::exchange::import::units::Basis;
use crate::support::words::listed;

const MOST_COLUMNS: usize = 16;

/// A sentence with a space before it, or nothing.
pub fn of_columns(table: &TidyTable<'_>) -> String {
    let mut readings: Vec<(Vec<String>, String)> = Vec::new();
    for column in &table.columns {
        let Some(meaning) = column
            .meaning
            .as_ref()
            .filter(|it| table.mapping.row.uses(it.role))
        else {
            continue;
        };
        let subject = match &column.origin {
            ColumnOrigin::Constant(_) if meaning.role == Role::Step => continue,
            ColumnOrigin::Constant(value) => format!("a constant \"{}\"", value.text()),
            ColumnOrigin::Added if column.header == meaning.role.name() => continue,
            ColumnOrigin::Own | ColumnOrigin::Added => format!("\"{}\"", column.header),
        };
        let reading = reading(meaning, table);
        match readings.iter_mut().find(|(_, other)| *other == reading) {
            Some((subjects, _)) => subjects.push(subject),
            None => readings.push((vec![subject], reading)),
        }
    }
    let clause = |(subjects, reading): &(Vec<String>, String)| match &subjects[..] {
        [first, _, _, .., last] => format!("{first} to {last} as {reading}"),
        few => format!("{} as {reading}", few.join(" + ")),
    };
    if readings.is_empty() {
        return String::new();
    }
    let has_steps = table.has(Role::Step) || table.has(Role::StepName);
    let in_turn = if table.mapping.row.is_routing() && !has_steps {
        " A piece passes all its rows in turn."
    } else {
        ""
    };
    format!(
        " Read: {}.{in_turn}",
        listed(readings.iter().map(clause), MOST_COLUMNS)
    )
}

/// Such as "time in minutes for one piece".
fn reading(column: &ColumnMapping, table: &TidyTable<'_>) -> String {
    let mut words = column.role.name().to_owned();
    if let Some(unit) = column
        .unit
        .filter(|unit| format!("{}s", unit.word()) != words)
    {
        words += &format!(" in {}s", unit.word());
    }
    if let Some(span) = column.per {
        words += &format!(" per {span}");
    }
    let is_told_by_rows =
        table.has(Role::Basis) || table.has(Role::Format) || column.unit_in.is_some();
    if column.role == Role::Time && table.mapping.row.is_routing() && !is_told_by_rows {
        words += &match column.basis {
            Basis::Piece if table.has(Role::BaseQuantity) => " for the base quantity".into(),
            Basis::Batch if table.has(Role::LotSize) => " for the lot size in its row".into(),
            Basis::Piece | Basis::Batch => " for one piece".into(),
            Basis::Pieces(pieces) => format!(" for {pieces} pieces"),
            Basis::Lot => " for a lot".into(),
        };
    }
    words
}

/// Such as "rows 4 and 5".
pub fn row_list(rows: &[u32]) -> String {
    let noun = if rows.len() == 1 { "row" } else { "rows" };
    format!("{noun} {}", listed(rows.iter().map(u32::to_string), 8))
}
