//! Routing sheets: a row for each operation.

use super::demand::describe_product;
use super::stations::{above_zero, describe, scrap, scv};
use super::store::{Facts, OperationFacts, Work};
use crate::exchange::import::columns::{Basis, Period, Role, Wording};
use crate::exchange::import::error::Read;
use crate::exchange::import::tables::{Field, Reader, Record, Skip, step_number};
use crate::model::{StationId, TimeUnit};

pub fn read<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut current: Option<Field<'a, '_>> = None;
    for record in reader.records().filter(|record| record.is_kept(record.is_total(), Skip::Total)) {
        // A blank product cell is the product above, which may have a row to itself.
        current = record.get(Role::Product).or(current);
        let has_station = record.get(Role::Station).is_some();
        let is_operation = has_station
            || [Role::Step, Role::Time, Role::Rate, Role::Setup].into_iter().any(|role| record.get(role).is_some());
        let is_heading = !is_operation
            && record.get(Role::Product).is_none()
            && record.get(Role::Demand).is_none()
            && record.get(Role::LotSize).is_none();
        if !record.is_kept(is_heading || record.is_remark() && !has_station, Skip::Remark) {
            continue;
        }
        let named = current.map_or_else(|| record.need(Role::Product), Ok)?;
        let product = facts.products.enter(named.name(), named.place());
        describe_product(record, product, facts)?;
        if let Some(field) = record.get(Role::Demand) {
            let entry = &mut facts.products.entries[product];
            entry.facts.figures.state(&entry.name, Role::Demand, field.rate()?, field.place())?;
        }
        if !is_operation {
            continue;
        }
        let (field, work) = work(reader, record, facts.unit)?;
        if !record.is_kept(work.per_piece + work.per_lot + work.setup.unwrap_or(0.0) == 0.0, Skip::NoTime) {
            continue;
        }
        let stations = stations(reader, record, facts)?;
        let step = reader.column(Role::Step).map(|_| record.need(Role::Step)).transpose()?;
        let step =
            step.map(|step| step_number(&step.name()).ok_or_else(|| step.unfit("a number, such as 10"))).transpose()?;
        let product = &mut facts.products.entries[product].facts;
        if let Some(batch) =
            record.read(Role::LotSize, Field::positive)?.filter(|_| field.about().basis == Basis::Batch)
        {
            product.usual_lot = Some(product.usual_lot.map_or(batch, |usual| usual.max(batch)));
        }
        product.operations.push(OperationFacts { step, place: field.place(), stations, work });
    }
    Ok(())
}

/// Those that the row names, one or a list.
fn stations<'a>(reader: &Reader<'a>, record: Record<'a, '_>, facts: &mut Facts<'a>) -> Read<Vec<StationId>> {
    let mut stations = Vec::new();
    for field in std::iter::once(record.need(Role::Station)?).chain(record.all(Role::Alternative)) {
        let (text, is_known) = (field.name(), |name: &str| facts.stations.find(name).is_some());
        let split = |marks: &[char]| {
            text.trim_matches(['[', ']'])
                .split(marks)
                .map(|name| name.trim_matches([' ', '\'', '"']).to_owned())
                .filter(|name| !name.is_empty())
                .collect::<Vec<_>>()
        };
        // A comma or a slash is also found within a name.
        let loosely = split(&['|', ';', ',', '/', '+']);
        let is_list = field.about().phrase.ends_with('s')
            || field.about().role == Some(Role::Alternative)
            || loosely.iter().all(|name| is_known(name));
        let names = if reader.settings.exact_names || is_known(&text) || loosely.len() < 2 {
            vec![text.clone()]
        } else if is_list {
            loosely
        } else {
            split(&['|', ';'])
        };
        for id in names.into_iter().map(|name| facts.stations.enter(name, field.place())) {
            stations.extend((!stations.contains(&id)).then_some(id));
        }
    }
    if let [only] = stations[..] {
        describe(reader, record, only, facts)?;
    }
    Ok(stations)
}

