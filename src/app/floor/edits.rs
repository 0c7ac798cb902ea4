//! What can be picked up on the floor, and the edits that the view and the properties share.

use eframe::egui::{Context, Id};

use crate::app::session::Session;
use crate::app::widgets::notice;
use crate::design::layout::completed;
use crate::model::{Footprint, LengthUnit, Network, StationId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thing {
    Station(StationId),
    Obstacle(usize),
    Floor,
    Picture,
}

impl Thing {
    pub fn footprint(self, network: &Network) -> Option<Footprint> {
        let floor = network.floor.as_ref();
        Some(match self {
            Self::Station(id) => network.stations.get(id)?.footprint()?,
            Self::Obstacle(place) => floor?.obstacles.get(place)?.footprint(),
            Self::Floor => floor?.footprint(),
            Self::Picture => floor?.picture.as_ref()?.footprint(),
        })
    }

    /// The floor takes only the size, and a station without one keeps none.
    pub fn set_footprint(
        self,
        network: &mut Network,
        Footprint { at, size }: Footprint,
    ) -> Option<()> {
        let floor = network.floor.as_mut();
        match self {
            Self::Station(id) => {
                let station = network.stations.get_mut(id)?;
                station.at = Some(at);
                station.size = Some(size).filter(|size| size[0] > 0.0);
            }
            Self::Obstacle(place) => {
                let obstacle = floor?.obstacles.get_mut(place)?;
                (obstacle.at, obstacle.size) = (at, size);
            }
            Self::Floor => floor?.size = size,
            Self::Picture => {
                let picture = floor?.picture.as_mut()?;
                (picture.at, picture.size) = (at, size);
            }
        }
        Some(())
    }
}

/// The stations, or else the obstacle.
pub fn selected(session: &Session) -> Vec<Thing> {
    let things = session
        .selected_stations()
        .map(Thing::Station)
        .chain(session.selected_obstacle().map(Thing::Obstacle));
    things
        .filter(|thing| thing.footprint(session.document.network()).is_some())
        .collect()
}

pub fn can_turn(session: &Session) -> bool {
    !selected(session).is_empty()
}

/// Each by a right angle, about its centre.
pub fn turn(session: &mut Session) {
    let things = selected(session);
    session.document.edit("turn", |network| {
        for thing in things {
            if let Some(Footprint {
                at,
                size: [width, depth],
            }) = thing.footprint(network)
            {
                thing.set_footprint(
                    network,
                    Footprint {
                        at,
                        size: [depth, width],
                    },
                );
            }
        }
    });
}

/// Adds the floor, the sizes and the places that are missing.
pub fn complete(ctx: &Context, session: &mut Session) {
    match completed(session.document.network()) {
        Ok(network) => session.document.edit("floor plan", |old| *old = network),
        Err(error) => notice::warn(ctx, error),
    }
}

pub fn delete_obstacle(session: &mut Session) {
    if let Some(place) = session.selected_obstacle() {
        session.obstacle = None;
        session.document.edit("deletion", |network| {
            network
                .floor
                .as_mut()
                .map(|floor| floor.obstacles.remove(place))
        });
    }
}

/// It is the user's and not the shop's, so it is remembered with the window.
pub fn length_unit(ctx: &Context) -> LengthUnit {
    ctx.data_mut(|data| data.get_persisted(Id::NULL))
        .unwrap_or_default()
}

pub fn set_length_unit(ctx: &Context, unit: LengthUnit) {
    ctx.data_mut(|data| data.insert_persisted(Id::NULL, unit));
}
