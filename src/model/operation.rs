//! One line of a product's routing.

use serde::Deserialize;

use super::field::{Field, Kind, Record, Spec, Target};
use super::name::Name;
use super::route::{DELAY, DELAY_SCV, TRAVEL};
use super::station::{SCRAP, SCV};
use super::whole;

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
    /// Operations that can stand in for this one.
    #[serde(default)]
    pub alternatives: Vec<Operation>,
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
    ];
}
