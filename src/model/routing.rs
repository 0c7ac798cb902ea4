//! The paths that a product's parts take through its operations, with their shares and their rework.

use super::demand::Product;
use super::limits;
use super::operation::Operation;

/// A path that is less likely than this is never drawn.
const NEGLIGIBLE: f64 = 1e-18;

/// A share of 0 counts as this, since a decomposition needs some flow at every step.
const LEAST_SHARE: f64 = 1e-12;

/// Operations go by their place in the product's list.
#[derive(Clone, Debug, Default)]
pub struct Routing(Vec<Stage>);

#[derive(Clone, Copy, Debug)]
struct Stage {
    share: f64,
    rework: f64,
    back_to: usize,
}

/// Where a part goes after an operation, and with what chance. `None` is out of the shop.
pub type Move = (Option<usize>, f64);

impl Routing {
    /// Values beyond their range count as the nearest within it, so that a half-built product can be drawn.
    pub fn of(product: &Product) -> Self {
        let stage = |(place, operation): (usize, &Operation)| Stage {
            share: if place == 0 {
                1.0
            } else {
                within(operation.share, 1.0).max(LEAST_SHARE)
            },
            rework: operation
                .rework
                .map_or(0.0, |rework| within(rework.probability, limits::REWORK)),
            back_to: operation
                .rework
                .map_or(place, |rework| (rework.to as usize).clamp(1, place + 1) - 1),
        };
        Self(product.operations.iter().enumerate().map(stage).collect())
    }

    pub fn operations(&self) -> usize {
        self.0.len()
    }

    /// Whether every part does every operation once.
    pub fn is_straight(&self) -> bool {
        self.0
            .iter()
            .all(|stage| stage.share == 1.0 && stage.rework == 0.0)
    }

    /// Onward first, then back. Their chances add up to 1.
    pub fn moves_after(&self, place: usize) -> impl Iterator<Item = Move> {
        let Stage {
            rework, back_to, ..
        } = self.0[place];
        let onward = self.next_done(place + 1, 1.0 - rework);
        onward.chain(self.next_done(back_to, rework))
    }

    /// The first operation that a part does, where it comes to `place` with this `chance`.
    fn next_done(&self, place: usize, chance: f64) -> impl Iterator<Item = Move> {
        (place..=self.0.len()).scan(chance, |passing, place| {
            let stage = self.0.get(place);
            let share = stage.map_or(1.0, |stage| stage.share);
            let arriving = std::mem::replace(passing, *passing * (1.0 - share));
            (arriving > NEGLIGIBLE).then_some((stage.map(|_| place), arriving * share))
        })
    }

    /// The mean number of times that something does each operation, if it outlives each time with the chance
    /// `survival` of the operation's place.
    pub fn visits(&self, survival: impl Fn(usize) -> f64) -> Vec<f64> {
        let reach = self.reach(&survival);
        let mut visits = vec![0.0; self.0.len()];
        // What later operations send back to this place or before it, as if it had started there.
        let mut returning = 0.0;
        let mut returning_to = vec![0.0; self.0.len()];
        for (place, stage) in self.0.iter().enumerate().rev() {
            let repeats = stage.repeat_chance(survival(place), &reach, place);
            visits[place] = stage.share * reach[place] * (1.0 + returning) / (1.0 - repeats);
            let sent_back = ratio(
                visits[place] * survival(place) * stage.rework,
                reach[stage.back_to],
            );
            returning_to[stage.back_to] += sent_back;
            returning = f64::max(returning + sent_back - returning_to[place], 0.0);
        }
        visits
    }

    /// The same for what lives to the end.
    pub fn visits_of_finished(&self, survival: impl Fn(usize) -> f64) -> Vec<f64> {
        let reach = self.reach(&survival);
        if self.is_straight() || !reach[self.0.len()].is_normal() {
            return self.visits(|_| 1.0);
        }
        let finishing = |(place, (stage, visits)): (usize, (&Stage, f64))| {
            let onward = (1.0 - stage.rework) / reach[place + 1];
            visits * survival(place) * (onward + stage.rework / reach[stage.back_to])
        };
        let stages = self.0.iter().zip(self.visits(&survival));
        stages.enumerate().map(finishing).collect()
    }

    /// The chance of living to the end.
    pub fn finishing_chance(&self, survival: impl Fn(usize) -> f64) -> f64 {
        self.reach(&survival)[self.0.len()]
    }

    /// The chance of ever coming to each place, and last to the end. No path leaps over a place: it draws the share.
    fn reach(&self, survival: &impl Fn(usize) -> f64) -> Vec<f64> {
        let mut reach = vec![1.0];
        for (place, stage) in self.0.iter().enumerate() {
            let passes = 1.0 - stage.share + stage.share * survival(place) * (1.0 - stage.rework);
            let repeats = stage.repeat_chance(survival(place), &reach, place);
            reach.push(reach[place] * (passes / (1.0 - repeats)).min(1.0));
        }
        reach
    }
}

