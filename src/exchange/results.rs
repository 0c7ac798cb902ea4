//! A solution as tables and sentences.

use crate::model::{Name, Units};
use crate::solve::capacity::ShopCapacity;
use crate::solve::figure::{self, Figure, HasIntervals, Measure};
use crate::solve::{FeedResult, Solution};
use crate::support::table::{Cell, Table};
use crate::support::words::{percent, significant};

/// One of the shop's own figures, in words.
pub struct Headline {
    pub figure: &'static Figure<Solution>,
    /// With its unit.
    pub value: String,
    /// The same time in working days, or what the figure counts.
    pub aside: Option<String>,
    /// Such as "± 0.4%".
    pub interval: Option<String>,
}

/// The figures that are worth a place for this shop.
pub fn headline(solution: &Solution) -> Vec<Headline> {
    let units = &solution.units;
    let line = |figure: &'static Figure<Solution>| {
        let value = figure.shown(solution)?;
        let aside = match figure.measure {
            Measure::Time => units.mean_working_days(value).map(working_days),
            Measure::Rate if figure.key == figure::CAPACITY.key => {
                solution.capacity.as_ref().map(ShopCapacity::remark)
            }
            _ => None,
        };
        let interval = if solution.is_settled() {
            figure.relative_interval(solution)
        } else {
            None
        };
        let interval = interval.map(|share| match figure.measure {
            Measure::Share => format!("± {:.1} pts", (100.0 * share * value).max(0.1)),
            _ => format!("± {}", percent(share.max(0.001))),
        });
        Some(Headline {
            figure,
            value: figure.text(solution)?,
            aside,
            interval,
        })
    };
    figure::OF_SHOP.into_iter().filter_map(line).collect()
}

fn working_days(days: f64) -> String {
    format!("{} working days", significant(days, 2))
}

/// Such as "95% ship within 4.2 working days (131 h by the clock)".
pub fn promise(feed: &FeedResult, units: &Units) -> Option<String> {
    let clock = units.time.time_text(feed.delivery_p95?);
    Some(
        match feed
            .open_delivery_p95
            .and_then(|open| units.working_days(open))
        {
            Some(days) => format!(
                "95% ship within {} ({clock} by the clock)",
                working_days(days)
            ),
            None => format!("95% ship within {clock}"),
        },
    )
}

fn table<'a, T: HasIntervals + 'a>(
    mut table: Table,
    figures: &[Figure<T>],
    rows: impl Iterator<Item = &'a T> + Clone,
    units: &Units,
) -> Table {
    for figure in figures {
        table.push_column(figure.column(rows.clone().map(Some), units));
    }
    table.without_empty_columns()
}

/// One row for each station, in file order.
pub fn stations(solution: &Solution) -> Table {
    let names = Table::of_column(
        "Stations",
        "Station",
        solution.stations.iter().map(|it| Cell::text(&it.name)),
    );
    table(
        names,
        &figure::OF_STATION,
        solution.stations.iter(),
        &solution.units,
    )
}

/// One row for each source, then one for each product.
pub fn feeds(solution: &Solution) -> Table {
    let (title, kind) = match (solution.sources.is_empty(), solution.products.is_empty()) {
        (true, _) => ("Products", "Product"),
        (_, true) => ("Sources", "Source"),
        _ => ("Sources and products", "Source or product"),
    };
    let names = Table::of_column(title, kind, solution.feeds().map(|it| Cell::text(&it.name)));
    table(
        names,
        &figure::OF_FEED,
        solution.sources.iter().chain(&solution.products),
        &solution.units,
    )
}

pub fn crews(solution: &Solution) -> Table {
    let names = Table::of_column(
        "Crews at work",
        "Crew",
        solution.crews.iter().map(|it| Cell::text(&it.name)),
    );
    table(
        names,
        &figure::OF_CREW,
        solution.crews.iter(),
        &solution.units,
    )
}

/// The rings that deadlock most often.
pub fn rings(solution: &Solution) -> Table {
    let unit = &solution.units;
    let rows = solution.rings.iter().map(|ring| {
        let round: Vec<&str> = ring
            .stations
            .iter()
            .chain(ring.stations.first())
            .map(|name: &Name| &**name)
            .collect();
        vec![
            Cell::Text(round.join(" › ")),
            Cell::Figure(unit.shown_rate(ring.swap_rate)),
        ]
    });
    Table::new(
        "Deadlocks",
        &["Ring that deadlocks", &unit.rate_heading("Swaps")],
        rows,
    )
}

/// Every table that has rows.
pub fn all(solution: &Solution) -> Vec<Table> {
    let tables = [
        stations(solution),
        crews(solution),
        feeds(solution),
        rings(solution),
    ];
    tables
        .into_iter()
        .filter(|table| !table.rows.is_empty())
        .collect()
}
