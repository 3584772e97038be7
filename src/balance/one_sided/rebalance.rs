//! Simulated annealing of the number of tasks away from their old stations.
//!
//! It is ours, and has no parameters. Each anneal of the [`Chain`] keeps one choice of the stations
//! that open and close, so there are many short ones. It proves nothing.

use super::assignment::Assignment;
use super::chain::{Aim, Chain, Roughness, last_tolerated, pace};
use super::state::State;
use super::{OneSided, drafts};
use crate::balance::goals::Best;
use crate::balance::score::Score;
use crate::search::cooling::between;
use crate::search::{Flow, Sample, Searcher};

/// An anneal is reported so many times.
const SAMPLES: u64 = 48;
/// The chance that it starts from the best plan.
const FROM_BEST: f64 = 0.3;
/// The range of the first temperature, and the last, in tasks moved.
const HOT: [f64; 2] = [0.6, 0.25];
const COLD: f64 = 0.15;
// As in `Aim`, `Chain::set_prices` and `pace`.
const FOCUS: f64 = 0.5;
const SHIFTS: f64 = 0.3;
const OVERLOAD_PRICE: f64 = 5.0;
const BREACH_PRICE: f64 = 2.0;
const PACE: (f64, f64) = (0.1, 20.0);
/// This share of the stations may be overloaded at first, and so many stations in the end.
const FIRST_TOLERATED: f64 = 0.3;
const LAST_OVERLOADED: f64 = 0.7;
/// A plan within so many moves of the record may beat it once its stations are matched anew.
const NEAR_RECORD: usize = 3;

/// One anneal of so many moves, from the old plan or from the best one. Every feasible plan with
/// fewer tasks moved goes to `best`.
pub(super) fn anneal(
    record: Score,
    plan: &Assignment,
    moves: u64,
    best: &Best<OneSided>,
    searcher: &mut Searcher,
) -> Flow {
    let problem = best.balancer.problem;
    let state = if searcher.chance(FROM_BEST) {
        State::new(problem, record.cycle_time, plan)
    } else {
        let draft = drafts::old_plan(problem, plan.stations, searcher);
        State::new(problem, record.cycle_time, &draft)
    };
    let last = last_tolerated(LAST_OVERLOADED, state.stations());
    let aim = Aim {
        operators: record.operators,
        most_moved: usize::MAX,
        most_copies: usize::MAX,
        most_walking: i64::MAX,
        roughness: Roughness::Nothing,
        move_cost: 1.0,
        focus: FOCUS,
        shifts: SHIFTS,
        keeps_sequence: false,
    };
    let mut chain = Chain::new(state, aim, searcher);
    chain.set_prices(OVERLOAD_PRICE, BREACH_PRICE);
    let hot = between(HOT[0], HOT[1], searcher.uniform());
    let sweeps = moves.div_ceil(chain.sweep_length());
    let pace = pace(PACE, sweeps);
    let mut sweep = 0;
    while sweep < sweeps {
        let share = sweep as f64 / sweeps as f64;
        let temperature = between(hot, COLD, share);
        let accepted = chain.sweep(temperature, searcher);
        let fewest = best.score().unwrap_or(record).moved;
        if let Some(found) = chain
            .take_found()
            .filter(|_| chain.record().moved < fewest + NEAR_RECORD)
        {
            best.offer(record.cycle_time, &found);
        }
        let accepted = accepted?;
        chain.adapt_prices(between(FIRST_TOLERATED, last, share), pace);
        if sweep % sweeps.div_ceil(SAMPLES) == 0 {
            let sample = Sample::of("keeping tasks in place", "tasks moved")
                .costs(chain.state.totals.moved as f64, fewest as f64);
            searcher.step(sample.annealing(
                temperature,
                accepted,
                chain.sweep_length() as usize,
            ))?;
        }
        sweep = if searcher.take_reheat() { 0 } else { sweep + 1 };
    }
    Ok(())
}
