//! How a figure fell over the shifts.

/// A histogram has at most so many bins, which fit any screen and page.
const BINS: usize = 24;

/// How a figure fell over the shifts. A percentile is the value of one of them, by the nearest rank.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Distribution {
    /// The mean.
    pub mean: f64,
    /// The lowest.
    pub min: f64,
    /// One shift in twenty has no more.
    pub p5: f64,
    /// The median.
    pub median: f64,
    /// Nineteen shifts in twenty have no more.
    pub p95: f64,
    /// The highest.
    pub max: f64,
    /// The width of each bin of `counts`.
    pub bin: f64,
    /// The shifts in each bin, from `min` on.
    pub counts: Vec<u64>,
}

impl Distribution {
    /// `None` if there are no values. Their order plays no part.
    pub(super) fn of(mut values: Vec<f64>, are_whole: bool) -> Option<Self> {
        values.sort_unstable_by(f64::total_cmp);
        let (&min, &max) = values.first().zip(values.last())?;
        let percentile = |percent: usize| values[(values.len() * percent).div_ceil(100) - 1];
        let bin = if are_whole {
            ((max - min + 1.0) / BINS as f64).ceil()
        } else {
            (max - min) / BINS as f64
        };
        let place = |value: f64| (((value - min) / bin) as usize).min(BINS - 1);
        let mut counts = vec![0; place(max) + 1];
        values.iter().for_each(|&value| counts[place(value)] += 1);
        Some(Self {
            mean: values.iter().sum::<f64>() / values.len() as f64,
            min,
            p5: percentile(5),
            median: percentile(50),
            p95: percentile(95),
            max,
            bin,
            counts,
        })
    }

    /// Whether its bins could be those of so many shifts.
    pub(crate) fn is_of(&self, shifts: u64) -> bool {
        let total: u128 = self.counts.iter().copied().map(u128::from).sum();
        self.counts.len() <= BINS && total == u128::from(shifts)
    }

    pub(crate) fn median_bin(&self) -> usize {
        (((self.median - self.min) / self.bin) as usize).min(self.counts.len().saturating_sub(1))
    }

    /// Where a bin begins.
    pub(crate) fn start(&self, bin: usize) -> f64 {
        self.min + bin as f64 * self.bin
    }
}
