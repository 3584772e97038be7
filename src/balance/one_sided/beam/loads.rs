//! Enumerates the loads of the next station that no dominance rule discards.
//!
//! **The maximal load rule** (Jackson): a load need not be tried if a ready task could still join
//! it. Move that task here from its later station; precedence holds, that station only gets
//! lighter, and if it gets empty the line closes up. This holds on U and straight lines under every
//! load rule, for tasks that are at least [`Freedom::Movable`]. A numbered station cannot close up,
//! so it is allowed to stay empty: proofs remain valid, and such a plan goes to repair. So may
//! the station at the turn, since the one before it might walk further with its legs joined.
//!
//! **Jackson's rule**: a load need not be tried if a ready task that is no lighter could take a
//! loaded task's place, and the loaded task that one's place in turn, wherever it may be. On a U
//! that place may be on either leg, so the condition is checked towards both ends. It holds only
//! where one weight decides whether a load fits, and for tasks that are [`Freedom::Free`].

use super::candidates::{Candidate, Candidates};
use super::graph::Graph;
use super::machines::MachineUse;
use super::picks::{Pick, Sets, flip, has};
use super::restrictions::{NOTHING_OWED, Restrictions};
use crate::balance::station::{BACK, FRONT, Freedom, Room};
use crate::search::{Flow, Searcher};

/// Loads are sought in bands of idle time, each ending at so many times its start.
const BAND_GROWTH: i64 = 3;
/// [`Loads::spread`] is in parts of two to this power.
const SPREAD_BITS: u32 = 4;
/// Keeps the product of steps and spread within 64 bits.
const MOST_STEPS: u64 = 1 << 50;

/// What became of a load.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Kept,
    /// The beam is full of better nodes.
    Outranked,
    Useless,
    /// It places the last task, so no other load is needed.
    Completes,
}

/// The station to fill. Capacity and idle time are in the graph's weights.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub station: usize,
    pub crew: usize,
    /// The ends at which it may take tasks.
    pub ends: [bool; 2],
    pub capacity: i64,
    pub most_idle: i64,
    pub machine_use: MachineUse,
    /// As in [`super::trial::Trial`].
    pub gap: usize,
    /// The tools that it cannot have, a bit for each.
    pub out_of_stock: u64,
}

/// In its methods, `MIXED` says that there is a `room`, and `RULED` that there are `restrictions`.
pub(super) struct Loads<'a> {
    graph: &'a Graph,
    /// Absent where the weights alone decide whether a load fits.
    pub room: Option<Room>,
    restrictions: Option<Restrictions<'a>>,
    /// How many sixteenths of its steps each choice leaves to the later ones. Zero lets the first
    /// use them all.
    pub spread: i64,
    /// Whether to take any maximal load, in one band and without Jackson's rule.
    pub is_lenient: bool,
    ends: [bool; 2],
    /// The tasks of earlier stations, and of the load.
    placed: Vec<u64>,
    leg_in_load: Vec<Option<u8>>,
    candidates: Candidates,
    load: Vec<Pick>,
    /// The tasks that could have joined but were left out, where weight alone will not tell whether
    /// they still can.
    skipped: Vec<Pick>,
    /// The band of idle times that is being looked for.
    least_idle: i64,
    most_idle: i64,
    steps_left: i64,
    cut_short: bool,
    /// The best that became of a load of this band, if any was kept or outranked.
    best_fate: Option<Fate>,
}

impl<'a> Loads<'a> {
    pub fn new(
        graph: &'a Graph,
        room: Option<Room>,
        restrictions: Option<Restrictions<'a>>,
    ) -> Self {
        Self {
            graph,
            room,
            restrictions,
            spread: 0,
            is_lenient: false,
            ends: [true, false],
            placed: Vec::new(),
            leg_in_load: vec![None; graph.task.len()],
            candidates: Candidates::new(graph.task.len()),
            load: Vec::new(),
            skipped: Vec::new(),
            least_idle: 0,
            most_idle: 0,
            steps_left: 0,
            cut_short: false,
            best_fate: None,
        }
    }

    /// Whether a load's weight alone tells how full it is, so that the fullest can be aimed at.
    pub fn goes_by_weight(&self) -> bool {
        self.room.is_none() && self.restrictions.as_ref().is_none_or(Restrictions::is_sum)
    }

