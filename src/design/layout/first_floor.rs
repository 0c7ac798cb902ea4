//! A floor for a shop that has none, and places for stations that have none.

use super::error::LayoutError;
use super::problem::Problem;
use super::{annealing, packing};
use crate::model::{Floor, Footprint, Network, Shop, Size, Station, limits};
use crate::support::control::Control;

/// Of one machine with its working and waiting room.
const MACHINE: Size = [4.0, 3.0];
const GAP: f64 = 2.0;
/// The floor's area over that of the stations with their gaps, and its width over its depth.
const ROOMINESS: f64 = 1.8;
const ASPECT: f64 = 1.6;
/// The search is over before a click feels slow.
const SECONDS: f64 = 0.05;

fn usual_size(station: &Station) -> Size {
    let rows = (f64::from(station.machines) / 2.0).sqrt().round().max(1.0);
    [
        MACHINE[0] * (f64::from(station.machines) / rows).ceil(),
        MACHINE[1] * rows,
    ]
}

fn usual_floor(network: &Network) -> Floor {
    let sizes = || network.stations.iter().filter_map(|station| station.size);
    let area = ROOMINESS
        * sizes()
            .map(|[width, depth]| (width + GAP) * (depth + GAP))
            .sum::<f64>();
    let longest = sizes().flatten().fold(MACHINE[0], f64::max) + GAP;
    let by_area = [(area * ASPECT).sqrt(), (area / ASPECT).sqrt()].map(|side| side.max(longest));
    let placed = network
        .stations
        .iter()
        .filter_map(Station::footprint)
        .map(Footprint::high);
    let size = placed.fold(by_area, |size, corner| {
        [0, 1].map(|axis| size[axis].max(corner[axis] + GAP))
    });
    Floor {
        gap: GAP,
        ..Floor::empty(size.map(|side| side.ceil().min(limits::FLOOR)))
    }
}

/// Whatever has a size or a place keeps it.
pub fn completed(network: &Network) -> Result<Network, LayoutError> {
    LayoutError::check_count(network)?;
    network.check_floor()?;
    let mut network = network.clone();
    for station in &mut network.stations {
        station.size = station.size.or(Some(usual_size(station)));
    }
    let floor = network
        .floor
        .clone()
        .unwrap_or_else(|| usual_floor(&network));
    network.floor = Some(floor.clone());
    // A shop that is half drawn has no flows yet.
    let flows = Shop::without_transport(&network)
        .map(|shop| shop.offered_flows())
        .unwrap_or_default();
    let problem = Problem::new(&network, &floor, &flows, |station| station.at.is_none());
    let rects = packing::start(&problem, &network, &floor, 1)?;
    let found = annealing::search(&problem, rects, SECONDS, 1, &Control::default());
    Ok(problem.placed(&network, &found[0].rects))
}
