//! What all runs of one shop share.

use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;

use super::controls::Controls;
use super::load_estimate::LoadEstimate;
use super::sampler::TimeFactor;
use super::timetable::Timetable;
use crate::model::{
    CompiledStation, CrewId, FamilyId, FeedId, Hop, Rule, Shop, StationId, Step, StepId, Transit,
    WeekId,
};

define_index_type! { pub struct TransitId = u32; DISABLE_MAX_INDEX_CHECK = true; }
define_index_type! {
    /// The steps of a station that may share a load.
    pub struct LoadFamilyId = u32;
}

pub struct CompiledModel<'a> {
    pub shop: &'a Shop,
    pub load_estimate: LoadEstimate,
    pub controls: Controls,
    pub steps: IndexVec<StepId, CompiledStep>,
    pub branches: IndexVec<StepId, Branch>,
    /// Those that take time.
    pub transits: IndexVec<TransitId, CompiledTransit>,
    pub gaps: IndexVec<FeedId, TimeFactor>,
    pub timetables: IndexVec<WeekId, Timetable>,
    pub load_families: IndexVec<StepId, LoadFamilyId>,
    pub crew_pools: IndexVec<CrewId, CrewId>,
    pub queue_orders: IndexVec<StationId, QueueOrder>,
    /// Whether a part may start the moment a machine is free, with no choice to make and nobody to wait for.
    pub starts_at_once: IndexVec<StationId, bool>,
    /// Whether orders can enter there.
    pub is_entrance: IndexVec<StationId, bool>,
}

#[derive(Clone, Copy)]
pub struct CompiledStep {
    pub station: StationId,
    pub time: f64,
    pub factor: TimeFactor,
    pub setup: f64,
    pub scrap: f64,
    pub family: Option<FamilyId>,
    pub transit: Option<TransitId>,
    /// `None` where a fork decides.
    pub destination: Option<Destination>,
}

/// A station's rule and tie-breaks. All but `SameFamily` give a part a rank that lasts while it waits.
pub struct QueueOrder {
    pub ranks: Vec<Rule>,
    /// How many of the ranks count before the family does, if it does.
    pub before_family: Option<usize>,
}

pub struct CompiledTransit {
    pub travel: f64,
    pub delay: f64,
    pub delay_factor: TimeFactor,
}

pub struct Branch {
    /// A random word picks the first outcome whose limit it does not reach; the last has none.
    limits: Box<[u64]>,
    destinations: Box<[Destination]>,
}

#[derive(Clone, Copy)]
pub enum Destination {
    Leave,
    Go {
        step: StepId,
        station: StationId,
        transit: Option<TransitId>,
        has_alternatives: bool,
    },
}

impl<'a> CompiledModel<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let load_estimate = LoadEstimate::new(shop);
        let starts_at_once = shop
            .stations
            .iter_enumerated()
            .map(|(id, compiled_station)| {
                let has_families = shop.topology.steps_at[id]
                    .iter()
                    .any(|&step| shop.steps[step].family.is_some());
                let is_plain = compiled_station.rule == Rule::Fifo
                    && compiled_station.batch.is_none()
                    && !has_families;
                is_plain
                    && compiled_station.crew.is_none()
                    && compiled_station.week == WeekId::ALWAYS
            });
        let mut is_entrance = index_vec![false; shop.stations.len()];
        for step in shop.feeds.iter().flat_map(|feed| shop.ways(feed.first)) {
            is_entrance[shop.steps[step].station] = true;
        }
        let mut transits = TransitTable::default();
        let to_steps: IndexVec<StepId, Option<TransitId>> = shop
            .steps
            .iter()
            .map(|step| transits.add(step.transit))
            .collect();
        let branches: IndexVec<StepId, Branch> = shop
            .steps
            .iter()
            .map(|step| {
                Branch::new(shop, step, |hop| {
                    transits.add(hop.transit).or(to_steps[hop.step])
                })
            })
            .collect();
        let compiled_step = |(id, step): (StepId, &Step)| CompiledStep {
            station: step.station,
            time: step.time,
            factor: TimeFactor::new(step.scv),
            setup: step.setup,
            scrap: step.scrap,
            family: step.family,
            transit: to_steps[id],
            destination: branches[id]
                .limits
                .is_empty()
                .then(|| branches[id].destinations[0]),
        };
        Self {
            shop,
            controls: Controls::new(shop, &load_estimate),
            load_estimate,
            steps: shop.steps.iter_enumerated().map(compiled_step).collect(),
            branches,
            transits: transits.all,
            gaps: shop
                .feeds
                .iter()
                .map(|feed| TimeFactor::new(feed.arrival_scv))
                .collect(),
            timetables: shop
                .weeks
                .iter()
                .map(|week| Timetable::new(week, shop.units.time))
                .collect(),
            load_families: load_families(shop),
            crew_pools: shop.crew_pools(),
            queue_orders: shop.stations.iter().map(QueueOrder::of).collect(),
            starts_at_once: starts_at_once.collect(),
            is_entrance,
        }
    }

    pub fn has_calendars(&self) -> bool {
        self.timetables.len() > 1
    }
}

