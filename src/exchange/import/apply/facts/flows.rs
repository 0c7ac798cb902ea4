//! From-to charts and lists, of flows or of shares.

use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;

use super::register::{Register, agree, contradiction};
use super::store::{Facts, RouteFacts, SourceFacts};
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::apply::tables::{Reader, TypedCell};
use crate::exchange::import::cells::Place;
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::Role;
use crate::exchange::import::wording::Wording;
use crate::model::{StationId, Transit, limits};
use crate::support::words::{percent, quoted_list, trimmed};

/// Counted flows never balance exactly, but a gap wider than this is a mistake.
const MOST_IMBALANCE: f64 = 0.1;
/// Shares rounded to whole percents can add up to a little more or less than 1.
const ROUNDING: f64 = 0.011;
const DOORS: &str = "in input inflow source start entry receiving arrivals orders raw rawmaterial outside external out \
     output outflow sink end exit leave leaves shipping ship done finished finishedgoods scrap customer";

define_index_type! { struct NodeId = u32; }

#[derive(Clone, Copy, PartialEq)]
enum FlowMeasure {
    Flow,
    Share,
}

#[derive(Default)]
struct FlowNode {
    has_row: bool,
    has_column: bool,
    inflow: f64,
    outflow: f64,
    /// Of what goes out of it.
    measure: Option<FlowMeasure>,
}

pub struct Edges<'a> {
    nodes: Register<'a, NodeId, FlowNode>,
    amounts: FxHashMap<(NodeId, NodeId), (f64, Place<'a>)>,
    transits: FxHashMap<(NodeId, NodeId), Transit>,
    order: Vec<(NodeId, NodeId)>,
}

impl FlowMeasure {
    fn read(cell: TypedCell<'_, '_>) -> Read<(Self, f64)> {
        if cell.meaning().role == Role::Share {
            Ok((Self::Share, cell.share()?))
        } else {
            Ok((Self::Flow, cell.rate()?))
        }
    }
}

impl<'a> Edges<'a> {
    pub fn new(settings: &Settings) -> Self {
        Self {
            nodes: Register::new(settings),
            amounts: FxHashMap::default(),
            transits: FxHashMap::default(),
            order: Vec::new(),
        }
    }

    fn node(&mut self, name: String, place: Place<'a>, is_row: bool) -> NodeId {
        let index = self.nodes.enter(name, place);
        let node = &mut self.nodes.entries[index].facts;
        node.has_row |= is_row;
        node.has_column |= !is_row;
        index
    }

    fn add(
        &mut self,
        ends: (NodeId, NodeId),
        cell: TypedCell<'a, '_>,
        (measure, amount): (FlowMeasure, f64),
    ) -> Read<()> {
        if let Some(&(known, first)) = self.amounts.get(&ends) {
            if !agree(known, amount) {
                let what = format!("route to \"{}\"", self.nodes.entries[ends.1].name);
                return Err(cell.fail(contradiction(
                    &self.nodes.entries[ends.0].name,
                    &what,
                    cell.place(),
                    first,
                )));
            }
        } else {
            self.amounts.insert(ends, (amount, cell.place()));
            self.order.push(ends);
            self.nodes.entries[ends.0].facts.measure = Some(measure);
            self.nodes.entries[ends.0].facts.outflow += amount;
            self.nodes.entries[ends.1].facts.inflow += amount;
        }
        Ok(())
    }

    pub fn read_chart(&mut self, reader: &Reader<'a>) -> Read<()> {
        let header = reader.header();
        let columns = reader
            .columns(Role::Flow)
            .chain(reader.columns(Role::Share));
        let destination = |column| {
            (
                column,
                self.node(header.at(column).name(), header.at(column).place(), false),
            )
        };
        let destinations: Vec<(usize, NodeId)> = columns.map(destination).collect();
        for row in reader.rows() {
            let is_known = row
                .get(Role::From)
                .is_some_and(|label| self.nodes.find(&label.name()).is_some());
            if !is_known && row.skips_as_remark() {
                continue;
            }
            let label = row.need(Role::From)?;
            let mut name = label.name();
            // A row such as "In (per hour)" gives arrivals, also in a chart of shares.
            let own_period = if is_known {
                None
            } else {
                Wording::of(&name).per
            };
            if own_period.is_some() {
                name = name
                    .split(['(', '['])
                    .next()
                    .unwrap_or_default()
                    .trim()
                    .into();
            }
            let from = self.node(name, label.place(), true);
            for &(column, to) in &destinations {
                let cell = row.at(column);
                if cell.is_blank(false) || cell.name().eq_ignore_ascii_case("x") {
                    continue;
                }
                let amount = match own_period {
                    Some(period) => {
                        let unscaled = cell.not_negative()? / cell.meaning().factor.unwrap_or(1.0);
                        (FlowMeasure::Flow, unscaled / cell.length(period.into())?)
                    }
                    None => FlowMeasure::read(cell)?,
                };
                self.add((from, to), cell, amount)?;
            }
        }
        Ok(())
    }

