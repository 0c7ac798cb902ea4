//! Turns the claims of headers into roles, on the evidence of the cells and of the other columns.

use super::kind::Kind;
use crate::exchange::import::cells::{Misdated, Moment, Row, Value, time_of_day};
use crate::exchange::import::columns::{Basis, Column, Period, Role, WEAK, Wording};

const SAMPLE_ROWS: usize = 50;
/// Over dates, a part of a header is enough.
const DATED: [(Role, &[&str]); 4] = [
    (Role::Start, &["start", "begin"]),
    (Role::End, &["end", "finish", "stop", "complet"]),
    (Role::Release, &["releas", "order", "creat"]),
    (Role::Due, &["due", "promis", "requir"]),
];

struct Evidence<'a> {
    columns: &'a mut [Column],
    body: &'a [Row],
}

pub fn settle(columns: &mut [Column], body: &[Row]) -> Kind {
    for column in columns.iter_mut() {
        column.role = column.claim;
    }
    let mut evidence = Evidence { columns, body };
    evidence.weigh_cells();
    if !evidence.try_as_log() {
        evidence.find_time();
        evidence.find_keys();
        evidence.tell_false_friends();
    }
    evidence.keep_best_claims(|column| column.rank);
    Kind::of(columns)
}

/// The number of a step such as "0010" or "Op 20".
pub fn step_number(text: &str) -> Option<f64> {
    let digits = text.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let prefix = text[..text.len() - digits.len()].trim_end_matches([' ', '-', '.', '_']).to_lowercase();
    let is_prefix = ["", "op", "opn", "step", "seq", "operation", "s", "#"].contains(&&*prefix);
    digits.replace(',', ".").parse().ok().filter(|_| is_prefix)
}

fn is_date(value: &Value) -> bool {
    let text = value.text();
    Moment::read(&text, None) != Err(Misdated::NotADate) || text.parse().is_ok_and(|it| Moment::of_number(it).is_some())
}

fn is_time_of_day(value: &Value) -> bool {
    matches!(value, Value::Seconds(_) | Value::ShortClock(_)) || time_of_day(&value.text()).is_some()
}

