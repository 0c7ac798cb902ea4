//! The equations of the subsystem in hand. A number that came from another subsystem is a link to it.

use eframe::egui::{Align, Button, Label, Link, ScrollArea, Ui, vec2};

use super::frame::Frame;
use super::symbols::meaning;
use super::transport::{Transport, direction};
use crate::app::session::Session;
use crate::app::theme;
use crate::app::widgets::{self, named, symbols, symbols_after};
use crate::diagram::Ink;
use crate::solve::decomposition::history::{History, Workings};
use crate::solve::decomposition::{Equation, Term, Token, Variable};

/// Of one visit.
const MOST_EQUATIONS: usize = 120;

#[derive(Default)]
pub struct Equations {
    /// The term whose link was followed last. The equation that gives it stands out.
    followed: Option<Term>,
    /// Whether that equation is still to be brought into view.
    is_sought: bool,
}

impl Equations {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        history: &History,
        frame: &Frame,
        transport: &mut Transport,
        session: &mut Session,
    ) {
        let detail = &frame.in_hand;
        let wanted = ui.horizontal(|ui| index(ui, frame)).inner;
        if detail.workings.is_empty() {
            return widgets::hint(
                ui,
                "This subsystem still has its initial values: nothing is blocked, and nothing starves. Step forward until \
                 it is visited.",
            );
        }
        let followed = self
            .followed
            .filter(|term| term.source == Some(detail.station));
        let gives_followed = |equation: &Equation| {
            followed.is_some_and(|term| {
                (term.symbol, term.value) == (equation.result.symbol, equation.result.value)
            })
        };
        let sought = match wanted {
            Some(variable) => detail
                .equations()
                .find(|equation| equation.result.symbol == variable.symbol()),
            None => detail
                .equations()
                .find(|equation| self.is_sought && gives_followed(equation)),
        };
        self.is_sought &= sought.is_none();
        let mut clicked = None;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(0.0, 1.0);
            ui.spacing_mut().interact_size.y = 16.0;
            for Workings { step, equations } in &detail.workings {
                if detail.workings.len() > 1 || step.is_some_and(|step| step != frame.step()) {
                    ui.label(theme::inked(ui, moment(history, *step, frame), Ink::Accent).small());
                }
                for equation in equations.iter().take(MOST_EQUATIONS) {
                    if sought.is_some_and(|sought| std::ptr::eq(sought, equation)) {
                        ui.scroll_to_cursor(Some(Align::TOP));
                    }
                    let term = show_equation(ui, equation, gives_followed(equation), frame);
                    clicked = clicked.or(term.map(|term| (term, *step)));
                }
                if equations.len() > MOST_EQUATIONS {
                    widgets::hint(
                        ui,
                        format!("And {} more.", equations.len() - MOST_EQUATIONS),
                    );
                }
            }
            if detail.capacity.is_none() {
                let words = "Its room is unlimited, so it blocks nothing: P_b(n) = 0.";
                ui.add(Label::new(symbols(ui, words, Ink::Muted)).wrap());
            }
        });
        if let Some((
            term @ Term {
                source: Some(source),
                ..
            },
            step,
        )) = clicked
        {
            *self = Self {
                followed: Some(term),
                is_sought: true,
            };
            session.go_to_name(frame.name(source));
            if let Some(step) = step {
                transport.go_to(history.origin_of(&term, step).unwrap_or(0));
            }
        }
    }
}

/// A button for each variable. Returns the one whose equation is wanted.
fn index(ui: &mut Ui, frame: &Frame) -> Option<Variable> {
    let mut wanted = None;
    for variable in Variable::ALL {
        let symbol = variable.symbol();
        let is_explained = frame
            .in_hand
            .equations()
            .any(|equation| equation.result.symbol == symbol);
        let button = ui.add_enabled(is_explained, Button::new(symbols(ui, symbol, Ink::Text)));
        let button = named(button, &format!("Equation of {symbol}"));
        if button
            .on_hover_text(meaning(symbol).unwrap_or_default())
            .clicked()
        {
            wanted = Some(variable);
        }
    }
    ui.add(Label::new(format!("worked out at {}", frame.in_hand.values.station)).truncate());
    wanted
}

fn moment(history: &History, step: Option<u64>, frame: &Frame) -> String {
    let Some(step) = step else {
        return "With the present values".into();
    };
    let when = if step == frame.step() {
        "This step"
    } else {
        "An earlier step"
    };
    let iteration = step.div_ceil(history.end().steps_per_iteration());
    format!("{when}: iteration {iteration}{}", direction(history, step))
}

/// Returns the term whose link was clicked.
fn show_equation(
    ui: &mut Ui,
    equation: &Equation,
    stands_out: bool,
    frame: &Frame,
) -> Option<Term> {
    let heading = symbols_after(
        ui,
        &format!("{}:  ", equation.title),
        Ink::Text,
        equation.symbols,
        Ink::Muted,
    );
    ui.add(Label::new(heading).wrap());
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        ui.add_space(12.0);
        let result = equation.result;
        ui.add(Label::new(symbols(ui, &format!("{} = ", result.symbol), Ink::Text)).extend());
        for token in &equation.expression.0 {
            match token {
                Token::Signs(signs) => _ = ui.add(Label::new(*signs).extend()),
                Token::Term(term) => {
                    clicked = clicked.or(show_term(ui, term, frame).then_some(*term))
                }
            }
        }
        ui.add(Label::new(" = ").extend());
        let background = match stands_out {
            true => theme::colour(ui, Ink::Blocked).gamma_multiply(0.5),
            false => theme::colour(ui, Ink::Tint),
        };
        let value = theme::inked(ui, result.to_string(), Ink::Text).background_color(background);
        ui.add(Label::new(value).extend())
            .on_hover_ui(|ui| explain(ui, &result, None));
    });
    ui.add_space(5.0);
    clicked
}

/// Returns whether its link was clicked.
fn show_term(ui: &mut Ui, term: &Term, frame: &Frame) -> bool {
    let Some(source) = term.source.map(|source| frame.name(source)) else {
        ui.add(Label::new(term.to_string()).extend())
            .on_hover_ui(|ui| explain(ui, term, None));
        return false;
    };
    let link = ui.add(Link::new(
        theme::inked(ui, term.to_string(), Ink::Accent).underline(),
    ));
    let link = named(link, &format!("{} from {source}", term.symbol));
    link.on_hover_ui(|ui| explain(ui, term, Some(source)))
        .clicked()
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
            format!("From the subsystem of {source}. Click to see it worked out."),
            Ink::Accent,
        ));
    }
}
