//! Tables of work centres, machines, crews and sources.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::open_time::OpenTime;
use super::register::{Entry, Figures};
use super::store::{Facts, Mean, SourceFacts};
use super::work::{scrap, scv, total_time};
use crate::exchange::import::apply::tables::{Reader, TidyRow, TypedCell};
use crate::exchange::import::cells::{listed_names, rules_in};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::{Role, RowKind};
use crate::exchange::import::units::{Basis, Period};
use crate::exchange::import::wording::currency_in;
use crate::model::{Position, Rule, StationId, flag};

type ReadFigure = for<'a, 'r> fn(TypedCell<'a, 'r>) -> Read<f64>;

const STATION_FIGURES: [(Role, ReadFigure); 8] = [
    (Role::LoadSize, |cell| cell.whole()),
    (Role::LeastLoad, |cell| cell.whole()),
    (Role::Capacity, |cell| cell.places()),
    (Role::WaitingPlaces, |cell| cell.places()),
    (Role::Mtbf, |cell| cell.time()),
    (Role::Mttr, |cell| cell.time()),
    (Role::Efficiency, |cell| cell.factor()),
    (Role::Availability, |cell| cell.factor()),
];

fn above_zero(cell: TypedCell<'_, '_>, value: f64) -> Read<f64> {
    if value > 0.0 {
        Ok(value)
    } else {
        Err(cell.unfit("above 0"))
    }
}

fn position(row: TidyRow<'_, '_>) -> Read<Option<Position>> {
    let coordinate = |role| {
        row.read(role, |cell| {
            cell.number("a number", |value| value.abs() < 1e7)
        })
    };
    Ok(coordinate(Role::X)?
        .zip(coordinate(Role::Y)?)
        .map(|(x, y)| (x as f32, y as f32)))
}

/// Both, or neither.
fn lengths(row: TidyRow<'_, '_>, roles: [Role; 2]) -> Read<Option<[f64; 2]>> {
    match roles.map(|role| row.get(role)) {
        _ if !roles.iter().all(|&role| row.has_column(role)) => Ok(None),
        [Some(first), Some(second)] => Ok(Some([first.metres()?, second.metres()?])),
        [Some(alone), None] | [None, Some(alone)] => {
            Err(alone.unfit("one of two lengths: fill in the other too"))
        }
        [None, None] => Ok(None),
    }
}

/// Money per unit of open time.
fn cost(cell: TypedCell<'_, '_>) -> Read<f64> {
    Ok(cell.money()? / cell.length(cell.meaning().per.unwrap_or(Period::Hour.into()))?)
}

/// The rows of one station.
struct Rows<'a, 'r, 's> {
    records: &'s [TidyRow<'a, 'r>],
    /// Whether they are its machines, periods or shifts, whose figures may differ.
    are_samples: bool,
}

impl<'a, 'r> Rows<'a, 'r, '_> {
    /// `read` gives a row's figure, which stands in a cell of one of these roles. The first names the figure.
    fn learn(
        &self,
        name: &str,
        figures: &mut Figures<'a>,
        roles: &[Role],
        read: impl Fn(TidyRow<'a, 'r>) -> Read<Option<f64>>,
    ) -> Read<()> {
        let mut mean = Mean::default();
        let mut last = None;
        for &row in self.records {
            let cell = roles.iter().find_map(|&role| row.get(role));
            let Some((value, cell)) = read(row)?.zip(cell) else {
                continue;
            };
            if !self.are_samples {
                figures.state(name, roles[0], value, cell)?;
            }
            mean.add(value);
            last = Some(cell);
        }
        if let Some((mean, cell)) = mean.get().zip(last) {
            figures.suggest(roles[0], mean, cell.place());
        }
        Ok(())
    }

    /// The machines of a machine list: each name once, with the count that its row may give.
    fn count_machines(&self) -> Read<f64> {
        let mut names = FxHashSet::default();
        let mut count = 0.0;
        for row in self.records {
            if row
                .get(Role::MachineName)
                .is_none_or(|cell| names.insert(cell.name()))
            {
                count += row.read(Role::Machines, TypedCell::whole)?.unwrap_or(1.0);
            }
        }
        Ok(count)
    }
}

