//! `shopflow import`.

use std::io::Write;
use std::sync::Arc;

use serde::Serialize;

use super::failure::Failure;
use super::import_args::ImportArgs;
use super::print::{open, print_json, printable, save, tell};
use super::progress;
use crate::design::history::HistoryCheck;
use crate::diagram::place_missing;
use crate::exchange::import::{
    Choice, ImportError, ImportOutcome, Imported, Mapping, Question, Request, RowKind, Sheets,
    StationLoad, Tables, consider,
};
use crate::exchange::overwrite::Output;
use crate::model::{Network, differences};
use crate::support::words::counted;

const MOST_CHANGES: usize = 30;

pub fn run(args: &ImportArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let inputs: Vec<_> = args.tables.iter().chain(&args.mapping).cloned().collect();
    args.force.allows(Output::Network, &args.output, &inputs)?;
    if let Some(path) = &args.save_mapping {
        if *path == args.output {
            return Err(Failure::OneFileForTwo(path.clone()));
        }
        args.force.allows(Output::Mapping, path, &args.tables)?;
    }
    let request = Request {
        mapping: args.mapping.as_deref().map(Mapping::open).transpose()?,
        given: args.given(),
        base: args.into.as_deref().map(open).transpose()?.map(Arc::new),
    };
    let encoding = request
        .given
        .flags
        .encoding
        .or_else(|| request.mapping.as_ref()?.stated_encoding());
    let outcome = progress::watched(|control| {
        let mut sheets = Sheets::default();
        for path in &args.tables {
            sheets.add_file(path, encoding, control)?;
        }
        Ok::<_, ImportError>(consider(&Tables::new(sheets), &request, control))
    })?;
    let is_raised = |id: &&String| {
        outcome
            .questions
            .iter()
            .chain(&outcome.review)
            .any(|question| question.id == **id)
    };
    for id in request
        .given
        .answers
        .keys()
        .filter(|id| outcome.settled().is_some() && !is_raised(id))
    {
        tell(&format!(
            "The answer to \"{id}\" was not needed: with the other answers, the tables raise no such question."
        ));
    }
    if args.review && !args.json {
        print_review(&outcome, out)?;
    }
    // Even the mapping of a failed import is a start for one that is edited by hand.
    if let Some(path) = args.save_mapping.as_ref()
        && (!outcome.mapping.tables.is_empty() || outcome.shop.is_ok())
    {
        outcome.mapping.save(path)?;
    }
    let Some(imported) = outcome.settled() else {
        return ask(args, &outcome, out);
    };
    let mut network = imported.network.clone();
    place_missing(&mut network);
    save(network.clone(), &args.output)?;
    if args.json {
        return print_json(&ImportJson::of(&outcome, args), out);
    }
    print_summary(imported, out)?;
    if let Some(base) = &request.base {
        print_changes(base, &network, out)?;
    }
    if let Some(hint) = review_hint(args) {
        writeln!(out, "{hint}")?;
    }
    Ok(writeln!(
        out,
        "Wrote {}: {}.",
        args.output.display(),
        network.census()
    )?)
}

fn review_hint(args: &ImportArgs) -> Option<&'static str> {
    let hint = "If something is misread, --review shows the answers that change it. --column HEADER=ROLE says what a \
                column is, --machines NAME=COUNT gives a work centre its machines, and --calendar the shop its hours.";
    (!args.review && args.mapping.is_none()).then_some(hint)
}

fn print_review(outcome: &ImportOutcome, out: &mut dyn Write) -> Result<(), Failure> {
    writeln!(
        out,
        "This is how the tables are read. To change a point, give its --answer with another choice.\n"
    )?;
    for point in &outcome.review {
        writeln!(out, "{}\n", printable(&point_text(point)))?;
    }
    Ok(out.flush()?)
}

fn ask(args: &ImportArgs, outcome: &ImportOutcome, out: &mut dyn Write) -> Result<(), Failure> {
    let questions: Vec<String> = outcome.open_questions().map(question_text).collect();
    if args.json && !questions.is_empty() {
        print_json(&ImportJson::of(outcome, args), out)?;
        out.flush()?;
    }
    let hint = review_hint(args);
    if let (Err(error), true) = (&outcome.shop, questions.is_empty()) {
        return Err(Failure::Misread {
            error: error.clone(),
            hint,
        });
    }
    let count = questions.len();
    let paragraphs: Vec<String> = questions
        .into_iter()
        .chain(hint.map(String::from))
        .collect();
    Err(Failure::Questions {
        count,
        text: paragraphs.join("\n\n"),
    })
}

