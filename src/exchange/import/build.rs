//! Runs the stages, from tables to a network.

use std::sync::Arc;

use super::columns::{Period, Role};
use super::error::{Fault, Read};
use super::facts::flows::Edges;
use super::facts::{Facts, demand, labels, routing, shifts, stations};
use super::files::Tables;
use super::log::{self, History};
use super::network::{assemble, check, last_look, read_own};
use super::settings::Settings;
use super::tables::{Block, Kind, Reader, linked};
use crate::model::{Network, TimeUnit};
use crate::support::control::Control;
use crate::support::table::Table;

#[derive(Clone, Debug)]
pub struct Imported {
    /// New cards have no positions unless the tables gave them.
    pub network: Network,
    /// What was read, what was assumed, and what went unused. The network carries them too.
    pub notes: Vec<String>,
    /// The busiest stations, overloaded ones first, and how well the model matches a log.
    pub last_look: Vec<String>,
    /// The model against the log, if there was one.
    pub history: Vec<Table>,
}

/// A new network, or `base` as the tables change it.
pub fn build(tables: &Tables, settings: &Settings, base: Option<&Network>, control: &Control) -> Read<Imported> {
    let own = (!tables.own.is_empty()).then(|| read_own(&tables.own, settings)).transpose()?;
    let base = own.or(base.cloned());
    let (blocks, joins) = linked(&tables.blocks);
    let mut settings = settings.clone();
    labels::complete(&mut settings, &blocks)?;
    if settings.shop_unit == Some(TimeUnit::Day) {
        settings.hours.entry(Period::Day).or_insert(24.0);
    }
    settings.week =
        settings.week.or(base.as_ref().filter(|base| base.calendar.is_some()).map(|base| base.week_of(None)));
    let week_note = shifts::settle_shop_week(&mut settings, &blocks)?;
    let mut network = base.unwrap_or_else(|| {
        let name = settings.name.clone().or_else(|| tables.name.clone()).unwrap_or_else(|| "Imported shop".into());
        Network { name, time_unit: time_unit(&blocks, &settings), ..Network::default() }
    });
    let mut facts = Facts::new(&settings, network.time_unit);
    facts.notes = [tables.notes.clone(), joins, week_note.into_iter().collect()].concat();
    let history = read(&blocks, &settings, &mut facts, control)?;
    let has_routing = !facts.routes.is_empty()
        || !facts.sources.is_empty()
        || facts.products.entries.iter().any(|entry| !entry.facts.operations.is_empty());
    let is_addition =
        !network.stations.is_empty() && (!tables.own.is_empty() || blocks.iter().any(|block| !is_passed_over(block)));
    if !has_routing && !is_addition {
        let mut labels: Vec<&str> = blocks.iter().map(|block| &*block.sheet.label).collect();
        labels.dedup();
        return Err(
            Fault::NoRouting(if labels.is_empty() { "the empty file".into() } else { labels.join("; ") }).into()
        );
    }
    let notes = if blocks.is_empty() { Vec::new() } else { assemble(&mut network, &mut facts, &settings)? };
    let shop = Arc::new(check(&network, &facts)?);
    let (history, verdict) = history.map(|history| history.against(&shop, control)).unzip();
    // The workbook of a version 1 report is the network itself, and has nothing to add to it.
    if !settings.exact_names {
        network.notes.retain(|note| !notes.contains(note));
        network.notes.extend(notes.iter().chain(&verdict).cloned());
    }
    Ok(Imported {
        network,
        notes,
        last_look: last_look(&shop, facts.period, &settings).into_iter().chain(verdict).collect(),
        history: history.unwrap_or_default(),
    })
}

/// The unit that the tables themselves count in: that of their flows, else that of their times.
fn time_unit(blocks: &[Block], settings: &Settings) -> TimeUnit {
    let of = |kind: Kind, role: Role| {
        let block = blocks.iter().find(|block| block.kind == kind)?;
        block.with_role(role).find_map(|column| block.columns[column].period?.fixed())
    };
    let found = of(Kind::Chart, Role::From).or_else(|| of(Kind::Routing, Role::Time));
    settings.shop_unit.or(found).or_else(|| settings.time_unit?.fixed()).unwrap_or_default()
}

fn read<'a>(
    blocks: &'a [Block],
    settings: &'a Settings,
    facts: &mut Facts<'a>,
    control: &Control,
) -> Read<Option<History>> {
    let mut ordered: Vec<&Block> = blocks.iter().filter(|block| block.kind != Kind::Link).collect();
    for block in ordered.iter().filter(|block| !is_passed_over(block)) {
        Reader::new(block, settings, facts.unit).check()?;
    }
    ordered.sort_by_key(|block| block.kind);
    let (mut edges, mut history) = (Edges::new(settings), None);
    for block in ordered {
        if is_passed_over(block) {
            facts.note(&passing_note(block));
            continue;
        }
        let reader = Reader::new(block, settings, facts.unit);
        let place = facts.notes.len();
        match block.kind {
            Kind::WorkCentres => stations::read_work_centres(&reader, facts)?,
            Kind::Openings => shifts::read_openings(&reader, facts)?,
            Kind::Crews => stations::read_crews(&reader, facts)?,
            Kind::Routing => routing::read(&reader, facts)?,
            Kind::Log if history.is_some() => return Err(Fault::TwoLogs.at(&block.sheet.label)),
            Kind::Log => history = Some(log::read(&reader, facts, control)?),
            Kind::Bill => demand::read_bill(&reader, facts)?,
            Kind::Demand => demand::read_demand(&reader, facts)?,
            Kind::Sources => stations::read_sources(&reader, facts)?,
            Kind::Chart => edges.read_chart(&reader)?,
            Kind::Routes => edges.read_list(&reader)?,
            Kind::Link | Kind::Notes => {}
        }
        facts.notes.splice(place..place, reader.account());
    }
    edges.into_routes(facts, settings)?;
    Ok(history)
}

fn has_numbers(block: &Block) -> bool {
    block.rows().iter().any(|row| row.filled().skip(2).any(|(_, value)| value.looks_numeric()))
}

/// Notes on products and work centres have headers like a routing's, but no numbers.
fn is_passed_over(block: &Block) -> bool {
    let is_untimed = block.kind == Kind::Routing && !block.has(Role::Time) && !block.has(Role::Rate);
    block.kind == Kind::Notes || block.sheet.is_hidden || (is_untimed && !has_numbers(block))
}

fn passing_note(block: &Block) -> String {
    let label = &block.sheet.label;
    if block.sheet.is_hidden && block.kind != Kind::Notes {
        format!("{label} is hidden, so its {} was not read. Should it be? Then unhide it.", block.kind.title())
    } else if has_numbers(block) {
        format!(
            "{label} holds numbers, but no known table, and was not read. Should it be? Then say what its columns are."
        )
    } else {
        format!("{label} holds no table that makes a shop, and was passed over.")
    }
}
