//! What the report's first page tells the person who decides.

use super::contents::Report;
use super::decision::Decision;
use super::key_figures::{KEY_FIGURES, first_shown};
use crate::design::bottlenecks::Ranking;
use crate::design::scenarios::have_same_demand;
use crate::solve::figure::{self, Figure, Measure};
use crate::solve::{Method, Solution, Warning};
use crate::support::table::{Cell, Table};
use crate::support::words::{listed, lower_case, percent, trimmed};

/// The first page has room for so many beside the shop and its baseline.
const MOST_OPTIONS: usize = 3;

/// The shop beside the scenarios that are neither it nor its baseline, with the baseline first. `None` if there are none.
pub fn options(report: &Report<'_>) -> Option<Table> {
    let solved = report
        .network
        .scenarios
        .iter()
        .zip(&report.scenarios?.solutions);
    let (same, others): (Vec<_>, Vec<_>) =
        solved.partition(|(scenario, _)| scenario.shop.is_same_shop(report.network));
    let (baseline, others): (Vec<_>, Vec<_>) = others
        .into_iter()
        .partition(|(scenario, _)| scenario.is_baseline);
    if others.is_empty() {
        return None;
    }
    let own = same.first().map_or("This shop".into(), |(scenario, _)| {
        format!("{} (this shop)", scenario.name)
    });
    let mut columns = Vec::new();
    for (scenario, solution) in baseline.iter().chain(others.iter().take(MOST_OPTIONS)) {
        let mark = if have_same_demand(&scenario.shop, report.network) {
            ""
        } else {
            " (at another demand)"
        };
        columns.push((format!("{}{mark}", scenario.name), solution.as_deref()));
    }
    columns.insert(baseline.len(), (own, Some(report.solution)));
    let row = |figures: &[&'static Figure<Solution>]| {
        let figure = first_shown(figures, report.solution)?;
        let cell = |solution: Option<&Solution>| {
            Cell::Text(
                solution
                    .and_then(|it| figure.text(it))
                    .unwrap_or("no figure".into()),
            )
        };
        Some(
            std::iter::once(Cell::text(figure.label))
                .chain(columns.iter().map(|&(_, solution)| cell(solution)))
                .collect(),
        )
    };
    let names: Vec<&str> = std::iter::once("")
        .chain(columns.iter().map(|(name, _)| name.as_str()))
        .collect();
    Some(Table::new(
        "The options side by side",
        &names,
        KEY_FIGURES.into_iter().filter_map(row),
    ))
}

/// For a report with nothing to decide.
pub fn state_of_the_shop(solution: &Solution) -> String {
    let [output, time, ..] =
        KEY_FIGURES.map(|figures| first_shown(figures, solution)?.text(solution));
    let on_time = figure::ON_TIME
        .text(solution)
        .map(|share| format!(", with {share} on time"));
    format!(
        "The shop makes {}, and an order takes {}{}.",
        output.unwrap_or_default(),
        time.unwrap_or_default(),
        on_time.unwrap_or_default()
    )
}

/// What limits the shop, and the best thing to do about it.
pub fn bottleneck(report: &Report<'_>) -> Vec<String> {
    let solution = report.solution;
    let busiest = solution.busiest().map(|station| {
        format!(
            "The busiest station is {}, in use {} of its time.",
            station.name,
            percent(station.busy())
        )
    });
    let advice = report
        .ranking
        .and_then(|ranking| ranking.advice().into_iter().next());
    [solution.capacity_sentence(), busiest, advice]
        .into_iter()
        .flatten()
        .collect()
}

/// In a manager's words.
pub fn how_sure(solution: &Solution) -> Vec<String> {
    let interval = |figures: &[&'static Figure<Solution>]| {
        let figure = first_shown(figures, solution)?;
        let interval = figure.estimate(solution)?.interval?;
        let size = match figure.measure {
            Measure::Share => format!("{} points", trimmed((100.0 * interval).max(0.1), 1)),
            _ => percent(figure.relative_interval(solution)?.max(0.001)),
        };
        Some(format!("{} within {size}", lower_case(figure.label)))
    };
    let [_, time, on_time, .., profit] = KEY_FIGURES;
    let intervals: Vec<String> = [time, on_time, profit]
        .into_iter()
        .filter_map(interval)
        .collect();
    let method = match solution.method {
        Method::Exact | Method::Formula => {
            "The figures are exact for this model of the shop.".into()
        }
        _ if intervals.is_empty() || !solution.is_settled() => solution.confidence(),
        _ => format!(
            "The figures come from a simulation. With 95% confidence it has {}.",
            listed(intervals.into_iter(), KEY_FIGURES.len())
        ),
    };
    let alarms = solution
        .warnings
        .iter()
        .filter(|warning| warning.is_alarm())
        .map(Warning::to_string);
    let limit =
        "They are long-run means, and no better than the times and the demand that went in.".into();
    [method, limit].into_iter().chain(alarms).collect()
}

/// The headline figures as numbers, then the sentences that go with them.
pub fn table(report: &Report<'_>) -> Table {
    let solution = report.solution;
    let figures = figure::OF_SHOP.into_iter().filter_map(|figure| {
        let value = figure.shown(solution)?;
        let scale = figure.measure.scale(&solution.units, value);
        Some(vec![
            Cell::Text(scale.heading(figure.label)),
            scale.cell(figure.estimate(solution)),
        ])
    });
    let sentences = [
        ("Limit", Vec::from_iter(solution.capacity_sentence())),
        ("Method", vec![solution.confidence()]),
        ("Warning", solution.warnings()),
        (
            "Decision",
            Decision::of(report)
                .map(|it| it.sentences(solution))
                .unwrap_or_default(),
        ),
        (
            "Advice",
            report.ranking.map(Ranking::advice).unwrap_or_default(),
        ),
        ("Note", report.network.notes.clone()),
    ];
    let sentences = sentences.into_iter().flat_map(|(label, texts)| {
        texts
            .into_iter()
            .map(move |text| vec![Cell::text(label), Cell::Text(text)])
    });
    Table::new("Summary", &["Figure", "Value"], figures.chain(sentences))
}
