//! The foot of the canvas: what to do next, or else the legend and the control for minor flows.

use eframe::egui::{Align, Button, Frame, Label, Layout, Rect, Slider, Stroke, Ui, UiBuilder};

use crate::app::command::Command;
use crate::app::diagnostics::Diagnostic;
use crate::app::session::Session;
use crate::app::view::Tab;
use crate::app::{theme, widgets};
use crate::diagram::Ink;
use crate::model::ProductId;

/// `flow_share` is that of the products' flow which is drawn, where the shop has too many arrows to draw them all.
/// Returns a new one.
pub fn show(
    ui: &mut Ui,
    area: Rect,
    session: &mut Session,
    flow_share: Option<f64>,
) -> Option<f64> {
    if let Some(product) = session.routed() {
        routing_banner(&mut foot_of(ui, area), session, product);
        return None;
    }
    if problem_banner(ui, area, session) {
        return None;
    }
    let foot = area.shrink(6.0).with_min_y(area.bottom() - 28.0);
    let ui = &mut ui.new_child(
        UiBuilder::new()
            .max_rect(foot)
            .layout(Layout::left_to_right(Align::Center)),
    );
    let legend = |ui: &mut Ui| {
        let states = session
            .solver
            .latest()
            .map(|solution| Ink::states_in(solution))
            .unwrap_or_default();
        widgets::bars::legend(
            ui,
            states.into_iter().chain([(Ink::Accent, "WIP of capacity")]),
        );
        let mut share = flow_share?;
        ui.add_space(12.0);
        let slider = widgets::named(
            ui.add(
                Slider::new(&mut share, 0.05..=1.0)
                    .show_value(false)
                    .smart_aim(false),
            ),
            "Flows shown",
        );
        ui.label(
            theme::inked(
                ui,
                format!("Arrows carry {:.0}% of all moves", 100.0 * share),
                Ink::Muted,
            )
            .small(),
        );
        slider.changed().then_some(share)
    };
    Frame::new()
        .fill(theme::colour(ui, Ink::Paper))
        .corner_radius(4)
        .show(ui, legend)
        .inner
}

fn foot_of(ui: &mut Ui, area: Rect) -> Ui {
    ui.new_child(
        UiBuilder::new()
            .max_rect(area.shrink(6.0))
            .layout(Layout::right_to_left(Align::Max)),
    )
}

/// Shows the first problem at the foot of the area. Returns whether there is one.
pub fn problem_banner(ui: &mut Ui, area: Rect, session: &mut Session) -> bool {
    let diagnostics = session.diagnostics();
    if let Some(diagnostic) = diagnostics.first() {
        banner(&mut foot_of(ui, area), session, diagnostic);
    }
    !diagnostics.is_empty()
}

fn routing_banner(ui: &mut Ui, session: &mut Session, product: ProductId) {
    if ui.add(widgets::primary(ui, "Done")).clicked() {
        session.stop_routing();
    }
    let network = session.network();
    let product = &network.products[product];
    let next = product.operations.len() + 1;
    let words = match product.operations.last() {
        None => format!("Click the stations of {} in their order.", product.name),
        Some(last) => format!(
            "After {}: click the station of step {next}, or Done.",
            last.station
        ),
    };
    let frame = Frame::new()
        .fill(theme::colour(ui, Ink::Tint))
        .corner_radius(4)
        .inner_margin(ui.spacing().button_padding);
    frame.show(ui, |ui| ui.add(Label::new(words).truncate()));
}

fn banner(ui: &mut Ui, session: &mut Session, diagnostic: &Diagnostic) {
    if let Some(remedy) = diagnostic.remedies.first() {
        remedy.button(ui, session);
    }
    let stroke = Stroke::new(
        1.0,
        theme::colour(
            ui,
            if diagnostic.is_alarm {
                Ink::Problem
            } else {
                Ink::Accent
            },
        ),
    );
    let button = Button::new(theme::inked(ui, &diagnostic.text, Ink::Text).size(12.5))
        .wrap()
        .fill(theme::colour(ui, Ink::Card))
        .stroke(stroke);
    if ui.add(button).clicked() {
        if let Some(subject) = diagnostic.subject {
            session.go_to(subject);
        }
        session.commands.push(Command::Show(Tab::Problems));
    }
}
