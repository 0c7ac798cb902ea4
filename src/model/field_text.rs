//! The fields that are no numbers, as the text of one cell.

use super::field::{Kind, Spec, Value};
use super::name::Name;

const YES: [&str; 4] = ["yes", "true", "x", "1"];
const NO: [&str; 4] = ["no", "false", "", "0"];
/// An empty list, where an empty cell would mean no list.
const NONE: &str = "none";

impl Spec {
    /// Empty for no value and for a number.
    pub fn text_of(&self, value: &Value) -> String {
        match value {
            Value::Absent | Value::Number(_) => String::new(),
            Value::Word(word) => word.to_string(),
            Value::Words(words) if words.is_empty() && self.absent.is_some() => NONE.into(),
            Value::Words(words) => joined(words),
            Value::Flag(true) => YES[0].into(),
            Value::Flag(false) => NO[0].into(),
        }
    }

    /// `None` for a number, and for a text that is none of the field's choices. Names are not looked up.
    pub fn value_of(&self, text: &str) -> Option<Value> {
        let among = |words: &[&str], text: &str| {
            let word = words
                .iter()
                .find(|word| word.eq_ignore_ascii_case(text.trim()))?;
            Some(Name::from(*word))
        };
        match self.kind {
            Kind::Text | Kind::Reference(_) => Some(text.into()),
            Kind::References(_) => Some(split(text).into()),
            Kind::Choice(words) => among(words, text).map(Value::Word),
            Kind::Choices(_) if among(&[NONE], text).is_some() => Some(Vec::new().into()),
            Kind::Choices(words) => {
                let chosen = split(&text.replace(',', ";"));
                let chosen: Option<Vec<Name>> =
                    chosen.iter().map(|word| among(words, word)).collect();
                chosen.map(Value::Words)
            }
            Kind::Flag => flag(text).map(Value::Flag),
            _ => None,
        }
    }

    /// What [`Self::value_of`] takes. Completes "Type …".
    pub fn wanted_words(&self) -> String {
        match self.kind {
            Kind::Choice(words) => format!("one of {}", words.join(", ")),
            Kind::Choices(words) => format!("some of {}", words.join(", ")),
            Kind::Reference(target) => format!("the name of a {}", target.noun()),
            Kind::References(target) => {
                format!("names of {}s, with semicolons between them", target.noun())
            }
            Kind::Flag => "yes or no".into(),
            _ => "a name".into(),
        }
    }
}

/// `None` for a text that is neither a yes nor a no.
pub fn flag(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 4]| {
        words
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text.trim()))
    };
    (is_among(YES) || is_among(NO)).then(|| is_among(YES))
}

/// A backslash keeps a semicolon within a name.
fn joined(names: &[Name]) -> String {
    let escaped = names
        .iter()
        .map(|name| name.replace('\\', r"\\").replace(';', r"\;"));
    escaped.collect::<Vec<_>>().join("; ")
}

fn split(text: &str) -> Vec<Name> {
    let mut names = Vec::new();
    let mut name = String::new();
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => name.push(
                letters
                    .next_if(|next| ['\\', ';'].contains(next))
                    .unwrap_or(letter),
            ),
            ';' => names.push(std::mem::take(&mut name)),
            _ => name.push(letter),
        }
    }
    names.push(name);
    let trimmed = names.iter().map(|name| name.trim());
    trimmed
        .filter(|name| !name.is_empty())
        .map(Name::from)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Rule;

    #[test]
    fn a_list_of_names_comes_back_whatever_they_hold() {
        let names = ["Day; late", r"A\", r"B\;C", "Fitters, welders"].map(Name::from);
        assert_eq!(split(&joined(&names)), names);
        assert_eq!(split(r" A\B ;C;"), [r"A\B", "C"].map(Name::from));
    }

    #[test]
    fn rules_are_read_in_any_case_and_an_unknown_one_is_refused() {
        let spec = Rule::TIE_BREAKS.or_else("the shop's");
        let rules = Value::Words(vec!["SameFamily".into(), "DueDate".into()]);
        assert_eq!(spec.value_of("samefamily, DueDate"), Some(rules));
        assert_eq!(spec.value_of("DueDate; Oldest"), None);
        let empty = Value::Words(Vec::new());
        assert_eq!(spec.value_of(&spec.text_of(&empty)), Some(empty));
    }
}
