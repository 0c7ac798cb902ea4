//! What a plan is asked for.

use super::targets::Targets;
use super::variables::OptionalVariable;
use crate::model::Name;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PlanRequest {
    pub targets: Targets,
    /// Stations, crews and products that stay as they are.
    pub locked: Vec<Name>,
    pub optional: Vec<OptionalVariable>,
}
