//! One column, as far as its header tells.

use super::claim::{Claim, Rank};
use super::concept::{Concept, Concepts};
use super::patterns;
use super::vocabulary::{self, Meaning};
use crate::exchange::import::cells::{Row, Sheet};
use crate::exchange::import::mapping::{ColumnMapping, Role};
use crate::exchange::import::units::{Basis, Period, Span};
use crate::exchange::import::wording::{Wording, currency_in, words_of};

const COUNTS: [&str; 6] = ["number", "no", "nr", "num", "qty", "quantity"];
/// A header is sought in this many rows.
const TITLE_ROWS: usize = 60;

/// Where the cells do not suit the role that a header names, it may mean the second.
const SECOND_MEANINGS: [(Role, Role); 13] = [
    (Role::From, Role::Start),
    (Role::To, Role::End),
    (Role::Time, Role::End),
    (Role::Step, Role::Activity),
    (Role::Machines, Role::WorkCentre),
    (Role::Crew, Role::Operators),
    (Role::Hours, Role::Calendar),
    (Role::Shifts, Role::Calendar),
    (Role::Shifts, Role::ShiftName),
    (Role::Availability, Role::Calendar),
    (Role::Availability, Role::Hours),
    (Role::FixedTime, Role::FixedMark),
    (Role::Demand, Role::Quantity),
];

#[derive(Clone, Debug, Default)]
pub struct Header {
    pub text: String,
    /// Its words outside brackets, without units and fillers.
    pub words: Vec<String>,
    pub concepts: Concepts,
    /// The surest first.
    pub claims: Vec<Claim>,
    pub unit: Option<Period>,
    pub per: Option<Period>,
    pub basis: Basis,
    pub names_piece: bool,
}

impl Header {
    /// Some systems head a column with its path, as in "Work orders/Work centre", whose last part tells most.
    pub fn new(text: &str) -> Self {
        let is_record =
            |part: &str| Concepts::of_title(part).has_any(&[Concept::Order, Concept::Operation]);
        let path = text
            .split_once('/')
            .filter(|(record, _)| is_record(record) && record.ends_with('s'));
        let field = path
            .map(|(_, field)| Self::of_words(field))
            .filter(|field| !field.words.is_empty());
        field.map_or_else(
            || Self::of_words(text),
            |field| Self {
                text: text.into(),
                ..field
            },
        )
    }

    fn of_words(text: &str) -> Self {
        let all_words = words_of(text);
        let (wording, concepts) = read_words(text, &all_words);
        let whole = if all_words.len() > 1 {
            vocabulary::meaning(&all_words.join("_"))
        } else {
            None
        };
        let named = whole
            .or_else(|| vocabulary::meaning(&wording.phrase()))
            .or_else(|| counted(&wording.phrase()));
        let mut header = Self {
            text: text.into(),
            concepts,
            claims: Vec::new(),
            unit: wording.unit.or(named.and_then(|named| named.unit)),
            per: wording.per,
            basis: named.and_then(|named| named.basis).unwrap_or(wording.basis),
            names_piece: wording.names_piece,
            words: wording.words,
        };
        let of_name = match whole {
            Some(whole) => Some(Claim {
                role: whole.role,
                rank: Rank::Named(whole.rank),
            }),
            None => header.named_claim(named),
        };
        // "Lot size" is no quantity, though its words describe one.
        let names_a_figure =
            of_name.is_some_and(|claim| claim.rank.is_named() && !claim.role.is_label());
        let described =
            patterns::claims(concepts).filter(|claim| !names_a_figure || claim.role.is_label());
        let claims = of_name.into_iter().chain(described);
        let with_second = |claim: Claim| {
            let seconds = SECOND_MEANINGS
                .into_iter()
                .filter(move |(first, _)| *first == claim.role);
            std::iter::once(claim).chain(seconds.map(move |(_, role)| Claim { role, ..claim }))
        };
        header.claims = claims.flat_map(with_second).collect();
        header.claims.sort_by_key(|claim| claim.rank);
        header
    }

