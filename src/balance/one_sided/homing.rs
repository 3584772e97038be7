//! A rebalance: anneals the number of tasks away from their old stations, passing through overloads on the way.

use super::OneSided;
use super::assignment::Assignment;
use super::repair::Repair;
use super::state::State;
use crate::balance::goals::{Best, Score};
use crate::search::cooling::{accepts, between};
use crate::search::{Flow, Sample, Searcher};

const LEVELS: u64 = 96;
/// The temperature falls from a random point between the first two to the last; all in tasks moved.
const HOTTEST: f64 = 1.2;
const COOLEST: f64 = 0.3;
const COLD: f64 = 0.15;
/// What an overload of one mean task time costs, in tasks moved: at first somewhere between these.
const LENIENT: (f64, f64) = (2.0, 30.0);
/// That cost rises by this factor after a level with no feasible plan, and falls by it after one with some.
const STRICTER: f64 = 1.08;

/// The most that a task away from home costs while the old plan is being repaired, in mean task times.
const HOMESICKNESS: f64 = 2.0;

/// One anneal of so many moves, from the old plan once repaired, or from the best one. Every feasible plan with fewer moves goes to `best`.
pub(super) fn anneal(
    record: Score,
    plan: &Assignment,
    moves: u64,
    best: &Best<OneSided>,
    searcher: &mut Searcher,
) -> Flow {
    let problem = best.balancer.problem;
    let mut state = State::new(
        problem,
        record.cycle,
        &Assignment::at_home(problem, plan.stations),
    );
    let repair = Repair {
        homesickness: HOMESICKNESS * searcher.uniform(),
        ..Repair::new(record.operators, moves / 2)
    };
    if searcher.chance(0.3) || !repair.run(&mut state, &|| true, searcher)? {
        state.load(plan);
    }
    let (hot, mut weight) = (
        between(HOTTEST, COOLEST, searcher.uniform()),
        between(LENIENT.0, LENIENT.1, searcher.uniform()),
    );
    let (mean_time, mut fewest, mut scratch) = (problem.mean_time(), record.moved, Vec::new());
    for level in 0..LEVELS {
        let (temperature, mut was_feasible) = (
            between(hot, COLD, level as f64 / (LEVELS - 1) as f64),
            false,
        );
        let energy = |state: &State| {
            let totals = state.totals;
            totals.moved as f64
                + weight * (totals.excess() / mean_time + totals.breaches(record.operators))
        };
        let (mut current, tries, mut accepted) =
            (energy(&state), moves.div_ceil(LEVELS) as usize, 0);
        for _ in 0..tries {
            searcher.spend(1)?;
            if !state.change_at_random(searcher.chance(0.25), &mut scratch, searcher) {
                continue;
            }
            let next = energy(&state);
            if !accepts(searcher, next - current, temperature) {
                state.revert();
                continue;
            }
            state.commit();
            (current, accepted) = (next, accepted + 1);
            let is_feasible = state.is_feasible_with(record.operators);
            was_feasible |= is_feasible;
            if is_feasible && state.totals.moved < fewest {
                fewest = state.totals.moved;
                best.offer(record.cycle, &state.assignment());
            }
        }
        weight = if was_feasible {
            weight / STRICTER
        } else {
            weight * STRICTER
        };
        let sample = Sample::of("keeping tasks in place", "tasks moved")
            .costs(state.totals.moved as f64, fewest as f64);
        searcher.step(sample.annealing(temperature, accepted, tries))?;
    }
    Ok(())
}
