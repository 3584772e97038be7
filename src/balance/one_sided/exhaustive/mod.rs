//! Station-oriented branch and bound over every balance, sequence and working order of a small line, depth
//! first, with memory of dead ends. It has no parameters, and holds under every rule.
//!
//! It uses no dominance rule, since the smoothest plan seldom has maximal loads. It prunes only by:
//!
//! - a load that fits under no sequence, or that a rule does not admit;
//! - the work left against the capacity left, in all and for each tool's stock;
//! - a set of tasks whose rest is known to fail with as many operators. Loads are judged under the
//!   best sequence, so that failure does not depend on the stations before;
//! - the tasks that must move, by [`Stayers`], against their limit;
//! - once the operators are proved, those tasks, the tool copies, the walking and the [`SmoothingBound`] against the
//!   best plan;
//! - the same tasks placed with fewer copies or less walking, where stations do not depend on each other.

mod orders;
mod tools;

use rustc_hash::FxHashMap;

use self::tools::Tooling;
use super::OneSided;
use super::assignment::Assignment;
use super::idle_table::IdleTable;
use super::state::State;
use super::stayers::Stayers;
use crate::balance::bounds::SmoothingBound;
use crate::balance::goals::{Best, Verdict};
use crate::balance::masks::{BYTES_PER_DEAD_END, Branch, Exit, Masks, mask, members, tick};
use crate::balance::problem::{Place, Problem};
use crate::balance::score::Score;
use crate::balance::sequences::first_rotation;
use crate::balance::station::{BACK, BestPairing, FRONT, Load, Order};
use crate::balance::{LoadRule, Smoothing};
use crate::search::moves::next_permutation;
use crate::search::{Flow, Halt, Searcher};

/// The stations closed so far.
#[derive(Clone, Copy, Default)]
struct Closed {
    tasks: u64,
    stations: usize,
    operators: usize,
    tool_copies: usize,
    /// A hash of the copies used of the tools whose stock can run out.
    stock: u64,
    /// Those at these stations and at the one being filled, a bit for each.
    workers: u128,
    detour: i64,
    smoothing: SmoothingBound,
    /// The largest crew that a task not yet placed calls for.
    largest_crew: usize,
}

pub(super) struct Exhaustive<'a, 'b, 'w> {
    problem: &'a Problem<'a>,
    searcher: &'b mut Searcher<'w>,
    /// Set when every plan is to be weighed; otherwise the first feasible one ends the search.
    best: Option<&'b Best<'b, OneSided<'a>>>,
    /// Whether the record's operators are the fewest, so that only the later goals are open.
    operators_proved: bool,
    record: Score,
    last_step: u64,
    masks: Masks,
    stayers: Stayers,
    tooling: Option<Tooling<'a>>,
    crews: Vec<usize>,
    /// For each station, the tasks that may go no further.
    due: Vec<u64>,
    /// With one model and no rule about legs, a task that can be in front is as good there.
    legs_alike: bool,
    draft: Assignment,
    loads: Vec<Load>,
    pairing: BestPairing,
    state: State<'a>,
    table: IdleTable,
    /// The most operators with which the rest is known to fail, by the tasks placed, the
    /// numbered stations closed, and the stock and the workers used.
    dead_ends: FxHashMap<(u64, usize, u64, u128), usize>,
    /// The least copies and detour with which each set of tasks has been placed, by its stations, its
    /// operators and the stock used.
    least_costs: FxHashMap<(u64, u32, u32, u64), (usize, i64)>,
    /// The tasks with machines, if a load that does not fit may do so once it has one.
    machines: u64,
    /// Counts the outcomes that depend on how a set of tasks was reached, which must not be
    /// remembered.
    path_dependent: u64,
}

