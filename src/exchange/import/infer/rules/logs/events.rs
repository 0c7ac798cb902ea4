//! A log whose starts and ends are rows of their own, and the codes that tell them apart.

use std::collections::BTreeMap;

use super::stamps::instant;
use crate::exchange::import::cells::{Phase, Row};
use crate::exchange::import::infer::table_draft::{ColumnDraft, TableDraft};
use crate::exchange::import::mapping::{EventCodes, Role};

const MOST_CODES: usize = 8;
/// In this share of an order's visits to a station, the start comes first and the end last.
const ALWAYS: f64 = 0.8;

/// Returns whether the log has such rows.
pub fn assign(log: &mut TableDraft<'_>) -> bool {
    let has_words = |column: &ColumnDraft<'_>| {
        let has = |phase| {
            column
                .cells
                .keys
                .iter()
                .any(|key| Phase::of_word(key) == Some(phase))
                || column
                    .cells
                    .sample
                    .iter()
                    .any(|value| Phase::of_word(&value.text()) == Some(phase))
        };
        has(Phase::Start) && has(Phase::End)
    };
    let mut candidates = log.claimants(Role::Event);
    if log.given(&[Role::Event]).is_none() {
        candidates.extend(log.select(|column| {
            column.is_free()
                && !column.is_given()
                && column.cells.is_label()
                && (2..=MOST_CODES).contains(&column.cells.keys.len())
        }));
    }
    if let Some(&column) = candidates
        .iter()
        .find(|&&column| has_words(&log.columns[column]))
    {
        log.assign(column, Role::Event);
        return true;
    }
    let Some((column, codes)) = candidates
        .into_iter()
        .find_map(|column| Some((column, codes(log, column)?)))
    else {
        return false;
    };
    log.assign(column, Role::Event);
    log.mapping.events = Some(codes);
    true
}

/// Two codes that come in pairs at an order's station, one always before the other.
fn codes(log: &TableDraft<'_>, column: usize) -> Option<EventCodes> {
    let clock = [Role::End, Role::Start, Role::Date]
        .into_iter()
        .find_map(|role| log.column_or_best(role))?;
    let subject: Vec<usize> = [Role::Order, Role::WorkCentre]
        .into_iter()
        .filter_map(|role| log.column(role))
        .collect();
    let mut visits = log.groups(&subject);
    let mut pairs: BTreeMap<(String, String), usize> = BTreeMap::new();
    let code = |row: &Row| row.cell(column).text().into_owned();
    for rows in &mut visits {
        let at = |row: &Row| instant(log, row, clock).unwrap_or(0.0);
        rows.sort_by(|one, other| at(one).total_cmp(&at(other)));
        // An order may be queued or assigned before it starts, so the last two rows tell.
        if let [.., start, end] = rows[..] {
            *pairs.entry((code(start), code(end))).or_default() += 1;
        }
    }
    let ((start, end), count) = pairs.into_iter().max_by_key(|(_, count)| *count)?;
    (start != end && count as f64 >= ALWAYS * visits.len() as f64 && count > 1).then(|| {
        EventCodes {
            start: vec![start],
            end: vec![end],
        }
    })
}
