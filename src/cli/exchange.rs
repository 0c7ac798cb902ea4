//! `shopflow import` and `report`.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::args::ReportArgs;
use super::import_args::ImportArgs;
use super::{Failure, printable, progress};
use crate::design::compare::Comparison;
use crate::diagram::place_missing;
use crate::exchange::import::{self, Imported, Tables};
use crate::exchange::report::{Format, Report};
use crate::model::{Network, Shop};
use crate::solve::{NoAnswer, solve_shop};

pub fn import(args: &ImportArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let mut tables = Tables::default();
    for path in &args.tables {
        refuse_overwriting(path, &args.output)?;
        tables.add_file(path, args.encoding)?;
    }
    args.column.iter().try_for_each(|(header, role)| tables.assign(header, *role))?;
    let Imported { mut network, notes } = import::build(&tables, &args.settings())?;
    place_missing(&mut network);
    network.save(&args.output)?;
    writeln!(out, "{}", printable(&notes.join("\n")))?;
    Ok(writeln!(out, "Wrote {}: {}.", args.output.display(), network.census())?)
}

pub fn report(args: &ReportArgs, out: &mut dyn Write) -> Result<(), Failure> {
    Format::of(&args.output)?;
    refuse_overwriting(&args.file, &args.output)?;
    let mut network = Network::open(&args.file)?;
    place_missing(&mut network);
    let (shop, options) = (Arc::new(Shop::new(&network)?), args.solver.options());
    let baseline =
        args.baseline.as_ref().map(|path| Ok::<_, Failure>(Arc::new(Shop::new(&Network::open(path)?)?))).transpose()?;
    let (solution, before, ranking) = progress::watched(|control| {
        let solution = solve_shop(&shop, &options, control)?;
        let before = baseline.as_ref().map(|baseline| solve_shop(baseline, &options, control)).transpose()?;
        Ok::<_, NoAnswer>((solution, before, Report::ranking(&shop, control)))
    })?;
    let comparison = before
        .zip(baseline)
        .map(|(before, old)| Comparison::new((&before, old.time_unit), (&solution, shop.time_unit)));
    Report { network: &network, solution: &solution, ranking: ranking.as_ref(), comparison: comparison.as_ref() }
        .write(&args.output)?;
    Ok(writeln!(out, "Wrote {}.", args.output.display())?)
}

fn refuse_overwriting(input: &Path, output: &Path) -> Result<(), Failure> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(read), Ok(written)) if read == written => Err(Failure::WouldOverwrite(output.into())),
        _ => Ok(()),
    }
}
