//! The editor of any field, from its description.

use eframe::egui::{Button, Checkbox, Ui};

use super::field::{number, text};
use super::ordered_choice::ordered_choice;
use super::quantity::Input;
use super::{choice, icon, long_choice, named};
use crate::app::theme;
use crate::diagram::Ink;
use crate::model::field::{Kind, Spec, Target, Value};
use crate::model::{Name, Network, Owner, TimeUnit, Units};

/// A network with the units in which its fields are shown.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub network: &'a Network,
    pub units: &'a Units,
}

impl Form<'_> {
    pub fn input(self, owner: Owner, spec: &Spec) -> Input {
        Input::of_field(self.network, self.units, owner, spec)
    }

    /// The second of a pair waits for the first, and a field that could do nothing there shows only if it is set.
    pub fn is_shown(self, owner: Owner, spec: &Spec) -> bool {
        let value = self.network.value_of(owner, spec.key);
        let is_set = || {
            self.network
                .record(owner)
                .is_some_and(|record| record.is_set(spec.key))
        };
        (value != Value::Absent || spec.absent.is_some())
            && (self.network.has_use_for(owner, spec) || is_set())
    }

    /// Returns the new value, if there is one. `name` is the control's for screen readers.
    pub fn edit(self, ui: &mut Ui, name: &str, owner: Owner, spec: &Spec) -> Option<Value> {
        let value = self.network.value_of(owner, spec.key);
        let absent = spec.absent.map(|_| Value::Absent);
        let new = match (spec.kind, &value) {
            (Kind::Choice(words), _) => {
                let current = words.iter().copied().find(|&word| value == word.into());
                let options = words.iter().copied().map(Some);
                let label = |word: Option<&'static str>| word.or(spec.absent).unwrap_or_default();
                choice(
                    ui,
                    name,
                    current,
                    absent.map(|_| None).into_iter().chain(options),
                    label,
                )?
                .into()
            }
            (Kind::Reference(target), _) => {
                let shown = self.units.value_text(self.network, owner, spec, &value);
                let options = || {
                    spec.absent
                        .into_iter()
                        .chain(self.network.choices(target).into_iter().map(|name| &**name))
                        .collect()
                };
                let (place, word) = long_choice(ui, name, &shown, options)?;
                match absent {
                    Some(absent) if place == 0 => absent,
                    _ => word.into(),
                }
            }
            (Kind::Choices(words), _) => ordered_choice(ui, name, spec, &value, || words.to_vec())?,
            (Kind::References(target), _) => ordered_choice(ui, name, spec, &value, || {
                self.network
                    .choices(target)
                    .into_iter()
                    .map(|name| &**name)
                    .collect()
            })?,
            (Kind::Flag, &Value::Flag(mut is_set)) => {
                named(ui.add(Checkbox::without_text(&mut is_set)), name);
                is_set.into()
            }
            (Kind::Text, _) => {
                let typed = text(ui, name, value.word().as_deref().unwrap_or_default(), false)?;
                Some(Name::from(typed.trim()))
                    .filter(|word| !word.is_empty())
                    .into()
            }
            (_, &Value::Number(old)) => {
                let typed = number(ui, name, old, self.input(owner, spec)).map(Value::from);
                let clear = |absent| {
                    icon(ui, "×", &format!("{name}: {absent}"), true).then_some(Value::Absent)
                };
                typed.or_else(|| spec.absent.and_then(clear))?
            }
            _ => {
                let button = Button::new(theme::inked(
                    ui,
                    spec.absent.unwrap_or_default(),
                    Ink::Muted,
                ))
                .truncate();
                let usual = spec
                    .kind
                    .rescaled(spec.usual, TimeUnit::Hour.length_in(self.units.time));
                named(ui.add(button), name)
                    .on_hover_text("Click to give it a value")
                    .clicked()
                    .then_some(usual)?
                    .into()
            }
        };
        (new != value).then_some(new)
    }

    /// The field as the text of a cell. Empty where it has no value.
    pub fn text(self, owner: Owner, spec: &Spec) -> String {
        match self.network.value_of(owner, spec.key) {
            Value::Number(number) => self.input(owner, spec).text(number),
            words => spec.text_of(&words),
        }
    }

    /// The value that a cell's text stands for, or what to type in its place.
    pub fn read(self, owner: Owner, spec: &Spec, text: &str) -> Result<Value, String> {
        let text = text.trim();
        if spec
            .absent
            .is_some_and(|absent| text.is_empty() || absent.eq_ignore_ascii_case(text))
        {
            return Ok(Value::Absent);
        }
        if spec.is_number() {
            let input = self.input(owner, spec);
            let shown = self.network.value_of(owner, spec.key).number();
            let number = input.read(text, shown.unwrap_or(0.0));
            return number.map(Value::from).ok_or_else(|| input.wanted());
        }
        let value = match (spec.kind, spec.value_of(text)) {
            (Kind::Reference(target), _) => self.known_name(target, text).map(Value::Word),
            (Kind::References(target), Some(names)) => {
                let known = names
                    .words()
                    .iter()
                    .map(|name| self.known_name(target, name));
                known.collect::<Option<_>>().map(Value::Words)
            }
            (_, value) => value,
        };
        value.ok_or_else(|| spec.wanted_words())
    }

    /// The name as the shop spells it.
    fn known_name(self, target: Target, text: &str) -> Option<Name> {
        let mut names = self.network.choices(target);
        names.sort_by_key(|name| &***name != text);
        let known = names
            .into_iter()
            .find(|name| name.to_lowercase() == text.to_lowercase());
        known.cloned()
    }
}
