//! The equations that are shown, worked out again from their own numbers.

use std::collections::BTreeSet;
use std::iter::Peekable;

use super::history::History;
use super::{Equation, Token, Variable};
use crate::model::{StationId, examples};
use crate::solve::tests::shop;
use crate::solve::{Method, Options};
use crate::support::control::Control;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Sign(char),
    Number(f64),
}

type Items = Peekable<std::vec::IntoIter<Item>>;

fn factor(items: &mut Items) -> f64 {
    match items.next().unwrap() {
        Item::Number(value) => value,
        Item::Sign('1') => 1.0,
        Item::Sign('(') => {
            let value = sum(items);
            assert!(items.next() == Some(Item::Sign(')')));
            value
        }
        Item::Sign(sign) => panic!("{sign} starts no number"),
    }
}

fn product(items: &mut Items) -> f64 {
    let mut value = factor(items);
    while let Some(Item::Sign(sign)) = items.next_if(|item| matches!(item, Item::Sign('·' | '/')))
    {
        value *= if sign == '·' {
            factor(items)
        } else {
            factor(items).recip()
        };
    }
    value
}

fn sum(items: &mut Items) -> f64 {
    let mut value = product(items);
    while let Some(Item::Sign(sign)) = items.next_if(|item| matches!(item, Item::Sign('+' | '−')))
    {
        value += if sign == '+' {
            product(items)
        } else {
            -product(items)
        };
    }
    value
}

fn worked_out(equation: &Equation) -> f64 {
    let items = equation.expression.0.iter().flat_map(|token| match token {
        Token::Term(term) => vec![Item::Number(term.value)],
        Token::Signs(signs) => signs.replace(' ', "").chars().map(Item::Sign).collect(),
    });
    let mut items = items.collect::<Vec<_>>().into_iter().peekable();
    let value = sum(&mut items);
    assert!(items.next().is_none());
    if equation.symbols.ends_with("at most 1") {
        value.min(1.0)
    } else {
        value
    }
}

fn history(title: &str, method: Method) -> History {
    History::record(
        &shop(&examples::named(title)),
        &Options::new(method),
        &Control::default(),
    )
    .unwrap()
}

#[test]
fn every_equation_adds_up_to_the_value_in_the_table() {
    for (title, method) in [
        ("Paper, figure 7", Method::Algorithm1),
        ("Paper, figure 9", Method::Algorithm2),
        ("Paper, figure 10", Method::Algorithm1),
        ("Three cells, one packer", Method::Merge),
        ("Paper, figure 10", Method::Refined),
        ("Gear shop", Method::Refined),
        ("Transfer line", Method::Refined),
    ] {
        let history = history(title, method);
        let mut explained = BTreeSet::new();
        for step in 1..=3 * history.end().steps_per_iteration() {
            let run = history.at(step, None);
            for station in run.shop().stations.indices() {
                let values = run.subsystem(station);
                for equation in history.equations(&run, station) {
                    let result = equation.result.value;
                    let is_near = |value: f64| (value - result).abs() <= 1e-7 * result + 1e-12;
                    assert!(
                        is_near(worked_out(&equation)),
                        "{title}, step {step}: {equation:?}"
                    );
                    let mut chances = values.upstream.iter().flat_map(|server| &server.p_b);
                    let is_in_table = match equation.result.symbol {
                        "P_s" => is_near(values.p_s),
                        "P_b(n)" => chances.any(|&chance| is_near(chance)),
                        // A transfer line's μ_d is extrapolated between two iterations.
                        "μ_d" => is_near(values.mu_d) || title == "Transfer line",
                        _ => true,
                    };
                    assert!(is_in_table, "{title}, step {step}: {equation:?}");
                    explained.insert(equation.variable);
                }
            }
        }
        assert_eq!(explained, Variable::ALL.into(), "{title}");
    }
}

#[test]
fn a_term_names_the_subsystem_that_it_came_from() {
    for method in [Method::Algorithm1, Method::Refined] {
        let history = history("Paper, figure 7", method);
        let equations = history.equations(history.end(), StationId::new(1));
        let sources = |symbol: &str| -> BTreeSet<usize> {
            let terms = equations
                .iter()
                .flat_map(|equation| equation.expression.terms());
            let read = terms
                .filter(|term| term.symbol == symbol)
                .filter_map(|term| term.source);
            read.map(StationId::index).collect()
        };
        assert_eq!((sources("μ_u"), sources("W")), ([0].into(), [2].into()));
    }
}

#[test]
fn a_run_ends_when_its_residual_is_within_the_tolerance() {
    for method in [Method::Algorithm1, Method::Refined] {
        let history = history("Paper, figure 7", method);
        let tolerance = Options::new(method).tolerance;
        let (last, earlier) = history.residuals().split_last().unwrap();
        assert!(*last <= tolerance && earlier.iter().all(|&residual| residual > tolerance));
    }
}
