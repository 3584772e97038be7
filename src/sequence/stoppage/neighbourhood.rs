//! The two ways in which the block anneal evaluates its candidates.

use super::cost::CostFunction;
use super::event_table::LaneTime;
use super::lanes::Lanes;
use super::moves::{Candidates, LANES};
use super::problem::Problem;
use crate::search::Searcher;

/// A current order that can evaluate its neighbours, and move to one of them.
pub(super) trait Neighbourhood {
    fn sequence(&self) -> &[usize];
    /// The cost of the current order, exactly as the plain evaluator gives it.
    fn cost(&mut self) -> f64;
    /// The rise in cost of each candidate, and how many were evaluated; the others' is infinite.
    fn evaluate(&mut self, candidates: &Candidates, searcher: &mut Searcher)
    -> ([f64; LANES], u64);
    /// Moves to one of the candidates last evaluated.
    fn adopt(&mut self, candidates: &Candidates, lane: usize);
    fn restart(&mut self, sequence: &[usize]);
}

impl<T: LaneTime> Neighbourhood for Lanes<'_, T> {
    fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    fn cost(&mut self) -> f64 {
        self.stoppage()
    }

    fn evaluate(&mut self, candidates: &Candidates, _: &mut Searcher) -> ([f64; LANES], u64) {
        (self.rises(candidates), LANES as u64)
    }

    fn adopt(&mut self, candidates: &Candidates, lane: usize) {
        Lanes::adopt(self, candidates, lane);
    }

    fn restart(&mut self, sequence: &[usize]) {
        Lanes::restart(self, sequence);
    }
}

/// Evaluates a few of the candidates, one by one, with the cost function itself.
pub(super) struct Plain<'a, C> {
    objective: &'a C,
    sequence: Vec<usize>,
    /// The same order, but while a candidate is being evaluated.
    trial: Vec<usize>,
    scratch: Vec<i128>,
}

impl<'a, C: CostFunction> Plain<'a, C> {
    /// Each candidate costs a whole evaluation here, and adjacent lanes are much alike.
    const EVALUATED: usize = 4;

    pub fn new(problem: &Problem<'a, C>) -> Self {
        let sequence = problem.best_sequence();
        Self {
            objective: problem.objective,
            trial: sequence.clone(),
            sequence,
            scratch: Vec::new(),
        }
    }
}

impl<C: CostFunction> Neighbourhood for Plain<'_, C> {
    fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    fn cost(&mut self) -> f64 {
        self.objective.cost(&self.sequence, &mut self.scratch)
    }

    fn evaluate(
        &mut self,
        candidates: &Candidates,
        searcher: &mut Searcher,
    ) -> ([f64; LANES], u64) {
        debug_assert_eq!(self.trial, self.sequence);
        let stretch = candidates.stretch();
        let mut cost = |sequence: &[usize]| {
            self.objective
                .cost_around(sequence, stretch.clone(), &mut self.scratch)
        };
        let current = cost(&self.sequence);
        let mut rises = [f64::INFINITY; LANES];
        let stride = LANES / Self::EVALUATED;
        for lane in (searcher.below(stride)..LANES).step_by(stride) {
            candidates.apply(lane, &mut self.trial);
            rises[lane] = cost(&self.trial) - current;
        }
        self.trial[stretch.clone()].copy_from_slice(&self.sequence[stretch]);
        (rises, Self::EVALUATED as u64)
    }

    fn adopt(&mut self, candidates: &Candidates, lane: usize) {
        candidates.apply(lane, &mut self.sequence);
        candidates.apply(lane, &mut self.trial);
    }

    fn restart(&mut self, sequence: &[usize]) {
        self.sequence.copy_from_slice(sequence);
        self.trial.copy_from_slice(sequence);
    }
}
