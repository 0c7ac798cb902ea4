//! Sizes, names, ranges, references and hours.

use rustc_hash::FxHashSet;

use super::validator::Validator;
use crate::model::{Fault, Item, Network, limits};

impl Validator<'_> {
    pub fn sizes(&mut self) {
        let Network {
            stations,
            sources,
            products,
            ..
        } = self.network;
        if stations.is_empty() {
            self.report(None, Fault::NoStations);
        } else if sources.is_empty() && products.is_empty() {
            self.report(None, Fault::NoDemand);
        }
        if let Some(fault) = self.network.excess() {
            self.report(None, fault);
        }
        // A station over its own limit is reported by name instead.
        let places = stations
            .iter()
            .filter_map(|station| station.capacity)
            .filter(|&places| places <= limits::CAPACITY);
        let count = places.map(u64::from).sum();
        let limit = limits::TOTAL_CAPACITY;
        if count > limit {
            self.report(
                None,
                Fault::TooMany {
                    what: "places",
                    count,
                    limit,
                },
            );
        }
    }

    pub fn names(&mut self) {
        let mut seen = FxHashSet::default();
        for (item, name) in self.network.names() {
            if name.trim().is_empty() {
                self.report(item, Fault::Unnamed(item.noun()));
            } else if !seen.insert((item.namespace(), name)) {
                self.report(item, Fault::DuplicateName(name.clone()));
            }
        }
    }

    /// Every number is within its range, and every reference leads somewhere.
    pub fn fields(&mut self) {
        let network = self.network;
        let known: FxHashSet<(&str, &str)> = network
            .names()
            .map(|(item, name)| (item.noun(), &**name))
            .collect();
        for owner in network.owners() {
            for (spec, value) in network.entries_of(owner) {
                if let Some(number) = value.number().filter(|&number| !spec.admits(number)) {
                    self.out_of_range(owner, &spec.name(), number, spec.wanted(number));
                }
                let Some(target) = spec.kind.target() else {
                    continue;
                };
                for name in value
                    .words()
                    .iter()
                    .filter(|name| !known.contains(&(target.noun(), name)))
                {
                    let fault = Fault::UnknownName {
                        owner: network.describe(owner),
                        target,
                        name: name.clone(),
                    };
                    self.report(owner.item(), fault);
                }
            }
        }
    }

    pub fn calendars(&mut self) {
        for (id, calendar) in self.network.calendars.iter_enumerated() {
            let item = Item::Calendar(id);
            let name = calendar.name.clone();
            match calendar.week() {
                _ if calendar.hours.len() > limits::SPANS => {
                    let count = calendar.hours.len() as u64;
                    let limit = limits::SPANS as u64;
                    self.report(
                        item,
                        Fault::TooManyIn {
                            owner: format!("\"{name}\""),
                            what: "spans",
                            count,
                            limit,
                        },
                    );
                }
                Err(span) => self.report(item, Fault::BadHours(name, span)),
                Ok(week) if week.minutes() == 0 => self.report(item, Fault::NeverOpen(name)),
                Ok(_) => {}
            }
        }
    }
}

impl Network {
    /// The first list that is longer than its limit.
    pub(crate) fn excess(&self) -> Option<Fault> {
        let operations = self
            .products
            .iter()
            .map(|product| product.ways().count() + product.components.len())
            .sum();
        let changeovers = self
            .stations
            .iter()
            .map(|station| station.changeovers.len());
        [
            ("stations", self.stations.len(), limits::STATIONS),
            ("routes", self.routes.len(), limits::ROUTES),
            ("operations", operations, limits::ROUTES),
            (
                "sources and products",
                self.sources.len() + self.products.len(),
                limits::ROUTES,
            ),
            ("changeovers", changeovers.sum(), limits::CHANGEOVERS),
            ("calendars", self.calendars.len(), limits::CALENDARS),
            ("crews", self.crews.len(), limits::CREWS),
            (
                "obstacles",
                self.floor.as_ref().map_or(0, |it| it.obstacles.len()),
                limits::OBSTACLES,
            ),
        ]
        .into_iter()
        .find(|(_, count, limit)| count > limit)
        .map(|(what, count, limit)| Fault::TooMany {
            what,
            count: count as u64,
            limit: limit as u64,
        })
    }
}