    /// Passes each load to `emit` with the tasks then placed, about the fullest first, and returns
    /// whether it got to them all within so many steps.
    pub fn each(
        &mut self,
        sets: Sets,
        opening: Opening,
        steps: u64,
        searcher: &mut Searcher,
        emit: &mut impl FnMut(&[Pick], &[u64]) -> Fate,
    ) -> Flow<bool> {
        let capacity = opening.capacity;
        let most_idle = opening.most_idle.min(capacity);
        self.ends = opening.ends;
        self.steps_left = steps.min(MOST_STEPS) as i64;
        self.cut_short = false;
        self.placed.clear();
        self.placed.extend_from_slice(sets.placed);
        self.candidates
            .collect(self.graph, sets, opening.ends, capacity);
        searcher.spend(self.candidates.list.len() as u64)?;
        if let Some(restrictions) = &mut self.restrictions {
            restrictions.open(&opening, &self.candidates.list);
        }
        let has_room = self.room.is_some() && opening.machine_use != MachineUse::Owed;
        let extend = match (has_room, self.restrictions.is_some()) {
            (false, false) => Self::extend::<false, false>,
            (false, true) => Self::extend::<false, true>,
            (true, false) => Self::extend::<true, false>,
            (true, true) => Self::extend::<true, true>,
        };
        let has_sums =
            self.goes_by_weight() && !self.is_lenient && self.candidates.work_out_sums(capacity);
        self.most_idle = -1;
        while self.most_idle < most_idle {
            self.least_idle = self.most_idle + 1;
            let band_end = if has_sums {
                BAND_GROWTH * self.least_idle
            } else {
                most_idle
            };
            self.most_idle = band_end.min(most_idle);
            self.best_fate = None;
            extend(self, 0, capacity, i64::MAX, 0, searcher, emit)?;
            // Emptier loads will hardly rank where these did not.
            if self.goes_by_weight()
                && (self.steps_left < 0 || self.best_fate == Some(Fate::Outranked))
            {
                return Ok(false);
            }
        }
        Ok(!self.cut_short)
    }

    /// Tries each candidate from `index` on as the load's next task, and then the load as it is.
    /// `reserve` is the steps that belong to later choices.
    fn extend<const MIXED: bool, const RULED: bool>(
        &mut self,
        mut index: usize,
        idle: i64,
        mut lightest_skipped: i64,
        reserve: i64,
        searcher: &mut Searcher,
        emit: &mut impl FnMut(&[Pick], &[u64]) -> Fate,
    ) -> Flow {
        let last_chance = match &mut self.restrictions {
            Some(rules) if RULED => rules.last_chance(&self.load, &self.placed, idle),
            _ => NOTHING_OWED,
        };
        let skipped = self.skipped.len();
        let mut may_close = last_chance == NOTHING_OWED;
        let mut has_branched = false;
        while let Some(&candidate) = self.candidates.list.get(index) {
            // A load is maximal only if it leaves less idle than any free task left out.
            let least = idle - self.most_idle.min(lightest_skipped - 1);
            let most = idle - self.least_idle;
            if (RULED && index >= last_chance) || !self.candidates.may_reach(index, least, most) {
                may_close = false;
                break;
            }
            let Candidate { weight, pick, .. } = candidate;
            if weight <= idle && self.may_take::<MIXED, RULED>(candidate, idle) {
                if self
                    .candidates
                    .may_reach(index + 1, least - weight, most - weight)
                {
                    // The first load is always completed, however few the steps.
                    self.steps_left -= 1;
                    if self.steps_left < reserve && has_branched {
                        self.cut_short = true;
                        may_close = false;
                        break;
                    }
                    searcher.spend(1)?;
                    let spare = (self.steps_left - reserve).max(0);
                    let reserve = reserve + ((spare * self.spread) >> SPREAD_BITS);
                    self.toggle::<MIXED, RULED>(pick, true);
                    self.extend::<MIXED, RULED>(
                        index + 1,
                        idle - weight,
                        lightest_skipped,
                        reserve,
                        searcher,
                        emit,
                    )?;
                    self.toggle::<MIXED, RULED>(pick, false);
                }
                has_branched = true;
                let freedom = self.freedom::<RULED>(pick.task());
                may_close &= freedom == Freedom::Tied;
                match freedom {
                    Freedom::Tied => {}
                    Freedom::Free if !MIXED => lightest_skipped = lightest_skipped.min(weight),
                    Freedom::Free | Freedom::Movable => self.skipped.push(pick),
                }
            }
            index = candidate.skip as usize;
        }
        self.skipped.truncate(skipped);
        if may_close
            && (self.least_idle..=self.most_idle).contains(&idle)
            && idle < lightest_skipped
            && self.is_allowed::<RULED>()
            && self.is_maximal::<MIXED, RULED>(idle)
            && (MIXED || self.is_lenient || !self.is_dominated::<RULED>(idle))
        {
            match emit(&self.load, &self.placed) {
                Fate::Kept => self.best_fate = Some(Fate::Kept),
                Fate::Outranked => _ = self.best_fate.get_or_insert(Fate::Outranked),
                Fate::Useless => {}
                Fate::Completes => self.steps_left = -1,
            }
        }
        Ok(())
    }

