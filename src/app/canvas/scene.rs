//! The diagram of the document, with what the panels want pointed out. It is rebuilt only when one of them changes.

use std::collections::BTreeSet;
use std::sync::Arc;

use eframe::egui::Rect;
use rustc_hash::FxHashMap;

use crate::app::session::Session;
use crate::app::task::{Edition, Refusal};
use crate::diagram::{CardId, Diagram, Ink, Remark};
use crate::model::{Item, Name};
use crate::solve::NoAnswer;
use crate::solve::overload::Hindrance;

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
    /// The share of the products' flow that fits the drawing, and the share that the user chose.
    usual_share: f64,
    chosen_share: Option<f64>,
    pub selection: BTreeSet<Item>,
    pub is_dimmed: bool,
    /// Changes with anything that is drawn.
    pub edition: Option<Edition>,
}

impl Scene {
    pub fn diagram(&self) -> &Diagram {
        &self.shown
    }

    /// `None` where every flow is drawn anyway.
    pub fn flow_share(&self) -> Option<f64> {
        (self.usual_share < 1.0).then(|| self.chosen_share.unwrap_or(self.usual_share))
    }

    pub fn choose_flow_share(&mut self, share: f64) {
        self.chosen_share = Some(share);
        self.source = None;
    }

    pub fn follow(&mut self, session: &Session, emphasis: Emphasis, is_moving: bool) {
        let document = &session.document;
        let solver = &session.solver;
        let source = (
            document.edition(),
            document.meaning(),
            solver.inquiry.edition,
            is_moving,
        );
        match self.source.replace(source) {
            Some(old) if old == source => {
                if (&emphasis, &session.selection, solver.is_dimmed())
                    == (&self.emphasis, &self.selection, self.is_dimmed)
                {
                    return;
                }
            }
            Some((_, meaning, figures, _))
                if is_moving && (meaning, figures) == (source.1, source.2) =>
            {
                self.plain.follow(document.network())
            }
            _ => {
                self.plain = Diagram::new(
                    document.network(),
                    solver.latest().map(|solution| &**solution),
                )
            }
        }
        self.emphasis = emphasis;
        self.selection = session.selection.clone();
        self.is_dimmed = solver.is_dimmed();
        self.usual_share = self.plain.usual_flow_share();
        self.shown = self.emphasis.applied_to(self.plain.clone());
        let least = self.plain.least_main_flow(self.flow_share().unwrap_or(1.0));
        if let Some(card) = session.selected().and_then(|item| self.shown.card_of(item))
            && self.usual_share < 1.0
        {
            self.focus_on(card);
        }
        let is_lit = |ink: Option<Ink>| ink.is_some_and(|ink| ink != Ink::Rule);
        self.shown
            .arrows
            .retain(|arrow| arrow.item.is_some() || arrow.flow >= least || is_lit(arrow.ink));
        self.mark_overloads(session);
        self.mark_problems(session);
        self.edition = Some(Edition::next());
    }

    /// Lights a station's flows, and dims all that has nothing to do with it.
    fn focus_on(&mut self, card: CardId) {
        let mut neighbours = BTreeSet::from([card]);
        for arrow in &mut self.shown.arrows {
            let is_own = arrow.from == card || arrow.to == card;
            if is_own {
                neighbours.extend([arrow.from, arrow.to]);
            }
            Arc::make_mut(arrow).ink = Some(if is_own { Ink::Accent } else { Ink::Rule });
        }
        self.shown
            .arrows
            .sort_by_key(|arrow| arrow.ink != Some(Ink::Rule));
        for (_, other) in self
            .shown
            .cards
            .iter_mut_enumerated()
            .filter(|(id, _)| !neighbours.contains(id))
        {
            Arc::make_mut(other).is_faded = true;
        }
    }

    fn mark_overloads(&mut self, session: &Session) {
        let Some(Refusal::NoAnswer(NoAnswer::Overloaded(overload))) =
            session.solver.inquiry.refusal()
        else {
            return;
        };
        // A load that blocking or a WIP limit makes is the shop's, not the station's.
        let is_own = matches!(overload.hindrance, Hindrance::Work | Hindrance::SetUps);
        let own = |load: Option<f64>| if is_own { load } else { None };
        let loads: FxHashMap<&Name, Option<f64>> = overload
            .resources
            .iter()
            .map(|(it, load)| (it.name(), own(*load)))
            .collect();
        for card in self
            .shown
            .cards
            .iter_mut()
            .filter(|card| loads.contains_key(&card.name))
            .map(Arc::make_mut)
        {
            let text = loads[&card.name].map_or("Overloaded".into(), |load| {
                format!("Load {:.0}%", 100.0 * load)
            });
            card.ink = Some(Ink::Problem);
            card.remark = Some(Remark {
                text,
                ink: Ink::Problem,
            });
        }
    }

    fn mark_problems(&mut self, session: &Session) {
        let culprits: BTreeSet<Item> = session
            .solver
            .problems()
            .iter()
            .filter_map(|problem| problem.culprit)
            .collect();
        for card in self
            .shown
            .cards
            .iter_mut()
            .filter(|card| culprits.contains(&card.item))
            .map(Arc::make_mut)
        {
            card.ink = Some(Ink::Problem);
            card.remark = Some(Remark {
                text: "Problem".into(),
                ink: Ink::Problem,
            });
        }
        let faulty = self
            .shown
            .arrows
            .iter_mut()
            .filter(|arrow| arrow.item.is_some_and(|item| culprits.contains(&item)));
        for arrow in faulty {
            Arc::make_mut(arrow).ink = Some(Ink::Problem);
        }
    }

    pub fn bounds_of(&self, item: Item) -> Option<Rect> {
        let card = self
            .shown
            .card_of(item)
            .map(|card| self.shown.cards[card].bounds());
        card.or_else(|| {
            self.shown
                .arrows
                .iter()
                .find(|arrow| arrow.item == Some(item))
                .map(|arrow| arrow.bounds())
        })
    }
}

impl Emphasis {
    fn applied_to(&self, mut diagram: Diagram) -> Diagram {
        let remarks: FxHashMap<&Name, &Remark> = self
            .remarks
            .iter()
            .map(|(name, remark)| (name, remark))
            .collect();
        let outlines: FxHashMap<&Name, Ink> = self
            .paths
            .iter()
            .flat_map(|(path, ink)| path.iter().map(move |name| (name, *ink)))
            .collect();
        let hops: FxHashMap<(&Name, &Name), Ink> = self
            .paths
            .iter()
            .flat_map(|(path, ink)| {
                path.array_windows()
                    .map(move |[from, to]| ((from, to), *ink))
            })
            .collect();
        for card in &mut diagram.cards {
            let remark = remarks.get(&card.name).copied().cloned();
            let ink = outlines.get(&card.name).copied();
            if remark.is_some() || ink.is_some() {
                let card = Arc::make_mut(card);
                card.remark = remark;
                card.ink = ink;
            }
        }
        if !hops.is_empty() {
            for arrow in diagram.arrows.iter_mut() {
                let ink = hops.get(&(
                    &diagram.cards[arrow.from].name,
                    &diagram.cards[arrow.to].name,
                ));
                Arc::make_mut(arrow).ink = Some(ink.copied().unwrap_or(Ink::Rule));
            }
        }
        // The path is drawn last, over the rest.
        diagram
            .arrows
            .sort_by_key(|arrow| arrow.ink != Some(Ink::Rule));
        diagram
    }
}
