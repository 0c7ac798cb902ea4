//! The sheets of the files that have been added.

use std::path::Path;
use std::sync::Arc;

use encoding_rs::Encoding;

use super::cells::source::{self, Contents};
use super::cells::{Sheet, text, workbook};
use super::error::{ImportFault, Read};
use super::headers::merit;
use crate::exchange::inputs;
use crate::support::control::Control;
use crate::support::disk;
use crate::support::encoding::decode;

pub const EXTENSIONS: [&str; 9] = [
    "csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "xes", "gz",
];

/// What was read, before it is understood.
#[derive(Clone, Debug, Default)]
pub struct Sheets {
    pub(super) theirs: Vec<Arc<Sheet>>,
    /// Those of a report's workbook or of the template, which need no mapping.
    pub(super) own: Vec<Arc<Sheet>>,
    /// The first file's name, without its extension.
    pub(super) name: Option<String>,
    pub(super) notes: Vec<String>,
}

impl Sheets {
    pub fn is_empty(&self) -> bool {
        self.theirs.is_empty() && self.own.is_empty()
    }

    pub fn count(&self) -> usize {
        self.theirs.len() + self.own.len()
    }

    pub fn rows(&self) -> usize {
        self.theirs.iter().map(|sheet| sheet.rows.len()).sum()
    }

    /// What a file is, its first bytes say; an ERP's ".xls" is often plain text.
    pub fn add_file(
        &mut self,
        path: &Path,
        encoding: Option<&'static Encoding>,
        control: &Control,
    ) -> Read<()> {
        let file = disk::file_name(path);
        let located = |fault| match fault {
            ImportFault::Disk(_) => fault.into(),
            _ => fault.at(&file),
        };
        match source::read(path, encoding, control).map_err(located)? {
            Contents::Log(sheet) => self.add(sheet),
            Contents::Bytes(bytes) if workbook::is_workbook(&bytes) => {
                self.add_workbook(workbook::sheets(&bytes, &file).map_err(located)?);
            }
            Contents::Bytes(bytes) => {
                let decoded = decode(&bytes, encoding);
                drop(bytes);
                self.add_text(&decoded.text, &file, control)?;
                self.notes.extend(decoded.guess(&file));
            }
        }
        if self.name.is_none() {
            let stem = Path::new(file.trim_end_matches(".gz")).file_stem();
            self.name = stem.map(|stem| stem.to_string_lossy().into_owned());
        }
        Ok(())
    }

    /// Adds separated values, such as cells copied from a spreadsheet.
    pub fn add_text(&mut self, text: &str, label: &str, control: &Control) -> Read<()> {
        self.add(text::sheet(text, label, merit, control).map_err(|fault| fault.at(label))?);
        Ok(())
    }

    fn add_workbook(&mut self, sheets: Vec<Sheet>) {
        let is_marked = |sheet: &Sheet| {
            sheet
                .rows
                .first()
                .is_some_and(|row| row.cell(0).text() == inputs::MARK)
        };
        if sheets.iter().any(is_marked) {
            self.own = sheets.into_iter().map(Arc::new).collect();
            return;
        }
        for sheet in sheets {
            self.add(sheet);
        }
    }

    fn add(&mut self, sheet: Sheet) {
        if sheet.rows.is_empty() {
            return;
        }
        // Read twice, a routing without step numbers would be twice as long.
        match self
            .theirs
            .iter()
            .find(|earlier| earlier.rows == sheet.rows)
        {
            Some(twin) => {
                self.notes.push(format!(
                    "{} is the same as {}, and was read once.",
                    sheet.label(),
                    twin.label()
                ));
            }
            None => self.theirs.push(Arc::new(sheet)),
        }
    }
}
