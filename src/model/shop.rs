//! A valid network in the form that solvers take.
//!
//! Routes and products are two ways to say where a part goes next, and both become [`Step`]s: a plain
//! part has one step at each station it can reach, and a product has one for each operation.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::changeover::Changeover;
use super::clashes::Clash;
use super::demand::Product;
use super::distances::Distances;
use super::name::Name;
use super::network::{CrewId, Network, RouteId, StationId};
use super::operation::Operation;
use super::problem::Problems;
use super::route::Route;
use super::routing::Routing;
use super::steps::{
    CompiledCrew, CompiledStation, CompiledTransport, FamilyId, Feed, FeedId, Hop, Step, StepId,
    Transit, WeekId,
};
use super::topology::Topology;
use super::units::Units;
use super::validate::{Resolved, validate};
use super::week::Week;
use super::{limits, placement};

#[derive(Clone, Debug)]
pub struct Shop {
    pub units: Units,
    /// Every station of the network, also those that no part reaches.
    pub stations: IndexVec<StationId, CompiledStation>,
    pub crews: IndexVec<CrewId, CompiledCrew>,
    /// Plain steps in station order, then for each product its operations in a row and their alternatives.
    pub steps: IndexVec<StepId, Step>,
    /// The network's sources, then its products.
    pub feeds: IndexVec<FeedId, Feed>,
    /// Those in use, each once.
    pub weeks: IndexVec<WeekId, Week>,
    /// The network's own.
    pub week: WeekId,
    pub wip_limit: Option<u32>,
    pub holding_cost: f64,
    /// In a shop with products, the routes that no part takes.
    pub idle_routes: Vec<RouteId>,
    pub topology: Arc<Topology>,
    /// Where every move has a length, as it has with a transport.
    pub distances: Option<Arc<Distances>>,
    pub transport: Option<CompiledTransport>,
    pub clashes: Vec<Clash>,
}

/// A shop on its way from a network.
struct ShopCompiler<'a> {
    network: &'a Network,
    resolved: Resolved<'a>,
    steps: IndexVec<StepId, Step>,
    feeds: IndexVec<FeedId, Feed>,
    weeks: IndexVec<WeekId, Week>,
    week_ids: FxHashMap<Option<&'a Name>, WeekId>,
    families: FxHashMap<&'a Name, FamilyId>,
}

impl Shop {
    pub fn new(network: &Network) -> Result<Self, Problems> {
        let mut compiler = ShopCompiler {
            network,
            resolved: validate(network)?,
            steps: IndexVec::new(),
            feeds: IndexVec::new(),
            weeks: index_vec![Week::always()],
            week_ids: FxHashMap::default(),
            families: FxHashMap::default(),
        };
        compiler.add_plain_parts();
        for product in &network.products {
            compiler.add_product(product);
        }
        let topology =
            Topology::connect(network.stations.len(), &mut compiler.steps, &compiler.feeds);
        let is_idle = |route: &Route| {
            !compiler.resolved.reached[compiler.resolved.ids[&*route.from]]
                && !network.products.is_empty()
        };
        Ok(Self {
            idle_routes: network
                .routes
                .indices()
                .filter(|&id| is_idle(&network.routes[id]))
                .collect(),
            units: Units::of(network),
            stations: compiler.compiled_stations(),
            crews: compiler.compiled_crews(),
            week: compiler.week(None),
            wip_limit: network.wip_limit,
            holding_cost: network.holding_cost,
            distances: placement::distances(network, &compiler.steps, &topology.live)?,
            transport: compiler.compiled_transport(),
            clashes: network.clashes(),
            topology: Arc::new(topology),
            steps: compiler.steps,
            feeds: compiler.feeds,
            weeks: compiler.weeks,
        })
    }

    /// For the flows of a shop whose stations may still lack their places.
    pub fn without_transport(network: &Network) -> Result<Self, Problems> {
        Self::new(&Network {
            transport: None,
            ..network.clone()
        })
    }

    pub fn is_product(&self, feed: FeedId) -> bool {
        self.steps[self.feeds[feed].first].product.is_some()
    }

