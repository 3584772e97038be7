//! How a pass judges a station with machines, on a mixed line.

use super::direction::Direction;
use crate::balance::LoadRule;
use crate::balance::problem::Problem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MachineUse {
    /// As if each leg had one piece. Under `average` that is exact, and under `any-order` a relaxation:
    /// two pieces may be of the same model.
    Ignored,
    /// Under `every-cycle`, two pieces may be lighter than one, and only the mean load is sure to fit.
    /// So a bound tries each station twice: without machines, and with one but by its mean.
    Forbidden,
    Owed,
    /// Each load must also fit in its usual working order. That misses plans, and so proves nothing.
    Tried,
}

impl MachineUse {
    /// The ways in which each station is filled.
    pub fn all(problem: &Problem, direction: Direction) -> &'static [Self] {
        match (problem.load_rule(), direction) {
            _ if !problem.order_matters() => &[Self::Ignored],
            (LoadRule::EveryCycle, Direction::Unordered { .. }) => &[Self::Forbidden, Self::Owed],
            (LoadRule::Average, _) | (_, Direction::Unordered { .. }) => &[Self::Ignored],
            _ => &[Self::Tried],
        }
    }
}
