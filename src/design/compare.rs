//! A shop beside its baseline.

use rustc_hash::FxHashMap;

use crate::model::{InputChange, Name, Network, Shop, Units, differences};
use crate::solve::figure::{self, Estimate, Figure, Measure};
use crate::solve::{FeedResult, Solution, StationResult};
use crate::support::table::{Cell, Table};
use crate::support::words::{percent, signed_percent};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    pub before: f64,
    pub after: f64,
    /// Half the width of the 95% interval of `after − before`; 0 where neither was simulated.
    pub noise: f64,
    /// Those of `before` and `after` alone.
    intervals: [Option<f64>; 2],
}

/// Its figures are in the units of the present shop.
#[derive(Clone)]
pub struct Comparison {
    units: Units,
    pub inputs: Vec<InputChange>,
    pub extra_outlay: f64,
    pub figures: Vec<(&'static Figure<Solution>, Difference)>,
    /// The WIP of each station that both shops have.
    pub stations: Vec<(Name, Difference)>,
    /// The throughput of each product that both have.
    products: Vec<(Name, Difference)>,
    /// Whether one side is an estimate and the other is not, so that the methods alone may differ.
    is_mixed: bool,
}

impl Difference {
    fn of_independent(before: Estimate, after: Estimate) -> Self {
        Self {
            before: before.value,
            after: after.value,
            noise: before
                .interval
                .unwrap_or(0.0)
                .hypot(after.interval.unwrap_or(0.0)),
            intervals: [before.interval, after.interval],
        }
    }

    /// Two simulations with common random numbers share much of their error, which then cancels.
    pub fn of_figure(
        figure: &Figure<Solution>,
        before: &Solution,
        after: &Solution,
    ) -> Option<Self> {
        let independent = Self::of_independent(
            figure.estimate_in(before, &after.units)?,
            figure.estimate(after)?,
        );
        let noises = before.noise.as_ref().zip(after.noise.as_ref());
        let paired = noises
            .filter(|(old, new)| old.random_numbers.pairs_with(new.random_numbers))
            .and_then(|(old, new)| {
                Some(new.of(figure.key)?.less(
                    independent.after,
                    old.of(figure.key)?,
                    independent.before,
                ))
            });
        Some(Self {
            noise: paired.unwrap_or(independent.noise),
            ..independent
        })
    }

    /// In each of the shop's figures that is worth a place before or after.
    pub fn of_shop(before: &Solution, after: &Solution) -> Vec<(&'static Figure<Solution>, Self)> {
        let told = figure::OF_SHOP
            .into_iter()
            .filter(|it| it.shown(before).or(it.shown(after)).is_some());
        told.filter_map(|figure| Some((figure, Self::of_figure(figure, before, after)?)))
            .collect()
    }

    /// Before and after.
    pub fn sides(&self) -> [Estimate; 2] {
        let [before, after] = self.intervals;
        [
            Estimate {
                value: self.before,
                interval: before,
            },
            Estimate {
                value: self.after,
                interval: after,
            },
        ]
    }

    /// How large it is, with its unit and without a sign.
    pub fn size_text(&self, measure: Measure, units: &Units) -> String {
        let value = (self.after - self.before).abs();
        if self.noise == 0.0 {
            return measure.text(value, units);
        }
        format!(
            "about {}",
            measure.text(
                Estimate {
                    value,
                    interval: Some(self.noise)
                },
                units
            )
        )
    }

    pub fn change(&self) -> f64 {
        if self.before == 0.0 {
            0.0
        } else {
            (self.after - self.before) / self.before.abs()
        }
    }

    pub fn is_noise(&self) -> bool {
        self.after != self.before && (self.after - self.before).abs() <= self.noise
    }

    fn points(&self) -> String {
        let decimals = usize::from(self.noise < 0.01);
        format!("{:+.decimals$} pts", 100.0 * (self.after - self.before))
    }

    /// "+4.1%", or "within noise". A share changes by points.
    pub fn text(&self, measure: Measure) -> String {
        match measure {
            _ if self.is_noise() => "within noise".into(),
            Measure::Share => self.points(),
            _ if self.before == 0.0 && self.after != 0.0 => "from 0".into(),
            _ if self.noise >= 0.01 * self.before.abs() => {
                format!("{:+.0}%", 100.0 * self.change())
            }
            _ => signed_percent(self.change()),
        }
    }

