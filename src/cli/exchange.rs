//! `shopflow report` and `replay`.

use std::io::Write;
use std::sync::Arc;

use super::args::{ReplayArgs, ReportArgs};
use super::failure::Failure;
use super::print::open;
use super::progress;
use crate::design::compare::Comparison;
use crate::design::solved::SolvedShops;
use crate::diagram::place_missing;
use crate::exchange::floor_plan::PlanFormat;
use crate::exchange::overwrite::Output;
use crate::exchange::report::{Format, Report};
use crate::model::Shop;
use crate::support::disk;
use crate::support::words::counted;

pub fn report(args: &ReportArgs, out: &mut dyn Write) -> Result<(), Failure> {
    if let Some(format) = PlanFormat::of(&args.output) {
        args.force.allows(Output::FloorPlan, &args.output, &[])?;
        format.write(&open(&args.file)?, &args.output)?;
        return Ok(writeln!(out, "Wrote {}.", args.output.display())?);
    }
    Format::of(&args.output)?;
    args.force.allows(
        Output::Report,
        &args.output,
        std::slice::from_ref(&args.file),
    )?;
    let mut network = open(&args.file)?;
    place_missing(&mut network);
    let shop = Arc::new(Shop::new(&network)?);
    let baseline = args.baseline.as_deref().map(open).transpose()?;
    progress::watched(|control| {
        let solved = SolvedShops::new(args.solver.options());
        let solution = solved.solve(&network, control)?;
        let comparison = match &baseline {
            Some(baseline) => {
                let before = solved.solve_somehow(baseline, control)?;
                Some(Comparison::new((baseline, &before), (&network, &solution)))
            }
            None => Report::against_baseline(&network, &solved, control),
        };
        let scenarios = Report::scenarios(&network, &solved, control);
        let ranking = Report::ranking(&shop, control);
        let history = Report::history(&network, control);
        let report = Report {
            network: &network,
            solution: &solution,
            ranking: ranking.as_ref(),
            comparison: comparison.as_ref(),
            scenarios: scenarios.as_ref(),
            plan: None,
            history: history.as_ref(),
        };
        Ok::<_, Failure>(report.write(&args.output)?)
    })?;
    Ok(writeln!(out, "Wrote {}.", args.output.display())?)
}

pub fn replay(args: &ReplayArgs, out: &mut dyn Write) -> Result<(), Failure> {
    args.force.allows(
        Output::Replay,
        &args.output,
        std::slice::from_ref(&args.file),
    )?;
    let shop = Arc::new(Shop::new(&open(&args.file)?)?);
    let (text, rows) = progress::watched(|control| {
        crate::exchange::replay::csv(&shop, args.seed, args.length, control)
    })?;
    disk::write(&args.output, &text)?;
    Ok(writeln!(
        out,
        "Wrote {}: {}.",
        args.output.display(),
        counted(rows as usize, "operation")
    )?)
}
