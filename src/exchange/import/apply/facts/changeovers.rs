//! Lists and charts of changeovers.

use rustc_hash::FxHashMap;

use super::register::{agree, contradiction};
use crate::exchange::import::apply::tables::{Reader, TidyRow, TypedCell};
use crate::exchange::import::cells::{Place, listed_names, loose_key};
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::{Role, RowKind};

#[derive(Default)]
pub struct Changeovers<'a> {
    /// In the order met.
    pub all: Vec<ChangeoverFacts<'a>>,
    /// The pairs that a list names without a time, as "Red to Blue".
    pub untimed: Vec<String>,
    /// By the keys of the work centre and the two ends.
    places: FxHashMap<[String; 3], usize>,
}

/// Its ends are families or products, which only the routing can tell apart.
pub struct ChangeoverFacts<'a> {
    /// `None` for every work centre.
    pub station: Option<String>,
    pub from: String,
    pub to: String,
    pub time: f64,
    place: Place<'a>,
}

impl<'a> Changeovers<'a> {
    pub fn read(&mut self, reader: &Reader<'a>) -> Read<()> {
        // The user has left all set-ups out.
        if !reader.has(Role::Setup) {
            return Ok(());
        }
        let mut above = None;
        for row in reader.entries() {
            above = row.get(Role::WorkCentre).or(above);
            let named = above.map(TypedCell::name);
            let stations: Vec<Option<&str>> = match &named {
                Some(names) => listed_names(names, false).into_iter().map(Some).collect(),
                None => vec![None],
            };
            let from = row.need(Role::From)?.name();
            let times = times_in(reader, row)?;
            if let Some(to) = row.get(Role::To).map(TypedCell::name)
                && times.is_empty()
                && loose_key(&to) != loose_key(&from)
            {
                self.untimed.push(format!("{from} to {to}"));
            }
            for (to, cell) in times {
                for station in &stations {
                    let changeover = ChangeoverFacts {
                        station: station.map(String::from),
                        from: from.clone(),
                        to: to.clone(),
                        time: cell.time()?,
                        place: cell.place(),
                    };
                    self.add(changeover, cell)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, new: ChangeoverFacts<'a>, cell: TypedCell<'a, '_>) -> Read<()> {
        let key = [
            new.station.as_deref().unwrap_or_default(),
            &new.from,
            &new.to,
        ]
        .map(loose_key);
        let place = *self.places.entry(key).or_insert(self.all.len());
        match self.all.get(place) {
            None => self.all.push(new),
            Some(known) if agree(known.time, new.time) => {}
            Some(known) => {
                let what = format!("changeover to \"{}\"", new.to);
                return Err(cell.fail(contradiction(&new.from, &what, new.place, known.place)));
            }
        }
        Ok(())
    }
}

/// Each with the family or product that it leads to.
fn times_in<'a, 'r>(
    reader: &Reader<'a>,
    row: TidyRow<'a, 'r>,
) -> Read<Vec<(String, TypedCell<'a, 'r>)>> {
    let cells = row
        .all(Role::Setup)
        .filter(|cell| !cell.name().eq_ignore_ascii_case("x"));
    if reader.table.mapping.row == RowKind::ChangeoverChart {
        return Ok(cells.map(|cell| (cell.header(), cell)).collect());
    }
    let to = row.need(Role::To)?.name();
    Ok(cells.map(|cell| (to.clone(), cell)).collect())
}
