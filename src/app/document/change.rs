//! An undo step. It holds only what differs, so that a long day on a large shop takes little memory.

use std::mem::swap;
use std::ops::Range;

use crate::model::{Calendar, Network, Product, Route, Source, Station};

pub struct UndoStep {
    pub name: &'static str,
    /// All but the long lists.
    heading: Network,
    calendars: Splice<Calendar>,
    stations: Splice<Station>,
    sources: Splice<Source>,
    routes: Splice<Route>,
    products: Splice<Product>,
}

/// Exchanges the long lists of two networks.
fn swap_lists(left: &mut Network, right: &mut Network) {
    swap(&mut left.calendars, &mut right.calendars);
    swap(&mut left.stations, &mut right.stations);
    swap(&mut left.sources, &mut right.sources);
    swap(&mut left.routes, &mut right.routes);
    swap(&mut left.products, &mut right.products);
}

fn heading_of(network: &Network) -> Network {
    let mut heading = network.clone();
    swap_lists(&mut heading, &mut Network::default());
    heading
}

/// Puts `items` in the place of `range`.
struct Splice<T> {
    range: Range<usize>,
    items: Vec<T>,
}

impl UndoStep {
    /// What turns `now` into `before`, unless they are the same.
    pub fn back_to(before: &Network, now: &Network, name: &'static str) -> Option<Self> {
        (before != now).then(|| Self {
            name,
            heading: heading_of(before),
            calendars: Splice::between(&now.calendars.raw, &before.calendars.raw),
            stations: Splice::between(&now.stations.raw, &before.stations.raw),
            sources: Splice::between(&now.sources.raw, &before.sources.raw),
            routes: Splice::between(&now.routes.raw, &before.routes.raw),
            products: Splice::between(&now.products.raw, &before.products.raw),
        })
    }

    /// Returns the change that takes it back.
    pub fn apply(mut self, network: &mut Network) -> Self {
        swap(&mut self.heading, network);
        swap_lists(&mut self.heading, network);
        Self {
            name: self.name,
            heading: self.heading,
            calendars: self.calendars.apply(&mut network.calendars.raw),
            stations: self.stations.apply(&mut network.stations.raw),
            sources: self.sources.apply(&mut network.sources.raw),
            routes: self.routes.apply(&mut network.routes.raw),
            products: self.products.apply(&mut network.products.raw),
        }
    }

    pub fn items(&self) -> usize {
        let operations: usize = self
            .products
            .items
            .iter()
            .map(|product| 1 + product.operations.len())
            .sum();
        let stations = self.stations.items.iter();
        let stations: usize = stations.map(|station| 1 + station.changeovers.len()).sum();
        stations + self.sources.items.len() + self.routes.items.len() + operations
    }
}

impl<T: Clone + PartialEq> Splice<T> {
    fn between(from: &[T], to: &[T]) -> Self {
        let start = from
            .iter()
            .zip(to)
            .take_while(|(old, new)| old == new)
            .count();
        let end = from[start..]
            .iter()
            .rev()
            .zip(to[start..].iter().rev())
            .take_while(|(old, new)| old == new)
            .count();
        Self {
            range: start..from.len() - end,
            items: to[start..to.len() - end].to_vec(),
        }
    }

    fn apply(self, list: &mut Vec<T>) -> Self {
        let range = self.range.start..self.range.start + self.items.len();
        Self {
            range,
            items: list.splice(self.range, self.items).collect(),
        }
    }
}