    pub fn has_products(&self) -> bool {
        self.steps.last().is_some_and(|step| step.product.is_some())
    }

    /// Whether every part that enters comes out as throughput, so that Little's law gives the lead time.
    pub fn keeps_every_part(&self) -> bool {
        self.steps.iter().all(|step| step.scrap == 0.0)
            && self.feeds.iter().all(|feed| feed.components.is_empty())
    }

    /// The orders that a feed places per unit of clock time.
    pub fn order_rate(&self, feed: FeedId) -> f64 {
        self.feeds[feed].rate * self.weeks[self.feeds[feed].week].share()
    }

    /// The throughput of a shop that never loses, scraps or holds back a part.
    pub fn offered(&self) -> f64 {
        self.feeds.indices().map(|feed| self.order_rate(feed)).sum()
    }

    pub fn names(&self, stations: impl IntoIterator<Item = StationId>) -> Vec<Name> {
        stations
            .into_iter()
            .map(|id| self.stations[id].name.clone())
            .collect()
    }

    /// The step of plain parts at `station`, if any get there.
    pub fn plain_step(&self, station: StationId) -> Option<StepId> {
        self.topology.steps_at[station]
            .first()
            .copied()
            .filter(|&step| self.steps[step].product.is_none())
    }

    /// A product's operations, without their alternatives.
    pub fn routing(&self, product: FeedId) -> impl Iterator<Item = StepId> {
        let Feed { first, routing, .. } = &self.feeds[product];
        (0..routing.operations()).map(|place| *first + place)
    }

    /// The mean sum of `value` over the operations that a finished part of the product has done.
    pub fn along_routing(&self, product: FeedId, value: impl Fn(StepId) -> f64) -> f64 {
        self.routing(product)
            .map(|step| self.steps[step].visits * value(step))
            .sum()
    }

    /// A step, then its alternatives.
    pub fn ways(&self, step: StepId) -> impl Iterator<Item = StepId> {
        std::iter::once(step).chain(self.steps[step].alternatives.iter().copied())
    }

    /// Whether the step's set-up depends on the part before.
    pub fn has_family_setup(&self, step: &Step) -> bool {
        step.family.is_some()
            && (step.setup > 0.0 || !self.stations[step.station].changeovers.is_empty())
    }

    /// What one machine of the station costs per unit of clock time.
    pub fn machine_price(&self, id: StationId) -> f64 {
        let station = &self.stations[id];
        station.machine_cost + station.running_cost * self.weeks[station.week].share()
    }

    /// What one operator of the crew costs per unit of clock time.
    pub fn operator_price(&self, id: CrewId) -> f64 {
        self.crews[id].cost * self.weeks[self.crews[id].week].share()
    }

    /// What one vehicle costs per unit of clock time.
    pub fn vehicle_price(&self) -> f64 {
        self.transport
            .as_ref()
            .map_or(0.0, |it| it.cost * self.weeks[it.week].share())
    }

    /// The transport's open time for carrying a part. Without a transport it is 0.
    pub fn move_time(&self, from: StationId, to: StationId) -> f64 {
        match (&self.transport, &self.distances) {
            (Some(transport), Some(distances)) if from != to => {
                transport.handling + distances.between(from, to) / transport.speed
            }
            _ => 0.0,
        }
    }

    /// What the machines, waiting places, operators and vehicles cost per unit of clock time.
    pub fn fixed_cost(&self) -> f64 {
        let of_station = |(id, station): (StationId, &CompiledStation)| {
            let places = station.capacity.map_or(0, |capacity| {
                capacity.saturating_sub(station.places_on_machines())
            });
            f64::from(station.machines) * self.machine_price(id)
                + f64::from(places) * station.place_cost
        };
        let of_crew =
            |(id, crew): (CrewId, &CompiledCrew)| f64::from(crew.size) * self.operator_price(id);
        let of_transport =
            |it: &CompiledTransport| f64::from(it.vehicles.unwrap_or(0)) * self.vehicle_price();
        let stations = self.stations.iter_enumerated().map(of_station);
        stations
            .chain(self.crews.iter_enumerated().map(of_crew))
            .chain(self.transport.iter().map(of_transport))
            .sum()
    }
}