/// The row's work, and the cell of its time.
fn work<'a, 'r>(reader: &Reader<'a>, record: Record<'a, 'r>, unit: TimeUnit) -> Read<(Field<'a, 'r>, Work)> {
    let is_flag = |field: &Field<'_, '_>| {
        field.about().phrase.starts_with("fixed")
            && field.about().period.is_none()
            && matches!(&*field.name(), "0" | "1")
    };
    let fixed = record.all(Role::FixedTime).filter(|field| !is_flag(field)).map(Field::time).sum::<Read<f64>>()?;
    let setup = record.read(Role::Setup, Field::time)?;
    let (field, run, basis) = match (record.get(Role::Time), record.get(Role::Rate), record.get(Role::Format)) {
        (Some(field), _, Some(code)) => coded(field, code, unit).map(|(run, basis)| (field, run, basis))?,
        (None, Some(rate), _) => (rate, above_zero(rate, rate.rate()?)?.recip(), Some(Basis::Piece)),
        (None, None, _) if let Some(field) = record.get(Role::FixedTime) => (field, 0.0, None),
        _ => record.need(Role::Time).and_then(|field| timed(field, reader, unit))?,
    };
    let is_marked_fixed = record.all(Role::FixedTime).any(|field| is_flag(&field) && field.name() == "1");
    let basis = if is_marked_fixed { Some(Basis::Lot) } else { basis };
    let basis = basis.or(record.read(Role::Basis, basis_in)?).unwrap_or(field.about().basis);
    let run = run / record.read(Role::BaseQuantity, Field::positive)?.filter(|_| basis != Basis::Lot).unwrap_or(1.0);
    let (per_piece, per_lot) = match basis {
        Basis::Piece => (run, 0.0),
        Basis::Pieces(pieces) => (run / pieces, 0.0),
        Basis::Batch => (run / record.read(Role::LotSize, Field::positive)?.unwrap_or(1.0), 0.0),
        Basis::Lot => (0.0, run),
    };
    let (travel_after, family) = (record.read(Role::Travel, Field::time)?, record.get(Role::Family).map(Field::name));
    Ok((
        field,
        Work {
            per_piece,
            per_lot: per_lot + fixed,
            setup,
            scv: scv(record)?,
            scrap: scrap(record)?,
            travel_after,
            family,
        },
    ))
}

/// A unit cell such as "pcs/h" makes the number a rate, and one such as "min/lot" says what the time is for.
fn timed<'a, 'r>(
    field: Field<'a, 'r>,
    reader: &Reader<'_>,
    unit: TimeUnit,
) -> Read<(Field<'a, 'r>, f64, Option<Basis>)> {
    let wording = field.unit_cell().map(|cell| Wording::of(&format!("({})", cell.name()))).unwrap_or_default();
    match wording.per.filter(|_| wording.unit.is_none()) {
        Some(period) => {
            let length = reader.settings.length(period, unit).ok_or_else(|| field.no_hours(period))?;
            Ok((field, length / field.positive()?, Some(Basis::Piece)))
        }
        None => Ok((field, field.time()?, Some(wording.basis).filter(|&basis| basis != Basis::Piece))),
    }
}

/// Epicor's codes and their spelt-out forms: hours or minutes a piece, pieces or operations an hour or a minute.
fn coded(field: Field<'_, '_>, code: Field<'_, '_>, unit: TimeUnit) -> Read<(f64, Option<Basis>)> {
    let number = field.number("a number of 0 or more", |number| number >= 0.0)?;
    let (hour, minute) = (TimeUnit::Hour.length_in(unit), TimeUnit::Minute.length_in(unit));
    let inverse = |length: f64| (if number == 0.0 { 0.0 } else { length / number }, Some(Basis::Piece));
    let (text, wording) = (code.name().to_uppercase(), Wording::of(&format!("({})", code.name())));
    let length = |period: Option<Period>| Some(period?.fixed()?.length_in(unit));
    Ok(match (&*text, length(wording.unit), length(wording.per)) {
        ("HP", ..) => (number * hour, None),
        ("MP", ..) => (number * minute, None),
        ("PH" | "OH", ..) => inverse(hour),
        ("PM" | "OM", ..) => inverse(minute),
        ("HR" | "FIXED HOURS", ..) => (number * hour, Some(Basis::Lot)),
        (_, Some(length), None) if wording.is_bare() => {
            (number * length, Some(wording.basis).filter(|&basis| basis != Basis::Piece))
        }
        (_, None, Some(length)) if wording.is_bare() => inverse(length),
        _ => return Err(code.unfit("a code such as HP, MP or PH, or a unit such as min/pc or pcs/h")),
    })
}

fn basis_in(field: Field<'_, '_>) -> Read<Basis> {
    let text = field.name().to_lowercase();
    let wording = Wording::of(&format!("(per {text})"));
    Ok(match &*text {
        "e" => Basis::Piece,
        "c" => Basis::Pieces(100.0),
        "m" => Basis::Pieces(1_000.0),
        "t" => Basis::Pieces(10_000.0),
        "fixed" => Basis::Lot,
        _ if wording.is_bare() && wording.per.is_none() => wording.basis,
        _ => return Err(field.unfit("what the time is for, such as per piece, per 100 or per lot")),
    })
}
