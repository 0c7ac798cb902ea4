//! The allocations that the bounds allow.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Bound, Bounds, Share};
use crate::design::error::{DesignError, Limit};
use crate::model::{Shop, StationId, WhenFull, limits};
use crate::solve::Solution;

/// A capacity for each of a space's slots.
pub type Capacities = Vec<u32>;

/// More waiting places than this add under 0.1% to any ordinary station.
const MOST_WAITING: u32 = 2_000;

/// Times the demand. So large a flood gains nothing from places at its entrance, but at several it would upset the mix.
const FLOOD_AT_ONE_ENTRANCE: f64 = 100.0;
const FLOOD_AT_SEVERAL: f64 = 2.0;

pub struct Space<'a> {
    pub shop: &'a Shop,
    /// The stations whose places count.
    pub slots: Vec<Slot>,
}

pub struct Slot {
    pub station: StationId,
    pub range: RangeInclusive<u32>,
    is_bounded: bool,
}

pub fn total(capacities: &[u32]) -> u64 {
    capacities.iter().copied().map(u64::from).sum()
}

impl<'a> Space<'a> {
    pub fn new(shop: &'a Shop, bounds: &Bounds) -> Result<Self, DesignError> {
        if let Some(name) = bounds.keys().find(|&name| {
            shop.stations
                .iter()
                .all(|compiled_station| compiled_station.name != *name)
        }) {
            return Err(DesignError::UnknownName {
                kind: "station",
                name: name.to_string(),
            });
        }
        let ceiling = (limits::TOTAL_CAPACITY / shop.stations.len() as u64)
            .min(limits::CAPACITY.into()) as u32;
        let mut slots = Vec::new();
        for (station, compiled_station) in shop.stations.iter_enumerated() {
            let bound = bounds.get(&compiled_station.name);
            let on_machines = compiled_station.places_on_machines();
            let roomy = on_machines
                .saturating_add(MOST_WAITING)
                .min(ceiling)
                .max(compiled_station.capacity.unwrap_or(on_machines));
            let (least, most) = match (bound, compiled_station.capacity) {
                (Some(Bound::Locked), None) => continue,
                (Some(Bound::Locked), Some(capacity)) => (capacity, capacity),
                (Some(&Bound::Between(_, most)), _) if most > limits::CAPACITY => {
                    return Err(DesignError::BoundTooHigh(compiled_station.name.clone()));
                }
                (Some(&Bound::Between(least, most)), _) => (least.max(on_machines), most),
                (None, _) => (on_machines, roomy),
            };
            if least > most {
                return Err(DesignError::BadBounds {
                    name: compiled_station.name.clone(),
                    least,
                    most,
                });
            }
            let is_idle = shop.topology.steps_at[station].is_empty();
            slots.push(Slot {
                station,
                range: least..=if is_idle { least } else { most },
                is_bounded: bound.is_some(),
            });
        }
        Ok(Self { shop, slots })
    }

    pub fn least(&self) -> Capacities {
        self.slots.iter().map(|slot| *slot.range.start()).collect()
    }

    pub fn most(&self) -> Capacities {
        self.slots.iter().map(|slot| *slot.range.end()).collect()
    }

    pub fn least_total(&self) -> u64 {
        total(&self.least())
    }

    pub fn most_total(&self) -> u64 {
        total(&self.most())
    }

    /// What the shop has now, if the bounds allow it.
    pub fn present(&self) -> Option<Capacities> {
        let allowed = |slot: &Slot| {
            self.shop.stations[slot.station]
                .capacity
                .filter(|places| slot.range.contains(places) || !slot.is_bounded)
        };
        self.slots.iter().map(allowed).collect()
    }

    /// `capacities` with `places` more at one slot, or fewer; `None` if its bounds forbid that.
    pub fn shifted(&self, capacities: &[u32], slot: usize, places: i32) -> Option<Capacities> {
        let mut shifted = capacities.to_vec();
        shifted[slot] = shifted[slot]
            .checked_add_signed(places)
            .filter(|places| self.slots[slot].range.contains(places))?;
        Some(shifted)
    }

    pub fn shop_with(&self, capacities: &[u32]) -> Arc<Shop> {
        let mut shop = self.shop.clone();
        for (slot, &places) in self.slots.iter().zip(capacities) {
            shop.stations[slot.station].capacity = Some(places);
        }
        Arc::new(shop)
    }

    /// Whether orders wait outside. Then every allocation that carries them makes the same.
    pub fn has_queued_orders(&self) -> bool {
        self.shop
            .feeds
            .iter()
            .any(|feed| feed.when_full == WhenFull::Queue && feed.rate > 0.0)
    }

    /// The shop for an estimate. Orders that queue become a flood that is turned away, so that it shows its capacity.
    pub fn flooded_with(&self, capacities: &[u32]) -> Arc<Shop> {
        let mut shop = self.shop_with(capacities);
        let feeds = &self.shop.feeds;
        let has_one_entrance = feeds
            .iter()
            .all(|feed| feed.station == feeds.raw[0].station);
        let flood = if has_one_entrance {
            FLOOD_AT_ONE_ENTRANCE
        } else {
            FLOOD_AT_SEVERAL
        };
        for feed in &mut Arc::make_mut(&mut shop).feeds {
            if feed.when_full == WhenFull::Queue && feed.components.is_empty() {
                feed.when_full = WhenFull::Lose;
                feed.rate *= flood;
            }
        }
        shop
    }

    pub fn shares(&self, capacities: &[u32]) -> Vec<Share> {
        let share = |(slot, &advised): (&Slot, &u32)| {
            let compiled_station = &self.shop.stations[slot.station];
            Share {
                station: compiled_station.name.clone(),
                present: compiled_station.capacity,
                advised,
            }
        };
        self.slots.iter().zip(capacities).map(share).collect()
    }

    /// Names what limits `roomiest`, the shop with all the room that it may have.
    pub fn out_of_reach(&self, target: f64, roomiest: &Solution) -> DesignError {
        let bounded = self
            .slots
            .iter()
            .filter(|slot| slot.is_bounded)
            .map(|slot| &roomiest.stations[slot.station]);
        let fullest = bounded.max_by(|left, right| left.full().total_cmp(&right.full()));
        let limit = match (roomiest.busiest(), fullest) {
            _ if roomiest.feeds().map(|feed| feed.admitted).sum::<f64>()
                >= 0.999 * self.shop.offered() =>
            {
                Limit::Demand
            }
            (Some(station), Some(fullest)) if station.busy() < 0.99 => {
                Limit::Bound(fullest.name.clone())
            }
            (Some(station), _) => Limit::Station {
                name: station.name.clone(),
                busy: station.busy(),
            },
            (None, _) => Limit::Demand,
        };
        let units = &self.shop.units;
        DesignError::OutOfReach {
            target: units.rate_text(target),
            most: units.rate_text(roomiest.throughput),
            limit,
        }
    }
}
