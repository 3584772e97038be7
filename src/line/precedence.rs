//! The precedence graph over task indices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Line;

/// Immediate predecessors and successors, by a task's place in [`Line::tasks`].
#[derive(Debug, Clone)]
pub(crate) struct Precedence {
    pub predecessors: Vec<Vec<usize>>,
    pub successors: Vec<Vec<usize>>,
}

impl Precedence {
    /// Passes over predecessors that name no task, so that an unfinished line has a graph too.
    pub fn of(line: &Line) -> Self {
        let index = line.task_index();
        let known = |ids: &[String]| {
            ids.iter()
                .filter_map(|id| index.get(id.as_str()).copied())
                .collect()
        };
        Self::from_predecessors(line.tasks.iter().map(|task| known(&task.after)).collect())
    }

    pub fn from_predecessors(mut predecessors: Vec<Vec<usize>>) -> Self {
        let mut successors = vec![Vec::new(); predecessors.len()];
        for (task, listed) in predecessors.iter_mut().enumerate() {
            listed.sort_unstable();
            listed.dedup();
            for &predecessor in &*listed {
                successors[predecessor].push(task);
            }
        }
        Self {
            predecessors,
            successors,
        }
    }

    /// A working order that keeps to the listed order where it can,
    /// or else a loop, in the direction of the work.
    pub fn order(&self) -> Result<Vec<usize>, Vec<usize>> {
        let mut waiting: Vec<usize> = self.predecessors.iter().map(Vec::len).collect();
        let mut ready: BinaryHeap<_> = (0..waiting.len())
            .filter(|&task| waiting[task] == 0)
            .map(Reverse)
            .collect();
        let mut order = Vec::with_capacity(waiting.len());
        while let Some(Reverse(task)) = ready.pop() {
            order.push(task);
            for &next in &self.successors[task] {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(Reverse(next));
                }
            }
        }
        match waiting.iter().position(|&count| count > 0) {
            None => Ok(order),
            Some(stuck) => Err(self.loop_behind(stuck, &waiting)),
        }
    }

    /// Every stuck task has a stuck predecessor, so walking backwards must come round.
    fn loop_behind(&self, mut task: usize, waiting: &[usize]) -> Vec<usize> {
        let mut seen_at = vec![None; waiting.len()];
        let mut path = Vec::new();
        while seen_at[task].is_none() {
            seen_at[task] = Some(path.len());
            path.push(task);
            task = self.predecessors[task]
                .iter()
                .copied()
                .find(|&p| waiting[p] > 0)
                .unwrap_or(task);
        }
        let mut looped = path.split_off(seen_at[task].unwrap_or(0));
        looped.reverse();
        let first = (0..looped.len())
            .min_by_key(|&place| looped[place])
            .unwrap_or(0);
        looped.rotate_left(first);
        looped
    }
}
