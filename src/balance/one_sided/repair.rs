//! Anneals overload away at a fixed number of operators.

use super::assignment::{Assignment, Leg};
use super::state::State;
use crate::balance::meetings::{SHORT_SEQUENCE, promising_sequence};
use crate::balance::problem::Problem;
use crate::search::cooling::{accepts, between};
use crate::search::{Flow, Searcher};

const LEVELS: u64 = 32;

/// Temperatures and penalties are in mean task times.
#[derive(Clone, Copy)]
pub(super) struct Repair {
    pub operators: usize,
    pub moves: u64,
    pub hot: f64,
    /// What a task away from its old station costs at first. It fades with the temperature, but faster.
    pub homesickness: f64,
}

/// The first and the last temperature.
const HOT: f64 = 0.15;
const COLD: f64 = 0.02;

impl Repair {
    pub fn new(operators: usize, moves: u64) -> Self {
        Self {
            operators,
            moves,
            hot: HOT,
            homesickness: 0.0,
        }
    }

    /// Returns as soon as the state is feasible.
    pub fn run(
        self,
        state: &mut State,
        wanted: &dyn Fn() -> bool,
        searcher: &mut Searcher,
    ) -> Flow<bool> {
        let (mean_time, mut scratch) = (state.problem.mean_time(), Vec::new());
        for level in 0..LEVELS {
            let share = level as f64 / (LEVELS - 1) as f64;
            let temperature = between(self.hot, COLD, share) * mean_time;
            let (breach, away) = (
                (0.5 + 4.0 * share) * mean_time,
                self.homesickness * between(1.0, 0.01, share) * mean_time,
            );
            let energy = |state: &State| {
                let totals = state.totals;
                totals.excess()
                    + totals.breaches(self.operators) * breach
                    + totals.moved as f64 * away
            };
            let mut current = energy(state);
            for _ in 0..self.moves.div_ceil(LEVELS) {
                if state.is_feasible_with(self.operators) {
                    return Ok(true);
                }
                searcher.spend(1)?;
                if !state.change_at_random(false, &mut scratch, searcher) {
                    continue;
                }
                let next = energy(state);
                if accepts(searcher, next - current, temperature) {
                    current = next;
                    state.commit();
                } else {
                    state.revert();
                }
            }
            if !wanted() {
                break;
            }
        }
        Ok(state.is_feasible_with(self.operators))
    }
}

/// A plan of about the right size to repair: the hint with stations merged, or else the tasks cut evenly.
pub(super) fn draft(
    problem: &Problem,
    cycle: i64,
    operators: usize,
    hint: Option<&Assignment>,
    searcher: &mut Searcher,
) -> Assignment {
    let least = problem.zoning.least_stations();
    let Some(hint) = hint else {
        let most = operators.min(problem.tasks()).max(least);
        let fewest = problem.least_operators(cycle).min(most);
        let spare = searcher.below(most - fewest + 1);
        return cut_evenly(
            problem,
            fewest + searcher.below(spare + 1),
            promising_sequence(problem, searcher),
        );
    };
    let mut draft = hint.clone();
    let spare_one = usize::from(problem.is_parallel() && searcher.chance(0.5));
    let stations = (hint.stations - spare_one).min(operators).max(least);
    while draft.stations > stations {
        let work = draft.pair_work(problem);
        let lightest = (0..work.len().div_ceil(2))
            .map(|_| searcher.below(work.len()))
            .min_by_key(|&k| work[k]);
        draft = draft.merged(lightest.unwrap_or(0));
    }
    // With operators to spare, as when the cycle is the goal, the new stations start empty at the turn.
    if !problem.is_parallel() || searcher.chance(0.5) {
        draft.stations = (draft.stations
            + operators.saturating_sub(State::new(problem, cycle, &draft).totals.operators))
        .min(problem.tasks());
    }
    if problem.sequence_matters()
        && searcher.chance(if problem.cycles > SHORT_SEQUENCE {
            0.5
        } else {
            0.2
        })
    {
        draft.sequence = promising_sequence(problem, searcher);
    }
    draft
}

fn cut_evenly(problem: &Problem, stations: usize, sequence: Vec<usize>) -> Assignment {
    let mut done = 0;
    let legs = problem.work.iter().map(|work| {
        done += work + 1;
        let share = (done - work / 2 - 1) * stations as i128
            / (problem.total_work + problem.tasks() as i128);
        Leg::new(share as usize, false)
    });
    Assignment {
        stations,
        legs: legs.collect(),
        sequence,
    }
}
