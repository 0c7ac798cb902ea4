//! A solution as tables and sentences.

use crate::model::{Name, TimeUnit};
use crate::solve::{FeedResult, Solution, StationResult};
use crate::support::table::{Cell, Table};
use crate::support::words::figure;

/// Throughput, WIP and lead time, each with its name and unit.
pub fn headline(solution: &Solution, unit: TimeUnit) -> [(&'static str, String); 3] {
    [
        ("Throughput", unit.rate_text(solution.throughput)),
        ("WIP", format!("{} parts", figure(solution.wip))),
        ("Lead time", unit.time_text(solution.lead_time)),
    ]
}

/// One row for each station, in file order.
pub fn stations(solution: &Solution, unit: TimeUnit) -> Table {
    let visits = unit.for_time(solution.stations.iter().map(StationResult::visit_time).fold(0.0, f64::max));
    let breaks_down = solution.stations.iter().any(|station| station.down > 0.0);
    let row = |station: &StationResult| {
        vec![
            Cell::text(&station.name),
            Cell::Figure(unit.shown_rate(station.throughput)),
            Cell::Figure(station.wip),
            Cell::Figure(station.visit_time() * unit.length_in(visits)),
            Cell::Percent(station.working),
            Cell::Percent(station.blocked),
            Cell::Percent(station.starved),
            if breaks_down { Cell::Percent(station.down) } else { Cell::Empty },
        ]
    };
    let (throughput, visit) = (unit.rate_heading("Throughput"), visits.heading("Stay"));
    let columns = ["Station", &throughput, "WIP", &visit, "Working", "Blocked", "Starved", "Down"];
    Table::new("Stations", &columns, solution.stations.iter().map(row)).without_empty_columns()
}

/// One row for each source, then one for each product.
pub fn feeds(solution: &Solution, unit: TimeUnit) -> Table {
    let times = unit.for_time(solution.lead_time);
    let row = |feed: &FeedResult| {
        vec![
            Cell::text(&feed.name),
            Cell::Figure(unit.shown_rate(feed.throughput)),
            Cell::Figure(unit.shown_rate(feed.lost)),
            feed.lead_time.map_or(Cell::Empty, |time| Cell::Figure(time * unit.length_in(times))),
        ]
    };
    let (title, kind) = match (solution.sources.is_empty(), solution.products.is_empty()) {
        (true, _) => ("Products", "Product"),
        (_, true) => ("Sources", "Source"),
        _ => ("Sources and products", "Source or product"),
    };
    let columns = [kind, &unit.rate_heading("Throughput"), &unit.rate_heading("Lost"), &times.heading("Lead time")];
    Table::new(title, &columns, solution.sources.iter().chain(&solution.products).map(row)).without_empty_columns()
}

/// The rings that deadlock most often.
pub fn rings(solution: &Solution, unit: TimeUnit) -> Table {
    let rows = solution.rings.iter().map(|ring| {
        let round: Vec<&str> = ring.stations.iter().chain(ring.stations.first()).map(|name: &Name| &**name).collect();
        vec![Cell::Text(round.join(" › ")), Cell::Figure(unit.shown_rate(ring.swap_rate))]
    });
    Table::new("Deadlocks", &["Ring that deadlocks", &unit.rate_heading("Swaps")], rows)
}

/// Every table that has rows.
pub fn all(solution: &Solution, unit: TimeUnit) -> Vec<Table> {
    let tables = [stations(solution, unit), feeds(solution, unit), rings(solution, unit)];
    tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
}
