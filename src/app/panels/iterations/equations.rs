//! The equations of the subsystem in hand. A number that came from another subsystem is a link to it.

use eframe::egui::{Align, Button, Label, Link, ScrollArea, Ui, vec2};

use super::frame::Frame;
use super::symbols::meaning;
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, named, symbols, symbols_after};
use crate::diagram::Ink;
use crate::solve::decomposition::{Equation, Term, Token, Variable};

/// For each variable.
const MOST_EQUATIONS: usize = 30;

pub fn show(ui: &mut Ui, frame: &Frame, session: &mut Session) {
    let detail = &frame.in_hand;
    let mut wanted = None;
    ui.horizontal(|ui| {
        for variable in Variable::ALL {
            let is_explained = detail
                .equations
                .iter()
                .any(|equation| equation.variable == variable);
            let button = ui.add_enabled(
                is_explained,
                Button::new(symbols(ui, variable.symbol(), Ink::Text)),
            );
            let button = named(button, &format!("Equation of {}", variable.symbol()));
            if button
                .on_hover_text(meaning(variable.symbol()).unwrap_or_default())
                .clicked()
            {
                wanted = Some(variable);
            }
        }
        let unit = frame.shop().units.time.word();
        ui.add(Label::new(format!("of {}, per {unit}", detail.values.station)).truncate());
    });
    if detail.equations.is_empty() {
        return widgets::hint(
            ui,
            "This subsystem still has its initial values: nothing is blocked, and nothing starves. Step forward until it \
             is visited.",
        );
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(0.0, 1.0);
        ui.spacing_mut().interact_size.y = 16.0;
        for group in detail
            .equations
            .chunk_by(|left, right| left.variable == right.variable)
        {
            if wanted == Some(group[0].variable) {
                ui.scroll_to_cursor(Some(Align::TOP));
            }
            for equation in group.iter().take(MOST_EQUATIONS) {
                show_equation(ui, equation, frame, session);
                ui.add_space(5.0);
            }
            if group.len() > MOST_EQUATIONS {
                widgets::hint(
                    ui,
                    format!("And {} more of this kind.", group.len() - MOST_EQUATIONS),
                );
            }
        }
        if detail.capacity.is_none() {
            ui.add(Label::new(symbols(ui, "Its room is unlimited, so it blocks nothing: P_b(n) = 0.", Ink::Muted)).wrap());
        }
    });
}

fn show_equation(ui: &mut Ui, equation: &Equation, frame: &Frame, session: &mut Session) {
    let heading = symbols_after(
        ui,
        &format!("{}:  ", equation.title),
        Ink::Text,
        equation.symbols,
        Ink::Muted,
    );
    ui.add(Label::new(heading).wrap());
    ui.horizontal_wrapped(|ui| {
        ui.add_space(12.0);
        let result = equation.result;
        ui.add(Label::new(symbols(ui, &format!("{} = ", result.symbol), Ink::Text)).extend());
        for token in &equation.expression.0 {
            match token {
                Token::Signs(signs) => _ = ui.add(Label::new(*signs).extend()),
                Token::Term(term) => show_term(ui, term, frame, session),
            }
        }
        ui.add(Label::new(" = ").extend());
        let background = theme::colour(ui, Ink::Tint);
        let value = theme::inked(ui, result.to_string(), Ink::Text).background_color(background);
        ui.add(Label::new(value).extend())
            .on_hover_ui(|ui| explain(ui, &result, None));
    });
}

fn show_term(ui: &mut Ui, term: &Term, frame: &Frame, session: &mut Session) {
    let Some(source) = term.source.map(|source| frame.name(source)) else {
        ui.add(Label::new(term.to_string()).extend())
            .on_hover_ui(|ui| explain(ui, term, None));
        return;
    };
    let link = ui.add(Link::new(
        theme::inked(ui, term.to_string(), Ink::Accent).underline(),
    ));
    let link = named(link, &format!("{} from {source}", term.symbol));
    if link
        .on_hover_ui(|ui| explain(ui, term, Some(source)))
        .clicked()
    {
        session.go_to_name(source);
    }
}

fn explain(ui: &mut Ui, term: &Term, source: Option<&str>) {
    ui.label(symbols(
        ui,
        &format!(
            "{}: {}.",
            term.symbol,
            meaning(term.symbol).unwrap_or_default()
        ),
        Ink::Text,
    ));
    if let Some(source) = source {
        ui.label(theme::inked(
            ui,
            format!("From the subsystem of {source}. Click to go there."),
            Ink::Accent,
        ));
    }
}
