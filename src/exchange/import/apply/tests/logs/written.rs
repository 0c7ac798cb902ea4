//! Logs for the tests to read.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::mapped::{Mapped, table};
use crate::exchange::import::cells::{DAY, Moment};

/// So many hours after the start of that Monday.
pub fn at(hours: f64) -> String {
    let Moment(monday) = Moment::read("2026-03-02", None).unwrap();
    let moment = Moment(monday + 3600.0 * hours);
    let midnight = if moment.0 % DAY == 0.0 { " 00:00" } else { "" };
    format!("{moment}{midnight}")
}

pub fn log(headers: &str, rows: &[String]) -> Mapped {
    table("Booking", &format!("{headers}\n{}", rows.join("\n")))
}

/// Each booking is an order, its product, a station, a start and an end.
pub fn bookings(bookings: &[(u32, &str, &str, f64, f64)]) -> Mapped {
    let row = |&(order, product, station, start, end): &(u32, &str, &str, f64, f64)| {
        format!("{order},{product},{station},{},{}", at(start), at(end))
    };
    log(
        "Order,Product,WorkCentre,Start,End",
        &bookings.iter().map(row).collect::<Vec<_>>(),
    )
}

/// An order for each span, at the saw.
pub fn at_the_saw(spans: impl IntoIterator<Item = (f64, f64)>) -> Mapped {
    let rows: Vec<_> = (0..)
        .zip(spans)
        .map(|(order, (start, end))| (order, "Pin", "Saw", start, end))
        .collect();
    bookings(&rows)
}

/// Orders that go these ways, one every ten hours. Each letter is a station, and takes an hour.
pub fn on_ways(ways: &[(u32, &str)]) -> Mapped {
    let mut orders: Vec<(f64, &str)> = Vec::new();
    for &(count, way) in ways {
        orders.extend((0..count).map(|order| ((f64::from(order) + 0.5) / f64::from(count), way)));
    }
    orders.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut rows = Vec::new();
    for (order, (_, way)) in (0..).zip(orders) {
        for place in 0..way.len() {
            let start = 10.0 * f64::from(order) + place as f64;
            rows.push((order, "Pin", &way[place..=place], start, start + 1.0));
        }
    }
    bookings(&rows).always_open()
}

/// 3,000 orders, one an hour by chance, through a saw at 30% and a mill at 70%. Each serves in turn, with exponential
/// times. Between them an order lies for `delay` hours.
pub fn saw_and_mill(delay: f64) -> Mapped {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(7);
    let mut exponential = |mean: f64| -mean * (1.0 - generator.random::<f64>()).ln();
    let [mut released, mut sawn, mut milled] = [0.0_f64; 3];
    let mut rows: Vec<(u32, &str, f64, f64, f64)> = Vec::new();
    for order in 0..3_000 {
        released += exponential(1.0);
        for (station, free, ready, mean) in [
            ("Saw", &mut sawn, None, 0.3),
            ("Mill", &mut milled, Some(delay), 0.7),
        ] {
            let before = rows.last().map_or(0.0, |&(.., end)| end);
            let start = free.max(ready.map_or(released, |delay| before + delay));
            *free = start + exponential(mean);
            rows.push((order, station, released, start, *free));
        }
    }
    let row = |&(order, station, released, start, end): &(u32, &str, f64, f64, f64)| {
        format!("{order},Pin,{station},{released},{start},{end}")
    };
    log(
        "Order,Product,WorkCentre,Release Hour,Start Hour,End Hour",
        &rows.iter().map(row).collect::<Vec<_>>(),
    )
}

impl Mapped {
    pub fn always_open(self) -> Self {
        self.given("calendar: \"Mon-Sun 00:00-24:00\"")
    }
}
