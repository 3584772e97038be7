//! Counts model points while a U is filled from its mouth under one sequence.
//!
//! The pairs of models at a station depend on the number of legs inside it, which are not yet
//! built. So a pass guesses the whole number of points, modulo the sequence's length, counts it
//! down, and accepts only plans on which it comes out even. The pieces in machines are no guess,
//! and are not counted here.

use super::layer::Node;
use super::picks::Pick;
use crate::balance::station::{BACK, FRONT};

/// What each station with one leg that is still owed adds to a node's rank, in operators.
const ONE_LEGGED_COST: f64 = 0.01;

#[derive(Clone, Copy)]
pub(super) struct Points {
    pub cycles: usize,
}

impl Points {
    /// The points of so many stations, of which so many besides the turn have one leg only.
    pub fn of(self, stations: usize, one_legged: usize) -> u32 {
        ((2 * stations - 1 - one_legged) % self.cycles) as u32
    }

    /// The distance between the legs of the node's next station.
    pub fn gap(self, node: &Node) -> usize {
        (node.points_left as usize + self.cycles - 1) % self.cycles
    }

    /// How many of the stations to come must have one leg only, if each has one operator.
    pub fn one_legged_owed(self, node: &Node) -> usize {
        let stations = node.operators_left as usize;
        (2 * stations + self.cycles - 1 - node.points_left as usize) % self.cycles
    }

    /// Counts the load's legs off the child. False if the points can no longer come out even.
    #[inline]
    pub fn count_down(self, parent: &Node, child: &mut Node, load: &[Pick], capacity: i64) -> bool {
        let legs = 1 + usize::from(crosses(load));
        let to_come = (parent.points_left as usize + 2 * self.cycles - legs) % self.cycles;
        let later = child.operators_left as usize;
        child.points_left = to_come as u32;
        if child.tasks_left == 0 || later == 0 {
            // The turn has one leg; points left over become stations of one task each.
            let spare_tasks = load.len().saturating_sub(legs);
            return to_come <= later.min(spare_tasks) && (legs == 1 || to_come > 0);
        }
        let owed = self.one_legged_owed(child);
        child.rank += ONE_LEGGED_COST * (owed as f64 - self.one_legged_owed(parent) as f64);
        to_come <= child.tasks_left as usize && self.may_come_out(child, capacity)
    }

    /// As [`Self::count_down`], but each end at which the station may take tasks counts, used or
    /// not. Then no task that joins it changes another station's pairs, so maximal loads suffice.
    #[inline]
    pub fn count_ends(self, child: &mut Node, ends: [bool; 2], capacity: i64) -> bool {
        if child.tasks_left == 0 {
            child.points_left = 0;
            return true;
        }
        let legs = usize::from(ends[FRONT]) + usize::from(ends[BACK]);
        let to_come = (child.points_left as usize + 2 * self.cycles - legs) % self.cycles;
        child.points_left = to_come as u32;
        child.operators_left > 0 && self.may_come_out(child, capacity)
    }

    /// Whether the points to come can be as many as the stations that the work left calls for.
    #[inline]
    fn may_come_out(self, node: &Node, capacity: i64) -> bool {
        let later = node.operators_left as usize;
        let by_work = (node.left[0] as u64).div_ceil(capacity.max(1) as u64) as usize;
        self.one_legged_owed(node) + by_work.clamp(1, later) < 2 * later
    }
}

/// Whether the load has work on both legs.
#[inline]
pub(super) fn crosses(load: &[Pick]) -> bool {
    load.iter().any(|pick| pick.leg() != load[0].leg())
}

/// The last load, with so many of its tasks taken out to be stations of their own.
pub(super) fn spread_out(load: &[Pick], extra: usize) -> Vec<Vec<Pick>> {
    let on = |leg| {
        load.iter()
            .copied()
            .filter(|pick| pick.leg() == leg)
            .collect::<Vec<_>>()
    };
    let [mut front, mut back] = [FRONT, BACK].map(on);
    let from_front = extra.min(front.len().saturating_sub(1));
    let inner_front = front.split_off(front.len() - from_front);
    let inner_back = back.split_off(back.len() - (extra - from_front));
    let alone = inner_front
        .into_iter()
        .chain(inner_back)
        .map(|pick| vec![pick]);
    std::iter::once([front, back].concat())
        .chain(alone)
        .collect()
}
