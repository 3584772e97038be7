//! What every method is given: the units to order, their cost, and the best order so far.

use super::cost::CostFunction;
use crate::line::Mix;
use crate::search::{Flow, Incumbent, Sample, Search, Searcher};

pub(super) struct Problem<'a, C> {
    pub objective: &'a C,
    pub mix: &'a Mix,
    /// The order to start from.
    pub start: Vec<usize>,
    pub search: &'a Search,
    pub best: Incumbent<f64, Vec<usize>>,
    /// No order costs less.
    pub lower_bound: f64,
}

impl<'a, C: CostFunction> Problem<'a, C> {
    pub fn new(objective: &'a C, mix: &'a Mix, start: Vec<usize>, search: &'a Search) -> Self {
        debug_assert_eq!(start.len(), mix.total());
        let unfilled = vec![mix.units.len(); start.len()];
        Self {
            objective,
            mix,
            start,
            search,
            best: Incumbent::new(),
            lower_bound: objective.bound(&unfilled, 0, &mut Vec::new()),
        }
    }

    /// Evaluates an order, and keeps it if it is the best so far.
    pub fn evaluate(
        &self,
        sequence: &[usize],
        scratch: &mut Vec<i128>,
        searcher: &mut Searcher,
    ) -> Flow<f64> {
        let cost = self.objective.cost(sequence, scratch);
        debug_assert!(cost >= self.lower_bound);
        self.best
            .offer(self.search, cost, cost, || sequence.to_vec());
        searcher.spend(1)?;
        Ok(cost)
    }

    pub fn best_cost(&self) -> f64 {
        self.best.cost().unwrap_or(f64::INFINITY)
    }

    pub fn best_sequence(&self) -> Vec<usize> {
        self.best
            .get()
            .map_or_else(|| self.start.clone(), |(_, sequence)| sequence)
    }

    /// Whether the best order is optimal without any search: it meets the lower bound, or there is
    /// one model and so no other order.
    pub fn meets_bound(&self) -> bool {
        self.mix.units.len() == 1 || self.best_cost() <= self.lower_bound
    }

    pub fn sample(&self, stage: &'static str) -> Sample {
        Sample::of(stage, self.objective.measure())
    }
}
