//! Finds a working order for the tasks of one fold, if there is any, by depth-first search.
//!
//! Unlike [`super::schedule`] it is exact: a shared operator may cross the U at any time, and only
//! the models that really meet count. Two rules cut the search short, and lose no order:
//!
//! - An operator must have time for all of his remaining work after a task's start.
//! - Tasks are listed by their starts under the first pair of models. A task never starts before
//!   one that it waits for, so every working order can be listed in that way.

use super::folds::{Assignment, Fold};
use crate::balance::masks::{Branch, Exit, Masks, tick};
use crate::balance::problem::Problem;
use crate::search::Searcher;

pub(super) struct OrderSearch<'a> {
    pub problem: &'a Problem<'a>,
    pub masks: &'a Masks,
    pub cycle_time: i64,
    /// The (front model, back model) pairs under which the order must work.
    pub model_pairs: &'a [(u16, u16)],
    pub last_step: u64,
}

/// For each pair of models: when each operator is free, his work still to do, and when each task
/// listed so far ends.
struct Clocks {
    free_at: Vec<[i64; 4]>,
    to_do: Vec<[i64; 4]>,
    finishes: Vec<Vec<i64>>,
}

impl OrderSearch<'_> {
    /// Puts the fold's tasks in an order in which all end within the cycle time, if it can.
    pub fn arrange(&self, fold: &mut Fold, searcher: &mut Searcher) -> Result<bool, Exit> {
        let pairs = self.model_pairs.len();
        let mut clocks = Clocks {
            free_at: vec![[0; 4]; pairs],
            to_do: vec![[0; 4]; pairs],
            finishes: vec![vec![0; fold.assignments.len()]; pairs],
        };
        for (pair, to_do) in clocks.to_do.iter_mut().enumerate() {
            for &placed in &fold.assignments {
                to_do[placed.operator(fold.shared)] += self.time(placed, pair);
            }
        }
        match self.extend(fold, 0, 0, &mut clocks, searcher) {
            Ok(()) => Ok(false),
            Err(Exit::Found) => Ok(true),
            Err(other) => Err(other),
        }
    }

    fn time(&self, placed: Assignment, pair: usize) -> i64 {
        let models: [u16; 2] = self.model_pairs[pair].into();
        self.problem.times(placed.task)[usize::from(models[placed.end])]
    }

    /// Tries each task as the next after the first `listed` ones.
    fn extend(
        &self,
        fold: &mut Fold,
        listed: usize,
        not_before: i64,
        clocks: &mut Clocks,
        searcher: &mut Searcher,
    ) -> Branch {
        if listed == fold.assignments.len() {
            return Err(Exit::Found);
        }
        let pairs = || 0..self.model_pairs.len();
        for candidate in listed..fold.assignments.len() {
            let next = fold.assignments[candidate];
            let precedes = |other: &Assignment| {
                other.end == next.end && self.masks.predecessors[next.task] >> other.task & 1 != 0
            };
            if fold.assignments[listed..].iter().any(precedes) {
                continue;
            }
            tick(searcher, self.last_step)?;
            let operator = next.operator(fold.shared);
            let start = |clocks: &Clocks, pair: usize| {
                fold.assignments[..listed]
                    .iter()
                    .zip(&clocks.finishes[pair])
                    .filter(|(other, _)| precedes(other))
                    .map(|(_, &finish)| finish)
                    .fold(clocks.free_at[pair][operator], i64::max)
            };
            let first_start = start(clocks, 0);
            let late = |pair| start(clocks, pair) + clocks.to_do[pair][operator] > self.cycle_time;
            if first_start < not_before || pairs().any(late) {
                continue;
            }
            for pair in pairs() {
                let finish = start(clocks, pair) + self.time(next, pair);
                clocks.finishes[pair][listed] = finish;
                clocks.free_at[pair][operator] = finish;
                clocks.to_do[pair][operator] -= self.time(next, pair);
            }
            fold.assignments.swap(listed, candidate);
            self.extend(fold, listed + 1, first_start, clocks, searcher)?;
            fold.assignments.swap(listed, candidate);
            let previous = fold.assignments[..listed]
                .iter()
                .rposition(|other| other.operator(fold.shared) == operator);
            for pair in pairs() {
                clocks.free_at[pair][operator] =
                    previous.map_or(0, |place| clocks.finishes[pair][place]);
                clocks.to_do[pair][operator] += self.time(next, pair);
            }
        }
        Ok(())
    }
}
