//! The race of the trainings.

use std::cmp::Reverse;

use super::case::{Case, Prober};
use super::{Skill, Training};
use crate::error::Result;
use crate::line::{Line, Task, Time, Worker};

/// One in so many goes on to the next round.
const THINNING: usize = 3;
/// No budget would let more be tried.
const MOST_RUNNERS: usize = 20_000;

pub(super) struct Race {
    /// The absences that it is to cover, or none.
    pub against: Vec<usize>,
    /// Each with the place of the case that it is to improve on. The most promising come first.
    runners: Vec<(usize, Case)>,
    has_all: bool,
}

/// Whether the worker cannot do the task, or only more slowly than at their usual pace.
fn could_learn(worker: &Worker, task: &Task) -> bool {
    let at_usual_pace = Worker {
        efficiency: worker.efficiency,
        ..Worker::default()
    };
    let work = |worker: &Worker| worker.times_for(task).sum::<Time>();
    !worker.can_do(task) || work(&at_usual_pace) < work(worker)
}

impl Race {
    pub fn new(line: &Line, against: Vec<usize>, bases: &[&mut Case]) -> Self {
        let (mut runners, mut has_all) = (Vec::new(), true);
        for (place, base) in bases.iter().enumerate() {
            let present = line
                .present()
                .filter(|it| base.absent.as_ref() != Some(&it.name));
            let promise = |task: &Task| {
                let able = present.clone().filter(|it| it.can_do(task)).count();
                (able, Reverse(task.times.iter().copied().max()))
            };
            let mut tasks: Vec<_> = line
                .tasks
                .iter()
                .map(|task| (promise(task), task))
                .collect();
            tasks.sort_by_key(|it| it.0);
            // A task that no one can do must be the one that is learnt.
            match tasks.iter().take_while(|((able, _), _)| *able == 0).count() {
                0 => {}
                1 => tasks.truncate(1),
                _ => tasks.clear(),
            }
            let mut all = tasks.into_iter().flat_map(|(promise, task)| {
                let learners = present.clone().filter(|it| could_learn(it, task));
                learners.map(move |worker| {
                    let skill = Skill {
                        worker: worker.name.clone(),
                        task: task.id.clone(),
                    };
                    (promise, place, Case::new(base.absent.clone(), Some(skill)))
                })
            });
            runners.extend(all.by_ref().take(MOST_RUNNERS / bases.len()));
            has_all &= all.next().is_none();
        }
        runners.sort_by_key(|it| it.0);
        Self {
            against,
            runners: runners.into_iter().map(|it| (it.1, it.2)).collect(),
            has_all,
        }
    }

    /// Runs until the share `end` of the budget is used. Returns whether no training can be better than
    /// the winner.
    pub fn run(&mut self, prober: &Prober, bases: &mut [&mut Case], end: f64) -> Result<bool> {
        let search = prober.search;
        let mut field = self.open(bases);
        while !field.is_empty() {
            let rounds = field.len().ilog(THINNING) + 1;
            let round_end = search.between(f64::from(rounds).recip(), end);
            let mut record = self.record(bases);
            for (left, &runner) in (1..=field.len()).rev().zip(&field) {
                let (base, case) = &mut self.runners[runner];
                if case.bound >= record || search.is_halted() || search.used() >= round_end {
                    continue;
                }
                let until = search.between((left as f64).recip(), round_end);
                prober.solve(case, bases[*base].best.as_ref(), until, false)?;
                // A plan that does not need the training is no merit of it.
                prober.adopt(bases[*base], case.best.as_ref());
                record = record.min(case.cycle_time());
            }
            let count = field.len() / THINNING;
            field = self.open(bases);
            field.truncate(count);
        }
        Ok(self.has_all && self.open(bases).is_empty())
    }

    fn record(&self, bases: &[&mut Case]) -> i64 {
        let trained = self.runners.iter().map(|it| it.1.cycle_time());
        trained
            .chain(bases.iter().map(|it| it.cycle_time()))
            .min()
            .unwrap_or(0)
    }

    /// Those that might yet beat the record: the best first, and of equals those that are untried.
    fn open(&self, bases: &[&mut Case]) -> Vec<usize> {
        let record = self.record(bases);
        let mut open: Vec<usize> = (0..self.runners.len()).collect();
        open.retain(|&it| self.runners[it].1.bound < record);
        open.sort_by_key(|&it| {
            let (base, case) = &self.runners[it];
            (case.cycle_time().min(bases[*base].cycle_time()), case.bound)
        });
        open
    }

    pub fn winner(&self, to_beat: i64) -> Option<Training> {
        let cases = self.runners.iter().map(|it| &it.1);
        let best = cases
            .filter(|it| it.cycle_time() < to_beat)
            .min_by_key(|it| it.cycle_time())?;
        Some(Training {
            skill: best.training.clone()?,
            balance: best.row()?,
        })
    }
}
