//! Simulated annealing of overload and breaches, at a fixed number of operators, until the plan is
//! feasible.
//!
//! It is ours, and has no parameters: the caller gives the number of moves. The temperature is
//! constant, and the [`Chain`]'s prices do the cooling, as it tolerates ever fewer faults. It needs no
//! dominance rule or bound, so it is as strong under one rule as under another. It proves nothing.

use super::assignment::Assignment;
use super::chain::{Aim, Chain, Roughness, last_tolerated, pace};
use super::state::State;
use crate::search::cooling::between;
use crate::search::{Flow, Searcher};

// As in `Aim`, `Chain::set_prices` and `pace`. The temperature is 1.
const FOCUS: f64 = 0.3;
const SHIFTS: f64 = 0.3;
const OVERLOAD_PRICE: f64 = 30.0;
const BREACH_PRICE: f64 = 6.0;
const PACE: (f64, f64) = (0.2, 10.0);
/// This share of the stations may be overloaded at first, and so many stations in the end.
const FIRST_TOLERATED: f64 = 0.5;
const LAST_OVERLOADED: f64 = 2.0;
/// Whether the plan is still wanted is asked once in so many sweeps.
const SWEEPS_PER_CHECK: u64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Repair {
    pub operators: usize,
    pub moves: u64,
    /// Scales the first temperature.
    pub heat: f64,
}

impl Repair {
    pub fn run(
        self,
        state: State,
        wanted: &dyn Fn() -> bool,
        searcher: &mut Searcher,
    ) -> Flow<Option<Assignment>> {
        let most_moved = state.problem.most_moves;
        if state.is_feasible_with(self.operators) && state.totals.moved <= most_moved {
            return Ok(Some(state.assignment()));
        }
        let last = last_tolerated(LAST_OVERLOADED, state.stations());
        let aim = Aim {
            operators: self.operators,
            most_moved,
            most_copies: usize::MAX,
            most_walking: i64::MAX,
            roughness: Roughness::Nothing,
            move_cost: 0.0,
            focus: FOCUS,
            shifts: SHIFTS,
            keeps_sequence: false,
        };
        let mut chain = Chain::new(state, aim, searcher);
        chain.set_prices(OVERLOAD_PRICE / self.heat, BREACH_PRICE / self.heat);
        let sweeps = self.moves.div_ceil(chain.sweep_length());
        let pace = pace(PACE, sweeps);
        for sweep in 0..sweeps {
            chain.sweep(1.0, searcher)?;
            if let found @ Some(_) = chain.take_found() {
                return Ok(found);
            }
            if sweep % SWEEPS_PER_CHECK == 0 && !wanted() {
                break;
            }
            let share = sweep as f64 / sweeps as f64;
            let tolerated = between(FIRST_TOLERATED * self.heat, last, share);
            chain.adapt_prices(tolerated, pace);
        }
        Ok(None)
    }
}
