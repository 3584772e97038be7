//! The neighbourhood of the local searches: shifts and swaps of tasks that keep precedence and
//! carry mates along, and shifts and swaps of units in the sequence.

use super::state::State;
use crate::balance::problem::Place;
use crate::balance::sequences::SHORT_SEQUENCE;
use crate::search::Searcher;
use crate::search::moves::swap_or_shift;

/// On the way to feasibility, one change in so many is to the sequence: it touches every station.
const CHANGES_PER_RESEQUENCING: usize = 512;

impl State<'_> {
    /// Moves the task to a random slot of its window and, if `swap`, a task from there to its slot.
    ///
    /// The change is settled but not committed. Returns false, with nothing changed, if it would
    /// break precedence.
    #[inline]
    pub fn move_at_random(&mut self, task: usize, swap: bool, searcher: &mut Searcher) -> bool {
        let (earliest, latest) = self.window(task);
        if earliest == latest {
            return false;
        }
        let to = earliest + searcher.below(latest - earliest);
        self.move_to(
            task,
            to + usize::from(to >= self.slot[task]),
            swap,
            searcher,
        )
    }

    /// As [`Self::move_at_random`], but to the task's old station if it is away and may return.
    pub fn move_back(&mut self, task: usize, swap: bool, searcher: &mut Searcher) -> bool {
        let stations = self.stations();
        let is_away = |old: &Place| {
            old.station < stations && old.station != self.place_at(self.slot[task]).station
        };
        let either_leg = |old: Place| Place::new(old.station, usize::from(searcher.chance(0.5)));
        let target = self.problem.old_place[task].filter(is_away).map(either_leg);
        match target
            .map(|place| place.slot(stations))
            .filter(|&slot| self.may_take(task, slot))
        {
            Some(slot) => self.move_to(task, slot, swap, searcher),
            None => self.move_at_random(task, swap, searcher),
        }
    }

    #[inline]
    fn may_take(&self, task: usize, slot: usize) -> bool {
        let (earliest, latest) = self.window(task);
        earliest <= slot && slot <= latest
    }

    /// As [`Self::move_at_random`], to a slot within the task's window.
    #[inline]
    fn move_to(&mut self, task: usize, to: usize, swap: bool, searcher: &mut Searcher) -> bool {
        let from = self.slot[task];
        let there = self.tasks_at(to);
        let partner = (swap && !there.is_empty()).then(|| there[searcher.below(there.len())]);
        if partner.is_some_and(|partner| !self.may_take(partner, from)) {
            return false;
        }
        let mut moved_several = self.carry(task, to, searcher);
        if let Some(partner) = partner {
            self.carry(partner, from, searcher);
            moved_several = true;
        }
        if moved_several && !self.keeps_precedence() {
            self.revert();
            return false;
        }
        self.settle();
        true
    }

    /// Moves a task with the mates that are at its station, and tells whether it may have had any.
    #[inline]
    fn carry(&mut self, task: usize, to: usize, searcher: &mut Searcher) -> bool {
        let from = self.slot[task];
        self.relocate(task, to);
        let mates = self.problem.rules().mates(task);
        let (left, reached) = (self.place_at(from).station, self.place_at(to).station);
        if mates.is_empty() || left == reached {
            return false;
        }
        let keep_legs = searcher.chance(0.5);
        for &mate in mates {
            let place = self.place_at(self.slot[mate]);
            if place.station == left {
                let same_leg = Place::new(reached, place.leg).slot(self.stations());
                self.relocate(mate, if keep_legs { same_leg } else { to });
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

    /// A step towards feasibility. Stations are full, so most steps are swaps: three in four, or
    /// half if the task is to go `back` to its old station.
    #[inline]
    pub fn change_at_random(
        &mut self,
        back: bool,
        scratch: &mut Vec<usize>,
        searcher: &mut Searcher,
    ) -> bool {
        let problem = self.problem;
        let draw = searcher.below(CHANGES_PER_RESEQUENCING);
        if draw == 0
            && self.may_resequence()
            && problem.sequence_matters()
            && problem.cycles <= SHORT_SEQUENCE
        {
            self.resequence_at_random(0.5, scratch, searcher);
            return true;
        }
        let task = searcher.below(problem.tasks());
        if back {
            self.move_back(task, !draw.is_multiple_of(2), searcher)
        } else {
            self.move_at_random(task, !draw.is_multiple_of(4), searcher)
        }
    }

    pub fn may_resequence(&self) -> bool {
        self.problem.models > 1 && self.problem.fixed_sequence.is_none()
    }
}
