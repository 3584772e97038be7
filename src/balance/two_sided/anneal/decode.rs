//! Turns a side for each task into a plan.
//!
//! The paper leaves this open. Here each position in turn takes, in task order, every ready task
//! that still fits on its side. Then as many nested pairs of right operators as can be are joined
//! across the U.

use std::collections::BTreeSet;

use super::Cost;
use crate::balance::problem::Problem;
use crate::balance::two_sided::folds::{Assignment, BACK, FRONT, Fold, FoldedPlan, LEFT, RIGHT};
use crate::balance::two_sided::schedule::FoldSchedule;
use crate::line::Layout;

/// A filled position.
struct Position {
    assignments: Vec<Assignment>,
    /// The time that its right operator needs at the start of a cycle, or else at its end.
    right_spans: [i64; 2],
    /// Each side's work on its lightest model, if it has an operator.
    least_loads: [Option<i64>; 2],
}

impl Position {
    fn right_tasks(&self) -> impl Iterator<Item = usize> {
        self.assignments
            .iter()
            .filter(|placed| placed.side == RIGHT)
            .map(|placed| placed.task)
    }

    fn at(&self, end: usize) -> impl Iterator<Item = Assignment> {
        self.assignments
            .iter()
            .map(move |&placed| Assignment { end, ..placed })
    }
}

pub(super) struct Decoded {
    positions: Vec<Position>,
    /// The positions that share a right operator, outermost pair first.
    pairs: Vec<(usize, usize)>,
}

impl Decoded {
    /// `None` if an operator would break a rule.
    pub fn new(
        problem: &Problem,
        sides: &[usize],
        cycle_time: i64,
        schedule: &mut FoldSchedule,
    ) -> Option<Self> {
        let positions = fill(problem, sides, schedule)?;
        let pairs = if problem.line.layout == Layout::TwoSidedU {
            share(problem, &positions, cycle_time)
        } else {
            Vec::new()
        };
        Some(Self { positions, pairs })
    }

    /// A shared operator's idle time is taken as if his two lightest models met.
    pub fn cost(&self, cycle_time: i64) -> Cost {
        let mut loads: Vec<[Option<i64>; 2]> = self
            .positions
            .iter()
            .map(|position| position.least_loads)
            .collect();
        for &(early, late) in &self.pairs {
            let both = loads[late][RIGHT].take().zip(loads[early][RIGHT]);
            loads[early][RIGHT] = both.map(|(back, front)| back + front);
        }
        let loads = || loads.iter().flatten().flatten();
        Cost {
            operators: loads().count(),
            max_idle: cycle_time - loads().min().unwrap_or(&0),
        }
    }

    pub fn plan(&self, problem: &Problem) -> FoldedPlan {
        let at = |p: usize, end: usize| self.positions[p].at(end);
        let alone = |p: usize, end: usize| Fold {
            assignments: at(p, end).collect(),
            shared: false,
        };
        let mut folds = Vec::new();
        let mut inner = 0..self.positions.len();
        for &(early, late) in &self.pairs {
            debug_assert!(inner.start <= early && early < late && late < inner.end);
            folds.extend((inner.start..early).map(|p| alone(p, FRONT)));
            folds.extend((late + 1..inner.end).rev().map(|p| alone(p, BACK)));
            folds.push(Fold {
                assignments: at(early, FRONT).chain(at(late, BACK)).collect(),
                shared: true,
            });
            inner = early + 1..late;
        }
        folds.extend(inner.map(|p| alone(p, FRONT)));
        FoldedPlan::closed_up(folds, problem.first_sequence())
    }
}

fn fill(problem: &Problem, sides: &[usize], schedule: &mut FoldSchedule) -> Option<Vec<Position>> {
    let mut waiting: Vec<usize> = problem.graph.predecessors.iter().map(Vec::len).collect();
    let mut ready: BTreeSet<usize> = (0..problem.tasks())
        .filter(|&task| waiting[task] == 0)
        .collect();
    let assignment = |task: usize| Assignment {
        task,
        end: FRONT,
        side: sides[task],
    };
    let mut positions = Vec::new();
    while !ready.is_empty() {
        schedule.clear(false);
        // A task that did not fit never will at this position, and new ones have higher numbers.
        let mut from = 0;
        while let Some(&task) = ready
            .range(from..)
            .find(|&&task| schedule.wait(assignment(task)).is_some())
        {
            schedule.add(assignment(task));
            ready.remove(&task);
            for &next in &problem.graph.successors[task] {
                waiting[next] -= 1;
                ready.extend((waiting[next] == 0).then_some(next));
            }
            from = task;
        }
        if schedule.assignments.is_empty() || !schedule.obeys_rules() {
            return None;
        }
        positions.push(measure(schedule));
    }
    Some(positions)
}

/// Reads the position from the schedule's front, then schedules it again from the back.
fn measure(schedule: &mut FoldSchedule) -> Position {
    let assignments = schedule.assignments.clone();

    let front_span = schedule.span(FRONT, RIGHT);
    let least_loads = [LEFT, RIGHT].map(|side| {
        let staffed = assignments.iter().any(|placed| placed.side == side);
        staffed.then(|| schedule.least_load(FRONT, side))
    });
    schedule.clear(false);
    for &placed in assignments.iter().rev() {
        schedule.add(Assignment {
            end: BACK,
            ..placed
        });
    }
    Position {
        assignments,
        right_spans: [front_span, schedule.span(BACK, RIGHT)],
        least_loads,
    }
}

/// The most pairs of positions, each inside the one before, whose right operators can be one.
fn share(problem: &Problem, positions: &[Position], cycle_time: i64) -> Vec<(usize, usize)> {
    let staffed: Vec<usize> = (0..positions.len())
        .filter(|&p| positions[p].least_loads[RIGHT].is_some())
        .collect();
    let model = &problem.station_model;
    let mut load = model.empty_load(0);
    let mut joins = |i: usize, j: usize| {
        let early = &positions[staffed[i]];
        let late = &positions[staffed[j]];
        early.right_spans[FRONT] + late.right_spans[BACK] <= cycle_time
            && model.obeys(early.right_tasks().chain(late.right_tasks()), &mut load)
    };
    // The most pairs among the operators i to j, as for a longest palindromic subsequence.
    let count = staffed.len();
    let cell = |i: usize, j: usize| i * count + j;
    let mut most = vec![0_u16; (count + 1) * count];
    for i in (0..count).rev() {
        for j in i + 1..count {
            let joined = if joins(i, j) {
                1 + most[cell(i + 1, j - 1)]
            } else {
                0
            };
            most[cell(i, j)] = joined.max(most[cell(i + 1, j)]).max(most[cell(i, j - 1)]);
        }
    }
    let mut pairs = Vec::new();
    let mut i = 0;
    let mut j = count.saturating_sub(1);
    while i < j {
        // Joining the outermost two loses nothing: at most one of the nested pairs involves them.
        if joins(i, j) {
            pairs.push((staffed[i], staffed[j]));
            i += 1;
            j -= 1;
        } else if most[cell(i, j)] == most[cell(i + 1, j)] {
            i += 1;
        } else {
            j -= 1;
        }
    }
    pairs
}
