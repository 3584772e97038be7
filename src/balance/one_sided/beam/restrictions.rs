//! The line's rules, walking, machines and risk, as the enumeration of loads meets them. A line with none has
//! no such thing.

use std::cell::RefCell;

use super::candidates::Candidate;
use super::graph::Graph;
use super::loads::Opening;
use super::machines::MachineUse;
use super::picks::{Pick, has};
use super::trial::Trial;
use crate::balance::problem::Problem;
use crate::balance::station::{BestPairing, FRONT, Freedom, Load, ModelPairs};

/// Stands for the position of a task that a load owes, where it owes none.
pub(super) const NOTHING_OWED: usize = usize::MAX;

/// Tasks have the graph's numbers.
pub(super) struct Restrictions<'a> {
    problem: &'a Problem<'a>,
    graph: &'a Graph,
    freedom: Vec<Freedom>,
    crew_of: Vec<usize>,
    /// For each numbered station, the tasks that may go no further.
    due: Vec<Vec<usize>>,
    load: Load,
    cycle_time: i64,
    machine_use: MachineUse,
    /// Has the same load, while machines are [`MachineUse::Tried`] or there is a risk.
    trial: Option<RefCell<Trial>>,
    /// Each task's tools whose stock can run out; empty if none can.
    stocked: Vec<u64>,
    /// Those of the empty load, and after each task added.
    in_use: Vec<u64>,
    out_of_stock: u64,
    /// The crew that the station is to have.
    crew: usize,
    /// One past each task's last position among the candidates; zero if it is none.
    chance: Vec<usize>,
    /// The same for all the tasks that call for the whole crew, and for all with a machine.
    crew_chance: usize,
    machine_chance: usize,
    listed: Vec<usize>,
    owed: Vec<usize>,
}

