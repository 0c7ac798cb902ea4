//! The floor and all that stands on it, as one table.

use crate::model::{Footprint, Network, Point, Size};
use crate::support::table::{Cell, Table};

pub const TITLE: &str = "Floor";
pub const HEADERS: [&str; 8] = [
    "On the floor",
    "Name",
    "X (m)",
    "Y (m)",
    "Width (m)",
    "Depth (m)",
    "Fixed",
    "Gap (m)",
];

/// What a row is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FloorRow {
    Floor,
    Station,
    Obstacle,
    /// Its name is its file.
    Picture,
}

impl FloorRow {
    pub const ALL: [Self; 4] = [Self::Floor, Self::Station, Self::Obstacle, Self::Picture];

    pub fn word(self) -> &'static str {
        ["Floor", "Work centre", "Obstacle", "Picture"][self as usize]
    }

    fn cells(self, name: &str, at: Option<Point>, size: Option<Size>) -> Vec<Cell> {
        let pair = |pair: Option<[f64; 2]>| {
            pair.map_or([Cell::Empty, Cell::Empty], |it| it.map(Cell::Given))
        };
        [
            [Cell::text(self.word()), Cell::text(name)],
            pair(at),
            pair(size),
        ]
        .concat()
    }

    fn of_thing(self, name: &str, Footprint { at, size }: Footprint) -> Vec<Cell> {
        [self.cells(name, Some(at), Some(size)), vec![Cell::Empty; 2]].concat()
    }
}

pub fn table(network: &Network) -> Table {
    let mut rows = Vec::new();
    if let Some(floor) = &network.floor {
        rows.push(
            [
                FloorRow::Floor.cells("", None, Some(floor.size)),
                vec![Cell::Empty, Cell::Given(floor.gap)],
            ]
            .concat(),
        );
        rows.extend(
            floor
                .picture
                .iter()
                .map(|it| FloorRow::Picture.of_thing(&it.file, it.footprint())),
        );
        rows.extend(
            floor
                .obstacles
                .iter()
                .map(|it| FloorRow::Obstacle.of_thing(&it.name, it.footprint())),
        );
    }
    rows.extend(network.stations.iter().map(|it| {
        let fixed = if it.fixed {
            Cell::text("yes")
        } else {
            Cell::Empty
        };
        [
            FloorRow::Station.cells(&it.name, it.at, it.size),
            vec![fixed, Cell::Empty],
        ]
        .concat()
    }));
    Table::new(TITLE, &HEADERS, rows)
}
