//! The loads of an imported shop, which give most misreadings away.

use crate::exchange::import::apply::facts::{Facts, Topic};
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::mapping::Role;
use crate::exchange::import::units::{Period, Span};
use crate::model::{Name, Shop, StationId, TimeUnit};
use crate::support::words::{listed, percent, trimmed};

const MOST_TOLD: usize = 5;
/// A load that a table states may differ from ours by this much.
const LOAD_SLACK: f64 = 0.1;
/// No real shop's busiest station has less.
const LEAST_LIKELY_LOAD: f64 = 0.05;

/// By arithmetic, 1 being full.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct StationLoad {
    pub name: Name,
    pub load: f64,
}

/// Holds them against those that the tables state.
pub fn station_loads(shop: &Shop, facts: &mut Facts<'_>) -> Vec<StationLoad> {
    let loads = shop.stations.iter().zip(shop.offered_loads().stations);
    let loads: Vec<StationLoad> = loads
        .map(|(station, load)| StationLoad {
            name: station.name.clone(),
            load,
        })
        .collect();
    let stated = |ours: &StationLoad| {
        facts
            .stations
            .named(&ours.name)?
            .facts
            .figures
            .get(Role::StatedLoad)
    };
    let gaps = loads.iter().filter_map(|ours| Some((ours, stated(ours)?)));
    let gap = |(ours, stated): &(&StationLoad, f64)| (ours.load - stated).abs();
    let widest = gaps.max_by(|one, other| gap(one).total_cmp(&gap(other)));
    if let Some((ours, stated)) = widest.filter(|pair| gap(pair) > LOAD_SLACK) {
        let text = format!(
            "The tables give \"{}\" a load of {}, but their times and demand give it {}.",
            ours.name,
            percent(stated),
            percent(ours.load)
        );
        facts.disagree(Topic::Load, text);
    }
    loads
}

pub fn summarise_loads(shop: &Shop, period: Option<Span>, settings: &Settings) -> Vec<String> {
    let loads = shop.offered_loads();
    let mut busiest: Vec<(StationId, f64)> = loads
        .stations
        .iter_enumerated()
        .map(|(id, &load)| (id, load))
        .filter(|&(_, load)| load > 0.0)
        .collect();
    busiest.sort_by(|one, other| other.1.total_cmp(&one.1));
    let told = |loads: &[(StationId, f64)]| {
        listed(
            loads
                .iter()
                .map(|&(id, load)| format!("\"{}\" {}", shop.stations[id].name, percent(load))),
            MOST_TOLD,
        )
    };
    let (over, within) = busiest.split_at(busiest.partition_point(|&(_, load)| load > 1.0));
    let crews = shop
        .crews
        .iter()
        .zip(&loads.crews)
        .filter(|(_, load)| **load > 1.0);
    let mut lines: Vec<String> = crews
        .map(|(crew, &load)| format!("Overloaded: the crew \"{}\" {}.", crew.name, percent(load)))
        .collect();
    if !over.is_empty() {
        lines.insert(
            0,
            format!(
                "Overloaded: {}. If the real shop copes, check the units, what the times are for, and the machines.",
                told(over)
            ),
        );
    }
    if !within.is_empty() {
        lines.push(format!(
            "{}: {}.",
            if over.is_empty() { "Busiest" } else { "Then" },
            told(&within[..within.len().min(MOST_TOLD)])
        ));
    }
    if busiest
        .first()
        .is_some_and(|&(_, load)| load < LEAST_LIKELY_LOAD)
    {
        lines.push(
            "That is next to nothing. If the real shop is busier, check the units and the demand's period.".into(),
        );
    }
    lines.extend(
        busiest
            .first()
            .map(|&(station, load)| arithmetic(shop, station, load, period, settings)),
    );
    lines
}

/// Such as "600 pieces a week × 4 min = 40 h of 40."
fn arithmetic(
    shop: &Shop,
    id: StationId,
    load: f64,
    period: Option<Span>,
    settings: &Settings,
) -> String {
    let unit = shop.units.time;
    let station = &shop.stations[id];
    let known = period.and_then(|period| Some((period, settings.length(period, unit)?)));
    let (period, open) = known.unwrap_or((Period::Hour.into(), TimeUnit::Hour.length_in(unit)));
    let clock = open / shop.weeks[shop.week].share();
    let traffic = shop.spread(&shop.traffic(|feed| shop.order_rate(feed)));
    let setups = shop.setups(&traffic);
    let minutes = |time: f64| {
        format!(
            "{} min",
            trimmed(time * unit.length_in(TimeUnit::Minute), 4)
        )
    };
    let per = match period {
        Span {
            count: 1.0,
            period: Period::Hour,
        } => "an hour".into(),
        Span { count: 1.0, .. } => format!("a {period}"),
        _ => format!("in {period}"),
    };
    let mut terms: Vec<(f64, String)> = Vec::new();
    for &step in &shop.topology.steps_at[id] {
        let flow = traffic[step];
        let setup = setups[step].mean;
        let step = &shop.steps[step];
        let starts = flow.parts / f64::from(step.load.max);
        let (runs, noun) = match station.batch {
            Some(_) => (starts, "full loads"),
            None => (flow.pieces, "pieces"),
        };
        let started = if station.batch.is_some() {
            "set-ups"
        } else {
            "lots"
        };
        for (count, noun, time) in [(runs, noun, step.time), (starts, started, setup)] {
            let term = format!(
                "{} {noun} {per} × {}",
                trimmed(count * clock, 4),
                minutes(time)
            );
            terms.extend((count * time > 0.0).then_some((count * time, term)));
        }
    }
    terms.sort_by(|one, other| other.0.total_cmp(&one.0));
    let more = terms.len().saturating_sub(3);
    let mut terms: Vec<String> = terms.into_iter().take(3).map(|(_, term)| term).collect();
    terms.extend((more > 0).then(|| format!("{more} more")));
    terms.extend(station.breakdowns.map(|_| "repairs".into()));
    let hours = f64::from(station.machines)
        * shop.weeks[station.week].share()
        * clock
        * unit.length_in(TimeUnit::Hour);
    format!(
        "At \"{}\": {} = {} h of {}.",
        station.name,
        terms.join(" + "),
        trimmed(load * hours, 4),
        trimmed(hours, 4)
    )
}
