//! Looks ahead to the tasks that must be placed by a certain station.
//!
//! On its front leg a task needs all its predecessors at or before its station; on the back leg of
//! a U, all its successors. If neither can be had with the capacity up to its last station, the
//! partial plan is dead. That holds under every load rule, since weights are mean times.

use super::graph::Graph;
use super::picks::has;
use crate::balance::problem::Problem;
use crate::balance::station::{BACK, FRONT};

/// Only so many of the nearest deadlines are checked, so that a node's cost has a limit.
const CHECKED: usize = 8;

/// Tasks have the graph's numbers.
pub(super) struct Deadlines {
    /// Each last station with its task, rising.
    list: Vec<(usize, usize)>,
    ends: &'static [usize],
    /// The most weight that any station holds.
    capacity: i64,
}

impl Deadlines {
    /// `None` if no task has one.
    pub fn of(problem: &Problem, graph: &Graph, cycle_time: i64) -> Option<Self> {
        let rules = problem.rules();
        if rules.properties.numbered_stations == 0 {
            return None;
        }
        let deadline = |task: usize| Some((rules.latest_station(graph.task[task])?, task));
        let mut list: Vec<_> = (0..graph.task.len()).filter_map(deadline).collect();
        list.sort_unstable();
        let largest_crew = problem.largest_crew(cycle_time);
        Some(Self {
            list,
            ends: if problem.is_u() {
                &[FRONT, BACK]
            } else {
                &[FRONT]
            },
            capacity: graph.capacity(problem.capacity(largest_crew, cycle_time)),
        })
    }

    /// Whether they may still be met, with these tasks placed at this station and before.
    pub fn may_be_met(&self, graph: &Graph, placed: &[u64], station: usize) -> bool {
        let later = &self.list[self.list.partition_point(|&(last, _)| last <= station)..];
        later.iter().take(CHECKED).all(|&(last, task)| {
            let capacity = self.capacity.saturating_mul((last - station) as i64);
            has(placed, task)
                || self.ends.iter().any(|&end| {
                    let unplaced = graph.waits_for_all[end][task]
                        .ones()
                        .filter(|&t| !has(placed, t));
                    graph.weight[task] + unplaced.map(|t| graph.weight[t]).sum::<i64>() <= capacity
                })
        })
    }

    /// For each task, the earliest deadline that it serves, if each such task goes on the leg where
    /// it waits for less.
    pub fn served(&self, graph: &Graph) -> Vec<Option<usize>> {
        let mut served = vec![None; graph.task.len()];
        for &(last, task) in &self.list {
            let weight = |end: usize| graph.positional_weight[end][task];
            let lighter = self
                .ends
                .iter()
                .copied()
                .min_by(|&a, &b| weight(a).total_cmp(&weight(b)));
            for other in graph.waits_for_all[lighter.unwrap_or(FRONT)][task]
                .ones()
                .chain([task])
            {
                served[other].get_or_insert(last);
            }
        }
        served
    }
}
