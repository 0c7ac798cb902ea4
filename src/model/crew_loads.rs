//! How the stations' attended work falls on the crews. All work is operator time per unit of clock time.

use index_vec::{IndexVec, index_vec};
use petgraph::unionfind::UnionFind;

use super::network::{CrewId, StationId};
use super::shop::Shop;
use super::week::Week;

/// The work of a station with backup crews is placed in so many portions.
const PORTIONS: u32 = 200;

impl Shop {
    /// Crews that help each other even their loads out.
    pub(super) fn crew_loads(&self, attended: &IndexVec<StationId, f64>) -> IndexVec<CrewId, f64> {
        let mut loads = self.loads_without_backups(attended);
        let shared: Vec<(f64, Vec<CrewId>)> = (self.stations.indices())
            .filter(|&id| !self.stations[id].backup_crews.is_empty())
            .map(|id| {
                (
                    attended[id] / f64::from(PORTIONS),
                    self.crews_in_its_hours(id),
                )
            })
            .collect();
        for (portion, crews) in std::iter::repeat_n(&shared, PORTIONS as usize).flatten() {
            let with_portion = |crew: CrewId| loads[crew] + portion / self.operator_time(crew);
            let least = crews
                .iter()
                .map(|&crew| (crew, with_portion(crew)))
                .min_by(|one, other| one.1.total_cmp(&other.1));
            if let Some((crew, load)) = least {
                loads[crew] = load;
            }
        }
        loads
    }

    /// However the work is shared, some crew of each pool has at least the load given for it.
    pub(super) fn least_crew_loads(
        &self,
        attended: &IndexVec<StationId, f64>,
    ) -> IndexVec<CrewId, f64> {
        let pools = self.crew_pools();
        let mut work: IndexVec<CrewId, f64> = index_vec![0.0; self.crews.len()];
        let mut time = work.clone();
        for (station, &attended) in self.stations.iter().zip(attended) {
            if let Some(crew) = station.crew {
                work[pools[crew]] += attended;
            }
        }
        for crew in self.crews.indices() {
            time[pools[crew]] += self.operator_time(crew);
        }
        let alone = self.loads_without_backups(attended);
        let at_least = |(own, &pool): (f64, &CrewId)| own.max(work[pool] / time[pool]);
        alone.into_iter().zip(&pools).map(at_least).collect()
    }

    /// Crews that serve one station are in one pool. Each crew has the member that stands for its pool.
    pub fn crew_pools(&self) -> IndexVec<CrewId, CrewId> {
        let mut pools = UnionFind::<usize>::new(self.crews.len());
        for station in &self.stations {
            for (crew, backup) in station.crews().zip(&station.backup_crews) {
                pools.union(crew.index(), backup.index());
            }
        }
        pools.into_labeling().into_iter().map(CrewId::new).collect()
    }

    /// The hours in which the station and one of its crews are both open.
    pub(super) fn staffed_week(&self, id: StationId) -> Week {
        let station = &self.stations[id];
        let of_crews = station
            .crews()
            .map(|crew| &self.weeks[self.crews[crew].week]);
        of_crews
            .fold(Week::default(), |all, week| all.with(week))
            .shared_with(&self.weeks[station.week])
    }

    /// The open time of a crew's operators per unit of clock time.
    pub fn operator_time(&self, crew: CrewId) -> f64 {
        f64::from(self.crews[crew].size) * self.weeks[self.crews[crew].week].share()
    }

    fn loads_without_backups(&self, attended: &IndexVec<StationId, f64>) -> IndexVec<CrewId, f64> {
        let mut loads = index_vec![0.0; self.crews.len()];
        for (station, attended) in self.stations.iter().zip(attended) {
            if let Some(crew) = station.crew
                && station.backup_crews.is_empty()
            {
                loads[crew] += attended / self.operator_time(crew);
            }
        }
        loads
    }

    fn crews_in_its_hours(&self, id: StationId) -> Vec<CrewId> {
        let week = &self.weeks[self.stations[id].week];
        let overlaps = |&crew: &CrewId| {
            self.weeks[self.crews[crew].week]
                .shared_with(week)
                .minutes()
                > 0
        };
        self.stations[id].crews().filter(overlaps).collect()
    }
}
