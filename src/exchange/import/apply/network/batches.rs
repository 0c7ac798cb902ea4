//! Machines that take several parts at once.

use index_vec::IndexVec;

use crate::exchange::import::apply::facts::{Facts, Work};
use crate::exchange::import::mapping::Role;
use crate::model::{Batch, LoadSize, Network, Station, StationId, limits};
use crate::support::words::quoted_list;

/// Where steps have recipes or batch sizes of their own, a load holds one family. Returns a note on that.
pub fn load_by_family(
    network: &mut Network,
    facts: &Facts<'_>,
    stations: &IndexVec<StationId, Option<StationId>>,
) -> Option<String> {
    let mut names = Vec::new();
    for row in facts
        .products
        .entries
        .iter()
        .flat_map(|entry| &entry.facts.operations)
    {
        for id in row.stations.iter().filter_map(|&id| stations[id]) {
            let station = &mut network.stations[id];
            let has_own_size = row.work.load_size > Some(1.0) || row.work.least_load > Some(1.0);
            let has_recipe = row.work.recipe.is_some() && station.batch.is_some();
            if (has_own_size || has_recipe) && !names.contains(&station.name) {
                station.batch = Some(Batch {
                    by_family: true,
                    ..station.batch.unwrap_or_default()
                });
                names.push(station.name.clone());
            }
        }
    }
    (!names.is_empty()).then(|| {
        format!(
            "A load at {} holds one recipe or family. A step that has neither shares its load with no other.",
            quoted_list(&names)
        )
    })
}

/// The step's own, in lots. `None` if its row gives none.
pub fn load_size(work: &Work, station: &Station, lot_size: u32) -> Option<LoadSize> {
    let usual = station.load_size();
    let least = work.least_load.map_or(usual.min, |pieces| pieces as u32);
    let most = work
        .load_size
        .map_or(usual.max.max(least), |pieces| pieces as u32);
    let is_given = work.load_size.or(work.least_load).is_some();
    (is_given && station.loads_by_family()).then(|| {
        in_lots(
            LoadSize {
                min: least,
                max: most,
            },
            lot_size,
        )
    })
}

fn in_lots(pieces: LoadSize, lot_size: u32) -> LoadSize {
    let max = (pieces.max / lot_size).clamp(1, limits::CAPACITY);
    LoadSize {
        min: pieces.min.div_ceil(lot_size).clamp(1, max),
        max,
    }
}

/// A table gives the size of a load in pieces, and a batch counts lots.
pub fn count_loads_in_lots(
    network: &mut Network,
    facts: &Facts<'_>,
    stations: &IndexVec<StationId, Option<StationId>>,
) -> Vec<String> {
    let mut notes = Vec::new();
    for (entry, id) in facts.stations.entries.iter().zip(stations) {
        let Some((_, id)) = entry.facts.figures.get(Role::LoadSize).zip(*id) else {
            continue;
        };
        let waiting_places = network.waiting_places(id);
        let station = &mut network.stations[id];
        let visitors = network
            .products
            .iter()
            .filter(|product| product.ways().any(|way| way.station == station.name));
        let lot = visitors.map(|product| product.lot_size).max().unwrap_or(1);
        if lot > 1
            && let Some(batch) = &mut station.batch
        {
            let LoadSize { min, max: lots } = in_lots(
                LoadSize {
                    min: batch.min,
                    max: batch.max,
                },
                lot,
            );
            *batch = Batch {
                min,
                max: lots,
                ..*batch
            };
            notes.push(format!(
                "A load of \"{}\" holds {lots} of its largest lots, of {lot} pieces.",
                station.name
            ));
            network.set_waiting_places(id, waiting_places);
        }
    }
    notes
}

/// The operations' batches are known only now, and their places come on top of those to wait in.
pub fn restore_waiting_places(
    network: &mut Network,
    facts: &Facts<'_>,
    stations: &IndexVec<StationId, Option<StationId>>,
) {
    for (entry, id) in facts.stations.entries.iter().zip(stations) {
        let stated = entry
            .facts
            .figures
            .get(Role::WaitingPlaces)
            .filter(|places| places.is_finite());
        if let Some((places, id)) = stated.zip(*id)
            && network.stations[id].loads_by_family()
        {
            network.set_waiting_places(id, Some(places as u32));
        }
    }
}
