//! A first plan: fill one station after another with the heaviest work that fits.

use super::assignment::{Assignment, Leg};
use crate::balance::LoadRule;
use crate::balance::problem::Problem;
use crate::search::Searcher;

/// How far down the list of ready tasks a station looks, so that a wide graph does not cost n² steps.
const LOOKAHEAD: usize = 256;

/// Holds under every sequence. Zoning can lead it into a dead end, so it then tries other priorities.
pub(super) fn greedy(problem: &Problem, cycle: i64, searcher: &mut Searcher) -> Option<Assignment> {
    let tries = if problem.zoning.is_free() {
        1
    } else {
        (20_000 / problem.tasks()).clamp(2, 40)
    };
    (0..tries).find_map(|attempt| {
        let noise = |searcher: &mut Searcher| {
            if attempt == 0 {
                1.0
            } else {
                searcher.uniform()
            }
        };
        let priority = problem
            .work
            .iter()
            .map(|&work| (work as f64 + 1.0) * noise(searcher))
            .collect();
        Filler::new(problem, cycle, priority, attempt % 4 == 3).fill()
    })
}

struct Filler<'a> {
    problem: &'a Problem<'a>,
    cycle: i64,
    priority: Vec<f64>,
    /// Puts one task at each station, to spare tasks for the stations before a fixed one.
    thrifty: bool,
    /// The last station at which each task can be on the front leg, for the sake of a fixed successor.
    due: Vec<usize>,
    legs: Vec<Option<Leg>>,
    /// Rising in urgency.
    ready: Vec<usize>,
    listed: Vec<bool>,
    station: usize,
    members: Vec<usize>,
    work: [Vec<i64>; 2],
}

impl<'a> Filler<'a> {
    fn new(problem: &'a Problem<'a>, cycle: i64, priority: Vec<f64>, thrifty: bool) -> Self {
        let tasks = problem.tasks();
        let mut due: Vec<usize> = problem
            .zoning
            .fixed
            .iter()
            .map(|fixed| fixed.unwrap_or(usize::MAX))
            .collect();
        for task in (0..tasks).rev() {
            due[task] = problem.graph.successors[task]
                .iter()
                .fold(due[task], |least, &next| least.min(due[next]));
        }
        let (legs, listed, work) = (
            vec![None; tasks],
            vec![false; tasks],
            [(); 2].map(|()| vec![0; problem.models]),
        );
        Self {
            problem,
            cycle,
            priority,
            thrifty,
            due,
            legs,
            ready: Vec::new(),
            listed,
            station: 0,
            members: Vec::new(),
            work,
        }
    }

    fn fill(mut self) -> Option<Assignment> {
        let (problem, mut left) = (self.problem, self.problem.tasks());
        (0..left).for_each(|task| self.list_if_ready(task));
        while left > 0 {
            while self.members.len() < left && self.add_next(left - self.members.len()) {}
            if self.members.is_empty() {
                return None;
            }
            left -= self.members.len();
            self.members.clear();
            self.work.iter_mut().for_each(|work| work.fill(0));
            self.station += 1;
        }
        Some(Assignment::compact(
            self.legs.into_iter().flatten().collect(),
            problem.first_sequence(),
        ))
    }

    fn add_next(&mut self, left: usize) -> bool {
        let stations_to_fill = self
            .problem
            .zoning
            .fixed_stations
            .saturating_sub(self.station + 1);
        let sparing = !self.members.is_empty()
            && stations_to_fill > 0
            && (self.thrifty || left <= stations_to_fill);
        let looked_at = if self.members.is_empty() {
            self.ready.len()
        } else {
            LOOKAHEAD
        };
        for place in (0..self.ready.len()).rev().take(looked_at) {
            let (task, start) = (self.ready[place], self.members.len());
            if self.legs[task].is_some() {
                self.ready.remove(place);
            } else if (!sparing || self.due[task] <= self.station) && self.add_group(task) {
                self.ready.remove(place);
                for index in start..self.members.len() {
                    let (graph, added) = (&self.problem.graph, self.members[index]);
                    graph.successors[added]
                        .iter()
                        .chain(&graph.predecessors[added])
                        .for_each(|&other| self.list_if_ready(other));
                }
                return true;
            }
        }
        false
    }

    /// Whether the task can go on the back leg, or the front one; `None` if on neither.
    fn open_leg(&self, task: usize) -> Option<bool> {
        let placed = |tasks: &[usize]| tasks.iter().all(|&other| self.legs[other].is_some());
        let graph = &self.problem.graph;
        if placed(&graph.predecessors[task]) {
            Some(false)
        } else {
            (self.problem.is_u() && placed(&graph.successors[task])).then_some(true)
        }
    }

    fn list_if_ready(&mut self, task: usize) {
        if !self.listed[task] && self.open_leg(task).is_some() {
            self.listed[task] = true;
            let calmer = |&other: &usize| {
                (self.due[task], self.priority[other]) < (self.due[other], self.priority[task])
            };
            self.ready.insert(self.ready.partition_point(calmer), task);
        }
    }

    /// Adds the task with its `together` group and whatever must precede that, or else nothing.
    fn add_group(&mut self, task: usize) -> bool {
        let (problem, start) = (self.problem, self.members.len());
        let mut fits = self.open_leg(task).is_some_and(|back| self.add(task, back));
        let mut wanted: Vec<usize> = if fits {
            problem.zoning.mates(task).to_vec()
        } else {
            Vec::new()
        };
        while let Some(&next) = wanted.last().filter(|_| fits) {
            if self.legs[next].is_some() {
                wanted.pop();
            } else if let Some(back) = self.open_leg(next) {
                fits = self.add(next, back);
                if problem.zoning.zone_of[next] != problem.zoning.zone_of[task] {
                    wanted.extend(problem.zoning.mates(next));
                }
            } else {
                wanted.extend(
                    problem.graph.predecessors[next]
                        .iter()
                        .filter(|&&other| self.legs[other].is_none()),
                );
            }
        }
        if fits && self.holds() {
            return true;
        }
        for added in self.members.drain(start..) {
            let back = self.legs[added].take().is_some_and(|leg| leg.back);
            self.work[usize::from(back)]
                .iter_mut()
                .zip(problem.times(added))
                .for_each(|(work, time)| *work -= time);
        }
        false
    }

    fn add(&mut self, task: usize, back: bool) -> bool {
        let zoning = &self.problem.zoning;
        let here = |other: usize| self.legs[other].is_some_and(|leg| leg.station == self.station);
        if zoning.fixed[task].is_some_and(|fixed| fixed != self.station)
            || zoning.rivals(task).any(here)
        {
            return false;
        }
        self.legs[task] = Some(Leg::new(self.station, back));
        self.members.push(task);
        self.work[usize::from(back)]
            .iter_mut()
            .zip(self.problem.times(task))
            .for_each(|(work, time)| *work += time);
        true
    }

    fn holds(&self) -> bool {
        let problem = self.problem;
        let longest = if problem.is_parallel() {
            self.members.iter().map(|&task| problem.longest[task]).max()
        } else {
            None
        };
        let capacity = self.cycle * problem.crew(longest.unwrap_or(0), self.cycle) as i64;
        if problem.rule == LoadRule::Average {
            let work: i128 = self
                .work
                .iter()
                .map(|work| crate::balance::problem::weighted(work, &problem.mix.units))
                .sum();
            return work <= i128::from(capacity) * problem.cycles as i128;
        }
        self.work
            .iter()
            .map(|work| work.iter().copied().max().unwrap_or(0))
            .sum::<i64>()
            <= capacity
    }
}
