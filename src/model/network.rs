//! The shop as its user wrote it. Items refer to each other by name, and anything may be missing or wrong.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::file::whole;
use super::{Name, TimeUnit};
use crate::support::words::counted;

define_index_type! {
    pub struct StationId = u32;
    DISABLE_MAX_INDEX_CHECK = true;
    DEFAULT = StationId::from_raw_unchecked(0);
}
define_index_type! { pub struct SourceId = u32; }
define_index_type! { pub struct RouteId = u32; }
define_index_type! { pub struct ProductId = u32; }

/// A shop as it is drawn and saved: stations, sources, routes and products.
///
/// A network may be half built. Only [`solve`](crate::solve()) needs a valid one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub(crate) name: String,
    pub(crate) time_unit: TimeUnit,
    pub(crate) stations: IndexVec<StationId, Station>,
    pub(crate) sources: IndexVec<SourceId, Source>,
    pub(crate) routes: IndexVec<RouteId, Route>,
    pub(crate) products: IndexVec<ProductId, Product>,
}

/// Any one thing in a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Station(StationId),
    Source(SourceId),
    Route(RouteId),
    Product(ProductId),
}

/// The centre of a card on the canvas.
pub type Position = (f32, f32);

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Station {
    pub name: Name,
    /// Parts per time unit on each machine, for parts from plain sources.
    pub rate: Option<f64>,
    #[serde(default = "one", deserialize_with = "whole::required")]
    pub machines: u32,
    /// Counts the parts on the machines too. `None` is unlimited.
    #[serde(default, deserialize_with = "whole::optional")]
    pub capacity: Option<u32>,
    #[serde(default = "one")]
    pub scv: f64,
    pub breakdowns: Option<Breakdowns>,
    pub position: Option<Position>,
}

