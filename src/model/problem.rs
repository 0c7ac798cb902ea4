//! What keeps a network from being solved, in the user's words.

use std::fmt;

use super::field::Target;
use super::name::Name;
use super::network::Item;
use super::week::BadSpan;
use crate::support::words::{grouped, quoted_list, trimmed};

/// An `owner` is in the words of [`Network::describe`](super::Network::describe).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("The shop has no stations yet. Add a station to begin.")]
    NoStations,
    #[error(
        "No parts enter the shop yet. Add a source and connect it to a station, or add a product."
    )]
    NoDemand,
    #[error(
        "The shop has {} {what}; the limit is {}. Model a part of it, or merge similar ones.",
        grouped(*count), grouped(*limit)
    )]
    TooMany {
        what: &'static str,
        count: u64,
        limit: u64,
    },
    #[error("There are {} {what} in {owner}; the limit is {}. Remove some.", grouped(*count), grouped(*limit))]
    TooManyIn {
        owner: String,
        what: &'static str,
        count: u64,
        limit: u64,
    },
    #[error("A {0} has no name. Give it one.")]
    Unnamed(&'static str),
    #[error("The name \"{0}\" is used twice. Rename one of them.")]
    DuplicateName(Name),
    #[error("The {field} of {owner} is {}. Make it {wanted}.", trimmed(*value, 10))]
    OutOfRange {
        owner: String,
        field: String,
        value: f64,
        wanted: String,
    },
    #[error(
        "\"{0}\" has no rate, but parts from a source reach it. Give it a rate or a process time."
    )]
    MissingRate(Name),
    #[error("Source \"{0}\" feeds no station. Connect it to the station where its parts enter.")]
    Unconnected(Name),
    #[error("There is no {0} \"{name}\", but {owner} names it. Correct the name or add that {0}.", target.noun())]
    UnknownName {
        owner: String,
        target: Target,
        name: Name,
    },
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
    #[error(
        "There are alternatives to {0}, which is one itself. List them all under the operation."
    )]
    NestedAlternatives(String),
    #[error(
        "There is a share or rework on {0}. Put it on the operation, where it holds for the alternatives too."
    )]
    PathOnAlternative(String),
    #[error(
        "With its rework, an order of \"{0}\" would hardly ever finish. Lower the chances of rework."
    )]
    EndlessRework(Name),
    #[error("There are two times for {0}. Keep one.")]
    DuplicateChangeover(String),
    #[error(
        "There is a batch on {owner}, but \"{station}\" does not load by family. Give the station a batch with by_family: true, or remove the operation's."
    )]
    BatchWithoutFamilies { owner: String, station: Name },
    #[error(
        "\"{0}\" has backup_crews, but no crew. Make the first of them its crew, or remove them."
    )]
    BackupWithoutCrew(Name),
    #[error("In the calendar \"{0}\", {1}")]
    BadHours(Name, BadSpan),
    #[error("The calendar \"{0}\" is never open. Give it hours, such as \"Mon-Fri 06:00-22:00\".")]
    NeverOpen(Name),
    #[error(
        "\"{station}\" and its crew \"{crew}\" are never open together. Give them calendars that overlap."
    )]
    NeverTogether { station: Name, crew: Name },
    #[error(
        "The WIP limit is {limit}, but {waiting} parts can sit in unfinished batches, and then nothing would move. \
         Raise the limit above {waiting}, or lower a batch's min."
    )]
    WipLimitTooLow { limit: u32, waiting: u64 },
    #[error(
        "\"{0}\" has components, so its orders must wait for them. Set its when_full to Queue."
    )]
    MustQueue(Name),
    #[error("\"{0}\" is among its own components. Remove the component that closes the circle.")]
    ComponentCircle(Name),
    #[error("The shop has a transport, but no floor. Give it a floor, or remove the transport.")]
    TransportWithoutFloor,
    #[error(
        "\"{0}\" has no place on the floor, which the transport needs. Place it there, with an \"at\"."
    )]
    Unplaced(Name),
    #[error(
        "No path leads to \"{0}\": obstacles cover it or wall it in. Move it, or leave an opening."
    )]
    WalledIn(Name),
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
        let mut lines: Vec<String> = self
            .0
            .iter()
            .take(MOST)
            .map(|problem| problem.fault.to_string())
            .collect();
        if self.0.len() > MOST {
            lines.push(format!("There are {} more problems.", self.0.len() - MOST));
        }
        out.write_str(&lines.join("\n"))
    }
}
