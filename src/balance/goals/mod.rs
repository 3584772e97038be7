//! The goals in their order, for every layout: shortest cycle, fewest operators, then the later
//! goals (tasks moved, tool copies, walking, stoppage, smoothing, positions).
//!
//! A layout's [`Balancer`] offers tactics that answer one question: do so many operators suffice at
//! this cycle time? The searches here ask it, offer the plans to [`Best`], and record what is ruled
//! out. None of them says "optimal": only [`Best::is_optimal`] does, from those records.

mod balancer;
mod best;
mod cycle_time;
mod operators;
mod portfolio;
mod proofs;
mod representation;

pub(super) use balancer::{Balancer, Probe, Tactic, Verdict};
pub(super) use best::Best;
pub(super) use operators::{fewest_by, fewest_if_easy, first_plan};
pub(super) use proofs::{Goal, Question};
pub(super) use representation::Representation;

use crate::error::Result;
use crate::search::Searcher;

/// The share of the remaining budget that the first goal has while later goals wait, and the most to
/// which that grows if it keeps improving.
const FIRST_SHARES: [f64; 2] = [0.4, 0.85];
/// Under a risk, each step of the first goal takes about twice as long.
const FIRST_SHARE_UNDER_RISK: f64 = 0.75;
/// From so many tasks on, each step of the first goal takes long and gains much, so it has the most.
const LONG_LINE: usize = 1000;
/// The share for the operators at the shortest cycle, where one is seldom to spare.
const SPARING_SHARE: f64 = 0.3;
/// The share of a goal that leaves only a moment for those after it: they are easy, or have had
/// their turn and need another only if it improves.
const NEARLY_ALL: f64 = 0.97;

/// The shortest cycle falls by many small steps, each of which outranks all later goals.
const CYCLE_SHARE: f64 = 0.6;
/// A goal that has just improved may go on until it has had so many times as long.
const PATIENCE: f64 = 2.5;

/// The part of the budget that a goal has, in shares used.
#[derive(Debug, Clone, Copy)]
pub(super) struct Allowance {
    from: f64,
    until: f64,
    at_most: f64,
}

impl Allowance {
    pub fn fixed(until: f64) -> Self {
        Self {
            from: 0.0,
            until,
            at_most: until,
        }
    }

    fn note_improvement(self, searcher: &mut Searcher) {
        let until = self.from + PATIENCE * (searcher.used() - self.from);
        searcher.search.prolong_phase(until.min(self.at_most));
    }
}

/// Pursues each goal in turn, until all are proved or the share `until` of the budget is used.
///
/// Time that the later goals leave over goes back to the earlier ones. The search for a first plan
/// under a head count may go on to the share `without_a_plan`.
pub(super) fn pursue<B: Balancer>(best: &Best<B>, until: f64, without_a_plan: f64) -> Result<()> {
    let search = best.search;
    let problem = best.balancer.problem();
    let after = |share: f64| search.between(share, until);
    let allow = |[share, most]: [f64; 2]| Allowance {
        from: search.used(),
        until: after(share),
        at_most: after(most),
    };
    let has_later_goals = problem.has_later_goals();
    if let Question::FewestOperators { cycle_time } = best.question {
        first_plan(best, cycle_time)?;
    }
    let first_shares = match problem.tasks() {
        _ if !has_later_goals => [NEARLY_ALL; 2],
        LONG_LINE.. => [FIRST_SHARES[1]; 2],
        _ if problem.margins().is_some() => [FIRST_SHARE_UNDER_RISK, FIRST_SHARES[1]],
        _ => FIRST_SHARES,
    };
    for (round, shares) in [first_shares, [NEARLY_ALL; 2], [1.0; 2]]
        .into_iter()
        .enumerate()
    {
        let mut operators_shares = if has_later_goals { shares } else { [1.0; 2] };
        if let Question::ShortestCycle { operators } = best.question {
            let allowance = allow(shares.map(|share| share.max(CYCLE_SHARE)));
            cycle_time::shortest(best, operators, allowance, without_a_plan)?;
            if round == 0 && has_later_goals {
                operators_shares = [SPARING_SHARE; 2];
            }
        }
        operators::fewest(best, allow(operators_shares));
        later_goals(best, until);
        best.tighten();
        if best.is_optimal() || search.is_halted() || search.used() >= until {
            break;
        }
    }
    Ok(())
}

/// The first goal alone, under a head count.
pub(super) fn shortest_cycle<B: Balancer>(
    best: &Best<B>,
    operators: usize,
    until: f64,
) -> Result<()> {
    cycle_time::shortest(best, operators, Allowance::fixed(until), until)
}

/// Any plan that answers the question, however poorly.
pub(super) fn any_plan<B: Balancer>(best: &Best<B>) -> Result<()> {
    match best.question {
        Question::FewestOperators { cycle_time } => first_plan(best, cycle_time),
        Question::ShortestCycle { operators } => {
            cycle_time::shortest(best, operators, Allowance::fixed(0.0), 1.0)
        }
    }
}

fn later_goals<B: Balancer>(best: &Best<B>, until: f64) {
    if best.is_proved(Goal::Later) {
        return;
    }
    best.search.on_all_threads(until, |searcher| {
        while let Some(start) = best.score().filter(|_| !best.is_proved(Goal::Later)) {
            best.balancer.smooth(best, searcher)?;
            // If an operator was saved meanwhile, this speaks of a plan that no longer counts.
            best.prove_later_goals(start);
        }
        Ok(())
    });
}
