//! Reaches any field of a network by its owner and its key.

use super::changeover::Changeover;
use super::field::{Fields, Kind, Section, Spec, Target, Value};
use super::name::Name;
use super::network::{CrewId, Item, Network, ProductId, RouteId, SourceId, StationId};
use super::time_unit::TimeUnit;

/// Anything that has fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Shop,
    Transport,
    Crew(CrewId),
    Station(StationId),
    Changeover {
        station: StationId,
        place: usize,
    },
    Source(SourceId),
    Route(RouteId),
    Product(ProductId),
    /// `way` is 0 for the operation itself, and counts its alternatives from 1.
    Operation {
        product: ProductId,
        step: usize,
        way: usize,
    },
    Component {
        product: ProductId,
        place: usize,
    },
}

impl Owner {
    pub fn of(item: Item) -> Option<Self> {
        match item {
            Item::Station(id) => Some(Self::Station(id)),
            Item::Source(id) => Some(Self::Source(id)),
            Item::Route(id) => Some(Self::Route(id)),
            Item::Product(id) => Some(Self::Product(id)),
            Item::Crew(id) => Some(Self::Crew(id)),
            Item::Calendar(_) => None,
        }
    }

    /// The item that it is, or is a part of.
    pub fn item(self) -> Option<Item> {
        match self {
            Self::Shop | Self::Transport => None,
            Self::Crew(id) => Some(Item::Crew(id)),
            Self::Station(station) | Self::Changeover { station, .. } => {
                Some(Item::Station(station))
            }
            Self::Source(id) => Some(Item::Source(id)),
            Self::Route(id) => Some(Item::Route(id)),
            Self::Product(product)
            | Self::Operation { product, .. }
            | Self::Component { product, .. } => Some(Item::Product(product)),
        }
    }
}

impl Network {
    /// In the order of the file.
    pub(crate) fn owners(&self) -> Vec<Owner> {
        let mut owners = vec![Owner::Shop];
        owners.extend(self.transport.as_ref().map(|_| Owner::Transport));
        owners.extend(self.crews.indices().map(Owner::Crew));
        for (station, item) in self.stations.iter_enumerated() {
            owners.push(Owner::Station(station));
            owners.extend(
                (0..item.changeovers.len()).map(|place| Owner::Changeover { station, place }),
            );
        }
        owners.extend(self.sources.indices().map(Owner::Source));
        owners.extend(self.routes.indices().map(Owner::Route));
        for (product, item) in self.products.iter_enumerated() {
            owners.push(Owner::Product(product));
            owners.extend(
                (0..item.components.len()).map(|place| Owner::Component { product, place }),
            );
            owners.extend(self.operations_of(product));
        }
        owners
    }

    /// Each operation, followed by its alternatives.
    pub(crate) fn operations_of(&self, product: ProductId) -> impl Iterator<Item = Owner> {
        let operations = self.products[product].operations.iter().enumerate();
        operations.flat_map(move |(step, operation)| {
            (0..=operation.alternatives.len()).map(move |way| Owner::Operation {
                product,
                step,
                way,
            })
        })
    }

    pub(crate) fn record(&self, owner: Owner) -> Option<&dyn Fields> {
        Some(match owner {
            Owner::Shop => self,
            Owner::Transport => self.transport.as_ref()?,
            Owner::Crew(id) => self.crews.get(id)?,
            Owner::Station(id) => self.stations.get(id)?,
            Owner::Changeover { station, place } => {
                self.stations.get(station)?.changeovers.get(place)?
            }
            Owner::Source(id) => self.sources.get(id)?,
            Owner::Route(id) => self.routes.get(id)?,
            Owner::Product(id) => self.products.get(id)?,
            Owner::Operation { product, step, way } => self
                .products
                .get(product)?
                .operations
                .get(step)?
                .ways()
                .nth(way)?,
            Owner::Component { product, place } => {
                self.products.get(product)?.components.get(place)?
            }
        })
    }

    fn record_mut(&mut self, owner: Owner) -> Option<&mut dyn Fields> {
        Some(match owner {
            Owner::Shop => self,
            Owner::Transport => self.transport.as_mut()?,
            Owner::Crew(id) => self.crews.get_mut(id)?,
            Owner::Station(id) => self.stations.get_mut(id)?,
            Owner::Changeover { station, place } => {
                self.stations.get_mut(station)?.changeovers.get_mut(place)?
            }
            Owner::Source(id) => self.sources.get_mut(id)?,
            Owner::Route(id) => self.routes.get_mut(id)?,
            Owner::Product(id) => self.products.get_mut(id)?,
            Owner::Operation { product, step, way } => {
                let operation = self.products.get_mut(product)?.operations.get_mut(step)?;
                if way == 0 {
                    operation
                } else {
                    operation.alternatives.get_mut(way - 1)?
                }
            }
            Owner::Component { product, place } => {
                self.products.get_mut(product)?.components.get_mut(place)?
            }
        })
    }

