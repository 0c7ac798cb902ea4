//! Names every table and column that may matter and was not read.

use crate::exchange::import::headers::Concept;
use crate::exchange::import::infer::draft::Draft;
use crate::exchange::import::infer::table_draft::{ColumnDraft, ColumnState, TableDraft};
use crate::exchange::import::mapping::RowKind;
use crate::support::words::quoted_list;

const AFFECTING_LOADS: [Concept; 11] = [
    Concept::Time,
    Concept::Setup,
    Concept::Quantity,
    Concept::Demand,
    Concept::Capacity,
    Concept::Rate,
    Concept::Efficiency,
    Concept::Scrap,
    Concept::Yield,
    Concept::Lot,
    Concept::Parallel,
];

fn may_matter(column: &ColumnDraft<'_>) -> bool {
    let has_figures = column.cells.is_numeric()
        && (column.cells.has_units
            || column
                .cells
                .numbers
                .iter()
                .any(|&number| number != 0.0 && number != 1.0));
    let is_harmless = column.header.concepts.has_any(&[
        Concept::Cost,
        Concept::Id,
        Concept::Physical,
        Concept::Stock,
    ]);
    let is_telling = column.header.concepts.has_any(&AFFECTING_LOADS)
        || column
            .claims
            .first()
            .is_some_and(|claim| !claim.role.is_label());
    matches!(column.state, ColumnState::Free | ColumnState::SetAside)
        && has_figures
        && is_telling
        && !is_harmless
        && !column.is_given()
}

pub fn what_was_not_read(draft: &mut Draft<'_>) {
    let joins = || {
        draft
            .tables
            .iter()
            .filter(|table| table.kind() != RowKind::Unused)
            .flat_map(|table| &table.mapping.joins)
    };
    let mut notes = Vec::new();
    let is_hidden = |table: &TableDraft<'_>| {
        table.survey.region.sheet.is_hidden && table.kind() == RowKind::Unused
    };
    let mut hidden: Vec<&String> = draft
        .tables
        .iter()
        .filter(|table| is_hidden(table))
        .flat_map(|table| &table.survey.region.sheet.name)
        .collect();
    hidden.dedup();
    if !hidden.is_empty() {
        notes.push(format!(
            "Hidden, and so not read: {}. Should that be? Unhide a sheet that counts.",
            quoted_list(&hidden)
        ));
    }
    for table in draft
        .tables
        .iter()
        .filter(|table| !table.is_explained && !is_hidden(table))
    {
        let is_taken = |header: &str| {
            joins().any(|join| {
                join.table == table.mapping.title()
                    && join.take.iter().any(|it| it.header == header)
            })
        };
        let may_be_a_period = |column: &ColumnDraft<'_>| {
            table.mapping.across.is_some()
                && column.is_free()
                && column.cells.is_numeric()
                && column.header.is_missing()
        };
        let doubtful = table.select(|column| may_matter(column) || may_be_a_period(column));
        let doubtful: Vec<&str> = doubtful
            .into_iter()
            .map(|it| table.header(it))
            .filter(|it| !is_taken(it))
            .collect();
        let is_wasted = |column: &ColumnDraft<'_>| column.is_given() && column.is_free();
        let wasted: Vec<&str> = table
            .select(is_wasted)
            .into_iter()
            .map(|column| table.header(column))
            .collect();
        if !wasted.is_empty() {
            notes.push(format!(
                "The role that you gave {} does nothing in {}, whose rows are {}. Say what a row is.",
                quoted_list(&wasted),
                table.label(),
                if table.kind() == RowKind::Unused {
                    "not read".into()
                } else {
                    format!("each {}", table.kind().noun())
                },
            ));
        }
        let is_joined = joins().any(|join| join.table == table.mapping.title());
        if table.kind() == RowKind::Unused && !is_joined {
            notes.push(on_unread_table(table, &doubtful));
        } else if !doubtful.is_empty()
            && !matches!(
                table.kind(),
                RowKind::Booking | RowKind::Origin | RowKind::ChangeoverChart
            )
        {
            notes.push(format!(
                "Not used in {}: {}. Does that change a time, a quantity or a capacity? Then say what it is.",
                table.label(),
                quoted_list(&doubtful)
            ));
        }
    }
    notes.dedup();
    draft.notes.extend(notes);
}

fn on_unread_table(table: &TableDraft<'_>, doubtful: &[&str]) -> String {
    let label = table.label();
    let is_of_changeovers = table.is_titled(&[Concept::Setup])
        || table
            .columns
            .iter()
            .any(|column| column.speaks_of(Concept::Setup) && column.cells.is_numeric());
    if is_of_changeovers {
        format!(
            "{label} seems to hold set-ups, and was not read, so the loads lack them. Give each step its set-up, or list changeovers under From, To and Set-up."
        )
    } else if doubtful.is_empty() {
        format!("{label} was not read, since nothing in it was seen to load the shop.")
    } else {
        format!(
            "{label} was not read. If its {} should count, say what its rows and columns are.",
            quoted_list(doubtful)
        )
    }
}
