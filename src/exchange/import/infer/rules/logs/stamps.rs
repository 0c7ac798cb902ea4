//! Which columns of a log say when the work started and ended.

use crate::exchange::import::cells::{CellValue, DAY, DateOrder, Moment, Row, time_of_day};
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::headers::{Concept, Rank};
use crate::exchange::import::infer::doubt::{Reading, When};
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::profile::{is_time_of_day, number_in};
use crate::exchange::import::infer::table_draft::{ColumnDraft, ColumnState, TableDraft};
use crate::exchange::import::mapping::Role;

/// Two columns are compared in so many rows, and one is the later if it is in this share of them.
const SAMPLE_ROWS: usize = 500;
const ALWAYS: f64 = 0.95;

/// A moment as a number that sorts rightly within its column.
pub fn instant(table: &TableDraft<'_>, row: &Row, column: usize) -> Option<f64> {
    let cells = table.columns[column].cells;
    match row.cell(column) {
        CellValue::Date(moment) => Some(moment.0),
        CellValue::Seconds(seconds) | CellValue::ShortClock(seconds) => Some(*seconds),
        value if cells.is_dated => {
            let orders = [cells.date_order, None, Some(DateOrder::DayFirst)];
            orders
                .into_iter()
                .find_map(|order| Some(Moment::read(&value.text(), order).ok()?.0))
        }
        value => time_of_day(&value.text()).or_else(|| number_in(value)),
    }
}

/// A routing may have planned dates, but they have no time of day.
fn has_time_of_day(column: &ColumnDraft<'_>) -> bool {
    let has_time = |value: &CellValue| {
        let dated = [None, Some(DateOrder::DayFirst)]
            .into_iter()
            .find_map(|order| Moment::read(&value.text(), order).ok());
        dated.is_some_and(|moment| moment.0 % DAY != 0.0)
            || value.text().contains(':')
            || is_time_of_day(value)
    };
    column.cells.sample.iter().any(has_time)
}

pub fn is_plain_number(column: &ColumnDraft<'_>) -> bool {
    column.cells.is_numeric()
        && !column.cells.is_dated
        && !column.cells.has_units
        && !has_time_of_day(column)
}

fn is_full_stamp(column: &ColumnDraft<'_>) -> bool {
    column.cells.is_dated && has_time_of_day(column)
}

/// Whether nearly every row has a moment of its own, in a column that is headed as a start or an end.
pub fn stamps_each_row(log: &TableDraft<'_>) -> bool {
    let rows = log.rows().count() as f64;
    let is_own = |column: &ColumnDraft<'_>| {
        is_full_stamp(column) && column.cells.keys.len() as f64 >= ALWAYS * rows
    };
    [Role::Start, Role::End]
        .into_iter()
        .filter_map(|role| log.column(role))
        .any(|column| is_own(&log.columns[column]))
}

/// The least is the best: what was done, what does not say, what was planned.
fn remoteness(column: &ColumnDraft<'_>) -> u8 {
    match () {
        () if column.is_given() => 0,
        () if column.speaks_of(Concept::Planned) => 3,
        () if column.speaks_of(Concept::Measured) => 1,
        () => 2,
    }
}

/// Has the columns claim their roles. Returns whether the table has a clock.
pub fn claim(log: &mut TableDraft<'_>, may_count: bool) -> bool {
    if may_count {
        claim_plain_numbers(log);
    }
    claim_by_values(log);
    let mut stamps = [Role::Start, Role::End]
        .map(|role| log.claimants(role))
        .concat();
    if stamps.is_empty() && (may_count || log.offers(Role::Event)) {
        let is_stamp = |column: &ColumnDraft<'_>| {
            let is_of_the_order = column
                .rank(Role::Release)
                .or(column.rank(Role::Due))
                .is_some();
            is_full_stamp(column) && !is_of_the_order
                || column.rank(Role::Date).is_some() && is_plain_number(column)
        };
        if let Some(dated) = log.find(is_stamp) {
            log.columns[dated].claim(Role::Date, Rank::Described(0));
            stamps.push(dated);
        }
    }
    stamps
        .iter()
        .map(|&column| &log.columns[column])
        .any(|column| column.cells.is_numeric() || has_time_of_day(column))
}

