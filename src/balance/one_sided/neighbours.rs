//! The neighbourhood of the local searches: shifts and swaps of tasks that keep precedence and
//! carry mates along, changes of the working order, and shifts and swaps of units in the sequence.

use super::state::State;
use crate::balance::problem::Place;
use crate::balance::station::{Margins, Tools};
use crate::search::Searcher;
use crate::search::moves::swap_or_shift;

/// A reordered task's priority comes within so much of another's.
const PRIORITY_STEP: i32 = 4;

/// A task's way from one slot to another.
#[derive(Debug, Clone, Copy)]
pub(super) struct Transfer {
    pub task: usize,
    pub from: usize,
    pub to: usize,
}

/// A task goes to another station, and its partner the other way. In a plain shift, the partner has
/// the number after the last task's.
#[derive(Debug, Clone, Copy)]
pub(super) struct Exchange {
    pub task: Transfer,
    pub partner: Transfer,
}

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
        let from = self.slot[task];
        let to = to + usize::from(to >= from);
        let there = self.tasks_at(to);
        let partner = (swap && !there.is_empty()).then(|| there[searcher.below(there.len())]);
        if partner.is_some_and(|partner| !self.may_take(partner, from)) {
            return false;
        }
        let exchange = Exchange {
            task: Transfer { task, from, to },
            partner: Transfer {
                task: partner.unwrap_or(self.slot.len()),
                from: to,
                to: from,
            },
        };
        self.exchange(&exchange, searcher)
    }

    #[inline]
    fn may_take(&self, task: usize, slot: usize) -> bool {
        let (earliest, latest) = self.window(task);
        earliest <= slot && slot <= latest
    }

    /// As [`Self::move_at_random`], for tasks that each stay within their window.
    #[inline]
    pub fn exchange(&mut self, exchange: &Exchange, searcher: &mut Searcher) -> bool {
        let Exchange { task, partner } = *exchange;
        let mut moved_several = self.carry(task.task, task.to, searcher);
        if partner.task < self.slot.len() {
            self.carry(partner.task, partner.to, searcher);
            moved_several = true;
        }
        if moved_several && !self.keeps_precedence() {
            self.revert();
            return false;
        }
        self.settle();
        true
    }

    /// The tasks that would be away from their old stations after an exchange of tasks with no mates.
    #[inline]
    pub fn moved_after(&self, exchange: &Exchange) -> usize {
        let away = |it: Transfer, slot: usize| usize::from(self.is_away(it.task, slot));
        let Exchange { task, partner } = *exchange;
        self.totals.moved + away(task, task.to) + away(partner, partner.to)
            - away(task, task.from)
            - away(partner, partner.from)
    }

    /// The change in the detours of the two stations of an exchange, if neither opens or closes.
    #[inline]
    pub fn detours_after(&self, &Exchange { task, partner }: &Exchange) -> [i64; 2] {
        let Some(walking) = &self.problem.station_model.walking else {
            return [0; 2];
        };
        let on_leg = |task: usize, slot: usize| {
            (task < self.slot.len()).then(|| (task, self.place_at(slot).leg))
        };
        [(task, partner), (partner, task)].map(|(own, other)| {
            let load = &self.loads[self.station_at(own.from)];
            let (leaving, joining) = (on_leg(own.task, own.from), on_leg(other.task, other.to));
            walking.detour_after(load, leaving, joining) - load.detour()
        })
    }

    /// The change in the tool copies of an exchange between two stations of one operator.
    #[inline]
    pub fn more_copies(&self, tools: &Tools, &Exchange { task, partner }: &Exchange) -> isize {
        let more = |(own, other): (Transfer, Transfer)| {
            let station = self.station_at(own.from);
            let joining = Some(other.task).filter(|&task| task < self.slot.len());
            let kept = || self.loads[station].tasks().filter(|&task| task != own.task);
            tools.kinds(|| kept().chain(joining)) as isize - self.status[station].tools as isize
        };
        more((task, partner)) + more((partner, task))
    }

    /// About the least overload that the two stations of an exchange would have under a risk: that of
    /// their mean loads.
    #[inline]
    pub fn mean_overloads_after(
        &self,
        margins: &Margins,
        &Exchange { task, partner }: &Exchange,
        detours: [i64; 2],
    ) -> [f64; 2] {
        let problem = self.problem;
        let of = |task: usize| match problem.work.get(task) {
            Some(&work) => (
                i64::try_from(work).unwrap_or(i64::MAX),
                margins.mean_variance(task),
            ),
            None => (0, 0),
        };
        [(task, partner, detours[0]), (partner, task, detours[1])].map(|(own, other, detour)| {
            let load = &self.loads[self.station_at(own.from)];
            let (leaving, joining) = (of(own.task), of(other.task));
            let work = load.tasks().map(|task| of(task).0 as f64).sum::<f64>();
            let mean = (work + joining.0 as f64 - leaving.0 as f64) / problem.cycles as f64;
            let rest = load.detour() + detour + margins.on_average(load, joining.1 - leaving.1);
            (mean + (rest - self.cycle_time) as f64).max(0.0)
        })
    }

    /// Puts a task just before or after another of its station. Returns false, with nothing changed,
    /// if no machine makes the order matter there.
    pub fn reorder_at_random(&mut self, searcher: &mut Searcher) -> bool {
        let task = searcher.below(self.slot.len());
        let station = self.station_at(self.slot[task]);
        let load = &self.loads[station];
        let other = load.task(searcher.below(load.len()));
        if other == task || !load.has_machines() {
            return false;
        }
        let step = searcher.below(2 * PRIORITY_STEP as usize + 1) as i32 - PRIORITY_STEP;
        let priority = self.priorities[other].saturating_add(step);
        self.reorder(station, std::iter::once((task, priority)));
        true
    }

    /// Whether the exchange fills or empties a leg of a line whose model points matter.
    #[inline]
    pub fn may_renumber(&self, &Exchange { task, partner }: &Exchange) -> bool {
        let is_swap = partner.task < self.slot.len();
        let changes_legs = |own: Transfer, other: Transfer| {
            let is_replaced = is_swap && other.to == own.from;
            (self.tasks_at(own.from).len() == 1 && !is_replaced) || self.tasks_at(own.to).is_empty()
        };
        self.problem.models > 1
            && (changes_legs(task, partner) || (is_swap && changes_legs(partner, task)))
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

    /// As [`Self::resequence_at_random`], but returns false, with nothing changed, if the sequence
    /// would stay the same or have too long a run.
    pub fn resequence_within_limits(
        &mut self,
        scratch: &mut Vec<usize>,
        searcher: &mut Searcher,
    ) -> bool {
        self.sequence().clone_into(scratch);
        swap_or_shift(scratch, 0.5, searcher);
        let is_new = scratch != self.sequence() && self.problem.allows(scratch);
        if is_new {
            self.resequence(scratch);
        }
        is_new
    }

    pub fn may_resequence(&self) -> bool {
        self.problem.may_resequence()
    }
}
