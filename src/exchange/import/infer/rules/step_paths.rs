//! Steps that only some parts do, and steps that share a load with their own kind alone.

use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::infer::doubt::{Reading, When};
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::table_draft::{ColumnDraft, TableDraft};
use crate::exchange::import::mapping::{ColumnMapping, Role};

const RECIPES: [&str; 9] = [
    "recipe",
    "recipeid",
    "program",
    "programme",
    "batchfamily",
    "loadfamily",
    "family",
    "rezept",
    "programm",
];

#[derive(Clone, Copy)]
enum ShareScale {
    Fraction,
    Percent,
    OneIn,
}

/// A bare 20 may be 20% or one part in 20, and a bare "Share" may be about something else.
pub fn share_of_the_parts(draft: &mut Draft<'_>) {
    for id in draft.routings() {
        let table = &draft.tables[id];
        if table.has(Role::StepShare) {
            continue;
        }
        let named = table.best(Role::StepShare);
        let Some(column) = named.or_else(|| bare_share(table)) else {
            continue;
        };
        let mut readings = readings(&table.columns[column]);
        if named.is_none() {
            readings.push(Reading::new("unused", "something else: leave it out", None));
        }
        let text = format!("What is \"{}\" in {}?", table.header(column), table.label());
        let scale = draft.ask(
            Asking::new(id, "step-share", text).only(When::LoadsDiffer),
            readings,
        );
        read_share(draft, id, column, scale.flatten());
    }
}

/// Among rows that share a step, it would say how often each alternative is taken.
fn bare_share(table: &TableDraft<'_>) -> Option<usize> {
    let column = table.best(Role::Share)?;
    let keys = [
        table.column(Role::Product)?,
        table.column_or_best(Role::Step)?,
    ];
    let has_alternatives = table.groups(&keys).iter().any(|rows| rows.len() > 1);
    (!has_alternatives && table.columns[column].cells.most() <= 100.0).then_some(column)
}

fn readings(column: &ColumnDraft<'_>) -> Vec<Reading<Option<ShareScale>>> {
    let fraction = Reading::new(
        "fraction",
        "the share of the parts that do the step, where 1 is all",
        Some(ShareScale::Fraction),
    );
    let percent = Reading::new(
        "percent",
        "the percentage of the parts that do the step",
        Some(ShareScale::Percent),
    );
    let one_in = Reading::new(
        "one-in",
        "the step is done for one part in so many",
        Some(ShareScale::OneIn),
    );
    match (column.header.is_in_percent(), column.cells.most() > 1.0) {
        _ if column.cells.has_percent_signs => vec![percent],
        (true, true) => vec![percent],
        (true, false) => vec![fraction, percent],
        (false, true) if column.cells.is_whole() && column.cells.least() >= 1.0 => {
            vec![percent, one_in]
        }
        (false, true) => vec![percent],
        (false, false) => vec![fraction],
    }
}

fn read_share(draft: &mut Draft<'_>, id: TableId, column: usize, scale: Option<ShareScale>) {
    let table = &mut draft.tables[id];
    let (role, factor) = match scale {
        Some(ShareScale::Fraction) => (Role::StepShare, None),
        Some(ShareScale::Percent) => (Role::StepShare, Some(0.01)),
        Some(ShareScale::OneIn) => (Role::OneIn, None),
        None => return table.set_aside(column),
    };
    let meaning = ColumnMapping::new(table.header(column), role);
    table.read_as(column, ColumnMapping { factor, ..meaning });
}

/// In a shop with batch machines, a step's recipe says what may share a load with it.
pub fn recipes_beside_loads(draft: &mut Draft<'_>) {
    let has_loads = draft
        .tables
        .iter()
        .any(|table| table.offers(Role::LoadSize) || table.has(Role::LoadSize));
    let is_recipe = |column: &ColumnDraft<'_>| {
        let has_other_use = column.is_given() || column.rank(Role::Family).is_some();
        column.is_free()
            && !has_other_use
            && column.cells.is_label()
            && RECIPES.contains(&&*column.header.phrase())
    };
    for id in draft.routings() {
        let table = &mut draft.tables[id];
        if let Some(column) = table.find(is_recipe)
            && has_loads
        {
            table.assign(column, Role::Recipe);
        }
    }
}
