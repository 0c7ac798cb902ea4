//! Each figure of a solution, described once for the terminal, the window, the page and the workbook.

pub use super::measure::{Estimate, Measure};
use super::results::{CrewResult, FeedResult, StationResult};
use super::solution::Solution;
use crate::model::Units;
use crate::support::table::Cell;

pub struct Figure<T> {
    /// Its name in JSON.
    pub key: &'static str,
    pub label: &'static str,
    pub measure: Measure,
    pub is_more_better: bool,
    /// `None` where it is unknown.
    get: fn(&T) -> Option<f64>,
    /// Whether this value tells something new.
    is_news: fn(&T, f64) -> bool,
}

/// A result whose figures may have been simulated.
pub trait HasIntervals {
    /// Half the width of the 95% interval of the figure that has this key and this value.
    fn interval(&self, key: &str, value: f64) -> Option<f64>;
}

impl HasIntervals for Solution {
    fn interval(&self, key: &str, value: f64) -> Option<f64> {
        Some(relative_interval(self, key)? * value.abs())
    }
}

impl HasIntervals for StationResult {
    fn interval(&self, key: &str, value: f64) -> Option<f64> {
        match key {
            "throughput" => self.throughput_ci95,
            "wip" => self.wip_ci95,
            "stay" => Some(self.wip_ci95? / self.wip * value),
            _ => None,
        }
    }
}

impl HasIntervals for FeedResult {
    fn interval(&self, key: &str, value: f64) -> Option<f64> {
        match key {
            "throughput" | "pieces" => Some(self.throughput_ci95? / self.throughput * value),
            // The other times are about as sure as the mean time to deliver.
            "lead_time" | "delivery_time" | "delivery_p95" => {
                Some(self.delivery_time_ci95? / self.delivery_time? * value)
            }
            "on_time" => self.on_time_ci95,
            _ => None,
        }
    }
}

impl HasIntervals for CrewResult {
    fn interval(&self, _: &str, _: f64) -> Option<f64> {
        None
    }
}

impl<T> Figure<T> {
    const fn less(
        key: &'static str,
        label: &'static str,
        measure: Measure,
        get: fn(&T) -> Option<f64>,
    ) -> Self {
        Self {
            key,
            label,
            measure,
            is_more_better: false,
            get,
            is_news: |_, _| true,
        }
    }

    const fn more(
        key: &'static str,
        label: &'static str,
        measure: Measure,
        get: fn(&T) -> Option<f64>,
    ) -> Self {
        Self {
            is_more_better: true,
            ..Self::less(key, label, measure, get)
        }
    }

    const fn when(self, is_news: fn(&T, f64) -> bool) -> Self {
        Self { is_news, ..self }
    }

    const fn if_any(self) -> Self {
        self.when(|_, value| value > 1e-9)
    }

    pub fn value(&self, of: &T) -> Option<f64> {
        (self.get)(of)
    }

    /// The value, if it is worth a place.
    pub fn shown(&self, of: &T) -> Option<f64> {
        self.value(of).filter(|&value| (self.is_news)(of, value))
    }
}

impl<T: HasIntervals> Figure<T> {
    pub fn estimate(&self, of: &T) -> Option<Estimate> {
        let value = self.value(of)?;
        Some(Estimate {
            value,
            interval: of.interval(self.key, value),
        })
    }

    /// Its heading, and a cell for each of `rows`. They are empty if none is worth a place.
    pub fn column<'a>(
        &self,
        rows: impl Iterator<Item = Option<&'a T>>,
        units: &Units,
    ) -> (String, Vec<Cell>)
    where
        T: 'a,
    {
        let rows: Vec<Option<&T>> = rows.collect();
        let is_news = rows.iter().flatten().any(|row| self.shown(row).is_some());
        let value = |row: &Option<_>| {
            if is_news {
                row.and_then(|row| self.estimate(row))
            } else {
                None
            }
        };
        let values: Vec<Option<Estimate>> = rows.iter().map(value).collect();
        let scale = self.measure.scale(
            units,
            values
                .iter()
                .flatten()
                .map(|it| it.value)
                .fold(0.0, f64::max),
        );
        (
            scale.heading(self.label),
            values.into_iter().map(|value| scale.cell(value)).collect(),
        )
    }
}

impl Figure<Solution> {
    /// Half the width of its 95% interval, as a share of its value, if it was simulated.
    pub fn relative_interval(&self, solution: &Solution) -> Option<f64> {
        relative_interval(solution, self.key)
    }

    /// With its unit.
    pub fn text(&self, solution: &Solution) -> Option<String> {
        Some(self.measure.text(self.estimate(solution)?, &solution.units))
    }

    /// In the time unit of `units`, whatever that of the solution.
    pub fn estimate_in(&self, solution: &Solution, units: &Units) -> Option<Estimate> {
        let stretch = solution.units.time.length_in(units.time);
        Some(self.measure.rescaled(self.estimate(solution)?, stretch))
    }

    /// Its heading and its value in each of several shops, if it is worth a place for one of them.
    pub fn row<'a>(
        &self,
        solutions: impl Iterator<Item = Option<&'a Solution>> + Clone,
    ) -> Option<Vec<Cell>> {
        let (first, value) = solutions
            .clone()
            .flatten()
            .find_map(|it| Some((it, self.shown(it)?)))?;
        let scale = self.measure.scale(&first.units, value);
        let cells =
            solutions.map(|it| scale.cell(it.and_then(|it| self.estimate_in(it, &first.units))));
        Some(
            std::iter::once(Cell::Text(scale.heading(self.label)))
                .chain(cells)
                .collect(),
        )
    }
}

