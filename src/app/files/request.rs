//! What the flow of dialogs is for.

use std::path::PathBuf;

use crate::app::view::Export;
use crate::exchange::import::{self, Mapping};
use crate::model::Network;

/// What takes the place of the document.
#[derive(Clone)]
pub enum Next {
    Start(Network),
    Open(PathBuf),
    Imported(Network, Box<Mapping>),
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Save,
    Import,
    Baseline,
    Picture,
    Export(Export),
}

#[derive(Clone)]
pub struct FileRequest {
    pub purpose: Purpose,
    pub folder: PathBuf,
    pub name: String,
}

impl Purpose {
    /// The title, and the word on the button.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Open => ("Open a shop", "Open"),
            Self::Baseline => ("Compare with a shop", "Compare"),
            Self::Picture => ("Choose a picture of the hall", "Choose"),
            Self::Save => ("Save the shop", "Save"),
            Self::Import => ("Choose tables to import", "Read"),
            Self::Export(_) => ("Export to a file", "Export"),
        }
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Open | Self::Save | Self::Baseline => &["ron"],
            Self::Picture => &["png", "jpg", "jpeg"],
            Self::Import => &import::EXTENSIONS,
            Self::Export(export) => export.extensions(),
        }
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Save | Self::Export(_))
    }
}
