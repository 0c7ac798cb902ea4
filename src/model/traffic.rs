//! The traffic equations: how much goes through each step.

use index_vec::{IndexVec, index_vec};

use super::shop::Shop;
use super::steps::{FeedId, StepId, Transit};

/// What reaches a step per time unit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traffic {
    pub parts: f64,
    pub pieces: f64,
    /// The sum of the squares of the parts' pieces.
    pub squares: f64,
}

impl Traffic {
    /// A flow of parts of one piece.
    pub fn single(flow: f64) -> Self {
        Self {
            parts: flow,
            pieces: flow,
            squares: flow,
        }
    }
}

/// So many orders per time unit, of so many pieces each.
#[derive(Clone, Copy)]
struct Orders {
    rate: f64,
    pieces: f64,
}

/// How the pieces of an order come to one operation.
#[derive(Clone, Copy)]
struct Passage {
    /// How often the order would do it if nothing were scrapped.
    visits: f64,
    /// The chance that a piece is still good then. It depends on the path, so it has a mean square as well.
    good: f64,
    good_squared: f64,
}

/// What becomes of a feed's orders.
#[derive(Clone, Copy)]
pub struct Yield {
    /// The share of the pieces that come out good.
    pub pieces: f64,
    /// The share of the orders that have such a piece.
    pub orders: f64,
}

impl Orders {
    /// `whole` is the chance that a piece got its components.
    fn at(self, passage: Passage, whole: f64) -> Traffic {
        let rate = self.rate * passage.visits;
        let good = whole * passage.good;
        let pairs = self.pieces * (self.pieces - 1.0);
        Traffic {
            parts: rate * any_left(self.pieces, good),
            pieces: rate * self.pieces * good,
            squares: rate * (self.pieces * good + pairs * whole * whole * passage.good_squared),
        }
    }
}

/// The chance that a lot has a piece left, where each is `good` by this chance.
fn any_left(pieces: f64, good: f64) -> f64 {
    1.0 - (1.0 - good.min(1.0)).powf(pieces)
}

impl Shop {
    /// Plain steps upstream first, then the operations.
    fn steps_in_flow_order(&self) -> Vec<StepId> {
        let plain = self
            .topology
            .flow_order
            .iter()
            .filter_map(|&station| self.plain_step(station));
        plain
            .chain(
                self.steps
                    .indices()
                    .filter(|&step| self.steps[step].product.is_some()),
            )
            .collect()
    }

    /// The flow of single pieces through each step when each feed admits `admitted(feed)` of them.
    pub fn step_flows(&self, admitted: impl Fn(FeedId) -> f64) -> IndexVec<StepId, f64> {
        let mut flows = index_vec![0.0; self.steps.len()];
        let mut arriving = flows.clone();
        for (id, feed) in self.feeds.iter_enumerated() {
            arriving[feed.first] += admitted(id);
        }
        let order = self.steps_in_flow_order();
        let mut last_pass = flows.clone();
        for _ in 0..most_passes(order.len()) {
            let mut moved = false;
            for &id in &order {
                let step = &self.steps[id];
                let flow = std::mem::take(&mut arriving[id]);
                flows[id] += flow;
                last_pass[id] = flow;
                moved |= flow > 1e-13 * flows[id];
                for hop in &step.next {
                    arriving[hop.step] += flow * (1.0 - step.scrap) * hop.probability;
                }
            }
            if !moved {
                return flows;
            }
        }
        // In a loop this tight, what still circles will go on as it did in the last pass until it has left.
        let exits = self
            .steps
            .iter()
            .map(|step| step.scrap + (1.0 - step.scrap) * step.exit);
        let leaving: f64 = exits.zip(&last_pass).map(|(exit, flow)| exit * flow).sum();
        let passes = arriving.iter().sum::<f64>() / leaving.max(1e-200);
        flows
            .iter()
            .zip(&last_pass)
            .map(|(flow, last)| flow + passes * last)
            .collect()
    }

    /// For a single piece that arrives at each step, the expected sum of `value` over that step and all later ones.
    pub fn to_go(&self, value: impl Fn(StepId) -> f64) -> IndexVec<StepId, f64> {
        let own: IndexVec<StepId, f64> = self.steps.indices().map(value).collect();
        let order = self.steps_in_flow_order();
        let mut sums = own.clone();
        for _ in 0..most_passes(order.len()) {
            let mut moved = false;
            for &id in order.iter().rev() {
                let step = &self.steps[id];
                let later: f64 = step
                    .next
                    .iter()
                    .map(|hop| hop.probability * sums[hop.step])
                    .sum();
                let sum = own[id] + (1.0 - step.scrap) * later;
                moved |= sum - sums[id] > 1e-12 * sum;
                sums[id] = sum;
            }
            if !moved {
                break;
            }
        }
        sums
    }

