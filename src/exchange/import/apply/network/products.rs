//! Products, with their lots, due times and components.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::batches::{count_loads_in_lots, load_by_family, restore_waiting_places};
use super::changeovers::ChangeoverEnds;
use super::operations::{Routing, setup, steps};
use super::requirements::{Requirement, Requirements, lot_size};
use super::stations::own_calendar;
use crate::exchange::import::apply::facts::{Facts, OperationFacts, ProductFacts, Work};
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::{Merge, Role, SharedSteps};
use crate::model::{
    Component, Name, Network, Operation, Product, ProductId, Station, StationId, WhenFull, limits,
};
use crate::support::words::quoted_list;

const UNEQUAL_ALTERNATIVES: &str = "Some alternatives are faster than others. A part takes whichever has least to do, \
    so the loads are higher than in a shop that plans each job for its fastest machine.";

struct Maker<'a, 'f> {
    network: &'f Network,
    facts: &'f Facts<'a>,
    stations: &'f IndexVec<StationId, Option<StationId>>,
    requirements: &'f Requirements,
    settings: &'f Settings,
    ends: &'f ChangeoverEnds,
}

pub fn enter(
    network: &mut Network,
    facts: &mut Facts<'_>,
    requirements: &Requirements,
    stations: &IndexVec<StationId, Option<StationId>>,
    settings: &Settings,
) -> Read<()> {
    facts.notes.extend(load_by_family(network, facts, stations));
    let ends = ChangeoverEnds::of(network, facts);
    let maker = Maker {
        ends: &ends,
        network,
        facts,
        stations,
        requirements,
        settings,
    };
    let mut made = Vec::new();
    for (id, requirement) in requirements.iter_enumerated() {
        if requirement.is_made()
            || requirement.known.is_some() && facts.products.entries[id].fault.is_none()
        {
            made.push((id, maker.product(id)?));
        }
    }
    if settings.merge == Merge::Products && facts.has_operations() {
        for product in &mut network.products {
            product.demand = 0.0;
        }
    }
    for (id, mut product) in made {
        if let Some(week) = &facts.products.entries[id].facts.week {
            product.calendar = own_calendar(network, week);
        }
        match requirements[id].known {
            Some(known) => network.products[known] = product,
            None => _ = network.products.push(product),
        }
    }
    let gone = remove_unordered(network);
    if !gone.is_empty() {
        facts.notes.push(format!(
            "Removed, since nobody orders them now: {}.",
            quoted_list(&gone)
        ));
    }
    add_station_setups(network, facts, stations);
    facts.notes.extend(path_notes(facts, requirements));
    facts.notes.extend(shared_step_notes(facts, requirements));
    let differs = |step: &Operation| {
        step.alternatives
            .iter()
            .any(|other| other.time != step.time)
    };
    if network
        .products
        .iter()
        .flat_map(|product| &product.operations)
        .any(differs)
    {
        facts.notes.push(UNEQUAL_ALTERNATIVES.into());
    }
    if network.products.iter().any(|product| product.lot_size > 1) {
        facts
            .notes
            .push("A lot moves and queues as one part, so throughput and WIP count lots.".into());
        facts
            .notes
            .extend(count_loads_in_lots(network, facts, stations));
    }
    restore_waiting_places(network, facts, stations);
    Ok(())
}

/// Returns their names.
fn remove_unordered(network: &mut Network) -> Vec<Name> {
    let mut gone = Vec::new();
    loop {
        let components = network
            .products
            .iter()
            .flat_map(|product| &product.components);
        let needed: FxHashSet<Name> = components
            .map(|component| component.product.clone())
            .collect();
        let is_idle =
            |product: &mut Product| product.demand == 0.0 && !needed.contains(&product.name);
        let count = gone.len();
        gone.extend(
            network
                .products
                .raw
                .extract_if(.., is_idle)
                .map(|product| product.name),
        );
        if gone.len() == count {
            return gone;
        }
    }
}

/// A work centre's set-up holds for the operations that the shop had there too, unless they have their own.
fn add_station_setups(
    network: &mut Network,
    facts: &Facts<'_>,
    stations: &IndexVec<StationId, Option<StationId>>,
) {
    if facts.has_operations() {
        return;
    }
    for (entry, id) in facts.stations.entries.iter().zip(stations) {
        let Some((setup, id)) = entry.facts.figures.get(Role::Setup).zip(*id) else {
            continue;
        };
        for product in &mut network.products {
            product.change_ways(|way| {
                if way.station == network.stations[id].name && way.setup == 0.0 {
                    way.setup = setup;
                }
            });
        }
    }
}

/// What was assumed of rework and delays.
fn path_notes(facts: &Facts<'_>, requirements: &Requirements) -> Vec<String> {
    let made = || {
        facts
            .products
            .entries
            .iter()
            .zip(requirements)
            .filter(|(_, it)| it.is_made())
            .map(|(entry, _)| entry)
    };
    let any_row = |holds: fn(&Work) -> bool| {
        made()
            .flat_map(|entry| &entry.facts.operations)
            .any(|row| holds(&row.work))
    };
    let ends_with_a_delay = |facts: &ProductFacts<'_>| {
        steps(facts)
            .last()
            .is_some_and(|step| step[0].work.delay_after > Some(0.0))
    };
    let notes = [
        (
            any_row(|work| work.rework > Some(0.0) && work.rework_to.is_none()),
            "Rework repeats its own step, for the whole lot. If it goes further back, add a column \"Rework to\".",
        ),
        (
            any_row(|work| {
                work.delay_before.or(work.delay_after) > Some(0.0) && work.delay_scv.is_none()
            }),
            "A delay was taken as a fixed time, in which the part takes no machine.",
        ),
        (
            made().any(|entry| ends_with_a_delay(&entry.facts)),
            "A delay after a product's last step was left out, so its lead time lacks that.",
        ),
    ];
    notes
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, note)| note.into())
        .collect()
}

