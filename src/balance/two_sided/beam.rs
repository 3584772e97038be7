//! Beam search over sampled folds, with one beam for each number of operators used.
//!
//! A node is a set of placed tasks, and its children are folds drawn at random. So a pass that
//! fails proves nothing. Each step of effort doubles the draws per node and the width in turn, and
//! each pass draws new weights for its ranking.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::folds::{BACK, FRONT, Fold, FoldedPlan, placed_later};
use super::sampler::{Sampler, workplace_choices};
use super::schedule::FoldSchedule;
use crate::balance::problem::Problem;
use crate::line::Side;
use crate::search::{Flow, Searcher};

/// Past this, new passes with other weights do more good than wider ones.
const MOST_EFFORT: u32 = 12;
/// Draws per node at effort 0: about one for each choice of workplaces.
const FIRST_DRAWS: usize = 8;
/// So many times more on a line with `together` groups, where a draw that splits one is lost.
const ZONED_DRAWS: usize = 4;

/// When smoothing, an operator stops at a load between 0.8 and 1.2 of the even one, so that both
/// the plans just above it and those just below are reached.
const LEAST_FILL: f64 = 0.8;
const FILL_SPREAD: f64 = 0.4;
/// Otherwise he never stops early: no load reaches this many cycle times.
const UNLIMITED_FILL: f64 = 2.0;

/// The most that a pass adds to a task's merit for being long, tied to a side, or at the head of a
/// long path. All are well below 1, the weight of the work itself, which should decide.
const MOST_LONG_WEIGHT: f64 = 0.2;
const MOST_TIED_WEIGHT: f64 = 0.1;
const MOST_PATH_WEIGHT: f64 = 0.3;

/// In cycle times, more than the rounding error in a sum of work.
const TOLERANCE: f64 = 1e-9;

/// What a pass looks for.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub cycle_time: i64,
    pub operators: usize,
    /// When smoothing, the longest idle time allowed.
    pub most_idle: Option<i64>,
    /// What a position costs, in operators.
    pub position_cost: f64,
}

/// Mean work, in cycle times.
#[derive(Clone, Copy, Default)]
struct Work {
    total: f64,
    left_only: f64,
    right_only: f64,
}

impl Work {
    fn of(problem: &Problem, task: usize, cycle_time: i64) -> Self {
        let total = problem.work[task] as f64 / problem.cycles as f64 / cycle_time as f64;
        let tied_to = |side| {
            if problem.side(task) == side {
                total
            } else {
                0.0
            }
        };
        Self {
            total,
            left_only: tied_to(Side::Left),
            right_only: tied_to(Side::Right),
        }
    }

    fn plus(self, other: &Self) -> Self {
        Self {
            total: self.total + other.total,
            left_only: self.left_only + other.left_only,
            right_only: self.right_only + other.right_only,
        }
    }

    fn minus(self, other: &Self) -> Self {
        Self {
            total: self.total - other.total,
            left_only: self.left_only - other.left_only,
            right_only: self.right_only - other.right_only,
        }
    }

    /// The part of the mean-times bound of [`super::bounds`] that needs only sums.
    fn least_operators(&self) -> f64 {
        let whole = |work: f64| (work - TOLERANCE).ceil();
        whole(self.total).max(whole(self.left_only) + whole(self.right_only))
    }
}

/// The folds of a node, last first, as a list whose tail other nodes share.
struct Path {
    fold: Fold,
    parent: Option<Rc<Path>>,
}

/// Unlinks a long path in a loop, where recursion could exhaust the stack.
impl Drop for Path {
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut path) = parent.and_then(Rc::into_inner) {
            parent = path.parent.take();
        }
    }
}

#[derive(Clone)]
struct Node {
    placed: FixedBitSet,
    remaining_tasks: usize,
    remaining: Work,
    /// The merit of the tasks placed, less the cost of the positions.
    merit: f64,
    /// Lower is better.
    rank: f64,
    path: Option<Rc<Path>>,
}

impl Node {
    fn path_with(&self, schedule: &FoldSchedule) -> Rc<Path> {
        Rc::new(Path {
            fold: schedule.fold(),
            parent: self.path.clone(),
        })
    }
}

/// The state of one pass.
struct Pass {
    /// What placing each task at each end is worth.
    merits: [Vec<f64>; 2],
    /// An operator's load if all had the same, in cycle times.
    even_load: f64,
    /// The nodes that have used each number of operators, best first.
    beams: Vec<Vec<Node>>,
}

pub(super) struct Beam<'a> {
    problem: &'a Problem<'a>,
    target: Target,
    width: usize,
    draws: usize,
    work: Vec<Work>,
}

impl<'a> Beam<'a> {
    pub fn new(problem: &'a Problem<'a>, target: Target, effort: u32) -> Self {
        let effort = effort.min(MOST_EFFORT);
        let mut draws = FIRST_DRAWS << effort.div_ceil(2);
        if problem.rules().has_mates {
            draws *= ZONED_DRAWS;
        }
        Self {
            problem,
            target,
            width: 1 << (effort / 2),
            draws,
            work: (0..problem.tasks())
                .map(|task| Work::of(problem, task, target.cycle_time))
                .collect(),
        }
    }

