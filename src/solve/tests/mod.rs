//! The solvers against closed forms, the paper's tables and each other. The helpers serve the layers above too.

mod against_each_other;
mod capacity;
mod closed_forms;
mod fields;
mod floor;
mod paths;

use std::sync::Arc;

use serde::Deserialize;

use super::{Method, Options, Solution, solve};
use crate::model::{Network, Shop};

/// A case of tables 1 to 4 of Lee, Bouhchouch, Dallery and Frein (1998), with P(0), P(full) and L for each station.
#[derive(Deserialize)]
pub struct PaperCase {
    pub network: String,
    pub approximation: Vec<[f64; 3]>,
    /// Table 3's misprint, 0.363 for 0.348, is corrected.
    pub simulation: Vec<[f64; 3]>,
}

pub fn paper_cases() -> Vec<PaperCase> {
    serde_json::from_str(include_str!("../../../tests/data/paper-tables.json")).unwrap()
}

pub fn columns(solution: &Solution) -> Vec<[f64; 3]> {
    solution
        .stations
        .iter()
        .map(|station| [station.occupancy[0], station.full(), station.wip])
        .collect()
}

/// A network from the fields of its file.
pub fn network(fields: &str) -> Network {
    Network::from_ron(&format!("Network(version: 1, {fields})")).unwrap()
}

pub fn shop(network: &Network) -> Arc<Shop> {
    Arc::new(Shop::new(network).unwrap())
}

pub fn solved(network: &Network, method: Method) -> Solution {
    solve(
        network,
        &Options {
            tolerance: 1e-10,
            events: Some(1_500_000),
            ..Options::new(method)
        },
    )
    .unwrap()
}

pub fn refusal(network: &Network, method: Method) -> String {
    solve(network, &Options::new(method))
        .unwrap_err()
        .to_string()
}

#[track_caller]
pub fn assert_near(got: f64, wanted: f64, relative: f64) {
    assert!(
        (got - wanted).abs() <= relative * wanted.abs(),
        "{got} is not within {relative} of {wanted}"
    );
}
