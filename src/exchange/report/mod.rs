//! A solved shop as a page, a workbook or CSV.

mod page;
mod workbook;

pub use workbook::template;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::results;
use crate::design::bottlenecks::{self, Ranking};
use crate::design::compare::{Comparison, Difference};
use crate::design::plan::Plan;
use crate::design::scenarios::{SideBySide, side_by_side};
use crate::design::solved::SolvedShops;
use crate::model::{Network, Shop};
use crate::solve::{Solution, figure};
use crate::support::control::Control;
use crate::support::disk::{self, DiskError};
use crate::support::table::{Cell, Table};
use crate::support::words::{capitalised, listed};

/// At the foot of every page.
pub const SIGNATURE: &str = "Made with Shopflow";

pub struct Report<'a> {
    /// With every card in its place.
    pub network: &'a Network,
    pub solution: &'a Solution,
    pub ranking: Option<&'a Ranking>,
    pub comparison: Option<&'a Comparison>,
    pub scenarios: Option<&'a SideBySide>,
    /// A plan for this shop, or the one that it came from.
    pub plan: Option<&'a Plan>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Page,
    Workbook,
    Csv,
}

#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    #[error("{} does not say what kind of report to write. End the name with .html, .xlsx or .csv.", .0.display())]
    UnknownFormat(PathBuf),
    #[error("The shop does not fit into a workbook: {0} Write a page or CSV instead.")]
    Workbook(#[from] rust_xlsxwriter::XlsxError),
    #[error(transparent)]
    Disk(#[from] DiskError),
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, ReportError> {
        match &*disk::extension(path) {
            "html" | "htm" => Ok(Self::Page),
            "xlsx" => Ok(Self::Workbook),
            "csv" => Ok(Self::Csv),
            _ => Err(ReportError::UnknownFormat(path.into())),
        }
    }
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

    pub fn write(&self, path: &Path) -> Result<(), ReportError> {
        let bytes = match Format::of(path)? {
            Format::Page => page::html(self).into_bytes(),
            Format::Workbook => workbook::xlsx(self)?,
            Format::Csv => {
                Table::csv_file(&[vec![self.summary()], self.tables()].concat()).into_bytes()
            }
        };
        Ok(disk::write(path, &bytes)?)
    }

    /// What changes, what it costs, what it brings and how sure that is, if anything is to be decided.
    fn decision(&self) -> Vec<String> {
        if let Some(plan) = self.plan {
            return [vec![plan.sentence()], plan.remarks()].concat();
        }
        let Some(comparison) = self
            .comparison
            .filter(|comparison| !comparison.inputs.is_empty())
        else {
            return Vec::new();
        };
        let units = &self.solution.units;
        let effect = |(figure, difference): &(&figure::Figure<Solution>, Difference)| {
            difference.is_better(figure.is_more_better)?;
            let [before, after] = difference
                .sides()
                .map(|value| figure.measure.text(value, units));
            Some(format!(
                "{} goes from {before} to {after} ({}).",
                figure.label,
                difference.text(figure.measure)
            ))
        };
        let mut sentences = vec![format!(
            "{}.",
            capitalised(&listed(
                comparison.inputs.iter().map(ToString::to_string),
                5
            ))
        )];
        sentences.extend(comparison.figures.iter().filter_map(effect));
        if sentences.len() == 1 {
            sentences.push("No figure moves by more than its noise.".into());
        }
        sentences
    }

    /// The headline figures as numbers, then the sentences that go with them.
    fn summary(&self) -> Table {
        let solution = self.solution;
        let figures = figure::OF_SHOP.into_iter().filter_map(|figure| {
            let value = figure.shown(solution)?;
            let scale = figure.measure.scale(&solution.units, value);
            Some(vec![
                Cell::Text(scale.heading(figure.label)),
                scale.cell(figure.estimate(solution)),
            ])
        });
        let sentences = [
            ("Limit", Vec::from_iter(solution.capacity_sentence())),
            ("Method", vec![solution.confidence()]),
            ("Warning", solution.warnings()),
            ("Decision", self.decision()),
            (
                "Advice",
                self.ranking.map(Ranking::advice).unwrap_or_default(),
            ),
            ("Note", self.network.notes.clone()),
        ];
        let sentences = sentences.into_iter().flat_map(|(label, texts)| {
            texts
                .into_iter()
                .map(move |text| vec![Cell::text(label), Cell::Text(text)])
        });
        Table::new("Summary", &["Figure", "Value"], figures.chain(sentences))
    }

    fn tables(&self) -> Vec<Table> {
        let mut tables = results::all(self.solution);
        tables.extend(self.plan.map(Plan::table));
        if let Some(SideBySide {
            figures,
            inputs,
            remarks,
        }) = self.scenarios
        {
            let remarks =
                Table::of_column("On the scenarios", "Remark", remarks.iter().map(Cell::text));
            tables.extend([figures.clone(), inputs.clone(), remarks]);
        }
        tables.extend(self.ranking.map(Ranking::table));
        tables.extend(
            self.comparison
                .into_iter()
                .flat_map(|it| [it.inputs_table(), it.table()]),
        );
        tables.retain(|table| !table.rows.is_empty());
        tables
    }
}
