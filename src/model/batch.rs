//! Parts that a machine processes together.

use serde::Deserialize;

use super::field::{Kind, Section, Spec};
use super::{limits, whole};

/// A station's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Batch {
    #[serde(default = "whole::one", deserialize_with = "whole::required")]
    pub min: u32,
    #[serde(deserialize_with = "whole::required")]
    pub max: u32,
    #[serde(default)]
    pub by_family: bool,
}

/// The parts that a machine needs to start, and the most that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LoadSize {
    #[serde(default = "whole::one", deserialize_with = "whole::required")]
    pub min: u32,
    #[serde(deserialize_with = "whole::required")]
    pub max: u32,
}

impl Default for Batch {
    fn default() -> Self {
        Self {
            min: 1,
            max: 1,
            by_family: false,
        }
    }
}

pub(super) const LARGEST_BATCH: Spec = Spec::new(
    "max",
    "Largest batch",
    Kind::Count,
    "The most parts that a machine processes together.",
)
.between(1.0, limits::CAPACITY as f64)
.usually(4.0)
.grouped_as("batch")
.under(Section::Loading);

pub(super) const LEAST_BATCH: Spec = Spec::new(
    "min",
    "Least batch",
    Kind::Count,
    "A machine starts when this many parts wait.",
)
.between(1.0, limits::CAPACITY as f64)
.grouped_as("batch")
.under(Section::Loading);
