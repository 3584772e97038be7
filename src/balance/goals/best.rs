//! The best plan and what is proved about it, shared by all threads.

use std::sync::Mutex;

use super::Representation;
use super::proofs::{Goal, Proofs, Question};
use crate::balance::score::Score;
use crate::balance::{Balance, Bound, LoadRule, Smoothing, evaluate};
use crate::error::{Error, ErrorKind, Result};
use crate::line::Time;
use crate::search::{Incumbent, Sample, Search, lock};

/// Levelling comes after the search, so it gets a few hundredths of a second at most.
const LEVELLING_EFFORT: usize = 8_000_000;
const PREVIEW_LEVELLING_EFFORT: usize = 200_000;

pub(in crate::balance) struct Best<'a, B: Representation> {
    pub balancer: &'a B,
    pub search: &'a Search,
    pub question: Question,
    incumbent: Incumbent<Score, (i64, B::Solution)>,
    proofs: Mutex<Proofs>,
}

impl<'a, B: Representation> Best<'a, B> {
    pub fn new(balancer: &'a B, search: &'a Search, question: Question) -> Self {
        let mut proofs = Proofs::new(question, balancer.problem().has_later_goals());
        if let Question::FewestOperators { cycle_time } = question {
            proofs.raise_least_operators(cycle_time, balancer.least_operators(cycle_time));
        }
        Self {
            balancer,
            search,
            question,
            incumbent: Incumbent::new(),
            proofs: proofs.into(),
        }
    }

    /// Keeps a feasible solution if it answers the question better, and tells whether it does.
    pub fn offer(&self, cycle_time: i64, solution: &B::Solution) -> bool {
        self.offer_scored(self.balancer.score(cycle_time, solution), || {
            solution.clone()
        })
    }

    pub fn offer_scored(&self, score: Score, solution: impl FnOnce() -> B::Solution) -> bool {
        let problem = self.balancer.problem();
        let shows_z = problem.smoothing == Smoothing::Z && problem.load_rule() != LoadRule::Average;
        let figure = match self.question {
            _ if score.moved > problem.most_moves => return false,
            Question::ShortestCycle { operators } if score.operators > operators => return false,
            Question::ShortestCycle { .. } => Time::from_millionths(score.cycle_time).to_f64(),
            Question::FewestOperators { cycle_time } => {
                debug_assert_eq!(score.cycle_time, cycle_time);
                score.operators as f64 + if shows_z { score.smoothing } else { 0.0 }
            }
        };
        self.incumbent.offer(self.search, score, figure, || {
            (score.cycle_time, solution())
        })
    }

    /// Under a head count, a plan found for a later goal may happen to hold a shorter cycle.
    pub fn tighten(&self) {
        if let (Question::ShortestCycle { .. }, Some((score, solution))) =
            (self.question, self.get())
        {
            let cycle_time = self.balancer.tighten(score.cycle_time, &solution);
            if cycle_time < score.cycle_time {
                self.offer(cycle_time, &solution);
            }
        }
    }

    pub fn score(&self) -> Option<Score> {
        self.incumbent.cost()
    }

    pub fn get(&self) -> Option<(Score, B::Solution)> {
        self.incumbent
            .get()
            .map(|(score, (_, solution))| (score, solution))
    }

    /// What a watcher follows once the operators are settled: the first of the later goals that the
    /// best plan has not brought to its least. Gives its name, and its value for any score.
    pub fn later_goal(&self) -> (&'static str, fn(Score) -> f64) {
        let problem = self.balancer.problem();
        let record = self.score().unwrap_or_default();
        match problem.smoothing {
            _ if record.moved > 0 => ("tasks moved", |score| score.moved as f64),
            _ if record.tool_copies > problem.least_copies(record.cycle_time.max(1)) => {
                ("tool copies", |score| score.tool_copies as f64)
            }
            _ if record.walking > problem.least_walking(record.operators) => ("walking", |score| {
                Time::from_millionths(score.walking).to_f64()
            }),
            _ if record.stoppage > 0.0 => ("stoppage", |score| score.stoppage),
            Smoothing::Z => ("Z", |score| score.operators as f64 + score.smoothing),
            Smoothing::Adw => ("ADW", |score| score.smoothing),
            Smoothing::MaxIdle => ("max idle", |score| score.smoothing),
            Smoothing::None if problem.line.layout.is_two_sided() => {
                ("positions", |score| score.positions as f64)
            }
            Smoothing::None => ("operators", |score| score.operators as f64),
        }
    }

