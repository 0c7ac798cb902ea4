//! What the window can write besides the network.

use std::error::Error;
use std::path::Path;
use std::sync::Arc;

use crate::app::panels::Tabs;
use crate::app::session::Session;
use crate::app::view::Export;
use crate::design::bottlenecks::Ranking;
use crate::design::plan::Plan;
use crate::design::solved::SolvedShops;
use crate::diagram::Diagram;
use crate::exchange::report::{self, Report};
use crate::exchange::{svg, trace};
use crate::model::{Network, Shop};
use crate::solve::decomposition::Variable;
use crate::solve::decomposition::nearest::Nearest;
use crate::solve::{Options, Solution};
use crate::support::control::Control;
use crate::support::disk;
use crate::support::table::Table;

/// Well within what a spreadsheet takes.
const MOST_COLUMNS: u64 = 2_000;

/// The shop as it is now, to be written off the window's thread.
pub struct Snapshot {
    network: Arc<Network>,
    solved: SolvedShops,
    solution: Option<Arc<Solution>>,
    ranking: Option<Ranking>,
    plan: Option<Plan>,
    iterations: Options,
}

impl Snapshot {
    pub fn new(session: &Session, tabs: &Tabs) -> Self {
        Self {
            network: session.network(),
            solved: session.solver.solved.clone(),
            solution: session.solver.settled().cloned(),
            ranking: tabs.what_if.ranking().cloned(),
            plan: tabs.what_if.planner.current(session),
            iterations: tabs.iterations.options(session),
        }
    }

    pub fn write(
        self,
        export: Export,
        path: &Path,
        control: &Control,
    ) -> Result<(), Box<dyn Error>> {
        let bytes = match export {
            Export::Template => report::template()?,
            Export::Drawing => {
                let mut diagram = Diagram::new(&self.network, self.solution.as_deref());
                diagram.keep_main_flows(diagram.usual_flow_share());
                svg::drawing(&diagram).into_bytes()
            }
            Export::FloorPlan(format) => return Ok(format.write(&self.network, path)?),
            Export::Trace => {
                let shop = Arc::new(Shop::new(&self.network)?);
                let nearest = Nearest::record(&self.network, &shop, &self.iterations, control)?;
                Table::csv_file(&[trace::of_history(&nearest.history)]).into_bytes()
            }
            Export::History => {
                let history =
                    Nearest::record_in_shown_unit(&self.network, &self.iterations, control)?
                        .history;
                let iterations = trace::thinned(history.end().iterations(), MOST_COLUMNS);
                let table =
                    |variable| trace::by_subsystem(&history, variable, iterations.iter().copied());
                Table::csv_file(&Variable::ALL.map(table)).into_bytes()
            }
            Export::Page | Export::Workbook | Export::Csv => return self.report(path, control),
        };
        Ok(disk::write(path, &bytes)?)
    }

    fn report(self, path: &Path, control: &Control) -> Result<(), Box<dyn Error>> {
        // A plan is reported with the shop that it makes, whether or not it has been applied yet.
        let network = &mut Network::clone(&self.network);
        if let Some(plan) = &self.plan {
            plan.chosen.apply(network);
        }
        let network = &*network;
        let shop = Arc::new(Shop::new(network)?);
        let solution = self.solved.solve(network, control)?;
        let known_ranking = self.ranking.filter(|_| network.is_same_shop(&self.network));
        let ranking = known_ranking.or_else(|| Report::ranking(&shop, control));
        let comparison = Report::against_baseline(network, &self.solved, control);
        let scenarios = Report::scenarios(network, &self.solved, control);
        let ranking = ranking.as_ref();
        let comparison = comparison.as_ref();
        let plan = self.plan.as_ref();
        Ok(Report {
            network,
            solution: &solution,
            ranking,
            comparison,
            scenarios: scenarios.as_ref(),
            plan,
            history: Report::history(&self.network, control).as_ref(),
        }
        .write(path)?)
    }
}
