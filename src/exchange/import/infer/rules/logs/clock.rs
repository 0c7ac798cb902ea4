//! How a log's moments are written: the unit of a clock that is a plain number, and the order of a date's fields.

use std::collections::BTreeSet;

use super::stamps::{instant, is_plain_number};
use crate::exchange::import::cells::{CellValue, DateOrder, Moment};
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::infer::doubt::{Reading, When};
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::table_draft::{ColumnDraft, TableDraft};
use crate::exchange::import::mapping::Role;
use crate::exchange::import::units::Period;
use crate::exchange::replay;

const CLOCK_ROLES: [Role; 6] = [
    Role::Start,
    Role::End,
    Role::Date,
    Role::Release,
    Role::Due,
    Role::Left,
];
/// Of Unix time, in seconds.
const LEAST_UNIX: f64 = 5e8;
/// A booking seldom takes more days than this, so with more the numbers are no spreadsheet's dates.
const LONGEST_USUAL_DAYS: f64 = 2.0;
/// A reading that spreads the days this many times as wide as another has taken them for months or years.
const FAR_WIDER: i64 = 10;
const SAMPLE_ROWS: usize = 5_000;

pub fn settle(draft: &mut Draft<'_>, id: TableId) {
    unit_of_numbers(draft, id);
    order_of_dates(draft, id);
}

fn clock_role(column: &ColumnDraft<'_>) -> Option<Role> {
    let claimed = column
        .claims
        .first()
        .map(|claim| claim.role)
        .filter(|_| column.is_free());
    column
        .role()
        .or(claimed)
        .filter(|role| CLOCK_ROLES.contains(role))
}

fn unit_of_numbers(draft: &mut Draft<'_>, id: TableId) {
    let log = &draft.tables[id];
    let counted = log.select(|column| clock_role(column).is_some() && is_plain_number(column));
    let is_stamp = |&&column: &&usize| {
        matches!(
            clock_role(&log.columns[column]),
            Some(Role::Start | Role::End | Role::Date)
        )
    };
    let Some(&stamp) = counted.iter().find(is_stamp) else {
        return;
    };
    let cells = log.columns[stamp].cells;
    let could_be_dates = Moment::of_number(cells.least())
        .and(Moment::of_number(cells.most()))
        .is_some();
    if could_be_dates && cells.least() >= LEAST_UNIX {
        return;
    }
    let looks_like_dates =
        could_be_dates && usual_length(log).is_none_or(|days| days < LONGEST_USUAL_DAYS);
    let stated = counted
        .iter()
        .find_map(|&column| log.columns[column].header.unit)
        .filter(|unit| unit.fixed().is_some());
    // Beside a duration, the flag is likelier meant for that.
    let flagged = draft
        .flags
        .time_unit
        .filter(|_| !looks_like_dates || !log.offers(Role::Time));
    let unit = match stated.or(flagged) {
        Some(unit) if stated.is_some() || !looks_like_dates => Some(unit),
        None if looks_like_dates => None,
        _ => ask_for_unit(draft, id, stamp, could_be_dates),
    };
    let log = &mut draft.tables[id];
    for column in counted {
        if let Some(role) = clock_role(&log.columns[column]) {
            let own = log.columns[column]
                .header
                .unit
                .filter(|unit| unit.fixed().is_some());
            log.assign(column, role);
            log.amend(column, |meaning| {
                meaning.unit = own.or(unit).map(|unit| {
                    if unit == Period::Day {
                        Period::CalendarDay
                    } else {
                        unit
                    }
                })
            });
        }
    }
}

/// The median from a start to an end, in the columns' own numbers.
fn usual_length(log: &TableDraft<'_>) -> Option<f64> {
    let (start, end) = log.column(Role::Start).zip(log.column(Role::End))?;
    let length = |row| Some(instant(log, row, end)? - instant(log, row, start)?);
    let mut lengths: Vec<f64> = log.rows().take(SAMPLE_ROWS).filter_map(length).collect();
    lengths.sort_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied()
}

