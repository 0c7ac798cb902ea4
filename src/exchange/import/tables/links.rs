//! Joins tables that are linked by keys, so that each operation has its product and its work centre in its row.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::Block;
use super::kind::Kind;
use crate::exchange::import::cells::{Row, Value};
use crate::exchange::import::columns::{Column, Period, Role, WEAK};

/// The values of a table's column that go with each key in another.
type Lookup = FxHashMap<String, Vec<String>>;

/// The blocks as they are to be read, and a note on each join.
pub fn linked(blocks: &[Block]) -> (Vec<Block>, Vec<String>) {
    let (mut blocks, mut notes) = (blocks.to_vec(), Vec::new());
    for index in 0..blocks.len() {
        for role in [Role::Station, Role::Product] {
            if let Some((other, key, lookup)) = find_link(&blocks, index, role) {
                let (header, source) = (&blocks[index].columns[key].header, &blocks[other].sheet.label);
                notes.push(format!(
                    "{}: the {} of each \"{header}\" was taken from {source}.",
                    blocks[index].sheet.label,
                    role.name()
                ));
                blocks[index] = joined(&blocks[index], key, role, &lookup, other == index);
                if other != index && blocks[other].kind == Kind::Notes {
                    blocks[other].kind = Kind::Link;
                }
            }
        }
    }
    let routed: FxHashSet<String> = blocks
        .iter()
        .filter(|block| block.kind == Kind::Routing)
        .flat_map(|block| block.with_role(Role::Station).flat_map(|column| texts(block, column)))
        .collect();
    for block in blocks.iter_mut().filter(|block| block.kind == Kind::WorkCentres && !routed.is_empty()) {
        match_to_routing(block, &routed);
    }
    (blocks, notes)
}

fn key(value: &Value) -> String {
    value.text().to_lowercase()
}

fn texts(block: &Block, column: usize) -> impl Iterator<Item = String> {
    block.rows().iter().map(move |row| key(row.cell(column))).filter(|text| !text.is_empty())
}

/// The block and the key column that give `role` to the timed rows of `blocks[index]`.
fn find_link(blocks: &[Block], index: usize, role: Role) -> Option<(usize, usize, Lookup)> {
    let block = &blocks[index];
    let time = block.with_role(Role::Time).next().filter(|_| block.kind != Kind::Log)?;
    let timed: Vec<&Row> = block.rows().iter().filter(|row| row.cell(time).looks_numeric()).collect();
    let own = block.with_role(role).find(|&column| block.columns[column].claim != Some(Role::Routing));
    let is_of_operations = [Role::Product, Role::Routing, Role::Step]
        .into_iter()
        .any(|role| block.columns.iter().any(|column| column.claim == Some(role)));
    if timed.is_empty()
        || !is_of_operations
        || own.is_some_and(|own| timed.iter().any(|row| *row.cell(own) != Value::Empty))
    {
        return None;
    }
    let is_key =
        |column: &Column| column.claim.is_none_or(|claim| claim.is_label() && claim != role) && column.period.is_none();
    let keys = |block: &Block| {
        (0..block.columns.len().min(30)).filter(|&column| is_key(&block.columns[column])).collect::<Vec<_>>()
    };
    let mut links = Vec::new();
    for (place, other) in blocks.iter().enumerate().filter(|(_, other)| !matches!(other.kind, Kind::Chart | Kind::Log))
    {
        let Some(wanted) = other.with_role(role).find(|&column| other.columns[column].claim != Some(Role::Routing))
        else {
            continue;
        };
        for theirs in keys(other).into_iter().filter(|&theirs| theirs != wanted) {
            let lookup = lookup(other, theirs, wanted);
            for ours in keys(block).into_iter().filter(|&ours| place != index || ours != theirs) {
                // Numbers match by chance, so they need headers that agree.
                let is_alike = block.columns[ours].phrase == other.columns[theirs].phrase;
                let fits = |row: &&Row| {
                    lookup.contains_key(&key(row.cell(ours))) && (is_alike || !row.cell(ours).looks_numeric())
                };
                if timed.iter().all(fits) {
                    links.push((texts(block, ours).collect::<FxHashSet<_>>().len(), (place, ours, lookup.clone())));
                }
            }
        }
    }
    // A column that is the same in every row, such as the plant, matches too.
    let is_telling = |(keys, (_, ours, lookup)): &(usize, (usize, usize, Lookup))| {
        *keys > 1 || block.columns[*ours].claim.is_some() || lookup.values().all(|found| found.len() == 1)
    };
    links.into_iter().rev().filter(is_telling).max_by_key(|(keys, _)| *keys).map(|(_, link)| link)
}