impl<'a> ShopCompiler<'a> {
    fn week(&mut self, calendar: Option<&'a Name>) -> WeekId {
        *self.week_ids.entry(calendar).or_insert_with(|| {
            let week = self.network.week_of(calendar);
            self.weeks
                .position(|known| *known == week)
                .unwrap_or_else(|| self.weeks.push(week))
        })
    }

    fn add_plain_parts(&mut self) {
        let Resolved {
            onward, reached, ..
        } = &self.resolved;
        let mut step_at: IndexVec<StationId, StepId> = index_vec![StepId::new(0); reached.len()];
        let plain_stations = || reached.indices().filter(|&id| reached[id]);
        for (step, id) in plain_stations().enumerate() {
            step_at[id] = StepId::new(step);
        }
        for id in plain_stations() {
            let station = &self.network.stations[id];
            let total: f64 = onward[id].iter().map(|(_, route)| route.probability).sum();
            let (scale, exit) = if total >= 1.0 - limits::SHARE_SLACK {
                (total, 0.0)
            } else {
                (1.0, 1.0 - total)
            };
            let hop = |&(to, route): &(StationId, &Route)| Hop {
                step: step_at[to],
                probability: route.probability / scale,
                transit: Transit {
                    travel: route.travel,
                    delay: route.delay,
                    delay_scv: route.delay_scv,
                },
                link: None,
            };
            self.steps.push(Step {
                station: id,
                time: station.rate.map_or(0.0, f64::recip) / station.pace(),
                setup: 0.0,
                scv: station.scv,
                family: None,
                scrap: station.scrap,
                load: station.load_size(),
                transit: Transit::default(),
                alternatives: Vec::new(),
                next: onward[id].iter().map(hop).collect(),
                exit,
                visits: 1.0,
                product: None,
            });
        }
        for source in &self.network.sources {
            let station = self.resolved.ids[source.to.as_deref().unwrap_or_default()];
            let week = self.week(source.calendar.as_ref());
            self.feeds.push(Feed {
                name: source.name.clone(),
                first: step_at[station],
                routing: Routing::default(),
                station,
                rate: source.rate,
                when_full: source.when_full,
                lot_size: 1,
                arrival_scv: source.arrival_scv,
                week,
                due: source.due,
                priority: source.priority,
                margin: source.margin,
                components: Vec::new(),
            });
        }
    }

    fn add_product(&mut self, product: &'a Product) {
        let first = self.steps.next_idx();
        let routing = Routing::of(product);
        let moves = |place: usize| {
            routing
                .moves_after(place)
                .map(|(to, chance)| (to.map(|to| first + to), chance))
        };
        for (place, operation) in product.operations.iter().enumerate() {
            self.add_operation(operation, moves(place));
        }
        let lot_survival = |place: usize| {
            1.0 - self.steps[first + place]
                .scrap
                .powf(product.lot_size.into())
        };
        let visits = routing.visits_of_finished(lot_survival);
        for (place, operation) in product.operations.iter().enumerate() {
            self.steps[first + place].visits = visits[place];
            for alternative in &operation.alternatives {
                let step = self.add_operation(alternative, moves(place));
                self.steps[step].visits = visits[place];
                self.steps[first + place].alternatives.push(step);
            }
        }
        let week = self.week(product.calendar.as_ref());
        let feed_of = |name: &str| {
            FeedId::new(self.network.sources.len() + self.resolved.products[name].index())
        };
        self.feeds.push(Feed {
            name: product.name.clone(),
            first,
            routing,
            station: self.steps[first].station,
            rate: product.demand / f64::from(product.lot_size),
            when_full: product.when_full,
            lot_size: product.lot_size,
            arrival_scv: product.arrival_scv,
            week,
            due: product.due,
            priority: product.priority,
            margin: product.margin,
            components: product
                .components
                .iter()
                .map(|it| (feed_of(&it.product), it.quantity))
                .collect(),
        });
    }

