//! The fewest operators at each step of something that only ever makes a line harder, such as its
//! crossing.
//!
//! A plan that holds at one step holds at every lower one, and a bound on the operators at every higher
//! one. So each head count is a bisection, whose probes are searches for the fewest operators, and all
//! share what they find.

use std::collections::BTreeMap;

use super::goals::{Best, Question, fewest_by};
use super::known::offer_best;
use super::one_sided::OneSided;
use super::problem::Problem;
use super::{Balance, Bound, Options, Plan, evaluate};
use crate::error::Result;
use crate::line::Line;
use crate::search::Search;

/// The shares of the remaining budget for the passes over the head counts: early ones are short, so
/// that the whole table is soon there to see.
const PASSES: [f64; 3] = [0.15, 0.4, 1.0];
/// Each probe that finds a plan makes the next stride so many times as long.
const GALLOP: i64 = 4;

/// Called after each probe, with its plan if that is a new row.
pub(super) type Watcher<'w, 'a> = &'w mut dyn FnMut(&mut Ladder<'a>, Option<Plan>) -> Result<()>;

pub(super) struct Ladder<'a> {
    search: &'a Search,
    options: &'a Options,
    /// Each probe sets its step.
    line: Line,
    set_step: &'a dyn Fn(&mut Line, i64),
    last: i64,
    /// A plan that holds at every step, and is no row.
    pub fallback: Option<Balance>,
    /// By their operators, each with the last step at which it holds. Steps rise.
    rows: BTreeMap<usize, (i64, Balance)>,
    /// The bound on the operators that the search at each step has proved.
    bounds: BTreeMap<i64, usize>,
}

/// The end of each pass, and whether it is the first. They go on until the budget is used, or a pass that
/// could have had all of it has used none: a budget of evaluations would then never end.
pub(super) fn passes(search: &Search) -> impl Iterator<Item = (f64, bool)> {
    let shares = PASSES.into_iter().chain(std::iter::repeat(1.0)).enumerate();
    let mut used = 0.0;
    let due = shares.take_while(move |&(pass, _)| {
        let before = std::mem::replace(&mut used, search.used());
        let is_idle = pass >= PASSES.len() && used <= before;
        pass == 0 || !(search.is_halted() || used >= 1.0 || is_idle)
    });
    due.map(|(pass, share)| (search.after(share), pass == 0))
}

impl<'a> Ladder<'a> {
    /// The steps run from 0 to `last`.
    pub fn new(
        search: &'a Search,
        line: Line,
        options: &'a Options,
        set_step: &'a dyn Fn(&mut Line, i64),
        last: i64,
    ) -> Self {
        Self {
            search,
            options,
            line,
            set_step,
            last,
            fallback: None,
            rows: BTreeMap::new(),
            bounds: BTreeMap::new(),
        }
    }

    /// The plan with the fewest operators of those known to hold at this step.
    fn best_at(&self, step: i64) -> Option<&Balance> {
        let rows = self.rows.values().filter(|(reach, _)| *reach >= step);
        let all = rows.map(|(_, row)| row).chain(&self.fallback);
        all.min_by_key(|row| row.metrics.operators)
    }

    pub fn operators_at(&self, step: i64) -> usize {
        (self.best_at(step)).map_or(usize::MAX, |row| row.metrics.operators)
    }

    pub fn least_at(&self, step: i64) -> usize {
        (self.bounds.range(..=step)).fold(1, |most, (_, &bound)| bound.max(most))
    }

    /// The last step at which so many operators are known to do, or −1.
    pub fn reach(&self, operators: usize) -> i64 {
        (self.rows.range(..=operators).next_back()).map_or(-1, |(_, row)| row.0)
    }

    /// Whether it is proved that so many operators reach no further.
    pub fn is_settled(&self, operators: usize) -> bool {
        let reach = self.reach(operators);
        reach == self.last || self.least_at(reach + 1) > operators
    }

    /// Probes this step, unless its fewest operators are proved.
    pub fn settle(&mut self, step: i64, until: f64, watch: Watcher<'_, 'a>) -> Result<()> {
        if self.bounds.contains_key(&step) && self.least_at(step) >= self.operators_at(step) {
            return Ok(());
        }
        self.probe(step, until, watch)
    }