impl<'a, 'b, 'w> Exhaustive<'a, 'b, 'w> {
    pub fn new(
        problem: &'a Problem<'a>,
        cycle_time: i64,
        operators: usize,
        steps: u64,
        searcher: &'b mut Searcher<'w>,
    ) -> Self {
        let tasks = || 0..problem.tasks();
        let rules = problem.rules();
        let latest: Vec<Option<usize>> = tasks().map(|task| rules.latest_station(task)).collect();
        let due = |station| mask(tasks().filter(|&task| latest[task] == Some(station)));
        let draft = Assignment {
            stations: 1,
            places: vec![Place::default(); problem.tasks()],
            sequence: problem.first_sequence(),
        };
        Self {
            problem,
            best: None,
            operators_proved: false,
            record: Score {
                cycle_time,
                operators,
                ..Score::default()
            },
            last_step: searcher.spent().saturating_add(steps),
            searcher,
            masks: Masks::of(problem),
            stayers: Stayers::of(problem),
            tooling: Tooling::of(problem, cycle_time),
            crews: tasks().map(|task| problem.crew(task, cycle_time)).collect(),
            due: tasks().map(due).collect(),
            legs_alike: problem.models == 1
                && rules.properties.ignores_legs
                && !problem.has_detours(),
            state: State::new(problem, cycle_time, &draft),
            draft,
            loads: tasks()
                .map(|station| problem.station_model.empty_load(station))
                .collect(),
            pairing: BestPairing::default(),
            table: IdleTable::default(),
            dead_ends: FxHashMap::default(),
            least_costs: FxHashMap::default(),
            machines: mask(tasks().filter(|&task| {
                problem.sequence_matters() && problem.station_model.held(task) > 0
            })),
            path_dependent: 0,
        }
    }

    pub fn find_any(mut self) -> Flow<Verdict<Assignment>> {
        match self.search() {
            Ok(()) => Ok(Verdict::Impossible),
            Err(Exit::Found) => Ok(Verdict::Found(self.state.assignment())),
            Err(Exit::OutOfEffort) => Ok(Verdict::Unknown),
            Err(Exit::Halted) => Err(Halt),
        }
    }

    /// Offers every plan that beats `record`, and tells whether it has seen them all. If so, none
    /// has fewer operators either.
    pub fn find_best(mut self, record: Score, best: &'b Best<'b, OneSided<'a>>) -> Flow<bool> {
        debug_assert_eq!(record.operators, self.record.operators);
        self.best = Some(best);
        self.record = record;
        self.operators_proved = best.least_operators() == record.operators;
        loop {
            match self.search() {
                Err(Exit::Halted) => return Err(Halt),
                Err(Exit::Found) => self.loads.iter_mut().for_each(Load::clear),
                outcome => return Ok(outcome.is_ok()),
            }
        }
    }

    fn search(&mut self) -> Branch {
        self.open(Closed {
            largest_crew: self.crew(self.masks.all),
            ..Closed::default()
        })
    }

    /// Tries every next station.
    fn open(&mut self, closed: Closed) -> Branch {
        let numbered = self.problem.rules().properties.numbered_stations;
        let key = (
            closed.tasks,
            closed.stations.min(numbered),
            closed.stock,
            closed.workers,
        );
        let spare = self.record.operators - closed.operators;
        if self
            .dead_ends
            .get(&key)
            .is_some_and(|&failed| failed >= spare)
        {
            return Ok(());
        }
        let outcomes = self.path_dependent;
        if let Some(team) = self.problem.team() {
            for worker in team.next(closed.workers) {
                self.problem
                    .station_model
                    .staff(&mut self.loads[closed.stations], worker);
                let workers = closed.workers | 1 << worker;
                self.extend(&Closed { workers, ..closed }, 0, FRONT, self.masks.all)?;
            }
        } else {
            self.extend(&closed, 0, FRONT, self.masks.all)?;
        }
        let has_room = self.remembered() < self.searcher.memory() / BYTES_PER_DEAD_END;
        if outcomes == self.path_dependent && has_room {
            self.dead_ends.insert(key, spare);
        }
        Ok(())
    }

