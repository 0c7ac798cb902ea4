//! Stations, products and routes from a log, such that every station keeps its booked hours.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};

use super::bookings::{self, Log};
use super::calendar_inference::{self, open_until};
use super::history::LogHistory;
use super::orders::{OrderTrace, traces, variants};
use crate::exchange::import::apply::facts::{
    Facts, OperationFacts, RouteFacts, SourceFacts, Topic, Work,
};
use crate::exchange::import::apply::tables::Reader;
use crate::exchange::import::cells::{DAY, Moment, Place};
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::Role;
use crate::model::{StationId, Transit, Week, limits};
use crate::support::control::Control;
use crate::support::words::{counted, percent, quoted_list};

/// The station's own mean counts as this many bookings beside a product's, and its scv as that many.
const MEAN_WEIGHT: f64 = 1.0;
const SCV_WEIGHT: f64 = 5.0;
/// A station cannot have done more than this share of what its machines allow.
const MOST_LOAD: f64 = 0.98;
/// A booking that starts and ends in one tick of the clock took this many seconds.
const LEAST_WORK: f64 = 1.0;
/// In days.
const LONGEST_USUAL_PAUSE: i64 = 7;

#[derive(Clone, Copy, Default)]
struct Sums {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Sums {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        values.fold(Self::default(), Self::with)
    }

    fn with(self, value: f64) -> Self {
        Self {
            count: self.count + 1.0,
            sum: self.sum + value,
            squares: self.squares + value * value,
        }
    }

    fn mean(self) -> f64 {
        (self.sum / self.count).max(LEAST_WORK)
    }

    /// Its scv, leaning on `prior` while it has few values.
    fn scv(self, prior: f64) -> f64 {
        let spread =
            (self.squares - self.sum * self.sum / self.count).max(0.0) / self.mean().powi(2);
        rounded((spread + SCV_WEIGHT * prior) / (self.count - 1.0 + SCV_WEIGHT)).min(limits::SCV)
    }
}

fn rounded(number: f64) -> f64 {
    (number * 1e3).round() / 1e3
}

struct Derivation<'a, 'f> {
    facts: &'f mut Facts<'a>,
    place: Place<'a>,
    week: Week,
    /// The open seconds that the log covers.
    open: f64,
    stations: IndexVec<StationId, Sums>,
}

pub fn read<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>, control: &Control) -> Read<LogHistory> {
    let mut log = bookings::read(reader, facts, control)?;
    let first = log
        .bookings
        .iter()
        .map(|booking| booking.start)
        .fold(f64::MAX, f64::min);
    let last = log
        .bookings
        .iter()
        .map(|booking| booking.end)
        .fold(first + 60.0, f64::max);
    let week = facts
        .week
        .clone()
        .unwrap_or_else(|| calendar_inference::week(&log.bookings, last - first));
    let traces = traces(&mut log, &week);
    let mut stations = index_vec![Sums::default(); facts.stations.entries.len()];
    for (&station, &work) in traces
        .iter()
        .flat_map(|trace| trace.stations.iter().zip(&trace.work))
    {
        stations[station] = stations[station].with(work);
    }
    facts.notes.push(format!(
        "The log has {} from {} to {}. Its times count the hours {}.",
        counted(traces.len(), "order"),
        Moment(first),
        Moment(last),
        week.texts().join("; ")
    ));
    facts
        .notes
        .extend(on_calendar(&log, &week, facts.week.is_some()));
    compare_pause(&log, last - first, facts);
    facts.week = Some(week.clone());
    let open = (open_until(&week, last) - open_until(&week, first)).max(60.0);
    let place = reader
        .header()
        .at(reader.column(Role::Order).unwrap_or(0))
        .place();
    let mut derivation = Derivation {
        facts,
        place,
        week,
        open,
        stations,
    };
    derivation.count_machines(&log);
    let (variants, rest) = variants(&traces);
    derivation.add_products(
        &variants,
        reader.settings.usual_demand(derivation.facts.unit)?,
    );
    derivation.add_routes(&rest, !variants.is_empty());
    let booked = derivation
        .stations
        .iter()
        .zip(&derivation.facts.stations.entries)
        .filter(|(sums, _)| sums.count > 0.0);
    Ok(LogHistory::new(
        booked
            .map(|(sums, entry)| (entry.name.clone(), sums.sum / open))
            .collect(),
        &traces,
    ))
}

