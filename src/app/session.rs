//! What every panel shares: the document, its figures and the selection.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::command::Command;
use super::document::Document;
use super::solver::Solver;
use crate::model::{Item, Name, Network};

pub struct Session {
    pub document: Document,
    pub solver: Solver,
    pub selection: BTreeSet<Item>,
    /// To be run when the frame is drawn.
    pub commands: Vec<Command>,
    /// For the canvas to bring into view.
    pub to_reveal: Option<Item>,
    /// For the properties panel to put the cursor into the name.
    pub is_renaming: bool,
}

impl Session {
    pub fn new(document: Document) -> Self {
        Self {
            document,
            solver: Solver::default(),
            selection: BTreeSet::new(),
            commands: Vec::new(),
            to_reveal: None,
            is_renaming: false,
        }
    }

    pub fn replace(&mut self, document: Document) {
        let method = self.solver.method;
        *self = Self::new(document);
        self.solver.method = method;
    }

    pub fn network(&self) -> Arc<Network> {
        Arc::clone(self.document.network())
    }

    pub fn select(&mut self, item: Item) {
        self.selection = BTreeSet::from([item]);
    }

    pub fn go_to(&mut self, item: Item) {
        self.select(item);
        self.to_reveal = Some(item);
    }

    pub fn go_to_name(&mut self, name: &str) {
        self.network().find(name).into_iter().for_each(|item| self.go_to(item));
    }

    /// The selected item, if there is just one.
    pub fn selected(&self) -> Option<Item> {
        self.selection.first().copied().filter(|&item| self.selection.len() == 1 && self.document.network().has(item))
    }

    pub fn selected_name(&self) -> Option<Name> {
        self.document.network().name_of(self.selected()?).cloned()
    }

    /// Undoes or redoes. Where that adds or removes items their ids shift, so the selection goes.
    pub fn travel(&mut self, step: fn(&mut Document)) {
        let before = self.document.network().census();
        step(&mut self.document);
        if self.document.network().census() != before {
            self.selection.clear();
        }
    }
}
