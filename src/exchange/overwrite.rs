//! Keeps an output from replacing a file that Shopflow did not write.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use calamine::{Reader, Xlsx};

use super::import::Mapping;
use super::replay;
use super::report::SIGNATURE;
use super::svg::FLOOR_PLAN;
use crate::model::Network;
use crate::support::disk::{self, MEGABYTE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Network,
    Mapping,
    Report,
    Replay,
    FloorPlan,
}

#[derive(Debug, thiserror::Error)]
#[error("{} exists, and is not a {} of Shopflow's. It was left as it is.", path.display(), output.noun())]
pub struct ForeignFile {
    path: PathBuf,
    output: Output,
}

impl Output {
    fn noun(self) -> &'static str {
        match self {
            Self::Network => "network",
            Self::Mapping => "mapping",
            Self::Report => "report",
            Self::Replay => "replay",
            Self::FloorPlan => "floor plan",
        }
    }

    /// Passes where there is no file, an empty one, or one of this kind from any release.
    pub fn may_replace(self, path: &Path) -> Result<(), ForeignFile> {
        if !path
            .metadata()
            .is_ok_and(|file| file.is_file() && file.len() > 0)
        {
            return Ok(());
        }
        let is_ours = disk::read(path, 1024 * MEGABYTE).is_ok_and(|bytes| self.wrote(&bytes));
        if is_ours {
            Ok(())
        } else {
            Err(ForeignFile {
                path: path.into(),
                output: self,
            })
        }
    }

    fn wrote(self, bytes: &[u8]) -> bool {
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        match self {
            Self::Network => Network::is_file(bytes),
            Self::Mapping => Mapping::is_file(bytes),
            Self::Replay => text.starts_with(replay::HEADER.as_bytes()),
            Self::FloorPlan => {
                String::from_utf8_lossy(&text[..text.len().min(300)]).contains(FLOOR_PLAN)
            }
            Self::Report => {
                let footer = String::from_utf8_lossy(&text[text.len().saturating_sub(200)..]);
                (text.starts_with(b"<!DOCTYPE html>") && footer.contains(SIGNATURE))
                    || text.starts_with(b"Summary\nFigure,Value\n")
                    || is_report_workbook(bytes)
            }
        }
    }
}

/// Every release begins its workbook with the same sheet.
fn is_report_workbook(bytes: &[u8]) -> bool {
    let first_cells = || {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).ok()?;
        let mut cells = workbook.worksheet_cells_reader("Summary").ok()?;
        let mut text =
            || Some(calamine::Data::from(cells.next_cell().ok()??.get_value().clone()).to_string());
        Some([text()?, text()?])
    };
    std::panic::catch_unwind(first_cells)
        .is_ok_and(|cells| cells.is_some_and(|cells| cells == ["Figure", "Value"]))
}
