//! Named things, and the figures that the tables give for them.

use index_vec::{Idx, IndexVec};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::apply::tables::{TidyRow, TypedCell};
use crate::exchange::import::cells::{Place, loose_key};
use crate::exchange::import::error::{ImportError, ImportFault, Read};
use crate::exchange::import::mapping::Role;

/// Names are compared in pairs only in a register of up to this many.
const MOST_COMPARED: usize = 1_000;

/// Numbers that several rows may give, as long as they agree.
#[derive(Default)]
pub struct Figures<'a>(FxHashMap<Role, (f64, Place<'a>)>);

pub fn agree(one: f64, other: f64) -> bool {
    one == other || (one / other - 1.0).abs() < 1e-9
}

impl<'a> Figures<'a> {
    pub fn get(&self, role: Role) -> Option<f64> {
        self.0.get(&role).map(|&(value, _)| value)
    }

    pub fn with_place(&self, role: Role) -> Option<(f64, Place<'a>)> {
        self.0.get(&role).copied()
    }

    /// Takes the row's cell of this role, if it has one.
    pub fn learn<'r>(
        &mut self,
        name: &str,
        row: TidyRow<'a, 'r>,
        role: Role,
        read: impl Fn(TypedCell<'a, 'r>) -> Read<f64>,
    ) -> Read<()> {
        row.get(role)
            .map_or(Ok(()), |cell| self.state(name, role, read(cell)?, cell))
    }

    pub fn state(
        &mut self,
        name: &str,
        role: Role,
        value: f64,
        cell: TypedCell<'a, '_>,
    ) -> Read<()> {
        let &mut (known, first) = self.0.entry(role).or_insert((value, cell.place()));
        if agree(known, value) {
            Ok(())
        } else {
            Err(cell.fail(contradiction(name, role.name(), cell.place(), first)))
        }
    }

    pub fn replace(&mut self, role: Role, value: f64, place: Place<'a>) {
        self.0.insert(role, (value, place));
    }

    /// For a derived value, which yields to a stated one.
    pub fn suggest(&mut self, role: Role, value: f64, place: Place<'a>) {
        self.0.entry(role).or_insert((value, place));
    }
}

pub fn contradiction(name: &str, what: &str, here: Place<'_>, there: Place<'_>) -> ImportFault {
    let text = |place: Place<'_>| format!("\"{}\"", place.text());
    ImportFault::Contradiction {
        name: name.into(),
        what: what.into(),
        here: text(here),
        there: text(there),
        other: there.to_string(),
    }
}

fn without_leading_zeros(name: &str) -> String {
    let mut key = String::new();
    let mut is_in_number = false;
    for letter in loose_key(name).chars() {
        is_in_number = letter.is_ascii_digit() && (is_in_number || letter != '0');
        if is_in_number || letter != '0' {
            key.push(letter);
        }
    }
    key
}

/// Named things in the order met. Names that differ only in case or spaces are one name.
pub struct Register<'a, I: Idx, T> {
    pub entries: IndexVec<I, Entry<'a, T>>,
    by_key: FxHashMap<String, I>,
    /// Names without the leading zeros of their numbers; `None` where two names would be the same without them.
    by_number: FxHashMap<String, Option<I>>,
    is_exact: bool,
}

pub struct Entry<'a, T> {
    pub name: String,
    /// Where it was first met.
    pub place: Place<'a>,
    pub facts: T,
    /// The first in its rows.
    pub fault: Option<ImportError>,
}

impl<T> Entry<'_, T> {
    pub fn keep_fault(&mut self, outcome: Read<()>) {
        self.fault = self.fault.take().or(outcome.err());
    }
}

impl<'a, I: Idx, T: Default> Register<'a, I, T> {
    pub fn new(settings: &Settings) -> Self {
        Self {
            entries: IndexVec::new(),
            by_key: FxHashMap::default(),
            by_number: FxHashMap::default(),
            is_exact: settings.exact_names,
        }
    }

