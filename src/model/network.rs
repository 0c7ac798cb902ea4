//! The shop as its user wrote it. Items refer to each other by name, and anything may be missing or wrong.

use std::sync::Arc;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::demand::{Product, Source};
use super::field::{Field, Kind, Record, Section, Spec};
use super::floor::Floor;
use super::history::History;
use super::limits;
use super::name::Name;
use super::operation::Operation;
use super::route::Route;
use super::rule::Rule;
use super::staffing::{Calendar, Crew};
use super::station::{CALENDAR, Position, Station};
use super::time_unit::TimeUnit;
use super::transport::Transport;
use super::week::Week;
use crate::support::words::counted;

define_index_type! {
    pub struct StationId = u32;
    DISABLE_MAX_INDEX_CHECK = true;
    DEFAULT = StationId::from_raw_unchecked(0);
}
define_index_type! { pub struct SourceId = u32; }
define_index_type! { pub struct RouteId = u32; }
define_index_type! { pub struct ProductId = u32; }
define_index_type! { pub struct CrewId = u32; }
define_index_type! { pub struct CalendarId = u32; }

/// A shop as it is drawn and saved: stations, sources, routes and products, with their crews and calendars.
///
/// A network may be half built. Only [`solve`](crate::solve()) needs a valid one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub(crate) name: String,
    pub(crate) notes: Vec<String>,
    pub(crate) time_unit: TimeUnit,
    pub(crate) calendar: Option<Name>,
    pub(crate) rule: Rule,
    pub(crate) tie_breaks: Vec<Rule>,
    pub(crate) wip_limit: Option<u32>,
    pub(crate) currency: Option<Name>,
    pub(crate) holding_cost: f64,
    pub(crate) calendars: IndexVec<CalendarId, Calendar>,
    pub(crate) crews: IndexVec<CrewId, Crew>,
    pub(crate) stations: IndexVec<StationId, Station>,
    pub(crate) sources: IndexVec<SourceId, Source>,
    pub(crate) routes: IndexVec<RouteId, Route>,
    pub(crate) products: IndexVec<ProductId, Product>,
    pub(crate) floor: Option<Floor>,
    pub(crate) transport: Option<Transport>,
    pub(crate) scenarios: Vec<Scenario>,
    pub(crate) history: Option<Arc<History>>,
}

/// A named variant of a shop, kept whole in its file. Solving ignores it.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub name: Name,
    /// Whether the shop's figures are shown against it.
    pub is_baseline: bool,
    pub shop: Arc<Network>,
}

/// Every edit compares two networks, which nearly always share their scenarios' shops.
impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
            && self.is_baseline == other.is_baseline
            && (Arc::ptr_eq(&self.shop, &other.shop) || self.shop == other.shop)
    }
}

/// Any one thing in a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Station(StationId),
    Source(SourceId),
    Route(RouteId),
    Product(ProductId),
    Crew(CrewId),
    Calendar(CalendarId),
}

impl Item {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Station(_) => "station",
            Self::Source(_) => "source",
            Self::Route(_) => "route",
            Self::Product(_) => "product",
            Self::Crew(_) => "crew",
            Self::Calendar(_) => "calendar",
        }
    }

    /// Two items must have different names if they are of one such kind. Stations and sources share the canvas.
    pub fn namespace(self) -> &'static str {
        if let Self::Source(_) = self {
            "station"
        } else {
            self.noun()
        }
    }
}

impl Record for Network {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: CALENDAR.or_else("always open").under(Section::Main),
            get: |network| network.calendar.clone().into(),
            set: |network, value| network.calendar = value.word(),
        },
        Field {
            spec: Rule::SPEC.under(Section::Orders),
            get: |network| network.rule.word().into(),
            set: |network, value| network.rule = Rule::of(&value).unwrap_or_default(),
        },
        Field {
            spec: Rule::TIE_BREAKS.under(Section::Orders),
            get: |network| Rule::list(&network.tie_breaks),
            set: |network, value| network.tie_breaks = Rule::all_of(&value),
        },
        Field {
            spec: Spec::new(
                "wip_limit",
                "WIP limit",
                Kind::Count,
                "No part enters while the stations hold this many.",
            )
            .between(1.0, limits::TOTAL_CAPACITY as f64)
            .or_else("no limit")
            .usually(20.0)
            .under(Section::Orders),
            get: |network| network.wip_limit.into(),
            set: |network, value| network.wip_limit = value.count(),
        },
        Field {
            spec: Spec::new(
                "currency",
                "Currency",
                Kind::Text,
                "The label on all money, such as EUR.",
            )
            .or_else("none")
            .under(Section::Costs),
            get: |network| network.currency.clone().into(),
            set: |network, value| network.currency = value.word(),
        },
        Field {
            spec: Spec::new(
                "holding_cost",
                "Holding cost",
                Kind::Cost,
                "What each part in the stations costs.",
            )
            .under(Section::Costs),
            get: |network| network.holding_cost.into(),
            set: |network, value| network.holding_cost = value.number().unwrap_or(0.0),
        },
    ];
}

