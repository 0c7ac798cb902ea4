//! `shopflow layout`.

use std::io::Write;

use serde_json::json;

use super::args::LayoutArgs;
use super::failure::Failure;
use super::print::{open, print_json, printable, save};
use super::progress;
use crate::design::layout::lay_out;
use crate::exchange::floor_plan::PlanFormat;
use crate::exchange::overwrite::Output;
use crate::model::Station;

pub fn run(args: &LayoutArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let format = args.output.as_deref().and_then(PlanFormat::of);
    if let Some(path) = &args.output {
        args.force.allows(
            format.map_or(Output::Network, |_| Output::FloorPlan),
            path,
            &[],
        )?;
    }
    let network = open(&args.file)?;
    let layout = progress::watched(|control| lay_out(&network, args.seed, control))?;
    match (&args.output, format) {
        (Some(path), Some(format)) => format.write(&layout.network, path)?,
        (Some(path), None) => save(layout.network.clone(), path)?,
        (None, _) => {}
    }
    if !args.json {
        return Ok(write!(
            out,
            "{}\n\n{}",
            printable(&layout.sentences().join("\n")),
            layout.table()
        )?);
    }
    let station = |it: &Station| json!({ "name": it.name, "at": it.at, "size": it.size });
    let answer = json!({
        "distance_before": layout.distance_before,
        "distance": layout.distance,
        "stations": layout.network.stations.iter().map(station).collect::<Vec<_>>(),
    });
    print_json(&answer, out)
}
