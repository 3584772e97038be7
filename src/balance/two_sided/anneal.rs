//! The annealing of the shared U-line paper, over the sides of the tasks that may go on either.
//!
//! The paper leaves its filling of stations open. Here each position in turn takes, in task order, every ready task
//! that still fits on its side. Then as many nested pairs of right operators as can be are joined across the U.

use std::collections::BTreeSet;

use super::TwoSided;
use super::bench::Bench;
use super::folds::{BACK, FRONT, Fold, Folded, Job, LEFT, RIGHT};
use crate::balance::goals::Best;
use crate::balance::problem::Problem;
use crate::error::{Result, refuse};
use crate::line::{Layout, MILLION, Side, Time};
use crate::search::cooling::Schedule;
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const COOLING: Schedule = Schedule::new(450.0, 20.0, 0.9);
const POWER: Parameter = Parameter::real(
    "power",
    2.0,
    [0.0, 4.0],
    "Each level tries the number of tasks to this power of moves.",
);
const FLIPS: Parameter = Parameter::count(
    "flips",
    4,
    [1, 1000],
    "The most tasks that one move takes to the other side.",
);

pub(in crate::balance) const INFO: MethodInfo = MethodInfo {
    method: Method::Anneal,
    summary: "The shared U-line paper's annealing: flips the sides of tasks, and keeps the Pareto set.",
    step: "level",
    parameters: &[COOLING.rate, COOLING.start, COOLING.end, POWER, FLIPS],
};

/// Operators and the longest idle time.
type Point = (usize, i64);

/// A filled position, with what its right operator needs at the start of a cycle, or at its end.
struct Position {
    jobs: Vec<Job>,
    spans: [i64; 2],
    least_loads: [Option<i64>; 2],
}

/// Returns the Pareto set of operators and longest idle time.
pub(in crate::balance) fn run(best: &Best<TwoSided>, cycle: i64) -> Result<Vec<(usize, Time)>> {
    if !best.balancer.problem.zoning.zones.is_empty() {
        refuse!("on a two-sided line the method anneal cannot keep `together` groups; use auto");
    }
    let mut pareto = Vec::new();
    best.search
        .on_one_thread(1.0, |searcher| anneal(best, cycle, &mut pareto, searcher));
    pareto.sort_unstable();
    Ok(pareto
        .into_iter()
        .map(|(operators, idle)| (operators, Time::from_millionths(idle)))
        .collect())
}

fn anneal(
    best: &Best<TwoSided>,
    cycle: i64,
    pareto: &mut Vec<Point>,
    searcher: &mut Searcher,
) -> Flow {
    let problem = best.balancer.problem;
    let free: Vec<usize> = (0..problem.tasks())
        .filter(|&task| problem.side(task) == Side::Either)
        .collect();
    let mut sides: Vec<usize> = (0..problem.tasks())
        .map(|task| usize::from(problem.side(task) == Side::Right))
        .collect();
    let mut bench = Bench::new(problem, cycle);
    let mut rate = |sides: &[usize]| {
        let positions = fill(problem, sides, &mut bench);
        let pairs = if problem.line.layout == Layout::TwoSidedU {
            share(problem, &positions, cycle)
        } else {
            Vec::new()
        };
        let point = measure(&positions, &pairs, cycle);
        if !pareto
            .iter()
            .any(|other| other.0 <= point.0 && other.1 <= point.1)
        {
            pareto.retain(|other| other.0 < point.0 || other.1 < point.1);
            pareto.push(point);
            best.offer(cycle, &fold_up(problem, &positions, &pairs));
        }
        point
    };
    let mut current = rate(&sides);
    let mut level = Some(searcher.value(&COOLING.start)).filter(|_| !free.is_empty());
    while let Some(temperature) = level {
        let (moves, mut accepted) = (
            libm::pow(problem.tasks() as f64, searcher.value(&POWER)).round() as usize,
            0,
        );
        for _ in 0..moves {
            searcher.spend(1)?;
            let mut flipped = sides.clone();
            for _ in 0..searcher.count_of(&FLIPS) {
                let task = free[searcher.below(free.len())];
                flipped[task] = 1 - sides[task];
            }
            let next = rate(&flipped);
            let rises = [
                next.0 as f64 - current.0 as f64,
                (next.1 - current.1) as f64 / MILLION as f64,
            ];
            let chance = rises
                .iter()
                .map(|rise| libm::exp(-rise / temperature))
                .sum::<f64>()
                / 2.0;
            if rises.iter().any(|&rise| rise < 0.0) || searcher.chance(chance) {
                (sides, current, accepted) = (flipped, next, accepted + 1);
            }
        }
        let fewest = best.score().map_or(current.0, |score| score.operators) as f64;
        let sample = Sample::of("flipping sides", "operators").costs(current.0 as f64, fewest);
        searcher.step(Sample {
            bound: Some(best.least_operators() as f64),
            ..sample.annealing(temperature, accepted, moves)
        })?;
        level = COOLING.cool(temperature, searcher);
    }
    Ok(())
}

