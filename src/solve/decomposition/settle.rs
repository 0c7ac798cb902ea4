//! Drives the iteration to its fixed point by Anderson steps, and judges how far off it still is.

use crate::solve::Warning;
use crate::solve::anderson::Anderson;

/// Past this the figures so far are the answer, with a warning.
const MOST_ITERATIONS: u64 = 2_000;
/// The distance to the fixed point is itself an estimate, and a long queue magnifies it.
const MARGIN: f64 = 5.0;

const DEPTH: usize = 10;
/// The longest leap from an iteration's result. The unknowns are logarithms, so this is a factor of e.
const LONGEST_LEAP: f64 = 1.0;

/// A change above this, after many iterations, is a swing.
const WILD: f64 = 0.5;

#[derive(Clone)]
pub struct Settler {
    anderson: Anderson,
    /// Where the iteration under way began, and after it where the next one begins.
    pub point: Vec<f64>,
    least_change: f64,
    /// Iterations since the change was at its least.
    stalled: u32,
    /// Iterations left to take without leaps.
    plain: u32,
    restarts: u32,
    /// The share of an iteration's change that is taken.
    stride: f64,
}

pub struct Distance {
    /// The largest relative change in the iteration.
    pub change: f64,
    /// How far its result lies from the extrapolated fixed point.
    pub error: f64,
}

/// When an iteration may end.
#[derive(Clone, Copy)]
pub struct ConvergenceGoal {
    tolerance: f64,
    most_iterations: u64,
}

impl ConvergenceGoal {
    pub fn new(tolerance: f64, most_iterations: Option<u64>) -> Self {
        Self {
            tolerance,
            most_iterations: most_iterations
                .unwrap_or(MOST_ITERATIONS)
                .min(MOST_ITERATIONS),
        }
    }

    /// What is held against the tolerance.
    pub fn residual(error: f64) -> f64 {
        MARGIN * error
    }

    pub fn ends(self, error: f64, iterations: u64, settler: &Settler) -> bool {
        Self::residual(error) <= self.tolerance.max(1e-12)
            || iterations >= self.most_iterations
            || settler.is_hopeless()
    }

    pub fn warning(self, error: f64) -> Option<Warning> {
        (MARGIN * error > self.tolerance.max(1e-9)).then_some(Warning::NotSettled {
            change: MARGIN * error,
        })
    }
}

fn gap(left: &[f64], right: &[f64]) -> f64 {
    left.iter()
        .zip(right)
        .map(|(left, right)| (left - right).abs())
        .fold(0.0, f64::max)
}

impl Settler {
    pub fn new(point: Vec<f64>) -> Self {
        Self {
            anderson: Anderson::new(DEPTH),
            point,
            least_change: f64::INFINITY,
            stalled: 0,
            plain: 1,
            restarts: 0,
            stride: 1.0,
        }
    }

    /// Leaps can land on a fixed point that plain steps would run away from. This one begins with short plain steps.
    pub fn cautious(point: Vec<f64>) -> Self {
        Self {
            plain: 15,
            stride: 0.5,
            ..Self::new(point)
        }
    }

    /// Whether it swings even with the shortest steps.
    fn is_hopeless(&self) -> bool {
        self.stride < 0.05
    }

    /// Takes the result of an iteration from `point`, and moves `point` on.
    pub fn advance(&mut self, image: &[f64]) -> Distance {
        let change = gap(&self.point, image);
        self.stalled = if change < 0.9 * self.least_change {
            0
        } else {
            self.stalled + 1
        };
        if self.stalled == 0 {
            self.least_change = change;
        }
        // Leaps can be caught where the change is small but not zero, and in gridlock the iteration swings wildly.
        // Plain steps find the way out of the one, and shorter steps calm the other.
        if self.plain == 0 && self.stalled > 12 + 2 * self.restarts {
            self.restarts += 1;
            self.plain = 10 * self.restarts;
            self.stride *= if change > WILD { 0.5 } else { 1.0 };
        }
        let reach = if self.stride < 1.0 {
            WILD
        } else {
            f64::INFINITY
        };
        let towards = |(value, image): (&f64, &f64)| {
            value + self.stride * (image - value).clamp(-reach, reach)
        };
        let next: Vec<f64> = self.point.iter().zip(image).map(towards).collect();
        if self.plain > 0 {
            self.plain -= 1;
            self.least_change = f64::INFINITY;
            self.stalled = 0;
            self.anderson.forget();
            self.point = next;
            return Distance {
                change,
                error: 1e3 * change,
            };
        }
        self.anderson.advance(&mut self.point, &next);
        let error = gap(&self.point, image);
        let leap = gap(&self.point, &next) / (self.stride * LONGEST_LEAP);
        if leap > 1.0 {
            self.point
                .iter_mut()
                .zip(&next)
                .for_each(|(value, next)| *value = next + (*value - next) / leap);
        }
        Distance { change, error }
    }
}
