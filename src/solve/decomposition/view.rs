//! A decomposition's equations, as the Iterations panel shows them.

use crate::model::{LinkId, Name, Origin, Shop};
use crate::support::words::trimmed;

/// An equation to check by hand. In its texts, `_` starts a subscript that runs to the end of the word.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub title: String,
    pub symbols: &'static str,
    pub numbers: String,
}

pub(super) fn origin_name(shop: &Shop, link: LinkId) -> Name {
    match shop.topology.links[link].from {
        Origin::Station(station) => shop.stations[station].name.clone(),
        Origin::Feeder(feed) => shop.feeds[feed].name.clone(),
    }
}

/// A number in an equation: enough digits for a check by hand.
pub(super) fn number(value: f64) -> String {
    trimmed(value, 5)
}
