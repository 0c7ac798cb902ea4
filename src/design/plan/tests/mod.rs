//! The planner against trying every shop by its closed form, and each of its parts by itself.

mod advice;
mod optimum;
mod refusals;
mod search;
mod shifts;
mod simulated;
mod targets;
mod variables;
mod words;

use super::{Plan, PlanRequest, Targets, plan};
use crate::model::Network;
use crate::solve::tests::network;
use crate::support::control::Control;

const RATES: [f64; 3] = [0.9, 2.3, 0.6];
const COSTS: [f64; 3] = [10.0, 31.0, 17.0];

fn planned(network: &Network, request: &PlanRequest) -> Plan {
    plan(network, request, &Control::default(), &|_| ()).unwrap()
}

fn within(lead_time: f64) -> PlanRequest {
    PlanRequest {
        targets: Targets {
            lead_time: Some(lead_time),
            ..Targets::default()
        },
        ..PlanRequest::default()
    }
}

/// Two orders an hour pass three stations in a row.
fn line(rates: [f64; 3], costs: [f64; 3], machines: u32) -> Network {
    let station = |place: usize| {
        format!(
            "(name: \"S{place}\", rate: {:?}, machine_cost: {:?}, machines: {machines})",
            rates[place], costs[place]
        )
    };
    network(&format!(
        r#"stations: [{}], sources: [(name: "In", to: "S0", rate: 2.0)],
        routes: [(from: "S0", to: "S1", probability: 1.0), (from: "S1", to: "S2", probability: 1.0)]"#,
        [0, 1, 2].map(station).join(", ")
    ))
}
