//! What a header's words say: the column's role, and its unit.

use super::Role;
use crate::model::TimeUnit;

/// What a rate is counted over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Period {
    Second,
    Minute,
    Hour,
    Shift,
    Day,
    Week,
    Month,
    Year,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Column {
    pub header: String,
    pub role: Option<Role>,
    /// The unit of a time, or the period of a rate.
    pub period: Option<Period>,
    /// Lower is a surer claim to the role.
    pub(super) rank: usize,
    pub(super) basis: Basis,
}

/// What a time or a count is given for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Basis {
    #[default]
    Piece,
    Pieces(f64),
    Lot,
}

/// A text's words, sorted into those about units and the rest.
#[derive(Debug, Default)]
pub(super) struct Wording {
    /// The other words outside brackets, run together.
    pub phrase: String,
    /// As in "(min)".
    pub unit: Option<Period>,
    /// As in "per hour" or "weekly".
    pub per: Option<Period>,
    pub basis: Basis,
    /// Whether a bracket holds something that is not understood.
    pub has_remark: bool,
}

const PERIODS: [(Period, &str, &str); 8] = [
    (Period::Second, "second", "s sec secs seconds sek sekunden"),
    (Period::Minute, "minute", "min mins minutes minuten mm"),
    (Period::Hour, "hour", "h hr hrs hours hourly hh stunde stunden heure"),
    (Period::Shift, "shift", "shifts schicht"),
    (Period::Day, "day", "d days daily tag tage jour"),
    (Period::Week, "week", "wk weeks weekly woche semaine"),
    (Period::Month, "month", "mo mth months monthly monat mois"),
    (Period::Year, "year", "yr years yearly annual annum jahr"),
];
const PIECES: [&str; 15] = [
    "pc", "pcs", "piece", "pieces", "parts", "units", "items", "jobs", "ea", "each", "stk", "stück", "st", "places",
    "slots",
];
const FILLERS: [&str; 8] = ["in", "of", "the", "mean", "avg", "average", "planned", "ss"];

impl Period {
    pub fn all() -> impl Iterator<Item = Self> {
        PERIODS.into_iter().map(|(period, ..)| period)
    }

    pub fn word(self) -> &'static str {
        PERIODS[self as usize].1
    }

    pub fn of_word(word: &str) -> Option<Self> {
        let mut known = PERIODS.into_iter();
        known
            .find(|(_, name, others)| *name == word || others.split(' ').any(|other| other == word))
            .map(|(period, ..)| period)
    }

    /// `None` for a period whose length depends on the working hours.
    pub fn fixed(self) -> Option<TimeUnit> {
        match self {
            Self::Second => Some(TimeUnit::Second),
            Self::Minute => Some(TimeUnit::Minute),
            Self::Hour => Some(TimeUnit::Hour),
            _ => None,
        }
    }
}

/// Lower-case words, each with whether it stands in brackets. "RunTime/pc" is run, time, per, pc.
fn words(text: &str) -> Vec<(String, bool)> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in text.chars().take(200) {
        match letter {
            '(' | '[' => spaced.push_str(" ( "),
            ')' | ']' => spaced.push_str(" ) "),
            '/' => spaced.push_str(" per "),
            '#' => spaced.push_str(" no "),
            '%' => spaced.push_str(" percent "),
            _ if letter.is_uppercase() && last.is_lowercase() => spaced.extend([' ', letter]),
            _ => spaced.push(if letter.is_alphanumeric() { letter } else { ' ' }),
        }
        last = letter;
    }
    let mut in_brackets = false;
    let word = |word: &str| {
        in_brackets = (in_brackets || word == "(") && word != ")";
        (word != "(" && word != ")").then(|| (word.to_lowercase(), in_brackets))
    };
    spaced.split_whitespace().filter_map(word).collect()
}

