//! The goals in their order, for every layout: shortest cycle, fewest operators, then the later
//! goals (tasks moved, stoppage, smoothing, positions).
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
pub(super) use operators::{fewest_if_easy, first_plan};
pub(super) use proofs::{Goal, Question};
pub(super) use representation::Representation;

use crate::error::Result;

/// The share of the remaining budget that the first goal may take while later goals wait.
const FIRST_SHARE: f64 = 0.85;
/// The same in a rebalance, where few moves are hard to find and are what the user came for.
const REBALANCE_SHARE: f64 = 0.6;
/// The same for the operators at the shortest cycle, where one is seldom to spare.
const SPARING_SHARE: f64 = 0.3;
/// The share of a goal that leaves only a moment for those after it: they are easy, or have had
/// their turn and need another only if it improves.
const NEARLY_ALL: f64 = 0.97;

/// Pursues each goal in turn, until all are proved or the share `until` of the budget is used.
///
/// Time that the later goals leave over goes back to the earlier ones.
pub(super) fn pursue<B: Balancer>(best: &Best<B>, until: f64) -> Result<()> {
    let search = best.search;
    let problem = best.balancer.problem();
    let after = |share: f64| until - (until - search.used()).max(0.0) * (1.0 - share);
    let first_share = match problem.old_plan {
        Some(_) => REBALANCE_SHARE,
        None if problem.has_later_goals() => FIRST_SHARE,
        None => NEARLY_ALL,
    };
    if let Question::FewestOperators { cycle_time } = best.question {
        first_plan(best, cycle_time)?;
    }
    for (round, share) in [first_share, NEARLY_ALL, 1.0].into_iter().enumerate() {
        let mut operators_share = if problem.has_later_goals() {
            share
        } else {
            1.0
        };
        if let Question::ShortestCycle { operators } = best.question {
            cycle_time::shortest(best, operators, after(share), until)?;
            if round == 0 && problem.has_later_goals() {
                operators_share = SPARING_SHARE;
            }
        }
        operators::fewest(best, after(operators_share));
        later_goals(best, until);
        best.tighten();
        if best.is_optimal() || search.is_halted() || search.used() >= until {
            break;
        }
    }
    Ok(())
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
