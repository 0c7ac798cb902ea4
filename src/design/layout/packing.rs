//! A first placement that keeps the rules, whatever its distance.

use index_vec::index_vec;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::error::LayoutError;
use super::problem::{BlockId, Problem, Rects};
use super::rect::{Extent, Rect, turned};
use crate::model::{Floor, Footprint, Network};

/// The comparisons of two rectangles that all attempts together may take.
const WORK: f64 = 1e9;
const MOST_ATTEMPTS: f64 = 5_000.0;

/// Today's placement if it is valid, else any that is.
pub fn start(
    problem: &Problem,
    network: &Network,
    floor: &Floor,
    seed: u64,
) -> Result<Rects, LayoutError> {
    let fits = |size| problem.fits_the_floor(size) || problem.fits_the_floor(turned(size));
    if let Some(block) = problem
        .movable
        .indices()
        .find(|&block| !fits(problem.size(block)))
    {
        let (id, size) = problem.movable[block];
        return Err(LayoutError::TooLarge {
            name: network.stations[id].name.clone(),
            size,
        });
    }
    let found = problem
        .valid_start(network)
        .or_else(|| packed(problem, &mut Xoshiro256PlusPlus::seed_from_u64(seed)));
    found.ok_or_else(|| no_room(network, floor))
}

/// Each station needs half the gap on every side, except along the walls.
fn no_room(network: &Network, floor: &Floor) -> LayoutError {
    let with_gap = |[width, depth]: [f64; 2]| (width + floor.gap) * (depth + floor.gap);
    let sizes = || network.stations.iter().filter_map(|station| station.size);
    let bare: f64 = sizes().map(|[width, depth]| width * depth).sum();
    let along_walls = with_gap(floor.size) - floor.footprint().area();
    let on_floor = |it: Footprint| {
        let clamped = |point: [f64; 2]| [0, 1].map(|axis| point[axis].clamp(0.0, floor.size[axis]));
        Footprint::between(clamped(it.low()), clamped(it.high())).area()
    };
    let covered: f64 = floor
        .obstacles
        .iter()
        .map(|it| on_floor(it.footprint()))
        .sum();
    LayoutError::NoRoom {
        needed: (sizes().map(with_gap).sum::<f64>() - along_walls).max(bare),
        free: (floor.footprint().area() - covered).max(0.0),
    }
}

/// The largest first, each as far up and then as far left as it goes. Later attempts stray from that order.
fn packed(problem: &Problem, generator: &mut Xoshiro256PlusPlus) -> Option<Rects> {
    let stations = problem.movable.len() as f64;
    let per_attempt = stations * (stations + problem.taken.len() as f64).powi(2);
    let attempts = (WORK / per_attempt).clamp(4.0, MOST_ATTEMPTS) as u32;
    (0..attempts).find_map(|attempt| {
        let ranked = |block: BlockId| {
            let size = problem.size(block);
            let area = f64::from(size[0]) * f64::from(size[1]);
            let lying = if size[0] >= size[1] {
                size
            } else {
                turned(size)
            };
            match attempt {
                0 => (area, block, size),
                1 => (f64::from(lying[1]), block, lying),
                2 => (f64::from(lying[0]), block, turned(lying)),
                _ => (
                    area * generator.random::<f64>(),
                    block,
                    if generator.random() {
                        size
                    } else {
                        turned(size)
                    },
                ),
            }
        };
        let mut order: Vec<(f64, BlockId, Extent)> =
            problem.movable.indices().map(ranked).collect();
        order.sort_by(|one, other| other.0.total_cmp(&one.0));
        in_order(
            problem,
            order.into_iter().map(|(_, block, size)| (block, size)),
        )
    })
}

fn in_order(problem: &Problem, order: impl Iterator<Item = (BlockId, Extent)>) -> Option<Rects> {
    let mut rects = index_vec![problem.floor; problem.movable.len()];
    let mut taken = problem.taken.clone();
    for (block, size) in order {
        taken.sort_by_key(|rect| rect.low[0]);
        let place = |size| first_place(problem.floor, &taken, size);
        rects[block] = place(size).or_else(|| place(turned(size)))?;
        taken.push(rects[block].grown(problem.gap));
    }
    Some(rects)
}

/// `taken` is in order from the left.
fn first_place(floor: Rect, taken: &[Rect], size: Extent) -> Option<Rect> {
    let mut tops: Vec<i32> = taken
        .iter()
        .map(|rect| rect.high[1].max(0))
        .chain([0])
        .collect();
    tops.sort_unstable();
    tops.dedup();
    let leftmost = |top: i32| {
        let past = |rect: Rect, other: &Rect| {
            if rect.overlaps(*other) {
                Rect::new([other.high[0], top], size)
            } else {
                rect
            }
        };
        taken.iter().fold(Rect::new([0, top], size), past)
    };
    tops.into_iter()
        .map(leftmost)
        .find(|&rect| floor.contains(rect))
}
