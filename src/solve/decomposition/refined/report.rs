//! From the settled values to a [`Solution`].

use index_vec::IndexVec;

use super::Refined;
use super::subsystem::RefinedAnalysis;
use crate::model::{FeedId, StationId, StepId};
use crate::solve::overload::{Overload, Resource};
use crate::solve::{FeedResult, Method, NoAnswer, Solution, StationResult};

impl Refined {
    /// The flows come from the traffic equations, so they balance whatever the tolerance.
    pub(super) fn figures(&self) -> Result<Solution, NoAnswer> {
        let shop = &*self.shop;
        let flows = shop.step_flows(|feed| self.admitted_now(feed));
        let loads = shop.plain_loads(&flows);
        let feasible = loads.iter().copied().fold(1.0, f64::max).recip();

        let mut stations: IndexVec<StationId, _> =
            shop.stations.iter().map(StationResult::idle).collect();
        let mut analysis = RefinedAnalysis::default();
        for &station in shop.topology.flow_order.iter().rev() {
            let compiled_station = &shop.stations[station];
            self.analyse(station, &mut analysis);
            if compiled_station.capacity.is_none() && analysis.chain.full() > 1e-9 {
                return Err(NoAnswer::Overloaded(Overload::found(Resource::Station(
                    compiled_station.name.clone(),
                ))));
            }
            let completions = feasible
                * shop.topology.steps_at[station]
                    .iter()
                    .map(|&step| flows[step])
                    .sum::<f64>();
            let blocked =
                analysis.throughput() * self.nodes[station].blocked / self.machines(station);
            let down =
                feasible * loads[station] * (1.0 - compiled_station.repair_stretch().recip());
            stations[station] = StationResult::new(
                compiled_station,
                completions,
                analysis.chain.occupancy(),
                blocked,
                down,
            );
        }

        // By Little's law, the parts that are not on a machine queue. Each does so as long as any other.
        let queueing = |(station, result): (StationId, &StationResult)| {
            let held: f64 = shop.topology.steps_at[station]
                .iter()
                .map(|&step| flows[step] * self.holding(step))
                .sum();
            (result.wip - feasible * held).max(0.0) / result.throughput.max(1e-200)
        };
        let queueing: IndexVec<StationId, f64> = stations.iter_enumerated().map(queueing).collect();
        let stay = |step: StepId| queueing[shop.steps[step].station] + self.holding(step);
        let feed = |id: FeedId| FeedResult {
            lead_time: shop.is_product(id).then(|| shop.along_routing(id, stay)),
            ..FeedResult::admitting(shop, id, feasible * self.admitted_now(id))
        };
        let feeds: IndexVec<FeedId, FeedResult> = shop.feeds.indices().map(feed).collect();
        let solution = Solution::new(shop, Method::Refined, stations, feeds);
        Ok(Solution {
            warnings: self.warnings(),
            ..solution
        })
    }

    /// At an operation a part is processed, and then waits for its own next station.
    fn holding(&self, step: StepId) -> f64 {
        let step = &self.shop.steps[step];
        let blocked: f64 = step
            .next
            .iter()
            .filter_map(|hop| Some(hop.probability * self.wait[hop.link?]))
            .sum();
        step.time * self.shop.stations[step.station].repair_stretch() + blocked
    }
}
