//! The set-ups to expect where families come in random order.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::network::StationId;
use super::shop::Shop;
use super::steps::{FamilyId, StepId};
use super::traffic::Traffic;

/// Of the set-up before one part.
#[derive(Clone, Copy, Debug, Default)]
pub struct SetupMoments {
    pub mean: f64,
    pub square: f64,
}

/// What a part of one family meets at one station.
#[derive(Clone, Copy, Default)]
struct Predecessors {
    /// The chance of one after which its operation's set-up does not count: its own family, or a listed one.
    replacing: f64,
    /// The changeovers from those, each times its chance.
    changeovers: SetupMoments,
}

impl SetupMoments {
    fn add(&mut self, chance: f64, time: f64) {
        self.mean += chance * time;
        self.square += chance * time * time;
    }

    pub fn variance(self) -> f64 {
        (self.square - self.mean * self.mean).max(0.0)
    }
}

impl Shop {
    pub fn setups(&self, traffic: &IndexVec<StepId, Traffic>) -> IndexVec<StepId, SetupMoments> {
        let mut setups = index_vec::index_vec![SetupMoments::default(); self.steps.len()];
        for &station in &self.topology.live {
            let predecessors = self.predecessors(station, traffic);
            for &id in &self.topology.steps_at[station] {
                let step = &self.steps[id];
                let met = step.family.and_then(|family| predecessors.get(&family));
                let met = met.copied().unwrap_or_default();
                setups[id] = met.changeovers;
                setups[id].add((1.0 - met.replacing).max(0.0), step.setup);
            }
        }
        setups
    }

    fn predecessors(
        &self,
        station: StationId,
        traffic: &IndexVec<StepId, Traffic>,
    ) -> FxHashMap<FamilyId, Predecessors> {
        let steps = &self.topology.steps_at[station];
        let starts = |step: StepId| traffic[step].parts / f64::from(self.steps[step].load.max);
        let all: f64 = steps.iter().map(|&step| starts(step)).sum();
        let mut shares: FxHashMap<FamilyId, f64> = FxHashMap::default();
        for &step in steps {
            if let Some(family) = self.steps[step].family {
                *shares.entry(family).or_default() += starts(step) / all.max(f64::MIN_POSITIVE);
            }
        }
        let of_own_family = |(&family, &replacing): (&FamilyId, &f64)| {
            (
                family,
                Predecessors {
                    replacing,
                    ..Predecessors::default()
                },
            )
        };
        let mut predecessors: FxHashMap<_, _> = shares.iter().map(of_own_family).collect();
        for (&(from, to), &time) in &self.stations[station].changeovers {
            let met = predecessors.entry(to).or_default();
            met.changeovers.add(shares[&from], time);
            if from != to {
                met.replacing += shares[&from];
            }
        }
        predecessors
    }
}
