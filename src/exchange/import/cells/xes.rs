//! XES (IEEE 1849), the event log of process mining, as a table with a row for each event.
//!
//! A column is named by its attribute's key, and one of the trace by "case:" and its key, as other tools flatten a log.

use std::borrow::Cow;
use std::io::{BufRead, Read, Take};

use encoding_rs::Encoding;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use quick_xml::reader::Reader;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::moment::Moment;
use super::sheet::{CellValue, Sheet};
use super::utf8_stream::Utf8Stream;
use crate::exchange::import::error::{ImportFault, XesFault};
use crate::support::control::Control;
use crate::support::disk::MEGABYTE;

/// As text, which is never in memory at once.
pub const MOST_BYTES: u64 = 2_000 * MEGABYTE;
const MOST_TAG_BYTES: u64 = MEGABYTE;
const MOST_DEPTH: usize = 100;
/// Attributes that first appear after so many others are not read.
const MOST_COLUMNS: usize = 100;
/// So many long texts are kept once, however many events have them.
const MOST_SHARED_TEXTS: usize = 100_000;
const CASE_NAME: &str = "case:concept:name";

/// Whether the first text of a file is XML whose root is a log.
pub fn is_xes(start: &str) -> bool {
    let mut reader = Reader::from_str(start.trim_start());
    loop {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                return root.local_name().as_ref() == "log";
            }
            Ok(Event::Text(text)) if !text.trim().is_empty() => return false,
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

/// `progress` tells the share of the file that has been read.
pub fn sheet(
    bytes: impl BufRead,
    encoding: &'static Encoding,
    file: &str,
    progress: impl Fn() -> f64,
    control: &Control,
) -> Result<Sheet, ImportFault> {
    let mut reader = Reader::from_reader(Utf8Stream::new(bytes, encoding).take(0));
    let mut table = Flattening::new(file);
    let mut buffer = Vec::new();
    for tags in 1_u64.. {
        buffer.clear();
        reader.get_mut().set_limit(MOST_TAG_BYTES);
        let event = reader.read_event_into(&mut buffer);
        let at = |fault| at_line(reader.get_ref(), fault);
        if reader.get_ref().limit() == 0 {
            return Err(at(XesFault::LongTag));
        }
        match event.map_err(|error| at(XesFault::of(&error)))? {
            Event::Start(_) if table.open.len() == MOST_DEPTH => return Err(at(XesFault::Deep)),
            Event::Start(tag) => table.begin(&tag).map_err(at)?,
            Event::Empty(tag) => {
                table.begin(&tag).map_err(at)?;
                table.end()?;
            }
            Event::End(_) => table.end()?,
            Event::Eof if !table.open.is_empty() => return Err(at(XesFault::Truncated)),
            Event::Eof => break,
            _ => {}
        }
        if tags.is_multiple_of(1 << 14) {
            control.report(0.5 * progress());
            if control.is_stopped() {
                return Err(ImportFault::Stopped);
            }
        }
        if reader.buffer_position() > MOST_BYTES {
            return Err(ImportFault::too_many_megabytes(MOST_BYTES));
        }
    }
    if table.sheet.rows.len() < 2 {
        return Err(ImportFault::NoEvents);
    }
    Ok(table.sheet)
}

fn at_line<R>(text: &Take<Utf8Stream<R>>, fault: XesFault) -> ImportFault {
    ImportFault::Xes {
        line: text.get_ref().line(),
        fault,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Log,
    Trace,
    Event,
    Other,
}

type Cells = Vec<(usize, CellValue)>;

struct Flattening {
    sheet: Sheet,
    /// From the root inwards.
    open: Vec<Element>,
    columns: FxHashMap<String, usize>,
    headers: Vec<String>,
    texts: FxHashSet<SmolStr>,
    traces: u32,
    /// The sheet's row of the trace's first event. Its own attributes may come after that.
    first_row: usize,
    of_trace: Cells,
    of_event: Cells,
}

impl Flattening {
    fn new(file: &str) -> Self {
        Self {
            sheet: Sheet::new(file, None, None),
            open: Vec::new(),
            columns: FxHashMap::default(),
            headers: Vec::new(),
            texts: FxHashSet::default(),
            traces: 0,
            first_row: 1,
            of_trace: Vec::new(),
            of_event: Vec::new(),
        }
    }

    fn begin(&mut self, tag: &BytesStart<'_>) -> Result<(), XesFault> {
        let element = match (self.open.last(), tag.local_name().as_ref()) {
            (None, _) => Element::Log,
            (Some(Element::Log), "trace") => {
                self.traces += 1;
                self.first_row = self.sheet.rows.len().max(1);
                // A trace needs no name, and an order does.
                let number = CellValue::of_text(&format!("Trace {}", self.traces));
                self.of_trace = Vec::from_iter(self.column(CASE_NAME).zip(Some(number)));
                Element::Trace
            }
            (Some(Element::Log | Element::Trace), "event") => Element::Event,
            (Some(Element::Trace), _) => {
                let cell = self.cell(tag, "case:")?;
                self.of_trace.extend(cell);
                Element::Other
            }
            (Some(Element::Event), _) => {
                let cell = self.cell(tag, "")?;
                self.of_event.extend(cell);
                Element::Other
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self) -> Result<(), ImportFault> {
        match self.open.pop() {
            Some(Element::Event) if !self.of_event.is_empty() => {
                self.add_headers()?;
                let number = self.sheet.rows.len() as u32 + 1;
                for (column, value) in self.of_event.drain(..) {
                    self.sheet.put(number, column, value)?;
                }
            }
            Some(Element::Trace) if self.first_row < self.sheet.rows.len() => {
                self.add_headers()?;
                for row in self.first_row..self.sheet.rows.len() {
                    for (column, value) in &self.of_trace {
                        self.sheet.set(row, *column, value.clone())?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add_headers(&mut self) -> Result<(), ImportFault> {
        let known = self.sheet.rows.first().map_or(0, |row| row.cells.len());
        for (column, header) in self.headers.iter().enumerate().skip(known) {
            match column {
                0 => self.sheet.put(1, 0, CellValue::of_text(header))?,
                _ => self.sheet.set(0, column, CellValue::of_text(header))?,
            }
        }
        Ok(())
    }

    /// `None` for a list, a container, and what has no value.
    fn cell(
        &mut self,
        tag: &BytesStart<'_>,
        prefix: &str,
    ) -> Result<Option<(usize, CellValue)>, XesFault> {
        let mut key = None;
        let mut value = None;
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| XesFault::of(&error.into()))?;
            // An entity that XML itself does not define stays as it is written.
            let text = || {
                attribute
                    .normalized_value(XmlVersion::Implicit1_0)
                    .unwrap_or_else(|_| attribute.value.clone())
            };
            match attribute.key.as_ref() {
                "key" => key = Some(text()),
                "value" => value = Some(text()),
                _ => {}
            }
        }
        let is_filled = |text: &Cow<'_, str>| !text.trim().is_empty();
        let Some((key, value)) = key.filter(is_filled).zip(value.filter(is_filled)) else {
            return Ok(None);
        };
        let header = if prefix.is_empty() {
            key
        } else {
            format!("{prefix}{key}").into()
        };
        let Some(column) = self.column(&header) else {
            return Ok(None);
        };
        let is_date = tag.local_name().as_ref() == "date";
        let moment = is_date.then(|| Moment::read(&value, None).ok()).flatten();
        Ok(Some((
            column,
            moment.map_or_else(|| self.text(&value), CellValue::Date),
        )))
    }

    fn column(&mut self, header: &str) -> Option<usize> {
        if let Some(&column) = self.columns.get(header) {
            return Some(column);
        }
        let column = Some(self.headers.len()).filter(|&count| count < MOST_COLUMNS)?;
        self.columns.insert(header.into(), column);
        self.headers.push(header.into());
        Some(column)
    }

    fn text(&mut self, text: &str) -> CellValue {
        let own = SmolStr::new(text);
        if !own.is_heap_allocated() {
            return CellValue::Text(own);
        }
        if self.texts.len() < MOST_SHARED_TEXTS {
            self.texts.insert(own.clone());
        }
        CellValue::Text(self.texts.get(text).cloned().unwrap_or(own))
    }
}
