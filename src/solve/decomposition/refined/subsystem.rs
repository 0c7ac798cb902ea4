//! One station as a birth-and-death chain whose ratios are bent by the variability of its times.

use super::fitted;
use crate::solve::decomposition::blocked::BlockedStates;
use crate::solve::decomposition::chain::{Chain, Queue, decay};
use crate::solve::root::rising_root;

/// Stands for unlimited room. A station that fills it is overloaded.
pub const UNLIMITED: u32 = 10_000_000;

/// A station as its subsystem sees it.
#[derive(Clone, Copy, Default)]
pub struct SubsystemInput {
    pub machines: u32,
    pub capacity: u32,
    /// T
    pub holding: f64,
    /// c
    pub holding_scv: f64,
    /// B/T
    pub blocked: f64,
    /// c_a
    pub arrival_scv: f64,
    /// The rate of the sources that lose parts.
    pub loss_rate: f64,
    /// The share of all arrivals that would swap if they found the station full.
    pub ring_chance: f64,
    /// The share of all arrivals that come from a station which is full and sends them nowhere else.
    pub tied: f64,
}

impl SubsystemInput {
    /// Step 3, v: 1 where all times are exponential.
    fn variability(&self) -> f64 {
        let states = f64::from(self.capacity - self.machines + 1);
        let excess =
            (self.arrival_scv - 1.0).midpoint(fitted::HOLDING_WEIGHT * (self.holding_scv - 1.0));
        let damped = excess / (1.0 + fitted::DAMPING * excess.max(0.0) / states);
        let spread = fitted::RING_SPREAD * self.ring_chance + fitted::BLOCKED_SPREAD * self.blocked;
        ((1.0 + damped) * spread.exp()).max(0.03)
    }
}

/// What comes down one link.
#[derive(Clone, Copy)]
pub struct Supply {
    /// μ_u
    pub rate: f64,
    /// The upstream machines, each of which can be blocked.
    pub servers: u32,
    /// Scales the weight of their blocked states.
    pub discount: f64,
}

#[derive(Clone, Default)]
pub struct RefinedAnalysis {
    pub setting: SubsystemInput,
    pub supplies: Vec<Supply>,
    pub chain: Chain,
    /// μ*
    pub arrival_rate: f64,
    /// ln z
    pub tilt: f64,
    blocked: BlockedStates,
    /// The rate of arrivals with the station full and 0, 1, … servers blocked.
    arrivals_while_full: Vec<f64>,
}

impl Supply {
    fn weight(&self, arrival_rate: f64) -> f64 {
        self.rate / arrival_rate / f64::from(self.servers) * self.discount
    }
}

impl RefinedAnalysis {
    /// Step 5. Solves the chain for `setting` and `supplies`. `tilt` is where the search for ln z begins.
    pub fn solve(&mut self, tilt: f64) {
        let SubsystemInput {
            machines,
            capacity,
            holding,
            blocked,
            loss_rate,
            ring_chance,
            tied,
            ..
        } = self.setting;
        let variability = self.setting.variability();
        let arrival_rate = loss_rate + self.supplies.iter().map(|supply| supply.rate).sum::<f64>();
        self.arrival_rate = arrival_rate;
        self.weigh_blocked_states();

        let offered = (arrival_rate * holding).clamp(1e-100, 1e100);
        let load = offered / f64::from(machines);
        let decay = if load < 1.0 {
            decay(load, variability)
        } else {
            decay(load.recip(), variability).recip()
        };
        let several = 1.0 - f64::from(machines).recip();
        let lossy = loss_rate / arrival_rate;
        let crowding = fitted::ENTRY_RING * ring_chance
            + fitted::ENTRY_TIED * tied
            + fitted::ENTRY_BLOCKED * blocked * blocked;
        let entry = decay / variability.powf(fitted::ENTRY) * crowding.exp();
        let edge = variability.powf(fitted::EDGE + fitted::EDGE_LOSS * lossy)
            * (fitted::EDGE_BLOCKED * blocked).exp();
        let blocking = decay
            * variability.powf(fitted::TAIL + fitted::TAIL_MACHINES * several)
            * (fitted::TAIL_BLOCKED * blocked).exp();
        // Step 6: z makes Little's law hold on the machines.
        let imbalance = |tilt: f64| {
            let z = tilt.exp();
            let lift = blocking * z;
            let head = (1..machines).map(|parts| z * offered / f64::from(parts));
            let queue = Queue {
                entry: z * entry,
                ratio: z * decay,
                length: capacity - machines,
                edge,
            };
            self.chain.solve(
                head,
                queue,
                self.blocked.growth().map(|growth| lift * growth),
            );
            // Swaps let parts into a full station, so with them the balance may have no root. This gives it one.
            let restraint = (tilt + (ring_chance + 1e-80).ln() - 2.0).max(0.0).powi(2);
            (self.occupied() / (self.throughput() * holding)).ln() + restraint
        };
        self.tilt = rising_root(tilt, 200.0, imbalance);
    }

