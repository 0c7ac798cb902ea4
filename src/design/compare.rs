//! A shop beside its baseline.

use rustc_hash::FxHashMap;

use crate::model::{Name, TimeUnit};
use crate::solve::{Method, Solution};
use crate::support::table::{Cell, Table};
use crate::support::words::signed_percent;

/// A solution with the unit of its figures.
pub type Solved<'a> = (&'a Solution, TimeUnit);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    pub before: f64,
    pub after: f64,
    /// Half the width of the 95% interval of `after − before`; 0 where neither was simulated.
    pub noise: f64,
}

/// Its figures are in the unit of the present shop.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub unit: TimeUnit,
    pub throughput: Difference,
    pub wip: Difference,
    pub lead_time: Difference,
    /// The WIP of each station that both shops have.
    pub stations: Vec<(Name, Difference)>,
    /// The throughput of each product that both have.
    products: Vec<(Name, Difference)>,
    /// Whether one side is an estimate and the other is not, so that the methods alone may differ.
    is_mixed: bool,
}

impl Difference {
    fn new(before: (f64, Option<f64>), after: (f64, Option<f64>)) -> Self {
        Self { before: before.0, after: after.0, noise: before.1.unwrap_or(0.0).hypot(after.1.unwrap_or(0.0)) }
    }

    pub fn change(&self) -> f64 {
        if self.before > 0.0 { self.after / self.before - 1.0 } else { 0.0 }
    }

    pub fn is_noise(&self) -> bool {
        self.after != self.before && (self.after - self.before).abs() <= self.noise
    }

    /// "+4.1%", or "within noise".
    pub fn text(&self) -> String {
        if self.is_noise() { "within noise".into() } else { signed_percent(self.change()) }
    }
}

impl Comparison {
    pub fn new((before, old_unit): Solved<'_>, (after, unit): Solved<'_>) -> Self {
        let stretch = old_unit.length_in(unit);
        let rate = |rate: f64, interval: Option<f64>| (rate / stretch, interval.map(|interval| interval / stretch));
        // Lead time is WIP over throughput, so their relative intervals add up at worst.
        let lead_time = |it: &Solution, stretch: f64| {
            let relative = it.wip_ci95.zip(it.throughput_ci95).map(|(wip, flow)| wip / it.wip + flow / it.throughput);
            (it.lead_time * stretch, relative.map(|relative| relative * it.lead_time * stretch))
        };
        let old_stations: FxHashMap<_, _> = before.stations.iter().map(|station| (&station.name, station)).collect();
        let stations = after.stations.iter().filter_map(|new| {
            let old = old_stations.get(&new.name)?;
            Some((new.name.clone(), Difference::new((old.wip, old.wip_ci95), (new.wip, new.wip_ci95))))
        });
        let old_products: FxHashMap<_, _> = before.products.iter().map(|product| (&product.name, product)).collect();
        let products = after.products.iter().filter_map(|new| {
            let old = old_products.get(&new.name)?;
            Some((
                new.name.clone(),
                Difference::new(rate(old.throughput, old.throughput_ci95), (new.throughput, new.throughput_ci95)),
            ))
        });
        let is_estimate = |method: Method| method.is_decomposition();
        Self {
            unit,
            throughput: Difference::new(
                rate(before.throughput, before.throughput_ci95),
                (after.throughput, after.throughput_ci95),
            ),
            wip: Difference::new((before.wip, before.wip_ci95), (after.wip, after.wip_ci95)),
            lead_time: Difference::new(lead_time(before, stretch), lead_time(after, 1.0)),
            stations: stations.collect(),
            products: products.collect(),
            is_mixed: is_estimate(before.method) != is_estimate(after.method),
        }
    }

    pub fn caveat(&self) -> Option<&'static str> {
        self.is_mixed
            .then_some("One side is an estimate and the other is not, so a small difference may come from the methods.")
    }

    pub fn table(&self) -> Table {
        let (unit, times) = (self.unit, self.unit.for_time(self.lead_time.after));
        let row = |name: String, difference: &Difference, scale: f64| {
            let note = if difference.is_noise() { Cell::Text(difference.text()) } else { Cell::Empty };
            let [before, after] = [difference.before, difference.after].map(|value| Cell::Figure(value * scale));
            vec![Cell::Text(name), before, after, Cell::Change(difference.change()), note]
        };
        let shop = [
            row(unit.rate_heading("Throughput"), &self.throughput, unit.shown_rate(1.0)),
            row("WIP".into(), &self.wip, 1.0),
            row(times.heading("Lead time"), &self.lead_time, unit.length_in(times)),
        ];
        let product = |(name, made): &(Name, Difference)| {
            row(unit.rate_heading(&format!("Throughput of {name}")), made, unit.shown_rate(1.0))
        };
        let stations = self.stations.iter().map(|(name, wip)| row(format!("WIP at {name}"), wip, 1.0));
        let rows = shop.into_iter().chain(self.products.iter().map(product)).chain(stations);
        Table::new("Comparison", &["Figure", "Baseline", "Now", "Change", "Note"], rows).without_empty_columns()
    }
}
