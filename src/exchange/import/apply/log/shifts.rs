//! The working week that starts and ends give away, in shifts that a person would write.
//!
//! Hours are closed where many bookings were to be expected and next to none came. The same hours on every day are
//! tried first, and then stretches of the week. So days differ only where the log shows that they do.

use std::ops::Range;

use super::period::Period;
use crate::exchange::import::cells::Moment;
use crate::model::Week;

const SLOT_MINUTES: u32 = 30;
const SLOT: f64 = 60.0 * SLOT_MINUTES as f64;
const SLOTS_A_DAY: usize = 48;
const SLOTS: usize = 7 * SLOTS_A_DAY;
/// A closing needs this many independent events to be missing. Chance does that about once in e^12 times.
const LEAST_MISSING: f64 = 12.0;
/// With fewer missing, a closing does not move off the whole hour, or make one day shorter than the others.
const LEAST_MISSING_AT_AN_EDGE: f64 = 5.0;
/// An event in closed hours outweighs so many that are missing.
const STRAY_WEIGHT: f64 = 12.0;
const MOST_CLOSINGS: usize = 3;
/// In slots. A shorter opening is a few stray bookings, and so is a short one with less than this share of them.
const SHORTEST_OPENING: usize = 4;
const LEAST_SHARE_OF_SHORT_OPENING: f64 = 0.01;
const MOST_SHARE_OF_STRAYS: f64 = 0.1;
/// In five days.
const CHANGES_OF_THREE_SHIFTS: usize = 15;
/// In slots: a stretch of the week, and any closing of one station alone.
const SHORTEST_LONG_CLOSING: usize = 8;
/// A station with fewer days of work shows nothing of its hours, or nothing of its days.
const LEAST_DAYS_FOR_HOURS: usize = 5;
const LEAST_DAYS_FOR_DAYS: usize = 15;

type Slots<T> = [T; SLOTS];

/// When in the week something happened.
pub struct Activity {
    events: Slots<f64>,
    /// Of each week's count.
    squares: Slots<f64>,
    /// How often the log passed through the slot.
    weeks: Slots<f64>,
    days: usize,
    /// The events of one order on one day, which are not independent.
    cluster: f64,
}

/// The shortest closings that are sought, in slots.
#[derive(Clone, Copy)]
struct Sought {
    daily: usize,
    weekly: Option<usize>,
}

/// How often a period passes through each slot.
pub fn exposure(period: &Period) -> Slots<f64> {
    std::array::from_fn(|slot| period.open(&Week::of([minutes(slot)])) / SLOT)
}

fn minutes(slot: usize) -> Range<u32> {
    slot as u32 * SLOT_MINUTES..(slot as u32 + 1) * SLOT_MINUTES
}

impl Activity {
    /// Of events with the order that each belongs to.
    pub fn of<O: Ord>(events: impl Iterator<Item = (f64, O)>, weeks: Slots<f64>) -> Self {
        let (mut cells, mut order_days): (Vec<i64>, Vec<(i64, O)>) = events
            .map(|(moment, order)| {
                (
                    (moment / SLOT).floor() as i64,
                    (Moment(moment).day(), order),
                )
            })
            .unzip();
        cells.sort_unstable();
        order_days.sort_unstable();
        order_days.dedup();
        let mut activity = Self {
            events: [0.0; SLOTS],
            squares: [0.0; SLOTS],
            weeks,
            days: order_days.chunk_by(|one, next| one.0 == next.0).count(),
            cluster: cells.len() as f64 / order_days.len().max(1) as f64,
        };
        for cell in cells.chunk_by(|one, next| one == next) {
            let slot = cell[0].rem_euclid(SLOTS as i64) as usize;
            activity.events[slot] += cell.len() as f64;
            activity.squares[slot] += (cell.len() as f64).powi(2);
        }
        activity
    }

