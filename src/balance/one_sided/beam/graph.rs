//! The tasks as the beam search sees them: heaviest first, each with one weight.

use fixedbitset::FixedBitSet;
use rand::{RngExt, SeedableRng};

use crate::balance::problem::Problem;
use crate::search::Rng;

/// Indexes the two ends from which a line is filled, and the two legs of a station.
pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;

pub(in crate::balance::one_sided) struct Graph {
    /// Each task's number in the problem.
    pub task: Vec<usize>,
    /// Work in one pass of the sequence, in units of `unit`. Rounding down, if any, only loosens the problem.
    pub weight: Vec<i64>,
    unit: i128,
    /// What must be placed before a task can go at each end: its predecessors, or its successors.
    pub(super) needs: [Vec<Vec<u16>>; 2],
    /// The same, direct or not.
    pub(super) needs_all: [Vec<FixedBitSet>; 2],
    /// The weight of those, as a share of all weight.
    pub(super) behind: [Vec<f64>; 2],
    /// A set of tasks is known by the exclusive or of these. At 128 bits, a clash is far rarer than a hardware fault.
    pub(super) mark: Vec<u128>,
}

impl Graph {
    pub fn new(problem: &Problem) -> Self {
        let tasks = problem.tasks();
        let grains = problem.total_work / i128::from(problem.grain);
        let unit = i128::from(problem.grain) * (1 + (grains >> 50));
        let mut task: Vec<usize> = (0..tasks).collect();
        task.sort_by_key(|&t| -problem.work[t]);
        let mut number = vec![0; tasks];
        task.iter().enumerate().for_each(|(n, &t)| number[t] = n);
        let weight: Vec<i64> = task
            .iter()
            .map(|&t| (problem.work[t] / unit) as i64)
            .collect();
        let mut needs: [Vec<Vec<u16>>; 2] =
            [&problem.graph.predecessors, &problem.graph.successors].map(|lists| {
                task.iter()
                    .map(|&t| lists[t].iter().map(|&other| number[other] as u16).collect())
                    .collect()
            });
        needs
            .iter_mut()
            .flatten()
            .for_each(|tasks| tasks.sort_unstable());
        let needs_all = [FRONT, BACK].map(|end| {
            let mut all = vec![FixedBitSet::new(); tasks];
            for step in 0..tasks {
                let t = number[if end == FRONT { step } else { tasks - 1 - step }];
                let mut set = FixedBitSet::with_capacity(tasks);
                for other in needs[end][t].iter().map(|&other| usize::from(other)) {
                    set.insert(other);
                    set.union_with(&all[other]);
                }
                all[t] = set;
            }
            all
        });
        let total = weight.iter().sum::<i64>().max(1) as f64;
        let share = |set: &FixedBitSet| match tasks {
            ..2000 => set.ones().map(|t| weight[t]).sum::<i64>() as f64 / total,
            _ => set.count_ones(..) as f64 / tasks as f64,
        };
        let behind = [FRONT, BACK].map(|end| needs_all[end].iter().map(share).collect());
        let mut rng = Rng::seed_from_u64(0);
        Self {
            task,
            weight,
            unit,
            needs,
            needs_all,
            behind,
            mark: (0..tasks).map(|_| rng.random()).collect(),
        }
    }

    /// The weight that one station holds.
    pub fn capacity(&self, problem: &Problem, cycle: i64) -> i64 {
        (i128::from(cycle) * problem.cycles as i128 / self.unit).min(1 << 51) as i64
    }
}
