//! Allowed stations: a task that lists some is at one of them, on either leg.

use super::{Built, Definition, Tasks};
use crate::balance::station::{Freedom, Load, Properties, Rule};
use crate::balance::{Evaluation, Plan};
use crate::line::Line;

pub(super) const DEFINITION: Definition = Definition {
    build: |tasks| Ok(build(tasks)),
    violations,
};

struct Allowed {
    /// Each task's stations, from 0 and rising.
    stations: Vec<Vec<usize>>,
}

fn build(tasks: &Tasks) -> Built {
    let line = tasks.line;
    let count = line.tasks.len();
    let stations = |&listed: &usize| {
        let numbers = line.tasks[listed].allowed_stations.iter();
        // No plan has more stations than tasks, so all higher numbers are equally out of reach.
        let mut stations: Vec<usize> = numbers.map(|number| (number - 1).min(count)).collect();
        stations.sort_unstable();
        stations.dedup();
        stations
    };
    line.has_allowed_stations().then(|| -> Box<dyn Rule> {
        Box::new(Allowed {
            stations: tasks.listed_at.iter().map(stations).collect(),
        })
    })
}

impl Rule for Allowed {
    fn name(&self) -> &'static str {
        "the allowed stations"
    }

    /// The distance of each task from its nearest station, which shows a local search the way there.
    fn breaches(&self, load: &Load, _crew: usize) -> usize {
        let distance = |task: usize| {
            let stations = self.stations[task].iter();
            stations.map(|it| it.abs_diff(load.station)).min()
        };
        load.tasks().filter_map(distance).sum()
    }

    fn admits(&self, load: &Load, task: usize, _crew: usize) -> bool {
        let stations = &self.stations[task];
        stations.is_empty() || stations.binary_search(&load.station).is_ok()
    }

    fn freedom(&self, task: usize, _cycle_time: i64) -> Freedom {
        if self.stations[task].is_empty() {
            Freedom::Free
        } else {
            Freedom::Movable
        }
    }

    fn properties(&self) -> Properties {
        let after = |station: Option<&usize>| station.map_or(0, |it| it + 1);
        let each = || self.stations.iter();
        Properties {
            ignores_legs: true,
            numbered_stations: after(each().filter_map(|it| it.last()).max()),
            required_stations: after(each().filter_map(|it| it.first()).max()),
            ..Properties::default()
        }
    }

    fn stations(&self, task: usize) -> &[usize] {
        &self.stations[task]
    }
}

fn violations(line: &Line, _: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let of_station = |k: usize| {
        let misplaced = (evaluation.tasks(line, k)).filter(move |task| !task.is_allowed_at(k + 1));
        misplaced.map(move |task| {
            let allowed = task.where_allowed();
            format!(
                "task {} is allowed only at {allowed}, not at {}",
                task.id,
                k + 1
            )
        })
    };
    (0..evaluation.loads.len()).flat_map(of_station).collect()
}