fn one<T: From<u8>>() -> T {
    T::from(1)
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Breakdowns {
    /// Mean working time between failures.
    pub mtbf: f64,
    /// Mean time to repair.
    pub mttr: f64,
}

/// What a source does when its first station is full.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum WhenFull {
    /// Poisson arrivals; the part is lost.
    #[default]
    Lose,
    /// A feeder that holds the part until there is room.
    Wait,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub name: Name,
    pub to: Option<Name>,
    pub rate: f64,
    #[serde(default)]
    pub when_full: WhenFull,
    pub position: Option<Position>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Route {
    pub from: Name,
    pub to: Name,
    pub probability: f64,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    pub name: Name,
    pub demand: f64,
    #[serde(default)]
    pub when_full: WhenFull,
    #[serde(default)]
    pub operations: Vec<Operation>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Operation {
    pub station: Name,
    pub time: f64,
    /// `None` takes the station's.
    pub scv: Option<f64>,
}

impl Station {
    /// One exponential machine with unlimited room and no rate.
    pub fn named(name: Name) -> Self {
        Self { name, rate: None, machines: 1, capacity: None, scv: 1.0, breakdowns: None, position: None }
    }

    /// Changes the number of machines and keeps the number of waiting places.
    pub fn set_machines(&mut self, machines: u32) {
        self.capacity = self.waiting_places().map(|places| places.saturating_add(machines));
        self.machines = machines;
    }

    pub fn waiting_places(&self) -> Option<u32> {
        self.capacity.map(|capacity| capacity.saturating_sub(self.machines))
    }
}

impl Network {
    /// Stations by name. Where a name stands twice, the first has it.
    pub(crate) fn station_ids(&self) -> FxHashMap<&str, StationId> {
        self.stations.iter_enumerated().rev().map(|(id, station)| (&*station.name, id)).collect()
    }

    /// Every station, source and product with its name.
    pub(crate) fn names(&self) -> impl Iterator<Item = (Item, &Name)> {
        let stations = self.stations.iter_enumerated().map(|(id, station)| (Item::Station(id), &station.name));
        let sources = self.sources.iter_enumerated().map(|(id, source)| (Item::Source(id), &source.name));
        let products = self.products.iter_enumerated().map(|(id, product)| (Item::Product(id), &product.name));
        stations.chain(sources).chain(products)
    }

    pub(crate) fn find(&self, name: &str) -> Option<Item> {
        self.names().find(|(_, other)| &***other == name).map(|(item, _)| item)
    }

    /// Such as "3 stations, 1 source, 2 routes".
    pub(crate) fn census(&self) -> String {
        let counts = [self.stations.len(), self.sources.len(), self.routes.len(), self.products.len()];
        let present = counts.into_iter().zip(["station", "source", "route", "product"]).filter(|&(count, _)| count > 0);
        present.map(|(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(", ")
    }

    /// The stations, then the sources: what has a card on the canvas.
    pub(crate) fn cards(&self) -> impl Iterator<Item = Item> + use<> {
        let stations = (0..self.stations.len()).map(|index| Item::Station(StationId::new(index)));
        stations.chain((0..self.sources.len()).map(|index| Item::Source(SourceId::new(index))))
    }

    pub(crate) fn position(&self, item: Item) -> Option<Position> {
        match item {
            Item::Station(id) => self.stations.get(id)?.position,
            Item::Source(id) => self.sources.get(id)?.position,
            Item::Route(_) | Item::Product(_) => None,
        }
    }

    pub(crate) fn set_position(&mut self, item: Item, position: Position) {
        let place = match item {
            Item::Station(id) => self.stations.get_mut(id).map(|station| &mut station.position),
            Item::Source(id) => self.sources.get_mut(id).map(|source| &mut source.position),
            Item::Route(_) | Item::Product(_) => None,
        };
        place.into_iter().for_each(|place| *place = Some(position));
    }

    pub(crate) fn name_of(&self, item: Item) -> Option<&Name> {
        match item {
            Item::Station(id) => Some(&self.stations.get(id)?.name),
            Item::Source(id) => Some(&self.sources.get(id)?.name),
            Item::Product(id) => Some(&self.products.get(id)?.name),
            Item::Route(_) => None,
        }
    }

    pub(crate) fn has(&self, item: Item) -> bool {
        self.name_of(item).is_some() || matches!(item, Item::Route(id) if id < self.routes.len())
    }

    /// The share of each station's parts that its routes send on.
    pub(crate) fn routed_shares(&self) -> IndexVec<StationId, f64> {
        let ids = self.station_ids();
        let mut shares = index_vec::index_vec![0.0; self.stations.len()];
        for route in &self.routes {
            if let Some(&from) = ids.get(&*route.from) {
                shares[from] += route.probability;
            }
        }
        shares
    }

    /// Changes the time unit and converts every number, so that the shop stays the same.
    pub(crate) fn convert_to(&mut self, unit: TimeUnit) {
        let stretch = self.time_unit.length_in(unit);
        self.time_unit = unit;
        for station in &mut self.stations {
            station.rate = station.rate.map(|rate| rate / stretch);
            if let Some(breakdowns) = &mut station.breakdowns {
                breakdowns.mtbf *= stretch;
                breakdowns.mttr *= stretch;
            }
        }
        self.scale_demand(1.0 / stretch);
        for operation in self.products.iter_mut().flat_map(|product| &mut product.operations) {
            operation.time *= stretch;
        }
    }

    pub(crate) fn scale_demand(&mut self, factor: f64) {
        self.sources.iter_mut().for_each(|source| source.rate *= factor);
        self.products.iter_mut().for_each(|product| product.demand *= factor);
    }

    /// Makes a station `factor` times as fast at everything it does.
    pub(crate) fn speed_up(&mut self, id: StationId, factor: f64) {
        let station = &mut self.stations[id];
        station.rate = station.rate.map(|rate| rate * factor);
        for operation in self.products.iter_mut().flat_map(|product| &mut product.operations) {
            if operation.station == station.name {
                operation.time /= factor;
            }
        }
    }
}
