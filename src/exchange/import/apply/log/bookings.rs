//! What a log says: each booking is an order at a station, from a start to an end.

use index_vec::{IndexVec, define_index_type};

use crate::exchange::import::cells::Place;
use crate::model::{ProductId, StationId};

define_index_type! { pub struct OrderId = u32; }
define_index_type! { pub struct MachineId = u32; }

/// Times are the seconds of a [`Moment`](crate::exchange::import::cells::Moment).
#[derive(Clone, Copy)]
pub struct Booking {
    pub order: OrderId,
    pub station: StationId,
    pub machine: Option<MachineId>,
    pub step: Option<f32>,
    pub start: f64,
    pub end: f64,
    /// When the order made way for the next. Later than the end, it was blocked.
    pub left: f64,
    /// The working time, where the log states it.
    pub duration: Option<f32>,
    pub pieces: Option<f32>,
    pub row: u32,
}

#[derive(Clone, Default)]
pub struct Order {
    pub product: Option<ProductId>,
    pub pieces: Option<f64>,
    pub released: Option<f64>,
    pub due: Option<f64>,
}

/// Its ids are its own, and not those of the facts.
pub struct Log<'a> {
    /// The files that it came from.
    pub source: String,
    /// What a message about a derived figure points to.
    pub place: Place<'a>,
    /// Those of one order together, the earliest first.
    pub bookings: Vec<Booking>,
    pub orders: IndexVec<OrderId, Order>,
    pub stations: IndexVec<StationId, String>,
    pub products: IndexVec<ProductId, String>,
    pub says_when_orders_left: bool,
    /// What became of its rows and columns.
    pub notes: Vec<String>,
}

impl Log<'_> {
    pub fn by_order(&self) -> impl Iterator<Item = &[Booking]> {
        self.bookings.chunk_by(|one, next| one.order == next.order)
    }

    /// The earliest first.
    pub fn by_station(&self) -> IndexVec<StationId, Vec<&Booking>> {
        let mut stations = index_vec::index_vec![Vec::new(); self.stations.len()];
        for booking in &self.bookings {
            stations[booking.station].push(booking);
        }
        for bookings in &mut stations {
            bookings.sort_by(|one: &&Booking, other| {
                one.start
                    .total_cmp(&other.start)
                    .then(one.end.total_cmp(&other.end))
            });
        }
        stations
    }

    /// When the order of these bookings was released, or else begun.
    pub fn beginning(&self, bookings: &[Booking]) -> f64 {
        let first = bookings[0];
        let released = self.orders[first.order].released;
        released.map_or(first.start, |released| released.min(first.start))
    }

    pub fn has_releases(&self) -> bool {
        self.orders.iter().any(|order| order.released.is_some())
    }
}

pub fn last_end(bookings: &[Booking]) -> f64 {
    bookings
        .iter()
        .map(|booking| booking.end)
        .fold(f64::MIN, f64::max)
}
