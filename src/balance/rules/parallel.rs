//! Parallel stations: a station whose longest task takes m > 1 cycles has m operators, plus the
//! line's extra ones, and a cycle time of capacity for each (Hamzadayı, chapter 4).

use super::{Built, Definition, Tasks};
use crate::balance::station::{Freedom, Load, Properties, Rule, ceil};
use crate::balance::{Evaluation, LoadRule, Plan};
use crate::error::{Result, refuse};
use crate::line::text::counted;
use crate::line::{Line, Time, limits};

pub(super) const DEFINITION: Definition = Definition { build, violations };

struct Parallel {
    extra_operators: usize,
    longest: Vec<i64>,
}

fn build(tasks: &Tasks) -> Result<Built> {
    let Some(extra_operators) = tasks.line.parallel else {
        return Ok(None);
    };
    if tasks.line.layout.is_two_sided() {
        refuse!(
            "the {} layout cannot have parallel stations; \
             remove `parallel` or choose u or straight",
            tasks.line.layout
        );
    }
    Ok(Some(Box::new(Parallel {
        extra_operators,
        longest: tasks.longest.to_vec(),
    })))
}

impl Rule for Parallel {
    fn name(&self) -> &'static str {
        "the parallel stations"
    }

    fn breaches(&self, _load: &Load, _crew: usize) -> usize {
        0
    }

    /// A long task takes its crew away with it, and the rest of its station may then not fit.
    fn freedom(&self, task: usize, cycle_time: i64) -> Freedom {
        if self.longest[task] > cycle_time {
            Freedom::Tied
        } else {
            Freedom::Free
        }
    }

    fn properties(&self) -> Properties {
        Properties {
            ignores_legs: true,
            sets_crews: true,
            ..Properties::default()
        }
    }

    fn crew(&self, tasks: &[usize], cycle_time: i64) -> usize {
        let longest = tasks
            .iter()
            .map(|&task| self.longest[task])
            .max()
            .unwrap_or(0);
        if longest > cycle_time {
            ceil(longest.into(), cycle_time.into()) as usize + self.extra_operators
        } else {
            1
        }
    }

    fn crew_breakpoints(&self, least: i64, operators: usize) -> Vec<i64> {
        let of_task = |&time: &i64| {
            let crews = 1..=operators.min(limits::OPERATORS);
            let cycle_times = crews.map(move |crew| ceil(time.into(), crew as i128));
            cycle_times.take_while(|&cycle_time| cycle_time > least)
        };
        self.longest.iter().flat_map(of_task).collect()
    }
}

/// The operators of a station whose longest task takes so long.
pub(in crate::balance) fn crew_for(line: &Line, longest: Time, cycle_time: Time) -> usize {
    let cycles = (longest.millionths() as u64).div_ceil(cycle_time.millionths() as u64) as usize;
    match line.parallel {
        Some(extra_operators) if cycles > 1 => cycles + extra_operators,
        _ => 1,
    }
}

/// The operators that each station's longest task calls for, over the models launched.
pub(in crate::balance) fn crews_needed(
    line: &Line,
    plan: &Plan,
    evaluation: &Evaluation,
) -> Vec<usize> {
    if line.parallel.is_none() {
        return vec![1; plan.stations.len()];
    }
    let models = evaluation.models();
    let crews = evaluation.placed_tasks.iter().map(|placed_tasks| {
        let tasks = placed_tasks.iter().map(|placed| &line.tasks[placed.task]);
        let times = tasks.flat_map(|task| models.iter().map(|&model| task.time(model)));
        crew_for(line, times.max().unwrap_or_default(), plan.cycle_time)
    });
    crews.collect()
}

/// Gives each station the operators that it needs.
pub(in crate::balance) fn assign_crews(line: &Line, plan: &mut Plan, evaluation: &Evaluation) {
    let crews = crews_needed(line, plan, evaluation);
    for (station, crew) in plan.stations.iter_mut().zip(crews) {
        station.operators = crew;
    }
}

/// A plan that may be overloaded keeps the operators that it has.
fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    if plan.load_rule == LoadRule::None || plan.layout.is_two_sided() {
        return Vec::new();
    }
    let mut found = Vec::new();
    for (k, needed) in crews_needed(line, plan, evaluation).into_iter().enumerate() {
        let operators = plan.stations[k].operators;
        if operators != needed {
            let needed = counted(needed, "operator");
            found.push(format!("station {} takes {needed}, not {operators}", k + 1));
        }
    }
    found
}
