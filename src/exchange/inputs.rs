//! A network as tables that import again to the same network.

use super::import::{EXACT_NAMES, SHOP_NAME, TIME_UNIT};
use crate::model::{Network, Position, Product, Route, Source, Station, WhenFull};
use crate::support::table::{Cell, Table};

/// The labelled cells that the importer takes for the shop as a whole.
pub fn settings(network: &Network) -> [Vec<Cell>; 3] {
    let cells = [(SHOP_NAME, &*network.name), (TIME_UNIT, network.time_unit.word()), (EXACT_NAMES, "yes")];
    cells.map(|(label, value)| vec![Cell::text(label), Cell::text(value)])
}

/// Every table that has rows, with the positions of the cards or without.
pub fn all(network: &Network, with_positions: bool) -> Vec<Table> {
    let place = |position: Option<Position>| {
        let position = position.filter(|_| with_positions);
        [optional(position.map(|it| it.0)), optional(position.map(|it| it.1))]
    };
    let unit = network.time_unit;
    let per_unit = |quantity: &str| format!("{quantity} (per {})", unit.word());

    let station = |Station { name, rate, machines, capacity, scv, breakdowns, position }: &Station| {
        let capacity = capacity.map_or(Cell::text("unlimited"), Cell::given);
        let repairs = [breakdowns.map(|it| it.mtbf), breakdowns.map(|it| it.mttr)].map(optional);
        [
            &[Cell::text(name), optional(*rate), Cell::given(*machines), capacity, Cell::Given(*scv)][..],
            &repairs,
            &place(*position),
        ]
        .concat()
    };
    let (rate, mtbf, mttr) = (per_unit("Rate"), unit.heading("MTBF"), unit.heading("MTTR"));
    let columns = ["Work centre", &rate, "Machines", "Capacity", "SCV", &mtbf, &mttr, "Position x", "Position y"];
    let stations = Table::new("Work centres", &columns, network.stations.iter().map(station));

    let source = |Source { name, to, rate, when_full, position }: &Source| {
        let to = to.as_ref().map_or(Cell::Empty, Cell::text);
        [&[Cell::text(name), to, Cell::Given(*rate), choice(*when_full)][..], &place(*position)].concat()
    };
    let sources = Table::new(
        "Arrivals",
        &["Source", "To", &rate, "When full", "Position x", "Position y"],
        network.sources.iter().map(source),
    );

    let route =
        |Route { from, to, probability }: &Route| vec![Cell::text(from), Cell::text(to), Cell::Percent(*probability)];
    let routes = Table::new("Routes", &["From", "To", "Share"], network.routes.iter().map(route));

    let product =
        |product: &Product| vec![Cell::text(&product.name), Cell::Given(product.demand), choice(product.when_full)];
    let demand =
        Table::new("Demand", &["Product", &per_unit("Demand"), "When full"], network.products.iter().map(product));

    let operations = network.products.iter().flat_map(|product| {
        (1u32..).zip(&product.operations).map(|(step, it)| {
            vec![
                Cell::text(&product.name),
                Cell::given(step),
                Cell::text(&it.station),
                Cell::Given(it.time),
                optional(it.scv),
            ]
        })
    });
    let routing = Table::new("Routing", &["Product", "Step", "Work centre", &unit.heading("Time"), "SCV"], operations);

    let tables = [stations, sources, routes, demand, routing].into_iter();
    tables.filter(|table| !table.rows.is_empty()).map(Table::without_empty_columns).collect()
}

fn optional(value: Option<impl Into<f64>>) -> Cell {
    value.map_or(Cell::Empty, Cell::given)
}

fn choice(when_full: WhenFull) -> Cell {
    Cell::Text(format!("{when_full:?}"))
}
