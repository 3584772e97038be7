//! Why fixed stations, zoning or equipment leave a line with no plan, as far as that takes no search.
//!
//! A conflict is a proof, so a line that has a plan never has one. A line may have neither.
//! Rules that contradict each other as they are written are among the line's faults.

mod capacity;
mod equipment;
mod graph;
mod legs;
mod ranges;

use self::capacity::Capacity;
use self::legs::Legs;
use self::ranges::Ranges;
use super::LoadRule;
use crate::error::{Error, Result};
use crate::line::fields::STATION;
use crate::line::text::{counted, excerpt, listing};
use crate::line::{Fault, Line, Place, Precedence, Side, Time};

/// What a plan must keep besides the line's own rules.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Conditions {
    pub load_rule: LoadRule,
    /// `None` where any will do.
    pub cycle_time: Option<Time>,
    pub most_operators: Option<usize>,
}

/// The conflicts of a line that has no faults, each at a cell that could resolve it.
///
/// Each step builds on those before it, so the first that finds any is the last.
pub(crate) fn conflicts(line: &Line, conditions: Conditions) -> Vec<Fault> {
    let line = &*line.at_fastest();
    let first_fixed = line.tasks.iter().position(|task| task.station.is_some());
    if let Some(task) = first_fixed.filter(|_| line.layout.is_two_sided()) {
        return vec![Fault {
            place: Place::Task(task, STATION),
            message: format!(
                "task {} is fixed to a station, which a two-sided line does not number; \
                 free it or change the layout",
                excerpt(&line.tasks[task].id)
            ),
        }];
    }
    let of_equipment = equipment::conflicts(line, conditions);
    if !of_equipment.is_empty() {
        return of_equipment;
    }
    if first_fixed.is_none() && line.together.is_empty() && line.apart.is_empty() {
        return Vec::new();
    }
    let ties = Ties::of(line);
    let mut found = ties.on_both_sides();
    if let Some(operators) = conditions.most_operators {
        found.extend(ties.beyond_head_count(operators));
    }
    if !found.is_empty() {
        return found;
    }
    let capacity = Capacity::of(line, conditions);
    let legs = match Legs::of(&ties, capacity.as_ref()) {
        Ok(legs) => legs,
        Err(conflict) => return vec![conflict],
    };
    let ranges = Ranges::of(&ties, &legs);
    let capacity = capacity.as_ref();
    let steps: [&dyn Fn() -> Vec<Fault>; 5] = [
        &|| ranges.out_of_order(),
        &|| ranges.not_apart(),
        &|| capacity.map_or_else(Vec::new, |it| ranges.overloaded_stations(it)),
        &|| {
            capacity
                .and_then(|it| ranges.overloaded_stretch(it))
                .into_iter()
                .collect()
        },
        &|| ranges.empty_station().into_iter().collect(),
    ];
    let mut findings = steps.iter().map(|step| step());
    findings.find(|it| !it.is_empty()).unwrap_or_default()
}

/// The first conflict, as an error.
pub(super) fn check(line: &Line, conditions: Conditions) -> Result<()> {
    let first = conflicts(line, conditions).into_iter().next();
    first.map_or(Ok(()), |it| Err(Error::impossible(&it.message)))
}

/// The fixed tasks and the groups in brackets, for an impossibility that only a search has proved.
pub(super) fn rules_in_play(line: &Line) -> String {
    let fixed = line.tasks.iter().filter_map(|task| {
        let station = task.station?;
        Some(format!("task {} at station {station}", excerpt(&task.id)))
    });
    let groups = |kind: &str, groups: &[Vec<String>]| {
        let ids = |group: &[String]| listing(group.iter().map(|id| excerpt(id)));
        let numbered = (1..).zip(groups);
        listing(numbered.map(|(g, group)| format!("{kind} group {g} [{}]", ids(group))))
    };
    let mut lists = vec![
        listing(fixed),
        groups("together", &line.together),
        groups("apart", &line.apart),
    ];
    lists.retain(|list| !list.is_empty());
    if lists.is_empty() {
        return String::new();
    }
    format!(" ({})", lists.join("; "))
}

/// What the line says outright of where its tasks go. Tasks go by their place in [`Line::tasks`].
struct Ties<'a> {
    line: &'a Line,
    graph: Precedence,
    /// Each task's zone, by its first task: the `together` groups, merged where they overlap.
    zone: Vec<usize>,
    /// The first task of each `together` group.
    group_heads: Vec<Option<usize>>,
    /// For each task, the one whose fixed station it shares: itself, or one of its zone.
    anchor: Vec<Option<usize>>,
    /// The tasks that have an anchor, by rising station.
    fixed: Vec<usize>,
}

