//! The state of a decomposition after one step, and the subsystem in hand.

use std::collections::BTreeSet;

use crate::app::canvas::Emphasis;
use crate::app::task::Edition;
use crate::diagram::{Ink, Remark};
use crate::model::{Name, Shop, StationId, WhenFull};
use crate::solve::decomposition::history::{History, Workings};
use crate::solve::decomposition::{Equation, Run, Subsystem};

pub struct Frame {
    /// That of the history.
    pub edition: Edition,
    run: Run,
    /// Those that parts reach, in file order.
    pub subsystems: Vec<Subsystem>,
    /// The same before the last move forward, if that was of an iteration or less, and else one step before.
    pub before: Vec<Subsystem>,
    /// For each, the largest change against one iteration before.
    pub changes: Vec<f64>,
    visited: Option<StationId>,
    pub in_hand: SubsystemDetail,
}

/// One subsystem in full.
pub struct SubsystemDetail {
    pub station: StationId,
    pub values: Subsystem,
    pub capacity: Option<u32>,
    /// The rate of the sources that lose parts, and so are never blocked.
    pub loss_rate: f64,
    pub states: Vec<f64>,
    pub workings: Vec<Workings>,
}

impl SubsystemDetail {
    fn new(history: &History, run: &Run, station: StationId) -> Self {
        let feeds = run.shop().feeds.iter();
        let lossy =
            feeds.filter(|feed| feed.station == station && feed.when_full != WhenFull::Wait);
        Self {
            station,
            values: run.subsystem(station),
            capacity: run.shop().stations[station].capacity,
            loss_rate: lossy.map(|feed| feed.rate).sum(),
            states: run.state_probabilities(station),
            workings: history.workings(run, station),
        }
    }

    pub fn equations(&self) -> impl Iterator<Item = &Equation> {
        self.workings
            .iter()
            .flat_map(|workings| &workings.equations)
    }
}

fn live_subsystems(run: &Run) -> Vec<Subsystem> {
    let live = run.shop().topology.live.iter();
    live.map(|&station| run.subsystem(station)).collect()
}

impl Frame {
    /// `last` is the frame that was shown last. It is kept if it is this one, and else may shorten the way.
    pub fn at(history: &History, edition: Edition, step: u64, last: Option<Self>) -> Self {
        let last = match last.filter(|last| last.edition == edition) {
            Some(last) if last.step() == step => return last,
            other => other,
        };
        let earlier = history.at(step.saturating_sub(1), last.as_ref().map(|last| &last.run));
        let run = history.at(step, Some(&earlier));
        let subsystems = live_subsystems(&run);
        let an_iteration_before =
            live_subsystems(&history.at(step.saturating_sub(run.steps_per_iteration()), None));
        let changes = subsystems
            .iter()
            .zip(&an_iteration_before)
            .map(|(now, then)| now.change_since(then));
        let is_just_before = |last: &Self| {
            (1..=run.steps_per_iteration()).contains(&step.saturating_sub(last.step()))
        };
        let before = last
            .filter(is_just_before)
            .map_or_else(|| live_subsystems(&earlier), |last| last.subsystems);
        let visited = history.visit(step).map(|visit| visit.station);
        Self {
            edition,
            before,
            changes: changes.collect(),
            subsystems,
            visited,
            in_hand: SubsystemDetail::new(
                history,
                &run,
                visited.unwrap_or(run.schedule()[0].station),
            ),
            run,
        }
    }

    /// The selected station's subsystem, or else the one just visited.
    pub fn take_in_hand(&mut self, history: &History, selected: Option<&str>) {
        let mut live = self.shop().topology.live.iter().copied();
        let selected = live.find(|&station| Some(&**self.name(station)) == selected);
        let station = selected
            .or(self.visited)
            .unwrap_or(self.run.schedule()[0].station);
        if station != self.in_hand.station {
            self.in_hand = SubsystemDetail::new(history, &self.run, station);
        }
    }

    pub fn step(&self) -> u64 {
        self.run.steps()
    }

    /// The iterations so far, with the part of the one under way.
    pub fn iteration(&self) -> f64 {
        self.step() as f64 / self.run.steps_per_iteration() as f64
    }

    pub fn shop(&self) -> &Shop {
        self.run.shop()
    }

    pub fn name(&self, station: StationId) -> &Name {
        &self.shop().stations[station].name
    }

    pub fn is_just_visited(&self) -> bool {
        self.visited == Some(self.in_hand.station)
    }

    /// `None` while nothing has changed.
    pub fn changed_most(&self) -> Option<&Name> {
        let changed = self
            .subsystems
            .iter()
            .zip(&self.changes)
            .filter(|(_, change)| **change > 0.0);
        let (most, _) = changed.max_by(|left, right| left.1.total_cmp(right.1))?;
        Some(&most.station)
    }

    /// The subsystem in hand, and those whose values its equations read.
    pub fn emphasis(&self) -> Emphasis {
        let station = self.in_hand.station;
        let terms = self
            .in_hand
            .equations()
            .flat_map(|equation| equation.expression.terms());
        let sources: BTreeSet<StationId> = terms.filter_map(|term| term.source).collect();
        let topology = &self.shop().topology;
        let own = self.name(station);
        let mut emphasis = Emphasis::default();
        for source in sources {
            let name = self.name(source);
            let supplies = topology.upstream(station).any(|other| other == source);
            let blocks = topology.downstream(station).any(|other| other == source);
            let text = match (supplies, blocks) {
                (true, true) => "Supplies, blocks",
                (true, false) => "Supplies it",
                (false, _) => "Blocks it",
            };
            emphasis.remarks.push((
                name.clone(),
                Remark {
                    text: text.into(),
                    ink: Ink::Accent,
                },
            ));
            emphasis
                .paths
                .extend(supplies.then(|| (vec![name.clone(), own.clone()], Ink::Accent)));
            emphasis
                .paths
                .extend(blocks.then(|| (vec![own.clone(), name.clone()], Ink::Accent)));
        }
        let text = if self.is_just_visited() {
            "This step"
        } else {
            "In hand"
        };
        emphasis.remarks.push((
            own.clone(),
            Remark {
                text: text.into(),
                ink: Ink::Blocked,
            },
        ));
        emphasis.paths.push((vec![own.clone()], Ink::Blocked));
        emphasis
    }
}
