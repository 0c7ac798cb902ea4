//! The stretches of time in which a count stands at its limit, such as that of the machines at work.

/// Each with the length of those before it.
#[derive(Default)]
pub struct Stretches(Vec<(f64, f64, f64)>);

/// The count after each change, with the times from which and up to which it holds. What leaves goes first.
pub fn levels(spans: impl Iterator<Item = (f64, f64)>) -> Vec<(f64, f64, u32)> {
    let mut changes: Vec<(f64, i64)> = spans.flat_map(|(from, to)| [(from, 1), (to, -1)]).collect();
    changes.sort_unstable_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
    let mut level = 0;
    let after = |&[(from, change), (to, _)]: &[(f64, i64); 2]| {
        level += change;
        (from, to, level.max(0) as u32)
    };
    changes.array_windows().map(after).collect()
}

impl Stretches {
    pub fn at_limit(levels: &[(f64, f64, u32)], limit: u32) -> Self {
        let mut before = 0.0;
        let full = levels
            .iter()
            .filter(|&&(from, to, level)| level >= limit && to > from);
        let counted = |&(from, to, _): &(f64, f64, u32)| {
            let stretch = (from, to, before);
            before += to - from;
            stretch
        };
        Self(full.map(counted).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    fn last_before(&self, time: f64) -> Option<(f64, f64, f64)> {
        self.0[..self.0.partition_point(|&(from, ..)| from < time)]
            .last()
            .copied()
    }

    /// The time on a clock that stops during the stretches.
    pub fn outside_until(&self, time: f64) -> f64 {
        time - self
            .last_before(time)
            .map_or(0.0, |(from, to, before)| before + time.min(to) - from)
    }

    pub fn has_one_ending_at(&self, time: f64) -> bool {
        self.last_before(time).is_some_and(|(_, to, _)| to == time)
    }
}
