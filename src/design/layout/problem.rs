//! What a search needs to know of a shop: the room that there is, the stations to place, and the flows between them.

use std::collections::BTreeMap;

use index_vec::{IndexVec, define_index_type, index_vec};

use super::detours::Detours;
use super::rect::{Extent, Rect, rounded_down, rounded_up};
use crate::model::{Floor, Flow, Footprint, Network, Point, Size, Station, StationId};

define_index_type! {
    /// The stations to place come first, then those that stay.
    pub struct BlockId = u32;
    DISABLE_MAX_INDEX_CHECK = true;
}

/// For each station to place.
pub type Rects = IndexVec<BlockId, Rect>;

pub struct Problem {
    pub floor: Rect,
    pub gap: i32,
    /// Obstacles, and fixed stations with their gap.
    pub taken: Vec<Rect>,
    pub detours: Option<Detours>,
    /// The stations to place, each with its size.
    pub movable: IndexVec<BlockId, (StationId, Size)>,
    /// The others that have a place.
    pub anchors: Vec<Footprint>,
    pub partners: IndexVec<BlockId, Vec<Partner>>,
    pub pairs: usize,
}

#[derive(Clone, Copy)]
pub struct Partner {
    pub block: BlockId,
    /// Numbers the two, from either side.
    pub pair: u32,
    /// Both ways together.
    pub parts: f64,
}

impl Problem {
    pub fn new(
        network: &Network,
        floor: &Floor,
        flows: &[Flow],
        is_free: impl Fn(&Station) -> bool,
    ) -> Self {
        let stations = || network.stations.iter_enumerated();
        let free = stations().filter(|(_, it)| is_free(it));
        let movable: IndexVec<BlockId, _> =
            free.filter_map(|(id, it)| Some((id, it.size?))).collect();
        let staying = stations().filter(|(_, it)| !is_free(it) || it.size.is_none());
        let (anchor_ids, anchors): (Vec<StationId>, Vec<Footprint>) = staying
            .filter_map(|(id, it)| Some((id, it.footprint()?)))
            .unzip();
        let ids = movable.iter().map(|&(id, _)| id).chain(anchor_ids);
        let blocks: BTreeMap<StationId, BlockId> = ids.zip((0..).map(BlockId::new)).collect();
        let mut pairs: BTreeMap<[BlockId; 2], f64> = BTreeMap::new();
        for flow in flows {
            if let Some((&from, &to)) = blocks.get(&flow.from).zip(blocks.get(&flow.to)) {
                *pairs.entry([from.min(to), from.max(to)]).or_default() += flow.parts;
            }
        }
        let mut partners = index_vec![Vec::new(); blocks.len()];
        for (pair, (&[one, other], &parts)) in (0..).zip(&pairs) {
            partners[one].push(Partner {
                block: other,
                pair,
                parts,
            });
            partners[other].push(Partner {
                block: one,
                pair,
                parts,
            });
        }
        let gap = rounded_up(floor.gap);
        let obstacles = floor
            .obstacles
            .iter()
            .map(|it| Rect::around(it.footprint()));
        let fixed = anchors
            .iter()
            .filter(|it| it.area() > 0.0)
            .map(|&it| Rect::around(it).grown(gap));
        Self {
            floor: Rect::new([0; 2], floor.size.map(rounded_down)),
            gap,
            taken: obstacles.chain(fixed).collect(),
            detours: Detours::on(floor),
            movable,
            anchors,
            partners,
            pairs: pairs.len(),
        }
    }

    pub fn size(&self, block: BlockId) -> Extent {
        self.movable[block].1.map(rounded_up)
    }

    pub fn fits_the_floor(&self, size: Extent) -> bool {
        self.floor.contains(Rect::new([0; 2], size))
    }

    /// Whether a station could stand there, if no other that moves did.
    pub fn admits(&self, rect: Rect) -> bool {
        self.floor.contains(rect) && !self.taken.iter().any(|taken| taken.overlaps(rect))
    }

    /// Of all blocks.
    pub fn centres(&self, rects: &Rects) -> IndexVec<BlockId, Point> {
        rects
            .iter()
            .map(|rect| rect.centre())
            .chain(self.anchors.iter().map(|it| it.at))
            .collect()
    }

    fn rect_today(&self, network: &Network, block: BlockId) -> Option<Rect> {
        let low = network.stations[self.movable[block].0].footprint()?.low();
        Some(Rect::new(low.map(rounded_down), self.size(block)))
    }

    fn has_room(&self, rects: &Rects, block: BlockId, rect: Rect) -> bool {
        let is_in_the_way = |(other, taken): (BlockId, &Rect)| {
            other != block && taken.grown(self.gap).overlaps(rect)
        };
        self.admits(rect) && !rects.iter_enumerated().any(is_in_the_way)
    }

    /// Where the stations stand today, if that keeps every rule.
    pub fn valid_start(&self, network: &Network) -> Option<Rects> {
        let rects: Rects = self
            .movable
            .indices()
            .map(|block| self.rect_today(network, block))
            .collect::<Option<_>>()?;
        let is_valid = rects
            .iter_enumerated()
            .all(|(block, &rect)| self.has_room(&rects, block, rect));
        is_valid.then_some(rects)
    }

    /// The network with its stations there. One that no part visits stays where it is, if that is still free.
    pub fn placed(&self, network: &Network, rects: &Rects) -> Network {
        let mut rects = rects.clone();
        for block in self
            .movable
            .indices()
            .filter(|&block| self.partners[block].is_empty())
        {
            let today = self
                .rect_today(network, block)
                .filter(|&rect| self.has_room(&rects, block, rect));
            rects[block] = today.unwrap_or(rects[block]);
        }
        let mut placed = network.clone();
        for (&(id, size), rect) in self.movable.iter().zip(rects) {
            let Footprint { at, size } = rect.footprint(size);
            placed.stations[id].at = Some(at);
            placed.stations[id].size = Some(size);
        }
        placed
    }
}
