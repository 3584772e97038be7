//! Skills: each station has a worker of its own, who is present and can do all its tasks.
//!
//! The searches see to the first part themselves. What a worker does to a station's time is part of the
//! station model.

use super::{Built, Definition, Tasks};
use crate::balance::station::{Freedom, Load, Properties, Rule};
use crate::balance::{Evaluation, LoadRule, Plan};
use crate::line::Line;
use crate::line::text::{excerpt, listed};

pub(super) const DEFINITION: Definition = Definition {
    build: |tasks| Ok(build(tasks)),
    violations,
};

struct Skills {
    /// Those present who can do each task, a bit for each.
    able: Vec<u128>,
}

fn build(tasks: &Tasks) -> Built {
    let able = tasks.team?.able.clone();
    Some(Box::new(Skills { able }))
}

impl Rule for Skills {
    fn name(&self) -> &'static str {
        "the skills"
    }

    fn breaches(&self, load: &Load, crew: usize) -> usize {
        load.tasks()
            .filter(|&task| !self.admits(load, task, crew))
            .count()
    }

    fn admits(&self, load: &Load, task: usize, _crew: usize) -> bool {
        load.worker()
            .is_none_or(|worker| self.able[task] >> worker & 1 == 1)
    }

    fn freedom(&self, _task: usize, _cycle_time: i64) -> Freedom {
        Freedom::Movable
    }

    fn properties(&self) -> Properties {
        Properties {
            ignores_legs: true,
            ..Properties::default()
        }
    }
}

/// A plan that may be overloaded may also have a station that no one stands at, as today's does once
/// someone is absent. Its tasks then take their standard times.
fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let mut found = Vec::new();
    for (k, station) in plan.stations.iter().enumerate() {
        let number = k + 1;
        let Some(name) = &station.worker else {
            let needs_one = line.has_workers() && plan.load_rule != LoadRule::None;
            found.extend(needs_one.then(|| format!("station {number} has no worker")));
            continue;
        };
        let who = excerpt(name);
        let Some(worker) = line.worker(name) else {
            found.push(format!(
                "station {number} has {who}, who is not among the line's workers"
            ));
            continue;
        };
        if plan.absent.contains(name) {
            found.push(format!("station {number} has {who}, who is absent"));
        }
        if let Some(other) = plan.stations[..k]
            .iter()
            .position(|it| it.worker == station.worker)
        {
            found.push(format!(
                "{who} stands at stations {} and {number}",
                other + 1
            ));
        }
        let unable = evaluation
            .tasks(line, k)
            .filter(|task| !worker.can_do(task));
        let ids: Vec<_> = unable.map(|task| excerpt(&task.id)).collect();
        if !ids.is_empty() {
            found.push(format!("{who} cannot do {}", listed("task", ids.iter())));
        }
    }
    found
}
