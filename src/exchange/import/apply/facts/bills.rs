//! Bills of materials.

use super::store::Facts;
use super::work::scrap;
use crate::exchange::import::apply::tables::{Reader, Skip, TidyRow, TypedCell};
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::Role;
use crate::model::ProductId;

pub fn read<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut above = None;
    for row in reader.entries() {
        let own = row.get(Role::Parent);
        above = if reader.fills_down(Role::Parent) {
            own.or(above)
        } else {
            own
        };
        if !reader.has(Role::Parent) || !reader.has(Role::Component) {
            row.need(Role::Parent).and(row.need(Role::Component))?;
        }
        let Some((parent, component)) = above.zip(row.get(Role::Component)) else {
            row.skip(Skip::NoProduct);
            continue;
        };
        let parent = facts.products.refer_to(parent);
        let component = facts.products.refer_to(component);
        // Such a line says what comes out.
        if parent == component {
            continue;
        }
        let quantity = match quantity(row) {
            Ok(quantity) => quantity,
            Err(fault) => {
                facts.products.entries[component].keep_fault(Err(fault));
                1.0
            }
        };
        let components = &mut facts.products.entries[parent].facts.components;
        match components.iter_mut().find(|(other, _)| *other == component) {
            Some((_, sum)) => *sum += quantity,
            None => components.push((component, quantity)),
        }
    }
    Ok(())
}

/// With the pieces that are scrapped.
fn quantity(row: TidyRow<'_, '_>) -> Read<f64> {
    let net = row
        .read(Role::Quantity, TypedCell::not_negative)?
        .unwrap_or(1.0);
    Ok(net / (1.0 - scrap(row)?.unwrap_or(0.0)))
}

/// A step may name what its product goes into, or what goes into it. Each of the product's steps may repeat that.
pub(super) fn read_in_routing<'a>(
    row: TidyRow<'a, '_>,
    product: ProductId,
    facts: &mut Facts<'a>,
) -> Read<()> {
    let (parent, component) = match (row.get(Role::Parent), row.get(Role::Component)) {
        (_, Some(component)) => (product, facts.products.refer_to(component)),
        (Some(parent), None) => (facts.products.refer_to(parent), product),
        (None, None) => return Ok(()),
    };
    let components = &mut facts.products.entries[parent].facts.components;
    if parent != component && components.iter().all(|(known, _)| *known != component) {
        components.push((
            component,
            row.read(Role::Usage, TypedCell::not_negative)?
                .unwrap_or(1.0),
        ));
    }
    Ok(())
}
