//! Whether the stations stand where parts can be moved between them.

use std::sync::Arc;

use index_vec::IndexVec;

use super::distances::Distances;
use super::network::{Item, Network, StationId};
use super::problem::{Fault, Problem, Problems};
use super::steps::{Step, StepId};

/// Where vehicles start: at the first station that has a place.
pub fn depot(network: &Network) -> StationId {
    network
        .stations
        .position(|station| station.at.is_some())
        .unwrap_or_default()
}

/// `None` unless every move has a length. With a transport, that is an error.
pub fn distances(
    network: &Network,
    steps: &IndexVec<StepId, Step>,
    live: &[StationId],
) -> Result<Option<Arc<Distances>>, Problems> {
    let refuse = |stations: &mut dyn Iterator<Item = StationId>, fault: fn(_) -> Fault| {
        let problem = |id: StationId| Problem {
            culprit: Some(Item::Station(id)),
            fault: fault(network.stations[id].name.clone()),
        };
        match network.transport {
            Some(_) => Err(Problems(stations.map(problem).collect())),
            None => Ok(None),
        }
    };
    let mut unplaced = live
        .iter()
        .copied()
        .filter(|&id| network.stations[id].at.is_none())
        .peekable();
    if unplaced.peek().is_some() {
        return refuse(&mut unplaced, Fault::Unplaced);
    }
    let distances = Distances::of(network);
    let ways = |id: StepId| std::iter::once(id).chain(steps[id].alternatives.iter().copied());
    let moves = steps.iter().flat_map(|step| {
        let next = step.next.iter().flat_map(|hop| ways(hop.step));
        next.map(|way| (step.station, steps[way].station))
    });
    let start = depot(network);
    let empty_runs = live
        .iter()
        .filter(|_| network.has_vehicles())
        .map(|&to| (start, to));
    match distances.first_walled_in(moves.chain(empty_runs)) {
        Some(enclosed) => refuse(&mut std::iter::once(enclosed), Fault::WalledIn),
        None => Ok(Some(Arc::new(distances))),
    }
}
