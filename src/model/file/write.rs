//! Written from the table of fields. RON's own writer spells small numbers and some letters otherwise, and a file
//! must save as it always has.

use crate::model::field::{Fields, Kind, Spec, Value};
use crate::model::history::{History, Holdout, OrderTime, StationHistory};
use crate::model::{
    Calendar, Floor, Item, Name, Network, Operation, Position, Product, Scenario, Station, WhenFull,
};

pub(super) fn text(network: &Network) -> String {
    format!("Network{}\n", contents(network))
}

fn contents(network: &Network) -> String {
    let mut heading = vec![
        format!("version: {}", version(network)),
        format!("name: {}", quoted(&network.name)),
        format!("time_unit: {:?}", network.time_unit),
    ];
    heading.extend(fields(network));
    heading.extend(network.floor.as_ref().map(floor));
    heading.extend(
        network
            .transport
            .as_ref()
            .map(|it| format!("transport: {}", record(fields(it)))),
    );
    let heading: String = heading
        .iter()
        .map(|field| format!("    {field},\n"))
        .collect();
    let lists = [
        list("notes", network.notes.iter().map(|note| quoted(note))),
        list("calendars", network.calendars.iter().map(calendar)),
        list(
            "crews",
            network
                .crews
                .iter()
                .map(|crew| named(&crew.name, crew, None)),
        ),
        list("stations", network.stations.iter().map(station)),
        list(
            "sources",
            network
                .sources
                .iter()
                .map(|it| named(&it.name, it, it.position.map(position))),
        ),
        list(
            "routes",
            network.routes.iter().map(|route| record(fields(route))),
        ),
        list("products", network.products.iter().map(product)),
        list("scenarios", network.scenarios.iter().map(scenario)),
        network.history.as_deref().map(history).unwrap_or_default(),
    ];
    format!("(\n{heading}{})", lists.concat())
}

/// The lowest version that holds the network.
fn version(network: &Network) -> u32 {
    if !network.scenarios.is_empty() || network.history.is_some() || network.has_floor_plan() {
        return 3;
    }
    let records = network
        .owners()
        .into_iter()
        .filter_map(|owner| network.record(owner));
    let by_fields = records
        .flat_map(written)
        .map(|(spec, _)| spec.version)
        .max()
        .unwrap_or(1);
    let mut choices = network
        .sources
        .iter()
        .map(|it| it.when_full)
        .chain(network.products.iter().map(|it| it.when_full));
    let cards: rustc_hash::FxHashSet<&Name> = network
        .names()
        .filter(|(item, _)| !matches!(item, Item::Product(_)))
        .map(|(_, name)| name)
        .collect();
    let is_second = !network.notes.is_empty()
        || !network.calendars.is_empty()
        || choices.any(|choice| choice == WhenFull::Queue)
        || network
            .products
            .iter()
            .any(|it| cards.contains(&it.name) || it.ways().count() > it.operations.len());
    by_fields.max(if is_second { 2 } else { 1 })
}

fn list(field: &str, items: impl Iterator<Item = String>) -> String {
    let lines: String = items
        .flat_map(|item| ["        ".into(), item, ",\n".into()])
        .collect();
    if lines.is_empty() {
        lines
    } else {
        format!("    {field}: [\n{lines}    ],\n")
    }
}

fn inline_list(field: &str, items: impl Iterator<Item = String>) -> String {
    format!("{field}: [{}]", items.collect::<Vec<_>>().join(", "))
}

fn record(fields: impl IntoIterator<Item = String>) -> String {
    format!("({})", fields.into_iter().collect::<Vec<_>>().join(", "))
}

fn named(name: &Name, item: &dyn Fields, more: impl IntoIterator<Item = String>) -> String {
    record(
        std::iter::once(format!("name: {}", quoted(name)))
            .chain(fields(item))
            .chain(more),
    )
}

/// The fields that the file states.
fn written(item: &dyn Fields) -> Vec<(&'static Spec, Value)> {
    let entries = item.entries().into_iter().zip(item.defaults());
    entries
        .filter(|((spec, value), default)| spec.is_always_written || value != default)
        .map(|(entry, _)| entry)
        .collect()
}

fn fields(item: &dyn Fields) -> Vec<String> {
    let entries = written(item);
    let groups =
        entries.chunk_by(|(left, _), (right, _)| left.group.is_some() && left.group == right.group);
    let text = |members: &[(&Spec, Value)]| match members[0].0.group {
        Some(group) => format!("{group}: {}", record(members.iter().map(field))),
        None => field(&members[0]),
    };
    groups.map(text).collect()
}

