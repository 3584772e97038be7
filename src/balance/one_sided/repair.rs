//! Simulated annealing of overload and breaches, at a fixed number of operators, until the plan is
//! feasible.
//!
//! It is ours, and has no parameters: the caller gives the number of moves. It needs no dominance
//! rule or bound, so it is as strong under one rule as under another. It proves nothing.

use super::assignment::Assignment;
use super::metropolis::{Chain, metropolis};
use super::state::State;
use crate::balance::problem::{Place, Problem};
use crate::balance::sequences::{SHORT_SEQUENCE, promising_sequence};
use crate::balance::station::FRONT;
use crate::search::cooling::between;
use crate::search::{Flow, Searcher};

// Temperatures and costs are in mean task times.
const TEMPERATURES: u64 = 32;
const HOT: f64 = 0.15;
const COLD: f64 = 0.02;
/// What a breach costs at first, and how much that rises: cheap to pass through, then to be gone.
const BREACH_COST: f64 = 0.5;
const BREACH_COST_RISE: f64 = 4.0;
/// The share of the cost of a moved task that is left at the end, when feasibility matters most.
const LAST_MOVE_COST: f64 = 0.01;
/// The chance that a draft gets a new sequence. A long one is not annealed, so it needs more.
const NEW_SHORT_SEQUENCE: f64 = 0.2;
const NEW_LONG_SEQUENCE: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Repair {
    pub operators: usize,
    pub moves: u64,
    /// Scales the first temperature.
    pub heat: f64,
    /// What a task away from its old station costs at first.
    pub move_cost: f64,
}

struct Repairing<'a, 'b> {
    state: &'b mut State<'a>,
    operators: usize,
    breach_cost: f64,
    move_cost: f64,
    scratch: Vec<usize>,
}

impl Repair {
    pub fn new(operators: usize, moves: u64) -> Self {
        Self {
            operators,
            moves,
            heat: 1.0,
            move_cost: 0.0,
        }
    }

    /// Tells whether the state has become feasible.
    pub fn run(
        self,
        state: &mut State,
        wanted: &dyn Fn() -> bool,
        searcher: &mut Searcher,
    ) -> Flow<bool> {
        let mean_time = state.problem.mean_time();
        let tries = self.moves.div_ceil(TEMPERATURES) as usize;
        let mut chain = Repairing {
            state,
            operators: self.operators,
            breach_cost: 0.0,
            move_cost: 0.0,
            scratch: Vec::new(),
        };
        for step in 0..TEMPERATURES {
            let share = step as f64 / (TEMPERATURES - 1) as f64;
            let temperature = between(HOT * self.heat, COLD, share) * mean_time;
            chain.breach_cost = (BREACH_COST + BREACH_COST_RISE * share) * mean_time;
            chain.move_cost = self.move_cost * between(1.0, LAST_MOVE_COST, share) * mean_time;
            metropolis(&mut chain, temperature, tries, searcher)?;
            if chain.is_done() || !wanted() {
                break;
            }
        }
        Ok(chain.is_done())
    }
}

impl Chain for Repairing<'_, '_> {
    #[inline]
    fn energy(&self) -> f64 {
        let totals = &self.state.totals;
        totals.excess()
            + totals.breaches_with(self.operators) * self.breach_cost
            + totals.moved as f64 * self.move_cost
    }

    #[inline]
    fn propose(&mut self, searcher: &mut Searcher) -> Option<f64> {
        let changed = self
            .state
            .change_at_random(false, &mut self.scratch, searcher);
        changed.then(|| self.energy())
    }

    #[inline]
    fn commit(&mut self) {
        self.state.commit();
    }

    #[inline]
    fn revert(&mut self) {
        self.state.revert();
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.state.is_feasible_with(self.operators)
    }
}

/// A plan of about the right size to repair: the hint with light stations merged, or else the tasks
/// cut evenly.
pub(super) fn draft(
    problem: &Problem,
    cycle_time: i64,
    operators: usize,
    hint: Option<&Assignment>,
    searcher: &mut Searcher,
) -> Assignment {
    let least = problem.rules().properties.least_stations;
    let Some(hint) = hint else {
        let most = operators.min(problem.tasks()).max(least);
        let fewest = problem.least_operators(cycle_time).min(most);
        let spare = searcher.below(most - fewest + 1);
        let stations = fewest + searcher.below(spare + 1);
        return cut_evenly(problem, stations, promising_sequence(problem, searcher));
    };
    let mut draft = hint.clone();
    // With crews, an operator can go with a station or without.
    let spare_one = usize::from(problem.has_crews() && searcher.chance(0.5));
    let stations = (hint.stations - spare_one).min(operators).max(least);
    while draft.stations > stations {
        let work = draft.pair_work(problem);
        let tournament = (0..work.len().div_ceil(2)).map(|_| searcher.below(work.len()));
        draft = draft.merged(tournament.min_by_key(|&station| work[station]).unwrap_or(0));
    }
    // With operators to spare, as when the cycle time is the goal, new stations start empty at the
    // turn.
    if !problem.has_crews() || searcher.chance(0.5) {
        let used = State::new(problem, cycle_time, &draft).totals.operators;
        draft.stations = (draft.stations + operators.saturating_sub(used)).min(problem.tasks());
    }
    let chance = if problem.cycles > SHORT_SEQUENCE {
        NEW_LONG_SEQUENCE
    } else {
        NEW_SHORT_SEQUENCE
    };
    if problem.sequence_matters() && searcher.chance(chance) {
        draft.sequence = promising_sequence(problem, searcher);
    }
    draft
}

/// Each task goes where its midpoint falls. One is added to each, so that tasks of no time spread.
fn cut_evenly(problem: &Problem, stations: usize, sequence: Vec<usize>) -> Assignment {
    let total = problem.total_work + problem.tasks() as i128;
    let mut done = 0;
    let places = problem.work.iter().map(|work| {
        done += work + 1;
        Place::new(
            ((done - work / 2 - 1) * stations as i128 / total) as usize,
            FRONT,
        )
    });
    Assignment {
        stations,
        places: places.collect(),
        sequence,
    }
}
