//! Cells as a file holds them.

use std::borrow::Cow;
use std::fmt;

use super::Fault;
use crate::support::disk::MEGABYTE;
use crate::support::words::trimmed;

pub const MOST_BYTES: u64 = 64 * MEGABYTE;
pub const MOST_UNPACKED_BYTES: u64 = 256 * MEGABYTE;
pub const MOST_ROWS: u64 = 1_000_000;
pub const MOST_CELLS: u64 = 10_000_000;

#[derive(Debug, Default)]
pub struct Sheet {
    /// The file, and the sheet in it.
    pub label: String,
    /// `None` in a workbook.
    pub delimiter: Option<u8>,
    /// Those that are not blank.
    pub rows: Vec<Row>,
    cells: u64,
}

#[derive(Debug, Default, PartialEq)]
pub struct Row {
    /// As a spreadsheet program shows it.
    pub number: u32,
    /// Up to the last that is not empty.
    pub cells: Vec<Value>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Empty,
    Text(Box<str>),
    Number(f64),
    /// A cell formatted as a time of day or a duration.
    Seconds(f64),
}

/// A cell, for a message.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub sheet: &'a Sheet,
    pub row: u32,
    pub column: usize,
}

impl Value {
    pub fn of_text(text: &str) -> Self {
        if text.trim().is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }

    /// Without what nobody sees: outer spaces, zero-width marks, and the `="…"` that keeps leading zeros.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => {
                let text = text.trim_matches(|letter: char| {
                    letter.is_whitespace() || letter.is_control() || matches!(letter, '\u{200b}' | '\u{feff}')
                });
                text.strip_prefix("=\"").and_then(|text| text.strip_suffix('"')).unwrap_or(text).into()
            }
            Self::Number(number) => number.to_string().into(),
            Self::Seconds(seconds) => format!("{} s", trimmed(*seconds, 9)).into(),
        }
    }

    pub fn looks_numeric(&self) -> bool {
        self.text().starts_with(|letter: char| letter.is_ascii_digit())
    }
}

impl Row {
    pub fn cell(&self, column: usize) -> &Value {
        self.cells.get(column).unwrap_or(&Value::Empty)
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &Value)> {
        self.cells.iter().enumerate().filter(|(_, value)| **value != Value::Empty)
    }
}

impl Sheet {
    pub fn new(label: String, delimiter: Option<u8>) -> Self {
        Self { label, delimiter, ..Self::default() }
    }

    /// Cells must come row by row.
    pub fn put(&mut self, row: u32, column: usize, value: Value) -> Result<(), Fault> {
        if value == Value::Empty {
            return Ok(());
        }
        if self.rows.last().is_none_or(|last| last.number != row) {
            self.rows.push(Row { number: row, cells: Vec::new() });
        }
        self.set(self.rows.len() - 1, column, value)
    }

    /// `row` is an index into `rows`.
    pub fn set(&mut self, row: usize, column: usize, value: Value) -> Result<(), Fault> {
        let width = self.rows[row].cells.len().max(column + 1);
        self.cells += (width - self.rows[row].cells.len()) as u64;
        if self.rows.len() as u64 > MOST_ROWS {
            return Err(Fault::TooLarge { what: "rows", limit: MOST_ROWS });
        }
        check_cells(self.cells)?;
        self.rows[row].cells.resize(width, Value::Empty);
        self.rows[row].cells[column] = value;
        Ok(())
    }

    pub fn cells(&self) -> u64 {
        self.cells
    }
}

pub fn check_cells(cells: u64) -> Result<(), Fault> {
    if cells > MOST_CELLS { Err(Fault::TooLarge { what: "cells", limit: MOST_CELLS }) } else { Ok(()) }
}

/// A, B, …, Z, AA, …
pub fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, cell {}{}", self.sheet.label, column_letters(self.column), self.row)
    }
}
