//! A product's rows become its operations.

use index_vec::IndexVec;

use crate::exchange::import::apply::facts::{Entry, Facts, OperationFacts, ProductFacts, Work};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::{Role, SharedSteps};
use crate::model::{Network, Operation, Product, StationId};
use crate::support::words::trimmed;

pub struct Routing<'a, 'f> {
    pub network: &'f Network,
    pub facts: &'f Facts<'a>,
    /// The network's id for each of the facts' stations that it has.
    pub stations: &'f IndexVec<StationId, Option<StationId>>,
    pub entry: &'f Entry<'a, ProductFacts<'a>>,
    /// As it stands so far. What the tables do not say of an operation comes from here.
    pub product: &'f Product,
    /// A lot has whole pieces, so a mean lot size is rounded; this keeps the set-up for each piece the same.
    pub rounding: f64,
}

type StepRows<'a, 'f> = Vec<&'f OperationFacts<'a>>;

/// In order, each with the rows that can do it.
pub fn steps<'a, 'f>(product: &'f ProductFacts<'a>) -> Vec<StepRows<'a, 'f>> {
    let mut rows: Vec<&OperationFacts<'_>> = product.operations.iter().collect();
    rows.sort_by(|one, other| {
        one.step
            .unwrap_or(0.0)
            .total_cmp(&other.step.unwrap_or(0.0))
    });
    let mut steps: Vec<StepRows<'a, 'f>> = Vec::new();
    for row in rows {
        match steps
            .iter_mut()
            .rev()
            .find(|step| step[0].shares_step_with(row))
        {
            Some(step) if product.shared_steps == SharedSteps::Alternatives => step.push(row),
            _ => steps.push(vec![row]),
        }
    }
    steps
}

pub fn setup(facts: &Facts<'_>, row: &OperationFacts<'_>, station: StationId) -> f64 {
    row.work
        .setup
        .or(facts.stations.entries[station]
            .facts
            .figures
            .get(Role::Setup))
        .unwrap_or(0.0)
}

impl Routing<'_, '_> {
    /// A row's move time leads to the next step.
    pub fn whole(&self) -> Read<Vec<Operation>> {
        let mut operations = Vec::new();
        let mut travel = None;
        for (place, step) in steps(&self.entry.facts).iter().enumerate() {
            operations.push(self.operation(step, place, travel)?);
            travel = step[0].work.travel_after;
        }
        Ok(operations)
    }

    /// The operations that it has, with those that the rows name corrected.
    pub fn corrected(&self) -> Read<Vec<Operation>> {
        let mut operations = self.product.operations.clone();
        for step in steps(&self.entry.facts) {
            let station = &self.facts.stations.entries[step[0].stations[0]].name;
            let no_such_step = || ImportFault::NoSuchStep {
                name: self.entry.name.clone(),
                station: station.clone(),
            };
            let place = self
                .place_of(step[0])
                .ok_or_else(|| no_such_step().at(step[0].place))?;
            operations[place] = self.operation(&step, place, None)?;
            if let Some((travel, next)) =
                step[0].work.travel_after.zip(operations.get_mut(place + 1))
            {
                next.travel = travel;
            }
        }
        Ok(operations)
    }

    /// The only operation at the row's station, else the one with its number, counted in ones or in tens.
    fn place_of(&self, row: &OperationFacts<'_>) -> Option<usize> {
        let operations = &self.product.operations;
        let name = &self.network.stations[self.stations[row.stations[0]]?].name;
        let is_there = |place: &usize| operations[*place].ways().any(|way| way.station == *name);
        let at_station: Vec<usize> = (0..operations.len()).filter(is_there).collect();
        if let [only] = at_station[..] {
            return Some(only);
        }
        let numbered = |place: &usize| {
            [1.0, 10.0]
                .into_iter()
                .any(|stride| row.step == Some((place + 1) as f64 * stride))
        };
        (0..operations.len())
            .filter(|place| at_station.is_empty() || is_there(place))
            .find(numbered)
    }

    fn operation(
        &self,
        step: &[&OperationFacts<'_>],
        place: usize,
        travel: Option<f64>,
    ) -> Read<Operation> {
        let mut ways: Vec<(StationId, &OperationFacts<'_>)> = Vec::new();
        for &row in step {
            for &station in &row.stations {
                match ways.iter().find(|(other, _)| *other == station) {
                    None => ways.push((station, row)),
                    Some((_, first)) if first.work == row.work => {}
                    Some((_, first)) => {
                        let number = row.step.map(|step| trimmed(step, 9));
                        let step = number.or(row.step_name.clone()).unwrap_or_default();
                        let name = self.entry.name.clone();
                        return Err(ImportFault::TwoSteps {
                            name,
                            step,
                            other: first.place.to_string(),
                        }
                        .at(row.place));
                    }
                }
            }
        }
        let mut operations = Vec::new();
        for (station, row) in ways {
            let work = self.work_at(row, station)?;
            operations.extend(self.way(
                &OperationFacts {
                    work,
                    ..row.clone()
                },
                station,
                place,
                travel,
            ));
        }
        let mut operations = operations.into_iter();
        let first = operations.next().unwrap_or_default();
        Ok(Operation {
            alternatives: operations.collect(),
            ..first
        })
    }

    /// With the station's own time in it, if the row takes that.
    fn work_at(&self, row: &OperationFacts<'_>, station: StationId) -> Read<Work> {
        let mut work = row.work.clone();
        if work.station_cycles > 0.0 {
            let Entry {
                name,
                facts: station,
                fault,
                ..
            } = &self.facts.stations.entries[station];
            let no_time = || {
                fault
                    .clone()
                    .unwrap_or_else(|| ImportFault::NoProcessTime(name.clone()).at(row.place))
            };
            work.per_piece +=
                work.station_cycles / station.figures.get(Role::Rate).ok_or_else(no_time)?;
        }
        Ok(work)
    }

    fn way(
        &self,
        row: &OperationFacts<'_>,
        id: StationId,
        place: usize,
        travel: Option<f64>,
    ) -> Option<Operation> {
        let station = &self.network.stations[self.stations[id]?];
        let in_its_place = self
            .product
            .operations
            .get(place)
            .into_iter()
            .flat_map(Operation::ways);
        let earlier = in_its_place
            .chain(self.product.ways())
            .find(|way| way.station == station.name);
        let old = earlier.cloned().unwrap_or_default();
        let work = &row.work;
        let family = work
            .family
            .as_deref()
            .or(self.entry.facts.family.as_deref())
            .map(Into::into)
            .or(old.family.clone());
        // A time for the lot is kept as set-up, unless a family would skip it, or the whole load takes it.
        let (time, fixed) = match (station.batch, &family) {
            (Some(_), _) => (work.per_piece + work.per_lot, 0.0),
            (None, Some(_)) => (
                work.per_piece + work.per_lot * self.rounding / f64::from(self.product.lot_size),
                0.0,
            ),
            (None, None) => (work.per_piece, work.per_lot),
        };
        let setup = (setup(self.facts, row, id) + fixed) * self.rounding;
        Some(Operation {
            station: station.name.clone(),
            time,
            scv: work.scv.or(old.scv),
            setup: if work.setup.is_none() && setup == 0.0 {
                old.setup
            } else {
                setup
            },
            family,
            scrap: work.scrap.or(old.scrap),
            travel: travel.unwrap_or(old.travel),
            alternatives: Vec::new(),
            batch: old.batch.filter(|_| station.loads_by_family()),
            ..old
        })
    }
}