    /// Whether the column has none, and is called by its letters.
    pub fn is_missing(&self) -> bool {
        self.text
            .strip_prefix("Column ")
            .is_some_and(|letters| letters.chars().all(|it| it.is_ascii_uppercase()))
    }

    pub fn phrase(&self) -> String {
        self.words.concat()
    }

    /// The role that the vocabulary gives, as the header's units change it.
    fn named_claim(&self, named: Option<Meaning>) -> Option<Claim> {
        let rank = named.map_or(Rank::Hinted, |named| Rank::Named(named.rank));
        let role = named.map(|named| named.role);
        let is_bare = self.words.is_empty();
        let is_money = currency_in(&self.text).is_some();
        let is_open_time = is_bare
            || COUNTS.contains(&&*self.phrase())
            || matches!(
                role,
                Some(Role::Hours | Role::Capacity | Role::Availability)
            );
        let sure = |role| {
            Some(Claim {
                role,
                rank: rank.min(Rank::Named(usize::MAX)),
            })
        };
        let role = match (role, self.unit, self.per) {
            (_, Some(Period::Shift), _) if is_open_time => return sure(Role::Shifts),
            (_, Some(Period::Day), Some(_)) if is_open_time => return sure(Role::Days),
            (_, Some(Period::Hour | Period::Minute), Some(_))
                if is_open_time && !self.names_piece =>
            {
                return sure(Role::Hours);
            }
            (Some(Role::Hours), Some(Period::Day), None) => Role::Days,
            (Some(Role::Hours), Some(Period::Hour), None) => Role::Hours,
            (Some(Role::Hours), ..) | (_, Some(_), Some(_)) => return None,
            (None, _, Some(_)) if is_bare && is_money => Role::MachineCost,
            (None, _, Some(_)) if is_bare => Role::Demand,
            (Some(Role::Rate), Some(Period::Hour), None)
                if self.phrase() == "rate" && !self.names_piece =>
            {
                Role::MachineCost
            }
            (Some(Role::Rate), ..) if is_money => Role::MachineCost,
            (Some(Role::Time), _, Some(_)) => Role::Rate,
            (Some(Role::Quantity), None, Some(_)) => Role::Demand,
            (Some(role), None, None) => role,
            (Some(role), ..)
                if role.is_duration() || role.is_rate() || role.is_moment() || role.is_cost() =>
            {
                role
            }
            _ => return None,
        };
        Some(Claim { role, rank })
    }

    /// Its claim in a table of bookings, where "Order" is no step and "Machine" is one of several.
    pub fn claim_in_a_log(&self) -> Option<Claim> {
        vocabulary::meaning_in_a_log(&self.phrase()).map(|it| Claim {
            role: it.role,
            rank: Rank::Named(it.rank),
        })
    }

    /// The column in this role, with the units that its header gives.
    pub fn as_column(&self, role: Role) -> ColumnMapping {
        let mut column = ColumnMapping::new(&self.text, role);
        if role.is_duration() || role.is_moment() {
            column.unit = self.unit;
        } else if role.is_open_time() {
            column.unit = self.unit.filter(|unit| unit.fixed().is_some());
            column.per = self
                .per
                .or(self.unit.filter(|unit| unit.fixed().is_none()))
                .map(Span::from);
        } else if role.is_rate() || role.is_cost() || role == Role::Quantity {
            column.per = self.per.or(self.unit).map(Span::from);
        } else if matches!(role, Role::Shifts | Role::Days) {
            column.per = self.per.map(Span::from);
        }
        if matches!(role, Role::Time | Role::Demand) {
            column.basis = self.basis;
        }
        column
    }

    pub fn first_claim(&self) -> Option<Role> {
        self.claims.first().map(|claim| claim.role)
    }

    pub fn is_in_percent(&self) -> bool {
        let header = self.text.to_lowercase();
        ["%", "percent", "pct", "prozent", "porcent", "pourcent"]
            .iter()
            .any(|sign| header.contains(sign))
    }