impl Wording {
    pub fn of(text: &str) -> Self {
        let (mut wording, mut after_per, mut was_in_brackets) = (Self::default(), false, false);
        for (word, in_brackets) in words(text) {
            let word = word.as_str();
            // In "Time per piece (min)" the minutes are not what "per" refers to.
            after_per &= in_brackets == std::mem::replace(&mut was_in_brackets, in_brackets);
            let is_aside = in_brackets || after_per;
            // Outside brackets "Std" is "standard"; inside, it is the German hour.
            let period = Period::of_word(word).or((is_aside && word == "std").then_some(Period::Hour));
            match (period, word) {
                (_, "per" | "pro" | "je" | "par") => after_per = true,
                (Some(period), _) if after_per || word.ends_with("ly") || word == "annual" => {
                    wording.per = wording.per.or(Some(period))
                }
                (Some(period), _) => wording.unit = wording.unit.or(Some(period)),
                (_, "lot" | "lots" | "batch" | "batches" | "los") if is_aside => wording.basis = Basis::Lot,
                (_, "100" | "1000") if after_per => {
                    wording.basis = Basis::Pieces(if word == "100" { 100.0 } else { 1000.0 })
                }
                (_, "part" | "unit" | "item" | "machine" | "working" | "1") if is_aside => {}
                (_, "places" | "slots") if !is_aside && !wording.phrase.is_empty() => wording.phrase.push_str(word),
                _ if PIECES.contains(&word) || FILLERS.contains(&word) => {}
                _ if in_brackets => wording.has_remark = true,
                _ => wording.phrase.push_str(word),
            }
            after_per &= !PIECES.contains(&word) && !["part", "unit", "item", "lot", "batch"].contains(&word);
        }
        wording
    }

    /// Whether there is nothing here but a unit.
    pub fn is_bare(&self) -> bool {
        self.phrase.is_empty() && !self.has_remark
    }
}

impl Column {
    pub(super) fn new(header: &str) -> Self {
        let Wording { phrase, unit, per, basis, .. } = Wording::of(header);
        let counted =
            ["number", "no", "nr", "num", "qty", "quantity"].into_iter().find_map(|count| phrase.strip_prefix(count));
        let named =
            Role::of_phrase(&phrase).or_else(|| Role::of_phrase(counted?).filter(|(role, _)| *role == Role::Machines));
        let claim = match (named, unit, per) {
            // "Hours per week" and "Capacity (h/day)" are a calendar, which is no time of a part.
            (_, Some(_), Some(_)) => None,
            (None, Some(_), _) if phrase.is_empty() => Some((Role::Time, WEAK)),
            (None, _, Some(_)) if phrase.is_empty() => Some((Role::Demand, WEAK)),
            (Some((Role::Station, _)), Some(_), _) => phrase.eq("machine").then_some((Role::Time, WEAK)),
            (Some((Role::Time, rank)), _, Some(_)) => Some((Role::Rate, rank)),
            (Some((Role::Demand, _)), None, None) if ["quantity", "qty", "menge"].contains(&&*phrase) => {
                Some((Role::Demand, WEAK))
            }
            (Some((role, _)), ..) if !role.is_duration() && !role.is_per_period() && unit.or(per).is_some() => None,
            (named, ..) => named,
        };
        let (role, rank) = claim.unzip();
        let header = header.split_whitespace().collect::<Vec<_>>().join(" ");
        Self { header, role, period: per.or(unit), rank: rank.unwrap_or(WEAK), basis }
    }
}

/// The rank of a header that only hints at its role, and yields to any that names it.
pub(super) const WEAK: usize = usize::MAX;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_of_erp_exports_are_understood() {
        let headers = [
            ("Run time [min/pc]", Some(Role::Time), Some(Period::Minute)),
            ("CYCLE TIME (SEC)", Some(Role::Time), Some(Period::Second)),
            ("Run time per piece (min)", Some(Role::Time), Some(Period::Minute)),
            ("Time / unit in hours", Some(Role::Time), Some(Period::Hour)),
            ("Time per machine [s]", Some(Role::Time), Some(Period::Second)),
            ("Rate per machine (parts/h)", Some(Role::Rate), Some(Period::Hour)),
            ("RunHrs", Some(Role::Time), Some(Period::Hour)),
            ("setup_time_min", Some(Role::Setup), Some(Period::Minute)),
            ("DEMAND/HR", Some(Role::Demand), Some(Period::Hour)),
            ("Annual volume", Some(Role::Demand), Some(Period::Year)),
            ("Part No.", Some(Role::Product), None),
            ("Op #", Some(Role::Step), None),
            ("No. of machines", Some(Role::Machines), None),
            ("Machine No", Some(Role::Station), None),
            ("Buffer (parts)", Some(Role::WaitingPlaces), None),
            ("Waiting places", Some(Role::WaitingPlaces), None),
            ("Mean time between failures (h)", Some(Role::Mtbf), Some(Period::Hour)),
            ("Capacity (pcs/h)", None, Some(Period::Hour)),
            ("Queue time (h)", None, Some(Period::Hour)),
        ];
        for (header, role, period) in headers {
            let column = Column::new(header);
            assert_eq!((column.role, column.period), (role, period), "{header}");
        }
    }
}
