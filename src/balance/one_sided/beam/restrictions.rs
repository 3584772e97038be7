//! The line's rules, as the enumeration of loads meets them. A line with none has no such thing.

use super::candidates::Candidate;
use super::graph::Graph;
use super::picks::{Pick, has};
use crate::balance::problem::Problem;
use crate::balance::station::{FRONT, Freedom, Load};

/// Stands for the position of a task that a load owes, where it owes none.
pub(super) const NOTHING_OWED: usize = usize::MAX;

/// Tasks have the graph's numbers.
pub(super) struct Restrictions<'a> {
    problem: &'a Problem<'a>,
    graph: &'a Graph,
    pub freedom: Vec<Freedom>,
    crew_of: Vec<usize>,
    /// For each numbered station, the tasks that may go no further.
    due: Vec<Vec<usize>>,
    load: Load,
    /// The crew that the station is to have.
    crew: usize,
    /// One past each task's last position among the candidates; zero if it is none.
    chance: Vec<usize>,
    /// The same for all the tasks that call for the whole crew.
    crew_chance: usize,
    listed: Vec<usize>,
    owed: Vec<usize>,
}

impl<'a> Restrictions<'a> {
    pub fn new(problem: &'a Problem<'a>, graph: &'a Graph, cycle_time: i64) -> Self {
        let rules = problem.rules();
        let mut due = vec![Vec::new(); rules.properties.numbered_stations];
        for (task, &original) in graph.task.iter().enumerate() {
            if let Some(station) = rules.latest_station(original) {
                due[station].push(task);
            }
        }
        Self {
            problem,
            graph,
            freedom: graph
                .task
                .iter()
                .map(|&task| rules.freedom(task, cycle_time))
                .collect(),
            crew_of: graph
                .task
                .iter()
                .map(|&task| problem.crew(task, cycle_time))
                .collect(),
            due,
            load: problem.station_model.empty_load(0),
            crew: 1,
            chance: vec![0; graph.task.len()],
            crew_chance: 0,
            listed: Vec::new(),
            owed: Vec::new(),
        }
    }

    /// Begins a station.
    pub fn open(&mut self, station: usize, crew: usize, candidates: &[Candidate]) {
        debug_assert!(self.load.is_empty());
        self.load.station = station;
        self.crew = crew;
        self.crew_chance = 0;
        self.listed.drain(..).for_each(|task| self.chance[task] = 0);
        for (position, candidate) in candidates.iter().enumerate() {
            let task = candidate.pick.task();
            self.listed.push(task);
            self.chance[task] = position + 1;
            if self.crew_of[task] == crew {
                self.crew_chance = position + 1;
            }
        }
    }

    pub fn ignores_legs(&self) -> bool {
        self.problem.rules().properties.ignores_legs
    }

    #[inline]
    pub fn admits(&self, task: usize) -> bool {
        self.freedom[task] == Freedom::Free
            || (self.crew_of[task] <= self.crew
                && self
                    .problem
                    .rules()
                    .admits(&self.load, self.graph.task[task]))
    }

    pub fn toggle(&mut self, pick: Pick, take: bool) {
        let model = &self.problem.station_model;
        // A straight line has front legs only, whichever end it is filled from.
        let leg = if self.problem.is_u() {
            pick.leg()
        } else {
            FRONT
        };
        if take {
            model.add(&mut self.load, self.graph.task[pick.task()], leg);
        } else {
            model.remove_last(&mut self.load, leg);
        }
    }

    /// The load owes the mates of its tasks, the tasks that are due, and one that calls for its
    /// crew. Returns the position among the candidates from which that can no longer be paid.
    pub fn last_chance(&mut self, picks: &[Pick], placed: &[u64], idle: i64) -> usize {
        let graph = self.graph;
        self.owed.clear();
        self.owed
            .extend(self.due.get(self.load.station).into_iter().flatten());
        for pick in picks
            .iter()
            .filter(|pick| self.freedom[pick.task()] == Freedom::Tied)
        {
            let mates = self.problem.rules().mates(graph.task[pick.task()]);
            self.owed
                .extend(mates.iter().map(|&mate| graph.number[mate]));
        }
        self.owed.retain(|&task| !has(placed, task));
        self.owed.sort_unstable();
        self.owed.dedup();
        if self
            .owed
            .iter()
            .map(|&task| graph.weight[task])
            .sum::<i64>()
            > idle
        {
            return 0;
        }
        let has_crew = self.crew == 1 || picks.iter().any(|p| self.crew_of[p.task()] == self.crew);
        let for_crew = if has_crew {
            NOTHING_OWED
        } else {
            self.crew_chance
        };
        self.owed
            .iter()
            .map(|&task| self.chance[task])
            .fold(for_crew, usize::min)
    }

    /// Whether the station may close with this load. A numbered one may stay empty: see the
    /// maximal load rule in [`super::loads`].
    pub fn accepts(&self) -> bool {
        let rules = self.problem.rules();
        if self.load.is_empty() {
            self.load.station < rules.properties.numbered_stations
        } else {
            rules.breaches(&self.load) == 0
        }
    }
}
