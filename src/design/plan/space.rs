//! The variables of one request, with their prices and their steps.

use super::shifts::CalendarChoices;
use super::variables::{Change, DecisionVariable, OptionalVariable, UNLIMITED};
use crate::design::error::DesignError;
use crate::model::{Name, Network, Rule, Shop, VEHICLES};

const GENEROUS_LOAD: f64 = 0.15;

/// A value for each variable.
pub type Configuration = Vec<u32>;

/// Of one machine, operator or place, per time unit.
#[derive(Clone, Copy, Default)]
struct UnitPrice {
    /// On the calendar that it has today.
    today: f64,
    /// Where a variable chooses its calendar: that variable's place, and what the whole clock would add to no hours.
    by_hours: Option<(usize, f64)>,
}

pub struct DecisionSpace<'a> {
    pub network: &'a Network,
    pub variables: Vec<DecisionVariable>,
    pub calendars: CalendarChoices,
    unit_prices: Vec<UnitPrice>,
    present: Configuration,
    /// Whether nothing has a price, so that each machine and operator counts as 1.
    pub counts_machines: bool,
}

impl<'a> DecisionSpace<'a> {
    pub fn new(
        network: &'a Network,
        shop: &Shop,
        locked: &[Name],
        optional: &[OptionalVariable],
    ) -> Result<Self, DesignError> {
        if let Some(name) = locked
            .iter()
            .find(|name| network.find(name).is_none() && &***name != VEHICLES)
        {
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
        priced.extend(
            shop.vehicle_time()
                .map(|_| (DecisionVariable::Vehicles, shop.vehicle_price())),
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
        let is_first =
            |&(place, freedom): &(usize, &OptionalVariable)| !optional[..place].contains(freedom);
        for (_, freedom) in optional.iter().enumerate().filter(is_first) {
            let ordered = network
                .products
                .iter_enumerated()
                .filter(|(_, product)| product.demand > 0.0);
            match freedom {
                OptionalVariable::LotSize => {
                    priced.extend(ordered.map(|(id, _)| (DecisionVariable::LotSize(id), 0.0)))
                }
                OptionalVariable::Shifts => {
                    priced.extend(paid_by_the_hour(network).map(|variable| (variable, 0.0)))
                }
                OptionalVariable::Rule => priced.push((DecisionVariable::Rule, 0.0)),
                OptionalVariable::WipLimit => priced.push((DecisionVariable::WipLimit, 0.0)),
            }
        }
        priced.retain(|(variable, _)| {
            !variable
                .name(network)
                .is_some_and(|name| locked.contains(&name))
        });
        let variables: Vec<DecisionVariable> =
            priced.iter().map(|&(variable, _)| variable).collect();
        let unit_price = |&(variable, today): &(DecisionVariable, f64)| UnitPrice {
            today,
            by_hours: price_by_hours(network, &variables, variable),
        };
        let calendars = CalendarChoices::of(network);
        Ok(Self {
            network,
            unit_prices: priced.iter().map(unit_price).collect(),
            present: variables
                .iter()
                .map(|variable| variable.value(network, &calendars))
                .collect(),
            variables,
            calendars,
            counts_machines,
        })
    }

    pub fn present(&self) -> Configuration {
        self.present.clone()
    }

    pub fn network_at(&self, configuration: &[u32]) -> Network {
        let mut network = self.network.clone();
        for (variable, &value) in self.variables.iter().zip(configuration) {
            variable.set(&mut network, &self.calendars, value);
        }
        network
    }

    /// Calendars may leave a station and its crew no hour together.
    pub fn is_valid(&self, configuration: &[u32]) -> bool {
        Shop::new(&self.network_at(configuration)).is_ok()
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
                DecisionVariable::Vehicles => loads.vehicles.unwrap_or_default(),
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
            .zip(self.at_load(&self.with_longest_weeks(), GENEROUS_LOAD, 1.0))
            .map(roomy)
            .collect()
    }

    /// What the priced variables cost at this configuration.
    pub fn outlay(&self, configuration: &[u32]) -> f64 {
        let of_variable = |(place, &value): (usize, &u32)| {
            self.unit_price(configuration, place) * f64::from(value)
        };
        configuration.iter().enumerate().map(of_variable).sum()
    }

    /// The part of the outlay that depends on the calendar in this place.
    pub fn outlay_under(&self, configuration: &[u32], calendar: usize) -> f64 {
        let depends = |&place: &usize| {
            self.unit_prices[place]
                .by_hours
                .is_some_and(|(other, _)| other == calendar)
        };
        let dependent = (0..self.variables.len()).filter(depends);
        dependent
            .map(|place| self.unit_price(configuration, place) * f64::from(configuration[place]))
            .sum()
    }

    fn unit_price(&self, configuration: &[u32], place: usize) -> f64 {
        let UnitPrice { today, by_hours } = self.unit_prices[place];
        let more_hours = |calendar: usize| {
            self.calendars.share(configuration[calendar])
                - self.calendars.share(self.present[calendar])
        };
        today + by_hours.map_or(0.0, |(calendar, price)| price * more_hours(calendar))
    }

    /// Of one more of what is counted. For a calendar it is that of the next longer week, or else of the last step.
    pub fn price(&self, configuration: &[u32], place: usize) -> f64 {
        if !self.variables[place].is_calendar() {
            return self.unit_price(configuration, place);
        }
        let stepped = self
            .stepped(configuration, place, true)
            .or_else(|| self.stepped(configuration, place, false));
        stepped.map_or(f64::INFINITY, |other| {
            (self.outlay(&other) - self.outlay(configuration)).abs()
        })
    }

    pub fn is_priced(&self, place: usize) -> bool {
        self.unit_prices[place].today > 0.0 || self.variables[place].is_calendar()
    }

    /// The places of the variables that have a price.
    pub fn priced(&self) -> impl Iterator<Item = usize> {
        (0..self.variables.len()).filter(|&place| self.is_priced(place))
    }

    /// One step up or down on a priced variable, if its limits allow. Many places go in larger steps.
    pub fn stepped(
        &self,
        configuration: &[u32],
        place: usize,
        is_up: bool,
    ) -> Option<Configuration> {
        if self.variables[place].is_calendar() {
            return self.with_next_calendar(configuration, place, is_up);
        }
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

    /// A station's longer week would be of little use without its crew, so that comes along.
    fn with_next_calendar(
        &self,
        configuration: &[u32],
        place: usize,
        is_up: bool,
    ) -> Option<Configuration> {
        let value = self.calendars.stepped(configuration[place], is_up)?;
        let mut stepped = with(configuration, place, value);
        if let Some(crew) = self.calendar_of_sole_crew(place)
            && is_up
            && self.calendars.share(stepped[crew]) < self.calendars.share(value)
        {
            stepped[crew] = value;
        }
        Some(stepped)
    }

    /// For a station's calendar, the place of that of its crew, unless others help out there.
    pub fn calendar_of_sole_crew(&self, place: usize) -> Option<usize> {
        let DecisionVariable::StationCalendar(id) = self.variables[place] else {
            return None;
        };
        let station = &self.network.stations[id];
        let crew = self
            .network
            .crews
            .position(|crew| station.crews().eq([&crew.name]))?;
        self.variables
            .iter()
            .position(|&it| it == DecisionVariable::CrewCalendar(crew))
    }

    /// The places of the variables that choose a calendar.
    pub fn calendar_variables(&self) -> impl Iterator<Item = usize> {
        (0..self.variables.len()).filter(|&place| self.variables[place].is_calendar())
    }

    pub fn has_shifts_to_choose(&self) -> bool {
        let has_another = |place: usize| {
            self.calendars
                .named()
                .any(|value| value != self.present[place])
        };
        self.calendar_variables().any(has_another)
    }

    /// Today's shop, with every calendar that may change as long as it can be.
    pub fn with_longest_weeks(&self) -> Configuration {
        let mut longest = self.present();
        for place in self.calendar_variables() {
            while let Some(longer) = self.calendars.stepped(longest[place], true) {
                longest[place] = longer;
            }
        }
        longest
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
            let name = variable.name(self.network).unwrap_or_else(|| "all".into());
            Some(Change {
                variable,
                name,
                from: variable.value(self.network, &self.calendars),
                to,
                calendars: self.calendars.clone(),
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

fn paid_by_the_hour(network: &Network) -> impl Iterator<Item = DecisionVariable> {
    let stations = network
        .stations
        .indices()
        .filter(|&id| network.stations[id].running_cost > 0.0);
    let crews = network
        .crews
        .indices()
        .filter(|&id| network.crews[id].cost > 0.0);
    stations
        .map(DecisionVariable::StationCalendar)
        .chain(crews.map(DecisionVariable::CrewCalendar))
}

fn price_by_hours(
    network: &Network,
    variables: &[DecisionVariable],
    variable: DecisionVariable,
) -> Option<(usize, f64)> {
    let (calendar, price) = match variable {
        DecisionVariable::Machines(id) => (
            DecisionVariable::StationCalendar(id),
            network.stations[id].running_cost,
        ),
        DecisionVariable::Operators(id) => {
            (DecisionVariable::CrewCalendar(id), network.crews[id].cost)
        }
        _ => return None,
    };
    Some((
        variables.iter().position(|&other| other == calendar)?,
        price,
    ))
}

fn with(configuration: &[u32], place: usize, value: u32) -> Configuration {
    let mut changed = configuration.to_vec();
    changed[place] = value;
    changed
}
