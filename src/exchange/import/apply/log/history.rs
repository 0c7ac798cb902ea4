//! What the shop did, beside what its model does.

use std::sync::Arc;

use super::orders::OrderTrace;
use crate::model::Shop;
use crate::solve::{Method, Options, Solution, solve_shop};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};
use crate::support::words::{quoted_list, significant};

const SHARES: [f64; 5] = [0.1, 0.25, 0.5, 0.75, 0.95];
const EVENTS: u64 = 2_000_000;
/// Loads that differ by more than this, and delivery times by more than this factor, are told.
const LOAD_GAP: f64 = 0.05;
const DELIVERY_FACTOR: f64 = 1.25;

/// The model against the log.
#[derive(Clone, Debug)]
pub struct LogComparison {
    pub tables: Vec<Table>,
    pub verdict: String,
    /// The mean hours that an order takes.
    pub logged: f64,
    pub modelled: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct LogHistory {
    /// Each station with the mean number of its machines that were booked while the shop was open.
    booked: Vec<(String, f64)>,
    /// Hours from release to finish, shortest first.
    deliveries: Vec<f64>,
}

fn duration_text(hours: f64) -> String {
    if hours >= 72.0 {
        format!("{} days", significant(hours / 24.0, 3))
    } else {
        format!("{} h", significant(hours, 3))
    }
}

impl LogHistory {
    pub(super) fn new(booked: Vec<(String, f64)>, traces: &[OrderTrace]) -> Self {
        let mut deliveries: Vec<f64> = traces
            .iter()
            .map(|trace| (trace.finished - trace.released) / 3600.0)
            .collect();
        deliveries.sort_by(f64::total_cmp);
        Self { booked, deliveries }
    }

