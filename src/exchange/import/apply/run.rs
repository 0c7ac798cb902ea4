//! Runs the stages, from sheets and a mapping to a network.

use std::sync::Arc;

use super::facts::flows::Edges;
use super::facts::{Discrepancy, Facts, bills, calendars, demand, order_steps, routing, stations};
use super::labels;
use super::log::{self, LastThird, Log};
use super::network::{StationLoad, assemble, check, read_own, station_loads, summarise_loads};
use super::settings::Settings;
use super::tables::{Reader, TidyTable, tidy_tables};
use crate::design::history::{HistoryCheck, modelled_hours};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::files::Sheets;
use crate::exchange::import::mapping::{Mapping, Role, RowKind};
use crate::exchange::import::units::Period;
use crate::model::history::{History, Holdout};
use crate::model::{Network, Shop, TimeUnit};
use crate::support::control::Control;

#[derive(Clone, Debug)]
pub struct Applied {
    /// New cards have no positions unless the tables gave them.
    pub network: Network,
    /// What was read, what was assumed, and what went unused.
    pub notes: Vec<String>,
    /// Where the shop differs from what the tables themselves say of it.
    pub discrepancies: Vec<Discrepancy>,
    /// In the order of the stations.
    pub loads: Vec<StationLoad>,
    /// The busiest stations, overloaded ones first, and the arithmetic of the busiest.
    pub load_summary: Vec<String>,
    /// Whether the tables are the network itself, which has nothing to add to its notes.
    pub is_verbatim: bool,
    shop: Arc<Shop>,
    history: Option<History>,
    /// The shop that the first two thirds of a log give, and what came after them.
    trial: Option<(Arc<Shop>, LastThird)>,
}

impl Applied {
    /// Simulates the shop and holds it against its log, if it came from one.
    pub fn against_history(&self, control: &Control) -> Option<HistoryCheck> {
        let mut history = self.history.clone()?;
        history.holdout = self.trial.as_ref().map(|(shop, last_third)| Holdout {
            orders: last_third.orders,
            length: last_third.length,
            demand: last_third.demand,
            logged: last_third.logged,
            modelled: modelled_hours(shop, &history, &last_third.horizons, &control.part()),
        });
        Some(HistoryCheck::new(
            &self.shop,
            Arc::new(history.rounded()),
            &control.part(),
        ))
    }

    pub fn highest_load(&self) -> f64 {
        self.loads
            .iter()
            .map(|station| station.load)
            .fold(0.0, f64::max)
    }
}

/// A new network, or `base` as the tables change it.
pub fn apply(
    mapping: &Mapping,
    sheets: &Sheets,
    base: Option<&Network>,
    control: &Control,
) -> Read<Applied> {
    let mut own = if sheets.own.is_empty() {
        None
    } else {
        Some(read_own(&sheets.own)?)
    };
    if let Some((own, base)) = own.as_mut().zip(base) {
        own.inherit_scenarios(base);
        own.history.clone_from(&base.history);
    }
    let base = own.or(base.cloned());
    let mut tables = tidy_tables(mapping, &sheets.theirs)?;
    tables.sort_by_key(|table| table.mapping.row);

    let mut settings = Settings::of(mapping);
    let takt = labels::complete(&mut settings, &mapping.labels, &sheets.theirs)?;
    if settings.shop_unit == Some(TimeUnit::Day) {
        settings.hours.entry(Period::Day).or_insert(24.0);
    }
    if let Some(base) = base.as_ref().filter(|base| base.calendar.is_some()) {
        settings.week.get_or_insert_with(|| base.week_of(None));
    }
    let week_note = calendars::settle_shop_week(&mut settings, &tables);

    let network = base.unwrap_or_else(|| {
        let name = settings
            .name
            .clone()
            .or_else(|| sheets.name.clone())
            .unwrap_or_else(|| "Imported shop".into());
        Network {
            name,
            time_unit: time_unit(&tables, &settings),
            ..Network::default()
        }
    });
    let of_bookings = tables
        .iter()
        .filter(|table| table.mapping.row == RowKind::Booking);
    let readers: Vec<Reader<'_>> = of_bookings
        .map(|table| Reader::new(table, &settings, TimeUnit::Second))
        .collect();
    let log = log::read(&readers, control)?;
    drop(readers);
    let sources = Sources {
        mapping,
        sheets,
        tables: &tables,
        settings: &settings,
        takt,
        week_note,
    };
    let trial = log
        .as_ref()
        .and_then(log::hold_out)
        .and_then(|(earlier, last_third)| {
            let applied = sources.build(network.clone(), Some(&earlier)).ok()?;
            Some((applied.shop, last_third))
        });
    Ok(Applied {
        trial,
        ..sources.build(network, log.as_ref())?
    })
}

