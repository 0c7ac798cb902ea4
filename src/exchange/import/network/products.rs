//! Products, with their operations and components.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::stations::pace;
use crate::exchange::import::columns::Role;
use crate::exchange::import::error::{Fault, Read};
use crate::exchange::import::facts::{Entry, Facts, OperationFacts, ProductFacts};
use crate::exchange::import::settings::Settings;
use crate::model::{Component, Network, Operation, Product, ProductId, StationId, WhenFull};
use crate::support::words::{quoted_list, trimmed};

struct Maker<'a, 'f> {
    network: &'f Network,
    facts: &'f Facts<'a>,
    stations: &'f IndexVec<StationId, StationId>,
    settings: &'f Settings,
    /// The network's id of each product that it had.
    known: FxHashMap<ProductId, ProductId>,
}

pub fn enter(
    network: &mut Network,
    facts: &mut Facts<'_>,
    stations: &IndexVec<StationId, StationId>,
    settings: &Settings,
) -> Read<()> {
    let known = network
        .products
        .iter_enumerated()
        .filter_map(|(id, product)| Some((facts.products.find_by_number(&product.name)?, id)))
        .collect();
    let maker = Maker { network, facts, stations, settings, known };
    let entries = &facts.products.entries;
    let parts: FxHashSet<ProductId> = entries
        .iter_enumerated()
        .filter(|(id, _)| maker.is_made(*id))
        .flat_map(|(_, entry)| &entry.facts.components)
        .map(|&(part, ..)| part)
        .collect();
    let (mut made, mut unwanted, mut bought) = (Vec::new(), Vec::new(), Vec::new());
    for (id, entry) in entries.iter_enumerated() {
        let (is_part, old) = (parts.contains(&id), maker.known.get(&id).copied());
        let stated = entry.facts.figures.get(Role::Demand);
        let usual = if is_part { Some(0.0) } else { settings.demand_per(facts.unit) };
        match stated.or(entry.facts.past_demand).or(old.map(|old| network.products[old].demand)).or(usual) {
            Some(0.0) if !is_part && old.is_none() => unwanted.push(&entry.name),
            _ if !maker.is_made(id) && (is_part || stated.is_none()) => bought.extend(is_part.then_some(&entry.name)),
            Some(demand) if maker.is_made(id) => made.push((old, maker.product(id, demand)?)),
            Some(_) => return Err(Fault::NotRouted(entry.name.clone()).at(entry.place)),
            None => return Err(Fault::NoDemand(format!("Product \"{}\"", entry.name)).at(entry.place)),
        }
    }
    let left_out = [("with a demand of 0", unwanted), ("as bought, since they have no routing", bought)];
    let mut notes: Vec<String> = left_out
        .iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(why, names)| format!("Left out, {why}: {}.", quoted_list(names)))
        .collect();
    for (old, product) in made {
        match old {
            Some(old) => network.products[old] = product,
            None => _ = network.products.push(product),
        }
    }
    if network.products.iter().any(|product| product.lot_size > 1) {
        notes.push("A lot moves and queues as one part, so throughput and WIP count lots.".into());
        notes.extend(count_loads_in_lots(network, facts, stations));
    }
    facts.notes.extend(notes);
    Ok(())
}

/// A table gives the size of a load in pieces, and a batch counts lots.
fn count_loads_in_lots(
    network: &mut Network,
    facts: &Facts<'_>,
    stations: &IndexVec<StationId, StationId>,
) -> Vec<String> {
    let mut notes = Vec::new();
    for (_, &id) in facts
        .stations
        .entries
        .iter()
        .zip(stations)
        .filter(|(entry, _)| entry.facts.figures.get(Role::LoadSize).is_some())
    {
        let station = &mut network.stations[id];
        let visitors = network.products.iter().filter(|product| product.ways().any(|way| way.station == station.name));
        let (lot, waiting_places) =
            (visitors.map(|product| product.lot_size).max().unwrap_or(1), station.waiting_places());
        if let Some(batch) = station.batch.as_mut().filter(|_| lot > 1) {
            batch.max = (batch.max / lot).max(1);
            batch.min = batch.min.div_ceil(lot).min(batch.max);
            notes.push(format!(
                "A load of \"{}\" holds {} of its largest lots, of {lot} pieces.",
                station.name, batch.max
            ));
            station.set_waiting_places(waiting_places);
        }
    }
    notes
}

impl Maker<'_, '_> {
    fn is_made(&self, id: ProductId) -> bool {
        self.known.contains_key(&id) || !self.facts.products.entries[id].facts.operations.is_empty()
    }

    fn blank(&self, id: ProductId) -> Product {
        let new = || Product { name: self.facts.products.entries[id].name.as_str().into(), ..Product::default() };
        self.known.get(&id).map_or_else(new, |&old| self.network.products[old].clone())
    }

