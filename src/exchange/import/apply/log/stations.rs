//! Each station as the log shows it: its hours, its machines, and when one of them was free.

use index_vec::IndexVec;

use super::bookings::{Booking, Log};
use super::machines::{Machines, loads, machines};
use super::period::{Clock, Period, closed_around};
use super::shifts::{Activity, exposure};
use super::stretches::{Stretches, levels};
use crate::model::{StationId, Week, limits};

/// A station cannot have done more than this share of what its machines allow.
const MOST_LOAD: f64 = 0.995;
/// Fewer bookings may well fill the whole of a log.
const LEAST_BOOKINGS_FOR_A_LOAD: usize = 21;
/// In seconds. Work that ends at closing belongs to the hours before.
const JUST_BEFORE: f64 = 1e-3;

pub struct LoggedStation {
    pub clock: Clock,
    /// Whether its hours come from the log, so that work outside them is overtime, and no mistake.
    is_guessed: bool,
    pub machines: Machines,
    /// Whether it got more machines than were seen, to hold its hours.
    pub is_raised: bool,
    /// Its open seconds in the period, and those that its machines worked.
    pub open: f64,
    pub busy: f64,
    /// On its clock, when no machine was free.
    full: Stretches,
}

/// `None` for one without bookings.
pub type LoggedStations = IndexVec<StationId, Option<LoggedStation>>;

pub fn activity<'b>(bookings: impl Iterator<Item = &'b Booking>, period: &Period) -> Activity {
    let events = bookings.flat_map(|it| {
        [
            (it.start, it.order),
            (it.start.max(it.end - JUST_BEFORE), it.order),
        ]
    });
    Activity::of(events, exposure(period))
}

/// `given` has the hours that the user or a table gives a station.
pub fn stations(
    log: &Log<'_>,
    period: &Period,
    shop: &Week,
    given: impl Fn(StationId) -> Option<Week>,
) -> LoggedStations {
    let station = |(id, bookings): (StationId, Vec<&Booking>)| {
        if bookings.is_empty() {
            return None;
        }
        let on = |week: &Week, is_guessed| LoggedStation::new(&bookings, period, week, is_guessed);
        let mut station = match given(id) {
            Some(week) => on(&week, false),
            None => {
                let own = on(
                    &activity(bookings.iter().copied(), period).week_of_station(shop),
                    true,
                );
                let is_too_short =
                    own.load() > MOST_LOAD && own.clock.week.minutes() < shop.minutes();
                if is_too_short { on(shop, true) } else { own }
            }
        };
        if station.load() > MOST_LOAD && bookings.len() >= LEAST_BOOKINGS_FOR_A_LOAD {
            let needed = (station.busy / station.open / MOST_LOAD).ceil();
            station.machines.count = (needed as u32).min(limits::MACHINES);
            station.is_raised = true;
        }
        Some(station)
    };
    log.by_station()
        .into_iter_enumerated()
        .map(station)
        .collect()
}

impl LoggedStation {
    fn new(bookings: &[&Booking], period: &Period, week: &Week, is_guessed: bool) -> Self {
        let mut station = Self {
            clock: period.clock(week),
            is_guessed,
            machines: machines(bookings),
            is_raised: false,
            open: period.open(week).max(JUST_BEFORE),
            busy: 0.0,
            full: Stretches::default(),
        };
        let jobs: Vec<&Booking> = match station.machines.batch {
            Some(_) => loads(bookings).map(|load| load[0]).collect(),
            None => bookings.to_vec(),
        };
        station.busy = jobs.iter().map(|job| station.work(job)).sum();
        let taken = jobs
            .iter()
            .map(|job| (station.clock.at(job.start), station.clock.at(job.left)));
        station.full = Stretches::at_limit(&levels(taken), station.machines.count);
        station
    }

    pub fn load(&self) -> f64 {
        self.busy / self.open / f64::from(self.machines.count)
    }

    /// In seconds. Work pauses over a closing that it spans.
    pub fn work(&self, booking: &Booking) -> f64 {
        match booking.duration {
            Some(stated) => stated.into(),
            None if self.is_guessed => {
                self.clock.between(booking.start, booking.end) + self.overtime(booking)
            }
            None => self.clock.between(booking.start, booking.end),
        }
    }

    /// What ends soon after closing has run on, and what ends shortly before the next opening has not.
    fn overtime(&self, &Booking { start, end, .. }: &Booking) -> f64 {
        let around = |moment| closed_around(&self.clock.week, moment);
        let if_short = |time: f64, closed: f64| if 2.0 * time <= closed { time } else { 0.0 };
        match (around(start), around(end)) {
            (Some(closed), _) if end <= closed.end => end - start,
            (early, late) => {
                let early = early.map_or(0.0, |closed| {
                    if_short(closed.end - start, closed.end - closed.start)
                });
                let late = late.map_or(0.0, |closed| {
                    if_short(end - closed.start, closed.end - closed.start)
                });
                early + late
            }
        }
    }

    /// The open seconds between two moments in which a machine was free.
    pub fn idle_between(&self, from: f64, to: f64) -> f64 {
        let idle_until = |moment: f64| self.full.outside_until(self.clock.at(moment));
        (idle_until(to) - idle_until(from)).max(0.0)
    }
}
