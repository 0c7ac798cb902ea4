//! A table of figures, from which the terminal, the window and every export take theirs.

use std::cmp::Ordering;
use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::words::{figure, figure_within, percent, percent_within, signed_percent, trimmed};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    /// A computed number.
    Figure(f64),
    /// A number that the user gave, or a count.
    Given(f64),
    /// A share of 1.
    Percent(f64),
    /// A relative change.
    Change(f64),
    /// A simulated number, which shows no more digits than half the width of its interval supports.
    FigureWithin {
        value: f64,
        interval: f64,
    },
    /// The same for a share of 1.
    PercentWithin {
        share: f64,
        interval: f64,
    },
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn given(value: impl Into<f64>) -> Self {
        Self::Given(value.into())
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Empty | Self::Text(_) => None,
            Self::Figure(value)
            | Self::Given(value)
            | Self::Percent(value)
            | Self::FigureWithin { value, .. }
            | Self::PercentWithin { share: value, .. }
            | Self::Change(value) => Some(value),
        }
    }

    /// Numbers by size, then texts in alphabetical order.
    pub fn order(&self, other: &Self) -> Ordering {
        match (self.number(), other.number()) {
            (Some(left), Some(right)) => left.total_cmp(&right),
            (None, None) => self
                .to_string()
                .to_lowercase()
                .cmp(&other.to_string().to_lowercase()),
            (left, right) => right.is_some().cmp(&left.is_some()),
        }
    }

    /// Numbers in full, and text as text.
    fn field(&self) -> String {
        match self {
            Self::Text(text) => inert(text),
            Self::Percent(share) | Self::Change(share) | Self::PercentWithin { share, .. } => {
                format!("{}%", trimmed(100.0 * share, 10))
            }
            Self::Figure(value) | Self::Given(value) | Self::FigureWithin { value, .. } => {
                trimmed(*value, 12)
            }
            Self::Empty => String::new(),
        }
    }
}

/// Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text.
pub fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => out.write_str(text),
            Self::Figure(value) => out.write_str(&figure(*value)),
            Self::Given(value) => out.write_str(&trimmed(*value, 6)),
            Self::Percent(share) => out.write_str(&percent(*share)),
            Self::Change(share) => out.write_str(&signed_percent(*share)),
            Self::FigureWithin { value, interval } => {
                out.write_str(&figure_within(*value, *interval))
            }
            Self::PercentWithin { share, interval } => {
                out.write_str(&percent_within(*share, *interval))
            }
        }
    }
}

impl Table {
    pub fn new(title: &str, columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        let columns = columns.iter().map(ToString::to_string).collect();
        Self {
            title: title.into(),
            columns,
            rows: rows.into_iter().collect(),
        }
    }

    /// A table with its first column.
    pub fn of_column(title: &str, heading: &str, cells: impl IntoIterator<Item = Cell>) -> Self {
        Self::new(title, &[heading], cells.into_iter().map(|cell| vec![cell]))
    }

    pub fn push_column(&mut self, (heading, cells): (String, Vec<Cell>)) {
        self.columns.push(heading);
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            row.push(cell);
        }
    }

    pub fn without_empty_columns(mut self) -> Self {
        for column in (1..self.columns.len()).rev() {
            if self.rows.iter().all(|row| row[column] == Cell::Empty) {
                self.columns.remove(column);
                for row in &mut self.rows {
                    row.remove(column);
                }
            }
        }
        self
    }

    /// Whether the column is set flush right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows
            .iter()
            .take(200)
            .any(|row| row[column].number().is_some())
    }

    /// Each table under its title, if there are several. The byte order mark makes Excel read UTF-8.
    pub fn csv_file(tables: &[Self]) -> String {
        let title = |table: &Self| {
            if tables.len() > 1 {
                format!("{}\n", table.title)
            } else {
                String::new()
            }
        };
        let part = |table: &Self| title(table) + &table.delimited(b',');
        format!(
            "\u{feff}{}",
            tables.iter().map(part).collect::<Vec<_>>().join("\n")
        )
    }

    /// As CSV, or with tabs for the clipboard.
    pub fn delimited(&self, delimiter: u8) -> String {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(delimiter)
            .flexible(true)
            .from_writer(Vec::new());
        let header: Vec<Cell> = self.columns.iter().map(Cell::text).collect();
        for row in std::iter::once(&header).chain(&self.rows) {
            // Writing to memory cannot fail.
            let _ = writer.write_record(row.iter().map(Cell::field));
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}

/// Aligned columns for a terminal.
impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printable = |cell: &Cell| cell.to_string().replace(char::is_control, " ");
        let rows = self
            .rows
            .iter()
            .map(|row| row.iter().map(printable).collect());
        let lines: Vec<Vec<String>> = std::iter::once(self.columns.clone()).chain(rows).collect();
        let width = |column: usize| {
            lines
                .iter()
                .map(|line| line[column].width())
                .max()
                .unwrap_or_default()
        };
        let layout: Vec<_> = (0..self.columns.len())
            .map(|column| (width(column), self.is_numeric(column)))
            .collect();
        for line in &lines {
            let padded = line
                .iter()
                .zip(&layout)
                .map(|(text, &(width, is_numeric))| {
                    let padding = " ".repeat(width - text.width());
                    if is_numeric {
                        format!("{padding}{text}")
                    } else {
                        format!("{text}{padding}")
                    }
                });
            writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_never_becomes_a_formula_but_a_negative_number_stays_a_number() {
        let table = Table::new(
            "",
            &["Name", "Gain"],
            [vec![Cell::text("=SUM(A1,A2)"), Cell::Change(-0.25)]],
        );
        assert_eq!(table.delimited(b','), "Name,Gain\n\"'=SUM(A1,A2)\",-25%\n");
    }

    #[test]
    fn a_simulated_number_shows_the_digits_of_its_interval_and_is_copied_in_full() {
        let cases = [
            (5.8123, 0.004),
            (5.8123, 0.04),
            (5.8123, 3.0),
            (12_345.0, 300.0),
            (9.96, 0.2),
            (2.0, 0.0),
            (0.0, 0.0),
        ];
        let shown =
            cases.map(|(value, interval)| Cell::FigureWithin { value, interval }.to_string());
        assert_eq!(shown, ["5.812", "5.81", "5.8", "12300", "10", "2.000", "0"]);
        let on_time = |interval| Cell::PercentWithin {
            share: 0.913,
            interval,
        };
        assert_eq!(
            [0.004, 0.012].map(|interval| on_time(interval).to_string()),
            ["91.3%", "91%"]
        );
        assert_eq!(on_time(0.012).field(), "91.3%");
    }

    #[test]
    fn wide_letters_keep_the_columns_aligned() {
        let rows = [
            vec![Cell::text("旋盤"), Cell::Given(1.0)],
            vec![Cell::text("Saw"), Cell::Given(20.0)],
        ];
        assert_eq!(
            Table::new("", &["Name", "n"], rows).to_string(),
            "Name   n\n旋盤   1\nSaw   20\n"
        );
    }
}
