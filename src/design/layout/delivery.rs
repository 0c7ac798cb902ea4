//! What a layout does to the time from order to finish. Metres alone know nothing of empty runs and queues.

use std::sync::Arc;

use crate::design::evaluation::SimulationBudget;
use crate::model::{Network, Owner, Shop, Units};
use crate::solve::{Solution, figure};
use crate::support::control::Control;
use crate::support::words::{counted, percent};

/// Each is `None` for a shop that is overloaded, or has stations without a place.
#[derive(Clone, Debug)]
pub struct DeliveryEffect {
    pub before: Option<Solution>,
    pub after: Option<Solution>,
    /// Today's vehicles, and the fewest that deliver as soon in the new layout.
    pub vehicles: Option<(u32, u32)>,
}

fn simulated(network: &Network, budget: SimulationBudget, control: &Control) -> Option<Solution> {
    let shop = Arc::new(Shop::new(network).ok()?);
    budget.assess(&shop, &control.part()).ok()?;
    budget.simulate(&shop, control).ok()
}

fn delivery_time(network: &Network, control: &Control) -> f64 {
    let solution = simulated(network, SimulationBudget::CLOSE, control);
    solution
        .and_then(|it| it.delivery_time)
        .unwrap_or(f64::INFINITY)
}

/// The first of those that deliver soonest.
pub fn soonest(candidates: Vec<Network>, control: &Control) -> Option<Network> {
    let timed = candidates
        .into_iter()
        .map(|it| (delivery_time(&it, control), it));
    timed
        .min_by(|one, other| one.0.total_cmp(&other.0))
        .map(|(_, network)| network)
}

impl DeliveryEffect {
    pub fn of(before: &Network, after: &Network, control: &Control) -> Option<Self> {
        let vehicles = after.transport.as_ref()?.vehicles;
        let [old, new] =
            [before, after].map(|it| simulated(it, SimulationBudget::CONFIRMATION, control));
        let enough = |today: u32| {
            let allowed = delivery_time(before, control);
            let is_too_few = |&vehicles: &u32| {
                let mut fewer = after.clone();
                fewer.put(Owner::Transport, "vehicles", vehicles.into());
                delivery_time(&fewer, control) > allowed
            };
            (
                today,
                1 + Vec::from_iter(1..today).partition_point(is_too_few) as u32,
            )
        };
        let vehicles = vehicles
            .filter(|_| old.is_some() && new.is_some())
            .map(enough);
        (!control.is_stopped()).then_some(Self {
            before: old,
            after: new,
            vehicles,
        })
    }

    pub fn sentences(&self, units: &Units) -> Vec<String> {
        let Some(after) = &self.after else {
            return vec!["The shop is overloaded in this layout. Add vehicles or machines.".into()];
        };
        let time = |it: &Solution| {
            figure::DELIVERY_TIME
                .text(it)
                .unwrap_or_else(|| units.time.time_text(0.0))
        };
        let busy = |it: &Solution| Some(percent(it.transport?.busy));
        let change = |before: Option<String>, after: String| match before {
            Some(before) => format!("goes from {before} to {after}"),
            None => format!("is {after}"),
        };
        let before = self.before.as_ref();
        let mut sentences = vec![format!(
            "The time from order to finish {}.",
            change(before.map(time), time(after))
        )];
        sentences.extend(
            busy(after)
                .map(|now| format!("The vehicles' load {}.", change(before.and_then(busy), now))),
        );
        sentences.extend(
            self.vehicles
                .filter(|&(today, _)| today > 1)
                .map(|(today, enough)| match enough < today {
                    true => format!(
                        "{} would then deliver as soon as {today} do today.",
                        counted(enough as usize, "vehicle")
                    ),
                    false => {
                        format!("It still takes {today} vehicles to deliver as soon as today.")
                    }
                }),
        );
        sentences
    }
}
