//! Decides whether a small two-sided line has a plan within limits on operators, idle time and positions.

use rustc_hash::FxHashMap;

use super::folds::{BACK, FRONT, Fold, Folded, Job, LEFT, RIGHT, suits};
use super::timetable::Timetable;
use crate::balance::goals::Verdict;
use crate::balance::masks::{BYTES_PER_DEAD_END, Exit, Masks, Walk, members, tick};
use crate::balance::meetings::{Meetings, first_rotation};
use crate::balance::problem::Problem;
use crate::line::Layout;
use crate::search::moves::next_permutation;
use crate::search::{Flow, Halt, Searcher};

/// Beyond this many positions, recursion would be too deep, and the search hopeless anyway.
const MOST_POSITIONS: usize = 2000;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub cycle: i64,
    pub operators: usize,
    pub idle: i64,
    pub positions: Option<usize>,
}

/// What is placed, and what may still be used.
#[derive(Clone, Copy)]
struct Stage {
    done: u64,
    operators: usize,
    positions: usize,
}

/// The tasks at a fold's workplaces, by end and side.
type Loads = [[u64; 2]; 2];

pub(super) struct Exhaustive<'a, 'w> {
    problem: &'a Problem<'a>,
    searcher: &'a mut Searcher<'w>,
    masks: Masks,
    limits: Limits,
    last_step: u64,
    folded: bool,
    /// Unused positions change which models a shared operator meets, and that repeats after so many.
    period: usize,
    meetings: Meetings,
    folds: Vec<Fold>,
    positions_left: usize,
    dead_ends: FxHashMap<(u64, usize), usize>,
}

impl<'a, 'w> Exhaustive<'a, 'w> {
    pub fn new(
        problem: &'a Problem<'a>,
        limits: Limits,
        steps: u64,
        searcher: &'a mut Searcher<'w>,
    ) -> Self {
        let folded = problem.line.layout == Layout::TwoSidedU;
        Self {
            problem,
            last_step: searcher.spent() + steps,
            searcher,
            masks: Masks::of(problem),
            limits,
            folded,
            period: if folded && problem.models > 1 {
                problem.cycles
            } else {
                1
            },
            meetings: Meetings::new(&problem.first_sequence(), problem.models),
            folds: Vec::new(),
            positions_left: 0,
            dead_ends: FxHashMap::default(),
        }
    }

    pub fn find(mut self) -> Flow<Verdict<Folded>> {
        let (period, operators) = (self.period, self.limits.operators);
        let most = self
            .limits
            .positions
            .unwrap_or(period * (2 * operators + 2));
        if most > MOST_POSITIONS {
            return Ok(Verdict::Exhausted);
        }
        let any_sequence = period > 1 && self.problem.fixed_sequence.is_none();
        let mut sequence = if any_sequence {
            first_rotation(self.problem)
        } else {
            self.problem.first_sequence()
        };
        loop {
            self.meetings.set_sequence(&sequence);
            self.dead_ends.clear();
            for positions in (1..=most).rev().take(period) {
                match self.open(Stage {
                    done: 0,
                    operators,
                    positions,
                }) {
                    Ok(()) => {}
                    Err(Exit::Found) if period == 1 => {
                        return Ok(Verdict::Found(Folded::closed_up(self.folds, sequence)));
                    }
                    Err(Exit::Found) => {
                        let positions = positions - self.positions_left / period * period;
                        return Ok(Verdict::Found(Folded::facing(
                            self.folds, positions, sequence,
                        )));
                    }
                    Err(Exit::OutOfEffort) => return Ok(Verdict::Unknown),
                    Err(Exit::Halted) => return Err(Halt),
                }
            }
            if !any_sequence || !next_permutation(&mut sequence[1..]) {
                return Ok(Verdict::Impossible);
            }
        }
    }

    fn has_positions_to_spare(&self, stage: Stage) -> bool {
        self.period == 1 && stage.positions >= 2 * stage.operators
    }

    fn key(&self, stage: Stage) -> (u64, usize) {
        (
            stage.done,
            if self.has_positions_to_spare(stage) {
                usize::MAX
            } else {
                stage.positions
            },
        )
    }

    fn may_succeed(&self, stage: Stage) -> bool {
        let (problem, rest) = (self.problem, self.masks.all & !stage.done);
        let operators = stage.operators.min(2 * stage.positions);
        let room = i128::from(self.limits.cycle) * problem.cycles as i128 * operators as i128;
        rest == 0
            || (operators > 0
                && members(rest).map(|task| problem.work[task]).sum::<i128>() <= room
                && self
                    .dead_ends
                    .get(&self.key(stage))
                    .is_none_or(|&failed| failed < stage.operators))
    }

    fn open(&mut self, stage: Stage) -> Walk {
        if stage.done == self.masks.all {
            self.positions_left = stage.positions;
            return Err(Exit::Found);
        }
        if !self.may_succeed(stage) {
            return Ok(());
        }
        self.extend(stage, Loads::default(), FRONT, self.masks.all)?;
        if self.period > 1 && stage.positions > 2 {
            self.folds.push(Fold::default());
            self.open(Stage {
                positions: stage.positions - 2,
                ..stage
            })?;
            self.folds.pop();
        }
        if self.dead_ends.len() < self.searcher.memory() / BYTES_PER_DEAD_END {
            self.dead_ends.insert(self.key(stage), stage.operators);
        }
        Ok(())
    }

