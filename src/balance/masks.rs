//! What the two exhaustive searches share: sets of tasks as bit masks, and a limit on their steps.

use super::problem::Problem;
use crate::search::{Halt, Searcher};

pub(super) const MOST_TASKS: usize = 64;
/// An entry of a hash table, with the room that it needs to grow.
pub(super) const BYTES_PER_DEAD_END: usize = 80;

/// Why a search ended before it had seen everything.
pub(super) enum Exit {
    Found,
    OutOfEffort,
    Halted,
}

impl From<Halt> for Exit {
    fn from(_: Halt) -> Self {
        Self::Halted
    }
}

/// `Ok` once a branch has been searched to its end.
pub(super) type Branch = Result<(), Exit>;

pub(super) fn tick(searcher: &mut Searcher, last_step: u64) -> Branch {
    searcher.spend(1)?;
    if searcher.spent() > last_step {
        Err(Exit::OutOfEffort)
    } else {
        Ok(())
    }
}

pub(super) fn members(mask: u64) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

pub(super) fn mask(tasks: impl IntoIterator<Item = usize>) -> u64 {
    tasks.into_iter().fold(0, |mask, task| mask | 1 << task)
}

pub(super) struct Masks {
    pub all: u64,
    pub predecessors: Vec<u64>,
    pub successors: Vec<u64>,
}

impl Masks {
    pub fn of(problem: &Problem) -> Self {
        debug_assert!(problem.tasks() <= MOST_TASKS);
        let masks = |lists: &[Vec<usize>]| lists.iter().map(|l| mask(l.iter().copied())).collect();
        Self {
            all: mask(0..problem.tasks()),
            predecessors: masks(&problem.graph.predecessors),
            successors: masks(&problem.graph.successors),
        }
    }

    /// The tasks that may follow this one on its leg: higher numbers in front, lower ones behind.
    pub fn beyond(&self, task: usize, back: bool) -> u64 {
        let lower = (1 << task) - 1;
        if back { lower } else { self.all & !lower }
    }
}
