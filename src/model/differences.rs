//! What differs between two networks.

use std::fmt;

use rustc_hash::FxHashMap;

use super::demand::Source;
use super::field::{Fields, Kind, Spec, Value};
use super::floor::{Obstacle, Point, Size};
use super::network::Network;
use super::owner::Owner;
use super::station::Station;
use super::units::Units;
use crate::support::words::{counted, lower_case, trimmed};

#[derive(Clone, Debug, PartialEq)]
pub struct InputChange {
    /// The station, product, operation or other thing.
    pub owner: String,
    /// Empty where the whole thing came or went.
    pub label: &'static str,
    pub before: String,
    pub after: String,
}

impl Network {
    /// What of the floor bears on distances.
    fn hall(&self) -> Option<(Size, &[Obstacle])> {
        self.floor
            .as_ref()
            .map(|floor| (floor.size, &floor.obstacles[..]))
    }

    /// Whether the two must have the same figures. Positions, notes, scenarios and the history do not count.
    pub(crate) fn is_same_shop(&self, other: &Self) -> bool {
        let station = |station: &Station| Station {
            position: None,
            fixed: false,
            ..station.clone()
        };
        let source = |source: &Source| Source {
            position: None,
            ..source.clone()
        };
        self.transport == other.transport
            && self.hall() == other.hall()
            && (self.time_unit, &self.routes, &self.products)
                == (other.time_unit, &other.routes, &other.products)
            && (self.entries(), &self.calendars, &self.crews)
                == (other.entries(), &other.calendars, &other.crews)
            && self
                .stations
                .iter()
                .map(station)
                .eq(other.stations.iter().map(station))
            && self
                .sources
                .iter()
                .map(source)
                .eq(other.sources.iter().map(source))
    }
}

/// Things are matched by their names. Positions, notes, scenarios and the time unit are no differences.
pub fn differences(before: &Network, after: &Network) -> Vec<InputChange> {
    let mut before = before.clone();
    before.convert_to(after.time_unit);
    let units = Units::of(after);
    let key =
        |network: &Network, owner: Owner| (std::mem::discriminant(&owner), network.describe(owner));
    let mut unmatched: FxHashMap<_, Owner> = before
        .owners()
        .into_iter()
        .map(|it| (key(&before, it), it))
        .collect();
    let whole = |owner: String, before: &str, after: &str| InputChange {
        owner,
        label: "",
        before: before.into(),
        after: after.into(),
    };
    let mut changes = Vec::new();
    for owner in after.owners() {
        let Some(old) = unmatched.remove(&key(after, owner)) else {
            changes.push(whole(after.describe(owner), "", InputChange::ADDED));
            continue;
        };
        for ((spec, was), (_, is)) in before
            .entries_of(old)
            .into_iter()
            .zip(after.entries_of(owner))
        {
            let is_orders =
                spec.kind == Kind::Rate && matches!(owner, Owner::Source(_) | Owner::Product(_));
            if is_orders && units.is_weekly {
                changes.extend(weekly_change(
                    spec,
                    [(&before, old), (after, owner)],
                    &units,
                ));
            } else if !is_same(&was, &is) {
                let [before, now] = [(&before, old, was), (after, owner, is)]
                    .map(|(network, owner, value)| units.value_text(network, owner, spec, &value));
                let [before, now] =
                    [before, now].map(|text| if text.is_empty() { "none".into() } else { text });
                changes.push(InputChange {
                    owner: after.describe(owner),
                    label: spec.label,
                    before,
                    after: now,
                });
            }
        }
    }
    let gone = before
        .owners()
        .into_iter()
        .filter(|&owner| unmatched.contains_key(&key(&before, owner)));
    changes.extend(gone.map(|owner| whole(before.describe(owner), "", "removed")));
    for calendar in &after.calendars {
        let old = before
            .calendars
            .iter()
            .find(|old| old.name == calendar.name && old.week() != calendar.week());
        if let Some(old) = old {
            let change = whole(
                format!("\"{}\"", old.name),
                &old.hours.join("; "),
                &calendar.hours.join("; "),
            );
            changes.push(InputChange {
                label: "Hours",
                ..change
            });
        }
    }
    changes.extend(floor_changes(&before, after));
    changes
}

