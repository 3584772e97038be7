//! The incremental evaluator of feasibility: a plan that can be changed, judged and changed back.

use super::assignment::{Assignment, Leg};
use crate::balance::LoadRule;
use crate::balance::meetings::Meetings;
use crate::balance::problem::{Problem, ceil, weighted};

/// What follows for one station from its tasks and its place.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Post {
    /// The model point of its first leg, and the distance to its second, both modulo the sequence's length.
    pub point: usize,
    pub gap: usize,
    /// Zero while the station is empty.
    pub crew: usize,
    pub overload: i64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Totals {
    pub overload: i128,
    pub operators: usize,
    pub stations: usize,
    /// Breaches of zoning and of fixed stations.
    pub clashes: usize,
    /// Tasks away from their station in the old plan.
    pub moved: usize,
}

impl Totals {
    #[inline]
    pub fn excess(&self) -> f64 {
        // A conversion from 128 bits is slow.
        self.overload.min(i64::MAX.into()) as i64 as f64
    }

    /// The clashes, and two for each operator above so many.
    #[inline]
    pub fn breaches(&self, operators: usize) -> f64 {
        (self.clashes + 2 * self.operators.saturating_sub(operators)) as f64
    }
}

/// Stations may be empty; they then count for nothing. Legs are numbered along the path, as slots.
pub(super) struct State<'a> {
    pub problem: &'a Problem<'a>,
    pub cycle: i64,
    pub stations: usize,
    pub slot: Vec<usize>,
    pub members: Vec<Vec<usize>>,
    pub posts: Vec<Post>,
    pub totals: Totals,
    /// Each task's place among its slot's members.
    rank: Vec<usize>,
    /// Each slot's work on each model.
    work: Vec<i64>,
    meetings: Meetings,
    zoned: bool,
    undo: Undo,
}

#[derive(Default)]
struct Undo {
    moves: Vec<(usize, usize)>,
    posts: Vec<(usize, Post)>,
    totals: Totals,
    sequence: Vec<usize>,
    legs_changed: bool,
}

