//! Enumerates a worker's loads for the next station, the most valuable first.
//!
//! It is a knapsack under precedence. The candidates are listed in the pre-order of a forest, in which a
//! task hangs on the last one that it waits for. To leave a task out leaves its subtree out, so a table
//! gives the most that the rest of the list can add to a load. That prunes, and chooses the branch to try
//! first.
//!
//! Without a [`Judge`], only maximal loads are passed on: a ready task that still fits can be brought
//! here from a later station, which only gets lighter.

use super::judge::Judge;
use crate::balance::problem::Problem;
use crate::balance::station::{BACK, FRONT};

/// A row of the table has fewer cells; weights are rounded down to fit.
const MOST_ROOM: i64 = 96;
/// A longer list would take too deep a recursion.
const MOST_CANDIDATES: usize = 1500;

/// A task, and the end of the line from which it is taken.
#[derive(Clone, Copy)]
pub(super) struct Pick {
    pub task: u16,
    pub end: u8,
}

#[derive(Clone, Copy)]
struct Candidate {
    pick: Pick,
    weight: i64,
    value: f32,
    /// Where its subtree ends.
    skip: usize,
}

/// Takes a load with its value, and returns the value that a further one must reach.
pub(super) type Emit<'e> = &'e mut dyn FnMut(&[Pick], f32) -> f32;

pub(super) struct Loads<'a> {
    /// For each end, the tasks that each must come after.
    waits_for: [&'a [Vec<usize>]; 2],
    pub judge: Option<Judge<'a>>,
    /// The tasks of earlier stations, and of the load.
    is_placed: Vec<bool>,
    /// For each end: the tasks that are ready, and for how many each task waits.
    ready: [Vec<usize>; 2],
    waiting: [Vec<u16>; 2],
    candidates: Vec<Candidate>,
    capacity: i64,
    /// Weights are shifted by so many bits for the table, which has a row for each candidate.
    shift: u32,
    table: Vec<f32>,
    load: Vec<Pick>,
    least_value: f32,
    pub steps_left: i64,
    /// Whether any load has been passed over for want of steps, or of room in the list.
    pub was_cut_short: bool,
}

impl<'a> Loads<'a> {
    pub fn new(problem: &'a Problem, capacity: i64, judge: Option<Judge<'a>>) -> Self {
        Self {
            waits_for: [&problem.graph.predecessors, &problem.graph.successors],
            judge,
            is_placed: vec![false; problem.tasks()],
            ready: Default::default(),
            waiting: [(); 2].map(|()| vec![0; problem.tasks()]),
            candidates: Vec::new(),
            capacity,
            shift: (0..i64::BITS)
                .find(|shift| capacity >> shift < MOST_ROOM)
                .unwrap_or(0),
            table: Vec::new(),
            load: Vec::new(),
            least_value: 0.0,
            steps_left: 0,
            was_cut_short: false,
        }
    }

    /// Turns to a node with these tasks left, whose station may take them from these ends.
    pub fn open(&mut self, open: &[usize], ends: [bool; 2]) {
        self.is_placed.fill(true);
        open.iter().for_each(|&task| self.is_placed[task] = false);
        for end in [FRONT, BACK] {
            self.ready[end].clear();
            for &task in open.iter().filter(|_| ends[end]) {
                let before = self.waits_for[end][task].iter();
                let waiting = before.filter(|&&other| !self.is_placed[other]).count();
                self.waiting[end][task] = waiting as u16;
                self.ready[end].extend((waiting == 0).then_some(task));
            }
        }
    }

    /// Lists a worker's candidates, and returns their number and the most that a load can be worth.
    pub fn list(&mut self, weights: &[i64], value: impl Fn(usize) -> f32) -> (usize, f32) {
        self.candidates.clear();
        for end in [FRONT, BACK] {
            let first = self.candidates.len();
            for root in 0..self.ready[end].len() {
                self.visit(self.ready[end][root], end, self.capacity, weights, &value);
            }
            for candidate in &self.candidates[first..] {
                for &next in &self.waits_for[1 - end][usize::from(candidate.pick.task)] {
                    self.waiting[end][next] = self.waiting[end][next].wrapping_add(1);
                }
            }
        }
        let (count, cells) = (self.candidates.len(), self.cells());
        self.table
            .resize(self.table.len().max((count + 1) * cells), 0.0);
        self.table[count * cells..][..cells].fill(0.0);
        for (index, candidate) in self.candidates.iter().enumerate().rev() {
            let (row, later) = self.table[index * cells..].split_at_mut(cells);
            let without = &later[(candidate.skip - index - 1) * cells..][..cells];
            let size = (candidate.weight >> self.shift) as usize;
            row[..size].copy_from_slice(&without[..size]);
            for ((cell, &without), &rest) in
                row[size..].iter_mut().zip(&without[size..]).zip(&*later)
            {
                let with = rest + candidate.value;
                *cell = if with > without { with } else { without };
            }
        }
        (count, self.most(0, self.capacity))
    }