    /// Such as "ID", "No." or "Name", which says nothing of what it names.
    pub fn is_bare_key(&self) -> bool {
        self.concepts.has_any(&[Concept::Id, Concept::Name])
            && self
                .concepts
                .is_within(&[Concept::Id, Concept::Name, Concept::Count])
            && self.words.len() == 1
    }

    /// The number in "Machine 2" or "op2_time".
    pub fn number(&self) -> Option<u32> {
        let mut runs = self
            .text
            .split(|letter: char| !letter.is_ascii_digit())
            .filter(|run| !run.is_empty());
        runs.next()?.parse().ok()
    }
}

fn read_words(text: &str, all_words: &[String]) -> (Wording, Concepts) {
    // A letter alone is likelier a column's mark than a unit.
    let is_letter = text.trim().len() == 1 && !["h", "s"].contains(&text.trim());
    if is_letter {
        return (
            Wording {
                words: all_words.to_vec(),
                ..Wording::default()
            },
            Concepts::default(),
        );
    }
    let mut wording = Wording::of(text);
    let mut periods: Vec<Period> = all_words
        .iter()
        .filter_map(|word| Period::of_word(word))
        .collect();
    let mut concepts = Concepts::of_words(wording.words.iter().chain(&wording.remarks));
    // "Min batch" is no time.
    if matches!(all_words, [first, second, ..] if first == "min" && second != "per")
        && !wording.words.is_empty()
    {
        periods.remove(0);
        wording.unit = periods
            .first()
            .copied()
            .filter(|&unit| Some(unit) != wording.per);
        concepts = concepts.with(Concept::Least);
    }
    // "Shift hours" and "Hours day" leave their "per" out.
    periods.sort();
    if let [shortest, .., longest] = periods[..]
        && wording.per.is_none()
        && shortest != longest
        && longest.fixed().is_none()
    {
        wording.unit = Some(shortest);
        wording.per = Some(longest);
    }
    let is_rate = concepts.has_any(&[Concept::Rate, Concept::Demand, Concept::Quantity])
        && !concepts.has(Concept::Time)
        || wording.names_piece
            && all_words
                .first()
                .is_some_and(|first| Wording::of(first).names_piece);
    let implied = [
        (
            wording.unit.is_some_and(|unit| unit.fixed().is_some()) && !is_rate,
            Concept::Time,
        ),
        (
            wording.per.is_some() || wording.unit.is_some() && is_rate,
            Concept::Per,
        ),
        (wording.names_piece, Concept::Piece),
        // A filler beside a standard time, but not beside a start.
        (
            all_words.iter().any(|word| word == "planned"),
            Concept::Planned,
        ),
        (periods.contains(&Period::Shift), Concept::Shift),
        (
            matches!(wording.unit, Some(Period::Day | Period::CalendarDay)),
            Concept::Days,
        ),
        (
            wording.unit > Some(Period::Shift) && wording.per.is_none() && !is_rate,
            Concept::Period,
        ),
    ];
    for (_, concept) in implied.into_iter().filter(|(holds, _)| *holds) {
        concepts = concepts.with(concept);
    }
    (wording, concepts)
}

/// "No. of machines"
fn counted(phrase: &str) -> Option<Meaning> {
    let mut meanings = COUNTS
        .into_iter()
        .filter_map(|count| vocabulary::meaning(phrase.strip_prefix(count)?));
    meanings.find(|meaning| matches!(meaning.role, Role::Machines | Role::Operators))
}

/// How many different roles a row would name, if it were a header.
pub fn roles_named_in(row: &Row) -> usize {
    let words = row
        .filled()
        .take(100)
        .filter(|(_, value)| !value.looks_numeric());
    let mut roles: Vec<Role> = Vec::new();
    for claim in words.filter_map(|(_, value)| Header::new(&value.text()).claims.first().copied()) {
        if !roles.contains(&claim.role) {
            roles.push(claim.role);
        }
    }
    roles.len()
}

