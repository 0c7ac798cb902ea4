//! Equations (3), (4), (5) and (7) with a step's numbers put in.

use super::Paper;
use super::subsystem::PaperAnalysis;
use crate::model::{LinkId, StationId};
use crate::solve::decomposition::chain_equations;
use crate::solve::decomposition::equation::{Equation, Expression, Term};
use crate::solve::subsystem::Variable;

/// The weights of later states are written as one.
const MOST_WEIGHTS: usize = 6;

impl Paper {
    pub(super) fn backward_equations(&self, station: StationId) -> Vec<Equation> {
        let shop = &self.layout.shop;
        let waits = shop.topology.outgoing[station]
            .iter()
            .map(|&link| self.wait_equation(link));
        let holding = Equation {
            variable: Variable::DownstreamRate,
            title: "(5) Holding time".into(),
            symbols: "μ_d = 1 / (1/μ + Σ r·W)",
            expression: Expression::of("1 / ({})", [self.held_time(station, None)]),
            result: Term::new("μ_d", self.downstream_rate[station]),
        };
        let analysis = self.analysed(station, &self.rate_behind_wait);
        let blocking = shop.topology.incoming[station].iter().flat_map(|&link| {
            let chances = analysis.blocking(self.rate_behind_wait[link]);
            chain_equations::blocking(shop, link, &analysis.chain, &chances)
        });
        std::iter::once(holding)
            .chain(waits)
            .chain(blocking)
            .collect()
    }

    pub(super) fn forward_equations(&self, station: StationId) -> Vec<Equation> {
        let shop = &self.layout.shop;
        let analysis = self.analysed(station, &self.upstream_rate);
        let incoming = shop.topology.incoming[station].iter();
        let arrivals = chain_equations::arrival_rate(
            shop,
            station,
            incoming.map(|&link| self.upstream_rate[link]),
            self.layout.loss_rate[station],
            analysis.arrival_rate,
        );
        let supplies = shop.topology.outgoing[station]
            .iter()
            .map(|&link| self.supply_equation(station, link));
        let mut equations = vec![self.starvation_equation(station, &analysis), arrivals];
        equations.extend(self.state_equations(station, &analysis));
        equations.extend(supplies);
        equations
    }

    fn starvation_equation(&self, station: StationId, analysis: &PaperAnalysis) -> Equation {
        let chain = &analysis.chain;
        let terms = [
            Term::new("P(1)", chain.first_after_head()),
            Term::new("P(0)", chain.head[0]),
        ];
        Equation {
            variable: Variable::Starvation,
            title: "(3) Starvation".into(),
            symbols: "P_s = P(1) / (1 − P(0))",
            expression: Expression::of_terms("{} / (1 − {})", terms),
            result: Term::new("P_s", self.starvation[station].chance),
        }
    }

    /// ρ and P(0). There is no P(0) to write out where a long queue makes it vanish.
    fn state_equations(&self, station: StationId, analysis: &PaperAnalysis) -> Vec<Equation> {
        let rates = [
            Term::new("μ*", analysis.arrival_rate),
            Term::new("μ_d", self.downstream_rate[station]),
        ];
        let load = Equation {
            variable: Variable::Starvation,
            title: "Load".into(),
            symbols: "ρ = μ* / μ_d",
            expression: Expression::of_terms("{} / {}", rates),
            result: Term::new("ρ", rates[0].value / rates[1].value),
        };
        let states = analysis.chain.states();
        let empty = states[0];
        let (first, later) = states.split_at(states.len().min(MOST_WEIGHTS));
        let first = first
            .iter()
            .map(|chance| Term::new("P(n)/P(0)", chance / empty));
        let later = (!later.is_empty())
            .then(|| Term::new("Σ P(n)/P(0)", later.iter().sum::<f64>() / empty));
        let normalisation = empty.is_normal().then(|| Equation {
            variable: Variable::Starvation,
            title: "Empty".into(),
            symbols: "P(0) = 1 / (1 + ρ + ρ² + … up to C, + the states that block)",
            expression: Expression::of("1 / ({})", [Expression::sum(first.chain(later))]),
            result: Term::new("P(0)", empty),
        });
        std::iter::once(load).chain(normalisation).collect()
    }

    fn wait_equation(&self, link: LinkId) -> Equation {
        let shop = &self.layout.shop;
        let to = shop.topology.links[link].to;
        let seen = self.rate_behind_wait[link];
        let chances = if seen > 0.0 {
            self.analysed(to, &self.rate_behind_wait).blocking(seen)
        } else {
            vec![0.0]
        };
        let departures = (1u32..).zip(chances).map(|(count, chance)| {
            let terms = [
                Term::new("n+1", count.into()),
                Term::new("P_b(n)", chance).read_from(to),
            ];
            Expression::of_terms("{}·{}", terms)
        });
        let rate = Term::new("μ_d", self.downstream_rate[to]).read_from(to);
        Equation {
            variable: Variable::DownstreamRate,
            title: format!("Wait for {}", shop.stations[to].name),
            symbols: "W = Σ (n+1)·P_b(n) / μ_d",
            expression: Expression::of("({}) / {}", [Expression::sum(departures), rate.into()]),
            result: Term::new("W", self.wait[link]),
        }
    }

    fn supply_equation(&self, station: StationId, link: LinkId) -> Equation {
        let starvation = self.starvation[station];
        let parts = [
            Term::new("r", self.layout.share[link]).into(),
            Term::new("P_s", starvation.chance).into(),
            Term::new("μ*", starvation.arrival_rate).into(),
            self.held_time(station, Some(link)),
        ];
        Equation {
            variable: Variable::UpstreamRate,
            title: chain_equations::supply_title(&self.layout.shop, link),
            symbols: "μ_u = r / (P_s/μ* + 1/μ + Σ r·W of the other routes)",
            expression: Expression::of("{} / ({}/{} + {})", parts),
            result: Term::new("μ_u", self.upstream_rate[link]),
        }
    }

    /// 1/μ and each r·W.
    fn held_time(&self, station: StationId, except: Option<LinkId>) -> Expression {
        let rate = Term::new("μ", self.layout.process_time[station].recip());
        let waits = chain_equations::waits(&self.layout.shop, station, except, |link| {
            (self.layout.share[link], self.wait[link])
        });
        Expression::sum(std::iter::once(Expression::of_terms("1/{}", [rate])).chain(waits))
    }
}