impl Network {
    /// Stations by name. Where a name stands twice, the first has it.
    pub(crate) fn station_ids(&self) -> FxHashMap<&str, StationId> {
        self.stations
            .iter_enumerated()
            .rev()
            .map(|(id, station)| (&*station.name, id))
            .collect()
    }

    /// Everything that has a name.
    pub(crate) fn names(&self) -> impl Iterator<Item = (Item, &Name)> {
        let stations = self
            .stations
            .iter_enumerated()
            .map(|(id, station)| (Item::Station(id), &station.name));
        let sources = self
            .sources
            .iter_enumerated()
            .map(|(id, source)| (Item::Source(id), &source.name));
        let products = self
            .products
            .iter_enumerated()
            .map(|(id, product)| (Item::Product(id), &product.name));
        let crews = self
            .crews
            .iter_enumerated()
            .map(|(id, crew)| (Item::Crew(id), &crew.name));
        let calendars = self
            .calendars
            .iter_enumerated()
            .map(|(id, calendar)| (Item::Calendar(id), &calendar.name));
        stations
            .chain(sources)
            .chain(products)
            .chain(crews)
            .chain(calendars)
    }

    /// The first item of that name; a station before a product.
    pub(crate) fn find(&self, name: &str) -> Option<Item> {
        self.names()
            .find(|(_, other)| &***other == name)
            .map(|(item, _)| item)
    }

    /// Such as "3 stations, 1 source, 2 routes".
    pub(crate) fn census(&self) -> String {
        let counts = [
            self.stations.len(),
            self.sources.len(),
            self.routes.len(),
            self.products.len(),
            self.crews.len(),
        ];
        let nouns = ["station", "source", "route", "product", "crew"];
        let present = counts
            .into_iter()
            .zip(nouns)
            .filter(|&(count, _)| count > 0);
        present
            .map(|(count, noun)| counted(count, noun))
            .collect::<Vec<_>>()
            .join(", ")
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
            _ => None,
        }
    }

    pub(crate) fn set_position(&mut self, item: Item, position: Position) {
        let place = match item {
            Item::Station(id) => self
                .stations
                .get_mut(id)
                .map(|station| &mut station.position),
            Item::Source(id) => self.sources.get_mut(id).map(|source| &mut source.position),
            _ => None,
        };
        if let Some(place) = place {
            *place = Some(position);
        }
    }

    pub(crate) fn name_of(&self, item: Item) -> Option<&Name> {
        match item {
            Item::Station(id) => Some(&self.stations.get(id)?.name),
            Item::Source(id) => Some(&self.sources.get(id)?.name),
            Item::Product(id) => Some(&self.products.get(id)?.name),
            Item::Crew(id) => Some(&self.crews.get(id)?.name),
            Item::Calendar(id) => Some(&self.calendars.get(id)?.name),
            Item::Route(_) => None,
        }
    }

    pub(crate) fn has(&self, item: Item) -> bool {
        self.name_of(item).is_some() || matches!(item, Item::Route(id) if id < self.routes.len())
    }

    pub(crate) fn has_vehicles(&self) -> bool {
        self.transport
            .as_ref()
            .is_some_and(|it| it.vehicles.is_some())
    }

    /// Whether it says anything of where stations stand.
    pub(crate) fn has_floor_plan(&self) -> bool {
        let is_placed =
            |station: &Station| station.at.is_some() || station.size.is_some() || station.fixed;
        self.floor.is_some() || self.stations.iter().any(is_placed)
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

    /// Those that can decide anything after the station's rule.
    pub(crate) fn tie_breaks_at(&self, id: StationId) -> Vec<Rule> {
        let station = &self.stations[id];
        let rule = station.rule.unwrap_or(self.rule);
        rule.deciding(station.tie_breaks.as_ref().unwrap_or(&self.tie_breaks))
    }

    /// The operations and alternatives that are done at a station.
    pub(crate) fn ways_at(&self, id: StationId) -> impl Iterator<Item = &Operation> {
        let ways = self.products.iter().flat_map(Product::ways);
        ways.filter(move |way| way.station == self.stations[id].name)
    }

    /// The hours of what has this `calendar`, or none. A missing or broken calendar counts as always open.
    pub(crate) fn week_of(&self, calendar: Option<&Name>) -> Week {
        let name = calendar.or(self.calendar.as_ref());
        let found = self
            .calendars
            .iter()
            .find(|calendar| Some(&calendar.name) == name);
        found
            .and_then(|calendar| calendar.week().ok())
            .filter(|week| week.minutes() > 0)
            .unwrap_or_else(Week::always)
    }

    pub(crate) fn scale_demand(&mut self, factor: f64) {
        self.sources
            .iter_mut()
            .for_each(|source| source.rate *= factor);
        self.products
            .iter_mut()
            .for_each(|product| product.demand *= factor);
    }

    /// Makes a station `factor` times as fast at everything it does.
    pub(crate) fn speed_up(&mut self, id: StationId, factor: f64) {
        let station = &mut self.stations[id];
        station.rate = station.rate.map(|rate| rate * factor);
        for changeover in &mut station.changeovers {
            changeover.time /= factor;
        }
        for product in &mut self.products {
            product.change_ways(|operation| {
                if operation.station == station.name {
                    operation.time /= factor;
                    operation.setup /= factor;
                }
            });
        }
    }
}