    #[inline]
    fn restrictions<const RULED: bool>(&self) -> Option<&Restrictions<'a>> {
        self.restrictions.as_ref().filter(|_| RULED)
    }

    #[inline]
    fn freedom<const RULED: bool>(&self, task: usize) -> Freedom {
        self.restrictions::<RULED>()
            .map_or(Freedom::Free, |rules| rules.freedom(task))
    }

    #[inline]
    fn may_take<const MIXED: bool, const RULED: bool>(
        &self,
        candidate: Candidate,
        idle: i64,
    ) -> bool {
        let pick = candidate.pick;
        if has(&self.placed, pick.task()) || !candidate.is_ready(self.graph, &self.placed) {
            return false;
        }
        // Where the leg makes no difference, a task that could be in front has been tried there.
        let is_repeat = !MIXED
            && pick.leg() == BACK
            && self.ends[FRONT]
            && self
                .restrictions::<RULED>()
                .is_none_or(Restrictions::ignores_legs)
            && self.graph.is_ready(&self.placed, pick.task(), FRONT);
        !is_repeat && self.may_join::<MIXED, RULED>(pick, idle)
    }

    /// Whether the load has room for a task whose weight fits, and the rules admit it.
    #[inline]
    fn may_join<const MIXED: bool, const RULED: bool>(&self, pick: Pick, idle: i64) -> bool {
        let room = self.room.as_ref().filter(|_| MIXED);
        let Some(rules) = self.restrictions::<RULED>() else {
            return room.is_none_or(|room| room.fits(pick.task(), pick.leg()));
        };
        rules.detour_with(pick, idle).is_some_and(|detour| {
            room.is_none_or(|room| room.fits_beside(pick.task(), pick.leg(), detour as f64))
                && rules.admits(pick)
        })
    }

    #[inline]
    fn toggle<const MIXED: bool, const RULED: bool>(&mut self, pick: Pick, take: bool) {
        flip(&mut self.placed, pick.task());
        self.leg_in_load[pick.task()] = take.then_some(pick.leg() as u8);
        if take {
            self.load.push(pick);
        } else {
            self.load.pop();
        }
        match &mut self.room {
            Some(room) if MIXED && take => room.add(pick.task(), pick.leg()),
            Some(room) if MIXED => room.remove_last(),
            _ => {}
        }
        if RULED && let Some(restrictions) = &mut self.restrictions {
            restrictions.toggle(pick, take);
        }
    }

    #[inline]
    fn is_allowed<const RULED: bool>(&self) -> bool {
        self.restrictions::<RULED>()
            .map_or(!self.load.is_empty(), Restrictions::accepts)
    }

    #[inline]
    fn is_maximal<const MIXED: bool, const RULED: bool>(&self, idle: i64) -> bool {
        let could_join = |&pick: &Pick| {
            self.graph.weight[pick.task()] <= idle
                && !has(&self.placed, pick.task())
                && self.may_join::<MIXED, RULED>(pick, idle)
        };
        !((MIXED || RULED) && self.skipped.iter().any(could_join))
    }

    /// Jackson's rule. Of two tasks with the same weight only the lower number dominates, so that
    /// two loads never discard each other.
    fn is_dominated<const RULED: bool>(&self, idle: i64) -> bool {
        let graph = self.graph;
        let is_free = |task: usize| self.freedom::<RULED>(task) == Freedom::Free;
        let is_ready =
            |task: usize, end: usize| self.ends[end] && graph.is_ready(&self.placed, task, end);
        // Whether all that the task waits for at this end is out of the way wherever the other is.
        let can_replace = |task: usize, other: usize, end: usize| {
            graph.waits_for[end][task]
                .iter()
                .map(|&needed| usize::from(needed))
                .all(|needed| {
                    let settled = has(&self.placed, needed)
                        && self.leg_in_load[needed] != Some(1 - end as u8);
                    settled || graph.waits_for_all[end][other].contains(needed)
                })
        };
        self.load
            .iter()
            .map(|pick| pick.task())
            .filter(|&task| is_free(task))
            .any(|task| {
                let would_fit = |&other: &usize| graph.weight[other] <= graph.weight[task] + idle;
                (0..task).rev().take_while(would_fit).any(|other| {
                    !has(&self.placed, other)
                        && is_free(other)
                        && (is_ready(other, FRONT) || is_ready(other, BACK))
                        && can_replace(task, other, FRONT)
                        && can_replace(task, other, BACK)
                })
            })
    }
}
