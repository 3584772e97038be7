//! What a layout must offer for its goals to be pursued.

use super::{Best, Representation};
use crate::search::{Flow, Searcher};

/// The answer to a [`Probe`].
pub(in crate::balance) enum Verdict<S> {
    Found(S),
    /// A proof that so many operators, or fewer, do not suffice at this cycle time.
    Impossible,
    /// More effort may tell.
    Unknown,
    /// More effort would not fit the memory, or would tell nothing new.
    Exhausted,
}

/// One way to answer a [`Probe`].
#[derive(Debug, Clone, Copy)]
pub(in crate::balance) struct Tactic<K> {
    pub kind: K,
    /// What to tell the watcher.
    pub stage: &'static str,
    /// Its share of the evaluations, relative to the other tactics.
    pub share: f64,
    /// Whether it works on the lower bound rather than on a better plan.
    pub raises_bound: bool,
}

/// Do so many operators suffice at this cycle time?
pub(in crate::balance) struct Probe<'a, S> {
    pub cycle_time: i64,
    pub operators: usize,
    /// How hard to try: each step doubles the work.
    pub effort: u32,
    /// The best plan so far.
    pub hint: Option<&'a S>,
    /// False once another thread has settled the question.
    pub wanted: &'a dyn Fn() -> bool,
}

/// A layout's solvers.
pub(in crate::balance) trait Balancer: Representation + Sized {
    type Kind: Copy + Send;

    /// A plan within milliseconds, unless the rules defeat it.
    fn greedy(&self, cycle_time: i64, searcher: &mut Searcher) -> Option<Self::Solution>;
    fn tactics(&self) -> Vec<Tactic<Self::Kind>>;
    fn probe(
        &self,
        kind: Self::Kind,
        probe: &Probe<Self::Solution>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Self::Solution>>;
    /// Improves the later goals briefly and unseen, so that a search stopped early has a fair plan.
    fn tidy(&self, _best: &Best<Self>, _searcher: &mut Searcher) -> Flow {
        Ok(())
    }
    /// Improves the later goals. It returns `Ok` only with a proof that no plan with the best
    /// one's cycle time and operators is better.
    fn smooth(&self, best: &Best<Self>, searcher: &mut Searcher) -> Flow;
}