fn shared_step_notes(facts: &Facts<'_>, requirements: &Requirements) -> Vec<String> {
    let meanings = [
        (
            SharedSteps::Alternatives,
            "alternatives, of which a part takes one",
        ),
        (
            SharedSteps::AllNeeded,
            "all needed, and are done one after another",
        ),
    ];
    let note = |(meaning, words): (SharedSteps, &str)| {
        let made = facts
            .products
            .entries
            .iter()
            .zip(requirements)
            .filter(|(_, it)| it.is_made());
        let sharing = made.filter(|(entry, _)| {
            let rows = &entry.facts.operations;
            let shares = |(place, row): (usize, &OperationFacts<'_>)| {
                rows[..place].iter().any(|it| it.shares_step_with(row))
            };
            entry.facts.shared_steps == meaning && rows.iter().enumerate().any(shares)
        });
        let names: Vec<&String> = sharing.map(|(entry, _)| &entry.name).collect();
        (!names.is_empty()).then(|| {
            format!(
                "Rows that share a step are {words}: in {}.",
                quoted_list(&names)
            )
        })
    };
    meanings.into_iter().filter_map(note).collect()
}

impl Maker<'_, '_> {
    fn name(&self, id: ProductId) -> Name {
        match self.requirements[id].known {
            Some(known) => self.network.products[known].name.clone(),
            None => self.facts.products.entries[id].name.as_str().into(),
        }
    }

    fn product(&self, id: ProductId) -> Read<Product> {
        let requirement = &self.requirements[id];
        let entry = &self.facts.products.entries[id];
        let facts = &entry.facts;
        let mut product = match requirement.known {
            Some(known) => self.network.products[known].clone(),
            None => Product {
                name: self.name(id),
                when_full: self.settings.new_when_full(),
                ..Product::default()
            },
        };
        let lot = self.lot(id, &product)?;
        product.lot_size = lot.round().clamp(1.0, limits::LOT.into()) as u32;
        product.demand = requirement.demand * if facts.is_demand_in_lots { lot } else { 1.0 }
            + requirement.for_stock;
        product.when_full = facts
            .when_full
            .or(self.settings.when_full)
            .unwrap_or(product.when_full);
        product.arrival_scv = facts.arrival_scv.unwrap_or(product.arrival_scv);
        product.due = facts
            .figures
            .get(Role::Due)
            .or(facts.allowances.get())
            .filter(|&due| due > 0.0)
            .or(product.due);
        product.priority = facts
            .priorities
            .get()
            .map_or(product.priority, |priority| priority.round() as i32);
        let cost = facts.figures.get(Role::UnitCost).unwrap_or(0.0);
        let earned = facts.figures.get(Role::Price).map(|price| price - cost);
        product.margin = facts
            .figures
            .get(Role::Margin)
            .or(earned)
            .unwrap_or(product.margin);
        if !facts.operations.is_empty() {
            let rounding = if product.demand > 0.0 {
                f64::from(product.lot_size) / lot
            } else {
                1.0
            };
            let Self {
                network,
                facts: all,
                stations,
                ..
            } = *self;
            let routing = Routing {
                network,
                facts: all,
                stations,
                entry,
                product: &product,
                rounding,
                ends: self.ends,
            };
            let is_correction = self.settings.merge == Merge::Steps
                && steps(facts).len() < product.operations.len();
            product.operations = if is_correction {
                routing.corrected()?
            } else {
                routing.whole()?
            };
        }
        if !facts.components.is_empty() {
            let component = |&(part, quantity): &(ProductId, u32)| Component {
                product: self.name(part),
                quantity,
            };
            product.components = requirement.components.iter().map(component).collect();
        }
        if !product.components.is_empty() {
            product.when_full = WhenFull::Queue;
        }
        Ok(product)
    }

    fn lot(&self, id: ProductId, product: &Product) -> Read<f64> {
        let Requirement {
            known,
            demand,
            for_stock,
            lot_of_parent,
            ..
        } = self.requirements[id];
        let entry = &self.facts.products.entries[id];
        let is_once_a_lot = |row: &OperationFacts<'_>| {
            let station = self.stations[row.stations[0]].map(|id| &self.network.stations[id]);
            let is_for_the_load = station.is_some_and(Station::loads_by_family);
            let has_changeovers = station.is_some_and(|station| self.ends.are_at(station));
            has_changeovers
                || setup(self.facts, row, row.stations[0]) > 0.0
                || row.work.per_lot > 0.0 && !is_for_the_load
        };
        let needs_lots =
            entry.facts.is_demand_in_lots || entry.facts.operations.iter().any(is_once_a_lot);
        let may_stay = known.is_some() || !needs_lots || demand + for_stock == 0.0;
        let inherited = if for_stock > 0.0 { lot_of_parent } else { None };
        let between_lots = self
            .settings
            .lots_every
            .and_then(|span| self.settings.length(span, self.facts.unit));
        let of_period = between_lots
            .map(|time| time * (demand + for_stock))
            .filter(|&pieces| pieces > 0.0);
        let stated = lot_size(&entry.facts, self.settings).or(of_period);
        let lot = stated
            .or(inherited)
            .or(may_stay.then_some(product.lot_size.into()));
        lot.ok_or_else(|| ImportFault::NoLotSize(entry.name.clone()).at(entry.place))
    }
}
