//! Reads `vocabulary.txt`, whose first lines say how it is written.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::role::Role;
use super::wording::{Basis, Period};

const TEXT: &str = include_str!("vocabulary.txt");
/// "Part number" and "Work centre name" are the part and the work centre.
const IDENTIFIERS: [&str; 11] = ["", "number", "no", "nr", "num", "id", "ids", "code", "key", "nummer", "name"];

#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    pub role: Role,
    /// Lower is a surer claim to the role.
    pub rank: usize,
    pub unit: Option<Period>,
    pub basis: Option<Basis>,
}

#[derive(Default)]
struct Vocabulary {
    usual: FxHashMap<&'static str, Meaning>,
    in_logs: FxHashMap<&'static str, Meaning>,
    parts: Vec<(&'static str, Option<Role>)>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut vocabulary = Vocabulary::default();
    for (rank, (head, entry)) in entries().enumerate() {
        let (word, implied) = entry.split_once('=').unwrap_or((entry, ""));
        let (unit, basis) = implied.split_once('/').map_or((implied, None), |(unit, _)| (unit, Some(Basis::Batch)));
        let role = role_in(head);
        match role {
            Some(role) if !head.starts_with("ask ") => {
                let words = if head.starts_with("log ") { &mut vocabulary.in_logs } else { &mut vocabulary.usual };
                words.insert(word, Meaning { role, rank: rank + 1, unit: Period::of_word(unit), basis });
            }
            _ => vocabulary.parts.push((word, role)),
        }
    }
    vocabulary
});

fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = TEXT.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'));
    lines.flat_map(|(head, words)| words.split_whitespace().map(move |word| (head, word)))
}

fn role_in(head: &str) -> Option<Role> {
    let name = head.trim_start_matches("log ").trim_start_matches("ask ");
    Role::all().find(|role| role.name() == name)
}

fn look_up(words: &FxHashMap<&str, Meaning>, phrase: &str) -> Option<Meaning> {
    IDENTIFIERS.into_iter().enumerate().find_map(|(place, suffix)| {
        let meaning = words.get(phrase.strip_suffix(suffix)?)?;
        let rank = IDENTIFIERS.len() * meaning.rank + place;
        (suffix.is_empty() || meaning.role.is_label()).then_some(Meaning { rank, ..*meaning })
    })
}

pub fn meaning(phrase: &str) -> Option<Meaning> {
    look_up(&VOCABULARY.usual, phrase)
}

pub fn meaning_in_a_log(phrase: &str) -> Option<Meaning> {
    look_up(&VOCABULARY.in_logs, phrase)
}

/// Whether an unknown header may matter, and the role that it hints at.
pub fn hint(phrase: &str) -> Option<Option<Role>> {
    VOCABULARY.parts.iter().find(|(part, _)| phrase.contains(part)).map(|&(_, role)| role)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_names_a_role_and_no_word_has_two() {
        for (head, entry) in entries().filter(|(head, _)| *head != "doubt") {
            let (role, word) = (role_in(head).expect(head), entry.split('=').next().unwrap());
            let found = if head.starts_with("log ") { meaning_in_a_log(word) } else { meaning(word) };
            assert!(head.starts_with("ask ") || found.unwrap().role == role, "{word}");
        }
    }
}
