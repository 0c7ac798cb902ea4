//! The shop's figures as one number goes through a range.

use std::sync::Arc;

use serde::Serialize;
use serde::ser::SerializeMap;

use super::parameter::Parameter;
use super::{DesignError, each};
use crate::model::{Network, Shop, TimeUnit};
use crate::solve::{NoAnswer, Options, solve_shop};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};

const MOST_STEPS: f64 = 1_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub from: f64,
    pub to: f64,
    /// `None` is 1 for a count, and otherwise a tenth of the range.
    pub step: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Sweep {
    pub parameter: Parameter,
    pub unit: TimeUnit,
    pub points: Vec<Point>,
}

#[derive(Clone, Debug)]
pub struct Point {
    pub value: f64,
    pub figures: Result<Figures, NoAnswer>,
}

#[derive(Clone, Copy, Debug)]
pub struct Figures {
    pub throughput: f64,
    pub wip: f64,
    pub lead_time: f64,
}

impl Range {
    fn values(self, is_count: bool) -> Result<Vec<f64>, DesignError> {
        let Self { from, to, step } = self;
        let span = (to - from).abs();
        if !span.is_finite() || from.min(to) < 0.0 {
            return Err(DesignError::BadRange("needs two numbers of 0 or more"));
        }
        let step = step.map_or(if is_count || span == 0.0 { 1.0 } else { span / 10.0 }, f64::abs);
        if !step.is_normal() || span / step > MOST_STEPS {
            return Err(DesignError::BadRange("has over 1,000 steps. Give a larger step"));
        }
        if is_count && [from, to, step].iter().any(|value| value.fract() != 0.0) {
            return Err(DesignError::BadRange("of a count needs whole numbers"));
        }
        // Twelve digits turn 0.30000000000000004 into what was meant.
        let tidy = |value: f64| format!("{value:.11e}").parse().unwrap_or(value);
        let steps = (span / step + 1e-9) as u32;
        Ok((0..=steps).map(|taken| tidy(from + f64::from(taken) * step.copysign(to - from))).collect())
    }
}

/// A point at which the method has no answer keeps the reason. With no answer at any, the sweep has none.
pub fn sweep(
    network: &Network,
    parameter: &Parameter,
    range: Range,
    options: &Options,
    control: &Control,
) -> Result<Sweep, DesignError> {
    let shop_at = |value: f64| {
        let mut changed = network.clone();
        parameter.set(&mut changed, value);
        Shop::new(&changed).map(Arc::new)
    };
    let values = range.values(parameter.field.is_count())?;
    // A range that ends outside the limits is refused before any work.
    values.first().into_iter().chain(values.last()).try_for_each(|&value| shop_at(value).map(drop))?;
    let points = each(&values, control, |&value, control| {
        let solution = solve_shop(&shop_at(value)?, options, control);
        let figures = solution.map(|it| Figures { throughput: it.throughput, wip: it.wip, lead_time: it.lead_time });
        Ok(Point { value, figures })
    });
    let points = points.into_iter().collect::<Result<Vec<_>, DesignError>>()?;
    match &points[0].figures {
        Err(reason) if points.iter().all(|point| point.figures.is_err()) => Err(reason.clone().into()),
        _ => Ok(Sweep { parameter: parameter.clone(), unit: network.time_unit, points }),
    }
}

impl Sweep {
    /// The value, throughput, WIP and lead time in each row, and a note where there is no answer.
    pub fn table(&self) -> Table {
        let lead_times = self.points.iter().filter_map(|point| Some(point.figures.as_ref().ok()?.lead_time));
        let (unit, times) = (self.unit, self.unit.for_time(lead_times.fold(0.0, f64::max)));
        let row = |point: &Point| {
            let rest = match &point.figures {
                Ok(Figures { throughput, wip, lead_time }) => {
                    let figures =
                        [unit.shown_rate(*throughput), *wip, lead_time * unit.length_in(times)].map(Cell::Figure);
                    [figures.as_slice(), &[Cell::Empty]].concat()
                }
                Err(reason) => vec![Cell::Empty, Cell::Empty, Cell::Empty, Cell::text(reason)],
            };
            [vec![Cell::Given(point.value)], rest].concat()
        };
        let columns =
            [&self.parameter.title(unit), &unit.rate_heading("Throughput"), "WIP", &times.heading("Lead time"), "Note"];
        Table::new("Sweep", &columns, self.points.iter().map(row)).without_empty_columns()
    }
}

impl Serialize for Point {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let figures = self.figures.as_ref().ok();
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("value", &self.value)?;
        map.serialize_entry("throughput", &figures.map(|figures| figures.throughput))?;
        map.serialize_entry("wip", &figures.map(|figures| figures.wip))?;
        map.serialize_entry("lead_time", &figures.map(|figures| figures.lead_time))?;
        if let Err(reason) = &self.figures {
            map.serialize_entry("no_answer", &reason.to_string())?;
        }
        map.end()
    }
}
