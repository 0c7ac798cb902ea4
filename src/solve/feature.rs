//! What a shop can have that some method cannot model.

use super::method::Method;
use crate::model::{Name, Shop, WhenFull};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Feature {
    #[error("is a product with its own operations")]
    Product,
    #[error("has several machines")]
    Machines,
    #[error("has process times that are not exponential (scv is not 1)")]
    Variability,
    #[error("has breakdowns")]
    Breakdowns,
    #[error("has unlimited capacity")]
    UnlimitedRoom,
    #[error("has a travel time on the way to it")]
    Travel,
    #[error("has a delay on the way to it")]
    Delay,
    #[error("has arrivals that are not Poisson (arrival_scv is not 1)")]
    Arrivals,
    #[error("needs a crew")]
    Crew,
    #[error("works in batches")]
    Batch,
    #[error("has a calendar that differs from the rest of the shop's")]
    Calendars,
    #[error("has alternative operations")]
    Alternatives,
    #[error("has components")]
    Components,
    #[error("has orders that queue outside")]
    Backlog,
    #[error("is held back by the WIP limit")]
    WipLimit,
    #[error("has a transport that takes its parts on")]
    Transport,
}

impl Feature {
    fn is_modelled_by(self, method: Method) -> bool {
        use Feature::{
            Arrivals, Breakdowns, Delay, Machines, Product, Travel, UnlimitedRoom, Variability,
        };
        match method {
            Method::Auto | Method::Quick | Method::Simulation => true,
            Method::Refined => {
                matches!(
                    self,
                    Product
                        | Machines
                        | Variability
                        | Breakdowns
                        | UnlimitedRoom
                        | Travel
                        | Delay
                        | Arrivals
                )
            }
            Method::Formula => matches!(
                self,
                Product | Machines | Variability | Breakdowns | UnlimitedRoom | Travel | Delay
            ),
            Method::Exact => self == Machines,
            Method::Paper | Method::Algorithm1 | Method::Algorithm2 | Method::Merge => false,
        }
    }
}

pub fn first_beyond(shop: &Shop, method: Method) -> Option<(Name, Feature)> {
    beyond(shop, method)
        .next()
        .map(|(name, feature)| (name.clone(), feature))
}

/// The features that `method` cannot model, each with what has it. Stations that no part reaches do not count.
pub fn beyond(shop: &Shop, method: Method) -> impl Iterator<Item = (&Name, Feature)> {
    let week = shop
        .topology
        .live
        .first()
        .map(|&first| shop.stations[first].week);
    let feeds = shop.feeds.iter_enumerated().flat_map(move |(id, feed)| {
        let features = [
            (shop.is_product(id), Feature::Product),
            (feed.arrival_scv != 1.0, Feature::Arrivals),
            (!feed.components.is_empty(), Feature::Components),
            (shop.wip_limit.is_some(), Feature::WipLimit),
            (
                feed.when_full == WhenFull::Queue && shop.stations[feed.station].capacity.is_some(),
                Feature::Backlog,
            ),
            (Some(feed.week) != week, Feature::Calendars),
            (
                shop.routing(id).any(|step| shop.ways(step).count() > 1),
                Feature::Alternatives,
            ),
        ];
        features.map(|(has, feature)| (has, &feed.name, feature))
    });
    let stations = shop.steps.iter().flat_map(move |step| {
        let station = &shop.stations[step.station];
        let features = [
            (station.machines > 1, Feature::Machines),
            (step.scv != 1.0, Feature::Variability),
            (station.breakdowns.is_some(), Feature::Breakdowns),
            (station.capacity.is_none(), Feature::UnlimitedRoom),
            (station.crew.is_some(), Feature::Crew),
            (station.batch.is_some(), Feature::Batch),
            (shop.transport.is_some(), Feature::Transport),
            (Some(station.week) != week, Feature::Calendars),
        ];
        let routes = step
            .next
            .iter()
            .map(|hop| (hop.transit, shop.steps[hop.step].station));
        let transits = std::iter::once((step.transit, step.station))
            .chain(routes)
            .flat_map(|(transit, to)| {
                let name = &shop.stations[to].name;
                [
                    (transit.travel > 0.0, name, Feature::Travel),
                    (transit.delay > 0.0, name, Feature::Delay),
                ]
            });
        features
            .map(|(has, feature)| (has, &station.name, feature))
            .into_iter()
            .chain(transits)
    });
    feeds
        .chain(stations)
        .filter(move |&(has, _, feature)| has && !feature.is_modelled_by(method))
        .map(|(_, name, feature)| (name, feature))
}
