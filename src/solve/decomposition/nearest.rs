//! A decomposition to step through for any shop: the one that was asked for, or else the nearest that takes the shop.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::history::History;
use crate::model::{Network, Rule, Shop, WhenFull, limits};
use crate::solve::feature::{Feature, beyond};
use crate::solve::{Method, NoAnswer, Options, SolveError};
use crate::support::control::Control;

/// An overloaded shop is shown at a demand that loads its busiest station so much.
const EASED_LOAD: f64 = 0.9;

pub struct Nearest {
    pub history: History,
    /// Why the paper's algorithm that was asked for cannot take the shop.
    pub replaced: Option<NoAnswer>,
    simplifications: BTreeSet<&'static str>,
    /// Of today's demand, if that overloads the shop.
    demand_share: Option<f64>,
}

impl Nearest {
    /// `shop` is made from `network`.
    pub fn record(
        network: &Network,
        shop: &Arc<Shop>,
        options: &Options,
        control: &Control,
    ) -> Result<Self, NoAnswer> {
        let refusal = match History::record(shop, options, control) {
            Ok(history) => {
                return Ok(Self {
                    history,
                    replaced: None,
                    simplifications: folds(shop).collect(),
                    demand_share: None,
                });
            }
            Err(refusal) => refusal,
        };
        let compiled = |network: &Network| {
            Shop::new(network)
                .map(Arc::new)
                .map_err(|_| refusal.clone())
        };
        let left_out: BTreeSet<Feature> = beyond(shop, Method::Refined)
            .map(|(_, feature)| feature)
            .collect();
        let mut nearest = if left_out.is_empty() {
            network.clone()
        } else {
            nearest_for_refined(network, shop)
        };
        let loads = compiled(&nearest)?.offered_loads().stations;
        let most_load = loads.into_iter().fold(0.0, f64::max);
        let refined = Options {
            method: Method::Refined,
            ..options.clone()
        };
        let mut recorded = History::record(&compiled(&nearest)?, &refined, control);
        let demand_share =
            matches!(recorded, Err(NoAnswer::Overloaded(_))).then(|| EASED_LOAD / most_load);
        if let Some(share) = demand_share {
            nearest.scale_demand(share);
            recorded = History::record(&compiled(&nearest)?, &refined, control);
        }
        Ok(Self {
            history: recorded?,
            replaced: (options.method != Method::Refined).then(|| refusal.clone()),
            simplifications: left_out
                .into_iter()
                .map(simplification)
                .chain(folds(shop))
                .collect(),
            demand_share,
        })
    }

    /// The same with rates by the hour, or by the day in a shop that is kept in days.
    pub fn record_in_shown_unit(
        network: &Network,
        options: &Options,
        control: &Control,
    ) -> Result<Self, SolveError> {
        let mut shown = Arc::unwrap_or_clone(network.without_scenarios());
        shown.convert_to(network.time_unit.for_rates());
        Ok(Self::record(
            &shown,
            &Arc::new(Shop::new(&shown)?),
            options,
            control,
        )?)
    }

    /// What differs from the shop, such as "no crews; one calendar".
    pub fn simplified(&self) -> Option<String> {
        let demand = self
            .demand_share
            .map(|share| format!("{:.0}% of the demand, which overloads it", 100.0 * share));
        let all: Vec<String> = self
            .simplifications
            .iter()
            .map(ToString::to_string)
            .chain(demand)
            .collect();
        (!all.is_empty()).then(|| all.join("; "))
    }
}

/// What [`nearest_for_refined`] does about it.
fn simplification(feature: Feature) -> &'static str {
    match feature {
        Feature::Crew => "no crews",
        Feature::Batch => "batches as more machines",
        Feature::Calendars => "one calendar",
        Feature::Alternatives => "no alternatives",
        Feature::Components => "components as products",
        Feature::WipLimit => "no WIP limit",
        Feature::Transport => "no transport",
        _ => "no orders that wait outside",
    }
}

/// What every decomposition folds into its rates.
fn folds(shop: &Shop) -> impl Iterator<Item = &'static str> {
    let has_setups = shop.steps.iter().any(|step| step.setup > 0.0);
    has_setups
        .then_some("set-ups within the process times")
        .into_iter()
}

/// The nearest network that `refined` models: no crews, batches, alternatives, assembly, backlogs or WIP limit, and one
/// calendar. Work that the shop does stays, as far as it can: a batch becomes that many machines, a station with longer
/// hours becomes faster, and a component gets a demand of its own.
fn nearest_for_refined(network: &Network, shop: &Shop) -> Network {
    let mut nearest = Network {
        rule: Rule::Fifo,
        wip_limit: None,
        transport: None,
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::examples;
    use crate::model::random::{self, ShopKind};
    use crate::solve::tests::{network, shop};

    fn nearest(network: &Network) -> Nearest {
        Nearest::record(
            network,
            &shop(network),
            &Options::new(Method::Paper),
            &Control::default(),
        )
        .unwrap()
    }

    #[test]
    fn every_shop_has_iterations_to_step_through() {
        let random = ShopKind::ALL
            .into_iter()
            .flat_map(|kind| (0..3).map(move |seed| random::sized(kind, 5, seed)));
        for mut network in examples::all()
            .map(|example| example.network())
            .chain(random)
        {
            assert!(
                nearest(&network).history.end().steps() > 0,
                "{}",
                network.name
            );
            network.scale_demand(5.0);
            assert!(
                nearest(&network).history.end().steps() > 0,
                "{}",
                network.name
            );
        }
    }

    #[test]
    fn what_was_simplified_is_said() {
        let own = nearest(&examples::named("Paper, figure 7"));
        assert_eq!((own.simplified(), own.replaced), (None, None));
        let crewed = nearest(&examples::named("Machine shop"));
        assert!(
            crewed
                .replaced
                .as_ref()
                .unwrap()
                .cause()
                .contains("is a product")
        );
        assert!(crewed.simplified().unwrap().contains("no crews"));
        let overloaded = network(
            r#"stations: [(name: "Mill", rate: 1.0)], sources: [(name: "In", to: "Mill", rate: 3.0)]"#,
        );
        assert_eq!(
            nearest(&overloaded).simplified().unwrap(),
            "30% of the demand, which overloads it"
        );
    }
}