    /// Takes each head count as far as it can by the share `end`. In the first pass it goes from the
    /// middle; later from the best plan on, since that is seldom far out.
    pub fn climb(
        &mut self,
        head_counts: impl ExactSizeIterator<Item = usize>,
        (end, is_first): (f64, bool),
        watch: Watcher<'_, 'a>,
    ) -> Result<()> {
        let search = self.search;
        for (rows_left, operators) in (1..=head_counts.len()).rev().zip(head_counts) {
            let ruled_out = self.bounds.iter().find(|&(_, &bound)| bound > operators);
            let mut failed = ruled_out.map_or(self.last + 1, |(&step, _)| step);
            let mut stride = if is_first { failed } else { 1 };
            while !search.is_halted() && search.used() < end {
                let reach = self.reach(operators);
                let width = failed - reach;
                if width < 2 {
                    break;
                }
                let step = reach + stride.clamp(1, width / 2);
                let probes = 1 + if is_first { width.ilog2() as usize } else { 1 };
                let share = (rows_left * probes) as f64;
                self.probe(step, search.between(share.recip(), end), watch)?;
                if self.reach(operators) < step {
                    failed = step;
                }
                stride = stride.saturating_mul(GALLOP);
            }
        }
        Ok(())
    }

    fn probe(&mut self, step: i64, until: f64, watch: Watcher<'_, 'a>) -> Result<()> {
        (self.set_step)(&mut self.line, step);
        let cycle_time = self.line.cycle_time()?.millionths();
        let problem = Problem::new(&self.line, self.options)?;
        let balancer = OneSided::new(&problem);
        let best = Best::new(
            &balancer,
            self.search,
            Question::FewestOperators { cycle_time },
        );
        best.raise_least_operators(cycle_time, self.least_at(step));
        offer_best(
            &best,
            self.best_at(step).map(|row| row.plan.clone()).as_slice(),
        );
        fewest_by(&best, cycle_time, until);
        let (bound, found) = (best.least_operators(), best.preview().transpose()?);
        // Beyond one station for each task, the step has no plan at all.
        let is_possible = bound <= problem.most_operators(cycle_time);
        self.bounds
            .insert(step, if is_possible { bound } else { usize::MAX });
        let found = found.filter(|it| it.metrics.operators < self.operators_at(step));
        let plan = found.as_ref().map(|it| it.plan.clone());
        found.map_or(Ok(()), |found| self.keep(step, found))?;
        watch(self, plan)
    }

    /// Keeps a plan that holds at this step, at the last step at which it does.
    pub fn keep(&mut self, mut holds: i64, mut row: Balance) -> Result<()> {
        let mut fails = self.last + 1;
        while fails - holds > 1 {
            let step = holds.midpoint(fails);
            (self.set_step)(&mut self.line, step);
            let plan = Plan {
                crossing: self.line.plan_crossing(),
                risk: self.line.risk,
                ..row.plan.clone()
            };
            let evaluation = evaluate(&self.line, &plan)?;
            if evaluation.violations.is_empty() {
                (holds, row.plan, row.metrics) = (step, plan, evaluation.metrics);
            } else {
                fails = step;
            }
        }
        let operators = row.metrics.operators;
        (self.rows).retain(|&more, other| more < operators || other.0 > holds);
        self.rows.insert(operators, (holds, row));
        Ok(())
    }

    /// The rows with fewer than so many operators.
    pub fn rows_below(&self, operators: usize) -> impl Iterator<Item = Balance> {
        let rows = self.rows.range(..operators);
        rows.map(|(_, (step, row))| as_row(row, self.least_at(*step)))
    }
}

/// A plan as a row of a table, which claims only this bound on its operators.
pub(super) fn as_row(balance: &Balance, least_operators: usize) -> Balance {
    Balance {
        bound: Some(Bound::Operators(least_operators)),
        optimal: false,
        run: None,
        ..balance.clone()
    }
}
