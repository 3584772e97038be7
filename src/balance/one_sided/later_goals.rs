//! Pursues the goals after the operators: rounds of ever longer anneals, between which the leading
//! thread tries branch and bound on a small line.

use super::exhaustive::Exhaustive;
use super::state::State;
use super::{OneSided, rebalance, smoothing};
use crate::balance::bounds::SmoothingBound;
use crate::balance::goals::Best;
use crate::balance::masks::MOST_TASKS;
use crate::balance::problem::Problem;
use crate::balance::score::Score;
use crate::search::{Flow, Halt, Method, Searcher};

/// The moves of a quick smoothing: so many for each task, up to a limit.
const TIDYING_MOVES_PER_TASK: u64 = 500;
const MOST_TIDYING_MOVES: u64 = 50_000;
/// The moves of the first round's anneal.
const MOVES_PER_TASK: u64 = 100;

/// Anneals double in length every so many rounds, up to so many times.
struct Growth {
    rounds: u32,
    doublings: u32,
}

/// Smoothness is found by long anneals, and few moves by many fresh starts.
const SMOOTHING_GROWTH: Growth = Growth {
    rounds: 2,
    doublings: 9,
};
const REBALANCE_GROWTH: Growth = Growth {
    rounds: 6,
    doublings: 4,
};
/// While tasks are away from their old stations, one round in so many smooths.
const ROUNDS_PER_SMOOTHING: u32 = 3;
/// A move of a rebalance needs no idle table, so it gets so many times as many.
const REBALANCE_MOVES: u64 = 4;

/// The steps of the first round's branch and bound. They double each round, up to so many times.
const AUTO_PROOF_STEPS: u64 = 20_000;
const EXACT_PROOF_STEPS: u64 = 200_000;
const MOST_PROOF_DOUBLINGS: u32 = 40;
/// Above so many tasks a proof comes early or never, so `auto` gives up after so many rounds.
const PROVABLE_LINE: usize = 24;
const PROOF_ROUNDS: u32 = 9;

pub(super) fn tidy(best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
    let problem = best.balancer.problem;
    let Some((record, plan)) = best.get() else {
        return Ok(());
    };
    let moves = (problem.tasks() as u64 * TIDYING_MOVES_PER_TASK).min(MOST_TIDYING_MOVES);
    let state = State::new(problem, record.cycle_time, &plan);
    smoothing::anneal(state, moves, best, searcher, |_, searcher| {
        searcher.spend(0)
    })
}

/// Returns `Ok` only with a proof.
pub(super) fn pursue(best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
    let problem = best.balancer.problem;
    let mut round: u32 = 0;
    loop {
        let (record, plan) = best.get().ok_or(Halt)?;
        if meets_bounds(problem, record) {
            return Ok(());
        }
        let growth = if record.moved > 0 {
            REBALANCE_GROWTH
        } else {
            SMOOTHING_GROWTH
        };
        let doublings = (round / growth.rounds).min(growth.doublings);
        let moves = (problem.tasks() as u64 * MOVES_PER_TASK) << doublings;
        if record.moved > 0 && !(round + 1).is_multiple_of(ROUNDS_PER_SMOOTHING) {
            rebalance::anneal(record, &plan, REBALANCE_MOVES * moves, best, searcher)?;
        } else {
            let state = State::new(problem, record.cycle_time, &plan);
            smoothing::anneal(state, moves, best, searcher, |sample, s| s.step(sample))?;
        }
        if searcher.index == 0 && prove(best, round, searcher)? {
            return Ok(());
        }
        round += 1;
    }
}

/// Whether no stoppage is left, the smoothing meets its bound, and only those tasks have moved
/// whose old station no longer exists.
fn meets_bounds(problem: &Problem, record: Score) -> bool {
    let nothing_closed = SmoothingBound::default();
    let old_places = problem.old_place.iter().flatten();
    let bound = Score {
        moved: old_places
            .filter(|old| old.station >= record.operators)
            .count(),
        stoppage: 0.0,
        smoothing: nothing_closed.complete(problem, record, problem.total_work, record.operators),
        ..record
    };
    !bound.beats(&record)
}

fn prove(best: &Best<OneSided>, round: u32, searcher: &mut Searcher) -> Flow<bool> {
    let problem = best.balancer.problem;
    let is_exact = best.search.settings.method == Method::Exact;
    let is_worth_trying = is_exact || problem.tasks() <= PROVABLE_LINE || round < PROOF_ROUNDS;
    let Some(record) = best
        .score()
        .filter(|_| is_worth_trying && problem.tasks() <= MOST_TASKS)
    else {
        return Ok(false);
    };
    let first_steps = if is_exact {
        EXACT_PROOF_STEPS
    } else {
        AUTO_PROOF_STEPS
    };
    let steps = first_steps << round.min(MOST_PROOF_DOUBLINGS);
    let search = Exhaustive::new(
        problem,
        record.cycle_time,
        record.operators,
        steps,
        searcher,
    );
    let proved = search.find_best(record, best)?;
    if proved {
        best.raise_least_operators(record.cycle_time, record.operators);
    }
    Ok(proved)
}
