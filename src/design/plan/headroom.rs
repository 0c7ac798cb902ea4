//! How far demand can grow before a target breaks.

use std::sync::Arc;

use super::targets::{self, Constraints, Targets};
use crate::design::evaluation::SimulationBudget;
use crate::model::{Network, Shop, VEHICLES};
use crate::support::control::Control;

const HALVINGS: usize = 6;
/// Demand is tried up to this many times today's.
const MOST_GROWTH: f64 = 4.0;
/// A shop with no other target breaks when it turns this much more of its orders away.
const MORE_LOST: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub struct Headroom {
    /// As a share of today's demand.
    pub growth: f64,
    /// What gives way first, and where.
    pub limit: Option<String>,
}

/// For a shop that meets its `targets`, and makes `made` today.
pub fn headroom(
    network: &Network,
    targets: Targets,
    made: f64,
    control: &Control,
) -> Option<Headroom> {
    let assessment = SimulationBudget::TRIAL
        .assess(&Shop::new(network).ok()?, control)
        .ok()?;
    let breach = |factor: f64| -> Option<String> {
        if let Some(capacity) = assessment
            .for_queued
            .as_ref()
            .filter(|it| factor * it.load >= 1.0)
        {
            return Some(format!(
                "the shop is overloaded, limited by {}",
                capacity.bottleneck
            ));
        }
        let mut grown = network.clone();
        grown.scale_demand(factor);
        let shop = Arc::new(Shop::new(&grown).ok()?);
        let solution = match SimulationBudget::TRIAL.evaluate(&shop, control) {
            Ok(solution) => solution,
            Err(reason) => {
                return Some(format!(
                    "the shop is overloaded, limited by \"{}\"",
                    reason.subject()?
                ));
            }
        };
        let targets = Targets {
            throughput: Some(made * factor * (1.0 - MORE_LOST)),
            ..targets
        };
        let what = match targets::worst(&Constraints::of(targets).violations(&solution))? {
            targets::TargetKind::Throughput => "orders are turned away".into(),
            target => format!("{} is missed", targets.text(target, &shop.units)),
        };
        let vehicles = VEHICLES.into();
        let crews = solution.crews.iter().map(|crew| (&crew.name, crew.busy));
        let resources = solution
            .stations
            .iter()
            .map(|station| (&station.name, station.busy()))
            .chain(crews)
            .chain(solution.transport.map(|it| (&vehicles, it.busy)));
        let (name, busy) = resources.max_by(|left, right| left.1.total_cmp(&right.1))?;
        Some(format!(
            "{what}, with {name} busiest at {:.0}%",
            100.0 * busy
        ))
    };
    let mut holds = 1.0;
    let mut breaks = (1.05 / assessment.capacity.load).clamp(1.05, MOST_GROWTH);
    let mut limit = breach(breaks);
    if limit.is_none() {
        return Some(Headroom {
            growth: breaks - 1.0,
            limit,
        });
    }
    for _ in 0..HALVINGS {
        let middle = f64::midpoint(holds, breaks);
        match breach(middle) {
            None => holds = middle,
            found => {
                breaks = middle;
                limit = found;
            }
        }
    }
    (!control.is_stopped()).then_some(Headroom {
        growth: holds - 1.0,
        limit,
    })
}

impl Headroom {
    pub fn sentence(&self) -> String {
        let growth = (100.0 * self.growth).floor();
        match &self.limit {
            Some(limit) if growth < 1.0 => {
                format!("Demand has no room to grow: with 1% more, {limit}.")
            }
            Some(limit) => format!("Demand can grow by about {growth}%. Then {limit}."),
            None => format!("Demand can grow by more than {growth}%."),
        }
    }
}
