//! What a shop must keep to, and how far one falls short.

use crate::design::evaluation::MOST_LOAD;
use crate::model::Units;
use crate::solve::Solution;
use crate::solve::figure::{self, Figure};

/// Throughput this near its target meets it. A shop that loses no order makes its demand and no more, and a target
/// is often that figure, rounded.
const THROUGHPUT_SLACK: f64 = 0.003;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Targets {
    /// At least.
    pub throughput: Option<f64>,
    /// At most.
    pub lead_time: Option<f64>,
    /// At least this share.
    pub on_time: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TargetKind {
    Throughput,
    LeadTime,
    OnTime,
}

/// By how much one target is missed, in units that make the three alike. Below 0 it is met.
#[derive(Clone, Copy, Debug)]
pub struct Violation {
    pub target: TargetKind,
    pub amount: f64,
    /// Half the width of its 95% interval.
    pub noise: f64,
}

/// Targets, with the rules that keep a search from meeting them by a trick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constraints {
    pub targets: Targets,
    /// Of the shop's capacity, for the orders that it cannot turn away.
    pub most_load: f64,
    /// Where lot sizes may change, throughput is counted in lots of today's size.
    pub pieces_a_part: Option<f64>,
    /// Where orders could be kept outside, a longer wait there than this counts as lead time.
    pub free_wait: Option<f64>,
}

impl Targets {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The figure that tells best how well a shop serves.
    pub fn service(&self) -> &'static Figure<Solution> {
        match self {
            Self {
                on_time: Some(_), ..
            } => &figure::ON_TIME,
            Self {
                lead_time: Some(_), ..
            } => &figure::LEAD_TIME,
            Self {
                throughput: Some(_),
                ..
            } => &figure::THROUGHPUT,
            _ => &figure::PROFIT,
        }
    }

    /// Such as "a lead time of at most 12 h".
    pub fn text(&self, target: TargetKind, units: &Units) -> String {
        let value = self.value_text(target, units);
        match target {
            TargetKind::Throughput => format!("a throughput of {value}"),
            TargetKind::LeadTime => format!("a lead time of {value}"),
            TargetKind::OnTime => format!("{value} on time"),
        }
    }

    pub fn value_text(&self, target: TargetKind, units: &Units) -> String {
        let value = match target {
            TargetKind::Throughput => self.throughput,
            TargetKind::LeadTime => self.lead_time,
            TargetKind::OnTime => self.on_time,
        };
        target
            .figure()
            .measure
            .text(value.unwrap_or_default(), units)
    }
}

impl TargetKind {
    pub fn figure(self) -> &'static Figure<Solution> {
        match self {
            Self::Throughput => &figure::THROUGHPUT,
            Self::LeadTime => &figure::LEAD_TIME,
            Self::OnTime => &figure::ON_TIME,
        }
    }
}

impl Constraints {
    /// The targets as they stand.
    pub fn of(targets: Targets) -> Self {
        Self {
            targets,
            most_load: MOST_LOAD,
            pieces_a_part: None,
            free_wait: None,
        }
    }

    pub fn violations(&self, solution: &Solution) -> Vec<Violation> {
        let violation = |target: TargetKind, amount: f64, weight: f64| {
            let noise = target.figure().relative_interval(solution).unwrap_or(0.0);
            Violation {
                target,
                amount: weight * amount,
                noise: weight * noise,
            }
        };
        let made = self
            .pieces_a_part
            .map_or(solution.throughput, |pieces| solution.pieces / pieces);
        let outside = solution
            .delivery_time
            .map_or(0.0, |delivery| delivery - solution.lead_time);
        let lead_time =
            solution.lead_time + self.free_wait.map_or(0.0, |free| (outside - free).max(0.0));
        let slack = if solution.noise.is_some() {
            THROUGHPUT_SLACK
        } else {
            1e-6
        };
        let Targets {
            throughput,
            lead_time: most,
            on_time,
        } = self.targets;
        let violations = [
            throughput
                .map(|least| violation(TargetKind::Throughput, 1.0 - slack - made / least, 5.0)),
            most.map(|most| {
                violation(TargetKind::LeadTime, (lead_time / most).max(1e-9).ln(), 1.0)
            }),
            on_time.map(|least| {
                violation(
                    TargetKind::OnTime,
                    least - solution.on_time.unwrap_or(0.0),
                    3.0,
                )
            }),
        ];
        violations.into_iter().flatten().collect()
    }
}

/// 0 where every target is met.
pub fn shortfall(violations: &[Violation]) -> f64 {
    violations
        .iter()
        .map(|violation| violation.amount.max(0.0))
        .sum()
}

/// Whether a longer run could turn the verdict.
pub fn is_close(violations: &[Violation]) -> bool {
    violations
        .iter()
        .any(|violation| violation.amount.abs() < violation.noise)
        && violations
            .iter()
            .all(|violation| violation.amount <= violation.noise)
}

pub fn worst(violations: &[Violation]) -> Option<TargetKind> {
    violations
        .iter()
        .filter(|violation| violation.amount > 0.0)
        .max_by(|a, b| a.amount.total_cmp(&b.amount))
        .map(|violation| violation.target)
}
