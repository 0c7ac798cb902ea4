//! What keeps the shop from being solved, and why an answer may be off.

use eframe::egui::{Align, Button, Layout, ScrollArea, Ui};

use crate::app::session::Session;
use crate::app::widgets;

/// Mending these brings up the rest.
const MOST_SHOWN: usize = 100;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let problems = session.solver.problems();
    let hidden = problems.len().saturating_sub(MOST_SHOWN);
    let mut lines: Vec<_> =
        problems.iter().take(MOST_SHOWN).map(|problem| (problem.fault.to_string(), problem.culprit)).collect();
    // A doubt names its stations in quotes, the worst first.
    let named = |doubt: &str| session.document.network().find(doubt.split('"').nth(1)?);
    lines.extend(session.solver.doubts().into_iter().map(|doubt| (doubt.clone(), named(&doubt))));
    if lines.is_empty() {
        return widgets::hint(ui, "No problems.");
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            for (text, culprit) in lines {
                if ui.add(Button::selectable(culprit.is_some() && culprit == session.selected(), text).wrap()).clicked()
                {
                    culprit.into_iter().for_each(|culprit| session.go_to(culprit));
                }
            }
            if hidden > 0 {
                widgets::hint(ui, format!("And {hidden} more."));
            }
        });
    });
}
