//! A product's rows become its operations.

use index_vec::IndexVec;

use super::batches::load_size;
use super::changeovers::ChangeoverEnds;
use crate::exchange::import::apply::facts::{Entry, Facts, OperationFacts, ProductFacts, Work};
use crate::exchange::import::cells::{loose_key, step_number};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::{Role, SharedSteps};
use crate::model::{Network, Operation, Product, Rework, StationId};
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
    pub ends: &'f ChangeoverEnds,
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
    pub fn whole(&self) -> Read<Vec<Operation>> {
        let steps = steps(&self.entry.facts);
        let mut operations = Vec::new();
        let mut before = None;
        for (place, step) in steps.iter().enumerate() {
            let mut operation = self.operation(step, place, before)?;
            self.enter_rework(&mut operation, step[0], place, |name| {
                self.earlier_step(&steps[..=place], name)
            })?;
            operations.push(operation);
            before = Some(&step[0].work);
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
            let mut operation = self.operation(&step, place, None)?;
            self.enter_rework(&mut operation, step[0], place, |name| {
                self.earlier_operation(place, name)
            })?;
            operations[place] = operation;
            if let Some(next) = operations.get_mut(place + 1) {
                next.travel = step[0].work.travel_after.unwrap_or(next.travel);
                next.delay = step[0].work.delay_after.unwrap_or(next.delay);
            }
        }
        Ok(operations)
    }

    /// `find` gives the place of the step that a cell names.
    fn enter_rework(
        &self,
        operation: &mut Operation,
        row: &OperationFacts<'_>,
        place: usize,
        find: impl Fn(&str) -> Option<usize>,
    ) -> Read<()> {
        let Some(probability) = row.work.rework else {
            return Ok(());
        };
        if probability == 0.0 {
            operation.rework = None;
            return Ok(());
        }
        let to = match &row.work.rework_to {
            None => place,
            Some(name) => find(name).ok_or_else(|| {
                ImportFault::NoReworkStep {
                    product: self.entry.name.clone(),
                    step: name.clone(),
                }
                .at(row.place)
            })?,
        };
        operation.rework = Some(Rework {
            probability,
            to: to as u32 + 1,
        });
        Ok(())
    }

    /// The last of these steps with that name or work centre, or the first from that number on: one may have been left out.
    fn earlier_step(&self, steps: &[StepRows<'_, '_>], name: &str) -> Option<usize> {
        let station = self.facts.stations.find(name);
        let is_named = |row: &&OperationFacts<'_>| {
            row.step_name
                .as_deref()
                .is_some_and(|own| loose_key(own) == loose_key(name))
                || station.is_some_and(|station| row.stations.contains(&station))
        };
        let named = || steps.iter().rposition(|step| step.iter().any(is_named));
        let numbered = || {
            let number = step_number(name)?;
            (1..)
                .zip(steps)
                .position(|(place, step)| step[0].step.unwrap_or(f64::from(place)) >= number)
        };
        if name.parse::<f64>().is_ok() {
            numbered()
        } else {
            named().or_else(numbered)
        }
    }

    /// The same among the operations that the product has, up to `last`, counted in ones or in tens.
    fn earlier_operation(&self, last: usize, name: &str) -> Option<usize> {
        let is_named = |&place: &usize| {
            let number = (place + 1) as f64;
            loose_key(&self.product.operations[place].station) == loose_key(name)
                || step_number(name).is_some_and(|given| given == number || given == 10.0 * number)
        };
        (0..=last).find(is_named)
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

    /// The move time and the delay after the step `before` lead to this one.
    fn operation(
        &self,
        step: &[&OperationFacts<'_>],
        place: usize,
        before: Option<&Work>,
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
                before,
            ));
        }
        let mut operations = operations.into_iter();
        let first = operations.next().unwrap_or_default();
        let old = self
            .product
            .operations
            .get(place)
            .filter(|old| old.station == first.station);
        Ok(Operation {
            share: step
                .iter()
                .find_map(|row| row.work.share)
                .or(old.map(|old| old.share))
                .unwrap_or(1.0),
            rework: old.and_then(|old| old.rework),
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
        before: Option<&Work>,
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
        let recipe = work.recipe.as_deref().filter(|_| station.loads_by_family());
        let family = recipe
            .or(work.family.as_deref())
            .or(self.entry.facts.family.as_deref())
            .map(Into::into)
            .or(old.family.clone());
        let family = self.ends.family_at(station, &self.product.name, family);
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
        let delays = [
            before.and_then(|before| before.delay_after),
            work.delay_before,
        ];
        let delay = delays
            .into_iter()
            .flatten()
            .reduce(|sum, delay| sum + delay);
        let delay_scv = work
            .delay_before
            .and(work.delay_scv)
            .or(before.and_then(|before| before.delay_scv));
        let is_new_delay = delay > Some(0.0) && old.delay == 0.0;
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
            travel: before
                .and_then(|before| before.travel_after)
                .unwrap_or(old.travel),
            delay: delay.unwrap_or(old.delay),
            delay_scv: delay_scv.unwrap_or(if is_new_delay { 0.0 } else { old.delay_scv }),
            alternatives: Vec::new(),
            batch: load_size(work, station, self.product.lot_size)
                .or(old.batch.filter(|_| station.loads_by_family())),
            share: 1.0,
            rework: None,
        })
    }
}
