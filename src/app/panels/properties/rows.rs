//! The rows of the properties panel, made from the table of fields.

use eframe::egui::{Align, CollapsingHeader, Label, Layout, Ui, vec2};

use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, Form, notice};
use crate::diagram::Ink;
use crate::model::field::{Section, Spec};
use crate::model::{Item, Owner};

const LABEL_WIDTH: f32 = 104.0;

/// Draws a field in a way of its own, or returns false to have the usual row.
pub type Special<'a> = &'a dyn Fn(&mut Ui, &mut Session, &'static Spec) -> bool;

/// A label in the left column, and controls beside it.
pub fn row<R>(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui) -> R) -> R {
    explained_row(ui, label, "", controls)
}

pub fn explained_row<R>(
    ui: &mut Ui,
    label: &str,
    help: &str,
    controls: impl FnOnce(&mut Ui) -> R,
) -> R {
    let row = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(
            vec2(LABEL_WIDTH, 22.0),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_width(LABEL_WIDTH);
                let label = ui.add(Label::new(theme::inked(ui, label, Ink::Muted)).truncate());
                if !help.is_empty() {
                    label.on_hover_text(help);
                }
            },
        );
        controls(ui)
    });
    row.inner
}

pub fn aside(ui: &mut Ui, text: &str) {
    ui.label(theme::inked(ui, text, Ink::Muted));
}

pub fn name_row(ui: &mut Ui, session: &mut Session, kind: &str, item: Item) {
    let old = session.selected_name().unwrap_or_default();
    let takes_focus = std::mem::take(&mut session.is_renaming);
    if let Some(name) = row(ui, kind, |ui| widgets::text(ui, "Name", &old, takes_focus))
        && let Err(refusal) = session
            .document
            .edit("new name", |network| edits::rename(network, item, &name))
    {
        notice::warn(ui.ctx(), refusal);
    }
}

/// The main fields of the first of `owners`. An edit goes to all of them.
pub fn main_rows(
    ui: &mut Ui,
    session: &mut Session,
    form: Form<'_>,
    owners: &[Owner],
    special: Special<'_>,
) {
    section_rows(ui, session, form, owners, Section::Main, special);
}

/// The other fields, in sections that are open where they are in use.
pub fn sections(ui: &mut Ui, session: &mut Session, form: Form<'_>, owners: &[Owner]) {
    let Some(record) = owners.first().and_then(|&owner| form.network.record(owner)) else {
        return;
    };
    let entries: Vec<_> = record
        .entries()
        .into_iter()
        .zip(record.defaults())
        .collect();
    for section in Section::ALL.into_iter().skip(1) {
        let mut members = entries
            .iter()
            .filter(|((spec, _), _)| spec.section == section)
            .peekable();
        if members.peek().is_some() {
            let is_used = members.any(|((_, value), default)| value != default);
            CollapsingHeader::new(section.title())
                .default_open(is_used)
                .show_unindented(ui, |ui| {
                    section_rows(ui, session, form, owners, section, &|_, _, _| false);
                });
        }
    }
}

fn section_rows(
    ui: &mut Ui,
    session: &mut Session,
    form: Form<'_>,
    owners: &[Owner],
    section: Section,
    special: Special<'_>,
) {
    for (spec, value) in form
        .network
        .entries_of(owners[0])
        .into_iter()
        .filter(|(spec, _)| spec.section == section)
    {
        if !form.is_shown(owners[0], spec) || special(ui, session, spec) {
            continue;
        }
        explained_row(ui, spec.label, spec.help, |ui| {
            if let Some(new) = form.edit(ui, spec.label, owners[0], spec) {
                session.set(owners, spec, new);
            }
            if owners
                .iter()
                .any(|&owner| form.network.value_of(owner, spec.key) != value)
            {
                aside(ui, "differs");
            }
        });
    }
}
