//! The edits that touch more than one field. Each keeps the references between items whole.

use std::collections::BTreeSet;

use emath::{Pos2, Rect, vec2};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagram::{PITCH, drop_to_clear};
use crate::model::field::Target;
use crate::model::{
    Calendar, Crew, Item, Name, Network, Operation, Position, Product, ProductId, Route, Source,
    Station, StationId, TimeUnit, limits,
};

/// The share of a new route that sends parts back.
const REWORK: f64 = 0.1;

#[derive(Debug, thiserror::Error)]
pub enum BadName {
    #[error("A name cannot be empty, so the old one stays.")]
    Empty,
    #[error("\"{0}\" is taken, so the old name stays. Choose another.")]
    Taken(Name),
}

/// Hands out names that are not in use.
struct Namer(FxHashSet<Name>);

impl Namer {
    fn new(network: &Network) -> Self {
        Self(network.names().map(|(_, name)| name.clone()).collect())
    }

    /// `model` with the first free number from `first` on, in place of any that it ends with.
    fn like(&mut self, model: &str, first: usize) -> Name {
        let stem = model.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let space = if stem == model { " " } else { "" };
        let mut names = (first..).map(|number| Name::from(format!("{stem}{space}{number}")));
        names
            .find(|name| self.0.insert(name.clone()))
            .unwrap_or_default()
    }
}

fn hourly(unit: TimeUnit, parts: f64) -> f64 {
    parts * unit.length_in(TimeUnit::Hour)
}

/// The rate that a station starts with.
pub fn usual_rate(unit: TimeUnit) -> f64 {
    hourly(unit, 10.0)
}

pub fn add_station(network: &mut Network, position: Position) -> Item {
    let station = Station::named(Namer::new(network).like("Station", 1));
    let rate = Some(usual_rate(network.time_unit));
    Item::Station(network.stations.push(Station {
        rate,
        capacity: Some(4),
        position: Some(position),
        ..station
    }))
}

pub fn add_source(network: &mut Network, position: Position) -> Item {
    let name = Namer::new(network).like("Source", 1);
    let rate = hourly(network.time_unit, 6.0);
    Item::Source(network.sources.push(Source {
        name,
        rate,
        position: Some(position),
        ..Source::default()
    }))
}

pub fn add_product(network: &mut Network) -> ProductId {
    let name = Namer::new(network).like("Product", 1);
    let demand = hourly(network.time_unit, 1.0);
    network.products.push(Product {
        name,
        demand,
        ..Product::default()
    })
}

/// At the end of the product's routing.
pub fn add_operation(network: &mut Network, product: ProductId, station: StationId) {
    let operation = operation(network, station);
    network.products[product].operations.push(operation);
}

pub fn add_crew(network: &mut Network) -> Item {
    Item::Crew(network.crews.push(Crew {
        name: Namer::new(network).like("Crew", 1),
        ..Crew::default()
    }))
}

/// The first calendar becomes the shop's.
pub fn add_calendar(network: &mut Network, (name, hours): (&str, &str)) -> Item {
    let name = if network.find(name).is_some() {
        Namer::new(network).like(name, 2)
    } else {
        name.into()
    };
    if network.calendars.is_empty() {
        network.calendar = Some(name.clone());
    }
    Item::Calendar(network.calendars.push(Calendar {
        name,
        hours: vec![hours.into()],
    }))
}

/// A calendar with eight hours more than the shop's after each stretch of work. Nothing keeps it yet.
pub fn add_longer_calendar(network: &mut Network) {
    let hours = network.week_of(None).with_another_shift().texts();
    if let Item::Calendar(id) = add_calendar(network, ("One more shift", "")) {
        network.calendars[id].hours = hours;
    }
}