impl<'a> State<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle: i64, assignment: &Assignment) -> Self {
        let mut state = Self {
            problem,
            cycle,
            stations: 0,
            slot: vec![0; problem.tasks()],
            members: Vec::new(),
            posts: Vec::new(),
            totals: Totals::default(),
            rank: vec![0; problem.tasks()],
            work: Vec::new(),
            meetings: Meetings::new(&assignment.sequence, problem.models),
            zoned: !problem.zoning.is_free(),
            undo: Undo::default(),
        };
        state.load(assignment);
        state
    }

    pub fn load(&mut self, assignment: &Assignment) {
        self.stations = assignment.stations;
        self.members.resize(2 * self.stations, Vec::new());
        self.members.iter_mut().for_each(Vec::clear);
        self.work.clear();
        self.work.resize(2 * self.stations * self.problem.models, 0);
        self.posts.clear();
        self.posts.resize(self.stations, Post::default());
        self.meetings.set_sequence(&assignment.sequence);
        assignment
            .legs
            .iter()
            .enumerate()
            .for_each(|(task, leg)| self.insert(task, leg.slot(self.stations)));
        let tasks = || 0..self.slot.len();
        let between: usize = if self.zoned {
            tasks().map(|task| self.clashes_with_others(task)).sum()
        } else {
            0
        };
        let astray: usize = if self.zoned {
            tasks().map(|task| self.distance_from_fixed(task)).sum()
        } else {
            0
        };
        let moved = if self.problem.old_plan.is_some() {
            tasks().filter(|&task| self.is_moved(task)).count()
        } else {
            0
        };
        let clashes = between / 2 + astray + self.problem.zoning.fixed_stations;
        self.totals = Totals {
            clashes,
            moved,
            ..Totals::default()
        };
        self.renumber(true);
        self.commit();
    }

    pub fn assignment(&self) -> Assignment {
        Assignment::compact(
            self.slot
                .iter()
                .map(|&slot| Leg::at(slot, self.stations))
                .collect(),
            self.sequence().to_vec(),
        )
    }

    pub fn sequence(&self) -> &[usize] {
        self.meetings.sequence()
    }

    pub fn is_feasible(&self) -> bool {
        self.totals.overload == 0 && self.totals.clashes == 0
    }

    pub fn is_feasible_with(&self, operators: usize) -> bool {
        self.is_feasible() && self.totals.operators <= operators
    }

    #[inline]
    pub fn station_at(&self, slot: usize) -> usize {
        slot.min(2 * self.stations - 1 - slot)
    }

    /// A station's work on each model: on the front leg, and on the back leg.
    #[inline]
    pub fn legs(&self, station: usize) -> (&[i64], &[i64]) {
        legs(&self.work, self.problem.models, self.stations, station)
    }

    pub fn tasks_at(&self, station: usize) -> impl Iterator<Item = usize> {
        self.members[station]
            .iter()
            .chain(&self.members[2 * self.stations - 1 - station])
            .copied()
    }

    /// The first and the last slot that precedence allows the task.
    #[inline]
    pub fn window(&self, task: usize) -> (usize, usize) {
        let last = if self.problem.is_u() {
            2 * self.stations - 1
        } else {
            self.stations - 1
        };
        let graph = &self.problem.graph;
        let earliest = graph.predecessors[task]
            .iter()
            .fold(0, |slot, &other| slot.max(self.slot[other]));
        (
            earliest,
            graph.successors[task]
                .iter()
                .fold(last, |slot, &other| slot.min(self.slot[other])),
        )
    }

    /// Moves a task. Call [`Self::settle`] after the last one of a change.
    #[inline]
    pub fn relocate(&mut self, task: usize, to: usize) {
        let from = self.slot[task];
        let breaches = |state: &Self| {
            if state.zoned {
                state.clashes_with_others(task) + state.distance_from_fixed(task)
            } else {
                0
            }
        };
        self.totals.clashes -= breaches(self);
        self.totals.moved -= usize::from(self.is_moved(task));
        self.undo.legs_changed |= self.members[from].len() == 1 || self.members[to].is_empty();
        self.remove(task);
        self.insert(task, to);
        self.totals.clashes += breaches(self);
        self.totals.moved += usize::from(self.is_moved(task));
        self.undo.moves.push((task, from));
    }

    /// Whether every task moved since the last commit still lies between its predecessors and its successors.
    pub fn keeps_precedence(&self) -> bool {
        self.undo.moves.iter().all(|&(task, _)| {
            let (earliest, latest) = self.window(task);
            (earliest..=latest).contains(&self.slot[task])
        })
    }

    /// Brings the stations up to date with the tasks moved.
    #[inline]
    pub fn settle(&mut self) {
        for index in 0..self.undo.moves.len() {
            let (task, from) = self.undo.moves[index];
            for station in [self.station_at(from), self.station_at(self.slot[task])] {
                if !self.undo.posts.iter().any(|&(done, _)| done == station) {
                    self.refresh(station, self.posts[station].point, self.posts[station].gap);
                }
            }
        }
        // Filling or emptying a leg changes which models meet at every station outside it.
        if self.undo.legs_changed && self.problem.models > 1 {
            self.renumber(false);
        }
    }

    pub fn resequence(&mut self, sequence: &[usize]) {
        self.undo
            .sequence
            .extend_from_slice(self.meetings.sequence());
        self.meetings.set_sequence(sequence);
        (0..self.stations).for_each(|station| {
            self.refresh(station, self.posts[station].point, self.posts[station].gap);
        });
    }

    /// The stations whose loads may have changed since the last commit; some more than once.
    pub fn touched(&self) -> impl Iterator<Item = usize> {
        self.undo.posts.iter().map(|&(station, _)| station)
    }

    #[inline]
    pub fn commit(&mut self) {
        self.undo.moves.clear();
        self.undo.posts.clear();
        self.undo.sequence.clear();
        self.undo.totals = self.totals;
        self.undo.legs_changed = false;
    }

    /// Returns to the last commit.
    #[inline]
    pub fn revert(&mut self) {
        while let Some((task, slot)) = self.undo.moves.pop() {
            self.remove(task);
            self.insert(task, slot);
        }
        while let Some((station, post)) = self.undo.posts.pop() {
            self.posts[station] = post;
        }
        if !self.undo.sequence.is_empty() {
            self.meetings.set_sequence(&self.undo.sequence);
        }
        self.totals = self.undo.totals;
        self.commit();
    }

    /// The shortest cycle at which every station holds its load with the crew that it has.
    pub fn shortest_cycle(&mut self) -> i64 {
        let problem = self.problem;
        let needs = (0..self.stations).map(|station| {
            let Post { gap, crew, .. } = self.posts[station];
            let longest = self
                .tasks_at(station)
                .map(|task| problem.longest[task])
                .max()
                .unwrap_or(0);
            let (front, back) = legs(&self.work, problem.models, self.stations, station);
            let load = match problem.rule {
                LoadRule::EveryCycle => {
                    let pairs = self.meetings.at(gap).iter();
                    pairs
                        .map(|&(f, b)| front[usize::from(f)] + back[usize::from(b)])
                        .max()
                        .unwrap_or(0)
                }
                _ => self.rule_load(station),
            };
            let keeps_crew = problem.line.parallel.map_or(0, |extra| {
                ceil(longest.into(), crew.saturating_sub(extra).max(1) as i128)
            });
            ceil(load.into(), crew.max(1) as i128).max(keeps_crew)
        });
        needs.max().unwrap_or(0)
    }

    #[inline]
    fn insert(&mut self, task: usize, slot: usize) {
        (self.slot[task], self.rank[task]) = (slot, self.members[slot].len());
        self.members[slot].push(task);
        self.work[slot * self.problem.models..]
            .iter_mut()
            .zip(self.problem.times(task))
            .for_each(|(work, time)| *work += time);
    }

    #[inline]
    fn remove(&mut self, task: usize) {
        let (slot, rank) = (self.slot[task], self.rank[task]);
        self.members[slot].swap_remove(rank);
        if let Some(&other) = self.members[slot].get(rank) {
            self.rank[other] = rank;
        }
        self.work[slot * self.problem.models..]
            .iter_mut()
            .zip(self.problem.times(task))
            .for_each(|(work, time)| *work -= time);
    }

    fn clashes_with_others(&self, task: usize) -> usize {
        let (zoning, here) = (&self.problem.zoning, self.station_at(self.slot[task]));
        let beside = |other: usize| self.station_at(self.slot[other]) == here;
        zoning
            .mates(task)
            .iter()
            .filter(|&&mate| !beside(mate))
            .count()
            + zoning.rivals(task).filter(|&r| beside(r)).count()
    }

    fn distance_from_fixed(&self, task: usize) -> usize {
        self.problem.zoning.fixed[task]
            .map_or(0, |fixed| fixed.abs_diff(self.station_at(self.slot[task])))
    }

    #[inline]
    fn is_moved(&self, task: usize) -> bool {
        self.problem.old_plan.is_some()
            && self.problem.home[task].is_some_and(|(k, _)| k != self.station_at(self.slot[task]))
    }

    /// Numbers the model points. The innermost station in use is at the turn, so its two legs are one point.
    fn renumber(&mut self, refresh_all: bool) {
        let (stations, cycles) = (self.stations, self.problem.cycles);
        let used = |state: &Self, k: usize| {
            (
                !state.members[k].is_empty(),
                !state.members[2 * stations - 1 - k].is_empty(),
            )
        };
        let turn = (0..stations)
            .rev()
            .find(|&k| used(self, k) != (false, false))
            .unwrap_or(0);
        let inner_legs: usize = (0..turn)
            .map(|k| used(self, k))
            .map(|(f, b)| usize::from(f) + usize::from(b))
            .sum();
        let (mut first, mut last) = (0, inner_legs);
        for station in 0..stations {
            let (front, back) = if station < turn {
                used(self, station)
            } else {
                (station == turn, false)
            };
            let point = if back && !front { last } else { first } % cycles;
            let gap = if front && back {
                (last - first) % cycles
            } else {
                0
            };
            let post = self.posts[station];
            if refresh_all || gap != post.gap {
                self.refresh(station, point, gap);
            } else if point != post.point {
                self.undo.posts.push((station, post));
                self.posts[station].point = point;
            }
            first += usize::from(front);
            last -= usize::from(back);
        }
    }

    /// The load that the `any-order` or the `average` rule holds against the capacity.
    fn rule_load(&self, station: usize) -> i64 {
        let (problem, (front, back)) = (self.problem, self.legs(station));
        if problem.rule == LoadRule::Average {
            return ceil(
                weighted(front, &problem.mix.units) + weighted(back, &problem.mix.units),
                problem.cycles as i128,
            );
        }
        let heaviest = |leg: &[i64]| leg.iter().copied().max().unwrap_or(0);
        heaviest(front) + heaviest(back)
    }

    #[inline]
    fn refresh(&mut self, station: usize, point: usize, gap: usize) {
        let problem = self.problem;
        let empty = self.members[station].is_empty()
            && self.members[2 * self.stations - 1 - station].is_empty();
        let crew = match problem.is_parallel() {
            _ if empty => 0,
            false => 1,
            true => problem.crew(
                self.tasks_at(station)
                    .map(|task| problem.longest[task])
                    .max()
                    .unwrap_or(0),
                self.cycle,
            ),
        };
        let capacity = self.cycle * crew as i64;
        let overload = if problem.rule == LoadRule::EveryCycle {
            let (front, back) = legs(&self.work, problem.models, self.stations, station);
            let excess = |&(f, b): &(u16, u16)| {
                (front[usize::from(f)] + back[usize::from(b)] - capacity).max(0)
            };
            self.meetings
                .at(gap)
                .iter()
                .map(excess)
                .fold(0, i64::saturating_add)
        } else {
            (self.rule_load(station) - capacity).max(0)
        };
        let old = std::mem::replace(
            &mut self.posts[station],
            Post {
                point,
                gap,
                crew,
                overload,
            },
        );
        self.undo.posts.push((station, old));
        let totals = &mut self.totals;
        totals.overload += i128::from(overload - old.overload);
        totals.operators = totals.operators + crew - old.crew;
        totals.stations = totals.stations + usize::from(crew > 0) - usize::from(old.crew > 0);
        if station < problem.zoning.fixed_stations {
            totals.clashes = totals.clashes + usize::from(old.crew > 0) - usize::from(crew > 0);
        }
    }
}

#[inline]
fn legs(work: &[i64], models: usize, stations: usize, station: usize) -> (&[i64], &[i64]) {
    (
        &work[station * models..][..models],
        &work[(2 * stations - 1 - station) * models..][..models],
    )
}
