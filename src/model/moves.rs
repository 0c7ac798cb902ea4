//! The moves between stations that orders bring, and the work that these are for the vehicles.

use std::collections::BTreeMap;

use index_vec::IndexVec;

use super::distances::Flow;
use super::network::StationId;
use super::shop::Shop;
use super::steps::{StepId, WeekId};
use super::traffic::Traffic;

/// Those of a busy fleet: from where any part is delivered to where any other waits (Egbelu 1987).
pub fn empty_runs(flows: &[Flow]) -> impl Iterator<Item = Flow> + use<> {
    let totals = |end: fn(&Flow) -> StationId| {
        let mut totals: BTreeMap<StationId, f64> = BTreeMap::new();
        for flow in flows {
            *totals.entry(end(flow)).or_default() += flow.parts;
        }
        Vec::from_iter(totals)
    };
    let moves: f64 = flows.iter().map(|flow| flow.parts).sum();
    let pick_ups = totals(|flow| flow.from);
    totals(|flow| flow.to)
        .into_iter()
        .flat_map(move |(from, vehicles)| {
            let others = pick_ups
                .clone()
                .into_iter()
                .filter(move |&(to, _)| to != from);
            others.map(move |(to, calls)| Flow {
                from,
                to,
                parts: vehicles * calls / moves,
            })
        })
}

impl Shop {
    /// The parts per time unit from each step to each next, with those of their alternatives.
    fn hop_flows(&self, traffic: &IndexVec<StepId, Traffic>) -> Vec<(StepId, StepId, f64)> {
        let survival = self.part_survival();
        let hops = self.steps.iter_enumerated().flat_map(|(id, step)| {
            let leaving = traffic[id].parts * survival[id];
            step.next
                .iter()
                .map(move |hop| (id, hop.step, leaving * hop.probability))
        });
        hops.filter(|&(.., parts)| parts > 0.0).collect()
    }

    /// The from-to table of the steps that are `wanted`, where alternatives even the loads out.
    pub fn flows(
        &self,
        traffic: &IndexVec<StepId, Traffic>,
        wanted: impl Fn(StepId) -> bool,
    ) -> Vec<Flow> {
        let spread = self.spread(traffic);
        let shares = |step: StepId| {
            let all: f64 = self.ways(step).map(|way| spread[way].parts).sum();
            let spread = &spread;
            self.ways(step)
                .map(move |way| (self.steps[way].station, spread[way].parts / all))
        };
        let mut flows: BTreeMap<(StationId, StationId), f64> = BTreeMap::new();
        for (step, next, parts) in self
            .hop_flows(traffic)
            .into_iter()
            .filter(|&(step, ..)| wanted(step))
        {
            for (from, leaving) in shares(step) {
                for (to, arriving) in
                    shares(next).filter(|&(to, share)| to != from && share * leaving > 0.0)
                {
                    *flows.entry((from, to)).or_default() += parts * leaving * arriving;
                }
            }
        }
        flows
            .into_iter()
            .map(|((from, to), parts)| Flow { from, to, parts })
            .collect()
    }

    /// The same for all steps, if every order is taken.
    pub fn offered_flows(&self) -> Vec<Flow> {
        self.flows(&self.traffic(|feed| self.order_rate(feed)), |_| true)
    }

    /// Loaded metres per time unit, if all stations have their places.
    pub fn distance(&self, flows: &[Flow]) -> Option<f64> {
        Some(self.distances.as_ref()?.total(flows.iter().copied()))
    }

    /// The transport's open time for carrying these parts, per time unit.
    pub fn loaded_time(&self, flows: &[Flow]) -> f64 {
        flows
            .iter()
            .map(|flow| flow.parts * self.move_time(flow.from, flow.to))
            .sum()
    }

    /// The open time of the vehicles per unit of clock time, if they are counted.
    pub fn vehicle_time(&self) -> Option<f64> {
        let transport = self.transport.as_ref()?;
        Some(f64::from(transport.vehicles?) * self.weeks[transport.week].share())
    }

    pub fn transport_week(&self) -> WeekId {
        self.transport.as_ref().map_or(self.week, |it| it.week)
    }

    /// With the [`empty_runs`].
    pub(super) fn vehicle_load(&self, traffic: &IndexVec<StepId, Traffic>) -> Option<f64> {
        let available = self.vehicle_time()?;
        let (transport, distances) = self.transport.as_ref().zip(self.distances.as_ref())?;
        let flows = self.flows(traffic, |_| true);
        let empty = distances.total(empty_runs(&flows));
        Some((self.loaded_time(&flows) + empty / transport.speed) / available)
    }

    /// Without any empty run, and between the nearest alternatives.
    pub(super) fn least_vehicle_load(&self, traffic: &IndexVec<StepId, Traffic>) -> Option<f64> {
        let available = self.vehicle_time()?;
        let stations = |step: StepId| self.ways(step).map(|way| self.steps[way].station);
        let work = |(step, next, parts): (StepId, StepId, f64)| {
            let times = stations(step)
                .flat_map(|from| stations(next).map(move |to| self.move_time(from, to)));
            parts * times.fold(f64::MAX, f64::min)
        };
        Some(self.hop_flows(traffic).into_iter().map(work).sum::<f64>() / available)
    }
}
