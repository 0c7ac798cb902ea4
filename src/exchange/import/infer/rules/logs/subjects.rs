//! Which columns of a log name the order, the station and the product: by their headers, else by their values.

use super::stamps::instant;
use crate::exchange::import::cells::Row;
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::headers::{Concept, Rank};
use crate::exchange::import::infer::doubt::{Reading, When};
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::table_draft::{ColumnDraft, ColumnState, TableDraft, varies};
use crate::exchange::import::mapping::Role;

/// An order has no more rows than this at one station, where a product or a worker has many.
const MOST_ROWS_A_VISIT: usize = 6;
const MOST_STATIONS: usize = 300;
/// What does one thing at a time has no greater share of bookings that overlap.
const RARE_OVERLAP: f64 = 0.1;
const MOST_CHOICES: usize = 4;
const ONLY_STATION: &str = "Line";

pub fn assign(log: &mut TableDraft<'_>) {
    claim_as_in_a_log(log);
    log.assign_best(Role::Order);
    // Where no order moves between them, numbers under a vague header may be anything.
    let is_doubtful = |column: &ColumnDraft<'_>| {
        let is_named = column
            .claims
            .first()
            .is_some_and(|claim| claim.rank.is_named());
        column.cells.is_numeric() && !is_named && !column.is_given() && !log.has(Role::Order)
    };
    let station = station_by_header(log).filter(|&column| !is_doubtful(&log.columns[column]));
    if let Some(station) = station {
        log.assign(station, Role::WorkCentre);
    }
    if let Some(order) = order_by_values(log, station).filter(|_| !log.has(Role::Order)) {
        log.assign(order, Role::Order);
    }
    if let ([only], None) = (&stations_by_values(log)[..], station) {
        log.assign(*only, Role::WorkCentre);
    }
}

/// Asks for the station where several columns could name it.
pub fn settle(draft: &mut Draft<'_>, id: TableId) {
    if draft.tables[id].has(Role::WorkCentre) {
        resource_or_activity(draft, id);
        machine_or_centre(draft, id);
    } else {
        station_or_none(draft, id);
    }
    let log = &mut draft.tables[id];
    if let Some(product) = product_by_values(log).filter(|_| !log.offers(Role::Product)) {
        log.assign(product, Role::Product);
    }
}

fn is_resource(column: &ColumnDraft<'_>) -> bool {
    ["resource", "orgresource", "resourceid"].contains(&&*column.header.phrase())
}

fn is_activity(column: &ColumnDraft<'_>) -> bool {
    column
        .header
        .claim_in_a_log()
        .is_some_and(|it| it.role == Role::Activity)
}

fn claim_as_in_a_log(log: &mut TableDraft<'_>) {
    for column in &mut log.columns {
        if let Some(claim) = column
            .header
            .claim_in_a_log()
            .filter(|claim| !claim.role.is_moment())
            && !column.is_given()
            && column.cells.filled > 0
        {
            column.claims = vec![claim];
        }
        // A time for each piece is a standard, and not what the booking took.
        if column.header.names_piece {
            column.withdraw(Role::Time);
        }
        if column.header.names_piece
            && column.header.words.is_empty()
            && column.rank(Role::Quantity).is_some()
        {
            column.claim(Role::Quantity, Rank::Described(0));
        }
    }
    // What was to be made gives way to what was made, and a share counts no pieces.
    let is_planned = |column: &ColumnDraft<'_>| column.speaks_of(Concept::Planned);
    let has_made = log
        .claimants(Role::Quantity)
        .iter()
        .any(|&column| !is_planned(&log.columns[column]));
    for column in &mut log.columns {
        let is_share = column.cells.numbers.iter().all(|&number| number < 1.0);
        if !column.is_given() && (is_share || has_made && is_planned(column)) {
            column.withdraw(Role::Quantity);
        }
    }
    // As process mining keeps a log: the activity is the station, and the resource is whoever did it.
    if log
        .columns
        .iter()
        .any(|column| column.is_free() && is_activity(column))
    {
        for column in log.columns.iter_mut().filter(|column| is_resource(column)) {
            column.withdraw(Role::WorkCentre);
        }
    }
}

/// The surest that most rows fill.
fn station_by_header(log: &TableDraft<'_>) -> Option<usize> {
    let claimants = [Role::WorkCentre, Role::MachineName, Role::Activity]
        .map(|role| log.claimants(role))
        .concat();
    let rows = log.rows().count();
    let is_usable = |&column: &usize| {
        log.columns[column].is_given() || 2 * log.columns[column].cells.filled > rows
    };
    claimants
        .iter()
        .copied()
        .find(is_usable)
        .or(claimants.first().copied())
}

