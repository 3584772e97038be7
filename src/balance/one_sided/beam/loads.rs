//! Enumerates the loads of the next station: only maximal ones, and with one model only undominated ones.

use super::fit::Fit;
use super::forest::{Entry, Forest};
use super::graph::{BACK, FRONT, Graph};
use crate::search::{Flow, Searcher};

/// A task on a leg.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Pick(u16);

impl Pick {
    pub fn new(task: usize, leg: usize) -> Self {
        Self((task << 1 | leg) as u16)
    }

    pub fn task(self) -> usize {
        usize::from(self.0 >> 1)
    }

    pub fn leg(self) -> usize {
        usize::from(self.0 & 1)
    }
}

#[inline]
pub(super) fn has(set: &[u64], task: usize) -> bool {
    set[task >> 6] >> (task & 63) & 1 != 0
}

#[inline]
pub(super) fn flip(set: &mut [u64], task: usize) {
    set[task >> 6] ^= 1 << (task & 63);
}

#[inline]
pub(super) fn is_ready(graph: &Graph, placed: &[u64], task: usize, end: usize) -> bool {
    graph.needs[end][task]
        .iter()
        .all(|&other| has(placed, other.into()))
}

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

pub(super) struct Loads<'a> {
    graph: &'a Graph,
    /// Absent where the weights alone decide.
    pub fit: Option<Fit>,
    capacity: i64,
    /// The ends at which this station may take tasks.
    ends: [bool; 2],
    placed: Vec<u64>,
    /// The leg of each task in the load.
    leg_in_load: Vec<Option<u8>>,
    forest: Forest,
    load: Vec<Pick>,
    /// With several models, the tasks that fitted but were left out.
    skipped: Vec<Pick>,
    /// The idle times that are being looked for.
    least_idle: i64,
    most_idle: i64,
    steps_left: i64,
    /// How many sixteenths of its steps each choice leaves to the later ones. Zero lets the first use them all.
    pub spread: i64,
    cut_short: bool,
    kept: bool,
    outranked: bool,
}

impl<'a> Loads<'a> {
    pub fn new(graph: &'a Graph, capacity: i64, fit: Option<Fit>) -> Self {
        Self {
            graph,
            fit,
            capacity,
            ends: [true, false],
            placed: Vec::new(),
            leg_in_load: vec![None; graph.task.len()],
            forest: Forest::new(graph.task.len()),
            load: Vec::new(),
            skipped: Vec::new(),
            least_idle: 0,
            most_idle: 0,
            steps_left: 0,
            spread: 0,
            cut_short: false,
            kept: false,
            outranked: false,
        }
    }

    /// Passes each load that leaves at most `most_idle` to `emit`, the fullest first, and returns whether it got to them all.
    ///
    /// The sets are the tasks placed, and those ready at the front and at the back.
    pub fn each(
        &mut self,
        sets: [&[u64]; 3],
        ends: [bool; 2],
        most_idle: i64,
        steps: u64,
        searcher: &mut Searcher,
        emit: &mut impl FnMut(&[Pick]) -> Fate,
    ) -> Flow<bool> {
        let (capacity, most_idle) = (self.capacity, most_idle.min(self.capacity));
        (self.ends, self.steps_left, self.cut_short) = (ends, steps.min(1 << 50) as i64, false);
        self.placed.clear();
        self.placed.extend_from_slice(sets[0]);
        self.forest.grow(self.graph, sets, ends, capacity);
        searcher.spend(self.forest.entries.len() as u64)?;
        if self.fit.is_some() {
            (self.least_idle, self.most_idle) = (0, most_idle);
            self.extend::<true>(0, capacity, i64::MAX, 0, searcher, emit)?;
            return Ok(!self.cut_short);
        }
        let has_sums = self.forest.work_out_sums(capacity);
        self.most_idle = -1;
        while self.most_idle < most_idle {
            self.least_idle = self.most_idle + 1;
            let band = if has_sums {
                3 * self.least_idle
            } else {
                most_idle
            };
            (self.most_idle, self.kept, self.outranked) = (band.min(most_idle), false, false);
            self.extend::<false>(0, capacity, i64::MAX, 0, searcher, emit)?;
            // Emptier loads will hardly rank where these did not.
            if self.steps_left < 0 || (self.outranked && !self.kept) {
                return Ok(false);
            }
        }
        Ok(!self.cut_short)
    }

