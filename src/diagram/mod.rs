//! The drawing of a shop, as plain shapes that the window's canvas and the SVG export both paint.

mod arrow;
mod card;
mod curve;
mod detour;
mod floor_plan;
mod geometry;
mod grid;
mod mark;
mod moves;
mod neighbours;
mod stub;
mod tidy;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use emath::Rect;
use index_vec::IndexVec;

pub use self::arrow::Arrow;
pub use self::card::{Card, Remark};
pub use self::floor_plan::{FloorPlan, PlanStyle, Projection};
pub use self::geometry::{CardId, PITCH};
use self::grid::Grid;
pub use self::mark::{Detail, Ink, Mark, Text};
use self::moves::Moves;
pub use self::tidy::{drop_to_clear, place_missing, tidy};
use crate::model::{Item, Network};
use crate::solve::Solution;

/// A drawing is legible with about so many arrows for each card.
const ARROWS_A_CARD: f32 = 1.3;

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub cards: IndexVec<CardId, Arc<Card>>,
    pub arrows: Vec<Arc<Arrow>>,
}

impl Diagram {
    /// `solution` may be that of an earlier state of the network: figures find their stations by name.
    pub fn new(network: &Network, solution: Option<&Solution>) -> Self {
        let mut moves = Moves::new(network, solution);
        let ground = geometry::ground(network);
        moves.keep_main_doors();
        let cards = card::cards(network, solution, &moves, &ground)
            .into_iter()
            .map(Arc::new)
            .collect();
        let arrows = arrow::arrows(&moves).into_iter().map(Arc::new).collect();
        let mut diagram = Self { cards, arrows };
        diagram.route(ground, |_| true);
        diagram
    }

    pub fn card_of(&self, item: Item) -> Option<CardId> {
        self.cards
            .as_raw_slice()
            .binary_search_by_key(&item, |card| card.item)
            .ok()
            .map(CardId::new)
    }

    /// Takes the cards to where `network` has them now. Only their own arrows are routed again.
    pub fn follow(&mut self, network: &Network) {
        let follow = |card: &mut Arc<Card>| {
            let centre = geometry::centre(network, card.item);
            let has_moved = card.centre != centre;
            if has_moved {
                Arc::make_mut(card).centre = centre;
            }
            has_moved
        };
        let moved: IndexVec<CardId, bool> = self.cards.iter_mut().map(follow).collect();
        self.route(geometry::ground(network), |arrow| {
            moved[arrow.from] || moved[arrow.to]
        });
    }

    fn route(&mut self, mut taken: Grid, is_due: impl Fn(&Arrow) -> bool) {
        let mut due: Vec<&mut Arrow> = self
            .arrows
            .iter_mut()
            .filter(|arrow| is_due(arrow))
            .map(Arc::make_mut)
            .collect();
        let cards: Vec<Rect> = self.cards.iter().map(|card| card.rect()).collect();
        for arrow in &mut due {
            arrow.route(
                self.cards[arrow.from].rect(),
                self.cards[arrow.to].rect(),
                &taken,
                &cards,
            );
        }
        for rect in self
            .cards
            .iter()
            .flat_map(|card| card.stub_labels())
            .chain(due.iter().map(|arrow| arrow.head()))
        {
            taken.add(rect);
        }
        for arrow in &mut due {
            arrow.place_label(&mut taken);
        }
        let mut heads = vec![Vec::new(); self.cards.len()];
        for arrow in &self.arrows {
            heads[arrow.to.index()].push(arrow.head());
        }
        for (card, heads) in self.cards.iter_mut().zip(heads) {
            if let Some(corner) = card.better_corner(&heads) {
                Arc::make_mut(card).corner = corner;
            }
        }
    }

    /// The flows of the arrows that only products take, largest first. Routes are always drawn, to be edited.
    fn product_flows(&self) -> Vec<f64> {
        let mut flows: Vec<f64> = self
            .arrows
            .iter()
            .filter(|arrow| arrow.item.is_none())
            .map(|arrow| arrow.flow)
            .collect();
        flows.sort_by(|left, right| right.total_cmp(left));
        flows
    }

    /// The share of the products' flow that can be drawn without a tangle.
    pub fn usual_flow_share(&self) -> f64 {
        let flows = self.product_flows();
        let legible = (ARROWS_A_CARD * self.cards.len() as f32) as usize;
        if flows.len() <= legible.max(20) {
            1.0
        } else {
            flows[..legible].iter().sum::<f64>() / flows.iter().sum::<f64>().max(1e-300)
        }
    }

    /// The least flow among the largest that together carry this share.
    pub fn least_main_flow(&self, share: f64) -> f64 {
        let flows = self.product_flows();
        let mut left = (share - 1e-9) * flows.iter().sum::<f64>();
        let is_last = |flow: &f64| {
            left -= flow;
            left <= 0.0
        };
        if share >= 1.0 {
            return 0.0;
        }
        flows.into_iter().find(is_last).unwrap_or(0.0)
    }

    pub fn keep_main_flows(&mut self, share: f64) {
        let least = self.least_main_flow(share);
        self.arrows
            .retain(|arrow| arrow.item.is_some() || arrow.flow >= least);
    }

    /// `None` for an empty shop.
    pub fn bounds(&self) -> Option<Rect> {
        self.cards
            .iter()
            .map(|card| card.bounds())
            .chain(self.arrows.iter().map(|arrow| arrow.bounds()))
            .reduce(Rect::union)
    }

    /// The whole drawing, from back to front.
    pub fn marks(&self, detail: Detail) -> impl Iterator<Item = Mark> {
        let arrows = self.arrows.iter().flat_map(|arrow| arrow.marks(false));
        let labels = self
            .arrows
            .iter()
            .flat_map(move |arrow| arrow.label_marks(detail));
        arrows.chain(labels).chain(
            self.cards
                .iter()
                .flat_map(move |card| card.marks(detail, false)),
        )
    }
}
