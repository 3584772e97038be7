//! What a two-sided layout cannot have, and what a risk cannot be combined with.

use super::{Built, Definition, Tasks};
use crate::balance::{Evaluation, LoadRule, Plan};
use crate::error::{Error, Result};
use crate::line::fields::{ALLOWED_STATIONS, TOOLS, UNATTENDED, WALK};
use crate::line::text::excerpt;
use crate::line::{Layout, Line};

pub(super) const DEFINITION: Definition = Definition { build, violations };

pub(in crate::balance) const RISK_ON_AVERAGE: &str = "a risk is kept in each cycle, which the load \
    rule average does not look at; use every-cycle or any-order, or remove the risk";

fn build(tasks: &Tasks) -> Result<Built> {
    let refusal = refusal_of_layout(tasks.line, tasks.line.layout);
    refusal.map_or(Ok(None), |message| Err(Error::input(message)))
}

/// Why the layout cannot have the line's fields, if it cannot.
pub(crate) fn refusal_of_layout(line: &Line, layout: Layout) -> Option<String> {
    if !layout.is_two_sided() {
        return None;
    }
    let fields = [
        (WALK, "walking", "the walk"),
        (UNATTENDED, "unattended time", "that"),
        (TOOLS, "tools", "those"),
        (ALLOWED_STATIONS, "allowed stations", "those"),
    ];
    let of_a_task = fields.into_iter().find_map(|(field, what, which)| {
        let task = line.tasks.iter().find(|task| field.is_set(task))?;
        Some((what, format!("{which} of task {}", excerpt(&task.id))))
    });
    let (what, which) = of_a_task
        .or_else(|| {
            line.has_walking()
                .then(|| ("walking", "the crossing".into()))
        })
        .or_else(|| line.has_workers().then(|| ("workers", "them".into())))
        .or_else(|| line.risk.map(|_| ("a risk", "it".into())))?;
    Some(format!(
        "the {layout} layout cannot have {what}; remove {which} or choose u or straight"
    ))
}

fn violations(line: &Line, plan: &Plan, _: &Evaluation) -> Vec<String> {
    let mut found = Vec::from_iter(refusal_of_layout(line, plan.layout));
    if plan.load_rule == LoadRule::Average && plan.risk_on(line).is_some() {
        found.push(RISK_ON_AVERAGE.into());
    }
    found
}