impl Evidence<'_> {
    fn find(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == Some(role))
    }

    fn has(&self, role: Role) -> bool {
        self.find(role).is_some()
    }

    fn sample(&self, column: usize) -> impl Iterator<Item = &Value> {
        self.body.iter().take(SAMPLE_ROWS).map(move |row| row.cell(column)).filter(|value| **value != Value::Empty)
    }

    /// Gives `new` to each column that the user has not assigned and that `fits`.
    fn recast(&mut self, new: Option<Role>, fits: impl Fn(&Self, usize, &Column) -> bool) {
        for index in 0..self.columns.len() {
            if !self.columns[index].is_assigned && fits(self, index, &self.columns[index]) {
                self.columns[index].role = new;
            }
        }
    }

    fn rename(&mut self, old: Role, new: Role) {
        self.recast(Some(new), |_, _, column| column.role == Some(old));
    }

    fn weigh_cells(&mut self) {
        let none = |this: &Self, index, fits: &dyn Fn(&Value) -> bool| !this.sample(index).any(fits);
        let all_words =
            |this: &Self, index| none(this, index, &Value::looks_numeric) && this.sample(index).next().is_some();
        // "From" and "To" over dates are no stations.
        for (old, new) in [(Role::From, Role::Start), (Role::To, Role::End), (Role::Time, Role::End)] {
            let is_dated = |value: &Value| {
                matches!(value, Value::Date(_))
                    || value.text().contains(':') && (is_date(value) || old != Role::Time && is_time_of_day(value))
            };
            self.recast(Some(new), |this, index, column| {
                column.role == Some(old) && this.sample(index).next().is_some() && this.sample(index).all(is_dated)
            });
        }
        for (role, parts) in DATED {
            self.recast(Some(role), |this, index, column| {
                let is_named = column.claim.is_none() && parts.iter().any(|part| column.phrase.contains(part));
                is_named
                    && this
                        .sample(index)
                        .next()
                        .is_some_and(|value| is_date(value) && value.text().parse::<f64>().is_err())
            });
        }
        self.recast(Some(Role::Station), |this, index, column| {
            column.role == Some(Role::Machines) && !this.has(Role::Station) && all_words(this, index)
        });
        self.recast(Some(Role::Calendar), |this, index, column| {
            let is_hours = matches!(column.role, Some(Role::Hours | Role::Shifts | Role::Availability))
                || column.rank == WEAK && column.role == Some(Role::Time);
            is_hours && all_words(this, index) && this.sample(index).all(|value| value.text().contains(':'))
        });
        self.recast(Some(Role::Operators), |this, index, column| {
            let is_size = column.role == Some(Role::Crew) || column.phrase == "size" && this.has(Role::Crew);
            is_size
                && this
                    .sample(index)
                    .all(|value| value.text().replace(',', ".").parse::<f64>().is_ok_and(|size| size < 50.0))
        });
        self.recast(Some(Role::Basis), |this, index, column| {
            let says_per =
                |value: &Value| value.text().to_lowercase().starts_with("per") && Wording::of(&value.text()).is_bare();
            column.role.is_none() && this.sample(index).next().is_some() && this.sample(index).all(says_per)
        });
        self.recast(Some(Role::BaseQuantity), |this, index, column| {
            column.header.eq_ignore_ascii_case("per") && this.sample(index).all(Value::looks_numeric)
        });
        self.recast(None, |this, index, column| match column.role {
            // "Operation" heads descriptions as often as numbers.
            Some(Role::Step) => none(this, index, &|value| step_number(&value.text()).is_some()),
            Some(Role::Unit) => none(this, index, &|value| {
                let wording = Wording::of(&format!("({})", value.text()));
                wording.unit.or(wording.per).is_some()
            }),
            Some(Role::Start | Role::End | Role::Date | Role::Release) if column.period.is_none() => {
                none(this, index, &|value| is_date(value) || is_time_of_day(value))
            }
            // Infor's H and P only say which of two columns was typed in.
            Some(Role::Basis) => {
                let is_per_piece =
                    |other: &Column| other.role == Some(Role::Time) && other.names_piece && other.period.is_some();
                this.columns.iter().any(is_per_piece)
                    && this.sample(index).all(|value| matches!(&*value.text(), "H" | "P"))
            }
            Some(Role::Event) => none(this, index, &|value| value.text().to_lowercase().starts_with("start")),
            Some(Role::Calendar) => none(this, index, &|value| value.text().contains(':')),
            Some(Role::Priority | Role::Operators | Role::Shifts | Role::Hours | Role::Days | Role::Availability) => {
                all_words(this, index)
            }
            Some(Role::Due | Role::Scrap | Role::LoadSize | Role::Travel) => {
                all_words(this, index) && none(this, index, &is_date)
            }
            _ => false,
        });
    }

    /// A table with orders and timestamps is a log, and some words mean other things in one.
    fn try_as_log(&mut self) -> bool {
        // A routing may have planned dates, but it has a demand, and they have no time of day.
        let is_clocked = |column: usize| {
            self.sample(column)
                .any(|value| value.text().contains(':') || value.text().parse::<f64>().is_ok() || is_time_of_day(value))
        };
        let is_stamped =
            |role| (0..self.columns.len()).any(|column| self.columns[column].role == Some(role) && is_clocked(column));
        if self.has(Role::Demand) || !is_stamped(Role::Start) && !is_stamped(Role::End) {
            return false;
        }
        let before = self.columns.to_vec();
        for column in self.columns.iter_mut() {
            let claim = column.claim_in_a_log().map(|(role, _)| role);
            column.role = if claim == column.claim { column.role } else { claim };
        }
        // As process mining keeps a log: the activity is the station, and the resource is whoever did it.
        self.recast(Some(Role::Worker), |this, _, column| column.phrase == "resource" && this.has(Role::Activity));
        self.recast(Some(Role::Activity), |_, _, column| column.claim == Some(Role::Step) && column.role.is_none());
        self.recast(None, |_, _, column| column.role == Some(Role::Time) && column.names_piece);
        self.keep_best_claims(|column| column.claim_in_a_log().map_or(WEAK, |(_, rank)| rank));
        for stand_in in [Role::Machine, Role::Activity] {
            if !self.has(Role::Station) {
                self.rename(stand_in, Role::Station);
            }
        }
        let is_log = Kind::of(self.columns) == Kind::Log;
        if !is_log {
            self.columns.clone_from_slice(&before);
        }
        is_log
    }

    /// Finds a routing's time where no header says it outright.
    fn find_time(&mut self) {
        let is_untimed = |this: &Self| {
            this.has(Role::Product) && this.has(Role::Station) && !this.has(Role::Time) && !this.has(Role::Rate)
        };
        // SAP heads its standard values "Setup", "Machine" and "Labor", each with its unit beside it.
        self.recast(Some(Role::Time), |this, index, column| {
            is_untimed(this)
                && column.phrase == "machine"
                && this.columns.get(index + 1).is_some_and(|next| next.role == Some(Role::Unit))
        });
        self.recast(Some(Role::Rate), |this, _, column| {
            is_untimed(this)
                && column.role == Some(Role::Demand)
                && column.rank == WEAK
                && column.period.and_then(Period::fixed).is_some()
        });
        // Beside its "Hour Rate", ERPNext's "Operation Time" is in minutes, for the batch.
        let has_header = |header: &str| self.columns.iter().any(|column| column.header.eq_ignore_ascii_case(header));
        if has_header("Hour Rate") && has_header("Batch Size") {
            for column in self.columns.iter_mut().filter(|column| column.header.eq_ignore_ascii_case("Operation Time"))
            {
                column.basis = Basis::Batch;
                column.period = column.period.or(Some(Period::Minute));
            }
        }
    }

    /// Finds what the rows are about where no header says it outright.
    fn find_keys(&mut self) {
        let is_timed = self.has(Role::Time) || self.has(Role::Rate);
        let is_key = |column: &Column| ["no", "id", "code", "name"].contains(&&*column.phrase);
        let has_owner = self.has(Role::Product) || self.has(Role::Routing) || self.has(Role::Parent);
        if self.has(Role::Component) && !is_timed {
            if !self.has(Role::Parent) {
                self.rename(if self.has(Role::Product) { Role::Product } else { Role::Routing }, Role::Parent);
            }
        } else if self.has(Role::Parent) && self.has(Role::Quantity) && !is_timed {
            self.rename(Role::Product, Role::Component);
        } else if !has_owner && !self.has(Role::Component) && !self.has(Role::Station) {
            let is_of_products =
                (self.has(Role::Demand) || self.has(Role::LotSize)) && !self.has(Role::Machines) && !is_timed;
            let role = if is_of_products { Role::Product } else { Role::Station };
            self.recast(Some(role), |this, _, column| is_key(column) && !this.has(role));
        } else if is_timed && !self.has(Role::Station) {
            // Business Central heads the work centre "No.", after a column that says which type it is.
            self.recast(Some(Role::Station), |_, _, column| column.phrase == "no");
        }
        for stand_in in [Role::Routing, Role::Parent, Role::Component, Role::Order] {
            if self.has(Role::Station)
                && is_timed
                && !self.has(Role::Product)
                && (stand_in != Role::Parent || self.has(Role::Step))
            {
                self.rename(stand_in, Role::Product);
            }
        }
        self.recast(Some(Role::Family), |this, _, column| {
            let is_named = |other: &Column| other.role == Some(Role::Product) && other.rank < column.rank;
            column.phrase == "family" && this.has(Role::Setup) && this.columns.iter().any(is_named)
        });
    }

    fn tell_false_friends(&mut self) {
        let is_time = |column: &Column| column.role == Some(Role::Time);
        let is_named_time = |column: &Column| is_time(column) && (column.rank != WEAK || column.names_piece);
        let has_time = self.columns.iter().any(is_named_time);
        // Beside a process time, an hourly rate is money.
        self.recast(Some(Role::MachineCost), |_, _, column| has_time && column.is_bare_hourly_rate());
        self.recast(None, |_, _, column| column.role == Some(Role::MachineCost) && column.period.is_none());
        // Of a "Duration" and a "Duration per unit", the first is for the lot.
        self.recast(Some(Role::FixedTime), |this, _, column| {
            let is_twin = |other: &Column| is_time(other) && other.names_piece && other.phrase == column.phrase;
            is_time(column) && column.rank != WEAK && !column.names_piece && this.columns.iter().any(is_twin)
        });
        // In a routing, a crew size is that of one operation, and says nothing of how many operators there are.
        self.recast(None, |this, _, column| {
            column.role == Some(Role::Operators) && this.has(Role::Product) && !this.has(Role::Crew)
        });
        if self.has(Role::Station) && !self.has(Role::Product) {
            self.rename(Role::LotSize, Role::LoadSize);
            if !self.has(Role::Machines)
                && self.find(Role::Step).is_none()
                && !self.columns.iter().any(|it| it.claim == Some(Role::Step))
            {
                self.rename(Role::Quantity, Role::Machines);
            }
            self.recast(Some(Role::Days), |_, _, column| {
                is_time(column) && !is_named_time(column) && column.period == Some(Period::Day)
            });
        }
        if !self.has(Role::Station) && self.has(Role::Quantity) {
            self.recast(Some(Role::Order), |_, _, column| {
                column.phrase.starts_with("order") && column.claim == Some(Role::Step)
            });
        }
    }

    /// Where columns claim one role, the user's word wins, then the surer header. Equal claims stay, to be asked about.
    fn keep_best_claims(&mut self, rank: fn(&Column) -> usize) {
        for role in Role::all().filter(|role| !role.may_repeat()) {
            let rivals = || self.columns.iter().enumerate().filter(|(_, column)| column.role == Some(role));
            let Some((best, winner)) = rivals().min_by_key(|(_, column)| (!column.is_assigned, rank(column))) else {
                continue;
            };
            let (is_sure, is_named) =
                (winner.is_assigned || role.is_label() || !role.is_essential(), rank(winner) != WEAK);
            self.recast(None, |_, index, column| {
                index != best && column.role == Some(role) && (is_sure || is_named && rank(column) == WEAK)
            });
        }
    }
}
