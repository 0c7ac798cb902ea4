//! The shop's main figures, how they differ from the baseline's, and how sure they are.

use eframe::egui::{Align, Color32, FontId, Label, Layout, TextStyle, Ui, vec2};
use egui_phosphor::regular as icons;

use crate::app::session::Session;
use crate::app::{theme, widgets};
use crate::design::compare::Comparison;
use crate::diagram::Ink;
use crate::exchange::results::{self, Headline};
use crate::solve::{Method, figure};

pub const HEIGHT: f32 = 54.0;
const BLOCK: f32 = 132.0;
const VALUE_SIZE: f32 = 18.0;
const LEAST_VALUE_SIZE: f32 = 12.0;
const CONFIRMATION: f32 = 150.0;
/// Where there is no room for all, the figures give way in this order.
const LEAST_NEEDED: [&str; 13] = [
    figure::EMPTY_DISTANCE.key,
    figure::COST.key,
    figure::WIP.key,
    figure::VEHICLES_BUSY.key,
    figure::DISTANCE.key,
    figure::THROUGHPUT.key,
    figure::LEAD_TIME.key,
    figure::PROFIT.key,
    figure::PIECES.key,
    figure::CAPACITY.key,
    figure::DELIVERY_TIME.key,
    figure::ON_TIME.key,
    figure::LOST.key,
];

/// From right to left.
pub fn show(ui: &mut Ui, session: &mut Session, comparison: Option<&Comparison>) {
    block(ui, CONFIRMATION, |ui| verdict(ui, session));
    let Some(solution) = session.solver.latest() else {
        return;
    };
    let mut lines = results::headline(solution);
    let room = (ui.available_width() / (BLOCK + ui.spacing().item_spacing.x)) as usize;
    let has = |lines: &[Headline], key: &str| lines.iter().any(|line| line.figure.key == key);
    for key in LEAST_NEEDED {
        // Throughput and lead time go only where another figure stands in for them.
        let is_needed = (key == figure::THROUGHPUT.key && !has(&lines, figure::PIECES.key))
            || (key == figure::LEAD_TIME.key && !has(&lines, figure::DELIVERY_TIME.key));
        if lines.len() > room && !is_needed {
            lines.retain(|line| line.figure.key != key);
        }
    }
    for line in lines.into_iter().rev() {
        block(ui, BLOCK, |ui| {
            ui.multiply_opacity(if session.solver.is_dimmed() { 0.4 } else { 1.0 });
            let is_capacity = line.figure.key == figure::CAPACITY.key;
            let explanation = if is_capacity {
                solution.capacity_sentence()
            } else {
                None
            };
            figure_block(ui, line, explanation, comparison);
        });
    }
}

fn figure_block(
    ui: &mut Ui,
    Headline {
        figure,
        value,
        aside,
        interval,
    }: Headline,
    explanation: Option<String>,
    comparison: Option<&Comparison>,
) {
    let caption = [figure.label.to_owned()]
        .into_iter()
        .chain(interval)
        .collect::<Vec<_>>()
        .join("  ");
    ui.add(Label::new(theme::inked(ui, caption, Ink::Muted).small()).truncate());
    let ink = if figure.key == figure::LOST.key {
        Ink::Problem
    } else {
        Ink::Text
    };
    let width = ui
        .painter()
        .layout_no_wrap(
            value.clone(),
            FontId::proportional(VALUE_SIZE),
            Color32::PLACEHOLDER,
        )
        .size()
        .x;
    let size = (VALUE_SIZE * BLOCK / width)
        .floor()
        .clamp(LEAST_VALUE_SIZE, VALUE_SIZE);
    ui.add(
        Label::new(
            theme::inked(ui, value, ink)
                .size(size)
                .line_height(Some(22.0)),
        )
        .truncate(),
    )
    .on_hover_text(explanation.or(aside.clone()).unwrap_or(figure.label.into()));
    let (text, ink) = match comparison.and_then(|comparison| comparison.of(figure.key)) {
        None => (aside.unwrap_or_default(), Ink::Muted),
        Some(difference) => match (
            difference.is_better(figure.is_more_better),
            difference.text(figure.measure),
        ) {
            (Some(true), change) => (
                format!("{} {change}, better", icons::CHECK_CIRCLE),
                Ink::Good,
            ),
            (Some(false), change) => (format!("{} {change}, worse", icons::WARNING), Ink::Problem),
            (None, change) if difference.is_noise() => (change, Ink::Muted),
            (None, _) => ("no change".into(), Ink::Muted),
        },
    };
    ui.add(Label::new(theme::inked(ui, text, ink).size(12.5)).truncate());
}

fn verdict(ui: &mut Ui, session: &mut Session) {
    let solver = &session.solver;
    let (verdict, ink) = match solver.latest() {
        _ if !solver.problems().is_empty() => ("Shop is incomplete".into(), Ink::Muted),
        _ if solver.inquiry.refusal().is_some() => ("No answer".into(), Ink::Problem),
        Some(solution) if !solver.is_dimmed() => {
            let is_doubtful =
                !solution.is_interim && solution.warnings.iter().any(|warning| warning.is_alarm());
            (
                solution.verdict(),
                if is_doubtful { Ink::Problem } else { Ink::Text },
            )
        }
        _ => ("Solving…".into(), Ink::Muted),
    };
    ui.style_mut().override_text_style = Some(TextStyle::Small);
    ui.spacing_mut().interact_size.y = 16.0;
    ui.spacing_mut().button_padding.y = 1.0;
    ui.spacing_mut().combo_width = CONFIRMATION - 10.0;
    let method = widgets::choice(ui, "Method", solver.method, Method::ALL, Method::title);
    let label = ui.add(Label::new(theme::inked(ui, verdict, ink).size(12.5)).truncate());
    if let Some(solution) = solver.current() {
        label.on_hover_text(solution.confidence());
    }
    let runs_longer = ui.horizontal(|ui| {
        widgets::progress(ui, &solver.inquiry.task);
        solver.can_run_longer() && ui.button("Run longer").clicked()
    });
    if runs_longer.inner {
        session.solver.run_longer();
    }
    if let Some(method) = method {
        session.solver.choose(method);
    }
}

/// Of a fixed size, so that nothing jumps as the figures change.
fn block(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(width, HEIGHT), Layout::top_down(Align::Min), |ui| {
        ui.set_min_size(vec2(width, HEIGHT));
        ui.spacing_mut().item_spacing.y = 1.0;
        content(ui);
    });
}
