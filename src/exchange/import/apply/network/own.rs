//! Reads the workbook that a report or the template is: a column for each field, and nothing to guess.

use std::sync::Arc;

use super::own_floor;
use crate::exchange::floor_sheet;
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::apply::tables::{Reader, TidyRow, TidyTable, TypedCell};
use crate::exchange::import::cells::{CellValue, Region, Sheet};
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::error::{ImportError, ImportFault, Read};
use crate::exchange::import::mapping::{ColumnMapping, Role, TableMapping};
use crate::exchange::import::units::{Period, Span};
use crate::exchange::import::wording::Wording;
use crate::exchange::inputs::{self, List};
use crate::model::field::{Fields, Kind, Record, Spec, Value};
use crate::model::{
    Calendar, Component, Crew, Name, Network, Operation, Position, Product, Route, Source, Station,
    TimeUnit,
};

fn headers(sheet: &Sheet) -> Vec<String> {
    sheet
        .rows
        .first()
        .into_iter()
        .flat_map(|row| &row.cells)
        .map(|value| value.text().into())
        .collect()
}

/// Whether a sheet has the headers of this list of inputs, and no others.
fn holds(sheet: &Sheet, list: List) -> bool {
    let headers = headers(sheet);
    let Some((keys, fields)) = headers.split_at_checked(list.keys().len()) else {
        return false;
    };
    let specs = list.specs();
    let is_field = |header: &String| {
        inputs::POSITION.contains(&header.as_str())
            || specs.iter().any(|spec| is_heading_of(spec, header))
    };
    keys == list.keys() && !fields.is_empty() && fields.iter().all(is_field)
}

/// A sheet may have been renamed, so its headers count before its name.
fn find(sheets: &[Arc<Sheet>], title: &str, fits: impl Fn(&Sheet) -> bool) -> Read<Option<Region>> {
    let named = sheets
        .iter()
        .find(|sheet| sheet.name.as_deref() == Some(title));
    let fitting: Vec<&Arc<Sheet>> = sheets.iter().filter(|sheet| fits(sheet)).collect();
    let sheet = match (named, fitting.as_slice()) {
        (Some(named), _) if fits(named) => Some(named),
        (_, [one, other, ..]) => {
            return Err(ImportFault::TwoSheets(other.label(), title.into()).at(one.label()));
        }
        (_, [only]) => Some(*only),
        (named, []) => named,
    };
    Ok(sheet
        .filter(|sheet| !sheet.rows.is_empty())
        .map(|sheet| Region::new(sheet, 0..1)))
}

/// Every column, with the unit that its header gives.
fn units_of(region: &Region) -> TableMapping {
    let column = |header: &String| {
        let wording = Wording::of(header);
        ColumnMapping {
            unit: wording.unit,
            per: wording.per.map(Span::from),
            ..ColumnMapping::new(header, Role::Key)
        }
    };
    TableMapping {
        columns: region.headers.iter().map(column).collect(),
        ..TableMapping::default()
    }
}

pub fn read_own(sheets: &[Arc<Sheet>]) -> Read<Network> {
    // No mapping has these sheets, so no answer could mend one of their cells.
    read(sheets).map_err(ImportError::without_cell)
}

fn read(sheets: &[Arc<Sheet>]) -> Read<Network> {
    let settings = Settings {
        exact_names: true,
        hours: [(Period::Day, 24.0)].into(),
        ..Settings::default()
    };
    let headed =
        |title: &str, wanted: &[&str]| find(sheets, title, |sheet| headers(sheet) == wanted);
    let mut network = Network::default();
    let mut each_row =
        |region: Option<Region>,
         read: &dyn Fn(&mut Network, &Reader<'_>, TidyRow<'_, '_>) -> Read<()>| {
            let Some(region) = region else { return Ok(()) };
            let mapping = units_of(&region);
            let table = TidyTable::new(TableId::new(0), &mapping, region);
            let reader = Reader::new(&table, &settings, network.time_unit);
            table
                .rows()
                .iter()
                .try_for_each(|row| read(&mut network, &reader, reader.tidy_row(row)))
        };
    each_row(
        headed(inputs::SHOP, &[inputs::MARK, "Value"])?,
        &|network, _, record| setting(network, record),
    )?;
    each_row(headed(inputs::NOTES, &["Note"])?, &|network, _, record| {
        network.notes.push(record.at(0).name());
        Ok(())
    })?;
    each_row(
        headed(inputs::CALENDARS, &["Calendar", "Hours"])?,
        &|network, _, record| {
            let name = Name::from(record.at(0).name());
            let known = network.calendars.position(|calendar| calendar.name == name);
            let id = known.unwrap_or_else(|| {
                network.calendars.push(Calendar {
                    name,
                    hours: Vec::new(),
                })
            });
            network.calendars[id].hours.push(record.at(1).name());
            Ok(())
        },
    )?;
    for list in List::ALL {
        let region = find(sheets, list.title(), |sheet| holds(sheet, list))?;
        each_row(region, &|network, reader, record| {
            enter(network, list, reader, record)
        })?;
    }
    each_row(
        headed(floor_sheet::TITLE, &floor_sheet::HEADERS)?,
        &|network, _, record| own_floor::enter(network, record),
    )?;
    Ok(network)
}