    /// How the best plan, and the one at hand, stand on [`Self::later_goal`].
    pub fn sample(&self, stage: &'static str, current: Option<Score>) -> Sample {
        let (measure, of) = self.later_goal();
        Sample {
            current: current.map(of),
            best: self.score().map(of),
            ..Sample::of(stage, measure)
        }
    }

    /// The cycle time that is given, or else the best plan's.
    pub fn cycle_time(&self) -> Option<i64> {
        match self.question {
            Question::FewestOperators { cycle_time } => Some(cycle_time),
            Question::ShortestCycle { .. } => self.score().map(|score| score.cycle_time),
        }
    }

    /// The lower bound on operators at [`Self::cycle_time`].
    pub fn least_operators(&self) -> usize {
        self.cycle_time().map_or(1, |cycle_time| {
            lock(&self.proofs).least_operators(cycle_time)
        })
    }

    /// Records a proof that no plan at this cycle time has fewer operators.
    pub fn raise_least_operators(&self, cycle_time: i64, operators: usize) {
        lock(&self.proofs).raise_least_operators(cycle_time, operators);
    }

    /// The lower bound on the cycle time; `i64::MAX` if no plan exists.
    pub fn least_cycle_time(&self) -> i64 {
        lock(&self.proofs).least_cycle_time
    }

    /// Records a proof that the question's operators hold no shorter cycle.
    pub fn raise_least_cycle_time(&self, cycle_time: i64) {
        let least = &mut lock(&self.proofs).least_cycle_time;
        *least = cycle_time.max(*least);
    }

    /// Records a proof that fewer than the question's operators hold no shorter cycle.
    pub fn raise_least_cycle_time_with_fewer(&self, cycle_time: i64) {
        let least = &mut lock(&self.proofs).least_cycle_time_with_fewer;
        *least = cycle_time.max(*least);
    }

    /// Records a proof that, at the cycle time and operators of `score`, nothing beats the best.
    pub(super) fn prove_later_goals(&self, score: Score) {
        lock(&self.proofs).prove_later_goals(score);
    }

    pub fn is_proved(&self, goal: Goal) -> bool {
        self.score()
            .is_some_and(|score| lock(&self.proofs).settle(goal, score))
    }

    pub fn is_optimal(&self) -> bool {
        Goal::ALL.into_iter().all(|goal| self.is_proved(goal))
    }

    /// The lower bound on the first goal.
    pub fn bound(&self) -> Bound {
        match self.question {
            Question::FewestOperators { .. } => Bound::Operators(self.least_operators()),
            Question::ShortestCycle { .. } => {
                Bound::CycleTime(Time::from_millionths(self.least_cycle_time()))
            }
        }
    }

    /// The result, once the search is over.
    pub fn result(&self) -> Result<Balance> {
        let (score, solution) = self.get().ok_or_else(Error::no_plan_found)?;
        self.checked(
            score.cycle_time,
            &solution,
            self.is_optimal(),
            LEVELLING_EFFORT,
        )
    }

    /// The best plan, if it has changed since the last call. It claims nothing but its bound.
    pub fn preview(&self) -> Option<Result<Balance>> {
        let (cycle_time, solution) = self.incumbent.fresh()?;
        Some(self.checked(cycle_time, &solution, false, PREVIEW_LEVELLING_EFFORT))
    }

    /// No plan is shown to anyone before the plain evaluator has passed it.
    fn checked(
        &self,
        cycle_time: i64,
        solution: &B::Solution,
        optimal: bool,
        effort: usize,
    ) -> Result<Balance> {
        let problem = self.balancer.problem();
        let is_free = problem.may_resequence();
        let levelled = is_free.then(|| self.balancer.levelled(cycle_time, solution, effort));
        let plan = (self.balancer).plan(cycle_time, levelled.as_ref().unwrap_or(solution));
        let evaluation = evaluate(problem.line, &plan)?;
        if let Some(violation) = evaluation.violations.first() {
            let message = format!("taktline found a faulty plan ({violation}); please report this");
            return Err(Error::new(ErrorKind::Internal, message));
        }
        let balance = Balance {
            bound: Some(self.bound()),
            optimal,
            smoothing: Some(problem.smoothing),
            max_moves: problem.limits_moves().then_some(problem.most_moves),
            max_run: problem.limits_runs().then_some(problem.most_run),
            run: Some(self.search.record(optimal)),
            ..Balance::unproved(plan, evaluation.metrics)
        };
        Ok(match problem.old_plan {
            Some(old) => balance.replacing(problem.line, old, problem.open_anywhere),
            None => balance,
        })
    }
}
