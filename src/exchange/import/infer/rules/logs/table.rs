//! Which tables are a log.

use super::super::routing::{is_plainly_a_routing, names_its_steps};
use super::{clock, events, stamps, subjects};
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::headers::Rank;
use crate::exchange::import::infer::doubt::Reading;
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::table_draft::TableDraft;
use crate::exchange::import::mapping::{Role, RowKind};

pub fn log_of_bookings(draft: &mut Draft<'_>) {
    let is_routing_given = draft
        .tables
        .iter()
        .any(|table| table.given_kind.is_some_and(RowKind::is_routing));
    let candidates = draft.select(|table| table.may_be(&[RowKind::Booking]) && !is_routing_given);
    let mut logs: Vec<(TableId, TableDraft<'_>)> = candidates
        .into_iter()
        .filter_map(|id| {
            Some((
                id,
                as_log(&draft.tables[id], is_the_only_source(draft, id))?,
            ))
        })
        .collect();
    let is_log = |id| logs.iter().any(|(log, _)| *log == id);
    let routing = draft
        .tables
        .iter_enumerated()
        .find(|(id, table)| !is_log(*id) && is_plainly_a_routing(table));
    let routing = routing.map(|(_, table)| table.label());
    let longest = logs
        .iter()
        .max_by_key(|(_, log)| (log.given_kind.is_some(), log.survey.region.rows().len()));
    let Some((id, longest)) = longest.cloned() else {
        return;
    };
    // One export for each month is one log.
    logs.retain(|(_, log)| log.given_kind.is_some() || has_same_headers(log, &longest));
    if let Some(routing) = routing
        && longest.given_kind.is_none()
    {
        let readings = vec![
            Reading::new("routing", format!("the standard times in {routing}"), false),
            Reading::new("log", format!("the bookings in {}", longest.label()), true),
        ];
        if draft.ask(
            Asking::new(id, "source", "What should the shop be built from?".into()),
            readings,
        ) != Some(true)
        {
            for (id, _) in logs {
                draft.tables[id].given_kind = Some(RowKind::Unused);
            }
            return;
        }
    }
    for (id, log) in logs {
        draft.tables[id] = log;
        stamps::choose_among_rivals(draft, id);
        subjects::settle(draft, id);
        clock::settle(draft, id);
    }
}

fn has_same_headers(one: &TableDraft<'_>, other: &TableDraft<'_>) -> bool {
    one.survey.region.headers == other.survey.region.headers
}

/// Whether no other table could give the shop, so that less evidence makes this one a log.
fn is_the_only_source(draft: &Draft<'_>, id: TableId) -> bool {
    let own = &draft.tables[id];
    let is_rival = |other: &TableDraft<'_>| {
        let is_longer = other.survey.region.rows().len() > own.survey.region.rows().len();
        let may_route = is_plainly_a_routing(other)
            || names_its_steps(other)
            || other.survey.chart_side.is_some();
        !has_same_headers(own, other) && (is_longer || may_route)
    };
    !draft.is_addition && !draft.tables.iter().any(is_rival)
}

/// The table as it would be read, if it is a log.
fn as_log<'s>(table: &TableDraft<'s>, is_the_only_source: bool) -> Option<TableDraft<'s>> {
    let is_given = table.given_kind.is_some();
    let has_demand = table
        .columns
        .iter()
        .any(|column| column.rank(Role::Demand).is_some_and(Rank::is_named));
    let mut log = table.clone();
    let is_clocked = stamps::claim(&mut log, is_the_only_source || is_given);
    if !is_given && (has_demand || !is_clocked) {
        return None;
    }
    subjects::assign(&mut log);
    stamps::assign(&mut log);
    let has_both = log.has(Role::Start) && log.has(Role::End);
    let has_span = has_both || events::assign(&mut log);
    let has_subjects = log.has(Role::Order) && log.has(Role::WorkCentre);
    let is_log = if is_the_only_source {
        // One time for each booking is refused later, with the reason.
        has_span
            || log.offers(Role::Time) && stamps::stamps_each_row(&log)
            || has_subjects
                && (log.offers(Role::Time)
                    || !is_plainly_a_routing(table) && !log.offers(Role::Rate))
    } else {
        has_subjects && (has_span || log.offers(Role::Time))
    };
    log.take_as(RowKind::Booking);
    (is_given || is_log && is_booked_by_row(&log)).then_some(log)
}

/// An export of open orders has a start for each order, on the first of its rows only.
fn is_booked_by_row(log: &TableDraft<'_>) -> bool {
    let filled = |role| {
        log.column(role)
            .map(|column| log.columns[column].cells.filled)
    };
    let stamps = filled(Role::Start).max(filled(Role::End)).unwrap_or(0);
    let orders = filled(Role::Order).unwrap_or(0);
    let stations = filled(Role::WorkCentre).unwrap_or(0);
    3 * stamps.max(orders) >= 2 * stations
}
