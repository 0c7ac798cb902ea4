//! A drop-down list in which several options are ticked, and the order of the ticks counts.

use eframe::egui::{ComboBox, PopupCloseBehavior, Ui};

use super::named;
use crate::model::Name;
use crate::model::field::{Spec, Value};

/// Returns the new list, or no value if the field can have none.
pub fn ordered_choice<'a>(
    ui: &mut Ui,
    name: &str,
    spec: &Spec,
    value: &Value,
    options: impl FnOnce() -> Vec<&'a str>,
) -> Option<Value> {
    let chosen = value.words();
    let shown = match (value, spec.absent) {
        (Value::Absent, Some(absent)) => absent.into(),
        _ if chosen.is_empty() => "none".into(),
        _ => spec.text_of(value),
    };
    let list = ComboBox::from_id_salt(name)
        .selected_text(shown)
        .width(130.0)
        .truncate()
        .height(320.0)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show_ui(ui, |ui| {
            let mut new = None;
            if let Some(absent) = spec.absent
                && ui
                    .selectable_label(*value == Value::Absent, absent)
                    .clicked()
            {
                new = Some(Value::Absent);
            }
            for option in options() {
                let place = chosen.iter().position(|word| &**word == option);
                let label = place.map_or(option.into(), |place| format!("{}. {option}", place + 1));
                let tick = ui.checkbox(&mut place.is_some(), label);
                if named(tick, &format!("{name}: {option}")).changed() {
                    new = Some(toggled(chosen, option).into());
                }
            }
            new
        });
    named(list.response, name);
    list.inner.flatten()
}

/// The list without `option`, or with it at the end.
pub fn toggled(list: &[Name], option: &str) -> Vec<Name> {
    let mut others: Vec<Name> = list
        .iter()
        .filter(|word| &***word != option)
        .cloned()
        .collect();
    if others.len() == list.len() {
        others.push(option.into());
    }
    others
}
