//! How sure a simulated figure is, alone and against another with common random numbers.

/// The relative residual of a figure in each of a few independent batches. They add up to 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Residuals {
    residuals: Vec<f64>,
    /// The batches that hold anything.
    count: usize,
}

/// What another simulation needs to meet the same random numbers as this one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CommonRandomNumbers {
    pub seed: u64,
    pub runs: u64,
    /// The length of each run.
    pub horizon: f64,
}

#[derive(Clone, Debug)]
pub struct Noise {
    pub random_numbers: CommonRandomNumbers,
    /// By the key of the figure.
    pub residuals: Vec<(&'static str, Residuals)>,
}

impl Residuals {
    /// The ratio estimator of the sum of `above` over the sum of `below`.
    pub fn of_ratio(above: &[f64], below: &[f64], count: usize) -> Self {
        let [top, bottom] = [above, below].map(|amounts| amounts.iter().sum::<f64>());
        let share = |amount: f64, whole: f64| if whole == 0.0 { 0.0 } else { amount / whole };
        let residual = |(&above, &below): (&f64, &f64)| {
            if top == 0.0 {
                0.0
            } else {
                share(above, top) - share(below, bottom)
            }
        };
        Self {
            residuals: above.iter().zip(below).map(residual).collect(),
            count,
        }
    }

    /// Half the width of the 95% interval, as a share of the figure.
    pub fn relative_interval(&self) -> f64 {
        if self.count < 2 {
            return 1.0;
        }
        let freedom = (self.count - 1) as f64;
        let variance = self
            .residuals
            .iter()
            .map(|residual| residual * residual)
            .sum::<f64>()
            * self.count as f64
            / freedom;
        student_95(freedom) * variance.sqrt()
    }

    /// Half the width of the 95% interval of this figure's `value` less the other's.
    pub fn less(&self, value: f64, other: &Self, other_value: f64) -> f64 {
        let residuals = self
            .residuals
            .iter()
            .zip(&other.residuals)
            .map(|(own, other)| value * own - other_value * other)
            .collect();
        let difference = Self {
            residuals,
            count: self.count.min(other.count),
        };
        if difference.count < 2 {
            f64::INFINITY
        } else {
            difference.relative_interval()
        }
    }

    /// Those of the ratio of this figure to `other`.
    pub fn against(&self, other: &Self) -> Self {
        let residuals = self
            .residuals
            .iter()
            .zip(&other.residuals)
            .map(|(own, other)| own - other)
            .collect();
        Self {
            residuals,
            count: self.count.min(other.count),
        }
    }
}

impl CommonRandomNumbers {
    /// Whether the two simulations' folds cover about the same random numbers.
    pub fn pairs_with(self, other: Self) -> bool {
        self.seed == other.seed
            && self.runs == other.runs
            && (self.horizon / other.horizon - 1.0).abs() < 0.05
    }
}

impl Noise {
    pub fn of(&self, key: &str) -> Option<&Residuals> {
        self.residuals
            .iter()
            .find(|(known, _)| *known == key)
            .map(|(_, residuals)| residuals)
    }
}

/// The two-sided 95% point of Student's t, by the Cornish-Fisher expansion beyond the first two.
fn student_95(freedom: f64) -> f64 {
    match freedom {
        ..1.5 => 12.71,
        ..2.5 => 4.303,
        _ => 1.96 + 2.372 / freedom + 2.823 / freedom.powi(2) + 2.556 / freedom.powi(3),
    }
}
