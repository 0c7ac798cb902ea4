//! The equations that the paper's method and `refined` share: both solve a subsystem as a chain of states.

use super::chain::Chain;
use super::equation::{Equation, Expression, Term, origin_name};
use crate::model::{LinkId, Shop, StationId};

/// P_b(n) is written out for no more n.
const MOST_CHANCES: usize = 3;
/// A smaller P_b(n) is not written out, unless n is 0.
const LEAST_CHANCE: f64 = 1e-6;

/// μ*, from the rate of each link into the station and that of the sources that lose parts.
pub fn arrival_rate(
    shop: &Shop,
    station: StationId,
    upstream_rates: impl Iterator<Item = f64>,
    loss_rate: f64,
    total: f64,
) -> Equation {
    let links = shop.topology.incoming[station].iter();
    let servers = links.zip(upstream_rates).map(|(&link, rate)| {
        Term::new("μ_u", rate).read_from(shop.topology.links[link].from.station())
    });
    let lossy = (loss_rate > 0.0).then(|| Term::new("λ", loss_rate));
    Equation {
        title: "Arrivals".into(),
        symbols: "μ* = Σ μ_u + λ",
        expression: Expression::sum(servers.chain(lossy)),
        result: Term::new("μ*", total),
    }
}

/// Equation (4) for one link, whose P_b(n) are `chances`.
pub fn blocking(shop: &Shop, link: LinkId, chain: &Chain, chances: &[f64]) -> Vec<Equation> {
    // 1 − b: the server is free while the station has room, and with the chances of P_b while it has none.
    let has_room = 1.0 - chances.iter().sum::<f64>();
    let free = chain.not_full() / has_room.max(f64::MIN_POSITIVE);
    let equation = |(others, &chance): (usize, &f64)| Equation {
        title: format!("(4) Blocking of {}, n = {others}", origin_name(shop, link)),
        symbols: "P_b(n) = (P(C+n) − b(n)) / (1 − b)",
        expression: Expression::of_terms(
            "({} − {}) / (1 − {})",
            [
                Term::new("P(C+n)", chain.tail[others]),
                Term::new(
                    "b(n)",
                    if others == 0 {
                        0.0
                    } else {
                        chain.tail[others] - chance * free
                    },
                ),
                Term::new("b", 1.0 - free),
            ],
        ),
        result: Term::new("P_b(n)", chance),
    };
    let first = chances.iter().enumerate().take(MOST_CHANCES);
    first
        .filter(|&(others, &chance)| others == 0 || chance >= LEAST_CHANCE)
        .map(equation)
        .collect()
}

/// r·W for each route from the station, but for one. Unlimited room makes no part wait.
pub fn waits(
    shop: &Shop,
    station: StationId,
    except: Option<LinkId>,
    share_and_wait: impl Fn(LinkId) -> (f64, f64),
) -> impl Iterator<Item = Expression> {
    let links = shop.topology.outgoing[station].iter().copied();
    let can_block = |link: LinkId| {
        shop.stations[shop.topology.links[link].to]
            .capacity
            .is_some()
    };
    links
        .filter(move |&link| Some(link) != except && can_block(link))
        .map(move |link| {
            let (share, wait) = share_and_wait(link);
            let wait = Term::new("W", wait).read_from(shop.topology.links[link].to);
            Expression::of_terms("{}·{}", [Term::new("r", share), wait])
        })
}

/// The title of equation (7) for one link.
pub fn supply_title(shop: &Shop, link: LinkId) -> String {
    format!(
        "(7) Supply to {}",
        shop.stations[shop.topology.links[link].to].name
    )
}
