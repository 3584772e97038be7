//! Branch and bound over the beginnings of the order.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::auto;
use super::landscape::{Landscape, Task};
use crate::search::{Flow, Method, MethodInfo, Sample, Searcher};

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::Exact,
    summary: "Branch and bound after a short anneal. It proves about a dozen units.",
    step: "round",
    parameters: &[],
};

const NODES_PER_STEP: u64 = 1024;

struct Tree<'a, L> {
    task: &'a Task<'a, L>,
    sequence: Vec<usize>,
    left: Vec<usize>,
    scratch: Vec<i128>,
}

/// Returns whether the best order is proved optimal.
pub(super) fn run<L: Landscape>(task: &Task<L>, until: f64) -> bool {
    let proved = AtomicBool::new(false);
    task.search.on_all_threads(until, |searcher| {
        auto::warm_up(task, searcher)?;
        let (sequence, left) = (
            vec![task.mix.units.len(); task.start.len()],
            task.mix.units.clone(),
        );
        Tree {
            task,
            sequence,
            left,
            scratch: Vec::new(),
        }
        .branch(0, searcher)
        .map(|()| proved.store(true, Relaxed))
    });
    proved.into_inner() || task.is_at_floor()
}

impl<L: Landscape> Tree<'_, L> {
    fn branch(&mut self, filled: usize, searcher: &mut Searcher) -> Flow {
        let task = self.task;
        if filled == self.sequence.len() {
            return task
                .rate(&self.sequence, &mut self.scratch, searcher)
                .map(drop);
        }
        searcher.spend(1)?;
        if searcher.spent().is_multiple_of(NODES_PER_STEP) {
            let sample = Sample::of("branch and bound", task.landscape.measure());
            searcher.step(Sample {
                best: task.best.cost(),
                bound: Some(task.floor),
                ..sample
            })?;
        }
        if task
            .landscape
            .bound(&self.sequence, filled, &mut self.scratch)
            >= task.least()
        {
            return Ok(());
        }
        for model in 0..self.left.len() {
            if self.left[model] > 0 {
                self.sequence[filled] = model;
                self.left[model] -= 1;
                self.branch(filled + 1, searcher)?;
                self.left[model] += 1;
            }
        }
        self.sequence[filled] = self.left.len();
        Ok(())
    }
}
