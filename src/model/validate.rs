//! Finds every [`Problem`] of a network, and resolves its names on the way.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fault, Item, Name, Network, Problem, Problems, StationId, limits};
use crate::support::words::grouped;

/// A valid network's names and routes, by id.
pub struct Resolved<'a> {
    pub ids: FxHashMap<&'a str, StationId>,
    /// The routes with a share above zero.
    pub onward: IndexVec<StationId, Vec<(StationId, f64)>>,
    /// Whether parts from a plain source can get there.
    pub reached: IndexVec<StationId, bool>,
}

pub fn validate(network: &Network) -> Result<Resolved<'_>, Problems> {
    let mut check = Check { network, ids: network.station_ids(), problems: Vec::new() };
    check.sizes();
    check.names();
    check.stations();
    let entries = check.sources();
    let onward = check.routes();
    check.products();
    let reached = reachable(entries, network.stations.len(), |station| onward[station].iter().map(|&(to, _)| to));
    check.reached_stations(&reached, &onward);
    if check.problems.is_empty() {
        Ok(Resolved { ids: check.ids, onward, reached })
    } else {
        Err(Problems(check.problems))
    }
}

fn reachable<Next: Iterator<Item = StationId>>(
    mut pending: Vec<StationId>,
    count: usize,
    next: impl Fn(StationId) -> Next,
) -> IndexVec<StationId, bool> {
    let mut seen = index_vec![false; count];
    while let Some(station) = pending.pop() {
        if !std::mem::replace(&mut seen[station], true) {
            pending.extend(next(station));
        }
    }
    seen
}

struct Check<'a> {
    network: &'a Network,
    ids: FxHashMap<&'a str, StationId>,
    problems: Vec<Problem>,
}

