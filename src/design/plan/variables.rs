//! What a plan may change.

use crate::design::error::DesignError;
use crate::model::{CrewId, Item, Name, Network, ProductId, Rule, Shop, StationId, limits};

/// What a plan changes only on request, because it has no price.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnpricedVariable {
    LotSize,
    Rule,
    WipLimit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecisionVariable {
    Machines(StationId),
    Places(StationId),
    Operators(CrewId),
    LotSize(ProductId),
    /// By its place in [`Rule::ALL`].
    Rule,
    /// [`UNLIMITED`] is none.
    WipLimit,
}

const GENEROUS_LOAD: f64 = 0.15;
pub const UNLIMITED: u32 = u32::MAX;

/// A value for each variable.
pub type Configuration = Vec<u32>;

pub struct DecisionSpace<'a> {
    pub network: &'a Network,
    pub variables: Vec<DecisionVariable>,
    /// Of one step up, per time unit.
    pub prices: Vec<f64>,
    /// Whether nothing has a price, so that each machine and operator counts as 1.
    pub counts_machines: bool,
}

/// One line of a plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub variable: DecisionVariable,
    pub name: Name,
    pub from: u32,
    pub to: u32,
}

impl<'a> DecisionSpace<'a> {
    pub fn new(
        network: &'a Network,
        shop: &Shop,
        locked: &[Name],
        unpriced: &[UnpricedVariable],
    ) -> Result<Self, DesignError> {
        if let Some(name) = locked.iter().find(|name| network.find(name).is_none()) {
            return Err(DesignError::UnknownName {
                kind: "station, crew or product",
                name: name.to_string(),
            });
        }
        let stations = network.stations.iter_enumerated();
        let mut priced: Vec<(DecisionVariable, f64)> = stations
            .clone()
            .map(|(id, _)| (DecisionVariable::Machines(id), shop.machine_price(id)))
            .collect();
        priced.extend(
            shop.crews
                .indices()
                .map(|id| (DecisionVariable::Operators(id), shop.operator_price(id))),
        );
        let counts_machines = priced.iter().all(|(_, price)| *price == 0.0)
            && stations.clone().all(|(_, it)| it.place_cost == 0.0);
        if counts_machines {
            priced = priced
                .into_iter()
                .map(|(variable, _)| (variable, 1.0))
                .collect();
        }
        priced.extend(
            stations
                .filter(|(_, it)| it.capacity.is_some())
                .map(|(id, it)| (DecisionVariable::Places(id), it.place_cost)),
        );
        priced.retain(|(_, price)| *price > 0.0);
        for freedom in unpriced {
            let ordered = network
                .products
                .iter_enumerated()
                .filter(|(_, product)| product.demand > 0.0);
            match freedom {
                UnpricedVariable::LotSize => {
                    priced.extend(ordered.map(|(id, _)| (DecisionVariable::LotSize(id), 0.0)))
                }
                UnpricedVariable::Rule => priced.push((DecisionVariable::Rule, 0.0)),
                UnpricedVariable::WipLimit => priced.push((DecisionVariable::WipLimit, 0.0)),
            }
        }
        priced.retain(|(variable, _)| {
            !variable
                .item()
                .and_then(|item| network.name_of(item))
                .is_some_and(|name| locked.contains(name))
        });
        priced.dedup();
        let (variables, prices) = priced.into_iter().unzip();
        Ok(Self {
            network,
            variables,
            prices,
            counts_machines,
        })
    }

    pub fn present(&self) -> Configuration {
        self.variables
            .iter()
            .map(|variable| variable.value(self.network))
            .collect()
    }

    pub fn network_at(&self, configuration: &[u32]) -> Network {
        let mut network = self.network.clone();
        for (variable, &value) in self.variables.iter().zip(configuration) {
            variable.set(&mut network, value);
        }
        network
    }

    /// The configuration at which the arithmetic of loads puts no station or crew above `load`, for `share` of the demand.
    pub fn at_load(&self, from: &Configuration, load: f64, share: f64) -> Configuration {
        let Ok(shop) = Shop::new(&self.network_at(from)) else {
            return from.clone();
        };
        let loads = shop.offered_loads();
        let needed = |(variable, &value): (&DecisionVariable, &u32)| {
            let now = match *variable {
                DecisionVariable::Machines(station) => loads.stations[station],
                DecisionVariable::Operators(crew) => loads.crews[crew],
                _ => return value,
            };
            ((share * now * f64::from(value) / load) as u32)
                .saturating_add(1)
                .min(variable.limits().1)
        };
        self.variables.iter().zip(from).map(needed).collect()
    }

    /// A shop with so much to spare that what it still misses cannot be bought.
    pub fn generous(&self) -> Configuration {
        let roomy = |(variable, value): (&DecisionVariable, u32)| match variable {
            DecisionVariable::Places(_) => (4 * value).max(50),
            _ => value,
        };
        self.variables
            .iter()
            .zip(self.at_load(&self.present(), GENEROUS_LOAD, 1.0))
            .map(roomy)
            .collect()
    }

    /// What the priced variables cost at this configuration.
    pub fn outlay(&self, configuration: &[u32]) -> f64 {
        self.prices
            .iter()
            .zip(configuration)
            .map(|(price, &value)| price * f64::from(value))
            .sum()
    }

    /// The places of the variables that have a price.
    pub fn priced(&self) -> impl Iterator<Item = usize> {
        (0..self.variables.len()).filter(|&place| self.prices[place] > 0.0)
    }

