//! Demand tables, order books and bills of materials.

use std::collections::{BTreeMap, BTreeSet};

use super::register::Entry;
use super::store::Facts;
use crate::exchange::import::cells::{DAY, Moment, Place};
use crate::exchange::import::columns::{Basis, Period, Role};
use crate::exchange::import::error::{Fault, Read};
use crate::exchange::import::tables::{Field, Reader, Record};
use crate::model::{ProductId, TimeUnit};
use crate::support::words::{quoted_list, trimmed};

/// The lines of one product in one table.
struct Lines<'a> {
    place: Place<'a>,
    amounts: Vec<f64>,
    allowances: Vec<f64>,
    priorities: Vec<f64>,
}

fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

fn priority(field: Field<'_, '_>) -> Read<f64> {
    field.number("a whole number", |number| number.fract() == 0.0 && number.abs() < 1e9)
}

/// Takes what a row says of its product, other than the amount of its demand.
pub(super) fn describe_product<'a>(record: Record<'a, '_>, id: ProductId, facts: &mut Facts<'a>) -> Read<()> {
    let (demand, open_share) =
        (record.get(Role::Demand).map(Field::about), facts.week.as_ref().map_or(1.0, |week| week.share()));
    facts.period = demand.and_then(|column| column.period).or(facts.period);
    let Entry { name, facts: product, .. } = &mut facts.products.entries[id];
    product.is_demand_in_lots |= demand.is_some_and(|column| column.basis == Basis::Lot);
    if record.get(Role::Time).is_none_or(|field| field.about().basis != Basis::Batch) {
        product.figures.learn(name, record, Role::LotSize, Field::positive)?;
    }
    for role in [Role::Margin, Role::Price, Role::UnitCost] {
        product.figures.learn(name, record, role, Field::money)?;
    }
    product.when_full = record.read(Role::WhenFull, Field::when_full)?.or(product.when_full);
    if let Some(field) = record.get(Role::Priority).filter(|_| record.get(Role::Station).is_some()) {
        product.figures.suggest(Role::Priority, priority(field)?, field.place());
    }
    if let Some(field) = record.get(Role::Due).filter(|_| record.get(Role::Release).is_none())
        && let Some(period) = field.about().period
    {
        // Working days and weeks come with their nights and weekends.
        let due = field.time()? / if period.fixed().is_some() { 1.0 } else { open_share };
        product.figures.suggest(Role::Due, due, field.place());
    }
    Ok(())
}

