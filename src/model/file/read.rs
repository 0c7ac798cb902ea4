use std::sync::Arc;

use ron::extensions::Extensions;
use serde::Deserialize;

use super::syntax::SyntaxError;
use super::{FileFault, VERSION};
use crate::model::history::History;
use crate::model::{
    Calendar, Crew, Floor, Name, Network, Position, Product, Route, Rule, Scenario, Source,
    Station, TimeUnit, Transport, whole,
};

/// Each version only adds to the one before, so one form reads them all.
#[derive(Deserialize)]
#[serde(rename = "Network", deny_unknown_fields)]
struct Contents {
    version: u64,
    #[serde(default)]
    name: String,
    #[serde(default)]
    notes: Vec<String>,
    #[serde(default)]
    time_unit: TimeUnit,
    calendar: Option<Name>,
    #[serde(default)]
    rule: Rule,
    #[serde(default)]
    tie_breaks: Vec<Rule>,
    #[serde(default, deserialize_with = "whole::optional")]
    wip_limit: Option<u32>,
    currency: Option<Name>,
    #[serde(default)]
    holding_cost: f64,
    #[serde(default)]
    calendars: Vec<Calendar>,
    #[serde(default)]
    crews: Vec<Crew>,
    #[serde(default)]
    stations: Vec<Station>,
    #[serde(default)]
    sources: Vec<Source>,
    #[serde(default)]
    routes: Vec<Route>,
    #[serde(default)]
    products: Vec<Product>,
    floor: Option<Floor>,
    transport: Option<Transport>,
    #[serde(default)]
    scenarios: Vec<ScenarioContents>,
    history: Option<Arc<History>>,
}

#[derive(Deserialize)]
#[serde(rename = "Scenario", deny_unknown_fields)]
struct ScenarioContents {
    name: Name,
    #[serde(default)]
    baseline: bool,
    shop: Contents,
}

impl From<Contents> for Network {
    fn from(mut file: Contents) -> Self {
        let of_stations = file
            .stations
            .iter_mut()
            .map(|station| &mut station.position);
        let of_sources = file.sources.iter_mut().map(|source| &mut source.position);
        for position in of_stations.chain(of_sources) {
            *position = position.filter(is_on_canvas);
        }
        let scenario = |kept: ScenarioContents| Scenario {
            name: kept.name,
            is_baseline: kept.baseline,
            shop: Arc::new(kept.shop.into()),
        };
        Self {
            name: file.name,
            notes: file.notes,
            time_unit: file.time_unit,
            calendar: file.calendar,
            rule: file.rule,
            tie_breaks: file.tie_breaks,
            wip_limit: file.wip_limit,
            currency: file.currency,
            holding_cost: file.holding_cost,
            calendars: file.calendars.into(),
            crews: file.crews.into(),
            stations: file.stations.into(),
            sources: file.sources.into(),
            routes: file.routes.into(),
            products: file.products.into(),
            scenarios: file.scenarios.into_iter().map(scenario).collect(),
            floor: file.floor,
            transport: file.transport,
            history: file.history,
        }
    }
}

pub(super) fn parse(text: &str, file: &str) -> Result<Network, FileFault> {
    let file = file.to_owned();
    if text.trim().is_empty() {
        return Err(FileFault::Empty { file });
    }
    // RON wants a line break after a last comment.
    let text = format!("{text}\n");
    let parsed = ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .from_str::<Contents>(&text);
    // A newer file may fail on a new field first, but its version is the real cause.
    let version = parsed
        .as_ref()
        .map_or_else(|_| stated_version(&text), |parsed| Some(parsed.version));
    if let Some(version) = version.filter(|version| !(1..=VERSION.into()).contains(version)) {
        return Err(FileFault::Version { file, version });
    }
    let network = Network::from(parsed.map_err(|error| SyntaxError::new(&error, &text, &file))?);
    match network.excess() {
        Some(fault) => Err(FileFault::TooLarge { file, fault }),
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
        if !is_code {
            return None;
        }
        let digits = after.trim_start().strip_prefix(':')?.trim_start();
        digits
            .split(|letter: char| !letter.is_ascii_digit())
            .next()?
            .parse()
            .ok()
    })
}