/// Scales the shares of the routes from a station so that they add up to 1.
pub fn fit_routes(network: &mut Network, station: &Name) {
    let total: f64 = network
        .routes
        .iter()
        .filter(|route| route.from == *station)
        .map(|route| route.probability)
        .sum();
    for route in network
        .routes
        .iter_mut()
        .filter(|route| route.from == *station)
    {
        route.probability /= total;
    }
}

/// An operation that takes the station's own time.
fn operation(network: &Network, station: StationId) -> Operation {
    let Station { name, rate, .. } = &network.stations[station];
    Operation::at(
        name.clone(),
        rate.unwrap_or(usual_rate(network.time_unit)).recip(),
    )
}

/// Points a source at a station, or draws a route to it. A new route takes the parts that left the shop, or,
/// where none did, an equal share from the other routes.
pub fn connect(network: &mut Network, from: Item, to: StationId) -> Item {
    let to = network.stations[to].name.clone();
    let station = match from {
        Item::Station(station) => station,
        Item::Source(source) => {
            network.sources[source].to = Some(to);
            return from;
        }
        _ => return from,
    };
    let from = network.stations[station].name.clone();
    if let Some(existing) = network
        .routes
        .position(|route| route.from == from && route.to == to)
    {
        return Item::Route(existing);
    }
    let left = 1.0 - network.routed_shares()[station];
    let goes_back = leads_to(network, &to, &from);
    let others: Vec<&mut Route> = network
        .routes
        .iter_mut()
        .filter(|route| route.from == from)
        .collect();
    let is_spent = left <= limits::SHARE_SLACK;
    let most = if is_spent {
        1.0 / (others.len() + 1) as f64
    } else {
        left
    };
    let probability = if goes_back { REWORK.min(most) } else { most };
    if is_spent {
        for route in others.into_iter() {
            route.probability *= 1.0 - probability;
        }
    }
    Item::Route(network.routes.push(Route {
        from,
        to,
        probability,
        ..Route::default()
    }))
}

fn leads_to(network: &Network, start: &str, end: &str) -> bool {
    let graph: petgraph::graphmap::DiGraphMap<&str, ()> = network
        .routes
        .iter()
        .map(|route| (&*route.from, &*route.to))
        .collect();
    start == end
        || (graph.contains_node(start)
            && graph.contains_node(end)
            && petgraph::algo::has_path_connecting(&graph, start, end, None))
}

pub fn rename(network: &mut Network, item: Item, name: &str) -> Result<(), BadName> {
    let name = Name::from(name.trim());
    if name.is_empty() {
        return Err(BadName::Empty);
    }
    if network.names().any(|(other, taken)| {
        other != item && other.namespace() == item.namespace() && *taken == name
    }) {
        return Err(BadName::Taken(name));
    }
    let own = match item {
        Item::Station(id) => &mut network.stations[id].name,
        Item::Source(id) => &mut network.sources[id].name,
        Item::Product(id) => &mut network.products[id].name,
        Item::Crew(id) => &mut network.crews[id].name,
        Item::Calendar(id) => &mut network.calendars[id].name,
        Item::Route(_) => return Ok(()),
    };
    let old = std::mem::replace(own, name.clone());
    // Where a file gave two of them one name, the other keeps the references.
    if !network
        .names()
        .any(|(other, taken)| other.noun() == item.noun() && *taken == old)
    {
        network.redirect(|target, named| {
            let is_renamed = target.noun() == item.noun() && *named == old;
            Some(if is_renamed { &name } else { named }.clone())
        });
        if let (Item::Station(_), Some(history)) = (item, &mut network.history) {
            let stations = &mut std::sync::Arc::make_mut(history).stations;
            for station in stations.iter_mut().filter(|station| station.name == old) {
                station.name = name.clone();
            }
        }
    }
    Ok(())
}

