//! One line of a product's routing.

use serde::Deserialize;

use super::batch::{LARGEST_BATCH, LEAST_BATCH, LoadSize};
use super::field::{Field, Kind, Record, Section, Spec, Target};
use super::name::Name;
use super::route::{DELAY, DELAY_SCV, TRAVEL};
use super::station::{SCRAP, SCV};
use super::{limits, whole};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Operation {
    pub station: Name,
    #[serde(default)]
    pub time: f64,
    pub scv: Option<f64>,
    #[serde(default)]
    pub setup: f64,
    pub family: Option<Name>,
    pub scrap: Option<f64>,
    #[serde(default)]
    pub travel: f64,
    #[serde(default)]
    pub delay: f64,
    #[serde(default = "whole::one")]
    pub delay_scv: f64,
    #[serde(default = "whole::one")]
    pub share: f64,
    pub rework: Option<Rework>,
    /// At a station that loads by family.
    pub batch: Option<LoadSize>,
    /// Operations that can stand in for this one.
    #[serde(default)]
    pub alternatives: Vec<Operation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rework {
    pub probability: f64,
    /// An operation's number, counted from 1.
    #[serde(deserialize_with = "whole::required")]
    pub to: u32,
}

impl Default for Operation {
    fn default() -> Self {
        Self {
            station: Name::default(),
            time: 0.0,
            scv: None,
            setup: 0.0,
            family: None,
            scrap: None,
            travel: 0.0,
            delay: 0.0,
            delay_scv: 1.0,
            share: 1.0,
            rework: None,
            batch: None,
            alternatives: Vec::new(),
        }
    }
}

impl Operation {
    pub fn at(station: Name, time: f64) -> Self {
        Self {
            station,
            time,
            ..Self::default()
        }
    }

    /// What it is as an alternative, which follows its operation's share and rework.
    pub fn as_alternative(&self) -> Self {
        Self {
            share: 1.0,
            rework: None,
            alternatives: Vec::new(),
            ..self.clone()
        }
    }

    /// Takes away its ways at some stations. Returns whether one is left.
    pub fn retain_ways(&mut self, stays: impl Fn(&Name) -> bool) -> bool {
        let mut ways = self
            .ways()
            .filter(|way| stays(&way.station))
            .map(Self::as_alternative);
        let Some(first) = ways.next() else {
            return false;
        };
        *self = Self {
            share: self.share,
            rework: self.rework,
            alternatives: ways.collect(),
            ..first
        };
        true
    }

    /// Itself, then its alternatives.
    pub fn ways(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.alternatives)
    }
}

impl Record for Operation {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new(
                "station",
                "Station",
                Kind::Reference(Target::Station),
                "Where it is done.",
            )
            .always_written()
            .since_version_1(),
            get: |operation| operation.station.clone().into(),
            set: |operation, value| operation.station = value.word().unwrap_or_default(),
        },
        Field {
            spec: Spec::new(
                "time",
                "Time",
                Kind::Time,
                "The mean time for a piece; in a batch, for the whole load.",
            )
            .always_written()
            .since_version_1(),
            get: |operation| operation.time.into(),
            set: |operation, value| operation.time = value.number().unwrap_or(0.0),
        },
        Field {
            spec: SCV.or_else("the station's"),
            get: |operation| operation.scv.into(),
            set: |operation, value| operation.scv = value.number(),
        },
        Field {
            spec: Spec::new(
                "setup",
                "Set-up",
                Kind::Time,
                "The mean time before a lot's run.",
            ),
            get: |operation| operation.setup.into(),
            set: |operation, value| operation.setup = value.number().unwrap_or(0.0),
        },
        Field {
            spec: Spec::new(
                "family",
                "Family",
                Kind::Text,
                "No set-up is needed after a part of the same family.",
            )
            .or_else("none"),
            get: |operation| operation.family.clone().into(),
            set: |operation, value| operation.family = value.word(),
        },
        Field {
            spec: SCRAP.or_else("the station's"),
            get: |operation| operation.scrap.into(),
            set: |operation, value| operation.scrap = value.number(),
        },
        Field {
            spec: TRAVEL,
            get: |operation| operation.travel.into(),
            set: |operation, value| operation.travel = value.number().unwrap_or(0.0),
        },
        Field {
            spec: DELAY,
            get: |operation| operation.delay.into(),
            set: |operation, value| operation.delay = value.number().unwrap_or(0.0),
        },
        Field {
            spec: DELAY_SCV,
            get: |operation| operation.delay_scv.into(),
            set: |operation, value| operation.delay_scv = value.number().unwrap_or(1.0),
        },
        Field {
            spec: Spec::new(
                "share",
                "Share",
                Kind::Share,
                "The share of the parts that do it. The others skip it.",
            )
            .under(Section::Path)
            .since_version_3(),
            get: |operation| operation.share.into(),
            set: |operation, value| operation.share = value.number().unwrap_or(1.0),
        },
        Field {
            spec: Spec::new(
                "probability",
                "Rework",
                Kind::Share,
                "The chance that the whole part goes back afterwards.",
            )
            .between(0.0, limits::REWORK)
            .or_else("none")
            .usually(0.05)
            .grouped_as("rework")
            .under(Section::Path)
            .since_version_3(),
            get: |operation| operation.rework.map(|rework| rework.probability).into(),
            set: |operation, value| {
                let to = operation.rework.map_or(1, |rework| rework.to);
                operation.rework = value.number().map(|probability| Rework { probability, to });
            },
        },
        Field {
            spec: Spec::new(
                "to",
                "Back to step",
                Kind::Count,
                "Where rework begins: this step, or an earlier one.",
            )
            .between(1.0, limits::ROUTES as f64)
            .grouped_as("rework")
            .under(Section::Path)
            .since_version_3(),
            get: |operation| operation.rework.map(|rework| rework.to).into(),
            set: |operation, value| {
                if let (Some(rework), Some(to)) = (&mut operation.rework, value.count()) {
                    rework.to = to;
                }
            },
        },
        Field {
            spec: LARGEST_BATCH.or_else("the station's").since_version_3(),
            get: |operation| operation.batch.map(|size| size.max).into(),
            set: |operation, value| {
                let min = operation.batch.map_or(1, |size| size.min);
                operation.batch = value.count().map(|max| LoadSize { min, max });
            },
        },
        Field {
            spec: LEAST_BATCH.since_version_3(),
            get: |operation| operation.batch.map(|size| size.min).into(),
            set: |operation, value| {
                if let Some(size) = &mut operation.batch {
                    size.min = value.count().unwrap_or(1);
                }
            },
        },
    ];
}