    fn product(&self, id: ProductId, demand: f64) -> Read<Product> {
        let (entry, mut product) = (&self.facts.products.entries[id], self.blank(id));
        let (facts, figure) = (&entry.facts, |role| entry.facts.figures.get(role));
        let needs_lots = facts.is_demand_in_lots
            || facts
                .operations
                .iter()
                .any(|operation| self.setup(operation, operation.stations[0]) + operation.work.per_lot > 0.0);
        let is_ordered_by_others = demand == 0.0;
        let usual = (self.known.contains_key(&id) || !needs_lots || is_ordered_by_others)
            .then_some(f64::from(product.lot_size));
        let lot = figure(Role::LotSize).or(self.settings.lot_size).or(facts.usual_lot).or(usual);
        let lot = lot.ok_or_else(|| Fault::NoLotSize(entry.name.clone()).at(entry.place))?;
        product.lot_size = lot.round().max(1.0) as u32;
        product.demand = if facts.is_demand_in_lots { demand * lot } else { demand };
        product.when_full = facts.when_full.unwrap_or(product.when_full);
        product.arrival_scv = facts.arrival_scv.unwrap_or(product.arrival_scv);
        product.due = figure(Role::Due).filter(|&due| due > 0.0).or(product.due);
        product.priority = figure(Role::Priority).map_or(product.priority, |priority| priority as i32);
        let earned = figure(Role::Price).map(|price| price - figure(Role::UnitCost).unwrap_or(0.0));
        product.margin = figure(Role::Margin).or(earned).unwrap_or(product.margin);
        if !facts.operations.is_empty() {
            // A lot has whole pieces, so a mean lot size is rounded; the set-up for each piece must stay the same.
            product.operations = self.operations(entry, &product, f64::from(product.lot_size) / lot)?;
        }
        if !facts.components.is_empty() {
            product.components = self.components(facts)?;
        }
        if !product.components.is_empty() {
            product.when_full = WhenFull::Queue;
        }
        Ok(product)
    }

    fn components(&self, facts: &ProductFacts<'_>) -> Read<Vec<Component>> {
        let mut components = Vec::new();
        for &(part, quantity, place) in facts.components.iter().filter(|&&(part, ..)| self.is_made(part)) {
            if quantity.fract() != 0.0 {
                let wanted = "a whole number, for a part that the shop makes";
                return Err(Fault::Unfit { header: "Quantity".into(), text: place.text(), wanted }.at(place));
            }
            components.push(Component { product: self.blank(part).name, quantity: quantity as u32 });
        }
        Ok(components)
    }

    fn setup(&self, operation: &OperationFacts<'_>, station: StationId) -> f64 {
        operation.work.setup.or(self.facts.stations.entries[station].facts.figures.get(Role::Setup)).unwrap_or(0.0)
    }

    /// Rows with one step number are alternatives. A row's move time leads to the next step.
    fn operations(&self, entry: &Entry<'_, ProductFacts<'_>>, old: &Product, rounding: f64) -> Read<Vec<Operation>> {
        let mut rows: Vec<&OperationFacts<'_>> = entry.facts.operations.iter().collect();
        rows.sort_by(|one, other| one.step.unwrap_or(0.0).total_cmp(&other.step.unwrap_or(0.0)));
        let (mut operations, mut travel) = (Vec::new(), None);
        for (place, step) in rows.chunk_by(|one, next| one.step.is_some() && one.step == next.step).enumerate() {
            let mut ways: Vec<(StationId, &OperationFacts<'_>)> = Vec::new();
            for (station, &row) in step.iter().flat_map(|row| row.stations.iter().map(move |&station| (station, row))) {
                match ways.iter().find(|(other, _)| *other == station) {
                    None => ways.push((station, row)),
                    Some((_, first)) if first.work == row.work => {}
                    Some((_, first)) => {
                        let (name, step, other) =
                            (entry.name.clone(), trimmed(row.step.unwrap_or_default(), 9), first.place.to_string());
                        return Err(Fault::TwoSteps { name, step, other }.at(row.place));
                    }
                }
            }
            let mut ways = ways.into_iter().map(|(station, row)| {
                let mut way = self.way(row, station, &entry.facts, old, place);
                way.setup *= rounding;
                way.travel = travel.unwrap_or(way.travel);
                way
            });
            operations.extend(ways.next().map(|first| Operation { alternatives: ways.collect(), ..first }));
            travel = step[0].work.travel_after;
        }
        Ok(operations)
    }

    fn way(
        &self,
        row: &OperationFacts<'_>,
        id: StationId,
        facts: &ProductFacts<'_>,
        product: &Product,
        place: usize,
    ) -> Operation {
        let (station, pace) = (&self.network.stations[self.stations[id]], pace(&self.facts.stations.entries[id].facts));
        let earlier = product
            .operations
            .get(place)
            .into_iter()
            .flat_map(Operation::ways)
            .chain(product.ways())
            .find(|way| way.station == station.name);
        let (old, work) = (earlier.cloned().unwrap_or_default(), &row.work);
        let family = work.family.as_deref().or(facts.family.as_deref()).map(Into::into).or(old.family);
        // A time for the lot is kept as set-up, unless a family would skip it, or the whole load takes it.
        let (time, fixed) = match (station.batch, &family) {
            (Some(_), _) => (work.per_piece + work.per_lot, 0.0),
            (None, Some(_)) => (work.per_piece + work.per_lot / f64::from(product.lot_size), 0.0),
            (None, None) => (work.per_piece, work.per_lot),
        };
        let setup = (self.setup(row, id) + fixed) / pace;
        Operation {
            station: station.name.clone(),
            time: time / pace,
            scv: work.scv.or(old.scv),
            setup: if work.setup.is_none() && setup == 0.0 { old.setup } else { setup },
            family,
            scrap: work.scrap.or(old.scrap),
            travel: old.travel,
            alternatives: Vec::new(),
        }
    }
}
