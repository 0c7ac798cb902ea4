//! What cannot stand on the floor as it is drawn. The shop is solved all the same.

use super::floor::Footprint;
use super::name::Name;
use super::network::{Network, StationId};

/// No more are sought.
const MOST_CLASHES: usize = 200;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ClashKind {
    #[error("stands off the floor. Move it, or enlarge the floor.")]
    OffTheFloor,
    #[error("overlaps \"{1}\" on the floor. Move one of them.")]
    Station(StationId, Name),
    #[error("overlaps {0}. Move one of them.")]
    Obstacle(String),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("\"{name}\" {kind}")]
pub struct Clash {
    pub station: StationId,
    pub name: Name,
    pub kind: ClashKind,
}

impl Network {
    /// The first for each station that has any.
    pub(crate) fn clashes(&self) -> Vec<Clash> {
        let Some(floor) = &self.floor else {
            return Vec::new();
        };
        let placed = self
            .stations
            .iter_enumerated()
            .filter_map(|(id, it)| Some((id, it.footprint()?)));
        let placed: Vec<(StationId, Footprint)> = placed.collect();
        let clash = |(place, &(station, own)): (usize, &(StationId, Footprint))| {
            let kind = if !floor.footprint().contains(own) {
                ClashKind::OffTheFloor
            } else if let Some(obstacle) = floor
                .obstacles
                .iter()
                .find(|it| it.footprint().overlaps(own))
            {
                ClashKind::Obstacle(obstacle.describe())
            } else {
                let &(other, _) = placed[..place]
                    .iter()
                    .find(|(_, other)| other.overlaps(own))?;
                ClashKind::Station(other, self.stations[other].name.clone())
            };
            Some(Clash {
                station,
                name: self.stations[station].name.clone(),
                kind,
            })
        };
        placed
            .iter()
            .enumerate()
            .filter_map(clash)
            .take(MOST_CLASHES)
            .collect()
    }
}
