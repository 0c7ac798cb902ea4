//! Like machines that are always listed together are one station.

use std::collections::BTreeSet;

use crate::model::{Name, Network, Operation, Station};

/// Returns a note on each pool.
pub fn merge(network: &mut Network) -> Vec<String> {
    let operations = network
        .products
        .iter()
        .flat_map(|product| &product.operations);
    let groups: BTreeSet<Vec<Name>> = operations
        .filter(|operation| !operation.alternatives.is_empty())
        .map(members)
        .collect();
    let pools: Vec<Vec<Name>> = groups
        .into_iter()
        .filter(|group| is_pool(network, group))
        .collect();
    pools
        .iter()
        .filter_map(|group| pool(network, group))
        .collect()
}

fn members(operation: &Operation) -> Vec<Name> {
    let mut names: Vec<Name> = operation.ways().map(|way| way.station.clone()).collect();
    names.sort();
    names
}

fn is_pool(network: &Network, group: &[Name]) -> bool {
    let bare = |way: &Operation| Operation {
        station: Name::default(),
        ..way.as_alternative()
    };
    let mut visits = network
        .products
        .iter()
        .flat_map(|product| &product.operations)
        .filter(|operation| operation.ways().any(|way| group.contains(&way.station)));
    let plain = |station: &Station| {
        (
            station.capacity.is_some(),
            Station {
                name: Name::default(),
                machines: 1,
                capacity: None,
                ..station.clone()
            },
        )
    };
    let stations: Vec<_> = network
        .stations
        .iter()
        .filter(|station| group.contains(&station.name))
        .map(plain)
        .collect();
    // A station that has a place on the canvas, or a size, is one that the user has kept apart.
    stations.iter().all(|station| {
        *station == stations[0] && station.1.position.is_none() && station.1.size.is_none()
    }) && network.sources.is_empty()
        && visits.all(|operation| {
            members(operation) == group && operation.ways().all(|way| bare(way) == bare(operation))
        })
}

fn pool(network: &mut Network, group: &[Name]) -> Option<String> {
    let name = Name::from(
        group
            .iter()
            .map(|name| &**name)
            .collect::<Vec<_>>()
            .join(" | "),
    );
    let members = || {
        network
            .stations
            .iter()
            .filter(|station| group.contains(&station.name))
    };
    let machines = members().fold(0, |sum: u32, station| sum.saturating_add(station.machines));
    let capacity = members().try_fold(0, |sum: u32, station| {
        Some(sum.saturating_add(station.capacity?))
    });
    let first = network
        .stations
        .position(|station| group.contains(&station.name))?;
    network.stations[first] = Station {
        name: name.clone(),
        machines,
        capacity,
        ..network.stations[first].clone()
    };
    let is_known = network
        .stations
        .iter()
        .filter(|station| station.name == name)
        .count()
        > 1;
    if is_known {
        network.stations.remove(first);
    }
    network
        .stations
        .retain(|station| !group.contains(&station.name));
    for operation in network
        .products
        .iter_mut()
        .flat_map(|product| &mut product.operations)
        .filter(|operation| group.contains(&operation.station))
    {
        operation.station = name.clone();
        operation.alternatives.clear();
    }
    Some(format!(
        "\"{name}\" are always listed together, so they are one station of {machines} machines."
    ))
}