fn may_name_things(column: &ColumnDraft<'_>) -> bool {
    let is_figure = column
        .claims
        .first()
        .is_some_and(|claim| !claim.role.is_label());
    let is_other = column.header.concepts.has_any(&[
        Concept::Labour,
        Concept::Status,
        Concept::Shift,
        Concept::Party,
    ]);
    column.is_free() && !column.is_given() && column.cells.is_label() && !is_figure && !is_other
}

fn mostly_varies(groups: &[Vec<&Row>], column: usize) -> bool {
    2 * groups.iter().filter(|rows| varies(rows, column)).count() > groups.len()
}

/// An order has a few bookings, at different stations.
fn order_by_values(log: &TableDraft<'_>, station: Option<usize>) -> Option<usize> {
    let keys = |column: usize| log.columns[column].cells.keys.len();
    let candidates = log.select(may_name_things);
    let travels = |order: usize, station: usize| {
        keys(order) > keys(station)
            && log.columns[order].cells.filled
                <= MOST_ROWS_A_VISIT * log.groups(&[order, station]).len()
            && mostly_varies(&log.groups(&[order]), station)
    };
    let stations = station.map_or_else(|| candidates.clone(), |station| vec![station]);
    let mut orders = candidates;
    orders.sort_by_key(|&column| std::cmp::Reverse(keys(column)));
    orders
        .into_iter()
        .take(MOST_CHOICES)
        .find(|&order| stations.iter().any(|&station| travels(order, station)))
}

/// The columns in which an order moves on from one name to another. Two names in turn may as well be events.
fn stations_by_values(log: &TableDraft<'_>) -> Vec<usize> {
    let Some(order) = log.column(Role::Order) else {
        return Vec::new();
    };
    let orders = log.groups(&[order]);
    let has_both = log.offers(Role::Start) && log.offers(Role::End);
    let sizes = if has_both { 2 } else { 3 }..=MOST_STATIONS;
    let mut columns = log.select(|column| {
        may_name_things(column)
            && sizes.contains(&column.cells.keys.len())
            && column.rank(Role::Step).is_none()
    });
    columns.retain(|&column| mostly_varies(&orders, column));
    columns
}

/// The share of the bookings that begin while another with the same names in these columns runs.
fn overlap(log: &TableDraft<'_>, by: &[usize]) -> Option<f64> {
    let dated = |role| log.find(|column| column.role() == Some(role) && column.cells.is_dated);
    let [start, end] = [Role::Start, Role::End].map(|role| dated(role).or(log.column(role)));
    let (start, end) = start.zip(end)?;
    let day = log
        .column_or_best(Role::Date)
        .filter(|_| !log.columns[start].cells.is_dated);
    let span = |row: &&Row| {
        let midnight = day.and_then(|day| instant(log, row, day)).unwrap_or(0.0);
        Some((
            midnight + instant(log, row, start)?,
            midnight + instant(log, row, end)?,
        ))
    };
    let mut overlapping = 0;
    let mut all = 0;
    for rows in log.groups(by) {
        let mut spans: Vec<(f64, f64)> = rows.iter().filter_map(span).collect();
        spans.sort_by(|one, other| one.0.total_cmp(&other.0));
        overlapping += spans
            .array_windows()
            .filter(|[one, next]| next.0 < one.1)
            .count();
        all += spans.len();
    }
    Some(overlapping as f64 / all.max(1) as f64)
}

fn station_or_none(draft: &mut Draft<'_>, id: TableId) {
    let log = &draft.tables[id];
    let mut columns = stations_by_values(log);
    let may_overlap = overlap(log, &[]).map_or(!log.has(Role::Event), |share| share > RARE_OVERLAP);
    if columns.is_empty() && may_overlap {
        columns = log.select(|column| {
            may_name_things(column)
                && (column.claims.is_empty()
                    || column
                        .rank(Role::WorkCentre)
                        .or(column.rank(Role::Activity))
                        .is_some())
                && (2..=MOST_STATIONS).contains(&column.cells.keys.len())
                && !column.cells.is_unique()
        });
    }
    columns.sort_by_cached_key(|&column| {
        (
            log.columns[column].cells.is_numeric(),
            overlap(log, &[column]).map(f64::to_bits),
        )
    });
    columns.truncate(MOST_CHOICES);
    let named = columns
        .iter()
        .map(|&column| Reading::of_header(log.header(column), Some(column)));
    let readings = named
        .chain([Reading::new(
            "none",
            "none, all the work is done at one station",
            None,
        )])
        .collect();
    let text = format!("Which column of {} names the station?", log.label());
    match draft
        .ask(Asking::new(id, "station", text), readings)
        .flatten()
    {
        Some(column) => draft.tables[id].assign(column, Role::WorkCentre),
        None => draft.tables[id].add_constant(Role::WorkCentre, ONLY_STATION),
    }
}

