//! Makes one change to a shop at a time, and solves it.

use std::sync::Arc;

use super::{Effect, Gains, Goal, ResourceKind, Upgrade};
use crate::design::compare::Difference;
use crate::model::{CrewId, Name, Shop, StationId, VEHICLES, WeekId};
use crate::solve::figure::{self, Figure};
use crate::solve::{Method, NoAnswer, Options, Solution, Warning, solve_shop};
use crate::support::control::Control;

/// A shop that turns away or holds back less than this share meets its demand.
const DEMAND_MISSED: f64 = 0.01;
/// A short trial has this share of the events, in few runs, since each must first warm up.
const SHORT_SHARE: f64 = 0.2;
const SHORT_RUNS: u64 = 2;
/// For the slope, where the method has no noise.
const NUDGE: f64 = 0.001;

#[derive(Clone, Copy, Debug)]
pub enum Candidate {
    Station(StationId),
    Crew(CrewId),
    Vehicles,
}

impl Candidate {
    pub fn name(self, shop: &Shop) -> Name {
        match self {
            Self::Station(id) => shop.stations[id].name.clone(),
            Self::Crew(id) => shop.crews[id].name.clone(),
            Self::Vehicles => VEHICLES.into(),
        }
    }

    pub fn kind(self) -> ResourceKind {
        match self {
            Self::Station(_) => ResourceKind::Station,
            Self::Crew(_) => ResourceKind::Crew,
            Self::Vehicles => ResourceKind::Vehicles,
        }
    }
}

pub struct Trials<'a> {
    pub shop: &'a Arc<Shop>,
    pub goal: Goal,
    pub options: Options,
    pub base: Solution,
    pub control: &'a Control,
}

impl<'a> Trials<'a> {
    /// Solves the shop as it is, whose random numbers all trials then meet.
    pub fn new(
        shop: &'a Arc<Shop>,
        options: Options,
        control: &'a Control,
    ) -> Result<Self, NoAnswer> {
        let base = solve_shop(shop, &options, &control.part())?;
        let admitted: f64 = base.feeds().map(|feed| feed.admitted).sum();
        let is_met = admitted >= (1.0 - DEMAND_MISSED) * shop.offered();
        let random_numbers = base.noise.as_ref().map(|noise| noise.random_numbers);
        Ok(Self {
            shop,
            goal: if is_met {
                Goal::LeadTime
            } else {
                Goal::Throughput
            },
            options: Options {
                random_numbers,
                is_trial: true,
                ..options
            },
            base,
            control,
        })
    }

    /// The same with short trials, if they are simulated and would still be long enough.
    pub fn shortened(&self) -> Option<Self> {
        let mut options = self.options.clone();
        let random_numbers = options.random_numbers.as_mut()?;
        random_numbers.horizon *= SHORT_SHARE * random_numbers.runs as f64 / SHORT_RUNS as f64;
        random_numbers.runs = SHORT_RUNS;
        let base = solve_shop(self.shop, &options, &self.control.part()).ok()?;
        (!base.warnings.contains(&Warning::StillWarmingUp)).then_some(Self {
            options,
            base,
            ..*self
        })
    }

    /// What shows no effect in the `screening` trials is tried no further: first all upgrades together, then each.
    pub fn gains(&self, candidate: Candidate, screening: Option<&Self>) -> Result<Gains, NoAnswer> {
        let as_noise = |shop: &Arc<Shop>| -> Result<Option<Effect>, NoAnswer> {
            let effect = screening.map_or(Ok(None), |short| short.effect(shop))?;
            Ok(effect.filter(|effect| effect.is_noise))
        };
        let with_one_more =
            |shop: Shop, upgrade| upgraded(&shop, candidate, upgrade).unwrap_or(shop);
        let gains_nothing = screening.is_some()
            && as_noise(&Arc::new(
                Upgrade::ALL
                    .into_iter()
                    .fold(Shop::clone(self.shop), with_one_more),
            ))?
            .is_some();
        let mut effects = [None; 4];
        for upgrade in Upgrade::ALL {
            let Some(shop) = upgraded(self.shop, candidate, upgrade).map(Arc::new) else {
                continue;
            };
            effects[upgrade as usize] = if gains_nothing {
                Some(Effect {
                    is_noise: true,
                    ..self.no_effect(&shop)
                })
            } else if let Some(effect) = as_noise(&shop)? {
                Some(effect)
            } else {
                self.effect(&shop)?
            };
        }
        let slope = match candidate {
            Candidate::Crew(_) | Candidate::Vehicles => None,
            // Noise would drown a small step.
            Candidate::Station(_) if self.options.method == Method::Simulation => {
                effects[Upgrade::Tenth as usize].map(|effect| effect.per(0.1))
            }
            Candidate::Station(id) => self
                .effect(&Arc::new(faster(self.shop, id, 1.0 + NUDGE)))?
                .map(|effect| effect.per(NUDGE)),
        };
        Ok(Gains {
            name: candidate.name(self.shop),
            kind: candidate.kind(),
            slope: slope.unwrap_or_default(),
            effects,
        })
    }

