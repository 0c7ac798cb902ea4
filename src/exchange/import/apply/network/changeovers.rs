//! Changeovers, whose ends become families.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::exchange::import::apply::facts::{ChangeoverFacts, Facts};
use crate::exchange::import::cells::loose_key;
use crate::model::{Changeover, Name, Network, Station, StationId};
use crate::support::words::{counted, quoted_list};

/// Between two lots of one family, a time this many times the longest other marks the pair as impossible.
const PLACEHOLDER: f64 = 10.0;

/// The keys of the names that changeovers lead from and to, at each station.
pub struct ChangeoverEnds {
    everywhere: FxHashSet<String>,
    by_station: FxHashMap<Name, FxHashSet<String>>,
}

impl ChangeoverEnds {
    pub fn of(network: &Network, facts: &Facts<'_>) -> Self {
        let mut ends = Self {
            everywhere: FxHashSet::default(),
            by_station: FxHashMap::default(),
        };
        for (station, changeovers) in by_station(network, facts) {
            let keys = match station {
                Some(id) => ends
                    .by_station
                    .entry(network.stations[id].name.clone())
                    .or_default(),
                None => &mut ends.everywhere,
            };
            keys.extend(
                changeovers
                    .iter()
                    .flat_map(|it| [loose_key(&it.from), loose_key(&it.to)]),
            );
        }
        ends
    }

    pub fn are_at(&self, station: &Station) -> bool {
        !self.everywhere.is_empty() || self.by_station.contains_key(&station.name)
    }

    /// A step's `own` family, unless the changeovers there name its product and not that.
    pub fn family_at(&self, station: &Station, product: &Name, own: Option<Name>) -> Option<Name> {
        if !self.are_at(station) {
            return own;
        }
        let is_end = |name: &str| {
            let key = loose_key(name);
            self.everywhere.contains(&key)
                || self
                    .by_station
                    .get(&station.name)
                    .is_some_and(|keys| keys.contains(&key))
        };
        if is_end(product) && !own.as_deref().is_some_and(is_end) {
            Some(product.clone())
        } else {
            own
        }
    }
}

/// `None` is every station, and comes first. Those of stations that the network lacks are left out.
fn by_station<'a, 'f>(
    network: &Network,
    facts: &'f Facts<'a>,
) -> BTreeMap<Option<StationId>, Vec<&'f ChangeoverFacts<'a>>> {
    let ids = station_keys(network);
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for changeover in &facts.changeovers.all {
        let station = changeover
            .station
            .as_ref()
            .map(|name| ids.get(&loose_key(name)).copied());
        if station != Some(None) {
            groups
                .entry(station.flatten())
                .or_default()
                .push(changeover);
        }
    }
    groups
}

fn station_keys(network: &Network) -> FxHashMap<String, StationId> {
    let stations = network.stations.iter_enumerated();
    stations
        .map(|(id, station)| (loose_key(&station.name), id))
        .collect()
}

/// A station that the tables give changeovers loses those that it had.
pub fn enter(network: &mut Network, facts: &mut Facts<'_>) {
    if facts.changeovers.all.is_empty() {
        return;
    }
    give_families(network, &ChangeoverEnds::of(network, facts));
    let groups = by_station(network, facts);
    let mut entered = Vec::new();
    for id in network.stations.indices() {
        let stated = [Some(id), None].map(|station| groups.get(&station));
        let changeovers =
            changeovers_at(network, id, stated.into_iter().flatten().flatten().copied());
        if !changeovers.is_empty() {
            network.stations[id].changeovers = changeovers;
            entered.push(id);
        }
    }
    let notes = notes(network, facts, &entered);
    facts.notes.extend(notes);
}

fn give_families(network: &mut Network, ends: &ChangeoverEnds) {
    let stations: FxHashMap<&Name, &Station> =
        network.stations.iter().map(|it| (&it.name, it)).collect();
    for product in &mut network.products {
        let name = product.name.clone();
        product.change_ways(|way| {
            if let Some(station) = stations.get(&way.station) {
                way.family = ends.family_at(station, &name, way.family.take());
            }
        });
    }
}

/// Those between families that come to the station. Of two for one pair, the first counts.
fn changeovers_at<'f>(
    network: &Network,
    id: StationId,
    stated: impl Iterator<Item = &'f ChangeoverFacts<'f>>,
) -> Vec<Changeover> {
    let present = network.ways_at(id).filter_map(|way| way.family.as_ref());
    let families: FxHashMap<String, &Name> =
        present.map(|family| (loose_key(family), family)).collect();
    let family = |name: &str| families.get(&loose_key(name)).copied().cloned();
    let mut pairs = FxHashSet::default();
    let mut changeovers: Vec<Changeover> = stated
        .filter_map(|it| {
            Some(Changeover {
                from: family(&it.from)?,
                to: family(&it.to)?,
                time: it.time,
            })
        })
        .filter(|it| pairs.insert((it.from.clone(), it.to.clone())))
        .collect();
    let between_two = changeovers.iter().filter(|it| it.from != it.to);
    let longest = between_two.map(|it| it.time).fold(0.0, f64::max);
    changeovers.retain(|it| it.from != it.to || it.time > 0.0 && it.time < PLACEHOLDER * longest);
    changeovers
}

fn notes(network: &Network, facts: &Facts<'_>, entered: &[StationId]) -> Vec<String> {
    let stated = &facts.changeovers.all;
    let ids = station_keys(network);
    let stations = stated.iter().filter_map(|it| it.station.as_ref());
    let no_stations: BTreeSet<&String> = stations
        .filter(|name| !ids.contains_key(&loose_key(name)))
        .collect();
    let ways = network.products.iter().flat_map(|product| product.ways());
    let families: FxHashSet<String> = ways
        .filter_map(|way| Some(loose_key(way.family.as_ref()?)))
        .collect();
    let ends = stated.iter().flat_map(|it| [&it.from, &it.to]);
    let no_families: BTreeSet<&String> = ends
        .filter(|name| !families.contains(&loose_key(name)))
        .collect();
    let changeovers = || {
        entered
            .iter()
            .flat_map(|&id| &network.stations[id].changeovers)
    };
    let names: Vec<&Name> = entered
        .iter()
        .map(|&id| &network.stations[id].name)
        .collect();
    let mut notes = vec![match changeovers().count() {
        0 => "No changeover fits the routing, so the loads lack them all.".into(),
        count => format!(
            "Entered {} at {}. The loads are for lots in random order; the SameFamily rule would save some.",
            counted(count, "changeover"),
            quoted_list(&names)
        ),
    }];
    if changeovers().any(|it| it.from == it.to) {
        notes.push("Some changeovers are from a family to itself, and are spent between two such lots. Should they be 0?".into());
    }
    if !facts.changeovers.untimed.is_empty() {
        notes.push(format!(
            "No time is given for changing from {}, so the step's own set-up holds there, if it has one.",
            quoted_list(&facts.changeovers.untimed)
        ));
    }
    for (unknown, kind) in [
        (no_stations, "work centre of the shop"),
        (no_families, "family or product that is made there"),
    ] {
        if !unknown.is_empty() {
            let names = quoted_list(&Vec::from_iter(unknown));
            notes.push(format!("Changeovers that name {names} were left out, as no {kind} is called so. Is it spelt otherwise?"));
        }
    }
    notes
}
