//! The most that a shop can make with its product mix, and what limits it.

use std::fmt;

use serde::Serialize;

use super::measure::{Estimate, Measure};
use super::overload::{Hindrance, Overload, Resource};
use crate::model::Units;
use crate::support::words::percent;

/// Rates count orders per unit of clock time.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ShopCapacity {
    pub orders: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub orders_ci95: Option<f64>,
    pub demand: f64,
    /// The demand as a share of the capacity.
    pub load: f64,
    pub basis: CapacityBasis,
    pub bottleneck: Bottleneck,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum CapacityBasis {
    /// Work over open time, in a shop where nothing else can hold it back.
    Arithmetic,
    /// The same in another shop, which may make less.
    UpperBound,
    /// A simulation in which orders never run out.
    Simulation,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Bottleneck {
    #[serde(flatten)]
    pub resource: Resource,
    pub hindrance: Hindrance,
}

/// Whether the orders that the shop must take pile up for ever, short of a certain overload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stability {
    Stable,
    /// The demand is within the uncertainty of the capacity.
    Borderline,
    /// The capacity does not say.
    Unknown,
}

impl ShopCapacity {
    /// `doubt` is half the width of the 95% interval, as a share.
    pub fn new(
        demand: f64,
        load: f64,
        doubt: Option<f64>,
        basis: CapacityBasis,
        bottleneck: Bottleneck,
    ) -> Self {
        let orders = demand / load;
        Self {
            orders,
            orders_ci95: doubt.map(|doubt| doubt * orders),
            demand,
            load,
            basis,
            bottleneck,
        }
    }

    /// Half the width of its 95% interval as a share of it, if it was simulated.
    pub fn relative_interval(&self) -> Option<f64> {
        Some(self.orders_ci95? / self.orders)
    }

    /// The lowest and the highest load that its interval allows.
    pub fn loads(&self) -> [f64; 2] {
        let doubt = self.relative_interval().unwrap_or(0.0);
        [self.load * (1.0 - doubt), self.load * (1.0 + doubt)]
    }

    pub fn overload(&self) -> Overload {
        Overload {
            resources: vec![(self.bottleneck.resource.clone(), Some(self.load))],
            hindrance: self.bottleneck.hindrance,
        }
    }

    /// Such as "demand is 87%".
    pub fn remark(&self) -> String {
        let bound = if self.basis == CapacityBasis::UpperBound {
            "at most; "
        } else {
            ""
        };
        format!("{bound}demand is {:.0}%", 100.0 * self.load)
    }

    /// The capacity beside the demand, and what limits it.
    pub fn sentence(&self, units: &Units) -> String {
        let (can, share, caveat) = match self.basis {
            CapacityBasis::Arithmetic => ("", "", ""),
            CapacityBasis::Simulation => ("about ", "", ""),
            CapacityBasis::UpperBound => (
                "at most ",
                "at least ",
                " Blocking, changes of family and waits for operators are not counted.",
            ),
        };
        format!(
            "With this mix the shop can take {can}{}, limited by {}. The demand of {} is {share}{} of that.{caveat}",
            Measure::Rate.text(
                Estimate {
                    value: self.orders,
                    interval: self.orders_ci95
                },
                units
            ),
            self.bottleneck,
            Measure::Rate.text(self.demand, units),
            percent(self.load)
        )
    }
}

impl fmt::Display for Bottleneck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.hindrance.at(&self.resource))
    }
}
