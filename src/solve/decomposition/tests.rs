//! The equations that are shown, worked out again from their own numbers.

use std::collections::BTreeSet;
use std::iter::Peekable;

use super::history::History;
use super::{Equation, Run, Token, Variable};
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

fn equations(history: &History, run: &Run, station: StationId) -> Vec<Equation> {
    let workings = history.workings(run, station).into_iter();
    workings.flat_map(|workings| workings.equations).collect()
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
                for equation in equations(&history, &run, station) {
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
                    explained.insert(equation.result.symbol);
                }
            }
        }
        assert!(
            Variable::ALL
                .iter()
                .all(|variable| explained.contains(variable.symbol())),
            "{title}"
        );
    }
}

#[test]
fn a_term_names_the_subsystem_that_it_came_from() {
    for method in [Method::Algorithm1, Method::Refined] {
        let history = history("Paper, figure 7", method);
        let equations = equations(&history, history.end(), StationId::new(1));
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
fn a_term_of_the_papers_algorithms_is_the_result_of_an_equation_at_its_origin() {
    for (title, method) in [
        ("Paper, figure 10", Method::Algorithm1),
        ("Paper, figure 9", Method::Algorithm2),
    ] {
        let history = history(title, method);
        let stride = history.end().steps_per_iteration();
        let mut followed = 0;
        for step in stride + 1..=3 * stride {
            let own = history.workings(
                &history.at(step, None),
                history.visit(step).unwrap().station,
            );
            let terms = own[0]
                .equations
                .iter()
                .flat_map(|equation| equation.expression.terms());
            for (term, source) in terms.filter_map(|term| Some((term, term.source?))) {
                let origin = history.at(history.origin_of(term, step).unwrap(), None);
                let there = &history.workings(&origin, source)[0].equations;
                assert!(
                    there
                        .iter()
                        .any(|equation| equation.result.value == term.value),
                    "{title}, step {step}: {term:?}"
                );
                followed += 1;
            }
        }
        assert!(followed > stride);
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