impl Stage {
    /// The chance that what comes to this operation is sent back by it, and comes to it again.
    fn repeat_chance(self, survival: f64, reach: &[f64], place: usize) -> f64 {
        self.share * survival * self.rework * ratio(reach[place], reach[self.back_to])
    }
}

fn within(chance: f64, most: f64) -> f64 {
    if chance > 0.0 { chance.min(most) } else { 0.0 }
}

fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

impl Product {
    /// Rework that went back to a removed operation goes to the one after it.
    pub fn retain_operations(&mut self, mut stays: impl FnMut(usize, &mut Operation) -> bool) {
        let mut kept_before = Vec::new();
        for (place, mut operation) in std::mem::take(&mut self.operations).into_iter().enumerate() {
            kept_before.push(self.operations.len() as u32);
            if let Some(rework) = &mut operation.rework
                && let Some(kept) = kept_before.get((rework.to as usize).wrapping_sub(1))
            {
                rework.to = kept + 1;
            }
            if stays(place, &mut operation) {
                self.operations.push(operation);
            }
        }
    }

    /// Exchanges the operation at `place` with the next. Rework follows its operation, but never leads forward.
    pub fn swap_with_next(&mut self, place: usize) {
        self.operations.swap(place, place + 1);
        let first = place as u32 + 1;
        for (number, operation) in (1..).zip(&mut self.operations) {
            if let Some(rework) = &mut operation.rework
                && [first, first + 1].contains(&rework.to)
            {
                rework.to = (2 * first + 1 - rework.to).min(number);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::operation::Rework;
    use crate::support::seeded;

    /// Each operation's share, its chance of rework, and where that goes.
    fn product(operations: &[(f64, f64, u32)]) -> Product {
        let operation = |&(share, probability, to): &(f64, f64, u32)| Operation {
            share,
            rework: (probability > 0.0).then_some(Rework { probability, to }),
            ..Operation::default()
        };
        Product {
            operations: operations.iter().map(operation).collect(),
            ..Product::default()
        }
    }

    fn targets(product: &Product) -> Vec<Option<u32>> {
        product
            .operations
            .iter()
            .map(|it| Some(it.rework?.to))
            .collect()
    }

    #[test]
    fn a_part_that_comes_back_to_a_share_draws_it_again() {
        let routing = Routing::of(&product(&[(1.0, 0.0, 0), (0.25, 0.0, 0), (1.0, 0.5, 2)]));
        let moves = |place| routing.moves_after(place).collect::<Vec<_>>();
        assert_eq!(moves(0), [(Some(1), 0.25), (Some(2), 0.75)]);
        assert_eq!(moves(2), [(None, 0.5), (Some(1), 0.125), (Some(2), 0.375)]);
        assert_eq!(routing.visits(|_| 1.0), [1.0, 0.5, 2.0]);
    }

    #[test]
    fn parts_that_finish_have_done_less_of_an_operation_that_scraps() {
        let routing = Routing::of(&product(&[(1.0, 0.0, 0), (0.5, 0.0, 0)]));
        let survival = |place| [1.0, 0.5][place];
        assert_eq!(routing.finishing_chance(survival), 0.75);
        assert_eq!(routing.visits_of_finished(survival), [1.0, 1.0 / 3.0]);
    }

    #[test]
    fn rework_keeps_its_operation_when_others_move_or_go() {
        let mut product = product(&[(1.0, 0.0, 0), (1.0, 0.0, 0), (1.0, 0.1, 2), (1.0, 0.1, 3)]);
        product.swap_with_next(0);
        assert_eq!(targets(&product), [None, None, Some(1), Some(3)]);
        product.retain_operations(|place, _| place != 0);
        assert_eq!(targets(&product), [None, Some(1), Some(2)]);
        product.swap_with_next(1);
        assert_eq!(targets(&product), [None, Some(2), Some(1)]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_visits_are_what_following_the_moves_gives(
            stages in prop::collection::vec((0.0..1.5, -0.4..0.4, 1..7u32, 0.5..1.2), 1..7),
        ) {
            let operations: Vec<_> = stages.iter().map(|it| (it.0, it.1, it.2)).collect();
            let routing = Routing::of(&product(&operations));
            let survival = |place: usize| f64::min(stages[place].3, 1.0);
            let mut visits = vec![0.0; stages.len()];
            let mut arriving = visits.clone();
            arriving[0] = 1.0;
            let mut finished = 0.0;
            for place in (0..stages.len()).cycle().take(5_000) {
                let flow = std::mem::take(&mut arriving[place]);
                visits[place] += flow;
                for (to, chance) in routing.moves_after(place) {
                    *to.map_or(&mut finished, |to| &mut arriving[to]) += flow * survival(place) * chance;
                }
            }
            for (got, wanted) in routing.visits(survival).into_iter().zip(visits) {
                prop_assert!((got - wanted).abs() < 1e-9, "{got} against {wanted}");
            }
            prop_assert!((routing.finishing_chance(survival) - finished).abs() < 1e-9);
        }
    }
}
