//! What has been worked out of a log by the time that its orders become products and routes.

use std::ops::Range;

use index_vec::IndexVec;

use super::bookings::Log;
use super::delays::Delays;
use super::orders::OrderTrace;
use super::period::Clock;
use super::room::Room;
use super::stations::LoggedStations;
use super::stretches::Stretches;
use super::sums::Sums;
use crate::model::{StationId, Week, WhenFull};

/// A station that has room for less of the time than this never lacks an order.
const ALWAYS_FULL: f64 = 0.02;
/// Where this share of the orders got in, all did in the end.
const ALL_ADMITTED: f64 = 0.95;

pub struct Reading<'a, 'l> {
    pub log: &'l Log<'a>,
    /// The facts' id for each of the log's.
    pub ids: IndexVec<StationId, StationId>,
    pub stations: &'l LoggedStations,
    /// Of each station's visits.
    pub work: IndexVec<StationId, Sums>,
    pub delays: Delays,
    pub release_clock: Clock,
    /// The period on that clock.
    pub release_span: Range<f64>,
    pub rooms: IndexVec<StationId, Option<Room>>,
    pub has_own_release_hours: bool,
}

/// How some orders came.
pub struct Arrivals {
    /// Orders for each open second.
    pub rate: f64,
    pub scv: f64,
    /// `None` for the shop's.
    pub week: Option<Week>,
    pub when_full: Option<WhenFull>,
}

impl Reading<'_, '_> {
    /// Of orders that begin at this station.
    pub fn arrivals<'t>(
        &self,
        station: StationId,
        orders: impl Iterator<Item = &'t OrderTrace>,
    ) -> Arrivals {
        let releases: Vec<f64> = orders
            .map(|order| self.release_clock.at(order.released))
            .collect();
        let mut arrivals = match &self.rooms[station] {
            Some(room) => self.arrivals_at_a_limit(releases, &room.full),
            None => Arrivals::of(releases, self.release_span.end - self.release_span.start),
        };
        if self.has_own_release_hours {
            arrivals.week = Some(self.release_clock.week.clone());
            // Short hours gather the orders into bursts already.
            arrivals.scv = arrivals.scv.min(1.0);
        }
        arrivals
    }

    /// The log has only the orders that got in. They came at their own rate while there was room, and those that took a
    /// place just as it was freed had waited for it.
    fn arrivals_at_a_limit(&self, releases: Vec<f64>, full: &Stretches) -> Arrivals {
        let Range { start, end } = self.release_span;
        let unhindered = releases
            .iter()
            .filter(|&&time| !full.has_one_ending_at(time));
        let unhindered: Vec<f64> = unhindered.map(|&time| full.outside_until(time)).collect();
        let some_waited = unhindered.len() < releases.len();
        let offered = Arrivals::of(
            unhindered,
            full.outside_until(end) - full.outside_until(start),
        );
        let admitted = Arrivals::of(releases, end - start);
        let is_always_full =
            full.outside_until(end) - full.outside_until(start) < ALWAYS_FULL * (end - start);
        let (rate, when_full) = match () {
            () if is_always_full => (admitted.rate / ALWAYS_FULL, WhenFull::Wait),
            () if some_waited && admitted.rate >= ALL_ADMITTED * offered.rate => return admitted,
            () if some_waited => (offered.rate, WhenFull::Wait),
            () => (offered.rate, WhenFull::Lose),
        };
        Arrivals {
            rate,
            when_full: Some(when_full),
            ..offered
        }
    }
}

impl Arrivals {
    fn of(releases: Vec<f64>, time: f64) -> Self {
        Self {
            rate: releases.len() as f64 / time.max(1.0),
            scv: arrival_scv(releases),
            week: None,
            when_full: None,
        }
    }
}

/// A quiet day among busy ones makes the gaps vary, and is no burst. So beyond 1, the scv is that which each gap shows
/// beside the next: the local variation of Shinomoto, Shima and Tanji (2003), which is 3 scv / (2 + scv) for gamma gaps.
fn arrival_scv(mut releases: Vec<f64>) -> f64 {
    releases.sort_unstable_by(f64::total_cmp);
    let apart = releases
        .array_windows()
        .filter(|[first, _, third]| third > first);
    let local =
        Sums::of(apart.map(|[first, second, third]| {
            ((first + third - 2.0 * second) / (third - first)).powi(2)
        }));
    let of_neighbours = 2.0 * local.sum / (local.count - local.sum);
    Sums::of_gaps(releases)
        .scv(1.0)
        .min((of_neighbours.max(1.0) * 1e3).round() / 1e3)
}
