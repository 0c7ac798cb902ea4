//! Routing sheets.

use std::collections::BTreeSet;

use super::bills;
use super::demand::{demand_in_row, describe_product};
use super::stations::describe;
use super::store::{Facts, OperationFacts};
use super::work::Work;
use crate::exchange::import::apply::tables::{Reader, Skip, TidyRow, TypedCell};
use crate::exchange::import::cells::{listed_names, step_number};
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::Role;
use crate::exchange::import::units::Basis;
use crate::model::{ProductId, StationId};
use crate::support::words::{counted, quoted_list};

const RUN_TIMES: [Role; 3] = [Role::Time, Role::Rate, Role::FixedTime];
const TIMES: [Role; 4] = [Role::Time, Role::Rate, Role::Setup, Role::FixedTime];

/// Each row with the cell that names its product or order. An empty one is the one above, which may have a row to
/// itself.
pub(super) fn owned_rows<'a, 'r>(
    reader: &'r Reader<'a>,
    owner: Role,
) -> Read<Vec<(TypedCell<'a, 'r>, TidyRow<'a, 'r>)>> {
    let mut rows = Vec::new();
    let mut above = None;
    let fills_down = reader.fills_down(owner);
    for row in reader.rows() {
        if !reader.has(owner) {
            row.need(owner)?;
        }
        above = if fills_down {
            row.get(owner).or(above)
        } else {
            row.get(owner)
        };
        if row.skips_as_remark() {
            continue;
        }
        match above {
            Some(named) => rows.push((named, row)),
            None => row.skip(Skip::NoProduct),
        }
    }
    Ok(rows)
}

pub fn read_steps<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut untimed = Untimed::default();
    for (named, row) in owned_rows(reader, Role::Product)? {
        let id = facts.products.enter(named.name(), named.place());
        // Whether a product is ordered decides whether its faults count, so a fault in that always does.
        demand_in_row(reader, row)?;
        let outcome = read_step(reader, row, id, facts, &mut untimed);
        facts.products.entries[id].facts.has_faulty_step |= outcome.is_err();
        facts.products.entries[id].keep_fault(outcome);
    }
    untimed.tell(facts);
    Ok(())
}

fn read_step<'a>(
    reader: &Reader<'a>,
    row: TidyRow<'a, '_>,
    id: ProductId,
    facts: &mut Facts<'a>,
    untimed: &mut Untimed,
) -> Read<()> {
    let operation = operation(reader, row, facts, untimed);
    let product = &mut facts.products.entries[id];
    if let Some(cell) = row.get(Role::Demand) {
        let demand = demand_in_row(reader, row)?;
        product
            .facts
            .figures
            .state(&product.name, Role::Demand, demand, cell)?;
        facts.period = cell.meaning().per.or(facts.period);
    }
    product.facts.shared_steps = reader.table.mapping.shared_steps;
    product.facts.operations.extend(operation?);
    if row
        .all(Role::Time)
        .any(|cell| cell.meaning().basis == Basis::Batch)
        && let Some(batch) = row.read(Role::LotSize, TypedCell::positive)?
    {
        product.facts.usual_lot = Some(
            product
                .facts
                .usual_lot
                .map_or(batch, |usual| usual.max(batch)),
        );
    }
    bills::read_in_routing(row, id, facts)?;
    describe_product(reader, row, id, facts)
}

/// `None` for a row that loads no machine, whose work centre then goes into `untimed`.
pub(super) fn operation<'a>(
    reader: &Reader<'a>,
    row: TidyRow<'a, '_>,
    facts: &mut Facts<'a>,
    untimed: &mut Untimed,
) -> Read<Option<OperationFacts<'a>>> {
    if !reader.has(Role::WorkCentre) {
        row.need(Role::WorkCentre)?;
    }
    let takes_station_times =
        !RUN_TIMES.into_iter().any(|role| reader.has(role)) && facts.has_station_times();
    if !takes_station_times && !TIMES.into_iter().any(|role| reader.has(role)) {
        row.need(Role::Time)?;
    }
    let timed = TIMES.into_iter().find_map(|role| row.get(role));
    let Some(station) = row.get(Role::WorkCentre) else {
        if timed.is_some() {
            row.skip(Skip::NoStation);
        }
        return Ok(None);
    };
    let work = Work {
        station_cycles: f64::from(takes_station_times),
        ..Work::read(row)?
    };
    if work.for_lot(1.0) == 0.0 && !takes_station_times {
        row.skip(Skip::NoTime);
        untimed.left_out.push(station.name());
        return Ok(None);
    }
    if !takes_station_times && RUN_TIMES.into_iter().all(|role| row.get(role).is_none()) {
        untimed.setup_only.push(station.name());
    }
    let place = timed.unwrap_or(station).place();
    let step_name = row.get(Role::StepName).map(TypedCell::name);
    let step = match row.get(Role::Step) {
        Some(step) => {
            Some(step_number(&step.name()).ok_or_else(|| step.unfit("a number, such as 10"))?)
        }
        None if reader.has(Role::Step) && step_name.is_none() => {
            return row.need(Role::Step).map(|_| None);
        }
        None => None,
    };
    Ok(Some(OperationFacts {
        step,
        step_name,
        place,
        stations: stations(reader, row, facts),
        work,
    }))
}

/// The work centres of the steps that lack a time.
#[derive(Default)]
pub(super) struct Untimed {
    left_out: Vec<String>,
    setup_only: Vec<String>,
}

impl Untimed {
    pub fn tell(self, facts: &mut Facts<'_>) {
        for (fate, stations) in [
            ("Left out, as loading no machine", self.left_out),
            ("Only set up", self.setup_only),
        ] {
            let steps = counted(stations.len(), "step");
            let names = Vec::from_iter(BTreeSet::from_iter(stations));
            if !names.is_empty() {
                facts.notes.push(format!(
                    "{fate}: {steps} with no time, at {}.",
                    quoted_list(&names)
                ));
            }
        }
    }
}

/// Those that the row names, one or a list.
fn stations<'a>(
    reader: &Reader<'a>,
    row: TidyRow<'a, '_>,
    facts: &mut Facts<'a>,
) -> Vec<StationId> {
    let mut stations = Vec::new();
    for cell in row
        .get(Role::WorkCentre)
        .into_iter()
        .chain(row.all(Role::Alternative))
    {
        let text = cell.name();
        let is_one_name = reader.settings.exact_names || facts.stations.find(&text).is_some();
        let names = if is_one_name {
            vec![text.as_str()]
        } else {
            listed_names(&text, cell.meaning().list)
        };
        for name in names {
            let known = facts
                .stations
                .find_by_number(name)
                .filter(|&id| facts.stations.entries[id].facts.is_listed);
            let id = known.unwrap_or_else(|| facts.stations.enter(name.into(), cell.place()));
            if !stations.contains(&id) {
                stations.push(id);
            }
        }
    }
    if let [only] = stations[..] {
        let outcome = describe(reader, &[row], only, facts);
        facts.stations.entries[only].keep_fault(outcome);
    }
    stations
}