    /// `room` is what the tasks above it in the forest leave.
    fn visit(
        &mut self,
        task: usize,
        end: usize,
        room: i64,
        weights: &[i64],
        value: &impl Fn(usize) -> f32,
    ) {
        let (weight, index) = (weights[task], self.candidates.len());
        if weight > room {
            return;
        } else if index == MOST_CANDIDATES {
            self.was_cut_short = true;
            return;
        }
        self.candidates.push(Candidate {
            pick: Pick {
                task: task as u16,
                end: end as u8,
            },
            weight,
            value: value(task),
            skip: 0,
        });
        for &next in &self.waits_for[1 - end][task] {
            self.waiting[end][next] = self.waiting[end][next].wrapping_sub(1);
            if self.waiting[end][next] == 0 && !self.is_placed[next] {
                self.visit(next, end, room - weight, weights, value);
            }
        }
        self.candidates[index].skip = self.candidates.len();
    }

    #[inline]
    fn cells(&self) -> usize {
        (self.capacity >> self.shift) as usize + 1
    }

    #[inline]
    fn most(&self, index: usize, idle: i64) -> f32 {
        self.table[index * self.cells() + (idle >> self.shift) as usize]
    }

    /// Passes on the listed loads that reach this value, for as long as the steps last.
    pub fn each(&mut self, least_value: f32, steps: i64, emit: Emit) {
        self.least_value = least_value;
        self.steps_left = steps;
        self.extend(0, self.capacity, 0.0, i64::MAX, emit);
    }

    /// `lightest` is the weight of the lightest task that could have joined, and was left out.
    fn extend(&mut self, mut index: usize, idle: i64, value: f32, lightest: i64, emit: Emit) {
        let candidate = loop {
            if value + self.most(index, idle) < self.least_value {
                return;
            }
            match self.candidates.get(index).copied() {
                Some(candidate) if self.may_take(candidate, idle) => break candidate,
                Some(candidate) => index = candidate.skip,
                None => return self.close(idle < lightest, value, emit),
            }
        };
        let Candidate {
            pick, weight, skip, ..
        } = candidate;
        self.steps_left -= 1;
        let takes_first =
            candidate.value + self.most(index + 1, idle - weight) >= self.most(skip, idle);
        for takes in [takes_first, !takes_first] {
            // The first load is always completed, however few the steps.
            if takes != takes_first && self.steps_left < 0 {
                self.was_cut_short = true;
            } else if takes {
                self.toggle(pick, true);
                self.extend(
                    index + 1,
                    idle - weight,
                    value + candidate.value,
                    lightest,
                    emit,
                );
                self.toggle(pick, false);
            } else {
                self.extend(skip, idle, value, lightest.min(weight), emit);
            }
        }
    }

    fn close(&mut self, is_maximal: bool, value: f32, emit: Emit) {
        if !self.load.is_empty()
            && self
                .judge
                .as_ref()
                .map_or(is_maximal, |it| it.accepts(&self.is_placed))
        {
            self.least_value = emit(&self.load, value);
        }
    }

    #[inline]
    fn may_take(&mut self, Candidate { pick, weight, .. }: Candidate, idle: i64) -> bool {
        let task = usize::from(pick.task);
        weight <= idle
            && !self.is_placed[task]
            && self.waits_for[usize::from(pick.end)][task]
                .iter()
                .all(|&other| self.is_placed[other])
            && self.judge.as_mut().is_none_or(|judge| judge.admits(pick))
    }

    #[inline]
    fn toggle(&mut self, pick: Pick, takes: bool) {
        self.is_placed[usize::from(pick.task)] = takes;
        if takes {
            self.load.push(pick);
        } else {
            self.load.pop();
        }
        if let Some(judge) = &mut self.judge {
            judge.toggle(pick, takes);
        }
    }
}
