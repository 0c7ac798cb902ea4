//! Products, their operations and their components.

use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::validator::Validator;
use crate::model::{Fault, Item, Operation, Owner, ProductId, Routing, WhenFull, limits};

/// What one piece of a product sets off among its components, and theirs.
#[derive(Clone, Copy, Default)]
struct Explosion {
    depth: u64,
    orders: u64,
    /// In the largest of those orders.
    pieces: u64,
}

impl Validator<'_> {
    pub fn products(&mut self) {
        let network = self.network;
        let components = network
            .products
            .iter()
            .flat_map(|product| &product.components);
        let is_component: FxHashSet<_> = components.map(|component| &component.product).collect();
        for (id, product) in network.products.iter_enumerated() {
            if product.demand == 0.0 && !is_component.contains(&product.name) {
                self.out_of_range(
                    Owner::Product(id),
                    "demand",
                    0.0,
                    "a number above 0, or use it as a component",
                );
            }
            if product.operations.is_empty() {
                self.report(Item::Product(id), Fault::NoOperations(product.name.clone()));
            }
            if !product.components.is_empty() && product.when_full != WhenFull::Queue {
                self.report(Item::Product(id), Fault::MustQueue(product.name.clone()));
            }
            for (owner, operation) in network.operations_of(id).zip(product.ways()) {
                if operation.time == 0.0 && operation.setup == 0.0 {
                    self.out_of_range(owner, "time", 0.0, "a number above 0");
                }
                let alternatives = operation.alternatives.len() as u64;
                self.at_most(
                    owner,
                    "alternatives",
                    alternatives,
                    limits::ALTERNATIVES as u64,
                );
                if alternatives > 0 && !matches!(owner, Owner::Operation { way: 0, .. }) {
                    self.report(
                        Item::Product(id),
                        Fault::NestedAlternatives(network.describe(owner)),
                    );
                }
            }
        }
    }

    /// Shares and rework.
    pub fn paths(&mut self) {
        let network = self.network;
        let mut skips = 0;
        for (id, product) in network.products.iter_enumerated() {
            for (owner, operation) in network.operations_of(id).zip(product.ways()) {
                self.path_fields(owner, operation);
            }
            let routing = Routing::of(product);
            if routing.is_straight() {
                continue;
            }
            let visits: f64 = routing.visits(|_| 1.0).iter().sum();
            if visits > limits::VISITS || visits.is_nan() {
                self.report(
                    Item::Product(id),
                    Fault::EndlessRework(product.name.clone()),
                );
            }
            for (place, operation) in product.operations.iter().enumerate() {
                if skips <= limits::SKIPS {
                    skips += (routing.moves_after(place).skip(2).count() * operation.ways().count())
                        as u64;
                }
            }
        }
        self.at_most(
            Owner::Shop,
            "ways past operations with a share",
            skips,
            limits::SKIPS,
        );
    }

    fn path_fields(&mut self, owner: Owner, operation: &Operation) {
        let Owner::Operation { step, way, .. } = owner else {
            return;
        };
        if way > 0 {
            if operation.share != 1.0 || operation.rework.is_some() {
                self.report(
                    owner.item(),
                    Fault::PathOnAlternative(self.network.describe(owner)),
                );
            }
            return;
        }
        if step == 0 && (0.0..1.0).contains(&operation.share) {
            let wanted = "1, since every part does the first operation. For parts that begin later, add a product";
            self.out_of_range(owner, "share", operation.share, wanted);
        }
        if let Some(rework) = operation
            .rework
            .filter(|rework| rework.to as usize > step + 1)
        {
            let wanted = format!(
                "{} or less: rework goes back to this operation or an earlier one",
                step + 1
            );
            self.out_of_range(owner, "rework to", rework.to.into(), wanted);
        }
    }

    pub fn components(&mut self) {
        let products = &self.network.products;
        let mut needs = DiGraphMap::<ProductId, ()>::new();
        for (id, product) in products.iter_enumerated() {
            needs.extend(
                product
                    .components
                    .iter()
                    .filter_map(|it| Some((id, *self.products.get(&*it.product)?))),
            );
        }
        let order = match petgraph::algo::toposort(&needs, None) {
            Ok(order) => order,
            Err(circle) => {
                let id = circle.node_id();
                return self.report(
                    Item::Product(id),
                    Fault::ComponentCircle(products[id].name.clone()),
                );
            }
        };
        let mut explosions: FxHashMap<ProductId, Explosion> = FxHashMap::default();
        for id in order.into_iter().rev() {
            let mut whole = Explosion {
                pieces: 1,
                ..Explosion::default()
            };
            for component in &products[id].components {
                let Some(part) = self
                    .products
                    .get(&*component.product)
                    .and_then(|id| explosions.get(id))
                else {
                    continue;
                };
                whole.depth = whole.depth.max(part.depth + 1);
                whole.orders = whole.orders.saturating_add(part.orders).saturating_add(1);
                whole.pieces = whole
                    .pieces
                    .max(part.pieces.saturating_mul(component.quantity.into()));
            }
            explosions.insert(id, whole);
            let owner = Owner::Product(id);
            let pieces = whole.pieces.saturating_mul(products[id].lot_size.into());
            self.at_most(
                owner,
                "levels of components",
                whole.depth,
                limits::COMPONENT_DEPTH,
            );
            self.at_most(
                owner,
                "orders for components",
                whole.orders,
                limits::COMPONENT_ORDERS,
            );
            self.at_most(
                owner,
                "pieces of one component",
                pieces,
                limits::COMPONENT_PIECES.into(),
            );
        }
    }
}
