//! The distribution of a time, in bounded memory however many are counted.

/// The bits of a float above these sort it into one of 64 buckets for each doubling, about 1% wide.
const FINE_BITS: u32 = 46;

#[derive(Clone, Debug, Default)]
pub struct Histogram {
    first: u64,
    counts: Vec<u64>,
}

impl Histogram {
    /// `time` is above 0.
    #[inline]
    pub fn add(&mut self, time: f64) {
        let bucket = time.to_bits() >> FINE_BITS;
        match self
            .counts
            .get_mut(bucket.wrapping_sub(self.first) as usize)
        {
            Some(count) => *count += 1,
            None => self.add_to(bucket, 1),
        }
    }

    fn add_to(&mut self, bucket: u64, count: u64) {
        if self.counts.is_empty() {
            self.first = bucket;
        }
        if bucket < self.first {
            self.counts
                .splice(..0, std::iter::repeat_n(0, (self.first - bucket) as usize));
            self.first = bucket;
        }
        let place = (bucket - self.first) as usize;
        self.counts.resize(self.counts.len().max(place + 1), 0);
        self.counts[place] += count;
    }

    pub fn absorb(&mut self, other: &Self) {
        let Some(last) = other.counts.len().checked_sub(1) else {
            return;
        };
        self.add_to(other.first, 0);
        self.add_to(other.first + last as u64, 0);
        let counts = &mut self.counts[(other.first - self.first) as usize..];
        for (count, more) in counts.iter_mut().zip(&other.counts) {
            *count += more;
        }
    }

    /// The times below which each of the rising `shares` lies. Empty if nothing was counted.
    pub fn quantiles(&self, shares: impl Iterator<Item = f64>) -> Vec<f64> {
        let total = self.counts.iter().sum::<u64>() as f64;
        let edge = |place: usize| f64::from_bits((self.first + place as u64) << FINE_BITS);
        let mut place = 0;
        let mut below = 0.0;
        let quantile = |share: f64| {
            while below + (self.counts[place] as f64) < share * total {
                below += self.counts[place] as f64;
                place += 1;
            }
            edge(place)
                + (edge(place + 1) - edge(place)) * (share * total - below)
                    / self.counts[place] as f64
        };
        if total <= 0.0 {
            return Vec::new();
        }
        shares.map(quantile).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_exact_for_times_spread_evenly_over_their_buckets() {
        let mut low = Histogram::default();
        let mut high = Histogram::default();
        for step in (0..256).rev() {
            low.add(64.125 + f64::from(step) / 4.0);
            high.add(128.25 + f64::from(step) / 2.0);
        }
        high.absorb(&low);
        let shares = [0.25, 0.3, 0.5, 0.8, 1.0];
        let wanted = [96.0, 102.4, 128.0, 204.8, 256.0];
        for (time, wanted) in high.quantiles(shares.into_iter()).into_iter().zip(wanted) {
            assert!((time - wanted).abs() < 1e-9, "{time}");
        }
        assert!(
            Histogram::default()
                .quantiles(shares.into_iter())
                .is_empty()
        );
    }

    #[test]
    fn a_quantile_between_two_far_times_is_the_earlier() {
        let mut histogram = Histogram::default();
        histogram.add(64.5);
        histogram.add(1000.0);
        assert_eq!(histogram.quantiles([0.5].into_iter()), [65.0]);
    }
}
