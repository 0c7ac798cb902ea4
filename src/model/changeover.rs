//! A set-up whose time depends on the pair of families.

use serde::Deserialize;

use super::field::{Field, Kind, Record, Spec};
use super::name::Name;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Changeover {
    pub from: Name,
    pub to: Name,
    pub time: f64,
}

impl Record for Changeover {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new(
                "from",
                "From family",
                Kind::Text,
                "That of the machine's last part.",
            )
            .always_written()
            .since_version_3(),
            get: |changeover| changeover.from.clone().into(),
            set: |changeover, value| changeover.from = value.word().unwrap_or_default(),
        },
        Field {
            spec: Spec::new("to", "To family", Kind::Text, "That of its next part.")
                .always_written()
                .since_version_3(),
            get: |changeover| changeover.to.clone().into(),
            set: |changeover, value| changeover.to = value.word().unwrap_or_default(),
        },
        Field {
            spec: Spec::new(
                "time",
                "Changeover time",
                Kind::Time,
                "It replaces the set-up of that part's operation.",
            )
            .always_written()
            .since_version_3(),
            get: |changeover| changeover.time.into(),
            set: |changeover, value| changeover.time = value.number().unwrap_or(0.0),
        },
    ];
}
