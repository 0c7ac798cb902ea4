//! What to change: bottlenecks, plans, sweeps, buffers, and comparisons with a baseline and among scenarios.

mod bottlenecks;
mod buffers;
mod compare;
mod planner;
mod scenarios;
mod sweep;

use eframe::egui::{Align, Context, Layout, Ui};

use self::bottlenecks::Bottlenecks;
use self::buffers::Buffers;
use self::compare::Compare;
use self::planner::Planner;
use self::scenarios::Scenarios;
use self::sweep::SweepPanel;
use crate::app::canvas::Emphasis;
use crate::app::session::Session;
use crate::app::widgets;
use crate::design::bottlenecks::Ranking;
use crate::design::compare::Comparison;
use crate::diagram::Remark;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tool {
    #[default]
    Bottlenecks,
    Plan,
    Sweep,
    Buffers,
    Compare,
    Scenarios,
}

#[derive(Default)]
pub struct WhatIf {
    tool: Tool,
    bottlenecks: Bottlenecks,
    sweep: SweepPanel,
    buffers: Buffers,
    compare: Compare,
    pub planner: Planner,
    scenarios: Scenarios,
}

impl WhatIf {
    pub fn for_another_shop(self) -> Self {
        Self {
            tool: self.tool,
            ..Self::default()
        }
    }

    pub fn follow(&mut self, ctx: &Context, session: &Session) {
        self.bottlenecks.follow(ctx, session);
        self.sweep.sweep.poll();
        self.buffers.allocation.poll();
        self.planner.plan.poll();
        self.scenarios.compared.poll();
        self.compare.follow(ctx, session);
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        let ranking = &self.bottlenecks.ranking.task;
        let baseline = &self.compare.solved.task;
        ranking.is_running()
            || baseline.is_running()
            || self.planner.plan.task.is_running()
            || self.scenarios.compared.task.is_running()
            || self.sweep.sweep.task.is_running()
            || self.buffers.allocation.task.is_running()
    }

    /// That of the shop as it is.
    pub fn ranking(&self) -> Option<&Ranking> {
        let ranking = &self.bottlenecks.ranking;
        if !ranking.is_current || ranking.task.is_running() {
            return None;
        }
        self.bottlenecks.latest()
    }

    pub fn comparison(&self) -> Option<&Comparison> {
        self.compare.comparison()
    }

    pub fn emphasis(&self) -> Emphasis {
        let badge = self.bottlenecks.latest().and_then(Ranking::badge);
        let marked = badge.into_iter().flat_map(|badge| {
            let remark = Remark::bottleneck(badge.crew.as_ref());
            badge
                .stations
                .into_iter()
                .map(move |name| (name, remark.clone()))
        });
        Emphasis {
            remarks: self.compare.remarks().chain(marked).collect(),
            paths: Vec::new(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let [mut tools, mut body] = widgets::columns(ui, [100.0, ui.available_width() - 118.0]);
        tools.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            for (tool, title) in [
                (Tool::Bottlenecks, "Bottlenecks"),
                (Tool::Plan, "Plan"),
                (Tool::Sweep, "Sweep"),
                (Tool::Buffers, "Buffers"),
                (Tool::Compare, "Compare"),
                (Tool::Scenarios, "Scenarios"),
            ] {
                ui.selectable_value(&mut self.tool, tool, title);
            }
        });
        body.push_id(self.tool as usize, |ui| match self.tool {
            Tool::Bottlenecks => self.bottlenecks.show(ui, session),
            Tool::Plan => self.planner.show(ui, session),
            Tool::Scenarios => self.scenarios.show(ui, session),
            Tool::Sweep => self.sweep.show(ui, session),
            Tool::Buffers => self.buffers.show(ui, session),
            Tool::Compare => self.compare.show(ui, session),
        });
    }
}
