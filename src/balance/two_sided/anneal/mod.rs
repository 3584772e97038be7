//! Simulated annealing over the sides of the tasks that may go on either, from section 4.3 of the
//! paper on the shared two-sided U-line (source 3 of `docs/methods.md`).
//!
//! All such tasks start on the left. A move flips up to `flips` of them, and [`decode`] turns the
//! sides into a plan. A move that lowers the operators or the longest idle time (the paper's
//! "unbalance time") is taken; any other with probability (e^(−Δoperators/T) + e^(−Δidle/T))/2.
//! T falls from `t0` to `t-min` by the factor `cooling`, with n^`power` moves for n tasks at each
//! temperature step. The defaults are the paper's.

mod decode;

use self::decode::Decoded;
use super::TwoSided;
use super::folds::{LEFT, RIGHT};
use super::schedule::FoldSchedule;
use crate::balance::goals::Best;
use crate::error::{Result, refuse};
use crate::line::{MILLION, Side, Time};
use crate::search::cooling::Schedule;
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const COOLING: Schedule = Schedule::new(450.0, 20.0, 0.9);
const POWER: Parameter = Parameter::real(
    "power",
    2.0,
    [0.0, 4.0],
    "Each temperature step tries the number of tasks to this power of moves.",
);
const FLIPS: Parameter = Parameter::count(
    "flips",
    4,
    [1, 1000],
    "The most tasks that one move takes to the other side.",
);

pub(in crate::balance) const INFO: MethodInfo = MethodInfo {
    method: Method::Anneal,
    summary: "The shared U-line paper's annealing: flips the sides of tasks, and keeps the Pareto \
              set.",
    step: "temperature step",
    parameters: &[COOLING.rate, COOLING.start, COOLING.end, POWER, FLIPS],
};

/// The paper's two objectives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    operators: usize,
    max_idle: i64,
}

impl Cost {
    fn is_no_worse_than(self, other: Self) -> bool {
        self.operators <= other.operators && self.max_idle <= other.max_idle
    }
}

/// Returns the Pareto set of operators and longest idle time.
pub(in crate::balance) fn run(
    best: &Best<TwoSided>,
    cycle_time: i64,
) -> Result<Vec<(usize, Time)>> {
    if best.balancer.problem.rules().has_mates {
        refuse!("on a two-sided line the method anneal cannot keep `together` groups; use auto");
    }
    let mut pareto = Vec::new();
    best.search.on_one_thread(1.0, |searcher| {
        anneal(best, cycle_time, &mut pareto, searcher)
    });
    pareto.sort_unstable();
    Ok(pareto
        .into_iter()
        .map(|cost| (cost.operators, Time::from_millionths(cost.max_idle)))
        .collect())
}

fn anneal(
    best: &Best<TwoSided>,
    cycle_time: i64,
    pareto: &mut Vec<Cost>,
    searcher: &mut Searcher,
) -> Flow {
    let problem = best.balancer.problem;
    let either_tasks: Vec<usize> = (0..problem.tasks())
        .filter(|&task| problem.side(task) == Side::Either)
        .collect();
    let first_side = |task| match problem.side(task) {
        Side::Right => RIGHT,
        _ => LEFT,
    };
    let mut sides: Vec<usize> = (0..problem.tasks()).map(first_side).collect();
    let mut schedule = FoldSchedule::new(problem, cycle_time);
    let mut evaluate = |sides: &[usize]| {
        let Some(decoded) = Decoded::new(problem, sides, cycle_time, &mut schedule) else {
            // Worse than any plan.
            return Cost {
                operators: problem.tasks() + 1,
                max_idle: cycle_time,
            };
        };
        let cost = decoded.cost(cycle_time);
        if !pareto.iter().any(|other| other.is_no_worse_than(cost)) {
            pareto.retain(|&other| !cost.is_no_worse_than(other));
            pareto.push(cost);
            best.offer(cycle_time, &decoded.plan(problem));
        }
        cost
    };
    let mut current = evaluate(&sides);
    if either_tasks.is_empty() {
        return Ok(());
    }
    let mut next_temperature = Some(searcher.value(&COOLING.start));
    while let Some(temperature) = next_temperature {
        let moves = libm::pow(problem.tasks() as f64, searcher.value(&POWER)).round() as usize;
        let mut accepted = 0;
        for _ in 0..moves {
            searcher.spend(1)?;
            let mut flipped = sides.clone();
            for _ in 0..searcher.count_of(&FLIPS) {
                let task = either_tasks[searcher.below(either_tasks.len())];
                flipped[task] = 1 - sides[task];
            }
            let next = evaluate(&flipped);
            if accepts(current, next, temperature, searcher) {
                sides = flipped;
                current = next;
                accepted += 1;
            }
        }
        let operators = current.operators;
        let fewest = best.score().map_or(operators, |score| score.operators);
        let sample =
            Sample::of("flipping sides", "operators").costs(operators as f64, fewest as f64);
        searcher.step(Sample {
            bound: Some(best.least_operators() as f64),
            ..sample.annealing(temperature, accepted, moves)
        })?;
        next_temperature = COOLING.cool(temperature, searcher);
    }
    Ok(())
}

/// The paper's step 9.
fn accepts(current: Cost, next: Cost, temperature: f64, searcher: &mut Searcher) -> bool {
    let more_operators = next.operators as f64 - current.operators as f64;
    let more_idle = (next.max_idle - current.max_idle) as f64 / MILLION as f64;
    let chance = |rise: f64| libm::exp(-rise / temperature);
    more_operators < 0.0
        || more_idle < 0.0
        || searcher.chance(f64::midpoint(chance(more_operators), chance(more_idle)))
}
