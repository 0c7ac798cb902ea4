//! A subsystem's values and equations, for the trace and the Iterations panel.

use super::Refined;
use super::subsystem::RefinedAnalysis;
use crate::model::{LinkId, StationId};
use crate::solve::decomposition::equation::{Equation, Expression, Term, origin_name};
use crate::solve::decomposition::{Server, Subsystem, chain_equations};

impl Refined {
    pub(super) fn view(&self, station: StationId) -> Subsystem {
        let analysis = self.analysed(station);
        let links = self.shop.topology.incoming[station]
            .iter()
            .zip(&analysis.supplies);
        let upstream = links.map(|(&link, supply)| Server {
            name: origin_name(&self.shop, link),
            mu_u: supply.rate,
            p_b: analysis.blocking(supply),
        });
        let setting = analysis.setting;
        Subsystem {
            station: self.shop.stations[station].name.clone(),
            mu_d: setting.holding.recip(),
            p_s: analysis.starvation(),
            upstream: upstream.collect(),
            extras: vec![
                ("c_d", setting.holding_scv),
                ("c_a", setting.arrival_scv),
                ("h", setting.ring_chance),
            ],
        }
    }

    /// Every value follows its neighbours' at once, so all equations hold between any two visits.
    pub(super) fn all_equations(&self, station: StationId) -> Vec<Equation> {
        let shop = &self.shop;
        let analysis = self.analysed(station);
        let holding = Equation {
            title: "(5) Holding time".into(),
            symbols: "μ_d = 1 / (t + Σ r·W)",
            expression: Expression::of("1 / ({})", [self.held_time(station, None)]),
            result: Term::new("μ_d", analysis.setting.holding.recip()),
        };
        let arrivals = chain_equations::arrival_rate(
            shop,
            station,
            analysis.supplies.iter().map(|supply| supply.rate),
            analysis.setting.loss_rate,
            analysis.arrival_rate,
        );
        let mut equations = vec![holding, arrivals, starvation_equation(&analysis)];
        let can_block = shop.stations[station].capacity.is_some();
        let servers = shop.topology.incoming[station]
            .iter()
            .zip(&analysis.supplies);
        for (&link, supply) in servers.filter(|_| can_block) {
            let chances = analysis.blocking(supply);
            equations.extend(chain_equations::blocking(
                shop,
                link,
                &analysis.chain,
                &chances,
            ));
        }
        let outgoing = shop.topology.outgoing[station].iter();
        equations.extend(outgoing.map(|&link| self.supply_equation(station, link)));
        equations
    }

    fn supply_equation(&self, station: StationId, link: LinkId) -> Equation {
        let parts = [
            Term::new("m", self.machines(station)).into(),
            Term::new("r", self.mix.share[link]).into(),
            Term::new("I", self.nodes[station].idle).into(),
            self.held_time(station, Some(link)),
        ];
        Equation {
            title: chain_equations::supply_title(&self.shop, link),
            symbols: "μ_u = m·r / (I + t + Σ r·W of the other routes)",
            expression: Expression::of("{}·{} / ({} + {})", parts),
            result: Term::new("μ_u", self.supply_rate(station, link)),
        }
    }

    /// t and each r·W.
    fn held_time(&self, station: StationId, except: Option<LinkId>) -> Expression {
        let time = Term::new("t", self.mix.work[station].time);
        let waits = chain_equations::waits(&self.shop, station, except, |link| {
            (self.mix.share[link], self.wait[link])
        });
        Expression::sum(std::iter::once(time.into()).chain(waits))
    }
}

fn starvation_equation(analysis: &RefinedAnalysis) -> Equation {
    let occupied = analysis.occupied();
    let chance = analysis.starvation();
    let (symbols, expression) = if analysis.setting.machines == 1 {
        let terms = [
            Term::new("P(1)", chance * occupied),
            Term::new("P(0)", analysis.chain.head[0]),
        ];
        (
            "P_s = P(1) / (1 − P(0))",
            Expression::of_terms("{} / (1 − {})", terms),
        )
    } else {
        let terms = [
            Term::new("Σ n·P(n)", chance * occupied),
            Term::new("Σ min(n, m)·P(n)", occupied),
        ];
        (
            "P_s = Σ n·P(n) up to m / Σ min(n, m)·P(n)",
            Expression::of_terms("{} / {}", terms),
        )
    };
    Equation {
        title: "(3) Starvation".into(),
        symbols,
        expression,
        result: Term::new("P_s", chance),
    }
}
