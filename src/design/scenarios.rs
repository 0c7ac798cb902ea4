//! A shop and its scenarios side by side.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::error::DesignError;
use super::solved::SolvedShops;
use crate::model::{InputChange, Network, differences};
use crate::solve::figure;
use crate::solve::{NoAnswer, Solution};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};
use crate::support::words::{percent, quoted_list};

const THIS_SHOP: &str = "This shop";

/// A shop's figures, or why it has none.
type Answer = Result<Arc<Solution>, String>;

/// Both tables have a column for the shop as it is, and one for each scenario.
#[derive(Clone)]
pub struct SideBySide {
    pub figures: Table,
    pub inputs: Table,
    /// Why a column has no figures, or why they may be off.
    pub remarks: Vec<String>,
    /// For each scenario, where it has figures.
    pub solutions: Vec<Option<Arc<Solution>>>,
}

pub fn side_by_side(network: &Network, solved: &SolvedShops, control: &Control) -> SideBySide {
    let solve = |shop: &Network| {
        solved
            .solve_somehow(shop, control)
            .map_err(|error| match error {
                DesignError::NoAnswer(NoAnswer::Overloaded(overload))
                    if let Some(share) = overload.bearable_share() =>
                {
                    format!(
                        "Overloaded: it could carry at most {:.0}% of its demand.",
                        (100.0 * share + 1e-6).floor()
                    )
                }
                DesignError::NoAnswer(reason) => reason.cause(),
                other => other.to_string(),
            })
    };
    let scenarios = network.scenarios.iter().map(|scenario| &*scenario.shop);
    let answers: Vec<Answer> = std::iter::once(network)
        .chain(scenarios)
        .map(solve)
        .collect();
    let names: Vec<&str> = [THIS_SHOP]
        .into_iter()
        .chain(network.scenarios.iter().map(|it| &*it.name))
        .collect();
    SideBySide {
        figures: figures(&names, &answers),
        inputs: inputs(&names, network),
        remarks: remarks(&names, &answers)
            .into_iter()
            .chain(other_demand_remark(network))
            .collect(),
        solutions: answers.into_iter().skip(1).map(Result::ok).collect(),
    }
}

/// Whether two shops are asked for as many pieces. If not, their figures say little about which shop is better.
pub fn have_same_demand(one: &Network, other: &Network) -> bool {
    let a_second = |network: &Network| {
        let sources = network.sources.iter().map(|it| (it.rate, &it.calendar));
        let products = network.products.iter().map(|it| (it.demand, &it.calendar));
        let by_the_clock = sources
            .chain(products)
            .map(|(rate, calendar)| rate * network.week_of(calendar.as_ref()).share());
        by_the_clock.sum::<f64>() / network.time_unit.seconds()
    };
    (a_second(one) - a_second(other)).abs() <= 1e-6 * a_second(one)
}

fn other_demand_remark(network: &Network) -> Option<String> {
    let others = network
        .scenarios
        .iter()
        .filter(|it| !have_same_demand(&it.shop, network));
    let names: Vec<_> = others.map(|scenario| &scenario.name).collect();
    (!names.is_empty()).then(|| {
        format!(
            "The demand in {} is not that of this shop.",
            quoted_list(&names)
        )
    })
}

fn figures(names: &[&str], answers: &[Answer]) -> Table {
    let solutions = || answers.iter().map(|answer| answer.as_deref().ok());
    Table::new(
        "Scenarios",
        &[&["Figure"], names].concat(),
        figure::OF_SHOP
            .into_iter()
            .filter_map(|figure| figure.row(solutions())),
    )
}

/// A row for each input in which some scenario differs from the shop. Where one does not, its cell says so.
fn inputs(names: &[&str], network: &Network) -> Table {
    let mut table = Table::new(
        "Where the scenarios differ",
        &[&["Input"], names].concat(),
        [],
    );
    let mut places = FxHashMap::default();
    for (column, scenario) in (2..).zip(&network.scenarios) {
        // The scenario goes first, so that its values are told in the shop's unit.
        for change in differences(&scenario.shop, network) {
            let subject = change.subject();
            let (kept, now) = values(change);
            let place = *places.entry(subject.clone()).or_insert_with(|| {
                let mut row = vec![Cell::Text(subject), Cell::Text(now)];
                row.resize(table.columns.len(), Cell::text("the same"));
                table.rows.push(row);
                table.rows.len() - 1
            });
            table.rows[place][column] = Cell::Text(kept);
        }
    }
    table
}

/// The scenario's and the shop's.
fn values(change: InputChange) -> (String, String) {
    match (change.label, &*change.after) {
        ("", InputChange::ADDED) => ("not there".into(), "there".into()),
        ("", _) => ("there".into(), "not there".into()),
        _ => (change.before, change.after),
    }
}

fn remarks(names: &[&str], answers: &[Answer]) -> Vec<String> {
    let mut remarks = Vec::new();
    for (name, answer) in names.iter().zip(answers) {
        match answer {
            Err(reason) => remarks.push(format!("{name}: {reason}")),
            Ok(solution) => {
                let alarms = solution
                    .warnings
                    .iter()
                    .filter(|warning| warning.is_alarm());
                remarks.extend(alarms.map(|warning| format!("{name}: {warning}")));
            }
        }
    }
    let intervals = answers
        .iter()
        .flatten()
        .filter_map(|solution| solution.relative_interval());
    remarks.extend(
        intervals
            .reduce(f64::max)
            .map(|widest| format!("The simulated figures are sure to ± {}.", percent(widest))),
    );
    remarks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::TimeUnit;
    use crate::solve::tests::network;
    use crate::solve::{Method, Options};

    fn texts(table: &Table) -> Vec<Vec<String>> {
        let row = |row: &Vec<Cell>| row.iter().map(ToString::to_string).collect();
        table.rows.iter().map(row).collect()
    }

    #[test]
    fn each_scenario_has_its_figures_or_its_reason_and_the_inputs_in_which_it_differs() {
        let mill = |fields: &str| {
            network(&format!(
                r#"stations: [{fields}], sources: [(name: "In", to: "Mill", rate: 1.0)]"#
            ))
        };
        let mut shop = mill(r#"(name: "Mill", rate: 2.0)"#);
        let mut fast = mill(r#"(name: "Mill", rate: 5.0), (name: "Spare")"#);
        fast.convert_to(TimeUnit::Minute);
        shop.add_scenario("Fast", Arc::new(fast));
        shop.add_scenario("Slow", Arc::new(mill(r#"(name: "Mill", rate: 0.5)"#)));
        let compared = side_by_side(
            &shop,
            &SolvedShops::new(Options::new(Method::Formula)),
            &Control::default(),
        );
        assert_eq!(
            compared.figures.columns,
            ["Figure", "This shop", "Fast", "Slow"]
        );
        let figures = texts(&compared.figures);
        let wip = figures
            .iter()
            .find(|row| row[0].starts_with("WIP"))
            .unwrap();
        assert_eq!(wip[1..], ["1.000", "0.2500", ""]);
        assert_eq!(
            texts(&compared.inputs),
            [
                ["Rate of \"Mill\"", "2/h", "5/h", "0.5/h"],
                ["\"Spare\"", "not there", "there", "the same"]
            ]
        );
        assert!(compared.remarks[0].starts_with("Slow: Overloaded"));
        assert_eq!(other_demand_remark(&shop), None);
        shop.scale_demand(1.2);
        assert!(
            other_demand_remark(&shop)
                .unwrap()
                .contains(r#""Fast" and "Slow""#)
        );
    }
}
