//! Where the places should go. `refined` searches; the exact chain or simulation has the last word.

mod finalists;
mod search;
mod space;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::finalists::FinalistEvaluator;
use self::search::AllocationSearch;
use self::space::{Capacities, Space};
use super::error::DesignError;
use super::solved::SolvedShops;
use crate::model::{Name, Network, Shop};
use crate::solve::{NoAnswer, Solution, figure};
use crate::support::control::Control;
use crate::support::table::{Cell, Table};
use crate::support::words::{counted, percent, signed_percent};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    /// The most throughput from this many places, those on the machines included.
    TotalCapacity(u64),
    /// The fewest places for this throughput.
    Throughput(f64),
}

/// What a station's capacity may be. A station without a bound may have any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// It keeps what it has. If that is unlimited room, it counts in no total.
    Locked,
    Between(u32, u32),
}

pub type Bounds = FxHashMap<Name, Bound>;

#[derive(Clone, Debug)]
pub struct Allocation {
    /// In file order.
    pub stations: Vec<Share>,
    /// By the exact chain or by simulation.
    pub confirmed: Solution,
    /// The shop as it is, by the same standard. `None` if it is overloaded.
    pub present: Option<Solution>,
    /// Total places, and the estimated throughput from them.
    pub curve: Vec<(u64, f64)>,
}

#[derive(Clone, Debug)]
pub struct Share {
    pub station: Name,
    pub present: Option<u32>,
    pub advised: u32,
}

pub fn allocate(
    shop: &Arc<Shop>,
    aim: Aim,
    bounds: &Bounds,
    control: &Control,
) -> Result<Allocation, DesignError> {
    let space = Space::new(shop, bounds)?;
    let mut search = AllocationSearch::new(&space, control);
    let judge = FinalistEvaluator::new(&space, control);
    let outcome = match aim {
        Aim::TotalCapacity(total) => most_throughput(total, &space, &mut search, &judge),
        Aim::Throughput(target) => fewest_places(target, &space, &mut search, &judge),
    };
    let finished = outcome.map(|(capacities, confirmed)| {
        // The curve goes on past the answer, so that it shows whether more places would pay.
        let total = space::total(&capacities);
        search.grown_to(total + (total - space.least_total()) / 3 + 2);
        Allocation {
            stations: space.shares(&capacities),
            confirmed,
            present: judge.present().ok(),
            curve: search.curve(),
        }
    });
    if control.is_stopped() {
        Err(NoAnswer::Stopped.into())
    } else {
        finished
    }
}

type Outcome = Result<(Capacities, Solution), DesignError>;

fn most_throughput(
    total: u64,
    space: &Space<'_>,
    search: &mut AllocationSearch<'_>,
    judge: &FinalistEvaluator<'_>,
) -> Outcome {
    if total < space.least_total() {
        return Err(DesignError::TooFewPlaces {
            asked: total,
            least: space.least_total(),
        });
    }
    let searched = search.best_with(total);
    let polished = judge.polish(searched.clone(), search);
    // On a tie the first wins, and the first is what the engineer has.
    let present = space
        .present()
        .filter(|present| space::total(present) <= total);
    Ok(judge.best_of(present.into_iter().chain([searched, polished]).collect())?)
}

