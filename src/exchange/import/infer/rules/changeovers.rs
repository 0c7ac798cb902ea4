//! Set-ups that depend on the part before, as a list or as a chart.

use rustc_hash::FxHashSet;

use crate::exchange::import::cells::{Row, loose_key};
use crate::exchange::import::column_ref::TableId;
use crate::exchange::import::headers::{Concept, Concepts, Rank};
use crate::exchange::import::infer::doubt::{Reading, When};
use crate::exchange::import::infer::draft::{Asking, Draft};
use crate::exchange::import::infer::links::Names;
use crate::exchange::import::infer::table_draft::{ColumnDraft, ColumnState, TableDraft, key_in};
use crate::exchange::import::mapping::{Across, Role, RowKind};
use crate::exchange::import::units::Period;
use crate::exchange::import::wording::{Wording, words_of};

const KINDS: [RowKind; 2] = [RowKind::Changeover, RowKind::ChangeoverChart];
const BEFORE: [&str; 6] = ["current", "old", "last", "before", "first", "alt"];
const AFTER: [&str; 6] = ["new", "following", "after", "second", "neu", "target"];
/// A question offers no more work centres.
const MOST_OFFERED: usize = 12;

/// The columns of a table of changeovers.
#[derive(Clone, Copy)]
enum Layout {
    List { from: usize, to: usize, time: usize },
    Chart { side: usize },
}

/// Whether it has the shape of such a table, and its name or a header says "set-up".
pub fn speaks_of_changeovers(table: &TableDraft<'_>) -> bool {
    let says_so = table.is_titled(&[Concept::Setup])
        || table
            .columns
            .iter()
            .any(|column| column.speaks_of(Concept::Setup))
        || titles(table).any(|title| Concepts::of_title(&title).has(Concept::Setup));
    says_so && !table.is_titled(&[Concept::Cost]) && layout(table).is_some()
}

/// Those that say so are read. One whose two ends are the routing's products is likely to be one, and gets a question.
pub fn changeover_tables(draft: &mut Draft<'_>) {
    if draft.routings().is_empty() && !draft.is_addition {
        return;
    }
    let products = Names::of(draft, Role::Product);
    let is_candidate = |table: &TableDraft<'_>| {
        table.may_be(&KINDS)
            || table.is_chart_of_no_flows
            || table.kind() == RowKind::Origin && table.given_kind.is_none()
    };
    for id in draft.select(is_candidate) {
        let table = &draft.tables[id];
        let Some(layout) = layout(table) else {
            continue;
        };
        let names = &table.columns[layout.from()].cells.keys;
        let are_products = names.intersection(&products.keys).count() >= 2;
        let is_said = table.given_kind.is_some_and(|kind| KINDS.contains(&kind))
            || speaks_of_changeovers(table);
        let is_of_costs = table.is_titled(&[Concept::Cost]);
        if !(is_said || are_products && !is_of_costs && is_confirmed(draft, id)) {
            continue;
        }
        read(&mut draft.tables[id], layout);
        if !are_products {
            claim_families(draft, id, names);
        }
        find_stations(draft, id, layout);
    }
}

impl Layout {
    fn from(self) -> usize {
        let (Self::List { from, .. } | Self::Chart { side: from }) = self;
        from
    }
}

fn layout(table: &TableDraft<'_>) -> Option<Layout> {
    match table.given_kind {
        Some(RowKind::ChangeoverChart) => {
            let side = table.given(&[Role::From]).map(|(column, _)| column);
            Some(Layout::Chart {
                side: side.or(chart_side(table)).unwrap_or(0),
            })
        }
        Some(RowKind::Changeover) => list(table),
        _ => list(table).or_else(|| {
            Some(Layout::Chart {
                side: chart_side(table)?,
            })
        }),
    }
}