    /// Makes one pass. `go_on` hears of the evaluations done, and may end it.
    pub fn run(
        &self,
        searcher: &mut Searcher,
        go_on: &dyn Fn(&mut Searcher, u64) -> Flow<bool>,
    ) -> Flow<Option<FoldedPlan>> {
        let choices = workplace_choices(self.problem, searcher);
        let mut pass = self.start(searcher);
        let mut sampler = Sampler::new(self.problem, self.target.cycle_time);
        for used in 0..self.target.operators {
            for node in std::mem::take(&mut pass.beams[used]) {
                sampler.start_from(&node.placed);
                for _ in 0..self.draws {
                    let enough = self.enough(pass.even_load, searcher);
                    let workplaces = choices[searcher.below(choices.len())];
                    let draw = sampler.draw(workplaces, enough, searcher);
                    if !go_on(searcher, draw.evaluations)? {
                        return Ok(None);
                    }
                    let schedule = &sampler.schedule;
                    let operators = used + schedule.least_loads().count();
                    if !draw.usable || operators > self.target.operators || self.too_idle(schedule)
                    {
                        continue;
                    }
                    debug_assert!(operators > used, "a child goes to a later beam");
                    if schedule.assignments.len() == node.remaining_tasks {
                        return Ok(Some(self.finish(node.path_with(schedule))));
                    }
                    self.add_child(&mut pass, &node, schedule, operators);
                }
            }
        }
        Ok(None)
    }

    fn start(&self, searcher: &mut Searcher) -> Pass {
        let tasks = self.problem.tasks();
        let remaining = self.work.iter().fold(Work::default(), Work::plus);
        let mut beams = vec![Vec::new(); self.target.operators + 1];
        beams[0].push(Node {
            placed: FixedBitSet::with_capacity(tasks),
            remaining_tasks: tasks,
            remaining,
            merit: 0.0,
            rank: 0.0,
            path: None,
        });
        Pass {
            merits: self.merits(searcher),
            even_load: remaining.total / self.target.operators as f64,
            beams,
        }
    }

    fn is_smoothing(&self) -> bool {
        self.target.most_idle.is_some()
    }

    /// The load at which the operators of the next draw stop.
    fn enough(&self, even_load: f64, searcher: &mut Searcher) -> i64 {
        let fill = if self.is_smoothing() {
            even_load * (LEAST_FILL + FILL_SPREAD * searcher.uniform())
        } else {
            UNLIMITED_FILL
        };
        (fill * self.target.cycle_time as f64) as i64 + 1
    }

    fn too_idle(&self, schedule: &FoldSchedule) -> bool {
        self.target.most_idle.is_some_and(|most| {
            let mut loads = schedule.least_loads();
            loads.any(|load| self.target.cycle_time - load > most)
        })
    }

    /// Keeps the child, which has used so many operators, if it is new and among the best.
    fn add_child(&self, pass: &mut Pass, node: &Node, schedule: &FoldSchedule, operators: usize) {
        let mut remaining = node.remaining;
        let mut merit = node.merit;
        for placed in &schedule.assignments {
            remaining = remaining.minus(&self.work[placed.task]);
            merit += pass.merits[placed.end][placed.task];
        }
        let positions = usize::from(schedule.uses(FRONT)) + usize::from(schedule.uses(BACK));
        merit -= self.target.position_cost * positions as f64;

        let spare = (self.target.operators - operators) as f64;
        // When smoothing, the work that remains should give each spare operator an even load.
        let unevenness = if self.is_smoothing() {
            (remaining.total - pass.even_load * spare).abs()
        } else {
            0.0
        };
        let rank = unevenness - merit;
        let beam = &mut pass.beams[operators];
        let worst = beam.get(self.width - 1);
        if remaining.least_operators() > spare || worst.is_some_and(|worst| worst.rank <= rank) {
            return;
        }
        let mut placed = node.placed.clone();
        placed.extend(schedule.assignments.iter().map(|placed| placed.task));
        if beam.iter().any(|other| other.placed == placed) {
            return;
        }
        let child = Node {
            placed,
            remaining_tasks: node.remaining_tasks - schedule.assignments.len(),
            remaining,
            merit,
            rank,
            path: Some(node.path_with(schedule)),
        };
        beam.insert(beam.partition_point(|other| other.rank <= rank), child);
        beam.truncate(self.width);
    }

    /// A task is worth its work, unless loads are being evened out, and more if it would be hard to
    /// place later.
    fn merits(&self, searcher: &mut Searcher) -> [Vec<f64>; 2] {
        let long_weight = MOST_LONG_WEIGHT * searcher.uniform();
        let tied_weight = MOST_TIED_WEIGHT * searcher.uniform();
        let path_weight = MOST_PATH_WEIGHT * searcher.uniform();
        let work_weight = if self.is_smoothing() { 0.0 } else { 1.0 };
        [FRONT, BACK].map(|end| {
            let paths = self.longest_paths(end);
            let longest = paths.iter().copied().fold(TOLERANCE, f64::max);
            let merit = |(work, path): (&Work, &f64)| {
                let urgency = path / longest - 0.5;
                work.total * (work_weight + long_weight * work.total + path_weight * urgency)
                    + tied_weight * (work.left_only + work.right_only)
            };
            self.work.iter().zip(&paths).map(merit).collect()
        })
    }

    /// For each task, the work on the longest precedence path that leads from it away from `end`.
    fn longest_paths(&self, end: usize) -> Vec<f64> {
        let tasks = self.problem.tasks();
        let mut paths = vec![0.0; tasks];
        for step in 0..tasks {
            let task = if end == FRONT { tasks - 1 - step } else { step };
            let later = placed_later(self.problem, task, end).iter();
            let longest = later.map(|&other| paths[other]).fold(0.0, f64::max);
            paths[task] = self.work[task].total + longest;
        }
        paths
    }

    fn finish(&self, last: Rc<Path>) -> FoldedPlan {
        let path = std::iter::successors(Some(last), |path| path.parent.clone());
        let mut folds: Vec<Fold> = path.map(|path| path.fold.clone()).collect();
        folds.reverse();
        FoldedPlan::closed_up(folds, self.problem.first_sequence())
    }
}
