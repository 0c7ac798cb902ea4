//! From tables and what the user has said, to a shop or the questions that are still open.

use std::sync::Arc;

use index_vec::IndexVec;

use super::attempt::{Attempt, ImportContext};
use super::question::Question;
use super::review::{Review, review};
use super::weigh::{Verdict, weigh};
use crate::design::history::HistoryCheck;
use crate::exchange::import::apply::{Applied, StationLoad, locate};
use crate::exchange::import::cells::Region;
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::error::Read;
use crate::exchange::import::files::Sheets;
use crate::exchange::import::infer::{Answers, Given, Surveys, When, survey};
use crate::exchange::import::mapping::Mapping;
use crate::model::Network;
use crate::support::control::Control;

const GO_ON: &str = "go-on";
/// Beyond this many rows, trying every choice would take longer than its effect is worth.
const MOST_ROWS_TRIED: usize = 200_000;

/// Sheets, and what can be seen of their tables before anything is asked.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    sheets: Sheets,
    surveys: Arc<Surveys>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Request {
    /// A saved one, to be applied as it is.
    pub mapping: Option<Mapping>,
    pub given: Given,
    /// The shop that the tables change.
    pub base: Option<Arc<Network>>,
}

#[derive(Clone, Debug)]
pub struct ImportOutcome {
    pub mapping: Mapping,
    /// Where each of the mapping's tables was found.
    pub regions: IndexVec<TableId, Option<Region>>,
    /// The open ones first, and of those the weightiest.
    pub questions: Vec<Question>,
    /// What was settled without a question, each with its present answer. It is whole only if the user asks for it.
    pub review: Vec<Question>,
    /// While a question is open, as the likeliest answers would have it.
    pub shop: Read<Imported>,
    /// Whether that shop rests on a number that stands in for an answer, so that its figures mean nothing.
    pub lacks_a_number: bool,
}

#[derive(Clone, Debug)]
pub struct Imported {
    /// New cards have no positions unless the tables gave them.
    pub network: Network,
    /// What was read, what was assumed, and what went unused. The network carries them too.
    pub notes: Vec<String>,
    pub loads: Vec<StationLoad>,
    /// What the tables contradict, the busiest stations, and how well the model matches a log.
    pub verdict: Vec<String>,
    pub history: Option<HistoryCheck>,
}

impl Tables {
    pub fn new(sheets: Sheets) -> Self {
        Self {
            surveys: Arc::new(survey(&sheets)),
            sheets,
        }
    }

    pub fn sheets(&self) -> &Sheets {
        &self.sheets
    }
}

impl ImportOutcome {
    pub fn open_questions(&self) -> impl Iterator<Item = &Question> {
        self.questions.iter().filter(|question| question.is_open())
    }

    /// The shop, once nothing is open.
    pub fn settled(&self) -> Option<&Imported> {
        if self.open_questions().next().is_some() {
            return None;
        }
        self.shop.as_ref().ok()
    }
}

pub fn consider(tables: &Tables, request: &Request, control: &Control) -> ImportOutcome {
    let context = ImportContext {
        sheets: &tables.sheets,
        surveys: &tables.surveys,
        saved: request.mapping.as_ref(),
        given: &request.given,
        base: request.base.as_deref(),
        control,
    };
    match review(&context) {
        Ok(Review { given, points }) => conclude(
            &ImportContext {
                given: &given,
                ..context
            },
            points,
        ),
        Err(error) => ImportOutcome {
            shop: Err(error),
            questions: Vec::new(),
            ..conclude(&context, Vec::new())
        },
    }
}

