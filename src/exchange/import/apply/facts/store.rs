//! What the tables say about each station and product, and where they say it.

use super::changeovers::Changeovers;
use super::discrepancy::{self, Discrepancy, Topic};
use super::open_time::OpenTime;
use super::order_book::OrderBook;
use super::register::{Entry, Figures, Register};
use super::work::Work;
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::apply::tables::Reader;
use crate::exchange::import::cells::Place;
use crate::exchange::import::mapping::{Role, SharedSteps};
use crate::exchange::import::units::Span;
use crate::model::{
    Batch, CrewId, Point, Position, ProductId, Rule, Size, StationId, TimeUnit, Transit, Week,
    WhenFull,
};

/// Times and rates are in `unit`, and count open time.
pub struct Facts<'a> {
    pub unit: TimeUnit,
    pub week: Option<Week>,
    /// That over which the tables count their demand.
    pub period: Option<Span>,
    /// For the whole shop.
    pub takt: Option<f64>,
    pub stations: Register<'a, StationId, StationFacts<'a>>,
    pub products: Register<'a, ProductId, ProductFacts<'a>>,
    pub crews: Register<'a, CrewId, CrewFacts<'a>>,
    pub order_book: OrderBook,
    pub sources: Vec<SourceFacts>,
    pub routes: Vec<RouteFacts>,
    pub changeovers: Changeovers<'a>,
    pub currency: Option<&'static str>,
    pub notes: Vec<String>,
    pub discrepancies: Vec<Discrepancy>,
}

#[derive(Default)]
pub struct StationFacts<'a> {
    pub figures: Figures<'a>,
    pub open_time: Option<OpenTime>,
    /// As a log shows it, in orders.
    pub batch: Option<Batch>,
    pub crew: Option<CrewId>,
    pub backup_crews: Vec<CrewId>,
    /// The rule, then its tie-breaks.
    pub rules: Vec<Rule>,
    /// Whether its machine cost is one for an hour, a shift or a day of work.
    pub is_cost_hourly: bool,
    pub position: Option<Position>,
    pub at: Option<Point>,
    pub size: Option<Size>,
    pub is_fixed: Option<bool>,
    /// Whether a table of work centres or machines has it.
    pub is_listed: bool,
    /// Whether that table gives times or rates.
    pub has_time_column: bool,
}

impl StationFacts<'_> {
    /// Whether its one cost is for the hours that it is open.
    pub fn has_running_cost_alone(&self) -> bool {
        self.is_cost_hourly && self.figures.get(Role::RunningCost).is_none()
    }
}

#[derive(Default)]
pub struct CrewFacts<'a> {
    pub figures: Figures<'a>,
    pub week: Option<Week>,
}

#[derive(Default)]
pub struct ProductFacts<'a> {
    pub figures: Figures<'a>,
    /// The sum of its lines in tables of demand.
    pub ordered: Option<f64>,
    pub order_sizes: Mean,
    /// From order to due date.
    pub allowances: Mean,
    pub priorities: Mean,
    pub is_demand_in_lots: bool,
    /// The size of its batches, for want of a stated lot size.
    pub usual_lot: Option<f64>,
    /// That of a log, for want of a stated one.
    pub past_demand: Option<f64>,
    pub arrival_scv: Option<f64>,
    /// The hours in which its orders come, where they are not the shop's.
    pub week: Option<Week>,
    pub when_full: Option<WhenFull>,
    pub family: Option<String>,
    pub operations: Vec<OperationFacts<'a>>,
    pub has_faulty_step: bool,
    pub shared_steps: SharedSteps,
    /// Each with its quantity.
    pub components: Vec<(ProductId, f64)>,
}

#[derive(Clone, Copy, Default)]
pub struct Mean {
    sum: f64,
    pub count: usize,
}

impl Mean {
    pub fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1;
    }

    pub fn get(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / self.count as f64)
    }
}

#[derive(Clone)]
pub struct OperationFacts<'a> {
    pub step: Option<f64>,
    pub step_name: Option<String>,
    pub place: Place<'a>,
    /// Any one of them does it.
    pub stations: Vec<StationId>,
    pub work: Work,
}

impl OperationFacts<'_> {
    pub fn shares_step_with(&self, other: &Self) -> bool {
        let is_marked = self.step.is_some() || self.step_name.is_some();
        is_marked && self.step == other.step && self.step_name == other.step_name
    }
}

pub struct SourceFacts {
    pub name: String,
    pub to: StationId,
    pub rate: f64,
    pub arrival_scv: Option<f64>,
    /// As that of a product.
    pub week: Option<Week>,
    pub when_full: Option<WhenFull>,
    pub position: Option<Position>,
}

pub struct RouteFacts {
    pub from: StationId,
    pub to: StationId,
    pub share: f64,
    pub transit: Transit,
}

impl SourceFacts {
    pub fn new(name: String, to: StationId, rate: f64) -> Self {
        Self {
            name,
            to,
            rate,
            arrival_scv: None,
            week: None,
            when_full: None,
            position: None,
        }
    }
}

impl Facts<'_> {
    pub fn new(settings: &Settings, unit: TimeUnit) -> Self {
        Self {
            unit,
            week: settings.week.clone(),
            period: settings.demand.map(|demand| demand.per),
            takt: None,
            stations: Register::new(settings),
            products: Register::new(settings),
            crews: Register::new(settings),
            order_book: OrderBook::default(),
            sources: Vec::new(),
            routes: Vec::new(),
            changeovers: Changeovers::default(),
            currency: None,
            notes: Vec::new(),
            discrepancies: Vec::new(),
        }
    }

    pub fn has_operations(&self) -> bool {
        self.products
            .entries
            .iter()
            .any(|entry| !entry.facts.operations.is_empty() || entry.facts.has_faulty_step)
    }

    pub fn has_station_times(&self) -> bool {
        let is_timed = |entry: &Entry<'_, StationFacts<'_>>| entry.facts.has_time_column;
        self.stations.entries.iter().any(is_timed)
    }

    pub fn has_routing(&self) -> bool {
        !self.routes.is_empty() || !self.sources.is_empty() || self.has_operations()
    }

    pub fn disagree(&mut self, topic: Topic, text: String) {
        self.discrepancies.push(Discrepancy { topic, text });
    }

    pub fn compare_totals(&mut self, reader: &Reader<'_>) {
        self.discrepancies.extend(discrepancy::of_totals(reader));
    }
}
