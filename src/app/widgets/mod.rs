//! Controls that several panels use.

pub mod bars;
mod dock;
mod field;
pub mod notice;
mod ordered_choice;
pub mod plot;
mod quantity;
mod table;
mod value;

use eframe::egui::text::{LayoutJob, TextFormat};
use eframe::egui::{
    Align, Button, ComboBox, FontId, Label, ProgressBar, Rect, Response, ScrollArea, Sense, Ui,
    UiBuilder, Vec2, WidgetText, vec2,
};

pub use self::dock::{Dock, DockLayout, Pane, PaneViewer};
pub use self::field::{focus_at_end, number, select_all, text};
pub use self::ordered_choice::toggled;
pub use self::quantity::{Input, Quantity};
pub use self::table::{Marks, TableView};
pub use self::value::Form;
use super::task::Task;
use super::theme;
use crate::diagram::Ink;
use crate::model::{Network, StationId};
use crate::support::words::shortened;

const PADDING: Vec2 = vec2(10.0, 5.0);

/// Gives a control the name that screen readers say.
pub fn named(response: Response, name: &str) -> Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// A button that shows a sign, and has its name as a tooltip.
pub fn icon(ui: &mut Ui, sign: &str, name: &str, is_enabled: bool) -> bool {
    named(ui.add_enabled(is_enabled, Button::new(sign)), name)
        .on_hover_text(name)
        .clicked()
}

/// The button that does what its dialog or panel is for.
pub fn primary(ui: &Ui, words: &str) -> Button<'static> {
    Button::new(theme::inked(ui, words, Ink::Card)).fill(theme::colour(ui, Ink::Accent))
}

/// A drop-down list. Returns what was picked, if that is not `current`.
pub fn choice<T: PartialEq + Copy, L: Into<WidgetText>>(
    ui: &mut Ui,
    name: &str,
    current: T,
    options: impl IntoIterator<Item = T>,
    label: impl Fn(T) -> L,
) -> Option<T> {
    let list = ComboBox::from_id_salt(name)
        .selected_text(label(current))
        .height(320.0)
        .show_ui(ui, |ui| {
            options
                .into_iter()
                .filter(|&option| {
                    ui.selectable_label(option == current, label(option))
                        .clicked()
                })
                .last()
        });
    named(list.response, name);
    list.inner.flatten().filter(|&picked| picked != current)
}

/// The same for a value that the panel keeps itself.
pub fn choose<T: PartialEq + Copy, L: Into<WidgetText>>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = T>,
    label: impl Fn(T) -> L,
) {
    *value = choice(ui, name, *value, options, label).unwrap_or(*value);
}

/// A drop-down list that asks for its options when it opens, and draws only those in view. Returns the one that was
/// picked, with its place.
pub fn long_choice<'a>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    options: impl FnOnce() -> Vec<&'a str>,
) -> Option<(usize, &'a str)> {
    let list = ComboBox::from_id_salt(name)
        .selected_text(shortened(shown, 16))
        .width(130.0)
        .height(340.0)
        .show_ui(ui, |ui| {
            let options = options();
            let area = ScrollArea::vertical().max_height(300.0);
            let rows = area.show_rows(
                ui,
                ui.spacing().interact_size.y,
                options.len(),
                |ui, rows| {
                    rows.filter(|&row| ui.selectable_label(false, options[row]).clicked())
                        .last()
                },
            );
            rows.inner.map(|row| (row, options[row]))
        });
    named(list.response, name);
    list.inner.flatten()
}

pub fn station_choice(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    network: &Network,
) -> Option<StationId> {
    let names = || {
        network
            .stations
            .iter()
            .map(|station| &*station.name)
            .collect()
    };
    long_choice(ui, name, shown, names).map(|(place, _)| StationId::new(place))
}

/// The heading of one part of a panel.
pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(8.0);
    ui.label(theme::inked(ui, title, Ink::Text).size(14.5));
}

/// A sentence that says what a panel is for, or why it is empty.
pub fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(theme::inked(ui, text, Ink::Muted)).wrap());
}

pub fn warning(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(theme::inked(ui, text, Ink::Problem)).wrap());
}

