//! The few figures that the first page tells.

use crate::solve::Solution;
use crate::solve::figure::{self, Figure};

/// The figures that a manager asks for. The first of each list that the shop has is the one told.
pub const KEY_FIGURES: [&[&Figure<Solution>]; 7] = [
    &[&figure::PIECES, &figure::THROUGHPUT],
    &[&figure::DELIVERY_TIME, &figure::LEAD_TIME],
    &[&figure::ON_TIME],
    &[&figure::LOST],
    &[&figure::WIP],
    &[&figure::COST],
    &[&figure::PROFIT],
];

pub fn first_shown(
    figures: &[&'static Figure<Solution>],
    solution: &Solution,
) -> Option<&'static Figure<Solution>> {
    figures
        .iter()
        .copied()
        .find(|figure| figure.shown(solution).is_some())
}
