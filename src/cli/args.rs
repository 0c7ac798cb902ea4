//! The command line's grammar. The doc comments are its help.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::solve::{Method, Options};

/// Design job shops with finite buffers: what they make, where they jam and what to change.
#[derive(Parser)]
#[command(name = "shopflow", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 an answer, 2 bad input, 3 the method has no answer for this network.")]
pub struct Cli {
    /// A network to open in the window
    pub file: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a network's throughput, WIP and lead time
    Solve(SolveArgs),
}

#[derive(Args)]
pub struct SolveArgs {
    /// The network
    pub file: PathBuf,
    #[command(flatten)]
    pub solver: SolverArgs,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Also print every iteration of a decomposition
    #[arg(long)]
    pub trace: bool,
}

#[derive(Args)]
pub struct SolverArgs {
    /// How to solve
    #[arg(long, default_value = "auto", value_parser = method())]
    method: Method,
    /// Decompositions: the relative tolerance
    #[arg(long, default_value = "1e-6", value_parser = fraction)]
    tolerance: f64,
    /// Simulation: the same seed gives the same figures
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Simulation: stop when the 95% intervals are within this share of their values [default: 0.01]
    #[arg(long, value_parser = fraction)]
    precision: Option<f64>,
    /// Simulation: run for this many arrivals and completions instead
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..))]
    events: Option<u64>,
}

impl SolverArgs {
    pub fn options(&self) -> Options {
        let &Self { method, tolerance, seed, precision, events } = self;
        Options { method, tolerance, seed, precision, events, trace: false }
    }
}

fn method() -> impl TypedValueParser<Value = Method> {
    let by_key = |key: String| Method::ALL.into_iter().find(|method| method.key() == key).unwrap_or_default();
    PossibleValuesParser::new(Method::ALL.map(Method::key)).map(by_key)
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&value| 0.0 < value && value < 1.0).ok_or("give a number between 0 and 1, such as 0.01")
}
