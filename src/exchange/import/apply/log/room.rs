//! The room at a station, which shows only where a log says when each order left its machine.

use index_vec::{IndexVec, index_vec};

use super::bookings::Log;
use super::period::Clock;
use super::stations::LoggedStations;
use super::stretches::{Stretches, levels};
use crate::model::StationId;

/// A queue without a limit is at its longest once or twice, and not so often.
const LEAST_TIMES_FULL: usize = 20;

pub struct Room {
    pub capacity: u32,
    /// On the clock of the releases.
    pub full: Stretches,
}

/// `None` for a station that shows no limit.
pub fn rooms(
    log: &Log<'_>,
    stations: &LoggedStations,
    release_clock: &Clock,
) -> IndexVec<StationId, Option<Room>> {
    let mut stays: IndexVec<StationId, Vec<(f64, f64)>> = index_vec![Vec::new(); stations.len()];
    let mut has_blocked: IndexVec<StationId, bool> = index_vec![false; stations.len()];
    for bookings in log.by_order().filter(|_| log.says_when_orders_left) {
        let mut arrived = log.beginning(bookings);
        let mut was_blocked = false;
        for booking in bookings {
            stays[booking.station].push((arrived.min(booking.start), booking.left));
            has_blocked[booking.station] |= was_blocked;
            arrived = booking.left;
            was_blocked = booking.left > booking.end;
        }
    }
    let room = |id: StationId| {
        let mut levels = levels(stays[id].iter().copied());
        let capacity = levels.iter().map(|&(.., level)| level).max()?;
        for (from, to, _) in &mut levels {
            [*from, *to] = [*from, *to].map(|moment| release_clock.at(moment));
        }
        let full = Stretches::at_limit(&levels, capacity);
        // A paced line never has a queue, whatever its room.
        let has_queue = capacity > stations[id].as_ref()?.machines.places();
        let is_often_full =
            full.count() >= LEAST_TIMES_FULL && (has_queue || has_blocked.iter().any(|&it| it));
        (has_blocked[id] || is_often_full).then_some(Room { capacity, full })
    };
    stations.indices().map(room).collect()
}
