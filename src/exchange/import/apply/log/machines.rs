//! How many machines a station has, by their names or by the bookings that run at once.

use std::collections::BTreeMap;

use super::bookings::{Booking, MachineId};
use crate::model::{Batch, limits};

/// The share of the bookings that may overlap as slips: on one machine, on top of several, and where orders are seen to
/// wait rather than take another machine.
const SLIPS_ON_ONE: f64 = 0.1;
const SLIPS_ON_SEVERAL: f64 = 0.005;
const SLIPS_WHERE_ORDERS_WAIT: f64 = 0.2;
/// A named machine that starts and ends this share of its bookings together with others works in loads.
const LEAST_SHARE_IN_LOADS: f64 = 0.3;

pub struct Machines {
    pub count: u32,
    pub is_named: bool,
    pub batch: Option<Batch>,
    /// The rows of the bookings that began while every machine was booked.
    pub slips: Vec<u32>,
}

impl Machines {
    /// The most orders on them.
    pub fn places(&self) -> u32 {
        self.count
            .saturating_mul(self.batch.map_or(1, |batch| batch.max))
    }
}

/// What a booking found when it began.
struct Start {
    row: u32,
    running: usize,
    /// Whether it began just as another ended, as an order does that has waited.
    takes_over: bool,
}

/// Of one station's bookings, the earliest first.
pub fn machines(bookings: &[&Booking]) -> Machines {
    let mut named: BTreeMap<MachineId, Vec<&Booking>> = BTreeMap::new();
    for &booking in bookings {
        if let Some(machine) = booking.machine {
            named.entry(machine).or_default().push(booking);
        }
    }
    if 2 * named.values().map(Vec::len).sum::<usize>() <= bookings.len() {
        let starts = starts(bookings.iter().copied());
        let most = limits::MACHINES as usize;
        let count = (1..most)
            .find(|&count| are_slips_beyond(count, &starts))
            .unwrap_or(most);
        return Machines {
            count: count as u32,
            is_named: false,
            batch: None,
            slips: rows_beyond(count, &starts).collect(),
        };
    }
    let sizes: Vec<usize> = named
        .values()
        .flat_map(|own| loads(own))
        .map(<[_]>::len)
        .collect();
    let in_loads: usize = sizes.iter().filter(|&&size| size > 1).sum();
    let batch = (in_loads as f64 >= LEAST_SHARE_IN_LOADS * bookings.len() as f64).then(|| Batch {
        min: sizes.iter().copied().min().unwrap_or(1) as u32,
        max: sizes.iter().copied().max().unwrap_or(1) as u32,
        by_family: false,
    });
    let mut slips = Vec::new();
    for own in named.values() {
        let jobs = loads(own).flat_map(|load| if batch.is_some() { &load[..1] } else { load });
        slips.extend(rows_beyond(1, &starts(jobs.copied())));
    }
    Machines {
        count: (named.len() as u32).min(limits::MACHINES),
        is_named: true,
        batch,
        slips,
    }
}

/// The bookings that start and end together.
pub fn loads<'s, 'b>(bookings: &'s [&'b Booking]) -> impl Iterator<Item = &'s [&'b Booking]> {
    bookings.chunk_by(|one, next| {
        (one.machine, one.start, one.end) == (next.machine, next.start, next.end)
    })
}

fn starts<'b>(bookings: impl Iterator<Item = &'b Booking>) -> Vec<Start> {
    let bookings: Vec<&Booking> = bookings
        .filter(|booking| booking.end > booking.start)
        .collect();
    let mut ends: Vec<f64> = bookings.iter().map(|booking| booking.end).collect();
    ends.sort_unstable_by(f64::total_cmp);
    let start = |(begun, booking): (usize, &&Booking)| {
        let ended = ends.partition_point(|&end| end <= booking.start);
        Start {
            row: booking.row,
            running: begun - ended,
            takes_over: ends[..ended].last() == Some(&booking.start),
        }
    };
    bookings.iter().enumerate().map(start).collect()
}

fn rows_beyond(machines: usize, starts: &[Start]) -> impl Iterator<Item = u32> {
    starts
        .iter()
        .filter(move |start| start.running >= machines)
        .map(|start| start.row)
}

fn are_slips_beyond(machines: usize, starts: &[Start]) -> bool {
    let beyond = rows_beyond(machines, starts).count();
    let waited = starts
        .iter()
        .filter(|start| start.takes_over && start.running + 1 == machines)
        .count();
    let share = match machines {
        _ if waited > 2 * beyond => SLIPS_WHERE_ORDERS_WAIT,
        1 => SLIPS_ON_ONE,
        _ => SLIPS_ON_SEVERAL,
    };
    beyond as f64 <= share * starts.len() as f64
}
