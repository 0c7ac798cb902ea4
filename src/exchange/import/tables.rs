//! Reads each kind of table into facts.

use super::block::step_number;
use super::facts::{Entry, Facts, OperationFacts, ProductFacts, SourceFacts, StationFacts, Work};
use super::header::Basis;
use super::record::{Field, Read, Reader, Record};
use super::{Block, Fault, Kind, Role, Settings, flows};
use crate::model::{TimeUnit, WhenFull};
use crate::support::words::{counted, quoted_list};

/// The unit that the tables themselves count in: that of their flows, else that of their times.
pub fn time_unit(blocks: &[Block], settings: &Settings) -> TimeUnit {
    let of = |kind: Kind, role: Role| {
        let block = blocks.iter().find(|block| block.kind == kind)?;
        block.with_role(role).find_map(|column| block.columns[column].period?.fixed())
    };
    let found =
        of(Kind::Chart, Role::From).or_else(|| of(Kind::Routing, Role::Time)).or_else(|| settings.time_unit?.fixed());
    settings.shop_unit.or(found).unwrap_or_default()
}

pub fn read<'a>(blocks: &'a [Block], settings: &'a Settings, facts: &mut Facts<'a>) -> Read<()> {
    let mut ordered: Vec<&Block> = blocks.iter().collect();
    ordered.sort_by_key(|block| block.kind);
    let mut edges = flows::Edges::new(settings);
    for block in ordered {
        if is_passed_over(block) {
            facts.notes.push(format!("{} holds no table that makes a shop, and was passed over.", block.sheet.label));
            continue;
        }
        check_shape(block)?;
        describe(block, &mut facts.notes);
        let reader = Reader::new(block, settings, facts.unit);
        match block.kind {
            Kind::WorkCentres => work_centres(&reader, facts)?,
            Kind::Routing => routing(&reader, facts)?,
            Kind::Demand => demand(&reader, facts)?,
            Kind::Sources => sources(&reader, facts)?,
            Kind::Chart => edges.read_chart(&reader)?,
            Kind::Routes => edges.read_list(&reader)?,
            Kind::Notes => {}
        }
    }
    edges.into_routes(facts, settings)?;
    if facts.routes.is_empty()
        && facts.sources.is_empty()
        && facts.products.entries.iter().all(|it| it.facts.operations.is_empty())
    {
        let mut labels: Vec<&str> = blocks.iter().map(|block| &*block.sheet.label).collect();
        labels.dedup();
        return Err(
            Fault::NoRouting(if labels.is_empty() { "the empty file".into() } else { labels.join("; ") }).into()
        );
    }
    Ok(())
}

/// Notes on products and work centres have headers like a routing's, but no numbers.
fn is_passed_over(block: &Block) -> bool {
    let is_untimed =
        block.kind == Kind::Routing && block.with_role(Role::Time).chain(block.with_role(Role::Rate)).next().is_none();
    let has_numbers = || block.rows().iter().any(|row| row.filled().skip(2).any(|(_, value)| value.looks_numeric()));
    block.kind == Kind::Notes || (is_untimed && !has_numbers())
}

fn check_shape(block: &Block) -> Read<()> {
    for role in Role::all().filter(|&role| block.kind != Kind::Chart && role != Role::Unit && block.kind.uses(role)) {
        let mut claimants = block.with_role(role);
        if let (Some(first), Some(second)) = (claimants.next(), claimants.next()) {
            let header = |column: usize| block.columns[column].header.clone();
            return Err(Fault::TwoColumns(header(first), header(second), role.name())
                .at(block.place(block.header_row(), second)));
        }
    }
    // An unquoted decimal comma pushes every later cell into the wrong column.
    let width = block.columns.len();
    let is_pushed =
        |row: &&super::sheet::Row| row.cells.len() > width && row.filled().any(|(_, value)| value.looks_numeric());
    match block.rows().iter().filter(|_| block.sheet.delimiter == Some(b',')).find(is_pushed) {
        Some(row) => {
            Err(Fault::BeyondHeader(row.cell(row.cells.len() - 1).text().into())
                .at(block.place(row, row.cells.len() - 1)))
        }
        None => Ok(()),
    }
}

