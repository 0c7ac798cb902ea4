//! Words that stand in a cell for a value.

use crate::model::Rule;

const UNLIMITED: [&str; 6] = [
    "unlimited",
    "infinite",
    "inf",
    "∞",
    "no limit",
    "unbegrenzt",
];
const RULES: [(Rule, &[&str]); 5] = [
    (
        Rule::Fifo,
        &["fifo", "fcfs", "firstinfirstout", "firstcomefirstserved"],
    ),
    (Rule::Priority, &["priority", "prio"]),
    (
        Rule::Shortest,
        &["shortest", "spt", "sjf", "koz", "shortestprocessingtime"],
    ),
    (Rule::DueDate, &["duedate", "edd", "earliestduedate"]),
    (
        Rule::SameFamily,
        &["samefamily", "samesetup", "setupavoidance"],
    ),
];

pub fn says_unlimited(text: &str) -> bool {
    UNLIMITED.contains(&&*text.to_lowercase())
}

/// Those in "Priority, then SPT" or "EDD > FIFO". `None` if one is unknown.
pub fn rules_in(text: &str) -> Option<Vec<Rule>> {
    let rule = |word: &str| {
        let letters = word.replace(|letter: char| !letter.is_alphabetic(), "");
        let letters = letters.strip_prefix("then").unwrap_or(&letters);
        RULES
            .iter()
            .find(|(_, words)| words.contains(&letters))
            .map(|&(rule, _)| rule)
    };
    text.to_lowercase()
        .split([',', ';', '>', '/', '|', '+'])
        .map(rule)
        .collect()
}

/// What a row of events says of its booking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Start,
    End,
}

impl Phase {
    pub fn of_word(text: &str) -> Option<Self> {
        const STARTS: [&str; 2] = ["start", "resume"];
        const ENDS: [&str; 6] = ["compl", "end", "stop", "finish", "suspend", "ate_abort"];
        let begins_with = |word: &&str| {
            text.get(..word.len())
                .is_some_and(|it| it.eq_ignore_ascii_case(word))
        };
        // As in "operation start" and "job_finished".
        let last = text.rsplit([' ', '_', '-']).next().unwrap_or(text);
        let ends_with = |word: &&str| {
            let rest = last
                .get(..word.len())
                .filter(|it| it.eq_ignore_ascii_case(word))
                .map(|it| &last[it.len()..]);
            rest.is_some_and(|rest| {
                ["", "e", "ed", "ete", "eted"].contains(&&*rest.to_ascii_lowercase())
            })
        };
        let phase = |fits: &dyn Fn(&&str) -> bool| {
            let start = STARTS.iter().any(fits).then_some(Self::Start);
            start.or_else(|| ENDS.iter().any(fits).then_some(Self::End))
        };
        phase(&begins_with).or_else(|| phase(&ends_with))
    }
}
