//! Where the stations should stand.
//!
//! The shop's flows and its floor make a [`problem`]. [`packing`] finds any valid placement, and [`annealing`] shortens it
//! by [`changes`] that keep it valid. With vehicles, a simulation chooses among the best by their [`delivery`] time.

mod annealing;
mod changes;
mod delivery;
mod detours;
mod error;
mod first_floor;
mod packing;
mod placement;
mod problem;
mod rect;

#[cfg(test)]
mod tests;

use self::delivery::DeliveryEffect;
pub use self::error::LayoutError;
pub use self::first_floor::completed;
use self::problem::{Problem, Rects};
use crate::model::{Distances, Floor, Flow, Network, Shop, Station, Units, empty_runs};
use crate::solve::figure::Measure;
use crate::support::control::Control;
use crate::support::table::{Cell, Table};
use crate::support::words::percent;

/// So many of the shortest layouts are simulated.
const FINALISTS: usize = 3;
/// Empty runs join every station to every other, which is too much for a search of more.
const MOST_WITH_EMPTY_RUNS: usize = 100;

#[derive(Clone, Debug)]
pub struct Layout {
    /// With the stations in their new places.
    pub network: Network,
    /// Loaded metres per time unit, if every order is taken. `None` where a station had no place or no path.
    pub distance_before: Option<f64>,
    pub distance: f64,
    /// For a shop with a transport, unless the search was stopped.
    pub effect: Option<DeliveryEffect>,
}

/// Never worse than a valid start. A stop gives the best so far.
pub fn lay_out(network: &Network, seed: u64, control: &Control) -> Result<Layout, LayoutError> {
    LayoutError::check_count(network)?;
    let floor = network.floor.as_ref().ok_or(LayoutError::NoFloor)?;
    let flows = Shop::without_transport(network)?.offered_flows();
    check_stations(network, &flows)?;
    let problem = Problem::new(network, floor, &flows, |station| !station.fixed);
    let is_valid_today = problem.valid_start(network).is_some();
    let rects = packing::start(&problem, network, floor, seed)?;
    let seconds = annealing::usual_seconds(problem.movable.len());
    let found = annealing::search(&problem, rects, seconds, seed, control);

    // Today's goes first, so that it wins a tie and nothing moves for no gain.
    let today = is_valid_today.then(|| network.clone());
    let candidates = today
        .iter()
        .cloned()
        .chain(found.iter().map(|it| problem.placed(network, &it.rects)));
    let mut ranked: Vec<(f64, Network)> =
        candidates.map(|it| (distance(&it, &flows), it)).collect();
    let rounded = |distance: f64| distance as f32;
    ranked.sort_by(|one, other| rounded(one.0).total_cmp(&rounded(other.0)));
    let shortest = ranked[0].1.clone();
    refuse_walled_in(&shortest, &flows)?;
    // Only now can the transport be checked.
    Shop::new(&shortest)?;

    let has_vehicles = network.has_vehicles();
    let mut finalists: Vec<Network> = ranked
        .into_iter()
        .map(|(_, network)| network)
        .take(FINALISTS)
        .collect();
    if has_vehicles && problem.movable.len() <= MOST_WITH_EMPTY_RUNS {
        finalists.push(with_empty_runs(
            network,
            floor,
            &flows,
            found[0].rects.clone(),
            seed,
            control,
        ));
    }
    finalists.extend(today.filter(|today| !finalists.contains(today)));
    let soonest = has_vehicles
        .then(|| delivery::soonest(finalists, control))
        .flatten();
    let chosen = soonest
        .filter(|_| !control.is_stopped())
        .unwrap_or(shortest);
    Ok(Layout {
        distance_before: Some(distance(network, &flows)).filter(|it| it.is_finite()),
        distance: distance(&chosen, &flows),
        effect: DeliveryEffect::of(network, &chosen, control),
        network: chosen,
    })
}

/// The least distance may leave cells that exchange no parts far apart, and yet the vehicles drive between them.
fn with_empty_runs(
    network: &Network,
    floor: &Floor,
    flows: &[Flow],
    start: Rects,
    seed: u64,
    control: &Control,
) -> Network {
    let runs: Vec<Flow> = flows.iter().copied().chain(empty_runs(flows)).collect();
    let problem = Problem::new(network, floor, &runs, |station| !station.fixed);
    let seconds = annealing::usual_seconds(start.len()) / 3.0;
    let found = annealing::search(&problem, start, seconds, seed, &control.part());
    problem.placed(network, &found[0].rects)
}

/// Infinite where a move has no path.
fn distance(network: &Network, flows: &[Flow]) -> f64 {
    Distances::of(network).total(flows.iter().copied())
}

fn check_stations(network: &Network, flows: &[Flow]) -> Result<(), LayoutError> {
    if let Some(station) = network
        .stations
        .iter()
        .find(|it| it.fixed && it.at.is_none())
    {
        return Err(LayoutError::FixedNowhere(station.name.clone()));
    }
    let mut visited = flows
        .iter()
        .flat_map(|flow| [flow.from, flow.to])
        .map(|id| &network.stations[id]);
    match visited.find(|it| it.at.is_none() && it.size.is_none()) {
        Some(station) => Err(LayoutError::Shapeless(station.name.clone())),
        None => Ok(()),
    }
}

fn refuse_walled_in(network: &Network, flows: &[Flow]) -> Result<(), LayoutError> {
    let moves = flows.iter().map(|flow| (flow.from, flow.to));
    match Distances::of(network).first_walled_in(moves) {
        Some(id) => Err(LayoutError::WalledIn(network.stations[id].name.clone())),
        None => Ok(()),
    }
}

impl Layout {
    /// Changes only where the stations stand and how they are turned.
    pub fn apply(&self, network: &mut Network) {
        for (station, placed) in network.stations.iter_mut().zip(&self.network.stations) {
            station.at = placed.at;
            station.size = placed.size;
        }
    }

    pub fn sentences(&self) -> Vec<String> {
        let units = Units::of(&self.network);
        let text = |distance: f64| Measure::Distance.text(distance, &units);
        let now = text(self.distance);
        let first = match self.distance_before {
            None => format!("Parts are carried {now}."),
            Some(before) if before == self.distance => {
                format!("Parts are carried {now}, and no better layout was found.")
            }
            Some(before) => {
                let change = self.distance / before - 1.0;
                let sense = if change < 0.0 { "less" } else { "more" };
                format!(
                    "Parts are carried {now} in place of {}: {} {sense}.",
                    text(before),
                    percent(change.abs())
                )
            }
        };
        let effect = self.effect.iter().flat_map(|it| it.sentences(&units));
        std::iter::once(first).chain(effect).collect()
    }

    pub fn table(&self) -> Table {
        let row = |station: &Station| {
            let lengths = station.footprint().map(|it| [it.at, it.size].concat())?;
            Some(
                std::iter::once(Cell::text(&station.name))
                    .chain(lengths.into_iter().map(Cell::Given))
                    .collect(),
            )
        };
        let headers = ["Station", "X (m)", "Y (m)", "Width (m)", "Depth (m)"];
        Table::new(
            "Layout",
            &headers,
            self.network.stations.iter().filter_map(row),
        )
    }
}
