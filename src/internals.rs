//! The jobs that the benchmarks time. Each returns a figure, so that none can be optimised away.

use std::path::Path;
use std::sync::Arc;

#[cfg(feature = "gui")]
pub use crate::app::bench::{HeadlessWindow, edit_and_undo};
pub use crate::cli::Cli;
use crate::design::allocation::{Aim, Bounds, allocate};
use crate::design::bottlenecks::rank;
use crate::design::plan::{PlanRequest, Targets, plan};
use crate::exchange::import::{Request, Sheets, Tables, consider};
pub use crate::model::examples::named as example;
pub use crate::model::random;
use crate::model::{Network, Shop};
use crate::solve::decomposition::history::History;
use crate::support::control::Control;
use crate::{Method, Options};

fn shop(network: &Network) -> Option<Arc<Shop>> {
    Shop::new(network).ok().map(Arc::new)
}

/// The number of stations ranked.
pub fn bottlenecks(network: &Network) -> Option<usize> {
    Some(
        rank(
            &shop(network)?,
            &Options::default(),
            &Control::default(),
            &|_| {},
        )
        .ok()?
        .gains
        .len(),
    )
}

/// The confirmed throughput.
pub fn allocation(network: &Network, places: u64) -> Option<f64> {
    Some(
        allocate(
            &shop(network)?,
            Aim::TotalCapacity(places),
            &Bounds::default(),
            &Control::default(),
        )
        .ok()?
        .confirmed
        .throughput,
    )
}

/// The distance after a layout, over that before.
pub fn laid_out(network: &Network) -> Option<f64> {
    let layout = crate::design::layout::lay_out(network, 1, &Control::default()).ok()?;
    Some(layout.distance / layout.distance_before?)
}

/// The cost of the cheapest shop with this lead time.
pub fn planned(network: &Network, lead_time: f64) -> Option<f64> {
    let brief = PlanRequest {
        targets: Targets {
            lead_time: Some(lead_time),
            ..Targets::default()
        },
        ..PlanRequest::default()
    };
    Some(
        plan(network, &brief, &Control::default(), &|_| {})
            .ok()?
            .chosen
            .price,
    )
}

/// Records a run, and goes to its middle. Returns the steps to there.
pub fn history(network: &Network, method: Method) -> Option<u64> {
    let history =
        History::record(&shop(network)?, &Options::new(method), &Control::default()).ok()?;
    Some(history.at(history.end().steps() / 2, None).steps())
}

pub fn tidied(mut network: Network) -> Network {
    crate::diagram::tidy(&mut network);
    network
}

/// The network of a routing sheet or a log.
pub fn imported(text: &str) -> Option<Network> {
    let mut sheets = Sheets::default();
    sheets.add_text(text, "routing", &Control::default()).ok()?;
    network_of(sheets)
}

pub fn imported_file(path: &Path) -> Option<Network> {
    let mut sheets = Sheets::default();
    sheets.add_file(path, None, &Control::default()).ok()?;
    network_of(sheets)
}

fn network_of(sheets: Sheets) -> Option<Network> {
    let outcome = consider(
        &Tables::new(sheets),
        &Request::default(),
        &Control::default(),
    );
    Some(outcome.settled()?.network.clone())
}
