//! Finds the tables in a sheet by their headers.

use std::sync::Arc;

use super::block::Block;
use super::kind::Kind;
use super::settle::settle;
use crate::exchange::import::cells::{Row, Sheet, Value};
use crate::exchange::import::columns::{Column, Period, Role, Wording};

/// A sheet without a known header is searched no further for one.
const MOST_TITLE_ROWS: usize = 200;

fn columns(row: &Row, units: Option<&Row>) -> Vec<Column> {
    let column =
        |(index, value): (usize, &Value)| match units.map(|units| units.cell(index)).filter(|unit| *unit != value) {
            Some(Value::Text(unit)) => {
                Column::new(&format!("{} ({})", value.text(), unit.trim_matches(['(', ')', '[', ']', ' '])))
            }
            _ => Column::new(&value.text()),
        };
    row.cells.iter().enumerate().map(column).collect()
}

/// The kind, the columns and the first row of the table whose header is this row, if it is one.
fn headed_by(sheet: &Sheet, header: usize) -> Option<(Kind, Vec<Column>, usize)> {
    let (row, below) = (&sheet.rows[header], &sheet.rows[header + 1..]);
    if let Some(columns) = chart_columns(sheet, header) {
        return Some((Kind::Chart, columns, header + 1));
    }
    let is_unit = |(column, value): (usize, &Value)| value == row.cell(column) || Wording::of(&value.text()).is_bare();
    let units = below.first().filter(|next| next.cells != row.cells && next.filled().all(is_unit));
    let (mut columns, start) = (columns(row, units), header + 1 + usize::from(units.is_some()));
    let kind = settle(&mut columns, &sheet.rows[start..]);
    (kind != Kind::Notes).then_some((kind, columns, start))
}

/// A chart says "from" and "to" in its corner, or has names along its top that come again down its side.
fn chart_columns(sheet: &Sheet, header: usize) -> Option<Vec<Column>> {
    let (row, below) = (&sheet.rows[header], &sheet.rows[header + 1..]);
    let side = below.first()?.filled().next()?.0;
    let top: Vec<String> = row
        .filled()
        .filter(|&(column, _)| column > side)
        .take(100)
        .map(|(_, name)| name.text().to_lowercase())
        .collect();
    let corner = Wording::of(&row.cell(side).text());
    let says_so = ["fromto", "vonnach"].iter().any(|words| corner.phrase.contains(words));
    let recurring = below.iter().take(100).filter(|row| top.contains(&row.cell(side).text().to_lowercase())).count();
    let is_chart = (says_so && !top.is_empty())
        || (recurring >= 2 && 2 * recurring >= top.len() && settle(&mut columns(row, None), below) == Kind::Notes);
    // The title above a chart often holds its unit.
    let titles = sheet.rows[..header].iter().rev().take(3).flat_map(Row::filled);
    let period: Option<Period> =
        corner.per.or_else(|| titles.into_iter().find_map(|(_, title)| Wording::of(&title.text()).per));
    let column = |(index, value): (usize, &Value)| {
        let role = (index >= side).then_some(if index == side { Role::From } else { Role::To });
        Column { header: value.text().into(), claim: role, role, period, ..Column::default() }
    };
    is_chart.then(|| row.cells.iter().enumerate().map(column).collect())
}

fn first_table(sheet: &Sheet) -> Option<(usize, Kind, Vec<Column>)> {
    let mut rows = 0..sheet.rows.len().min(MOST_TITLE_ROWS);
    rows.find_map(|row| headed_by(sheet, row).map(|(kind, columns, _)| (row, kind, columns)))
}

/// How many columns the first header in `sheet` explains.
pub fn merit(sheet: &Sheet) -> usize {
    first_table(sheet).map_or(0, |(.., columns)| columns.iter().filter(|column| column.role.is_some()).count())
}

/// The tables of a sheet. A sheet without any is one block of notes.
pub fn divide(sheet: Sheet) -> Vec<Block> {
    match side_by_side(&sheet) {
        Some(halves) => halves.into_iter().flat_map(divide).collect(),
        None => top_to_bottom(&Arc::new(sheet)),
    }
}

/// The two sides of an empty column, if both have a column for the same kind of name.
fn side_by_side(sheet: &Sheet) -> Option<[Sheet; 2]> {
    let (header, _, columns) = first_table(sheet).filter(|(_, kind, _)| *kind != Kind::Chart)?;
    let is_gap = |gap: usize| sheet.rows[header..].iter().all(|row| *row.cell(gap) == Value::Empty);
    let shares_a_name = |gap: usize| {
        let mut left = columns[..gap].iter().filter_map(|column| column.claim).filter(|role| role.is_label());
        left.any(|role| columns[gap..].iter().any(|column| column.claim == Some(role)))
    };
    let side = |keeps: &dyn Fn(usize) -> bool| {
        let cells = |row: &Row| {
            let last = row.filled().filter(|&(column, _)| keeps(column)).last()?.0;
            let cell = |column| if keeps(column) { row.cell(column).clone() } else { Value::Empty };
            Some(Row { number: row.number, cells: (0..=last).map(cell).collect() })
        };
        sheet.with_rows(sheet.rows.iter().filter_map(cells).collect())
    };
    let gaps = (1..columns.len()).filter(|&gap| is_gap(gap) && shares_a_name(gap)).take(4);
    gaps.map(|gap| [side(&|column| column < gap), side(&|column| column > gap)])
        .find(|halves| halves.iter().all(|half| merit(half) > 0))
}

fn top_to_bottom(sheet: &Arc<Sheet>) -> Vec<Block> {
    let block = |kind, columns, header, start| Block {
        sheet: Arc::clone(sheet),
        kind,
        columns,
        header,
        body: start..sheet.rows.len(),
    };
    let mut blocks: Vec<Block> = Vec::new();
    for (header, row) in sheet.rows.iter().enumerate() {
        let may_be_header = match blocks.last() {
            None => header < MOST_TITLE_ROWS,
            // A header that comes again, as on each page of a report, goes on with its table.
            Some(last) => {
                let above = &sheet.rows[header - 1];
                (row.number > above.number + 1 || above.filled().nth(1).is_none())
                    && header >= last.body.start
                    && row.cells != last.header_row().cells
                    && !row.cells.iter().any(Value::looks_numeric)
            }
        };
        if let Some((kind, columns, start)) = may_be_header.then(|| headed_by(sheet, header)).flatten() {
            if let Some(last) = blocks.last_mut() {
                last.body.end = header;
            }
            blocks.push(block(kind, columns, header, start));
        }
    }
    let widest = (0..sheet.rows.len().min(20)).rev().max_by_key(|&row| sheet.rows[row].filled().count());
    if let Some(header) = widest.filter(|_| blocks.is_empty()) {
        blocks.push(block(Kind::Notes, columns(&sheet.rows[header], None), header, header + 1));
    }
    for block in &mut blocks {
        block.settle();
    }
    blocks
}
