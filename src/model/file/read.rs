use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;
use serde::Deserialize;

use super::{Cause, VERSION};
use crate::model::{Network, Position, Product, Route, Source, Station, TimeUnit};

#[derive(Deserialize)]
#[serde(rename = "Network", deny_unknown_fields)]
struct Version1 {
    version: u64,
    #[serde(default)]
    name: String,
    #[serde(default)]
    time_unit: TimeUnit,
    #[serde(default)]
    stations: Vec<Station>,
    #[serde(default)]
    sources: Vec<Source>,
    #[serde(default)]
    routes: Vec<Route>,
    #[serde(default)]
    products: Vec<Product>,
}

pub(super) fn parse(text: &str, file: &str) -> Result<Network, Cause> {
    let file = file.to_owned();
    if text.trim().is_empty() {
        return Err(Cause::Empty { file });
    }
    // RON wants a line break after a last comment.
    let text = format!("{text}\n");
    let parsed = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).from_str::<Version1>(&text);
    // A newer file may fail on a new field first, but its version is the real cause.
    let version = parsed.as_ref().map_or_else(|_| stated_version(&text), |parsed| Some(parsed.version));
    if let Some(version) = version.filter(|&version| version != u64::from(VERSION)) {
        return Err(Cause::Version { file, version });
    }
    let Version1 { name, time_unit, mut stations, mut sources, routes, products, .. } =
        parsed.map_err(|error| syntax_error(&error, &text, file.clone()))?;
    let positions = stations.iter_mut().map(|station| &mut station.position);
    for position in positions.chain(sources.iter_mut().map(|source| &mut source.position)) {
        *position = position.filter(is_on_canvas);
    }
    let (stations, sources, routes, products) = (stations.into(), sources.into(), routes.into(), products.into());
    let network = Network { name, time_unit, stations, sources, routes, products };
    match network.excess() {
        Some(fault) => Err(Cause::TooLarge { file, fault }),
        None => Ok(network),
    }
}

/// A card at infinity could never be found again, so it is laid out afresh.
fn is_on_canvas(&(x, y): &Position) -> bool {
    x.abs() < 1e7 && y.abs() < 1e7
}

fn stated_version(text: &str) -> Option<u64> {
    text.lines().find_map(|line| {
        let (before, after) = line.split_once("version")?;
        let is_code = !before.contains("//") && before.matches('"').count() % 2 == 0;
        let digits = after.trim_start().strip_prefix(':').filter(|_| is_code)?.trim_start();
        digits.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
    })
}

fn syntax_error(error: &SpannedError, text: &str, file: String) -> Cause {
    let (line, column) = (error.span.end.line, error.span.end.col);
    let rest_is_blank = text.lines().skip(line.saturating_sub(1)).all(|rest| rest.trim().is_empty());
    let explanation = match &error.code {
        Error::NoSuchStructField { found, expected, .. } => {
            format!("\"{found}\" is not a known field. Use one of: {}.", expected.join(", "))
        }
        Error::NoSuchEnumVariant { found, expected, .. } => {
            format!("\"{found}\" is not a choice here. Use one of: {}.", expected.join(", "))
        }
        Error::MissingStructField { field, .. } => format!("the field \"{field}\" is missing. Add it."),
        Error::DuplicateStructField { field, .. } => format!("the field \"{field}\" stands twice. Keep one."),
        Error::ExpectedFloat | Error::ExpectedInteger => "a number is needed here, such as 2.5.".into(),
        Error::ExpectedString => "a name in straight double quotes is needed here.".into(),
        Error::ExpectedDifferentStructName { .. } | Error::ExpectedNamedStructLike("Network") => {
            "this is not a Shopflow network, which starts with Network(. For a spreadsheet, use Import.".into()
        }
        _ if rest_is_blank => "the file ends too early. Close its open brackets, or restore the missing part.".into(),
        other => format!("{other}. Correct the text here or just before."),
    };
    let shown = text.lines().nth(line.saturating_sub(1)).unwrap_or_default().chars().skip(column.saturating_sub(60));
    let excerpt: String = shown.take(100).filter(|letter| !letter.is_control()).collect();
    Cause::Syntax { file, line, column, explanation, excerpt: excerpt.trim().into() }
}
