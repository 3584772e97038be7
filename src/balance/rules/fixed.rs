//! Fixed stations: a task with a `station` is at the station of that number, on either leg.

use super::{Built, Definition, Tasks};
use crate::balance::station::{Freedom, Load, Properties, Rule};
use crate::balance::{Evaluation, Plan};
use crate::error::{Result, refuse};
use crate::line::Line;

pub(super) const DEFINITION: Definition = Definition { build, violations };

struct Fixed {
    /// Each task's station, from 0.
    station: Vec<Option<usize>>,
}

fn build(tasks: &Tasks) -> Result<Built> {
    let line = tasks.line;
    let Some(task) = line.tasks.iter().find(|task| task.station.is_some()) else {
        return Ok(None);
    };
    if line.layout.is_two_sided() {
        refuse!(
            "the {} layout cannot have fixed stations; free task {} or choose u or straight",
            line.layout,
            task.id
        );
    }
    let station = |&listed: &usize| line.tasks[listed].station.map(|number| number - 1);
    Ok(Some(Box::new(Fixed {
        station: tasks.listed_at.iter().map(station).collect(),
    })))
}

impl Rule for Fixed {
    fn name(&self) -> &'static str {
        "the fixed stations"
    }

    /// The distance of each task from its station, which shows a local search the way there.
    fn breaches(&self, load: &Load, _crew: usize) -> usize {
        let fixed = load.tasks().filter_map(|task| self.station[task]);
        fixed.map(|station| station.abs_diff(load.station)).sum()
    }

    fn admits(&self, load: &Load, task: usize, _crew: usize) -> bool {
        self.station[task].is_none_or(|station| station == load.station)
    }

    fn freedom(&self, task: usize, _cycle_time: i64) -> Freedom {
        if self.station[task].is_some() {
            Freedom::Tied
        } else {
            Freedom::Free
        }
    }

    fn properties(&self) -> Properties {
        let last = self.station.iter().flatten().max();
        let stations = last.map_or(0, |last| last + 1);
        Properties {
            ignores_legs: true,
            numbered_stations: stations,
            required_stations: stations,
            ..Properties::default()
        }
    }

    fn stations(&self, task: usize) -> &[usize] {
        self.station[task].as_slice()
    }
}

fn violations(line: &Line, plan: &Plan, _: &Evaluation) -> Vec<String> {
    let station_of = plan.station_of();
    let misplaced = line.tasks.iter().filter_map(|task| {
        let fixed = task.station?;
        let actual = station_of.get(task.id.as_str())? + 1;
        let id = &task.id;
        (fixed != actual).then(|| format!("task {id} is fixed to station {fixed}, not {actual}"))
    });
    misplaced.collect()
}
