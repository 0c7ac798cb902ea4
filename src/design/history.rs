//! The model beside what a log said that the shop did. Both are measured between the same two moments, in hours.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::history::{
    CountedFrom, History, Holdout, StationHistory, percentiles, with_shares,
};
use crate::model::{CompiledStation, Name, Shop};
use crate::solve::NoAnswer;
use crate::solve::overload::refuse_certain_overload;
use crate::solve::simulation::as_logged::{LoggedVisits, as_logged};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};
use crate::support::words::{counted, listed, quoted_list, significant};

/// Mean times agree within this share, and loads within this difference.
const AGREEMENT: f64 = 0.15;
/// Of an order's time.
const HARDLY: f64 = 0.05;
const LOAD_GAP: f64 = 0.05;
/// The spread of a period's mean is told where the run holds so many periods.
const LEAST_PERIODS: usize = 20;
/// The end of the log cuts the longer orders of its last third short, where they take this share of it.
const LONG_ORDERS: f64 = 0.2;
const MOST_PLACES_TOLD: usize = 3;
const TABLED_SHARES: [f64; 5] = [0.1, 0.25, 0.5, 0.75, 0.95];

#[derive(Clone, Debug)]
pub struct HistoryCheck {
    pub history: Arc<History>,
    model: Result<Modelled, NoAnswer>,
}

#[derive(Clone, Debug)]
struct Modelled {
    mean: f64,
    percentiles: Vec<f64>,
    /// Where nine in ten means of as many orders as the log's lie.
    by_chance: Option<RangeInclusive<f64>>,
    stations: FxHashMap<Name, ModelledStation>,
    ever_closes: bool,
}

#[derive(Clone, Copy, Debug)]
struct ModelledStation {
    machines: u32,
    load: f64,
    wait: Option<f64>,
}

/// The mean time of an order, counted as in the history, by a log that ends so many hours after each began. `None` if
/// the shop has none.
pub fn modelled_hours(
    shop: &Shop,
    history: &History,
    horizons: &[f64],
    control: &Control,
) -> Option<f64> {
    Some(Modelled::of(shop, history, horizons, control).ok()?.mean)
}

fn mean(times: &[f64]) -> f64 {
    times.iter().sum::<f64>() / times.len() as f64
}

impl Modelled {
    fn of(
        shop: &Shop,
        history: &History,
        horizons: &[f64],
        control: &Control,
    ) -> Result<Self, NoAnswer> {
        refuse_certain_overload(shop)?;
        let hour = shop.units.time.seconds() / 3600.0;
        let horizons: Vec<f64> = horizons.iter().map(|hours| hours / hour).collect();
        let run = as_logged(
            shop,
            history.counted_from,
            history.time.total() / hour,
            &horizons,
            control,
        );
        if control.is_stopped() || run.times.is_empty() {
            return Err(NoAnswer::Stopped);
        }
        let mut hours: Vec<f64> = run.times.iter().map(|time| time * hour).collect();
        let mut periods: Vec<f64> = hours
            .chunks_exact(history.orders.max(1) as usize)
            .map(mean)
            .collect();
        let spread = percentiles(&mut periods);
        let by_chance = spread
            .first()
            .zip(spread.last())
            .filter(|_| periods.len() >= LEAST_PERIODS);
        let station = |(station, visits): (&CompiledStation, &LoggedVisits)| {
            let modelled = ModelledStation {
                machines: station.machines,
                load: visits.load,
                wait: visits.wait().map(|wait| wait * hour),
            };
            (station.name.clone(), modelled)
        };
        Ok(Self {
            ever_closes: shop.weeks.len() > 1,
            mean: mean(&hours),
            percentiles: percentiles(&mut hours),
            by_chance: by_chance.map(|(&least, &most)| least..=most),
            stations: shop
                .stations
                .iter()
                .zip(&run.stations)
                .map(station)
                .collect(),
        })
    }
}

impl HistoryCheck {
    pub fn new(shop: &Shop, history: Arc<History>, control: &Control) -> Self {
        Self {
            model: Modelled::of(shop, &history, &[], control),
            history,
        }
    }

    pub fn modelled(&self) -> Option<f64> {
        Some(self.model.as_ref().ok()?.mean)
    }

    /// Such as "log.csv: 330 orders from … to …".
    pub fn heading(&self) -> String {
        let History {
            source,
            from,
            to,
            orders,
            ..
        } = &*self.history;
        format!(
            "{source}: {} from {from} to {to}",
            counted(*orders as usize, "order")
        )
    }

    /// The verdict, the trial on the last third, and where the time went.
    pub fn findings(&self) -> Vec<String> {
        let holdout = self.history.holdout.map_or_else(
            || "The log is too short to try a model of its first two thirds on the last.".into(),
            |holdout| on_holdout(holdout, self.history.time.total()),
        );
        [self.verdict(), holdout]
            .into_iter()
            .chain(on_order_time(&self.history))
            .collect()
    }

