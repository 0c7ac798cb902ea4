//! What carries parts between stations.

use serde::Deserialize;

use super::field::{Field, Kind, Record, Section, Spec};
use super::name::Name;
use super::station::CALENDAR;
use super::{limits, whole};

/// What the vehicles are called, where stations and crews have names.
pub const VEHICLES: &str = "Vehicles";

/// [`Transport::FIELDS`] says what each field means.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Transport {
    pub speed: f64,
    #[serde(default)]
    pub handling: f64,
    #[serde(default, deserialize_with = "whole::optional")]
    pub vehicles: Option<u32>,
    #[serde(default)]
    pub cost: f64,
    pub calendar: Option<Name>,
}

impl Record for Transport {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new(
                "speed",
                "Speed",
                Kind::Speed,
                "How fast parts are moved, and vehicles drive empty.",
            )
            .positive()
            .always_written()
            .since_version_3(),
            get: |transport| transport.speed.into(),
            set: |transport, value| transport.speed = value.number().unwrap_or(0.0),
        },
        Field {
            spec: Spec::new(
                "handling",
                "Handling",
                Kind::Time,
                "The time to pick a part up and set it down.",
            )
            .since_version_3(),
            get: |transport| transport.handling.into(),
            set: |transport, value| transport.handling = value.number().unwrap_or(0.0),
        },
        Field {
            spec: Spec::new(
                "vehicles",
                VEHICLES,
                Kind::Count,
                "Each carries one part or lot at a time.",
            )
            .between(1.0, limits::VEHICLES as f64)
            .or_else("unlimited")
            .since_version_3(),
            get: |transport| transport.vehicles.into(),
            set: |transport, value| transport.vehicles = value.count(),
        },
        Field {
            spec: Spec::new(
                "cost",
                "Cost",
                Kind::Cost,
                "What each vehicle costs while the transport is open.",
            )
            .since_version_3(),
            get: |transport| transport.cost.into(),
            set: |transport, value| transport.cost = value.number().unwrap_or(0.0),
        },
        Field {
            spec: CALENDAR.under(Section::Main).since_version_3(),
            get: |transport| transport.calendar.clone().into(),
            set: |transport, value| transport.calendar = value.word(),
        },
    ];
}
