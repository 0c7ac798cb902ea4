//! What every panel shares: the document, its figures and the selection.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::command::Command;
use super::diagnostics::{self, Diagnostic};
use super::document::Document;
use super::preferences::StoredScenario;
use super::solver::Solver;
use super::view::{Tab, TablePage};
use crate::model::field::{Spec, Value};
use crate::model::{Item, Name, Network, Owner, ProductId, StationId};

pub struct Session {
    pub document: Document,
    pub solver: Solver,
    pub selection: BTreeSet<Item>,
    /// The selected obstacle's place in the floor's list. It counts only while no item is selected.
    pub obstacle: Option<usize>,
    /// To be run when the frame is drawn.
    pub commands: Vec<Command>,
    /// For the canvas to bring into view.
    pub to_reveal: Option<Item>,
    /// For the Tables tab to turn to.
    pub table_to_show: Option<TablePage>,
    /// For the properties panel to put the cursor into the name.
    pub is_renaming: bool,
    /// The product to whose routing a click on a station adds, for as long as it stays selected.
    routed: Option<ProductId>,
    /// The order that the replay follows.
    pub followed: Option<u64>,
    /// Those of every shop that are still in the preferences.
    pub stored_scenarios: Vec<StoredScenario>,
}

impl Session {
    pub fn new(document: Document) -> Self {
        Self {
            document,
            solver: Solver::default(),
            selection: BTreeSet::new(),
            obstacle: None,
            commands: Vec::new(),
            to_reveal: None,
            table_to_show: None,
            is_renaming: false,
            routed: None,
            followed: None,
            stored_scenarios: Vec::new(),
        }
    }

    pub fn replace(&mut self, document: Document) {
        let method = self.solver.method;
        *self = Self {
            stored_scenarios: std::mem::take(&mut self.stored_scenarios),
            ..Self::new(document)
        };
        self.solver.method = method;
    }

    pub fn network(&self) -> Arc<Network> {
        Arc::clone(self.document.network())
    }

    pub fn select(&mut self, item: Item) {
        self.selection = BTreeSet::from([item]);
        self.obstacle = None;
        self.routed = None;
    }

    /// Selects the product, and has clicks on stations add to its routing.
    pub fn start_routing(&mut self, product: ProductId) {
        self.select(Item::Product(product));
        self.routed = Some(product);
    }

    pub fn stop_routing(&mut self) {
        self.routed = None;
    }

    pub fn routed(&self) -> Option<ProductId> {
        self.routed
            .filter(|&product| self.selected() == Some(Item::Product(product)))
    }

    pub fn go_to(&mut self, item: Item) {
        self.select(item);
        self.to_reveal = Some(item);
    }

    pub fn show_table(&mut self, page: TablePage) {
        self.table_to_show = Some(page);
        self.commands.push(Command::Show(Tab::Tables));
    }

    pub fn go_to_name(&mut self, name: &str) {
        self.go_to_named(name, false);
    }

    /// A product may share a station's name.
    pub fn go_to_named(&mut self, name: &str, prefers_product: bool) {
        let network = self.network();
        let product = network
            .products
            .position(|product| &*product.name == name)
            .map(Item::Product);
        let preferred = if prefers_product { product } else { None };
        if let Some(item) = preferred.or_else(|| network.find(name)) {
            self.go_to(item);
        }
    }

    /// Gives a field of all these owners one value. A drag is one undo step.
    pub fn set(&mut self, owners: &[Owner], spec: &'static Spec, value: Value) {
        self.document.amend(spec.label, |network| {
            for &owner in owners {
                network.adjust(owner, spec.key, value.clone());
            }
        });
    }

    /// Makes this shop the baseline, and returns the name of its scenario. The old baseline stays a scenario.
    pub fn pin(&mut self, name: &str, shop: &Network) -> Name {
        self.document.edit("baseline", |network| {
            let place = network.ensure_scenario(name, shop.without_scenarios());
            network.set_baseline(Some(place));
            network.scenarios[place].name.clone()
        })
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        diagnostics::all(self.document.network(), &self.solver)
    }

    /// The selected item, if there is just one.
    pub fn selected(&self) -> Option<Item> {
        self.selection
            .first()
            .copied()
            .filter(|&item| self.selection.len() == 1 && self.document.network().has(item))
    }

    pub fn selected_stations(&self) -> impl Iterator<Item = StationId> {
        self.selection.iter().filter_map(|item| match *item {
            Item::Station(id) => Some(id),
            _ => None,
        })
    }

    pub fn selected_obstacle(&self) -> Option<usize> {
        let obstacles = &self.document.network().floor.as_ref()?.obstacles;
        self.obstacle
            .filter(|&place| self.selection.is_empty() && place < obstacles.len())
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
