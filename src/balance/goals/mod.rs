//! The goals in their order, for every layout: shortest cycle, fewest operators, then smoothness.
//!
//! A layout offers tactics that answer one question: do so many operators suffice at this cycle time?

mod cycle;
mod operators;
mod rota;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicUsize};

pub(super) use operators::{fewest_if_easy, first_plan};

use super::problem::Problem;
use super::{Bound, LoadRule, Plan, Smoothing};
use crate::error::{Error, ErrorKind, Result};
use crate::line::Time;
use crate::search::{Flow, Incumbent, Search, Searcher};

/// The share of the remaining budget that a goal may take while later goals wait.
const EARLIER_SHARE: f64 = 0.85;
/// The same in a rebalance, where the later goal of few moves is hard and is what the user came for.
const REBALANCE_SHARE: f64 = 0.6;

/// The objective, compared field by field.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Score {
    pub cycle: i64,
    pub operators: usize,
    pub moved: usize,
    pub stoppage: f64,
    /// For Z, its fraction.
    pub smoothing: f64,
    pub positions: usize,
}

impl Score {
    /// Whether this is better by more than rounding could explain.
    pub fn beats(&self, other: &Self) -> bool {
        let handicap = 1e-10 * other.smoothing.abs().max(1.0);
        Self {
            smoothing: self.smoothing + handicap,
            ..*self
        } < *other
    }
}

pub(super) enum Verdict<S> {
    Found(S),
    Impossible,
    /// More effort may tell.
    Unknown,
    /// More effort would not fit the memory, or would tell nothing new.
    Exhausted,
}

/// One way to answer the question.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tactic<K> {
    pub kind: K,
    /// What to tell the watcher.
    pub stage: &'static str,
    /// Its share of the evaluations, relative to the other tactics.
    pub share: f64,
    /// Whether it works on the lower bound rather than on a better plan.
    pub raises_bound: bool,
}

/// The question, and how hard to try: each step of effort doubles the work.
pub(super) struct Probe<'a, S> {
    pub cycle: i64,
    pub operators: usize,
    pub effort: u32,
    /// The best plan so far.
    pub hint: Option<&'a S>,
    /// False once another thread has settled the question.
    pub wanted: &'a dyn Fn() -> bool,
}

/// A layout's solvers.
pub(super) trait Balancer: Sync + Sized {
    type Solution: Clone + Send;
    type Kind: Copy + Send;

    fn problem(&self) -> &Problem<'_>;
    fn least_operators(&self, cycle: i64) -> usize;
    /// A plan within milliseconds, unless zoning defeats it.
    fn greedy(&self, cycle: i64, searcher: &mut Searcher) -> Option<Self::Solution>;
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
    /// Improves the later goals, and returns only with a proof that nothing is better.
    fn smooth(&self, best: &Best<Self>, searcher: &mut Searcher) -> Flow;
    fn score(&self, cycle: i64, solution: &Self::Solution) -> Score;
    /// The shortest cycle that the solution, feasible at `cycle`, holds with the same operators.
    fn tighten(&self, cycle: i64, solution: &Self::Solution) -> i64;
    fn plan(&self, cycle: i64, solution: &Self::Solution) -> Plan;
}

/// The best plan and the bounds, shared by all threads.
pub(super) struct Best<'a, B: Balancer> {
    pub balancer: &'a B,
    pub search: &'a Search,
    incumbent: Incumbent<Score, (i64, B::Solution)>,
    least_operators: AtomicUsize,
    /// Zero unless the cycle is the first goal.
    least_cycle: AtomicI64,
}

impl<'a, B: Balancer> Best<'a, B> {
    pub fn new(balancer: &'a B, search: &'a Search) -> Self {
        Self {
            balancer,
            search,
            incumbent: Incumbent::new(),
            least_operators: 1.into(),
            least_cycle: 0.into(),
        }
    }

    pub fn offer(&self, cycle: i64, solution: &B::Solution) -> bool {
        self.offer_scored(self.balancer.score(cycle, solution), || solution.clone())
    }

