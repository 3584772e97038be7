//! Pursues the goals after the operators: rounds of ever longer anneals, between which the leading
//! thread tries branch and bound on a small line.

use super::chain::Roughness;
use super::exhaustive::Exhaustive;
use super::smoothing::Course;
use super::state::State;
use super::{OneSided, rebalance, smoothing};
use crate::balance::Smoothing;
use crate::balance::bounds::SmoothingBound;
use crate::balance::goals::Best;
use crate::balance::masks::MOST_TASKS;
use crate::balance::problem::Problem;
use crate::balance::score::Score;
use crate::balance::sequences::SHORT_SEQUENCE;
use crate::search::{Flow, Halt, Method, Searcher};

/// The moves of a quick smoothing: so many for each task, up to a limit.
const TIDYING_MOVES_PER_TASK: u64 = 500;
const MOST_TIDYING_MOVES: u64 = 50_000;
/// The moves of the first round's anneal.
const MOVES_PER_TASK: u64 = 100;

/// Smoothness is found by long anneals: each is four times as long as the last, up to so many
/// doublings.
const MOST_SMOOTHING_DOUBLINGS: u32 = 12;
/// An anneal takes all the time that is left, if that is less than so many times its length.
const STRETCH: f64 = 16.0;
/// Few moves are found by many fresh starts, which double in length every so many rounds, up to so
/// many times.
const ROUNDS_PER_DOUBLING: u32 = 6;
const MOST_REBALANCE_DOUBLINGS: u32 = 4;
/// While tasks are away from their old stations, one round in so many smooths.
const ROUNDS_PER_SMOOTHING: u32 = 3;
/// A move of a rebalance needs no idle table, so it gets so many times as many.
const REBALANCE_MOVES: u64 = 4;

/// Of the goals that may still fall, the first has so many times an even share of each anneal.
const LEAD: f64 = 1.4;

/// The steps of the first round's branch and bound. They double twice each round, up to so many times.
const AUTO_PROOF_STEPS: u64 = 20_000;
const EXACT_PROOF_STEPS: u64 = 200_000;
const MOST_PROOF_DOUBLINGS: u32 = 40;
/// Above so many tasks a proof comes early or never, so `auto` gives up after so many rounds.
const PROVABLE_LINE: usize = 24;
const PROOF_ROUNDS: u32 = 3;

pub(super) fn tidy(best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
    let problem = best.balancer.problem;
    let Some((record, plan)) = best.get() else {
        return Ok(());
    };
    let moves = (problem.tasks() as u64 * TIDYING_MOVES_PER_TASK).min(MOST_TIDYING_MOVES);
    let state = State::new(problem, record.cycle_time, &plan);
    let course = Course {
        moves,
        roughness: open_goals(problem, record)[0],
        ..Course::default()
    };
    smoothing::anneal(state, course, best, searcher, |_, searcher| {
        searcher.spend(0)
    })
}

/// Returns `Ok` only with a proof.
pub(super) fn pursue(best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
    let problem = best.balancer.problem;
    let start = (searcher.used(), searcher.spent());
    let first_moves = problem.tasks() as u64 * MOVES_PER_TASK;
    let mut round: u32 = 0;
    loop {
        let (record, plan) = best.get().ok_or(Halt)?;
        if meets_bounds(problem, record) {
            return Ok(());
        }
        let rebalances = record.moved > problem.least_moves(record.cycle_time, record.operators);
        let doublings = if rebalances {
            (round / ROUNDS_PER_DOUBLING).min(MOST_REBALANCE_DOUBLINGS)
        } else {
            (2 * round).min(MOST_SMOOTHING_DOUBLINGS)
        };
        let moves = first_moves << doublings;
        if rebalances && !(round + 1).is_multiple_of(ROUNDS_PER_SMOOTHING) {
            rebalance::anneal(record, &plan, REBALANCE_MOVES * moves, best, searcher)?;
        } else {
            let until = searcher.search.phase_end();
            let used = searcher.used();
            let moves_left =
                (searcher.spent() - start.1) as f64 * (until - used) / (used - start.0);
            let is_last = !rebalances && round > 1 && moves_left < STRETCH * moves as f64;
            // No anneal finds its own way to a long sequence that is as even as the level one.
            let is_long = problem.cycles > SHORT_SEQUENCE && problem.fixed_sequence.is_none();
            let keeps_sequence = is_long && !is_last && (round as usize + searcher.index) % 2 == 1;
            let course = Course {
                moves: if is_last { moves_left as u64 } else { moves },
                roughness: Roughness::Loads,
                keeps_sequence,
                until: is_last.then_some(until),
            };
            anneal(record, course, best, searcher)?;
        }
        if searcher.index == 0 && prove(best, round, searcher)? {
            return Ok(());
        }
        round += 1;
    }
}

/// What an anneal may still lower, in the order of the ranking. It is never empty.
fn open_goals(problem: &Problem, record: Score) -> Vec<Roughness> {
    let mut goals = Vec::new();
    let has_copies = record.tool_copies > problem.least_copies(record.cycle_time);
    goals.extend(has_copies.then_some(Roughness::Copies));
    let has_detours = record.walking > problem.least_walking(record.operators);
    goals.extend(has_detours.then_some(Roughness::Detours));
    let is_rough = problem.smoothing != Smoothing::None || record.stoppage > 0.0;
    goals.extend((is_rough || goals.is_empty()).then_some(Roughness::Loads));
    goals
}

/// Anneals the best plan for each open goal in turn.
fn anneal(record: Score, mut rest: Course, best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
    let problem = best.balancer.problem;
    let goals = open_goals(problem, record);
    for (done, &roughness) in goals.iter().enumerate() {
        let left = goals.len() - done;
        let mut course = Course {
            roughness,
            keeps_sequence: rest.keeps_sequence && roughness == Roughness::Loads,
            ..rest
        };
        if left > 1 {
            let share = LEAD / left as f64;
            course.moves = (rest.moves as f64 * share) as u64;
            course.until = rest
                .until
                .map(|until| searcher.search.between(share, until));
        }
        rest.moves -= course.moves;
        let (record, mut plan) = best.get().ok_or(Halt)?;
        if course.keeps_sequence {
            plan.sequence = problem.nearly_level_sequence();
        }
        let state = State::new(problem, record.cycle_time, &plan);
        smoothing::anneal(state, course, best, searcher, |sample, s| s.step(sample))?;
    }
    Ok(())
}

/// Whether no stoppage is left, and the moves, the copies, the walking and the smoothing meet their bounds.
pub(super) fn meets_bounds(problem: &Problem, record: Score) -> bool {
    let nothing_closed = SmoothingBound::default();
    let load = problem.total_load(record.walking);
    let bound = Score {
        moved: problem.least_moves(record.cycle_time, record.operators),
        tool_copies: problem.least_copies(record.cycle_time),
        walking: problem.least_walking(record.operators),
        stoppage: 0.0,
        smoothing: nothing_closed.complete(problem, record, load, record.operators),
        ..record
    };
    !bound.beats(&record)
}

pub(super) fn prove(best: &Best<OneSided>, round: u32, searcher: &mut Searcher) -> Flow<bool> {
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
    let steps = first_steps << (2 * round).min(MOST_PROOF_DOUBLINGS);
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
