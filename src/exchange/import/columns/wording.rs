//! Sorts the words of a header or a cell into units and the rest.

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

/// What a time or a count is given for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Basis {
    #[default]
    Piece,
    Pieces(f64),
    Lot,
    /// The lot size that stands in the same row.
    Batch,
}

/// A text's words, sorted into those about units and the rest.
#[derive(Debug, Default)]
pub struct Wording {
    /// The other words outside brackets, run together.
    pub phrase: String,
    /// As in "(min)".
    pub unit: Option<Period>,
    /// As in "per hour" or "weekly".
    pub per: Option<Period>,
    pub basis: Basis,
    /// Whether a bracket holds something that is not understood.
    pub has_remark: bool,
    /// Whether it says "per piece" in some way.
    pub names_piece: bool,
}

const PERIODS: [(Period, &str, &str); 8] = [
    (Period::Second, "second", "s sec secs seconds sek sekunden"),
    (Period::Minute, "minute", "min mins minutes minuten mm"),
    (Period::Hour, "hour", "h hr hrs hours hourly hh stunde stunden heure"),
    (Period::Shift, "shift", "shifts schicht schichten"),
    (Period::Day, "day", "d days daily tag tage jour"),
    (Period::Week, "week", "wk weeks weekly woche semaine"),
    (Period::Month, "month", "mo mth months monthly monat mois"),
    (Period::Year, "year", "yr years yearly annual annum jahr"),
];
const PIECES: [&str; 15] = [
    "pc", "pcs", "piece", "pieces", "parts", "units", "items", "jobs", "ea", "each", "stk", "stück", "st", "places",
    "slots",
];
const FILLERS: [&str; 9] = ["in", "of", "the", "mean", "avg", "average", "planned", "default", "ss"];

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

/// The count in "per 100".
fn pieces_in(word: &str) -> Option<f64> {
    match word {
        "hundred" => Some(100.0),
        "thousand" => Some(1000.0),
        _ => word.parse::<u32>().ok().filter(|&pieces| pieces > 1).map(f64::from),
    }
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
                (_, "lot" | "lots" | "batch" | "batches" | "los" | "load" | "order") if is_aside => {
                    wording.basis = Basis::Lot
                }
                _ if after_per && let Some(pieces) = pieces_in(word) => wording.basis = Basis::Pieces(pieces),
                (_, "part" | "unit" | "item" | "machine" | "working" | "1") if is_aside => {}
                (_, "places" | "slots") if !is_aside && !wording.phrase.is_empty() => wording.phrase.push_str(word),
                _ if PIECES.contains(&word) || FILLERS.contains(&word) => {}
                _ if in_brackets => wording.has_remark = true,
                _ => wording.phrase.push_str(word),
            }
            wording.names_piece |= PIECES.contains(&word) || (after_per && ["part", "unit", "item"].contains(&word));
            after_per &= !PIECES.contains(&word) && !["part", "unit", "item", "lot", "batch"].contains(&word);
        }
        wording
    }

    /// Whether there is nothing here but a unit.
    pub fn is_bare(&self) -> bool {
        self.phrase.is_empty() && !self.has_remark
    }
}
