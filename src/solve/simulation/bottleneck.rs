//! What holds back a shop whose orders never run out.

use super::tally::{StationCount, Tally};
use crate::model::{CompiledStation, CrewId, Shop, StationId, StepId};
use crate::solve::capacity::Bottleneck;
use crate::solve::overload::{Hindrance, Resource};

/// A station, a crew or a WIP limit that is used this much has nothing left.
const FULL: f64 = 0.95;
/// Changes of family that take this share of a full station's work are named.
const MANY_SETUPS: f64 = 0.1;

struct SaturatedShop<'a> {
    shop: &'a Shop,
    tally: &'a Tally,
}

pub fn bottleneck(shop: &Shop, tally: &Tally) -> Bottleneck {
    let saturated = SaturatedShop { shop, tally };
    let busiest = saturated.station_with_most(|station| saturated.used(station));
    if tally
        .vehicles_busy(shop)
        .is_some_and(|busy| busy > FULL.max(saturated.used(busiest)))
    {
        return Bottleneck {
            resource: Resource::vehicles(),
            hindrance: Hindrance::Work,
        };
    }
    if let Some(crew) = saturated.crew_that_limits(busiest) {
        return Bottleneck {
            resource: Resource::Crew(shop.crews[crew].name.clone()),
            hindrance: Hindrance::Work,
        };
    }
    Bottleneck {
        resource: Resource::Station(shop.stations[busiest].name.clone()),
        hindrance: saturated.hindrance(busiest),
    }
}

impl SaturatedShop<'_> {
    fn share(&self, station: StationId, count: StationCount) -> f64 {
        self.tally.stations[station][count] / self.shop.machine_time(station) / self.tally.time
    }

    fn station_with_most(&self, amount: impl Fn(StationId) -> f64) -> StationId {
        let live = self.shop.topology.live.iter().copied();
        live.max_by(|&one, &other| amount(one).total_cmp(&amount(other)))
            .unwrap_or_default()
    }

    /// The share of its time that a station needs. An oven may be always busy, with loads that are half empty.
    fn used(&self, station: StationId) -> f64 {
        let busy = self.share(station, StationCount::Busy);
        let compiled_station = &self.shop.stations[station];
        if compiled_station.batch.is_none() {
            return busy;
        }
        let longest_changeover = compiled_station
            .changeovers
            .values()
            .copied()
            .fold(0.0, f64::max);
        let in_a_full_load = |&step: &StepId| {
            let step = &self.shop.steps[step];
            (step.setup.max(longest_changeover) + step.time) / f64::from(step.load.max)
        };
        let longest = self.shop.topology.steps_at[station]
            .iter()
            .map(in_a_full_load)
            .fold(0.0, f64::max);
        busy.min(
            self.share(station, StationCount::Completions)
                * longest
                * compiled_station.repair_stretch(),
        )
    }

    fn is_at_wip_limit(&self) -> bool {
        let wip = self.tally.of_stations(StationCount::PartTime) / self.tally.time;
        self.shop
            .wip_limit
            .is_some_and(|limit| wip > FULL * f64::from(limit))
    }

    /// One that is full, as its backups are, and busier than any station, or else one for which the most occupied station mainly waits.
    fn crew_that_limits(&self, busiest: StationId) -> Option<CrewId> {
        let is_full = |crew: CrewId| {
            self.tally.crews[crew] / (self.shop.operator_time(crew) * self.tally.time)
                > FULL.max(self.used(busiest) + 1e-6)
        };
        let has_no_relief = |station: &&CompiledStation| station.crews().all(is_full);
        let spent = self
            .shop
            .stations
            .iter()
            .filter(has_no_relief)
            .filter_map(|station| station.crew);
        let waiting = |station: StationId| self.share(station, StationCount::AwaitingOperator);
        let held = self.station_with_most(|station| self.used(station) + waiting(station));
        let is_waited_for =
            self.used(busiest) <= FULL && waiting(held) > (1.0 - self.used(held)) / 2.0;
        let waited_for = if is_waited_for {
            self.shop.stations[held].crew
        } else {
            None
        };
        spent.min().or(waited_for)
    }

    fn hindrance(&self, busiest: StationId) -> Hindrance {
        let shop = self.shop;
        let sums = &self.tally.stations[busiest];
        let has_families = shop.topology.steps_at[busiest]
            .iter()
            .any(|&step| shop.steps[step].family.is_some());
        let has_buffers = shop
            .topology
            .live
            .iter()
            .any(|&station| shop.stations[station].capacity.is_some());
        let is_full = self.used(busiest) > FULL;
        if !is_full && self.is_at_wip_limit() {
            Hindrance::WipLimit
        } else if !is_full && has_buffers {
            Hindrance::Blocking
        } else if has_families && sums[StationCount::Setup] > MANY_SETUPS * sums[StationCount::Work]
        {
            Hindrance::SetUps
        } else {
            Hindrance::Work
        }
    }
}
