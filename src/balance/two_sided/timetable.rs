//! Finds a working order for the jobs of one fold, if there is any.

use super::folds::{Fold, Job};
use crate::balance::masks::{Exit, Masks, Walk, tick};
use crate::balance::problem::Problem;
use crate::search::Searcher;

pub(super) struct Timetable<'a> {
    pub problem: &'a Problem<'a>,
    pub masks: &'a Masks,
    pub cycle: i64,
    /// The (front model, back model) pairs under which the order must work.
    pub scenarios: &'a [(u16, u16)],
    pub last_step: u64,
}

/// For each scenario: when each operator is free, his work still to do, and when each job ends.
struct Clocks {
    free_at: Vec<[i64; 4]>,
    to_do: Vec<[i64; 4]>,
    ends: Vec<Vec<i64>>,
}

impl Timetable<'_> {
    /// Puts the fold's jobs in an order in which all end within the cycle.
    pub fn arrange(&self, fold: &mut Fold, searcher: &mut Searcher) -> Result<bool, Exit> {
        let count = self.scenarios.len();
        let mut clocks = Clocks {
            free_at: vec![[0; 4]; count],
            to_do: vec![[0; 4]; count],
            ends: vec![vec![0; fold.jobs.len()]; count],
        };
        for (scenario, to_do) in clocks.to_do.iter_mut().enumerate() {
            fold.jobs.iter().for_each(|&job| {
                to_do[Fold::operator(fold.shared, job.end, job.side)] += self.time(job, scenario);
            });
        }
        match self.place(fold, 0, 0, &mut clocks, searcher) {
            Ok(()) => Ok(false),
            Err(Exit::Found) => Ok(true),
            Err(other) => Err(other),
        }
    }

    fn time(&self, job: Job, scenario: usize) -> i64 {
        let models: [u16; 2] = self.scenarios[scenario].into();
        self.problem.times(job.task)[usize::from(models[job.end])]
    }

    /// Any timetable can be listed by its starting times in the first scenario, so only such orders are tried.
    fn place(
        &self,
        fold: &mut Fold,
        done: usize,
        not_before: i64,
        clocks: &mut Clocks,
        searcher: &mut Searcher,
    ) -> Walk {
        if done == fold.jobs.len() {
            return Err(Exit::Found);
        }
        for next in done..fold.jobs.len() {
            let job = fold.jobs[next];
            let precedes = |other: &Job| {
                other.end == job.end && self.masks.predecessors[job.task] >> other.task & 1 != 0
            };
            if fold.jobs[done..].iter().any(precedes) {
                continue;
            }
            tick(searcher, self.last_step)?;
            let operator = Fold::operator(fold.shared, job.end, job.side);
            let start = |clocks: &Clocks, jobs: &[Job], scenario: usize| {
                let waits = jobs[..done]
                    .iter()
                    .zip(&clocks.ends[scenario])
                    .filter(|(other, _)| precedes(other));
                waits.fold(clocks.free_at[scenario][operator], |start, (_, &end)| {
                    start.max(end)
                })
            };
            let scenarios = || 0..self.scenarios.len();
            let first_start = start(clocks, &fold.jobs, 0);
            if first_start < not_before
                || scenarios()
                    .any(|s| start(clocks, &fold.jobs, s) + clocks.to_do[s][operator] > self.cycle)
            {
                continue;
            }
            for s in scenarios() {
                clocks.ends[s][done] = start(clocks, &fold.jobs, s) + self.time(job, s);
                clocks.free_at[s][operator] = clocks.ends[s][done];
                clocks.to_do[s][operator] -= self.time(job, s);
            }
            fold.jobs.swap(done, next);
            self.place(fold, done + 1, first_start, clocks, searcher)?;
            fold.jobs.swap(done, next);
            let previous = fold.jobs[..done]
                .iter()
                .rposition(|j| Fold::operator(fold.shared, j.end, j.side) == operator);
            for s in scenarios() {
                clocks.free_at[s][operator] = previous.map_or(0, |place| clocks.ends[s][place]);
                clocks.to_do[s][operator] += self.time(job, s);
            }
        }
        Ok(())
    }
}