    /// Always open, unless the log shows otherwise.
    pub fn week_of_shop(&self) -> Week {
        let sought = Sought {
            daily: 1,
            weekly: Some(SHORTEST_LONG_CLOSING),
        };
        let mut open = self.without_strays(&self.open_within(&[true; SLOTS], sought));
        // A log of a few weekdays says nothing of the weekend, and a shop that closes at night seldom works then.
        let weekend = 5 * SLOTS_A_DAY..SLOTS;
        if open.contains(&false)
            && self.weeks[weekend.clone()]
                .iter()
                .all(|&weeks| weeks == 0.0)
        {
            open[weekend].fill(false);
        }
        week(&open).unwrap_or_else(Week::always)
    }

    /// The shop's, unless the station plainly works longer or shorter.
    pub fn week_of_station(&self, shop: &Week) -> Week {
        let own = Some(self.open_beside(shop)).filter(|open| *open != slots(shop));
        own.and_then(|open| week(&self.without_strays(&open)))
            .unwrap_or_else(|| shop.clone())
    }

    /// The same for releases, which may well all come at midnight.
    pub fn week_of_releases(&self, shop: &Week) -> Week {
        week(&self.open_beside(shop)).unwrap_or_else(|| shop.clone())
    }

    /// Never open, where the openings are no shifts.
    fn without_strays(&self, open: &Slots<bool>) -> Slots<bool> {
        let mut kept = *open;
        let closed = open.iter().position(|is_open| !is_open).unwrap_or(0);
        let around: Vec<usize> = (closed..closed + SLOTS).map(|slot| slot % SLOTS).collect();
        let all: f64 = self.events.iter().sum();
        let mut in_short_openings = Vec::new();
        let mut dropped = 0.0;
        for opening in around
            .split(|&slot| !open[slot])
            .filter(|it| (1..SHORTEST_LONG_CLOSING).contains(&it.len()))
        {
            let events: f64 = opening.iter().map(|&slot| self.events[slot]).sum();
            if opening.len() < SHORTEST_OPENING || events < LEAST_SHARE_OF_SHORT_OPENING * all {
                opening.iter().for_each(|&slot| kept[slot] = false);
                dropped += events;
            }
            in_short_openings.push(events);
        }
        // Bookings of whole shifts leave events only where shifts change, and say nothing of the hours between.
        let are_changes_of_shift = in_short_openings.len() >= CHANGES_OF_THREE_SHIFTS
            && in_short_openings.iter().sum::<f64>() > (1.0 - MOST_SHARE_OF_STRAYS) * all
            && self.goes_round_the_clock();
        if are_changes_of_shift || dropped > MOST_SHARE_OF_STRAYS * all {
            [false; SLOTS]
        } else {
            kept
        }
    }

    /// A day shift with two breaks has short openings too, but they lie close together.
    fn goes_round_the_clock(&self) -> bool {
        let at = |slot: usize| {
            (slot % SLOTS_A_DAY..SLOTS)
                .step_by(SLOTS_A_DAY)
                .any(|it| self.events[it] > 0.0)
        };
        (0..SLOTS_A_DAY).all(|start| (start..start + SLOTS_A_DAY / 2).any(at))
    }

    fn open_beside(&self, shop: &Week) -> Slots<bool> {
        let shop = slots(shop);
        if self.days < LEAST_DAYS_FOR_HOURS {
            return shop;
        }
        let outside: f64 = (0..SLOTS)
            .filter(|&slot| !shop[slot])
            .map(|slot| self.events[slot])
            .sum();
        let keeps_longer_hours = STRAY_WEIGHT * outside > self.events.iter().sum()
            && outside >= LEAST_MISSING * self.cluster;
        let sought = Sought {
            daily: SHORTEST_LONG_CLOSING,
            weekly: (keeps_longer_hours || self.days >= LEAST_DAYS_FOR_DAYS)
                .then_some(SHORTEST_LONG_CLOSING),
        };
        self.open_within(
            if keeps_longer_hours {
                &[true; SLOTS]
            } else {
                &shop
            },
            sought,
        )
    }

