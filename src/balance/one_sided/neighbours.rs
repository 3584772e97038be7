//! Random changes to a plan that keep precedence and carry `together` groups along.

use super::assignment::Leg;
use super::state::State;
use crate::search::Worker;
use crate::search::moves::swap_or_shift;

impl State<'_> {
    /// Moves the task to a random slot of its window and, if `swap`, a task from there to its place.
    /// The change is settled but not committed. Returns false, with nothing changed, if it would break precedence.
    #[inline]
    pub fn move_at_random(&mut self, task: usize, swap: bool, worker: &mut Worker) -> bool {
        let (from, (earliest, latest)) = (self.slot[task], self.window(task));
        if earliest == latest {
            return false;
        }
        let to = earliest + worker.below(latest - earliest);
        self.move_to(task, to + usize::from(to >= from), swap, worker)
    }

    /// As [`Self::move_at_random`], to a slot within the task's window.
    #[inline]
    pub fn move_to(&mut self, task: usize, to: usize, swap: bool, worker: &mut Worker) -> bool {
        let from = self.slot[task];
        let partner =
            (swap && !self.members[to].is_empty()).then(|| self.members[to][worker.below(self.members[to].len())]);
        if let Some(partner) = partner {
            let (earliest, latest) = self.window(partner);
            if from < earliest || from > latest {
                return false;
            }
        }
        let mut carried = self.carry(task, to, worker);
        if let Some(partner) = partner {
            self.carry(partner, from, worker);
            carried = true;
        }
        if carried && !self.keeps_precedence() {
            self.revert();
            return false;
        }
        self.settle();
        true
    }

    /// Moves a task with those of its group that are at its station, and tells whether there were any.
    #[inline]
    fn carry(&mut self, task: usize, to: usize, worker: &mut Worker) -> bool {
        let (from, problem) = (self.slot[task], self.problem);
        self.relocate(task, to);
        let mates = problem.zoning.mates(task);
        let (left, reached) = (self.station_at(from), self.station_at(to));
        if mates.is_empty() || left == reached {
            return false;
        }
        let keep_legs = worker.chance(0.5);
        for &mate in mates {
            let leg = Leg::at(self.slot[mate], self.stations);
            if leg.station == left {
                self.relocate(mate, if keep_legs { Leg::new(reached, leg.back).slot(self.stations) } else { to });
            }
        }
        true
    }

    /// Swaps two units of the sequence, or moves one. `scratch` saves an allocation.
    pub fn resequence_at_random(&mut self, swap_chance: f64, scratch: &mut Vec<usize>, worker: &mut Worker) {
        scratch.clear();
        scratch.extend_from_slice(self.sequence());
        swap_or_shift(scratch, swap_chance, worker);
        self.resequence(scratch);
    }

    pub fn may_resequence(&self) -> bool {
        self.problem.models > 1 && self.problem.fixed_sequence.is_none()
    }
}
