//! Random times.

use std::hash::{Hash, Hasher};

use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Exp1, Gamma, Poisson};

use crate::model::Breakdowns;

pub type RandomStream = rand::rngs::Xoshiro256PlusPlus;

/// The stream of one source of chance. It goes by name, so that an edit elsewhere leaves its numbers as they were.
pub fn stream(run: u64, name: impl Hash) -> RandomStream {
    let mut hasher = rustc_hash::FxHasher::default();
    name.hash(&mut hasher);
    RandomStream::seed_from_u64(run ^ hasher.finish())
}

/// A gamma factor of mean 1.
#[derive(Clone, Copy)]
pub enum TimeFactor {
    Exponential,
    /// The mean of two exponentials, which is quicker to draw than a general gamma.
    Erlang,
    Gamma(Gamma<f64>),
    Fixed,
}

impl TimeFactor {
    pub fn new(scv: f64) -> Self {
        match Gamma::new(scv.recip(), scv) {
            _ if scv == 1.0 => Self::Exponential,
            _ if scv == 0.5 => Self::Erlang,
            Ok(gamma) if scv > 1e-12 => Self::Gamma(gamma),
            _ => Self::Fixed,
        }
    }

    #[inline(always)]
    pub fn draw(&self, stream: &mut RandomStream) -> f64 {
        match self {
            Self::Exponential => exponential(stream),
            Self::Erlang => exponential(stream).midpoint(exponential(stream)),
            Self::Gamma(gamma) => stream.sample(gamma),
            Self::Fixed => 1.0,
        }
    }
}

#[inline(always)]
fn exponential(stream: &mut RandomStream) -> f64 {
    stream.sample(Exp1)
}

pub fn scrapped(pieces: u32, chance: f64, stream: &mut RandomStream) -> u32 {
    // Setting up the binomial sampler costs as much as tossing for this many pieces.
    if pieces <= 32 {
        return (0..pieces)
            .map(|_| u32::from(stream.random::<f64>() < chance))
            .sum();
    }
    Binomial::new(pieces.into(), chance).map_or(0, |binomial| stream.sample(binomial) as u32)
}

/// A station's failures. They have no memory, so its machines can share one count of work until the next.
#[derive(Clone)]
pub struct FailureProcess {
    breakdowns: Breakdowns,
    until_failure: f64,
    stream: RandomStream,
}

impl FailureProcess {
    /// A job with more failures than this gets their sum in one draw.
    const MOST_DRAWN: f64 = 20.0;

    pub fn new(breakdowns: Breakdowns, mut stream: RandomStream) -> Self {
        Self {
            breakdowns,
            until_failure: breakdowns.mtbf * exponential(&mut stream),
            stream,
        }
    }

    /// The time that repairs add to `work`. `each` is told when in the job each one begins, and how long it is.
    #[inline]
    pub fn repairs(&mut self, work: f64, mut each: impl FnMut(f64, f64)) -> f64 {
        let Breakdowns { mtbf, mttr } = self.breakdowns;
        if work > Self::MOST_DRAWN * mtbf {
            let failures = Poisson::new(work / mtbf)
                .map_or(work / mtbf, |poisson| self.stream.sample(poisson));
            return Gamma::new(failures, mttr).map_or(0.0, |gamma| self.stream.sample(gamma));
        }
        let mut repairs = 0.0;
        while self.until_failure < work {
            let repair = mttr * exponential(&mut self.stream);
            each(self.until_failure + repairs, repair);
            repairs += repair;
            self.until_failure += mtbf * exponential(&mut self.stream);
        }
        self.until_failure -= work;
        repairs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_moments(mean: f64, variance: f64, mut draw: impl FnMut() -> f64) {
        let draws: Vec<f64> = (0..20_000).map(|_| draw()).collect();
        let average =
            |value: &dyn Fn(f64) -> f64| draws.iter().map(|&it| value(it)).sum::<f64>() / 20_000.0;
        let found = [
            average(&|draw| draw),
            average(&|draw| (draw - mean).powi(2)),
        ];
        assert!(
            (found[0] - mean).abs() <= 0.04 * variance.sqrt(),
            "{found:?}"
        );
        assert!((found[1] - variance).abs() <= 0.1 * variance, "{found:?}");
    }

    #[test]
    fn a_factor_has_mean_one_and_its_scv() {
        let mut stream = stream(1, "times");
        for scv in [0.0, 0.2, 0.5, 1.0, 2.0] {
            let factor = TimeFactor::new(scv);
            assert_moments(1.0, scv, || factor.draw(&mut stream));
        }
    }

    #[test]
    fn scrap_is_binomial_in_small_lots_and_in_large() {
        let mut stream = stream(1, "scrap");
        for (pieces, mean, variance) in [(10, 2.0, 1.6), (100, 20.0, 16.0)] {
            assert_moments(mean, variance, || scrapped(pieces, 0.2, &mut stream).into());
        }
    }

    #[test]
    fn repairs_are_a_compound_poisson_sum_that_lies_within_the_job() {
        let breakdowns = Breakdowns {
            mtbf: 4.0,
            mttr: 3.0,
        };
        let mut failures = FailureProcess::new(breakdowns, stream(1, "failures"));
        for work in [6.0, 60.0, 120.0] {
            assert_moments(0.75 * work, 4.5 * work, || {
                let mut last_end = 0.0;
                let repairs = failures.repairs(work, |start, repair| {
                    assert!(start >= last_end);
                    last_end = start + repair;
                });
                assert!(last_end <= work + repairs);
                assert_eq!(last_end > 0.0, repairs > 0.0 && work < 80.0);
                repairs
            });
        }
        let mut run = 0;
        assert_moments(4.0, 16.0, || {
            run += 1;
            FailureProcess::new(breakdowns, stream(run, "failures")).until_failure
        });
    }
}
