//! The changes that an answer or a control makes to a mapping.

use std::str::FromStr;

use super::data::{ColumnMapping, Constant, Filter, Join, Mapping, Of, TableMapping};
use super::role::Role;
use super::row_kind::RowKind;
use crate::exchange::import::cells::{DateOrder, DecimalMark, is_same_header};
use crate::exchange::import::column_ref::{ColumnRef, TableId};
use crate::exchange::import::units::{Basis, Misspelt, Period, Rate, Span, leading_number};
use crate::model::Week;

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    RowKind(TableId, RowKind),
    Role(ColumnRef, Option<Role>),
    /// Makes the column one of a matrix of times.
    TimeOf(ColumnRef, Of),
    /// Gives every row this cell, in place of any column of its role.
    Constant(TableId, Constant),
    /// Reads nothing of the table in this role.
    Without(TableId, Role),
    WithoutSetups,
    Unit(ColumnRef, Period),
    Per(ColumnRef, Span),
    Basis(ColumnRef, Basis),
    /// Skips the rows that have this text in the column.
    Skip(ColumnRef, String),
    SkipRow(TableId, u32),
    Decimal(TableId, DecimalMark),
    Dates(TableId, DateOrder),
    WorkingTime(WorkingTime),
    Demand(Rate),
    LotSize(f64),
    LotsEvery(Span),
}

#[derive(Clone, Debug, PartialEq)]
pub enum WorkingTime {
    Calendar(Week),
    Hours(Period, f64),
}

impl WorkingTime {
    /// Reads "Mon-Fri 06:00-22:00", "8 h a day", or "80 hours", which are those of `period`.
    pub fn read(text: &str, period: Period) -> Result<Self, Misspelt> {
        let misspelt = || Misspelt {
            text: text.into(),
            wanted: "a working time, such as 80 hours or Mon-Fri 06:00-22:00",
        };
        let (Some(hours), rest) = leading_number(text) else {
            let week = Week::parse_line(text)
                .ok()
                .filter(|week| week.minutes() > 0);
            return week.map(Self::Calendar).ok_or_else(misspelt);
        };
        let rest = ["hours", "hour", "hrs", "h"]
            .iter()
            .find_map(|word| rest.strip_prefix(word))
            .unwrap_or(rest)
            .trim();
        let per = if rest.is_empty() {
            period.into()
        } else {
            Rate::from_str(&format!("1 {rest}"))
                .map_err(|_| misspelt())?
                .per
        };
        let fits = per.period.fixed().is_none() && hours <= per.most_hours();
        if fits {
            Ok(Self::Hours(per.period, hours / per.count))
        } else {
            Err(misspelt())
        }
    }
}

impl Edit {
    /// The table whose rows, roles or constants it changes.
    pub fn table(&self) -> Option<TableId> {
        self.clone().table_mut().copied()
    }

    /// The same change to another table.
    pub fn for_table(&self, table: TableId) -> Self {
        let mut edit = self.clone();
        if let Some(own) = edit.table_mut() {
            *own = table;
        }
        edit
    }

    fn table_mut(&mut self) -> Option<&mut TableId> {
        match self {
            Self::RowKind(table, _) | Self::Constant(table, _) | Self::Without(table, _) => {
                Some(table)
            }
            Self::Role(column, _) | Self::TimeOf(column, _) => Some(&mut column.table),
            _ => None,
        }
    }
}

impl Mapping {
    /// An edit for a table or a column that the mapping does not have changes nothing.
    pub fn edit(&mut self, edit: &Edit) {
        match edit {
            Edit::RowKind(table, kind) => self.edit_table(*table, |table| table.row = *kind),
            Edit::Role(column, role) => {
                self.edit_table(column.table, |table| table.assign(&column.header, *role))
            }
            Edit::TimeOf(column, of) => {
                self.edit_table(column.table, |table| table.read_time_of(&column.header, of))
            }
            Edit::Constant(table, constant) => {
                self.edit_table(*table, |table| table.set_constant(constant))
            }
            Edit::Without(table, role) => self.edit_table(*table, |table| table.omit(*role)),
            Edit::WithoutSetups => self
                .tables
                .iter_mut()
                .for_each(|table| table.omit(Role::Setup)),
            Edit::Unit(column, unit) => self.set_unit(column, *unit),
            Edit::Per(column, span) => self.set_period(column, *span),
            Edit::Basis(column, basis) => self.edit_column(column, |column| column.basis = *basis),
            Edit::Skip(column, text) => self.edit_table(column.table, |table| {
                table.skip.push(Filter {
                    column: column.header.clone(),
                    values: vec![text.clone()],
                });
            }),
            Edit::SkipRow(table, row) => {
                self.edit_table(*table, |table| table.skip_rows.push(*row))
            }
            Edit::Decimal(table, mark) => {
                self.edit_table(*table, |table| table.decimal = Some(*mark))
            }
            Edit::Dates(table, order) => {
                self.edit_table(*table, |table| table.dates = Some(*order))
            }
            Edit::WorkingTime(WorkingTime::Calendar(week)) => {
                self.calendar = Some(week.texts().join("; "))
            }
            Edit::WorkingTime(WorkingTime::Hours(period, hours)) => {
                _ = self.hours_per.insert(*period, *hours)
            }
            Edit::Demand(demand) => self.demand = Some(*demand),
            Edit::LotsEvery(span) => self.lots_every = Some(*span),
            Edit::LotSize(pieces) => self.lot_size = Some(*pieces),
        }
    }

