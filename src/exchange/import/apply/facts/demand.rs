//! Tables of products and of orders.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::discrepancy::Topic;
use super::order_book::{DatedLine, Wants, date_text, days_a_week, weeks_covered};
use super::register::Entry;
use super::store::Facts;
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::apply::tables::{Reader, Skip, TidyRow, TypedCell};
use crate::exchange::import::cells::Moment;
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::{Covered, Role, RowKind};
use crate::exchange::import::units::{Basis, Period, Span};
use crate::model::{ProductId, TimeUnit};
use crate::support::words::{counted, listed, quoted_list, trimmed};

/// Orders whose dates run over this many times their stated period are hardly that period's.
const MOST_STRETCH: f64 = 2.0;

fn priority(cell: TypedCell<'_, '_>) -> Read<f64> {
    cell.number("a whole number", |number| {
        number.fract() == 0.0 && number.abs() < 1e9
    })
}

/// Takes what a row says of its product, other than the amount of its demand.
pub(super) fn describe_product<'a>(
    reader: &Reader<'a>,
    row: TidyRow<'a, '_>,
    id: ProductId,
    facts: &mut Facts<'a>,
) -> Read<()> {
    let Entry {
        name,
        facts: product,
        ..
    } = &mut facts.products.entries[id];
    let amounts = || row.all(Role::Demand).chain(row.all(Role::Quantity));
    product.is_demand_in_lots |= amounts().any(|cell| cell.meaning().basis == Basis::Lot);
    let is_batch = row
        .all(Role::Time)
        .any(|cell| cell.meaning().basis == Basis::Batch);
    // Exports write 0 for a lot size that is not set.
    if !is_batch
        && row
            .get(Role::LotSize)
            .is_some_and(|cell| cell.not_negative() != Ok(0.0))
    {
        product
            .figures
            .learn(name, row, Role::LotSize, TypedCell::positive)?;
    }
    for role in [Role::Margin, Role::Price, Role::UnitCost] {
        if let Some(cell) = row.get(role) {
            product.figures.suggest(role, cell.money()?, cell.place());
        }
    }
    product
        .figures
        .learn(name, row, Role::Takt, TypedCell::time)?;
    product.when_full = row
        .read(Role::WhenFull, TypedCell::when_full)?
        .or(product.when_full);
    if let Some(priority) = row.read(Role::Priority, priority)? {
        product.priorities.add(priority);
    }
    if let Some(cell) = row
        .get(Role::Due)
        .filter(|cell| cell.meaning().unit.is_some())
        && row.get(Role::Release).is_none()
    {
        // Days and weeks come with their nights and weekends.
        let is_clock_time = cell.meaning().unit.and_then(Period::fixed).is_some();
        product.allowances.add(
            cell.time()?
                / if is_clock_time {
                    1.0
                } else {
                    reader.settings.open_share()
                },
        );
    }
    Ok(())
}

/// The rate that a row's demand cells give: their mean, where periods stand across the top.
pub(super) fn demand_in_row<'a, 'r>(reader: &Reader<'a>, row: TidyRow<'a, 'r>) -> Read<f64> {
    let sum = row
        .all(Role::Demand)
        .map(TypedCell::rate)
        .sum::<Read<f64>>()?;
    let subject = row
        .get(Role::Demand)
        .and_then(|cell| cell.meaning().of.as_ref());
    let periods = reader
        .columns(Role::Demand)
        .filter(|&column| row.at(column).meaning().of.as_ref() == subject);
    Ok(sum / periods.count().max(1) as f64)
}

/// The lines of a product add up.
pub fn read<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    let mut lines = Lines::new(reader);
    let mut renumbered = Vec::new();
    for row in reader.entries() {
        if reader.has(Role::Product) && row.get(Role::Product).is_none() {
            row.skip(Skip::NoProduct);
            continue;
        }
        let named = row.need(Role::Product)?;
        let id = facts.products.refer_to(named);
        if facts.products.find(&named.name()).is_none() && !renumbered.contains(&named.name()) {
            renumbered.push(named.name());
        }
        let outcome = describe_product(reader, row, id, facts);
        let product = &mut facts.products.entries[id];
        product.keep_fault(outcome);
        product.facts.family = row
            .get(Role::Family)
            .map(TypedCell::name)
            .or(product.facts.family.take());
        lines.add(row, id, facts)?;
    }
    lines.finish(facts);
    if !renumbered.is_empty() {
        facts.notes.push(format!(
            "Matched to the routing without regard to leading zeros: {}.",
            quoted_list(&renumbered)
        ));
    }
    Ok(())
}

