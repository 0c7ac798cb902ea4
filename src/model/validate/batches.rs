//! The room that machines and their loads need, and the parts that unfinished loads can hold up.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::validator::Validator;
use crate::model::{Fault, LoadSize, Name, Owner, StationId};
use crate::support::words::grouped;

/// Over all the loads of a station.
#[derive(Clone, Copy, Debug)]
pub struct LoadBounds {
    /// The most parts on one machine.
    pub largest: u32,
    /// The most parts that can wait while no load may start.
    pub gathering: u64,
}

impl Validator<'_> {
    /// `reached` is whether plain parts get to each station.
    pub fn batches(
        &mut self,
        reached: &IndexVec<StationId, bool>,
    ) -> IndexVec<StationId, LoadBounds> {
        let network = self.network;
        let bounds = self.load_bounds(reached);
        for (id, station) in network.stations.iter_enumerated() {
            let owner = Owner::Station(id);
            self.load_size(owner, station.load_size());
            let least = station.machines.saturating_mul(bounds[id].largest);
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
        }
        let waiting: u64 = bounds.iter().map(|bounds| bounds.gathering).sum();
        if let Some(limit) = network
            .wip_limit
            .filter(|&limit| (1..=waiting).contains(&limit.into()))
        {
            self.report(None, Fault::WipLimitTooLow { limit, waiting });
        }
        bounds
    }

    fn load_size(&mut self, owner: Owner, LoadSize { min, max }: LoadSize) {
        if min > max {
            self.out_of_range(
                owner,
                "batch min",
                min.into(),
                format!("no more than the max, {max}"),
            );
        }
    }

    fn load_bounds(
        &mut self,
        reached: &IndexVec<StationId, bool>,
    ) -> IndexVec<StationId, LoadBounds> {
        let network = self.network;
        let gathering = |size: LoadSize| u64::from(size.min.saturating_sub(1));
        // Where loads are by family, the station's own size is that of the plain parts.
        let own_bounds = network
            .stations
            .iter()
            .zip(reached)
            .map(|(station, &is_reached)| LoadBounds {
                largest: station.load_size().max,
                gathering: if is_reached || !station.loads_by_family() {
                    gathering(station.load_size())
                } else {
                    0
                },
            });
        let mut bounds: IndexVec<StationId, LoadBounds> = own_bounds.collect();
        let mut families: FxHashMap<(StationId, &Name), u64> = FxHashMap::default();
        for (product, item) in network.products.iter_enumerated() {
            for (owner, way) in network.operations_of(product).zip(item.ways()) {
                let Some(&id) = self.ids.get(&*way.station) else {
                    continue;
                };
                let station = &network.stations[id];
                if let Some(size) = way.batch {
                    self.load_size(owner, size);
                }
                if station.loads_by_family() {
                    let size = way.batch.unwrap_or(station.load_size());
                    bounds[id].largest = bounds[id].largest.max(size.max);
                    match &way.family {
                        Some(family) => {
                            let most = families.entry((id, family)).or_default();
                            *most = gathering(size).max(*most);
                        }
                        None => bounds[id].gathering += gathering(size),
                    }
                } else if way.batch.is_some() {
                    let fault = Fault::BatchWithoutFamilies {
                        owner: network.describe(owner),
                        station: station.name.clone(),
                    };
                    self.report(owner.item(), fault);
                }
            }
        }
        for ((id, _), most) in families {
            bounds[id].gathering += most;
        }
        bounds
    }
}