fn describe(block: &Block, notes: &mut Vec<String>) {
    let unused = block
        .columns
        .iter()
        .filter(|column| !column.header.is_empty() && !column.role.is_some_and(|role| block.kind.uses(role)));
    let unused: Vec<String> = unused.map(|column| format!("\"{}\"", column.header)).collect();
    let unused = if unused.is_empty() { String::new() } else { format!(" Not used: {}.", unused.join(", ")) };
    notes.push(format!(
        "{}: a {} of {}.{unused}",
        block.sheet.label,
        block.kind.title(),
        counted(block.rows().len(), "row")
    ));
}

fn scv(field: Field<'_, '_>) -> Read<f64> {
    field.number("a number of 0 or more", |scv| scv >= 0.0)
}

fn above_zero(field: Field<'_, '_>, value: f64) -> Read<f64> {
    if value > 0.0 { Ok(value) } else { Err(field.unfit("above 0")) }
}

fn position(record: Record<'_, '_>) -> Read<Option<(f32, f32)>> {
    let coordinate =
        |role| record.get(role).map(|field| field.number("a number", |value| value.abs() < 1e7)).transpose();
    Ok(coordinate(Role::X)?.zip(coordinate(Role::Y)?).map(|(x, y)| (x as f32, y as f32)))
}

fn when_full(record: Record<'_, '_>) -> Read<WhenFull> {
    record.get(Role::WhenFull).map_or(Ok(WhenFull::Lose), Field::when_full)
}

/// Enters the row's station, with what the row says of its machines and room.
fn station<'a>(record: Record<'a, '_>, facts: &mut Facts<'a>) -> Read<usize> {
    let field = record.need(Role::Station)?;
    let index = facts.stations.enter(field.name(), field.place());
    let Entry { name, facts: StationFacts { machines, capacity, waiting_places, mtbf, mttr, .. }, .. } =
        &mut facts.stations.entries[index];
    let whole =
        |field: Field<'_, '_>| field.number("a whole number above 0", |count| count >= 1.0 && count.fract() == 0.0);
    machines.learn((name, "number of machines"), record.get(Role::Machines), whole)?;
    capacity.learn((name, "capacity"), record.get(Role::Capacity), Field::places)?;
    waiting_places.learn((name, "number of waiting places"), record.get(Role::WaitingPlaces), Field::places)?;
    mtbf.learn((name, "MTBF"), record.get(Role::Mtbf), Field::time)?;
    mttr.learn((name, "MTTR"), record.get(Role::Mttr), Field::time)?;
    Ok(index)
}

fn work_centres<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    // A name alone may be a footer; if it is a work centre, the routing will name it too.
    for record in reader.entries() {
        let index = station(record, facts)?;
        let Entry { name, facts: station, .. } = &mut facts.stations.entries[index];
        station.rate.learn((name, "process time"), record.get(Role::Time), |field| {
            Ok(above_zero(field, field.time()?)?.recip())
        })?;
        station.rate.learn((name, "rate"), record.get(Role::Rate), |field| above_zero(field, field.rate()?))?;
        station.scv.learn((name, "scv"), record.get(Role::Scv), scv)?;
        station.position = position(record)?;
        if let Some(rate) = record.get(Role::Demand).map(Field::rate).transpose()?.filter(|&rate| rate > 0.0) {
            facts.sources.push(SourceFacts {
                name: format!("In to {name}"),
                to: index,
                rate,
                when_full: when_full(record)?,
                position: None,
            });
        }
    }
    Ok(())
}