    fn extend<const MIXED: bool>(
        &mut self,
        mut index: usize,
        idle: i64,
        mut lightest_skipped: i64,
        reserve: i64,
        searcher: &mut Searcher,
        emit: &mut impl FnMut(&[Pick]) -> Fate,
    ) -> Flow {
        let (skipped, mut maximal) = (self.skipped.len(), true);
        while let Some(&entry) = self.forest.entries.get(index) {
            // With one model, a load is maximal only if it leaves less idle than any task left out.
            let (least, most) = (
                idle - self.most_idle.min(lightest_skipped - 1),
                idle - self.least_idle,
            );
            if !self.forest.may_reach(index, least, most) {
                maximal = false;
                break;
            }
            if entry.weight <= idle && self.admits::<MIXED>(entry) {
                if self
                    .forest
                    .may_reach(index + 1, least - entry.weight, most - entry.weight)
                {
                    // The first load is always completed, however few the steps.
                    self.steps_left -= 1;
                    if self.steps_left < reserve && !maximal {
                        self.cut_short = true;
                        break;
                    }
                    searcher.spend(1)?;
                    self.toggle::<MIXED>(entry.pick, true);
                    self.extend::<MIXED>(
                        index + 1,
                        idle - entry.weight,
                        lightest_skipped,
                        reserve + (((self.steps_left - reserve).max(0) * self.spread) >> 4),
                        searcher,
                        emit,
                    )?;
                    self.toggle::<MIXED>(entry.pick, false);
                }
                maximal = false;
                if MIXED {
                    self.skipped.push(entry.pick);
                } else {
                    lightest_skipped = lightest_skipped.min(entry.weight);
                }
            }
            index = entry.skip as usize;
        }
        self.skipped.truncate(skipped);
        if maximal
            && (self.least_idle..=self.most_idle).contains(&idle)
            && !self.load.is_empty()
            && idle < lightest_skipped
            && !self.is_improvable::<MIXED>(idle)
        {
            match emit(&self.load) {
                Fate::Kept => self.kept = true,
                Fate::Outranked => self.outranked = true,
                Fate::Useless => {}
                Fate::Completes => self.steps_left = -1,
            }
        }
        Ok(())
    }

    #[inline]
    fn admits<const MIXED: bool>(&self, entry: Entry) -> bool {
        let (task, leg) = (entry.pick.task(), entry.pick.leg());
        if has(&self.placed, task) || !entry.is_ready(self.graph, &self.placed) {
            return false;
        }
        match &self.fit {
            Some(fit) if MIXED => fit.admits(task, leg),
            // With one model the leg makes no difference, so a task that could be in front has been tried there.
            _ => {
                leg == FRONT
                    || !self.ends[FRONT]
                    || !is_ready(self.graph, &self.placed, task, FRONT)
            }
        }
    }

    #[inline]
    fn toggle<const MIXED: bool>(&mut self, pick: Pick, take: bool) {
        let (task, leg) = (pick.task(), pick.leg());
        flip(&mut self.placed, task);
        self.leg_in_load[task] = take.then_some(leg as u8);
        if take {
            self.load.push(pick);
        } else {
            _ = self.load.pop();
        }
        if let (true, Some(fit)) = (MIXED, &mut self.fit) {
            if take {
                fit.add(task, leg);
            } else {
                fit.remove();
            }
        }
    }

    fn is_improvable<const MIXED: bool>(&self, idle: i64) -> bool {
        let (graph, placed) = (self.graph, &self.placed);
        match &self.fit {
            Some(fit) if MIXED => self.skipped.iter().any(|pick| {
                graph.weight[pick.task()] <= idle
                    && !has(placed, pick.task())
                    && fit.admits(pick.task(), pick.leg())
            }),
            _ => self.is_dominated(idle),
        }
    }

    /// Jackson's rule, in a form that holds on a U too: a ready task that is no lighter can take a loaded task's place
    /// if the loaded task can take its place in turn, wherever that may be.
    fn is_dominated(&self, idle: i64) -> bool {
        let graph = self.graph;
        self.load.iter().any(|pick| {
            let task = pick.task();
            let mut rivals = (0..task)
                .rev()
                .take_while(|&rival| graph.weight[rival] <= graph.weight[task] + idle);
            let can_wait_for = |rival: usize, end: usize| {
                graph.needs[end][task]
                    .iter()
                    .map(|&other| usize::from(other))
                    .all(|other| {
                        let settled = has(&self.placed, other)
                            && self.leg_in_load[other] != Some(1 - end as u8);
                        settled || graph.needs_all[end][rival].contains(other)
                    })
            };
            rivals.any(|rival| {
                !has(&self.placed, rival)
                    && [FRONT, BACK]
                        .into_iter()
                        .any(|end| self.ends[end] && is_ready(graph, &self.placed, rival, end))
                    && can_wait_for(rival, FRONT)
                    && can_wait_for(rival, BACK)
            })
        })
    }
}