/// The column whose names come again along the top. A work centre may stand before it.
fn chart_side(table: &TableDraft<'_>) -> Option<usize> {
    let recurs = |&side: &usize| {
        let top = &table.columns[side + 1..];
        let names = &table.columns[side].cells.keys;
        let recurring = top
            .iter()
            .filter(|column| names.contains(&loose_key(&column.header.text)))
            .count();
        recurring >= 2 && 2 * recurring >= top.len()
    };
    table
        .indices()
        .take(2)
        .find(recurs)
        .or(table.survey.chart_side)
}

fn list(table: &TableDraft<'_>) -> Option<Layout> {
    let end = |role: Role, concepts: &[Concept], words: &[&str]| {
        let says_so = |column: &ColumnDraft<'_>| {
            let has_word = column
                .header
                .words
                .iter()
                .any(|word| words.contains(&&**word));
            column.cells.is_label() && (column.header.concepts.has_any(concepts) || has_word)
        };
        table
            .given(&[role])
            .map(|(column, _)| column)
            .or(table.find(says_so))
    };
    let from = end(Role::From, &[Concept::From, Concept::Previous], &BEFORE)?;
    let to = end(Role::To, &[Concept::To, Concept::Next], &AFTER).filter(|&to| to != from)?;
    let is_time = |&column: &usize| {
        let own = &table.columns[column];
        ![from, to].contains(&column) && own.cells.is_numeric() && !own.speaks_of(Concept::Cost)
    };
    let claimed = [Role::Setup, Role::Time]
        .map(|role| table.claimants(role))
        .concat();
    let with_unit = table.select(|column| column.speaks_of(Concept::Time));
    let unclaimed = table
        .select(|column| column.is_unexplained_figure() && !column.speaks_of(Concept::Physical));
    let time = [claimed, with_unit, unclaimed]
        .concat()
        .into_iter()
        .find(is_time)?;
    // Parts go from one step to the next too, in a routing that names both.
    let is_square = !table.columns[from]
        .cells
        .keys
        .is_disjoint(&table.columns[to].cells.keys)
        || table.rows().count() == 1;
    (is_square || table.given_kind.is_some()).then_some(Layout::List { from, to, time })
}

/// The texts in the rows just above its header.
fn titles<'s>(table: &TableDraft<'s>) -> impl Iterator<Item = String> + use<'s> {
    let region = &table.survey.region;
    let above = region.sheet.rows[..region.header.start]
        .iter()
        .rev()
        .take(2);
    above
        .flat_map(Row::filled)
        .map(|(_, title)| title.text().into())
}

fn is_confirmed(draft: &mut Draft<'_>, id: TableId) -> bool {
    let text = format!(
        "{} has a number for each pair of products. What is that?",
        draft.tables[id].label()
    );
    let readings = vec![
        Reading::new(
            "changeovers",
            "the time to change over from one to the other",
            true,
        ),
        Reading::new("other", "something else: leave it out", false),
    ];
    draft.ask(Asking::new(id, "pairs", text), readings) == Some(true)
}

fn read(table: &mut TableDraft<'_>, layout: Layout) {
    table.mapping = table.survey.mapping.clone();
    let unit = unit_in_titles(table, layout);
    table.assign(layout.from(), Role::From);
    match layout {
        Layout::List { to, time, .. } => {
            table.mapping.row = RowKind::Changeover;
            table.assign(to, Role::To);
            table.assign(time, Role::Setup);
            table.amend(time, |meaning| meaning.unit = meaning.unit.or(unit));
        }
        Layout::Chart { side } => {
            table.mapping.row = RowKind::ChangeoverChart;
            let before = table.survey.region.headers[..side].iter();
            table.mapping.across = Some(Across {
                role: Role::Setup,
                unit,
                per: None,
                factor: None,
                except: before
                    .filter(|header| !header.is_empty())
                    .cloned()
                    .collect(),
            });
            for column in &mut table.columns[side + 1..] {
                column.state = ColumnState::Done;
            }
        }
    }
}

fn unit_in_titles(table: &TableDraft<'_>, layout: Layout) -> Option<Period> {
    let of_corner = table.columns[layout.from()].header.unit;
    let mut titles = titles(table).chain([table.survey.name.clone()]);
    of_corner.or_else(|| titles.find_map(|title| Wording::of(&title).unit))
}

