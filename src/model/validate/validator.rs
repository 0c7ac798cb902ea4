//! The list of problems. The other files of this folder each add the checks of one concern.

use rustc_hash::FxHashMap;

use crate::model::{Fault, Item, Network, Owner, Problem, ProductId, StationId};

pub struct Validator<'a> {
    pub network: &'a Network,
    pub ids: FxHashMap<&'a str, StationId>,
    pub products: FxHashMap<&'a str, ProductId>,
    pub problems: Vec<Problem>,
}

impl Validator<'_> {
    pub fn report(&mut self, culprit: impl Into<Option<Item>>, fault: Fault) {
        self.problems.push(Problem {
            culprit: culprit.into(),
            fault,
        });
    }

    pub fn out_of_range(
        &mut self,
        owner: Owner,
        field: &str,
        value: f64,
        wanted: impl Into<String>,
    ) {
        let field = field.into();
        let wanted = wanted.into();
        self.report(
            owner.item(),
            Fault::OutOfRange {
                owner: self.network.describe(owner),
                field,
                value,
                wanted,
            },
        );
    }

    pub fn at_most(&mut self, owner: Owner, what: &'static str, count: u64, limit: u64) {
        if count > limit {
            self.report(
                owner.item(),
                Fault::TooManyIn {
                    owner: self.network.describe(owner),
                    what,
                    count,
                    limit,
                },
            );
        }
    }
}
