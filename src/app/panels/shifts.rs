//! The calendars, each a week to drag on, and the crews.

use eframe::egui::{
    Align, Align2, Button, FontId, Grid, Layout, Pos2, Rect, ScrollArea, Sense, Stroke, Ui, pos2,
    vec2,
};

use crate::app::document::edits;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::view::TablePage;
use crate::app::widgets::{self, Form, notice};
use crate::diagram::Ink;
use crate::exchange::inputs::List;
use crate::model::week::{DAYS, MINUTES_A_DAY};
use crate::model::{Calendar, CalendarId, Item, Owner, Week};
use crate::support::words::{percent, trimmed};

/// A drag moves in steps of so many minutes.
const STEP: u32 = 30;
const DAY_WIDTH: f32 = 36.0;
const HOUR_HEIGHT: f32 = 16.0;

#[derive(Default)]
pub struct Shifts {
    shown: usize,
    /// The week when the drag began, and the day and minute where it did.
    drag: Option<(Week, (u32, u32))>,
}

impl Shifts {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let network = session.network();
        let units = session.document.units().clone();
        let [mut left, mut middle, mut right] = widgets::columns(ui, [0.62, 2.0, 1.9]);
        if let Some(Item::Calendar(id)) = session.selected() {
            self.shown = id.index();
        }
        self.shown = self.shown.min(network.calendars.len().saturating_sub(1));
        let usual = || Calendar::USUAL.iter().map(|(name, _)| *name).collect();
        if let Some((place, _)) =
            widgets::long_choice(&mut left, "Add a calendar", "Add a calendar", usual)
        {
            let item = session.document.edit("new calendar", |network| {
                edits::add_calendar(network, Calendar::USUAL[place])
            });
            session.select(item);
        }
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut left, |ui| {
                ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                    for (id, calendar) in network.calendars.iter_enumerated() {
                        if ui
                            .add(Button::selectable(id == self.shown, &*calendar.name).truncate())
                            .clicked()
                        {
                            session.select(Item::Calendar(id));
                        }
                    }
                });
            });
        match network.calendars.get(self.shown) {
            Some(calendar) => self.week(&mut middle, session, calendar),
            None => widgets::hint(
                &mut middle,
                "Without a calendar the shop never closes. Add one, two or three shifts, then drag on the week.",
            ),
        }
        crews(
            &mut right,
            session,
            Form {
                network: &network,
                units: &units,
            },
        );
    }

    fn week(&mut self, ui: &mut Ui, session: &mut Session, calendar: &Calendar) {
        let id = CalendarId::new(self.shown);
        let week = calendar.week().unwrap_or_default();
        ui.horizontal(|ui| {
            ui.label(format!("{} h a week", trimmed(week.hours(), 4)));
            ui.spacing_mut().text_edit_width = ui.available_width();
            let Some(typed) = widgets::text(ui, "Hours", &calendar.hours.join("; "), false) else {
                return;
            };
            match Week::parse_line(&typed) {
                Ok(_) => session.document.edit("hours", |network| {
                    network.calendars[id].hours =
                        typed.split(';').map(|it| it.trim().into()).collect()
                }),
                Err(fault) => notice::warn(ui.ctx(), fault),
            }
        });
        ui.checkbox(
            &mut session.document.demand_follows_hours,
            "Longer hours bring more orders",
        )
        .on_hover_text(
            "Without this, the demand for each week stays as it is when a calendar changes.",
        );
        let (area, response) = ui.allocate_exact_size(
            ui.available_size().min(vec2(f32::MAX, 230.0)),
            Sense::click_and_drag(),
        );
        let grid = Rect::from_min_max(
            area.min + vec2(DAY_WIDTH, HOUR_HEIGHT),
            area.max - vec2(8.0, 0.0),
        );
        paint(ui, grid, &week);
        let slot = |point: Pos2| {
            let at = (point - grid.min) / grid.size();
            (
                ((7.0 * at.y) as u32).min(6),
                ((at.x * MINUTES_A_DAY as f32) as u32).min(MINUTES_A_DAY - 1) / STEP * STEP,
            )
        };
        let response =
            widgets::named(response, "Week").on_hover_text("Drag to open or close hours");
        let Some(pointer) = response.interact_pointer_pos() else {
            return self.drag = None;
        };
        let origin = ui
            .input(|input| input.pointer.press_origin())
            .unwrap_or(pointer);
        let (before, from) = self
            .drag
            .get_or_insert_with(|| (week.clone(), slot(origin)));
        let from = *from;
        let to = slot(pointer);
        let days = from.0.min(to.0)..=from.0.max(to.0);
        let block = Week::of(
            days.map(|day| day * MINUTES_A_DAY)
                .map(|midnight| midnight + from.1.min(to.1)..midnight + from.1.max(to.1) + STEP),
        );
        let new = if before.is_open(from.0 * MINUTES_A_DAY + from.1) {
            before.without(&block)
        } else {
            before.with(&block)
        };
        if new != week {
            session
                .document
                .amend("hours", |network| network.calendars[id].hours = new.texts());
        }
    }
}

