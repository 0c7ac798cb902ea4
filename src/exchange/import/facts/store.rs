//! What the tables say about each station and product, and where they say it.

use super::register::{Figures, Register};
use crate::exchange::import::cells::Place;
use crate::exchange::import::columns::Period;
use crate::exchange::import::settings::Settings;
use crate::model::{CrewId, Position, ProductId, StationId, TimeUnit, Week, WhenFull};

/// Times and rates are in `unit`, and count open time.
pub struct Facts<'a> {
    pub unit: TimeUnit,
    pub week: Option<Week>,
    /// That in which the tables give their demand.
    pub period: Option<Period>,
    pub stations: Register<'a, StationId, StationFacts<'a>>,
    pub products: Register<'a, ProductId, ProductFacts<'a>>,
    pub crews: Register<'a, CrewId, CrewFacts<'a>>,
    pub sources: Vec<SourceFacts>,
    pub routes: Vec<RouteFacts>,
    pub currency: Option<&'static str>,
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct StationFacts<'a> {
    pub figures: Figures<'a>,
    pub week: Option<Week>,
    pub crew: Option<CrewId>,
    /// The header of a lone "capacity", which may have meant the machines.
    pub doubtful_capacity: Option<String>,
    pub position: Option<Position>,
}

#[derive(Default)]
pub struct CrewFacts<'a> {
    pub figures: Figures<'a>,
    pub week: Option<Week>,
}

#[derive(Default)]
pub struct ProductFacts<'a> {
    pub figures: Figures<'a>,
    pub is_demand_in_lots: bool,
    /// The size of its orders or batches, for want of a stated lot size.
    pub usual_lot: Option<f64>,
    /// That of a log, for want of a stated one.
    pub past_demand: Option<f64>,
    pub arrival_scv: Option<f64>,
    pub when_full: Option<WhenFull>,
    pub family: Option<String>,
    pub operations: Vec<OperationFacts<'a>>,
    /// Each with its quantity.
    pub components: Vec<(ProductId, f64, Place<'a>)>,
}

#[derive(Clone)]
pub struct OperationFacts<'a> {
    pub step: Option<f64>,
    pub place: Place<'a>,
    /// Any one of them does it.
    pub stations: Vec<StationId>,
    pub work: Work,
}

#[derive(Clone, Default, PartialEq)]
pub struct Work {
    pub per_piece: f64,
    pub per_lot: f64,
    pub setup: Option<f64>,
    pub scv: Option<f64>,
    pub scrap: Option<f64>,
    pub travel_after: Option<f64>,
    pub family: Option<String>,
}

pub struct SourceFacts {
    pub name: String,
    pub to: StationId,
    pub rate: f64,
    pub when_full: WhenFull,
    pub position: Option<Position>,
}

pub struct RouteFacts {
    pub from: StationId,
    pub to: StationId,
    pub share: f64,
    pub travel: f64,
}

impl SourceFacts {
    pub fn new(name: String, to: StationId, rate: f64) -> Self {
        Self { name, to, rate, when_full: WhenFull::Lose, position: None }
    }
}

impl Facts<'_> {
    pub fn new(settings: &Settings, unit: TimeUnit) -> Self {
        Self {
            unit,
            week: settings.week.clone(),
            period: settings.per,
            stations: Register::new(settings),
            products: Register::new(settings),
            crews: Register::new(settings),
            sources: Vec::new(),
            routes: Vec::new(),
            currency: None,
            notes: Vec::new(),
        }
    }

    /// Adds a note unless it is there.
    pub fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|other| other == note) {
            self.notes.push(note.into());
        }
    }
}
