//! A risk: beside its mean time, a load needs a *margin* of z standard deviations.
//!
//! Variances add up, but margins do not, so what a load needs is no sum. It still only grows as
//! tasks join, which is all that the maximal load rule asks.
//!
//! A task's *mean variance* is the square of its mean deviation over the sequence. The root of a sum of
//! squares is convex, so the mean of a station's deviations is at least the root of its tasks' mean
//! variances. Its mean load with that margin must therefore fit, under any sequence and working order.

use super::{BACK, FRONT, Load};

/// All variances together are so many whole quanta, so that sums are exact and within 64 bits.
const QUANTA: f64 = (1_u64 << 60) as f64;
/// With more models, Hall's condition is tested for each alone, and not for every set.
const MOST_PAIRED_MODELS: usize = 6;

/// Only a line with a risk, and times that vary, has one.
pub(in crate::balance) struct Margins {
    /// A row for each task: its variance for each model, and last its mean variance. Rounded up,
    /// but for the last.
    variances: Vec<i64>,
    models: usize,
    /// The margin of one quantum, in millionths.
    scale: f64,
}

impl Margins {
    /// `deviations` has a row for each task, in millionths, and `factor` is z.
    pub fn new(deviations: &[f64], units: &[usize], factor: f64) -> Option<Self> {
        let quantum = deviations.iter().map(|it| it * it).sum::<f64>() / QUANTA;
        let cycles = units.iter().sum::<usize>() as f64;
        let row = |row: &[f64]| -> Vec<i64> {
            let weighted = row.iter().zip(units).map(|(it, &units)| it * units as f64);
            let mean = weighted.sum::<f64>() / cycles;
            let mut row: Vec<i64> = row
                .iter()
                .map(|it| (it * it / quantum).ceil() as i64)
                .collect();
            let largest = row.iter().copied().fold(0, i64::max);
            row.push(((mean * mean / quantum) as i64).min(largest));
            row
        };
        (quantum > 0.0).then(|| Self {
            variances: deviations.chunks(units.len()).flat_map(row).collect(),
            models: units.len(),
            scale: factor * quantum.sqrt(),
        })
    }

    #[inline]
    pub fn variances(&self, task: usize) -> &[i64] {
        &self.variances[task * (self.models + 1)..][..=self.models]
    }

    #[inline]
    pub fn mean_variance(&self, task: usize) -> i64 {
        self.variances(task)[self.models]
    }

    /// The margin for a variance, before it is rounded up.
    #[inline]
    pub fn exactly(&self, variance: f64) -> f64 {
        self.scale * variance.sqrt()
    }

    #[inline]
    pub fn of(&self, variance: i64) -> i64 {
        let margin = self.exactly(variance as f64);
        let whole = margin as i64;
        whole + i64::from((whole as f64) < margin)
    }

    /// The margin of the load's mean variance and so much more, rounded down since it is a bound.
    #[inline]
    pub fn on_average(&self, load: &Load, more: i64) -> i64 {
        let variance = load.variance[FRONT][self.models] + load.variance[BACK][self.models];
        self.exactly((variance + more) as f64) as i64
    }

    /// As [`Load::time`], with the margin.
    #[inline]
    pub(super) fn need(&self, load: &Load, front: usize, back: usize) -> i64 {
        load.time(front, back) + self.of(load.variance[FRONT][front] + load.variance[BACK][back])
    }

    /// As [`Load::time_in`], with the margin.
    #[inline]
    pub(super) fn need_in(
        &self,
        load: &Load,
        sequence: &[usize],
        front: usize,
        back: usize,
    ) -> i64 {
        if load.pieces.is_empty() {
            return self.need(load, sequence[front], sequence[back]);
        }
        load.time_in(sequence, front, back)
            + self.of(load.pieces.variance_in(sequence, [front, back]))
    }

    /// No choice of models needs more, though none may need as much.
    #[inline]
    pub(super) fn most_needed(&self, load: &Load) -> i64 {
        let widest = |variances: &[i64]| variances[..self.models].iter().copied().fold(0, i64::max);
        let variance = if load.pieces.is_empty() {
            widest(&load.variance[FRONT]) + widest(&load.variance[BACK])
        } else {
            load.pieces
                .rows()
                .map(|(_, variances)| widest(variances))
                .sum()
        };
        load.longest_time() + self.of(variance)
    }

    /// What the load needs under the worst choice of models.
    pub(super) fn worst(&self, load: &Load) -> i64 {
        let models = || 0..self.models;
        if load.pieces.is_empty() {
            let backs = if load.on_leg(BACK).is_empty() {
                0..1
            } else {
                models()
            };
            let needs =
                backs.flat_map(|back| models().map(move |front| self.need(load, front, back)));
            return needs.fold(0, i64::max);
        }
        // Only choices that no other beats in both time and variance can become the worst.
        let mut choices = vec![(load.detour, 0)];
        for (work, variances) in load.pieces.rows() {
            let longer = |&(time, variance): &(i64, i64)| {
                models().map(move |model| (time + work[model], variance + variances[model]))
            };
            choices = choices.iter().flat_map(longer).collect();
            choices.sort_unstable_by(|a, b| b.cmp(a));
            choices.dedup_by(|later, kept| later.1 <= kept.1);
        }
        let needs = choices
            .iter()
            .map(|&(time, variance)| time + self.of(variance));
        needs.fold(0, i64::max)
    }

    /// Hall's condition: the units on the front leg can be matched with those on the back so that
    /// every pair fits. Over one pass, any sequence is such a matching.
    pub(super) fn can_be_paired(&self, load: &Load, capacity: i64, units: &[usize]) -> bool {
        let partners = |front: usize| {
            (0..self.models).filter(move |&back| self.need(load, front, back) <= capacity)
        };
        if self.models > MOST_PAIRED_MODELS {
            let is_served =
                |front: usize| partners(front).map(|it| units[it]).sum::<usize>() >= units[front];
            return (0..self.models).all(is_served);
        }
        // For each set of models, a bit each: its units, and its partners.
        let mut sets = [(0, 0); 1 << MOST_PAIRED_MODELS];
        for (model, &own_units) in units.iter().enumerate() {
            let own = partners(model).fold(0_usize, |bits, back| bits | 1 << back);
            for set in 0..1 << model {
                sets[set | 1 << model] = (sets[set].0 + own_units, sets[set].1 | own);
            }
        }
        sets[..1 << self.models]
            .iter()
            .all(|&(units, partners)| units <= sets[partners].0)
    }
}
