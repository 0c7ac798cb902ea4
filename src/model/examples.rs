//! The shops of `saved_networks/`, built into the program.

use super::Network;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    pub title: &'static str,
    text: &'static str,
}

macro_rules! examples {
    ($($title:literal => $file:literal,)*) => {
        [$(Example { title: $title, text: include_str!(concat!("../../saved_networks/", $file, ".ron")) }),*]
    };
}

const EXAMPLES: [Example; 15] = examples![
    "Gear shop" => "gear-shop",
    "Machine shop" => "machine-shop",
    "Pump shop" => "pump-shop",
    "Paint shop" => "paint-shop",
    "Heat treatment" => "heat-treatment",
    "Bracket hall" => "bracket-hall",
    "Circuit board line" => "circuit-board-line",
    "Sheet metal shop" => "sheet-metal-shop",
    "Textbook job shop" => "textbook-job-shop",
    "Transfer line" => "transfer-line",
    "Three cells, one packer" => "merge",
    "Paper, figure 7" => "paper-figure-7",
    "Paper, figure 8" => "paper-figure-8",
    "Paper, figure 9" => "paper-figure-9",
    "Paper, figure 10" => "paper-figure-10",
];

/// The one that the window opens on.
pub const FIRST: Example = EXAMPLES[0];

/// The one that has every table.
pub const TEMPLATE: Example = EXAMPLES[2];

pub fn all() -> impl Iterator<Item = Example> {
    EXAMPLES.into_iter()
}

/// An empty network where there is no such example.
#[cfg(any(test, feature = "internals"))]
pub fn named(title: &str) -> Network {
    all()
        .find(|example| example.title == title)
        .map(Example::network)
        .unwrap_or_default()
}

impl Example {
    /// A test holds that every example opens.
    pub fn network(self) -> Network {
        Network::from_ron(self.text).unwrap_or_default()
    }
}
