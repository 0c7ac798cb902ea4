//! The arithmetic of loads: the work that orders bring, over the time there is to do it.

use index_vec::{IndexVec, index_vec};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::network::{CrewId, StationId};
use super::shop::Shop;
use super::steps::{CompiledStation, FamilyId, Step, StepId};
use super::traffic::Traffic;

/// Rounds in which operations with alternatives move towards the less loaded station.
const BALANCING_ROUNDS: u32 = 200;

/// Shares of open time, repairs included. Batches are taken to be full.
#[derive(Clone, Debug)]
pub struct Loads {
    pub stations: IndexVec<StationId, f64>,
    pub crews: IndexVec<CrewId, f64>,
    pub vehicles: Option<f64>,
}

/// Machine time per unit of clock time.
#[derive(Clone, Copy)]
struct OfferedWork {
    all: f64,
    attended: f64,
}

/// The same, summed for each station.
struct StationWork {
    all: IndexVec<StationId, f64>,
    attended: IndexVec<StationId, f64>,
}

impl StationWork {
    fn add(&mut self, station: StationId, work: OfferedWork) {
        self.all[station] += work.all;
        self.attended[station] += work.attended;
    }
}

impl Shop {
    /// The loads to expect from `traffic`: families come in random order, and alternatives even the loads out.
    pub fn loads(&self, traffic: &IndexVec<StepId, Traffic>) -> Loads {
        let vehicles = self.vehicle_load(traffic);
        let traffic = self.spread(traffic);
        let setups = self.setups(&traffic);
        let mut work = self.no_work();
        for (id, step) in self.steps.iter_enumerated() {
            work.add(step.station, self.work(id, traffic[id], setups[id].mean));
        }
        let load = |(id, work): (StationId, &f64)| work / self.machine_time(id);
        Loads {
            stations: work.all.iter_enumerated().map(load).collect(),
            crews: self.crew_loads(&work.attended),
            vehicles,
        }
    }

    /// The stations' loads from flows of single pieces.
    pub fn plain_loads(&self, flows: &IndexVec<StepId, f64>) -> IndexVec<StationId, f64> {
        self.loads(&flows.iter().map(|&flow| Traffic::single(flow)).collect())
            .stations
    }

    /// The loads if every order is taken.
    pub fn offered_loads(&self) -> Loads {
        self.loads(&self.traffic(|feed| self.order_rate(feed)))
    }

    /// Loads that no dispatching rule could get below: families need no set-up, and stations that stand in for
    /// each other have at least their mean load with every operation done where it is quickest.
    pub fn least_loads(&self, traffic: &IndexVec<StepId, Traffic>) -> Loads {
        let family_loads = self.largest_family_loads();
        let least = |step: StepId, mut traffic: Traffic| {
            let Step {
                station,
                family,
                setup,
                load,
                ..
            } = self.steps[step];
            // A part may ride along in the larger load of another of its family.
            if let Some(&largest) = family.and_then(|family| family_loads.get(&(station, family))) {
                traffic.parts *= f64::from(load.max) / f64::from(largest);
            }
            self.work(step, traffic, if family.is_some() { 0.0 } else { setup })
        };
        let mut fixed = self.no_work();
        let mut pools = UnionFind::<usize>::new(self.stations.len());
        let mut movable: Vec<(StationId, f64)> = Vec::new();
        for (id, step) in self.steps.iter_enumerated() {
            if step.alternatives.is_empty() {
                fixed.add(step.station, least(id, traffic[id]));
                continue;
            }
            for way in self.ways(id) {
                pools.union(step.station.index(), self.steps[way].station.index());
            }
            movable.push((
                step.station,
                self.ways(id)
                    .map(|way| least(way, traffic[id]).all)
                    .fold(f64::MAX, f64::min),
            ));
        }

        let mut pooled: FxHashMap<usize, (f64, f64)> = FxHashMap::default();
        for (station, own) in fixed.all.iter_enumerated() {
            let (work, time) = pooled.entry(pools.find(station.index())).or_default();
            *work += own;
            *time += self.machine_time(station);
        }
        for (station, work) in movable {
            pooled.entry(pools.find(station.index())).or_default().0 += work;
        }
        let load = |(id, station): (StationId, &CompiledStation)| {
            // Attended work must fit into the hours that the station shares with its crews.
            let tended = match station.crew {
                Some(_) => {
                    fixed.attended[id]
                        / (f64::from(station.machines) * self.staffed_week(id).share())
                }
                None => 0.0,
            };
            let (work, time) = pooled[&pools.find(id.index())];
            (fixed.all[id] / self.machine_time(id))
                .max(tended)
                .max(work / time)
        };
        Loads {
            stations: self.stations.iter_enumerated().map(load).collect(),
            crews: self.least_crew_loads(&fixed.attended),
            vehicles: self.least_vehicle_load(traffic),
        }
    }

