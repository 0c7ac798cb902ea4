//! The foot of the canvas: what to do next, or else the legend.

use eframe::egui::{Align, Button, Layout, Rect, Stroke, Ui, UiBuilder};

use crate::app::command::Command;
use crate::app::panels::Tab;
use crate::app::session::Session;
use crate::app::{theme, widgets};
use crate::diagram::Ink;

pub fn show(ui: &mut Ui, area: Rect, session: &mut Session) {
    let foot = area.shrink(8.0).with_min_y(area.bottom() - 32.0);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::left_to_right(Align::Center)));
    let problem = session.solver.problems().first().map(|problem| (problem.fault.to_string(), problem.culprit));
    let Some((text, culprit)) =
        problem.or_else(|| session.solver.doubts().into_iter().next().map(|doubt| (doubt, None)))
    else {
        return theme::panel(ui, 0)
            .fill(theme::colour(ui, Ink::Paper))
            .corner_radius(4)
            .show(ui, widgets::legend)
            .inner;
    };
    // A shop that is only unfinished is no cause for alarm.
    let ink = if culprit.is_none() && !session.solver.problems().is_empty() { Ink::Accent } else { Ink::Problem };
    let button = Button::new(&text)
        .truncate()
        .fill(theme::colour(ui, Ink::Card))
        .stroke(Stroke::new(1.0, theme::colour(ui, ink)));
    if ui.add(button).on_hover_text(text).clicked() {
        culprit.into_iter().for_each(|culprit| session.go_to(culprit));
        session.commands.push(Command::Show(Tab::Problems));
    }
}