fn field((spec, value): &(&Spec, Value)) -> String {
    let word = |word: &Name| match spec.kind {
        Kind::Choice(_) | Kind::Choices(_) => word.to_string(),
        _ => quoted(word),
    };
    let text = match value {
        Value::Number(count) if spec.kind == Kind::Count => count.to_string(),
        // The shortest text that reads back as the same number.
        Value::Number(number) => format!("{number:?}"),
        Value::Word(only) => word(only),
        Value::Words(words) => return inline_list(spec.key, words.iter().map(word)),
        Value::Flag(is_set) => is_set.to_string(),
        Value::Absent => "None".into(),
    };
    format!("{}: {text}", spec.key)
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

fn position((x, y): Position) -> String {
    format!("position: ({x:?}, {y:?})")
}

fn pair(field: &str, [x, y]: [f64; 2]) -> String {
    format!("{field}: ({x:?}, {y:?})")
}

fn floor(floor: &Floor) -> String {
    let mut fields = vec![pair("size", floor.size)];
    fields.extend((floor.gap != 0.0).then(|| format!("gap: {:?}", floor.gap)));
    fields.extend(floor.picture.iter().map(|it| {
        let file = format!("file: {}", quoted(&it.file));
        format!(
            "picture: {}",
            record([file, pair("at", it.at), pair("size", it.size)])
        )
    }));
    let obstacles = floor.obstacles.iter().map(|it| {
        record([
            format!("name: {}", quoted(&it.name)),
            pair("at", it.at),
            pair("size", it.size),
        ])
    });
    let obstacles = list("obstacles", obstacles);
    fields.extend(obstacles.trim().strip_suffix(',').map(String::from));
    format!("floor: {}", record(fields))
}

fn calendar(calendar: &Calendar) -> String {
    let hours = inline_list("hours", calendar.hours.iter().map(|span| quoted(span)));
    record([format!("name: {}", quoted(&calendar.name)), hours])
}

fn scenario(scenario: &Scenario) -> String {
    let name = format!("name: {}", quoted(&scenario.name));
    let baseline = scenario.is_baseline.then(|| "baseline: true".into());
    let shop = format!(
        "shop: {}",
        contents(&scenario.shop).replace('\n', "\n        ")
    );
    record([name].into_iter().chain(baseline).chain([shop]))
}

fn history(history: &History) -> String {
    let numbers = |entries: &[(&str, Option<f64>)]| -> Vec<String> {
        let stated = entries
            .iter()
            .filter_map(|&(key, number)| Some(format!("{key}: {:?}", number?)));
        stated.collect()
    };
    let station = |it: &StationHistory| {
        let figures = numbers(&[
            ("load", Some(it.load)),
            ("wait", it.wait),
            ("unexplained", Some(it.unexplained)),
        ]);
        record([vec![format!("name: {}", quoted(&it.name))], figures].concat())
    };
    let holdout = |it: Holdout| {
        let figures = numbers(&[
            ("length", Some(it.length)),
            ("demand", Some(it.demand)),
            ("logged", Some(it.logged)),
            ("modelled", it.modelled),
        ]);
        format!(
            "holdout: {}",
            record([vec![format!("orders: {}", it.orders)], figures].concat())
        )
    };
    let OrderTime {
        work,
        queue,
        closed,
        unexplained,
    } = history.time;
    let lines = [
        format!("source: {}", quoted(&history.source)),
        format!(
            "from: {}, to: {}",
            quoted(&history.from),
            quoted(&history.to)
        ),
        format!(
            "orders: {}, counted_from: {:?}",
            history.orders, history.counted_from
        ),
        format!(
            "time: (work: {work:?}, queue: {queue:?}, closed: {closed:?}, unexplained: {unexplained:?})"
        ),
        inline_list(
            "percentiles",
            history.percentiles.iter().map(|time| format!("{time:?}")),
        ),
    ];
    let lines = lines.into_iter().chain(history.holdout.map(holdout));
    let lines: String = lines.map(|line| format!("    {line},\n")).collect();
    let contents = lines + &list("stations", history.stations.iter().map(station));
    let indented: String = contents
        .lines()
        .map(|line| format!("    {line}\n"))
        .collect();
    format!("    history: (\n{indented}    ),\n")
}

fn station(station: &Station) -> String {
    let changeovers = station.changeovers.iter().map(|it| record(fields(it)));
    let changeovers =
        (!station.changeovers.is_empty()).then(|| inline_list("changeovers", changeovers));
    named(
        &station.name,
        station,
        station
            .position
            .map(position)
            .into_iter()
            .chain(station.at.map(|at| pair("at", at)))
            .chain(station.size.map(|size| pair("size", size)))
            .chain(station.fixed.then(|| "fixed: true".into()))
            .chain(changeovers),
    )
}

fn product(product: &Product) -> String {
    let mut lists = Vec::new();
    if !product.components.is_empty() {
        lists.push(inline_list(
            "components",
            product.components.iter().map(|it| record(fields(it))),
        ));
    }
    lists.push(inline_list(
        "operations",
        product.operations.iter().map(operation),
    ));
    named(&product.name, product, lists)
}

fn operation(item: &Operation) -> String {
    let mut texts = fields(item);
    if !item.alternatives.is_empty() {
        texts.push(inline_list(
            "alternatives",
            item.alternatives.iter().map(operation),
        ));
    }
    record(texts)
}