/// A station takes its routes and its operations with it, and a product its place among components. A crew
/// leaves its stations to their first backups.
pub fn delete(network: &mut Network, items: &BTreeSet<Item>) {
    fn remove<I: index_vec::Idx, T>(
        list: &mut index_vec::IndexVec<I, T>,
        items: &BTreeSet<Item>,
        item: fn(I) -> Item,
    ) {
        *list = std::mem::take(list)
            .into_iter_enumerated()
            .filter(|(id, _)| !items.contains(&item(*id)))
            .map(|(_, kept)| kept)
            .collect();
    }
    let names = |network: &Network| {
        network
            .names()
            .map(|(item, name)| (item.noun(), name.clone()))
            .collect::<FxHashSet<_>>()
    };
    let before = names(network);
    remove(&mut network.stations, items, Item::Station);
    remove(&mut network.sources, items, Item::Source);
    remove(&mut network.routes, items, Item::Route);
    remove(&mut network.products, items, Item::Product);
    remove(&mut network.crews, items, Item::Crew);
    remove(&mut network.calendars, items, Item::Calendar);
    let gone = &before - &names(network);
    let is_gone = |target: Target, name: &Name| gone.contains(&(target.noun(), name.clone()));
    network.routes.retain(|route| {
        !is_gone(Target::Station, &route.from) && !is_gone(Target::Station, &route.to)
    });
    for product in &mut network.products {
        product
            .components
            .retain(|component| !is_gone(Target::Product, &component.product));
        product.retain_operations(|_, operation| {
            operation.retain_ways(|station| !is_gone(Target::Station, station))
        });
    }
    network.redirect(|target, name| (!is_gone(target, name)).then(|| name.clone()));
    for station in &mut network.stations {
        station.set_crews(station.crews().cloned().collect());
    }
}

/// Copies the items, with the routes among them, to free ground below the originals. Returns the copies.
pub fn duplicate(network: &mut Network, items: &BTreeSet<Item>) -> BTreeSet<Item> {
    let mut centres: Vec<Pos2> = items
        .iter()
        .filter_map(|&item| network.position(item))
        .map(Pos2::from)
        .collect();
    let least = vec2(0.0, Rect::from_points(&centres).height() + PITCH.y);
    for centre in &mut centres {
        *centre += least;
    }
    let drop = least + drop_to_clear(network, &centres);
    let below =
        |position: Option<Position>| position.map(|position| (Pos2::from(position) + drop).into());
    let mut namer = Namer::new(network);
    let mut renamed: FxHashMap<Name, Name> = FxHashMap::default();
    let mut copies = BTreeSet::new();
    for &item in items {
        let Some(name) = network.name_of(item).map(|name| namer.like(name, 2)) else {
            continue;
        };
        copies.insert(match item {
            Item::Station(id) => {
                let station = network.stations[id].clone();
                renamed.insert(station.name.clone(), name.clone());
                Item::Station(network.stations.push(Station {
                    name,
                    position: below(station.position),
                    // It could only stand on the original.
                    at: None,
                    fixed: false,
                    ..station
                }))
            }
            Item::Source(id) => {
                let source = network.sources[id].clone();
                let to = source.to.map(|to| renamed.get(&to).cloned().unwrap_or(to));
                Item::Source(network.sources.push(Source {
                    name,
                    to,
                    position: below(source.position),
                    ..source
                }))
            }
            Item::Product(id) => Item::Product(network.products.push(Product {
                name,
                ..network.products[id].clone()
            })),
            Item::Crew(id) => Item::Crew(network.crews.push(Crew {
                name,
                ..network.crews[id].clone()
            })),
            Item::Calendar(id) => Item::Calendar(network.calendars.push(Calendar {
                name,
                ..network.calendars[id].clone()
            })),
            Item::Route(_) => continue,
        });
    }
    let copy = |route: &Route| {
        Some(Route {
            from: renamed.get(&route.from)?.clone(),
            to: renamed.get(&route.to)?.clone(),
            ..*route
        })
    };
    let routes: Vec<Route> = network.routes.iter().filter_map(copy).collect();
    network.routes.extend(routes);
    copies
}
