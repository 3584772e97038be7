//! Branch and bound over every balance and every sequence of a small line, under all rules.

use rustc_hash::FxHashMap;

use super::OneSided;
use super::assignment::{Assignment, Leg};
use super::floor::Floor;
use super::grid::Grid;
use super::state::State;
use crate::balance::goals::{Best, Score, Verdict};
use crate::balance::masks::{BYTES_PER_DEAD_END, Exit, Masks, Walk, members, tick};
use crate::balance::meetings::{Pairing, first_rotation};
use crate::balance::problem::{Problem, weighted};
use crate::balance::{LoadRule, Smoothing};
use crate::search::moves::next_permutation;
use crate::search::{Flow, Halt, Searcher};

/// The stations closed so far.
#[derive(Clone, Copy, Default)]
struct Closed {
    tasks: u64,
    stations: usize,
    operators: usize,
    moved: usize,
    floor: Floor,
}

pub(super) struct Exhaustive<'a, 'b, 'w> {
    problem: &'a Problem<'a>,
    searcher: &'b mut Searcher<'w>,
    /// Set when every plan is to be weighed; otherwise the first feasible one ends the search.
    best: Option<&'b Best<'b, OneSided<'a>>>,
    record: Score,
    last_step: u64,
    masks: Masks,
    draft: Assignment,
    /// The front and the back work of each station on each model.
    work: Vec<Vec<i64>>,
    pairing: Pairing,
    state: State<'a>,
    grid: Grid,
    /// The most operators with which the rest is known to fail, by tasks done and stations that fixed ones care about.
    dead_ends: FxHashMap<(u64, usize), usize>,
    /// Counts the outcomes that depend on how a set of tasks was reached, which must not be remembered.
    path_dependent: u64,
}

impl<'a, 'b, 'w> Exhaustive<'a, 'b, 'w> {
    pub fn new(
        problem: &'a Problem<'a>,
        cycle: i64,
        operators: usize,
        steps: u64,
        searcher: &'b mut Searcher<'w>,
    ) -> Self {
        let draft = Assignment {
            stations: 1,
            legs: vec![Leg::default(); problem.tasks()],
            sequence: problem.first_sequence(),
        };
        Self {
            problem,
            best: None,
            record: Score {
                cycle,
                operators,
                moved: usize::MAX,
                ..Score::default()
            },
            last_step: searcher.spent() + steps,
            searcher,
            masks: Masks::of(problem),
            state: State::new(problem, cycle, &draft),
            draft,
            work: vec![vec![0; problem.models]; 2 * problem.tasks()],
            pairing: Pairing::default(),
            grid: Grid::default(),
            dead_ends: FxHashMap::default(),
            path_dependent: 0,
        }
    }

    pub fn find_any(mut self) -> Flow<Verdict<Assignment>> {
        match self.open(Closed::default()) {
            Ok(()) => Ok(Verdict::Impossible),
            Err(Exit::Found) => Ok(Verdict::Found(self.state.assignment())),
            Err(Exit::OutOfEffort) => Ok(Verdict::Unknown),
            Err(Exit::Halted) => Err(Halt),
        }
    }

