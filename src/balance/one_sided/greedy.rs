//! A first plan, by a station-oriented priority rule: fill one station after another with the ready
//! task of the most work that fits. Tasks that a fixed one waits for go first.
//!
//! Its plans hold under every sequence. It has no parameters. Rules can lead it into a dead end, so
//! it then tries random priorities.

use super::assignment::Assignment;
use crate::balance::masks::members;
use crate::balance::problem::{Place, Problem};
use crate::balance::station::{BACK, FRONT, Freedom, Load, Order};
use crate::search::Searcher;

/// How far down the list of ready tasks a station looks, so that a wide graph does not cost n²
/// steps.
const LOOKAHEAD: usize = 256;
/// Under rules it places about so many tasks in all, in at least and at most so many tries.
const TASKS_IN_ALL: usize = 20_000;
const LEAST_TRIES: usize = 2;
const MOST_TRIES: usize = 40;
/// One try in so many is thrifty.
const TRIES_PER_THRIFTY: usize = 4;

pub(super) fn greedy(
    problem: &Problem,
    cycle_time: i64,
    searcher: &mut Searcher,
) -> Option<Assignment> {
    let tries = if problem.rules().restricts {
        (TASKS_IN_ALL / problem.tasks()).clamp(LEAST_TRIES, MOST_TRIES)
    } else {
        1
    };
    (1..=tries).find_map(|attempt| {
        let mut noise = || {
            if attempt == 1 {
                1.0
            } else {
                searcher.uniform()
            }
        };
        let priority = problem
            .work
            .iter()
            .map(|&work| (work as f64 + 1.0) * noise())
            .collect();
        let thrifty = attempt % TRIES_PER_THRIFTY == 0;
        Construction::new(problem, cycle_time, priority, thrifty).fill()
    })
}

struct Construction<'a> {
    problem: &'a Problem<'a>,
    cycle_time: i64,
    priority: Vec<f64>,
    /// Puts one task at each station, to spare tasks for the numbered stations after it.
    thrifty: bool,
    /// The last station at which each task can be on the front leg, for its successors' sake too.
    due: Vec<usize>,
    places: Vec<Option<Place>>,
    /// Rising in urgency.
    ready: Vec<usize>,
    listed: Vec<bool>,
    load: Load,
    /// The copies left of each tool whose stock can run out.
    stock: Vec<usize>,
    largest_crew: usize,
    /// The tasks being added as one group.
    group: Vec<usize>,
}

impl<'a> Construction<'a> {
    fn new(problem: &'a Problem<'a>, cycle_time: i64, priority: Vec<f64>, thrifty: bool) -> Self {
        let tasks = problem.tasks();
        let mut due = vec![usize::MAX; tasks];
        for task in (0..tasks).rev() {
            let own = problem.rules().latest_station(task).unwrap_or(usize::MAX);
            let successors = problem.graph.successors[task].iter();
            due[task] = successors.map(|&next| due[next]).fold(own, usize::min);
        }
        Self {
            problem,
            cycle_time,
            priority,
            thrifty,
            due,
            places: vec![None; tasks],
            ready: Vec::new(),
            listed: vec![false; tasks],
            load: problem.station_model.empty_load(0),
            stock: problem
                .tools()
                .map_or_else(Vec::new, |tools| tools.stock.clone()),
            largest_crew: problem.largest_crew(cycle_time),
            group: Vec::new(),
        }
    }

    fn fill(mut self) -> Option<Assignment> {
        let mut left = self.problem.tasks();
        (0..left).for_each(|task| self.list_if_ready(task));
        while left > 0 {
            while self.load.len() < left && self.add_next(left - self.load.len()) {}
            if self.load.is_empty() {
                return None;
            }
            left -= self.load.len();
            let crew = self.problem.station_model.crew(&self.load, self.cycle_time);
            members(self.stocked()).for_each(|tool| self.stock[tool] -= crew);
            self.load.clear();
            self.load.station += 1;
        }
        let places = self.places.into_iter().flatten().collect();
        Some(Assignment::compact(places, self.problem.first_sequence()))
    }

