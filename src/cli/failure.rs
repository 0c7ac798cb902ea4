use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::design::DesignError;
use crate::exchange::import::{ImportError, Remedy};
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
    #[error("{0}{advice}", advice = advice(.0))]
    Import(#[from] ImportError),
    #[error(transparent)]
    Report(#[from] ReportError),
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
            _ => ExitCode::from(2),
        }
    }
}

/// The flag that settles an error, as a sentence to put after it.
fn advice(error: &ImportError) -> String {
    let flag = match error.fault.remedy() {
        None => return String::new(),
        Some(Remedy::Column) => "--column HEADER=ROLE, or --column HEADER=unused".into(),
        Some(Remedy::TimeUnit) => "--time-unit".into(),
        Some(Remedy::Period) => "--per".into(),
        Some(Remedy::Hours(period)) => format!("--hours-per-{}, or --calendar", period.word()),
        Some(Remedy::Demand) => "--demand".into(),
        Some(Remedy::LotSize) => "--lot-size".into(),
        Some(Remedy::Decimal) => "--decimal".into(),
        Some(Remedy::DateOrder) => "--dates day-first, or --dates month-first".into(),
    };
    format!(" The flag is {flag}.")
}
