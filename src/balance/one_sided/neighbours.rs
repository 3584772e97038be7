//! Random changes to a plan that keep precedence and carry `together` groups along.

use super::assignment::Leg;
use super::state::State;
use crate::balance::meetings::SHORT_SEQUENCE;
use crate::search::Searcher;
use crate::search::moves::swap_or_shift;

impl State<'_> {
    /// Moves the task to a random slot of its window and, if `swap`, a task from there to its place.
    /// The change is settled but not committed. Returns false, with nothing changed, if it would break precedence.
    #[inline]
    pub fn move_at_random(&mut self, task: usize, swap: bool, searcher: &mut Searcher) -> bool {
        let (from, (earliest, latest)) = (self.slot[task], self.window(task));
        if earliest == latest {
            return false;
        }
        let to = earliest + searcher.below(latest - earliest);
        self.move_to(task, to + usize::from(to >= from), swap, searcher)
    }

    /// As [`Self::move_at_random`], but to the task's old station if it is away and precedence allows.
    pub fn move_homeward(&mut self, task: usize, swap: bool, searcher: &mut Searcher) -> bool {
        let away = self.problem.home[task]
            .filter(|&(k, _)| k < self.stations && k != self.station_at(self.slot[task]));
        let slot =
            away.map(|(station, _)| Leg::new(station, searcher.chance(0.5)).slot(self.stations));
        let is_allowed = |slot: &usize| {
            let (earliest, latest) = self.window(task);
            (earliest..=latest).contains(slot)
        };
        match slot.filter(is_allowed) {
            Some(slot) => self.move_to(task, slot, swap, searcher),
            None => self.move_at_random(task, swap, searcher),
        }
    }

    /// As [`Self::move_at_random`], to a slot within the task's window.
    #[inline]
    fn move_to(&mut self, task: usize, to: usize, swap: bool, searcher: &mut Searcher) -> bool {
        let from = self.slot[task];
        let partner = (swap && !self.members[to].is_empty())
            .then(|| self.members[to][searcher.below(self.members[to].len())]);
        if let Some(partner) = partner {
            let (earliest, latest) = self.window(partner);
            if from < earliest || from > latest {
                return false;
            }
        }
        let mut carried = self.carry(task, to, searcher);
        if let Some(partner) = partner {
            self.carry(partner, from, searcher);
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
    fn carry(&mut self, task: usize, to: usize, searcher: &mut Searcher) -> bool {
        let (from, problem) = (self.slot[task], self.problem);
        self.relocate(task, to);
        let mates = problem.zoning.mates(task);
        let (left, reached) = (self.station_at(from), self.station_at(to));
        if mates.is_empty() || left == reached {
            return false;
        }
        let keep_legs = searcher.chance(0.5);
        for &mate in mates {
            let leg = Leg::at(self.slot[mate], self.stations);
            if leg.station == left {
                self.relocate(
                    mate,
                    if keep_legs {
                        Leg::new(reached, leg.back).slot(self.stations)
                    } else {
                        to
                    },
                );
            }
        }
        true
    }

    /// Swaps two units of the sequence, or moves one. `scratch` saves an allocation.
    pub fn resequence_at_random(
        &mut self,
        swap_chance: f64,
        scratch: &mut Vec<usize>,
        searcher: &mut Searcher,
    ) {
        scratch.clear();
        scratch.extend_from_slice(self.sequence());
        swap_or_shift(scratch, swap_chance, searcher);
        self.resequence(scratch);
    }

    /// A step towards feasibility: mostly a move of tasks, and rarely a change to a short sequence, which touches every station.
    #[inline]
    pub fn change_at_random(
        &mut self,
        homeward: bool,
        scratch: &mut Vec<usize>,
        searcher: &mut Searcher,
    ) -> bool {
        let (problem, draw) = (self.problem, searcher.below(512));
        if draw == 0
            && self.may_resequence()
            && problem.sequence_matters()
            && problem.cycles <= SHORT_SEQUENCE
        {
            self.resequence_at_random(0.5, scratch, searcher);
            return true;
        }
        let task = searcher.below(problem.tasks());
        if homeward {
            self.move_homeward(task, draw & 1 != 0, searcher)
        } else {
            self.move_at_random(task, draw & 3 != 0, searcher)
        }
    }

    pub fn may_resequence(&self) -> bool {
        self.problem.models > 1 && self.problem.fixed_sequence.is_none()
    }
}