    /// `None` where there is no difference to speak of.
    pub fn is_better(&self, is_more_better: bool) -> Option<bool> {
        let is_change =
            !self.is_noise() && (self.after - self.before).abs() > 5e-4 * self.before.abs();
        is_change.then_some((self.after > self.before) == is_more_better)
    }
}

impl Comparison {
    pub fn new(
        (old_network, before): (&Network, &Solution),
        (network, after): (&Network, &Solution),
    ) -> Self {
        let stretch = before.units.time.length_in(after.units.time);
        let wip = |it: &StationResult| Estimate {
            value: it.wip,
            interval: it.wip_ci95,
        };
        let made = |it: &FeedResult| Estimate {
            value: it.throughput,
            interval: it.throughput_ci95,
        };
        let old_stations: FxHashMap<_, _> = before
            .stations
            .iter()
            .map(|station| (&station.name, station))
            .collect();
        let stations = after.stations.iter().filter_map(|new| {
            let old = old_stations.get(&new.name)?;
            Some((
                new.name.clone(),
                Difference::of_independent(wip(old), wip(new)),
            ))
        });
        let old_products: FxHashMap<_, _> = before
            .products
            .iter()
            .map(|product| (&product.name, product))
            .collect();
        let products = after
            .products
            .iter()
            .filter(|product| product.throughput > 0.0)
            .filter_map(|new| {
                let old = old_products.get(&new.name)?;
                let old = Measure::Rate.rescaled(made(old), stretch);
                Some((new.name.clone(), Difference::of_independent(old, made(new))))
            });
        Self {
            units: after.units.clone(),
            inputs: differences(old_network, network),
            extra_outlay: Self::extra_outlay(old_network, network),
            figures: Difference::of_shop(before, after),
            stations: stations.collect(),
            products: products.collect(),
            is_mixed: before.method.is_decomposition() != after.method.is_decomposition(),
        }
    }

    /// What the machines, places, operators and hours of `after` cost more, in its time unit.
    pub fn extra_outlay(before: &Network, after: &Network) -> f64 {
        let outlay = |network: &Network| Shop::new(network).map_or(0.0, |shop| shop.fixed_cost());
        outlay(after) - outlay(before) / before.time_unit.length_in(after.time_unit)
    }

    pub fn of(&self, key: &str) -> Option<&Difference> {
        self.figures
            .iter()
            .find(|(figure, _)| figure.key == key)
            .map(|(_, difference)| difference)
    }

    pub fn caveat(&self) -> Option<&'static str> {
        self.is_mixed
            .then_some("One side is an estimate and the other is not, so a small difference may come from the methods.")
    }

    pub fn inputs_table(&self) -> Table {
        let row = |it: &InputChange| {
            [&*it.owner, it.label, &it.before, &it.after]
                .map(Cell::text)
                .to_vec()
        };
        Table::new(
            "What differs",
            &["Of", "Input", "Baseline", "Now"],
            self.inputs.iter().map(row),
        )
    }

    pub fn table(&self) -> Table {
        let row = |label: &str, measure: Measure, difference: &Difference| {
            let scale = measure.scale(&self.units, difference.after);
            let [before, after] = difference.sides();
            let noise = (difference.noise > 0.0 && difference.before != 0.0)
                .then(|| difference.noise / difference.before.abs());
            vec![
                Cell::Text(scale.heading(label)),
                scale.cell(Some(before)),
                scale.cell(Some(after)),
                match measure {
                    Measure::Share => Cell::Text(difference.points()),
                    _ => Cell::Change(difference.change()),
                },
                match noise {
                    _ if difference.is_noise() => Cell::text("within noise"),
                    Some(_) if measure == Measure::Share => {
                        Cell::Text(format!("± {:.1} pts", 100.0 * difference.noise))
                    }
                    Some(noise) => Cell::Text(format!("± {}", percent(noise))),
                    None => Cell::Empty,
                },
            ]
        };
        let shop = self
            .figures
            .iter()
            .map(|(figure, difference)| row(figure.label, figure.measure, difference));
        let products = self
            .products
            .iter()
            .map(|(name, made)| row(&format!("Throughput of {name}"), Measure::Rate, made));
        let stations = self
            .stations
            .iter()
            .map(|(name, wip)| row(&format!("WIP at {name}"), Measure::Parts, wip));
        let rows = shop.chain(products).chain(stations);
        Table::new(
            "Comparison",
            &["Figure", "Baseline", "Now", "Change", "How sure"],
            rows,
        )
        .without_empty_columns()
    }
}