/// A column of another table that holds the same names, such as a product's colour, gives the families.
fn claim_families(draft: &mut Draft<'_>, id: TableId, names: &FxHashSet<String>) {
    let holds_them = |column: &ColumnDraft<'_>| {
        let shared = column.cells.keys.intersection(names).count();
        column.is_free()
            && column.cells.is_text()
            && shared >= 2
            && 2 * shared >= column.cells.keys.len()
    };
    for other in draft.ids().into_iter().filter(|&other| other != id) {
        let table = &mut draft.tables[other];
        if let Some(column) = table
            .find(holds_them)
            .filter(|_| table.offers(Role::Product))
        {
            table.columns[column].claim(Role::Family, Rank::Named(0));
        }
    }
}

/// A column, else the table's name or title, else the user's answer. With none they hold at every work centre.
fn find_stations(draft: &mut Draft<'_>, id: TableId, layout: Layout) {
    let stations = station_names(draft);
    let table = &mut draft.tables[id];
    let is_of_stations = |column: &ColumnDraft<'_>| {
        column.is_free()
            && stations
                .iter()
                .any(|name| column.cells.keys.contains(&loose_key(name)))
            && column.cells.is_text()
    };
    if let Some(column) = table.best(Role::WorkCentre).or(table.find(is_of_stations)) {
        return table.assign(column, Role::WorkCentre);
    }
    let texts: Vec<String> = titles(table)
        .chain([
            table.survey.name.clone(),
            table.header(layout.from()).into(),
        ])
        .collect();
    let is_in_titles = |name: &&String| texts.iter().any(|text| holds_words(text, name));
    if let Some(name) = stations
        .iter()
        .filter(is_in_titles)
        .max_by_key(|name| name.len())
    {
        return table.add_constant(Role::WorkCentre, name);
    }
    let text = format!(
        "At which work centre do the changeovers of {} hold?",
        table.label()
    );
    let mut readings = vec![Reading::new(
        "all",
        "at every one that the products visit",
        None,
    )];
    readings.extend(
        stations
            .iter()
            .take(MOST_OFFERED)
            .map(|name| Reading::of_header(name, Some(name.clone()))),
    );
    let typed = |name: &str| {
        stations
            .iter()
            .find(|known| loose_key(known) == loose_key(name))
            .cloned()
            .map(Some)
    };
    let asking = Asking::new(id, "changeovers-at", text)
        .only(When::LoadsDiffer)
        .or_typed("a work centre's name");
    if stations.len() > 1
        && let Some(Some(name)) = draft.ask_or_read(asking, readings, typed)
    {
        draft.tables[id].add_constant(Role::WorkCentre, &name);
    }
}

fn holds_words(text: &str, name: &str) -> bool {
    let name = words_of(name);
    !name.is_empty()
        && words_of(text)
            .windows(name.len())
            .any(|words| words == name)
}

/// As the routings and the shop that they change spell them, in the order met.
fn station_names(draft: &Draft<'_>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut seen = FxHashSet::default();
    for table in draft
        .tables
        .iter()
        .filter(|table| table.kind().is_routing())
    {
        if let Some(column) = table.column(Role::WorkCentre) {
            let first_met = table.rows().filter(|row| seen.insert(key_in(row, column)));
            names.extend(first_met.map(|row| row.cell(column).text().into()));
        }
        let across = table
            .columns
            .iter()
            .filter_map(|column| Some(column.meaning()?.of.as_ref()?.cell()));
        names.extend(
            across
                .filter(|(role, _)| *role == Role::WorkCentre)
                .map(|(_, name)| name),
        );
    }
    let known = draft
        .base
        .iter()
        .flat_map(|base| &base.stations)
        .map(|station| station.name.to_string());
    names.extend(known.filter(|name| seen.insert(loose_key(name))));
    names.retain(|name| !name.is_empty());
    names
}
