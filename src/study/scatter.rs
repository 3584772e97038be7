//! The stoppage paper's experiment A: do utility work and workload deviation foretell stoppage?

use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::error::Result;
use crate::line::Line;
use crate::search::moves::next_permutation;
use crate::search::{Rng, Settings};
use crate::sequence::stoppage::{Conveyor, Metrics, Objective};

/// Keeps the experiment to about a second on a large conveyor.
const MOST_EVENTS: usize = 60_000_000;
/// Values that differ by a smaller share differ only by rounding.
const LEAST_VARIATION: f64 = 1e-9;

#[derive(Debug, Clone)]
pub(crate) struct Scatter {
    pub points: Vec<Metrics>,
    /// Whether these are all orders, or a sample.
    pub complete: bool,
}

impl Scatter {
    /// The orders of the paper's seven units.
    pub const SAMPLES: usize = 5040;
    pub const PROXIES: [Objective; 2] = [Objective::UtilityWork, Objective::WorkloadDeviation];

    /// Evaluates every order if there are at most `samples`, else so many random ones.
    pub fn of(line: &Line, samples: usize, settings: &Settings) -> Result<Self> {
        let conveyor = Conveyor::new(line, settings.memory)?;
        let mut sequence = conveyor.mix.batched();
        let samples = samples
            .min(MOST_EVENTS / (sequence.len() * line.conveyor.len()))
            .max(2);
        // The count of orders is a product of fractions, and may be off by rounding.
        let complete = conveyor.mix.orders() <= samples as f64 + 0.5;
        let mut rng = Rng::seed_from_u64(settings.seed);
        let mut points = Vec::new();
        loop {
            if !complete {
                sequence.shuffle(&mut rng);
            }
            points.push(conveyor.metrics(&sequence));
            if points.len() == samples || (complete && !next_permutation(&mut sequence)) {
                return Ok(Self { points, complete });
            }
        }
    }

    /// The proxy and the stoppage of each order.
    pub fn pairs(&self, proxy: Objective) -> Vec<(f64, f64)> {
        self.points
            .iter()
            .map(|point| (point.of(proxy), point.stoppage))
            .collect()
    }

    /// Pearson's correlation with stoppage; `None` if either never varies.
    pub fn correlation(&self, proxy: Objective) -> Option<f64> {
        use statrs::statistics::Statistics;
        let (x, y): (Vec<f64>, Vec<f64>) = self.pairs(proxy).into_iter().unzip();
        let varies = |values: &[f64]| {
            values
                .iter()
                .any(|value| (value - values[0]).abs() > LEAST_VARIATION * value.abs())
        };
        (varies(&x) && varies(&y))
            .then(|| x.iter().covariance(y.iter()) / (x.iter().std_dev() * y.iter().std_dev()))
    }
}
