//! What a plan may change.

use super::shifts::CalendarChoices;
use crate::model::{
    CrewId, Item, Name, Network, Owner, ProductId, Rule, StationId, VEHICLES, limits,
};

/// What a plan changes only on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionalVariable {
    LotSize,
    Rule,
    WipLimit,
    /// The calendars of the stations and crews that pay by open time.
    Shifts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecisionVariable {
    Machines(StationId),
    Places(StationId),
    Operators(CrewId),
    Vehicles,
    /// By its place among the [`CalendarChoices`].
    StationCalendar(StationId),
    CrewCalendar(CrewId),
    LotSize(ProductId),
    /// By its place in [`Rule::ALL`].
    Rule,
    /// [`UNLIMITED`] is none.
    WipLimit,
}

pub const UNLIMITED: u32 = u32::MAX;

/// One line of a plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub variable: DecisionVariable,
    pub name: Name,
    pub from: u32,
    pub to: u32,
    pub calendars: CalendarChoices,
}

impl DecisionVariable {
    pub fn item(self) -> Option<Item> {
        match self {
            Self::Machines(id) | Self::Places(id) | Self::StationCalendar(id) => {
                Some(Item::Station(id))
            }
            Self::Operators(id) | Self::CrewCalendar(id) => Some(Item::Crew(id)),
            Self::LotSize(id) => Some(Item::Product(id)),
            Self::Vehicles | Self::Rule | Self::WipLimit => None,
        }
    }

    /// Of what it belongs to, unless that is the whole shop.
    pub fn name(self, network: &Network) -> Option<Name> {
        match self {
            Self::Vehicles => Some(VEHICLES.into()),
            _ => network.name_of(self.item()?).cloned(),
        }
    }

    /// As `sweep` names it.
    pub fn key(self) -> &'static str {
        match self {
            Self::Machines(_) => "machines",
            Self::Places(_) => "waiting_places",
            Self::Operators(_) => "size",
            Self::Vehicles => "vehicles",
            Self::StationCalendar(_) | Self::CrewCalendar(_) => "calendar",
            Self::LotSize(_) => "lot_size",
            Self::Rule => "rule",
            Self::WipLimit => "wip_limit",
        }
    }

    pub fn limits(self) -> (u32, u32) {
        match self {
            Self::Machines(_) => (1, limits::MACHINES),
            Self::Operators(_) => (1, limits::CREW),
            Self::Vehicles => (1, limits::VEHICLES),
            Self::Places(_) => (0, limits::CAPACITY / 2),
            _ => (0, UNLIMITED),
        }
    }

    pub fn is_calendar(self) -> bool {
        matches!(self, Self::StationCalendar(_) | Self::CrewCalendar(_))
    }

    pub fn value(self, network: &Network, calendars: &CalendarChoices) -> u32 {
        match self {
            Self::Machines(id) => network.stations[id].machines,
            Self::Places(id) => network.waiting_places(id).unwrap_or_default(),
            Self::Operators(id) => network.crews[id].size,
            Self::Vehicles => network
                .value_of(Owner::Transport, self.key())
                .count()
                .unwrap_or_default(),
            Self::StationCalendar(id) => {
                calendars.value(network, network.stations[id].calendar.as_ref())
            }
            Self::CrewCalendar(id) => calendars.value(network, network.crews[id].calendar.as_ref()),
            Self::LotSize(id) => network.products[id].lot_size,
            Self::Rule => network.rule as u32,
            Self::WipLimit => network.wip_limit.unwrap_or(UNLIMITED),
        }
    }

    pub fn set(self, network: &mut Network, calendars: &CalendarChoices, value: u32) {
        match self {
            Self::Machines(id) => network.set_machines(id, value),
            Self::Places(id) => network.set_waiting_places(id, Some(value)),
            Self::Operators(id) => network.crews[id].size = value,
            Self::Vehicles => network.put(Owner::Transport, self.key(), value.into()),
            _ if self.is_calendar() && value == self.value(network, calendars) => {}
            Self::StationCalendar(id) => {
                network.stations[id].calendar = calendars.as_own(network, value)
            }
            Self::CrewCalendar(id) => network.crews[id].calendar = calendars.as_own(network, value),
            Self::LotSize(id) => network.products[id].lot_size = value,
            Self::Rule => network.rule = Rule::ALL[value as usize],
            Self::WipLimit => network.wip_limit = Some(value).filter(|&limit| limit != UNLIMITED),
        }
    }
}

impl Change {
    pub fn apply(&self, network: &mut Network) {
        self.variable.set(network, &self.calendars, self.to);
    }

    /// One of its two values, as JSON has it.
    pub fn json(&self, value: u32) -> serde_json::Value {
        match self.variable {
            DecisionVariable::Rule => Rule::ALL[value as usize].word().into(),
            DecisionVariable::WipLimit if value == UNLIMITED => serde_json::Value::Null,
            _ if self.variable.is_calendar() => {
                self.calendars.name(value).map(ToString::to_string).into()
            }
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
        let hours = || {
            let [before, after] = [*from, *to].map(|value| {
                self.calendars
                    .name(value)
                    .map_or("always".into(), |name| format!("\"{name}\""))
            });
            format!("{after} in place of {before}")
        };
        match self.variable {
            DecisionVariable::Machines(_) => format!("{} at {name}", count("machine")),
            DecisionVariable::Places(_) => format!("{} at {name}", count("waiting place")),
            DecisionVariable::Operators(_) => format!("{} in {name}", count("operator")),
            DecisionVariable::Vehicles => count("vehicle"),
            DecisionVariable::StationCalendar(_) => format!("open {name} {}", hours()),
            DecisionVariable::CrewCalendar(_) => format!("have {name} work {}", hours()),
            DecisionVariable::LotSize(_) => format!("make {name} in lots of {to}, not {from}"),
            DecisionVariable::Rule => {
                format!("dispatch by the {} rule", Rule::ALL[*to as usize].word())
            }
            DecisionVariable::WipLimit if *to == UNLIMITED => "lift the WIP limit".into(),
            DecisionVariable::WipLimit => format!("limit WIP to {to}"),
        }
    }
}
