//! The columns that no rule has needed yet take the roles that their headers claim.

use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::headers::{Claim, Concept, Rank};
use crate::exchange::import::infer::doubt::{Reading, When};
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::table_draft::{ColumnDraft, ColumnState, TableDraft};
use crate::exchange::import::mapping::{Role, RowKind};
use crate::exchange::import::units::Basis;

/// A wrong choice between two columns for one of these would change what the shop can make.
const AFFECTING_LOADS: [Role; 9] = [
    Role::Time,
    Role::Rate,
    Role::Setup,
    Role::LotSize,
    Role::Machines,
    Role::Hours,
    Role::Efficiency,
    Role::Scrap,
    Role::WaitingPlaces,
];
/// Each of their columns counts.
const ADDING_UP: [Role; 6] = [
    Role::Unit,
    Role::Alternative,
    Role::FixedTime,
    Role::DelayAfter,
    Role::BackupCrew,
    Role::Rule,
];

pub fn remaining_columns(draft: &mut Draft<'_>) {
    for id in draft.select(|table| table.kind() != RowKind::Unused) {
        claim_dates(&mut draft.tables[id]);
        prefer_oee(&mut draft.tables[id]);
        for role in Role::all() {
            fill(draft, id, role);
        }
        let table = &mut draft.tables[id];
        let of_dates = table
            .columns
            .iter()
            .filter(|column| column.role().is_some())
            .find_map(|column| column.cells.date_order);
        if draft.flags.date_order.is_none() {
            table.mapping.dates = table.mapping.dates.or(of_dates);
        }
    }
}

/// Orders with no other date are dated by any that they have.
fn claim_dates(table: &mut TableDraft<'_>) {
    let has_dates = [Role::Release, Role::Date, Role::Due, Role::Period]
        .into_iter()
        .any(|role| table.has(role) || table.offers(role));
    let dated = table.find(|column| column.is_free() && column.cells.is_dated);
    if let Some(column) = dated
        && table.kind().counts_orders()
        && !has_dates
    {
        table.columns[column].claim(Role::Date, Rank::Described(0));
    }
}

/// An OEE has the availability and the performance in it.
fn prefer_oee(table: &mut TableDraft<'_>) {
    let is_oee = |column: &ColumnDraft<'_>| {
        column.rank(Role::Efficiency).is_some()
            && column.header.words.iter().any(|word| word == "oee")
    };
    let Some(oee) = table.find(|column| column.is_free() && is_oee(column)) else {
        return;
    };
    for column in [Role::Efficiency, Role::Availability]
        .map(|role| table.claimants(role))
        .concat()
    {
        if column != oee && !table.columns[column].is_given() {
            table.columns[column].state = ColumnState::Done;
        }
    }
}

/// A column's surest claim among those that its kind of table reads.
fn usable_claim(table: &TableDraft<'_>, column: &ColumnDraft<'_>) -> Option<Claim> {
    let is_usable = |claim: &&Claim| {
        // These need more evidence than a header, and other rules have looked for it.
        let needs_evidence = matches!(claim.role, Role::Period | Role::ShiftName | Role::Key)
            || table.kind() == RowKind::BillLine && claim.role == Role::Scrap
            || table.kind() == RowKind::Step
                && matches!(claim.role, Role::Parent | Role::Component)
            || claim.role == Role::Alternative
                && !claim.rank.is_named()
                && !column
                    .header
                    .concepts
                    .has_any(&[Concept::Centre, Concept::Machine]);
        let is_taken = claim.role.is_label() && !claim.role.may_repeat() && table.has(claim.role);
        let is_open = claim.rank == Rank::Given || !needs_evidence && !is_taken;
        table.kind().uses(claim.role) && claim.rank != Rank::Hinted && is_open
    };
    if !column.is_free() {
        return None;
    }
    column.claims.iter().find(is_usable).copied()
}

fn fill(draft: &mut Draft<'_>, id: TableId, role: Role) {
    let table = &draft.tables[id];
    let claimed = |column: usize| {
        Some((
            usable_claim(table, &table.columns[column])
                .filter(|it| it.role == role)?
                .rank,
            column,
        ))
    };
    let mut rivals: Vec<(Rank, usize)> = table.indices().filter_map(claimed).collect();
    rivals.sort();
    let Some(&(best, first)) = rivals.first() else {
        return;
    };
    let is_dated_twice =
        role.is_moment() && matches!(table.kind(), RowKind::Booking | RowKind::Opening);
    if ADDING_UP.contains(&role) || is_dated_twice && !table.has(role) {
        for (_, column) in rivals {
            draft.tables[id].assign(column, role);
        }
        return;
    }
    let is_taken = table.has(role)
        || role == Role::Hours && table.has(Role::MachineHours)
        || role == Role::Date && table.has(Role::Release);
    if is_taken && !(best == Rank::Given && role.may_repeat()) {
        return;
    }
    let is_as_sure =
        |(rank, _): &&(Rank, usize)| std::mem::discriminant(rank) == std::mem::discriminant(&best);
    let is_weighty = AFFECTING_LOADS.contains(&role) && table.kind() != RowKind::Booking;
    let equals: Vec<usize> = rivals
        .iter()
        .filter(is_as_sure)
        .map(|&(_, column)| column)
        .take(if is_weighty { 6 } else { 1 })
        .collect();
    let readings = equals
        .iter()
        .map(|&column| Reading::of_header(table.header(column), column))
        .collect();
    let text = format!(
        "Which column of {} gives the {}?",
        table.label(),
        role.name()
    );
    let column = draft
        .ask(
            Asking::new(id, &role.key(), text).only(When::LoadsDiffer),
            readings,
        )
        .unwrap_or(first);
    let table = &mut draft.tables[id];
    for other in equals {
        table.columns[other].state = ColumnState::Done;
    }
    read_if_consistent(table, column, role);
}

/// In a routing, what describes a station or a product must be the same in all its rows.
fn read_if_consistent(table: &mut TableDraft<'_>, column: usize, role: Role) {
    let subject = match role {
        Role::LotSize | Role::Takt if table.kind() == RowKind::Step => Role::Product,
        _ if table.kind().is_routing() && RowKind::describes_station(role) => Role::WorkCentre,
        _ => return table.assign(column, role),
    };
    let is_batch = table
        .columns
        .iter()
        .filter_map(ColumnDraft::meaning)
        .any(|it| it.basis == Basis::Batch);
    let is_consistent = table
        .column(subject)
        .is_none_or(|key| table.depends_on(column, &[key]));
    if is_consistent || table.columns[column].is_given() || role == Role::LotSize && is_batch {
        table.assign(column, role);
    } else {
        match role {
            Role::Efficiency => table.assign(column, Role::StepEfficiency),
            Role::LoadSize => table.assign(column, Role::StepLoadSize),
            Role::LeastLoad => table.assign(column, Role::StepLeastLoad),
            _ => table.set_aside(column),
        }
    }
}

/// A time between failures says nothing without a time to repair.
pub fn lone_breakdown_figure(draft: &mut Draft<'_>) {
    let has_both = [Role::Mtbf, Role::Mttr]
        .into_iter()
        .all(|role| draft.tables.iter().any(|table| table.has(role)));
    if has_both {
        return;
    }
    for table in draft.tables.iter_mut() {
        for column in table.select(|column| matches!(column.role(), Some(Role::Mtbf | Role::Mttr)))
        {
            table.set_aside(column);
        }
    }
}
