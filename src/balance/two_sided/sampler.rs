//! Draws well-filled folds at random.

use fixedbitset::FixedBitSet;

use super::bench::Bench;
use super::folds::{BACK, FRONT, Fold, Job, LEFT, RIGHT, suits};
use crate::balance::problem::Problem;
use crate::line::{Layout, Side};
use crate::search::Searcher;

/// The workplaces to fill, as (end, side). Where both right ones are among them, they share an operator.
pub(super) type Pattern = &'static [(usize, usize)];

const PATTERNS: [Pattern; 10] = [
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

/// The patterns of a pass that fills from the front, from the back, from both, or from both with sharing.
pub(super) fn patterns(problem: &Problem, searcher: &mut Searcher) -> &'static [Pattern] {
    match searcher.below(if problem.line.layout == Layout::TwoSidedU {
        6
    } else {
        3
    }) {
        0 => &PATTERNS[..3],
        1 => &PATTERNS[3..6],
        2 => &PATTERNS[..6],
        _ => &PATTERNS,
    }
}

pub(super) struct Sampler<'a> {
    problem: &'a Problem<'a>,
    pub bench: Bench<'a>,
    placed: FixedBitSet,
    /// The tasks ready at each end: first before the draw, then during it.
    ready: [Vec<usize>; 2],
    open: [Vec<usize>; 2],
}

impl<'a> Sampler<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle: i64) -> Self {
        let (ready, open) = Default::default();
        Self {
            problem,
            bench: Bench::new(problem, cycle),
            placed: FixedBitSet::new(),
            ready,
            open,
        }
    }

    pub fn start_from(&mut self, placed: &FixedBitSet) {
        self.placed.clone_from(placed);
        self.bench.clear(false);
        self.ready = [FRONT, BACK].map(|end| {
            placed
                .zeroes()
                .filter(|&task| self.is_ready(task, end))
                .collect()
        });
    }

    fn is_placed(&self, task: usize) -> bool {
        self.placed.contains(task) || self.bench.operator_of(task).is_some()
    }

    fn is_ready(&self, task: usize, end: usize) -> bool {
        let graph = &self.problem.graph;
        (if end == FRONT {
            &graph.predecessors[task]
        } else {
            &graph.successors[task]
        })
        .iter()
        .all(|&other| self.is_placed(other))
    }

    /// Fills the bench, each workplace until it has worked `enough`. Returns the jobs weighed, and whether the fold is usable.
    pub fn draw(&mut self, pattern: Pattern, enough: i64, searcher: &mut Searcher) -> (u64, bool) {
        let problem = self.problem;
        self.bench
            .clear(pattern.contains(&(FRONT, RIGHT)) && pattern.contains(&(BACK, RIGHT)));
        for end in [FRONT, BACK] {
            self.open[end].clear();
            let skipped = searcher.below(self.ready[end].len().saturating_sub(LOOKAHEAD) + 1);
            self.open[end].extend(self.ready[end].iter().skip(skipped).take(LOOKAHEAD));
        }
        let avoid_zones = !problem.zoning.zones.is_empty() && searcher.chance(0.3);
        let (mut full, mut weighed) = ([false; 4], 1);
        loop {
            let open = (0..pattern.len()).filter(|&place| !full[place]);
            let Some(place) =
                open.min_by_key(|&place| self.bench.span(pattern[place].0, pattern[place].1))
            else {
                break;
            };
            let (end, side) = pattern[place];
            let facing = if self.bench.shared && side == RIGHT {
                self.bench.span(1 - end, RIGHT)
            } else {
                0
            };
            weighed += self.open[end].len() as u64;
            let choice = (self.bench.span(end, side) + facing < enough)
                .then(|| self.choose(end, side, avoid_zones, searcher));
            let Some(job) = choice.flatten() else {
                full[place] = true;
                continue;
            };
            self.bench.add(job);
            self.open
                .iter_mut()
                .for_each(|open| open.retain(|&task| task != job.task));
            for &next in if end == FRONT {
                &problem.graph.successors[job.task]
            } else {
                &problem.graph.predecessors[job.task]
            } {
                if !self.is_placed(next) && self.is_ready(next, end) {
                    self.open[end].push(next);
                    full = [false; 4];
                }
            }
        }
        (
            weighed,
            !self.bench.jobs.is_empty() && self.bench.keeps_zones_whole(),
        )
    }

    /// Favours long tasks, tasks that cannot go on the other side, and those that need no waiting.
    fn choose(
        &self,
        end: usize,
        side: usize,
        avoid_zones: bool,
        searcher: &mut Searcher,
    ) -> Option<Job> {
        let (problem, operator) = (self.problem, Fold::operator(self.bench.shared, end, side));
        let mut best = (f64::MIN, None);
        for &task in self.open[end]
            .iter()
            .filter(|&&task| suits(problem, task, side))
        {
            let (job, mates) = (Job { task, end, side }, problem.zoning.mates(task));
            let with_mates = mates.iter().find_map(|&mate| self.bench.operator_of(mate));
            if with_mates.is_some_and(|other| other != operator)
                || (avoid_zones && !mates.is_empty())
            {
                continue;
            }
            let Some(wait) = self.bench.wait(job) else {
                continue;
            };
            let size = (problem.longest[task] as f64 + 1.0).sqrt()
                * if problem.side(task) == Side::Either {
                    1.0
                } else {
                    1.5
                };
            let appeal = if with_mates.is_some() {
                f64::MAX
            } else {
                size * searcher.uniform() - 4.0 * (wait as f64).sqrt()
            };
            if appeal > best.0 {
                best = (appeal, Some(job));
            }
        }
        best.1
    }
}
