//! One column, as far as its header tells.

use super::role::Role;
use super::vocabulary::{self, Meaning};
use super::wording::{Basis, Period, Wording};

/// The rank of a header that only hints at its role, and yields to any that names it.
pub const WEAK: usize = usize::MAX;
const COUNTS: [&str; 6] = ["number", "no", "nr", "num", "qty", "quantity"];
const CURRENCIES: [(&str, &str); 5] = [("$", "USD"), ("€", "EUR"), ("£", "GBP"), ("¥", "JPY"), ("chf", "CHF")];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Column {
    pub header: String,
    /// The header without its units and fillers.
    pub phrase: String,
    /// What the header or the user says.
    pub claim: Option<Role>,
    /// Lower is a surer claim.
    pub rank: usize,
    pub is_assigned: bool,
    /// What it is read as, given its cells and its neighbours.
    pub role: Option<Role>,
    /// The unit of a time, or the period of a rate.
    pub period: Option<Period>,
    pub basis: Basis,
    pub names_piece: bool,
    pub currency: Option<&'static str>,
}

impl Column {
    pub fn new(header: &str) -> Self {
        let (wording, lower) = (Wording::of(header), header.to_lowercase());
        let literal = vocabulary::meaning(&lower.trim().replace(' ', "_")).filter(|_| lower.contains(['_', ' ']));
        let literal = literal.filter(|meaning| meaning.basis.is_none() || lower.contains('_'));
        let named = literal.or_else(|| vocabulary::meaning(&wording.phrase)).or_else(|| counted(&wording.phrase));
        let mut words = lower.split(|letter: char| letter.is_ascii_punctuation() && letter != '$' || letter == ' ');
        let currency = words
            .find_map(|word| {
                CURRENCIES.into_iter().find(|(sign, code)| word == *sign || word.eq_ignore_ascii_case(code))
            })
            .map(|(_, code)| code);
        let (claim, rank) = claim(named, &wording, currency.is_some()).unzip();
        let period = match claim {
            Some(Role::Shifts | Role::Days | Role::Hours) => wording.per,
            _ => wording.per.or(wording.unit).or(named.and_then(|named| named.unit)),
        };
        Self {
            header: header.split_whitespace().collect::<Vec<_>>().join(" "),
            claim,
            rank: rank.unwrap_or(WEAK),
            is_assigned: false,
            role: claim,
            period,
            basis: named.and_then(|named| named.basis).unwrap_or(wording.basis),
            names_piece: wording.names_piece,
            currency,
            phrase: wording.phrase,
        }
    }

    /// Its claim in a table of bookings, where "Order" is no step and "Machine" is one of several.
    pub fn claim_in_a_log(&self) -> Option<(Role, usize)> {
        let meaning = vocabulary::meaning_in_a_log(&self.phrase).filter(|_| !self.is_assigned);
        meaning.map(|meaning| (meaning.role, meaning.rank)).or(self.claim.map(|role| (role, self.rank)))
    }

    /// Whether its header suggests that it could change a figure, and the role that it would then have.
    pub fn hint(&self) -> Option<Option<Role>> {
        vocabulary::hint(&self.phrase).or((self.period.is_some() || self.claim.is_some()).then_some(None))
    }

    /// Such as "Hourly rate", which does not say of what.
    pub fn is_bare_hourly_rate(&self) -> bool {
        self.phrase == "rate" && !self.names_piece && !self.is_assigned && self.period == Some(Period::Hour)
    }

    pub fn is_in_percent(&self) -> bool {
        let header = self.header.to_lowercase();
        ["%", "percent", "pct", "prozent"].iter().any(|sign| header.contains(sign))
    }
}

/// "No. of machines"
fn counted(phrase: &str) -> Option<Meaning> {
    let mut meanings = COUNTS.into_iter().filter_map(|count| vocabulary::meaning(phrase.strip_prefix(count)?));
    meanings.find(|meaning| matches!(meaning.role, Role::Machines | Role::Operators))
}

fn claim(named: Option<Meaning>, wording: &Wording, is_money: bool) -> Option<(Role, usize)> {
    let (role, rank) = (named.map(|named| named.role), named.map_or(WEAK, |named| named.rank));
    let is_bare = wording.phrase.is_empty() || COUNTS.contains(&&*wording.phrase);
    let is_about_hours = is_bare || matches!(role, Some(Role::Hours | Role::Capacity | Role::Availability));
    let role = match (role, wording.unit, wording.per) {
        (_, Some(Period::Shift), _) if is_about_hours => Role::Shifts,
        (_, Some(Period::Day), Some(Period::Week)) if is_about_hours => Role::Days,
        (_, Some(Period::Hour), Some(_)) if is_about_hours => Role::Hours,
        (Some(Role::Hours), Some(Period::Day), None) => Role::Days,
        (Some(Role::Hours), Some(Period::Hour), None) => Role::Hours,
        (Some(Role::Hours), ..) | (_, Some(_), Some(_)) => return None,
        (None, Some(_), _) if wording.phrase.is_empty() => Role::Time,
        (None, _, Some(_)) if wording.phrase.is_empty() && is_money => Role::MachineCost,
        (None, _, Some(_)) if wording.phrase.is_empty() => Role::Demand,
        (Some(Role::Station), Some(_), _) if wording.phrase == "machine" => return Some((Role::Time, WEAK)),
        (Some(Role::Rate), Some(Period::Hour), None) if !wording.names_piece => Role::MachineCost,
        (Some(Role::Rate), ..) if is_money => Role::MachineCost,
        (Some(Role::Time), _, Some(_)) => Role::Rate,
        (Some(Role::Quantity), None, Some(_)) => Role::Demand,
        (Some(role), None, None) => role,
        (Some(role), ..) if role.is_duration() || role.is_per_period() || role.is_moment() => role,
        _ => return None,
    };
    Some((role, rank))
}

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
            ("EstSetHours", Some(Role::Setup), Some(Period::Hour)),
            ("time_cycle_manual", Some(Role::Time), Some(Period::Minute)),
            ("hour_rate", Some(Role::MachineCost), Some(Period::Hour)),
            ("Rate (€/h)", Some(Role::MachineCost), Some(Period::Hour)),
            ("Shifts", Some(Role::Shifts), None),
            ("hours_per_shift", Some(Role::Hours), Some(Period::Shift)),
            ("Capacity (h/day)", Some(Role::Hours), Some(Period::Day)),
            ("Queue time (h)", None, Some(Period::Hour)),
        ];
        for (header, role, period) in headers {
            let column = Column::new(header);
            assert_eq!((column.claim, column.period), (role, period), "{header}");
        }
    }
}
