//! The two ways in which `auto` weighs a batch of orders.

use super::landscape::{Landscape, Task};
use super::lanes::{Lane, Lanes};
use super::moves::{Batch, LANES};
use crate::search::Searcher;

/// An order that can weigh a batch of its neighbours.
pub(super) trait Walker {
    fn sequence(&self) -> &[usize];
    /// The rise in cost of each candidate, and how many of them were weighed; the others rise without end.
    fn weigh(&mut self, batch: &Batch, searcher: &mut Searcher) -> ([f64; LANES], u64);
    fn adopt(&mut self, batch: &Batch, lane: usize);
    fn restart(&mut self, sequence: &[usize]);
}

impl<T: Lane> Walker for Lanes<'_, T> {
    fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    fn weigh(&mut self, batch: &Batch, _: &mut Searcher) -> ([f64; LANES], u64) {
        (self.rises(batch), LANES as u64)
    }

    fn adopt(&mut self, batch: &Batch, lane: usize) {
        Lanes::adopt(self, batch, lane);
    }

    fn restart(&mut self, sequence: &[usize]) {
        Lanes::restart(self, sequence);
    }
}

/// Weighs a few candidates of each batch with the landscape's own evaluator.
pub(super) struct Plain<'a, L> {
    landscape: &'a L,
    sequence: Vec<usize>,
    trial: Vec<usize>,
    scratch: Vec<i128>,
}

impl<'a, L: Landscape> Plain<'a, L> {
    const WEIGHED: usize = 4;

    pub fn new(task: &Task<'a, L>) -> Self {
        Self {
            landscape: task.landscape,
            sequence: task.sequence(),
            trial: task.sequence(),
            scratch: Vec::new(),
        }
    }
}

impl<L: Landscape> Walker for Plain<'_, L> {
    fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    fn weigh(&mut self, batch: &Batch, searcher: &mut Searcher) -> ([f64; LANES], u64) {
        let stretch = batch.0[0].0..batch.0[batch.0.len() - 1].0 + 1;
        let current =
            self.landscape
                .cost_around(&self.sequence, stretch.clone(), &mut self.scratch);
        let (mut rises, stride) = ([f64::INFINITY; LANES], LANES / Self::WEIGHED);
        for lane in (searcher.below(stride)..LANES).step_by(stride) {
            batch.apply(lane, &mut self.trial);
            rises[lane] =
                self.landscape
                    .cost_around(&self.trial, stretch.clone(), &mut self.scratch)
                    - current;
        }
        self.trial[stretch.clone()].copy_from_slice(&self.sequence[stretch]);
        (rises, Self::WEIGHED as u64)
    }

    fn adopt(&mut self, batch: &Batch, lane: usize) {
        batch.apply(lane, &mut self.sequence);
        batch.apply(lane, &mut self.trial);
    }

    fn restart(&mut self, sequence: &[usize]) {
        self.sequence.copy_from_slice(sequence);
        self.trial.copy_from_slice(sequence);
    }
}