    pub fn offer_scored(&self, score: Score, solution: impl FnOnce() -> B::Solution) -> bool {
        let problem = self.balancer.problem();
        let figure = match problem.smoothing {
            _ if self.least_cycle.load(Relaxed) > 0 => Time::from_millionths(score.cycle).to_f64(),
            Smoothing::Z if problem.rule != LoadRule::Average => {
                score.operators as f64 + score.smoothing
            }
            _ => score.operators as f64,
        };
        self.incumbent
            .offer(self.search, score, figure, || (score.cycle, solution()))
    }

    pub fn score(&self) -> Option<Score> {
        self.incumbent.cost()
    }

    pub fn get(&self) -> Option<(Score, B::Solution)> {
        self.incumbent
            .get()
            .map(|(score, (_, solution))| (score, solution))
    }

    pub fn plan(&self) -> Option<Plan> {
        self.get()
            .map(|(score, solution)| self.balancer.plan(score.cycle, &solution))
    }

    /// The plan, if it has changed since the last call.
    pub fn fresh_plan(&self) -> Option<Plan> {
        self.incumbent
            .fresh()
            .map(|(cycle, solution)| self.balancer.plan(cycle, &solution))
    }

    pub fn least_operators(&self) -> usize {
        self.least_operators.load(Relaxed)
    }

    pub fn raise_bound(&self, operators: usize) {
        self.least_operators.fetch_max(operators, Relaxed);
    }

    pub fn bound(&self) -> Bound {
        match self.least_cycle.load(Relaxed) {
            0 => Bound::Operators(self.least_operators()),
            cycle => Bound::CycleTime(Time::from_millionths(cycle)),
        }
    }

    pub fn operators_proved(&self) -> bool {
        self.score()
            .is_some_and(|score| score.operators <= self.least_operators())
    }
}

/// What is asked for first.
#[derive(Debug, Clone, Copy)]
pub(super) enum Goal {
    FewestOperators { cycle: i64 },
    ShortestCycle { operators: usize },
}

/// Pursues each goal in turn until the share `until` of the budget is used, and tells whether all are proved.
pub(super) fn pursue<B: Balancer>(best: &Best<B>, goal: Goal, until: f64) -> Result<bool> {
    let search = best.search;
    let after = |share: f64| until - (until - search.used()).max(0.0) * (1.0 - share);
    let later_goals = best.balancer.problem().has_later_goals();
    let share = match best.balancer.problem().old_plan {
        Some(_) => REBALANCE_SHARE,
        None if later_goals => EARLIER_SHARE,
        None => 1.0,
    };
    let cycle_proved = match goal {
        Goal::FewestOperators { cycle } => {
            first_plan(best, cycle)?;
            operators::fewest(best, cycle, after(share));
            true
        }
        Goal::ShortestCycle { operators } => {
            let (cycle, proved) = cycle::shortest(best, operators, after(share), until)?;
            // Sparing an operator at that cycle is a bonus, and without later goals not worth a wait.
            operators::fewest(best, cycle, after(if later_goals { 0.3 } else { 0.002 }));
            if !later_goals {
                return Ok(proved);
            }
            proved
        }
    };
    let mut smoothed = !later_goals || smooth(best, until);
    // Smoothing may reach its floor early, which leaves time for a count of operators that is still open.
    if let Some(score) = best.score().filter(|_| later_goals && smoothed) {
        operators::fewest(best, score.cycle, after(0.97));
        smoothed = best.score() == Some(score) || smooth(best, until);
        if smoothed {
            let score = best.score();
            operators::fewest(best, score.map_or(0, |score| score.cycle), until);
            smoothed = best.score() == score;
        }
    }
    Ok(cycle_proved && best.operators_proved() && smoothed)
}

/// Whether the later goals are proved for the present cycle and operators.
fn smooth<B: Balancer>(best: &Best<B>, until: f64) -> bool {
    let proved = AtomicBool::new(false);
    best.search.on_all_threads(until, |searcher| {
        best.balancer
            .smooth(best, searcher)
            .map(|()| proved.store(true, Relaxed))
    });
    proved.into_inner()
}

fn impossible(cause: &str) -> Error {
    Error::new(ErrorKind::Impossible, format!("proved impossible: {cause}"))
}

pub(super) fn not_found() -> Error {
    let advice =
        "allow more time, use the method auto, or loosen the zoning and the fixed stations";
    Error::new(
        ErrorKind::NotFound,
        format!("no plan was found in the time allowed, though one may exist; {advice}"),
    )
}
