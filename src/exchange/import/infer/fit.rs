//! Whether a column's cells suit the role that its header claims.

use super::profile::{Profile, is_time_of_day};
use crate::exchange::import::cells::{CellValue, Moment, Phase, rules_in};
use crate::exchange::import::headers::{Claim, Concept, Concepts, Header, Rank};
use crate::exchange::import::mapping::Role;
use crate::model::limits;

/// A column of fewer than this many is of operators, and no crew's names.
const MOST_OPERATORS: f64 = 50.0;

pub fn fits(claim: Claim, header: &Header, cells: &Profile) -> bool {
    let is_named = claim.rank.is_named();
    let any = |fits: &dyn Fn(&str) -> bool| cells.sample.iter().any(|value| fits(&value.text()));
    let is_mark = cells.is_whole()
        && cells.most() <= 1.0
        && header.unit.is_none()
        && header.phrase().starts_with("fixed");
    let is_a_flag =
        header.text.to_lowercase().starts_with("is_") && cells.keys.len() <= 2 && !is_mark;
    let is_count_of_days = |value: &CellValue| {
        value
            .text()
            .parse()
            .is_ok_and(|number| Moment::of_number(number).is_some())
    };
    let is_moment = cells.is_dated
        || cells.mostly(is_time_of_day)
        || cells.is_numeric() && (header.unit.is_some() || cells.mostly(is_count_of_days));
    match claim.role {
        _ if cells.filled == 0 || is_a_flag => false,
        // "Operation" heads descriptions as often as numbers.
        Role::Step => {
            cells.is_of_steps()
                || is_named && header.words.len() == 1 && 2 * steps_in(cells) >= cells.sample.len()
        }
        Role::From | Role::To => !is_moment || cells.is_whole(),
        Role::Crew => !cells.is_numeric() || cells.most() >= MOST_OPERATORS,
        Role::Alternative if !is_named => cells.is_text() && !any(&is_yes_or_no),
        Role::WorkCentre | Role::Product | Role::Order if is_named => true,
        Role::WorkCentre
            if header.first_claim() == Some(Role::Machines)
                && !header.concepts.has(Concept::Id) =>
        {
            cells.is_text()
        }
        Role::Rule => cells.mostly(|value| rules_in(&value.text()).is_some()),
        role if role.is_label() => cells.is_label(),
        Role::Unit => cells.has_unit_words(),
        Role::Event => any(&|text| Phase::of_word(text) == Some(Phase::Start)),
        Role::Calendar => {
            !cells.is_numeric()
                && any(&|text| text.contains(':') && text.starts_with(char::is_alphabetic))
        }
        Role::Basis | Role::Format | Role::WhenFull | Role::Period => true,
        Role::FixedMark => is_mark,
        Role::FixedTime => cells.is_numeric() && !is_mark,
        Role::Due => is_moment || cells.has_units,
        role if role.is_moment() => {
            is_moment
                && (claim.role != Role::End
                    || header.first_claim() != Some(Role::Time)
                    || cells.is_dated)
        }
        // Text where such a number belongs is an error to be shown, and no reason to pass the column over.
        Role::Time | Role::Rate | Role::Demand if is_named => !cells.is_dated,
        Role::Priority | Role::LeastLoad | Role::LoadSize => cells.is_whole(),
        Role::Machines => cells.is_numeric() && cells.most() <= f64::from(limits::MACHINES),
        Role::Availability => {
            cells.is_numeric() && cells.most() <= 100.0 && !is_like_hours(header, cells)
        }
        Role::Efficiency | Role::Yield | Role::StatedLoad => {
            cells.is_numeric() && cells.most() <= 300.0
        }
        Role::StepShare | Role::Rework => cells.is_numeric() && cells.most() <= 100.0,
        Role::Scrap => cells.is_numeric() && cells.most() < 100.0,
        Role::Shifts => cells.is_numeric() && cells.most() <= 21.0,
        _ => cells.is_numeric(),
    }
}

/// Cells may say what they are: events, or, where the header does not say, units or names such as "Machine 2".
pub fn claim_of_cells(cells: &Profile, is_unclaimed: bool) -> Option<Claim> {
    const SUBJECTS: [(Role, &[Concept]); 3] = [
        (Role::WorkCentre, &[Concept::Centre, Concept::Machine]),
        (Role::Product, &[Concept::Product]),
        (Role::Order, &[Concept::Order]),
    ];
    let has_key = |words: &[&str]| {
        cells
            .keys
            .iter()
            .any(|key| words.iter().any(|word| key.starts_with(word)))
    };
    if cells.keys.len() == 2 && has_key(&["start"]) && has_key(&["compl", "end", "stop", "finish"])
    {
        return Some(Claim {
            role: Role::Event,
            rank: Rank::Described(0),
        });
    }
    if !is_unclaimed {
        return None;
    }
    if cells.is_of_units() {
        return Some(Claim {
            role: Role::Unit,
            rank: Rank::Hinted,
        });
    }
    let is_numbered = |value: &CellValue, concepts: &[Concept]| {
        let text = value.text();
        let stem = text.trim_end_matches(|letter: char| !letter.is_alphabetic());
        let is_one_word = stem.len() < text.len() && stem.chars().all(char::is_alphabetic);
        is_one_word && Concepts::of_title(stem).has_any(concepts)
    };
    let (role, _) = SUBJECTS
        .into_iter()
        .find(|(_, concepts)| cells.mostly(|value| is_numbered(value, concepts)))?;
    Some(Claim {
        role,
        rank: Rank::Hinted,
    })
}

fn steps_in(cells: &Profile) -> usize {
    cells
        .sample
        .iter()
        .filter(|value| value.text().parse::<f64>().is_ok())
        .count()
}

fn is_like_hours(header: &Header, cells: &Profile) -> bool {
    !header.is_in_percent()
        && !cells.has_percent_signs
        && cells.most() > 3.0
        && cells.most() <= 24.0
}

pub fn is_yes_or_no(text: &str) -> bool {
    ["yes", "no", "y", "n", "true", "false", "x", "ja", "nein"].contains(&&*text.to_lowercase())
}