/// Loads count the open time alone, both that which is booked and that which there is.
fn on_calendar(log: &Log, week: &Week, is_given: bool) -> Option<String> {
    let spans = || {
        log.bookings
            .iter()
            .filter(|booking| booking.duration.is_none())
    };
    let booked: f64 = spans().map(|booking| booking.end - booking.start).sum();
    let open: f64 = spans()
        .map(|booking| open_until(week, booking.end) - open_until(week, booking.start))
        .sum();
    let outside = if booked > 0.0 {
        1.0 - open / booked
    } else {
        0.0
    };
    let doubt = "Those hours were guessed from when bookings start and end, and every load depends on them. If the shop \
                 keeps others, give its calendar.";
    let dropped = format!(
        "{} of the booked time lies outside those hours, and does not count.",
        percent(outside)
    );
    let sentences = [
        (!is_given).then_some(doubt),
        (outside >= 0.001).then_some(&dropped),
    ];
    Some(
        sentences
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" "),
    )
    .filter(|note| !note.is_empty())
}

/// A few stray rows can stretch a log, and thin its loads out.
fn compare_pause(log: &Log, length: f64, facts: &mut Facts<'_>) {
    let days: BTreeSet<i64> = log
        .bookings
        .iter()
        .map(|booking| Moment(booking.start).day())
        .collect();
    let pauses = days.iter().zip(days.iter().skip(1));
    let Some((&from, &to)) = pauses.max_by_key(|(from, to)| *to - *from) else {
        return;
    };
    if to - from > LONGEST_USUAL_PAUSE && 2.0 * (to - from) as f64 * DAY > length {
        let text = format!(
            "No booking starts between {} and {}, which is most of the log, and the loads count that time as idle. If \
             the rows on one side are strays, skip them.",
            Moment(from as f64 * DAY),
            Moment(to as f64 * DAY)
        );
        facts.disagree(Topic::Pause, text);
    }
}

impl Derivation<'_, '_> {
    fn count_machines(&mut self, log: &Log) {
        let mut spans: IndexVec<StationId, Vec<(f64, f64)>> =
            index_vec![Vec::new(); self.stations.len()];
        for booking in &log.bookings {
            spans[booking.station].push((
                open_until(&self.week, booking.start),
                open_until(&self.week, booking.end),
            ));
        }
        let mut raised = Vec::new();
        for (id, spans) in spans
            .iter_enumerated()
            .filter(|(_, spans)| !spans.is_empty())
        {
            let seen = log.machine_names.get(&id).map_or_else(
                || f64::from(calendar_inference::machines(spans)),
                |names| names.len() as f64,
            );
            let needed = (self.stations[id].sum / self.open / MOST_LOAD).ceil();
            let entry = &mut self.facts.stations.entries[id];
            let is_short = needed > seen && spans.len() > 20;
            raised.extend(is_short.then(|| entry.name.clone()));
            entry.facts.figures.suggest(
                Role::Machines,
                if is_short { needed } else { seen }.min(limits::MACHINES.into()),
                self.place,
            );
        }
        let source = if log.machine_names.is_empty() {
            "the bookings that overlap"
        } else {
            "their names"
        };
        self.facts.notes.push(format!(
            "Machines that were not given were counted from {source}."
        ));
        if !raised.is_empty() {
            self.facts.notes.push(format!(
                "{} booked more hours than that allows, and got more machines.",
                quoted_list(&raised)
            ));
        }
    }