    pub fn verdict(&self) -> String {
        let model = match &self.model {
            Ok(model) => model,
            Err(reason) => return format!("The model could not be held against the log. {reason}"),
        };
        let logged = self.history.time.total();
        let from = match self.history.counted_from {
            CountedFrom::Release => "release",
            CountedFrom::FirstStart => "first start",
        };
        let times = format!(
            "From {from} to last end, orders took {} in the log and take {} in the model{}",
            duration_text(logged),
            duration_beside(model.mean, logged),
            error_text(model.mean, logged)
        );
        let by_chance = model
            .by_chance
            .as_ref()
            .filter(|range| range.contains(&logged));
        let mut verdict = match by_chance {
            _ if (model.mean - logged).abs() <= AGREEMENT * logged => {
                format!("{times}, which agrees.")
            }
            Some(range) => format!(
                "{times}. The log is too short to confirm or refute that: in the model, so few orders average anything from {} to {}.",
                duration_beside(*range.start(), logged),
                duration_beside(*range.end(), logged)
            ),
            None if model.mean > logged
                && model.ever_closes
                && self.history.time.closed < HARDLY * logged =>
            {
                format!(
                    "{times}. Hardly any logged order waited through closed hours, so the model's hours may be too short. Give the shop its true calendar."
                )
            }
            None if model.mean > logged => format!(
                "{times}. Unless the shop has changed, trust its loads and not its times: the real one may have planned its work, or done steps side by side."
            ),
            None => format!(
                "{times}. Unless the shop has changed, trust its loads and not its times: real orders may have come in waves, or waited for each other."
            ),
        };
        let differs = |logged: &&StationHistory| {
            model
                .stations
                .get(&logged.name)
                .is_some_and(|it| (it.load - logged.load).abs() > LOAD_GAP)
        };
        let apart: Vec<&Name> = self
            .history
            .stations
            .iter()
            .filter(differs)
            .map(|it| &it.name)
            .collect();
        if !apart.is_empty() {
            verdict += &format!(
                " The loads of {} differ from the log's.",
                quoted_list(&apart)
            );
        }
        verdict
    }

    /// The percentiles of the log and of the model, each with its name.
    pub fn distributions(&self) -> Vec<(&'static str, &[f64])> {
        let modelled = self
            .model
            .iter()
            .map(|model| ("Model", &model.percentiles[..]));
        std::iter::once(("Log", &self.history.percentiles[..]))
            .chain(modelled)
            .collect()
    }

    pub fn tables(&self) -> [Table; 2] {
        [self.stations(), self.deliveries()]
    }

    pub fn stations(&self) -> Table {
        let row = |logged: &StationHistory| {
            let model = self
                .model
                .as_ref()
                .ok()
                .and_then(|model| model.stations.get(&logged.name));
            vec![
                Cell::text(&logged.name),
                model.map_or(Cell::Empty, |it| Cell::given(it.machines)),
                Cell::Percent(logged.load),
                model.map_or(Cell::Empty, |it| Cell::Percent(it.load)),
                logged.wait.map_or(Cell::Empty, Cell::Figure),
                model
                    .and_then(|it| it.wait)
                    .map_or(Cell::Empty, Cell::Figure),
            ]
        };
        let columns = [
            "Station",
            "Machines",
            "Load, log",
            "Load, model",
            "Wait, log (h)",
            "Wait, model (h)",
        ];
        Table::new(
            "Stations in the log",
            &columns,
            self.history.stations.iter().map(row),
        )
    }

    fn deliveries(&self) -> Table {
        let model = self.model.as_ref().ok();
        let row = |label: String, times: [Option<f64>; 2]| {
            let times = times.map(|time| time.map_or(Cell::Empty, Cell::Figure));
            std::iter::once(Cell::Text(label)).chain(times).collect()
        };
        let within = |share: f64| {
            let time = |percentiles: &[f64]| {
                with_shares(percentiles)
                    .find(|it| (it.1 - share).abs() < 1e-9)
                    .map(|it| it.0)
            };
            let times = [
                time(&self.history.percentiles),
                model.and_then(|it| time(&it.percentiles)),
            ];
            row(format!("{}% within", 100.0 * share), times)
        };
        let mean = row(
            "Mean".into(),
            [Some(self.history.time.total()), self.modelled()],
        );
        let rows = std::iter::once(mean).chain(TABLED_SHARES.map(within));
        Table::new(
            "Delivery times in the log",
            &["Orders", "Log (h)", "Model (h)"],
            rows,
        )
    }
}

fn duration_text(hours: f64) -> String {
    duration_beside(hours, hours)
}

/// In the unit that suits the `other` duration, so that the two can be compared.
fn duration_beside(hours: f64, other: f64) -> String {
    let (number, unit) = match other {
        72.0.. => (hours / 24.0, "days"),
        1.0.. => (hours, "h"),
        _ if 60.0 * other >= 1.0 => (60.0 * hours, "min"),
        _ => (3600.0 * hours, "s"),
    };
    format!("{} {unit}", significant(number, 3))
}

