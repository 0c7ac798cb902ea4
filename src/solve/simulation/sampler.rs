//! Random times.

use rand::RngExt;
use rand_distr::{Exp1, Gamma, Poisson};

use crate::model::Breakdowns;

pub type Stream = rand::rngs::Xoshiro256PlusPlus;

#[derive(Clone, Copy)]
pub enum ProcessTime {
    Exponential(f64),
    Gamma(Gamma<f64>),
    Fixed(f64),
}

impl ProcessTime {
    pub fn new(mean: f64, scv: f64) -> Self {
        match Gamma::new(scv.recip(), mean * scv) {
            _ if scv == 1.0 => Self::Exponential(mean),
            Ok(gamma) if scv > 1e-12 => Self::Gamma(gamma),
            _ => Self::Fixed(mean),
        }
    }

    #[inline]
    pub fn draw(&self, stream: &mut Stream) -> f64 {
        match self {
            Self::Exponential(mean) => mean * exponential(stream),
            Self::Gamma(gamma) => stream.sample(gamma),
            Self::Fixed(time) => *time,
        }
    }
}

#[inline]
pub fn exponential(stream: &mut Stream) -> f64 {
    stream.sample(Exp1)
}

/// The time that repairs add to a job of `work`. Failures have no memory, so each job can draw its own.
pub fn repair_time(Breakdowns { mtbf, mttr }: Breakdowns, work: f64, stream: &mut Stream) -> f64 {
    let expected = work / mtbf;
    if expected > 20.0 {
        let failures = Poisson::new(expected).map_or(expected, |poisson| stream.sample(poisson));
        return Gamma::new(failures, mttr).map_or(0.0, |gamma| stream.sample(gamma));
    }
    let (mut repairs, mut worked) = (0.0, exponential(stream));
    while worked < expected {
        repairs += exponential(stream);
        worked += exponential(stream);
    }
    repairs * mttr
}