    fn work(&self, tasks: u64, model: usize) -> i64 {
        members(tasks)
            .map(|task| self.problem.times(task)[model])
            .sum()
    }

    /// Adds tasks to the front position in rising order, then to the back position in falling order.
    fn extend(&mut self, stage: Stage, loads: Loads, end: usize, allowed: u64) -> Walk {
        let done = loads
            .iter()
            .flatten()
            .fold(stage.done, |done, load| done | load);
        for task in members(allowed & !done) {
            if [&self.masks.predecessors, &self.masks.successors][end][task] & !done != 0 {
                continue;
            }
            for side in [LEFT, RIGHT]
                .into_iter()
                .filter(|&side| suits(self.problem, task, side))
            {
                tick(self.searcher, self.last_step)?;
                let mut more = loads;
                more[end][side] |= 1 << task;
                if (0..self.problem.models)
                    .all(|model| self.work(more[end][side], model) <= self.limits.cycle)
                {
                    self.extend(stage, more, end, self.masks.beyond(task, end == BACK))?;
                }
            }
        }
        if end == FRONT && self.folded && stage.positions > 1 {
            let left = loads[FRONT][LEFT];
            let after_left = Stage {
                done: stage.done | left,
                operators: stage.operators - usize::from(left != 0),
                ..stage
            };
            let room = i128::from(self.limits.cycle)
                * self.problem.cycles as i128
                * after_left.operators as i128;
            let work_left: i128 = members(self.masks.all & !after_left.done)
                .map(|task| self.problem.work[task])
                .sum();
            if work_left > room || (left != 0 && !self.is_fit([left, 0], 0)) {
                return Ok(());
            }
            // With positions to spare, an unshared fold that uses both ends is no better than two folds.
            let back_is_pointless =
                self.has_positions_to_spare(stage) && left != 0 && loads[FRONT][RIGHT] == 0;
            return self.extend(
                stage,
                loads,
                BACK,
                if back_is_pointless { 0 } else { self.masks.all },
            );
        }
        if loads[FRONT][RIGHT] != 0 && loads[BACK][RIGHT] != 0 {
            self.close(stage, loads, true)?;
        }
        let both_ends = loads.iter().all(|position| *position != [0, 0]);
        if done == stage.done || (both_ends && self.has_positions_to_spare(stage)) {
            Ok(())
        } else {
            self.close(stage, loads, false)
        }
    }

    /// Whether one operator can have these front and back tasks, waiting aside.
    fn is_fit(&mut self, tasks: [u64; 2], gap: usize) -> bool {
        let both = tasks[FRONT] | tasks[BACK];
        let allowed = self.limits.cycle - self.limits.idle..=self.limits.cycle;
        (0..self.meetings.at(gap).len()).all(|pair| {
            let (front, back) = self.meetings.at(gap)[pair];
            allowed.contains(
                &(self.work(tasks[FRONT], front.into()) + self.work(tasks[BACK], back.into())),
            )
        }) && !self.masks.splits_a_zone(both)
            && members(both).all(|task| self.masks.rivals[task] & both == 0)
    }

    fn close(&mut self, stage: Stage, loads: Loads, shared: bool) -> Walk {
        let mut operators = [[0; 2]; 4];
        let workplaces = [(FRONT, LEFT), (FRONT, RIGHT), (BACK, LEFT), (BACK, RIGHT)];
        workplaces.iter().for_each(|&(end, side)| {
            operators[Fold::operator(shared, end, side)][end] = loads[end][side];
        });
        let busy = || operators.into_iter().filter(|tasks| *tasks != [0, 0]);
        let Some(spare) = stage.operators.checked_sub(busy().count()) else {
            return Ok(());
        };
        let done = loads
            .iter()
            .flatten()
            .fold(stage.done, |done, load| done | load);
        let next = Stage {
            done,
            operators: spare,
            positions: stage.positions.saturating_sub(1 + usize::from(self.folded)),
        };
        let gap = if shared {
            (stage.positions - 1) % self.period
        } else {
            0
        };
        if !self.may_succeed(next) || !busy().all(|tasks| self.is_fit(tasks, gap)) {
            return Ok(());
        }
        let jobs = workplaces.iter().flat_map(|&(end, side)| {
            members(loads[end][side]).map(move |task| Job { task, end, side })
        });
        let mut fold = Fold {
            jobs: jobs.collect(),
            shared,
        };
        let (problem, cycle, last_step) = (self.problem, self.limits.cycle, self.last_step);
        if (Timetable {
            problem,
            masks: &self.masks,
            cycle,
            scenarios: self.meetings.at(gap),
            last_step,
        })
        .arrange(&mut fold, self.searcher)?
        {
            self.folds.push(fold);
            self.open(next)?;
            self.folds.pop();
        }
        Ok(())
    }
}
