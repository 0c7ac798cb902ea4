//! What a mapping leaves open becomes a question, and its answer an edit.

use super::question::Question;
use crate::exchange::import::cells::{DateOrder, DecimalMark, number};
use crate::exchange::import::error::{FaultyCell, ImportError, ImportFault};
use crate::exchange::import::infer::short_id;
use crate::exchange::import::mapping::{Edit, Mapping, Role, RowKind, WorkingTime};
use crate::exchange::import::units::{Period, Rate, Span};

/// Something without which the mapping cannot be applied.
pub struct Gap {
    pub question: Question,
    subject: Subject,
}

enum Subject {
    Unit(FaultyCell),
    Period(FaultyCell),
    Hours(Period),
    Demand,
    LotSize,
    Decimal(FaultyCell),
    Dates(FaultyCell),
    OddCell(FaultyCell),
}

fn choices<const N: usize>(pairs: [(&str, &str); N]) -> Vec<(String, String)> {
    pairs
        .into_iter()
        .map(|(id, text)| (id.into(), text.into()))
        .collect()
}

impl Gap {
    /// `None` for an error that no answer could mend.
    pub fn of(error: &ImportError, mapping: &Mapping) -> Option<Self> {
        let cell = error.cell.as_deref().cloned();
        let subject = match *error.fault {
            ImportFault::NoUnit(_) => Subject::Unit(cell?),
            ImportFault::NoPeriod(_) => Subject::Period(cell?),
            ImportFault::NoHours {
                period: Period::CalendarDay,
                ..
            } => Subject::Hours(Period::Week),
            ImportFault::NoHours { period, .. } => Subject::Hours(period),
            ImportFault::NoDemand(_) if mapping.demand.is_none() => Subject::Demand,
            ImportFault::NoLotSize(_) => Subject::LotSize,
            ImportFault::AmbiguousNumber(_) => Subject::Decimal(cell?),
            ImportFault::AmbiguousDate(_) => Subject::Dates(cell?),
            _ => Subject::OddCell(cell?),
        };
        Some(Self {
            question: subject.question(error, mapping),
            subject,
        })
    }

    /// The same for working hours, whether or not they are needed.
    pub fn for_hours(period: Period) -> Self {
        Self {
            question: hours_question(period, None),
            subject: Subject::Hours(period),
        }
    }

    pub fn is_of_one_cell(&self) -> bool {
        matches!(self.subject, Subject::OddCell(_))
    }

    /// What stands in for the answer while the question is open, so that the other questions can be found.
    pub fn stand_in(&self) -> String {
        match (&self.subject, self.question.choices.first()) {
            (_, Some(likeliest)) => likeliest.id.clone(),
            (Subject::Hours(Period::Shift | Period::Day), _) => "8".into(),
            (Subject::Hours(_), _) => "40 h a week".into(),
            _ => "1".into(),
        }
    }

    pub fn edit(&self, answer: &str) -> Result<Edit, ImportFault> {
        let edit = match (&self.subject, answer) {
            (Subject::Unit(cell), _) => {
                Period::of_word(answer).map(|unit| Edit::Unit(cell.column.clone(), unit))
            }
            (Subject::Period(cell), _) => answer
                .parse::<Span>()
                .ok()
                .map(|span| Edit::Per(cell.column.clone(), span)),
            (Subject::Hours(period), _) => WorkingTime::read(answer, *period)
                .ok()
                .map(Edit::WorkingTime),
            (Subject::Demand, _) => answer.parse::<Rate>().ok().map(Edit::Demand),
            (Subject::LotSize, "none") => Some(Edit::WithoutSetups),
            (Subject::LotSize, _) => match answer.trim().parse::<f64>() {
                Ok(pieces) => (pieces > 0.0 && pieces.is_finite()).then_some(Edit::LotSize(pieces)),
                Err(_) => answer
                    .trim_start_matches("every ")
                    .parse()
                    .ok()
                    .map(Edit::LotsEvery),
            },
            (Subject::Decimal(cell), "point") => {
                Some(Edit::Decimal(cell.column.table, DecimalMark::Point))
            }
            (Subject::Decimal(cell), "comma") => {
                Some(Edit::Decimal(cell.column.table, DecimalMark::Comma))
            }
            (Subject::Dates(cell), _) => {
                DateOrder::of_key(answer).map(|order| Edit::Dates(cell.column.table, order))
            }
            (Subject::OddCell(cell), "skip") => {
                Some(Edit::Skip(cell.column.clone(), cell.text.clone()))
            }
            (Subject::OddCell(cell), "skip-row") => {
                Some(Edit::SkipRow(cell.column.table, cell.row))
            }
            (Subject::OddCell(cell), "unused") => Some(Edit::Role(cell.column.clone(), None)),
            _ => None,
        };
        edit.ok_or_else(|| {
            let choices = self.question.choices.iter().map(|choice| choice.id.clone());
            let typed = self
                .question
                .example
                .map(|example| format!("a value such as \"{example}\""));
            let wanted = choices.chain(typed).collect::<Vec<_>>().join(" or ");
            ImportFault::BadAnswer {
                id: self.question.id.clone(),
                choice: answer.into(),
                wanted,
            }
        })
    }
}

