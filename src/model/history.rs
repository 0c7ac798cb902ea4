//! What a log said that the shop did. It is kept to hold the model against, and solving ignores it. Times are hours.

use serde::Deserialize;

use super::name::Name;
use crate::support::words::trimmed;

/// The percentiles are those of 5%, 10%, … 95%.
const PARTS: usize = 20;
const DIGITS: i32 = 5;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct History {
    /// The log's files, and its first and last moment.
    pub source: String,
    pub from: String,
    pub to: String,
    pub orders: u32,
    pub counted_from: CountedFrom,
    pub time: OrderTime,
    /// Of the orders' times, at even steps between 0 and 100%.
    pub percentiles: Vec<f64>,
    pub stations: Vec<StationHistory>,
    pub holdout: Option<Holdout>,
}

/// Where an order's time begins. It ends with its last step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum CountedFrom {
    #[default]
    Release,
    FirstStart,
}

/// How the mean order's time divides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OrderTime {
    pub work: f64,
    pub queue: f64,
    pub closed: f64,
    /// Waiting in open hours that no queue explains.
    pub unexplained: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StationHistory {
    pub name: Name,
    /// The booked share of its machines' open time.
    pub load: f64,
    /// Of a visit, by the clock. `None` where every visit was the first that is known of its order.
    pub wait: Option<f64>,
    /// Its part of [`OrderTime::unexplained`].
    pub unexplained: f64,
}

/// The orders of the log's last third, beside a model of the time before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Holdout {
    pub orders: u32,
    /// Of that third.
    pub length: f64,
    /// The orders' rate over that of the time before.
    pub demand: f64,
    pub logged: f64,
    /// `None` where that model is overloaded.
    pub modelled: Option<f64>,
}

impl OrderTime {
    pub fn total(self) -> f64 {
        self.work + self.queue + self.closed + self.unexplained
    }
}

impl History {
    /// Without the digits that mean nothing to a reader of the file.
    pub fn rounded(mut self) -> Self {
        let OrderTime {
            work,
            queue,
            closed,
            unexplained,
        } = &mut self.time;
        let mut numbers = vec![work, queue, closed, unexplained];
        numbers.extend(&mut self.percentiles);
        for station in &mut self.stations {
            numbers.extend([&mut station.load, &mut station.unexplained]);
            numbers.extend(&mut station.wait);
        }
        if let Some(holdout) = &mut self.holdout {
            numbers.extend([
                &mut holdout.length,
                &mut holdout.demand,
                &mut holdout.logged,
            ]);
            numbers.extend(&mut holdout.modelled);
        }
        for number in numbers {
            *number = trimmed(*number, DIGITS).parse().unwrap_or(*number);
        }
        self
    }
}

/// Empty for no times.
pub fn percentiles(times: &mut [f64]) -> Vec<f64> {
    times.sort_unstable_by(f64::total_cmp);
    (1..PARTS)
        .filter_map(|part| times.get(part * times.len() / PARTS).copied())
        .collect()
}

/// Each percentile with the share of the times that lie within it.
pub fn with_shares(percentiles: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    (1..)
        .zip(percentiles)
        .map(|(part, &time)| (time, f64::from(part) / (percentiles.len() + 1) as f64))
}
