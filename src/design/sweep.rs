//! The shop's figures as one number goes through a range.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::Serialize;
use serde::ser::SerializeMap;

use super::error::DesignError;
use super::parameter::Parameter;
use super::solved::SolvedShops;
use crate::model::{Network, Shop, ShownUnit, Units};
use crate::solve::{NoAnswer, Options, Solution, figure, solve_shop};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};

const MOST_STEPS: f64 = 1_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SweepRange {
    pub from: f64,
    pub to: f64,
    /// `None` is 1 for a count, and otherwise a tenth of the range.
    pub step: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Sweep {
    pub parameter: Parameter,
    /// That in which its values are shown.
    pub unit: ShownUnit,
    pub units: Units,
    pub points: Vec<Point>,
}

#[derive(Clone, Debug)]
pub struct Point {
    pub value: f64,
    pub figures: Result<Solution, NoAnswer>,
}

impl SweepRange {
    fn values(self, is_count: bool) -> Result<Vec<f64>, DesignError> {
        let Self { from, to, step } = self;
        let span = (to - from).abs();
        if !span.is_finite() {
            return Err(DesignError::BadRange("needs two numbers"));
        }
        let step = step.map_or(
            if is_count || span == 0.0 {
                1.0
            } else {
                span / 10.0
            },
            f64::abs,
        );
        if !step.is_normal() || span / step > MOST_STEPS {
            return Err(DesignError::BadRange(
                "has over 1,000 steps. Give a larger step",
            ));
        }
        if is_count && [from, to, step].iter().any(|value| value.fract() != 0.0) {
            return Err(DesignError::BadRange("of a count needs whole numbers"));
        }
        // Twelve digits turn 0.30000000000000004 into what was meant.
        let tidy = |value: f64| format!("{value:.11e}").parse().unwrap_or(value);
        let steps = (span / step + 1e-9) as u32;
        Ok((0..=steps)
            .map(|taken| tidy(from + f64::from(taken) * step.copysign(to - from)))
            .collect())
    }
}

/// A point at which the method has no answer keeps the reason. With no answer at any, the sweep has none.
pub fn sweep(
    network: &Network,
    parameter: &Parameter,
    range: SweepRange,
    options: &Options,
    control: &Control,
) -> Result<Sweep, DesignError> {
    let shop_at = |value: f64| {
        let mut changed = network.clone();
        parameter.set(&mut changed, value);
        Shop::new(&changed).map(Arc::new)
    };
    let values = range.values(parameter.is_count())?;
    // A range that ends outside the limits is refused before any work.
    values
        .first()
        .into_iter()
        .chain(values.last())
        .try_for_each(|&value| shop_at(value).map(drop))?;
    let done = AtomicUsize::new(0);
    let point = |&value: &f64| {
        let mut figures = solve_shop(&shop_at(value)?, options, &control.part());
        // A thousand points of a large shop must not each keep its stations.
        if let Ok(solution) = &mut figures {
            solution.stations = Default::default();
        }
        control.report((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / values.len() as f64);
        Ok(Point { value, figures })
    };
    let points = values
        .par_iter()
        .map(point)
        .collect::<Result<Vec<_>, DesignError>>()?;
    match &points[0].figures {
        Err(reason) if points.iter().all(|point| point.figures.is_err()) => {
            Err(reason.clone().into())
        }
        _ => Ok(Sweep {
            parameter: parameter.clone(),
            unit: parameter.unit(network, range.from.max(range.to)),
            units: Units::of(network),
            points,
        }),
    }
}

impl Sweep {
    /// With the shop's own result at the value that it has today. `network` is the one that was swept.
    pub fn restated(mut self, network: &Network, solved: &SolvedShops, control: &Control) -> Self {
        let present = self.parameter.value(network);
        let is_present = |point: &&mut Point| {
            present.is_some_and(|value| (point.value - value).abs() <= 1e-9 * value)
        };
        let simulated = self
            .points
            .iter_mut()
            .find(is_present)
            .and_then(|point| point.figures.as_mut().ok());
        if let Some(own) = simulated.filter(|own| own.events.is_some()) {
            *own =
                Arc::unwrap_or_clone(solved.in_place_of(Arc::new(own.clone()), network, control));
        }
        self
    }

    /// A value of the parameter in the engineer's unit.
    pub fn shown(&self, value: f64) -> f64 {
        value * self.unit.factor
    }

    fn heading(&self) -> String {
        match &*self.unit.symbol {
            "" => self.parameter.title(),
            symbol => format!("{} ({symbol})", self.parameter.title()),
        }
    }

    /// The value and the shop's figures in each row, and a note where there is no answer or a doubt.
    pub fn table(&self) -> Table {
        let values = self
            .points
            .iter()
            .map(|point| Cell::Given(self.shown(point.value)));
        let mut table = Table::of_column("Sweep", &self.heading(), values);
        for figure in figure::OF_SHOP {
            table.push_column(figure.column(
                self.points.iter().map(|point| point.figures.as_ref().ok()),
                &self.units,
            ));
        }
        table.push_column((
            "Note".into(),
            self.points
                .iter()
                .map(|point| point.note().map_or(Cell::Empty, Cell::Text))
                .collect(),
        ));
        table.without_empty_columns()
    }
}

impl Point {
    pub fn note(&self) -> Option<String> {
        match &self.figures {
            Ok(solution) => solution.warnings.first().map(ToString::to_string),
            Err(reason) => Some(reason.to_string()),
        }
    }
}

impl Serialize for Point {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("value", &self.value)?;
        for figure in figure::OF_SHOP {
            map.serialize_entry(
                figure.key,
                &self
                    .figures
                    .as_ref()
                    .ok()
                    .and_then(|solution| figure.value(solution)),
            )?;
        }
        match &self.figures {
            Ok(solution) => map.serialize_entry("warnings", &solution.warnings)?,
            Err(reason) => map.serialize_entry("no_answer", &reason.to_string())?,
        }
        map.end()
    }
}
