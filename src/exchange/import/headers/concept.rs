//! Reads `concepts.txt`, whose first lines say how it is written.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::exchange::import::wording::{folded, words_of};

const TEXT: &str = include_str!("concepts.txt");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Concept {
    Product,
    Centre,
    Machine,
    Operation,
    Sequence,
    Routing,
    Order,
    Parent,
    Component,
    Bill,
    Time,
    Run,
    Setup,
    Move,
    /// A time in which no machine works on the part.
    Wait,
    Labour,
    Rate,
    Takt,
    Lot,
    /// Of a mould, which makes a piece in each at every cycle.
    Cavity,
    Quantity,
    Count,
    Demand,
    Capacity,
    Available,
    Efficiency,
    Load,
    Scrap,
    Yield,
    Mtbf,
    Mttr,
    Cost,
    Due,
    Release,
    Date,
    Start,
    End,
    Id,
    Name,
    Type,
    Status,
    Previous,
    Next,
    Alternative,
    Total,
    Required,
    Least,
    Most,
    Spread,
    Stock,
    /// A record of something beside the work: repairs, inspections, purchases.
    Aside,
    Variant,
    Priority,
    Parallel,
    Buffer,
    Period,
    Actual,
    /// Said of a time, as against one that was planned.
    Measured,
    Planned,
    From,
    To,
    /// A measure that is nothing to a queue: weight, power, length.
    Physical,
    Party,
    Site,
    // The rest have no words of their own, and come from a header's units.
    Per,
    Piece,
    Shift,
    Days,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Concepts(u128);

enum Stem {
    Whole(String),
    Start(String),
    Part(String),
}

impl Stem {
    fn of(entry: &str) -> Self {
        let letters = folded(entry.trim_matches('*'));
        match (entry.starts_with('*'), entry.ends_with('*')) {
            (true, _) => Self::Part(letters),
            (false, true) => Self::Start(letters),
            (false, false) => Self::Whole(letters),
        }
    }

    fn fits(&self, word: &str) -> bool {
        match self {
            Self::Whole(whole) => word == whole || word.strip_suffix('s') == Some(whole),
            Self::Start(start) => word.starts_with(start),
            Self::Part(part) => word.contains(part),
        }
    }
}

fn lines() -> impl Iterator<Item = (&'static str, &'static str)> {
    TEXT.lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(':'))
}

static STEMS: LazyLock<Vec<(Concept, Stem)>> = LazyLock::new(|| {
    let known =
        lines().filter_map(|(name, entries)| Some((ron::from_str::<Concept>(name).ok()?, entries)));
    known
        .flat_map(|(concept, entries)| {
            entries
                .split_whitespace()
                .map(move |it| (concept, Stem::of(it)))
        })
        .collect()
});

impl Concepts {
    /// Two words in a row count as one too, as "work order" does.
    pub fn of_words<'w>(words: impl IntoIterator<Item = &'w String>) -> Self {
        let bare = |word: &'w String| word.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let words: Vec<&str> = words.into_iter().map(bare).collect();
        let mut concepts = Self::default();
        let mut rest = words.as_slice();
        while let [word, after @ ..] = rest {
            let pair = after
                .first()
                .map(|next| format!("{word}{next}"))
                .unwrap_or_default();
            let of_pair = Self::matching(|stem| matches!(stem, Stem::Whole(_)) && stem.fits(&pair));
            let is_pair = of_pair != Self::default();
            concepts.0 |= if is_pair {
                of_pair.0
            } else {
                Self::matching(|stem| stem.fits(word)).0
            };
            rest = &after[usize::from(is_pair)..];
        }
        concepts
    }

    /// Of a file's or a sheet's name.
    pub fn of_title(title: &str) -> Self {
        Self::of_words(&words_of(title))
    }

    fn matching(fits: impl Fn(&Stem) -> bool) -> Self {
        STEMS
            .iter()
            .filter(|(_, stem)| fits(stem))
            .fold(Self::default(), |all, &(concept, _)| all.with(concept))
    }

    pub fn with(self, concept: Concept) -> Self {
        Self(self.0 | 1 << concept as u8)
    }

    pub fn has(self, concept: Concept) -> bool {
        self.with(concept) == self
    }

    pub fn has_any(self, concepts: &[Concept]) -> bool {
        concepts.iter().any(|&concept| self.has(concept))
    }

    /// Whether it has nothing but some of these.
    pub fn is_within(self, concepts: &[Concept]) -> bool {
        let all = concepts
            .iter()
            .fold(Self::default(), |all, &concept| all.with(concept));
        self.0 & !all.0 == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_names_a_concept() {
        for (name, _) in lines() {
            assert!(ron::from_str::<Concept>(name).is_ok(), "{name}");
        }
    }
}
