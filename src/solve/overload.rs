//! Shops that get more work than they can do, so that a queue or a backlog grows for ever.

use std::fmt;

use serde::Serialize;

use crate::model::{FeedId, Loads, Name, Shop, StepId, VEHICLES, WhenFull};
use crate::support::words::listed;

/// A message names no more than these.
const MOST_NAMED: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub struct Overload {
    /// Worst first, each with its load if that is known.
    pub resources: Vec<(Resource, Option<f64>)>,
    /// What holds the worst of them back.
    pub hindrance: Hindrance,
}

/// What keeps the busiest station or crew from doing more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Hindrance {
    /// It has no time left.
    Work,
    /// It has none because of changes between families.
    SetUps,
    Blocking,
    WipLimit,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", content = "name", rename_all = "lowercase")]
pub enum Resource {
    Station(Name),
    Crew(Name),
    Vehicles(Name),
}

impl Resource {
    pub fn vehicles() -> Self {
        Self::Vehicles(VEHICLES.into())
    }

    pub fn name(&self) -> &Name {
        let (Self::Station(name) | Self::Crew(name) | Self::Vehicles(name)) = self;
        name
    }
}

impl Hindrance {
    /// Such as `set-ups at "Mill"`.
    pub fn at(self, resource: &Resource) -> String {
        match self {
            Self::Work => resource.to_string(),
            Self::SetUps => format!("set-ups at {resource}"),
            Self::Blocking => format!("blocking around {resource}"),
            Self::WipLimit => format!("the WIP limit, with {resource} busiest"),
        }
    }
}

impl Overload {
    /// One that only solving shows.
    pub fn found(resource: Resource) -> Self {
        Self {
            resources: vec![(resource, None)],
            hindrance: Hindrance::Work,
        }
    }

    pub fn worst(&self) -> Option<&Resource> {
        self.resources.first().map(|(resource, _)| resource)
    }

    /// The most of today's demand that the shop could carry, as a share.
    pub fn bearable_share(&self) -> Option<f64> {
        self.resources.first()?.1.map(f64::recip)
    }
}

impl fmt::Display for Resource {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Station(name) => write!(out, "\"{name}\""),
            Self::Crew(name) => write!(out, "the crew \"{name}\""),
            Self::Vehicles(_) => write!(out, "the vehicles"),
        }
    }
}

impl fmt::Display for Overload {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = self.resources.iter().map(|(resource, load)| match load {
            Some(load) => format!("{resource} at {:.0}%", 100.0 * load),
            None => resource.to_string(),
        });
        let named = listed(named, MOST_NAMED);
        let named = match (self.worst(), self.hindrance) {
            (None, _) | (_, Hindrance::Work) => named,
            (Some(worst), hindrance) => format!("held back by {}", hindrance.at(worst)),
        };
        match self.bearable_share() {
            Some(share) => write!(
                out,
                "Overloaded: {named}. Orders pile up for ever; the shop could carry at most {:.0}% of this demand.",
                (100.0 * share + 1e-6).floor()
            )?,
            None => write!(
                out,
                "Overloaded: orders pile up for ever, held up most by {named}, once blocking, set-ups and waits are \
                 counted."
            )?,
        }
        let remedy = match self.hindrance {
            Hindrance::Work if self.worst() == Some(&Resource::vehicles()) => {
                "Add vehicles or shorten their paths"
            }
            Hindrance::Work => "Add machines, operators, hours or room there",
            Hindrance::SetUps => "Add a machine, make larger lots or dispatch by SameFamily there",
            Hindrance::Blocking => "Add waiting places or machines there",
            Hindrance::WipLimit => "Raise the limit or add machines",
        };
        write!(out, " {remedy}, or lower the demand.")
    }
}

/// Whether every order of the feed gets in, sooner or later.
pub fn takes_every_order(shop: &Shop, feed: FeedId) -> bool {
    let has_room = |step: StepId| shop.stations[shop.steps[step].station].capacity.is_none();
    shop.feeds[feed].when_full == WhenFull::Queue
        || (shop.wip_limit.is_none() && shop.ways(shop.feeds[feed].first).any(has_room))
}

/// Every station and crew, and the vehicles, each with its load, the highest first.
pub fn by_load(shop: &Shop, loads: &Loads) -> Vec<(Resource, f64)> {
    let stations = shop
        .stations
        .iter()
        .map(|station| Resource::Station(station.name.clone()));
    let crews = shop
        .crews
        .iter()
        .map(|crew| Resource::Crew(crew.name.clone()));
    let shares = loads.stations.iter().chain(&loads.crews).copied();
    let mut ranked: Vec<(Resource, f64)> = stations.chain(crews).zip(shares).collect();
    ranked.extend(loads.vehicles.map(|load| (Resource::vehicles(), load)));
    ranked.sort_by(|left, right| right.1.total_cmp(&left.1));
    ranked
}

/// Finds the overloads that need no solving: all the work of a feed that is never held back must get done.
pub fn refuse_certain_overload(shop: &Shop) -> Result<(), Overload> {
    refuse_load_from(shop, 1.0 - 1e-9)
}

/// The same with a lower limit.
pub fn refuse_load_from(shop: &Shop, limit: f64) -> Result<(), Overload> {
    if !shop
        .feeds
        .indices()
        .any(|feed| takes_every_order(shop, feed))
    {
        return Ok(());
    }
    let traffic = shop.traffic(|feed| {
        if takes_every_order(shop, feed) {
            shop.order_rate(feed)
        } else {
            0.0
        }
    });
    let over = by_load(shop, &shop.least_loads(&traffic))
        .into_iter()
        .filter(|(_, load)| *load >= limit);
    let resources: Vec<_> = over
        .map(|(resource, load)| (resource, Some(load)))
        .collect();
    if resources.is_empty() {
        Ok(())
    } else {
        Err(Overload {
            resources,
            hindrance: Hindrance::Work,
        })
    }
}
