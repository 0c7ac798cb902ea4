//! What the tables say about each station and product, and where they say it.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::record::{Field, Read};
use super::sheet::Place;
use super::{Fault, Settings};
use crate::model::{TimeUnit, WhenFull};

pub struct Facts<'a> {
    pub unit: TimeUnit,
    pub stations: Register<'a, StationFacts<'a>>,
    pub products: Register<'a, ProductFacts<'a>>,
    pub sources: Vec<SourceFacts>,
    /// From, to and share, by index into `stations`.
    pub routes: Vec<(usize, usize, f64)>,
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct StationFacts<'a> {
    pub rate: Fact<'a, f64>,
    pub machines: Fact<'a, f64>,
    pub capacity: Fact<'a, f64>,
    pub waiting_places: Fact<'a, f64>,
    pub scv: Fact<'a, f64>,
    pub mtbf: Fact<'a, f64>,
    pub mttr: Fact<'a, f64>,
    pub position: Option<(f32, f32)>,
}

#[derive(Default)]
pub struct ProductFacts<'a> {
    /// In pieces.
    pub demand: Fact<'a, f64>,
    pub is_demand_in_lots: bool,
    pub lot_size: Fact<'a, f64>,
    pub when_full: Fact<'a, WhenFull>,
    pub operations: Vec<OperationFacts<'a>>,
}

#[derive(Clone, Copy)]
pub struct OperationFacts<'a> {
    pub step: Option<f64>,
    pub place: Place<'a>,
    pub work: Work,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Work {
    pub station: usize,
    pub per_piece: f64,
    pub per_lot: f64,
    pub setup: f64,
    pub scv: Option<f64>,
}

pub struct SourceFacts {
    pub name: String,
    pub to: usize,
    pub rate: f64,
    pub when_full: WhenFull,
    pub position: Option<(f32, f32)>,
}

/// A value that several rows may give, as long as they agree.
pub struct Fact<'a, T>(Option<(T, Place<'a>)>);

impl<T> Default for Fact<'_, T> {
    fn default() -> Self {
        Self(None)
    }
}

pub trait Agrees: Copy {
    fn agrees(self, other: Self) -> bool;
}

impl Agrees for f64 {
    fn agrees(self, other: Self) -> bool {
        self == other || (self / other - 1.0).abs() < 1e-9
    }
}

impl Agrees for WhenFull {
    fn agrees(self, other: Self) -> bool {
        self == other
    }
}

impl<'a, T: Agrees> Fact<'a, T> {
    pub fn get(&self) -> Option<T> {
        self.0.map(|(value, _)| value)
    }

    pub fn with_place(&self) -> Option<(T, Place<'a>)> {
        self.0
    }

    /// Takes the value of `field`, if there is one, as the `what` of `name`.
    pub fn learn<'r>(
        &mut self,
        (name, what): (&str, &str),
        field: Option<Field<'a, 'r>>,
        read: impl Fn(Field<'a, 'r>) -> Read<T>,
    ) -> Read<()> {
        let Some(field) = field else { return Ok(()) };
        let value = read(field)?;
        let &mut (known, first) = self.0.get_or_insert((value, field.place()));
        if known.agrees(value) { Ok(()) } else { Err(contradiction(name, what, field.place(), first)) }
    }
}

pub fn contradiction(name: &str, what: &str, here: Place<'_>, there: Place<'_>) -> super::ImportError {
    let text = |place: Place<'_>| {
        let row = place.sheet.rows.iter().find(|row| row.number == place.row);
        format!("\"{}\"", row.map(|row| row.cell(place.column).text()).unwrap_or_default())
    };
    Fault::Contradiction {
        name: name.into(),
        what: what.into(),
        here: text(here),
        there: text(there),
        other: there.to_string(),
    }
    .at(here)
}

/// Named things in the order met. Names that differ only in case or spaces are one name.
pub struct Register<'a, T> {
    pub entries: Vec<Entry<'a, T>>,
    by_key: FxHashMap<String, usize>,
    /// Numbers without their leading zeros; `None` where two names would be the same without them.
    by_number: FxHashMap<String, Option<usize>>,
    is_exact: bool,
}

pub struct Entry<'a, T> {
    pub name: String,
    /// Where it was first met.
    pub place: Place<'a>,
    pub facts: T,
}

impl<'a, T: Default> Register<'a, T> {
    pub fn new(settings: &Settings) -> Self {
        Self {
            entries: Vec::new(),
            by_key: FxHashMap::default(),
            by_number: FxHashMap::default(),
            is_exact: settings.exact_names,
        }
    }

    fn key(&self, name: &str) -> String {
        if self.is_exact {
            name.into()
        } else {
            name.nfkc().filter(|letter| !letter.is_whitespace()).collect::<String>().to_lowercase()
        }
    }

    /// Names that differ from an earlier one only in punctuation. They may be slips, or may be meant.
    pub fn lookalikes(&self) -> Vec<String> {
        let mut seen = FxHashMap::default();
        let bare = |name: &str| self.key(name).replace(|letter: char| !letter.is_alphanumeric(), "");
        let pairs =
            self.entries.iter().filter_map(|entry| Some((seen.insert(bare(&entry.name), &entry.name)?, &entry.name)));
        pairs
            .take(5)
            .map(|(first, second)| {
                format!("\"{first}\" and \"{second}\" were taken as two. If they are one, spell them alike.")
            })
            .collect()
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_key.get(&self.key(name)).copied()
    }

    /// Finds "00417" for "417" too, since a spreadsheet drops the zeros of what it takes for a number.
    pub fn find_by_number(&self, name: &str) -> Option<usize> {
        self.find(name).or_else(|| *self.by_number.get(name.trim_start_matches('0')).filter(|_| !self.is_exact)?)
    }

    pub fn enter(&mut self, name: String, place: Place<'a>) -> usize {
        let is_mixed_case = |name: &str| name.chars().any(char::is_uppercase) && name.chars().any(char::is_lowercase);
        let (key, next) = (self.key(&name), self.entries.len());
        let index = *self.by_key.entry(key).or_insert(next);
        if index == next {
            if name.bytes().all(|byte| byte.is_ascii_digit()) {
                self.by_number
                    .entry(name.trim_start_matches('0').into())
                    .and_modify(|only| *only = None)
                    .or_insert(Some(index));
            }
            self.entries.push(Entry { name, place, facts: T::default() });
        } else if !is_mixed_case(&self.entries[index].name) && is_mixed_case(&name) {
            self.entries[index].name = name;
        }
        index
    }
}

impl Facts<'_> {
    pub fn new(settings: &Settings, unit: TimeUnit) -> Self {
        let (stations, products) = (Register::new(settings), Register::new(settings));
        Self { unit, stations, products, sources: Vec::new(), routes: Vec::new(), notes: Vec::new() }
    }
}