/// Takes what these rows say of a station's machines, room, hours and crew.
pub(super) fn describe<'a>(
    reader: &Reader<'a>,
    records: &[TidyRow<'a, '_>],
    id: StationId,
    facts: &mut Facts<'a>,
) -> Read<()> {
    let rows = rows_of(reader, records);
    let Entry {
        name,
        place,
        facts: station,
        ..
    } = &mut facts.stations.entries[id];
    if reader.table.mapping.row == RowKind::Machine {
        station
            .figures
            .suggest(Role::Machines, rows.count_machines()?, *place);
    } else {
        rows.learn(name, &mut station.figures, &[Role::Machines], |row| {
            row.read(Role::Machines, TypedCell::whole)
        })?;
    }
    for (role, read) in STATION_FIGURES {
        rows.learn(name, &mut station.figures, &[role], |row| {
            row.read(role, read)
        })?;
    }
    for role in [Role::MachineCost, Role::RunningCost] {
        if let Some(cell) = records[0].get(role) {
            facts.currency = facts.currency.or(currency_in(&cell.header()));
            station.figures.suggest(role, cost(cell)?, cell.place());
            station.is_cost_hourly |= role == Role::MachineCost
                && cell
                    .meaning()
                    .per
                    .is_none_or(|per| per.period <= Period::Day);
        }
    }
    if station.rules.is_empty() {
        station.rules = rules(records[0])?;
    }
    if station.open_time.is_none() {
        station.open_time = OpenTime::of_rows(records, reader.settings)?;
    }
    describe_backup_crews(records[0], id, facts);
    describe_crew(records[0], id, facts)
}

fn rules(row: TidyRow<'_, '_>) -> Read<Vec<Rule>> {
    let mut rules = Vec::new();
    for cell in row.all(Role::Rule) {
        let named = rules_in(&cell.name());
        rules.extend(
            named.ok_or_else(|| {
                cell.unfit("a rule such as FIFO, SPT, EDD, Priority or SameFamily")
            })?,
        );
    }
    Ok(rules)
}

fn describe_backup_crews<'a>(row: TidyRow<'a, '_>, id: StationId, facts: &mut Facts<'a>) {
    for cell in row.all(Role::BackupCrew) {
        for name in listed_names(&cell.name(), cell.meaning().list) {
            let crew = facts.crews.enter(name.into(), cell.place());
            let backups = &mut facts.stations.entries[id].facts.backup_crews;
            if !backups.contains(&crew) {
                backups.push(crew);
            }
        }
    }
}

fn rows_of<'a, 'r, 's>(reader: &Reader<'a>, records: &'s [TidyRow<'a, 'r>]) -> Rows<'a, 'r, 's> {
    let kind = reader.table.mapping.row;
    let is_spread =
        kind.lists_stations() && (reader.has(Role::Period) || reader.has(Role::ShiftName));
    Rows {
        records,
        are_samples: kind == RowKind::Machine || is_spread,
    }
}

/// Operators without a crew's name are the station's own, and keep its hours.
fn describe_crew<'a>(row: TidyRow<'a, '_>, id: StationId, facts: &mut Facts<'a>) -> Read<()> {
    let operators = row
        .read(Role::Operators, TypedCell::not_negative)?
        .filter(|&count| count > 0.0);
    let operators = operators.zip(row.get(Role::Operators));
    let Entry {
        name,
        facts: station,
        ..
    } = &mut facts.stations.entries[id];
    let crew_id = match (row.get(Role::Crew), operators) {
        (Some(named), _) => facts.crews.enter(named.name(), named.place()),
        (None, Some((_, cell))) => {
            let own = facts.crews.enter(format!("{name} operators"), cell.place());
            let machines = station.figures.get(Role::Machines).unwrap_or(1.0);
            facts.crews.entries[own].facts.week =
                station.open_time.as_ref().map(|open| open.week(machines));
            own
        }
        (None, None) => return Ok(()),
    };
    station.crew = Some(crew_id);
    let crew = &mut facts.crews.entries[crew_id];
    operators.map_or(Ok(()), |(count, cell)| {
        crew.facts
            .figures
            .state(&crew.name, Role::Operators, count.ceil(), cell)
    })
}

pub fn read_work_centres<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    // A name alone may be a footer; if it is a work centre, the routing will name it too.
    for (named, records) in reader.grouped_by(Role::WorkCentre)? {
        let id = facts.stations.enter(named.name(), named.place());
        facts.stations.entries[id].facts.is_listed = true;
        facts.stations.entries[id].facts.has_time_column |=
            reader.has(Role::Time) || reader.has(Role::Rate);
        let outcome = describe(reader, &records, id, facts)
            .and_then(|()| describe_work(reader, &records, id, facts));
        facts.stations.entries[id].keep_fault(outcome);
        for row in records {
            if let Some(rate) = row
                .read(Role::Demand, TypedCell::rate)?
                .filter(|&rate| rate > 0.0)
            {
                let source = SourceFacts::new(
                    format!("In to {}", facts.stations.entries[id].name),
                    id,
                    rate,
                );
                facts.sources.push(SourceFacts {
                    when_full: row.read(Role::WhenFull, TypedCell::when_full)?,
                    ..source
                });
            }
        }
    }
    Ok(())
}

