//! The report as one HTML page that needs no other file. The template escapes all text that goes into it.

use std::sync::Arc;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Report, SIGNATURE};
use crate::design::bottlenecks::Ranking;
use crate::diagram::{Diagram, Ink, Remark};
use crate::exchange::inputs::{self, TablePurpose};
use crate::exchange::markup::colour;
use crate::exchange::{results, svg};
use crate::solve::Solution;
use crate::support::table::Table;
use crate::support::words::{figure, percent};

/// The charts of a larger shop show its busiest stations.
const MOST_CHARTED: usize = 40;
const ASSUMPTIONS: [&str; 4] = [
    "The figures are long-run means, in clock time. A shop without a calendar never closes.",
    "Each station serves one queue, by its rule. Its capacity counts the parts on its machines.",
    "A finished part whose next station is full stays on its machine. Parts that wait for each other in a \
     ring all move at once.",
    "Process times follow a gamma distribution with the given mean and SCV. A machine fails only while it works.",
];

pub fn html(report: &Report<'_>) -> String {
    let title = if report.network.name.is_empty() {
        "Shop"
    } else {
        &report.network.name
    };
    let inks = [
        ("text", Ink::Text),
        ("muted", Ink::Muted),
        ("rule", Ink::Rule),
        ("paper", Ink::Paper),
        ("tint", Ink::Tint),
        ("accent", Ink::Accent),
        ("problem", Ink::Problem),
    ];
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style {
                    ":root {" @for (name, ink) in inks { " --" (name) ": " (colour(ink)) ";" } " }\n"
                    (PreEscaped(include_str!("page.css")))
                }
            }
            body {
                h1 { (title) }
                (opening(report))
                (evidence(report))
                footer { (SIGNATURE) " " (env!("CARGO_PKG_VERSION")) }
            }
        }
    };
    page.into_string()
}

fn opening(report: &Report<'_>) -> Markup {
    let decision = report.decision();
    let solution = report.solution;
    html! {
        @if let Some((first, rest)) = decision.split_first() {
            section.decision { h2 { "The decision" } p { (first) } (list(rest)) }
        }
        dl {
            @for line in results::headline(solution) {
                div {
                    dt { (line.figure.label) }
                    dd { (line.value) }
                    small { (line.aside.into_iter().chain(line.interval).collect::<Vec<_>>().join(", ")) }
                }
            }
        }
        p.method { (solution.confidence()) }
        @for warning in &solution.warnings { p.warning { (warning) } }
        figure { (PreEscaped(drawing(report))) figcaption { (legend(solution)) } }
    }
}

fn evidence(report: &Report<'_>) -> Markup {
    let Report {
        network,
        solution,
        ranking,
        comparison,
        ..
    } = *report;
    let mut findings = Vec::from_iter(solution.capacity_sentence());
    findings.extend(ranking.into_iter().flat_map(Ranking::advice));
    findings.extend(solution.busiest().map(|it| {
        format!(
            "The busiest station is {}, in use {} of the time.",
            it.name,
            percent(it.busy())
        )
    }));
    findings.extend(ranking.map(Ranking::basis));
    let promised = solution.feeds().filter(|feed| feed.on_time.is_some());
    let promises: Vec<String> = promised
        .filter_map(|feed| {
            Some(format!(
                "{}: {}.",
                feed.name,
                results::promise(feed, &solution.units)?
            ))
        })
        .collect();
    html! {
        section { h2 { "Bottleneck" } (list(&findings)) }
        @if !promises.is_empty() { section { h2 { "Delivery" } (list(&promises)) } }
        section { h2 { "Where machine time goes, and where parts wait" } (chart(solution)) }
        @if let Some(caveat) = comparison.and_then(|comparison| comparison.caveat()) { p.warning { (caveat) } }
        @for content in report.tables() { (table(&content)) }
        section { h2 { "Assumptions" } (list(&network.notes)) (list(&ASSUMPTIONS)) }
        @for content in inputs::all(network, TablePurpose::Reading) { (table(&content)) }
    }
}

fn drawing(report: &Report<'_>) -> String {
    let mut diagram = Diagram::new(report.network, Some(report.solution));
    diagram.keep_main_flows(diagram.usual_flow_share());
    if let Some(badge) = report.ranking.and_then(Ranking::badge) {
        for card in diagram
            .cards
            .iter_mut()
            .filter(|card| badge.stations.contains(&card.name))
        {
            Arc::make_mut(card).remark = Some(Remark::bottleneck(badge.crew.as_ref()));
        }
    }
    svg::drawing(&diagram)
}

fn chart(solution: &Solution) -> Markup {
    let mut shown: Vec<_> = solution.stations.iter().collect();
    shown.sort_by(|left, right| right.busy().total_cmp(&left.busy()));
    shown.truncate(MOST_CHARTED);
    let most_wip = shown.iter().map(|station| station.wip).fold(1e-9, f64::max);
    let bar = |share: f64, ink: Ink| html! { i style=(format!("width:{:.1}%;background:{}", 100.0 * share, colour(ink))) {} };
    html! {
        @if shown.len() < solution.stations.len() { p.method { "The " (MOST_CHARTED) " busiest stations." } }
        div.chart {
            span {} small { (legend(solution)) } small { "WIP (" (solution.units.parts()) ")" }
            @for station in shown {
                span { (station.name) }
                div { @for (share, (ink, _)) in station.shares().into_iter().zip(Ink::STATES) { (bar(share, ink)) } }
                div { (bar(0.75 * station.wip / most_wip, Ink::Accent)) "\u{a0}" (figure(station.wip)) }
            }
            @for crew in &solution.crews {
                span { (crew.name) " (crew)" }
                div { (bar(crew.busy, Ink::Working)) (bar(1.0 - crew.busy, Ink::Starved)) }
                div {}
            }
        }
    }
}

fn legend(solution: &Solution) -> Markup {
    html! { @for (ink, name) in Ink::states_in(solution) { span style="white-space:nowrap" { b style=(format!("background:{}", colour(ink))) {} (name) } " " } }
}

fn list(items: &[impl AsRef<str>]) -> Markup {
    html! { @if !items.is_empty() { ul { @for item in items { li { (item.as_ref()) } } } } }
}

fn table(table: &Table) -> Markup {
    let is_numeric: Vec<bool> = (0..table.columns.len())
        .map(|column| table.is_numeric(column))
        .collect();
    html! {
        section {
            h2 { (table.title) }
            table {
                thead { tr { @for (heading, &is_number) in table.columns.iter().zip(&is_numeric) { th.n[is_number] { (heading) } } } }
                tbody {
                    @for row in &table.rows {
                        tr { @for (cell, &is_number) in row.iter().zip(&is_numeric) { td.n[is_number] { (cell) } } }
                    }
                }
            }
        }
    }
}