/// Many steps have the same, and a short table stays in the cache.
#[derive(Default)]
struct TransitTable {
    all: IndexVec<TransitId, CompiledTransit>,
    ids: FxHashMap<[u64; 3], TransitId>,
}

impl TransitTable {
    /// `None` for one that takes no time.
    fn add(&mut self, transit: Transit) -> Option<TransitId> {
        if !transit.takes_time() {
            return None;
        }
        let Transit {
            travel,
            delay,
            delay_scv,
        } = transit;
        let id = self
            .ids
            .entry([travel, delay, delay_scv].map(f64::to_bits))
            .or_insert_with(|| {
                self.all.push(CompiledTransit {
                    travel,
                    delay,
                    delay_factor: TimeFactor::new(delay_scv),
                })
            });
        Some(*id)
    }
}

/// Each goes by the number of its first step. A step without a family is one of its own.
fn load_families(shop: &Shop) -> IndexVec<StepId, LoadFamilyId> {
    let mut known = FxHashMap::default();
    let of_step = |(id, step): (StepId, &Step)| {
        let own = LoadFamilyId::new(id.index());
        match step.family {
            Some(family) if shop.stations[step.station].loads_by_family() => {
                *known.entry((step.station, family)).or_insert(own)
            }
            _ => own,
        }
    };
    shop.steps.iter_enumerated().map(of_step).collect()
}

impl QueueOrder {
    fn of(station: &CompiledStation) -> Self {
        let rules = || std::iter::once(station.rule).chain(station.tie_breaks.iter().copied());
        Self {
            ranks: rules().filter(|&rule| rule != Rule::SameFamily).collect(),
            before_family: rules().position(|rule| rule == Rule::SameFamily),
        }
    }
}

impl Branch {
    fn new(
        shop: &Shop,
        step: &Step,
        mut transit_of: impl FnMut(&Hop) -> Option<TransitId>,
    ) -> Self {
        let hops = step.next.iter().map(|hop| {
            let next = &shop.steps[hop.step];
            Destination::Go {
                step: hop.step,
                station: next.station,
                transit: transit_of(hop),
                has_alternatives: !next.alternatives.is_empty(),
            }
        });
        let destinations: Box<[_]> = hops
            .chain((step.exit > 0.0).then_some(Destination::Leave))
            .collect();
        let limits = step
            .next
            .iter()
            .take(destinations.len() - 1)
            .scan(0.0, |sum, hop| {
                *sum += hop.probability;
                Some((*sum * u64::MAX as f64) as u64)
            });
        Self {
            limits: limits.collect(),
            destinations,
        }
    }

    #[inline(always)]
    pub fn pick(&self, word: u64) -> Destination {
        self.destinations[self.limits.iter().filter(|&&limit| limit <= word).count()]
    }
}
