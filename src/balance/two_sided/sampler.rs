//! Draws well-filled folds at random.
//!
//! The workplace that is free first takes the ready task with the highest randomised priority,
//! until no workplace can take any more.

use fixedbitset::FixedBitSet;

use super::folds::{
    Assignment, BACK, FRONT, Fold, LEFT, RIGHT, placed_before, placed_later, suits,
};
use super::schedule::FoldSchedule;
use crate::balance::problem::Problem;
use crate::line::{Layout, Side};
use crate::search::Searcher;

/// The workplaces to fill, as (end, side). If both right ones are there, they share an operator.
pub(super) type Workplaces = &'static [(usize, usize)];

/// Three choices at the front, three at the back, and four with a shared operator.
const WORKPLACES: [Workplaces; 10] = [
    &[(FRONT, LEFT), (FRONT, RIGHT)],
    &[(FRONT, LEFT)],
    &[(FRONT, RIGHT)],
    &[(BACK, LEFT), (BACK, RIGHT)],
    &[(BACK, LEFT)],
    &[(BACK, RIGHT)],
    &[(FRONT, RIGHT), (BACK, RIGHT)],
    &[(FRONT, RIGHT), (BACK, RIGHT), (FRONT, LEFT)],
    &[(FRONT, RIGHT), (BACK, RIGHT), (BACK, LEFT)],
    &[(FRONT, RIGHT), (BACK, RIGHT), (FRONT, LEFT), (BACK, LEFT)],
];

/// How many ready tasks a draw looks at, so that a wide graph does not cost n² steps.
const LOOKAHEAD: usize = 64;
/// The share of draws that leave `together` groups for later. Without them, a group that does not
/// fit yet could spoil every draw.
const AVOID_ZONES_SHARE: f64 = 0.3;
/// A task that is tied to a side has fewer chances, so its priority is so many times higher.
const TIED_PRIORITY: f64 = 1.5;
/// Waiting is time lost for good, so it outweighs the length of a task.
const WAIT_WEIGHT: f64 = 4.0;

/// The choices of one pass: it fills from the front, from the back, or from both. On a U, half of
/// all passes fill from both and may share operators.
pub(super) fn workplace_choices(
    problem: &Problem,
    searcher: &mut Searcher,
) -> &'static [Workplaces] {
    let may_share = problem.line.layout == Layout::TwoSidedU;
    match searcher.below(if may_share { 6 } else { 3 }) {
        0 => &WORKPLACES[..3],
        1 => &WORKPLACES[3..6],
        2 => &WORKPLACES[..6],
        _ => &WORKPLACES,
    }
}

pub(super) struct Draw {
    /// The candidates weighed, which count as evaluations.
    pub evaluations: u64,
    /// Whether the fold has a task, and splits no `together` group.
    pub usable: bool,
}

pub(super) struct Sampler<'a> {
    problem: &'a Problem<'a>,
    /// The fold last drawn.
    pub schedule: FoldSchedule<'a>,
    /// The tasks of earlier folds.
    placed: FixedBitSet,
    /// The tasks ready at each end before a draw.
    ready: [Vec<usize>; 2],
    /// Those that the draw may still take.
    candidates: [Vec<usize>; 2],
}

impl<'a> Sampler<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle_time: i64) -> Self {
        Self {
            problem,
            schedule: FoldSchedule::new(problem, cycle_time),
            placed: FixedBitSet::new(),
            ready: Default::default(),
            candidates: Default::default(),
        }
    }

    pub fn start_from(&mut self, placed: &FixedBitSet) {
        self.placed.clone_from(placed);
        self.schedule.clear(false);
        self.ready = [FRONT, BACK].map(|end| {
            placed
                .zeroes()
                .filter(|&task| self.is_ready(task, end))
                .collect()
        });
    }

    fn is_placed(&self, task: usize) -> bool {
        self.placed.contains(task) || self.schedule.operator_of(task).is_some()
    }

    fn is_ready(&self, task: usize, end: usize) -> bool {
        placed_before(self.problem, task, end)
            .iter()
            .all(|&other| self.is_placed(other))
    }

    /// Fills the schedule anew. An operator takes no more once he is busy for `enough`.
    pub fn draw(&mut self, workplaces: Workplaces, enough: i64, searcher: &mut Searcher) -> Draw {
        let problem = self.problem;
        let shared = workplaces.contains(&(FRONT, RIGHT)) && workplaces.contains(&(BACK, RIGHT));
        self.schedule.clear(shared);
        for (candidates, ready) in self.candidates.iter_mut().zip(&self.ready) {
            let skipped = searcher.below(ready.len().saturating_sub(LOOKAHEAD) + 1);
            candidates.clear();
            candidates.extend(ready.iter().skip(skipped).take(LOOKAHEAD));
        }
        let avoid_zones = problem.rules().has_mates && searcher.chance(AVOID_ZONES_SHARE);
        let mut full = [false; 4];
        let mut evaluations = 1;
        while let Some(place) = (0..workplaces.len())
            .filter(|&place| !full[place])
            .min_by_key(|&place| self.schedule.span(workplaces[place].0, workplaces[place].1))
        {
            let (end, side) = workplaces[place];
            evaluations += self.candidates[end].len() as u64;
            let busy = self.schedule.span(end, side) + self.schedule.facing_span(end, side);
            let choice = (busy < enough).then(|| self.choose(end, side, avoid_zones, searcher));
            let Some(chosen) = choice.flatten() else {
                full[place] = true;
                continue;
            };
            self.schedule.add(chosen);
            for candidates in &mut self.candidates {
                candidates.retain(|&task| task != chosen.task);
            }
            for &next in placed_later(problem, chosen.task, end) {
                if !self.is_placed(next) && self.is_ready(next, end) {
                    self.candidates[end].push(next);
                    // A workplace that had nothing to take may take this one.
                    full = [false; 4];
                }
            }
        }
        Draw {
            evaluations,
            usable: !self.schedule.assignments.is_empty() && self.schedule.obeys_rules(),
        }
    }

    /// Completes a `together` group first. Otherwise favours long tasks, tasks that cannot go on
    /// the other side, and those that need no waiting.
    fn choose(
        &self,
        end: usize,
        side: usize,
        avoid_zones: bool,
        searcher: &mut Searcher,
    ) -> Option<Assignment> {
        let problem = self.problem;
        let operator = Fold::operator(self.schedule.shared, end, side);
        let mut highest = f64::MIN;
        let mut chosen = None;
        for &task in &self.candidates[end] {
            if !suits(problem, task, side) {
                continue;
            }
            let mates = problem.rules().mates(task);
            let with_mates = mates
                .iter()
                .find_map(|&mate| self.schedule.operator_of(mate));
            if with_mates.is_some_and(|other| other != operator)
                || (avoid_zones && !mates.is_empty())
            {
                continue;
            }
            let assignment = Assignment { task, end, side };
            let Some(wait) = self.schedule.wait(assignment) else {
                continue;
            };
            let mut size = (problem.longest[task] as f64 + 1.0).sqrt();
            if problem.side(task) != Side::Either {
                size *= TIED_PRIORITY;
            }
            let priority = if with_mates.is_some() {
                f64::MAX
            } else {
                size * searcher.uniform() - WAIT_WEIGHT * (wait as f64).sqrt()
            };
            if priority > highest {
                highest = priority;
                chosen = Some(assignment);
            }
        }
        chosen
    }
}