    /// The lots and pieces at each step when each feed admits `admitted(feed)` orders. Components count, and an
    /// operation has the traffic of its alternatives too.
    pub fn traffic(&self, admitted: impl Fn(FeedId) -> f64) -> IndexVec<StepId, Traffic> {
        let plain = self.step_flows(|feed| {
            if self.is_product(feed) {
                0.0
            } else {
                admitted(feed)
            }
        });
        let mut traffic = plain.iter().map(|&flow| Traffic::single(flow)).collect();
        for product in self
            .feeds
            .indices()
            .filter(|&feed| self.is_product(feed) && admitted(feed) > 0.0)
        {
            let orders = Orders {
                rate: admitted(product),
                pieces: self.feeds[product].lot_size.into(),
            };
            self.add_orders(product, orders, &mut traffic);
        }
        traffic
    }

    /// The mean number of parts that have their place for each step, and are still on the way to its queue.
    pub fn in_transit(&self, traffic: &IndexVec<StepId, Traffic>) -> IndexVec<StepId, f64> {
        let clock_time = |transit: Transit, to: StepId| {
            let open = self.weeks[self.stations[self.steps[to].station].week].share();
            transit.open_time(open) / open
        };
        let mut parts = index_vec![0.0; self.steps.len()];
        for (id, step) in self.steps.iter_enumerated() {
            if step.transit.takes_time() {
                parts[id] += traffic[id].parts * clock_time(step.transit, id);
            }
            for hop in step.next.iter().filter(|hop| hop.transit.takes_time()) {
                let flow = traffic[id].parts * (1.0 - step.scrap) * hop.probability;
                parts[hop.step] += flow * clock_time(hop.transit, hop.step);
            }
            let Some(transport) = &self.transport else {
                continue;
            };
            for hop in &step.next {
                let flow = traffic[id].parts * (1.0 - step.scrap) * hop.probability;
                let time = self.move_time(step.station, self.steps[hop.step].station);
                parts[hop.step] += flow * time / self.weeks[transport.week].share();
            }
        }
        parts
    }

    /// Returns the chance that an ordered piece comes out good.
    fn add_orders(
        &self,
        product: FeedId,
        orders: Orders,
        traffic: &mut IndexVec<StepId, Traffic>,
    ) -> f64 {
        let mut good: f64 = 1.0;
        for &(component, quantity) in &self.feeds[product].components {
            let orders = Orders {
                pieces: orders.pieces * f64::from(quantity),
                ..orders
            };
            good = good.min(self.add_orders(component, orders, traffic));
        }
        for (step, passage) in self.routing(product).zip(self.passages(product)) {
            let more = orders.at(passage, good);
            traffic[step].parts += more.parts;
            traffic[step].pieces += more.pieces;
            traffic[step].squares += more.squares;
        }
        good * self.feeds[product]
            .routing
            .finishing_chance(self.survival(product))
    }

    /// The chance that a piece outlives the product's operation at each place.
    fn survival(&self, product: FeedId) -> impl Fn(usize) -> f64 {
        let first = self.feeds[product].first;
        move |place| 1.0 - self.steps[first + place].scrap
    }

    fn passages(&self, product: FeedId) -> impl Iterator<Item = Passage> {
        let routing = &self.feeds[product].routing;
        let survival = self.survival(product);
        let of_one = routing.visits(&survival);
        let of_two = routing.visits(|place| survival(place).powi(2));
        let passage = move |(place, visits): (usize, f64)| Passage {
            visits,
            good: of_one[place] / visits.max(f64::MIN_POSITIVE),
            good_squared: of_two[place] / visits.max(f64::MIN_POSITIVE),
        };
        routing.visits(|_| 1.0).into_iter().enumerate().map(passage)
    }

    /// The chance that a part at each step has a piece left after it. Components are left out.
    pub fn part_survival(&self) -> IndexVec<StepId, f64> {
        let mut chances: IndexVec<StepId, f64> =
            self.steps.iter().map(|step| 1.0 - step.scrap).collect();
        for (id, feed) in self.feeds.iter_enumerated() {
            let lot = f64::from(feed.lot_size);
            for (step, passage) in self.routing(id).zip(self.passages(id)) {
                let before = any_left(lot, passage.good);
                if before > 0.0 {
                    chances[step] = any_left(lot, passage.good * chances[step]) / before;
                }
            }
        }
        chances
    }

    /// The chance that a piece at each step comes out good.
    pub fn good_chances(&self) -> IndexVec<StepId, f64> {
        if self.steps.iter().all(|step| step.scrap == 0.0) {
            return index_vec![1.0; self.steps.len()];
        }
        self.to_go(|step| (1.0 - self.steps[step].scrap) * self.steps[step].exit)
    }

    /// From the [`Self::good_chances`]. Components are left out.
    pub fn yield_of(&self, feed: FeedId, good: &IndexVec<StepId, f64>) -> Yield {
        let feed = &self.feeds[feed];
        Yield {
            pieces: good[feed.first].min(1.0),
            orders: any_left(feed.lot_size.into(), good[feed.first]),
        }
    }

    /// Whether the pieces of a lot share a path on which more or less is scrapped. Counts of such lots are near, not exact.
    pub fn has_uneven_yield(&self, feed: FeedId) -> bool {
        self.feeds[feed].lot_size > 1
            && !self.feeds[feed].routing.is_straight()
            && self.routing(feed).any(|step| self.steps[step].scrap > 0.0)
    }
}

fn most_passes(steps: usize) -> usize {
    (20_000_000 / steps).min(20_000)
}