fn floor_changes(before: &Network, after: &Network) -> Vec<InputChange> {
    let hall = |network: &Network| match network.hall() {
        Some(([width, depth], obstacles)) => {
            format!(
                "{} × {} m with {}",
                trimmed(width, 6),
                trimmed(depth, 6),
                counted(obstacles.len(), "obstacle")
            )
        }
        None => "none".into(),
    };
    let place = |at: Option<Point>| {
        at.map_or("none".into(), |[x, y]| {
            format!("({}, {}) m", trimmed(x, 6), trimmed(y, 6))
        })
    };
    let of_hall = (before.hall() != after.hall()).then(|| InputChange {
        owner: "the shop".into(),
        label: "Floor",
        before: hall(before),
        after: hall(after),
    });
    let ids = before.station_ids();
    let of_stations = after.stations.iter().filter_map(|station| {
        let old = before.stations[*ids.get(&*station.name)?].at;
        (old != station.at).then(|| InputChange {
            owner: format!("\"{}\"", station.name),
            label: "Place",
            before: place(old),
            after: place(station.at),
        })
    });
    of_hall.into_iter().chain(of_stations).collect()
}

/// A rate of orders counts open time, so it is another demand on another calendar.
fn weekly_change(
    spec: &'static Spec,
    owners: [(&Network, Owner); 2],
    units: &Units,
) -> Option<InputChange> {
    let [was, is] = owners.map(|(network, owner)| {
        let week = network.week_of(network.value_of(owner, "calendar").word().as_ref());
        network.value_of(owner, spec.key).number().unwrap_or(0.0) * week.share()
    });
    let [_, (network, owner)] = owners;
    let text = |rate: f64| format!("{}/{}", trimmed(units.shown_rate(rate), 4), units.period());
    (!is_same(&was.into(), &is.into())).then(|| InputChange {
        owner: network.describe(owner),
        label: spec.label,
        before: text(was),
        after: text(is),
    })
}

/// A change of the time unit may have cost the last digit.
fn is_same(left: &Value, right: &Value) -> bool {
    left == right
        || left
            .number()
            .zip(right.number())
            .is_some_and(|(left, right)| (left / right - 1.0).abs() < 1e-9)
}

impl InputChange {
    /// What stands `after` a thing that has come.
    pub const ADDED: &str = "added";

    /// As something to do, such as `change the machines of "Mill" from 2 to 3`.
    pub fn action(&self) -> String {
        let Self {
            owner,
            label,
            before,
            after,
        } = self;
        match (*label, &**after) {
            ("", Self::ADDED) => format!("add {owner}"),
            ("", _) => format!("remove {owner}"),
            ("Machines", _)
                if let (Ok(old), Ok(new)) = (before.parse::<usize>(), after.parse::<usize>()) =>
            {
                let verb = if new > old { "add" } else { "remove" };
                format!(
                    "{verb} {} at {owner}",
                    counted(new.abs_diff(old), "machine")
                )
            }
            _ => format!(
                "change the {} of {owner} from {before} to {after}",
                lower_case(label)
            ),
        }
    }

    /// Such as `Machines of "Mill"`.
    pub fn subject(&self) -> String {
        match self.label {
            "" => self.owner.clone(),
            label => format!("{label} of {}", self.owner),
        }
    }
}

impl fmt::Display for InputChange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.label {
            "" => write!(out, "{}: {}", self.owner, self.after),
            _ => write!(
                out,
                "{}: from {} to {}",
                self.subject(),
                self.before,
                self.after
            ),
        }
    }
}
