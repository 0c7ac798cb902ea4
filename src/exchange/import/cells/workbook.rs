//! xlsx, xls and ods.

use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Sheets, Xlsx};

use super::date_text::DAY;
use super::moment::Moment;
use super::sheet::{CellValue, Sheet, check_cells};
use super::survey::unreadable;
use super::{archive, number_format, xls};
use crate::exchange::import::error::ImportFault;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub fn sheets(bytes: &[u8], file: &str) -> Result<Vec<Sheet>, ImportFault> {
    let surveys = if bytes.starts_with(ZIP) {
        archive::survey(bytes)?
    } else {
        xls::survey(bytes)?
    };
    // The reader trusts offsets in a damaged file.
    std::panic::catch_unwind(|| {
        let mut workbook =
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
        let mut sheets = Vec::new();
        let mut cells = 0;
        for (place, about) in workbook.sheets_metadata().to_vec().into_iter().enumerate() {
            if about.typ == SheetType::WorkSheet {
                let mut sheet = Sheet::new(file, Some(about.name.clone()), None);
                fill(&mut sheet, &mut workbook, &about.name)?;
                let survey = surveys.get(place).cloned().unwrap_or_default();
                for area in survey.percentages {
                    mark_percentages(&mut sheet, area);
                }
                for area in survey
                    .merges
                    .into_iter()
                    .chain(merges(&mut workbook, &about.name)?)
                {
                    copy_down(&mut sheet, area)?;
                }
                sheet.is_hidden = about.visible != SheetVisible::Visible;
                cells += sheet.cells();
                check_cells(cells)?;
                sheets.push(sheet);
            }
        }
        Ok(sheets)
    })
    .unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

fn fill(sheet: &mut Sheet, workbook: &mut Workbook<'_>, name: &str) -> Result<(), ImportFault> {
    if let Sheets::Xlsx(workbook) = workbook {
        fill_from_xlsx(sheet, workbook, name)?;
    } else {
        let range = workbook.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            sheet.put(
                top + row as u32 + 1,
                left as usize + column,
                value(data, None),
            )?;
        }
    }
    Ok(())
}

fn merges(workbook: &mut Workbook<'_>, name: &str) -> Result<Vec<Dimensions>, ImportFault> {
    match workbook {
        Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(unreadable),
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(unreadable),
        _ => Ok(Vec::new()),
    }
}

fn mark_percentages(
    sheet: &mut Sheet,
    Dimensions {
        start: (top, left),
        end: (bottom, right),
    }: Dimensions,
) {
    let first = sheet.rows.partition_point(|row| row.number <= top);
    for row in sheet.rows[first..]
        .iter_mut()
        .take_while(|row| row.number - 1 <= bottom)
    {
        for value in row
            .cells
            .iter_mut()
            .take(right as usize + 1)
            .skip(left as usize)
        {
            if let CellValue::Number(share) = *value {
                *value = CellValue::Percent(share);
            }
        }
    }
}

/// Cell by cell, because a range would also hold every empty cell up to a stray one far away.
fn fill_from_xlsx(
    sheet: &mut Sheet,
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
) -> Result<(), ImportFault> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let mut unfilled = Vec::new();
    while let Some(cell) = reader.next_cell_with_formula().map_err(unreadable)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            unfilled.push(cell.pos);
        }
    }
    drop(reader);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let format = reader
            .styles()
            .get(style)
            .and_then(|style| style.number_format.as_ref());
        let value = match unfilled.binary_search(&(row, column)) {
            Ok(_) => CellValue::Formula,
            Err(_) => value(
                &cell.get_value().clone().into(),
                format.map(|format| &*format.format_code),
            ),
        };
        sheet.put(row.saturating_add(1), column as usize, value)?;
    }
    Ok(())
}

/// A cell merged down a column holds for each of its rows.
fn copy_down(
    sheet: &mut Sheet,
    Dimensions {
        start: (top, column),
        end: (bottom, _),
    }: Dimensions,
) -> Result<(), ImportFault> {
    let row_from = |row: u32| sheet.rows.partition_point(|other| other.number <= row);
    let first = row_from(top);
    let end = row_from(bottom.saturating_add(1));
    let Some(row) = sheet.rows.get(first).filter(|row| row.number - 1 == top) else {
        return Ok(());
    };
    match row.cell(column as usize).clone() {
        CellValue::Empty => Ok(()),
        value => {
            (first + 1..end).try_for_each(|row| sheet.set(row, column as usize, value.clone()))
        }
    }
}

fn value(data: &Data, format: Option<&str>) -> CellValue {
    let is_percent = format.is_some_and(number_format::is_percent);
    let clock = |seconds: f64| {
        let is_short = format.map_or(seconds >= 3600.0, |format| {
            !number_format::shows_seconds(format)
        });
        if is_short && seconds % 60.0 == 0.0 {
            CellValue::ShortClock(seconds)
        } else {
            CellValue::Seconds(seconds)
        }
    };
    match data {
        Data::Empty => CellValue::Empty,
        Data::Int(number) => value(&Data::Float(*number as f64), format),
        Data::Float(number) if is_percent => CellValue::Percent(*number),
        Data::Float(number) => CellValue::Number(*number),
        Data::String(text) => CellValue::of_text(text),
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            clock((time.as_f64() * DAY * 1e6).round() / 1e6)
        }
        Data::DateTime(time) => Moment::of_parts(time.to_ymd_hms_milli())
            .map_or(CellValue::of_text("#DATE!"), CellValue::Date),
        Data::DateTimeIso(text) => {
            Moment::read(text, None).map_or(CellValue::of_text(text), CellValue::Date)
        }
        Data::DurationIso(text) => {
            iso_seconds(text).map_or_else(|| CellValue::of_text(text), clock)
        }
        Data::Bool(_) | Data::Error(_) => CellValue::of_text(&data.to_string()),
    }
}

/// "PT01H30M00S"
fn iso_seconds(text: &str) -> Option<f64> {
    let part = |part: &str| {
        let (number, unit) = part.split_at_checked(part.len().checked_sub(1)?)?;
        Some(
            number.parse::<f64>().ok()?
                * [("H", 3600.0), ("M", 60.0), ("S", 1.0)]
                    .into_iter()
                    .find(|(letter, _)| *letter == unit)?
                    .1,
        )
    };
    text.strip_prefix("PT")?
        .split_inclusive(['H', 'M', 'S'])
        .map(part)
        .sum()
}
