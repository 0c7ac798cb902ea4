//! Lists of each order's operations.

use super::routing::{Untimed, operation, owned_rows};

use rustc_hash::FxHashMap;

use super::demand::{Lines, describe_product};
use super::discrepancy::Topic;
use super::store::{Facts, OperationFacts};
use super::work::Work;
use crate::exchange::import::apply::tables::{Reader, TidyRow, TypedCell};
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::Role;
use crate::model::{ProductId, StationId, TimeUnit};
use crate::support::words::trimmed;

/// The work that a table states may differ from ours by this share, for rounding and allowances.
const WORK_SLACK: f64 = 0.1;

/// What makes two orders of a product take the same way.
#[derive(PartialEq, Eq, Hash)]
struct OrderRouting {
    product: String,
    /// The stations, and the bits of the times.
    steps: Vec<(Vec<StationId>, [u64; 4])>,
}

impl OrderRouting {
    fn of(product: String, operations: &[OperationFacts<'_>]) -> Self {
        let step = |operation: &OperationFacts<'_>| {
            let Work {
                per_piece,
                per_lot,
                station_cycles,
                setup,
                ..
            } = operation.work;
            (
                operation.stations.clone(),
                [per_piece, per_lot, station_cycles, setup.unwrap_or(0.0)].map(f64::to_bits),
            )
        };
        Self {
            product,
            steps: operations.iter().map(step).collect(),
        }
    }
}

/// The orders of a product that take the same way are its demand. Each other way is a product of its own.
pub fn read_order_steps<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut lines = Lines::new(reader);
    let mut ways: FxHashMap<OrderRouting, ProductId> = FxHashMap::default();
    let mut ways_of_product: FxHashMap<String, usize> = FxHashMap::default();
    let mut untimed = Untimed::default();
    let mut work = StatedWork::default();
    for (order, rows) in orders(reader)? {
        let operations = order_operations(reader, &rows, facts, &mut untimed, &mut work)?;
        if operations.is_empty() {
            continue;
        }
        let first = rows
            .iter()
            .copied()
            .find(|row| row.get(Role::Quantity).is_some())
            .unwrap_or(rows[0]);
        let named = first.get(Role::Product).unwrap_or(order);
        let id = *ways
            .entry(OrderRouting::of(named.name(), &operations))
            .or_insert_with(|| {
                let count = ways_of_product
                    .entry(named.name().to_lowercase())
                    .and_modify(|count| *count += 1)
                    .or_insert(1);
                let name = if *count == 1 {
                    named.name()
                } else {
                    format!("{}, way {count}", named.name())
                };
                let id = facts.products.enter(name, named.place());
                facts.products.entries[id].facts.operations = operations;
                facts.products.entries[id].facts.shared_steps = reader.table.mapping.shared_steps;
                id
            });
        describe_product(reader, first, id, facts)?;
        if reader.has(Role::Quantity) {
            first.need(Role::Quantity)?;
        }
        lines.add(first, id, facts)?;
    }
    lines.finish(facts);
    untimed.tell(facts);
    work.compare(reader, facts);
    Ok(())
}

/// Without a column for the order, each row that names a product or a quantity starts one.
fn orders<'a, 'r>(reader: &'r Reader<'a>) -> Read<Vec<(TypedCell<'a, 'r>, Vec<TidyRow<'a, 'r>>)>> {
    let mut orders: Vec<(TypedCell<'a, 'r>, Vec<TidyRow<'a, 'r>>)> = Vec::new();
    if !reader.has(Role::Order) {
        for (named, row) in owned_rows(reader, Role::Product)? {
            let starts_an_order = row.get(Role::Product).or(row.get(Role::Quantity)).is_some();
            match orders.last_mut() {
                Some((_, rows)) if !starts_an_order => rows.push(row),
                _ => orders.push((named, vec![row])),
            }
        }
        return Ok(orders);
    }
    let mut places = FxHashMap::default();
    for (order, row) in owned_rows(reader, Role::Order)? {
        // One sales order may hold several products.
        let product = if row.get(Role::Order).is_some() {
            row.get(Role::Product).map(TypedCell::name)
        } else {
            None
        };
        let last_of_order = places.get(&(order.name(), None)).copied();
        let place = match (product, last_of_order) {
            (None, Some(place)) => place,
            (product, _) => *places
                .entry((order.name(), product))
                .or_insert(orders.len()),
        };
        places.insert((order.name(), None), place);
        if place == orders.len() {
            orders.push((order, Vec::new()));
        }
        orders[place].1.push(row);
    }
    Ok(orders)
}

/// An export repeats a step for each of its components, and such a repeat counts once.
fn order_operations<'a>(
    reader: &Reader<'a>,
    rows: &[TidyRow<'a, '_>],
    facts: &mut Facts<'a>,
    untimed: &mut Untimed,
    work: &mut StatedWork,
) -> Read<Vec<OperationFacts<'a>>> {
    let mut operations: Vec<OperationFacts<'a>> = Vec::new();
    let mut ordered = None;
    for &row in rows {
        let own = row.read(Role::Quantity, |cell| Ok(cell.amount()?.0))?;
        ordered = ordered.or(own);
        let Some(mut operation) = operation(reader, row, facts, untimed)? else {
            continue;
        };
        let pieces = own.or(ordered).unwrap_or(1.0);
        let ours = operation.work.for_lot(pieces);
        // A step for fewer pieces than the order has keeps its hours.
        if let Some(ordered) = ordered.filter(|&ordered| ordered > 0.0 && pieces > 0.0) {
            operation.work.per_piece *= pieces / ordered;
            operation.work.station_cycles *= pieces / ordered;
        }
        let is_repeat = |earlier: &OperationFacts<'_>| {
            earlier.shares_step_with(&operation)
                && earlier.stations == operation.stations
                && earlier.work == operation.work
        };
        if operations.iter().any(is_repeat) {
            continue;
        }
        if let Some(stated) = row.read(Role::StatedWork, TypedCell::time)? {
            work.stated += stated;
            work.ours += ours;
        }
        operations.push(operation);
    }
    Ok(operations)
}

#[derive(Default)]
struct StatedWork {
    stated: f64,
    ours: f64,
}

impl StatedWork {
    fn compare(&self, reader: &Reader<'_>, facts: &mut Facts<'_>) {
        let Some(column) = reader.column(Role::StatedWork) else {
            return;
        };
        let hours = |time: f64| trimmed(time * facts.unit.length_in(TimeUnit::Hour), 4);
        let text = format!(
            "\"{}\" adds up to {} h, and the quantities and times to {} h.",
            reader.header().at(column).header(),
            hours(self.stated),
            hours(self.ours)
        );
        if (self.ours - self.stated).abs() > WORK_SLACK * self.stated {
            facts.disagree(
                Topic::Work,
                format!("{text} Check the unit of the times, and what they are for."),
            );
        } else {
            facts.notes.push(text);
        }
    }
}
