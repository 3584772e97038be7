//! Beam search over sampled folds, with one beam for each number of operators.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::folds::{BACK, FRONT, Fold, Folded};
use super::sampler::{Sampler, patterns};
use crate::balance::problem::Problem;
use crate::line::Side;
use crate::search::{Flow, Searcher};

/// What a pass looks for.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub cycle: i64,
    pub operators: usize,
    /// When smoothing, the longest idle time allowed.
    pub most_idle: Option<i64>,
    /// What a position costs, in operators.
    pub position_cost: f64,
}

struct Step {
    fold: Fold,
    before: Option<Rc<Step>>,
}

#[derive(Clone)]
struct Node {
    placed: FixedBitSet,
    tasks_left: usize,
    /// The mean work left, in cycles: in all, left only, and right only.
    left: [f64; 3],
    /// The merit of the tasks placed, less the cost of the positions.
    merit: f64,
    rank: f64,
    last: Option<Rc<Step>>,
}

pub(super) struct Beam<'a> {
    problem: &'a Problem<'a>,
    wish: Wish,
    width: usize,
    samples: usize,
    needs: Vec<[f64; 3]>,
}

impl<'a> Beam<'a> {
    pub fn new(problem: &'a Problem<'a>, wish: Wish, effort: u32) -> Self {
        let needs = (0..problem.tasks()).map(|task| {
            let size = problem.work[task] as f64 / problem.cycles as f64 / wish.cycle as f64;
            [Side::Either, Side::Left, Side::Right].map(|side| {
                if side == Side::Either || side == problem.side(task) {
                    size
                } else {
                    0.0
                }
            })
        });
        // Past this, new passes with other weights do more good than wider ones.
        let effort = effort.min(12);
        Self {
            problem,
            wish,
            width: 1 << (effort / 2),
            samples: 8 << effort.div_ceil(2),
            needs: needs.collect(),
        }
    }

    /// `go_on` hears of the work done, and may end the pass.
    pub fn run(
        &self,
        searcher: &mut Searcher,
        go_on: &dyn Fn(&mut Searcher, u64) -> Flow<bool>,
    ) -> Flow<Option<Folded>> {
        let (problem, wish) = (self.problem, self.wish);
        let (patterns, merits) = (patterns(problem, searcher), self.merits(searcher));
        let left = [0, 1, 2].map(|kind| self.needs.iter().map(|needs| needs[kind]).sum::<f64>());
        let fair_load = left[0] / wish.operators as f64;
        let placed = FixedBitSet::with_capacity(problem.tasks());
        let mut beams: Vec<Vec<Node>> = vec![Vec::new(); wish.operators + 1];
        beams[0].push(Node {
            placed,
            tasks_left: problem.tasks(),
            left,
            merit: 0.0,
            rank: 0.0,
            last: None,
        });
        let mut sampler = Sampler::new(problem, wish.cycle);
        for used in 0..wish.operators {
            for node in std::mem::take(&mut beams[used]) {
                sampler.start_from(&node.placed);
                for _ in 0..self.samples
                    * if problem.zoning.zones.is_empty() {
                        1
                    } else {
                        4
                    }
                {
                    let share = if wish.most_idle.is_some() {
                        fair_load * (0.8 + 0.4 * searcher.uniform())
                    } else {
                        2.0
                    };
                    let (weighed, usable) = sampler.draw(
                        patterns[searcher.below(patterns.len())],
                        (share * wish.cycle as f64) as i64 + 1,
                        searcher,
                    );
                    if !go_on(searcher, weighed)? {
                        return Ok(None);
                    }
                    let bench = &sampler.bench;
                    let operators = used + bench.operators().count();
                    let too_idle = wish
                        .most_idle
                        .is_some_and(|most| bench.operators().any(|load| wish.cycle - load > most));
                    let Some(spare) = wish
                        .operators
                        .checked_sub(operators)
                        .filter(|_| usable && !too_idle)
                    else {
                        continue;
                    };
                    let (mut left, mut merit) = (node.left, node.merit);
                    for job in &bench.jobs {
                        left.iter_mut()
                            .zip(self.needs[job.task])
                            .for_each(|(left, needs)| *left -= needs);
                        merit += merits[job.end][job.task];
                    }
                    let positions = [FRONT, BACK]
                        .into_iter()
                        .filter(|&end| bench.jobs.iter().any(|job| job.end == end))
                        .count();
                    merit -= wish.position_cost * positions as f64;
                    let step = || {
                        Some(Rc::new(Step {
                            fold: bench.fold(),
                            before: node.last.clone(),
                        }))
                    };
                    let tasks_left = node.tasks_left - bench.jobs.len();
                    if tasks_left == 0 {
                        return Ok(Some(self.finish(step())));
                    }
                    let whole = |cycles: f64| (cycles - 1e-9).ceil();
                    let drift = if wish.most_idle.is_some() {
                        (left[0] - fair_load * spare as f64).abs()
                    } else {
                        0.0
                    };
                    let (rank, beam) = (drift - merit, &mut beams[operators]);
                    let hopeless =
                        whole(left[0]).max(whole(left[1]) + whole(left[2])) > spare as f64;
                    if hopeless
                        || beam
                            .get(self.width - 1)
                            .is_some_and(|worst| worst.rank <= rank)
                    {
                        continue;
                    }
                    let mut placed = node.placed.clone();
                    placed.extend(bench.jobs.iter().map(|job| job.task));
                    if beam.iter().all(|other| other.placed != placed) {
                        let place = beam.partition_point(|other| other.rank <= rank);
                        beam.insert(
                            place,
                            Node {
                                placed,
                                tasks_left,
                                left,
                                merit,
                                rank,
                                last: step(),
                            },
                        );
                        beam.truncate(self.width);
                    }
                }
            }
        }
        Ok(None)
    }

    /// What placing each task at each end is worth: its work, and more if it is bulky, tied to a side or holds others up.
    fn merits(&self, searcher: &mut Searcher) -> [Vec<f64>; 2] {
        let (graph, tasks) = (&self.problem.graph, self.problem.tasks());
        let [bulk, tied, urgency] = [0.2, 0.1, 0.3].map(|most| most * searcher.uniform());
        let work = if self.wish.most_idle.is_some() {
            0.0
        } else {
            1.0
        };
        [FRONT, BACK].map(|end| {
            let mut chain = vec![0.0; tasks];
            for step in 0..tasks {
                let (task, next) = if end == FRONT {
                    (tasks - 1 - step, &graph.successors)
                } else {
                    (step, &graph.predecessors)
                };
                chain[task] = self.needs[task][0]
                    + next[task]
                        .iter()
                        .map(|&other| chain[other])
                        .fold(0.0, f64::max);
            }
            let longest = chain.iter().copied().fold(1e-9, f64::max);
            let merit = |(&[size, left, right], chain): (&[f64; 3], &f64)| {
                size * (work + bulk * size + urgency * (chain / longest - 0.5))
                    + tied * (left + right)
            };
            self.needs.iter().zip(&chain).map(merit).collect()
        })
    }

    fn finish(&self, last: Option<Rc<Step>>) -> Folded {
        let steps = std::iter::successors(last, |step| step.before.clone());
        let mut folds: Vec<Fold> = steps.map(|step| step.fold.clone()).collect();
        folds.reverse();
        Folded::closed_up(folds, self.problem.first_sequence())
    }
}

/// Unlinks a long chain step by step, where recursion could exhaust the stack.
impl Drop for Step {
    fn drop(&mut self) {
        let mut before = self.before.take();
        while let Some(mut step) = before.and_then(Rc::into_inner) {
            before = step.before.take();
        }
    }
}