/// All that a network is built from, but a log.
struct Sources<'a> {
    mapping: &'a Mapping,
    sheets: &'a Sheets,
    tables: &'a [TidyTable<'a>],
    settings: &'a Settings,
    /// In seconds.
    takt: Option<f64>,
    week_note: Option<String>,
}

impl<'a> Sources<'a> {
    fn build(&self, mut network: Network, log: Option<&Log<'a>>) -> Read<Applied> {
        let Self {
            mapping,
            sheets,
            tables,
            settings,
            ..
        } = *self;
        let mut facts = Facts::new(settings, network.time_unit);
        facts.takt = self
            .takt
            .map(|seconds| seconds / network.time_unit.seconds());
        facts.notes.extend(self.week_note.clone());
        let history = read(tables, log, settings, &mut facts)?;
        let machines_were_set = stations::set_machines(&mapping.machines, &mut facts);
        let is_addition =
            !network.stations.is_empty() && (!sheets.own.is_empty() || !tables.is_empty());
        if !facts.has_routing() && !is_addition {
            return Err(no_routing(sheets).into());
        }
        if !tables.is_empty() {
            assemble(&mut network, &mut facts, settings)?;
        }
        // A faulty row may hide a station, and that fault goes first.
        machines_were_set?;
        let shop = Arc::new(check(&network, &facts)?);
        let loads = station_loads(&shop, &mut facts);
        Ok(Applied {
            network,
            load_summary: summarise_loads(&shop, facts.period, settings),
            loads,
            notes: facts.notes,
            discrepancies: facts.discrepancies,
            is_verbatim: settings.exact_names,
            shop,
            history,
            trial: None,
        })
    }
}

fn no_routing(sheets: &Sheets) -> ImportFault {
    let labels: Vec<String> = sheets.theirs.iter().map(|sheet| sheet.label()).collect();
    ImportFault::NoRouting(if labels.is_empty() {
        "the empty file".into()
    } else {
        labels.join("; ")
    })
}

/// The unit that the tables themselves count in: that of their flows, else that of their times.
fn time_unit(tables: &[TidyTable<'_>], settings: &Settings) -> TimeUnit {
    let of_kind = |is_kind: fn(RowKind) -> bool| {
        tables
            .iter()
            .filter(move |table| is_kind(table.mapping.row))
            .flat_map(TidyTable::meanings)
    };
    let of_flows =
        of_kind(|kind| kind == RowKind::Origin).find_map(|column| column.per?.period.fixed());
    let mut times = of_kind(RowKind::is_routing).filter(|column| column.role == Role::Time);
    settings
        .shop_unit
        .or(of_flows)
        .or_else(|| times.find_map(|column| column.unit?.fixed()))
        .unwrap_or_default()
}

fn read<'a>(
    tables: &'a [TidyTable<'a>],
    mut log: Option<&Log<'a>>,
    settings: &'a Settings,
    facts: &mut Facts<'a>,
) -> Read<Option<History>> {
    let mut edges = Edges::new(settings);
    let mut history = None;
    for table in tables {
        if table.mapping.row == RowKind::Booking {
            if let Some(log) = log.take() {
                history = Some(log::derive(log, settings.usual_demand(facts.unit)?, facts));
            }
            continue;
        }
        let reader = Reader::new(table, settings, facts.unit);
        reader.check()?;
        let first_note = facts.notes.len();
        match table.mapping.row {
            RowKind::WorkCentre | RowKind::Machine => stations::read_work_centres(&reader, facts)?,
            RowKind::Opening => calendars::read_openings(&reader, facts)?,
            RowKind::Crew => stations::read_crews(&reader, facts)?,
            RowKind::Step => routing::read_steps(&reader, facts)?,
            RowKind::OrderStep => order_steps::read_order_steps(&reader, facts)?,
            RowKind::BillLine => bills::read(&reader, facts)?,
            RowKind::Product | RowKind::OrderLine => demand::read(&reader, facts)?,
            RowKind::Source => stations::read_sources(&reader, facts)?,
            RowKind::Origin => edges.read_chart(&reader)?,
            RowKind::Route => edges.read_list(&reader)?,
            RowKind::Changeover | RowKind::ChangeoverChart => facts.changeovers.read(&reader)?,
            RowKind::Booking | RowKind::Unused => {}
        }
        facts.notes.splice(first_note..first_note, reader.account());
        facts.compare_totals(&reader);
    }
    demand::close_order_book(facts, settings)?;
    edges.into_routes(facts, settings)?;
    Ok(history)
}
