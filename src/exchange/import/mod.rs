//! From an engineer's tables to a network.
//!
//! Files become [`Sheet`]s of cells. Headers divide those into [`Block`]s, whose columns each have a role that the
//! user may change. [`build`] reads the blocks into facts about stations and products, and those into a network.

mod assemble;
mod block;
mod error;
mod facts;
mod flows;
mod header;
mod number;
mod record;
mod role;
mod settings;
mod sheet;
mod tables;
mod text;
mod workbook;

#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use encoding_rs::Encoding;

pub use self::block::{Block, Kind};
pub use self::error::{Fault, ImportError};
pub use self::header::{Column, Period};
pub use self::number::DecimalMark;
pub use self::role::Role;
pub use self::settings::{EXACT_NAMES, SHOP_NAME, Settings, TIME_UNIT};
pub use self::sheet::{Sheet, column_letters};
use crate::model::Network;
use crate::support::disk;
use crate::support::encoding::decode;

pub const EXTENSIONS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

/// What was read, before it is understood.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub blocks: Vec<Block>,
    /// The first file's name, without its extension.
    name: Option<String>,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Imported {
    /// Its cards have no positions unless the tables gave them.
    pub network: Network,
    /// What was read, what was assumed, and what went unused.
    pub notes: Vec<String>,
}

impl Tables {
    /// What a file is, its first bytes say; an ERP's ".xls" is often plain text.
    pub fn add_file(&mut self, path: &Path, encoding: Option<&'static Encoding>) -> Result<(), ImportError> {
        let (bytes, file) = (
            disk::read(path, sheet::MOST_BYTES).map_err(|error| Fault::Disk(error.to_string()))?,
            disk::file_name(path),
        );
        if workbook::is_workbook(&bytes) {
            workbook::sheets(&bytes, &file)
                .map_err(|fault| fault.at(&file))?
                .into_iter()
                .for_each(|sheet| self.add(sheet));
        } else {
            let decoded = decode(&bytes, encoding);
            self.add_text(&decoded.text, &file)?;
            self.notes.extend(decoded.assumed.map(|encoding| {
                format!(
                    "{file} names no encoding and was read as {}. If names look wrong, save it as UTF-8.",
                    encoding.name()
                )
            }));
        }
        self.name = self.name.take().or(path.file_stem().map(|stem| stem.to_string_lossy().into_owned()));
        Ok(())
    }

    /// Adds separated values, such as cells copied from a spreadsheet.
    pub fn add_text(&mut self, text: &str, label: &str) -> Result<(), ImportError> {
        self.add(text::sheet(text, label).map_err(|fault| fault.at(label))?);
        Ok(())
    }

    fn add(&mut self, sheet: Sheet) {
        // Read twice, a routing without step numbers would be twice as long.
        if let Some(twin) = self.blocks.iter().find(|block| block.sheet.rows == sheet.rows) {
            return self.notes.push(format!("{} is the same as {}, and was read once.", sheet.label, twin.sheet.label));
        }
        self.blocks.extend(block::divide(&Arc::new(sheet)));
    }

    /// Gives every column with this header a role, or none.
    pub fn assign(&mut self, header: &str, role: Option<Role>) -> Result<(), ImportError> {
        let mut found = false;
        for block in &mut self.blocks {
            if let Some(column) = block.find_column(header) {
                block.assign(column, role);
                found = true;
            }
        }
        if found { Ok(()) } else { Err(Fault::NoSuchColumn(header.into()).into()) }
    }
}

pub fn build(tables: &Tables, settings: &Settings) -> Result<Imported, ImportError> {
    let settings = settings.completed_from(&tables.blocks)?;
    let mut facts = facts::Facts::new(&settings, tables::time_unit(&tables.blocks, &settings));
    facts.notes.clone_from(&tables.notes);
    tables::read(&tables.blocks, &settings, &mut facts)?;
    let name = settings.name.clone().or_else(|| tables.name.clone()).unwrap_or_else(|| "Imported shop".into());
    assemble::network(name, facts, &settings)
}
