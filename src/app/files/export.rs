//! What the window can write besides the network.

use std::path::Path;

use crate::app::panels::Tabs;
use crate::app::session::Session;
use crate::diagram::Diagram;
use crate::exchange::report::Report;
use crate::exchange::{svg, trace};
use crate::solve::decomposition::history::History;
use crate::solve::{Options, solve_shop};
use crate::support::control::Control;
use crate::support::disk;
use crate::support::table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Page,
    Workbook,
    Csv,
    Drawing,
    Trace,
    Template,
}

const TEMPLATE: &[u8] = include_bytes!("../../../assets/template.xlsx");

type Job = Box<dyn FnOnce(&Path, &Control) -> Result<(), String> + Send>;

impl Export {
    pub const ALL: [Self; 6] = [Self::Page, Self::Workbook, Self::Csv, Self::Drawing, Self::Trace, Self::Template];

    pub fn label(self) -> &'static str {
        match self {
            Self::Page => "Report as a web page…",
            Self::Workbook => "Results and inputs as a workbook…",
            Self::Csv => "Results as CSV…",
            Self::Drawing => "Drawing as SVG…",
            Self::Trace => "Iterations as CSV…",
            Self::Template => "Template for importing…",
        }
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Page => &["html", "htm"],
            Self::Workbook | Self::Template => &["xlsx"],
            Self::Csv | Self::Trace => &["csv"],
            Self::Drawing => &["svg"],
        }
    }

    pub fn is_possible(self, session: &Session) -> bool {
        matches!(self, Self::Drawing | Self::Template) || session.solver.shop().is_some()
    }

    /// The work of writing the shop as it is now, to be done off the window's thread.
    pub fn job(self, session: &Session, tabs: &Tabs) -> Job {
        let (network, shop, method) = (session.network(), session.solver.shop(), session.solver.method);
        let shown = session.solver.current().map(|answer| answer.solution.clone());
        let is_final = !session.solver.inquiry.task.is_running();
        let (ranking, baseline, iterations) =
            (tabs.what_if.ranking().cloned(), tabs.what_if.baseline().cloned(), tabs.iterations.options(session));
        let write = move |path: &Path, control: &Control| -> Result<(), Box<dyn std::error::Error>> {
            let shop = shop.map(|(shop, _)| shop).ok_or("The shop has problems. Mend them first.");
            let bytes = match self {
                Self::Template => TEMPLATE.into(),
                Self::Drawing => svg::drawing(&Diagram::new(&network, shown.as_deref())).into_bytes(),
                Self::Trace => {
                    Table::csv_file(&[trace::of_history(&History::record(&shop?, &iterations, control)?)]).into_bytes()
                }
                Self::Page | Self::Workbook | Self::Csv => {
                    let shop = shop?;
                    let solution = shown
                        .filter(|_| is_final)
                        .map_or_else(|| solve_shop(&shop, &Options::new(method), control).map(Into::into), Ok)?;
                    let ranking = ranking.or_else(|| Report::ranking(&shop, control));
                    let comparison = baseline.map(|baseline| baseline.compared_with(&solution, shop.time_unit));
                    let report = Report {
                        network: &network,
                        solution: &solution,
                        ranking: ranking.as_ref(),
                        comparison: comparison.as_ref(),
                    };
                    return Ok(report.write(path)?);
                }
            };
            Ok(disk::write(path, &bytes)?)
        };
        Box::new(|path, control| write(path, control).map_err(|error| error.to_string()))
    }
}
