//! The tables of the files that have been added.

use std::path::Path;
use std::sync::Arc;

use encoding_rs::Encoding;

use super::cells::{MOST_BYTES, Sheet, text, workbook};
use super::columns::Role;
use super::error::{Fault, Read};
use super::network::is_own;
use super::tables::{Block, divide, merit};
use crate::support::control::Control;
use crate::support::disk;
use crate::support::encoding::decode;

pub const EXTENSIONS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

/// What was read, before it is understood.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub blocks: Vec<Block>,
    /// The sheets of a report's workbook or of the template.
    pub(super) own: Vec<Arc<Sheet>>,
    /// The first file's name, without its extension.
    pub(super) name: Option<String>,
    pub(super) notes: Vec<String>,
}

impl Tables {
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty() && self.own.is_empty()
    }

    /// What a file is, its first bytes say; an ERP's ".xls" is often plain text.
    pub fn add_file(&mut self, path: &Path, encoding: Option<&'static Encoding>, control: &Control) -> Read<()> {
        let bytes = disk::read(path, MOST_BYTES).map_err(|error| Fault::Disk(error.to_string()))?;
        let file = disk::file_name(path);
        if workbook::is_workbook(&bytes) {
            let sheets = workbook::sheets(&bytes, &file).map_err(|fault| fault.at(&file))?;
            if is_own(&sheets) {
                self.own = sheets.into_iter().map(Arc::new).collect();
            } else {
                for sheet in sheets {
                    self.add(sheet);
                }
            }
        } else {
            let decoded = decode(&bytes, encoding);
            self.add_text(&decoded.text, &file, control)?;
            self.notes.extend(decoded.guess(&file));
        }
        self.name = self.name.take().or(path.file_stem().map(|stem| stem.to_string_lossy().into_owned()));
        Ok(())
    }

    /// Adds separated values, such as cells copied from a spreadsheet.
    pub fn add_text(&mut self, text: &str, label: &str, control: &Control) -> Read<()> {
        self.add(text::sheet(text, label, merit, control).map_err(|fault| fault.at(label))?);
        Ok(())
    }

    fn add(&mut self, sheet: Sheet) {
        // Read twice, a routing without step numbers would be twice as long.
        match self.blocks.iter().find(|block| block.sheet.rows == sheet.rows) {
            Some(twin) => {
                self.notes.push(format!("{} is the same as {}, and was read once.", sheet.label, twin.sheet.label))
            }
            None => self.blocks.extend(divide(sheet)),
        }
    }

    /// Gives every column with this header a role, or none.
    pub fn assign(&mut self, header: &str, role: Option<Role>) -> Read<()> {
        let mut is_found = false;
        for block in &mut self.blocks {
            if let Some(column) = block.find_column(header) {
                block.assign(column, role);
                is_found = true;
            }
        }
        if is_found { Ok(()) } else { Err(Fault::NoSuchColumn(header.into()).into()) }
    }
}
