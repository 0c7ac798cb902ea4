//! The report as one HTML page that needs no other file.

use std::sync::Arc;

use super::Report;
use crate::design::bottlenecks::Ranking;
use crate::diagram::{Diagram, Ink, Remark};
use crate::exchange::markup::{colour, escaped};
use crate::exchange::{inputs, results, svg};
use crate::solve::StationResult;
use crate::support::table::Table;
use crate::support::words::{figure, percent};

/// The charts of a larger shop show its busiest stations.
const MOST_CHARTED: usize = 40;
const ASSUMPTIONS: [&str; 5] = [
    "The figures are long-run means of a shop that never stops. Hours are working hours.",
    "Each station serves one queue, first in, first out. Its capacity counts the parts on its machines.",
    "A finished part whose next station is full stays on its machine. Parts that wait for each other in a \
     ring all move at once.",
    "Orders arrive at random. One that finds its first station full is lost, unless its source waits.",
    "Process times follow a gamma distribution with the given mean and SCV. A machine fails only while it \
     works. Moves take no time.",
];

pub fn html(report: &Report<'_>) -> String {
    let Report { network, solution, ranking, comparison } = *report;
    let title = escaped(if network.name.is_empty() { "Shop" } else { &network.name });
    let inks = [
        ("text", Ink::Text),
        ("muted", Ink::Muted),
        ("rule", Ink::Rule),
        ("paper", Ink::Paper),
        ("accent", Ink::Accent),
        ("problem", Ink::Problem),
    ];
    let inks = inks.map(|(name, ink)| format!("--{name}: {};", colour(ink))).join(" ");
    let headline = results::headline(solution, network.time_unit)
        .map(|(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>"));

    let mut body =
        vec![format!("<h1>{title}</h1>\n<dl>{}</dl>", headline.concat()), paragraph("method", &solution.confidence())];
    body.extend(solution.warnings.iter().map(|warning| paragraph("warning", &warning.to_string())));
    body.push(format!("<figure>{}<figcaption>{}</figcaption></figure>", drawing(report), legend()));
    body.push(section("Bottleneck", &bottleneck(report)));
    body.extend(ranking.map(|ranking| titled(&ranking.table())));
    if let Some(comparison) = comparison {
        let caveat = comparison.caveat().map(|caveat| paragraph("warning", caveat)).unwrap_or_default();
        body.push(section("Against the baseline", &(caveat + &table(&comparison.table()))));
    }
    body.push(section("Where machine time goes, and where parts wait", &chart(solution.stations())));
    body.extend(results::all(solution, network.time_unit).iter().map(titled));
    body.push(section("Assumptions", &list(ASSUMPTIONS)));
    body.extend(inputs::all(network, false).iter().map(titled));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" \
         content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n<style>\n:root {{ {inks} \
         }}\n{}</style>\n</head>\n<body>\n{}\n<footer>Made with Shopflow {}</footer>\n</body>\n</html>\n",
        include_str!("page.css"),
        body.join("\n"),
        env!("CARGO_PKG_VERSION")
    )
}

fn drawing(report: &Report<'_>) -> String {
    let mut diagram = Diagram::new(report.network, Some(report.solution));
    let first = report.ranking.and_then(Ranking::first);
    for card in diagram.cards.iter_mut().filter(|card| Some(&card.name) == first) {
        Arc::make_mut(card).remark = Some(Remark::bottleneck());
    }
    svg::drawing(&diagram)
}

fn bottleneck(report: &Report<'_>) -> String {
    let busiest = report.solution.busiest();
    let busiest =
        busiest.map(|it| format!("The busiest station is {}, in use {} of the time.", it.name, percent(it.busy())));
    list(report.ranking.iter().flat_map(|ranking| ranking.advice()).chain(busiest))
}

fn chart(stations: &[StationResult]) -> String {
    let mut shown: Vec<&StationResult> = stations.iter().collect();
    let mut note = String::new();
    if shown.len() > MOST_CHARTED {
        shown.sort_by(|left, right| right.busy().total_cmp(&left.busy()));
        shown.truncate(MOST_CHARTED);
        note = paragraph("method", &format!("The {MOST_CHARTED} busiest stations."));
    }
    let most_wip = shown.iter().map(|station| station.wip).fold(1e-9, f64::max);
    let bar =
        |share: f64, ink: Ink| format!(r#"<i style="width:{:.1}%;background:{}"></i>"#, 100.0 * share, colour(ink));
    let row = |station: &&StationResult| {
        let states: String =
            station.shares().into_iter().zip(Ink::STATES).map(|(share, (ink, _))| bar(share, ink)).collect();
        let wip = bar(0.75 * station.wip / most_wip, Ink::Accent);
        format!(
            "<span>{}</span><div>{states}</div><div>{wip}&nbsp;{}</div>\n",
            escaped(&station.name),
            figure(station.wip)
        )
    };
    let rows: String = shown.iter().map(row).collect();
    format!(
        "{note}<div class=\"chart\"><span></span><small>{}</small><small>WIP (parts)</small>\n{rows}</div>",
        legend()
    )
}

fn legend() -> String {
    Ink::STATES.map(|(ink, name)| format!(r#"<b style="background:{}"></b>{name}"#, colour(ink))).join(" ")
}

fn section(title: &str, content: &str) -> String {
    format!("<section><h2>{}</h2>\n{content}</section>", escaped(title))
}

fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>", escaped(text))
}

fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!(
        "<ul>{}</ul>",
        items.into_iter().map(|item| format!("<li>{}</li>", escaped(item.as_ref()))).collect::<String>()
    )
}

fn titled(content: &Table) -> String {
    section(&content.title, &table(content))
}

fn table(table: &Table) -> String {
    let classes: Vec<&str> =
        (0..table.columns.len()).map(|column| if table.is_numeric(column) { " class=\"n\"" } else { "" }).collect();
    let row = |tag: &str, texts: &mut dyn Iterator<Item = String>| {
        let cells: String =
            texts.zip(&classes).map(|(text, class)| format!("<{tag}{class}>{}</{tag}>", escaped(&text))).collect();
        format!("<tr>{cells}</tr>\n")
    };
    let body: String = table.rows.iter().map(|cells| row("td", &mut cells.iter().map(ToString::to_string))).collect();
    format!("<table><thead>{}</thead><tbody>{body}</tbody></table>", row("th", &mut table.columns.iter().cloned()))
}
