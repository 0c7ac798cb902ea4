//! Fields for numbers and names. What is typed counts on Enter or on leaving the field; a number can be dragged too.

use std::cell::Cell;
use std::ops::RangeInclusive;

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::text_edit::TextEditOutput;
use eframe::egui::{DragValue, Key, TextEdit, Ui, vec2};

use super::{named, notice};
use crate::exchange::import::Period;
use crate::model::{TimeUnit, limits};
use crate::support::words::{grouped, trimmed};

#[derive(Clone, Copy, Debug)]
pub enum Quantity {
    /// In this unit. It is shown in one that suits its size, and may be typed in any.
    Time(TimeUnit),
    /// Per this unit.
    Rate(TimeUnit),
    Share,
    Count(u32, u32),
    Scv,
    Plain,
}

impl Quantity {
    fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Time(_) | Self::Rate(_) => limits::MAGNITUDE,
            Self::Share => 0.0..=1.0,
            Self::Count(least, most) => least.into()..=most.max(least).into(),
            Self::Scv => 0.0..=limits::SCV,
            Self::Plain => 0.0..=*limits::MAGNITUDE.end(),
        }
    }

    fn wanted(self) -> String {
        match self {
            Self::Time(_) => "a time above 0, such as 90 s, 4.5 min or 1 h".into(),
            Self::Rate(_) => "a rate above 0, such as 12/h or 0.5/min".into(),
            Self::Share => "a share from 0% to 100%".into(),
            Self::Count(least, most) => format!("a whole number from {least} to {}", grouped(most.into())),
            Self::Scv => format!("a number from 0 to {}", limits::SCV),
            Self::Plain => "a number of 0 or more".into(),
        }
    }

    fn text(self, value: f64) -> String {
        match self {
            Self::Time(unit) => unit.time_text(value),
            Self::Rate(unit) => unit.given_rate_text(value),
            Self::Share => format!("{}%", trimmed(100.0 * value, 4)),
            Self::Count(..) | Self::Scv | Self::Plain => trimmed(value, 6),
        }
    }

    /// A number without a unit is in the unit in which `shown` is shown.
    fn read(self, text: &str, shown: f64) -> Option<f64> {
        let text = text.trim().to_lowercase();
        let (digits, suffix) = text.split_at(text.rfind(|letter: char| letter.is_ascii_digit())? + 1);
        // "1,200" is more than a thousand to some and less than two to others.
        let is_ambiguous = digits.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
        let number: f64 = digits.replace(',', ".").parse().ok().filter(|_| !is_ambiguous)?;
        let typed_unit = |word: &str, usual: TimeUnit| match word.trim() {
            "" => Some(usual),
            word => Period::of_word(word)
                .and_then(|period| period.fixed().or((period == Period::Day).then_some(TimeUnit::Day))),
        };
        let value = match (self, suffix.trim()) {
            (Self::Time(unit), word) => number * typed_unit(word, unit.for_time(shown))?.length_in(unit),
            (Self::Rate(unit), word) => {
                number
                    / typed_unit(word.trim_start_matches('/').trim_start_matches("per"), unit.for_rates())?
                        .length_in(unit)
            }
            (Self::Share, "" | "%") => number / 100.0,
            (Self::Count(..), "") if number.fract() == 0.0 => number,
            (Self::Scv | Self::Plain, "") => number,
            _ => return None,
        };
        self.range().contains(&value).then_some(value)
    }
}

/// Returns the new value, if there is one. What does not fit gets a notice, and the old value stays.
pub fn number(ui: &mut Ui, name: &str, value: f64, quantity: Quantity) -> Option<f64> {
    let has_focus = ui.memory(|memory| memory.has_focus(ui.next_auto_id()));
    // For a pixel of dragging, and for an arrow key.
    let (drag, key) = match quantity {
        Quantity::Count(..) => (0.05, 1.0),
        Quantity::Share => (0.002, 0.01),
        Quantity::Scv => (0.01, 0.05),
        Quantity::Plain if value == 0.0 => (0.01, 1.0),
        _ => (0.004 * value.abs(), 0.02 * value.abs()),
    };
    let (mut new, refused) = (value, Cell::new(None));
    let read = |text: &str| {
        // The text is rounded, and a look at a field must not change its value.
        let read = if text == quantity.text(value) { Some(value) } else { quantity.read(text, value) };
        refused.set(read.is_none().then(|| text.to_owned()));
        read
    };
    let field =
        DragValue::new(&mut new).range(quantity.range()).clamp_existing_to_range(false).update_while_editing(false);
    let field = field
        .speed(if has_focus { key } else { drag })
        .custom_formatter(|value, _| quantity.text(value))
        .custom_parser(read);
    let field = if let Quantity::Count(..) = quantity { field.max_decimals(0) } else { field };
    named(ui.add_sized(vec2(if let Quantity::Count(..) = quantity { 52.0 } else { 76.0 }, 22.0), field), name);
    if let Some(text) = refused.take() {
        notice::warn(ui.ctx(), format!("{name} cannot be \"{text}\". Type {}.", quantity.wanted()));
    }
    let new = if let Quantity::Count(..) = quantity { new.round() } else { new };
    (new != value && new.is_finite()).then_some(new)
}

/// Returns the new text, if there is one. Escape keeps the old.
pub fn text(ui: &mut Ui, name: &str, value: &str, takes_focus: bool) -> Option<String> {
    let id = ui.id().with(name);
    let is_editing = ui.memory(|memory| memory.has_focus(id) || memory.had_focus_last_frame(id));
    let mut draft =
        ui.data_mut(|data| data.remove_temp::<String>(id)).filter(|_| is_editing).unwrap_or_else(|| value.into());
    let output = TextEdit::singleline(&mut draft).id(id).desired_width(ui.available_width().min(170.0)).show(ui);
    let response = named(output.response.response.clone(), name);
    if takes_focus || response.gained_focus() {
        select_all(output, &draft);
    }
    if response.lost_focus() {
        return (draft != value && !ui.input(|input| input.key_pressed(Key::Escape))).then_some(draft);
    }
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, draft));
    }
    None
}

/// Gives a field the focus, so that typing replaces its `text`.
pub fn select_all(TextEditOutput { response, mut state, .. }: TextEditOutput, text: &str) {
    response.request_focus();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(&response.ctx, response.id);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_with_their_units_and_either_decimal_mark() {
        let (time, rate) = (Quantity::Time(TimeUnit::Hour), Quantity::Rate(TimeUnit::Minute));
        let read = [
            time.read("30", 0.1),
            time.read("1,5 h", 0.1),
            time.read("90s", 2.0),
            rate.read("30", 1.0),
            rate.read("2 / min", 1.0),
        ];
        assert_eq!(read, [0.5, 1.5, 0.025, 0.5, 2.0].map(Some));
        assert!(
            ["", "-1", "0", "NaN", "inf", "1e99", "1,200", "3 weeks", "5/h"]
                .iter()
                .all(|text| time.read(text, 1.0).is_none())
        );
        assert_eq!([Quantity::Count(1, 9).read("2.5", 1.0), Quantity::Share.read("110%", 1.0)], [None, None]);
    }
}
