//! Hamzadayı's priority-based genetic algorithm, whose fitness is the result of a short anneal.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::OneSided;
use super::assignment::{Assignment, Leg};
use super::grid::Grid;
use super::state::State;
use crate::balance::Smoothing;
use crate::balance::goals::{Best, Score, first_plan};
use crate::balance::problem::Problem;
use crate::error::Result;
use crate::line::MILLION;
use crate::search::cooling::{Schedule, accepts};
use crate::search::moves::swap_or_shift;
use crate::search::selection::{Breeding, Roulette};
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const BREEDING: Breeding = Breeding::new(100, 100, 0.95, 0.2);
const COOLING: Schedule = Schedule::new(100.0, 1.0, 0.95);
const MOVES: Parameter = Parameter::count(
    "moves",
    2,
    [1, 100_000],
    "Moves at each temperature of the fitness anneal.",
);
const P1: Parameter = Parameter::chance(
    "p1",
    0.75,
    "Chance that a move cuts the task list anew rather than changing the sequence.",
);
const P2: Parameter = Parameter::chance(
    "p2",
    0.5,
    "Chance that a change of sequence swaps two units rather than moving one.",
);

pub(in crate::balance) const INFO: MethodInfo = MethodInfo {
    method: Method::Genetic,
    summary: "Hamzadayı's genetic algorithm: breeds task priorities, and rates each by a short anneal. For small lines.",
    step: "generation",
    parameters: &[
        BREEDING.population,
        BREEDING.generations,
        BREEDING.crossover,
        BREEDING.mutation,
        COOLING.rate,
        COOLING.start,
        COOLING.end,
        MOVES,
        P1,
        P2,
    ],
};

/// A cost, and the priority of each task that led to it.
type Individual = (f64, Vec<usize>);

struct Breeder<'a> {
    best: &'a Best<'a, OneSided<'a>>,
    state: State<'a>,
    grid: Grid,
    current: Assignment,
    trial: Assignment,
}

pub(in crate::balance) fn run<'a>(best: &'a Best<'a, OneSided<'a>>, cycle: i64) -> Result<()> {
    let problem = best.balancer.problem;
    // Random cuts may never satisfy zoning, or not in time, so a plan that does is kept in reserve.
    let reserve = if problem.zoning.is_free() {
        one_task_per_station(problem, &(0..problem.tasks()).collect::<Vec<_>>())
    } else {
        let aside = Best::new(best.balancer, best.search);
        first_plan(&aside, cycle)?;
        aside.get().map(|(_, plan)| plan).unwrap_or_default()
    };
    let state = State::new(problem, cycle, &reserve);
    let mut breeder = Breeder {
        best,
        state,
        grid: Grid::default(),
        current: reserve.clone(),
        trial: reserve.clone(),
    };
    best.search
        .on_one_thread(1.0, |searcher| breeder.evolve(searcher));
    if best.score().is_none() {
        best.offer(cycle, &reserve);
    }
    Ok(())
}

