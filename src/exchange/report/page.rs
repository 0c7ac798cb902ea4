//! The report as one HTML page that needs no other file. The template escapes all text that goes into it.

use std::sync::Arc;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::contents::Report;
use super::decision::{Answer, Decision};
use super::summary;
use crate::design::bottlenecks::Ranking;
use crate::design::history::HistoryCheck;
use crate::diagram::{Diagram, Ink, Remark};
use crate::exchange::floor_plan::plan_of;
use crate::exchange::inputs::{self, TablePurpose};
use crate::exchange::markup::colour;
use crate::exchange::{results, svg};
use crate::model::LengthUnit;
use crate::model::history::with_shares;
use crate::solve::Solution;
use crate::support::table::Table;
use crate::support::words::{significant, trimmed};

/// At the foot of every page.
pub const SIGNATURE: &str = "Made with Shopflow";

/// The charts of a larger shop show its busiest stations.
const MOST_CHARTED: usize = 40;
/// The drawing of a larger shop cannot be read on the first page, which then charts so many stations.
const MOST_DRAWN_FIRST: usize = 15;
const MOST_CHARTED_FIRST: usize = 8;
/// More products have their delivery times in their table alone.
const MOST_PROMISES: usize = 12;
/// A longer table may be broken across pages.
const MOST_UNBROKEN_ROWS: usize = 15;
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
                article.first { h1 { (title) } (first_page(report)) }
                article { (evidence(report)) }
                footer { (SIGNATURE) " " (env!("CARGO_PKG_VERSION")) }
            }
        }
    };
    page.into_string()
}

/// It fits on one sheet of A4 or Letter.
fn first_page(report: &Report<'_>) -> Markup {
    let solution = report.solution;
    let decision = Decision::of(report);
    // A plan starts from today's shop, which need not be among the scenarios.
    let options = summary::options(report).filter(|_| report.plan.is_none());
    let compared = options.or_else(|| Some(decision.as_ref()?.table(solution)));
    html! {
        @if let Some(decision) = &decision {
            section.decision { h2 { "The decision" } p { (decision.sentence) } @if let Some(reason) = &decision.reason { small { (reason) } } }
            (answers(decision.answers(solution)))
        } @else {
            section.decision { h2 { "In short" } p { (summary::state_of_the_shop(solution)) } }
            (headline(solution))
        }
        @if let Some(compared) = &compared { (table(compared)) }
        section {
            h2 { @if decision.is_some() { "The bottleneck after the change" } @else { "The bottleneck" } }
            p { (summary::bottleneck(report).join(" ")) }
            @if solution.stations.len() <= MOST_DRAWN_FIRST { (picture(report)) } @else { (chart(solution, MOST_CHARTED_FIRST)) }
        }
        section { h2 { "How sure we are" } p { (how_sure(report, decision.as_ref())) } }
    }
}

/// A plan's remarks repeat the method and the warnings.
fn how_sure(report: &Report<'_>, decision: Option<&Decision>) -> String {
    let solution = report.solution;
    let mut sentences = summary::how_sure(solution);
    sentences.extend(report.history.map(HistoryCheck::verdict));
    for remark in decision.into_iter().flat_map(|decision| &decision.remarks) {
        if !sentences.contains(remark) && *remark != solution.confidence() {
            sentences.push(remark.clone());
        }
    }
    sentences.join(" ")
}

fn answers(answers: impl IntoIterator<Item = Answer>) -> Markup {
    html! { dl { @for answer in answers { div { dt { (answer.question) } dd { (answer.value) } small { (answer.aside) } } } } }
}

fn headline(solution: &Solution) -> Markup {
    answers(results::headline(solution).into_iter().map(|line| Answer {
        question: line.figure.label,
        value: line.value,
        aside: Vec::from_iter(line.aside.into_iter().chain(line.interval)).join(", "),
    }))
}

fn picture(report: &Report<'_>) -> Markup {
    html! { figure { (PreEscaped(drawing(report))) figcaption { (legend(report.solution)) } } }
}

