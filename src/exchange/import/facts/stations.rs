//! Work-centre tables, crew tables and lists of sources.

use super::register::Entry;
use super::shifts;
use super::store::{Facts, SourceFacts};
use crate::exchange::import::columns::{Basis, Period, Role};
use crate::exchange::import::error::Read;
use crate::exchange::import::tables::{Field, Reader, Record};
use crate::model::{Position, StationId, WhenFull};

pub(super) fn above_zero(field: Field<'_, '_>, value: f64) -> Read<f64> {
    if value > 0.0 { Ok(value) } else { Err(field.unfit("above 0")) }
}

fn whole(field: Field<'_, '_>) -> Read<f64> {
    field.number("a whole number above 0", |count| count >= 1.0 && count.fract() == 0.0)
}

fn not_negative(field: Field<'_, '_>) -> Read<f64> {
    field.number("a number of 0 or more", |number| number >= 0.0)
}

pub(super) fn scv(record: Record<'_, '_>) -> Read<Option<f64>> {
    Ok(record.read(Role::Scv, not_negative)?.or(record.read(Role::Cv, not_negative)?.map(|cv| cv * cv)))
}

pub(super) fn scrap(record: Record<'_, '_>) -> Read<Option<f64>> {
    let of_yield = |field: Field<'_, '_>| match field.factor()? {
        good @ ..=1.0 => Ok(((1.0 - good) * 1e12).round() / 1e12),
        _ => Err(field.unfit("100% or less")),
    };
    Ok(record.read(Role::Scrap, Field::small_share)?.or(record.read(Role::Yield, of_yield)?))
}

fn position(record: Record<'_, '_>) -> Read<Option<Position>> {
    let coordinate = |role| record.read(role, |field| field.number("a number", |value| value.abs() < 1e7));
    Ok(coordinate(Role::X)?.zip(coordinate(Role::Y)?).map(|(x, y)| (x as f32, y as f32)))
}

fn when_full(record: Record<'_, '_>) -> Read<WhenFull> {
    Ok(record.read(Role::WhenFull, Field::when_full)?.unwrap_or_default())
}

/// Money per unit of open time.
fn cost(field: Field<'_, '_>, reader: &Reader<'_>, facts: &mut Facts<'_>) -> Read<f64> {
    facts.currency = facts.currency.or(field.about().currency);
    let period = field.about().period.unwrap_or(Period::Hour);
    Ok(field.money()? / reader.settings.length(period, facts.unit).ok_or_else(|| field.no_hours(period))?)
}

/// Takes what the row says of a station's machines, room, hours and crew.
pub(super) fn describe<'a>(
    reader: &Reader<'a>,
    record: Record<'a, '_>,
    id: StationId,
    facts: &mut Facts<'a>,
) -> Read<()> {
    let cost = record.read(Role::MachineCost, |field| Ok((cost(field, reader, facts)?, field.place())))?;
    let operators = record.read(Role::Operators, |field| Ok((not_negative(field)?, field.place())))?;
    let Entry { name, facts: station, .. } = &mut facts.stations.entries[id];
    for role in [Role::Machines, Role::LoadSize, Role::LeastLoad] {
        station.figures.learn(name, record, role, whole)?;
    }
    for role in [Role::Capacity, Role::WaitingPlaces] {
        station.figures.learn(name, record, role, Field::places)?;
    }
    for role in [Role::Mtbf, Role::Mttr] {
        station.figures.learn(name, record, role, Field::time)?;
    }
    for role in [Role::Efficiency, Role::Availability] {
        station.figures.learn(name, record, role, Field::factor)?;
    }
    if let Some((cost, place)) = cost {
        station.figures.suggest(Role::MachineCost, cost, place);
    }
    station.week = station.week.take().or(shifts::of_row(record, reader.settings)?);
    if let Some(field) = record.get(Role::Capacity).filter(|field| !field.about().is_assigned) {
        station.doubtful_capacity = Some(field.header());
    }
    let operators = operators.filter(|&(count, _)| count > 0.0);
    let own_crew = operators.map(|(_, place)| (format!("{name} operators"), place));
    let named = record.get(Role::Crew).map(|field| (field.name(), field.place()));
    if let Some((crew, place)) = named.clone().or(own_crew) {
        let id = facts.crews.enter(crew, place);
        station.crew = Some(id);
        let crew = &mut facts.crews.entries[id];
        if let Some((count, place)) = operators {
            crew.facts.figures.state(&crew.name, Role::Operators, count.ceil(), place)?;
        }
        if named.is_none() {
            crew.facts.week.clone_from(&station.week);
        }
    }
    Ok(())
}

pub fn read_work_centres<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    // A name alone may be a footer; if it is a work centre, the routing will name it too.
    for record in reader.entries() {
        let named = record.need(Role::Station)?;
        let id = facts.stations.enter(named.name(), named.place());
        describe(reader, record, id, facts)?;
        let Entry { name, facts: station, .. } = &mut facts.stations.entries[id];
        if let Some(field) = record.get(Role::Time) {
            let pieces = if let Basis::Pieces(pieces) = field.about().basis { pieces } else { 1.0 };
            station.figures.state(name, Role::Rate, pieces / above_zero(field, field.time()?)?, field.place())?;
        }
        station.figures.learn(name, record, Role::Rate, |field| above_zero(field, field.rate()?))?;
        let setup = record.all(Role::Setup).chain(record.all(Role::FixedTime)).map(Field::time).sum::<Read<f64>>()?;
        for (role, value) in
            [(Role::Setup, (setup > 0.0).then_some(setup)), (Role::Scv, scv(record)?), (Role::Scrap, scrap(record)?)]
        {
            value.map_or(Ok(()), |value| station.figures.state(name, role, value, named.place()))?;
        }
        station.position = position(record)?;
        if let Some(rate) = record.read(Role::Demand, Field::rate)?.filter(|&rate| rate > 0.0) {
            facts.sources.push(SourceFacts {
                when_full: when_full(record)?,
                ..SourceFacts::new(format!("In to {name}"), id, rate)
            });
        }
    }
    Ok(())
}

pub fn read_crews<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    for record in reader.entries() {
        let named = record.need(Role::Crew)?;
        let cost = record.read(Role::MachineCost, |field| cost(field, reader, facts))?;
        let id = facts.crews.enter(named.name(), named.place());
        let Entry { name, facts: crew, .. } = &mut facts.crews.entries[id];
        crew.figures.learn(name, record, Role::Operators, whole)?;
        cost.map_or(Ok(()), |cost| crew.figures.state(name, Role::MachineCost, cost, named.place()))?;
        crew.week = shifts::of_row(record, reader.settings)?;
    }
    Ok(())
}

pub fn read_sources<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let either = |first: Role, second: Role| if reader.column(first).is_some() { first } else { second };
    for record in reader.entries() {
        let station = record.need(either(Role::To, Role::Station))?;
        let rate = record.need(either(Role::Rate, Role::Demand))?;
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
