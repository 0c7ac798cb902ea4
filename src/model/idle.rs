//! What a valid network says to no effect. That is often a slip, so the user is told.

use rustc_hash::FxHashSet;

use super::name::Name;
use super::network::{Item, Network, RouteId, StationId};
use super::shop::Shop;
use crate::support::words::quoted_list;

pub struct IdleInput {
    pub item: Item,
    pub text: String,
}

pub fn idle_inputs<'a>(network: &'a Network, shop: &'a Shop) -> impl Iterator<Item = IdleInput> {
    let routes = shop
        .idle_routes
        .iter()
        .filter_map(|&route| of_route(network, route));
    let stations = network.stations.indices().zip(&shop.stations);
    let with_idle_pairs = stations.filter(|(id, station)| {
        station.changeovers.len() < network.stations[*id].changeovers.len()
    });
    routes.chain(with_idle_pairs.map(|(id, _)| of_changeovers(network, id)))
}

fn of_route(network: &Network, id: RouteId) -> Option<IdleInput> {
    let route = network.routes.get(id)?;
    Some(IdleInput {
        item: Item::Route(id),
        text: format!(
            "The route from \"{}\" to \"{}\" does nothing: only parts from a source take routes, and products follow \
             their operations.",
            route.from, route.to
        ),
    })
}

fn of_changeovers(network: &Network, id: StationId) -> IdleInput {
    let station = &network.stations[id];
    let mut known: FxHashSet<&Name> = network
        .ways_at(id)
        .filter_map(|way| way.family.as_ref())
        .collect();
    let named = station.changeovers.iter().flat_map(|it| [&it.from, &it.to]);
    let unknown: Vec<&Name> = named.filter(|family| known.insert(family)).collect();
    IdleInput {
        item: Item::Station(id),
        text: format!(
            "Some changeovers at \"{}\" never happen, since no operation there has the family {}. Check the spelling, \
             or give the operations their families.",
            station.name,
            quoted_list(&unknown)
        ),
    }
}
