//! What a valid network says to no effect. That is often a slip, so the user is told.

use rustc_hash::FxHashSet;

use super::name::Name;
use super::network::{Item, Network, RouteId, StationId};
use super::owner::Owner;
use super::rule::Rule;
use super::shop::Shop;
use super::station::Station;
use crate::support::words::quoted_list;

pub struct IdleInput {
    /// `None` for the shop as a whole.
    pub item: Option<Item>,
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
    let changeovers = with_idle_pairs.map(|(id, _)| of_changeovers(network, id));
    routes.chain(changeovers).chain(of_tie_breaks(network))
}

fn of_tie_breaks(network: &Network) -> impl Iterator<Item = IdleInput> {
    let is_fifo = |station: &Station| station.rule.unwrap_or(network.rule) == Rule::Fifo;
    let has_any = |rules: &[Rule]| rules.first().is_some_and(|&rule| rule != Rule::Fifo);
    let of_shop = (has_any(&network.tie_breaks) && network.stations.iter().all(is_fifo))
        .then_some(Owner::Shop);
    let of_stations = (network.stations.iter_enumerated())
        .filter(move |(_, station)| {
            is_fifo(station) && station.tie_breaks.as_deref().is_some_and(has_any)
        })
        .map(|(id, _)| Owner::Station(id));
    of_shop.into_iter().chain(of_stations).map(|owner| IdleInput {
        item: owner.item(),
        text: format!(
            "The tie-breaks of {} do nothing, since Fifo leaves no ties. Make the first of them the rule.",
            network.describe(owner)
        ),
    })
}

fn of_route(network: &Network, id: RouteId) -> Option<IdleInput> {
    let route = network.routes.get(id)?;
    Some(IdleInput {
        item: Some(Item::Route(id)),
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
        item: Some(Item::Station(id)),
        text: format!(
            "Some changeovers at \"{}\" never happen, since no operation there has the family {}. Check the spelling, \
             or give the operations their families.",
            station.name,
            quoted_list(&unknown)
        ),
    }
}
