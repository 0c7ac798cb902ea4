//! A station's changeovers and crews.

use rustc_hash::{FxHashMap, FxHashSet};

use super::validator::Validator;
use crate::model::{Fault, Owner};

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

    pub fn crews(&mut self) {
        let network = self.network;
        let mut meets = FxHashMap::default();
        for (id, station) in network.stations.iter_enumerated() {
            let owner = Owner::Station(id);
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
    }
}
