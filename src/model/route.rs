//! The routes between stations.

use serde::Deserialize;

use super::field::{Field, Kind, Record, Section, Spec, Target};
use super::name::Name;
use super::{limits, whole};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Route {
    pub from: Name,
    pub to: Name,
    pub probability: f64,
    #[serde(default)]
    pub travel: f64,
    #[serde(default)]
    pub delay: f64,
    #[serde(default = "whole::one")]
    pub delay_scv: f64,
}

impl Default for Route {
    fn default() -> Self {
        Self {
            from: Name::default(),
            to: Name::default(),
            probability: 0.0,
            travel: 0.0,
            delay: 0.0,
            delay_scv: 1.0,
        }
    }
}

pub(super) const TRAVEL: Spec = Spec::new(
    "travel",
    "Travel",
    Kind::Time,
    "The time on the way, with a place already held at the destination.",
);

pub(super) const DELAY: Spec = Spec::new(
    "delay",
    "Delay",
    Kind::Time,
    "The mean time for which a part lies before it joins the queue, open or closed: drying, or an outside supplier.",
)
.under(Section::Waiting)
.since_version_3();

pub(super) const DELAY_SCV: Spec = Spec::new(
    "delay_scv",
    "Delay SCV",
    Kind::Scv,
    "How much the delay varies: 0 is a fixed time, 1 is random.",
)
.under(Section::Waiting)
.since_version_3();

impl Record for Route {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new(
                "from",
                "From",
                Kind::Reference(Target::Station),
                "Where the parts have been processed.",
            )
            .always_written()
            .since_version_1(),
            get: |route| route.from.clone().into(),
            set: |route, value| route.from = value.word().unwrap_or_default(),
        },
        Field {
            spec: Spec::new(
                "to",
                "To",
                Kind::Reference(Target::Station),
                "Where they go next.",
            )
            .always_written()
            .since_version_1(),
            get: |route| route.to.clone().into(),
            set: |route, value| route.to = value.word().unwrap_or_default(),
        },
        Field {
            spec: Spec::new(
                "probability",
                "Share",
                Kind::Share,
                "The share of the station's parts that go this way.",
            )
            .between(0.0, 1.0 + limits::SHARE_SLACK)
            .always_written()
            .since_version_1(),
            get: |route| route.probability.into(),
            set: |route, value| route.probability = value.number().unwrap_or(0.0),
        },
        Field {
            spec: TRAVEL,
            get: |route| route.travel.into(),
            set: |route, value| route.travel = value.number().unwrap_or(0.0),
        },
        Field {
            spec: DELAY,
            get: |route| route.delay.into(),
            set: |route, value| route.delay = value.number().unwrap_or(0.0),
        },
        Field {
            spec: DELAY_SCV,
            get: |route| route.delay_scv.into(),
            set: |route, value| route.delay_scv = value.number().unwrap_or(1.0),
        },
    ];
}
