//! Standard work: each machine keeps up with the cycle, and a two-sided line has neither walking nor
//! machines.
//!
//! Neither depends on where a task is, so the searches get no rule: the first bounds their cycle time.
//! What walking and machines do to a station's time is part of the station model.

use super::{Built, Definition, Tasks};
use crate::balance::{Evaluation, LoadRule, Plan};
use crate::error::{Error, Result};
use crate::line::text::excerpt;
use crate::line::{Layout, Line, Time};

pub(super) const DEFINITION: Definition = Definition { build, violations };

fn build(tasks: &Tasks) -> Result<Built> {
    let refusal = refusal_of_layout(tasks.line, tasks.line.layout);
    refusal.map_or(Ok(None), |message| Err(Error::input(message)))
}

/// Why the layout cannot have the line's fields, if it cannot.
pub(crate) fn refusal_of_layout(line: &Line, layout: Layout) -> Option<String> {
    if !layout.is_two_sided() {
        return None;
    }
    let mut tasks = line.tasks.iter();
    let (what, field) = match tasks.find(|task| task.is_machine() || task.walk > Time::ZERO) {
        Some(task) if task.is_machine() => (
            "unattended time",
            format!("that of task {}", excerpt(&task.id)),
        ),
        Some(task) => ("walking", format!("the walk of task {}", excerpt(&task.id))),
        None if line.has_walking() => ("walking", "the crossing".into()),
        None => return None,
    };
    Some(format!(
        "the {layout} layout cannot have {what}; remove {field} or choose u or straight"
    ))
}

fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let mut found = Vec::from_iter(refusal_of_layout(line, plan.layout));
    if plan.load_rule != LoadRule::None {
        let models = evaluation.models();
        let tasks = line.tasks.iter();
        found.extend(tasks.filter_map(|task| line.falls_behind(task, &models, plan.cycle_time)));
    }
    found
}