    fn add_products(&mut self, variants: &[Vec<&OrderTrace>], given_demand: Option<f64>) {
        let visit = |orders: &[&OrderTrace], step: usize| {
            Sums::of(orders.iter().map(|order| order.work[step]))
        };
        let leaning = |sums: Sums, station: StationId| {
            (sums.sum + MEAN_WEIGHT * self.stations[station].mean()) / (sums.count + MEAN_WEIGHT)
        };
        // Leaning moves hours between products, but must not add any to the station.
        let mut hours: IndexVec<StationId, (f64, f64)> =
            index_vec![(0.0, 0.0); self.stations.len()];
        for orders in variants {
            for (step, &station) in orders[0].stations.iter().enumerate() {
                let sums = visit(orders, step);
                hours[station].0 += sums.count * sums.mean();
                hours[station].1 += sums.count * leaning(sums, station);
            }
        }
        let unit = self.facts.unit.seconds();
        let mut counts = BTreeMap::new();
        for orders in variants {
            let Some(product) = orders[0].product else {
                continue;
            };
            let count = counts
                .entry(product)
                .and_modify(|count| *count += 1)
                .or_insert(1);
            let name = format!("{}, way {count}", self.facts.products.entries[product].name);
            let id = if *count == 1 {
                product
            } else {
                self.facts.products.enter(name, self.place)
            };
            let lot = (orders.iter().map(|order| order.pieces).sum::<f64>() / orders.len() as f64)
                .round()
                .clamp(1.0, limits::LOT.into());
            let operation = |(step, &station): (usize, &StationId)| {
                let sums = visit(orders, step);
                let (booked, leant) = hours[station];
                let per_piece = leaning(sums, station) * booked / leant / lot / unit;
                let work = Work {
                    per_piece,
                    scv: Some(sums.scv(self.stations[station].scv(1.0))),
                    ..Work::default()
                };
                OperationFacts {
                    step: None,
                    step_name: None,
                    place: self.place,
                    stations: vec![station],
                    work,
                }
            };
            let operations = orders[0]
                .stations
                .iter()
                .enumerate()
                .map(operation)
                .collect();
            let mut releases: Vec<f64> = orders
                .iter()
                .map(|order| open_until(&self.week, order.released))
                .collect();
            releases.sort_by(f64::total_cmp);
            let gaps = Sums::of(releases.array_windows().map(|[one, next]| next - one));
            let allowed = Sums::of(
                orders
                    .iter()
                    .filter_map(|order| Some(order.due? - order.released)),
            );
            let facts = &mut self.facts.products.entries[id].facts;
            facts.operations = operations;
            facts.arrival_scv = (gaps.count > 1.0).then(|| gaps.scv(1.0));
            facts.usual_lot = Some(lot);
            let logged_demand = lot * orders.len() as f64 / self.open * unit;
            facts.past_demand = Some(match given_demand {
                Some(given) if *count == 1 => given,
                _ => logged_demand,
            });
            if allowed.sum > 0.0 {
                facts
                    .figures
                    .suggest(Role::Due, allowed.mean() / unit, self.place);
            }
        }
    }

    /// Orders that follow no common way become plain parts, with the shares and times that they had.
    fn add_routes(&mut self, orders: &[&OrderTrace], has_products: bool) {
        let mut entries: BTreeMap<_, f64> = BTreeMap::new();
        let mut moves: BTreeMap<_, f64> = BTreeMap::new();
        let mut visits: IndexVec<StationId, Sums> =
            index_vec![Sums::default(); self.stations.len()];
        for order in orders {
            *entries.entry(order.stations[0]).or_default() += 1.0;
            for &[from, to] in order.stations.array_windows() {
                *moves.entry((from, to)).or_default() += 1.0;
            }
            for (&station, &work) in order.stations.iter().zip(&order.work) {
                visits[station] = visits[station].with(work);
            }
        }
        let unit = self.facts.unit.seconds();
        for (id, sums) in visits
            .iter_enumerated()
            .filter(|(_, sums)| sums.count > 0.0)
        {
            let figures = &mut self.facts.stations.entries[id].facts.figures;
            figures.suggest(Role::Rate, unit / sums.mean(), self.place);
            figures.suggest(Role::Scv, sums.scv(self.stations[id].scv(1.0)), self.place);
        }
        for (to, count) in entries {
            let source = SourceFacts::new(
                format!("Orders to {}", self.facts.stations.entries[to].name),
                to,
                count / self.open * unit,
            );
            self.facts.sources.push(source);
        }
        let route = |((from, to), count): ((StationId, StationId), f64)| RouteFacts {
            from,
            to,
            share: count / visits[from].count,
            transit: Transit::default(),
        };
        self.facts.routes.extend(moves.into_iter().map(route));
        if !orders.is_empty() {
            let which = if has_products {
                "took rare ways"
            } else {
                "name no product"
            };
            self.facts.notes.push(format!(
                "{} {which}, and follow routes with the shares that they had.",
                counted(orders.len(), "order")
            ));
        }
    }
}
