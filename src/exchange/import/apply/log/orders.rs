//! Bookings joined into the visits of orders, each with its work and its wait.

use super::bookings::{Booking, Log, last_end};
use super::period::Clock;
use super::stations::LoggedStations;
use crate::model::{ProductId, StationId};

/// One order's way through the shop. Times are in seconds.
pub struct OrderTrace {
    pub product: Option<ProductId>,
    pub visits: Vec<Visit>,
    pub pieces: f64,
    pub released: f64,
    pub finished: f64,
    pub due: Option<f64>,
    /// The time in which it was worked on, at one station or at several at once.
    pub in_work: f64,
}

/// The bookings of an order that follow each other at one station.
#[derive(Clone, Copy, Default)]
pub struct Visit {
    pub station: StationId,
    pub work: f64,
    /// The moment at which the order was free to come.
    pub ready: f64,
    /// Before and between the bookings, by the clock.
    pub wait: f64,
    /// So much of it while the station was open, and so much of that while a machine was free.
    pub open_wait: f64,
    pub idle_wait: f64,
    /// The open time that no queue explains.
    pub delay: f64,
}

/// `wall` is the clock that is always open.
pub fn traces(log: &Log<'_>, stations: &LoggedStations, wall: &Clock) -> Vec<OrderTrace> {
    let trace = |bookings: &[Booking]| {
        let order = &log.orders[bookings[0].order];
        let visits =
            || bookings.chunk_by(|one, next| (one.station, one.step) == (next.station, next.step));
        let mut trace = OrderTrace {
            product: order.product,
            visits: Vec::with_capacity(visits().count()),
            pieces: order
                .pieces
                .unwrap_or_else(|| visits().map(pieces).fold(1.0, f64::max)),
            released: log.beginning(bookings),
            finished: last_end(bookings),
            due: order.due,
            in_work: 0.0,
        };
        let mut free = trace.released;
        for bookings in visits() {
            let id = bookings[0].station;
            let Some(station) = &stations[id] else {
                continue;
            };
            let mut visit = Visit {
                station: id,
                ready: free.min(bookings[0].start),
                ..Visit::default()
            };
            for booking in bookings {
                let work = station.work(booking);
                visit.work += work;
                if booking.start >= free {
                    visit.wait += wall.between(free, booking.start);
                    visit.open_wait += station.clock.between(free, booking.start);
                    visit.idle_wait += station.idle_between(free, booking.start);
                    trace.in_work += work;
                } else {
                    trace.in_work += station.clock.between(free, booking.end).min(work);
                }
                free = free.max(booking.end);
            }
            trace.visits.push(visit);
        }
        trace
    };
    log.by_order().map(trace).collect()
}

/// The parts of a split booking either repeat the order's quantity or share it out.
fn pieces(visit: &[Booking]) -> f64 {
    let counts = || {
        visit
            .iter()
            .filter_map(|booking| booking.pieces)
            .map(f64::from)
    };
    let first = counts().next().unwrap_or(1.0);
    if counts().all(|count| count == first) {
        first
    } else {
        counts().sum()
    }
}

pub fn all_visits(traces: &[OrderTrace]) -> impl Iterator<Item = &Visit> {
    traces.iter().flat_map(|trace| &trace.visits)
}
