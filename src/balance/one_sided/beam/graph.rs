//! The tasks as the beam search sees them: heaviest first, each with one weight.

use fixedbitset::FixedBitSet;
use rand::{RngExt, SeedableRng};

use super::picks::has;
use crate::balance::problem::Problem;
use crate::balance::station::{BACK, FRONT};
use crate::search::Rng;

/// The total weight stays below two to this power, so that products with small counts fit 64 bits.
const WEIGHT_BITS: u32 = 50;
/// From so many tasks on, positional weights count tasks instead of adding up their work.
const LARGE_GRAPH: usize = 2000;

pub(in crate::balance::one_sided) struct Graph {
    /// Each task's number in the problem, and the inverse.
    pub task: Vec<usize>,
    pub(super) number: Vec<usize>,
    /// Work in one pass of the sequence, in units of `unit`. Rounding down, if any, only loosens
    /// the problem.
    pub weight: Vec<i64>,
    pub(super) unit: i128,
    /// What must be placed before a task can go at each end: its predecessors, or its successors.
    pub(super) waits_for: [Vec<Vec<u16>>; 2],
    /// The same, direct or not.
    pub(super) waits_for_all: [Vec<FixedBitSet>; 2],
    /// The weight of those, as a share of all weight.
    pub(super) positional_weight: [Vec<f64>; 2],
    /// Zobrist hashing: a set of tasks is known by the exclusive or of these. At 128 bits, a clash
    /// is far rarer than a hardware fault.
    pub(super) hash: Vec<u128>,
}

impl Graph {
    pub fn new(problem: &Problem) -> Self {
        let tasks = problem.tasks();
        // A share of a margin is finer than any time.
        let grain = i128::from(problem.margins().map_or(problem.grain, |_| 1));
        let unit = grain * (1 + ((problem.total_work / grain) >> WEIGHT_BITS));
        let mut task: Vec<usize> = (0..tasks).collect();
        task.sort_by_key(|&t| -problem.work[t]);
        let mut number = vec![0; tasks];
        task.iter().enumerate().for_each(|(n, &t)| number[t] = n);
        let weight: Vec<i64> = task
            .iter()
            .map(|&t| (problem.work[t] / unit) as i64)
            .collect();

        let renumbered = |list: &[usize]| {
            let mut list: Vec<u16> = list.iter().map(|&other| number[other] as u16).collect();
            list.sort_unstable();
            list
        };
        let waits_for: [Vec<Vec<u16>>; 2] =
            [&problem.graph.predecessors, &problem.graph.successors]
                .map(|lists| task.iter().map(|&t| renumbered(&lists[t])).collect());
        let waits_for_all = [
            closure(&waits_for[FRONT], number.iter().copied()),
            closure(&waits_for[BACK], number.iter().copied().rev()),
        ];
        let total = weight.iter().sum::<i64>().max(1) as f64;
        let share = |set: &FixedBitSet| match tasks {
            ..LARGE_GRAPH => set.ones().map(|t| weight[t]).sum::<i64>() as f64 / total,
            _ => set.count_ones(..) as f64 / tasks as f64,
        };
        let positional_weight =
            [FRONT, BACK].map(|end| waits_for_all[end].iter().map(share).collect());
        let mut rng = Rng::seed_from_u64(0);
        let hash = (0..tasks).map(|_| rng.random()).collect();
        Self {
            task,
            number,
            weight,
            unit,
            waits_for,
            waits_for_all,
            positional_weight,
            hash,
        }
    }

    /// The most weight that so much work in one pass of the sequence can be.
    pub fn capacity(&self, work: i128) -> i64 {
        (work / self.unit).min(2 << WEIGHT_BITS) as i64
    }

    /// The share of all work that a task, by the problem's number, waits for on each leg.
    pub fn work_waited_for(&self, task: usize) -> [f64; 2] {
        [FRONT, BACK].map(|end| self.positional_weight[end][self.number[task]])
    }

    #[inline]
    pub(super) fn is_ready(&self, placed: &[u64], task: usize, end: usize) -> bool {
        self.waits_for[end][task]
            .iter()
            .all(|&other| has(placed, other.into()))
    }
}

/// The transitive closure. In `order`, each task comes after those that it waits for.
fn closure(waits_for: &[Vec<u16>], order: impl Iterator<Item = usize>) -> Vec<FixedBitSet> {
    let mut all = vec![FixedBitSet::new(); waits_for.len()];
    for task in order {
        let mut set = FixedBitSet::with_capacity(waits_for.len());
        for other in waits_for[task].iter().map(|&other| usize::from(other)) {
            set.insert(other);
            set.union_with(&all[other]);
        }
        all[task] = set;
    }
    all
}