fn evidence(report: &Report<'_>) -> Markup {
    let Report {
        network,
        solution,
        ranking,
        ..
    } = *report;
    let mut findings = ranking.map(Ranking::advice).unwrap_or_default();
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
        section { h2 { "Assumptions" } (list(&ASSUMPTIONS)) }
        @if !network.notes.is_empty() { section { h2 { "Notes on this shop" } (list(&network.notes)) } }
        section {
            h2 { "Method" }
            p { (solution.confidence()) }
            @for warning in &solution.warnings { p.warning { (warning) } }
        }
        @if !findings.is_empty() { section { h2 { "What else would help" } (list(&findings)) } }
        @if (1..=MOST_PROMISES).contains(&promises.len()) { section { h2 { "Delivery" } (list(&promises)) } }
        @if solution.stations.len() > MOST_DRAWN_FIRST { section { h2 { "The flow" } (picture(report)) } }
        (floor(report))
        section { h2 { "Where machine time goes, and where parts wait" } (chart(solution, MOST_CHARTED)) }
        @for content in report.tables() { (table(&content)) }
        @if let Some(check) = report.history { (distributions(check)) }
        @for content in inputs::all(network, TablePurpose::Reading) { (table(&content)) }
    }
}

fn floor(report: &Report<'_>) -> Markup {
    let Some(Ok(plan)) = report
        .network
        .floor
        .as_ref()
        .map(|_| plan_of(report.network))
    else {
        return html! {};
    };
    let mut moves = plan.table(report.network, LengthUnit::Metre);
    moves.rows.truncate(MOST_UNBROKEN_ROWS);
    html! {
        section { h2 { "The floor" } figure { (PreEscaped(svg::floor_plan(&plan, Some(report.solution)))) } }
        @if !moves.rows.is_empty() { (table(&moves)) }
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

fn chart(solution: &Solution, most: usize) -> Markup {
    let mut shown: Vec<_> = solution.stations.iter().collect();
    shown.sort_by(|left, right| right.busy().total_cmp(&left.busy()));
    shown.truncate(most);
    let mut crews: Vec<_> = solution.crews.iter().collect();
    crews.sort_by(|left, right| right.busy.total_cmp(&left.busy));
    crews.truncate(most / 2);
    let most_wip = shown.iter().map(|station| station.wip).fold(1e-9, f64::max);
    let bar = |share: f64, ink: Ink| html! { i style=(format!("width:{:.1}%;background:{}", 100.0 * share, colour(ink))) {} };
    html! {
        div.chart {
            small { @if shown.len() < solution.stations.len() { "The " (most) " busiest" } } small { (legend(solution)) } small { "WIP (" (solution.units.parts()) ")" }
            @for station in shown {
                span { (station.name) }
                div { @for (share, (ink, _)) in station.shares().into_iter().zip(Ink::STATES) { (bar(share, ink)) } }
                div { (bar(0.75 * station.wip / most_wip, Ink::Accent)) "\u{a0}" (significant(station.wip, 2)) }
            }
            @for crew in crews {
                span { (crew.name) " (crew)" }
                div { (bar(crew.busy, Ink::Working)) (bar(1.0 - crew.busy, Ink::Starved)) }
                div {}
            }
        }
    }
}

/// The share of the orders that were done within each time.
fn distributions(check: &HistoryCheck) -> Markup {
    const INKS: [Ink; 2] = [Ink::Blocked, Ink::Accent];
    let series = check.distributions();
    let longest = series
        .iter()
        .flat_map(|(_, times)| *times)
        .fold(1e-9, |most: f64, &time| most.max(time));
    let x = |time: f64| format!("{:.1}", 45.0 + 520.0 * time / longest);
    let y = |share: f64| format!("{:.1}", 150.0 - 140.0 * share);
    let points = |times: &[f64]| {
        with_shares(times)
            .map(|(time, share)| format!("{},{} ", x(time), y(share)))
            .collect::<String>()
    };
    html! {
        figure {
            svg viewBox="0 0 600 175" width="600" font-size="11" fill=(colour(Ink::Muted)) role="img" aria-label="Delivery times in the log and in the model" {
                @for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
                    line x1=(x(0.0)) x2=(x(longest)) y1=(y(share)) y2=(y(share)) stroke=(colour(Ink::Rule)) {}
                    text x="38" y=(y(share - 0.025)) text-anchor="end" { (100.0 * share) "%" }
                    text x=(x(share * longest)) y="168" text-anchor="middle" { (trimmed(share * longest, 3)) " h" }
                }
                @for ((_, times), ink) in series.iter().zip(INKS) {
                    polyline points=(points(times)) fill="none" stroke=(colour(ink)) stroke-width="2" {}
                }
            }
            figcaption { "Orders done within each time:" @for ((name, _), ink) in series.iter().zip(INKS) { b style=(format!("background:{}", colour(ink))) {} (name) } }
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
        section.short[table.rows.len() <= MOST_UNBROKEN_ROWS] {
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
