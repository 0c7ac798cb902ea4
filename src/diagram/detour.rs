//! A short way between two cards that passes under no other.
//!
//! It is an A* search over the corners of the cards. A card's corners join the search once that card is in the way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use emath::{Pos2, Rect};
use rustc_hash::FxHashSet;

/// A line keeps at least this far from a card.
const CLEARANCE: f32 = 5.0;
/// Among heaps of cards there may be no way, and the search gives up after so many corners.
const MOST_CORNERS: usize = 200;
/// The rest of the way counts this much more, which gives up the last percent of length for far less search.
const GREED: f32 = 1.3;

struct Waypoint {
    point: Pos2,
    /// From the start.
    distance: f32,
    before: Option<usize>,
}

/// Whether the line from `start` to `end` comes too near the card.
pub fn crosses(card: Rect, start: Pos2, end: Pos2) -> bool {
    let card = card.expand(CLEARANCE);
    if !card.intersects(Rect::from_two_pos(start, end)) {
        return false;
    }
    let across = (end - start).rot90();
    let reach = 0.5 * across.abs().dot(card.size());
    (card.center() - start).dot(across).abs() <= reach
}

/// The corners of a way from the centre of `from` to that of `to`. They lie `margin` from their cards.
pub fn corners(from: Rect, to: Rect, cards: &[Rect], margin: f32) -> Option<Vec<Pos2>> {
    let mut waypoints = vec![Waypoint {
        point: from.center(),
        distance: 0.0,
        before: None,
    }];
    let mut open = BinaryHeap::from([Reverse((0, 0))]);
    let mut visited = FxHashSet::default();
    let key = |point: Pos2| (point.x.to_bits(), point.y.to_bits());
    while let Some(Reverse((_, place))) = open.pop() {
        let Waypoint {
            point, distance, ..
        } = waypoints[place];
        if !visited.insert(key(point)) {
            continue;
        }
        if visited.len() > MOST_CORNERS {
            return None;
        }
        // The way may cross a card only to leave its centre or to reach it.
        let nearest_in_the_way = |target: Pos2| {
            let is_end =
                |card: &Rect| [point, target].contains(&card.center()) && [from, to].contains(card);
            let in_the_way = cards
                .iter()
                .filter(|card| crosses(**card, point, target) && !is_end(card));
            in_the_way.min_by(|left, right| {
                left.distance_sq_to_pos(point)
                    .total_cmp(&right.distance_sq_to_pos(point))
            })
        };
        let Some(&first) = nearest_in_the_way(to.center()) else {
            let way = std::iter::successors(Some(place), |&place| waypoints[place].before);
            let mut corners: Vec<Pos2> = way.map(|place| waypoints[place].point).collect();
            corners.pop();
            corners.reverse();
            return Some(corners);
        };
        let mut obstacles = vec![first];
        let mut tried = 0;
        while let Some(obstacle) = obstacles.get(tried).map(|card| card.expand(margin)) {
            tried += 1;
            for corner in [
                obstacle.left_top(),
                obstacle.right_top(),
                obstacle.right_bottom(),
                obstacle.left_bottom(),
            ] {
                match nearest_in_the_way(corner) {
                    Some(other) => obstacles.extend((!obstacles.contains(other)).then_some(*other)),
                    None if visited.contains(&key(corner)) => {}
                    None => {
                        let distance = distance + point.distance(corner);
                        let estimate = distance + GREED * corner.distance(to.center());
                        open.push(Reverse((estimate as u64, waypoints.len())));
                        waypoints.push(Waypoint {
                            point: corner,
                            distance,
                            before: Some(place),
                        });
                    }
                }
            }
        }
    }
    None
}
