//! `shopflow bottlenecks`, `sweep` and `optimize`.

use std::io::Write;
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::args::{OptimizeArgs, QuestionArgs, SweepArgs};
use super::{Failure, print_json, printable, progress};
use crate::design::allocation::{Aim, Bound, allocate};
use crate::design::bottlenecks::{Goal, rank};
use crate::design::parameter::Parameter;
use crate::model::{Network, Shop};

pub fn bottlenecks(args: &QuestionArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let shop = Arc::new(Shop::new(&Network::open(&args.file)?)?);
    let mut ranking = progress::watched(|control| rank(&shop, &args.solver.options(), control))?;
    if args.json {
        ranking.stations.sort_by(|left, right| Goal::Throughput.by_speed(left, right));
        return print_json(&ranking.stations, out);
    }
    let table = ranking.table();
    Ok(write!(
        out,
        "{}\n\n{}, by the {} method:\n{table}",
        printable(&ranking.advice().join("\n")),
        table.title,
        ranking.method
    )?)
}

pub fn sweep(SweepArgs { question, vary }: &SweepArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let network = Network::open(&question.file)?;
    let (parameter, options) = (Parameter::named(&network, &vary.name, &vary.field)?, question.solver.options());
    let sweep =
        progress::watched(|control| crate::design::sweep::sweep(&network, &parameter, vary.range, &options, control))?;
    if question.json { print_json(&sweep.points, out) } else { Ok(write!(out, "{}", sweep.table())?) }
}

pub fn optimize(args: &OptimizeArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let mut network = Network::open(&args.file)?;
    let shop = Arc::new(Shop::new(&network)?);
    let aim =
        args.target_throughput.map_or(Aim::TotalCapacity(args.total_capacity.unwrap_or_default()), Aim::Throughput);
    let locked = args.lock.iter().map(|name| (name.as_str().into(), Bound::Locked));
    let bounds = args.bound.iter().cloned().chain(locked).collect();
    let allocation = progress::watched(|control| allocate(&shop, aim, &bounds, control))?;
    if let Some(path) = &args.output {
        allocation.apply(&mut network);
        network.save(path)?;
    }
    if args.json {
        let capacities: Map<String, Value> =
            allocation.stations.iter().map(|it| (it.station.to_string(), it.advised.into())).collect();
        let confirmed = &allocation.confirmed;
        return print_json(
            &json!({ "capacities": capacities, "throughput": confirmed.throughput, "method": confirmed.method }),
            out,
        );
    }
    Ok(write!(out, "{}\n\n{}", allocation.sentence(), allocation.table())?)
}
