//! A station's changeovers and crews.

use rustc_hash::{FxHashMap, FxHashSet};

use super::validator::Validator;
use crate::model::{Fault, Name, Owner, limits};

impl<'a> Validator<'a> {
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

    pub fn crews(&mut self) {
        let network = self.network;
        let calendars: FxHashMap<&Name, Option<&Name>> = network
            .crews
            .iter()
            .map(|crew| (&crew.name, crew.calendar.as_ref()))
            .collect();
        let mut overlaps = FxHashMap::default();
        let mut overlap = |one: Option<&'a Name>, other: Option<&'a Name>| {
            let shared = || {
                network
                    .week_of(one)
                    .shared_with(&network.week_of(other))
                    .minutes()
                    > 0
            };
            *overlaps.entry((one, other)).or_insert_with(shared)
        };
        for (id, station) in network.stations.iter_enumerated() {
            let owner = Owner::Station(id);
            let backups = station.backup_crews.len() as u64;
            self.at_most(owner, "backup_crews", backups, limits::BACKUP_CREWS as u64);
            let Some(crew) = &station.crew else {
                if backups > 0 {
                    self.report(owner.item(), Fault::BackupWithoutCrew(station.name.clone()));
                }
                continue;
            };
            // A crew that is not there has a message of its own.
            let may_come = |crew: &Name| {
                calendars
                    .get(crew)
                    .is_none_or(|&hours| overlap(station.calendar.as_ref(), hours))
            };
            if !station.crews().any(may_come) {
                self.report(
                    owner.item(),
                    Fault::NeverTogether {
                        station: station.name.clone(),
                        crew: crew.clone(),
                    },
                );
            }
        }
    }
}
