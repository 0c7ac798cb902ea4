//! What all runs of one shop share.

use index_vec::{IndexVec, index_vec};

use super::controls::Controls;
use super::load_estimate::LoadEstimate;
use super::sampler::TimeFactor;
use super::timetable::Timetable;
use crate::model::{FamilyId, FeedId, Rule, Shop, StationId, Step, StepId, WeekId};

pub struct CompiledModel<'a> {
    pub shop: &'a Shop,
    pub load_estimate: LoadEstimate,
    pub controls: Controls,
    pub steps: IndexVec<StepId, CompiledStep>,
    pub branches: IndexVec<StepId, Branch>,
    pub gaps: IndexVec<FeedId, TimeFactor>,
    pub timetables: IndexVec<WeekId, Timetable>,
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
    /// `None` where a fork decides.
    pub destination: Option<Destination>,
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
        travel: f64,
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
        let branches: IndexVec<StepId, Branch> = shop
            .steps
            .iter()
            .map(|step| Branch::new(shop, step))
            .collect();
        let compiled_step = |(step, branch): (&Step, &Branch)| CompiledStep {
            station: step.station,
            time: step.time,
            factor: TimeFactor::new(step.scv),
            setup: step.setup,
            scrap: step.scrap,
            family: step.family,
            destination: branch.limits.is_empty().then(|| branch.destinations[0]),
        };
        Self {
            shop,
            controls: Controls::new(shop, &load_estimate),
            load_estimate,
            steps: shop
                .steps
                .iter()
                .zip(&branches)
                .map(compiled_step)
                .collect(),
            branches,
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
            starts_at_once: starts_at_once.collect(),
            is_entrance,
        }
    }

    pub fn has_calendars(&self) -> bool {
        self.timetables.len() > 1
    }
}

impl Branch {
    fn new(shop: &Shop, step: &Step) -> Self {
        let hops = step.next.iter().map(|hop| {
            let next = &shop.steps[hop.step];
            Destination::Go {
                step: hop.step,
                station: next.station,
                travel: hop.travel + next.travel,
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
