//! One cycle of a plan, which the top view, the yamazumi and the idle map all draw.

use crate::balance::{Evaluation, Move, Plan};
use crate::line::{Line, Task};
use crate::report::standard_work::MACHINE;
use crate::tui::canvas::{fit, width_of};

#[derive(Clone, Copy)]
pub(in crate::tui) struct PlanCycle<'a> {
    pub line: &'a Line,
    pub plan: &'a Plan,
    pub evaluation: &'a Evaluation,
    pub cycle: usize,
    /// A station, and one of its tasks in working order.
    pub selected: Option<(usize, usize)>,
    /// The tasks that a rebalance has moved.
    pub moves: Option<&'a [Move]>,
}

impl<'a> PlanCycle<'a> {
    /// The place in the line's list of a station's task, given in working order.
    pub fn task(self, station: usize, order: usize) -> usize {
        self.evaluation.placed_tasks[station][order].task
    }

    pub fn selected_task(self) -> Option<&'a Task> {
        let (station, order) = self.selected?;
        Some(self.evaluation.task(self.line, self.task(station, order)))
    }

    pub fn is_selected(self, station: usize) -> bool {
        self.selected.is_some_and(|selected| selected.0 == station)
    }

    pub fn is_overloaded(self, station: usize) -> bool {
        self.evaluation.loads[station][self.cycle] > self.plan.capacity(station)
    }

    /// The most tasks at any one station.
    pub fn most_tasks(self) -> i32 {
        self.evaluation
            .placed_tasks
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(1) as i32
    }

    pub fn move_of(self, task: &Task) -> Option<&'a Move> {
        self.moves?.iter().find(|moved| moved.id == task.id)
    }

    /// A square if the task has a machine, a dot if it is fixed to its station, and a star if it
    /// has moved.
    pub fn marks(self, task: usize) -> String {
        let task = &self.line.tasks[task];
        let marks = [
            task.is_machine().then_some(MACHINE),
            task.station.map(|_| "•"),
            self.move_of(task).map(|_| "*"),
        ];
        marks.into_iter().flatten().collect()
    }

    pub fn marked_id(self, task: usize) -> String {
        format!("{}{}", self.line.tasks[task].id, self.marks(task))
    }

    /// Where there is no room for both the stations and their workers, the workers' names tell more.
    pub fn label_within(self, station: usize, room: i32) -> String {
        let is_tight = || (0..self.plan.stations.len()).any(|k| width_of(&self.label(k)) > room);
        match &self.plan.stations[station].worker {
            Some(name) if is_tight() => fit(name, room),
            _ => fit(&self.label(station), room),
        }
    }

    /// A station's name, with its operators if they are several.
    pub fn label(self, station: usize) -> String {
        match self.plan.stations[station].operators {
            0 | 1 => self.plan.label(station),
            operators => format!("{}×{operators}", self.plan.label(station)),
        }
    }
}