fn is_heading_of(spec: &Spec, header: &str) -> bool {
    header
        .split(" (")
        .next()
        .is_some_and(|label| label.trim().eq_ignore_ascii_case(spec.label))
}

fn setting(network: &mut Network, record: TidyRow<'_, '_>) -> Read<()> {
    let label = record.at(0).name();
    let field = record.at(1);
    match (
        &*label,
        Network::FIELDS
            .iter()
            .find(|known| is_heading_of(&known.spec, &label)),
    ) {
        (inputs::NAME, _) => network.name = field.name(),
        (inputs::TIME_UNIT, _) => {
            network.time_unit = TimeUnit::of_word(&field.name())
                .ok_or_else(|| field.unfit("second, minute, hour or day"))?
        }
        (_, Some(known)) if known.spec.kind == Kind::Cost && !field.is_blank(false) => {
            (known.set)(network, field.money()?.into())
        }
        (_, Some(known)) if !field.is_blank(true) => {
            (known.set)(network, value(field, &known.spec)?)
        }
        (_, Some(_)) => {}
        (_, None) => return Err(ImportFault::UnknownField(label).at(record.at(0).place())),
    }
    Ok(())
}

fn value(field: TypedCell<'_, '_>, spec: &Spec) -> Read<Value> {
    Ok(match (spec.kind, field.value()) {
        (_, CellValue::Formula) => return Err(ImportFault::Formula.at(field.place())),
        (Kind::Time, _) => field.time()?.into(),
        (Kind::Rate | Kind::Speed | Kind::Cost, _) => field.rate()?.into(),
        (Kind::Share, _) => field.share()?.into(),
        (Kind::Count, _) => field
            .number("a whole number within its limits", |number| {
                spec.admits(number)
            })?
            .into(),
        (Kind::Scv | Kind::Money, _) => field.number("a number", f64::is_finite)?.into(),
        _ => spec.value_of(&field.name()).ok_or_else(|| {
            field.unfit(if spec.kind == Kind::Flag {
                "yes or no"
            } else {
                "among the choices that the window offers"
            })
        })?,
    })
}

/// A record with the row's fields, and the position that the row gives.
fn filled<T: Record>(
    list: List,
    reader: &Reader<'_>,
    row: TidyRow<'_, '_>,
) -> Read<(T, Option<Position>)> {
    let mut record = T::default();
    let mut position = [None; 2];
    for (column, _) in row
        .raw
        .filled()
        .filter(|&(column, _)| column >= list.keys().len())
    {
        let field = row.at(column);
        let header = reader.header().at(column);
        if column >= reader.header().raw.cells.len() {
            return Err(ImportFault::BeyondHeader(field.name()).at(field.place()));
        }
        match (
            T::FIELDS
                .iter()
                .find(|known| is_heading_of(&known.spec, &header.name())),
            inputs::POSITION
                .iter()
                .position(|axis| *axis == header.name()),
        ) {
            (Some(known), _) => record.set(known.spec.key, value(field, &known.spec)?),
            (None, Some(axis)) => {
                position[axis] = Some(field.number("a number", |value| value.abs() < 1e7)? as f32)
            }
            (None, None) => return Err(ImportFault::UnknownField(header.name()).at(header.place())),
        }
    }
    Ok((record, position[0].zip(position[1])))
}

fn enter(network: &mut Network, list: List, reader: &Reader<'_>, row: TidyRow<'_, '_>) -> Read<()> {
    let name = Name::from(row.at(0).name());
    let owner = || {
        network
            .products
            .position(|product| product.name == name)
            .ok_or_else(|| row.at(0).unfit("a product of the Demand sheet"))
    };
    match list {
        List::Crews => {
            _ = network.crews.push(Crew {
                name,
                ..filled(list, reader, row)?.0
            })
        }
        List::Stations => {
            _ = network
                .stations
                .push(
                    filled(list, reader, row).map(|(station, position)| Station {
                        name,
                        position,
                        ..station
                    })?,
                )
        }
        List::Changeovers => {
            let station = network.stations.position(|station| station.name == name);
            let station =
                station.ok_or_else(|| row.at(0).unfit("a name from the Work centres sheet"))?;
            network.stations[station]
                .changeovers
                .push(filled(list, reader, row)?.0);
        }
        List::Sources => {
            _ = network
                .sources
                .push(filled(list, reader, row).map(|(source, position)| Source {
                    name,
                    position,
                    ..source
                })?)
        }
        List::Routes => _ = network.routes.push(filled::<Route>(list, reader, row)?.0),
        List::Transport => network.transport = Some(filled(list, reader, row)?.0),
        List::Products => {
            _ = network.products.push(Product {
                name,
                ..filled(list, reader, row)?.0
            })
        }
        List::Components => {
            let product = owner()?;
            network.products[product]
                .components
                .push(filled::<Component>(list, reader, row)?.0);
        }
        List::Operations => {
            let product = owner()?;
            let operation = filled::<Operation>(list, reader, row)?.0;
            let operations = &mut network.products[product].operations;
            let next = (operations.len() + 1) as f64;
            let step = row
                .at(1)
                .number("1 for a product's first step, then 2, and so on", |step| {
                    step.fract() == 0.0 && (1.0..=next).contains(&step)
                })?;
            match operations.get_mut(step as usize - 1) {
                Some(first) => first.alternatives.push(operation),
                None => operations.push(operation),
            }
        }
    }
    Ok(())
}