    /// Adds tasks to the front leg in rising order, then to the back leg in falling order, so that
    /// each load comes once.
    fn extend(&mut self, closed: &Closed, loaded: u64, leg: usize, allowed: u64) -> Branch {
        let model = &self.problem.station_model;
        let station = closed.stations;
        let placed = closed.tasks | loaded;
        for task in members(allowed & !placed) {
            let fits_in_front = self.masks.predecessors[task] & !placed == 0;
            let is_ready = if leg == FRONT {
                fits_in_front
            } else {
                self.masks.successors[task] & !placed == 0 && !(fits_in_front && self.legs_alike)
            };
            if !is_ready
                || !model
                    .rules
                    .admits(&self.loads[station], task, closed.largest_crew)
            {
                continue;
            }
            tick(self.searcher, self.last_step)?;
            let beyond = self.masks.beyond(task, leg == BACK);
            let is_last_leg = leg == BACK || !self.problem.is_u();
            let may_join = !placed & if is_last_leg { beyond } else { u64::MAX };
            let with_task = loaded | 1 << task;
            if self.moves_too_many(closed, with_task | may_join, !(placed | with_task)) {
                continue;
            }
            self.draft.places[task] = Place {
                worker: self.loads[station].worker().unwrap_or(0) as u8,
                ..Place::new(station, leg)
            };
            model.add(&mut self.loads[station], task, leg);
            // A longer task may yet bring a larger crew, and a machine a second piece.
            let capacity = self.record.cycle_time * closed.largest_crew as i64;
            let may_part = self.machines & may_join & !with_task != 0;
            if self.fits(station, closed.largest_crew)
                || (may_part && model.mean(&self.loads[station]) <= capacity)
            {
                self.extend(closed, with_task, leg, beyond)?;
            }
            model.remove_last(&mut self.loads[station], leg);
        }
        if placed == self.masks.all {
            // The station at the turn has a front leg only.
            return if leg == BACK {
                Ok(())
            } else {
                self.close(closed, loaded)
            };
        }
        if leg == FRONT && self.problem.is_u() {
            return self.extend(closed, loaded, BACK, self.masks.all);
        }
        if loaded == 0 {
            Ok(())
        } else {
            self.close(closed, loaded)
        }
    }

    /// As [`Stayers::least_moved`].
    fn least_moved(&self, closed: &Closed, here: u64, later: u64) -> usize {
        let stations = closed.stations + self.record.operators - closed.operators;
        (self.stayers).least_moved(closed.stations, here, later, stations)
    }

    fn moves_too_many(&mut self, closed: &Closed, here: u64, later: u64) -> bool {
        let most = if self.operators_proved {
            self.record.moved
        } else {
            self.problem.most_moves
        };
        let is_limited = self.problem.old_plan.is_some() && most < usize::MAX;
        let is_beyond = is_limited && self.least_moved(closed, here, later) > most;
        self.path_dependent += u64::from(is_beyond);
        is_beyond
    }

    /// The largest crew that one of the tasks calls for.
    fn crew(&self, tasks: u64) -> usize {
        if !self.problem.has_crews() {
            return usize::from(tasks != 0);
        }
        members(tasks)
            .map(|task| self.crews[task])
            .max()
            .unwrap_or(0)
    }

    fn fits(&mut self, station: usize, crew: usize) -> bool {
        let capacity = self.record.cycle_time * crew as i64;
        let order = Order::Best(&mut self.pairing);
        self.problem
            .station_model
            .fits(&self.loads[station], capacity, order)
    }

    fn close(&mut self, closed: &Closed, loaded: u64) -> Branch {
        let problem = self.problem;
        let station = closed.stations;
        let crew = self.crew(loaded);
        let rest = self.masks.all & !(closed.tasks | loaded);
        let mut next = Closed {
            tasks: closed.tasks | loaded,
            stations: station + 1,
            operators: closed.operators + crew,
            detour: closed.detour + self.loads[station].detour(),
            largest_crew: self.crew(rest),
            ..*closed
        };
        let Some(spare) = self.record.operators.checked_sub(next.operators) else {
            return Ok(());
        };
        let work = |tasks: u64| members(tasks).map(|task| problem.work[task]).sum::<i128>();
        let work_left = work(rest);
        if work_left > problem.capacity(spare, self.record.cycle_time)
            || spare < next.largest_crew
            || rest & self.due[station] != 0
            || problem.rules().breaches(&self.loads[station], crew) > 0
            || ((crew < closed.largest_crew || self.machines != 0) && !self.fits(station, crew))
        {
            return Ok(());
        }
        if let Some(tooling) = &mut self.tooling
            && !tooling.equip(&mut next, loaded, crew, rest)
        {
            return Ok(());
        }
        self.stayers.fill(station, loaded);
        if self.moves_too_many(&next, rest, rest) {
            return Ok(());
        }
        if self.costs_more(&next) {
            self.path_dependent += 1;
            return Ok(());
        }
        if self.operators_proved {
            let by_pass = |detour: i64| i128::from(detour) * problem.cycles as i128;
            let load = work(loaded) + by_pass(next.detour - closed.detour);
            next.smoothing = closed.smoothing.with(problem, self.record, load, crew);
            let stations = if problem.has_crews() { 1 } else { spare };
            let walked = problem.length + next.detour;
            let to_walk = (problem.station_model.walking.as_ref())
                .map_or(0, |walking| walking.least_detour(members(rest), stations));
            // The smoothing counts only where the walking is the record's.
            let load_left = work_left + by_pass((self.record.walking - walked).max(0));
            let hope = Score {
                moved: self.least_moved(&next, rest, rest),
                tool_copies: next.tool_copies
                    + self.tooling.as_ref().map_or(0, |it| it.least_copies(rest)),
                walking: walked + to_walk,
                stoppage: 0.0,
                smoothing: next
                    .smoothing
                    .complete(problem, self.record, load_left, spare),
                ..self.record
            };
            if !hope.beats(&self.record) {
                self.path_dependent += 1;
                return Ok(());
            }
        }
        if rest == 0 {
            self.try_sequences(next.stations)
        } else {
            self.open(next)
        }
    }