/// Simulators and controllers count the time since they began.
fn claim_plain_numbers(log: &mut TableDraft<'_>) {
    let of_header = |column: &ColumnDraft<'_>| {
        let claims = column
            .header
            .claim_in_a_log()
            .into_iter()
            .chain(column.header.claims.iter().copied());
        let is_meant = |role: Role| {
            role.is_moment()
                && (role != Role::End || column.header.first_claim() != Some(Role::Time))
        };
        claims
            .into_iter()
            .find(|claim| is_meant(claim.role))
            .filter(|_| column.is_free() && is_plain_number(column))
    };
    let counted = |role: Role| {
        log.find(|column| {
            of_header(column).is_some_and(|claim| claim.role == role)
                || column.rank(role) == Some(Rank::Given) && is_plain_number(column)
        })
    };
    let is_clock = match (counted(Role::Start), counted(Role::End)) {
        (Some(start), Some(end)) => is_later(log, end, start),
        (None, Some(stamp)) => {
            log.columns[stamp].header.phrase().contains("stamp") || log.columns[stamp].is_given()
        }
        _ => false,
    };
    // In a log of events the one clock is often just "time".
    let has_stamp = log
        .columns
        .iter()
        .any(|column| is_full_stamp(column) || of_header(column).is_some());
    if log.offers(Role::Event)
        && !has_stamp
        && let Some(time) = log
            .best(Role::Time)
            .filter(|&it| is_plain_number(&log.columns[it]))
    {
        log.columns[time]
            .claims
            .retain(|claim| claim.rank == Rank::Given);
        log.columns[time].claim(Role::End, Rank::Hinted);
    }
    for column in log.columns.iter_mut().filter(|_| is_clock) {
        if let Some(claim) = of_header(column) {
            column.claim(claim.role, claim.rank);
        }
    }
}

fn is_later(log: &TableDraft<'_>, later: usize, earlier: usize) -> bool {
    let is_of_the_day = log.columns[later].cells.mostly(is_time_of_day);
    let gap = |row: &Row| {
        let gap = instant(log, row, later)? - instant(log, row, earlier)?;
        // Two times of day may have midnight between them, so the nearer way round the clock counts.
        Some(if is_of_the_day {
            gap - DAY * (gap / DAY).round()
        } else {
            gap
        })
    };
    let gaps: Vec<f64> = log.rows().take(SAMPLE_ROWS).filter_map(gap).collect();
    let forward = gaps.iter().filter(|&&gap| gap >= 0.0).count();
    forward as f64 >= ALWAYS * gaps.len() as f64 && gaps.iter().any(|&gap| gap > 0.0)
}