fn fill(problem: &Problem, sides: &[usize], bench: &mut Bench) -> Vec<Position> {
    let mut waiting: Vec<usize> = problem.graph.predecessors.iter().map(Vec::len).collect();
    let mut ready: BTreeSet<usize> = (0..problem.tasks())
        .filter(|&task| waiting[task] == 0)
        .collect();
    let mut positions = Vec::new();
    while !ready.is_empty() {
        bench.clear(false);
        let mut from = 0;
        let job = |task: usize| Job {
            task,
            end: FRONT,
            side: sides[task],
        };
        while let Some(&task) = ready
            .range(from..)
            .find(|&&task| bench.wait(job(task)).is_some())
        {
            bench.add(job(task));
            ready.remove(&task);
            for &next in &problem.graph.successors[task] {
                waiting[next] -= 1;
                ready.extend((waiting[next] == 0).then_some(next));
            }
            from = task;
        }
        let (jobs, early) = (bench.jobs.clone(), bench.span(FRONT, RIGHT));
        let least_loads = [LEFT, RIGHT].map(|side| {
            jobs.iter()
                .any(|job| job.side == side)
                .then(|| bench.least_load(FRONT, side))
        });
        bench.clear(false);
        jobs.iter()
            .rev()
            .for_each(|&job| bench.add(Job { end: BACK, ..job }));
        positions.push(Position {
            jobs,
            spans: [early, bench.span(BACK, RIGHT)],
            least_loads,
        });
    }
    positions
}

/// The most pairs of positions, each inside the one before, whose right operators can be one.
fn share(problem: &Problem, positions: &[Position], cycle: i64) -> Vec<(usize, usize)> {
    let right = |p: usize| {
        positions[p]
            .jobs
            .iter()
            .filter(|job| job.side == RIGHT)
            .map(|job| job.task)
    };
    let staffed: Vec<usize> = (0..positions.len())
        .filter(|&p| positions[p].least_loads[RIGHT].is_some())
        .collect();
    let joins = |i: usize, j: usize| {
        let (early, late) = (staffed[i], staffed[j]);
        positions[early].spans[FRONT] + positions[late].spans[BACK] <= cycle
            && right(early).all(|task| {
                problem
                    .zoning
                    .rivals(task)
                    .all(|rival| right(late).all(|other| other != rival))
            })
    };
    let count = staffed.len();
    let mut most = vec![0_u16; (count + 1) * count];
    for i in (0..count).rev() {
        for j in i + 1..count {
            let joined = if joins(i, j) {
                1 + most[(i + 1) * count + j - 1]
            } else {
                0
            };
            most[i * count + j] = joined
                .max(most[(i + 1) * count + j])
                .max(most[i * count + j - 1]);
        }
    }
    let (mut pairs, mut i, mut j) = (Vec::new(), 0, count.saturating_sub(1));
    while i < j {
        if joins(i, j) {
            pairs.push((staffed[i], staffed[j]));
            (i, j) = (i + 1, j - 1);
        } else if most[i * count + j] == most[(i + 1) * count + j] {
            i += 1;
        } else {
            j -= 1;
        }
    }
    pairs
}

fn measure(positions: &[Position], pairs: &[(usize, usize)], cycle: i64) -> Point {
    let mut loads: Vec<[Option<i64>; 2]> = positions
        .iter()
        .map(|position| position.least_loads)
        .collect();
    for &(early, late) in pairs {
        loads[early][RIGHT] = loads[late][RIGHT]
            .take()
            .zip(loads[early][RIGHT])
            .map(|(a, b)| a + b);
    }
    let loads = || loads.iter().flatten().flatten();
    (loads().count(), cycle - loads().min().unwrap_or(&0))
}

fn fold_up(problem: &Problem, positions: &[Position], pairs: &[(usize, usize)]) -> Folded {
    let at = |p: usize, end: usize| positions[p].jobs.iter().map(move |&job| Job { end, ..job });
    let alone = |p: usize, end: usize| Fold {
        jobs: at(p, end).collect(),
        shared: false,
    };
    let (mut folds, mut first, mut last) = (Vec::new(), 0, positions.len());
    for &(early, late) in pairs {
        folds.extend(
            (first..early)
                .map(|p| alone(p, FRONT))
                .chain((late + 1..last).rev().map(|p| alone(p, BACK))),
        );
        folds.push(Fold {
            jobs: at(early, FRONT).chain(at(late, BACK)).collect(),
            shared: true,
        });
        (first, last) = (early + 1, late);
    }
    folds.extend((first..last).map(|p| alone(p, FRONT)));
    Folded::closed_up(folds, problem.first_sequence())
}