impl Check<'_> {
    fn report(&mut self, culprit: impl Into<Option<Item>>, fault: Fault) {
        self.problems.push(Problem { culprit: culprit.into(), fault });
    }

    fn out_of_range(&mut self, (item, owner): (Item, &Name), field: &'static str, value: f64, wanted: String) {
        self.report(item, Fault::OutOfRange { owner: owner.clone(), field, value, wanted });
    }

    fn positive(&mut self, owner: (Item, &Name), field: &'static str, value: f64) {
        if !limits::MAGNITUDE.contains(&value) {
            let wanted = if value > 0.0 { "a number between 1e-15 and 1e15" } else { "a number above 0" };
            self.out_of_range(owner, field, value, wanted.into());
        }
    }

    fn scv(&mut self, owner: (Item, &Name), scv: f64) {
        if !(0.0..=limits::SCV).contains(&scv) {
            self.out_of_range(owner, "scv", scv, format!("between 0 (fixed times) and {}", limits::SCV));
        }
    }

    fn station(&mut self, culprit: Item, name: &Name, user: impl FnOnce() -> String) -> Option<StationId> {
        let id = self.ids.get(&**name).copied();
        if id.is_none() {
            self.report(culprit, Fault::UnknownStation { user: user(), name: name.clone() });
        }
        id
    }

    fn sizes(&mut self) {
        let Network { stations, sources, products, .. } = self.network;
        if stations.is_empty() {
            self.report(None, Fault::NoStations);
        } else if sources.is_empty() && products.is_empty() {
            self.report(None, Fault::NoDemand);
        }
        if let Some(fault) = self.network.excess() {
            self.report(None, fault);
        }
        // A station over its own limit is reported by name instead.
        let places =
            stations.iter().filter_map(|station| station.capacity).filter(|&places| places <= limits::CAPACITY);
        let (count, limit) = (places.map(u64::from).sum(), limits::TOTAL_CAPACITY);
        if count > limit {
            self.report(None, Fault::TooMany { what: "places", count, limit });
        }
    }

    fn names(&mut self) {
        let mut seen = FxHashSet::default();
        for (item, name) in self.network.names() {
            if name.trim().is_empty() {
                self.report(item, Fault::Unnamed);
            } else if !seen.insert(name) {
                self.report(item, Fault::DuplicateName(name.clone()));
            }
        }
    }

    fn stations(&mut self) {
        for (id, station) in self.network.stations.iter_enumerated() {
            let owner = (Item::Station(id), &station.name);
            if let Some(rate) = station.rate {
                self.positive(owner, "rate", rate);
            }
            if !(1..=limits::MACHINES).contains(&station.machines) {
                let wanted = format!("between 1 and {}", grouped(limits::MACHINES.into()));
                self.out_of_range(owner, "number of machines", station.machines.into(), wanted);
            }
            let least = station.machines.max(1);
            if let Some(capacity) = station.capacity.filter(|capacity| !(least..=limits::CAPACITY).contains(capacity)) {
                let most = grouped(limits::CAPACITY.into());
                let wanted = format!("between {least} (it counts the parts on the machines) and {most}, or unlimited");
                self.out_of_range(owner, "capacity", capacity.into(), wanted);
            }
            self.scv(owner, station.scv);
            if let Some(breakdowns) = station.breakdowns {
                self.positive(owner, "mtbf", breakdowns.mtbf);
                self.positive(owner, "mttr", breakdowns.mttr);
            }
        }
    }

    /// Returns the stations at which plain parts enter.
    fn sources(&mut self) -> Vec<StationId> {
        let mut entries = Vec::new();
        for (id, source) in self.network.sources.iter_enumerated() {
            let item = Item::Source(id);
            self.positive((item, &source.name), "rate", source.rate);
            match &source.to {
                Some(to) => entries.extend(self.station(item, to, || format!("Source \"{}\"", source.name))),
                None => self.report(item, Fault::Unconnected(source.name.clone())),
            }
        }
        entries
    }

    fn routes(&mut self) -> IndexVec<StationId, Vec<(StationId, f64)>> {
        let mut onward = index_vec![Vec::new(); self.network.stations.len()];
        let mut seen = FxHashSet::default();
        for (id, route) in self.network.routes.iter_enumerated() {
            let (item, share) = (Item::Route(id), route.probability);
            let user = || format!("The route from \"{}\" to \"{}\"", route.from, route.to);
            let (Some(from), Some(to)) = (self.station(item, &route.from, user), self.station(item, &route.to, user))
            else {
                continue;
            };
            if !(0.0..=1.0 + limits::SHARE_SLACK).contains(&share) {
                self.report(item, Fault::BadShare { from: route.from.clone(), to: route.to.clone(), share });
            } else if !seen.insert((from, to)) {
                self.report(item, Fault::DuplicateRoute { from: route.from.clone(), to: route.to.clone() });
            } else if share > 0.0 {
                onward[from].push((to, share));
            }
        }
        onward
    }

    fn products(&mut self) {
        for (id, product) in self.network.products.iter_enumerated() {
            let owner = (Item::Product(id), &product.name);
            self.positive(owner, "demand", product.demand);
            if product.operations.is_empty() {
                self.report(owner.0, Fault::NoOperations(product.name.clone()));
            }
            for (number, operation) in (1..).zip(&product.operations) {
                self.station(owner.0, &operation.station, || format!("Operation {number} of \"{}\"", product.name));
                self.positive(owner, "time of an operation", operation.time);
                if let Some(scv) = operation.scv {
                    self.scv(owner, scv);
                }
            }
        }
    }

    fn reached_stations(
        &mut self,
        reached: &IndexVec<StationId, bool>,
        onward: &IndexVec<StationId, Vec<(StationId, f64)>>,
    ) {
        let stations = &self.network.stations;
        let mut backward: IndexVec<StationId, Vec<StationId>> = index_vec![Vec::new(); stations.len()];
        let mut exits = Vec::new();
        for (id, station) in stations.iter_enumerated() {
            let total: f64 = onward[id].iter().map(|(_, share)| share).sum();
            if total > 1.0 + limits::SHARE_SLACK {
                self.report(Item::Station(id), Fault::OverRouted { station: station.name.clone(), total });
            }
            // An over-routed station has its own message; calling it a trap too would only confuse.
            if (total - 1.0).abs() > limits::SHARE_SLACK {
                exits.push(id);
            }
            if reached[id] && station.rate.is_none() {
                self.report(Item::Station(id), Fault::MissingRate(station.name.clone()));
            }
            onward[id].iter().for_each(|&(to, _)| backward[to].push(id));
        }
        let can_leave = reachable(exits, stations.len(), |station| backward[station].iter().copied());
        let trapped: Vec<StationId> = stations.indices().filter(|&id| reached[id] && !can_leave[id]).collect();
        if let Some(&last) = trapped.last() {
            self.report(
                Item::Station(last),
                Fault::NoExit(trapped.iter().map(|&id| stations[id].name.clone()).collect()),
            );
        }
    }
}

impl Network {
    /// The first list that is longer than its limit.
    pub(crate) fn excess(&self) -> Option<Fault> {
        let operations = self.products.iter().map(|product| product.operations.len()).sum();
        [
            ("stations", self.stations.len(), limits::STATIONS),
            ("routes", self.routes.len(), limits::ROUTES),
            ("operations", operations, limits::ROUTES),
            ("sources and products", self.sources.len() + self.products.len(), limits::ROUTES),
        ]
        .into_iter()
        .find(|(_, count, limit)| count > limit)
        .map(|(what, count, limit)| Fault::TooMany { what, count: count as u64, limit: limit as u64 })
    }
}
