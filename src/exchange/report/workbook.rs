//! The report as xlsx: the results, then the inputs in a form that imports again.

use rust_xlsxwriter::{Color, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::contents::Report;
use super::summary;
use crate::diagram::Ink;
use crate::exchange::inputs::{self, TablePurpose};
use crate::model::examples;
use crate::support::table::{Cell, Table};

pub fn xlsx(report: &Report<'_>) -> Result<Vec<u8>, XlsxError> {
    workbook(
        &[
            vec![summary::table(report)],
            report.tables(),
            inputs::all(report.network, TablePurpose::Importing),
        ]
        .concat(),
    )
}

/// Every table of inputs, filled in for an example shop.
pub fn template() -> Result<Vec<u8>, XlsxError> {
    workbook(&inputs::all(
        &examples::TEMPLATE.network(),
        TablePurpose::Importing,
    ))
}

fn workbook(tables: &[Table]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for table in tables {
        fill(workbook.add_worksheet(), table)?;
    }
    workbook.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, table: &Table) -> Result<(), XlsxError> {
    let [red, green, blue] = Ink::Tint.rgb(false);
    let heading = Format::new()
        .set_bold()
        .set_background_color(Color::RGB(u32::from_be_bytes([0, red, green, blue])));
    let [figure, percent, change] =
        ["0.000", "0.0%", "+0.0%;-0.0%;0.0%"].map(|pattern| Format::new().set_num_format(pattern));
    // A sheet's name holds 31 letters.
    sheet
        .set_name(table.title.chars().take(31).collect::<String>())?
        .set_freeze_panes(1, 0)?;
    for (column, title) in (0..).zip(&table.columns) {
        let side = if table.is_numeric(column.into()) {
            FormatAlign::Right
        } else {
            FormatAlign::Left
        };
        sheet.write_string_with_format(0, column, title, &heading.clone().set_align(side))?;
    }
    for (row, cells) in (1..).zip(&table.rows) {
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Cell::Empty => continue,
                // A string cell is never a formula, whatever it starts with.
                Cell::Text(text) => sheet.write_string(row, column, text),
                Cell::Given(value) => sheet.write_number(row, column, *value),
                Cell::Figure(value) | Cell::FigureWithin { value, .. } => {
                    sheet.write_number_with_format(row, column, *value, &figure)
                }
                Cell::Percent(value) | Cell::PercentWithin { share: value, .. } => {
                    sheet.write_number_with_format(row, column, *value, &percent)
                }
                Cell::Change(value) => sheet.write_number_with_format(row, column, *value, &change),
            }?;
        }
    }
    sheet.autofit();
    Ok(())
}
