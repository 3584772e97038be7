//! What the two exhaustive searches share: sets of tasks as bit masks, and a limit on their steps.

use super::problem::Problem;
use crate::search::{Halt, Searcher};

pub(super) const MOST_TASKS: usize = 64;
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

pub(super) type Walk = Result<(), Exit>;

pub(super) fn tick(searcher: &mut Searcher, last_step: u64) -> Walk {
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

pub(super) struct Masks {
    pub all: u64,
    pub predecessors: Vec<u64>,
    pub successors: Vec<u64>,
    pub rivals: Vec<u64>,
    zones: Vec<u64>,
}

impl Masks {
    pub fn of(problem: &Problem) -> Self {
        fn mask(tasks: impl IntoIterator<Item = usize>) -> u64 {
            tasks.into_iter().fold(0, |mask, task| mask | 1 << task)
        }
        let masks = |lists: &[Vec<usize>]| {
            lists
                .iter()
                .map(|list| mask(list.iter().copied()))
                .collect()
        };
        Self {
            all: mask(0..problem.tasks()),
            predecessors: masks(&problem.graph.predecessors),
            successors: masks(&problem.graph.successors),
            rivals: (0..problem.tasks())
                .map(|task| mask(problem.zoning.rivals(task)))
                .collect(),
            zones: masks(&problem.zoning.zones),
        }
    }

    /// Whether the load holds part of a `together` group, but not all of it.
    pub fn splits_a_zone(&self, load: u64) -> bool {
        self.zones
            .iter()
            .any(|zone| zone & load != 0 && zone & !load != 0)
    }

    /// The tasks that may follow this one on its leg: higher numbers in front, lower ones behind.
    pub fn beyond(&self, task: usize, back: bool) -> u64 {
        let lower = (1 << task) - 1;
        if back { lower } else { self.all & !lower }
    }
}