fn product_figures<'a>(
    record: Record<'a, '_>,
    Entry { name, facts, .. }: &mut Entry<'a, ProductFacts<'a>>,
) -> Read<()> {
    facts.is_demand_in_lots |= record.get(Role::Demand).is_some_and(|field| field.basis() == Basis::Lot);
    facts.demand.learn((name, "demand"), record.get(Role::Demand), Field::rate)?;
    facts.lot_size.learn((name, "lot size"), record.get(Role::LotSize), Field::positive)?;
    facts.when_full.learn((name, "choice when full"), record.get(Role::WhenFull), Field::when_full)
}

fn routing<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut current: Option<Field<'a, '_>> = None;
    for record in reader.records() {
        let has_station = record.get(Role::Station).is_some();
        if record.is_total(!has_station) {
            continue;
        }
        // A blank product cell is the product above, which may have a row to itself.
        current = record.get(Role::Product).or(current);
        if record.is_remark() && !has_station {
            continue;
        }
        let named = current.map_or_else(|| record.need(Role::Product), Ok)?;
        let product = facts.products.enter(named.name(), named.place());
        product_figures(record, &mut facts.products.entries[product])?;
        if has_station
            || [Role::Step, Role::Time, Role::Rate, Role::Setup].into_iter().any(|role| record.get(role).is_some())
        {
            let operation = operation(reader, record, station(record, facts)?)?;
            facts.products.entries[product].facts.operations.push(operation);
        }
    }
    Ok(())
}

fn operation<'a>(reader: &Reader<'a>, record: Record<'a, '_>, station: usize) -> Read<OperationFacts<'a>> {
    let setup = record.get(Role::Setup).map_or(Ok(0.0), Field::time)?;
    let (field, run) = match (record.get(Role::Time), record.get(Role::Rate)) {
        (None, Some(rate)) => (rate, above_zero(rate, rate.rate()?)?.recip()),
        _ => record.need(Role::Time).and_then(|field| Ok((field, field.time()?)))?,
    };
    above_zero(field, setup + run)?;
    let run = run / record.get(Role::BaseQuantity).map_or(Ok(1.0), Field::positive)?;
    let (per_piece, per_lot) = match field.basis() {
        Basis::Piece => (run, 0.0),
        Basis::Pieces(pieces) => (run / pieces, 0.0),
        Basis::Lot => (0.0, run),
    };
    let step = reader.column(Role::Step).map(|_| record.need(Role::Step)).transpose()?;
    let number =
        step.map(|step| step_number(&step.name()).ok_or_else(|| step.unfit("a number, such as 10"))).transpose()?;
    let work = Work { station, per_piece, per_lot, setup, scv: record.get(Role::Scv).map(scv).transpose()? };
    Ok(OperationFacts { step: number, place: field.place(), work })
}

fn demand<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut renumbered = Vec::new();
    for record in reader.records().filter(|record| !record.is_remark()) {
        let known = record.get(Role::Product).and_then(|field| facts.products.find_by_number(&field.name()));
        if known.is_none() && record.is_total(true) {
            continue;
        }
        let field = record.need(Role::Product)?;
        renumbered.extend(known.filter(|_| facts.products.find(&field.name()).is_none()).map(|_| field.name()));
        let product = known.unwrap_or_else(|| facts.products.enter(field.name(), field.place()));
        product_figures(record, &mut facts.products.entries[product])?;
    }
    if !renumbered.is_empty() {
        facts
            .notes
            .push(format!("Matched to the routing without regard to leading zeros: {}.", quoted_list(&renumbered)));
    }
    Ok(())
}

fn sources<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let either = |first: Role, second: Role| if reader.column(first).is_some() { first } else { second };
    for record in reader.entries() {
        let (station, rate) =
            (record.need(either(Role::To, Role::Station))?, record.need(either(Role::Rate, Role::Demand))?);
        facts.sources.push(SourceFacts {
            name: record.need(Role::Source)?.name(),
            to: facts.stations.enter(station.name(), station.place()),
            rate: above_zero(rate, rate.rate()?)?,
            when_full: when_full(record)?,
            position: position(record)?,
        });
    }
    Ok(())
}
