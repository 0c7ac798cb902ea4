//! What keeps a network from being solved, in the user's words.

use std::fmt;

use super::{Item, Name};
use crate::support::words::{grouped, quoted_list, trimmed};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("The shop has no stations yet. Add a station to begin.")]
    NoStations,
    #[error("No parts enter the shop yet. Add a source and connect it to a station, or add a product.")]
    NoDemand,
    #[error(
        "The shop has {} {what}; the limit is {}. Model a part of it, or merge similar ones.",
        grouped(*count), grouped(*limit)
    )]
    TooMany { what: &'static str, count: u64, limit: u64 },
    #[error("A station, source or product has no name. Give it one.")]
    Unnamed,
    #[error("The name \"{0}\" is used twice. Rename one: stations, sources and products need names of their own.")]
    DuplicateName(Name),
    #[error("The {field} of \"{owner}\" is {}. Make it {wanted}.", trimmed(*value, 10))]
    OutOfRange { owner: Name, field: &'static str, value: f64, wanted: String },
    #[error("\"{0}\" has no rate, but parts from a source reach it. Give it a rate or a process time.")]
    MissingRate(Name),
    #[error("Source \"{0}\" feeds no station. Connect it to the station where its parts enter.")]
    Unconnected(Name),
    #[error("{user} names \"{name}\", which is not a station. Correct the name or add that station.")]
    UnknownStation { user: String, name: Name },
    #[error(
        "The route from \"{from}\" to \"{to}\" has a share of {}%. Make it between 0% and 100%.",
        trimmed(100.0 * share, 6)
    )]
    BadShare { from: Name, to: Name, share: f64 },
    #[error("There are two routes from \"{from}\" to \"{to}\". Keep one, with the whole share.")]
    DuplicateRoute { from: Name, to: Name },
    #[error(
        "Routes from \"{station}\" add up to {}%. Lower them to 100% or less; the rest leaves the shop.",
        trimmed(100.0 * total, 10)
    )]
    OverRouted { station: Name, total: f64 },
    #[error(
        "Parts that reach {} can never leave the shop. Lower one of their routes below 100%; the rest leaves.",
        quoted_list(.0)
    )]
    NoExit(Vec<Name>),
    #[error("Product \"{0}\" has no operations. Add at least one.")]
    NoOperations(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// `None` for a fault of the shop as a whole.
    pub culprit: Option<Item>,
    pub fault: Fault,
}

/// Everything that is wrong with a network. Never empty.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct Problems(pub(crate) Vec<Problem>);

impl fmt::Display for Problems {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST: usize = 10;
        let mut lines: Vec<String> = self.0.iter().take(MOST).map(|problem| problem.fault.to_string()).collect();
        if self.0.len() > MOST {
            lines.push(format!("There are {} more problems.", self.0.len() - MOST));
        }
        out.write_str(&lines.join("\n"))
    }
}