impl<'a> Ties<'a> {
    fn of(line: &'a Line) -> Self {
        let zone = line.zones();
        let tasks = 0..line.tasks.len();
        let is_fixed = |&t: &usize| line.tasks[t].station.is_some();
        let mut of_zone = vec![None; zone.len()];
        for task in tasks.clone().filter(is_fixed) {
            of_zone[zone[task]].get_or_insert(task);
        }
        let anchor = |task: usize| Some(task).filter(is_fixed).or(of_zone[zone[task]]);
        let anchor: Vec<_> = tasks.clone().map(anchor).collect();
        let mut fixed: Vec<usize> = tasks.filter(|&task| anchor[task].is_some()).collect();
        fixed.sort_by_key(|&task| anchor[task].map(|anchor| line.tasks[anchor].station));
        let index = line.task_index();
        let head = |group: &Vec<String>| index.get(group.first()?.as_str()).copied();
        Self {
            line,
            graph: Precedence::of(line),
            group_heads: line.together.iter().map(head).collect(),
            zone,
            anchor,
            fixed,
        }
    }

    /// Counted from 1.
    fn station(&self, task: usize) -> Option<usize> {
        self.line.tasks[self.anchor[task]?].station
    }

    fn id(&self, task: usize) -> String {
        excerpt(&self.line.tasks[task].id).into()
    }

    /// "task a" or "tasks a, b".
    fn named(&self, tasks: &[usize]) -> String {
        let plural = if tasks.len() == 1 { "" } else { "s" };
        let ids = listing(tasks.iter().map(|&task| self.id(task)));
        format!("task{plural} {ids}")
    }

    /// "fixed to station 2", of a task that has an anchor.
    fn whereabouts(&self, task: usize) -> String {
        let station = self.station(task).unwrap_or_default();
        match self.anchor[task].filter(|&anchor| anchor != task) {
            Some(anchor) => format!("with {} at station {station}", self.id(anchor)),
            None => format!("fixed to station {station}"),
        }
    }

    /// The number of the first `together` group of a task's zone, from 0.
    fn group_of(&self, task: usize) -> usize {
        let is_own = |head: &Option<usize>| head.is_some_and(|it| self.zone[it] == self.zone[task]);
        self.group_heads.iter().position(is_own).unwrap_or(0)
    }

    /// At the cell that fixes the task, or else at its group.
    fn conflict(&self, task: usize, message: String) -> Fault {
        let place = match self.anchor[task] {
            Some(anchor) => Place::Task(anchor, STATION),
            None => Place::Together(self.group_of(task)),
        };
        Fault { place, message }
    }

    /// Even an operator with two workplaces has them on one side.
    fn on_both_sides(&self) -> Vec<Fault> {
        if !self.line.layout.is_two_sided() {
            return Vec::new();
        }
        let mut sides = vec![[None; 2]; self.zone.len()];
        for (t, task) in self.line.tasks.iter().enumerate() {
            if task.side != Side::Either {
                sides[self.zone[t]][usize::from(task.side == Side::Right)].get_or_insert(t);
            }
        }
        let conflict = |&[left, right]: &[Option<usize>; 2]| {
            let message = format!(
                "together group {} gives one operator task {} on the left and task {} on the \
                 right; split the group or change a side",
                self.group_of(left.zip(right)?.0) + 1,
                self.id(left?),
                self.id(right?)
            );
            Some(self.conflict(left?, message))
        };
        sides.iter().filter_map(conflict).collect()
    }

    fn beyond_head_count(&self, operators: usize) -> Vec<Fault> {
        let limit = format!("the line has only {}", counted(operators, "operator"));
        let is_beyond = |&&task: &&usize| {
            self.anchor[task] == Some(task) && self.station(task) > Some(operators)
        };
        let fixed = self.fixed.iter().filter(is_beyond).map(|&task| {
            let message = format!(
                "task {} is {}, but {limit}; free it or allow more operators",
                self.id(task),
                self.whereabouts(task)
            );
            self.conflict(task, message)
        });
        let groups = self.line.apart.iter().enumerate();
        let apart = groups
            .filter(|(_, group)| group.len() > operators)
            .map(|(g, group)| Fault {
                place: Place::Apart(g),
                message: format!(
                    "apart group {} needs {} stations, but {limit}; \
                     shorten the group or allow more operators",
                    g + 1,
                    group.len()
                ),
            });
        fixed.chain(apart).collect()
    }
}
