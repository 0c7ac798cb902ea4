//! `shopflow bottlenecks`, `sweep`, `optimize` and `plan`.

use std::io::Write;
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::args::{OptimizeArgs, PlanArgs, QuestionArgs, SweepArgs};
use super::failure::Failure;
use super::print::{open, print_json, printable, save};
use super::progress;
use crate::design::allocation::{Aim, Bound, allocate};
use crate::design::bottlenecks::{Goal, rank};
use crate::design::parameter::Parameter;
use crate::design::plan::{Change, PlanRequest, Targets};
use crate::diagram::place_missing;
use crate::exchange::overwrite::Output;
use crate::exchange::report::{Format, Report};
use crate::model::Shop;

pub fn bottlenecks(args: &QuestionArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let shop = Arc::new(Shop::new(&open(&args.file)?)?);
    let mut ranking =
        progress::watched(|control| rank(&shop, &args.solver.options(), control, &|_| {}))?;
    if args.json {
        ranking.sort_for(Goal::Throughput);
        return print_json(&ranking.gains, out);
    }
    let advice = printable(&ranking.advice().join("\n"));
    let table = ranking.table();
    Ok(write!(
        out,
        "{advice}\n\n{}. {}\n{table}",
        table.title,
        ranking.basis()
    )?)
}

pub fn sweep(SweepArgs { question, vary }: &SweepArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let network = open(&question.file)?;
    let parameter = Parameter::named(&network, &vary.name, &vary.field)?;
    let options = question.solver.options();
    let sweep = progress::watched(|control| {
        crate::design::sweep::sweep(&network, &parameter, vary.range, &options, control)
    })?;
    if question.json {
        print_json(&sweep.points, out)
    } else {
        Ok(write!(out, "{}", sweep.table())?)
    }
}

pub fn optimize(args: &OptimizeArgs, out: &mut dyn Write) -> Result<(), Failure> {
    if let Some(path) = &args.output {
        args.force.allows(Output::Network, path, &[])?;
    }
    let mut network = open(&args.file)?;
    let shop = Arc::new(Shop::new(&network)?);
    let aim = args.target_throughput.map_or(
        Aim::TotalCapacity(args.total_capacity.unwrap_or_default()),
        Aim::Throughput,
    );
    let locked = args
        .lock
        .iter()
        .map(|name| (name.as_str().into(), Bound::Locked));
    let bounds = args.bound.iter().cloned().chain(locked).collect();
    let allocation = progress::watched(|control| allocate(&shop, aim, &bounds, control))?;
    if let Some(path) = &args.output {
        allocation.apply(&mut network);
        save(network, path)?;
    }
    if args.json {
        let capacities: Map<String, Value> = allocation
            .stations
            .iter()
            .map(|it| (it.station.to_string(), it.advised.into()))
            .collect();
        let confirmed = &allocation.confirmed;
        return print_json(
            &json!({ "capacities": capacities, "throughput": confirmed.throughput, "method": confirmed.method }),
            out,
        );
    }
    Ok(write!(
        out,
        "{}\n\n{}",
        allocation.sentence(),
        allocation.table()
    )?)
}

pub fn plan(args: &PlanArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let is_report = args
        .output
        .as_ref()
        .is_some_and(|path| Format::of(path).is_ok());
    if let Some(path) = &args.output {
        args.force.allows(
            if is_report {
                Output::Report
            } else {
                Output::Network
            },
            path,
            &[],
        )?;
    }
    let mut network = open(&args.file)?;
    let brief = PlanRequest {
        targets: Targets {
            throughput: args.throughput,
            lead_time: args.lead_time,
            on_time: args.on_time,
        },
        locked: args.lock.iter().map(|name| name.as_str().into()).collect(),
        optional: args.also.clone(),
    };
    let plan =
        progress::watched(|control| crate::design::plan::plan(&network, &brief, control, &|_| {}))?;
    let solution = &*plan.chosen.solution;
    let history = is_report
        .then(|| progress::watched(|control| Report::history(&network, control)))
        .flatten();
    plan.chosen.apply(&mut network);
    match &args.output {
        Some(path) if is_report => {
            place_missing(&mut network);
            Report {
                network: &network,
                solution,
                ranking: None,
                comparison: None,
                scenarios: None,
                plan: Some(&plan),
                history: history.as_ref(),
            }
            .write(path)?;
        }
        Some(path) => save(network, path)?,
        None => {}
    }
    if !args.json {
        let sentence = printable(&plan.sentence());
        let remarks = printable(&plan.remarks().join("\n"));
        return Ok(writeln!(out, "{sentence}\n\n{}\n{remarks}", plan.table())?);
    }
    let change = |it: &Change| json!({ "name": it.name, "field": it.variable.key(), "from": it.json(it.from), "to": it.json(it.to) });
    let answer = json!({
        "changes": plan.chosen.changes.iter().map(change).collect::<Vec<_>>(),
        "cost": solution.cost,
        "profit": solution.profit,
        "throughput": solution.throughput,
        "lead_time": solution.lead_time,
        "on_time": solution.on_time,
        "method": solution.method,
        "lost": solution.lost_share(),
        "warnings": plan.warnings(),
        "headroom": plan.headroom.map(|headroom| headroom.growth),
    });
    print_json(&answer, out)
}
