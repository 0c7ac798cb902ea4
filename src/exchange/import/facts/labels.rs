//! Labelled cells near the top of a sheet, such as "Hours per week | 40".

use crate::exchange::import::cells::{Row, Value};
use crate::exchange::import::columns::{Column, Role};
use crate::exchange::import::error::{Fault, Read};
use crate::exchange::import::settings::Settings;
use crate::exchange::import::tables::{Block, working_hours};
use crate::model::{TimeUnit, Week};

/// Workbooks that go with version 1 of the file have these three.
const SHOP_NAME: &str = "Shop name";
const TIME_UNIT: &str = "Shop time unit";
const EXACT_NAMES: &str = "Exact names";

/// What the user gave stands; the cells fill in the rest.
pub fn complete(settings: &mut Settings, blocks: &[Block]) -> Read<()> {
    for block in blocks {
        for row in block.sheet.rows.iter().take(30) {
            read(settings, block, row)?;
        }
    }
    Ok(())
}

fn read(settings: &mut Settings, block: &Block, row: &Row) -> Read<()> {
    let mut filled = row.filled();
    let (Some((_, label)), Some((column, value)), None) = (filled.next(), filled.next(), filled.next()) else {
        return Ok(());
    };
    let (label, text, place) = (label.text(), value.text(), block.place(row, column));
    let Column { claim, period, .. } = Column::new(&label);
    match (&*label, claim, period, value) {
        (SHOP_NAME, .., Value::Text(name)) => settings.name = Some(name.to_string()),
        (TIME_UNIT, ..) => settings.shop_unit = TimeUnit::of_word(&text),
        (EXACT_NAMES, ..) => settings.exact_names = text == "yes",
        (_, Some(Role::Hours), Some(_), Value::Formula) => return Err(Fault::Formula.at(place)),
        (_, Some(Role::Hours), Some(period), _) if value.looks_numeric() => {
            let wanted = "hours, such as 40, 7:30 or 2 x 8";
            let unfit = || Fault::Unfit { header: label.to_string(), text: text.to_string(), wanted }.at(place);
            settings.hours.entry(period).or_insert(working_hours(value, settings.decimal).ok_or_else(unfit)?);
        }
        (_, Some(Role::Calendar), ..) if settings.week.is_none() => settings.week = Week::parse_line(&text).ok(),
        _ => {}
    }
    Ok(())
}
