//! Reads a row of our own workbook's sheet of the floor.

use crate::exchange::floor_sheet::FloorRow;
use crate::exchange::import::apply::tables::TidyRow;
use crate::exchange::import::error::Read;
use crate::model::{Floor, Network, Obstacle, Picture, flag};

/// Two lengths side by side, unless both cells are empty.
fn pair(row: TidyRow<'_, '_>, column: usize) -> Read<Option<[f64; 2]>> {
    if row.at(column).is_blank(false) && row.at(column + 1).is_blank(false) {
        return Ok(None);
    }
    needed_pair(row, column).map(Some)
}

fn needed_pair(row: TidyRow<'_, '_>, column: usize) -> Read<[f64; 2]> {
    Ok([length(row, column)?, length(row, column + 1)?])
}

fn length(row: TidyRow<'_, '_>, column: usize) -> Read<f64> {
    row.at(column).number("a length in metres", f64::is_finite)
}

pub fn enter(network: &mut Network, row: TidyRow<'_, '_>) -> Read<()> {
    let word = row.at(0).name();
    let kind = FloorRow::ALL
        .into_iter()
        .find(|kind| kind.word().eq_ignore_ascii_case(&word));
    let kind = kind.ok_or_else(|| row.at(0).unfit("Floor, Work centre, Obstacle or Picture"))?;
    let name = row.at(1).name();
    let without_floor = || {
        row.at(0)
            .unfit("in order: the row of the Floor comes first")
    };
    match kind {
        FloorRow::Floor => {
            let gap = if row.at(7).is_blank(false) {
                0.0
            } else {
                length(row, 7)?
            };
            network.floor = Some(Floor {
                gap,
                ..Floor::empty(needed_pair(row, 4)?)
            });
        }
        FloorRow::Station => {
            let station = network
                .stations
                .iter_mut()
                .find(|station| *station.name == *name);
            let station =
                station.ok_or_else(|| row.at(1).unfit("a name from the Work centres sheet"))?;
            station.at = pair(row, 2)?;
            station.size = pair(row, 4)?;
            station.fixed = flag(&row.at(6).name()).ok_or_else(|| row.at(6).unfit("yes or no"))?;
        }
        FloorRow::Obstacle => {
            let obstacle = Obstacle {
                name: name.into(),
                at: needed_pair(row, 2)?,
                size: needed_pair(row, 4)?,
            };
            network
                .floor
                .as_mut()
                .ok_or_else(without_floor)?
                .obstacles
                .push(obstacle);
        }
        FloorRow::Picture => {
            let picture = Picture {
                file: name,
                at: needed_pair(row, 2)?,
                size: needed_pair(row, 4)?,
            };
            network.floor.as_mut().ok_or_else(without_floor)?.picture = Some(picture);
        }
    }
    Ok(())
}
