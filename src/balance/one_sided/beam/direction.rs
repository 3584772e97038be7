//! From which end of the line each station is filled.

use super::picks::{Sets, count};
use crate::balance::problem::Problem;
use crate::balance::station::{BACK, FRONT};

/// The ends of the line at which a station may take tasks.
const AT_FRONT: [bool; 2] = [true, false];
const AT_BACK: [bool; 2] = [false, true];
const AT_BOTH: [bool; 2] = [true, true];

/// How the line is filled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::balance) enum Direction {
    /// A straight line, from its start.
    Forward,
    /// A straight line, from its end.
    Backward,
    /// A straight line, each station from the end that has fewer tasks ready.
    Bidirectional,
    /// A U, from its mouth. Where the sequence matters, each station may have the one that suits it
    /// best. That relaxes the problem, so it gives a bound but no plan.
    Inward,
    /// A mixed-model U, from its mouth, under the configuration's sequence. It proves nothing, and
    /// its last station may be overloaded or break a rule.
    Sequenced,
    /// The same for every count of model points, where a leg may count though it is empty. That
    /// relaxes the problem under this sequence. It needs one operator to a station, and no numbers.
    Counted,
    /// A mixed line with machines, from its start or its mouth. Each station may have the sequence and
    /// the working order that suit it best, so it gives a bound but no plan.
    Unordered { is_u: bool },
}

impl Direction {
    /// Whether it relaxes the problem, so that what it finds is no plan.
    pub(in crate::balance::one_sided) fn only_bounds(self, problem: &Problem) -> bool {
        match self {
            Self::Inward | Self::Counted => problem.sequence_matters(),
            _ => matches!(self, Self::Unordered { .. }),
        }
    }

    /// The ways in which the next station may take tasks.
    pub(super) fn ends(
        self,
        sets: Sets,
        is_last: bool,
        may_have_one_leg: bool,
    ) -> &'static [[bool; 2]] {
        match self {
            Self::Forward | Self::Unordered { is_u: false } => &[AT_FRONT],
            Self::Bidirectional if count(sets.ready[FRONT]) <= count(sets.ready[BACK]) => {
                &[AT_FRONT]
            }
            Self::Backward | Self::Bidirectional => &[AT_BACK],
            Self::Sequenced if may_have_one_leg => &[AT_FRONT, AT_BACK, AT_BOTH],
            // The station at the turn has one leg, so no other model makes up for a heavy one.
            Self::Inward | Self::Counted | Self::Unordered { .. } if is_last => &[AT_FRONT],
            Self::Counted => &[AT_BOTH, AT_FRONT, AT_BACK],
            Self::Inward | Self::Sequenced | Self::Unordered { .. } => &[AT_BOTH],
        }
    }
}