    fn key(&self, name: &str) -> String {
        if self.is_exact {
            name.into()
        } else {
            name.nfkc()
                .filter(|letter| !letter.is_whitespace())
                .collect::<String>()
                .to_lowercase()
        }
    }

    /// Names that are one slip apart. Those that differ in a digit or a last letter, like "Mill A", are meant to.
    pub fn lookalikes(&self) -> Vec<String> {
        let bare: Vec<String> = self
            .entries
            .iter()
            .map(|entry| {
                self.key(&entry.name)
                    .replace(|letter: char| !letter.is_alphanumeric(), "")
            })
            .collect();
        let digits = |name: &str| name.replace(|letter: char| !letter.is_numeric(), "");
        // Where a sign is a word, another sign is another word.
        let is_spelt = |name: &str| name.chars().all(|letter| letter.width() != Some(2));
        let is_slip = |one: &str, other: &str| {
            let is_series = one.len() == other.len()
                && one.chars().rev().skip(1).eq(other.chars().rev().skip(1));
            let are_codes = one.len() == other.len() && digits(one).len() > 3;
            one.chars().count().min(other.chars().count()) > 4
                && is_spelt(one)
                && one.len().abs_diff(other.len()) < 2
                && !is_series
                && !are_codes
                && digits(one) == digits(other)
                && strsim::osa_distance(one, other) == 1
        };
        let names = &self.entries.raw;
        let mut seen = FxHashMap::default();
        let mut told = std::collections::BTreeSet::new();
        let twin = |(place, name): (usize, &String)| {
            let near = || {
                bare[..place]
                    .iter()
                    .position(|earlier| is_slip(earlier, name))
            };
            let first = seen
                .insert(name.clone(), place)
                .or_else(|| (bare.len() <= MOST_COMPARED).then(near)?)?;
            // Names that only carry on from a pair already told would tell it again.
            let stem = |place: usize| names[place].name.split(',').next();
            if !told.insert((stem(first), stem(place))) {
                return None;
            }
            Some(format!(
                "Are \"{}\" and \"{}\" one? They were taken as two. If they are, spell them alike.",
                names[first].name, names[place].name
            ))
        };
        bare.iter().enumerate().filter_map(twin).take(5).collect()
    }

    pub fn find(&self, name: &str) -> Option<I> {
        self.by_key.get(&self.key(name)).copied()
    }

    pub fn named(&self, name: &str) -> Option<&Entry<'a, T>> {
        self.find(name).map(|id| &self.entries[id])
    }

    /// Finds "00417" for "417" too, since a spreadsheet drops the zeros of what it takes for a number, and
    /// "WC01" for "WC1".
    pub fn find_by_number(&self, name: &str) -> Option<I> {
        let by_number = if self.is_exact {
            None
        } else {
            self.by_number.get(&without_leading_zeros(name))
        };
        self.find(name).or(by_number.copied().flatten())
    }

    /// The same as [`Self::enter`], for a table that refers to names which another has given.
    pub fn refer_to(&mut self, cell: TypedCell<'a, '_>) -> I {
        self.find_by_number(&cell.name())
            .unwrap_or_else(|| self.enter(cell.name(), cell.place()))
    }

    pub fn enter(&mut self, name: String, place: Place<'a>) -> I {
        let is_mixed_case = |name: &str| {
            name.chars().any(char::is_uppercase) && name.chars().any(char::is_lowercase)
        };
        let key = self.key(&name);
        let next = self.entries.next_idx();
        let index = *self.by_key.entry(key).or_insert(next);
        if index == next {
            if name.contains(|letter: char| letter.is_ascii_digit()) {
                self.by_number
                    .entry(without_leading_zeros(&name))
                    .and_modify(|only| *only = None)
                    .or_insert(Some(index));
            }
            self.entries.push(Entry {
                name,
                place,
                facts: T::default(),
                fault: None,
            });
        } else if !is_mixed_case(&self.entries[index].name) && is_mixed_case(&name) {
            self.entries[index].name = name;
        }
        index
    }
}