    /// It belongs to the feed that is added next.
    fn add_operation(
        &mut self,
        operation: &'a Operation,
        moves: impl Iterator<Item = (Option<StepId>, f64)>,
    ) -> StepId {
        let mut next = Vec::new();
        let mut exit = 0.0;
        for (to, probability) in moves {
            match to {
                Some(step) => next.push(Hop {
                    step,
                    probability,
                    transit: Transit::default(),
                    link: None,
                }),
                None => exit += probability,
            }
        }
        let id = self.resolved.ids[&*operation.station];
        let station = &self.network.stations[id];
        let fresh = FamilyId::new(self.families.len());
        self.steps.push(Step {
            station: id,
            time: operation.time / station.pace(),
            setup: operation.setup / station.pace(),
            scv: operation.scv.unwrap_or(station.scv),
            family: operation
                .family
                .as_ref()
                .map(|family| *self.families.entry(family).or_insert(fresh)),
            scrap: operation.scrap.unwrap_or(station.scrap),
            load: operation.batch.unwrap_or(station.load_size()),
            transit: Transit {
                travel: operation.travel,
                delay: operation.delay,
                delay_scv: operation.delay_scv,
            },
            alternatives: Vec::new(),
            next,
            exit,
            visits: 1.0,
            product: Some(self.feeds.next_idx()),
        })
    }

    fn compiled_stations(&mut self) -> IndexVec<StationId, CompiledStation> {
        let network = self.network;
        let crew_id = |name: &Name| network.crews.position(|crew| crew.name == *name);
        let present: FxHashSet<_> = self
            .steps
            .iter()
            .filter_map(|step| Some((step.station, step.family?)))
            .collect();
        let compiled_stations =
            network
                .stations
                .iter_enumerated()
                .map(|(id, station)| CompiledStation {
                    name: station.name.clone(),
                    machines: station.machines,
                    capacity: station.capacity,
                    breakdowns: station.breakdowns,
                    week: self.week(station.calendar.as_ref()),
                    crew: station.crew.as_ref().and_then(crew_id),
                    backup_crews: station.backup_crews.iter().filter_map(crew_id).collect(),
                    attended: station.attended,
                    batch: station.batch,
                    loads: self.resolved.load_bounds[id],
                    rule: station.rule.unwrap_or(network.rule),
                    tie_breaks: network.tie_breaks_at(id),
                    changeovers: self.changeovers(id, &present),
                    machine_cost: station.machine_cost,
                    running_cost: station.running_cost,
                    place_cost: station.place_cost,
                });
        compiled_stations.collect()
    }

    /// `present` is each station with each of its families.
    fn changeovers(
        &self,
        id: StationId,
        present: &FxHashSet<(StationId, FamilyId)>,
    ) -> FxHashMap<(FamilyId, FamilyId), f64> {
        let station = &self.network.stations[id];
        let family = |name: &Name| {
            let family = *self.families.get(name)?;
            present.contains(&(id, family)).then_some(family)
        };
        let compiled = |it: &Changeover| {
            Some((
                (family(&it.from)?, family(&it.to)?),
                it.time / station.pace(),
            ))
        };
        station.changeovers.iter().filter_map(compiled).collect()
    }

    fn compiled_transport(&mut self) -> Option<CompiledTransport> {
        let transport = self.network.transport.as_ref()?;
        Some(CompiledTransport {
            speed: transport.speed,
            handling: transport.handling,
            vehicles: transport.vehicles,
            cost: transport.cost,
            week: self.week(transport.calendar.as_ref()),
            depot: placement::depot(self.network),
        })
    }

    fn compiled_crews(&mut self) -> IndexVec<CrewId, CompiledCrew> {
        let compiled_crews = self.network.crews.iter().map(|crew| CompiledCrew {
            name: crew.name.clone(),
            size: crew.size,
            week: self.week(crew.calendar.as_ref()),
            cost: crew.cost,
        });
        compiled_crews.collect()
    }
}
