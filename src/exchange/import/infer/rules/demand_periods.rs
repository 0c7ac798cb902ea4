//! Where a table of demand has its periods: across the top, down the side, or in another table.

use super::periods::{common_period, period_of_cells, period_of_header};
use crate::exchange::import::cells::{loose_key, says_total};
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::headers::Concept;
use crate::exchange::import::infer::draft::Draft;
use crate::exchange::import::infer::links::{KeyLink, Names, links_from};
use crate::exchange::import::infer::table_draft::{ColumnDraft, ColumnState, TableDraft};
use crate::exchange::import::mapping::{Across, ColumnMapping, Of, Role};
use crate::exchange::import::units::Span;

/// A column for each week or month. Any that next month's export adds is read as one too.
pub fn read_periods_across(table: &mut TableDraft<'_>) -> bool {
    let is_amount = |column: &ColumnDraft<'_>| {
        let is_other = column.claims.first().is_some_and(|claim| {
            !matches!(
                claim.role,
                Role::Demand | Role::Quantity | Role::Period | Role::Product
            )
        });
        column.is_free()
            && (column.cells.is_numeric() || column.cells.filled == 0)
            && !is_other
            && !column.speaks_of(Concept::Cost)
    };
    let is_counted = |column: &ColumnDraft<'_>| {
        column.header.number().is_some()
            && (column.header.words.len() <= 1 || column.rank(Role::Demand).is_some())
    };
    let amounts = table.select(is_amount);
    let mut periods: Vec<usize> = amounts
        .iter()
        .copied()
        .filter(|&it| period_of_header(table.header(it)).is_some())
        .collect();
    if periods.len() < 2
        && (table.is_titled(&[Concept::Demand]) || table.claimants(Role::Demand).len() > 1)
    {
        periods = amounts
            .into_iter()
            .filter(|&column| is_counted(&table.columns[column]))
            .collect();
    }
    if periods.len() < 2 {
        return false;
    }
    let names: Vec<_> = periods
        .iter()
        .filter_map(|&column| period_of_header(table.header(column)))
        .collect();
    let others = table
        .indices()
        .filter(|column| !periods.contains(column))
        .map(|column| table.header(column));
    let except = others
        .filter(|header| !header.is_empty() && !says_total(header))
        .map(String::from)
        .collect();
    let per = table.columns[periods[0]]
        .header
        .per
        .map(Span::from)
        .or(common_period(&names));
    table.mapping.across = Some(Across {
        unit: None,
        role: Role::Demand,
        per,
        factor: None,
        except,
    });
    for column in periods
        .into_iter()
        .chain(table.claimants(Role::Demand))
        .chain(table.claimants(Role::Quantity))
    {
        table.columns[column].state = ColumnState::Done;
    }
    true
}

/// A column for each product, and a row for each period.
pub fn read_products_across(table: &mut TableDraft<'_>, products: &Names) -> bool {
    let is_product = |column: &ColumnDraft<'_>| {
        column.is_free()
            && column.cells.is_numeric()
            && products.keys.contains(&loose_key(&column.header.text))
    };
    let columns = table.select(is_product);
    let side = table.find(|column| !is_product(column) && column.cells.filled > 0);
    let is_of_periods = |&side: &usize| {
        table.columns[side].rank(Role::Period).is_some()
            || period_of_cells(table.columns[side].cells).is_some()
    };
    if columns.len() <= 1 {
        return false;
    }
    let Some(side) = side.filter(is_of_periods) else {
        return false;
    };
    let per = table.columns[side]
        .header
        .unit
        .map(Span::from)
        .or_else(|| period_of_cells(table.columns[side].cells));
    for column in columns {
        let of = Some(Of::Product(table.header(column).into()));
        table.read_as(
            column,
            ColumnMapping {
                per,
                of,
                ..ColumnMapping::new(table.header(column), Role::Quantity)
            },
        );
    }
    table.assign(side, Role::Period);
    true
}

/// A column that names each row's week or month. Dates do so where the figure is a rate, or where they come at regular
/// gaps and number no orders.
pub fn read_period_column(table: &mut TableDraft<'_>, amount: usize, is_of_orders: bool) -> bool {
    let own = table.columns[amount]
        .meaning()
        .and_then(|meaning| meaning.per);
    let dated = table.find(|column| column.is_free() && column.cells.is_dated);
    let is_series = |&column: &usize| {
        let column = &table.columns[column];
        let is_of_an_order = column
            .rank(Role::Due)
            .or(column.rank(Role::Release))
            .is_some();
        let is_other = is_of_an_order || column.is_given() && column.rank(Role::Period).is_none();
        own.is_some() || !is_other && period_of_cells(column.cells).is_some()
    };
    let names_periods = |column: &ColumnDraft<'_>| {
        let is_said = column.rank(Role::Period).is_some()
            && !column
                .header
                .concepts
                .has_any(&[Concept::Wait, Concept::Stock, Concept::Release]);
        column.is_free()
            && (is_said
                || column.claims.is_empty()
                    && column.cells.is_text()
                    && period_of_cells(column.cells).is_some())
    };
    let mut columns = if is_of_orders && dated.is_some() {
        Vec::new()
    } else {
        table.select(names_periods)
    };
    if columns.is_empty() && !is_of_orders {
        columns.extend(dated.filter(is_series));
    }
    let period = |&column: &usize| {
        let column = &table.columns[column];
        let named = column
            .header
            .unit
            .filter(|unit| unit.fixed().is_none())
            .map(Span::from);
        if column.cells.is_dated {
            period_of_cells(column.cells).or(named)
        } else {
            named.or(period_of_cells(column.cells))
        }
    };
    let shortest = columns
        .iter()
        .filter_map(period)
        .min_by_key(|span| span.period);
    table.amend(amount, |amount| amount.per = own.or(shortest));
    for &column in &columns {
        table.assign(column, Role::Period);
    }
    !columns.is_empty()
}

/// The lines of an order may leave its dates to a table of order heads.
pub fn join_order_dates(draft: &mut Draft<'_>, id: TableId) {
    let is_head = |link: &KeyLink| {
        draft.tables[id].columns[link.here]
            .rank(Role::Order)
            .is_some()
            && draft.tables[link.other].columns[link.there]
                .cells
                .is_unique()
    };
    let found = links_from(draft, id)
        .into_iter()
        .filter(is_head)
        .find_map(|link| {
            let heads = &draft.tables[link.other];
            let date = |role| {
                Some((
                    heads
                        .claimants(role)
                        .into_iter()
                        .find(|&it| heads.columns[it].cells.is_dated)?,
                    role,
                ))
            };
            let take: Vec<(usize, Role)> = date(Role::Release)
                .or_else(|| date(Role::Date).filter(|(it, _)| Some(*it) != heads.best(Role::Due)))
                .into_iter()
                .chain(date(Role::Due))
                .collect();
            (!take.is_empty()).then_some((link, take))
        });
    if let Some((link, take)) = found {
        draft.join(id, link, &take);
    }
}