    /// The second pass knows how busy the open hours are.
    fn open_within(&self, widest: &Slots<bool>, sought: Sought) -> Slots<bool> {
        (0..2).fold(*widest, |busy, _| {
            let missing = self.missing(&busy);
            let mut open = *widest;
            for _ in 0..MOST_CLOSINGS {
                close_best(&mut open, &missing, SLOTS_A_DAY, sought.daily);
            }
            for shortest in std::iter::repeat_n(sought.weekly, MOST_CLOSINGS).flatten() {
                close_best(&mut open, &missing, SLOTS, shortest);
            }
            open
        })
    }

    /// The evidence that each slot is closed, in independent events, if the `busy` ones are as the usual open one.
    fn missing(&self, busy: &Slots<bool>) -> Slots<f64> {
        let total = |of: &Slots<f64>| {
            (0..SLOTS)
                .filter(|&slot| busy[slot])
                .map(|slot| of[slot])
                .sum::<f64>()
        };
        let events = total(&self.events);
        if events == 0.0 || total(&self.weeks) == 0.0 {
            return [0.0; SLOTS];
        }
        let usual = events / total(&self.weeks);
        let dispersion = (total(&self.squares) / events - usual).max(self.cluster);
        std::array::from_fn(|slot| {
            (usual * self.weeks[slot] - STRAY_WEIGHT * self.events[slot]) / dispersion
        })
    }
}

/// Closes the stretch of a `cycle`, a day or the week, for which there is most evidence, if that is enough.
fn close_best(open: &mut Slots<bool>, missing: &Slots<f64>, cycle: usize, shortest: usize) {
    let repeats = |place: usize| (place % cycle..SLOTS).step_by(cycle);
    let evidence: Vec<Option<f64>> = (0..2 * cycle)
        .map(|place| {
            repeats(place)
                .filter(|&slot| open[slot])
                .map(|slot| missing[slot])
                .reduce(|sum, it| sum + it)
        })
        .collect();
    let mut best = (LEAST_MISSING, 0..0);
    for start in 0..cycle {
        let mut sum = 0.0;
        let mut closed = 0;
        for (end, slot) in (start + 1..start + cycle).zip(&evidence[start..]) {
            sum += slot.unwrap_or(0.0);
            closed += usize::from(slot.is_some());
            // Nobody writes a hole into one day of the week.
            let is_usual = cycle == SLOTS_A_DAY || start.div_ceil(SLOTS_A_DAY) <= end / SLOTS_A_DAY;
            if sum > best.0 && closed >= shortest && is_usual {
                best = (sum, start..end);
            }
        }
    }
    let Range { start, end } = best.1;
    let start = start + doubtful_edge((start..end).map(|place| evidence[place]), start % 2 == 1);
    let end = end
        - doubtful_edge(
            (start..end).rev().map(|place| evidence[place]),
            end % 2 == 1,
        );
    for slot in (start..end).flat_map(repeats) {
        open[slot] = false;
    }
}

/// The slots at one edge of a closing that chance may have left empty: those up to hours that are closed already
/// (`None`), or the half of an hour.
fn doubtful_edge(inwards: impl Iterator<Item = Option<f64>>, is_off_the_hour: bool) -> usize {
    let bite: Vec<f64> = inwards.map_while(|slot| slot).collect();
    if bite.iter().sum::<f64>() < LEAST_MISSING_AT_AN_EDGE {
        bite.len()
    } else {
        usize::from(is_off_the_hour && bite[0] < LEAST_MISSING_AT_AN_EDGE)
    }
}

fn slots(week: &Week) -> Slots<bool> {
    std::array::from_fn(|slot| week.is_open(minutes(slot).start))
}

/// `None` if it is never open.
fn week(open: &Slots<bool>) -> Option<Week> {
    let week = Week::of((0..SLOTS).filter(|&slot| open[slot]).map(minutes));
    (week.minutes() > 0).then_some(week)
}
