//! Written directly, because RON's pretty printer can neither leave out defaults nor keep an item on one line.

use super::VERSION;
use crate::model::{Network, Operation, Position, Product, Route, Source, Station};

pub(super) fn text(network: &Network) -> String {
    [
        format!("Network(\n    version: {VERSION},\n    name: {},\n", quoted(&network.name)),
        format!("    time_unit: {:?},\n", network.time_unit),
        list("stations", network.stations.iter().map(station)),
        list("sources", network.sources.iter().map(source)),
        list("routes", network.routes.iter().map(route)),
        list("products", network.products.iter().map(product)),
        ")\n".into(),
    ]
    .concat()
}

fn list(field: &str, items: impl Iterator<Item = String>) -> String {
    let lines: String = items.flat_map(|item| ["        ".into(), item, ",\n".into()]).collect();
    if lines.is_empty() { lines } else { format!("    {field}: [\n{lines}    ],\n") }
}

/// The fields that have a value, in brackets.
fn record<const N: usize>(fields: [(&str, Option<String>); N]) -> String {
    let given: Vec<String> =
        fields.into_iter().filter_map(|(field, value)| Some(format!("{field}: {}", value?))).collect();
    format!("({})", given.join(", "))
}

fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for letter in text.chars() {
        if letter.is_control() || matches!(letter, '"' | '\\') {
            out.extend(letter.escape_default());
        } else {
            out.push(letter);
        }
    }
    out + "\""
}

/// The shortest text that reads back as the same number.
fn number(value: f64) -> String {
    format!("{value:?}")
}

fn position((x, y): Position) -> String {
    format!("({x:?}, {y:?})")
}

fn station(station: &Station) -> String {
    record([
        ("name", Some(quoted(&station.name))),
        ("rate", station.rate.map(number)),
        ("machines", (station.machines != 1).then(|| station.machines.to_string())),
        ("capacity", station.capacity.map(|capacity| capacity.to_string())),
        ("scv", (station.scv != 1.0).then(|| number(station.scv))),
        ("breakdowns", station.breakdowns.map(|down| format!("(mtbf: {:?}, mttr: {:?})", down.mtbf, down.mttr))),
        ("position", station.position.map(position)),
    ])
}

fn source(source: &Source) -> String {
    record([
        ("name", Some(quoted(&source.name))),
        ("to", source.to.as_deref().map(quoted)),
        ("rate", Some(number(source.rate))),
        ("when_full", Some(format!("{:?}", source.when_full))),
        ("position", source.position.map(position)),
    ])
}

fn route(route: &Route) -> String {
    format!("(from: {}, to: {}, probability: {:?})", quoted(&route.from), quoted(&route.to), route.probability)
}

fn product(product: &Product) -> String {
    let operations: Vec<String> = product.operations.iter().map(operation).collect();
    record([
        ("name", Some(quoted(&product.name))),
        ("demand", Some(number(product.demand))),
        ("when_full", Some(format!("{:?}", product.when_full))),
        ("operations", Some(format!("[{}]", operations.join(", ")))),
    ])
}

fn operation(operation: &Operation) -> String {
    record([
        ("station", Some(quoted(&operation.station))),
        ("time", Some(number(operation.time))),
        ("scv", operation.scv.map(number)),
    ])
}