fn fewest_places(
    target: f64,
    space: &Space<'_>,
    search: &mut AllocationSearch<'_>,
    judge: &FinalistEvaluator<'_>,
) -> Outcome {
    if space.has_queued_orders() {
        let (_, roomiest) = judge.best_of(vec![space.most()])?;
        if roomiest.throughput < target {
            return Err(space.out_of_reach(target, &roomiest));
        }
    }
    let guess = search.total_for(target)?;
    let least = space.least_total();
    let most = space.most_total();
    let mut best_with = |total: u64| judge.polish_if_exact(search.best_with(total), search);
    let mut suffices = |total: u64| judge.throughput(&best_with(total)) >= target;

    // Strides that double find a total that fails and one that suffices, and halving closes in between them.
    let mut fails = guess;
    let mut enough = guess;
    let mut stride = 1;
    if suffices(guess) {
        fails = loop {
            let lower = enough.saturating_sub(stride).max(least);
            if lower == enough || !suffices(lower) {
                break lower;
            }
            enough = lower;
            stride *= 2;
        };
    } else {
        while enough < most && {
            enough = (fails + stride).min(most);
            !suffices(enough)
        } {
            fails = enough;
            stride *= 2;
        }
    }
    while enough > fails + 1 {
        let middle = fails.midpoint(enough);
        if suffices(middle) {
            enough = middle
        } else {
            fails = middle
        }
    }

    // A total that passed by chance fails the longer run, and gets more places.
    let mut stride = 1;
    loop {
        let present = space
            .present()
            .filter(|present| space::total(present) <= enough);
        match judge.best_of(present.into_iter().chain([best_with(enough)]).collect()) {
            Ok((capacities, confirmed)) if confirmed.throughput >= target => {
                return Ok((capacities, confirmed));
            }
            Ok((_, confirmed)) if enough == most => {
                return Err(space.out_of_reach(target, &confirmed));
            }
            Ok(_) => {}
            Err(NoAnswer::Overloaded(_)) if enough < most => {}
            Err(reason) => return Err(reason.into()),
        }
        enough = (enough + stride).min(most);
        stride *= 2;
    }
}

impl Allocation {
    pub fn total(&self) -> u64 {
        self.stations
            .iter()
            .map(|share| u64::from(share.advised))
            .sum()
    }

    pub fn changes_nothing(&self) -> bool {
        self.stations
            .iter()
            .all(|share| share.present == Some(share.advised))
    }

    pub fn apply(&self, network: &mut Network) {
        let advised: FxHashMap<_, _> = self
            .stations
            .iter()
            .map(|share| (&share.station, share.advised))
            .collect();
        for station in &mut network.stations {
            station.capacity = advised.get(&station.name).copied().or(station.capacity);
        }
    }

    /// With the figures that the shop has everywhere else, as it is and with these capacities.
    pub fn restated(mut self, network: &Network, solved: &SolvedShops, control: &Control) -> Self {
        let mut advised = network.clone();
        self.apply(&mut advised);
        let restate = |own: Solution, shop: &Network| {
            Arc::unwrap_or_clone(solved.in_place_of(Arc::new(own), shop, control))
        };
        self.present = self.present.map(|own| restate(own, network));
        self.confirmed = restate(self.confirmed, &advised);
        self
    }

    pub fn sentence(&self) -> String {
        let gain = match &self.present {
            _ if self.changes_nothing() => {
                ", and the shop already has them where they do most".into()
            }
            Some(present) if present.throughput == self.confirmed.throughput => {
                let time = |it: &Solution| {
                    figure::DELIVERY_TIME
                        .text(it)
                        .or(figure::LEAD_TIME.text(it))
                        .unwrap_or_default()
                };
                format!(
                    ", and delivers in {}, against {} as it is",
                    time(&self.confirmed),
                    time(present)
                )
            }
            Some(present) => format!(
                ", {} on the shop as it is",
                signed_percent(self.confirmed.throughput / present.throughput - 1.0)
            ),
            None => String::new(),
        };
        let places = counted(self.total() as usize, "place");
        let made = figure::THROUGHPUT.text(&self.confirmed).unwrap_or_default();
        let lost = figure::LOST
            .shown(&self.confirmed)
            .map(|share| format!(" It turns away {} of its orders.", percent(share)));
        format!(
            "With {places} the shop makes {made}{gain}.{} {}.",
            lost.unwrap_or_default(),
            self.confirmed.verdict()
        )
    }

    pub fn table(&self) -> Table {
        let row = |share: &Share| {
            vec![
                Cell::text(&share.station),
                share.present.map_or(Cell::text("unlimited"), Cell::given),
                Cell::given(share.advised),
            ]
        };
        Table::new(
            "Capacities",
            &["Station", "Capacity now", "Advised"],
            self.stations.iter().map(row),
        )
    }
}
