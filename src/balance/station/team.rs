//! The workers who are present.
//!
//! The station model's tables have a block of rows for the fastest times of each task, on which all
//! bounds rest, and then one for each worker. A load reads the block of its own worker.

use crate::line::{Line, Mix, Task};

/// Only a line with workers has one. Workers are numbered among those present.
pub(in crate::balance) struct Team {
    pub names: Vec<String>,
    /// Those who can do each task, a bit for each.
    pub able: Vec<u128>,
    /// For each worker, the last before them who has the same times and skills.
    twins: Vec<Option<usize>>,
    /// A row for each worker: the shortest cycle with which each task's machine keeps up.
    /// Empty if there is no machine.
    machine_cycles: Vec<i64>,
}

impl Team {
    /// `versions` has each worker's tasks, in the problem's order.
    pub fn new(line: &Line, mix: &Mix, listed_at: &[usize], versions: &[Vec<Task>]) -> Self {
        let workers: Vec<_> = line.present().collect();
        let able = |&listed: &usize| {
            let able = (0..workers.len()).filter(|&it| workers[it].can_do(&line.tasks[listed]));
            able.fold(0, |bits, worker| bits | 1 << worker)
        };
        let able: Vec<u128> = listed_at.iter().map(able).collect();
        let are_alike = |a: usize, b: usize| {
            versions[a]
                .iter()
                .zip(&versions[b])
                .all(|(own, other)| own.times == other.times)
                && able.iter().all(|bits| bits >> a & 1 == bits >> b & 1)
        };
        let has_machines = line.has_machines();
        let machines = versions.iter().flatten().filter(|_| has_machines);
        Self {
            names: workers.iter().map(|worker| worker.name.clone()).collect(),
            twins: (0..workers.len())
                .map(|own| (0..own).rfind(|&other| are_alike(own, other)))
                .collect(),
            machine_cycles: machines
                .map(|task| task.machine_cycle(&mix.models).millionths())
                .collect(),
            able,
        }
    }

    pub fn size(&self) -> usize {
        self.names.len()
    }

    pub fn has_machines(&self) -> bool {
        !self.machine_cycles.is_empty()
    }

    #[inline]
    pub fn machine_cycle(&self, worker: usize, task: usize) -> i64 {
        self.machine_cycles
            .get(worker * self.able.len() + task)
            .copied()
            .unwrap_or(0)
    }

    /// Those who are not in `used`, a bit for each.
    pub fn free(&self, used: u128) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.size()).filter(move |&worker| used >> worker & 1 == 0)
    }

    /// Those of them whom a search may take next, since it takes twins in their order.
    pub fn next(&self, used: u128) -> impl Iterator<Item = usize> {
        let is_due =
            move |&worker: &usize| self.twins[worker].is_none_or(|twin| used >> twin & 1 == 1);
        self.free(used).filter(is_due)
    }
}