/// Two columns of times, of which one is always the later, are a start and an end whatever they are called. Of more,
/// those with the most different values are a booking's, and the others its order's.
fn claim_by_values(log: &mut TableDraft<'_>) {
    let has_done = |role| {
        log.claimants(role)
            .iter()
            .any(|&it| !log.columns[it].speaks_of(Concept::Planned))
    };
    if has_done(Role::Start) && has_done(Role::End)
        || log.given(&[Role::Start, Role::End]).is_some()
    {
        return;
    }
    let is_open = |column: &ColumnDraft<'_>| {
        // No order is released or due at a bare time of day.
        let is_other = |role| matches!(role, Role::Release | Role::Due) && column.cells.is_dated;
        column.is_free()
            && !column.is_given()
            && !column.speaks_of(Concept::Planned)
            && !column.claims.iter().any(|claim| is_other(claim.role))
    };
    let mut stamps = log.select(|column| is_open(column) && is_full_stamp(column));
    if stamps.is_empty() && log.columns.iter().any(|column| column.cells.is_dated) {
        stamps = log.select(|column| {
            is_open(column)
                && column.cells.mostly(is_time_of_day)
                && !column.speaks_of(Concept::Run)
        });
        stamps.retain(|&column| log.columns[column].cells.keys.len() > 3);
    }
    stamps.sort_by_key(|&column| std::cmp::Reverse(log.columns[column].cells.keys.len()));
    let [one, other, ..] = stamps[..] else { return };
    let Some((start, end)) = [(one, other), (other, one)]
        .into_iter()
        .find(|&(start, end)| is_later(log, end, start))
    else {
        return;
    };
    for (column, role) in [(start, Role::Start), (end, Role::End)] {
        log.columns[column].claims.clear();
        log.columns[column].claim(role, Rank::Hinted);
    }
    let is_undated = !log.columns[start].cells.is_dated && !log.offers(Role::Date);
    if let Some(date) =
        log.find(|column| is_undated && column.cells.is_dated && column.claims.is_empty())
    {
        log.columns[date].claim(Role::Date, Rank::Described(0));
    }
}

/// What was done goes before what was planned.
pub fn assign(log: &mut TableDraft<'_>) {
    for role in [Role::Start, Role::End] {
        let is_moment = |column: &ColumnDraft<'_>| {
            column.cells.is_dated
                || column
                    .claims
                    .first()
                    .is_some_and(|claim| claim.role != Role::Time)
        };
        let mut claimants = log.claimants(role);
        claimants.retain(|&column| is_moment(&log.columns[column]));
        let best = claimants
            .iter()
            .map(|&column| remoteness(&log.columns[column]))
            .min();
        for column in claimants {
            if Some(remoteness(&log.columns[column])) == best {
                log.assign(column, role);
            } else {
                log.columns[column].state = ColumnState::Done;
            }
        }
    }
    // The same goes for a duration.
    let is_planned_time = |column: &ColumnDraft<'_>| {
        column.rank(Role::Time).is_some() && column.speaks_of(Concept::Planned)
    };
    let has_other_time = log
        .claimants(Role::Time)
        .iter()
        .any(|&column| !is_planned_time(&log.columns[column]));
    let has_span = log.has(Role::Start) && log.has(Role::End) || log.offers(Role::Event);
    for column in log.select(|column| is_planned_time(column) && (has_other_time || has_span)) {
        log.columns[column].withdraw(Role::Time);
    }
}

/// A date and a time of day add up, but of two whole moments only one can be meant.
pub fn choose_among_rivals(draft: &mut Draft<'_>, id: TableId) {
    for (role, verb) in [(Role::Start, "started"), (Role::End, "ended")] {
        let log = &draft.tables[id];
        let mut rivals = log.select(|column| {
            column.role() == Some(role)
                && !column.is_given()
                && (is_full_stamp(column) || is_plain_number(column))
        });
        rivals.sort_by_key(|&column| log.columns[column].rank(role));
        let readings = rivals
            .iter()
            .map(|&column| Reading::of_header(log.header(column), column))
            .collect();
        let text = format!("Which column of {} says when the work {verb}?", log.label());
        let chosen = draft.ask(
            Asking::new(id, &role.key(), text).only(When::LoadsDiffer),
            readings,
        );
        for column in rivals.into_iter().filter(|&column| Some(column) != chosen) {
            draft.tables[id].columns[column].state = ColumnState::Done;
        }
    }
    let log = &draft.tables[id];
    let is_planned = |column: &ColumnDraft<'_>| {
        matches!(column.role(), Some(Role::Start | Role::End)) && column.speaks_of(Concept::Planned)
    };
    if let Some(column) = log.find(is_planned) {
        draft.notes.push(format!(
            "\"{}\" in {} is a planned time. So the model is one of the plan, and not of what the shop did.",
            log.header(column),
            log.label()
        ));
    }
}