fn paint(ui: &Ui, grid: Rect, week: &Week) {
    let painter = ui.painter();
    let muted = theme::colour(ui, Ink::Muted);
    let font = FontId::proportional(11.5);
    let x = |minute: u32| grid.left() + grid.width() * minute as f32 / MINUTES_A_DAY as f32;
    for (day, name) in (0u32..).zip(DAYS) {
        let top = grid.top() + grid.height() * day as f32 / 7.0;
        let row =
            Rect::from_x_y_ranges(grid.x_range(), top + 1.0..=top + grid.height() / 7.0 - 1.0);
        painter.text(
            pos2(grid.left() - DAY_WIDTH, row.center().y),
            Align2::LEFT_CENTER,
            &name[..3],
            font.clone(),
            muted,
        );
        painter.rect_filled(row, 2.0, theme::colour(ui, Ink::Paper));
        for span in week.on(day) {
            painter.rect_filled(
                Rect::from_x_y_ranges(x(span.start)..=x(span.end), row.y_range()),
                2.0,
                theme::colour(ui, Ink::Accent),
            );
        }
    }
    for hour in (0..=24).step_by(2) {
        painter.vline(
            x(60 * hour),
            grid.y_range(),
            Stroke::new(1.0, theme::colour(ui, Ink::Card)),
        );
        painter.text(
            pos2(x(60 * hour), grid.top()),
            Align2::CENTER_BOTTOM,
            hour.to_string(),
            font.clone(),
            muted,
        );
    }
}

fn crews(ui: &mut Ui, session: &mut Session, form: Form<'_>) {
    ui.horizontal(|ui| {
        if ui.button("Add crew").clicked() {
            let item = session.document.edit("new crew", edits::add_crew);
            session.select(item);
        }
        if !form.network.crews.is_empty() && ui.button(TablePage::Skills.title()).clicked() {
            session.show_table(TablePage::Skills);
        }
    });
    if form.network.crews.is_empty() {
        return widgets::hint(
            ui,
            "A crew is operators who set machines up and tend them. A station names its crew under Shifts and crew.",
        );
    }
    let specs = List::Crews.specs();
    let solution = session.solver.latest().cloned();
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        Grid::new("crews").show(ui, |ui| {
            for title in ["Crew"]
                .into_iter()
                .chain(specs.iter().map(|spec| spec.label))
                .chain(["Busy"])
            {
                ui.label(theme::inked(ui, title, Ink::Muted));
            }
            ui.end_row();
            for (id, crew) in form.network.crews.iter_enumerated() {
                if ui
                    .selectable_label(session.selected() == Some(Item::Crew(id)), &*crew.name)
                    .clicked()
                {
                    session.select(Item::Crew(id));
                }
                for &spec in &specs {
                    if let Some(value) = form.edit(
                        ui,
                        &format!("{} of {}", spec.label, crew.name),
                        Owner::Crew(id),
                        spec,
                    ) {
                        session.set(&[Owner::Crew(id)], spec, value);
                    }
                }
                let result = solution
                    .iter()
                    .flat_map(|it| &it.crews)
                    .find(|result| result.name == crew.name);
                ui.label(
                    result
                        .map(|result| percent(result.busy))
                        .unwrap_or_default(),
                );
                ui.end_row();
            }
        });
    });
}
