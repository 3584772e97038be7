//! Tools: a station has no more kinds than the line allows, and the plan no more copies than are in stock.
//!
//! The stock is no matter of one station, so the searches count it themselves, by [`Tools`]. This rule
//! only tells them which tasks it concerns.

use std::collections::BTreeMap;

use super::{Built, Definition, Tasks};
use crate::balance::station::{Freedom, Load, Properties, Rule, Tools};
use crate::balance::{Evaluation, Plan};
use crate::line::Line;
use crate::line::text::{counted, excerpt, listed, listing};

pub(super) const DEFINITION: Definition = Definition {
    build: |tasks| Ok(build(tasks)),
    violations,
};

struct Tooling {
    tools: Tools,
    /// `None` if a station could have them all.
    per_station: Option<usize>,
}

fn build(tasks: &Tasks) -> Built {
    let tools = tasks.tools?;
    let per_station = (tasks.line.tools_per_station).filter(|&most| most < tools.users.len());
    (per_station.is_some() || !tools.stock.is_empty()).then(|| -> Box<dyn Rule> {
        Box::new(Tooling {
            tools: tools.clone(),
            per_station,
        })
    })
}

impl Rule for Tooling {
    fn name(&self) -> &'static str {
        "the tools"
    }

    fn breaches(&self, load: &Load, _crew: usize) -> usize {
        (self.per_station).map_or(0, |most| {
            self.tools.kinds(|| load.tasks()).saturating_sub(most)
        })
    }

    fn admits(&self, load: &Load, task: usize, _crew: usize) -> bool {
        let fits = |most: usize| self.tools.kinds(|| load.tasks().chain([task])) <= most;
        !self.tools.has_any(task) || self.per_station.is_none_or(fits)
    }

    fn freedom(&self, task: usize, _cycle_time: i64) -> Freedom {
        let is_counted = self.per_station.is_some() && self.tools.has_any(task);
        if is_counted || self.tools.stocked(task) != 0 {
            Freedom::Movable
        } else {
            Freedom::Free
        }
    }

    fn properties(&self) -> Properties {
        let kinds = self.tools.users.len();
        Properties {
            ignores_legs: true,
            least_stations: self.per_station.map_or(0, |most| kinds.div_ceil(most)),
            ..Properties::default()
        }
    }
}

fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let mut found = Vec::new();
    let mut stations: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for k in 0..plan.stations.len() {
        let tools = evaluation.tools(line, k);
        if let Some(most) = line.tools_per_station.filter(|&most| tools.len() > most) {
            found.push(format!(
                "station {} has {} ({}), against a limit of {most}",
                k + 1,
                counted(tools.len(), "tool"),
                listing(tools.iter().map(|tool| excerpt(tool)))
            ));
        }
        for tool in tools {
            stations.entry(tool).or_default().push(k);
        }
    }
    for (tool, stations) in stations {
        let copies: usize = stations
            .iter()
            .map(|&k| plan.stations[k].operators.max(1))
            .sum();
        if let Some(stock) = line.tool_stock.get(tool).filter(|&&stock| copies > stock) {
            found.push(format!(
                "the plan needs {copies} of {} (at {}), against a stock of {stock}",
                excerpt(tool),
                listed("station", stations.iter().map(|k| (k + 1).to_string()))
            ));
        }
    }
    found
}