/// A resource that does one activity is one of its machines. One that does several, one at a time, may be the station.
fn resource_or_activity(draft: &mut Draft<'_>, id: TableId) {
    let log = &draft.tables[id];
    let activity = log
        .column(Role::WorkCentre)
        .filter(|&column| is_activity(&log.columns[column]) && !log.columns[column].is_given());
    let rows = log.rows().count();
    let resource = log.find(|column| {
        column.is_free()
            && is_resource(column)
            && column.cells.keys.len() > 1
            && 2 * column.cells.filled > rows
    });
    let Some((activity, resource)) = activity.zip(resource) else {
        return;
    };
    if overlap(log, &[resource]).is_some_and(|share| share > RARE_OVERLAP) {
        return;
    }
    if log.depends_on(activity, &[resource]) {
        return draft.tables[id].assign(resource, Role::MachineName);
    }
    let readings = vec![
        Reading::new(
            "resource",
            format!("\"{}\", whose names are machines", log.header(resource)),
            true,
        ),
        Reading::new(
            "activity",
            format!(
                "\"{}\", since the resources are people",
                log.header(activity)
            ),
            false,
        ),
    ];
    let text = format!("Which column of {} names the station?", log.label());
    if draft.ask(
        Asking::new(id, "station", text).only(When::LoadsDiffer),
        readings,
    ) == Some(true)
    {
        let log = &mut draft.tables[id];
        log.columns[activity].state = ColumnState::Done;
        log.assign(resource, Role::WorkCentre);
    }
}

/// A machine that stays in one work centre is one of its machines. Else the two columns divide the shop differently.
fn machine_or_centre(draft: &mut Draft<'_>, id: TableId) {
    let log = &draft.tables[id];
    let rows = log.rows().count();
    let centre = log.column(Role::WorkCentre).filter(|&column| {
        let column = &log.columns[column];
        column.speaks_of(Concept::Centre) && !column.is_given()
    });
    let machine = log.find(|column| {
        column.is_free()
            && column.speaks_of(Concept::Machine)
            && !column.speaks_of(Concept::Type)
            && !column.speaks_of(Concept::Planned)
            && column.rank(Role::WorkCentre).is_some()
            && column.cells.keys.len() > 1
            && 2 * column.cells.filled > rows
    });
    let Some((centre, machine)) = centre.zip(machine) else {
        return;
    };
    if log.has(Role::MachineName) || log.offers(Role::MachineName) {
        return;
    }
    if log.depends_on(centre, &[machine]) {
        return draft.tables[id].assign(machine, Role::MachineName);
    }
    let readings = [machine, centre]
        .map(|column| Reading::of_header(log.header(column), column))
        .into();
    let text = format!("Which column of {} names the station?", log.label());
    if draft.ask(Asking::new(id, "station", text), readings) == Some(machine) {
        let log = &mut draft.tables[id];
        log.columns[centre].state = ColumnState::Done;
        log.assign(machine, Role::WorkCentre);
    }
}

/// The only text that nothing is known of, and that many orders share.
fn product_by_values(log: &TableDraft<'_>) -> Option<usize> {
    let order = log.column(Role::Order)?;
    let sizes = 2..=log.columns[order].cells.keys.len() / 2;
    let is_unknown = |column: &ColumnDraft<'_>| {
        column.claims.is_empty() && column.header.concepts == Default::default()
    };
    let mut columns = log.select(|column| {
        may_name_things(column)
            && is_unknown(column)
            && column.cells.is_text()
            && sizes.contains(&column.cells.keys.len())
    });
    columns.retain(|&column| log.depends_on(column, &[order]));
    let has_known_headers = log.columns[order].rank(Role::Order).is_some();
    columns
        .first()
        .copied()
        .filter(|_| columns.len() == 1 && !has_known_headers)
}