impl Breeder<'_> {
    fn evolve(&mut self, searcher: &mut Searcher) -> Flow {
        let tasks = self.state.problem.tasks();
        let mut population: Vec<Individual> = Vec::new();
        for _ in 0..searcher.count_of(&BREEDING.population) {
            let mut priorities: Vec<usize> = (0..tasks).collect();
            searcher.shuffle(&mut priorities);
            population.push(self.rate(priorities, searcher)?);
        }
        for generation in 0.. {
            population.sort_by(|a, b| a.0.total_cmp(&b.0));
            let measure = if self.state.problem.smoothing == Smoothing::Z {
                "Z"
            } else {
                "fitness"
            };
            searcher.step(
                Sample::of("breeding", measure)
                    .population(population.iter().map(|individual| individual.0)),
            )?;
            if generation >= searcher.count_of(&BREEDING.generations) {
                break;
            }
            let roulette = Roulette::new(population.iter().map(|individual| 1.0 / individual.0));
            let mut next = vec![population[0].clone()];
            let mutate = |child: &mut [usize], searcher: &mut Searcher| {
                child.swap(searcher.below(child.len()), searcher.below(child.len()));
            };
            for child in
                BREEDING.offspring(&population, &roulette, map_weights, mutate, searcher)?
            {
                next.push(self.rate(child, searcher)?);
            }
            population = next;
        }
        Ok(())
    }

    /// Raises the number of stations, from a lower bound, until an anneal sees a feasible plan.
    fn rate(&mut self, priorities: Vec<usize>, searcher: &mut Searcher) -> Flow<Individual> {
        let (problem, cycle) = (self.state.problem, self.state.cycle);
        let list = decode(problem, &priorities);
        let largest_crew = problem
            .longest
            .iter()
            .map(|&time| problem.crew(time, cycle))
            .max()
            .unwrap_or(1);
        let extra_operators = problem.most_operators(cycle) - problem.tasks();
        let operators = self.best.least_operators();
        let least = operators
            .div_ceil(largest_crew)
            .max(operators.saturating_sub(extra_operators));
        for stations in least.max(problem.zoning.least_stations())..=problem.tasks() {
            let cost = self.anneal(&list, stations, searcher)?;
            if cost.is_finite() {
                return Ok((cost, priorities));
            }
        }
        Ok((f64::INFINITY, priorities))
    }

    /// Section 4.3.5 of the thesis, with step 8 updating the current solution.
    fn anneal(&mut self, list: &[usize], stations: usize, searcher: &mut Searcher) -> Flow<f64> {
        let problem = self.state.problem;
        self.current.sequence = problem.first_sequence();
        cut_at_random(problem, list, stations, &mut self.current, searcher);
        let (mut current, mut least) = (f64::INFINITY, f64::INFINITY);
        let (balance_chance, swap_chance, moves) = (
            searcher.value(&P1),
            searcher.value(&P2),
            searcher.count_of(&MOVES),
        );
        let mut level = Some(searcher.value(&COOLING.start));
        while let Some(temperature) = level {
            for _ in 0..moves {
                searcher.spend(1)?;
                self.trial.sequence.copy_from_slice(&self.current.sequence);
                if searcher.chance(balance_chance) || !self.state.may_resequence() {
                    cut_at_random(problem, list, stations, &mut self.trial, searcher);
                } else {
                    self.trial.stations = stations;
                    self.trial.legs.copy_from_slice(&self.current.legs);
                    swap_or_shift(&mut self.trial.sequence, swap_chance, searcher);
                }
                self.state.load(&self.trial);
                if !self.state.is_feasible() {
                    continue;
                }
                self.grid.rebuild(&self.state);
                let score = self.grid.score(&self.state);
                let cost = cost(problem, score);
                if cost < least {
                    least = cost;
                    self.best.offer_scored(score, || self.state.assignment());
                }
                if accepts(searcher, cost - current, temperature) {
                    current = cost;
                    std::mem::swap(&mut self.current, &mut self.trial);
                }
            }
            level = COOLING.cool(temperature, searcher);
        }
        Ok(least)
    }
}

/// Z, as in the thesis. Another measure is squeezed below 1, to take the place of Z's fraction.
fn cost(problem: &Problem, score: Score) -> f64 {
    let cycles =
        (score.stoppage * 10.0 + score.smoothing.abs()) * MILLION as f64 / score.cycle as f64;
    score.operators as f64
        + if problem.smoothing == Smoothing::Z {
            score.smoothing
        } else {
            cycles / (1.0 + cycles)
        }
}

