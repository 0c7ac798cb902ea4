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

    pub(super) const TIE_BREAKS: Spec = Spec::new(
        "tie_breaks",
        "Tie-breaks",
        Kind::Choices(&Self::WORDS),
        "More rules, in order, for the parts that the rule leaves tied.",
    )
    .under(Section::Loading)
    .since_version_3();

    /// Those of `tie_breaks` that can decide anything after this rule. Fifo leaves no tie.
    pub fn deciding(self, tie_breaks: &[Self]) -> Vec<Self> {
        let mut rules = vec![self];
        for &rule in tie_breaks
            .iter()
            .take_while(|&&rule| self != Self::Fifo && rule != Self::Fifo)
        {
            if !rules.contains(&rule) {
                rules.push(rule);
            }
        }
        rules.split_off(1)
    }

    pub(super) fn list(rules: &[Self]) -> Value {
        Value::Words(rules.iter().map(|rule| rule.word().into()).collect())
    }

    pub(super) fn all_of(value: &Value) -> Vec<Self> {
        value
            .words()
            .iter()
            .filter_map(|word| Self::of(&word.clone().into()))
            .collect()
    }

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize]
    }

    pub(super) fn of(value: &Value) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|rule| *value == rule.word().into())
    }
}