/// What a work-centre table says of the work that is done there.
fn describe_work<'a>(
    reader: &Reader<'a>,
    records: &[TidyRow<'a, '_>],
    id: StationId,
    facts: &mut Facts<'a>,
) -> Read<()> {
    let rows = rows_of(reader, records);
    let Entry {
        name,
        facts: station,
        ..
    } = &mut facts.stations.entries[id];
    let figures = &mut station.figures;
    rows.learn(name, figures, &[Role::Rate, Role::Time], rate)?;
    rows.learn(name, figures, &[Role::Setup, Role::FixedTime], |row| {
        let setup = total_time(row, Role::Setup)?.unwrap_or(0.0)
            + total_time(row, Role::FixedTime)?.unwrap_or(0.0);
        Ok((setup > 0.0).then_some(setup))
    })?;
    rows.learn(name, figures, &[Role::Scv, Role::Cv], scv)?;
    rows.learn(name, figures, &[Role::Scrap, Role::Yield], scrap)?;
    rows.learn(name, figures, &[Role::StatedLoad], |row| {
        Ok(row.get(Role::StatedLoad).and_then(|it| it.factor().ok()))
    })?;
    station.position = position(records[0])?;
    station.at = lengths(records[0], [Role::FloorX, Role::FloorY])?.or(station.at);
    station.size = lengths(records[0], [Role::Width, Role::Depth])?.or(station.size);
    let is_fixed =
        |cell: TypedCell<'_, '_>| flag(&cell.name()).ok_or_else(|| cell.unfit("yes or no"));
    station.is_fixed = records[0].read(Role::Fixed, is_fixed)?.or(station.is_fixed);
    Ok(())
}

fn rate(row: TidyRow<'_, '_>) -> Read<Option<f64>> {
    let Some(cell) = row.get(Role::Time) else {
        return row.read(Role::Rate, |cell| above_zero(cell, cell.rate()?));
    };
    let pieces = if let Basis::Pieces(pieces) = cell.meaning().basis {
        f64::from(pieces)
    } else {
        1.0
    };
    let pieces = pieces
        * row
            .read(Role::BaseQuantity, TypedCell::positive)?
            .unwrap_or(1.0);
    Ok(Some(
        pieces / above_zero(cell, total_time(row, Role::Time)?.unwrap_or(0.0))?,
    ))
}

/// The user's own counts go before those of the tables.
pub fn set_machines(counts: &BTreeMap<String, u32>, facts: &mut Facts<'_>) -> Read<()> {
    const ALL: &str = "*";
    let mut given: Vec<(StationId, u32)> = Vec::new();
    if let Some(&count) = counts.get(ALL) {
        given.extend(facts.stations.entries.indices().map(|id| (id, count)));
    }
    for (name, &count) in counts.iter().filter(|(name, _)| *name != ALL) {
        given.push((
            facts
                .stations
                .find_by_number(name)
                .ok_or_else(|| ImportFault::NoSuchStation(name.clone()))?,
            count,
        ));
    }
    for (id, count) in given {
        let station = &mut facts.stations.entries[id];
        station
            .facts
            .figures
            .replace(Role::Machines, count.into(), station.place);
    }
    Ok(())
}

pub fn read_crews<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    for row in reader.entries() {
        let named = row.need(Role::Crew)?;
        let id = facts.crews.enter(named.name(), named.place());
        let Entry {
            name, facts: crew, ..
        } = &mut facts.crews.entries[id];
        crew.figures
            .learn(name, row, Role::Operators, TypedCell::whole)?;
        crew.figures.learn(name, row, Role::MachineCost, cost)?;
        crew.week = OpenTime::of_rows(&[row], reader.settings)?.map(|open| open.week(1.0));
        facts.currency = facts
            .currency
            .or_else(|| currency_in(&row.get(Role::MachineCost)?.header()));
    }
    Ok(())
}

pub fn read_sources<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let either = |first: Role, second: Role| if reader.has(first) { first } else { second };
    for row in reader.entries() {
        let station = row.need(either(Role::To, Role::WorkCentre))?;
        let rate = row.need(either(Role::Rate, Role::Demand))?;
        facts.sources.push(SourceFacts {
            arrival_scv: None,
            week: None,
            name: row.need(Role::Source)?.name(),
            to: facts.stations.enter(station.name(), station.place()),
            rate: above_zero(rate, rate.rate()?)?,
            when_full: row.read(Role::WhenFull, TypedCell::when_full)?,
            position: position(row)?,
        });
    }
    Ok(())
}
