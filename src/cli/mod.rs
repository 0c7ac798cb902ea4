//! The command line: arguments in, text and an exit status out.

mod args;
mod design;
mod exchange;
mod failure;
mod import;
mod import_args;
mod layout;
mod output;
mod print;
mod progress;
mod solve;
mod values;

use std::error::Error;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

pub use self::args::Cli;
use self::args::CliCommand;
use self::failure::Failure;
use self::print::tell;
use crate::model::examples;
use crate::solve::Options;

/// Opens the window, on a file or not, or says why there can be none.
pub type OpenWindow = fn(Option<&Path>) -> Result<(), Box<dyn Error>>;

pub fn run(window: OpenWindow) -> ExitCode {
    let mut out = BufWriter::new(io::stdout());
    match execute(Cli::parse(), window, &mut out).and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has seen enough, as `head` does.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell(&failure.to_string());
            failure.status()
        }
    }
}

fn execute(cli: Cli, window: OpenWindow, out: &mut dyn Write) -> Result<(), Failure> {
    match cli.command {
        Some(CliCommand::Solve(args)) => solve::run(&args, out),
        Some(CliCommand::Import(args)) => import::run(&args, out),
        Some(CliCommand::Report(args)) => exchange::report(&args, out),
        Some(CliCommand::Bottlenecks(args)) => design::bottlenecks(&args, out),
        Some(CliCommand::Sweep(args)) => design::sweep(&args, out),
        Some(CliCommand::Optimize(args)) => design::optimize(&args, out),
        Some(CliCommand::Plan(args)) => design::plan(&args, out),
        Some(CliCommand::Layout(args)) => layout::run(&args, out),
        Some(CliCommand::Replay(args)) => exchange::replay(&args, out),
        None => window(cli.file.as_deref()).or_else(|reason| {
            tell(&format!(
                "{reason}\nHere are the results as text. `shopflow --help` lists the commands.\n"
            ));
            let network = cli
                .file
                .map_or_else(|| Ok(examples::FIRST.network()), |file| print::open(&file))?;
            Ok(solve::print(
                &network,
                &solve::solved(&network, &Options::default())?,
                out,
            )?)
        }),
    }
}
