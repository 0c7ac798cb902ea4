//! From the settled values to a [`Solution`].

use index_vec::IndexVec;

use super::Refined;
use super::subsystem::Analysis;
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

        let mut stations: IndexVec<StationId, _> = shop.stations.iter().map(StationResult::idle).collect();
        let mut analysis = Analysis::default();
        for &station in shop.topology.flow_order.iter().rev() {
            let centre = &shop.stations[station];
            self.analyse(station, &mut analysis);
            if centre.capacity.is_none() && analysis.chain.full() > 1e-9 {
                return Err(NoAnswer::Overloaded(Overload::found(Resource::Station(centre.name.clone()))));
            }
            let completions = feasible * shop.topology.steps_at[station].iter().map(|&step| flows[step]).sum::<f64>();
            let blocked = analysis.throughput() * self.nodes[station].blocked / self.machines(station);
            let down = feasible * loads[station] * (1.0 - centre.repair_stretch().recip());
            stations[station] = StationResult::new(centre, completions, analysis.chain.occupancy(), blocked, down);
        }

        let feed = |id: FeedId| FeedResult {
            lead_time: shop.is_product(id).then(|| self.lead_time(id, &stations)),
            ..FeedResult::admitting(shop, id, feasible * self.admitted_now(id))
        };
        let feeds: IndexVec<FeedId, FeedResult> = shop.feeds.indices().map(feed).collect();
        let solution = Solution::new(shop, Method::Refined, stations, feeds);
        Ok(Solution { warnings: self.warnings(), ..solution })
    }

    /// At each operation a part queues as long as any other, is processed, and waits for its own next station.
    fn lead_time(&self, product: FeedId, stations: &IndexVec<StationId, StationResult>) -> f64 {
        let shop = &self.shop;
        let stay = |id: StepId| {
            let (step, result) = (&shop.steps[id], &stations[shop.steps[id].station]);
            let queued = (result.wip - self.machines(step.station) * (1.0 - result.starved)).max(0.0);
            let blocked = step.next.first().and_then(|hop| hop.link).map_or(0.0, |link| self.wait[link]);
            queued / result.throughput.max(1e-200) + step.time * shop.stations[step.station].repair_stretch() + blocked
        };
        shop.routing(product).map(stay).sum()
    }
}
