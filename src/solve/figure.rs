//! Each figure of a solution, described once for the terminal, the window, the page and the workbook.

use super::results::{CrewResult, FeedResult, StationResult};
use super::solution::Solution;
use crate::model::{TimeUnit, Units};
use crate::support::table::Cell;
use crate::support::words::{figure, percent};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Rate,
    Parts,
    Time,
    Share,
    /// Per time unit.
    Money,
}

/// How the values of one measure are shown side by side.
#[derive(Clone, Copy)]
pub struct Scale<'a> {
    measure: Measure,
    units: &'a Units,
    times: TimeUnit,
}

impl Measure {
    /// A scale that suits values up to `largest`.
    pub fn scale(self, units: &Units, largest: f64) -> Scale<'_> {
        Scale {
            measure: self,
            units,
            times: units.time.for_time(largest),
        }
    }

    /// One value with its unit.
    pub fn text(self, value: f64, units: &Units) -> String {
        match self {
            Self::Rate => units.rate_text(value),
            Self::Parts => format!("{} {}", figure(value), units.parts()),
            Self::Time => units.time.time_text(value),
            Self::Share => percent(value),
            Self::Money => units.cost_text(value),
        }
    }

    /// A value in another time unit, in which every time is `stretch` times as large.
    pub fn rescaled(self, value: f64, stretch: f64) -> f64 {
        match self {
            Self::Rate | Self::Money => value / stretch,
            Self::Time => value * stretch,
            Self::Parts | Self::Share => value,
        }
    }
}

impl Scale<'_> {
    pub fn heading(self, label: &str) -> String {
        match (self.measure, &self.units.currency) {
            (Measure::Money, Some(currency)) => {
                format!("{label} ({currency}/{})", self.units.period())
            }
            (Measure::Rate | Measure::Money, _) => self.units.rate_heading(label),
            (Measure::Time, _) => self.times.heading(label),
            (Measure::Parts | Measure::Share, _) => label.into(),
        }
    }

    pub fn cell(self, value: Option<f64>) -> Cell {
        let Some(value) = value else {
            return Cell::Empty;
        };
        match self.measure {
            Measure::Rate | Measure::Money => Cell::Figure(self.units.shown_rate(value)),
            Measure::Time => Cell::Figure(value * self.units.time.length_in(self.times)),
            Measure::Parts => Cell::Figure(value),
            Measure::Share => Cell::Percent(value),
        }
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
                row.and_then(self.get)
            } else {
                None
            }
        };
        let values: Vec<Option<f64>> = rows.iter().map(value).collect();
        let scale = self
            .measure
            .scale(units, values.iter().flatten().copied().fold(0.0, f64::max));
        (
            scale.heading(self.label),
            values.into_iter().map(|value| scale.cell(value)).collect(),
        )
    }
}

impl Figure<Solution> {
    /// Half the width of its 95% interval, as a share of its value, if it was simulated.
    pub fn relative_interval(&self, solution: &Solution) -> Option<f64> {
        if self.key == CAPACITY.key {
            return solution.capacity.as_ref()?.relative_interval();
        }
        Some(solution.noise.as_ref()?.of(self.key)?.relative_interval())
    }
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
pub const PIECES: OfShop =
    OfShop::more("pieces", "Good pieces", Measure::Rate, |it| Some(it.pieces))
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

pub const OF_SHOP: [&OfShop; 10] = [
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
    OfFeed::more("pieces", "Good pieces", Measure::Rate, |it| Some(it.pieces))
        .when(|it, pieces| differs(pieces, Some(it.throughput))),
    OfFeed::less("lost", "Lost", Measure::Rate, |it| Some(it.lost)).if_any(),
    OfFeed::less("scrapped", "Scrapped", Measure::Rate, |it| {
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
