//! Schedules one fold, task by task, so that it holds under any sequence.
//!
//! The back position is scheduled backwards from the end of the cycle; run forwards, each task as
//! early as it can be, the same order ends no later. A shared operator does his front tasks first,
//! and has time for the slowest model at both workplaces. That is safe but stricter than the line
//! itself, so a task that does not fit here proves nothing.

use super::folds::{Assignment, BACK, FRONT, Fold, RIGHT, placed_before};
use crate::balance::problem::Problem;
use crate::balance::station::Load;

pub(super) struct FoldSchedule<'a> {
    problem: &'a Problem<'a>,
    cycle_time: i64,
    pub shared: bool,
    /// In the order in which they were added.
    pub assignments: Vec<Assignment>,
    /// Where each task is, if it is in this fold.
    assignment_of: Vec<Option<Assignment>>,
    /// For each model: when each task ends, when each workplace is free, and how much it works.
    finishes: Vec<i64>,
    free_at: [Vec<i64>; 4],
    work: [Vec<i64>; 4],
    /// Each operator's tasks, if there are rules to look at them.
    loads: [Load; 4],
}

impl<'a> FoldSchedule<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle_time: i64) -> Self {
        let zeros = || [(); 4].map(|()| vec![0; problem.models]);
        Self {
            problem,
            cycle_time,
            shared: false,
            assignments: Vec::new(),
            assignment_of: vec![None; problem.tasks()],
            finishes: vec![0; problem.tasks() * problem.models],
            free_at: zeros(),
            work: zeros(),
            loads: [(); 4].map(|()| problem.station_model.empty_load(0)),
        }
    }

    pub fn clear(&mut self, shared: bool) {
        for placed in self.assignments.drain(..) {
            self.assignment_of[placed.task] = None;
        }
        for times in self.free_at.iter_mut().chain(&mut self.work) {
            times.fill(0);
        }
        if self.problem.rules().restricts {
            self.loads.iter_mut().for_each(Load::clear);
        }
        self.shared = shared;
    }

    pub fn operator_of(&self, task: usize) -> Option<usize> {
        self.assignment_of[task].map(|placed| placed.operator(self.shared))
    }

    pub fn uses(&self, end: usize) -> bool {
        self.assignments.iter().any(|placed| placed.end == end)
    }

    /// When the workplace is free, on its slowest model.
    pub fn span(&self, end: usize, side: usize) -> i64 {
        let free_at = &self.free_at[Fold::workplace(end, side)];
        free_at.iter().copied().max().unwrap_or(0)
    }

    /// The time that the workplace's operator needs across the U: 0 unless he is shared.
    #[inline]
    pub fn facing_span(&self, end: usize, side: usize) -> i64 {
        if self.shared && side == RIGHT {
            self.span(1 - end, RIGHT)
        } else {
            0
        }
    }

    /// A task waits for its workplace, and for its predecessors on either side of its position.
    #[inline]
    fn start(&self, Assignment { task, end, side }: Assignment, model: usize) -> i64 {
        placed_before(self.problem, task, end)
            .iter()
            .filter(|&&other| self.assignment_of[other].is_some_and(|other| other.end == end))
            .map(|&other| self.finishes[other * self.problem.models + model])
            .fold(self.free_at[Fold::workplace(end, side)][model], i64::max)
    }

    /// The longest that the operator would wait for the task to begin, if he may take it at all.
    #[inline]
    pub fn wait(&self, assignment: Assignment) -> Option<i64> {
        let Assignment { task, end, side } = assignment;
        let limit = self.cycle_time - self.facing_span(end, side);
        let free_at = &self.free_at[Fold::workplace(end, side)];
        let mut wait = 0;
        for (model, (time, free_at)) in self.problem.times(task).iter().zip(free_at).enumerate() {
            // The next test implies this one, which spares a look at the predecessors.
            if free_at + time > limit {
                return None;
            }
            let start = self.start(assignment, model);
            if start + time > limit {
                return None;
            }
            wait = wait.max(start - free_at);
        }
        let load = &self.loads[assignment.operator(self.shared)];
        self.problem.rules().admits(load, task, 1).then_some(wait)
    }

    pub fn add(&mut self, assignment: Assignment) {
        let Assignment { task, end, side } = assignment;
        debug_assert!(self.assignment_of[task].is_none());
        let workplace = Fold::workplace(end, side);
        for (model, time) in self.problem.times(task).iter().enumerate() {
            let finish = self.start(assignment, model) + time;
            debug_assert!(finish <= self.cycle_time);
            self.finishes[task * self.problem.models + model] = finish;
            self.free_at[workplace][model] = finish;
            self.work[workplace][model] += time;
        }
        if self.problem.rules().restricts {
            let load = &mut self.loads[assignment.operator(self.shared)];
            self.problem.station_model.add(load, task, FRONT);
        }
        self.assignment_of[task] = Some(assignment);
        self.assignments.push(assignment);
    }

    /// The work of a workplace on its lightest model.
    pub fn least_load(&self, end: usize, side: usize) -> i64 {
        let work = &self.work[Fold::workplace(end, side)];
        work.iter().copied().min().unwrap_or(0)
    }

    /// For each operator with a task, the least that he can work in a cycle.
    pub fn least_loads(&self) -> impl Iterator<Item = i64> {
        let busy = self
            .assignments
            .iter()
            .fold(0, |busy, placed| busy | 1 << placed.operator(self.shared));
        let facing = move |operator| {
            if self.shared && operator == Fold::workplace(FRONT, RIGHT) {
                self.least_load(BACK, RIGHT)
            } else {
                0
            }
        };
        (0..4)
            .filter(move |operator| busy >> operator & 1 != 0)
            .map(move |operator| self.least_load(operator / 2, operator % 2) + facing(operator))
    }

    pub fn obeys_rules(&self) -> bool {
        let rules = self.problem.rules();
        self.loads.iter().all(|load| rules.breaches(load, 1) == 0)
    }

    pub fn fold(&self) -> Fold {
        let at = |end| {
            let assignments = self.assignments.iter().copied();
            assignments.filter(move |placed| placed.end == end)
        };
        let shared = self.shared
            && [FRONT, BACK]
                .into_iter()
                .all(|end| at(end).any(|placed| placed.side == RIGHT));
        Fold {
            assignments: at(FRONT).chain(at(BACK).rev()).collect(),
            shared,
        }
    }
}
