//! The diagram of the document, with what the panels want pointed out. It is rebuilt only when one of them changes.

use std::collections::BTreeSet;
use std::sync::Arc;

use eframe::egui::Rect;
use rustc_hash::FxHashMap;

use crate::app::session::Session;
use crate::app::task::Edition;
use crate::diagram::{Diagram, Ink, Remark};
use crate::model::{Item, Name};

/// What to point out, by name. A later entry overrides an earlier one.
#[derive(Clone, Default, PartialEq)]
pub struct Emphasis {
    pub remarks: Vec<(Name, Remark)>,
    /// Stations in a row, to be outlined with the arrows between them.
    pub paths: Vec<(Vec<Name>, Ink)>,
}

#[derive(Default)]
pub struct Scene {
    plain: Diagram,
    /// The document's edition and meaning, the figures' edition, and whether cards were being moved.
    source: Option<(Edition, Edition, Edition, bool)>,
    shown: Diagram,
    emphasis: Emphasis,
    pub selection: BTreeSet<Item>,
    pub is_dimmed: bool,
    /// Changes with anything that is drawn.
    pub edition: Option<Edition>,
}

impl Scene {
    pub fn diagram(&self) -> &Diagram {
        &self.shown
    }

    pub fn follow(&mut self, session: &Session, emphasis: Emphasis, is_moving: bool) {
        let (document, solver) = (&session.document, &session.solver);
        let source = (document.edition(), document.meaning(), solver.inquiry.edition, is_moving);
        match self.source.replace(source) {
            Some(old) if old == source => {
                if (&emphasis, &session.selection, solver.is_dimmed())
                    == (&self.emphasis, &self.selection, self.is_dimmed)
                {
                    return;
                }
            }
            Some((_, meaning, figures, _)) if is_moving && (meaning, figures) == (source.1, source.2) => {
                self.plain.follow(document.network())
            }
            _ => self.plain = Diagram::new(document.network(), solver.latest().map(|answer| &*answer.solution)),
        }
        (self.emphasis, self.selection, self.is_dimmed) = (emphasis, session.selection.clone(), solver.is_dimmed());
        self.shown = self.emphasis.applied_to(self.plain.clone());
        self.mark_problems(session);
        self.edition = Some(Edition::next());
    }

    fn mark_problems(&mut self, session: &Session) {
        let culprits: BTreeSet<Item> = session.solver.problems().iter().filter_map(|problem| problem.culprit).collect();
        for card in self.shown.cards.iter_mut().filter(|card| culprits.contains(&card.item)).map(Arc::make_mut) {
            (card.ink, card.remark) = (Some(Ink::Problem), Some(Remark { text: "Problem".into(), ink: Ink::Problem }));
        }
        let faulty =
            self.shown.arrows.iter_mut().filter(|arrow| arrow.item.is_some_and(|item| culprits.contains(&item)));
        faulty.for_each(|arrow| Arc::make_mut(arrow).ink = Some(Ink::Problem));
    }

    pub fn bounds_of(&self, item: Item) -> Option<Rect> {
        let card = self.shown.card_of(item).map(|card| self.shown.cards[card].bounds());
        card.or_else(|| self.shown.arrows.iter().find(|arrow| arrow.item == Some(item)).map(|arrow| arrow.bounds()))
    }
}

impl Emphasis {
    fn applied_to(&self, mut diagram: Diagram) -> Diagram {
        let remarks: FxHashMap<&Name, &Remark> = self.remarks.iter().map(|(name, remark)| (name, remark)).collect();
        let outlines: FxHashMap<&Name, Ink> =
            self.paths.iter().flat_map(|(path, ink)| path.iter().map(move |name| (name, *ink))).collect();
        let hops: FxHashMap<(&Name, &Name), Ink> = self
            .paths
            .iter()
            .flat_map(|(path, ink)| path.array_windows().map(move |[from, to]| ((from, to), *ink)))
            .collect();
        for card in &mut diagram.cards {
            let (remark, ink) = (remarks.get(&card.name).copied().cloned(), outlines.get(&card.name).copied());
            if remark.is_some() || ink.is_some() {
                let card = Arc::make_mut(card);
                (card.remark, card.ink) = (remark, ink);
            }
        }
        for arrow in diagram.arrows.iter_mut().filter(|_| !hops.is_empty()) {
            let ink = hops.get(&(&diagram.cards[arrow.from].name, &diagram.cards[arrow.to].name));
            Arc::make_mut(arrow).ink = Some(ink.copied().unwrap_or(Ink::Rule));
        }
        // The path is drawn last, over the rest.
        diagram.arrows.sort_by_key(|arrow| arrow.ink != Some(Ink::Rule));
        diagram
    }
}