    fn edit_table(&mut self, table: TableId, change: impl FnOnce(&mut TableMapping)) {
        if let Some(table) = self.tables.get_mut(table) {
            change(table);
        }
    }

    /// The columns across the top are one column of the tidy table, and change together.
    fn edit_column(&mut self, column: &ColumnRef, change: impl Fn(&mut ColumnMapping)) {
        let Some(own) = self.column_mut(column).map(|own| own.clone()) else {
            return;
        };
        let is_alike = |other: &ColumnMapping| {
            own.of.is_some()
                && other.of.is_some()
                && (other.role, other.unit, other.per) == (own.role, own.unit, own.per)
        };
        for other in self.tables[column.table].all_columns_mut() {
            if *other == own || is_alike(other) {
                change(other);
            }
        }
    }

    fn set_unit(&mut self, column: &ColumnRef, unit: Period) {
        if self.column_mut(column).is_some() {
            return self.edit_column(column, |column| column.unit = Some(unit));
        }
        self.edit_table(column.table, |table| {
            if let Some(across) = &mut table.across {
                across.unit = Some(unit);
            }
        });
    }

    fn set_period(&mut self, column: &ColumnRef, span: Span) {
        if self.column_mut(column).is_some() {
            return self.edit_column(column, |column| column.per = Some(span));
        }
        self.edit_table(column.table, |table| {
            if let Some(constant) = table
                .constants
                .iter_mut()
                .find(|constant| constant.role.name() == column.header)
            {
                constant.per = Some(span);
            } else if let Some(across) = &mut table.across {
                across.per = Some(span);
            }
        });
    }
}

impl TableMapping {
    fn omit(&mut self, role: Role) {
        self.columns.retain(|column| column.role != role);
        self.constants.retain(|constant| constant.role != role);
        self.across.take_if(|across| across.role == role);
        for join in &mut self.joins {
            join.take.retain(|column| column.role != role);
        }
        self.joins.retain(|join| !join.take.is_empty());
    }

    fn set_constant(&mut self, constant: &Constant) {
        if !self
            .constants
            .iter()
            .any(|known| known.role == constant.role && known.value == constant.value)
        {
            self.omit(constant.role);
            self.constants.push(constant.clone());
        }
    }

    fn read_time_of(&mut self, header: &str, of: &Of) {
        self.assign(header, Some(Role::Time));
        for column in self
            .columns
            .iter_mut()
            .filter(|column| is_same_header(&column.header, header))
        {
            column.of = Some(of.clone());
        }
    }

    /// Gives a column a role, which any other column loses unless it may repeat; or takes the column's role away.
    /// A key that leads to such names in another table stays a key.
    fn assign(&mut self, header: &str, role: Option<Role>) {
        let is_it = |column: &ColumnMapping| is_same_header(&column.header, header);
        let Some(role) = role else {
            self.columns.retain(|column| !is_it(column));
            for join in &mut self.joins {
                join.take.retain(|column| !is_it(column));
            }
            if let Some(across) = &mut self.across {
                across.except.push(header.into());
            }
            return;
        };
        let leads_there = |join: &Join| {
            join.on.iter().any(|(here, _)| is_same_header(here, header))
                && join.take.iter().any(|it| it.role == role)
        };
        if self.joins.iter().any(leads_there) {
            return;
        }
        if !role.may_repeat() {
            self.columns
                .retain(|column| is_it(column) || column.role != role || column.of.is_some());
            self.constants.retain(|constant| constant.role != role);
        }
        match self.columns.iter_mut().find(|column| is_it(column)) {
            Some(column) => column.role = role,
            None => self.columns.push(ColumnMapping::new(header, role)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_working_time_is_a_calendar_or_so_many_hours() {
        let read = |text| WorkingTime::read(text, Period::Week);
        for text in [
            "80",
            "80 hours",
            "80h",
            "80 h a week",
            "160 hours per 2 weeks",
        ] {
            assert_eq!(
                read(text),
                Ok(WorkingTime::Hours(Period::Week, 80.0)),
                "{text}"
            );
        }
        assert_eq!(read("7.5 h/day"), Ok(WorkingTime::Hours(Period::Day, 7.5)));
        assert!(
            matches!(read("Mon-Fri 06:00-22:00"), Ok(WorkingTime::Calendar(week)) if week.hours() == 80.0)
        );
        for text in ["", "0", "200 hours", "8 h a minute", "often"] {
            assert!(read(text).is_err(), "{text}");
        }
    }
}
