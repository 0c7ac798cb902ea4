//! What a station's fields ask of each other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::validator::Validator;
use crate::model::{Fault, Owner};
use crate::support::words::grouped;

impl Validator<'_> {
    pub fn changeovers(&mut self) {
        for (station, item) in self.network.stations.iter_enumerated() {
            let mut pairs = FxHashSet::default();
            for (place, changeover) in item.changeovers.iter().enumerate() {
                if !pairs.insert((&changeover.from, &changeover.to)) {
                    let owner = Owner::Changeover { station, place };
                    self.report(
                        owner.item(),
                        Fault::DuplicateChangeover(self.network.describe(owner)),
                    );
                }
            }
        }
    }

    pub fn stations(&mut self) {
        let network = self.network;
        let mut meets = FxHashMap::default();
        for (id, station) in network.stations.iter_enumerated() {
            let owner = Owner::Station(id);
            let least = station.places_on_machines();
            if let Some(capacity) = station
                .capacity
                .filter(|capacity| (1..least).contains(capacity))
            {
                let on = if station.batch.is_some() {
                    "a full batch on each machine"
                } else {
                    "the parts on the machines"
                };
                let wanted = format!(
                    "{} or more (it counts {on}), or unlimited",
                    grouped(least.into())
                );
                self.out_of_range(owner, "capacity", capacity.into(), wanted);
            }
            if let Some(batch) = station.batch.filter(|batch| batch.min > batch.max) {
                self.out_of_range(
                    owner,
                    "batch min",
                    batch.min.into(),
                    format!("no more than the max, {}", batch.max),
                );
            }
            let Some(crew) = network
                .crews
                .iter()
                .find(|crew| Some(&crew.name) == station.crew.as_ref())
            else {
                continue;
            };
            let calendars = (station.calendar.as_ref(), crew.calendar.as_ref());
            let overlap = || {
                network
                    .week_of(calendars.0)
                    .shared_with(&network.week_of(calendars.1))
                    .minutes()
                    > 0
            };
            if !*meets.entry(calendars).or_insert_with(overlap) {
                self.report(
                    owner.item(),
                    Fault::NeverTogether {
                        station: station.name.clone(),
                        crew: crew.name.clone(),
                    },
                );
            }
        }
        let batches = network.stations.iter().filter_map(|station| station.batch);
        let waiting: u64 = batches
            .map(|batch| u64::from(batch.min.saturating_sub(1)))
            .sum();
        if let Some(limit) = network
            .wip_limit
            .filter(|&limit| (1..=waiting).contains(&limit.into()))
        {
            self.report(None, Fault::WipLimitTooLow { limit, waiting });
        }
    }
}