    pub fn against(&self, shop: &Arc<Shop>, control: &Control) -> LogComparison {
        let past = self.deliveries.iter().sum::<f64>() / self.deliveries.len() as f64;
        let options = Options {
            events: Some(EVENTS),
            ..Options::new(Method::Simulation)
        };
        let solution = match solve_shop(shop, &options, &control.part()) {
            Ok(solution) => solution,
            Err(reason) => {
                let verdict = format!("The model could not be held against the log. {reason}");
                return LogComparison {
                    tables: Vec::new(),
                    verdict,
                    logged: past,
                    modelled: None,
                };
            }
        };
        let mut rows = Vec::new();
        let mut apart = Vec::new();
        for (station, result) in shop.stations.iter().zip(&solution.stations) {
            let Some((name, booked)) = self.booked.iter().find(|(name, _)| **name == *station.name)
            else {
                continue;
            };
            let booked = booked / f64::from(station.machines);
            let simulated = result.working + result.down;
            rows.push(vec![
                Cell::text(name),
                Cell::given(station.machines),
                Cell::Percent(booked),
                Cell::Percent(simulated),
            ]);
            apart.extend(((booked - simulated).abs() > LOAD_GAP).then_some(name));
        }
        let loads = Table::new(
            "Load",
            &["Station", "Machines", "Booked", "Simulated"],
            rows,
        );
        let hour = shop.units.time.seconds() / 3600.0;
        let model = solution.delivery_time.unwrap_or(solution.lead_time) * hour;
        let row = |label: String, past: f64, model: Option<f64>| {
            vec![
                Cell::Text(label),
                Cell::Figure(past),
                model.map_or(Cell::Empty, Cell::Figure),
            ]
        };
        let within = |share: f64| {
            let past = self.deliveries[(share * self.deliveries.len() as f64) as usize];
            row(
                format!("{}% within", 100.0 * share),
                past,
                quantile(&solution, share).map(|time| time * hour),
            )
        };
        let rows = std::iter::once(row("Mean".into(), past, Some(model))).chain(SHARES.map(within));
        let deliveries = Table::new(
            "Delivery time",
            &["Orders", "In the log (h)", "In the model (h)"],
            rows,
        );
        let verdict = verdict(past, model, &apart);
        LogComparison {
            tables: vec![loads, deliveries],
            verdict,
            logged: past,
            modelled: Some(model),
        }
    }
}

/// Of the delivery times of all orders together.
fn quantile(solution: &Solution, share: f64) -> Option<f64> {
    let feeds = solution.sources.iter().chain(&solution.products);
    let mut times: Vec<(f64, f64)> = feeds
        .flat_map(|feed| {
            feed.percentiles
                .iter()
                .map(|&time| (time, feed.throughput / feed.percentiles.len() as f64))
        })
        .collect();
    times.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut rest = share * times.iter().map(|(_, weight)| weight).sum::<f64>();
    let is_reached = |(_, weight): &(f64, f64)| {
        rest -= weight;
        rest <= 0.0
    };
    times.into_iter().find(is_reached).map(|(time, _)| time)
}

fn verdict(past: f64, model: f64, apart: &[&String]) -> String {
    let times = format!(
        "Orders took {} in the log and take {} in the model",
        duration_text(past),
        duration_text(model)
    );
    let delivery = if past > DELIVERY_FACTOR * model {
        format!(
            "{times}. The rest is waiting that no queue explains, such as for material, people or approval. Trust the loads, not the delivery times."
        )
    } else if model > DELIVERY_FACTOR * past {
        format!(
            "{times}. The shop did better than queues in random order would, or the log is too short to show them."
        )
    } else {
        format!("{times}, which agrees.")
    };
    if apart.is_empty() {
        delivery
    } else {
        format!(
            "{delivery} The loads of {} differ from the log's.",
            quoted_list(apart)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tests::{assert_near, network, shop};

    /// A shop that counts in minutes. Three in four orders take 2 hours, the rest 10, and none waits.
    fn against(booked: f64, hours: &[f64]) -> LogComparison {
        let shop = shop(&network(
            r#"time_unit: Minute, stations: [(name: "Saw", machines: 40, scv: 0.0)], products: [
                (name: "Pin", demand: 0.03, operations: [(station: "Saw", time: 120.0)]),
                (name: "Nut", demand: 0.01, operations: [(station: "Saw", time: 600.0)])]"#,
        ));
        let trace = |&hours: &f64| OrderTrace {
            product: None,
            stations: Vec::new(),
            work: Vec::new(),
            pieces: 1.0,
            released: 7200.0,
            finished: 7200.0 + 3600.0 * hours,
            due: None,
        };
        let traces: Vec<OrderTrace> = hours.iter().map(trace).collect();
        LogHistory::new(vec![("Saw".into(), booked)], &traces).against(&shop, &Control::default())
    }

    #[test]
    fn the_logs_loads_and_times_stand_beside_the_models() {
        let comparison = against(12.0, &[9.0, 1.0, 2.0, 4.0]);
        let cell = |table: usize, row: usize, column: usize| {
            comparison.tables[table].rows[row][column].number().unwrap()
        };
        assert_near(cell(0, 0, 2), 0.3, 1e-9);
        assert_near(cell(0, 0, 3), 0.24, 0.02);
        for (row, logged, modelled) in [(0, 4.0, 4.0), (1, 1.0, 2.0), (3, 4.0, 2.0), (5, 9.0, 10.0)]
        {
            assert_eq!(cell(1, row, 1), logged);
            assert_near(cell(1, row, 2), modelled, 0.02);
        }
        assert_eq!(comparison.tables[1].rows[5][0], Cell::text("95% within"));
        assert!(
            comparison
                .verdict
                .ends_with("The loads of \"Saw\" differ from the log's.")
        );
        assert!(against(11.0, &[4.0]).verdict.ends_with("which agrees."));
    }

    #[test]
    fn delivery_times_agree_within_a_quarter() {
        for (logged, modelled, words) in [
            (
                5.0,
                4.0,
                "5.00 h in the log and take 4.00 h in the model, which agrees",
            ),
            (4.0, 5.0, "which agrees"),
            (5.1, 4.0, "no queue explains"),
            (4.0, 5.1, "did better"),
            (72.0, 71.0, "3.00 days in the log and take 71.0 h"),
        ] {
            assert!(verdict(logged, modelled, &[]).contains(words), "{words}");
        }
    }
}
