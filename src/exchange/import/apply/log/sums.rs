//! The mean and the spread of times in seconds.

use crate::model::limits;

/// A prior scv counts as this many values.
const SCV_WEIGHT: f64 = 5.0;
/// What starts and ends in one tick of the clock took this long.
const INSTANT: f64 = 1.0;

#[derive(Clone, Copy, Default)]
pub struct Sums {
    pub count: f64,
    pub sum: f64,
    squares: f64,
}

impl Sums {
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut sums = Self::default();
        values.for_each(|value| sums.add(value));
        sums
    }

    /// Of the times from one moment to the next.
    pub fn of_gaps(mut moments: Vec<f64>) -> Self {
        moments.sort_unstable_by(f64::total_cmp);
        Self::of(moments.array_windows().map(|[one, next]| next - one))
    }

    pub fn add(&mut self, value: f64) {
        self.count += 1.0;
        self.sum += value;
        self.squares += value * value;
    }

    pub fn mean(self) -> f64 {
        if self.sum > 0.0 {
            self.sum / self.count
        } else {
            INSTANT
        }
    }

    /// Its scv, leaning on `prior` while it has few values.
    pub fn scv(self, prior: f64) -> f64 {
        if self.count < 2.0 {
            return prior;
        }
        let spread =
            (self.squares - self.sum * self.sum / self.count).max(0.0) / self.mean().powi(2);
        let scv = (spread + SCV_WEIGHT * prior) / (self.count - 1.0 + SCV_WEIGHT);
        ((scv * 1e3).round() / 1e3).min(limits::SCV)
    }
}