/// Such as " (+4%)".
fn error_text(modelled: f64, logged: f64) -> String {
    let error = (100.0 * (modelled / logged - 1.0)).round();
    if error.is_finite() && error != 0.0 {
        format!(" ({error:+}%)")
    } else {
        String::new()
    }
}

fn on_holdout(holdout: Holdout, usual: f64) -> String {
    let Holdout {
        orders,
        logged,
        demand,
        length,
        ..
    } = holdout;
    let outcome = holdout.modelled.map_or_else(
        || "is overloaded".into(),
        |modelled| {
            format!(
                "gives {}{}",
                duration_beside(modelled, logged),
                error_text(modelled, logged)
            )
        },
    );
    let mut text = format!(
        "The {} of the last third took {}, and a model of the first two thirds alone {outcome}.",
        counted(orders as usize, "order"),
        duration_text(logged)
    );
    if (demand - 1.0).abs() > AGREEMENT {
        text += &format!(" They came at {:.0}% of the rate before.", 100.0 * demand);
    }
    if usual > LONG_ORDERS * length {
        text +=
            " Both are counted only up to the end of the log, which cuts such long orders short.";
    }
    text
}

fn on_order_time(history: &History) -> Option<String> {
    let time = history.time;
    let total = Some(time.total()).filter(|&total| total > 0.0)?;
    let share = |hours: f64| format!("{:.0}%", 100.0 * hours / total);
    let mut text = format!(
        "Of an order's time, {} was work, {} queueing, {} closed hours, and {} waiting that no queue explains.",
        share(time.work),
        share(time.queue),
        share(time.closed),
        share(time.unexplained)
    );
    let mut places: Vec<&StationHistory> = history
        .stations
        .iter()
        .filter(|it| it.unexplained > 0.01 * total)
        .collect();
    places.sort_by(|one, other| other.unexplained.total_cmp(&one.unexplained));
    places.truncate(MOST_PLACES_TOLD);
    if !places.is_empty() {
        let place =
            |it: &&StationHistory| format!("\"{}\" ({})", it.name, duration_text(it.unexplained));
        text += &format!(
            " The model has that as delays. Most lies before {}, and cutting it takes no machine.",
            listed(places.iter().map(place), MOST_PLACES_TOLD)
        );
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::history::OrderTime;
    use crate::solve::tests::{assert_near, network, shop};

    /// An M/M/1 saw at 50% that takes an hour, then two fixed hours in one of many ovens. The shop counts in minutes.
    fn two_steps() -> Arc<Shop> {
        shop(&network(
            r#"time_unit: Minute, stations: [(name: "Saw"), (name: "Oven", machines: 50, scv: 0.0)], products: [
                (name: "Pin", demand: 0.00833333, operations: [(station: "Saw", time: 60.0), (station: "Oven", time: 120.0)])]"#,
        ))
    }

    fn history(counted_from: CountedFrom, orders: u32, work: f64) -> History {
        let saw = StationHistory {
            name: "Saw".into(),
            load: 0.6,
            ..StationHistory::default()
        };
        History {
            orders,
            counted_from,
            time: OrderTime {
                work,
                ..OrderTime::default()
            },
            stations: vec![saw],
            ..History::default()
        }
    }

    fn check(history: History) -> HistoryCheck {
        HistoryCheck::new(&two_steps(), Arc::new(history), &Control::default())
    }

    #[test]
    fn the_model_is_measured_from_the_same_moment_as_the_log() {
        let from_release = check(history(CountedFrom::Release, 100, 4.0));
        assert_near(from_release.modelled().unwrap(), 4.0, 0.02);
        let saw = &from_release.stations().rows[0];
        assert_near(saw[3].number().unwrap(), 0.5, 0.02);
        assert_near(saw[5].number().unwrap(), 1.0, 0.04);
        // The time at an M/M/1 station is exponential.
        assert_near(
            from_release.deliveries().rows[3][2].number().unwrap(),
            2.0 + 2.0 * 2f64.ln(),
            0.02,
        );
        assert!(
            from_release
                .verdict()
                .ends_with("which agrees. The loads of \"Saw\" differ from the log's.")
        );

        let from_start = check(history(CountedFrom::FirstStart, 100, 4.0));
        assert_near(from_start.modelled().unwrap(), 3.0, 0.02);
        assert_eq!(from_start.stations().rows[0][5], Cell::Empty);
    }

    #[test]
    fn a_difference_of_over_15_percent_is_chance_only_in_a_short_log() {
        assert!(
            check(history(CountedFrom::Release, 10, 5.0))
                .verdict()
                .contains("too short to confirm")
        );
        assert!(
            check(history(CountedFrom::Release, 5_000, 5.0))
                .verdict()
                .contains("trust its loads and not its times")
        );
    }

    #[test]
    fn a_step_that_ends_after_the_log_is_not_seen() {
        let history = history(CountedFrom::FirstStart, 100, 3.0);
        let seen = modelled_hours(&two_steps(), &history, &[2.0], &Control::default());
        // The mean of an exponential time of under two hours.
        assert_near(seen.unwrap(), 1.0 - 2.0 / (2f64.exp() - 1.0), 0.02);
    }
}
