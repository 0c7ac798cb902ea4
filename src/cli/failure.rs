use std::io;
use std::process::ExitCode;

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
    Disk(#[from] DiskError),
    #[error(transparent)]
    Invalid(#[from] Problems),
    #[error(transparent)]
    NoAnswer(#[from] NoAnswer),
    #[error("Cannot write the output: {0}.")]
    Output(#[from] io::Error),
}

impl Failure {
    pub fn status(&self) -> ExitCode {
        match self {
            Self::NoAnswer(_) => ExitCode::from(3),
            _ => ExitCode::from(2),
        }
    }
}