/// Adds up the demand of one table.
pub(super) struct Lines<'a, 'r> {
    reader: &'r Reader<'a>,
    /// How many the rows are spread over.
    periods: usize,
    /// The days of orders whose period is stated, to check it against.
    days: BTreeSet<i64>,
    span: Option<Span>,
    seen: FxHashSet<ProductId>,
    repeated: BTreeSet<ProductId>,
}

impl<'a, 'r> Lines<'a, 'r> {
    pub fn new(reader: &'r Reader<'a>) -> Self {
        let period_of = |row: TidyRow<'a, 'r>| {
            row.all(Role::Period)
                .map(TypedCell::name)
                .collect::<Vec<_>>()
        };
        let periods: FxHashSet<_> = reader
            .entries()
            .map(period_of)
            .filter(|names| !names.is_empty())
            .collect();
        Self {
            reader,
            periods: periods.len().max(1),
            days: BTreeSet::new(),
            span: None,
            seen: FxHashSet::default(),
            repeated: BTreeSet::new(),
        }
    }

    fn is_of_orders(&self) -> bool {
        self.reader.table.mapping.row != RowKind::Product
    }

    pub fn add(&mut self, row: TidyRow<'a, 'r>, id: ProductId, facts: &mut Facts<'a>) -> Read<()> {
        let role = if self.reader.has(Role::Demand) {
            Role::Demand
        } else {
            Role::Quantity
        };
        let Some(cell) = row.get(role) else {
            return Ok(());
        };
        if !self.seen.insert(id) {
            self.repeated.insert(id);
        }
        let (pieces, span) = cell.amount()?;
        if let Some((Moment(ordered), Moment(due))) =
            self.allowance(row)?.filter(|(ordered, due)| due > ordered)
        {
            let allowance =
                (due - ordered) / facts.unit.seconds() * self.reader.settings.clock_share();
            facts.products.entries[id].facts.allowances.add(allowance);
        }
        let Some(span) = span else {
            return self.add_dated(row, cell, id, facts);
        };
        let rate = if role == Role::Demand {
            demand_in_row(self.reader, row)?
        } else {
            cell.rate()?
        };
        let product = &mut facts.products.entries[id].facts;
        *product.ordered.get_or_insert(0.0) += rate / self.periods as f64;
        if self.is_of_orders() && pieces > 0.0 {
            product.order_sizes.add(pieces);
            self.days.extend(self.days_of(row).unwrap_or_default());
        }
        self.span = Some(span);
        facts.period = self.span;
        Ok(())
    }

    fn add_dated(
        &self,
        row: TidyRow<'a, 'r>,
        cell: TypedCell<'a, 'r>,
        id: ProductId,
        facts: &mut Facts<'a>,
    ) -> Read<()> {
        let book = &mut facts.order_book;
        book.skips_far_orders |= self.reader.table.mapping.skip_far_orders;
        book.wants.get_or_insert_with(|| Wants {
            period: cell.no_period(),
            hours: cell.no_hours(Period::Week),
        });
        let dates = [Role::Release, Role::Date, Role::Due];
        if !dates.into_iter().any(|role| self.reader.has(role)) {
            return Err(cell.no_period());
        }
        let days = self.days_of(row)?;
        book.lines.push(DatedLine {
            product: id,
            pieces: cell.amount()?.0,
            days,
            is_order: self.is_of_orders(),
        });
        Ok(())
    }

    fn allowance(&self, row: TidyRow<'a, 'r>) -> Read<Option<(Moment, Moment)>> {
        if row.get(Role::Due).is_none() || row.get(Role::Release).or(row.get(Role::Date)).is_none()
        {
            return Ok(None);
        }
        Ok(row
            .moment(Role::Release)?
            .or(row.moment(Role::Date)?)
            .zip(row.moment(Role::Due)?))
    }