fn conclude(context: &ImportContext<'_>, points: Vec<Question>) -> ImportOutcome {
    let answers = &context.given.answers;
    let Weighed {
        attempt,
        mut questions,
        unasked,
    } = weighed(context);
    let (open_points, settled_points): (Vec<_>, Vec<_>) =
        points.into_iter().partition(Question::is_open);
    // The other questions are about a reading that is not complete.
    if !open_points.is_empty() {
        questions.retain(|question| !question.is_open());
        questions.splice(0..0, open_points);
    }
    let is_asking = questions.iter().any(Question::is_open);
    if let Some(applied) = attempt.applied.as_ref().ok()
        && !is_asking
        && context.saved.is_none()
    {
        questions.splice(0..0, confirmations(applied, answers));
    }
    let regions = match context.saved {
        Some(_) => locate(&attempt.mapping, &context.sheets.theirs).unwrap_or_default(),
        None => context
            .surveys
            .iter()
            .map(|survey| Some(survey.region.clone()))
            .collect(),
    };
    let lacks_a_number = attempt.lacks_a_number();
    let notes = [context.sheets.notes.clone(), attempt.notes].concat();
    let shop = attempt.applied.map(|applied| {
        let history = if is_asking {
            None
        } else {
            applied.against_history(context.control)
        };
        imported(applied, notes, history)
    });
    let review = [settled_points, unasked].concat();
    ImportOutcome {
        mapping: attempt.mapping,
        regions,
        questions,
        review,
        shop,
        lacks_a_number,
    }
}

struct Weighed {
    attempt: Attempt,
    /// Those that are worth asking or have been answered.
    questions: Vec<Question>,
    /// The others, with their likeliest choices as their answers.
    unasked: Vec<Question>,
}

fn weighed(context: &ImportContext<'_>) -> Weighed {
    let given = &context.given.answers;
    let mut answers = given.clone();
    'attempts: loop {
        let attempt = context.attempt(&answers);
        let mut kept: Vec<(Question, f64)> = Vec::new();
        let mut unasked = Vec::new();
        for question in attempt
            .questions
            .iter()
            .filter(|it| it.is_open() || given.contains_key(&it.id))
        {
            let is_too_long =
                context.sheets.rows() > MOST_ROWS_TRIED && question.when == When::Always;
            if question.choices.is_empty() || is_too_long || context.control.is_stopped() {
                kept.push((question.clone(), f64::INFINITY));
                continue;
            }
            match weigh(context, &answers, &attempt, question) {
                Verdict::Ask(question, weight) => kept.push((question, weight)),
                Verdict::Drop if matches!(question.when, When::Reviewed | When::Overloaded) => {
                    unasked.push(Question {
                        answer: Some(question.choices[0].id.clone()),
                        ..question.clone()
                    });
                }
                Verdict::Drop => {}
                Verdict::Take(choice) => {
                    answers.insert(question.id.clone(), choice);
                    continue 'attempts;
                }
            }
        }
        kept.sort_by(|one, other| {
            other
                .0
                .is_open()
                .cmp(&one.0.is_open())
                .then(other.1.total_cmp(&one.1))
        });
        return Weighed {
            attempt,
            questions: kept.into_iter().map(|(question, _)| question).collect(),
            unasked,
        };
    }
}

/// What the tables themselves contradict is accepted only on the user's word.
fn confirmations(applied: &Applied, answers: &Answers) -> Vec<Question> {
    let mut questions: Vec<Question> = Vec::new();
    for discrepancy in &applied.discrepancies {
        let id = format!("check-{}", discrepancy.topic.key());
        if let Some(same_topic) = questions.iter_mut().find(|question| question.id == id) {
            same_topic.text = format!("{} {}", discrepancy.text, same_topic.text);
            continue;
        }
        let choice = (GO_ON.into(), "yes, import it as it is".into());
        let question = Question::new(
            &id,
            format!(
                "{} Is that right? If not, review the reading.",
                discrepancy.text
            ),
            [choice],
        );
        questions.push(Question {
            answer: answers.get(&id).filter(|answer| *answer == GO_ON).cloned(),
            ..question
        });
    }
    questions
}

fn imported(applied: Applied, on_reading: Vec<String>, history: Option<HistoryCheck>) -> Imported {
    let mut network = applied.network;
    let notes = [applied.notes, on_reading].concat();
    let remarks: Vec<String> = applied
        .discrepancies
        .into_iter()
        .map(|discrepancy| discrepancy.text)
        .collect();
    let findings = history
        .as_ref()
        .map(HistoryCheck::findings)
        .unwrap_or_default();
    if let Some(check) = &history {
        network.history = Some(Arc::clone(&check.history));
    }
    if !applied.is_verbatim {
        network
            .notes
            .retain(|note| !notes.contains(note) && !remarks.contains(note));
        network.notes.extend(notes.iter().chain(&remarks).cloned());
    }
    Imported {
        network,
        notes,
        loads: applied.loads,
        verdict: [applied.load_summary, remarks, findings].concat(),
        history,
    }
}
