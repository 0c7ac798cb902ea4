//! A station.

use serde::Deserialize;

use super::batch::{Batch, LARGEST_BATCH, LEAST_BATCH, LoadSize};
use super::changeover::Changeover;
use super::field::{Field, Kind, Record, Section, Spec, Target, Value};
use super::floor::{Footprint, Point, Size};
use super::name::Name;
use super::rule::Rule;
use super::{limits, whole};

/// The centre of a card on the canvas.
pub type Position = (f32, f32);

/// [`Station::FIELDS`] says what each field means.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Station {
    pub name: Name,
    pub rate: Option<f64>,
    #[serde(default = "whole::one", deserialize_with = "whole::required")]
    pub machines: u32,
    #[serde(default, deserialize_with = "whole::optional")]
    pub capacity: Option<u32>,
    #[serde(default = "whole::one")]
    pub scv: f64,
    pub breakdowns: Option<Breakdowns>,
    #[serde(default = "whole::one")]
    pub efficiency: f64,
    #[serde(default = "whole::one")]
    pub availability: f64,
    #[serde(default)]
    pub scrap: f64,
    pub calendar: Option<Name>,
    pub crew: Option<Name>,
    #[serde(default)]
    pub backup_crews: Vec<Name>,
    #[serde(default = "whole::one")]
    pub attended: f64,
    pub batch: Option<Batch>,
    pub rule: Option<Rule>,
    pub tie_breaks: Option<Vec<Rule>>,
    #[serde(default)]
    pub changeovers: Vec<Changeover>,
    #[serde(default)]
    pub machine_cost: f64,
    #[serde(default)]
    pub place_cost: f64,
    #[serde(default)]
    pub running_cost: f64,
    pub position: Option<Position>,
    /// Its centre on the floor.
    pub at: Option<Point>,
    /// Of all its machines, with their working and waiting room.
    pub size: Option<Size>,
    /// Whether a layout leaves it where it is.
    #[serde(default)]
    pub fixed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Breakdowns {
    pub mtbf: f64,
    pub mttr: f64,
}

impl Default for Station {
    fn default() -> Self {
        Self {
            name: Name::default(),
            rate: None,
            machines: 1,
            capacity: None,
            scv: 1.0,
            breakdowns: None,
            efficiency: 1.0,
            availability: 1.0,
            scrap: 0.0,
            calendar: None,
            crew: None,
            backup_crews: Vec::new(),
            attended: 1.0,
            batch: None,
            rule: None,
            tie_breaks: None,
            changeovers: Vec::new(),
            machine_cost: 0.0,
            place_cost: 0.0,
            running_cost: 0.0,
            position: None,
            at: None,
            size: None,
            fixed: false,
        }
    }
}

impl Station {
    /// One exponential machine with unlimited room and no rate.
    pub fn named(name: Name) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    /// One without a size is a point.
    pub fn footprint(&self) -> Option<Footprint> {
        Some(Footprint {
            at: self.at?,
            size: self.size.unwrap_or_default(),
        })
    }

    /// The standard time that a machine works off in a unit of its open time.
    pub fn pace(&self) -> f64 {
        self.efficiency * self.availability
    }

    /// Its own crew, then its backups.
    pub fn crews(&self) -> impl Iterator<Item = &Name> {
        self.crew.iter().chain(&self.backup_crews)
    }

    /// The first becomes its own crew.
    pub fn set_crews(&mut self, crews: Vec<Name>) {
        let mut crews = crews.into_iter();
        self.crew = crews.next();
        self.backup_crews = crews.collect();
    }

    pub fn loads_by_family(&self) -> bool {
        self.batch.is_some_and(|batch| batch.by_family)
    }

    /// Its own, which an operation may replace.
    pub fn load_size(&self) -> LoadSize {
        let Batch { min, max, .. } = self.batch.unwrap_or_default();
        LoadSize { min, max }
    }
}

pub(super) const CALENDAR: Spec = Spec::new(
    "calendar",
    "Calendar",
    Kind::Reference(Target::Calendar),
    "The hours of the week in which it is open.",
)
.or_else("the shop's")
.under(Section::Staffing);

pub(super) const SCRAP: Spec = Spec::new(
    "scrap",
    "Scrap",
    Kind::Share,
    "The chance that a piece is scrapped when its processing ends.",
)
.usually(0.02)
.under(Section::Losses);

pub(super) const SCV: Spec = Spec::new(
    "scv",
    "SCV",
    Kind::Scv,
    "The variance of the process time over its squared mean: 0 is a fixed time, 1 is random, more is erratic.",
)
.since_version_1();

/// A time between failures is about this many repairs long, until the user says otherwise.
const USUAL_UPTIME: f64 = 40.0;