impl<'a> Restrictions<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        graph: &'a Graph,
        cycle_time: i64,
        machine_use: MachineUse,
        pairs: &ModelPairs,
        has_sequence: bool,
    ) -> Self {
        let rules = problem.rules();
        let model = &problem.station_model;
        // Where a load is no sum, a lighter task cannot stand in for a heavier one.
        let freedom = |task: usize| match machine_use {
            MachineUse::Forbidden | MachineUse::Owed if model.held(task) > 0 => Freedom::Tied,
            MachineUse::Ignored if is_sum(problem) => Freedom::Free,
            _ => Freedom::Movable,
        };
        let trial = || Trial {
            load: model.empty_load(0),
            pairs: pairs.clone(),
            has_sequence: has_sequence || machine_use == MachineUse::Tried,
            pairing: BestPairing::default(),
            gap: 0,
        };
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
                .map(|&task| rules.freedom(task, cycle_time).min(freedom(task)))
                .collect(),
            crew_of: graph
                .task
                .iter()
                .map(|&task| problem.crew(task, cycle_time))
                .collect(),
            due,
            load: model.empty_load(0),
            cycle_time,
            machine_use,
            stocked: problem
                .tools()
                .filter(|tools| !tools.stock.is_empty())
                .map_or_else(Vec::new, |tools| {
                    graph.task.iter().map(|&task| tools.stocked(task)).collect()
                }),
            in_use: vec![0],
            out_of_stock: 0,
            trial: (machine_use == MachineUse::Tried || problem.margins().is_some())
                .then(|| trial().into()),
            machine_chance: 0,
            crew: 1,
            chance: vec![0; graph.task.len()],
            crew_chance: 0,
            listed: Vec::new(),
            owed: Vec::new(),
        }
    }

    /// Begins a station.
    pub fn open(&mut self, opening: &Opening, candidates: &[Candidate]) {
        let Opening { station, crew, .. } = *opening;
        debug_assert!(self.load.is_empty());
        self.load.station = station;
        self.crew = crew;
        self.crew_chance = 0;
        self.machine_chance = 0;
        self.machine_use = opening.machine_use;
        self.out_of_stock = opening.out_of_stock;
        if let Some(trial) = &mut self.trial {
            trial.get_mut().gap = opening.gap;
        }
        self.listed.drain(..).for_each(|task| self.chance[task] = 0);
        for (position, candidate) in candidates.iter().enumerate() {
            let task = candidate.pick.task();
            self.listed.push(task);
            self.chance[task] = position + 1;
            if self.crew_of[task] == crew {
                self.crew_chance = position + 1;
            }
            if self.has_machine(task) {
                self.machine_chance = position + 1;
            }
        }
    }

    pub fn ignores_legs(&self) -> bool {
        self.problem.rules().properties.ignores_legs && !self.problem.has_detours()
    }

    pub fn is_sum(&self) -> bool {
        is_sum(self.problem)
    }

    /// To bring a task forward may take another copy of a tool, unless the load has it already.
    #[inline]
    pub fn freedom(&self, task: usize) -> Freedom {
        if self.stocked(task) & !self.in_use[self.in_use.len() - 1] == 0 {
            self.freedom[task]
        } else {
            Freedom::Tied
        }
    }

    #[inline]
    fn stocked(&self, task: usize) -> u64 {
        self.stocked.get(task).copied().unwrap_or(0)
    }

    #[inline]
    fn has_machine(&self, task: usize) -> bool {
        self.problem.station_model.held(self.graph.task[task]) > 0
    }

    /// A straight line has front legs only, whichever end it is filled from.
    #[inline]
    fn leg(&self, pick: Pick) -> usize {
        if self.problem.is_u() {
            pick.leg()
        } else {
            FRONT
        }
    }

    /// The load's detour with the task, unless that takes more than the idle weight that it leaves.
    #[inline]
    pub fn detour_with(&self, pick: Pick, idle: i64) -> Option<i64> {
        let Some(walking) = &self.problem.station_model.walking else {
            return Some(0);
        };
        let joining = (self.graph.task[pick.task()], pick.leg());
        let detour = walking.detour_after(&self.load, None, Some(joining));
        // Weights are rounded down, so up to one more is idle than they say.
        let idle = i128::from(idle - self.graph.weight[pick.task()] + 1) * self.graph.unit;
        (i128::from(detour) * (self.problem.cycles as i128) < idle).then_some(detour)
    }

    #[inline]
    pub fn admits(&self, pick: Pick) -> bool {
        let task = pick.task();
        self.freedom[task] == Freedom::Free
            || (self.crew_of[task] <= self.crew
                && self.stocked(task) & self.out_of_stock == 0
                && (self.problem.rules()).admits(&self.load, self.graph.task[task], self.crew)
                && self.passes_trial(pick))
    }

    #[inline]
    fn passes_trial(&self, pick: Pick) -> bool {
        let is_machine = self.machine_use != MachineUse::Ignored && self.has_machine(pick.task());
        if is_machine && self.machine_use == MachineUse::Forbidden {
            return false;
        }
        let is_needed =
            || is_machine || self.load.has_machines() || self.problem.margins().is_some();
        self.trial
            .as_ref()
            .filter(|_| is_needed())
            .is_none_or(|trial| {
                trial.borrow_mut().fits(
                    &self.problem.station_model,
                    (self.graph.task[pick.task()], self.leg(pick)),
                    self.cycle_time * self.crew as i64,
                    self.machine_use,
                )
            })
    }

    pub fn toggle(&mut self, pick: Pick, take: bool) {
        let model = &self.problem.station_model;
        let leg = self.leg(pick);
        if take {
            self.in_use
                .push(self.in_use[self.in_use.len() - 1] | self.stocked(pick.task()));
        } else {
            self.in_use.pop();
        }
        let on_trial = self.trial.as_mut().map(|trial| &mut trial.get_mut().load);
        for load in std::iter::once(&mut self.load).chain(on_trial) {
            if take {
                model.add(load, self.graph.task[pick.task()], leg);
            } else {
                model.remove_last(load, leg);
            }
        }
    }

    /// The load owes the mates of its tasks, the tasks that are due, one that calls for its crew,
    /// and perhaps a machine. Returns the position among the candidates from which that can no longer be paid.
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
        let for_machine = match self.machine_use {
            MachineUse::Owed if !self.load.has_machines() => self.machine_chance,
            _ => NOTHING_OWED,
        };
        self.owed
            .iter()
            .map(|&task| self.chance[task])
            .fold(for_crew.min(for_machine), usize::min)
    }

    /// Whether the station may close with this load. A numbered one may stay empty: see the
    /// maximal load rule in [`super::loads`].
    pub fn accepts(&self) -> bool {
        let rules = self.problem.rules();
        if self.load.is_empty() {
            self.load.station < rules.properties.numbered_stations
        } else {
            rules.breaches(&self.load, self.crew) == 0
        }
    }
}

/// Whether a load needs no more than the sum of its tasks' times, machines apart.
pub(super) fn is_sum(problem: &Problem) -> bool {
    !problem.has_detours() && problem.margins().is_none()
}