    /// Whether the same tasks have been placed with fewer copies or less walking, in a way that suits any rest.
    fn costs_more(&mut self, closed: &Closed) -> bool {
        let problem = self.problem;
        let is_alone =
            !problem.sequence_matters() && !problem.order_matters() && problem.team().is_none();
        let has_costs = problem.has_detours() || self.tooling.is_some();
        if !has_costs || !is_alone || problem.old_plan.is_some() || self.best.is_none() {
            return false;
        }
        let key = (
            closed.tasks,
            closed.stations as u32,
            closed.operators as u32,
            closed.stock,
        );
        let cost = (closed.tool_copies, closed.detour);
        let known = self.least_costs.get(&key).copied();
        let has_room = self.remembered() < self.searcher.memory() / BYTES_PER_DEAD_END;
        if known.map_or(has_room, |least| cost < least) {
            self.least_costs.insert(key, cost);
        }
        known.is_some_and(|least| least < cost)
    }

    fn remembered(&self) -> usize {
        self.dead_ends.len() + self.least_costs.len()
    }

    fn try_sequences(&mut self, stations: usize) -> Branch {
        let problem = self.problem;
        self.path_dependent += 1;
        self.draft.stations = stations;
        self.state.reset(&self.draft);
        // The sequence decides the loads of a station with several pieces, and which loads share a cycle.
        let has_several_pieces =
            self.state.status.iter().any(|status| status.gap > 0) || problem.order_matters();
        let compares_stations =
            problem.smoothing == Smoothing::Z || problem.load_rule() == LoadRule::Average;
        let matters = match self.best {
            Some(_) => problem.models > 1 && (has_several_pieces || compares_stations),
            None => has_several_pieces && problem.sequence_matters(),
        };
        if !matters || problem.fixed_sequence.is_some() {
            return self.try_orders();
        }
        let mut sequence = first_rotation(problem);
        loop {
            tick(self.searcher, self.last_step)?;
            if problem.allows(&sequence) && (!problem.sequence_matters() || self.suits(&sequence)) {
                self.state.resequence(&sequence);
                self.state.commit();
                self.try_orders()?;
            }
            if !next_permutation(&mut sequence[1..]) {
                return Ok(());
            }
        }
    }

    /// A quick test that stops at the first overload.
    fn suits(&self, sequence: &[usize]) -> bool {
        let state = &self.state;
        let model = &self.problem.station_model;
        state.loads.iter().zip(&state.status).all(|(load, status)| {
            let capacity = state.cycle_time * status.crew as i64;
            status.gap == 0
                || load.has_machines()
                || model.fits_sequence(load, capacity, sequence, status.gap)
        })
    }

    fn weigh(&mut self) -> Branch {
        if !self.state.is_feasible() {
            return Ok(());
        }
        let Some(best) = self.best else {
            return Err(Exit::Found);
        };
        self.table.rebuild(&self.state);
        let score = self.table.score(&self.state);
        if score < self.record {
            best.offer_scored(score, || self.state.assignment());
            // The stations on the present path were counted against the old number of operators.
            if score.operators < self.record.operators {
                return Err(Exit::OutOfEffort);
            }
            // Their smoothing was bounded for the old walking, and must start afresh.
            if score.walking != self.record.walking && self.problem.smoothing == Smoothing::Adw {
                self.record = score;
                return Err(Exit::Found);
            }
            self.record = score;
        }
        Ok(())
    }
}
