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

/// Walking outranks smoothness, so it has this share of each anneal while it may still fall.
const WALKING_SHARE: f64 = 0.7;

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
        roughness: first_roughness(problem, record),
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

fn first_roughness(problem: &Problem, record: Score) -> Roughness {
    if record.walking > problem.least_walking(record.operators) {
        Roughness::Detours
    } else {
        Roughness::Loads
    }
}

/// Shortens the best plan's walks, if they may be too long, and then smooths it.
fn anneal(record: Score, course: Course, best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
    let problem = best.balancer.problem;
    let run = |course: Course, searcher: &mut Searcher| {
        let (record, mut plan) = best.get().ok_or(Halt)?;
        if course.keeps_sequence {
            plan.sequence = problem.nearly_level_sequence();
        }
        let state = State::new(problem, record.cycle_time, &plan);
        smoothing::anneal(state, course, best, searcher, |sample, s| s.step(sample))
    };
    if first_roughness(problem, record) == Roughness::Loads {
        return run(course, searcher);
    }
    let has_more_goals = problem.smoothing != Smoothing::None || record.stoppage > 0.0;
    let share = if has_more_goals { WALKING_SHARE } else { 1.0 };
    let walking = Course {
        moves: (course.moves as f64 * share) as u64,
        roughness: Roughness::Detours,
        keeps_sequence: false,
        until: (course.until).map(|until| searcher.search.between(share, until)),
    };
    run(walking, searcher)?;
    if has_more_goals {
        let moves = course.moves - walking.moves;
        run(Course { moves, ..course }, searcher)?;
    }
    Ok(())
}

/// Whether no stoppage is left, and the moves, the walking and the smoothing meet their bounds.
fn meets_bounds(problem: &Problem, record: Score) -> bool {
    let nothing_closed = SmoothingBound::default();
    let load = problem.total_load(record.walking);
    let bound = Score {
        moved: problem.least_moves(record.cycle_time, record.operators),
        walking: problem.least_walking(record.operators),
        stoppage: 0.0,
        smoothing: nothing_closed.complete(problem, record, load, record.operators),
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
