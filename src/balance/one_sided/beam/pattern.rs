//! The choices that one pass makes beforehand, and the value that they give each task.

use super::graph::{BACK, FRONT};
use super::{Beam, Course};
use crate::search::Searcher;

/// The most that a node's rank favours tasks that are bulky, pack badly, hold up others, peak on one model
/// or have proved hard to place, and the most that it spares small tasks.
const MIXED_LEANINGS: [f64; 6] = [0.1, 0.04, 0.5, 0.5, 2.0, 0.02];
const SINGLE_LEANINGS: [f64; 6] = [0.3, 0.5, 0.1, 0.0, 0.0, 0.02];
/// The least of [`super::loads::Loads::spread`], and its range.
const MIXED_SPREAD: (f64, f64) = (6.0, 5.0);
const SINGLE_SPREAD: (f64, f64) = (9.0, 5.0);

#[derive(Debug, Clone)]
pub(in crate::balance::one_sided) struct Pattern {
    pub sequence: Vec<usize>,
    /// The stations, besides the one at the turn, that have one leg only; modulo the length of the sequence.
    /// With the sequence, this decides which models meet at each station.
    pub singles: usize,
    /// From 0 to 1: the share of each leaning, and last that of the spread.
    pub leanings: [f64; 7],
}

impl Pattern {
    pub fn at_random(sequence: Vec<usize>, singles: usize, searcher: &mut Searcher) -> Self {
        Self {
            sequence,
            singles,
            leanings: [(); 7].map(|()| searcher.uniform()),
        }
    }
}

impl Beam<'_> {
    /// Work placed counts most; the pattern's leanings do the rest.
    pub(super) fn choose_values(&mut self, cycle: i64, pattern: &Pattern, prices: &[f64]) {
        let (graph, capacity) = (self.graph, self.offers[0].max(1) as f64);
        let (most, spread) = if self.loads.fit.is_some() {
            (MIXED_LEANINGS, MIXED_SPREAD)
        } else {
            (SINGLE_LEANINGS, SINGLE_SPREAD)
        };
        let [bulk, packing, urgency, peak, experience, count] =
            std::array::from_fn(|index| most[index] * pattern.leanings[index]);
        self.spread = (spread.0 + spread.1 * pattern.leanings[most.len()]) as i64;
        let value = |task: usize| {
            let size = graph.weight[task] as f64 / capacity;
            let held_up = match self.course {
                Course::Forward => graph.behind[BACK][task],
                Course::Backward => graph.behind[FRONT][task],
                _ => (graph.behind[BACK][task] - graph.behind[FRONT][task]).abs(),
            };
            let packed = self.needs[task][1] as f64 / self.offers[1].max(1) as f64;
            let lopsided = self.problem.longest[graph.task[task]] as f64 / cycle as f64 - size;
            let price = prices.get(graph.task[task]).unwrap_or(&0.0);
            size * (1.0 + bulk * size + urgency * held_up)
                + packing * packed
                + peak * lopsided
                + experience * price
                - count
        };
        self.value = (0..graph.task.len()).map(value).collect();
    }
}
