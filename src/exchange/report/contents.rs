//! What a report is made from, and its tables of results.

use std::sync::Arc;

use crate::design::bottlenecks::{self, Ranking};
use crate::design::compare::Comparison;
use crate::design::history::HistoryCheck;
use crate::design::plan::Plan;
use crate::design::scenarios::{SideBySide, side_by_side};
use crate::design::solved::SolvedShops;
use crate::exchange::results;
use crate::model::{Network, Shop};
use crate::solve::Solution;
use crate::support::control::Control;
use crate::support::table::{Cell, Table};

pub struct Report<'a> {
    /// With every card in its place.
    pub network: &'a Network,
    pub solution: &'a Solution,
    pub ranking: Option<&'a Ranking>,
    pub comparison: Option<&'a Comparison>,
    pub scenarios: Option<&'a SideBySide>,
    /// A plan for this shop, or the one that it came from.
    pub plan: Option<&'a Plan>,
    pub history: Option<&'a HistoryCheck>,
}

impl Report<'_> {
    /// A ranking takes several solves for each station, so the report of a large shop goes without one.
    pub fn ranking(shop: &Arc<Shop>, control: &Control) -> Option<Ranking> {
        bottlenecks::rank_if_quick(shop, control, &|_| {})
            .ok()
            .flatten()
    }

    /// The shop against its own baseline. One without an answer is told among the scenarios.
    pub fn against_baseline(
        network: &Network,
        solved: &SolvedShops,
        control: &Control,
    ) -> Option<Comparison> {
        let baseline = &network.baseline()?.shop;
        let [before, after] =
            [baseline, network].map(|shop| solved.solve_somehow(shop, control).ok());
        Some(Comparison::new((baseline, &*before?), (network, &*after?)))
    }

    pub fn scenarios(
        network: &Network,
        solved: &SolvedShops,
        control: &Control,
    ) -> Option<SideBySide> {
        (!network.scenarios.is_empty()).then(|| side_by_side(network, solved, control))
    }

    /// The shop against its log. One that has been changed since is held against it as its baseline.
    pub fn history(network: &Network, control: &Control) -> Option<HistoryCheck> {
        let history = network.history.clone()?;
        let today = network
            .baseline()
            .map_or(network, |baseline| &baseline.shop);
        Some(HistoryCheck::new(&Shop::new(today).ok()?, history, control))
    }

    pub(super) fn tables(&self) -> Vec<Table> {
        let mut tables = Vec::from_iter(self.plan.map(Plan::table));
        if let Some(SideBySide {
            figures,
            inputs,
            remarks,
            ..
        }) = self.scenarios
        {
            let remarks =
                Table::of_column("On the scenarios", "Remark", remarks.iter().map(Cell::text));
            tables.extend([figures.clone(), inputs.clone(), remarks]);
        }
        tables.extend(results::all(self.solution));
        tables.extend(self.ranking.map(Ranking::table));
        tables.extend(
            self.comparison
                .into_iter()
                .flat_map(|it| [it.inputs_table(), it.table()]),
        );
        if let Some(check) = self.history {
            let findings = std::iter::once(check.heading()).chain(check.findings());
            tables.push(Table::of_column(
                "Against the history",
                "Finding",
                findings.map(Cell::Text),
            ));
            tables.extend(check.tables());
        }
        tables.retain(|table| !table.rows.is_empty());
        tables
    }
}