impl Subject {
    fn question(&self, error: &ImportError, mapping: &Mapping) -> Question {
        let about =
            |topic: &str, cell: &FaultyCell| format!("{topic}-{}", short_id(&cell.column.header));
        let table_of = |cell: &FaultyCell| mapping.tables[cell.column.table].label();
        let with_flag = |question: Question, flag: &str, example| Question {
            flag: Some(flag.into()),
            example,
            ..question
        };
        match self {
            Self::Unit(cell) => {
                let (id, subject) = match mapping.tables[cell.column.table].row {
                    RowKind::ChangeoverChart => (
                        format!(
                            "unit-{}",
                            short_id(mapping.tables[cell.column.table].title())
                        ),
                        "the changeovers".into(),
                    ),
                    _ => (about("unit", cell), format!("\"{}\"", cell.column.header)),
                };
                let text = format!("What is the unit of {subject} in {}?", table_of(cell));
                with_flag(
                    Question::new(&id, text, units_for(cell)),
                    "--time-unit",
                    None,
                )
            }
            Self::Period(cell) => {
                let is_constant = mapping.tables[cell.column.table]
                    .constants
                    .iter()
                    .any(|it| it.role.name() == cell.column.header);
                let text = if is_constant {
                    format!(
                        "Over what time must the shop make the rows of {}?",
                        table_of(cell)
                    )
                } else {
                    format!(
                        "Over what time is \"{}\" in {} counted?",
                        cell.column.header,
                        table_of(cell)
                    )
                };
                with_flag(
                    Question::new(&about("per", cell), text, periods_for(cell, mapping)),
                    "--per",
                    Some("4 weeks"),
                )
            }
            Self::Hours(period) => {
                let header = if let ImportFault::NoHours { header, .. } = &*error.fault {
                    Some(header.as_str())
                } else {
                    None
                };
                hours_question(*period, header)
            }
            Self::Demand => {
                let text =
                    "No table gives a demand. How many pieces of each product are wanted?".into();
                with_flag(
                    Question::new("demand", text, []),
                    "--demand",
                    Some("500 per week, or 1 per 3 days"),
                )
            }
            Self::LotSize => {
                let text = "There are set-ups or times for a lot, but no lot size. How many pieces has a lot? With \
                            \"none\", set-ups are left out."
                    .into();
                with_flag(
                    Question::new("lot-size", text, []),
                    "--lot-size",
                    Some("50, or every week"),
                )
            }
            Self::Decimal(cell) => {
                let text = format!(
                    "Which is the decimal mark in \"{}\", in {}?",
                    cell.text,
                    table_of(cell)
                );
                let marks = choices([("point", "the point"), ("comma", "the comma")]);
                with_flag(Question::new("decimal", text, marks), "--decimal", None)
            }
            Self::Dates(cell) => {
                let text = format!(
                    "Which comes first in the date \"{}\", in {}?",
                    cell.text,
                    table_of(cell)
                );
                let orders = choices([("day-first", "the day"), ("month-first", "the month")]);
                with_flag(Question::new("dates", text, orders), "--dates", None)
            }
            Self::OddCell(cell) => {
                let text = format!("{error} Or can the import do without it?");
                Question::new(&format!("row-{}", cell.row), text, ways_round(cell, error))
            }
        }
    }
}

fn hours_question(period: Period, needed_by: Option<&str>) -> Question {
    let id = format!("hours-per-{}", period.word());
    let needed_by = needed_by.filter(|header| *header != Role::Quantity.name());
    let reason = needed_by
        .map(|header| format!(" \"{header}\" needs them."))
        .unwrap_or_default();
    let text = format!(
        "How many hours does the shop work in a {}?{reason}",
        period.word()
    );
    let example = match period {
        Period::Week => "80 hours a week, or Mon-Fri 06:00-22:00",
        Period::Month => "160, or 80 hours a week",
        Period::Year => "2000, or 80 hours a week",
        _ => "8",
    };
    Question {
        flag: Some(format!("--{id}")),
        example: Some(example),
        ..Question::new(&id, text, [])
    }
}

/// Times of a step are mostly minutes; a fraction is likelier hours, and hundreds are likelier seconds.
fn units_for(cell: &FaultyCell) -> Vec<(String, String)> {
    let time = number::read(&cell.text, Some(DecimalMark::Point)).map_or(1.0, |(number, _)| number);
    let units = match time {
        ..0.3 => [Period::Hour, Period::Minute, Period::Second],
        120.0.. => [Period::Second, Period::Minute, Period::Hour],
        _ => [Period::Minute, Period::Second, Period::Hour],
    };
    units
        .into_iter()
        .chain([Period::Day])
        .map(|unit| (format!("{}s", unit.word()), format!("{}s", unit.word())))
        .collect()
}

fn periods_for(cell: &FaultyCell, mapping: &Mapping) -> Vec<(String, String)> {
    let meaning = mapping.tables[cell.column.table]
        .all_columns()
        .find(|column| column.header == cell.column.header);
    let periods: &[Period] = match meaning.map(|column| column.role) {
        Some(Role::Rate) => &[Period::Hour, Period::Minute, Period::Shift, Period::Day],
        _ => &[
            Period::Week,
            Period::Month,
            Period::Day,
            Period::Year,
            Period::Shift,
            Period::Hour,
        ],
    };
    periods
        .iter()
        .map(|period| (period.word().into(), format!("one {}", period.word())))
        .collect()
}

fn ways_round(cell: &FaultyCell, error: &ImportError) -> Vec<(String, String)> {
    let header = &cell.column.header;
    let is_of_its_text = matches!(
        *error.fault,
        ImportFault::Unfit { .. } | ImportFault::Empty(_)
    );
    let skip = if !is_of_its_text {
        ("skip-row".into(), format!("yes, skip row {}", cell.row))
    } else if cell.text.is_empty() {
        (
            "skip".into(),
            format!("yes, skip the rows in which \"{header}\" is empty"),
        )
    } else {
        (
            "skip".into(),
            format!(
                "yes, skip the rows in which \"{header}\" is \"{}\"",
                cell.text
            ),
        )
    };
    let unused = cell.is_optional.then(|| {
        (
            "unused".into(),
            format!("yes, leave the column \"{header}\" out"),
        )
    });
    unused.into_iter().chain([skip]).collect()
}