/// How well the best of a sheet's first rows does as a header.
pub fn merit(sheet: &Sheet) -> usize {
    sheet
        .rows
        .iter()
        .take(TITLE_ROWS)
        .map(roles_named_in)
        .max()
        .unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_reads(cases: &[(&str, Option<Role>, Option<Period>)]) {
        for &(text, role, period) in cases {
            let header = Header::new(text);
            let column = header
                .claims
                .first()
                .map(|claim| header.as_column(claim.role));
            let read = column
                .as_ref()
                .and_then(|column| column.per.map(|per| per.period).or(column.unit));
            assert_eq!(
                (column.map(|column| column.role), read),
                (role, period),
                "{text}"
            );
        }
    }

    #[test]
    fn headers_of_erp_exports_are_understood() {
        assert_reads(&[
            ("Run time [min/pc]", Some(Role::Time), Some(Period::Minute)),
            ("CYCLE TIME (SEC)", Some(Role::Time), Some(Period::Second)),
            (
                "Run time per piece (min)",
                Some(Role::Time),
                Some(Period::Minute),
            ),
            ("Time / unit in hours", Some(Role::Time), Some(Period::Hour)),
            (
                "Time per machine [s]",
                Some(Role::Time),
                Some(Period::Second),
            ),
            (
                "Rate per machine (parts/h)",
                Some(Role::Rate),
                Some(Period::Hour),
            ),
            ("RunHrs", Some(Role::Time), Some(Period::Hour)),
            ("setup_time_min", Some(Role::Setup), Some(Period::Minute)),
            ("DEMAND/HR", Some(Role::Demand), Some(Period::Hour)),
            ("Annual volume", Some(Role::Demand), Some(Period::Year)),
            ("Part No.", Some(Role::Product), None),
            ("Op #", Some(Role::Step), None),
            ("No. of machines", Some(Role::Machines), None),
            ("Machine No", Some(Role::WorkCentre), None),
            ("Buffer (parts)", Some(Role::WaitingPlaces), None),
            ("Waiting places", Some(Role::WaitingPlaces), None),
            (
                "Mean time between failures (h)",
                Some(Role::Mtbf),
                Some(Period::Hour),
            ),
            ("EstSetHours", Some(Role::Setup), Some(Period::Hour)),
            ("time_cycle_manual", Some(Role::Time), Some(Period::Minute)),
            ("hour_rate", Some(Role::MachineCost), Some(Period::Hour)),
            ("Rate (€/h)", Some(Role::MachineCost), Some(Period::Hour)),
            ("Shifts", Some(Role::Shifts), None),
            ("hours_per_shift", Some(Role::Hours), Some(Period::Shift)),
            ("Capacity (h/day)", Some(Role::Hours), Some(Period::Day)),
            ("Queue time (h)", None, None),
        ]);
    }

    #[test]
    fn a_header_that_no_list_has_is_read_word_by_word_in_any_of_the_main_languages() {
        assert_reads(&[
            ("std_cycle_time_sec", Some(Role::Time), Some(Period::Second)),
            ("shift_hours", Some(Role::Hours), Some(Period::Shift)),
            (
                "available_minutes_per_day",
                Some(Role::Hours),
                Some(Period::Day),
            ),
            ("setup_cost", None, None),
            ("Min batch", Some(Role::LeastLoad), None),
            ("Fertigungsauftragsmenge", Some(Role::Quantity), None),
            (
                "Temps de réglage (min)",
                Some(Role::Setup),
                Some(Period::Minute),
            ),
            ("Demanda mensual", Some(Role::Demand), Some(Period::Month)),
            ("Centro di lavoro", Some(Role::WorkCentre), None),
            ("Tempo ciclo (min)", Some(Role::Time), Some(Period::Minute)),
            (
                "Horas disponíveis por semana",
                Some(Role::Hours),
                Some(Period::Week),
            ),
            ("Aantal machines", Some(Role::Machines), None),
            (
                "Czas przezbrojenia [min]",
                Some(Role::Setup),
                Some(Period::Minute),
            ),
        ]);
    }
}
