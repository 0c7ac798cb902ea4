//! The command line: arguments in, text and an exit status out.

mod args;
mod failure;
mod progress;
mod solve;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;
use serde::Serialize;

use self::args::{Cli, Command};
use self::failure::Failure;

/// Runs the `shopflow` program with this process's arguments.
pub fn run() -> ExitCode {
    let mut out = BufWriter::new(io::stdout());
    match execute(Cli::parse(), &mut out).and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has seen enough, as `head` does.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell(&failure.to_string());
            failure.status()
        }
    }
}

fn execute(cli: Cli, out: &mut dyn Write) -> Result<(), Failure> {
    match cli.command {
        Some(Command::Solve(args)) => solve::run(&args, out),
        None => Ok(()),
    }
}

/// Writes to standard error, which may be closed.
fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn print_json(value: &impl Serialize, out: &mut dyn Write) -> Result<(), Failure> {
    serde_json::to_writer(&mut *out, value).map_err(io::Error::from)?;
    Ok(writeln!(out)?)
}
