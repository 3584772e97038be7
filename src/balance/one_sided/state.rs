//! The incremental evaluator of feasibility: a plan that can be changed, judged and changed back.

use std::cmp::Ordering;

use super::assignment::Assignment;
use crate::balance::masks::{mask, members};
use crate::balance::problem::{Place, Problem};
use crate::balance::station::{BACK, FRONT, Freedom, Load, ModelPairs, Order};

/// An operator too many is about as hard to get rid of as so many breaches of a rule.
const BREACHES_PER_OPERATOR: usize = 2;

/// What follows for one station from its load and its place in the line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Status {
    /// The model point of its first leg, and the distance to its second, both modulo the sequence's
    /// length.
    pub point: usize,
    pub gap: usize,
    /// Zero while the station is empty.
    pub crew: usize,
    pub detour: i64,
    pub overload: i64,
    pub breaches: usize,
    /// How many kinds of tool it has, and those whose stock can run out.
    pub tools: usize,
    pub stocked: u64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Totals {
    pub overload: i128,
    pub operators: usize,
    pub stations: usize,
    /// Breaches of the rules, required stations that are empty or missing, and the next two.
    pub breaches: usize,
    /// Other empty stations, whose closing would renumber a task that minds its number.
    holes: usize,
    /// The copies of tools beyond their stock.
    pub shortage: usize,
    pub tool_copies: usize,
    /// Tasks away from their station in the old plan.
    pub moved: usize,
    /// As a score has it.
    pub walking: i64,
    /// The innermost station in use. It is kept up only where it changes some load.
    turn: usize,
}

impl Totals {
    /// The breaches, with those that the operators above so many count for.
    #[inline]
    pub fn breaches_with(&self, operators: usize) -> f64 {
        (self.breaches + BREACHES_PER_OPERATOR * self.operators.saturating_sub(operators)) as f64
    }
}

/// Stations may be empty; they then count for nothing. A slot is as in [`Place::slot`].
#[derive(Clone)]
pub(super) struct State<'a> {
    pub problem: &'a Problem<'a>,
    pub cycle_time: i64,
    pub slot: Vec<usize>,
    /// As [`Place::priority`]. Empty unless the working order matters.
    pub priorities: Vec<i32>,
    pub loads: Vec<Load>,
    pub status: Vec<Status>,
    pub totals: Totals,
    /// Where each task stands in the list of its leg.
    rank: Vec<usize>,
    /// Whether moving each task can change the breaches. Empty if none can.
    is_restricted: Vec<bool>,
    /// As [`Problem::homes`], for the plan last reset to.
    homes: Vec<Option<usize>>,
    /// The tasks that mind their station's number, if they can be beyond the required stations.
    numbered_tasks: Vec<usize>,
    /// The copies in use of each tool whose stock can run out.
    copies: Vec<usize>,
    pairs: ModelPairs,
    undo: Undo,
}

#[derive(Clone, Default)]
struct Undo {
    /// Each task moved, with the slot that it left.
    moves: Vec<(usize, usize)>,
    priorities: Vec<(usize, i32)>,
    /// Each station that has changed hands, with the worker that it had.
    workers: Vec<(usize, usize)>,
    status: Vec<(usize, Status)>,
    totals: Totals,
    sequence: Vec<usize>,
    legs_changed: bool,
}

