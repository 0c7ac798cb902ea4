//! The drawing of a shop, as plain shapes that the window's canvas and the SVG export both paint.

mod arrow;
mod card;
mod grid;
mod mark;
mod moves;
mod stub;
mod tidy;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use emath::Rect;
use index_vec::{IndexVec, define_index_type};

pub use self::arrow::Arrow;
pub use self::card::{Card, Remark};
use self::grid::Grid;
pub use self::mark::{Detail, Ink, Mark, Text};
use self::moves::Moves;
pub use self::tidy::{PITCH, drop_to_clear, place_missing, tidy};
use crate::model::{Item, Network};
use crate::solve::Solution;

define_index_type! {
    /// The network's stations, then its sources.
    pub struct CardId = u32;
}

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub cards: IndexVec<CardId, Arc<Card>>,
    pub arrows: Vec<Arc<Arrow>>,
}

impl Diagram {
    /// `solution` may be that of an earlier state of the network: figures find their stations by name.
    pub fn new(network: &Network, solution: Option<&Solution>) -> Self {
        let (moves, ground) = (Moves::new(network, solution), card::ground(network));
        let cards = card::cards(network, solution, &moves, &ground).into_iter().map(Arc::new).collect();
        let arrows = arrow::arrows(&moves).into_iter().map(Arc::new).collect();
        let mut diagram = Self { cards, arrows };
        diagram.route(ground, |_| true);
        diagram
    }

    pub fn card_of(&self, item: Item) -> Option<CardId> {
        self.cards.as_raw_slice().binary_search_by_key(&item, |card| card.item).ok().map(CardId::new)
    }

    /// Takes the cards to where `network` has them now. Only their own arrows are routed again.
    pub fn follow(&mut self, network: &Network) {
        let follow = |card: &mut Arc<Card>| {
            let centre = card::centre(network, card.item);
            let has_moved = card.centre != centre;
            if has_moved {
                Arc::make_mut(card).centre = centre;
            }
            has_moved
        };
        let moved: IndexVec<CardId, bool> = self.cards.iter_mut().map(follow).collect();
        self.route(card::ground(network), |arrow| moved[arrow.from] || moved[arrow.to]);
    }

    fn route(&mut self, mut taken: Grid, is_due: impl Fn(&Arrow) -> bool) {
        let mut due: Vec<&mut Arrow> =
            self.arrows.iter_mut().filter(|arrow| is_due(arrow)).map(Arc::make_mut).collect();
        due.iter_mut()
            .for_each(|arrow| arrow.route(self.cards[arrow.from].rect(), self.cards[arrow.to].rect(), &taken));
        self.cards.iter().flat_map(|card| card.stub_labels()).for_each(|label| taken.add(label));
        due.iter_mut().for_each(|arrow| arrow.place_label(&mut taken));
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
        let labels = self.arrows.iter().flat_map(move |arrow| arrow.label_marks(detail));
        arrows.chain(labels).chain(self.cards.iter().flat_map(move |card| card.marks(detail, false)))
    }
}
