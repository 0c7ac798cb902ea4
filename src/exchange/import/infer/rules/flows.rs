//! From-to charts and lists, and lists of sources.

use super::changeovers::speaks_of_changeovers;
use super::routing::is_plainly_a_routing;
use crate::exchange::import::cells::{CellValue, Row};
use crate::exchange::import::headers::{Concept, Rank};
use crate::exchange::import::infer::doubt::Reading;
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::fit::is_yes_or_no;
use crate::exchange::import::infer::profile::number_in;
use crate::exchange::import::infer::table_draft::{ColumnDraft, TableDraft};
use crate::exchange::import::mapping::{Across, ColumnMapping, Role, RowKind};
use crate::exchange::import::units::{Period, Span};
use crate::exchange::import::wording::Wording;
use crate::support::words::quoted_list;

pub fn flow_tables(draft: &mut Draft<'_>) {
    let is_period_given = draft.flags.per.is_some();
    for table in &mut draft.tables {
        if table.given_kind.is_none() && speaks_of_changeovers(table) {
            continue;
        }
        let is_named = |role| {
            table
                .best(role)
                .is_some_and(|it| table.columns[it].rank(role).is_some_and(Rank::is_named))
        };
        let amount = [Role::Share, Role::Flow, Role::Demand, Role::Quantity]
            .into_iter()
            .find_map(|role| Some((role, table.best(role)?)));
        let has_ends = table.offers(Role::From) && table.offers(Role::To);
        let is_source_list = is_named(Role::Source)
            && (table.offers(Role::To) || table.offers(Role::WorkCentre))
            && (table.offers(Role::Rate) || table.offers(Role::Demand))
            && !table.offers(Role::Product);
        let is_chart =
            table.survey.chart_side.is_some() && table.columns.iter().all(may_hold_flows);
        if table.may_be(&[RowKind::Origin]) && (is_chart || table.given_kind.is_some()) {
            read_chart(table, is_period_given);
        } else if table.may_be(&[RowKind::Route])
            && (has_ends && amount.is_some() || table.given_kind.is_some())
        {
            table.take_as(RowKind::Route);
            table.assign_best(Role::From);
            table.assign_best(Role::To);
            if let Some((role, column)) = amount {
                table.assign(
                    column,
                    if role == Role::Share {
                        Role::Share
                    } else {
                        Role::Flow
                    },
                );
            }
        } else if table.may_be(&[RowKind::Source]) && (is_source_list || table.given_kind.is_some())
        {
            table.take_as(RowKind::Source);
        }
    }
}

fn may_hold_flows(column: &ColumnDraft<'_>) -> bool {
    column.cells.least() >= 0.0
        && !column
            .cells
            .keys
            .iter()
            .any(|key| key.len() > 1 && is_yes_or_no(key))
}

/// A chart holds shares where its corner or its cells say so, or where it has no period and no number above 1.
fn read_chart(table: &mut TableDraft<'_>, is_period_given: bool) {
    let side = table.survey.chart_side.unwrap_or(0);
    let Some(corner) = table.columns.get(side).map(|column| column.header) else {
        return;
    };
    let region = &table.survey.region;
    let titles = region.sheet.rows[..region.header.start]
        .iter()
        .rev()
        .take(3)
        .flat_map(Row::filled);
    let period: Option<Period> = corner.per.or_else(|| {
        titles
            .into_iter()
            .find_map(|(_, title)| Wording::of(&title.text()).per)
    });
    let plain_rows = table
        .rows()
        .filter(|row| Wording::of(&row.cell(side).text()).per.is_none());
    let is_amount = |&(column, _): &(usize, &CellValue)| {
        column > side
            && region
                .header_row()
                .is_some_and(|it| !it.cell(column).says_total())
    };
    let cells: Vec<&CellValue> = plain_rows
        .flat_map(|row| row.filled().filter(is_amount).map(|(_, value)| value))
        .collect();
    let has_signs = cells.iter().any(|value| value.text().ends_with('%'));
    let are_fractions = cells
        .iter()
        .filter_map(|value| number_in(value))
        .all(|number| number <= 1.0);
    let says_shares = ["share", "probab", "fraction"]
        .iter()
        .any(|word| corner.text.to_lowercase().contains(word));
    let is_of_shares = corner.is_in_percent()
        || says_shares
        || has_signs
        || are_fractions && period.is_none() && !is_period_given;
    table.mapping.across = Some(Across {
        role: if is_of_shares {
            Role::Share
        } else {
            Role::Flow
        },
        unit: None,
        per: period.map(Span::from),
        factor: corner.is_in_percent().then_some(0.01),
        except: region.headers[..side]
            .iter()
            .filter(|header| !header.is_empty())
            .cloned()
            .collect(),
    });
    table.read_as(side, ColumnMapping::new(&corner.text, Role::From));
    table.take_as(RowKind::Origin);
}

/// Among several tables, a square one that gives no period and no shares is as likely one of changeovers or distances.
pub fn charts_of_changeovers(draft: &mut Draft<'_>) {
    let is_in_doubt = |table: &TableDraft<'_>| {
        let has_bare_flows = table
            .mapping
            .across
            .as_ref()
            .is_some_and(|it| it.role == Role::Flow && it.per.is_none());
        table.kind() == RowKind::Origin && table.given_kind.is_none() && has_bare_flows
    };
    let charts = draft.select(is_in_doubt);
    let is_settled = draft.flags.per.is_some() || draft.tables.iter().any(is_plainly_a_routing);
    if charts.is_empty() || draft.tables.len() < 3 || is_settled {
        return;
    }
    let labels: Vec<String> = charts
        .iter()
        .map(|&id| draft.tables[id].survey.name.clone())
        .collect();
    let text = format!("What are the numbers in {}?", quoted_list(&labels));
    let mut readings = vec![
        Reading::new(
            "flows",
            "parts that move from one work centre to another",
            true,
        ),
        Reading::new(
            "other",
            "something else, such as changeover times or distances",
            false,
        ),
    ];
    readings.rotate_left(usize::from(charts.len() > 1));
    if draft.ask(Asking::new(charts[0], "chart", text), readings) == Some(false) {
        for id in charts {
            leave_out(&mut draft.tables[id]);
            draft.tables[id].is_chart_of_no_flows = true;
        }
    }
}

fn leave_out(table: &mut TableDraft<'_>) {
    table.mapping = table.survey.mapping.clone();
    table.given_kind = Some(RowKind::Unused);
}

/// Beside a routing, a square table is most often one of distances or changeovers. It is read only if parts can enter
/// it: from a source, or at a rate that it gives itself.
pub fn flows_beside_a_routing(draft: &mut Draft<'_>) {
    let has_arrivals = draft.has_kind(RowKind::Source)
        || draft
            .tables
            .iter()
            .flat_map(|table| &table.columns)
            .any(|it| it.speaks_of(Concept::Release) && it.rank(Role::Demand).is_some());
    if draft.routings().is_empty() && !draft.has_kind(RowKind::Booking) || has_arrivals {
        return;
    }
    for table in draft
        .tables
        .iter_mut()
        .filter(|table| matches!(table.kind(), RowKind::Origin | RowKind::Route))
    {
        let of_columns = table
            .columns
            .iter()
            .filter_map(|column| column.meaning()?.per)
            .next();
        let has_period = table
            .mapping
            .across
            .as_ref()
            .and_then(|across| across.per)
            .or(of_columns)
            .is_some();
        if !has_period && table.given_kind.is_none() {
            leave_out(table);
        }
    }
}
