//! Schedules one fold, task by task.
//!
//! The back position is scheduled backwards from the end of the cycle. A shared operator does his front tasks
//! first, and has time for both whichever models meet.

use super::folds::{BACK, FRONT, Fold, Job, RIGHT};
use crate::balance::problem::Problem;

pub(super) struct Bench<'a> {
    problem: &'a Problem<'a>,
    cycle: i64,
    pub shared: bool,
    pub jobs: Vec<Job>,
    /// The job of each task on the bench.
    job_of: Vec<Option<Job>>,
    /// When each task ends, and each workplace is free, and how much it has worked, for each model.
    ends: Vec<i64>,
    free_at: [Vec<i64>; 4],
    loads: [Vec<i64>; 4],
}

impl<'a> Bench<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle: i64) -> Self {
        let clocks = || [(); 4].map(|()| vec![0; problem.models]);
        let (job_of, ends) = (
            vec![None; problem.tasks()],
            vec![0; problem.tasks() * problem.models],
        );
        Self {
            problem,
            cycle,
            shared: false,
            jobs: Vec::new(),
            job_of,
            ends,
            free_at: clocks(),
            loads: clocks(),
        }
    }

    pub fn clear(&mut self, shared: bool) {
        self.jobs
            .drain(..)
            .for_each(|job| self.job_of[job.task] = None);
        self.free_at
            .iter_mut()
            .chain(&mut self.loads)
            .for_each(|times| times.fill(0));
        self.shared = shared;
    }

    pub fn operator_of(&self, task: usize) -> Option<usize> {
        self.job_of[task].map(|job| Fold::operator(self.shared, job.end, job.side))
    }

    /// When the workplace is free, at the latest.
    pub fn span(&self, end: usize, side: usize) -> i64 {
        self.free_at[2 * end + side]
            .iter()
            .copied()
            .max()
            .unwrap_or(0)
    }

    #[inline]
    fn start(&self, job: Job, model: usize) -> i64 {
        let graph = &self.problem.graph;
        let needs = if job.end == FRONT {
            &graph.predecessors[job.task]
        } else {
            &graph.successors[job.task]
        };
        let here = needs
            .iter()
            .filter(|&&other| self.job_of[other].is_some_and(|other| other.end == job.end));
        here.fold(
            self.free_at[2 * job.end + job.side][model],
            |start, &other| start.max(self.ends[other * self.problem.models + model]),
        )
    }

    /// The longest that the operator would wait for the job to begin, if it fits at all.
    #[inline]
    pub fn wait(&self, job: Job) -> Option<i64> {
        let limit = self.cycle
            - if self.shared && job.side == RIGHT {
                self.span(1 - job.end, RIGHT)
            } else {
                0
            };
        let mut wait = 0;
        for (model, (time, free_at)) in self
            .problem
            .times(job.task)
            .iter()
            .zip(&self.free_at[2 * job.end + job.side])
            .enumerate()
        {
            let start = if free_at + time <= limit {
                self.start(job, model)
            } else {
                return None;
            };
            if start + time > limit {
                return None;
            }
            wait = wait.max(start - free_at);
        }
        let operator = Some(Fold::operator(self.shared, job.end, job.side));
        self.problem
            .zoning
            .rivals(job.task)
            .all(|rival| self.operator_of(rival) != operator)
            .then_some(wait)
    }

    pub fn add(&mut self, job: Job) {
        for (model, time) in self.problem.times(job.task).iter().enumerate() {
            let end = self.start(job, model) + time;
            self.ends[job.task * self.problem.models + model] = end;
            self.free_at[2 * job.end + job.side][model] = end;
            self.loads[2 * job.end + job.side][model] += time;
        }
        self.job_of[job.task] = Some(job);
        self.jobs.push(job);
    }

    /// The work of a workplace on its lightest model.
    pub fn least_load(&self, end: usize, side: usize) -> i64 {
        self.loads[2 * end + side]
            .iter()
            .copied()
            .min()
            .unwrap_or(0)
    }

    /// For each operator with a task, the least that he works in any cycle.
    pub fn operators(&self) -> impl Iterator<Item = i64> {
        let busy = self.jobs.iter().fold(0, |busy, job| {
            busy | 1 << Fold::operator(self.shared, job.end, job.side)
        });
        let facing = move |operator| {
            if self.shared && operator == RIGHT {
                self.least_load(BACK, RIGHT)
            } else {
                0
            }
        };
        (0..4)
            .filter(move |operator| busy >> operator & 1 != 0)
            .map(move |o| self.least_load(o / 2, o % 2) + facing(o))
    }

    pub fn keeps_zones_whole(&self) -> bool {
        let whole = |task| {
            self.problem
                .zoning
                .mates(task)
                .iter()
                .all(|&mate| self.operator_of(mate) == self.operator_of(task))
        };
        self.jobs.iter().all(|job| whole(job.task))
    }

    pub fn fold(&self) -> Fold {
        let at = |end| self.jobs.iter().filter(move |job| job.end == end).copied();
        let shared = self.shared
            && [FRONT, BACK]
                .into_iter()
                .all(|end| at(end).any(|job| job.side == RIGHT));
        Fold {
            jobs: at(FRONT).chain(at(BACK).rev()).collect(),
            shared,
        }
    }
}
