//! One number of a network, by name.

use super::DesignError;
use crate::model::{Item, Name, Network, Product, Station, StationId, TimeUnit};

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// `None` is the whole shop.
    pub owner: Option<Name>,
    pub field: Field,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Capacity,
    WaitingPlaces,
    Machines,
    Rate,
    Time,
    /// A factor on all that a station does.
    Speed,
    Scv,
    Mtbf,
    Mttr,
    Demand,
    /// A factor on every source and product.
    AllDemand,
    /// Of the operation at this index.
    OperationTime(usize),
    OperationScv(usize),
}

impl Field {
    /// The fields that `owner` has.
    pub fn of(network: &Network, owner: Option<Item>) -> Vec<Self> {
        match owner {
            None => vec![Self::AllDemand],
            Some(Item::Station(id)) => {
                let station = &network.stations[id];
                let timed = station.rate.map(|_| [Self::Rate, Self::Time]);
                let repaired = station.breakdowns.map(|_| [Self::Mtbf, Self::Mttr]);
                let always = [Self::Capacity, Self::WaitingPlaces, Self::Machines, Self::Speed, Self::Scv];
                always.into_iter().chain([timed, repaired].into_iter().flatten().flatten()).collect()
            }
            Some(Item::Source(_)) => vec![Self::Rate],
            Some(Item::Product(id)) => {
                let operations = 0..network.products[id].operations.len();
                let each = operations.flat_map(|index| [Self::OperationTime(index), Self::OperationScv(index)]);
                std::iter::once(Self::Demand).chain(each).collect()
            }
            Some(Item::Route(_)) => Vec::new(),
        }
    }

    /// The name on the command line.
    pub fn key(self) -> String {
        match self {
            Self::WaitingPlaces => "waiting_places".into(),
            Self::AllDemand => "demand".into(),
            Self::OperationTime(index) => format!("time{}", index + 1),
            Self::OperationScv(index) => format!("scv{}", index + 1),
            plain => format!("{plain:?}").to_lowercase(),
        }
    }

    /// The name in words, with the unit.
    pub fn title(self, unit: TimeUnit) -> String {
        match self {
            Self::Capacity | Self::Machines | Self::Scv => self.key(),
            Self::WaitingPlaces => "waiting places".into(),
            Self::Rate | Self::Demand => format!("{} (/{})", self.key(), unit.symbol()),
            Self::Time => unit.heading("process time"),
            Self::Speed | Self::AllDemand => format!("{} (× today's)", self.key()),
            Self::Mtbf | Self::Mttr => unit.heading(&self.key().to_uppercase()),
            Self::OperationTime(index) => unit.heading(&format!("time of operation {}", index + 1)),
            Self::OperationScv(index) => format!("scv of operation {}", index + 1),
        }
    }

    pub fn is_count(self) -> bool {
        matches!(self, Self::Capacity | Self::WaitingPlaces | Self::Machines)
    }
}

impl Parameter {
    /// `all` names the whole shop, unless something in it has that name; `*` always does.
    pub fn named(network: &Network, name: &str, key: &str) -> Result<Self, DesignError> {
        let item = network.find(name);
        if item.is_none() && !["all", "*"].contains(&name) {
            return Err(DesignError::UnknownName { kind: "station, source or product", name: name.into() });
        }
        let fields = Field::of(network, item);
        let field = fields.iter().find(|field| field.key() == key).ok_or_else(|| {
            let choices: Vec<String> = fields.iter().take(12).map(|field| field.key()).collect();
            DesignError::UnknownField { owner: name.into(), field: key.into(), choices: choices.join(", ") }
        })?;
        Ok(Self { owner: item.map(|_| name.into()), field: *field })
    }

    pub fn title(&self, unit: TimeUnit) -> String {
        format!("{} {}", self.owner.as_deref().unwrap_or("All"), self.field.title(unit))
    }

    /// `None` for unlimited room, and for what the network does not have.
    pub fn value(&self, network: &Network) -> Option<f64> {
        let Some(owner) = &self.owner else { return Some(1.0) };
        match (network.find(owner)?, self.field) {
            (Item::Station(id), field) => station_value(&network.stations[id], field),
            (Item::Source(id), _) => Some(network.sources[id].rate),
            (Item::Product(id), Field::OperationTime(index)) => Some(network.products[id].operations.get(index)?.time),
            (Item::Product(id), Field::OperationScv(index)) => network.products[id].operations.get(index)?.scv,
            (Item::Product(id), _) => Some(network.products[id].demand),
            (Item::Route(_), _) => None,
        }
    }

    pub fn set(&self, network: &mut Network, value: f64) {
        match self.owner.as_ref().map(|owner| network.find(owner)) {
            None => network.scale_demand(value),
            Some(Some(Item::Station(id))) => set_station(network, id, self.field, value),
            Some(Some(Item::Source(id))) => network.sources[id].rate = value,
            Some(Some(Item::Product(id))) => set_product(&mut network.products[id], self.field, value),
            Some(Some(Item::Route(_)) | None) => {}
        }
    }
}

fn station_value(station: &Station, field: Field) -> Option<f64> {
    match field {
        Field::Capacity => station.capacity.map(f64::from),
        Field::WaitingPlaces => station.waiting_places().map(f64::from),
        Field::Machines => Some(station.machines.into()),
        Field::Rate => station.rate,
        Field::Time => station.rate.map(f64::recip),
        Field::Speed => Some(1.0),
        Field::Scv => Some(station.scv),
        Field::Mtbf => station.breakdowns.map(|down| down.mtbf),
        Field::Mttr => station.breakdowns.map(|down| down.mttr),
        Field::Demand | Field::AllDemand | Field::OperationTime(_) | Field::OperationScv(_) => None,
    }
}

fn set_station(network: &mut Network, id: StationId, field: Field, value: f64) {
    let (station, count) = (&mut network.stations[id], value.round() as u32);
    match field {
        Field::Capacity => station.capacity = Some(count),
        Field::WaitingPlaces => station.capacity = Some(count.saturating_add(station.machines)),
        Field::Machines => {
            (station.machines, station.capacity) = (count, station.capacity.map(|places| places.max(count)))
        }
        Field::Rate => station.rate = Some(value),
        Field::Time => station.rate = Some(value.recip()),
        Field::Speed => network.speed_up(id, value),
        Field::Scv => station.scv = value,
        Field::Mtbf => station.breakdowns.iter_mut().for_each(|down| down.mtbf = value),
        Field::Mttr => station.breakdowns.iter_mut().for_each(|down| down.mttr = value),
        Field::Demand | Field::AllDemand | Field::OperationTime(_) | Field::OperationScv(_) => {}
    }
}

fn set_product(product: &mut Product, field: Field, value: f64) {
    match field {
        Field::OperationTime(index) => product.operations.get_mut(index).into_iter().for_each(|step| step.time = value),
        Field::OperationScv(index) => {
            product.operations.get_mut(index).into_iter().for_each(|step| step.scv = Some(value))
        }
        _ => product.demand = value,
    }
}
