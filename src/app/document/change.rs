//! An undo step. It holds only what differs, so that a long day on a large shop takes little memory.

use std::ops::Range;

use crate::model::{Network, Product, Route, Source, Station, TimeUnit};

pub struct Change {
    pub name: &'static str,
    heading: (String, TimeUnit),
    stations: Splice<Station>,
    sources: Splice<Source>,
    routes: Splice<Route>,
    products: Splice<Product>,
}

/// Puts `items` in the place of `range`.
struct Splice<T> {
    range: Range<usize>,
    items: Vec<T>,
}

impl Change {
    /// What turns `now` into `before`, unless they are the same.
    pub fn back_to(before: &Network, now: &Network, name: &'static str) -> Option<Self> {
        (before != now).then(|| Self {
            name,
            heading: (before.name.clone(), before.time_unit),
            stations: Splice::between(&now.stations.raw, &before.stations.raw),
            sources: Splice::between(&now.sources.raw, &before.sources.raw),
            routes: Splice::between(&now.routes.raw, &before.routes.raw),
            products: Splice::between(&now.products.raw, &before.products.raw),
        })
    }

    /// Returns the change that takes it back.
    pub fn apply(self, network: &mut Network) -> Self {
        Self {
            name: self.name,
            heading: (
                std::mem::replace(&mut network.name, self.heading.0),
                std::mem::replace(&mut network.time_unit, self.heading.1),
            ),
            stations: self.stations.apply(&mut network.stations.raw),
            sources: self.sources.apply(&mut network.sources.raw),
            routes: self.routes.apply(&mut network.routes.raw),
            products: self.products.apply(&mut network.products.raw),
        }
    }

    pub fn items(&self) -> usize {
        let operations: usize = self.products.items.iter().map(|product| 1 + product.operations.len()).sum();
        self.stations.items.len() + self.sources.items.len() + self.routes.items.len() + operations
    }
}

impl<T: Clone + PartialEq> Splice<T> {
    fn between(from: &[T], to: &[T]) -> Self {
        let start = from.iter().zip(to).take_while(|(old, new)| old == new).count();
        let end = from[start..].iter().rev().zip(to[start..].iter().rev()).take_while(|(old, new)| old == new).count();
        Self { range: start..from.len() - end, items: to[start..to.len() - end].to_vec() }
    }

    fn apply(self, list: &mut Vec<T>) -> Self {
        let range = self.range.start..self.range.start + self.items.len();
        Self { range, items: list.splice(self.range, self.items).collect() }
    }
}
