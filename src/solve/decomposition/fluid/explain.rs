//! A tank's values and equations, for the trace and the Iterations panel.

use super::Fluid;
use super::pair::{End, FluidMachine};
use crate::model::StationId;
use crate::solve::decomposition::equation::{Equation, Expression, Term, origin_name};
use crate::solve::decomposition::{Pass, Server, Subsystem, Variable};

/// The parts a time unit that move at the other machine's pace, at this end of the tank.
fn paced_parts(end: End, other: FluidMachine) -> f64 {
    if end.slowed > 0.0 {
        end.paced / other.time
    } else {
        0.0
    }
}

/// The chance of a wait at this end. Each paced part is followed by one, and one part is in each stop.
fn wait_chance(end: End, other: FluidMachine, throughput: f64) -> f64 {
    ((paced_parts(end, other) + end.stopped / other.stop) / throughput).min(1.0)
}

impl Fluid {
    pub(super) fn view(&self, station: StationId) -> Subsystem {
        let pair = self.pair(station);
        let upstream = self.upstream[station];
        let downstream = self.downstream[station];
        let scv = |machine: FluidMachine| machine.variance() * machine.rate().powi(2);
        let server = |&link| Server {
            name: origin_name(&self.shop, link),
            mu_u: upstream.rate(),
            p_b: vec![wait_chance(pair.full, downstream, pair.throughput)],
        };
        Subsystem {
            station: self.shop.stations[station].name.clone(),
            mu_d: downstream.rate(),
            p_s: wait_chance(pair.empty, upstream, pair.throughput),
            upstream: self.shop.topology.incoming[station]
                .iter()
                .map(server)
                .collect(),
            extras: vec![
                ("c_d", scv(downstream)),
                ("c_a", scv(upstream)),
                ("h", 0.0),
                ("R_d", downstream.stop),
                ("R_u", upstream.stop),
            ],
        }
    }

    /// P_s and P_b, from the two ends of the station's tank.
    pub(super) fn end_equations(&self, station: StationId) -> Vec<Equation> {
        let pair = self.pair(station);
        let expression = |end: End, other: FluidMachine, stop: Term| {
            let terms = [
                Term::new("paced", paced_parts(end, other)),
                Term::new("stopped", end.stopped),
                stop,
                Term::new("X", pair.throughput),
            ];
            Expression::of_terms("({} + {}/{}) / {}", terms)
        };
        let (upstream, downstream) = (self.upstream[station], self.downstream[station]);
        let supply_stop =
            Term::new("R_u", upstream.stop).read_from(self.line.stages[station].before);
        vec![
            Equation {
                title: "Starvation".into(),
                symbols: "P_s = (paced + stopped/R_u) / X, at most 1",
                expression: expression(pair.empty, upstream, supply_stop),
                result: Term::new("P_s", wait_chance(pair.empty, upstream, pair.throughput)),
            },
            Equation {
                title: "Blocking".into(),
                symbols: "P_b = (paced + stopped/R_d) / X, at most 1",
                expression: expression(pair.full, downstream, Term::new("R_d", downstream.stop)),
                result: Term::new(
                    "P_b(n)",
                    wait_chance(pair.full, downstream, pair.throughput),
                ),
            },
        ]
    }

    /// How the station stands for the line before it (forward), or for the line after it (backward).
    pub(super) fn stand_in_equations(&self, station: StationId, half: Pass) -> Vec<Equation> {
        let stage = self.line.stages[station];
        let (side, effect, tank, beyond) = if half == Pass::Forward {
            (
                SUPPLY,
                stage.after.map(|_| self.starving(station)),
                None,
                stage.before,
            )
        } else {
            (HOLDING, self.blocking(station), stage.after, stage.after)
        };
        let (end, flow) = effect.map_or((End::default(), 1.0), |it| (it.end, it.throughput));
        let stand_in = effect.map_or(stage.machine, |it| it.on(stage.machine));
        let down = Term::new("d", stage.machine.down);
        let terms = [
            Term::new("t", stage.machine.time),
            down,
            Term::new("slowed", end.slowed).read_from(tank),
            Term::new("stopped", end.stopped).read_from(tank),
            Term::new("X", flow).read_from(tank),
        ];
        let rate = Equation {
            title: side.title.into(),
            symbols: side.rate_symbols,
            expression: Expression::of_terms("1 / ({} + {} + ({} + {})/{})", terms),
            result: Term::new(side.variable.symbol(), stand_in.rate()),
        };
        let Some(effect) = effect else {
            // The last station has a holding time, and nothing to supply.
            return Vec::from_iter((half != Pass::Forward).then_some(rate));
        };
        let waiting = Term::new("stopped/X", end.stopped / flow).read_from(tank);
        let other_stop = Term::new(side.stop, effect.stop).read_from(beyond);
        let terms = [
            down,
            Term::new("R", stage.machine.stop),
            other_stop,
            waiting,
            down,
            waiting,
        ];
        let stop = (stand_in.down > 0.0).then(|| Equation {
            title: "Mean stop".into(),
            symbols: side.stop_symbols,
            expression: Expression::of_terms("({}·{} + {}·{}) / ({} + {})", terms),
            result: Term::new(side.stop, stand_in.stop),
        });
        std::iter::once(rate).chain(stop).collect()
    }
}

/// The words for one half of a visit.
struct Side {
    variable: Variable,
    title: &'static str,
    rate_symbols: &'static str,
    stop: &'static str,
    stop_symbols: &'static str,
}

const SUPPLY: Side = Side {
    variable: Variable::UpstreamRate,
    title: "Supply to the next station",
    rate_symbols: "μ_u = 1 / (t + d + (slowed + stopped)/X)",
    stop: "R_u",
    stop_symbols: "R_u = (d·R + R_u′·stopped/X) / (d + stopped/X)",
};

const HOLDING: Side = Side {
    variable: Variable::DownstreamRate,
    title: "Holding time",
    rate_symbols: "μ_d = 1 / (t + d + (slowed + stopped)/X)",
    stop: "R_d",
    stop_symbols: "R_d = (d·R + R_d′·stopped/X) / (d + stopped/X)",
};
