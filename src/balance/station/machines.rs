//! Machines on a mixed line. The operator loads one piece and carries on with the one that he took
//! out, so a leg works on several pieces, and its working order decides which task gets which.
//!
//! Searches give that order as a priority for each task, the lowest first. A task waits for its
//! predecessors whatever their priorities, so any numbers give a valid order (random keys). Among
//! equals a machine comes last, where it parts no tasks.

use super::{BACK, FRONT, Load, StationModel};

/// Only a line with machines and several models has one.
pub(in crate::balance) struct Machines {
    /// The pieces that each task's machine holds; zero if it has none.
    pub held: Vec<usize>,
    pub predecessors: Vec<Vec<usize>>,
}

/// The pieces on which a station works in one cycle.
#[derive(Debug, Clone, Default)]
pub(super) struct Pieces {
    /// Each one's leg, and by how many units it is older than that leg's first.
    lags: Vec<(usize, usize)>,
    /// A row for each: the work on it, for each model.
    work: Vec<i64>,
    /// The same of variances; empty without a risk.
    variance: Vec<i64>,
    models: usize,
    /// Saves an allocation.
    order: Vec<(i64, usize)>,
}

impl Pieces {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.lags.is_empty()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.lags.clear();
        self.work.clear();
        self.variance.clear();
    }

    /// `first` is the place in the sequence of each leg's first piece.
    pub fn work_in(&self, sequence: &[usize], first: [usize; 2]) -> i64 {
        self.sum_in(&self.work, sequence, first)
    }

    pub fn variance_in(&self, sequence: &[usize], first: [usize; 2]) -> i64 {
        self.sum_in(&self.variance, sequence, first)
    }

    #[inline]
    fn sum_in(&self, rows: &[i64], sequence: &[usize], first: [usize; 2]) -> i64 {
        let of_piece = |(&(leg, lag), row): (&(usize, usize), &[i64])| {
            let wrap = if first[leg] < lag { sequence.len() } else { 0 };
            row[sequence[first[leg] + wrap - lag]]
        };
        let rows = rows.chunks_exact(self.models);
        self.lags.iter().zip(rows).map(of_piece).sum()
    }

    /// Each piece's work and its variance, under a risk.
    pub fn rows(&self) -> impl Iterator<Item = (&[i64], &[i64])> {
        (self.work.chunks_exact(self.models)).zip(self.variance.chunks_exact(self.models))
    }

    /// The work if each piece is of its heaviest model.
    pub fn heaviest(&self) -> i64 {
        let rows = self.work.chunks_exact(self.models);
        rows.filter_map(|work| work.iter().max()).sum()
    }
}

impl Machines {
    /// Fills `order` with the tasks of one leg in working order, each after its key.
    pub fn sort(
        &self,
        tasks: impl Iterator<Item = usize>,
        priority: impl Fn(usize) -> i32,
        order: &mut Vec<(i64, usize)>,
    ) {
        let key = |task: usize| 2 * i64::from(priority(task)) + i64::from(self.held[task] > 0);
        order.clear();
        order.extend(tasks.map(|task| (key(task), task)));
        // Task numbers rise along every link.
        order.sort_unstable_by_key(|&(_, task)| task);
        for place in 1..order.len() {
            for other in &self.predecessors[order[place].1] {
                if let Ok(earlier) = order[..place].binary_search_by_key(other, |&(_, it)| it) {
                    order[place].0 = order[place].0.max(order[earlier].0);
                }
            }
        }
        order.sort_unstable();
    }

    /// Shares the load's work out among its pieces.
    pub(super) fn arrange(&self, load: &mut Load, priorities: &[i32], model: &StationModel) {
        let mut pieces = std::mem::take(&mut load.pieces);
        let models = load.work(FRONT).len();
        pieces.clear();
        pieces.models = models;
        let legs: &[&[usize]] = if load.is_turn {
            &[&[FRONT, BACK]]
        } else {
            &[&[FRONT], &[BACK]]
        };
        for &joined in legs {
            let tasks = joined.iter().flat_map(|&leg| load.on_leg(leg)).copied();
            let priority = |task: usize| priorities.get(task).copied().unwrap_or(0);
            self.sort(tasks, priority, &mut pieces.order);
            let mut lag = 0;
            let mut is_new = true;
            for &(_, task) in &pieces.order {
                if is_new {
                    pieces.lags.push((joined[0], lag % model.cycles));
                }
                let end = pieces.lags.len() * models;
                let add = |rows: &mut Vec<i64>, more: &[i64]| {
                    rows.resize(end, 0);
                    let row = rows[end - models..].iter_mut();
                    row.zip(more).for_each(|(sum, more)| *sum += more);
                };
                add(&mut pieces.work, model.times(load.first_row + task));
                if let Some(margins) = &model.margins {
                    add(
                        &mut pieces.variance,
                        margins.variances(load.first_row + task),
                    );
                }
                lag += self.held[task];
                is_new = self.held[task] > 0;
            }
        }
        load.pieces = pieces;
    }
}
