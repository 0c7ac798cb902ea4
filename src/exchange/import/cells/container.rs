//! Looks into a workbook before its reader does, for what would exhaust memory and for what the reader leaves out.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::sheet::{MOST_UNPACKED_BYTES, check_cells, column_letters};
use crate::exchange::import::error::Fault;
use crate::support::disk::MEGABYTE;

/// The merged areas of each sheet.
type Merges = Vec<Vec<Dimensions>>;

/// In xls: the record that starts a sheet, and those that hold a cell.
const SHEET_RECORD: u16 = 0x809;
const CELL_RECORDS: [u16; 7] = [0x006, 0x0bd, 0x0fd, 0x203, 0x204, 0x205, 0x27e];
/// The xls reader keeps every empty cell up to the last. More than this many, and the last is a stray one.
const MOST_EMPTY: u64 = 2_000_000;

pub fn unreadable(error: impl Display) -> Fault {
    Fault::Unreadable(error.to_string())
}

pub fn survey_xls(bytes: &[u8]) -> Result<(), Fault> {
    let mut stream = Vec::new();
    // A file that is too damaged for this is left to the reader, which has the better message.
    if let Ok(mut file) = cfb::CompoundFile::open(Cursor::new(bytes))
        && let Ok(book) = file.open_stream("Workbook").or_else(|_| file.open_stream("Book"))
    {
        book.take(bytes.len() as u64).read_to_end(&mut stream).map_err(unreadable)?;
    }
    let word = |at: usize| Some(u16::from_le_bytes(*stream.get(at..)?.first_chunk()?));
    let (mut at, mut height, mut width, mut empty) = (0, 0, 0, 0u64);
    while let (Some(record), Some(length)) = (word(at), word(at + 2)) {
        if record == SHEET_RECORD {
            empty += height * width;
            (height, width) = (0, 0);
        } else if let (true, Some(row), Some(column)) = (CELL_RECORDS.contains(&record), word(at + 4), word(at + 6)) {
            (height, width) = (height.max(u64::from(row) + 1), width.max(u64::from(column) + 1));
            if empty + height * width > MOST_EMPTY + stream.len() as u64 {
                return Err(Fault::StrayCell(format!("{}{}", column_letters(column.into()), u32::from(row) + 1)));
            }
        }
        at += 4 + usize::from(length);
    }
    Ok(())
}

/// Unpacks without keeping anything, because the sizes that an archive states may be false.
pub fn survey_zip(bytes: &[u8]) -> Result<Merges, Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index).map_err(unreadable)?.take(room + 1), &mut io::sink())
            .map_err(unreadable)?;
        room = room
            .checked_sub(size)
            .ok_or(Fault::TooLarge { what: "MB when unpacked", limit: MOST_UNPACKED_BYTES / MEGABYTE })?;
    }
    archive.by_name("content.xml").map_or(Ok(Vec::new()), survey_ods)
}

/// In ods a few bytes can repeat a cell a million times, and the reader writes every one out.
fn survey_ods(content: impl Read) -> Result<Merges, Fault> {
    let mut merges = Merges::new();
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
            Event::Eof => return check_cells(earlier.saturating_add(height.saturating_mul(width))).map(|()| merges),
            _ => continue,
        };
        match tag.name().as_ref() {
            "table:table" => {
                merges.push(Vec::new());
                earlier = earlier.saturating_add(height.saturating_mul(width));
                row = 0;
                (height, width) = (0, 0);
            }
            "table:table-row" => (row, column) = (row + repeats(&tag, "table:number-rows-repeated"), 0),
            "table:table-cell" | "table:covered-table-cell" => {
                let spanned = repeats(&tag, "table:number-rows-spanned") as u32;
                if let Some(areas) = merges.last_mut().filter(|_| spanned > 1) {
                    let start = ((row as u32).saturating_sub(1), column as u32);
                    areas.push(Dimensions { start, end: (start.0.saturating_add(spanned - 1), start.1) });
                }
                column += repeats(&tag, "table:number-columns-repeated");
                if tag.attributes().flatten().any(|attribute| attribute.key.as_ref().starts_with("office:")) {
                    (height, width) = (row, width.max(column));
                }
            }
            _ => {}
        }
    }
}
