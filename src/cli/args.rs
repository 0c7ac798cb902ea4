//! The command line's grammar. The doc comments are its help.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand};

use super::import_args::ImportArgs;
use super::output::Force;
use super::values::{fraction, positive, share};
use crate::design::allocation::Bound;
use crate::design::plan::OptionalVariable;
use crate::design::sweep::SweepRange;
use crate::model::Name;
use crate::solve::{Method, Options};

/// Design job shops with finite buffers: what they make, where they jam and what to change.
#[derive(Parser)]
#[command(name = "shopflow", version, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "Exit status: 0 an answer, 2 bad input, 3 the method has no answer for this network."
)]
pub struct Cli {
    /// A network to open in the window
    pub file: Option<PathBuf>,
    #[command(subcommand)]
    /// Without one, the window opens
    pub command: Option<CliCommand>,
}

#[derive(Subcommand)]
pub enum CliCommand {
    /// Print a network's throughput, WIP and lead time
    Solve(SolveArgs),
    /// Make a network from spreadsheets
    Import(Box<ImportArgs>),
    /// Write a report: a web page, a workbook or CSV
    Report(ReportArgs),
    /// Rank stations and crews by what the shop gains from more speed, room, machines or operators
    Bottlenecks(QuestionArgs),
    /// Solve a network as one of its numbers goes through a range
    Sweep(SweepArgs),
    /// Find the best capacities
    Optimize(OptimizeArgs),
    /// Find the cheapest shop that meets the targets, or with none the most profitable
    Plan(PlanArgs),
    /// Place the stations on the floor, so that parts travel least
    Layout(LayoutArgs),
    /// Write one simulated run as CSV, a row for each operation
    Replay(ReplayArgs),
}

#[derive(Args)]
pub struct QuestionArgs {
    /// The network
    pub file: PathBuf,
    #[command(flatten)]
    pub solver: SolverArgs,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct SolveArgs {
    #[command(flatten)]
    pub question: QuestionArgs,
    /// Also print every iteration of a decomposition
    #[arg(long)]
    pub trace: bool,
}

#[derive(Args)]
pub struct ReportArgs {
    /// The network
    pub file: PathBuf,
    /// The report: .html, .xlsx or .csv. Or the floor plan: .svg or .dxf
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub force: Force,
    /// Another network to compare it with, in place of its own baseline
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    #[command(flatten)]
    pub solver: SolverArgs,
}

#[derive(Args)]
pub struct LayoutArgs {
    /// The network, with a floor and the stations' sizes
    pub file: PathBuf,
    /// Write the network with its new layout, or the floor plan as .svg or .dxf
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub force: Force,
    /// Another seed makes another search
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct SweepArgs {
    #[command(flatten)]
    pub question: QuestionArgs,
    /// The number and its range, such as Mill.capacity=3:10 or all.demand=0.5:1.5:0.1
    #[arg(long, value_name = "NAME.FIELD=FROM:TO[:STEP]", value_parser = vary, allow_hyphen_values = true)]
    pub vary: Vary,
}

#[derive(Clone)]
pub struct Vary {
    pub name: String,
    pub field: String,
    pub range: SweepRange,
}

#[derive(Args)]
#[command(group = ArgGroup::new("aim").required(true))]
pub struct OptimizeArgs {
    /// The network
    pub file: PathBuf,
    /// The most throughput from this many places, those on the machines included
    #[arg(long, value_name = "N", group = "aim")]
    pub total_capacity: Option<u64>,
    /// The fewest places for this throughput, in parts per time unit of the network
    #[arg(long, value_name = "X", group = "aim", value_parser = positive)]
    pub target_throughput: Option<f64>,
    /// A station that keeps its capacity
    #[arg(long, value_name = "NAME")]
    pub lock: Vec<String>,
    /// The least and the most capacity of a station
    #[arg(long, value_name = "NAME=MIN:MAX", value_parser = bound)]
    pub bound: Vec<(Name, Bound)>,
    /// Write the network with its new capacities
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub force: Force,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct PlanArgs {
    /// The network
    pub file: PathBuf,
    /// At least this many parts per time unit of the network
    #[arg(long, value_name = "X", value_parser = positive)]
    pub throughput: Option<f64>,
    /// A mean lead time of at most this, in the network's time unit
    #[arg(long, value_name = "T", value_parser = positive)]
    pub lead_time: Option<f64>,
    /// At least this share of the orders by their due date
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub on_time: Option<f64>,
    /// A station, crew or product that stays as it is
    #[arg(long, value_name = "NAME")]
    pub lock: Vec<String>,
    /// Change this too. With shifts, it chooses among the file's calendars for what pays by open time
    #[arg(long, value_name = "WHAT", value_parser = freedom(), value_delimiter = ',')]
    pub also: Vec<OptionalVariable>,
    /// Write the planned network, or with .html, .xlsx or .csv its report
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub force: Force,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ReplayArgs {
    /// The network
    pub file: PathBuf,
    /// How long to run, in the network's time unit
    #[arg(long, value_name = "T", value_parser = positive)]
    pub length: f64,
    /// The CSV file to write
    #[arg(short, long, value_name = "LOG.csv")]
    pub output: PathBuf,
    #[command(flatten)]
    pub force: Force,
    /// The same seed gives the same run
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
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
        let &Self {
            method,
            tolerance,
            seed,
            precision,
            events,
        } = self;
        Options {
            method,
            tolerance,
            seed,
            precision,
            events,
            ..Options::default()
        }
    }
}

fn method() -> impl TypedValueParser<Value = Method> {
    let by_key = |key: String| {
        Method::ALL
            .into_iter()
            .find(|method| method.key() == key)
            .unwrap_or_default()
    };
    PossibleValuesParser::new(Method::ALL.map(Method::key)).map(by_key)
}

fn freedom() -> impl TypedValueParser<Value = OptionalVariable> {
    PossibleValuesParser::new(["lot-size", "rule", "wip-limit", "shifts"]).map(
        |word| match &*word {
            "lot-size" => OptionalVariable::LotSize,
            "rule" => OptionalVariable::Rule,
            "wip-limit" => OptionalVariable::WipLimit,
            _ => OptionalVariable::Shifts,
        },
    )
}

/// Names may hold dots and equals signs, so the last of each counts.
fn vary(text: &str) -> Result<Vary, &'static str> {
    let parsed = || {
        let (target, range) = text.rsplit_once('=')?;
        let (name, field) = target.rsplit_once('.')?;
        let name = name
            .strip_suffix(".batch")
            .or(name.strip_suffix(".breakdowns"))
            .unwrap_or(name);
        let range = match range
            .split(':')
            .map(|number| number.trim().parse().ok())
            .collect::<Option<Vec<f64>>>()?[..]
        {
            [from, to] => SweepRange {
                from,
                to,
                step: None,
            },
            [from, to, step] => SweepRange {
                from,
                to,
                step: Some(step),
            },
            _ => return None,
        };
        Some(Vary {
            name: name.into(),
            field: field.to_lowercase(),
            range,
        })
    };
    parsed().ok_or("write it like Mill.capacity=3:10 or Orders.rate=4:8:0.5")
}

fn bound(text: &str) -> Result<(Name, Bound), &'static str> {
    let parsed = || {
        let (name, range) = text.rsplit_once('=')?;
        let (least, most) = range.split_once(':')?;
        Some((
            name.into(),
            Bound::Between(least.parse().ok()?, most.parse().ok()?),
        ))
    };
    parsed().ok_or("write it like Mill=2:6")
}
