//! The parts of a [`Shop`](super::Shop). Names have become ids, and every default is filled in.

use index_vec::define_index_type;
use rustc_hash::FxHashMap;

use super::batch::{Batch, LoadSize};
use super::demand::WhenFull;
use super::name::Name;
use super::network::{CrewId, StationId};
use super::routing::Routing;
use super::rule::Rule;
use super::station::Breakdowns;
use super::validate::LoadBounds;

define_index_type! { pub struct StepId = u32; DISABLE_MAX_INDEX_CHECK = true; }
define_index_type! { pub struct FeedId = u32; DISABLE_MAX_INDEX_CHECK = true; }
define_index_type! { pub struct LinkId = u32; DISABLE_MAX_INDEX_CHECK = true; }
define_index_type! { pub struct FamilyId = u32; }
define_index_type! { pub struct WeekId = u32; }

impl WeekId {
    /// The week that never closes.
    pub const ALWAYS: Self = Self::from_raw_unchecked(0);
}

/// A station's machines and room.
#[derive(Clone, Debug)]
pub struct CompiledStation {
    pub name: Name,
    pub machines: u32,
    pub capacity: Option<u32>,
    pub breakdowns: Option<Breakdowns>,
    pub week: WeekId,
    pub crew: Option<CrewId>,
    pub backup_crews: Vec<CrewId>,
    pub attended: f64,
    pub batch: Option<Batch>,
    pub loads: LoadBounds,
    pub rule: Rule,
    /// Each once, and never `Fifo`.
    pub tie_breaks: Vec<Rule>,
    /// By the family before and the family after. Pairs that cannot occur are left out.
    pub changeovers: FxHashMap<(FamilyId, FamilyId), f64>,
    pub machine_cost: f64,
    pub running_cost: f64,
    pub place_cost: f64,
}

/// A crew's operators.
#[derive(Clone, Debug)]
pub struct CompiledCrew {
    pub name: Name,
    pub size: u32,
    pub week: WeekId,
    pub cost: f64,
}

#[derive(Clone, Debug)]
pub struct CompiledTransport {
    pub speed: f64,
    pub handling: f64,
    pub vehicles: Option<u32>,
    pub cost: f64,
    pub week: WeekId,
    /// Where the vehicles start.
    pub depot: StationId,
}

/// One kind of visit to a station.
#[derive(Clone, Debug)]
pub struct Step {
    pub station: StationId,
    /// For each piece; at a batch station, for the load.
    pub time: f64,
    pub setup: f64,
    pub scv: f64,
    pub family: Option<FamilyId>,
    pub scrap: f64,
    pub load: LoadSize,
    /// On the way to an operation.
    pub transit: Transit,
    /// The steps that can stand in for it. No hop leads to them.
    pub alternatives: Vec<StepId>,
    /// Where a part goes that is not scrapped.
    pub next: Vec<Hop>,
    /// The share of those parts that leaves the shop after this step.
    pub exit: f64,
    /// How often a part that finishes does its operation, on average. 1 for plain parts.
    pub visits: f64,
    /// `None` for plain parts.
    pub product: Option<FeedId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Hop {
    pub step: StepId,
    pub probability: f64,
    /// That of a route.
    pub transit: Transit,
    /// `None` where the part stays at its station.
    pub link: Option<LinkId>,
}

/// What lies between taking a place at a station and joining its queue.
#[derive(Clone, Copy, Debug)]
pub struct Transit {
    /// In the station's open time.
    pub travel: f64,
    /// The mean, in clock time.
    pub delay: f64,
    pub delay_scv: f64,
}

/// Where parts come from: a source, or a product's demand.
#[derive(Clone, Debug)]
pub struct Feed {
    pub name: Name,
    pub first: StepId,
    /// Empty for a source.
    pub routing: Routing,
    pub station: StationId,
    /// Orders per unit of its open time; 0 for what is made only as a component.
    pub rate: f64,
    pub when_full: WhenFull,
    pub lot_size: u32,
    pub arrival_scv: f64,
    pub week: WeekId,
    pub due: Option<f64>,
    pub priority: i32,
    pub margin: f64,
    /// Each with its quantity.
    pub components: Vec<(FeedId, u32)>,
}

impl Default for Transit {
    fn default() -> Self {
        Self {
            travel: 0.0,
            delay: 0.0,
            delay_scv: 1.0,
        }
    }
}

impl Transit {
    pub fn takes_time(self) -> bool {
        self.travel > 0.0 || self.delay > 0.0
    }

    /// The mean, on the clock of a station that is `open` for this share of the time.
    pub fn open_time(self, open: f64) -> f64 {
        self.travel + self.delay * open
    }
}

impl Step {
    /// Its own, and those of the routes from it.
    pub fn transits(&self) -> impl Iterator<Item = Transit> {
        std::iter::once(self.transit).chain(self.next.iter().map(|hop| hop.transit))
    }
}

impl CompiledStation {
    /// How much longer a job takes for the repairs that interrupt it.
    pub fn repair_stretch(&self) -> f64 {
        self.breakdowns
            .map_or(1.0, |breakdowns| 1.0 + breakdowns.mttr / breakdowns.mtbf)
    }

    /// The variance that repairs add to each unit of work: that of a compound Poisson sum, λ E[R²], with exponential repairs R.
    pub fn repair_variance(&self) -> f64 {
        self.breakdowns.map_or(0.0, |breakdowns| {
            2.0 * breakdowns.mttr * breakdowns.mttr / breakdowns.mtbf
        })
    }

    /// The set-up for a part of this `family`, on a machine whose last part was of the family `last`.
    #[inline(always)]
    pub fn setup(&self, last: Option<FamilyId>, family: Option<FamilyId>, usual: f64) -> f64 {
        let Some(pair) = last.zip(family) else {
            return usual;
        };
        match self.changeovers.get(&pair) {
            Some(&time) => time,
            None if last == family => 0.0,
            None => usual,
        }
    }

    /// Its own crew, then its backups.
    pub fn crews(&self) -> impl Iterator<Item = CrewId> {
        self.crew
            .into_iter()
            .chain(self.backup_crews.iter().copied())
    }

    /// The most parts on one machine.
    pub fn load_size(&self) -> u32 {
        self.loads.largest
    }

    pub fn loads_by_family(&self) -> bool {
        self.batch.is_some_and(|batch| batch.by_family)
    }

    pub fn places_on_machines(&self) -> u32 {
        self.machines.saturating_mul(self.load_size())
    }
}