fn relative_interval(solution: &Solution, key: &str) -> Option<f64> {
    if key == CAPACITY.key {
        return solution.capacity.as_ref()?.relative_interval();
    }
    Some(solution.noise.as_ref()?.of(key)?.relative_interval())
}

fn differs(value: f64, other: Option<f64>) -> bool {
    other.is_none_or(|other| (value - other).abs() > 1e-6 * other)
}

type OfShop = Figure<Solution>;
type OfStation = Figure<StationResult>;
type OfFeed = Figure<FeedResult>;

pub const THROUGHPUT: OfShop = OfShop::more("throughput", "Throughput", Measure::Rate, |it| {
    Some(it.throughput)
});
pub const PIECES: OfShop = OfShop::more("pieces", "Good pieces", Measure::PieceRate, |it| {
    Some(it.pieces)
})
.when(|it, _| it.units.has_lots);
pub const CAPACITY: OfShop = OfShop::more("capacity", "Capacity", Measure::Rate, |it| {
    Some(it.capacity.as_ref()?.orders)
});
pub const WIP: OfShop = OfShop::less("wip", "WIP", Measure::Parts, |it| Some(it.wip));
pub const LEAD_TIME: OfShop = OfShop::less("lead_time", "Lead time", Measure::Time, |it| {
    Some(it.lead_time)
});
pub const DELIVERY_TIME: OfShop =
    OfShop::less("delivery_time", "Delivery time", Measure::Time, |it| {
        it.delivery_time
    })
    .when(|it, time| differs(time, Some(it.lead_time)));
pub const ON_TIME: OfShop = OfShop::more("on_time", "On time", Measure::Share, |it| it.on_time);
pub const LOST: OfShop = OfShop::less("lost_share", "Orders lost", Measure::Share, |it| {
    Some(it.lost_share())
})
.when(|_, share| share >= 5e-4);
pub const COST: OfShop = OfShop::less("cost", "Cost", Measure::Money, |it| Some(it.cost)).if_any();
pub const PROFIT: OfShop = OfShop::more("profit", "Profit", Measure::Money, |it| Some(it.profit))
    .when(|it, profit| profit != -it.cost);

pub const DISTANCE: OfShop =
    OfShop::less("distance", "Distance", Measure::Distance, |it| it.distance).if_any();
pub const VEHICLES_BUSY: OfShop =
    OfShop::less("vehicles_busy", "Vehicles busy", Measure::Share, |it| {
        Some(it.transport?.busy)
    });
pub const EMPTY_DISTANCE: OfShop =
    OfShop::less("empty_distance", "Empty runs", Measure::Distance, |it| {
        Some(it.transport?.empty_distance)
    });

pub const OF_SHOP: [&OfShop; 13] = [
    &THROUGHPUT,
    &PIECES,
    &CAPACITY,
    &WIP,
    &LEAD_TIME,
    &DELIVERY_TIME,
    &ON_TIME,
    &LOST,
    &COST,
    &PROFIT,
    &DISTANCE,
    &VEHICLES_BUSY,
    &EMPTY_DISTANCE,
];

pub const OF_STATION: [OfStation; 10] = [
    OfStation::more("throughput", "Throughput", Measure::Rate, |it| {
        Some(it.throughput)
    }),
    OfStation::less("wip", "WIP", Measure::Parts, |it| Some(it.wip)),
    OfStation::less("stay", "Stay", Measure::Time, |it| Some(it.visit_time())),
    OfStation::more("working", "Working", Measure::Share, |it| Some(it.working)),
    OfStation::less("setting_up", "(set-up)", Measure::Share, |it| {
        Some(it.setting_up)
    })
    .if_any(),
    OfStation::less("blocked", "Blocked", Measure::Share, |it| Some(it.blocked)),
    OfStation::less("starved", "Starved", Measure::Share, |it| Some(it.starved)),
    OfStation::less("awaiting_operator", "(no operator)", Measure::Share, |it| {
        Some(it.awaiting_operator)
    })
    .if_any(),
    OfStation::less("down", "Down", Measure::Share, |it| Some(it.down)).if_any(),
    OfStation::more("open", "Open", Measure::Share, |it| Some(it.open))
        .when(|_, share| share < 1.0),
];

pub const OF_FEED: [OfFeed; 9] = [
    OfFeed::more("throughput", "Throughput", Measure::Rate, |it| {
        Some(it.throughput)
    }),
    OfFeed::more("pieces", "Good pieces", Measure::PieceRate, |it| {
        Some(it.pieces)
    })
    .when(|it, pieces| differs(pieces, Some(it.throughput))),
    OfFeed::less("lost", "Lost", Measure::Rate, |it| Some(it.lost)).if_any(),
    OfFeed::less("scrapped", "Scrapped", Measure::PieceRate, |it| {
        Some(it.scrapped)
    })
    .if_any(),
    OfFeed::less("backlog", "Backlog", Measure::Parts, |it| Some(it.backlog)).if_any(),
    OfFeed::less("lead_time", "Lead time", Measure::Time, |it| it.lead_time),
    OfFeed::less("delivery_time", "Delivery", Measure::Time, |it| {
        it.delivery_time
    })
    .when(|it, time| differs(time, it.lead_time)),
    OfFeed::less("delivery_p95", "95% within", Measure::Time, |it| {
        it.delivery_p95
    }),
    OfFeed::more("on_time", "On time", Measure::Share, |it| it.on_time),
];

pub const OF_CREW: [Figure<CrewResult>; 1] = [Figure::less("busy", "Busy", Measure::Share, |it| {
    Some(it.busy)
})];