    /// An upgrade that only costs.
    fn no_effect(&self, upgraded: &Shop) -> Effect {
        Effect {
            costs: upgraded.fixed_cost() - self.shop.fixed_cost(),
            ..Effect::default()
        }
    }

    fn effect(&self, shop: &Arc<Shop>) -> Result<Option<Effect>, NoAnswer> {
        let after = match solve_shop(shop, &self.options, &self.control.part()) {
            Ok(solution) => solution,
            // What only floods an unlimited queue further on gains nothing.
            Err(NoAnswer::Overloaded(_)) => return Ok(Some(self.no_effect(shop))),
            Err(NoAnswer::Unsupported { .. } | NoAnswer::NoFormula) => return Ok(None),
            Err(reason) => return Err(reason),
        };
        let difference =
            |figure: &Figure<Solution>| Difference::of_figure(figure, &self.base, &after);
        let change = |figure| difference(figure).map_or(0.0, |difference| difference.change());
        // A shop that ships every order sells no more pieces, whatever a run's sampling error says.
        let is_sold_out = self.goal == Goal::LeadTime
            && difference(&figure::PIECES).is_some_and(|pieces| pieces.is_noise());
        let more_margin = if is_sold_out {
            0.0
        } else {
            after.profit + after.cost - self.base.profit - self.base.cost
        };
        Ok(Some(Effect {
            throughput: change(&figure::THROUGHPUT),
            lead_time: change(&figure::LEAD_TIME),
            delivery_time: change(&figure::DELIVERY_TIME),
            earns: more_margin - self.shop.holding_cost * (after.wip - self.base.wip),
            costs: self.no_effect(shop).costs,
            is_noise: difference(self.goal.figure())
                .is_some_and(|difference| difference.is_noise()),
        }))
    }
}

fn faster(shop: &Shop, station: StationId, factor: f64) -> Shop {
    let mut faster = shop.clone();
    for &step in &shop.topology.steps_at[station] {
        faster.steps[step].time /= factor;
        faster.steps[step].setup /= factor;
    }
    for time in faster.stations[station].changeovers.values_mut() {
        *time /= factor;
    }
    faster
}

/// `None` where the upgrade changes nothing.
pub fn upgraded(shop: &Shop, candidate: Candidate, upgrade: Upgrade) -> Option<Shop> {
    let station = match candidate {
        Candidate::Station(station) if !shop.topology.steps_at[station].is_empty() => station,
        Candidate::Crew(crew) if upgrade == Upgrade::Machine => {
            let mut larger = shop.clone();
            larger.crews[crew].size += 1;
            return Some(larger);
        }
        Candidate::Vehicles if upgrade == Upgrade::Machine => {
            let mut larger = shop.clone();
            *larger.transport.as_mut()?.vehicles.as_mut()? += 1;
            return Some(larger);
        }
        _ => return None,
    };
    let old = &shop.stations[station];
    let mut new = shop.clone();
    match upgrade {
        Upgrade::Tenth => return Some(faster(shop, station, 1.1)),
        Upgrade::Place => new.stations[station].capacity = Some(old.capacity? + 1),
        Upgrade::Machine => {
            new.stations[station].machines += 1;
            new.stations[station].capacity = old.capacity.map(|places| places + old.load_size());
        }
        Upgrade::Shift if old.week == WeekId::ALWAYS => return None,
        Upgrade::Shift => {
            new.stations[station].week = new.weeks.push(shop.weeks[old.week].with_another_shift());
            if let Some(crew) = old.crew {
                new.crews[crew].week = new
                    .weeks
                    .push(shop.weeks[shop.crews[crew].week].with_another_shift());
            }
        }
    }
    Some(new)
}

impl Effect {
    pub(super) fn per(self, step: f64) -> Self {
        Self {
            throughput: self.throughput / step,
            lead_time: self.lead_time / step,
            delivery_time: self.delivery_time / step,
            ..self
        }
    }
}
