//! Dispatching rules.

use serde::{Deserialize, Serialize};

use super::field::{Kind, Section, Spec, Value};

/// Which waiting part a free machine takes. Ties go to the part that came first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rule {
    #[default]
    Fifo,
    Priority,
    Shortest,
    DueDate,
    SameFamily,
}

impl Rule {
    /// In the order of the variants, as `WORDS` is.
    pub const ALL: [Self; 5] = [
        Self::Fifo,
        Self::Priority,
        Self::Shortest,
        Self::DueDate,
        Self::SameFamily,
    ];
    const WORDS: [&str; 5] = ["Fifo", "Priority", "Shortest", "DueDate", "SameFamily"];
    pub(super) const SPEC: Spec = Spec::new(
        "rule",
        "Rule",
        Kind::Choice(&Self::WORDS),
        "Which waiting part a free machine takes: the first, the highest priority, the shortest, the earliest due, \
         or one that it is set up for.",
    )
    .under(Section::Loading);

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize]
    }

    pub(super) fn of(value: &Value) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|rule| *value == rule.word().into())
    }
}