/// `None` for a spreadsheet's dates.
fn ask_for_unit(
    draft: &mut Draft<'_>,
    id: TableId,
    stamp: usize,
    could_be_dates: bool,
) -> Option<Period> {
    let log = &draft.tables[id];
    let likeliest = match usual_length(log) {
        _ if log.survey.region.headers.join(",") == replay::HEADER => Period::Hour,
        Some(120.0..) => Period::Second,
        _ => Period::Minute,
    };
    let mut units = [Period::Minute, Period::Second, Period::Hour, Period::Day];
    units.sort_by_key(|&unit| (Some(unit) != draft.flags.time_unit, unit != likeliest));
    let counted = units.map(|unit| {
        Reading::new(
            &format!("{}s", unit.word()),
            format!("{}s since the recording began", unit.word()),
            Some(unit),
        )
    });
    let dates = could_be_dates
        .then(|| Reading::new("dates", "dates, as a spreadsheet counts its days", None));
    let text = format!(
        "What are the numbers under \"{}\" in {}?",
        log.header(stamp),
        log.label()
    );
    draft
        .ask(
            Asking::new(id, "clock", text).only(When::Always),
            counted.into_iter().chain(dates).collect(),
        )
        .flatten()
}

/// A log's days follow each other closely, which rules out the readings that scatter them.
fn order_of_dates(draft: &mut Draft<'_>, id: TableId) {
    let log = &draft.tables[id];
    let columns = log.select(|column| {
        matches!(
            clock_role(column),
            Some(Role::Start | Role::End | Role::Date)
        ) && column.cells.is_dated
    });
    let rows = log.survey.region.rows();
    let cells = rows
        .iter()
        .step_by(rows.len() / SAMPLE_ROWS + 1)
        .flat_map(|row| columns.iter().map(|&column| row.cell(column)));
    let texts: Vec<_> = cells
        .filter(|value| matches!(value, CellValue::Text(_)))
        .map(CellValue::text)
        .collect();
    if draft.flags.date_order.is_some() || texts.is_empty() {
        return;
    }
    let days_in = |order: DateOrder| -> Vec<i64> {
        texts
            .iter()
            .filter_map(|text| Some(Moment::read(text, Some(order)).ok()?.day()))
            .collect()
    };
    let mut readings = DateOrder::ALL.map(|order| (order, days_in(order))).to_vec();
    if readings.iter().all(|(_, days)| *days == readings[0].1) {
        return;
    }
    let most_read = readings.iter().map(|(_, days)| days.len()).max();
    readings.retain(|(_, days)| Some(days.len()) == most_read);
    let width = |days: &[i64]| {
        days.iter()
            .max()
            .zip(days.iter().min())
            .map_or(0, |(last, first)| last - first + 1)
    };
    readings.sort_by_key(|(_, days)| width(days));
    let (tightest, days) = readings[0].clone();
    let is_telling = days.iter().collect::<BTreeSet<_>>().len() >= 3;
    let has_dots = texts[0]
        .split(' ')
        .next()
        .is_some_and(|day| day.contains('.'));
    readings.retain(|(order, other)| {
        let is_unusual =
            *order == DateOrder::YearFirst || *order == DateOrder::MonthFirst && has_dots;
        let is_scattered = is_telling && width(other) >= FAR_WIDER * width(&days);
        *order == tightest || *other != days && !is_scattered && !is_unusual
    });
    let example = texts
        .iter()
        .find_map(|text| Moment::read(text, Some(tightest)).ok().map(|_| text));
    let text = format!(
        "Which comes first in the date \"{}\", in {}?",
        example.unwrap_or(&texts[0]),
        log.label()
    );
    let choice = |(order, _): &(DateOrder, Vec<i64>)| {
        Reading::new(
            order.key(),
            format!("the {}", order.key().trim_end_matches("-first")),
            *order,
        )
    };
    let order = draft.ask(
        Asking::new(id, "dates", text).only(When::Always),
        readings.iter().map(choice).collect(),
    );
    draft.tables[id].mapping.dates = order;
}
