//! A solved shop as a page, a workbook or CSV.

mod contents;
mod decision;
mod key_figures;
mod page;
mod summary;
mod workbook;

pub use workbook::template;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

pub use self::contents::Report;
pub use self::page::SIGNATURE;
use crate::support::disk::{self, DiskError};
use crate::support::table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Page,
    Workbook,
    Csv,
}

#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    #[error("{} does not say what kind of report to write. End the name with .html, .xlsx or .csv.", .0.display())]
    UnknownFormat(PathBuf),
    #[error("The shop does not fit into a workbook: {0} Write a page or CSV instead.")]
    Workbook(#[from] rust_xlsxwriter::XlsxError),
    #[error(transparent)]
    Disk(#[from] DiskError),
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, ReportError> {
        match &*disk::extension(path) {
            "html" | "htm" => Ok(Self::Page),
            "xlsx" => Ok(Self::Workbook),
            "csv" => Ok(Self::Csv),
            _ => Err(ReportError::UnknownFormat(path.into())),
        }
    }
}

impl Report<'_> {
    pub fn write(&self, path: &Path) -> Result<(), ReportError> {
        let bytes = match Format::of(path)? {
            Format::Page => page::html(self).into_bytes(),
            Format::Workbook => workbook::xlsx(self)?,
            Format::Csv => {
                Table::csv_file(&[vec![summary::table(self)], self.tables()].concat()).into_bytes()
            }
        };
        Ok(disk::write(path, &bytes)?)
    }
}
