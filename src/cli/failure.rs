use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::design::DesignError;
use crate::design::layout::LayoutError;
use crate::exchange::floor_plan::PlanError;
use crate::exchange::import::{ImportError, MappingError};
use crate::exchange::overwrite::ForeignFile;
use crate::exchange::replay::ReplayError;
use crate::exchange::report::ReportError;
use crate::model::Problems;
use crate::model::file::FileError;
use crate::solve::NoAnswer;
use crate::support::disk::DiskError;

/// Why a command ends without an answer.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Invalid(#[from] Problems),
    #[error(transparent)]
    NoAnswer(#[from] NoAnswer),
    #[error(transparent)]
    Design(#[from] DesignError),
    #[error(transparent)]
    Layout(#[from] LayoutError),
    #[error(transparent)]
    Import(#[from] ImportError),
    #[error("{error}{}", hint.map(|hint| format!("\n{hint}")).unwrap_or_default())]
    Misread {
        error: ImportError,
        hint: Option<&'static str>,
    },
    #[error("{text}\n\nNo network was written: {} open.", if *count == 1 { "1 question is".into() } else { format!("{count} questions are") })]
    Questions { count: usize, text: String },
    #[error(transparent)]
    Mapping(#[from] MappingError),
    #[error("The network and its mapping cannot both be written to {}. Give one another name.", .0.display())]
    OneFileForTwo(PathBuf),
    #[error(transparent)]
    Report(#[from] ReportError),
    #[error(transparent)]
    FloorPlan(#[from] PlanError),
    #[error(transparent)]
    Replay(#[from] ReplayError),
    #[error(transparent)]
    Disk(#[from] DiskError),
    #[error("{0} Give the output another name, or replace it with --force.")]
    Foreign(#[from] ForeignFile),
    #[error("{} is an input too, and would be overwritten. Give the output another name.", .0.display())]
    WouldOverwrite(PathBuf),
    #[error("Cannot write the output: {0}.")]
    Output(#[from] io::Error),
}

impl Failure {
    pub fn status(&self) -> ExitCode {
        match self {
            Self::NoAnswer(_) => ExitCode::from(3),
            Self::Design(error) if error.is_no_answer() => ExitCode::from(3),
            Self::Layout(error) if error.is_no_answer() => ExitCode::from(3),
            _ => ExitCode::from(2),
        }
    }
}
