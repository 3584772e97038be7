//! Why tools, limits or allowed stations leave a line with no plan.

use std::collections::{BTreeMap, BTreeSet};

use super::Conditions;
use super::capacity::Capacity;
use crate::line::fields::{ALLOWED_STATIONS, TOOLS, USES};
use crate::line::text::{counted, excerpt, listed, listing};
use crate::line::{Fault, Line, Place, Task, Time};

/// Each set of allowed stations is held against all tasks, so only so many are.
const MOST_SETS: usize = 200;

struct Equipment<'a> {
    line: &'a Line,
    capacity: Option<Capacity<'a>>,
    /// The largest that any station can have, if there is a limit to that.
    crew: Option<usize>,
    found: Vec<Fault>,
}

pub(super) fn conflicts(line: &Line, conditions: Conditions) -> Vec<Fault> {
    if !line.limits_equipment() {
        return Vec::new();
    }
    let capacity = Capacity::of(line, conditions);
    let mut equipment = Equipment {
        line,
        crew: (capacity.as_ref().map(Capacity::crew)).or(line.parallel.is_none().then_some(1)),
        capacity,
        found: Vec::new(),
    };
    let mut zones: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (task, zone) in line.zones().into_iter().enumerate() {
        zones.entry(zone).or_default().push(task);
    }
    zones
        .values()
        .for_each(|tasks| equipment.at_one_station(tasks));
    equipment.stock();
    equipment.head_count(conditions.most_operators);
    if equipment.found.is_empty() {
        equipment.allowed_stations();
    }
    equipment.found
}

impl Equipment<'_> {
    fn add(&mut self, place: Place, message: String) {
        self.found.push(Fault { place, message });
    }

    fn named(&self, tasks: &[usize]) -> String {
        listed(
            "task",
            tasks.iter().map(|&task| excerpt(&self.line.tasks[task].id)),
        )
    }

    /// The first limit that so many stations cannot keep with these tasks: "9 of space, against a limit
    /// of 8".
    fn past_limit(&self, tasks: &[usize], stations: usize) -> Option<String> {
        let operators = self.crew? * stations;
        self.line.limits.iter().find_map(|(name, limit)| {
            let used: Time = tasks
                .iter()
                .map(|&it| self.line.tasks[it].use_of(name))
                .sum();
            let most = limit.times(operators);
            (used > most).then(|| format!("{used} of {}, against a limit of {most}", excerpt(name)))
        })
    }

    /// One task, or a `together` group.
    fn at_one_station(&mut self, tasks: &[usize]) {
        let line = self.line;
        let each = || tasks.iter().map(|&task| &line.tasks[task]);
        let (who, ending, remedy) = match tasks {
            [_] => (self.named(tasks), "s", "split the task"),
            _ => (
                format!("{}, which must be together,", self.named(tasks)),
                "",
                "split the group",
            ),
        };
        if let Some(excess) = self.past_limit(tasks, 1) {
            let message = format!("{who} use{ending} {excess}; {remedy} or raise the limit");
            self.add(Place::Task(tasks[0], USES), message);
        }
        let tools: BTreeSet<&String> = each().flat_map(|task| &task.tools).collect();
        if let Some(most) = line.tools_per_station.filter(|&most| tools.len() > most) {
            let message = format!(
                "{who} need{ending} {} ({}), against a limit of {most} for a station; {remedy} or \
                 raise the limit",
                counted(tools.len(), "tool"),
                listing(tools.iter().map(|tool| excerpt(tool)))
            );
            self.add(Place::Task(tasks[0], TOOLS), message);
        }
        let suits = |station: usize| {
            let takes = |task: &Task| {
                task.is_allowed_at(station) && task.station.is_none_or(|it| it == station)
            };
            each().all(takes)
        };
        let bound = tasks
            .iter()
            .find(|&&task| !line.tasks[task].allowed_stations.is_empty());
        if let Some(&task) =
            bound.filter(|&&it| !line.tasks[it].allowed_stations.iter().copied().any(suits))
        {
            let message =
                format!("{who} have no station at which all are allowed; {remedy} or allow one");
            self.add(Place::Task(task, ALLOWED_STATIONS), message);
        }
    }

    fn stock(&mut self) {
        for (tool, tasks) in self.line.tool_users() {
            let Some(&stock) = self.line.tool_stock.get(tool) else {
                continue;
            };
            let (who, tool) = (self.named(&tasks), excerpt(tool));
            let excess = |it: &Capacity| it.excess(&it.work(&tasks), stock, false);
            if stock == 0 {
                let message = format!("there is no {tool} in stock for {who}; raise its stock");
                self.add(Place::ToolStock, message);
            } else if let Some(excess) = self.capacity.as_ref().and_then(excess) {
                let message = format!(
                    "the stock of {stock} of {tool} is too small for {who}: {excess}; raise it or \
                     the cycle time"
                );
                self.add(Place::ToolStock, message);
            }
        }
    }

    fn head_count(&mut self, operators: Option<usize>) {
        let line = self.line;
        let tasks = line.tasks.len();
        let (most, limit) = match operators.filter(|&it| it < tasks) {
            Some(most) => (most, counted(most, "operator")),
            None => (tasks, counted(tasks, "task")),
        };
        for (t, task) in line.tasks.iter().enumerate() {
            if task.allowed_stations.iter().min() > Some(&most) {
                let message = format!(
                    "task {} is allowed only at {}, but the line has only {limit}; allow an earlier one",
                    excerpt(&task.id),
                    task.where_allowed()
                );
                self.add(Place::Task(t, ALLOWED_STATIONS), message);
            }
        }
        let Some(operators) = operators else { return };
        for (name, limit) in &line.limits {
            let used: Time = line.tasks.iter().map(|task| task.use_of(name)).sum();
            if used > limit.times(operators) {
                let message = format!(
                    "the tasks use {used} of {} in all, too much for {} at a limit of {limit}; raise \
                     it or allow more operators",
                    excerpt(name),
                    counted(operators, "operator")
                );
                self.add(Place::Limits, message);
            }
        }
    }

    /// Hall's condition, for each set of stations that some task lists.
    fn allowed_stations(&mut self) {
        let line = self.line;
        let sets: Vec<BTreeSet<usize>> = (line.tasks.iter())
            .map(|task| match task.station {
                Some(station) => BTreeSet::from([station]),
                None => task.allowed_stations.iter().copied().collect(),
            })
            .collect();
        let is_listed =
            |&task: &usize| line.tasks[task].station.is_none() && !sets[task].is_empty();
        let listed = (0..sets.len()).filter(is_listed);
        let distinct: BTreeMap<&BTreeSet<usize>, usize> =
            listed.map(|task| (&sets[task], task)).collect();
        for (set, task) in distinct.into_iter().take(MOST_SETS) {
            let is_within = |&task: &usize| !sets[task].is_empty() && sets[task].is_subset(set);
            let tasks: Vec<usize> = (0..sets.len()).filter(is_within).collect();
            let by_time = |it: &Capacity| it.excess(&it.work(&tasks), set.len(), false);
            let excess = self
                .capacity
                .as_ref()
                .and_then(by_time)
                .map(|it| it.to_string());
            if let Some(excess) = excess.or_else(|| self.past_limit(&tasks, set.len())) {
                let message = format!(
                    "{} must fit {}, but it comes to {excess}; allow more stations",
                    self.named(&tasks),
                    line.tasks[task].where_allowed()
                );
                return self.add(Place::Task(task, ALLOWED_STATIONS), message);
            }
        }
    }
}