impl<'a> State<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle_time: i64, assignment: &Assignment) -> Self {
        let rules = problem.rules();
        let asked = if rules.restricts { problem.tasks() } else { 0 };
        let is_restricted = |task| rules.freedom(task, cycle_time) != Freedom::Free;
        let has_holes = rules.properties.numbered_stations > rules.properties.required_stations;
        let is_numbered = |&task: &usize| has_holes && !rules.stations(task).is_empty();
        let mut state = Self {
            numbered_tasks: (0..asked).filter(is_numbered).collect(),
            copies: vec![0; problem.tools().map_or(0, |tools| tools.stock.len())],
            problem,
            cycle_time,
            slot: vec![0; problem.tasks()],
            priorities: Vec::new(),
            loads: Vec::new(),
            status: Vec::new(),
            totals: Totals::default(),
            rank: vec![0; problem.tasks()],
            pairs: ModelPairs::new(&assignment.sequence, problem.models),
            is_restricted: (0..asked).map(is_restricted).collect(),
            homes: Vec::new(),
            undo: Undo::default(),
        };
        state.reset(assignment);
        state
    }

    pub fn reset(&mut self, assignment: &Assignment) {
        let problem = self.problem;
        let stations = assignment.stations;
        self.loads.truncate(stations);
        self.loads.iter_mut().for_each(Load::clear);
        let more = self.loads.len()..stations;
        self.loads
            .extend(more.map(|station| problem.station_model.empty_load(station)));
        self.take_workers(assignment);
        self.status.clear();
        self.status.resize(stations, Status::default());
        self.copies.fill(0);
        self.pairs.set_sequence(&assignment.sequence);
        self.homes = problem.homes(&assignment.places, stations);
        self.totals = Totals {
            breaches: problem.rules().properties.required_stations,
            walking: problem.length,
            ..Totals::default()
        };
        if problem.order_matters() {
            self.priorities.clear();
            (self.priorities).extend(assignment.places.iter().map(|place| place.priority));
        }
        for (task, place) in assignment.places.iter().enumerate() {
            self.insert(task, place.slot(stations));
            self.totals.moved += usize::from(self.is_moved(task));
        }
        self.number_points(true);
        if problem.rules().restricts {
            (0..stations).for_each(|station| self.count_breaches(station));
            self.count_holes();
        }
        self.commit();
    }

    /// An empty station gets someone who has none, so there must be no more stations than workers.
    fn take_workers(&mut self, assignment: &Assignment) {
        let Some(team) = self.problem.team() else {
            return;
        };
        let mut workers = vec![None; assignment.stations];
        for place in &assignment.places {
            workers[place.station] = Some(usize::from(place.worker));
        }
        let mut free = team.free(
            workers
                .iter()
                .flatten()
                .fold(0, |used, worker| used | 1 << worker),
        );
        for (load, worker) in self.loads.iter_mut().zip(workers) {
            (self.problem.station_model).staff(load, worker.or_else(|| free.next()).unwrap_or(0));
        }
    }

    /// Puts a worker at a station, in exchange for its own if they have one. The change is settled.
    pub fn restaff(&mut self, station: usize, worker: usize) {
        let old = self.loads[station].worker().unwrap_or(0);
        let other = self
            .loads
            .iter()
            .position(|load| load.worker() == Some(worker));
        for (station, from, to) in [(station, old, worker)]
            .into_iter()
            .chain(other.map(|it| (it, worker, old)))
        {
            self.undo.workers.push((station, from));
            self.problem
                .station_model
                .staff(&mut self.loads[station], to);
            self.refresh(
                station,
                self.status[station].point,
                self.status[station].gap,
            );
            self.count_breaches(station);
        }
    }

    pub fn assignment(&self) -> Assignment {
        self.assignment_of(&self.slot, &self.priorities, self.sequence().to_vec())
    }

    /// The plan that the state was when it had these.
    pub fn assignment_of(
        &self,
        slots: &[usize],
        priorities: &[i32],
        sequence: Vec<usize>,
    ) -> Assignment {
        let place = |(task, &slot): (usize, &usize)| Place {
            priority: priorities.get(task).copied().unwrap_or(0),
            worker: self.loads[self.station_at(slot)].worker().unwrap_or(0) as u8,
            ..self.place_at(slot)
        };
        Assignment::compact(slots.iter().enumerate().map(place).collect(), sequence)
    }

    #[inline]
    pub fn stations(&self) -> usize {
        self.loads.len()
    }

    pub fn sequence(&self) -> &[usize] {
        self.pairs.sequence()
    }

    pub fn is_feasible(&self) -> bool {
        self.totals.overload == 0 && self.totals.breaches == 0
    }

    pub fn is_feasible_with(&self, operators: usize) -> bool {
        self.is_feasible() && self.totals.operators <= operators
    }

    #[inline]
    pub fn place_at(&self, slot: usize) -> Place {
        Place::at(slot, self.stations())
    }

    #[inline]
    pub fn station_at(&self, slot: usize) -> usize {
        self.place_at(slot).station
    }

    #[inline]
    pub fn tasks_at(&self, slot: usize) -> &[usize] {
        let Place { station, leg, .. } = self.place_at(slot);
        self.loads[station].on_leg(leg)
    }

    pub fn capacity(&self, station: usize) -> i64 {
        self.cycle_time * self.status[station].crew as i64
    }

    /// The first and the last slot that precedence allows the task.
    #[inline]
    pub fn window(&self, task: usize) -> (usize, usize) {
        (self.earliest_slot(task), self.latest_slot(task))
    }

    #[inline]
    pub fn earliest_slot(&self, task: usize) -> usize {
        let predecessors = self.problem.graph.predecessors[task].iter();
        predecessors.fold(0, |slot, &other| slot.max(self.slot[other]))
    }

    #[inline]
    pub fn latest_slot(&self, task: usize) -> usize {
        let legs = if self.problem.is_u() { 2 } else { 1 };
        let last = legs * self.stations() - 1;
        let successors = self.problem.graph.successors[task].iter();
        successors.fold(last, |slot, &other| slot.min(self.slot[other]))
    }

    /// Moves a task. Call [`Self::settle`] after the last one of a change.
    #[inline]
    pub fn relocate(&mut self, task: usize, to: usize) {
        let from = self.slot[task];
        self.totals.moved -= usize::from(self.is_moved(task));
        self.undo.legs_changed |= self.tasks_at(from).len() == 1
            || self.tasks_at(to).is_empty()
            || self.problem.station_model.held(task) > 0;
        self.remove(task);
        self.insert(task, to);
        self.totals.moved += usize::from(self.is_moved(task));
        self.undo.moves.push((task, from));
    }

    /// Whether every task moved since the last commit still lies within its window.
    pub fn keeps_precedence(&self) -> bool {
        self.undo.moves.iter().all(|&(task, _)| {
            let (earliest, latest) = self.window(task);
            (earliest..=latest).contains(&self.slot[task])
        })
    }

    /// Brings the stations up to date with the tasks moved.
    #[inline]
    pub fn settle(&mut self) {
        let is_restricted = |&(task, _): &(usize, usize)| self.is_restricted[task];
        let asks_rules =
            !self.is_restricted.is_empty() && self.undo.moves.iter().any(is_restricted);
        for index in 0..self.undo.moves.len() {
            let (task, from) = self.undo.moves[index];
            for slot in [from, self.slot[task]] {
                let station = self.place_at(slot).station;
                if !self.undo.status.iter().any(|&(done, _)| done == station) {
                    self.refresh(
                        station,
                        self.status[station].point,
                        self.status[station].gap,
                    );
                    if asks_rules {
                        self.count_breaches(station);
                    }
                }
            }
        }
        if !self.numbered_tasks.is_empty() {
            self.count_holes();
        }
        // Filling or emptying a leg changes the pairs of models at every station outside it, and
        // may move the turn.
        if self.undo.legs_changed && (self.problem.models > 1 || self.problem.has_detours()) {
            self.number_points(false);
        }
    }

    /// Gives tasks of one station new priorities. The change is settled.
    pub fn reorder(&mut self, station: usize, priorities: impl Iterator<Item = (usize, i32)>) {
        for (task, priority) in priorities {
            let old = std::mem::replace(&mut self.priorities[task], priority);
            self.undo.priorities.push((task, old));
        }
        self.refresh(
            station,
            self.status[station].point,
            self.status[station].gap,
        );
    }

    pub fn resequence(&mut self, sequence: &[usize]) {
        debug_assert!(
            self.undo.sequence.is_empty(),
            "one new sequence between commits"
        );
        self.undo.sequence.extend_from_slice(self.pairs.sequence());
        self.pairs.set_sequence(sequence);
        for station in 0..self.stations() {
            self.refresh(
                station,
                self.status[station].point,
                self.status[station].gap,
            );
        }
    }

    /// The tasks moved since the last commit.
    pub fn relocated(&self) -> impl Iterator<Item = usize> {
        self.undo.moves.iter().map(|&(task, _)| task)
    }

    /// The stations whose loads may have changed since the last commit; some more than once.
    pub fn touched(&self) -> impl Iterator<Item = usize> {
        self.undo.status.iter().map(|&(station, _)| station)
    }

    #[inline]
    pub fn commit(&mut self) {
        self.undo.moves.clear();
        self.undo.priorities.clear();
        self.undo.workers.clear();
        self.undo.status.clear();
        self.undo.sequence.clear();
        self.undo.totals = self.totals;
        self.undo.legs_changed = false;
    }

    /// Returns to the last commit.
    #[inline]
    pub fn revert(&mut self) {
        let is_unsettled = !self.problem.station_model.is_additive && self.undo.status.is_empty();
        while let Some((task, slot)) = self.undo.moves.pop() {
            // Their loads must be arranged again, also if the change was never settled.
            if is_unsettled {
                for station in [slot, self.slot[task]].map(|slot| self.station_at(slot)) {
                    self.undo.status.push((station, self.status[station]));
                }
            }
            self.remove(task);
            self.insert(task, slot);
        }
        while let Some((task, priority)) = self.undo.priorities.pop() {
            self.priorities[task] = priority;
        }
        while let Some((station, worker)) = self.undo.workers.pop() {
            self.problem
                .station_model
                .staff(&mut self.loads[station], worker);
        }
        while let Some((station, status)) = self.undo.status.pop() {
            let undone = std::mem::replace(&mut self.status[station], status);
            if undone.stocked | status.stocked != 0 {
                self.count_copies(undone, status);
            }
            self.totals.turn = self.undo.totals.turn;
            self.arrange(station);
        }
        self.totals = self.undo.totals;
        if !self.undo.sequence.is_empty() {
            self.pairs.set_sequence(&self.undo.sequence);
        }
        self.commit();
    }

    /// The shortest cycle time at which every station holds its load with the crew that it has,
    /// and every machine keeps up.
    pub fn shortest_cycle_time(&mut self) -> i64 {
        debug_assert!(self.is_feasible());
        let model = &self.problem.station_model;
        let needs = self.loads.iter().zip(&self.status).map(|(load, status)| {
            let order = Order::Given(&mut self.pairs, status.gap);
            let by_hand = model.shortest_cycle_time(load, self.cycle_time, order);
            model.machine_cycles(load).fold(by_hand, i64::max)
        });
        needs.fold(self.problem.machine_cycle.max(1), i64::max)
    }

    #[inline]
    fn insert(&mut self, task: usize, slot: usize) {
        let Place { station, leg, .. } = self.place_at(slot);
        let load = &mut self.loads[station];
        self.slot[task] = slot;
        self.rank[task] = load.on_leg(leg).len();
        self.problem.station_model.add(load, task, leg);
    }

    #[inline]
    fn remove(&mut self, task: usize) {
        let Place { station, leg, .. } = self.place_at(self.slot[task]);
        let load = &mut self.loads[station];
        let rank = self.rank[task];
        debug_assert_eq!(load.on_leg(leg)[rank], task);
        self.problem.station_model.remove(load, leg, rank);
        if let Some(&other) = load.on_leg(leg).get(rank) {
            self.rank[other] = rank;
        }
    }

    #[inline]
    pub fn is_moved(&self, task: usize) -> bool {
        self.is_away(task, self.slot[task])
    }

    /// Whether the task would count as moved in this slot.
    #[inline]
    pub fn is_away(&self, task: usize, slot: usize) -> bool {
        let home = self.homes.get(task).copied().flatten();
        home.is_some_and(|home| home != self.place_at(slot).station)
    }

    /// The task's old station, if that is still there and the task is not at it.
    #[inline]
    pub fn home_if_away(&self, task: usize) -> Option<usize> {
        let home = (*self.homes.get(task)?)?;
        (home < self.stations() && self.is_moved(task)).then_some(home)
    }

    /// Numbers the model points. The innermost station in use is at the turn, so its two legs are
    /// one point.
    fn number_points(&mut self, refresh_all: bool) {
        let cycles = self.problem.cycles;
        let points = |load: &Load| {
            [FRONT, BACK].map(|leg| usize::from(!load.on_leg(leg).is_empty()) + load.held(leg))
        };
        let turn = self
            .loads
            .iter()
            .rposition(|load| !load.is_empty())
            .unwrap_or(0);
        let old_turn = std::mem::replace(&mut self.totals.turn, turn);
        let moves_turn = old_turn != turn && !self.problem.station_model.is_additive;
        let at_turn = 1 + self.loads[turn].held(FRONT) + self.loads[turn].held(BACK);
        // The points of the stations still to come run from `first` up to `end`.
        let mut first = 0;
        let mut end = at_turn + self.loads[..turn].iter().flat_map(points).sum::<usize>();
        for station in 0..self.stations() {
            let [front, back] = match station.cmp(&turn) {
                Ordering::Less => points(&self.loads[station]),
                Ordering::Equal => [at_turn, 0],
                Ordering::Greater => [0; 2],
            };
            end -= back;
            let point = if back > 0 && front == 0 { end } else { first } % cycles;
            let gap = if front > 0 && back > 0 {
                (end - first) % cycles
            } else {
                0
            };
            let status = self.status[station];
            let changes_role = moves_turn && (station == turn || station == old_turn);
            if refresh_all || gap != status.gap || changes_role {
                self.refresh(station, point, gap);
            } else if point != status.point {
                self.undo.status.push((station, status));
                self.status[station].point = point;
            }
            first += front;
        }
    }

    #[inline]
    fn arrange(&mut self, station: usize) {
        let is_turn = station == self.totals.turn;
        (self.problem.station_model).arrange(&mut self.loads[station], is_turn, &self.priorities);
    }

    /// For a station that has just been refreshed, and so can be reverted.
    fn count_breaches(&mut self, station: usize) {
        let crew = self.status[station].crew;
        let (model, load) = (&self.problem.station_model, &self.loads[station]);
        let late = model
            .machine_cycles(load)
            .filter(|&cycle| cycle > self.cycle_time);
        let breaches = model.rules.breaches(load, crew) + late.count();
        let old = std::mem::replace(&mut self.status[station].breaches, breaches);
        self.totals.breaches = self.totals.breaches + breaches - old;
    }

    fn count_holes(&mut self) {
        let has_empty = self.totals.stations < self.stations();
        let tasks = self.numbered_tasks.iter().filter(|_| has_empty);
        let last = tasks.map(|&task| self.station_at(self.slot[task])).max();
        let before = self.problem.rules().properties.required_stations..last.unwrap_or(0);
        let holes = before
            .filter(|&station| self.loads[station].is_empty())
            .count();
        let old = std::mem::replace(&mut self.totals.holes, holes);
        self.totals.breaches = self.totals.breaches + holes - old;
    }

    /// Follows a station's change in its tools whose stock can run out, or in its crew.
    fn count_copies(&mut self, old: Status, new: Status) {
        let Some(tools) = self.problem.tools() else {
            return;
        };
        let needs =
            |status: Status, tool: usize| (status.stocked >> tool & 1) as usize * status.crew;
        for tool in members(old.stocked | new.stocked) {
            let lack = |copies: usize| copies.saturating_sub(tools.stock[tool]);
            let before = self.copies[tool];
            let after = before + needs(new, tool) - needs(old, tool);
            self.copies[tool] = after;
            self.totals.shortage = self.totals.shortage + lack(after) - lack(before);
            self.totals.breaches = self.totals.breaches + lack(after) - lack(before);
        }
    }

    /// The work of all stations in one pass of the sequence, which with a team depends on who does what.
    pub fn work(&self) -> i128 {
        let model = &self.problem.station_model;
        self.loads.iter().map(|load| model.work(load)).sum()
    }

    /// The tools that are short, a bit for each.
    pub fn short_tools(&self) -> u64 {
        let stock = self.problem.tools().map_or(&[][..], |tools| &tools.stock);
        mask((0..stock.len()).filter(|&tool| self.copies[tool] > stock[tool]))
    }

    fn count_tools(&mut self, station: usize, old: Status) {
        let Some(tools) = self.problem.tools() else {
            return;
        };
        let (load, status) = (&self.loads[station], &mut self.status[station]);
        status.tools = tools.kinds(|| load.tasks());
        status.stocked = tools.stocked_of(load.tasks());
        let new = *status;
        self.totals.tool_copies =
            self.totals.tool_copies + new.tools * new.crew - old.tools * old.crew;
        self.count_copies(old, new);
    }

    #[inline]
    fn refresh(&mut self, station: usize, point: usize, gap: usize) {
        self.arrange(station);
        let model = &self.problem.station_model;
        let load = &self.loads[station];
        let crew = model.crew(load, self.cycle_time);
        let overload = model.overload(load, self.cycle_time * crew as i64, &mut self.pairs, gap);
        let status = Status {
            point,
            gap,
            crew,
            detour: load.detour(),
            overload,
            ..self.status[station]
        };
        let old = std::mem::replace(&mut self.status[station], status);
        self.undo.status.push((station, old));

        let (is_used, was_used) = (usize::from(crew > 0), usize::from(old.crew > 0));
        let totals = &mut self.totals;
        totals.overload += i128::from(overload - old.overload);
        totals.walking += status.detour - old.detour;
        totals.operators = totals.operators + crew - old.crew;
        totals.stations = totals.stations + is_used - was_used;

        if station < model.rules.properties.required_stations {
            totals.breaches = totals.breaches + was_used - is_used;
        }
        if model.tools.is_some() {
            self.count_tools(station, old);
        }
    }
}
