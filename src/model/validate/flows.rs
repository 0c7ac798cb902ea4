//! Where the parts from sources go.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::validator::Validator;
use crate::model::{Fault, Item, Route, StationId, limits};

/// Each station's routes with a share above zero, and where they lead.
pub type Onward<'a> = IndexVec<StationId, Vec<(StationId, &'a Route)>>;

pub fn reachable<Next: Iterator<Item = StationId>>(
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

impl<'a> Validator<'a> {
    /// Returns the stations at which plain parts enter.
    pub fn sources(&mut self) -> Vec<StationId> {
        let mut entries = Vec::new();
        for (id, source) in self.network.sources.iter_enumerated() {
            match &source.to {
                Some(to) => entries.extend(self.ids.get(&**to)),
                None => self.report(Item::Source(id), Fault::Unconnected(source.name.clone())),
            }
        }
        entries
    }

    pub fn routes(&mut self) -> Onward<'a> {
        let mut onward = index_vec![Vec::new(); self.network.stations.len()];
        let mut seen = FxHashSet::default();
        for (id, route) in self.network.routes.iter_enumerated() {
            let (Some(&from), Some(&to)) = (self.ids.get(&*route.from), self.ids.get(&*route.to))
            else {
                continue;
            };
            if !seen.insert((from, to)) {
                self.report(
                    Item::Route(id),
                    Fault::DuplicateRoute {
                        from: route.from.clone(),
                        to: route.to.clone(),
                    },
                );
            } else if route.probability > 0.0 && route.probability <= 1.0 + limits::SHARE_SLACK {
                onward[from].push((to, route));
            }
        }
        onward
    }

    pub fn reached_stations(&mut self, reached: &IndexVec<StationId, bool>, onward: &Onward) {
        let stations = &self.network.stations;
        let mut backward: IndexVec<StationId, Vec<StationId>> =
            index_vec![Vec::new(); stations.len()];
        let mut exits = Vec::new();
        for (id, station) in stations.iter_enumerated() {
            let total: f64 = onward[id].iter().map(|(_, route)| route.probability).sum();
            if total > 1.0 + limits::SHARE_SLACK {
                self.report(
                    Item::Station(id),
                    Fault::OverRouted {
                        station: station.name.clone(),
                        total,
                    },
                );
            }
            // An over-routed station has its own message; calling it a trap too would only confuse.
            if (total - 1.0).abs() > limits::SHARE_SLACK {
                exits.push(id);
            }
            if reached[id] && station.rate.is_none() {
                self.report(Item::Station(id), Fault::MissingRate(station.name.clone()));
            }
            for &(to, _) in &onward[id] {
                backward[to].push(id);
            }
        }
        let can_leave = reachable(exits, stations.len(), |station| {
            backward[station].iter().copied()
        });
        let trapped: Vec<StationId> = stations
            .indices()
            .filter(|&id| reached[id] && !can_leave[id])
            .collect();
        if let Some(&last) = trapped.last() {
            self.report(
                Item::Station(last),
                Fault::NoExit(
                    trapped
                        .iter()
                        .map(|&id| stations[id].name.clone())
                        .collect(),
                ),
            );
        }
    }
}