fn lookup(block: &Block, by: usize, wanted: usize) -> Lookup {
    let mut lookup = Lookup::default();
    for row in block.rows().iter().filter(|row| *row.cell(by) != Value::Empty && *row.cell(wanted) != Value::Empty) {
        let (found, text) = (lookup.entry(key(row.cell(by))).or_default(), row.cell(wanted).text().into_owned());
        if found.len() < 1_000 && !found.contains(&text) {
            found.push(text);
        }
    }
    lookup
}

/// `block` with one more column. Several work centres become a list in one cell; several products, a row each.
fn joined(block: &Block, by: usize, role: Role, lookup: &Lookup, is_hierarchy: bool) -> Block {
    let width = block.columns.len();
    let extended = |row: &Row, text: &str| {
        let mut row = row.clone();
        row.cells.resize(width, Value::Empty);
        row.cells.push(Value::of_text(text));
        row
    };
    let mut rows = vec![extended(block.header_row(), role.name())];
    for row in block.rows() {
        match lookup.get(&key(row.cell(by))) {
            Some(found) if role == Role::Product => rows.extend(found.iter().map(|product| extended(row, product))),
            found => rows.push(extended(row, &found.map(|found| found.join("|")).unwrap_or_default())),
        }
    }
    let (body, mut columns) = (1..rows.len(), block.columns.clone());
    columns.push(Column::new(role.name()));
    let mut joined = Block { sheet: Arc::new(block.sheet.with_rows(rows)), kind: block.kind, columns, header: 0, body };
    joined.assign(width, Some(role));
    // Where operations hang under their routing in one table, their priority is their order.
    let order = joined.with_role(Role::Priority).next().filter(|_| is_hierarchy && !joined.has(Role::Step));
    if let Some(order) = order {
        joined.assign(order, Some(Role::Step));
    }
    joined
}

/// A work-centre table beside a routing: it may have both a number and a name, and its "Hours" are no process time.
fn match_to_routing(block: &mut Block, routed: &FxHashSet<String>) {
    let matches = |column: usize| texts(block, column).filter(|text| routed.contains(text)).count();
    let is_name = |&column: &usize| block.columns[column].claim.is_none_or(|claim| claim == Role::Station);
    let best = (0..block.columns.len()).filter(is_name).max_by_key(|&column| matches(column));
    let is_unmatched =
        block.with_role(Role::Station).all(|column| matches(column) == 0 && !block.columns[column].is_assigned);
    if let Some(best) = best.filter(|&best| is_unmatched && matches(best) > 0) {
        block.assign(best, Some(Role::Station));
    }
    let is_hours = |column: &Column| {
        column.rank == WEAK && !column.names_piece && !column.is_assigned && column.period == Some(Period::Hour)
    };
    let hours = block.with_role(Role::Time).find(|&column| is_hours(&block.columns[column]));
    if let Some(hours) = hours {
        block.columns[hours].period = None;
        block.assign(hours, Some(Role::Hours));
    }
    // The routing has the times, so an hourly rate is money.
    let rate = block.with_role(Role::Rate).find(|&column| block.columns[column].is_bare_hourly_rate());
    if let Some(rate) = rate {
        block.assign(rate, Some(Role::MachineCost));
    }
}