    fn add_next(&mut self, left: usize) -> bool {
        let problem = self.problem;
        let station = self.load.station;
        let to_fill = problem
            .rules()
            .properties
            .required_stations
            .saturating_sub(station + 1);
        let sparing = !self.load.is_empty() && to_fill > 0 && (self.thrifty || left <= to_fill);
        let looked_at = if self.load.is_empty() {
            self.ready.len()
        } else {
            LOOKAHEAD
        };
        for rank in (0..self.ready.len()).rev().take(looked_at) {
            let task = self.ready[rank];
            if self.places[task].is_some() {
                self.ready.remove(rank);
            } else if (!sparing || self.due[task] <= station) && self.add_group(task, left) {
                self.ready.remove(rank);
                for index in 0..self.group.len() {
                    let added = self.group[index];
                    let graph = &problem.graph;
                    for &other in graph.successors[added]
                        .iter()
                        .chain(&graph.predecessors[added])
                    {
                        self.list_if_ready(other);
                    }
                }
                return true;
            }
        }
        false
    }

    /// The leg that precedence allows the task, the front one if both.
    fn open_leg(&self, task: usize) -> Option<usize> {
        let placed = |tasks: &[usize]| tasks.iter().all(|&other| self.places[other].is_some());
        let graph = &self.problem.graph;
        if placed(&graph.predecessors[task]) {
            Some(FRONT)
        } else {
            (self.problem.is_u() && placed(&graph.successors[task])).then_some(BACK)
        }
    }

    fn list_if_ready(&mut self, task: usize) {
        if !self.listed[task] && self.open_leg(task).is_some() {
            self.listed[task] = true;
            let is_less_urgent = |&other: &usize| {
                (self.due[task], self.priority[other]) < (self.due[other], self.priority[task])
            };
            self.ready
                .insert(self.ready.partition_point(is_less_urgent), task);
        }
    }

    /// Adds the task with its mates and whatever must precede those, or else nothing. `left` counts
    /// the tasks not yet placed.
    fn add_group(&mut self, task: usize, left: usize) -> bool {
        let problem = self.problem;
        let mates = problem.rules().mates(task);
        self.group.clear();
        let mut admitted = self.open_leg(task).is_some_and(|leg| self.add(task, leg));
        let mut wanted: Vec<usize> = if admitted { mates.to_vec() } else { Vec::new() };
        while let Some(&next) = wanted.last().filter(|_| admitted) {
            if self.places[next].is_some() {
                wanted.pop();
            } else if let Some(leg) = self.open_leg(next) {
                admitted = self.add(next, leg);
                if mates.binary_search(&next).is_err() {
                    wanted.extend(problem.rules().mates(next));
                }
            } else {
                let predecessors = problem.graph.predecessors[next].iter();
                wanted.extend(predecessors.filter(|&&other| self.places[other].is_none()));
            }
        }
        let is_turn = self.group.len() == left;
        problem.station_model.arrange(&mut self.load, is_turn, &[]);
        if admitted && self.is_allowed() {
            return true;
        }
        while let Some(place) = self.group.pop().and_then(|added| self.places[added].take()) {
            problem.station_model.remove_last(&mut self.load, place.leg);
        }
        false
    }

    fn add(&mut self, task: usize, leg: usize) -> bool {
        let admitted = self
            .problem
            .rules()
            .admits(&self.load, task, self.largest_crew);
        if admitted {
            self.places[task] = Some(Place::new(self.load.station, leg));
            self.group.push(task);
            self.problem.station_model.add(&mut self.load, task, leg);
        }
        admitted
    }

    fn stocked(&self) -> u64 {
        (self.problem.tools()).map_or(0, |tools| tools.stocked_of(self.load.tasks()))
    }

    /// The load was allowed before the group joined it.
    fn is_allowed(&self) -> bool {
        let model = &self.problem.station_model;
        let crew = model.crew(&self.load, self.cycle_time);
        let is_free = |&task: &usize| model.rules.freedom(task, self.cycle_time) == Freedom::Free;
        model.fits(&self.load, self.cycle_time * crew as i64, Order::Worst)
            && (self.group.iter().all(is_free)
                || (model.rules.breaches(&self.load, crew) == 0
                    && members(self.stocked()).all(|tool| self.stock[tool] >= crew)))
    }
}