/// Lists the tasks by priority, each once its predecessors are all listed or, on a U, its successors.
pub(super) fn decode(problem: &Problem, priorities: &[usize]) -> Vec<usize> {
    let graph = &problem.graph;
    let mut waiting: Vec<[usize; 2]> = (0..problem.tasks())
        .map(|t| [graph.predecessors[t].len(), graph.successors[t].len()])
        .collect();
    let is_ready = |[before, after]: [usize; 2]| before == 0 || (after == 0 && problem.is_u());
    let mut ready: BinaryHeap<_> = (0..problem.tasks())
        .filter(|&t| is_ready(waiting[t]))
        .map(|t| (priorities[t], t))
        .collect();
    let mut list = Vec::with_capacity(problem.tasks());
    while let Some((_, task)) = ready.pop() {
        list.push(task);
        for (neighbours, side) in [(&graph.successors[task], 0), (&graph.predecessors[task], 1)] {
            for &other in neighbours {
                let was_ready = is_ready(waiting[other]);
                waiting[other][side] -= 1;
                if !was_ready && is_ready(waiting[other]) {
                    ready.push((priorities[other], other));
                }
            }
        }
    }
    list
}

pub(super) fn one_task_per_station(problem: &Problem, list: &[usize]) -> Assignment {
    let mut legs = vec![Leg::default(); list.len()];
    list.iter()
        .enumerate()
        .for_each(|(station, &task)| legs[task].station = station);
    choose_legs(problem, &mut legs);
    Assignment {
        stations: list.len(),
        legs,
        sequence: problem.first_sequence(),
    }
}

/// Section 4.3.5.2.1: each cut falls anywhere that leaves a task for every later station.
fn cut_at_random(
    problem: &Problem,
    list: &[usize],
    stations: usize,
    into: &mut Assignment,
    searcher: &mut Searcher,
) {
    let mut rest = list;
    for station in 0..stations {
        let later = stations - 1 - station;
        let (taken, left) = rest.split_at(if later == 0 {
            rest.len()
        } else {
            1 + searcher.below(rest.len() - later)
        });
        taken
            .iter()
            .for_each(|&task| into.legs[task].station = station);
        rest = left;
    }
    into.stations = stations;
    choose_legs(problem, &mut into.legs);
}

/// A task goes to the front leg when its predecessors allow.
fn choose_legs(problem: &Problem, legs: &mut [Leg]) {
    for task in 0..legs.len() {
        let station = legs[task].station;
        legs[task].back = problem.graph.predecessors[task]
            .iter()
            .any(|&other| legs[other].back || legs[other].station > station);
    }
}

/// Weight-mapping crossover: each parent's segment keeps its values, but takes the rank order of the other's.
fn map_weights(a: &mut [usize], b: &mut [usize], segment: Range<usize>) {
    let by_rank = |genes: &[usize]| {
        let mut places: Vec<(usize, usize)> =
            segment.clone().map(|place| (genes[place], place)).collect();
        places.sort_unstable();
        places
    };
    for ((a_value, a_place), (b_value, b_place)) in by_rank(a).into_iter().zip(by_rank(b)) {
        (a[b_place], b[a_place]) = (a_value, b_value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::balance::Options;
    use crate::balance::tests::kara10;

    #[test]
    fn decodes_the_example_of_the_thesis() {
        let (line, options) = (kara10(), Options::default());
        let problem = Problem::new(&line, &options).unwrap();
        let ids: Vec<String> = decode(&problem, &[6, 5, 3, 4, 9, 1, 10, 8, 7, 2])
            .iter()
            .map(|&t| problem.id(t))
            .collect();
        assert_eq!(ids.join(","), "8,1,2,4,5,3,10,9,7,6");
    }

    #[test]
    fn crossover_swaps_rank_orders_within_the_segment() {
        let (mut a, mut b) = ([2, 1, 7, 4, 5, 3, 6], [3, 7, 2, 6, 5, 1, 4]);
        map_weights(&mut a, &mut b, 2..5);
        assert_eq!((a, b), ([2, 1, 4, 7, 5, 3, 6], [3, 7, 6, 2, 5, 1, 4]));
    }
}