fn question_text(question: &Question) -> String {
    let id = &question.id;
    let mut answers: Vec<(String, &str)> = question
        .choices
        .iter()
        .map(|it| (format!("{id}={}", it.id), it.text.as_str()))
        .collect();
    if let Some(example) = question.example {
        let remark = if answers.is_empty() {
            "for example"
        } else {
            "or any other, like this"
        };
        answers.extend(
            example
                .split(", or ")
                .map(|example| (format!("\"{id}={example}\""), remark)),
        );
    }
    let width = answers
        .iter()
        .map(|(answer, _)| answer.chars().count())
        .max()
        .unwrap_or(0);
    let lines = answers
        .iter()
        .map(|(answer, text)| format!("\n    --answer {answer:width$}  {text}"));
    let flag = question
        .flag
        .iter()
        .map(|flag| format!("\n    The flag {flag} settles it too."));
    question.text.clone() + &lines.chain(flag).collect::<String>()
}

/// The choices of a column or a table are called after its header or its name, and need no other words.
fn point_text(point: &Question) -> String {
    let taken = point.answer.as_deref().unwrap_or_default();
    let (present, others): (Vec<_>, Vec<_>) =
        point.choices.iter().partition(|choice| choice.id == taken);
    let present = present.first().map_or("", |choice| &choice.text);
    let mut text = format!(
        "{}\n    --answer {}={taken}  {present}",
        point.text, point.id
    );
    let (named, worded): (Vec<&Choice>, Vec<&Choice>) =
        others.into_iter().partition(|choice| choice.is_a_name());
    if !named.is_empty() {
        text += &format!(
            "\n    or {}",
            named
                .iter()
                .map(|choice| &*choice.id)
                .collect::<Vec<_>>()
                .join(", ")
        );
    }
    for choice in worded {
        let words = if choice.text == choice.id {
            String::new()
        } else {
            format!(": {}", choice.text)
        };
        text += &format!("\n    or {}{words}", choice.id);
    }
    text + &point
        .example
        .map(|example| format!("\n    or such as \"{example}\""))
        .unwrap_or_default()
}

fn print_summary(imported: &Imported, out: &mut dyn Write) -> Result<(), Failure> {
    for note in &imported.notes {
        writeln!(out, "{}", printable(note))?;
    }
    for table in imported.history.iter().flat_map(HistoryCheck::tables) {
        writeln!(out, "\n{}", printable(&table.to_string()))?;
    }
    Ok(writeln!(
        out,
        "\n{}",
        printable(&imported.verdict.join("\n"))
    )?)
}

fn print_changes(before: &Network, after: &Network, out: &mut dyn Write) -> Result<(), Failure> {
    let changes = differences(before, after);
    writeln!(out, "{} to the shop.", counted(changes.len(), "change"))?;
    for change in changes.iter().take(MOST_CHANGES) {
        writeln!(out, "    {}", printable(&change.to_string()))?;
    }
    Ok(())
}

#[derive(Serialize)]
struct ImportJson<'a> {
    tables: Vec<TableSummary<'a>>,
    questions: Vec<&'a Question>,
    #[serde(skip_serializing_if = "Option::is_none")]
    review: Option<&'a [Question]>,
    notes: Vec<&'a String>,
    loads: &'a [StationLoad],
    #[serde(skip_serializing_if = "Option::is_none")]
    history: Option<HistoryJson>,
}

#[derive(Serialize)]
struct TableSummary<'a> {
    file: &'a str,
    sheet: Option<&'a str>,
    holds: Option<&'static str>,
    rows: usize,
    columns: Vec<ColumnSummary<'a>>,
}

#[derive(Serialize)]
struct ColumnSummary<'a> {
    header: &'a str,
    role: Option<String>,
}

#[derive(Serialize)]
struct HistoryJson {
    logged: f64,
    modelled: Option<f64>,
}

impl<'a> ImportJson<'a> {
    fn of(outcome: &'a ImportOutcome, args: &ImportArgs) -> Self {
        let shop = if !outcome.lacks_a_number {
            outcome.shop.as_ref().ok()
        } else {
            None
        };
        let tables = outcome
            .regions
            .iter_enumerated()
            .filter_map(|(id, region)| {
                let region = region.as_ref()?;
                let kind = outcome.mapping.tables[id].row;
                let column = |header: &'a String| ColumnSummary {
                    header,
                    role: outcome.mapping.use_of(id, header).map(|it| it.role.key()),
                };
                Some(TableSummary {
                    file: &region.sheet.file,
                    sheet: region.sheet.name.as_deref(),
                    holds: (kind != RowKind::Unused).then(|| kind.noun()),
                    rows: region.rows().len(),
                    columns: region
                        .headers
                        .iter()
                        .filter(|header| !header.is_empty())
                        .map(column)
                        .collect(),
                })
            });
        Self {
            tables: tables.collect(),
            questions: outcome.open_questions().collect(),
            review: args.review.then_some(&outcome.review),
            notes: shop
                .iter()
                .flat_map(|shop| shop.notes.iter().chain(&shop.verdict))
                .collect(),
            loads: shop.map_or(&[], |shop| &shop.loads),
            history: shop
                .and_then(|shop| shop.history.as_ref())
                .map(|it| HistoryJson {
                    logged: it.history.time.total(),
                    modelled: it.modelled(),
                }),
        }
    }
}
