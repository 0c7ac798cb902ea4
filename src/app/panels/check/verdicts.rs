//! What each method says of one shop.

use std::sync::Arc;

use crate::model::{Shop, Units};
use crate::solve::simulation::events_in;
use crate::solve::{Method, Options, Solution, StationResult, exact, solve_shop};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};

/// A larger chain takes more than a few seconds, and is solved only on request.
const MOST_STATES: f64 = 600_000.0;
const SECONDS: f64 = 1.0;

#[derive(Clone)]
pub struct Verdicts {
    pub units: Units,
    /// The most trustworthy comes last.
    pub solutions: Vec<Arc<Solution>>,
    /// Why the other methods are missing, without their ways out.
    pub refusals: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ComparedFigure {
    #[default]
    Wip,
    Throughput,
    Blocked,
    Full,
}

impl ComparedFigure {
    pub const ALL: [Self; 4] = [Self::Wip, Self::Throughput, Self::Blocked, Self::Full];

    pub fn title(self) -> &'static str {
        ["WIP", "Throughput", "Share blocked", "Chance full"][self as usize]
    }

    /// The value, and half the width of its interval if it has one.
    pub fn of(self, station: &StationResult, unit: &Units) -> (f64, Option<f64>) {
        match self {
            Self::Wip => (station.wip, station.wip_ci95),
            Self::Throughput => (
                unit.shown_rate(station.throughput),
                station.throughput_ci95.map(|half| unit.shown_rate(half)),
            ),
            Self::Blocked => (station.blocked, None),
            Self::Full => (station.full(), None),
        }
    }
}

impl Verdicts {
    /// Asks each method in turn, and hands `interim` what it has so far. `own_result` is the headline's, which serves
    /// for its method.
    pub fn find(
        shop: &Arc<Shop>,
        own_result: &dyn Fn() -> Option<Arc<Solution>>,
        control: &Control,
        interim: &dyn Fn(Self),
    ) -> Self {
        let mut verdicts = Self {
            units: shop.units.clone(),
            solutions: Vec::new(),
            refusals: Vec::new(),
        };
        for method in [
            Method::Paper,
            Method::Refined,
            Method::Simulation,
            Method::Exact,
        ] {
            if method == Method::Exact
                && exact::estimate_states(shop).is_ok_and(|states| states > MOST_STATES)
            {
                verdicts
                    .refusals
                    .push("The exact chain is too large for a quick check.".into());
                continue;
            }
            let options = Options {
                events: Some(events_in(shop, SECONDS)),
                ..Options::new(method)
            };
            let known = (method == Method::Simulation).then(own_result).flatten();
            let known = known.filter(|known| known.method == method);
            match known.map_or_else(|| solve_shop(shop, &options, control).map(Arc::new), Ok) {
                Ok(solution) => verdicts.solutions.push(solution),
                Err(reason) => verdicts.refusals.push(reason.cause()),
            }
            interim(verdicts.clone());
        }
        verdicts.refusals.dedup();
        verdicts
    }

    pub fn truth(&self) -> Option<&Solution> {
        self.solutions
            .last()
            .map(|solution| &**solution)
            .filter(|solution| !solution.method.is_decomposition())
    }

    pub fn standard(&self) -> String {
        self.truth()
            .map(|truth| format!("Errors are against the {} method.", truth.method))
            .unwrap_or_default()
    }

    /// The whole shop's throughput and WIP, then the figure at each station.
    pub fn table(&self, figure: ComparedFigure) -> Table {
        let unit = &self.units;
        let is_judged = self.truth().is_some();
        let row = |name: String, value: &dyn Fn(&Solution) -> (f64, Option<f64>)| {
            let truth = self
                .truth()
                .map(|truth| value(truth).0)
                .filter(|&truth| truth > 1e-9);
            let cells = self.solutions.iter().flat_map(|solution| {
                let (own, half) = value(solution);
                let error = if solution.method.is_decomposition() {
                    truth.map(|truth| Cell::Change(own / truth - 1.0))
                } else {
                    None
                };
                [
                    half.map_or(Cell::Figure(own), |interval| Cell::FigureWithin {
                        value: own,
                        interval,
                    }),
                    error
                        .or(half.map(|half| Cell::Percent(half / own.max(1e-300))))
                        .unwrap_or(Cell::Empty),
                ]
            });
            std::iter::once(Cell::Text(name)).chain(cells).collect()
        };
        let shop = [
            row(unit.rate_heading("Shop throughput"), &|it| {
                (
                    unit.shown_rate(it.throughput),
                    it.throughput_ci95.map(|half| unit.shown_rate(half)),
                )
            }),
            row("Shop WIP".into(), &|it| (it.wip, it.wip_ci95)),
        ];
        let stations = self
            .solutions
            .iter()
            .take(1)
            .flat_map(|first| first.stations.iter_enumerated());
        let stations = stations.map(|(id, station)| {
            row(station.name.to_string(), &|it| {
                figure.of(&it.stations[id], unit)
            })
        });
        let titles = self.solutions.iter().flat_map(|it| {
            [
                it.method.title(),
                if is_judged && it.method.is_decomposition() {
                    "Error"
                } else {
                    "± 95%"
                },
            ]
        });
        let columns: Vec<&str> = std::iter::once("Station").chain(titles).collect();
        Table::new("Check", &columns, shop.into_iter().chain(stations)).without_empty_columns()
    }
}