/// The lines of a product add up.
pub fn read_demand<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let role = if reader.column(Role::Demand).is_some() { Role::Demand } else { Role::Quantity };
    let has_period = reader.settings.per.is_some()
        || reader.column(role).is_some_and(|column| reader.block.columns[column].period.is_some());
    let dated = [Role::Release, Role::Date, Role::Due]
        .into_iter()
        .find(|&role| reader.column(role).is_some_and(|column| reader.block.columns[column].period.is_none()));
    let (mut products, mut days, mut renumbered) = (BTreeMap::new(), BTreeSet::new(), Vec::new());
    for record in reader.entries() {
        let named = record.need(Role::Product)?;
        let known = facts.products.find_by_number(&named.name());
        renumbered.extend(known.filter(|_| facts.products.find(&named.name()).is_none()).map(|_| named.name()));
        let id = known.unwrap_or_else(|| facts.products.enter(named.name(), named.place()));
        describe_product(record, id, facts)?;
        facts.products.entries[id].facts.family = record.get(Role::Family).map(Field::name);
        let place = record.get(role).unwrap_or(named).place();
        let lines = products.entry(id).or_insert(Lines {
            place,
            amounts: Vec::new(),
            allowances: Vec::new(),
            priorities: Vec::new(),
        });
        let count = |field: Field<'_, '_>| field.number("a number of 0 or more", |number| number >= 0.0);
        lines.amounts.extend(if dated.is_some() && !has_period {
            record.read(role, count)?
        } else {
            record.read(role, Field::rate)?
        });
        lines.priorities.extend(record.read(Role::Priority, priority)?);
        let ordered = record.moment(Role::Release)?.or(record.moment(Role::Date)?);
        if let Some((Moment(ordered), Moment(due))) =
            ordered.zip(record.moment(Role::Due)?).filter(|(ordered, due)| due > ordered)
        {
            lines.allowances.push((due - ordered) / facts.unit.seconds());
        }
        days.extend(dated.map(|dated| record.moment(dated)).transpose()?.flatten().map(Moment::day));
    }
    let is_book = dated.is_some() || reader.column(Role::Order).is_some();
    let length = match reader.column(role).map(|column| reader.header().at(column)) {
        Some(header) if dated.is_some() && !has_period => book_length(&days, header, reader, facts)?,
        _ => 1.0,
    };
    let (mut added, pieces_in_rate) =
        (Vec::new(), facts.period.and_then(|period| reader.settings.length(period, facts.unit)));
    for (id, lines) in products {
        let open_share = if facts.week.is_some() { None } else { reader.settings.hours.get(&Period::Week) }
            .map_or(1.0, |hours| hours / 168.0);
        let Entry { name, facts: product, .. } = &mut facts.products.entries[id];
        if !lines.amounts.is_empty() {
            product.figures.state(name, Role::Demand, lines.amounts.iter().sum::<f64>() / length, lines.place)?;
        }
        if is_book && role == Role::Quantity {
            let pieces = if has_period { pieces_in_rate } else { Some(1.0) };
            product.usual_lot = mean(&lines.amounts).zip(pieces).map(|(mean, pieces)| (mean * pieces).round().max(1.0));
        }
        for (role, value) in [
            (Role::Due, mean(&lines.allowances).map(|due| due * open_share)),
            (Role::Priority, mean(&lines.priorities).map(f64::round)),
        ] {
            if let Some(value) = value {
                product.figures.suggest(role, value, lines.place);
            }
        }
        added.extend((lines.amounts.len() > 1).then(|| name.clone()));
    }
    if !added.is_empty() {
        facts.notes.push(format!("The lines of {} were added up.", quoted_list(&added)));
    }
    if !renumbered.is_empty() {
        facts
            .notes
            .push(format!("Matched to the routing without regard to leading zeros: {}.", quoted_list(&renumbered)));
    }
    Ok(())
}

/// The open time that an order book covers: from its first day to its last, and one more gap between order days.
fn book_length(days: &BTreeSet<i64>, header: Field<'_, '_>, reader: &Reader<'_>, facts: &mut Facts<'_>) -> Read<f64> {
    let (Some(&first), Some(&last), 2..) = (days.first(), days.last(), days.len()) else {
        return Err(Fault::NoPeriod(header.header()).at(header.place()));
    };
    let days_a_week = if days.iter().all(|day| day.rem_euclid(7) < 5) { 5 } else { 7 };
    let position = |day: i64| day.div_euclid(7) * days_a_week + day.rem_euclid(7);
    let weeks =
        (position(last) - position(first)) as f64 / days_a_week as f64 * days.len() as f64 / (days.len() - 1) as f64;
    let by_days = reader
        .settings
        .hours
        .get(&Period::Day)
        .map(|hours| hours * days_a_week as f64 * TimeUnit::Hour.length_in(facts.unit));
    let week =
        reader.settings.length(Period::Week, facts.unit).or(by_days).ok_or_else(|| header.no_hours(Period::Week))?;
    let (first, last) = (Moment(first as f64 * DAY), Moment(last as f64 * DAY));
    facts
        .notes
        .push(format!("The orders from {first} to {last} were taken as the demand of {} weeks.", trimmed(weeks, 3)));
    facts.period = Some(Period::Week);
    Ok(weeks * week)
}

pub fn read_bill<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut current = None;
    for record in reader.entries() {
        current = record.get(Role::Parent).or(current);
        let (parent, component) =
            (current.map_or_else(|| record.need(Role::Parent), Ok)?, record.need(Role::Component)?);
        let [parent, id] = [parent, component].map(|field| {
            facts
                .products
                .find_by_number(&field.name())
                .unwrap_or_else(|| facts.products.enter(field.name(), field.place()))
        });
        let quantity = record.read(Role::Quantity, Field::positive)?.unwrap_or(1.0);
        let components = &mut facts.products.entries[parent].facts.components;
        match components.iter_mut().find(|(other, ..)| *other == id) {
            Some((_, sum, _)) => *sum += quantity,
            None => components.push((id, quantity, record.get(Role::Quantity).unwrap_or(component).place())),
        }
    }
    Ok(())
}
