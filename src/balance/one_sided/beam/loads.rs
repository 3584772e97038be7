//! Enumerates the loads of the next station: only maximal ones, and with one model only undominated ones.

use super::fit::Fit;
use super::graph::{BACK, FRONT, Graph};
use crate::search::{Flow, Worker};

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
    graph.needs[end][task].iter().all(|&other| has(placed, other.into()))
}

pub(super) struct Loads<'a> {
    graph: &'a Graph,
    /// Absent where the weights alone decide.
    pub fit: Option<Fit<'a>>,
    /// The ends at which this station may take tasks.
    ends: [bool; 2],
    placed: Vec<u64>,
    /// The leg of each task in the load.
    leg_in_load: Vec<Option<u8>>,
    /// The tasks ready at the start, heaviest first, then those that the load has freed.
    ready: Vec<(i64, Pick)>,
    sorted: usize,
    load: Vec<Pick>,
    most_idle: i64,
    steps_left: i64,
}

impl<'a> Loads<'a> {
    pub fn new(graph: &'a Graph, fit: Option<Fit<'a>>) -> Self {
        Self {
            graph,
            fit,
            ends: [true, false],
            placed: Vec::new(),
            leg_in_load: vec![None; graph.task.len()],
            ready: Vec::new(),
            sorted: 0,
            load: Vec::new(),
            most_idle: 0,
            steps_left: 0,
        }
    }

    /// Starts from the tasks placed, and those ready at the front and at the back.
    pub fn open(&mut self, [placed, front, back]: [&[u64]; 3], ends: [bool; 2]) {
        self.ends = ends;
        self.placed.clear();
        self.placed.extend_from_slice(placed);
        self.ready.clear();
        for (word, (&front, &back)) in front.iter().zip(back).enumerate() {
            let (front, back) = (if ends[FRONT] { front } else { 0 }, if ends[BACK] { back } else { 0 });
            let mut either = front | back;
            while either != 0 {
                let bit = either.trailing_zeros() as usize;
                either &= either - 1;
                let (task, in_front, behind) = (word * 64 + bit, front >> bit & 1 != 0, back >> bit & 1 != 0);
                if in_front {
                    self.ready.push((self.graph.weight[task], Pick::new(task, FRONT)));
                }
                if behind && (!in_front || self.fit.is_some()) {
                    self.ready.push((self.graph.weight[task], Pick::new(task, BACK)));
                }
            }
        }
        self.sorted = self.ready.len();
    }

    /// Passes each load that leaves at most `most_idle` to `emit`, which answers with the idle time allowed from then on.
    /// Returns whether the steps sufficed to see them all.
    pub fn each(
        &mut self,
        capacity: i64,
        most_idle: i64,
        steps: u64,
        worker: &mut Worker,
        emit: &mut impl FnMut(&[Pick]) -> i64,
    ) -> Flow<bool> {
        (self.most_idle, self.steps_left) = (most_idle, steps as i64);
        if self.fit.is_some() {
            self.extend::<true>(0, capacity, i64::MAX, worker, emit)?;
        } else {
            self.extend::<false>(0, capacity, i64::MAX, worker, emit)?;
        }
        Ok(self.steps_left >= 0)
    }

    fn extend<const MIXED: bool>(
        &mut self,
        from: usize,
        idle: i64,
        mut lightest_skipped: i64,
        worker: &mut Worker,
        emit: &mut impl FnMut(&[Pick]) -> i64,
    ) -> Flow {
        let (count, mut extended) = (self.ready.len(), false);
        let too_heavy = self.ready.get(from..self.sorted).map_or(0, |rest| rest.partition_point(|entry| entry.0 > idle));
        for place in from + too_heavy..count {
            let (weight, pick) = self.ready[place];
            if weight > idle || (MIXED && !self.admits(pick)) {
                continue;
            }
            // The first load is always completed, however few the steps.
            self.steps_left -= 1;
            if extended && self.steps_left < 0 {
                return Ok(());
            }
            extended = true;
            worker.spend(1)?;
            self.take::<MIXED>(pick);
            self.extend::<MIXED>(place + 1, idle - weight, lightest_skipped, worker, emit)?;
            self.put_back::<MIXED>(pick, count);
            if weight == 0 && !MIXED {
                return Ok(());
            }
            lightest_skipped = lightest_skipped.min(weight);
        }
        if extended || idle > self.most_idle || self.load.is_empty() {
            return Ok(());
        }
        let improvable = if MIXED {
            lightest_skipped <= idle && (0..from).any(|place| self.ready[place].0 <= idle && self.admits(self.ready[place].1))
        } else {
            lightest_skipped <= idle || self.is_dominated(idle)
        };
        if !improvable {
            self.most_idle = self.most_idle.min(emit(&self.load));
        }
        Ok(())
    }

    #[inline]
    fn admits(&mut self, pick: Pick) -> bool {
        !has(&self.placed, pick.task()) && self.fit.as_mut().is_none_or(|fit| fit.admits(pick.task(), pick.leg()))
    }

    #[inline]
    fn take<const MIXED: bool>(&mut self, pick: Pick) {
        let (graph, task, leg) = (self.graph, pick.task(), pick.leg());
        flip(&mut self.placed, task);
        self.load.push(pick);
        self.leg_in_load[task] = Some(leg as u8);
        if let (true, Some(fit)) = (MIXED, &mut self.fit) {
            fit.add(task, leg);
        }
        for next in graph.needs[1 - leg][task].iter().map(|&next| usize::from(next)) {
            if has(&self.placed, next) || !is_ready(graph, &self.placed, next, leg) {
                continue;
            }
            let listed_for_other_leg = !MIXED && self.ends[1 - leg] && is_ready(graph, &self.placed, next, 1 - leg);
            if !listed_for_other_leg {
                self.ready.push((graph.weight[next], Pick::new(next, leg)));
            }
        }
    }

    #[inline]
    fn put_back<const MIXED: bool>(&mut self, pick: Pick, ready: usize) {
        flip(&mut self.placed, pick.task());
        self.load.pop();
        self.leg_in_load[pick.task()] = None;
        self.ready.truncate(ready);
        if let (true, Some(fit)) = (MIXED, &mut self.fit) {
            fit.remove(pick.task(), pick.leg());
        }
    }

    /// Jackson's rule, in a form that holds on a U too: a ready task that is no lighter can take a loaded task's place
    /// if the loaded task can take its place in turn, wherever that may be.
    fn is_dominated(&self, idle: i64) -> bool {
        let graph = self.graph;
        self.load.iter().any(|pick| {
            let task = pick.task();
            let mut rivals = (0..task).rev().take_while(|&rival| graph.weight[rival] <= graph.weight[task] + idle);
            let can_wait_for = |rival: usize, end: usize| {
                graph.needs[end][task].iter().map(|&other| usize::from(other)).all(|other| {
                    let settled = has(&self.placed, other) && self.leg_in_load[other] != Some(1 - end as u8);
                    settled || graph.needs_all[end][rival].contains(other)
                })
            };
            rivals.any(|rival| {
                !has(&self.placed, rival)
                    && [FRONT, BACK].into_iter().any(|end| self.ends[end] && is_ready(graph, &self.placed, rival, end))
                    && can_wait_for(rival, FRONT)
                    && can_wait_for(rival, BACK)
            })
        })
    }
}
