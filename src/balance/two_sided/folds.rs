//! A two-sided plan by numbers, as it is built: from both ends of the line towards the turn.

use crate::balance::problem::Problem;
use crate::balance::{Placement, Plan, Station};
use crate::line::Side;

pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;
pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

pub(super) fn suits(problem: &Problem, task: usize, side: usize) -> bool {
    problem.side(task) != [Side::Right, Side::Left][side]
}

/// A task at one of a fold's four workplaces.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Job {
    pub task: usize,
    pub end: usize,
    pub side: usize,
}

/// A position counted from the line's start, and the one facing it. Either may be unused.
#[derive(Debug, Clone, Default)]
pub(super) struct Fold {
    /// In an order that every operator can work in.
    pub jobs: Vec<Job>,
    /// Whether one operator works both right workplaces.
    pub shared: bool,
}

impl Fold {
    /// Numbers the operators 0 to 3; a shared one takes the number of the front right workplace.
    pub fn operator(shared: bool, end: usize, side: usize) -> usize {
        if shared && side == RIGHT {
            RIGHT
        } else {
            2 * end + side
        }
    }

    pub fn uses(&self, end: usize) -> bool {
        self.jobs.iter().any(|job| job.end == end)
    }
}

#[derive(Debug, Clone)]
pub(in crate::balance) struct Folded {
    /// Each fold with its two positions, from 0.
    folds: Vec<(Fold, [usize; 2])>,
    positions: usize,
    sequence: Vec<usize>,
}

impl Folded {
    /// Fold p on position p and the one that faces it.
    pub(super) fn facing(folds: Vec<Fold>, positions: usize, sequence: Vec<usize>) -> Self {
        Self {
            folds: folds
                .into_iter()
                .enumerate()
                .map(|(p, fold)| (fold, [p, positions - 1 - p]))
                .collect(),
            positions,
            sequence,
        }
    }

    /// Leaves a position unused only where a shared operator's two workplaces must be brought face to face.
    /// The folds must hold whichever models meet.
    pub(super) fn closed_up(folds: Vec<Fold>, sequence: Vec<usize>) -> Self {
        let mut next = [0; 2];
        let mut placed = Vec::with_capacity(folds.len());
        for fold in folds {
            if fold.shared {
                next = [next[FRONT].max(next[BACK]); 2];
            }
            let at = next;
            next = [FRONT, BACK].map(|end| next[end] + usize::from(fold.uses(end)));
            placed.push((fold, at));
        }
        let positions = next[FRONT] + next[BACK];
        placed
            .iter_mut()
            .for_each(|(_, at)| at[BACK] = positions.saturating_sub(1 + at[BACK]));
        Self {
            folds: placed,
            positions,
            sequence,
        }
    }

    pub(super) fn to_plan(&self, problem: &Problem, cycle: i64) -> Plan {
        let mut stations = Vec::new();
        for (fold, at) in &self.folds {
            let mut operators: [Vec<Placement>; 4] = Default::default();
            for &Job { task, end, side } in &fold.jobs {
                let placement = Placement {
                    id: problem.id(task),
                    position: at[end] + 1,
                    side: [Side::Left, Side::Right][side],
                };
                operators[Fold::operator(fold.shared, end, side)].push(placement);
            }
            let busy = operators.into_iter().filter(|tasks| !tasks.is_empty());
            stations.extend(busy.map(|tasks| Station {
                tasks,
                operators: 1,
                ..Station::default()
            }));
        }
        stations.sort_by_key(|station| station.workplaces()[0]);
        Plan {
            stations,
            positions: self.positions,
            ..problem.empty_plan(cycle, &self.sequence)
        }
    }
}