    pub fn read_list(&mut self, reader: &Reader<'a>) -> Read<()> {
        let role = if reader.has(Role::Flow) && !reader.has(Role::Share) {
            Role::Flow
        } else {
            Role::Share
        };
        for row in reader.entries() {
            let from = row.need(Role::From)?;
            let to = row.need(Role::To)?;
            let ends = (
                self.node(from.name(), from.place(), true),
                self.node(to.name(), to.place(), false),
            );
            let cell = row.need(role)?;
            self.add(ends, cell, FlowMeasure::read(cell)?)?;
            let transit = Transit {
                travel: row.read(Role::MoveTime, TypedCell::time)?.unwrap_or(0.0),
                delay: row.read(Role::Delay, TypedCell::time)?.unwrap_or(0.0),
                delay_scv: row
                    .read(Role::DelayScv, TypedCell::not_negative)?
                    .unwrap_or(1.0),
            };
            self.transits.insert(ends, transit);
        }
        Ok(())
    }

    /// Whether a node stands for the world outside, where parts come from and go to.
    fn is_door(&self, index: NodeId, facts: &Facts<'_>) -> bool {
        let entry = &self.nodes.entries[index];
        let has_door_name = DOORS
            .split_whitespace()
            .any(|door| door == entry.name.replace(' ', "").to_lowercase());
        facts.stations.find(&entry.name).is_none()
            && (has_door_name || !entry.facts.has_row || !entry.facts.has_column)
    }

    pub fn into_routes(self, facts: &mut Facts<'a>, settings: &Settings) -> Read<()> {
        let doors: Vec<bool> = self
            .nodes
            .entries
            .indices()
            .map(|index| self.is_door(index, facts))
            .collect();
        let nodes = || self.nodes.entries.iter().zip(&doors);
        let station_of: IndexVec<NodeId, Option<StationId>> = nodes()
            .map(|(node, &is_door)| {
                (!is_door).then(|| facts.stations.enter(node.name.clone(), node.place))
            })
            .collect();
        let has_entrance = !facts.sources.is_empty()
            || nodes().any(|(node, &is_door)| is_door && node.facts.outflow > 0.0);
        let has_exit = nodes().any(|(node, &is_door)| is_door && node.facts.inflow > 0.0);
        let outside: Vec<&String> = nodes()
            .filter(|(_, is_door)| **is_door)
            .map(|(node, _)| &node.name)
            .collect();
        if !outside.is_empty() {
            facts.notes.push(format!(
                "Taken as outside the shop, where parts come from or go to: {}.",
                quoted_list(&outside)
            ));
        }

        let mut arriving: IndexVec<StationId, f64> = index_vec![0.0; facts.stations.entries.len()];
        for source in &facts.sources {
            arriving[source.to] += source.rate;
        }
        let mut wholes: IndexVec<NodeId, f64> = index_vec![1.0; station_of.len()];
        for ((index, entry), station) in self.nodes.entries.iter_enumerated().zip(&station_of) {
            let Some(station) = *station else { continue };
            let inflow = entry.facts.inflow + arriving[station];
            let outflow = entry.facts.outflow;
            if entry.facts.measure == Some(FlowMeasure::Share) {
                if outflow > 1.0 + ROUNDING {
                    return Err(ImportFault::BadShares(entry.name.clone(), percent(outflow))
                        .at(entry.place));
                }
                wholes[index] = if outflow > 1.0 + limits::SHARE_SLACK {
                    outflow
                } else {
                    1.0
                };
            } else if entry.facts.measure == Some(FlowMeasure::Flow) {
                let gap = (inflow - outflow) / inflow.max(outflow);
                if (has_exit && gap > MOST_IMBALANCE) || (has_entrance && gap < -MOST_IMBALANCE) {
                    let shown = |flow: f64| trimmed(facts.unit.shown_rate(flow), 4);
                    return Err(ImportFault::Unbalanced {
                        name: entry.name.clone(),
                        inflow: shown(inflow),
                        outflow: shown(outflow),
                    }
                    .at(entry.place));
                }
                // Without a door, what a station's flows do not explain comes from outside or goes there.
                wholes[index] = if has_exit {
                    outflow
                } else {
                    outflow.max(inflow)
                };
                if !has_entrance && gap < -1e-9 {
                    facts.sources.push(SourceFacts::new(
                        format!("In to {}", entry.name),
                        station,
                        outflow - inflow,
                    ));
                }
            }
        }

        for &(from, to) in &self.order {
            let (amount, place) = self.amounts[&(from, to)];
            let origin = &self.nodes.entries[from];
            let is_kept = amount > 0.0 || settings.exact_names;
            match (station_of[from], station_of[to]) {
                (Some(station), Some(next)) if is_kept => {
                    let transit = self.transits.get(&(from, to)).copied().unwrap_or_default();
                    facts.routes.push(RouteFacts {
                        from: station,
                        to: next,
                        share: amount / wholes[from],
                        transit,
                    });
                }
                (None, Some(station)) if is_kept => {
                    let demand = settings.usual_demand(facts.unit)?;
                    let scale = if origin.facts.measure == Some(FlowMeasure::Flow) {
                        Some(1.0)
                    } else {
                        demand
                    };
                    let scale = scale.ok_or_else(|| {
                        ImportFault::NoDemand(format!("\"{}\"", origin.name)).at(place)
                    })?;
                    let is_only = amount == origin.facts.outflow;
                    let name = if is_only {
                        origin.name.clone()
                    } else {
                        format!("{} to {}", origin.name, self.nodes.entries[to].name)
                    };
                    facts
                        .sources
                        .push(SourceFacts::new(name, station, amount * scale));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
