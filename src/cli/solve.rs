//! `shopflow solve`.

use std::io::{self, Write};
use std::sync::Arc;

use super::args::SolveArgs;
use super::failure::Failure;
use super::print::{open, print_json, printable, tell};
use super::progress;
use crate::exchange::{results, trace};
use crate::model::{Network, Shop, idle_inputs};
use crate::solve::{Options, Solution, solve_shop};

const MOST_NOTES: usize = 5;

pub fn run(
    SolveArgs {
        question: args,
        trace,
    }: &SolveArgs,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let network = open(&args.file)?;
    let solution = solved(
        &network,
        &Options {
            trace: *trace,
            ..args.solver.options()
        },
    )?;
    if args.json {
        print_json(&solution, out)
    } else {
        Ok(print(&network, &solution, out)?)
    }
}

pub fn solved(network: &Network, options: &Options) -> Result<Solution, Failure> {
    let shop = Arc::new(Shop::new(network)?);
    for idle in idle_inputs(network, &shop).take(MOST_NOTES) {
        tell(&idle.text);
    }
    Ok(progress::watched(|control| {
        solve_shop(&shop, options, control)
    })?)
}

pub fn print(network: &Network, solution: &Solution, out: &mut dyn Write) -> io::Result<()> {
    if let Some(iterations) = &solution.trace {
        writeln!(
            out,
            "{}",
            trace::table((1..).zip(iterations.iter().map(Vec::as_slice)))
        )?;
    }
    if !network.name.is_empty() {
        writeln!(out, "{}\n", printable(&network.name))?;
    }
    for line in results::headline(solution) {
        let more = line
            .aside
            .into_iter()
            .chain(line.interval)
            .collect::<Vec<_>>()
            .join(", ");
        writeln!(
            out,
            "{}",
            printable(format!("{:<15}{:<18}{more}", line.figure.label, line.value).trim_end())
        )?;
    }
    for table in results::all(solution) {
        write!(out, "\n{table}")?;
    }
    writeln!(out)?;
    if let Some(sentence) = solution.capacity_sentence() {
        writeln!(out, "{}", printable(&sentence))?;
    }
    writeln!(out, "{}", solution.confidence())?;
    solution
        .warnings
        .iter()
        .try_for_each(|warning| writeln!(out, "Warning: {}", printable(&warning.to_string())))
}
