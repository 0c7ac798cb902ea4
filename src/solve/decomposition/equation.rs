//! A decomposition's equations, with a step's numbers put in.

use std::fmt;

use crate::model::{LinkId, Name, Origin, Shop, StationId};
use crate::support::words::trimmed;

/// Enough for a check by hand.
const DIGITS: i32 = 5;

/// An equation to check by hand. In its symbols, `_` starts a subscript that runs to the end of the word.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub title: String,
    pub symbols: &'static str,
    /// The right side, in numbers.
    pub expression: Expression,
    /// The left side.
    pub result: Term,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expression(pub Vec<Token>);

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Signs(&'static str),
    Term(Term),
}

/// One number of an equation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub symbol: &'static str,
    pub value: f64,
    /// The subsystem that worked it out, if that is another.
    pub source: Option<StationId>,
}

impl Term {
    pub(super) fn new(symbol: &'static str, value: f64) -> Self {
        Self {
            symbol,
            value,
            source: None,
        }
    }

    pub(super) fn read_from(self, source: impl Into<Option<StationId>>) -> Self {
        Self {
            source: source.into(),
            ..self
        }
    }
}

impl Expression {
    /// `pattern` with a part in the place of each `{}`.
    pub(super) fn of<const N: usize>(pattern: &'static str, parts: [Self; N]) -> Self {
        let mut parts = parts.into_iter();
        let mut tokens = Vec::new();
        for signs in pattern.split("{}") {
            tokens.extend((!signs.is_empty()).then_some(Token::Signs(signs)));
            tokens.extend(parts.next().unwrap_or_default().0);
        }
        Self(tokens)
    }

    pub(super) fn of_terms<const N: usize>(pattern: &'static str, terms: [Term; N]) -> Self {
        Self::of(pattern, terms.map(Self::from))
    }

    pub(super) fn sum(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let mut tokens = Vec::new();
        for part in parts {
            tokens.extend((!tokens.is_empty()).then_some(Token::Signs(" + ")));
            tokens.extend(part.into().0);
        }
        Self(tokens)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.0.iter().filter_map(|token| match token {
            Token::Signs(_) => None,
            Token::Term(term) => Some(term),
        })
    }
}

impl From<Term> for Expression {
    fn from(term: Term) -> Self {
        Self(vec![Token::Term(term)])
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&trimmed(self.value, DIGITS))
    }
}

pub(super) fn origin_name(shop: &Shop, link: LinkId) -> Name {
    match shop.topology.links[link].from {
        Origin::Station(station) => shop.stations[station].name.clone(),
        Origin::Feeder(feed) => shop.feeds[feed].name.clone(),
    }
}
