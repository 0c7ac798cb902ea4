//! One number of a network, by name: any field, or one of a few that follow from them.

use super::error::DesignError;
use crate::model::field::{Kind, Spec, Value};
use crate::model::{Item, Name, Network, Owner, ShownUnit};

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Of its station, source, product or crew. `None` is the whole shop.
    pub name: Option<Name>,
    owner: Owner,
    /// Which of several operations, components or routes it belongs to, as in `time2`.
    suffix: String,
    kind: ParameterKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum ParameterKind {
    Field(&'static Spec),
    WaitingPlaces,
    ProcessTime,
    /// A factor on all that a station does.
    Speed,
    /// A factor on every source and product.
    AllDemand,
}

impl Parameter {
    /// The numbers of an item, or of the shop as a whole.
    pub fn all_of(network: &Network, item: Option<Item>) -> Vec<Self> {
        let name = item.and_then(|item| network.name_of(item)).cloned();
        let Some(owner) = item.map_or(Some(Owner::Shop), Owner::of) else {
            return Vec::new();
        };
        let of = |owner: Owner, suffix: &str, kind: ParameterKind| Self {
            name: name.clone(),
            owner,
            suffix: suffix.into(),
            kind,
        };
        let fields = |owner: Owner, suffix: String| -> Vec<Self> {
            // Half of a pair, such as a time between failures without a repair time, means nothing.
            let is_whole = |spec: &Spec, value: &Value| {
                *value != Value::Absent
                    || spec.group.is_none()
                    || (spec.kind == Kind::Count && spec.absent.is_some())
            };
            let entries = network.entries_of(owner).into_iter();
            let numbers = entries.filter(|(spec, value)| {
                spec.is_number() && is_whole(spec, value) && network.has_use_for(owner, spec)
            });
            numbers
                .map(|(spec, _)| of(owner, &suffix, ParameterKind::Field(spec)))
                .collect()
        };
        let mut all = fields(owner, String::new());
        match owner {
            Owner::Shop => {
                all.insert(0, of(owner, "", ParameterKind::AllDemand));
                all.extend(fields(Owner::Transport, String::new()));
            }
            Owner::Station(id) => {
                let station = &network.stations[id];
                all.retain(|parameter| station.rate.is_some() || parameter.key() != "rate");
                all.sort_by_key(|parameter| parameter.key() != "capacity");
                let timed = station.rate.map(|_| ParameterKind::ProcessTime);
                all.splice(
                    1..1,
                    [ParameterKind::WaitingPlaces, ParameterKind::Speed]
                        .into_iter()
                        .chain(timed)
                        .map(|kind| of(owner, "", kind)),
                );
                let routes = network
                    .routes
                    .iter_enumerated()
                    .filter(|(_, route)| route.from == station.name);
                all.extend(
                    (1..).zip(routes).flat_map(|(number, (id, _))| {
                        fields(Owner::Route(id), format!("{number}"))
                    }),
                );
            }
            Owner::Product(product) => {
                for owner in network.operations_of(product) {
                    if let Owner::Operation { step, way, .. } = owner {
                        let alternative = if way > 0 {
                            format!("_{way}")
                        } else {
                            String::new()
                        };
                        all.extend(fields(owner, format!("{}{alternative}", step + 1)));
                    }
                }
                for place in 0..network.products[product].components.len() {
                    all.extend(fields(
                        Owner::Component { product, place },
                        format!("{}", place + 1),
                    ));
                }
            }
            _ => {}
        }
        all
    }

    /// `all` names the whole shop, unless something in it has that name; `*` always does.
    pub fn named(network: &Network, name: &str, key: &str) -> Result<Self, DesignError> {
        let mut items: Vec<_> = network
            .names()
            .filter(|(_, other)| &***other == name)
            .map(|(item, _)| Some(item))
            .collect();
        if items.is_empty() && ["all", "*"].contains(&name) {
            items.push(None);
        }
        let all: Vec<Self> = items
            .into_iter()
            .flat_map(|item| Self::all_of(network, item))
            .collect();
        if all.is_empty() {
            return Err(DesignError::UnknownName {
                kind: "station, source, product or crew",
                name: name.into(),
            });
        }
        let bare = key
            .trim_start_matches("batch_")
            .trim_start_matches("rework_");
        all.iter()
            .find(|parameter| parameter.key() == bare)
            .cloned()
            .ok_or_else(|| {
                let choices: Vec<String> = all.iter().take(20).map(Self::key).collect();
                DesignError::UnknownField {
                    owner: name.into(),
                    field: key.into(),
                    choices: choices.join(", "),
                }
            })
    }

    /// The name on the command line.
    pub fn key(&self) -> String {
        let stem = match self.kind {
            ParameterKind::Field(spec) => spec.key,
            ParameterKind::WaitingPlaces => "waiting_places",
            ParameterKind::ProcessTime => "time",
            ParameterKind::Speed => "speed",
            ParameterKind::AllDemand => "demand",
        };
        format!("{stem}{}", self.suffix)
    }

    /// The number in words.
    pub fn label(&self) -> String {
        let words = match self.kind {
            ParameterKind::Field(spec) => spec.label,
            ParameterKind::WaitingPlaces => "Waiting places",
            ParameterKind::ProcessTime => "Process time",
            ParameterKind::Speed => "Speed (× today's)",
            ParameterKind::AllDemand => "Demand (× today's)",
        };
        match self.owner {
            Owner::Operation { step, way: 0, .. } => format!("{words} of operation {}", step + 1),
            Owner::Operation { step, way, .. } => {
                format!("{words} of operation {}, alternative {way}", step + 1)
            }
            Owner::Component { .. } => format!("{words} of component {}", self.suffix),
            Owner::Route(_) => format!("{words} of route {}", self.suffix),
            _ => words.into(),
        }
    }

    pub fn title(&self) -> String {
        format!(
            "{}: {}",
            self.name.as_deref().unwrap_or("Whole shop"),
            self.label()
        )
    }

    /// For values that are about as large as `typical`.
    pub fn unit(&self, network: &Network, typical: f64) -> ShownUnit {
        match self.kind {
            ParameterKind::Field(spec) => ShownUnit::of_field(network, self.owner, spec, typical),
            ParameterKind::ProcessTime => ShownUnit::of_time(network.time_unit, typical),
            _ => ShownUnit::plain(),
        }
    }

    /// The field that it is, unless it only follows from fields.
    pub fn field(&self) -> Option<(Owner, &'static Spec)> {
        match self.kind {
            ParameterKind::Field(spec) => Some((self.owner, spec)),
            _ => None,
        }
    }

    pub fn is_process_time(&self) -> bool {
        self.kind == ParameterKind::ProcessTime
    }

    fn kind(&self) -> Option<Kind> {
        match self.kind {
            ParameterKind::Field(spec) => Some(spec.kind),
            ParameterKind::WaitingPlaces => Some(Kind::Count),
            _ => None,
        }
    }

    pub fn is_count(&self) -> bool {
        self.kind() == Some(Kind::Count)
    }

    /// `None` for a field without a value, such as unlimited room.
    pub fn value(&self, network: &Network) -> Option<f64> {
        match (self.kind, self.owner) {
            (ParameterKind::Field(spec), owner) => network.value_of(owner, spec.key).number(),
            (ParameterKind::WaitingPlaces, Owner::Station(id)) => network
                .stations
                .get(id)
                .and_then(|_| network.waiting_places(id))
                .map(f64::from),
            (ParameterKind::ProcessTime, Owner::Station(id)) => {
                network.stations.get(id)?.rate.map(f64::recip)
            }
            _ => Some(1.0),
        }
    }

    /// A range around its present value that is worth a look.
    pub fn usual_range(&self, network: &Network) -> (f64, f64) {
        let value = self.value(network);
        let least = match self.owner {
            Owner::Station(id) if self.key() == "capacity" => network.places_on_machines(id).into(),
            _ => f64::from(self.kind != ParameterKind::WaitingPlaces),
        };
        match (self.kind(), value) {
            (Some(Kind::Count), Some(value @ 12.0..)) => {
                ((value / 4.0).ceil().max(least), 3.0 * value)
            }
            (Some(Kind::Count), _) if ["machines", "size"].contains(&&*self.key()) => {
                (1.0, value.unwrap_or(1.0) + 3.0)
            }
            (Some(Kind::Count), _) => (least, value.unwrap_or(least) + 8.0),
            (Some(Kind::Scv), _) => (0.0, 2.0),
            (Some(Kind::Share), _) => (0.0, (2.0 * value.unwrap_or(0.0)).clamp(0.1, 1.0)),
            (_, Some(value)) if value > 0.0 => (0.5 * value, 1.5 * value),
            _ => (0.5, 1.5),
        }
    }

    pub fn set(&self, network: &mut Network, value: f64) {
        match (self.kind, self.owner) {
            (ParameterKind::Field(spec), owner) => network.put(owner, spec.key, value.into()),
            (ParameterKind::WaitingPlaces, Owner::Station(id)) => {
                network.set_waiting_places(id, Some(value.round() as u32))
            }
            (ParameterKind::ProcessTime, Owner::Station(id)) => {
                network.stations[id].rate = Some(value.recip())
            }
            (ParameterKind::Speed, Owner::Station(id)) => network.speed_up(id, value),
            _ => network.scale_demand(value),
        }
        // More machines, or larger batches, need the places on them.
        if let Some(id) = network.station_of(self.owner)
            && self.key() != "capacity"
        {
            let least = network.places_on_machines(id);
            let station = &mut network.stations[id];
            station.capacity = station.capacity.map(|places| places.max(least));
        }
    }
}