    /// Offers every plan that beats the best, and tells whether it has seen them all.
    pub fn find_best(mut self, best: &'b Best<'b, OneSided<'a>>) -> Flow<bool> {
        (self.best, self.record) = (Some(best), best.score().unwrap_or(self.record));
        match self.open(Closed::default()) {
            Err(Exit::Halted) => Err(Halt),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// Tries every next station.
    fn open(&mut self, closed: Closed) -> Walk {
        let key = (
            closed.tasks,
            closed.stations.min(self.problem.zoning.fixed_stations),
        );
        let (spare, outcomes) = (
            self.record.operators - closed.operators,
            self.path_dependent,
        );
        if self
            .dead_ends
            .get(&key)
            .is_some_and(|&failed| failed >= spare)
        {
            return Ok(());
        }
        self.extend(closed, 0, false, self.masks.all)?;
        if outcomes == self.path_dependent
            && self.dead_ends.len() < self.searcher.memory() / BYTES_PER_DEAD_END
        {
            self.dead_ends.insert(key, spare);
        }
        Ok(())
    }

    /// Adds tasks to the front leg in rising order, then to the back leg in falling order, so each load comes once.
    fn extend(&mut self, closed: Closed, load: u64, back: bool, allowed: u64) -> Walk {
        let (problem, done) = (self.problem, closed.tasks | load);
        for task in members(allowed & !done) {
            let waits_for = if back {
                self.masks.successors[task]
            } else {
                self.masks.predecessors[task]
            };
            let astray = problem.zoning.fixed[task].is_some_and(|fixed| fixed != closed.stations);
            // With one model the leg makes no difference, so a task that could be in front need not be tried behind.
            let repeats = back && problem.models == 1 && self.masks.predecessors[task] & !done == 0;
            if waits_for & !done != 0 || self.masks.rivals[task] & load != 0 || astray || repeats {
                continue;
            }
            tick(self.searcher, self.last_step)?;
            self.draft.legs[task] = Leg::new(closed.stations, back);
            let (leg, bit) = (2 * closed.stations + usize::from(back), 1_u64 << task);
            self.work[leg]
                .iter_mut()
                .zip(problem.times(task))
                .for_each(|(work, time)| *work += time);
            // A longer task may yet bring a larger crew.
            let largest_crew = self.crew(if problem.is_parallel() {
                self.masks.all & !closed.tasks
            } else {
                0
            });
            if self.holds(closed.stations, largest_crew) {
                self.extend(closed, load | bit, back, self.masks.beyond(task, back))?;
            }
            self.work[leg]
                .iter_mut()
                .zip(problem.times(task))
                .for_each(|(work, time)| *work -= time);
        }
        if done == self.masks.all {
            // The station at the turn has a front leg only.
            return if back {
                Ok(())
            } else {
                self.close(closed, load)
            };
        }
        if !back && problem.is_u() {
            return self.extend(closed, load, true, self.masks.all);
        }
        if load == 0 {
            Ok(())
        } else {
            self.close(closed, load)
        }
    }

    fn crew(&self, tasks: u64) -> usize {
        self.problem.crew(
            members(tasks)
                .map(|task| self.problem.longest[task])
                .max()
                .unwrap_or(0),
            self.record.cycle,
        )
    }

    /// Whether the station's load fits under the kindest sequence.
    fn holds(&mut self, station: usize, crew: usize) -> bool {
        let (problem, front, back) = (
            self.problem,
            &self.work[2 * station],
            &self.work[2 * station + 1],
        );
        let (capacity, units) = (self.record.cycle * crew as i64, &problem.mix.units);
        let heaviest = |leg: &[i64]| leg.iter().copied().max().unwrap_or(0);
        match problem.rule {
            LoadRule::Average => {
                weighted(front, units) + weighted(back, units)
                    <= i128::from(capacity) * problem.cycles as i128
            }
            _ if heaviest(front) + heaviest(back) <= capacity => true,
            LoadRule::EveryCycle => {
                self.pairing
                    .peak(front.iter().copied(), back.iter().copied(), units)
                    <= capacity
            }
            _ => false,
        }
    }

    fn close(&mut self, closed: Closed, load: u64) -> Walk {
        let (problem, station, crew) = (self.problem, closed.stations, self.crew(load));
        let (rest, operators) = (
            self.masks.all & !(closed.tasks | load),
            closed.operators + crew,
        );
        let Some(spare) = self.record.operators.checked_sub(operators) else {
            return Ok(());
        };
        let work_left: i128 = members(rest).map(|task| problem.work[task]).sum();
        if work_left > i128::from(self.record.cycle) * problem.cycles as i128 * spare as i128
            || (rest != 0 && spare < self.crew(rest))
            || self.masks.splits_a_zone(load)
            || (station < problem.zoning.fixed_stations
                && members(rest).any(|t| problem.zoning.fixed[t] == Some(station)))
            || (problem.is_parallel() && !self.holds(station, crew))
        {
            return Ok(());
        }
        let mut next = Closed {
            tasks: closed.tasks | load,
            stations: station + 1,
            operators,
            ..closed
        };
        if self.best.is_some() {
            let home = |task: usize| problem.home[task].map(|(k, _)| k);
            next.moved += members(load)
                .filter(|&task| home(task).is_some_and(|k| k != station))
                .count();
            let must_move = members(rest)
                .filter(|&task| home(task).is_some_and(|k| k <= station || k > station + spare));
            next.floor = closed.floor.with(
                problem,
                self.record,
                members(load).map(|task| problem.work[task]).sum(),
                crew,
            );
            let smoothing = next.floor.complete(problem, self.record, work_left, spare);
            let hope = Score {
                moved: next.moved + must_move.count(),
                stoppage: 0.0,
                smoothing,
                ..self.record
            };
            if self.best.is_some_and(Best::operators_proved) && !hope.beats(&self.record) {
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

    fn try_sequences(&mut self, stations: usize) -> Walk {
        let problem = self.problem;
        self.path_dependent += 1;
        self.draft.stations = stations;
        self.state.load(&self.draft);
        let crossings = problem.models > 1 && self.state.posts.iter().any(|post| post.gap > 0);
        let across_stations =
            problem.smoothing == Smoothing::Z || problem.rule == LoadRule::Average;
        let matters = match self.best {
            Some(_) => crossings || (across_stations && problem.models > 1),
            None => crossings && problem.sequence_matters(),
        };
        if !matters || problem.fixed_sequence.is_some() {
            return self.weigh();
        }
        let mut sequence = first_rotation(problem);
        loop {
            tick(self.searcher, self.last_step)?;
            if !problem.sequence_matters() || self.suits(&sequence) {
                self.state.resequence(&sequence);
                self.state.commit();
                self.weigh()?;
            }
            if !next_permutation(&mut sequence[1..]) {
                return Ok(());
            }
        }
    }

    /// A quick test that stops at the first overload.
    fn suits(&self, sequence: &[usize]) -> bool {
        self.state
            .posts
            .iter()
            .enumerate()
            .filter(|(_, post)| post.gap > 0)
            .all(|(station, post)| {
                let ((front, back), capacity) = (
                    self.state.legs(station),
                    self.record.cycle * post.crew as i64,
                );
                let (early, late) = sequence.split_at(sequence.len() - post.gap);
                sequence
                    .iter()
                    .zip(late.iter().chain(early))
                    .all(|(&f, &b)| front[f] + back[b] <= capacity)
            })
    }

    fn weigh(&mut self) -> Walk {
        if !self.state.is_feasible() {
            return Ok(());
        }
        let Some(best) = self.best else {
            return Err(Exit::Found);
        };
        self.grid.rebuild(&self.state);
        let score = self.grid.score(&self.state);
        if score < self.record {
            best.offer_scored(score, || self.state.assignment());
            // The operator limit stays as it was, because the stations on the current path were counted against it.
            self.record = if score.operators == self.record.operators {
                score
            } else {
                return Err(Exit::OutOfEffort);
            };
        }
        Ok(())
    }
}
