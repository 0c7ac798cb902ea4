//! Equations (3), (4), (5) and (7) with a step's numbers put in.

use super::Paper;
use super::subsystem::PaperAnalysis;
use crate::model::{LinkId, StationId};
use crate::solve::decomposition::equation::{Equation, Expression, Term, origin_name};
use crate::solve::decomposition::{Pass, chain_equations};

/// The weights of later states are written as one.
const MOST_WEIGHTS: usize = 6;

impl Paper {
    /// In the order in which the visit, which has just been made, worked them out.
    pub(super) fn equations_of_visit(&self, station: StationId, pass: Pass) -> Vec<Equation> {
        let shop = &self.layout.shop;
        let incoming = &shop.topology.incoming[station];
        let analysis = self.analysed(station, &self.upstream_rate);
        let mut equations = Vec::from_iter(
            pass.includes(Pass::Backward)
                .then(|| self.holding_equation(station)),
        );
        equations.push(chain_equations::arrival_rate(
            shop,
            station,
            incoming.iter().map(|&link| self.upstream_rate[link]),
            self.layout.loss_rate[station],
            analysis.arrival_rate,
        ));
        equations.extend(self.state_equations(station, &analysis));
        if pass.includes(Pass::Forward) {
            equations.push(self.starvation_equation(station, &analysis));
            let outgoing = shop.topology.outgoing[station].iter();
            equations.extend(outgoing.map(|&link| self.supply_equation(station, link)));
        }
        for &link in incoming.iter().filter(|_| pass.includes(Pass::Backward)) {
            let chances = analysis.blocking(self.upstream_rate[link]);
            equations.extend(chain_equations::blocking(
                shop,
                link,
                &analysis.chain,
                &chances,
            ));
            equations.push(self.wait_equation(link, &chances));
        }
        equations
    }

    fn holding_equation(&self, station: StationId) -> Equation {
        Equation {
            title: "(5) Holding time".into(),
            symbols: "μ_d = 1 / (1/μ + Σ r·W)",
            expression: Expression::of("1 / ({})", [self.held_time(station, None)]),
            result: Term::new("μ_d", self.downstream_rate[station]),
        }
    }

    fn starvation_equation(&self, station: StationId, analysis: &PaperAnalysis) -> Equation {
        let chain = &analysis.chain;
        let terms = [
            Term::new("P(1)", chain.first_after_head()),
            Term::new("P(0)", chain.head[0]),
        ];
        Equation {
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
            title: "Empty".into(),
            symbols: "P(0) = 1 / (1 + ρ + ρ² + … to C, + the states that block)",
            expression: Expression::of("1 / ({})", [Expression::sum(first.chain(later))]),
            result: Term::new("P(0)", empty),
        });
        std::iter::once(load).chain(normalisation).collect()
    }

    /// `chances` are the link's P_b(n).
    fn wait_equation(&self, link: LinkId, chances: &[f64]) -> Equation {
        let shop = &self.layout.shop;
        let departures = (1u32..).zip(chances).map(|(count, &chance)| {
            Expression::of_terms(
                "{}·{}",
                [Term::new("n+1", count.into()), Term::new("P_b(n)", chance)],
            )
        });
        let rate = Term::new("μ_d", self.downstream_rate[shop.topology.links[link].to]);
        Equation {
            title: format!("Wait of {}", origin_name(shop, link)),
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
