//! Standard work: each machine keeps up with the cycle.
//!
//! That does not depend on where a task is, so the searches get no rule: it bounds their cycle time.
//! What walking and machines do to a station's time is part of the station model.

use super::Definition;
use crate::balance::{Evaluation, LoadRule, Plan};
use crate::line::Line;

pub(super) const DEFINITION: Definition = Definition {
    build: |_| Ok(None),
    violations,
};

fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let models = evaluation.models();
    let tasks = (0..line.tasks.len())
        .map(|task| evaluation.task(line, task))
        .filter(|_| plan.load_rule != LoadRule::None);
    let late = tasks.filter_map(|task| line.falls_behind(task, &models, plan.cycle_time));
    late.collect()
}
