//! xlsx, xls and ods.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets};
use quick_xml::events::{BytesStart, Event};

use super::Fault;
use super::sheet::{MOST_UNPACKED_BYTES, Sheet, Value, check_cells};
use crate::support::disk::MEGABYTE;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const DAY: f64 = 86_400.0;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

fn unreadable(error: impl Display) -> Fault {
    Fault::Unreadable(error.to_string())
}

/// The visible worksheets.
pub fn sheets(bytes: &[u8], file: &str) -> Result<Vec<Sheet>, Fault> {
    if bytes.starts_with(ZIP) {
        check_unpacked_size(bytes)?;
    }
    // The reader trusts offsets in a damaged file.
    std::panic::catch_unwind(|| {
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
        let (mut sheets, mut cells) = (Vec::new(), 0);
        for about in workbook.sheets_metadata().to_vec() {
            if about.typ == SheetType::WorkSheet && about.visible == SheetVisible::Visible {
                let mut sheet = Sheet::new(format!("{file}, sheet \"{}\"", about.name), None);
                fill(&mut sheet, &mut workbook, &about.name)?;
                cells += sheet.cells();
                check_cells(cells)?;
                sheets.push(sheet);
            }
        }
        Ok(sheets)
    })
    .unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

fn fill(sheet: &mut Sheet, workbook: &mut Workbook<'_>, name: &str) -> Result<(), Fault> {
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell, because a range would also hold every empty cell up to a stray one far away.
        let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
        while let Some(cell) = reader.next_cell().map_err(unreadable)? {
            let (row, column) = cell.get_position();
            sheet.put(row.saturating_add(1), column as usize, value(&cell.get_value().clone().into()))?;
        }
    } else {
        let range = workbook.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            sheet.put(top + row as u32 + 1, left as usize + column, value(data))?;
        }
    }
    let merged = match workbook {
        Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(unreadable)?,
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(unreadable)?,
        _ => Vec::new(),
    };
    merged.into_iter().try_for_each(|area| copy_down(sheet, area))
}

/// A cell merged down a column holds for each of its rows.
fn copy_down(
    sheet: &mut Sheet,
    Dimensions { start: (top, column), end: (bottom, _) }: Dimensions,
) -> Result<(), Fault> {
    let row_from = |row: u32| sheet.rows.partition_point(|other| other.number <= row);
    let (first, end) = (row_from(top), row_from(bottom.saturating_add(1)));
    let Some(row) = sheet.rows.get(first).filter(|row| row.number - 1 == top) else { return Ok(()) };
    match row.cell(column as usize).clone() {
        Value::Empty => Ok(()),
        value => (first + 1..end).try_for_each(|row| sheet.set(row, column as usize, value.clone())),
    }
}

fn value(data: &Data) -> Value {
    match data {
        Data::Empty => Value::Empty,
        Data::Int(number) => Value::Number(*number as f64),
        Data::Float(number) => Value::Number(*number),
        Data::String(text) => Value::of_text(text),
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            Value::Seconds((time.as_f64() * DAY * 1e6).round() / 1e6)
        }
        // What a spreadsheet makes of a mistyped "1.5" must not pass for a number.
        Data::DateTime(_) | Data::DateTimeIso(_) => Value::of_text("a date"),
        Data::DurationIso(text) => iso_seconds(text).map_or_else(|| Value::of_text(text), Value::Seconds),
        Data::Bool(_) | Data::Error(_) => Value::of_text(&data.to_string()),
    }
}

/// "PT01H30M00S"
fn iso_seconds(text: &str) -> Option<f64> {
    let part = |part: &str| {
        let (number, unit) = part.split_at_checked(part.len().checked_sub(1)?)?;
        Some(
            number.parse::<f64>().ok()?
                * [("H", 3600.0), ("M", 60.0), ("S", 1.0)].into_iter().find(|(letter, _)| *letter == unit)?.1,
        )
    };
    text.strip_prefix("PT")?.split_inclusive(['H', 'M', 'S']).map(part).sum()
}

/// Unpacks without keeping anything, because the sizes that an archive states may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index).map_err(unreadable)?.take(room + 1), &mut io::sink())
            .map_err(unreadable)?;
        room = room
            .checked_sub(size)
            .ok_or(Fault::TooLarge { what: "MB when unpacked", limit: MOST_UNPACKED_BYTES / MEGABYTE })?;
    }
    archive.by_name("content.xml").map_or(Ok(()), |content| check_cells(ods_cells(content)?))
}

/// In ods a few bytes can repeat a cell a million times, and the reader writes every one out.
fn ods_cells(content: impl Read) -> Result<u64, Fault> {
    let repeats = |tag: &BytesStart<'_>, attribute: &str| {
        let count = tag.try_get_attribute(attribute).ok().flatten();
        count.and_then(|count| count.value.parse::<u32>().ok()).map_or(1, u64::from)
    };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let (mut earlier, mut row, mut column, mut height, mut width) = (0u64, 0, 0, 0u64, 0);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(earlier.saturating_add(height.saturating_mul(width))),
            _ => continue,
        };
        match tag.name().as_ref() {
            "table:table" => {
                (earlier, row, height, width) = (earlier.saturating_add(height.saturating_mul(width)), 0, 0, 0)
            }
            "table:table-row" => (row, column) = (row + repeats(&tag, "table:number-rows-repeated"), 0),
            "table:table-cell" | "table:covered-table-cell" => {
                column += repeats(&tag, "table:number-columns-repeated");
                if tag.attributes().flatten().any(|attribute| attribute.key.as_ref().starts_with("office:")) {
                    (height, width) = (row, width.max(column));
                }
            }
            _ => {}
        }
    }
}