    fn days_of(&self, row: TidyRow<'a, 'r>) -> Read<Vec<i64>> {
        let is_dated = |role: &Role| {
            self.reader
                .columns(*role)
                .any(|column| row.at(column).meaning().unit.is_none())
        };
        let ordered = [Role::Release, Role::Date].into_iter().find(is_dated);
        let due = Some(Role::Due).filter(is_dated);
        let roles = match self.reader.table.mapping.covers {
            Covered::OrderDates => [ordered.or(due), None],
            Covered::DueDates => [due.or(ordered), None],
            Covered::FirstOrderToLastDue => [ordered, due],
        };
        let mut days = Vec::new();
        for role in roles.into_iter().flatten() {
            days.extend(row.moment(role)?.map(Moment::day));
        }
        Ok(days)
    }

    pub fn finish(self, facts: &mut Facts<'_>) {
        let label = self.reader.table.label();
        if self.periods > 1 {
            facts.notes.push(format!(
                "{label}: demand is the mean of {} periods.",
                self.periods
            ));
        } else if self
            .reader
            .table
            .meanings()
            .filter(|it| it.role == Role::Demand && it.of.is_none())
            .count()
            > 1
        {
            let headers = self
                .reader
                .columns(Role::Demand)
                .map(|column| self.reader.header().at(column).header());
            facts.notes.push(format!(
                "{label}: demand is the mean of {}.",
                quoted_list(&headers.collect::<Vec<_>>())
            ));
        } else if !self.repeated.is_empty() {
            let names: Vec<&String> = self
                .repeated
                .iter()
                .map(|&id| &facts.products.entries[id].name)
                .collect();
            facts.notes.push(format!(
                "The lines of {} were added up.",
                quoted_list(&names)
            ));
        }
        let Some(span) = self.span else { return };
        let Some((&first, &last)) = self.days.first().zip(self.days.last()) else {
            return;
        };
        let stated_weeks = span.weeks().unwrap_or(span.count / 5.0) * self.periods as f64;
        if (last - first) as f64 / 7.0 > MOST_STRETCH * stated_weeks.max(1.0) {
            let text = format!(
                "The orders of {label} were taken as the demand of one {span}, but their dates run from {} to {}.",
                date_text(first),
                date_text(last)
            );
            facts.disagree(Topic::Period, text);
        }
    }
}

/// Turns the dated lines into rates, over the open time that they cover.
pub fn close_order_book(facts: &mut Facts<'_>, settings: &Settings) -> Read<()> {
    let mut book = std::mem::take(&mut facts.order_book);
    let Some(wants) = book.wants.take() else {
        return Ok(());
    };
    if let Some(usual) = book.usual_days()
        && book.skips_far_orders
    {
        let is_far =
            |line: &mut DatedLine| line.days.first().is_some_and(|day| !usual.contains(day));
        let far: Vec<DatedLine> = book.lines.extract_if(.., is_far).collect();
        if !far.is_empty() {
            let dates = listed(far.iter().map(|line| date_text(line.days[0])), 6);
            facts.notes.push(format!(
                "Left out, as far from all other orders: {} of {dates}.",
                counted(far.len(), "line")
            ));
        }
    }
    let days = book.days();
    let weeks = weeks_covered(&days).ok_or(wants.period)?;
    let by_days = settings
        .hours_in(Period::Day)
        .map(|hours| hours * days_a_week(&days) as f64);
    let weekly_hours = settings
        .hours_in(Period::Week)
        .or(by_days)
        .ok_or(wants.hours)?;
    let length = weeks * weekly_hours * TimeUnit::Hour.length_in(facts.unit);
    for line in &book.lines {
        let product = &mut facts.products.entries[line.product].facts;
        *product.ordered.get_or_insert(0.0) += line.pieces / length;
        if line.is_order && line.pieces > 0.0 {
            product.order_sizes.add(line.pieces);
        }
    }
    if let Some((&first, &last)) = days.first().zip(days.last()) {
        facts.notes.push(format!(
            "The orders from {} to {} were taken as the demand of {} weeks.",
            date_text(first),
            date_text(last),
            trimmed(weeks, 3)
        ));
    }
    facts.period = Some(Period::Week.into());
    Ok(())
}
