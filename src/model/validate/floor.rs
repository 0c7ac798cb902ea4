//! The floor's lengths, and what a transport needs.

use super::validator::Validator;
use crate::model::{Fault, Item, Point, Size, limits};
use crate::support::words::grouped;

/// The least length of anything on the floor.
const MILLIMETRE: f64 = 0.001;

impl Validator<'_> {
    pub fn floor(&mut self) {
        if self.network.transport.is_some() && self.network.floor.is_none() {
            self.report(None, Fault::TransportWithoutFloor);
        }
        self.lengths_on_the_floor();
    }

    pub fn lengths_on_the_floor(&mut self) {
        let network = self.network;
        for (id, station) in network.stations.iter_enumerated() {
            let owner = || format!("\"{}\"", station.name);
            self.footprint(Some(Item::Station(id)), &owner, station.at, station.size);
        }
        let Some(floor) = &network.floor else {
            return;
        };
        let owner = || "the floor".into();
        self.footprint(None, &owner, None, Some(floor.size));
        self.lengths(None, &owner, "gap", &[floor.gap], 0.0);
        for obstacle in &floor.obstacles {
            self.footprint(
                None,
                &|| obstacle.describe(),
                Some(obstacle.at),
                Some(obstacle.size),
            );
        }
        if let Some(picture) = &floor.picture {
            self.footprint(
                None,
                &|| "the picture".into(),
                Some(picture.at),
                Some(picture.size),
            );
        }
    }

    fn footprint(
        &mut self,
        item: Option<Item>,
        owner: &dyn Fn() -> String,
        at: Option<Point>,
        size: Option<Size>,
    ) {
        if let Some(at) = at {
            self.lengths(item, owner, "place", &at, -limits::FLOOR);
        }
        if let Some(size) = size {
            self.lengths(item, owner, "size", &size, MILLIMETRE);
        }
    }

    fn lengths(
        &mut self,
        item: Option<Item>,
        owner: &dyn Fn() -> String,
        field: &str,
        lengths: &[f64],
        least: f64,
    ) {
        if let Some(&value) = lengths
            .iter()
            .find(|length| !(least..=limits::FLOOR).contains(*length))
        {
            let wanted = format!("between {least} and {} m", grouped(limits::FLOOR as u64));
            self.report(
                item,
                Fault::OutOfRange {
                    owner: owner(),
                    field: field.into(),
                    value,
                    wanted,
                },
            );
        }
    }
}