const OUTDATED: &str = "This is for the shop as it was before the last change.";
const OUTDATED_OPACITY: f32 = 0.45;

/// Says that a result is out of date, and dims all that follows. Returns whether it is to be run again.
pub fn outdated(ui: &mut Ui) -> bool {
    let line = ui.horizontal_wrapped(|ui| {
        let runs_again = ui.add(primary(ui, "Run again")).clicked();
        warning(ui, OUTDATED);
        runs_again
    });
    dim(ui);
    line.inner
}

/// The same for a result that is being worked out again by itself.
pub fn outdated_while_running(ui: &mut Ui) {
    ui.add(
        Label::new(theme::inked(
            ui,
            format!("{OUTDATED} Running again…"),
            Ink::Problem,
        ))
        .truncate(),
    );
    dim(ui);
}

pub fn dim(ui: &mut Ui) {
    ui.multiply_opacity(OUTDATED_OPACITY);
}

/// A bar and a Stop button, while the task runs.
pub fn progress<T>(ui: &mut Ui, task: &Task<T>) {
    if let Some(share) = task.progress(ui.ctx()) {
        named(
            ui.add(
                ProgressBar::new(share)
                    .desired_width(64.0)
                    .desired_height(7.0)
                    .fill(theme::colour(ui, Ink::Accent)),
            ),
            "Progress",
        );
        if ui.button("Stop").clicked() {
            task.stop();
        }
    }
}

/// Text in which `_` starts a subscript that runs to the end of the word.
pub fn symbols(ui: &Ui, text: &str, ink: Ink) -> LayoutJob {
    symbols_after(ui, "", ink, text, ink)
}

/// The same after words in which `_` is only a letter, such as a name.
pub fn symbols_after(ui: &Ui, words: &str, words_ink: Ink, text: &str, ink: Ink) -> LayoutJob {
    let format = |size: f32| TextFormat {
        valign: Align::BOTTOM,
        ..TextFormat::simple(FontId::proportional(size), theme::colour(ui, ink))
    };
    let mut job = LayoutJob::default();
    let mut parts = text.split('_');
    job.append(
        words,
        0.0,
        TextFormat {
            color: theme::colour(ui, words_ink),
            ..format(13.0)
        },
    );
    job.append(parts.next().unwrap_or_default(), 0.0, format(13.0));
    for part in parts {
        let (subscript, rest) = part.split_at(
            part.find(|letter: char| !letter.is_alphanumeric())
                .unwrap_or(part.len()),
        );
        job.append(subscript, 0.0, format(10.0));
        job.append(rest, 0.0, format(13.0));
    }
    job
}

/// Divides all the room that is left into columns of these relative widths. Nothing spills from one into the next.
pub fn columns<const N: usize>(ui: &mut Ui, widths: [f32; N]) -> [Ui; N] {
    const GAP: f32 = 18.0;
    let area = ui.available_rect_before_wrap();
    ui.allocate_rect(area, Sense::hover());
    let unit = (area.width() - GAP * (N - 1) as f32) / widths.iter().sum::<f32>();
    let mut left = area.left();
    std::array::from_fn(|index| {
        let rect = Rect::from_x_y_ranges(
            left..=left + (unit * widths[index]).floor().max(0.0),
            area.y_range(),
        );
        left = rect.right() + GAP;
        let mut column = ui.new_child(UiBuilder::new().id_salt(index).max_rect(rect));
        column.shrink_clip_rect(rect.expand(4.0));
        column
    })
}

/// All the room that is left, within a margin. Nothing spills out of it.
pub fn padded(ui: &mut Ui) -> Ui {
    let room = ui.available_rect_before_wrap();
    let mut inner = ui.new_child(UiBuilder::new().max_rect(room.shrink2(PADDING)));
    inner.shrink_clip_rect(room);
    inner
}

/// A value that is worked out again only when its key changes.
pub struct Memo<K, V>(Option<(K, V)>);

impl<K: PartialEq, V> Memo<K, V> {
    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> &V {
        self.0.take_if(|(old, _)| *old != key);
        &self.0.get_or_insert_with(|| (key, make())).1
    }
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}
