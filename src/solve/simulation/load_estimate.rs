//! What arithmetic says of a run before it starts.

use index_vec::{IndexVec, index_vec};

use crate::model::{FeedId, Loads, Shop, StationId, StepId, Traffic, WhenFull};

/// A feed that offers a station this many times what it can do is held back nearly always.
const SATURATION: f64 = 3.0;

pub struct LoadEstimate {
    /// With every order taken, and divided among the alternatives.
    pub traffic: IndexVec<StepId, Traffic>,
    /// The mean and the scv of each visit's time, without repairs.
    pub visits: IndexVec<StepId, (f64, f64)>,
    pub loads: Loads,
    /// Events per time unit, rather too many than too few.
    pub event_rate: f64,
    pub is_saturated: IndexVec<FeedId, bool>,
}

impl LoadEstimate {
    pub fn new(shop: &Shop) -> Self {
        let offered = shop.traffic(|feed| shop.order_rate(feed));
        let loads = shop.loads(&offered);
        let traffic = shop.spread(&offered);
        let visits = shop.visit_times(&traffic);
        let mut is_saturated = index_vec![false; shop.feeds.len()];
        let mut event_rate = 0.0;
        let by_station = |step: StepId| loads.stations[shop.steps[step].station];
        let worst_ahead = shop.to_go(|step| f64::from(by_station(step) > SATURATION));
        for (id, feed) in shop.feeds.iter_enumerated() {
            is_saturated[id] = feed.when_full == WhenFull::Lose
                && feed.arrival_scv == 1.0
                && worst_ahead[feed.first] > 0.5;
            let is_held_back = is_saturated[id] || feed.when_full == WhenFull::Wait;
            event_rate += shop.order_rate(id)
                / if is_held_back {
                    by_station(feed.first).max(1.0)
                } else {
                    1.0
                };
        }
        event_rate += traffic
            .iter_enumerated()
            .map(|(step, it)| it.parts / by_station(step).max(1.0))
            .sum::<f64>();
        Self {
            traffic,
            visits,
            loads,
            event_rate,
            is_saturated,
        }
    }

    /// The mean clock time for which a part at this step is on its machine, blocking aside.
    pub fn job_time(&self, shop: &Shop, step: StepId) -> f64 {
        let station = &shop.stations[shop.steps[step].station];
        self.visits[step].0 * f64::from(shop.steps[step].load.max) * station.repair_stretch()
            / shop.weeks[station.week].share()
    }

    /// The mean clock time on the way to each step.
    pub fn transit_times(&self, shop: &Shop) -> IndexVec<StepId, f64> {
        let by_littles_law = |(parts, traffic): (&f64, &Traffic)| parts / traffic.parts.max(1e-300);
        let in_transit = shop.in_transit(&self.traffic);
        in_transit
            .iter()
            .zip(&self.traffic)
            .map(by_littles_law)
            .collect()
    }

    /// The parts, the work and the squared work that reach a station per time unit, repairs included.
    pub fn moments(&self, shop: &Shop, station: StationId) -> [f64; 3] {
        let compiled_station = &shop.stations[station];
        let mut moments = [0.0; 3];
        for &step in &shop.topology.steps_at[station] {
            let parts = self.traffic[step].parts;
            let (time, scv) = self.visits[step];
            let held = time * compiled_station.repair_stretch();
            moments[0] += parts;
            moments[1] += parts * held;
            moments[2] +=
                parts * (held * held * (1.0 + scv) + time * compiled_station.repair_variance());
        }
        moments
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tests::{assert_near, network, shop};

    #[test]
    fn a_feed_that_is_held_back_brings_no_more_events_than_its_station_takes() {
        for (source, is_saturated, event_rate) in [
            ("rate: 1.5, when_full: Lose", false, 3.0),
            ("rate: 5.0, when_full: Lose", false, 7.0),
            ("rate: 8.0, when_full: Lose", true, 4.0),
            ("rate: 8.0, when_full: Lose, arrival_scv: 0.5", false, 10.0),
            ("rate: 8.0, when_full: Wait", false, 4.0),
        ] {
            let estimate = LoadEstimate::new(&shop(&network(&format!(
                r#"stations: [(name: "A", rate: 2.0, capacity: 3)], sources: [(name: "In", to: "A", {source})]"#
            ))));
            assert_eq!(estimate.is_saturated.raw, [is_saturated], "{source}");
            assert_near(estimate.event_rate, event_rate, 1e-9);
        }
    }

    #[test]
    fn the_moments_of_a_stations_work_include_its_repairs() {
        let shop = shop(&network(
            r#"stations: [(name: "A", rate: 0.25, scv: 0.5, breakdowns: (mtbf: 12.0, mttr: 3.0))],
            sources: [(name: "In", to: "A", rate: 0.125)]"#,
        ));
        // A job holds its machine for 5 hours on average, with a variance of 12.5 from the work and 6 from repairs.
        assert_eq!(
            LoadEstimate::new(&shop).moments(&shop, StationId::new(0)),
            [0.125, 5.0 / 8.0, 43.5 / 8.0]
        );
    }
}
