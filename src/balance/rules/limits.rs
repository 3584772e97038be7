//! Limits: what a station's tasks use of something adds up to no more than its limit for each operator.

use super::{Built, Definition, Tasks};
use crate::balance::station::{Amounts, Freedom, Load, Properties, Rule};
use crate::balance::{Evaluation, Plan};
use crate::line::text::excerpt;
use crate::line::{Line, Time};

pub(super) const DEFINITION: Definition = Definition {
    build: |tasks| Ok(build(tasks)),
    violations,
};

struct Limits {
    all: Vec<Amounts>,
    /// For each, what a task that uses it takes on average.
    usual: Vec<u64>,
}

fn build(tasks: &Tasks) -> Built {
    let line = tasks.line;
    let amounts = |(name, limit): (&String, &Time)| {
        let used = |&listed: &usize| line.tasks[listed].use_of(name).millionths();
        Amounts {
            of_task: tasks.listed_at.iter().map(used).collect(),
            limit: limit.millionths(),
        }
    };
    let binds = |it: &Amounts| it.of_task.iter().sum::<i64>() > it.limit;
    let all: Vec<Amounts> = line.limits.iter().map(amounts).filter(binds).collect();
    let usual = |it: &Amounts| {
        let users = it.of_task.iter().filter(|&&amount| amount > 0).count();
        it.of_task.iter().sum::<i64>() as u64 / users as u64
    };
    let usual = all.iter().map(usual).collect();
    (!all.is_empty()).then(|| Box::new(Limits { all, usual }) as _)
}

fn room(amounts: &Amounts, load: &Load, crew: usize) -> i64 {
    let used: i64 = load.tasks().map(|task| amounts.of_task[task]).sum();
    amounts.limit.saturating_mul(crew as i64) - used
}

impl Rule for Limits {
    fn name(&self) -> &'static str {
        "the limits"
    }

    fn breaches(&self, load: &Load, crew: usize) -> usize {
        let excess = |it: &Amounts| (-room(it, load, crew)).max(0) as u64;
        let each = self.all.iter().zip(&self.usual);
        each.map(|(it, &usual)| excess(it).div_ceil(usual) as usize)
            .sum()
    }

    fn admits(&self, load: &Load, task: usize, crew: usize) -> bool {
        let fits = |it: &Amounts| it.of_task[task] == 0 || it.of_task[task] <= room(it, load, crew);
        self.all.iter().all(fits)
    }

    fn freedom(&self, task: usize, _cycle_time: i64) -> Freedom {
        if self.all.iter().all(|it| it.of_task[task] == 0) {
            Freedom::Free
        } else {
            Freedom::Movable
        }
    }

    fn properties(&self) -> Properties {
        let operators = |it: &Amounts| {
            (it.of_task.iter().sum::<i64>() as u64).div_ceil(it.limit.max(1) as u64) as usize
        };
        Properties {
            ignores_legs: true,
            least_operators: self.all.iter().map(operators).max().unwrap_or(0),
            ..Properties::default()
        }
    }

    fn amounts(&self) -> &[Amounts] {
        &self.all
    }
}

fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let mut found = Vec::new();
    for (k, station) in plan.stations.iter().enumerate() {
        for (name, limit) in &line.limits {
            let (used, most) = (
                evaluation.used(line, k, name),
                limit.times(station.operators.max(1)),
            );
            if used > most {
                found.push(format!(
                    "station {} uses {used} of {}, against a limit of {most}",
                    k + 1,
                    excerpt(name)
                ));
            }
        }
    }
    found
}