    /// One step up or down on a priced variable, if its limits allow. Many places go in larger steps.
    pub fn stepped(
        &self,
        configuration: &[u32],
        place: usize,
        is_up: bool,
    ) -> Option<Configuration> {
        let value = configuration[place];
        let (least, most) = self.variables[place].limits();
        let step = if let DecisionVariable::Places(_) = self.variables[place] {
            1 + value / 8
        } else {
            1
        };
        let value = if is_up {
            value + step
        } else {
            value.checked_sub(step)?
        };
        (least..=most)
            .contains(&value)
            .then(|| with(configuration, place, value))
    }

    /// The configurations one move of a free variable away. `wip` is the shop's at this configuration.
    pub fn free_moves(&self, configuration: &[u32], place: usize, wip: f64) -> Vec<Configuration> {
        let scaled = |value: f64, factors: &[f64]| {
            factors
                .iter()
                .map(|factor| (value * factor).round().max(1.0) as u32)
                .collect()
        };
        let mut values: Vec<u32> = match (self.variables[place], configuration[place]) {
            (DecisionVariable::LotSize(_), size) => scaled(size.into(), &[0.5, 0.75, 1.5, 2.0]),
            (DecisionVariable::Rule, _) => (0..Rule::ALL.len() as u32).collect(),
            (DecisionVariable::WipLimit, UNLIMITED) => scaled(wip, &[1.2, 1.6, 2.2]),
            (DecisionVariable::WipLimit, limit) => {
                [scaled(limit.into(), &[0.8, 1.25]), vec![UNLIMITED]].concat()
            }
            _ => Vec::new(),
        };
        values.dedup();
        values
            .into_iter()
            .filter(|&value| value != configuration[place])
            .map(|value| with(configuration, place, value))
            .collect()
    }

    pub fn changes(&self, configuration: &[u32]) -> Vec<Change> {
        let change = |(&variable, &to): (&DecisionVariable, &u32)| {
            let name = variable
                .item()
                .and_then(|item| self.network.name_of(item))
                .cloned()
                .unwrap_or_else(|| "all".into());
            Some(Change {
                variable,
                name,
                from: variable.value(self.network),
                to,
            })
            .filter(|change| change.from != to)
        };
        self.variables
            .iter()
            .zip(configuration)
            .filter_map(change)
            .collect()
    }
}

fn with(configuration: &[u32], place: usize, value: u32) -> Configuration {
    let mut changed = configuration.to_vec();
    changed[place] = value;
    changed
}

impl DecisionVariable {
    pub fn item(self) -> Option<Item> {
        match self {
            Self::Machines(id) | Self::Places(id) => Some(Item::Station(id)),
            Self::Operators(id) => Some(Item::Crew(id)),
            Self::LotSize(id) => Some(Item::Product(id)),
            Self::Rule | Self::WipLimit => None,
        }
    }

    /// As `sweep` names it.
    pub fn key(self) -> &'static str {
        match self {
            Self::Machines(_) => "machines",
            Self::Places(_) => "waiting_places",
            Self::Operators(_) => "size",
            Self::LotSize(_) => "lot_size",
            Self::Rule => "rule",
            Self::WipLimit => "wip_limit",
        }
    }

    pub fn limits(self) -> (u32, u32) {
        match self {
            Self::Machines(_) => (1, limits::MACHINES),
            Self::Operators(_) => (1, limits::CREW),
            Self::Places(_) => (0, limits::CAPACITY / 2),
            _ => (0, UNLIMITED),
        }
    }

    fn value(self, network: &Network) -> u32 {
        match self {
            Self::Machines(id) => network.stations[id].machines,
            Self::Places(id) => network.waiting_places(id).unwrap_or_default(),
            Self::Operators(id) => network.crews[id].size,
            Self::LotSize(id) => network.products[id].lot_size,
            Self::Rule => network.rule as u32,
            Self::WipLimit => network.wip_limit.unwrap_or(UNLIMITED),
        }
    }

    fn set(self, network: &mut Network, value: u32) {
        match self {
            Self::Machines(id) => network.set_machines(id, value),
            Self::Places(id) => network.set_waiting_places(id, Some(value)),
            Self::Operators(id) => network.crews[id].size = value,
            Self::LotSize(id) => network.products[id].lot_size = value,
            Self::Rule => network.rule = Rule::ALL[value as usize],
            Self::WipLimit => network.wip_limit = Some(value).filter(|&limit| limit != UNLIMITED),
        }
    }
}

impl Change {
    pub fn apply(&self, network: &mut Network) {
        self.variable.set(network, self.to);
    }

    /// One of its two values, as JSON has it.
    pub fn json(&self, value: u32) -> serde_json::Value {
        match self.variable {
            DecisionVariable::Rule => Rule::ALL[value as usize].word().into(),
            DecisionVariable::WipLimit if value == UNLIMITED => serde_json::Value::Null,
            _ => value.into(),
        }
    }

    /// Such as "add one machine at Mill".
    pub fn text(&self) -> String {
        let Self { name, from, to, .. } = self;
        let verb = if to > from { "add" } else { "remove" };
        let count = |noun: &str| match to.abs_diff(*from) {
            1 => format!("{verb} one {noun}"),
            count => format!("{verb} {count} {noun}s"),
        };
        match self.variable {
            DecisionVariable::Machines(_) => format!("{} at {name}", count("machine")),
            DecisionVariable::Places(_) => format!("{} at {name}", count("waiting place")),
            DecisionVariable::Operators(_) => format!("{} in {name}", count("operator")),
            DecisionVariable::LotSize(_) => format!("make {name} in lots of {to}, not {from}"),
            DecisionVariable::Rule => {
                format!("dispatch by the {} rule", Rule::ALL[*to as usize].word())
            }
            DecisionVariable::WipLimit if *to == UNLIMITED => "lift the WIP limit".into(),
            DecisionVariable::WipLimit => format!("limit WIP to {to}"),
        }
    }
}
