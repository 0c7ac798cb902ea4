//! The moves between stations that orders bring, and the work that these are for the vehicles.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::network::StationId;
use super::shop::Shop;
use super::steps::{StepId, WeekId};
use super::traffic::Traffic;

/// So many parts per time unit go from one station to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    pub from: StationId,
    pub to: StationId,
    pub parts: f64,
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
        let distances = self.distances.as_ref()?;
        Some(flows.iter().fold(0.0, |sum, flow| {
            sum + flow.parts * distances.between(flow.from, flow.to)
        }))
    }

    /// The open time of the vehicles per unit of clock time, if they are counted.
    pub fn vehicle_time(&self) -> Option<f64> {
        let transport = self.transport.as_ref()?;
        Some(f64::from(transport.vehicles?) * self.weeks[transport.week].share())
    }

    /// What one vehicle costs per unit of clock time.
    pub fn vehicle_price(&self) -> f64 {
        self.transport
            .as_ref()
            .map_or(0.0, |it| it.cost * self.weeks[it.week].share())
    }

    pub fn transport_week(&self) -> WeekId {
        self.transport.as_ref().map_or(self.week, |it| it.week)
    }

    /// With empty runs from where any part is delivered to where any other waits (Egbelu 1987).
    pub(super) fn vehicle_load(&self, traffic: &IndexVec<StepId, Traffic>) -> Option<f64> {
        let available = self.vehicle_time()?;
        let (transport, distances) = self.transport.as_ref().zip(self.distances.as_ref())?;
        let flows = self.flows(traffic, |_| true);
        let mut picked_up: IndexVec<StationId, f64> = index_vec![0.0; self.stations.len()];
        let mut delivered = picked_up.clone();
        let mut work = 0.0;
        for flow in &flows {
            picked_up[flow.from] += flow.parts;
            delivered[flow.to] += flow.parts;
            work += flow.parts * self.move_time(flow.from, flow.to);
        }
        let moves: f64 = delivered.iter().sum();
        for (from, vehicles) in delivered.iter_enumerated().filter(|(_, it)| **it > 0.0) {
            for (to, calls) in picked_up.iter_enumerated().filter(|(_, it)| **it > 0.0) {
                work += vehicles * calls / moves * distances.between(from, to) / transport.speed;
            }
        }
        Some(work / available)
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