    fn weigh_blocked_states(&mut self) {
        let arrival_rate = self.arrival_rate;
        let weights = |supply: &Supply| {
            std::iter::repeat_n(supply.weight(arrival_rate), supply.servers as usize)
        };
        self.blocked
            .set_weights(self.supplies.iter().flat_map(weights));
        self.arrivals_while_full.clear();
        self.arrivals_while_full.resize(self.blocked.servers(), 0.0);
        for supply in &self.supplies {
            let add =
                |blocked: usize, free: f64| self.arrivals_while_full[blocked] += supply.rate * free;
            self.blocked.chances_free(supply.weight(arrival_rate), add);
        }
    }

    /// X: the parts that enter per time unit.
    pub fn throughput(&self) -> f64 {
        let while_full: f64 = self
            .chain
            .tail
            .iter()
            .zip(&self.arrivals_while_full)
            .map(|(chance, rate)| chance * rate)
            .sum();
        (self.arrival_rate * self.chain.not_full() + while_full).max(1e-200)
    }

    /// The mean number of machines that hold a part.
    pub fn occupied(&self) -> f64 {
        self.occupied_with(self.chain.queueing + self.chain.full())
    }

    /// The same, counting only `all_busy` of the chance that every machine holds one.
    fn occupied_with(&self, all_busy: f64) -> f64 {
        let some: f64 = (0u32..)
            .zip(&self.chain.head)
            .map(|(parts, chance)| f64::from(parts) * chance)
            .sum();
        some + f64::from(self.setting.machines) * all_busy
    }

    /// The mean number of machines without a part.
    pub fn starved(&self) -> f64 {
        (1u32..)
            .zip(self.chain.head.iter().rev())
            .map(|(idle, chance)| f64::from(idle) * chance)
            .sum()
    }

    /// P_s: the chance that a departure leaves its machine without a part.
    pub fn starvation(&self) -> f64 {
        self.occupied_with(self.chain.first_after_head()) / self.occupied().max(1e-300)
    }

    /// b/(1 − b) for a server of this supply, where b is the chance that it is blocked.
    pub fn blocked_odds(&self, supply: &Supply) -> f64 {
        let mut free = self.chain.not_full();
        let mut blocked = self.chain.tail[self.blocked.servers()];
        self.blocked
            .chances_free(supply.weight(self.arrival_rate), |others, chance| {
                free += self.chain.tail[others] * chance;
                blocked += self.chain.tail[others] * (1.0 - chance);
            });
        blocked / free.max(1e-100)
    }

    /// P_b(n) for a server of this supply.
    pub fn blocking(&self, supply: &Supply) -> Vec<f64> {
        let mut joint = vec![0.0; self.blocked.servers()];
        self.blocked
            .chances_free(supply.weight(self.arrival_rate), |others, chance| {
                joint[others] = self.chain.tail[others] * chance
            });
        let free = (self.chain.not_full() + joint.iter().sum::<f64>()).max(1e-300);
        joint.iter().map(|joint| joint / free).collect()
    }
}