    /// Empty for an owner that the network does not have.
    pub(crate) fn entries_of(&self, owner: Owner) -> Vec<(&'static Spec, Value)> {
        self.record(owner).map(Fields::entries).unwrap_or_default()
    }

    pub(crate) fn value_of(&self, owner: Owner, key: &str) -> Value {
        self.record(owner)
            .map_or(Value::Absent, |record| record.get(key))
    }

    /// Whether the field could be given a value there.
    pub(crate) fn has_use_for(&self, owner: Owner, spec: &Spec) -> bool {
        match owner {
            Owner::Operation { way: 1.., .. } if spec.section == Section::Path => false,
            Owner::Operation { step: 0, .. } if spec.key == "share" => false,
            Owner::Operation { .. } if spec.group == Some("batch") => self
                .station_of(owner)
                .is_some_and(|id| self.stations[id].loads_by_family()),
            Owner::Station(id) if spec.key == "by_family" => self.stations[id].batch.is_some(),
            Owner::Station(id) if spec.key == "backup_crews" => self.stations[id].crew.is_some(),
            _ => true,
        }
    }

    pub(crate) fn put(&mut self, owner: Owner, key: &str, value: Value) {
        if let Some(record) = self.record_mut(owner) {
            record.set(key, value);
        }
    }

    /// As [`Self::put`], for a person's edit: a station whose machines or batch change keeps its waiting places, and new
    /// rework repeats its own operation.
    pub(crate) fn adjust(&mut self, owner: Owner, key: &str, value: Value) {
        if let Owner::Operation { step, .. } = owner
            && key == "probability"
            && self.value_of(owner, key) == Value::Absent
        {
            self.put(owner, key, value);
            return self.put(owner, "to", (step as u32 + 1).into());
        }
        match self.station_of(owner) {
            Some(id) => self.keeping_waiting_places(id, |network| network.put(owner, key, value)),
            None => self.put(owner, key, value),
        }
    }

    /// The station itself, or the one where an operation is done.
    pub(crate) fn station_of(&self, owner: Owner) -> Option<StationId> {
        if let Owner::Station(id) = owner {
            return (id < self.stations.len()).then_some(id);
        }
        let name = self.value_of(owner, "station").word()?;
        self.stations.position(|station| station.name == name)
    }

    /// The owner as a sentence names it.
    pub(crate) fn describe(&self, owner: Owner) -> String {
        let name = owner
            .item()
            .and_then(|item| self.name_of(item))
            .cloned()
            .unwrap_or_default();
        match owner {
            Owner::Shop => "the shop".into(),
            Owner::Transport => "the transport".into(),
            Owner::Route(id) => format!(
                "the route from \"{}\" to \"{}\"",
                self.routes[id].from, self.routes[id].to
            ),
            Owner::Changeover { station, place } => {
                let Changeover { from, to, .. } = &self.stations[station].changeovers[place];
                format!("the changeover from \"{from}\" to \"{to}\" at \"{name}\"")
            }
            Owner::Operation { step, way: 0, .. } => {
                format!("operation {} of \"{name}\"", step + 1)
            }
            Owner::Operation { step, way, .. } => {
                format!("alternative {way} of operation {} of \"{name}\"", step + 1)
            }
            Owner::Component { place, .. } => format!("component {} of \"{name}\"", place + 1),
            Owner::Crew(_) | Owner::Station(_) | Owner::Source(_) | Owner::Product(_) => {
                format!("\"{name}\"")
            }
        }
    }

    /// The names that a reference to `target` may hold.
    pub(crate) fn choices(&self, target: Target) -> Vec<&Name> {
        self.names()
            .filter(|(item, _)| item.noun() == target.noun())
            .map(|(_, name)| name)
            .collect()
    }

    /// Gives each field for which `change` has a new value that value.
    pub(crate) fn change_fields(&mut self, change: impl Fn(&Spec, &Value) -> Option<Value>) {
        for owner in self.owners() {
            for (spec, value) in self.entries_of(owner) {
                if let Some(new) = change(spec, &value) {
                    self.put(owner, spec.key, new);
                }
            }
        }
    }

    /// Changes the time unit and converts every number, so that the shop stays the same.
    pub(crate) fn convert_to(&mut self, unit: TimeUnit) {
        let stretch = self.time_unit.length_in(unit);
        self.time_unit = unit;
        self.change_fields(|spec, value| Some(spec.kind.rescaled(value.number()?, stretch).into()));
    }

    /// Gives every reference the name that `renamed` has for it. With none, the reference goes.
    pub(crate) fn redirect(&mut self, renamed: impl Fn(Target, &Name) -> Option<Name>) {
        self.change_fields(|spec, value| match (spec.kind, value) {
            (Kind::Reference(target), Value::Word(name)) => Some(renamed(target, name).into()),
            (Kind::References(target), Value::Words(names)) => Some(Value::Words(
                names
                    .iter()
                    .filter_map(|name| renamed(target, name))
                    .collect(),
            )),
            _ => None,
        });
    }
}