impl Record for Station {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new("rate", "Rate", Kind::Rate, "The parts from a source that one machine can make.")
                .positive()
                .or_else("none")
                .usually(10.0)
                .since_version_1(),
            get: |station| station.rate.into(),
            set: |station, value| station.rate = value.number(),
        },
        Field {
            spec: Spec::new("machines", "Machines", Kind::Count, "Identical machines that share one queue.")
                .between(1.0, limits::MACHINES as f64)
                .since_version_1(),
            get: |station| station.machines.into(),
            set: |station, value| station.machines = value.count().unwrap_or(1),
        },
        Field {
            spec: Spec::new("capacity", "Capacity", Kind::Count, "All the parts it holds, those on machines included.")
                .between(1.0, limits::CAPACITY as f64)
                .or_else("unlimited")
                .usually(4.0)
                .since_version_1(),
            get: |station| station.capacity.into(),
            set: |station, value| station.capacity = value.count(),
        },
        Field {
            spec: SCV,
            get: |station| station.scv.into(),
            set: |station, value| station.scv = value.number().unwrap_or(1.0),
        },
        Field {
            spec: Spec::new("mtbf", "MTBF", Kind::Time, "The mean working time from one repair to the next failure.")
                .positive()
                .or_else("never fails")
                .usually(USUAL_UPTIME)
                .grouped_as("breakdowns")
                .under(Section::Losses)
                .since_version_1(),
            get: |station| station.breakdowns.map(|breakdowns| breakdowns.mtbf).into(),
            set: |station, value| {
                let mttr = station.breakdowns.map(|breakdowns| breakdowns.mttr);
                station.breakdowns =
                    value.number().map(|mtbf| Breakdowns { mtbf, mttr: mttr.unwrap_or(mtbf / USUAL_UPTIME) });
            },
        },
        Field {
            spec: Spec::new("mttr", "MTTR", Kind::Time, "The mean time to repair a machine.")
                .positive()
                .grouped_as("breakdowns")
                .under(Section::Losses)
                .since_version_1(),
            get: |station| station.breakdowns.map(|breakdowns| breakdowns.mttr).into(),
            set: |station, value| {
                if let (Some(breakdowns), Some(mttr)) = (&mut station.breakdowns, value.number()) {
                    breakdowns.mttr = mttr;
                }
            },
        },
        Field {
            spec: Spec::new(
                "efficiency",
                "Efficiency",
                Kind::Share,
                "Its speed as a share of the standard times' speed.",
            )
            .between(limits::LEAST_PACE, limits::EFFICIENCY)
            .under(Section::Losses)
            .since_version_3(),
            get: |station| station.efficiency.into(),
            set: |station, value| station.efficiency = value.number().unwrap_or(1.0),
        },
        Field {
            spec: Spec::new(
                "availability",
                "Availability",
                Kind::Share,
                "The share of its open time that is left after stops other than breakdowns. Its times stretch evenly.",
            )
            .between(limits::LEAST_PACE, 1.0)
            .under(Section::Losses)
            .since_version_3(),
            get: |station| station.availability.into(),
            set: |station, value| station.availability = value.number().unwrap_or(1.0),
        },
        Field {
            spec: SCRAP,
            get: |station| station.scrap.into(),
            set: |station, value| station.scrap = value.number().unwrap_or(0.0),
        },
        Field {
            spec: CALENDAR,
            get: |station| station.calendar.clone().into(),
            set: |station, value| station.calendar = value.word(),
        },
        Field {
            spec: Spec::new("crew", "Crew", Kind::Reference(Target::Crew), "Who sets its machines up and tends them.")
                .or_else("none needed")
                .under(Section::Staffing),
            get: |station| station.crew.clone().into(),
            set: |station, value| station.crew = value.word(),
        },
        Field {
            spec: Spec::new(
                "backup_crews",
                "Backup crews",
                Kind::References(Target::Crew),
                "Who helps out, in this order, when its crew is closed or has nobody free.",
            )
            .under(Section::Staffing)
            .since_version_3(),
            get: |station| station.backup_crews.clone().into(),
            set: |station, value| station.backup_crews = value.words().to_vec(),
        },
        Field {
            spec: Spec::new("attended", "Attended", Kind::Share, "The first share of a run that needs an operator.")
                .under(Section::Staffing),
            get: |station| station.attended.into(),
            set: |station, value| station.attended = value.number().unwrap_or(1.0),
        },
        Field {
            spec: LARGEST_BATCH.or_else("one at a time"),
            get: |station| station.batch.map(|batch| batch.max).into(),
            set: |station, value| {
                let old = station.batch.unwrap_or_default();
                station.batch = value.count().map(|max| Batch { max, ..old });
            },
        },
        Field {
            spec: LEAST_BATCH,
            get: |station| station.batch.map(|batch| batch.min).into(),
            set: |station, value| {
                if let Some(batch) = &mut station.batch {
                    batch.min = value.count().unwrap_or(1);
                }
            },
        },
        Field {
            spec: Spec::new(
                "by_family",
                "By family",
                Kind::Flag,
                "A load holds one family, such as one recipe. Operations may then have batch sizes of their own.",
            )
            .grouped_as("batch")
            .under(Section::Loading)
            .since_version_3(),
            get: |station| station.loads_by_family().into(),
            set: |station, value| {
                if let Some(batch) = &mut station.batch {
                    batch.by_family = value == true.into();
                }
            },
        },
        Field {
            spec: Rule::SPEC.or_else("the shop's"),
            get: |station| station.rule.map(Rule::word).into(),
            set: |station, value| station.rule = Rule::of(&value),
        },
        Field {
            spec: Rule::TIE_BREAKS.or_else("the shop's"),
            get: |station| station.tie_breaks.as_deref().map(Rule::list).into(),
            set: |station, value| station.tie_breaks = (value != Value::Absent).then(|| Rule::all_of(&value)),
        },
        Field {
            spec: Spec::new("machine_cost", "Machine cost", Kind::Cost, "What each machine costs, open or closed.")
                .under(Section::Costs),
            get: |station| station.machine_cost.into(),
            set: |station, value| station.machine_cost = value.number().unwrap_or(0.0),
        },
        Field {
            spec: Spec::new("running_cost", "Running cost", Kind::Cost, "What each machine costs while it is open.")
                .under(Section::Costs)
                .since_version_3(),
            get: |station| station.running_cost.into(),
            set: |station, value| station.running_cost = value.number().unwrap_or(0.0),
        },
        Field {
            spec: Spec::new("place_cost", "Place cost", Kind::Cost, "What each waiting place costs, open or closed.")
                .under(Section::Costs),
            get: |station| station.place_cost.into(),
            set: |station, value| station.place_cost = value.number().unwrap_or(0.0),
        },
    ];
}
