//! What a shop can have that some method cannot model.

use super::method::Method;
use crate::model::{Name, Network, Rule, Shop, WhenFull, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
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

/// The first feature that `method` cannot model, and what has it. Stations that no part reaches do not count.
pub fn first_beyond(shop: &Shop, method: Method) -> Option<(Name, Feature)> {
    let week = shop.stations[*shop.topology.live.first()?].week;
    let feeds = shop.feeds.iter_enumerated().flat_map(|(id, feed)| {
        let features = [
            (shop.is_product(id), Feature::Product),
            (feed.arrival_scv != 1.0, Feature::Arrivals),
            (!feed.components.is_empty(), Feature::Components),
            (shop.wip_limit.is_some(), Feature::WipLimit),
            (
                feed.when_full == WhenFull::Queue && shop.stations[feed.station].capacity.is_some(),
                Feature::Backlog,
            ),
            (feed.week != week, Feature::Calendars),
            (
                shop.routing(id).any(|step| shop.ways(step).count() > 1),
                Feature::Alternatives,
            ),
        ];
        features.map(|(has, feature)| (has, &feed.name, feature))
    });
    let stations = shop.steps.iter().flat_map(|step| {
        let station = &shop.stations[step.station];
        let features = [
            (station.machines > 1, Feature::Machines),
            (step.scv != 1.0, Feature::Variability),
            (station.breakdowns.is_some(), Feature::Breakdowns),
            (station.capacity.is_none(), Feature::UnlimitedRoom),
            (station.crew.is_some(), Feature::Crew),
            (station.batch.is_some(), Feature::Batch),
            (station.week != week, Feature::Calendars),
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
    let (_, name, feature) = feeds
        .chain(stations)
        .find(|&(has, _, feature)| has && !feature.is_modelled_by(method))?;
    Some((name.clone(), feature))
}

/// The nearest network that `refined` models: no crews, batches, alternatives, assembly, backlogs or WIP limit, and one
/// calendar. Work that the shop does stays, as far as it can: a batch becomes that many machines, a station with longer
/// hours becomes faster, and a component gets a demand of its own.
pub fn nearest_for_refined(network: &Network, shop: &Shop) -> Network {
    let mut nearest = Network {
        rule: Rule::Fifo,
        wip_limit: None,
        crews: Default::default(),
        ..network.clone()
    };
    let open = shop.weeks[shop.week].share();
    let traffic = shop.traffic(|feed| shop.order_rate(feed));
    let sources = nearest.sources.len();
    for (feed, source) in shop.feeds.indices().zip(&mut nearest.sources) {
        source.rate = shop.order_rate(feed) / open;
        source.calendar = None;
        source.when_full = if source.when_full == WhenFull::Wait {
            WhenFull::Wait
        } else {
            WhenFull::Lose
        };
    }
    for (feed, product) in shop.feeds.iter().skip(sources).zip(&mut nearest.products) {
        let first = traffic[feed.first];
        product.demand = first.pieces / open;
        product.lot_size = ((first.pieces / first.parts).round() as u32).clamp(1, limits::LOT);
        product.calendar = None;
        product.when_full = if product.when_full == WhenFull::Wait {
            WhenFull::Wait
        } else {
            WhenFull::Lose
        };
        product.components.clear();
        for operation in &mut product.operations {
            operation.alternatives.clear();
            operation.batch = None;
            if network
                .stations
                .iter()
                .any(|station| station.name == operation.station && station.batch.is_some())
            {
                operation.time /= f64::from(product.lot_size);
            }
        }
    }
    nearest.products.retain(|product| product.demand > 0.0);
    for (id, compiled_station) in shop.stations.iter_enumerated() {
        nearest.speed_up(id, shop.weeks[compiled_station.week].share() / open);
        let station = &mut nearest.stations[id];
        station.machines = compiled_station.places_on_machines().min(limits::MACHINES);
        station.batch = None;
        station.calendar = None;
        station.set_crews(Vec::new());
        station.rule = None;
        station.tie_breaks = None;
    }
    nearest
}