    /// The mean and the scv of the time of each kind of visit, without repairs. A batch's is shared by a full load.
    pub fn visit_times(&self, traffic: &IndexVec<StepId, Traffic>) -> IndexVec<StepId, (f64, f64)> {
        let setups = self.setups(traffic);
        let visit = |(id, step): (StepId, &Step)| {
            let station = &self.stations[step.station];
            let Traffic {
                parts,
                pieces,
                squares,
            } = traffic[id];
            let (pieces, squares) = if parts > 0.0 && station.batch.is_none() {
                (pieces / parts, squares / parts)
            } else {
                (1.0, 1.0)
            };
            let mean = setups[id].mean + pieces * step.time;
            let variance =
                setups[id].variance() + (squares - pieces * pieces).max(0.0) * step.time.powi(2);
            // Rounding must not make an exponential time anything else.
            let spread = Some(variance / (mean * mean))
                .filter(|&spread| spread > 1e-12)
                .unwrap_or(0.0);
            (
                mean.max(1e-30) / f64::from(step.load.max),
                step.scv + (1.0 + step.scv) * spread,
            )
        };
        self.steps.iter_enumerated().map(visit).collect()
    }

    /// Divides the traffic of each operation among its alternatives, so that the highest loads are low.
    pub fn spread(&self, traffic: &IndexVec<StepId, Traffic>) -> IndexVec<StepId, Traffic> {
        let flexible: Vec<StepId> = self
            .steps
            .indices()
            .filter(|&id| !self.steps[id].alternatives.is_empty())
            .collect();
        let mut spread = traffic.clone();
        if flexible.is_empty() {
            return spread;
        }
        let load = |way: StepId, traffic| {
            self.work(way, traffic, self.steps[way].setup).all
                / self.machine_time(self.steps[way].station)
        };
        for &step in &flexible {
            spread[step] = Traffic::default();
        }
        let mut fixed: IndexVec<StationId, f64> = index_vec![0.0; self.stations.len()];
        for (id, step) in self.steps.iter_enumerated() {
            fixed[step.station] += load(id, spread[id]);
        }
        // Each round places all the flexible work once more, against the mean of the rounds before.
        let mut placed: IndexVec<StationId, f64> = index_vec![0.0; self.stations.len()];
        for round in 1..=BALANCING_ROUNDS {
            for &step in &flexible {
                let level = |way: &StepId| {
                    let station = self.steps[*way].station;
                    fixed[station]
                        + (placed[station] + load(*way, traffic[step])) / f64::from(round)
                };
                let way = self
                    .ways(step)
                    .min_by(|left, right| level(left).total_cmp(&level(right)))
                    .unwrap_or(step);
                placed[self.steps[way].station] += load(way, traffic[step]);
                spread[way].parts += traffic[step].parts / f64::from(BALANCING_ROUNDS);
                spread[way].pieces += traffic[step].pieces / f64::from(BALANCING_ROUNDS);
                spread[way].squares += traffic[step].squares / f64::from(BALANCING_ROUNDS);
            }
        }
        spread
    }

    /// The open machine time of a station per unit of clock time.
    pub fn machine_time(&self, station: StationId) -> f64 {
        f64::from(self.stations[station].machines) * self.weeks[self.stations[station].week].share()
    }

    fn largest_family_loads(&self) -> FxHashMap<(StationId, FamilyId), u32> {
        let mut largest = FxHashMap::default();
        for step in self
            .steps
            .iter()
            .filter(|step| self.stations[step.station].loads_by_family())
        {
            if let Some(family) = step.family {
                let most = largest.entry((step.station, family)).or_default();
                *most = step.load.max.max(*most);
            }
        }
        largest
    }

    fn no_work(&self) -> StationWork {
        StationWork {
            all: index_vec![0.0; self.stations.len()],
            attended: index_vec![0.0; self.stations.len()],
        }
    }

    fn work(&self, id: StepId, traffic: Traffic, mean_setup: f64) -> OfferedWork {
        let step = &self.steps[id];
        let station = &self.stations[self.steps[id].station];
        let starts = traffic.parts / f64::from(step.load.max);
        let setup = station.repair_stretch() * starts * mean_setup;
        let run = station.repair_stretch()
            * step.time
            * if station.batch.is_some() {
                starts
            } else {
                traffic.pieces
            };
        OfferedWork {
            all: setup + run,
            attended: if station.crew.is_some() {
                setup + station.attended * run
            } else {
                0.0
            },
        }
    }
}
