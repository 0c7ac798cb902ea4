//! A solved shop as a page, a workbook or CSV.

mod page;
mod workbook;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::results;
use crate::design::bottlenecks::{self, Ranking};
use crate::design::compare::Comparison;
use crate::model::{Network, Shop};
use crate::solve::{Options, Solution};
use crate::support::control::Control;
use crate::support::disk::{self, DiskError};
use crate::support::table::{Cell, Table};

pub struct Report<'a> {
    /// With every card in its place.
    pub network: &'a Network,
    pub solution: &'a Solution,
    pub ranking: Option<&'a Ranking>,
    pub comparison: Option<&'a Comparison>,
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
    /// A ranking takes three solves for each station, so the report of a large shop goes without one.
    pub fn ranking(shop: &Arc<Shop>, control: &Control) -> Option<Ranking> {
        bottlenecks::is_quick(shop).then(|| bottlenecks::rank(shop, &Options::default(), control).ok()).flatten()
    }

    pub fn write(&self, path: &Path) -> Result<(), ReportError> {
        let bytes = match Format::of(path)? {
            Format::Page => page::html(self).into_bytes(),
            Format::Workbook => workbook::xlsx(self)?,
            Format::Csv => Table::csv_file(&[vec![self.summary()], self.tables()].concat()).into_bytes(),
        };
        Ok(disk::write(path, &bytes)?)
    }

    /// The headline figures as numbers, then the sentences that go with them.
    fn summary(&self) -> Table {
        let (unit, solution) = (self.network.time_unit, self.solution);
        let times = unit.for_time(solution.lead_time);
        let figures = [
            (unit.rate_heading("Throughput"), Cell::Figure(unit.shown_rate(solution.throughput))),
            ("WIP".into(), Cell::Figure(solution.wip)),
            (times.heading("Lead time"), Cell::Figure(solution.lead_time * unit.length_in(times))),
            ("Method".into(), Cell::Text(solution.confidence())),
        ];
        let warnings = solution.warnings.iter().map(|warning| ("Warning".into(), Cell::text(warning)));
        let advice = self
            .ranking
            .iter()
            .flat_map(|ranking| ranking.advice())
            .map(|advice| ("Advice".into(), Cell::Text(advice)));
        let rows =
            figures.into_iter().chain(warnings).chain(advice).map(|(label, value)| vec![Cell::Text(label), value]);
        Table::new("Summary", &["Figure", "Value"], rows)
    }

    fn tables(&self) -> Vec<Table> {
        let mut tables = results::all(self.solution, self.network.time_unit);
        tables.extend(self.ranking.map(Ranking::table).into_iter().chain(self.comparison.map(Comparison::table)));
        tables
    }
}
